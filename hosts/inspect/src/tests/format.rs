use std::time::{Duration, SystemTime};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use super::{Place, VERSION_1, date, eventually};
use crate::inspector::MOST_HOSTS;
use crate::publish::state;
use crate::wire::{Refusal, decode, encode, seal};
use crate::{Host, Instance, Reading, Setting};

const HEADER_BYTES: usize = 20;

fn example() -> Host {
    let reading = Reading {
        peak: [0.5, 0.25],
        rms: [0.125, 0.0625],
        load: 0.75,
        state: vec![("voices".into(), "3".into())],
        waveform: vec![[0.5, -0.25], [-0.5, 0.25]],
    };
    let instance = Instance {
        number: 2,
        id: "bob".into(),
        name: "BOB".into(),
        version: "0.1.0".into(),
        format: "CLAP".into(),
        attachment: "Rain".into(),
        rate_hz: 48_000.0,
        settings: vec![Setting { id: "cutoff".into(), value: 800.0, text: "800 Hz".into() }],
        reading: Some(reading),
    };
    Host { process: "café".into(), pid: 77, instances: vec![instance], unlisted: 5 }
}

fn assert_harmless(host: &Host) {
    let (mut texts, mut numbers) = (vec![&host.process], Vec::new());
    for it in &host.instances {
        texts.extend([&it.id, &it.name, &it.version, &it.format, &it.attachment]);
        texts.extend(it.settings.iter().flat_map(|setting| [&setting.id, &setting.text]));
        numbers.extend(it.settings.iter().map(|setting| setting.value).chain([it.rate_hz]));
        if let Some(Reading { peak, rms, load, state, waveform }) = &it.reading {
            texts.extend(state.iter().flat_map(|(name, value)| [name, value]));
            assert!(peak.iter().chain(rms).chain([load]).all(|size| (0.0..=f32::MAX).contains(size)));
            numbers.extend(waveform.as_flattened());
        }
    }
    assert!(!texts.iter().any(|text| text.contains(|it: char| it.is_control() || it == '\u{202E}')));
    assert!(numbers.iter().all(|number| number.is_finite()));
}

#[test]
fn version_1_is_read_and_written() {
    assert_eq!(decode(VERSION_1), Ok(example()));
    assert_eq!(encode(&example()), VERSION_1);
}

#[test]
fn a_cut_or_torn_report_is_refused() {
    for at in 0..VERSION_1.len() {
        assert_eq!(decode(&VERSION_1[..at]), Err(Refusal::Damaged));
        let mut torn = VERSION_1.to_vec();
        torn[at] ^= 0x10;
        assert!(decode(&torn).is_err(), "byte {at}");
    }
}

#[test]
fn escapes_overlong_names_and_nan_are_defused() {
    let mut host = example();
    host.process = format!("\x1b[2J\u{9b}\n\u{202E}{}", "é".repeat(300));
    host.instances[0].reading.as_mut().unwrap().peak = [f32::NAN, -1.0];
    host.instances[0].settings[0].value = f32::INFINITY;
    let read = decode(&encode(&host)).unwrap();
    assert_harmless(&read);
    assert!(read.process.starts_with("�[2J���é") && read.process.ends_with('é'));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3000,
        rng_seed: RngSeed::Fixed(8),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_body_with_a_right_checksum_is_refused_or_harmless(
        edits in vec((any::<Index>(), prop_oneof![
            any::<[u8; 4]>(), Just([0xFF; 4]), Just(*b"\x1b[2J"), Just(f32::INFINITY.to_le_bytes()),
        ]), 1..4),
    ) {
        let mut body = VERSION_1[HEADER_BYTES..].to_vec();
        for (place, bytes) in edits {
            let at = place.index(body.len() - 3);
            body[at..at + 4].copy_from_slice(&bytes);
        }
        decode(&seal(&body)).iter().for_each(assert_harmless);
    }
}

#[test]
fn a_picture_becomes_rows() {
    let picture = format!(
        "P {{ arp: Arp {{ key: 6, on: true }}, voices: [V {{ a: [1, 2] }}], tape: [], scope: {:?}, solo: Some(1) }}",
        [0; 20]
    );
    let rows: Vec<_> = state::rows(&picture).iter().map(|(name, value)| format!("{name}={value}")).collect();
    let scope = format!("scope={}… of 20", "0 ".repeat(16));
    let expected =
        ["arp=key: 6, on: true", "voices=1", "voices[0]=a: [1, 2]", "tape=0", &scope, "solo=Some(1)"];
    assert_eq!(rows, expected);
    assert_eq!(state::rows("()"), []);
}

#[test]
fn the_inspector_bridges_a_torn_report_counts_other_versions_and_clears_away_the_dead() {
    let place = Place::new();
    let (mut inspector, folder) = (place.inspector(), place.folder());
    inspector.look().unwrap();
    let newer = [&VERSION_1[..8], &[2], &VERSION_1[9..]].concat();
    let mut look_at = |bytes: &[u8]| {
        for (name, bytes) in [("a.imago-report", bytes), ("b.imago-report", &newer)] {
            folder.write(name, bytes).unwrap();
            date(&place.path().join(name), SystemTime::now());
        }
        let survey = inspector.look().unwrap();
        (survey.hosts, survey.other_versions)
    };
    assert_eq!(look_at(b"rubbish"), (vec![], 1));
    assert_eq!(look_at(VERSION_1), (vec![example()], 1));
    assert_eq!(look_at(b"rubbish"), (vec![example()], 1));

    folder.write("notes.txt", b"mine").unwrap();
    let (now, hour) = (SystemTime::now(), Duration::from_secs(3600));
    date(&place.path().join("a.imago-report"), now - hour);
    date(&place.path().join("b.imago-report"), now + hour);
    date(&place.path().join("notes.txt"), now - hour);
    assert_eq!(inspector.look().unwrap().hosts, []);
    assert!(place.reports().is_empty() && place.path().join("notes.txt").exists());
}

#[test]
fn hosts_beyond_the_limit_are_counted() {
    let place = Place::new();
    let mut inspector = place.inspector();
    inspector.look().unwrap();
    eventually(|| {
        for number in 0..MOST_HOSTS + 3 {
            place.folder().write(&format!("{number}.imago-report"), VERSION_1).unwrap();
        }
        let survey = inspector.look().unwrap();
        (survey.hosts.len() == MOST_HOSTS && survey.unlisted_hosts == 3).then_some(())
    });
}
