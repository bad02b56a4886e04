//! Writes a picture of an instrument's panel, with no display or graphics card.

mod raster;

use std::cell::RefCell;
use std::error::Error;
use std::fs::File;
use std::io::BufWriter;
use std::path::Path;
use std::process::ExitCode;

use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, ViewportId};
use imago_core::text::same_name;
use imago_core::{Attachment, Kind, Preset, Setup, Trigger};
use imago_editor::{AttachmentStatus, Editor, Host};
use raster::{Atlas, Canvas};

const USAGE: &str = "usage: screenshot INSTRUMENT PRESET SECONDS OUT.png [SCALE [X,Y ...]]
PRESET may be Init, or a file to attach. SCALE is pixels per point (default 2). Each X,Y is a point to click.";
const RATE_HZ: f32 = 48_000.0;
const FRAMES_PER_PICTURE: usize = 2400;
/// What plays into an effect.
const SOURCE: [&str; 2] = ["bob", "Berlin Night Train"];

struct PresetHost(RefCell<Preset>);

impl Host for PresetHost {
    fn value(&self, index: usize) -> f32 {
        self.0.borrow().values[index]
    }

    fn begin_gesture(&self, _: usize) {}

    fn set(&self, index: usize, value: f32) {
        self.0.borrow_mut().values[index] = value;
    }

    fn end_gesture(&self, _: usize) {}

    fn preset_name(&self) -> Option<String> {
        Some(self.0.borrow().name.clone())
    }

    fn set_preset_name(&self, name: &str) {
        self.0.borrow_mut().name = name.into();
    }

    fn attachment(&self) -> AttachmentStatus {
        AttachmentStatus { current: self.0.borrow().attachment.clone(), ..AttachmentStatus::default() }
    }

    fn choose_file(&self, _: imago_editor::FileRequest) {}

    fn set_attachment(&self, attachment: Option<Attachment>) {
        self.0.borrow_mut().attachment = attachment;
    }
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    run(&arguments).map_or_else(
        |error| {
            eprintln!("{error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    let [id, name, seconds, path, rest @ ..] = arguments else { return Err(USAGE.into()) };
    let preset = find_preset(id, name)?;
    let seconds = number("SECONDS", seconds, 0.5..=600.0)?;
    let scale = rest.first().map_or(Ok(2.0), |text| number("SCALE", text, 0.5..=4.0))?;
    let clicks: Vec<Pos2> = rest.iter().skip(1).map(|text| point(text)).collect::<Result<_, _>>()?;
    let canvas = play(preset, seconds, scale, &clicks);

    let file = File::create(path).map_err(|error| format!("cannot write {path}: {error}"))?;
    let mut encoder = png::Encoder::new(BufWriter::new(file), canvas.size[0] as u32, canvas.size[1] as u32);
    encoder.set_color(png::ColorType::Rgb);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&canvas.rgb_bytes())?;
    Ok(writer.finish()?)
}

fn number(what: &str, text: &str, range: std::ops::RangeInclusive<f32>) -> Result<f32, String> {
    let number = text.parse().ok().filter(|number| range.contains(number));
    number.ok_or_else(|| format!("{what} takes {} to {}, not `{text}`", range.start(), range.end()))
}

fn point(text: &str) -> Result<Pos2, String> {
    let (x, y) = text.split_once(',').ok_or_else(|| format!("expected X,Y, not `{text}`"))?;
    Ok(Pos2::new(number("X", x, 0.0..=4000.0)?, number("Y", y, 0.0..=4000.0)?))
}

/// The preset, set to play by itself and the same way every time.
fn find_preset(id: &str, name: &str) -> Result<Preset, String> {
    let descriptor = imago_catalog::find(id).ok_or_else(|| format!("there is no instrument `{id}`"))?;
    let mut presets =
        imago_catalog::factory_presets(descriptor).into_iter().chain([Preset::new(descriptor, "Init")]);
    let mut preset = match descriptor.attachment.filter(|_| Path::new(name).is_file()) {
        Some(kind) => {
            let attachment = Attachment::import(&kind, Path::new(name))?;
            let mut preset = Preset::new(descriptor, attachment.name());
            preset.attachment = Some(attachment);
            preset
        }
        None => presets
            .find(|preset| same_name(&preset.name, name))
            .ok_or_else(|| format!("{id} has no preset `{name}`"))?,
    };
    for (id, value) in [("trigger", Trigger::Free.value()), ("seed", 1.0)] {
        if let Some(index) = descriptor.index_of(id) {
            preset.values[index] = value;
        }
    }
    Ok(preset)
}

/// Runs the engine and the editor side by side, and draws the last frame.
fn play(preset: Preset, seconds: f32, scale: f32, clicks: &[Pos2]) -> Canvas {
    let descriptor = preset.instrument;
    let host = PresetHost(RefCell::new(preset));
    let mut instrument = descriptor.create_with(host.attachment().current, Setup::new(RATE_HZ));
    let source = find_preset(SOURCE[0], SOURCE[1]).ok().filter(|_| descriptor.kind == Kind::Effect);
    let mut source = source.map(|preset| {
        let mut source = preset.instrument.create(Setup::new(RATE_HZ));
        preset.values.iter().enumerate().for_each(|(index, &value)| source.set(index, value));
        source
    });
    let (mut probe, monitor) = imago_core::monitor(descriptor);
    let (mut editor, size, context) =
        (Editor::new(descriptor, monitor), Editor::size(descriptor), Context::default());
    editor.open(&context);

    let (mut atlas, mut shapes) = (Atlas::default(), Vec::new());
    for picture in 0..=(seconds * RATE_HZ) as usize / FRAMES_PER_PICTURE {
        (0..descriptor.params.len()).for_each(|index| instrument.set(index, host.value(index)));
        probe.deliver(instrument.as_mut());
        let [mut left, mut right] = [[0.0; FRAMES_PER_PICTURE]; 2];
        source.iter_mut().for_each(|source| source.process(&mut left, &mut right));
        instrument.process(&mut left, &mut right);
        probe.observe(instrument.as_ref(), &left, &right);

        let click = clicks.get(picture / 10).filter(|_| picture % 10 == 2);
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, size)),
            time: Some((picture * FRAMES_PER_PICTURE) as f64 / f64::from(RATE_HZ)),
            events: click.map_or_else(Vec::new, |&position| click_at(position)),
            ..RawInput::default()
        };
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        let mut output = context.run_ui(input, |ui| editor.ui(ui, &host));
        output.textures_delta.set.values().flatten().for_each(|delta| atlas.update(delta));
        output.textures_delta.clear();
        shapes = output.shapes;
    }
    let mut canvas = Canvas::new(size, scale);
    canvas.draw(&context.tessellate(shapes, scale), &atlas);
    canvas
}

fn click_at(pos: Pos2) -> Vec<Event> {
    let button = |pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    vec![Event::PointerMoved(pos), button(true), button(false)]
}
