//! The export dialog: its options, what each table costs, and what cannot be exported.

use egui::{
    Align2, Color32, Frame, Label, Modal, Rect, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder, pos2,
    vec2,
};
use imago_stack::export::{self, Export, Options, Size};

use super::{ACCENT, MACRO, Session, files, record, take_left, take_top, words};
use crate::widgets::{button, choosers};
use crate::{paint, theme};

const SIZE: egui::Vec2 = vec2(680.0, 380.0);
const TABLE_WIDTH: f32 = 290.0;

/// The song is made when the dialog opens and when an option changes, so that what is read is what is saved.
#[derive(Default)]
pub(super) struct Dialog {
    made: Option<(Options, Result<Export, String>)>,
}

impl Session<'_, '_> {
    pub(super) fn export_dialog(&mut self, ui: &Ui) {
        let Some(Dialog { made }) = self.view.record.dialog.take() else { return };
        let made = made.filter(|made| made.0 == self.view.record.options);
        let (options, song) = made.unwrap_or_else(|| (self.view.record.options.clone(), self.song()));

        let modal =
            Modal::new(ui.make_persistent_id("export")).frame(Frame::popup(ui.style()).inner_margin(16));
        let modal = modal.backdrop_color(Color32::from_black_alpha(160)).show(ui.ctx(), |ui| {
            let (mut rect, _) = ui.allocate_exact_size(SIZE, Sense::hover());
            let head = take_top(&mut rect, 36.0);
            paint::title(
                ui.painter(),
                head.min + vec2(2.0, 12.0),
                "Export for a 4K intro",
                12.0,
                theme::TEXT,
            );
            let close = Rect::from_min_size(head.right_top() - vec2(72.0, 0.0), vec2(72.0, 24.0));
            let save = Rect::from_min_size(close.min - vec2(148.0, 0.0), vec2(140.0, 24.0));
            choose_options(ui, take_top(&mut rect, 54.0), &mut self.view.record.options);
            let is_saved = match &song {
                Ok(song) => {
                    tables(ui, take_left(&mut rect, TABLE_WIDTH), song);
                    let all_well = ["Everything is exported as it plays.".to_owned()];
                    let is_well = song.problems.is_empty();
                    page(
                        ui,
                        rect,
                        if is_well { &all_well } else { &song.problems },
                        if is_well { ACCENT } else { MACRO },
                    );
                    button::button(ui, save, "Save 4klang.inc").clicked() && self.save_song(song)
                }
                Err(error) => {
                    page(ui, rect, std::slice::from_ref(error), theme::ALERT);
                    false
                }
            };
            button::button(ui, close, "Close").clicked() || is_saved
        });
        if !modal.inner && !modal.should_close() {
            self.view.record.dialog = Some(Dialog { made: Some((options, song)) });
        }
    }

    fn song(&self) -> Result<Export, String> {
        let picture = self.picture().filter(|picture| !picture.tape.is_empty());
        let picture = picture
            .ok_or("there are no notes yet. Press Record, play the song in your DAW, and press Stop")?;
        let mut options = self.view.record.options.clone();

        options.macros = std::array::from_fn(|number| self.macro_value(number));
        let mut song = export::song(self.document, &picture.tape, self.bpm().into(), &options)?;
        if picture.tape_is_full {
            song.problems.insert(0, "the recording filled up, and the notes after that are missing".into());
        }
        Ok(song)
    }

    fn save_song(&mut self, song: &Export) -> bool {
        let Export { include, header, .. } = song.clone();
        self.choose("Export the song", &["inc"], Some("4klang.inc".into()), move |path, _| {
            if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("h")) {
                return Err("that is where the C header goes; end the name in .inc".into());
            }
            files::write(path, include.as_bytes())?;
            files::write(&path.with_extension("h"), header.as_bytes())
        });
        true
    }
}

fn choose_options(ui: &Ui, mut row: Rect, options: &mut Options) {
    record::grid_choosers(ui, take_left(&mut row, TABLE_WIDTH), "Export: ", options);
    row = Rect::from_min_size(row.min + vec2(0.0, 18.0), vec2(row.width(), 22.0));
    let switches = [
        ("16-bit output", "The player renders integers rather than floats.", &mut options.is_16_bit),
        (
            "Log voices",
            "The player logs envelopes and notes, for visuals to follow.",
            &mut options.logs_voices,
        ),
    ];
    for (name, help, is_on) in switches {
        let response = choosers::toggle(ui, take_left(&mut row, 110.0), [name; 2], *is_on, ACCENT);
        button::tooltip(&response, name, help, String::new);
        *is_on ^= response.clicked();
    }
}

fn tables(ui: &Ui, well: Rect, song: &Export) {
    let painter = ui.painter();
    paint::well(painter, well, 5.0);
    let mut rest = well.shrink2(vec2(12.0, 6.0));
    let mut line = |[name, raw, compressed]: [&str; 3], color: Color32| {
        let row = take_top(&mut rest, 30.0);
        painter.text(row.left_center(), Align2::LEFT_CENTER, name, theme::regular(11.5), color);
        for (text, inset) in [(raw, 90.0), (compressed, 0.0)] {
            painter.text(
                row.right_center() - vec2(inset, 0.0),
                Align2::RIGHT_CENTER,
                text,
                theme::regular(11.5),
                color,
            );
        }
        painter.hline(row.x_range(), row.bottom(), Stroke::new(1.0, theme::GRID));
    };
    line(["Bytes", "raw", "compressed"], theme::FAINT);
    let total: Size = song.tables.iter().map(|table| table.1).sum();
    for (name, size, color) in song
        .tables
        .map(|(name, size)| (name, size, theme::TEXT))
        .into_iter()
        .chain([("total", total, ACCENT)])
    {
        line([&words::label(name), &size.raw.to_string(), &size.compressed.to_string()], color);
    }
    let length = format!("It plays for {:.0}:{:04.1}.", (song.length_s / 60.0).floor(), song.length_s % 60.0);
    for (text, up) in [(length.as_str(), 24.0), ("The C header is saved beside the file.", 8.0)] {
        paint::caption(painter, pos2(rest.left(), rest.bottom() - up), Align2::LEFT_CENTER, text);
    }
}

fn page(ui: &mut Ui, well: Rect, sentences: &[String], color: Color32) {
    paint::well(ui.painter(), well, 5.0);
    let mut inside = ui.new_child(UiBuilder::new().id_salt("problems").max_rect(well.shrink(12.0)));
    inside.spacing_mut().item_spacing.y = 8.0;
    ScrollArea::vertical().auto_shrink(false).show(&mut inside, |ui| {
        for sentence in sentences {
            ui.add(Label::new(RichText::new(words::sentence(sentence)).color(color)).wrap());
        }
    });
}
