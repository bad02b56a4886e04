//! Live pictures that any panel can use.

mod analyser;
mod envelope;
mod grain_field;
mod links;
mod matrix;
mod meter;
mod piano_roll;
mod response;
mod scope;
mod sky;
mod trails;

use egui::{Align2, Color32, Painter, Rect, vec2};
use imago_core::{Attachment, Monitor};

use crate::{layout, theme};
pub(crate) use envelope::envelope;
pub(crate) use grain_field::GrainField;
pub(crate) use links::{Links, Node};
pub(crate) use matrix::matrix;
pub(crate) use meter::Meter;
pub(crate) use piano_roll::{NoteLook, PianoRoll, is_black, note_name};
pub(crate) use response::ResponsePlot;
pub(crate) use scope::{scope, trigger};
pub(crate) use sky::Sky;
pub(crate) use trails::{Mark, Trails};

/// -80 dB: below this nothing shows on the scope or the meter.
const SILENCE: f32 = 1e-4;
/// Longer than the gap between a host's largest blocks.
const PATIENCE_S: f64 = 0.3;

/// What a picture can know in one frame.
pub(crate) struct Scene<'a> {
    /// The parameters, in the table's order.
    pub values: &'a [f32],
    pub monitor: &'a Monitor,
    /// The user's own content, such as a sample.
    pub attachment: Option<&'a Attachment>,
    pub activity: Activity,
    /// The colour of the picture's card.
    pub tint: Color32,
}

impl Scene<'_> {
    /// The engine's picture, or in a score the open track's, unless the host has stopped running it.
    pub fn engine<T: 'static>(&self) -> Option<&T> {
        let picture = self.monitor.picture();
        let tracks = || picture.get::<imago_score::ScorePicture>()?.watched_picture()?.get();
        picture.get().or_else(tracks).filter(|_| self.activity.is_running())
    }
}

/// A picture's reading, in the title bar above its `well`.
pub(crate) fn status(painter: &Painter, well: Rect, text: &str) {
    let mut painter = painter.clone();
    painter.set_clip_rect(well.with_min_y(well.top() - layout::TITLE_HEIGHT));
    let position = well.right_top() - vec2(5.0, layout::TITLE_HEIGHT / 2.0 - 1.0);
    painter.text(position, Align2::RIGHT_CENTER, text, theme::regular(10.5), theme::FAINT);
}

/// Fills a band whose vertices, from `first` on, come in threes: its top, its middle and its bottom.
fn stitch(mesh: &mut egui::Mesh, first: u32) {
    for top in (first + 3..mesh.vertices.len() as u32).step_by(3) {
        for corner in [top, top + 1] {
            mesh.add_triangle(corner - 3, corner - 2, corner);
            mesh.add_triangle(corner - 2, corner + 1, corner);
        }
    }
}

/// Whether the monitor's news is fresh. It keeps its last frames when a host stops processing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Activity {
    now_s: f64,
    running_until_s: f64,
    sounding_until_s: f64,
}

impl Activity {
    pub fn update(&mut self, new_frames: usize, peaks: [f32; 2], now_s: f64) {
        self.now_s = now_s;
        if new_frames > 0 {
            self.running_until_s = now_s + PATIENCE_S;
        }
        if peaks.iter().any(|peak| *peak > SILENCE) {
            self.sounding_until_s = now_s + PATIENCE_S;
        }
    }

    pub fn is_running(&self) -> bool {
        self.now_s < self.running_until_s
    }

    pub fn is_sounding(&self) -> bool {
        self.now_s < self.sounding_until_s
    }
}
