//! Expression, MPE and modulation move one note of a chord, and leave the other as it was.

use imago_core::{Descriptor, Dimension, Event, NoteMatch};
use imago_dsp::key_to_hz;
use imago_testkit::{Audio, Rig, Spectrum, db, difference_db, rms, roughness};

use crate::{assert_none, instruments};

/// Each polyphonic instrument, with settings under which a note is a steady tone near its key's pitch.
const STEADY: [(&str, &str); 5] = [
    ("bob", "saw_amp=0 sine_amp=0.5 cutoff=900 fenv_amount=0 resonance=0 aenv_sustain=1"),
    ("k88", "mode=orchestra sampler_on=off voices=2 width=0 vibrato=0 delay_time=0 reverb_decay=0 overlap=0"),
    ("modnet", "drift=0 width=0 a_param0=0.15 attack=0.005"),
    (
        "weather",
        "base_freq=262 spread=0 grain_freq=20 grain_ms=100 min_freq=370 max_freq=370 base_q=0.7 filter_mode=low",
    ),
    ("stack", ""),
];

/// The note that is moved, and the one that is not. They share no harmonic.
const MOVED: u8 = 79;
const STILL: u8 = 49;
const SECONDS: f32 = 0.4;

fn polyphonic() -> impl Iterator<Item = &'static Descriptor> {
    instruments().filter(|descriptor| descriptor.params.iter().any(|param| param.is_per_note))
}

fn steady(descriptor: &'static Descriptor) -> Rig {
    Rig::new(descriptor, STEADY.iter().find(|(id, _)| *id == descriptor.id).expect("a line in STEADY").1)
}

fn press(channel: u8, key: u8) -> Event {
    Event::NoteOn { channel, key, velocity: 0.8, id: Some(key.into()) }
}

fn express(dimension: Dimension, value: f32) -> Event {
    Event::Expression { notes: NoteMatch::id(MOVED.into()), dimension, value }
}

fn midi(messages: &[[u8; 3]]) -> Vec<Event> {
    messages.iter().map(|bytes| Event::from_midi(bytes).unwrap()).collect()
}

/// Plays the chord on channels 2 and 3 after `before`, and then `during`. Gives what follows the glides.
fn chord(descriptor: &'static Descriptor, before: &[Event], during: &[Event]) -> Audio {
    let mut rig = steady(descriptor);
    before.iter().fold(&mut rig, |rig, event| rig.send(*event));
    rig.send(press(2, STILL)).send(press(1, MOVED)).render(0.05);
    during.iter().fold(&mut rig, |rig, event| rig.send(*event)).render(0.15);
    rig.render(SECONDS)
}

/// The level within a semitone of a key.
fn level(signal: &[f32], key: u8) -> f32 {
    let band = key_to_hz(f32::from(key) - 1.0)..key_to_hz(f32::from(key) + 1.0);
    db(Spectrum::new(signal, 48_000.0).band_rms(band))
}

/// The level of the second difference, which rises by 12 dB an octave.
fn treble(audio: &Audio) -> f32 {
    db(rms(&audio.left.windows(3).map(|x| x[2] - 2.0 * x[1] + x[0]).collect::<Vec<_>>()))
}

/// In semitones, the middle of the power around the moved note. Grains have no one peak.
fn pitch(audio: &Audio) -> f32 {
    let spectrum = audio.spectrum(0.0..SECONDS);
    let near = || spectrum.bins().filter(|(hz, _)| (500.0..1000.0).contains(hz));
    12.0 * (near().map(|(hz, x)| hz * x * x).sum::<f32>() / near().map(|(_, x)| x * x).sum::<f32>()).log2()
}

fn minus(a: &Audio, b: &Audio) -> Vec<f32> {
    a.left.iter().zip(&b.left).map(|(a, b)| a - b).collect()
}

/// The moved note alone: the chord, less the chord in which it is muted.
fn moved_note(descriptor: &'static Descriptor, during: &[Event]) -> Audio {
    let (all, rest) =
        (chord(descriptor, &[], during), chord(descriptor, &[], &[express(Dimension::Volume, 0.0)]));
    let right = all.right.iter().zip(&rest.right).map(|(a, b)| a - b).collect();
    Audio { left: minus(&all, &rest), right, ..all }
}

#[test]
fn each_dimension_moves_its_own_note() {
    use Dimension::*;
    let mut findings = Vec::new();
    for descriptor in polyphonic() {
        let mut check = |what: &str, found: f32, wanted: std::ops::Range<f32>| {
            println!("{} {what}: {found:.3}", descriptor.id);
            if !wanted.contains(&found) {
                findings.push(format!("{}: {what} is {found}, not in {wanted:?}", descriptor.id));
            }
        };
        let (plain, alone) = (chord(descriptor, &[], &[]), moved_note(descriptor, &[]));
        let with = |dimension, value| moved_note(descriptor, &[express(dimension, value)]);
        let gain = |audio: &Audio| db(rms(&audio.left) / rms(&alone.left));

        check(
            "the note over the other's pitch",
            level(&alone.left, MOVED) - level(&alone.left, STILL),
            30.0..300.0,
        );
        check("pitch", pitch(&with(Pitch, -3.5)) - pitch(&alone), -3.7..-3.3);
        check("volume", gain(&with(Volume, 0.5)), -6.2..-5.8);
        let panned = with(Pan, -1.0);
        check("pan, left", gain(&panned), 2.8..3.2);
        let muted_right = chord(descriptor, &[], &[express(Volume, 0.0)]).right;
        check("pan, right", db(rms(&panned.right) / rms(&muted_right)), -400.0..-40.0);
        check("bright", treble(&with(Brightness, 1.0)) - treble(&alone), 0.5..20.0);
        check("dull", treble(&with(Brightness, -1.0)) - treble(&alone), -60.0..-2.0);
        check("pressure", gain(&with(Pressure, 1.0)), 2.5..12.0);
        for (dimension, value) in
            [(Pitch, -3.5), (Volume, 0.0), (Pan, 1.0), (Brightness, -1.0), (Pressure, 1.0)]
        {
            let moved = chord(descriptor, &[], &[express(dimension, value)]);
            let change = level(&moved.left, STILL) - level(&plain.left, STILL);
            check(&format!("the other note under {dimension:?}"), change, -0.1..0.1);
        }
    }
    assert_none(&findings);
}

#[test]
fn expression_glides_but_is_there_at_once_when_it_comes_with_its_note() {
    for descriptor in polyphonic() {
        let muted =
            steady(descriptor).send(press(0, MOVED)).send(express(Dimension::Volume, 0.0)).render(0.1);
        assert_eq!(muted.peak(), 0.0, "{}", descriptor.id);

        for (dimension, value) in
            [(Dimension::Volume, 0.0), (Dimension::Pan, 1.0), (Dimension::Brightness, -1.0)]
        {
            // One frame before a grid line, where a ramp is shortest.
            let play = |value| {
                let mut rig = steady(descriptor);
                rig.send(press(0, MOVED))
                    .render_frames(4831)
                    .then(rig.send(express(dimension, value)).render(0.05))
            };
            let (plain, moved) = (play(dimension.rest()), play(value));
            assert_eq!(plain.left[..4831], moved.left[..4831]);
            // The corner of a 5 ms glide adds 0.004, and that of a ramp of 32 frames 0.03.
            let limit = 1.5 * roughness(&plain.left[2400..]) + 0.01 * plain.peak();
            assert!(roughness(&moved.left[4800..]) < limit, "{}: {dimension:?} clicks", descriptor.id);
            assert!(
                difference_db(&moved.left[4831..5100], &plain.left[4831..5100]) > -40.0,
                "{}: late",
                descriptor.id
            );
        }
    }
}

#[test]
fn mpe_plays_as_note_expression_does_and_plain_midi_does_not() {
    let zone = midi(&[[0xB0, 101, 0], [0xB0, 100, 6], [0xB0, 6, 15]]);
    // An eighth of the way down is six of 48 semitones.
    let gestures = midi(&[[0xE1, 0, 0x38], [0xB1, 74, 127], [0xD1, 127, 0]]);
    let same = [(Dimension::Pitch, -6.0), (Dimension::Brightness, 1.0), (Dimension::Pressure, 1.0)];
    for descriptor in polyphonic() {
        let mut rig = steady(descriptor);
        let expected = chord(descriptor, &[], &same.map(|(dimension, value)| express(dimension, value)));
        assert!(chord(descriptor, &zone, &gestures) == expected, "{}", descriptor.id);

        rig.set("mpe=on").send(press(2, STILL)).send(press(1, MOVED)).render(0.05);
        gestures.iter().fold(&mut rig, |rig, event| rig.send(*event)).render(0.15);
        assert!(rig.render(SECONDS) == expected, "{}, by the switch", descriptor.id);

        let bent = chord(descriptor, &[], &gestures[..1]);
        assert!(chord(descriptor, &[], &gestures) == bent, "{}, with no zone", descriptor.id);
        assert!(level(&bent.left, MOVED) > level(&bent.left, MOVED - 6) + 10.0, "{}", descriptor.id);
    }
}

#[test]
fn a_note_with_an_offset_sounds_as_if_the_control_had_moved() {
    let mut findings = Vec::new();
    for descriptor in polyphonic() {
        let presets = imago_catalog::factory_presets(descriptor);
        // Stack's presets leave the later macros free.
        let count = if descriptor.id == "stack" { 6 } else { usize::MAX };
        for (index, param) in
            descriptor.params.iter().enumerate().filter(|(_, param)| param.is_per_note).take(count)
        {
            let is_heard = |preset: &imago_core::Preset| {
                let place = param.normalize(preset.values[index]);
                let offset = if place > 0.5 { -0.25 } else { 0.25 };
                let play = |value, id: u8| {
                    let mut rig = Rig::new(descriptor, "");
                    rig.load(preset).instrument.set(index, value);
                    let notes = Some(NoteMatch::id(id.into()));
                    let held =
                        rig.send(press(0, 60)).send(Event::Modulation { notes, index, offset }).render(0.12);
                    held.then(rig.lift(60).render(0.04)).left
                };
                let (plain, modulated) = (play(preset.values[index], 61), play(preset.values[index], 60));
                // Unlike `denormalize`, this does not round, which would shift K88's grains.
                let [low, high, start] =
                    [param.min, param.max, preset.values[index]].map(|it| param.taper.warp(it.into()));
                let moved = play(param.taper.unwarp(start + f64::from(offset) * (high - low)) as f32, 61);
                let (wanted, missed) = (difference_db(&plain, &moved), difference_db(&modulated, &moved));
                (wanted > -30.0).then_some(missed - wanted)
            };
            match presets.iter().find_map(is_heard) {
                Some(error_db) if error_db < -15.0 => {}
                found => findings.push(format!("{}: {}: {found:?}", descriptor.id, param.id)),
            }
        }
    }
    assert_none(&findings);
}

#[test]
fn an_offset_leaves_other_notes_alone_and_replaces_the_shared_one() {
    for (id, param_id) in
        [("bob", "cutoff"), ("k88", "detune"), ("modnet", "morph"), ("weather", "base_freq")]
    {
        let Some(descriptor) = polyphonic().find(|descriptor| descriptor.id == id) else { continue };
        let index = descriptor.index_of(param_id).unwrap();
        let offset = |notes, offset| Event::Modulation { notes, index, offset };
        let (own, mute) = (offset(Some(NoteMatch::id(MOVED.into())), 0.4), express(Dimension::Volume, 0.0));
        let differs = |a: &[Event], b: &[Event]| {
            difference_db(&chord(descriptor, &[], a).left, &chord(descriptor, &[], b).left)
        };
        assert!(differs(&[own], &[]) > -25.0, "{id}");
        assert!(differs(&[own, mute], &[mute]) < -60.0, "{id}");
        let shared = [offset(None, 0.4)];
        assert!(
            difference_db(&chord(descriptor, &shared, &[own]).left, &chord(descriptor, &[], &[]).left)
                < -50.0,
            "{id}"
        );
    }
}

#[test]
fn a_note_sounds_until_its_release_is_over() {
    for mut rig in polyphonic().map(steady) {
        let [moved, still] = [MOVED, STILL].map(|key| NoteMatch::id(key.into()));
        rig.send(press(0, STILL)).send(press(0, MOVED)).render(0.1);
        rig.send(Event::NoteOff(moved)).render(0.002);
        assert!(rig.instrument.is_sounding(moved), "{}", rig.descriptor.id);
        rig.render(1.5);
        assert!(
            !rig.instrument.is_sounding(moved) && rig.instrument.is_sounding(still),
            "{}",
            rig.descriptor.id
        );
    }
}
