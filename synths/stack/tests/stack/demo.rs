//! The demo song shows what it is meant to.

use imago_stack::{Document, RATE_HZ};
use imago_testkit::{Spectrum, db, rms};
use midly::{MidiMessage, Smf, TrackEventKind};

use crate::{Cue, compiled};

const DUCKER: usize = 0;
const SWEEP: usize = 1;
const PADS: [usize; 3] = [6, 7, 8];
const SNARE: usize = 3;
const BEAT_FRAMES: usize = 21_168;

/// The left channel of the first `beats`, with notes for these instruments alone.
fn played(instruments: &[usize], beats: usize) -> Vec<f32> {
    let bank = Document::from_toml(include_str!("../../../../assets/demo/night-flight.toml")).unwrap().bank;
    let mut song = vec![(0, Cue::Tempo(125.0))];
    for track in Smf::parse(include_bytes!("../../../../assets/demo/night-flight.mid")).unwrap().tracks {
        let mut tick = 0;
        for event in track {
            tick += event.delta.as_int() as usize;
            let TrackEventKind::Midi { channel, message } = event.kind else { continue };
            let instrument = channel.as_int().into();
            let cue = match message {
                MidiMessage::NoteOn { key, .. } => Cue::On(instrument, key.as_int()),
                _ => Cue::Off(instrument),
            };
            song.extend(instruments.contains(&instrument).then_some((tick * BEAT_FRAMES / 96, cue)));
        }
    }
    song.sort_by_key(|&(frame, _)| frame);
    compiled(&bank, &song, beats * BEAT_FRAMES)[..beats * BEAT_FRAMES].to_vec()
}

#[test]
fn its_control_instruments_are_silent_and_move_the_pads() {
    assert_eq!(rms(&played(&[DUCKER, SWEEP], 20)), 0.0);
    let [plain, ducked, swept] =
        [&[][..], &[DUCKER], &[SWEEP]].map(|more| played(&[&PADS, more].concat(), 20));
    let on_a_kick = |sound: &[f32]| rms(&sound[18 * BEAT_FRAMES..][400..2400]);
    let dip_db = db(on_a_kick(&ducked) / on_a_kick(&plain));
    assert!(dip_db < -3.0, "{dip_db} dB");
    let treble =
        |sound: &[f32]| Spectrum::new(&sound[14 * BEAT_FRAMES..][..16_384], RATE_HZ).band_rms(2e3..8e3);
    let lift_db = db(treble(&swept) / treble(&plain));
    assert!(lift_db > 10.0, "{lift_db} dB");
}

#[test]
fn its_snare_rings_on_in_the_global_reverb() {
    // The first is on beat 33, and its own sound is over within a beat.
    let sound = played(&[SNARE], 35);
    let tail_db = db(rms(&sound[34 * BEAT_FRAMES..]) / rms(&sound[33 * BEAT_FRAMES..34 * BEAT_FRAMES]));
    assert!((-45.0..-10.0).contains(&tail_db), "{tail_db} dB");
}
