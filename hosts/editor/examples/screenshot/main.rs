//! Writes a picture of an instrument's panel, with no display or graphics card.

mod studio;

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

use egui::Pos2;
use imago_core::{Attachment, Preset};
use studio::image::Image;
use studio::{SHOTS, Take, docs_image, find_preset, plainest_level};

const USAGE: &str = "usage: screenshot INSTRUMENT PRESET SECONDS OUT.png [SCALE [X,Y ...]]
       screenshot docs
PRESET may be Init, or a file to attach. SCALE is pixels per point (default 2). Each X,Y is a point to click.";

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let outcome = if arguments == ["docs"] { write_docs() } else { write_one(&arguments) };
    outcome.map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn write_docs() -> Result<(), Box<dyn Error>> {
    let mut panels = Vec::new();
    for (id, preset, seconds) in SHOTS {
        let take = Take::new(find_preset(id, preset)?, seconds, 1.0, plainest_level(), &[]);
        let image = take.draw(take.shapes.clone());
        image.write(&docs_image(id))?;
        panels.push(image);
    }
    Image::contact_sheet(&panels).write(&docs_image("panels"))
}

fn write_one(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let [id, name, seconds, path, rest @ ..] = arguments else { return Err(USAGE.into()) };
    let preset = preset_or_file(id, name)?;
    let seconds = number("SECONDS", seconds, 0.5..=600.0)?;
    let scale = rest.first().map_or(Ok(2.0), |text| number("SCALE", text, 0.5..=4.0))?;
    let clicks: Vec<Pos2> = rest.iter().skip(1).map(|text| point(text)).collect::<Result<_, _>>()?;
    let take = Take::new(preset, seconds, scale, plainest_level(), &clicks);
    take.draw(take.shapes.clone()).write(Path::new(path))
}

fn preset_or_file(id: &str, name: &str) -> Result<Preset, String> {
    let mut preset = find_preset(id, "Init")?;
    let Some(kind) = preset.instrument.attachment.filter(|_| Path::new(name).is_file()) else {
        return find_preset(id, name);
    };
    let attachment = Attachment::import(&kind, Path::new(name))?;
    (preset.name, preset.attachment) = (attachment.name().into(), Some(attachment));
    Ok(preset)
}

fn number(what: &str, text: &str, range: std::ops::RangeInclusive<f32>) -> Result<f32, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("{what} takes {} to {}, not `{text}`", range.start(), range.end()))
}

fn point(text: &str) -> Result<Pos2, String> {
    let (x, y) = text.split_once(',').ok_or_else(|| format!("expected X,Y, not `{text}`"))?;
    Ok(Pos2::new(number("X", x, 0.0..=4000.0)?, number("Y", y, 0.0..=4000.0)?))
}
