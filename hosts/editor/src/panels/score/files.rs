//! The piece as a whole: its name and tempo, and opening and saving it.

use std::path::Path;

use egui::{Align2, Rect, Ui, vec2};
use imago_catalog::Catalogue;
use imago_core::Param;
use imago_score::edit::Edit;
use imago_score::{Piece, Request, Score};

use super::{ACCENT, Session};
use crate::layout::{self, split_off_left};
use crate::widgets::{Field, button};
use crate::{FileRequest, latest, paint, theme};

const SCORE_FORMS: &[&str] = &["toml"];
const AUDIO_FORMS: &[&str] = &["wav", "aif", "aiff", "flac", "mp3", "ogg"];
const HOSTS_TEMPO: &str = "Host tempo";
const TEMPO: Param = {
    let mut tempo = Param::number("Tempo", 1.0, 1000.0, 120.0, imago_core::Unit::Bpm);
    tempo.id = "tempo";
    tempo
};

impl Session<'_, '_> {
    pub(super) fn piece_card(&mut self, ui: &mut Ui, rect: Rect) {
        let (mut bar, row) = layout::plate(ui.painter(), rect, "Piece", ACCENT);
        let mut press =
            |text: &str, help| button::bar_button(ui, &mut bar, text, &format!("{text} score"), help);
        if press("Save", "Writes the score's file, with its comments. The project keeps a copy in any case.")
        {
            let name = latest::file_name(
                Some(self.piece.name.as_str()).filter(|it| !it.is_empty()).unwrap_or("Score"),
                "toml",
            );
            self.choose("Save the score", SCORE_FORMS, Some(name), |path, score| score.save(path));
        }
        if press("Open", "Replaces the piece with a score's file.") {
            let opened = self.view.opened.clone();
            self.request(
                "Open a score",
                SCORE_FORMS,
                None,
                Box::new(move |path| {
                    let score = Score::open::<Catalogue>(path).map_err(|error| error.to_string())?;
                    let attachment = score.attachment(&score.piece().name);
                    opened.follow(Some(&attachment));
                    Ok(Some(attachment))
                }),
            );
        }
        if press("New", "Starts from nothing. Undo brings this piece back.") {
            self.edits.push(Edit::Clear);
        }
        if self.desk.status.is_busy {
            paint::fitted_text(ui.painter(), bar, Align2::LEFT_CENTER, "Working…", 10.5, theme::FAINT);
        }

        let row = row.with_max_y(row.top() + 24.0).shrink2(vec2(1.0, 0.0));
        let (name, tempo) = split_off_left(row, row.width() - 90.0);
        let field = Field { name: "piece name", rect: name, anchor: Align2::LEFT_CENTER, tint: ACCENT };
        self.field(ui, &field, &self.piece.name, |text| Ok(Edit::SetName(text.trim().into())));
        let shown = self.piece.bpm.map_or(HOSTS_TEMPO.into(), |bpm| TEMPO.format(bpm as f32));
        let field = Field { name: "tempo", rect: tempo, anchor: Align2::CENTER_CENTER, tint: ACCENT };
        self.field(ui, &field, &shown, |text| {
            if text.trim().is_empty() || text.to_lowercase().contains("host") {
                return Ok(Edit::SetTempo(None));
            }
            let bpm = TEMPO.parse(text).map_err(|error| format!("{error}; leave it empty for the host's"))?;
            Ok(Edit::SetTempo(Some((f64::from(bpm) * 1e3).round() / 1e3)))
        });
    }

    /// With a control, the stem is a vignette.
    pub(super) fn add_stem(&mut self, control: Option<usize>) {
        self.choose("Add a stem", AUDIO_FORMS, None, move |path, score| {
            score.after(Edit::AddStem { file: path.into(), control })
        });
    }

    /// Has the user choose a file, and then attaches what `work` makes of it and of the newest score.
    pub(super) fn choose(
        &mut self,
        title: &str,
        extensions: &'static [&'static str],
        save_as: Option<String>,
        work: impl FnOnce(&Path, &Score) -> Result<Score, String> + Send + 'static,
    ) {
        let latest = self.view.latest.clone();
        self.request(
            title,
            extensions,
            save_as,
            Box::new(move |path| {
                let attached = latest.attachment().and_then(|attachment| attachment.get().cloned());
                let score = work(path, &attached.unwrap_or_else(Score::starter::<Catalogue>))?;
                Ok(Some(score.attachment(&score.piece().name)))
            }),
        );
    }

    fn request(
        &mut self,
        title: &str,
        extensions: &'static [&'static str],
        save_as: Option<String>,
        work: crate::FileWork,
    ) {
        (self.view.refusal, self.view.dismissed) = (None, None);
        self.desk.host.choose_file(FileRequest { title: title.into(), extensions, save_as, work });
    }

    /// A file is read on another thread, which cannot set parameters.
    pub(super) fn take_up_opened(&mut self) {
        let opened = self.view.opened.attachment();
        if opened
            .zip(self.desk.status.current.as_ref())
            .is_some_and(|(opened, current)| opened.is_same(current))
        {
            self.view.opened.follow(None);
            self.begin(self.piece);
        }
    }

    /// Puts everything where another piece starts.
    pub(super) fn begin(&mut self, piece: &Piece) {
        for (slot, control) in piece.controls.iter().enumerate() {
            self.desk.edits.set(self.desk.host, slot, control.to_slot(control.default));
        }
        self.desk.host.set_preset_name(&piece.name);
        self.desk.monitor.send(Request::Solo(None).event());
        (self.view.control, self.view.target, self.view.strip, self.view.page) = Default::default();
    }
}
