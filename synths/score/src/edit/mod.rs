//! Named changes to a score. Each rewrites as little of the text as it can, so comments and layout stay, and
//! the new text is then read like any other.

mod controls;
mod curves;
mod draft;
mod outline;
mod save;
mod tracks;

use std::path::PathBuf;

pub use controls::Dial;
use draft::{Draft, quoted};
use imago_core::text::same_name;
use imago_core::{Descriptor, Param, ParamKind};

use crate::params::OUTPUT;
use crate::{Piece, Point, Score, Shape, Target, curve};

/// What a new piece starts from.
const BLANK: &str = "version = 1\ninstrument = \"score\"\nname = \"Untitled\"\n";

/// Tracks, controls and curves go by their numbers in the [`Piece`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Edit {
    /// Starts again with no tracks and no controls.
    Clear,
    SetName(String),
    /// With `None` it follows the host's.
    SetTempo(Option<f64>),
    /// A setting where no curve moves it.
    Set(Target, f32),

    AddTrack(&'static Descriptor),
    /// A looped track, or with a control a vignette that the control starts.
    AddStem {
        file: PathBuf,
        control: Option<usize>,
    },
    /// With its curves.
    RemoveTrack(usize),
    RenameTrack(usize, String),
    /// Drops the track's overrides, so that it sounds as the preset does.
    SetPreset(usize, Option<String>),
    /// The sample or patch of a track's instrument.
    SetFile(usize, Option<PathBuf>),
    /// Key names or numbers, between spaces or commas.
    SetKeys(usize, String),

    AddControl,
    /// With its sheet. Later controls move up a slot.
    RemoveControl(usize),
    RenameControl(usize, String),
    /// A new end of the range stretches the control's sheet to fit.
    SetDial(usize, Dial, f32),

    /// It starts level, so nothing changes yet.
    AddCurve {
        control: usize,
        target: Target,
    },
    RemoveCurve(usize),
    SetShape(usize, Shape),
    AddPoint {
        curve: usize,
        point: Point,
    },
    /// It stops at its neighbours.
    MovePoint {
        curve: usize,
        index: usize,
        to: Point,
    },
    RemovePoint {
        curve: usize,
        index: usize,
    },
}

type Outcome = Result<(), String>;

/// One edit under way. The piece is the one before it.
struct Change<'a> {
    piece: &'a Piece,
    draft: Draft,
}

impl Score {
    /// The score after an edit, or a sentence on why it cannot be made.
    pub fn after(&self, edit: Edit) -> Result<Self, String> {
        let mut change = Change { piece: self.piece(), draft: Draft::new(self.text()) };
        let file_name = |path: PathBuf| save::spelling(&path, self.folder());
        match edit {
            Edit::Clear => change.draft = Draft::new(BLANK),
            Edit::SetName(name) => change.draft.set(&["name"], 0, &quoted(&name)),
            Edit::SetTempo(Some(bpm)) => change.draft.set(&["tempo"], 0, &bpm.to_string()),
            Edit::SetTempo(None) => change.draft.remove(&["tempo"]),
            Edit::Set(target, value) => change.set(target, value)?,
            Edit::AddTrack(instrument) => change.add_track(instrument),
            Edit::AddStem { file, control } => change.add_stem(&file_name(file)?, control)?,
            Edit::RemoveTrack(track) => change.remove_track(track)?,
            Edit::RenameTrack(track, name) => change.rename_track(track, name.trim())?,
            Edit::SetPreset(track, preset) => change.set_preset(track, preset.as_deref())?,
            Edit::SetFile(track, file) => {
                change.set_file(track, file.map(file_name).transpose()?.as_deref())?
            }
            Edit::SetKeys(track, keys) => change.set_keys(track, &keys)?,
            Edit::AddControl => change.add_control(),
            Edit::RemoveControl(control) => change.remove_control(control)?,
            Edit::RenameControl(control, name) => change.rename_control(control, name.trim())?,
            Edit::SetDial(control, dial, value) => change.set_dial(control, dial, value)?,
            Edit::AddCurve { control, target } => change.add_curve(control, target)?,
            Edit::RemoveCurve(curve) => change.remove_curve(curve)?,
            Edit::SetShape(curve, shape) => change.set_shape(curve, shape)?,
            Edit::AddPoint { curve, point } => change.add_point(curve, point)?,
            Edit::MovePoint { curve, index, to } => change.move_point(curve, index, to)?,
            Edit::RemovePoint { curve, index } => change.remove_point(curve, index)?,
        }
        // The user has not seen this text, so a line number would not help.
        self.edited(&change.draft.text).map_err(|error| error.cause)
    }

    /// Its text, with the parameters' values as its defaults. A control that returns or starts a vignette keeps
    /// its own, since that is where it rests.
    pub(crate) fn text_starting_at(&self, values: &[f32]) -> String {
        let (piece, mut draft) = (self.piece(), Draft::new(self.text()));
        for (number, control) in piece.controls.iter().enumerate() {
            let is_cue =
                piece.tracks.iter().filter_map(|it| it.cue.as_ref()).any(|cue| cue.control == number);
            let [start, default] =
                [control.from_slot(values[number]), control.default].map(|it| controls::tidy(it, control));
            if start != default && control.return_s.is_none() && !is_cue {
                draft.set(&["controls", &control.name, "default"], 2, &start.to_string());
            }
        }
        for ((param, old), new) in piece.params.table.iter().zip(&piece.params.values).zip(&values[OUTPUT]) {
            if old != new {
                draft.set(&["params", param.id], 1, &written(param, *new));
            }
        }
        draft.text
    }

    /// The instruments that a track can have.
    pub fn instruments(&self) -> Vec<&'static Descriptor> {
        self.shelf.players()
    }
}

impl Piece {
    /// A setting as the sheets move it, with each control at a value in its own range.
    pub fn value_at(&self, target: Target, controls: &[f32]) -> f32 {
        let (param, curves) = (self.param(target), self.curves.iter().filter(|curve| curve.target == target));
        curve::combine(
            param,
            self.base(target),
            curves.map(|curve| curve.value_at(param, controls[curve.control])),
        )
    }
}

fn numbered<'a, T>(all: &'a [T], number: usize, noun: &str) -> Result<&'a T, String> {
    all.get(number).ok_or_else(|| format!("there is no {noun} {}", number.saturating_add(1)))
}

/// A setting's value as TOML.
fn written(param: &Param, value: f32) -> String {
    match param.kind {
        ParamKind::Switch => (param.clamp(value) > 0.0).to_string(),
        ParamKind::Choice(_) => quoted(&param.format(value)),
        ParamKind::Continuous | ParamKind::Integer => param.clamp(value).to_string(),
    }
}

/// `stem`, or else `stem_2` and so on.
fn free_name(stem: &str, taken: &[&str]) -> String {
    let mut names = std::iter::once(stem.to_owned()).chain((2..).map(|number| format!("{stem}_{number}")));
    names.find(|name| !taken.iter().any(|taken| same_name(taken, name))).unwrap_or_default()
}

/// Refuses what would merge two tables or break out of a key. The reader knows the other rules.
fn check_name(name: &str, old: &str, taken: &[&str]) -> Outcome {
    if name.is_empty() || !name.chars().all(|letter| letter.is_alphanumeric() || "_-".contains(letter)) {
        return Err("a name has letters and digits, with _ or - among them".into());
    }
    match taken.iter().find(|taken| **taken != old && same_name(taken, name)) {
        Some(taken) => Err(format!("the name `{taken}` is taken")),
        None => Ok(()),
    }
}
