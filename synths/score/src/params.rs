//! The parameters that hosts see. The first 16 are the slots of a score's controls.

use imago_core::{Page, Param, Taper, Trigger, params};

/// The places of `lfo` and `volume`.
pub(crate) const OUTPUT: std::ops::Range<usize> = 16..18;

pub(crate) const PAGES: &[Page] = &[
    Page::new(
        "Controls 1-8",
        "control_1 control_2 control_3 control_4 control_5 control_6 control_7 control_8",
    ),
    Page::new(
        "Controls 9-16",
        "control_9 control_10 control_11 control_12 control_13 control_14 control_15 control_16",
    ),
    Page::new("Output", "volume lfo"),
];

const fn slot(name: &'static str) -> Param {
    let mut param = Param::amount(name, 0.0).smoothing(0.0);
    param.help = "The score's control of this number, from the low end of its range to the high end.";
    param
}

params! {
    /// Score's settings.
    pub struct ScoreParams {
        "Controls" {
            control_1: f32 = slot("Control 1"),
            control_2: f32 = slot("Control 2"),
            control_3: f32 = slot("Control 3"),
            control_4: f32 = slot("Control 4"),
            control_5: f32 = slot("Control 5"),
            control_6: f32 = slot("Control 6"),
            control_7: f32 = slot("Control 7"),
            control_8: f32 = slot("Control 8"),
            control_9: f32 = slot("Control 9"),
            control_10: f32 = slot("Control 10"),
            control_11: f32 = slot("Control 11"),
            control_12: f32 = slot("Control 12"),
            control_13: f32 = slot("Control 13"),
            control_14: f32 = slot("Control 14"),
            control_15: f32 = slot("Control 15"),
            control_16: f32 = slot("Control 16"),
        }
        "Output" {
            /// How much the controls' random LFOs move them. At 0 each stays where it is set.
            lfo: f32 = Param::amount("LFO Amount", 1.0).label("LFO").smoothing(0.0),
            /// The output level, after the limiter.
            volume: f32 = Param::amount("Volume", 1.0).taper(Taper::Root(1.5)),
        }
        "Trigger Behavior" {
            seed: usize = Param::SEED,
            trigger: Trigger = Param::TRIGGER,
        }
    }
}
