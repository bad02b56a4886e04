//! K88: grains from a bank of tones or a user's sample, as a swarm of notes or an orchestra of playheads.

mod diffuser;
mod echo;
mod engine;
mod grains;
mod keys;
mod lfo;
mod mixer;
mod params;
mod part;
mod picture;
mod sample;
mod swarm;
mod touch;
mod voice;

use imago_core::{Descriptor, Page};
pub use params::{K88Params, Mode};
pub use picture::{GrainPicture, K88Picture};
pub use sample::{Column, Sample};

/// K88, for hosts.
pub static K88: Descriptor = Descriptor::new::<engine::K88>(
    "k88",
    "K88",
    "Granular swarms and orchestras from a bank of tones or your own sample",
)
.with_attachment(sample::KIND)
.with_pages(&[
    Page::new("Main", "offset grain_ms note_freq note_chance scale lpf_freq reverb_decay volume"),
    Page::new("Swarm", "pitch_min pitch_max pitch_attenuation vibrato note_jitter note_skew scatter overlap"),
    Page::new("Playheads", "mode fine_offset voice_spread random_offset cluster offset_mod_freq offset_mod_amount offset_mod_smoothness"),
    Page::new("Space", "delay_time delay_feedback delay_mix delay_mod_freq delay_mod_strength reverb_size reverb_mix width"),
    Page::new("Keys", "attack release velocity voices octave semitone detune gain"),
]);
