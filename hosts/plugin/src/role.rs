//! The ports and categories of each kind of plugin, which nice-plug needs as constants.

use nice_plug::prelude::*;

use crate::voice_ends::VOICE_INFO;

pub(crate) struct Role {
    pub layouts: &'static [AudioIOLayout],
    pub midi_input: MidiConfig,
    pub midi_output: MidiConfig,
    pub voice_info: Option<PolyModulationConfig>,
    pub clap_features: &'static [ClapFeature],
    pub vst3_categories: &'static [Vst3SubCategory],
}

const fn layout(inputs: u32, outputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(outputs),
        ..AudioIOLayout::const_default()
    }
}

#[allow(dead_code, reason = "bundle.toml need not use every role")]
impl Role {
    pub(crate) const INSTRUMENT: Self = Self {
        layouts: &[layout(0, 2)],
        midi_input: MidiConfig::MidiCCs,
        midi_output: MidiConfig::None,
        voice_info: Some(VOICE_INFO),
        clap_features: &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo],
        vst3_categories: &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth],
    };

    pub(crate) const EFFECT: Self = Self {
        layouts: &[layout(2, 2), layout(1, 2), layout(1, 1)],
        midi_input: MidiConfig::None,
        midi_output: MidiConfig::None,
        voice_info: None,
        clap_features: &[ClapFeature::AudioEffect, ClapFeature::Stereo, ClapFeature::Mono],
        vst3_categories: &[Vst3SubCategory::Fx, Vst3SubCategory::Modulation],
    };

    pub(crate) const NOTE_DETECTOR: Self = Self {
        midi_output: MidiConfig::Basic,
        clap_features: &[
            ClapFeature::AudioEffect,
            ClapFeature::NoteDetector,
            ClapFeature::Stereo,
            ClapFeature::Mono,
        ],
        vst3_categories: &[Vst3SubCategory::Fx, Vst3SubCategory::Analyzer],
        ..Self::EFFECT
    };
}
