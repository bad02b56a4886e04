//! The switches that bring in only the player's code that a song needs.

use std::collections::BTreeSet;

use crate::model::{Reverb, Sync, Unit, Waveform};

/// What every song needs to sound as the plugin does. `FSTG_CHECK` is not among them: it would stop dead voices
/// from storing into other programs, and in the plugin they go on.
const ALWAYS: &str = "GLOBAL_DLL ENV_CHECK VCO_CHECK VCF_CHECK DST_CHECK DLL_CHORUS_CLAMP DLL_DC_FILTER \
    WAVESHAPER_CLIP UNDENORMALIZE";

/// Each switch's name, without its `GO4K_USE_`.
pub(super) struct Features(BTreeSet<&'static str>);

impl Features {
    pub fn new() -> Self {
        Self(ALWAYS.split_whitespace().collect())
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().copied()
    }

    pub fn add_unit(&mut self, unit: &Unit) {
        let wanted: &[(&str, bool)] = match unit {
            Unit::Oscillator(it) => &[
                ("VCO_PHASE_OFFSET", it.phase != 0),
                // The player finds a gate's pattern only if the shape's byte is there.
                ("VCO_SHAPE", it.shape != 64 || it.waveform == Waveform::Gate),
                ("VCO_GATE", it.waveform == Waveform::Gate),
                ("VCO_STEREO", it.stereo),
            ],
            Unit::Filter(it) => &[
                ("VCF_HIGH", it.mode.high),
                ("VCF_BAND", it.mode.band),
                ("VCF_PEAK", it.mode.peak),
                ("VCF_STEREO", it.stereo),
            ],
            Unit::Distortion(it) => {
                &[("DST", true), ("DST_SH", it.hold_rate != 128), ("DST_STEREO", it.stereo)]
            }
            Unit::Delay(it) => &[
                ("DLL", true),
                ("DLL_NOTE_SYNC", it.reverb == Reverb::Off && it.sync == Sync::Note),
                // Even an LFO that stands still shortens the delay.
                ("DLL_CHORUS", it.lfo_depth > 0),
                ("DLL_DAMP", it.damping > 0),
            ],
            Unit::Panning(it) => &[("PAN", it.position != 64)],
            Unit::Load(_) => &[("FLD", true)],
            Unit::Glitch(_) => &[("GLITCH", true)],
            _ => &[],
        };
        self.0.extend(wanted.iter().filter(|(_, is_used)| *is_used).map(|(name, _)| name));
    }

    /// A store needs its port's switch, and that of the feature which the port belongs to.
    pub fn add_store(&mut self, target: &Unit, port: usize, is_far: bool) {
        let names = match (target, port) {
            (Unit::Envelope(_), 2) => "ENV_MOD_GM",
            (Unit::Envelope(_), 3 | 4 | 6) => "ENV_MOD_ADR",
            (Unit::Oscillator(_), 1) => "VCO_MOD_TM",
            (Unit::Oscillator(_), 2) => "VCO_MOD_DM",
            (Unit::Oscillator(_), 3) => "VCO_MOD_FM",
            (Unit::Oscillator(_), 4) => "VCO_MOD_PM",
            (Unit::Oscillator(_), 5) => "VCO_MOD_CM",
            (Unit::Oscillator(_), 6) => "VCO_MOD_SM VCO_SHAPE",
            (Unit::Oscillator(_), 7) => "VCO_MOD_GM",
            (Unit::Filter(_), 4) => "VCF_MOD_FM",
            (Unit::Filter(_), 5) => "VCF_MOD_RM",
            (Unit::Distortion(_), 2) => "DST_MOD_DM",
            (Unit::Distortion(_), 3) => "DST_MOD_SH DST_SH",
            (Unit::Delay(_), 0) => "DLL_MOD DLL_MOD_PM",
            (Unit::Delay(_), 1) => "DLL_MOD DLL_MOD_FM",
            (Unit::Delay(_), 2) => "DLL_MOD DLL_MOD_IM",
            (Unit::Delay(_), 3) => "DLL_MOD DLL_MOD_DM DLL_DAMP",
            (Unit::Delay(_), 4) => "DLL_MOD DLL_MOD_SM",
            (Unit::Delay(_), 5) => "DLL_MOD DLL_MOD_AM DLL_CHORUS",
            (Unit::Panning(_), 0) => "PAN_MOD PAN",
            (Unit::Output(_), 0) => "OUT_MOD_AM",
            (Unit::Output(_), 1) => "OUT_MOD_GM",
            (Unit::Load(_), 0) => "FLD_MOD_VM",
            _ => "",
        };
        self.0.extend(names.split_whitespace().chain(is_far.then_some("FSTG")));
    }
}
