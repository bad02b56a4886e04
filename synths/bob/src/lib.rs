//! BOB: square, saw and sine through a ladder filter, played from keys or by an arpeggiator.

mod arpeggio;
mod engine;
mod params;
mod picture;
mod rack;
mod sequencer;
mod touch;
mod voice;
mod voices;

pub use arpeggio::{ArpStep, Pattern};
use imago_core::{Descriptor, Page};
pub use params::BobParams;
pub use picture::{ArpPicture, BobPicture, VoicePicture};

/// BOB, for hosts.
pub static BOB: Descriptor = Descriptor::new::<engine::Bob>(
    "bob",
    "BOB",
    "Subtractive synthesizer with a generative arpeggiator",
)
.with_pages(&[
    Page::new("Main", "cutoff resonance fenv_amount drive aenv_attack aenv_release glide volume"),
    Page::new("Oscillators", "square_amp saw_amp sine_amp pwm square_pitch saw_pitch sine_pitch pwm_freq"),
    Page::new(
        "Envelopes",
        "fenv_attack fenv_decay fenv_sustain fenv_release aenv_attack aenv_decay aenv_sustain aenv_release",
    ),
    Page::new("Arpeggio", "arp arp_chance arp_scale arp_gate arp_subdivision arp_bpm arp_sync arp_offset"),
    Page::new("Pattern", "arp_pattern arp_length arp_multiply arp_jump arp_loop arp_ping_pong arp_random"),
    Page::new("Pitch", "octave semitone vibrato vibrato_freq pedal_amp pedal_pitch key_track key_ratio"),
]);
