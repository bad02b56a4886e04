//! Reads assembled tables as 4klang's player does, back into a bank and notes.

use imago_stack::model::*;
use imago_stack::{Patch, TapeNote};

use super::assemble::Assembled;

/// The beats of the first synced times. The tests' tempo keeps their lengths apart from fixed ones.
const BEATS: [f32; 12] =
    [1. / 12., 0.125, 0.1875, 1. / 6., 0.25, 0.375, 1. / 3., 0.5, 0.75, 2. / 3., 1., 1.5];
pub const BPM: f64 = 125.0;

/// By channel and then by time, at four ticks a beat.
pub fn notes(song: &Assembled) -> Vec<TapeNote> {
    let patterns: Vec<_> =
        song.table("go4k_patterns").chunks(1 << song.number("PATTERN_SIZE_SHIFT")).collect();
    let lists = song.table("go4k_pattern_lists").chunks(song.number("MAX_PATTERNS"));
    assert_eq!(lists.len(), song.number("MAX_INSTRUMENTS"));
    let mut notes = Vec::new();
    for (list, channel) in lists.zip(0..) {
        let mut held = None;
        let ticks = list.iter().flat_map(|&number| patterns[usize::from(number)]);
        for (tick, &byte) in ticks.enumerate().filter(|(_, byte)| **byte != 1) {
            let event = |key, is_on| TapeNote { beats: tick as f64 / 4.0, channel, key, is_on };
            notes.extend(held.map(|key| event(key, false)));
            held = Some(byte).filter(|&byte| byte > 1);
            notes.extend(held.map(|key| event(key, true)));
        }
    }
    notes
}

/// By way of a `.4kp`, whose records hold the same bytes.
pub fn bank(song: &Assembled) -> Bank {
    let (voices, count) = (song.number("MAX_VOICES"), song.number("MAX_INSTRUMENTS"));
    let mut file = [&b"4k14"[..], &[voices as u8], &[0; 3 + 1024 + 17 * 1024]].concat();
    let mut values = song.table("go4k_synth_parameter_values").iter().copied();
    let programs = song.table("go4k_synth_instructions").split_inclusive(|&id| id == 0);
    assert_eq!(programs.clone().count(), count + 1);
    for (ids, number) in programs.zip((0..count).chain([GLOBAL])) {
        for (slot, &id) in ids[..ids.len() - 1].iter().enumerate() {
            let record = record(song, id, &mut values);
            file[1032 + 1024 * number + 16 * slot..][..record.len()].copy_from_slice(&record);
        }
    }
    assert_eq!(values.next(), None);
    Patch::from_4klang(&file).unwrap().to_bank()
}

fn record(song: &Assembled, id: u8, values: &mut impl Iterator<Item = u8>) -> Vec<u8> {
    // A byte that is always there, or a switch and what stands in for its byte when it is off.
    const IT: (&str, u8) = ("", 0);
    let layout: &[(&str, u8)] = match id {
        1 | 12 => &[IT; 5],
        2 => &[IT, IT, ("VCO_PHASE_OFFSET", 0), ("VCO_GATE", 0), IT, ("VCO_SHAPE", 64), IT, IT],
        3 | 7 | 13 => &[IT; 3],
        4 => &[IT, ("DST_SH", 128), ("DST_STEREO", 0)],
        5 => &[IT, IT, IT, ("DLL_DAMP", 0), ("DLL_CHORUS", 0), ("DLL_CHORUS", 0), IT, IT],
        8 => &[("PAN", 64)],
        9 => &[IT, ("GLOBAL_DLL", 0)],
        _ => &[IT],
    };
    let read = |&(switch, absent): &(&str, u8)| {
        if switch.is_empty() || song.has(switch) { values.next().unwrap() } else { absent }
    };
    let bytes: Vec<u8> = layout.iter().map(read).collect();
    let frames = |entry: u8| {
        let pair = &song.table("_go4k_delay_times")[2 * usize::from(entry)..];
        u16::from_le_bytes([pair[0], pair[1]])
    };
    let synced = |frames: u16, parts: f32| {
        let length = |beats: &f32| (44_100.0 * (60.0 / BPM as f32 * beats) / parts) as u16;
        BEATS.iter().position(|beats| length(beats) == frames).map(|index| 4 * index as u8)
    };
    match (id, &bytes[..]) {
        (5, &[ref head @ .., entry, combs]) => {
            let tail = match (combs, frames(entry)) {
                (8, 1116) if frames(entry + 7) == 1618 => [0, 0, 1, 1],
                (8, 1140) if frames(entry + 7) == 1642 => [0, 0, 0, 1],
                (1, 0) if song.has("DLL_NOTE_SYNC") => [0, 2, 0, 0],
                (1, frames) => {
                    synced(frames, 1.0).map_or([(frames / 16) as u8, 0, 0, 0], |time| [time, 1, 0, 0])
                }
                other => panic!("{other:?}"),
            };
            [&[5], head, &[0, 0], &tail].concat()
        }
        (12, &[ref head @ .., entry]) => [&[12], head, &[0, synced(frames(entry), 4.0).unwrap()]].concat(),
        (7 | 13, &[amount, low, high]) => {
            let (mut address, mut program) = (usize::from(u16::from_le_bytes([low, high & 0x3F])), u8::MAX);
            if id == 13 {
                let stride = 1030 * song.number("MAX_VOICES");
                let is_global = address / stride == song.number("MAX_INSTRUMENTS");
                program = if is_global { GLOBAL } else { address / stride } as u8;
                address = address % stride - 2;
            }
            let flags = (high >> 6 & 1) * 0x10 + (high >> 7) * 0x40;
            vec![7, amount, flags, program, (address / 16) as u8, (address % 16) as u8, u8::MAX]
        }
        _ => [&[id], &bytes[..]].concat(),
    }
}

/// A program without what means nothing, and so is not exported.
pub fn essence(bank: &Bank, number: usize) -> Vec<Unit> {
    let strip = |(_, mut unit)| {
        match &mut unit {
            Unit::Oscillator(it) if it.waveform != Waveform::Gate => it.gate_bits = 0,
            Unit::Delay(it) => {
                it.sync = if it.reverb == Reverb::Off { it.sync } else { Sync::Off };
                it.time = match (it.reverb, it.sync) {
                    (Reverb::Off, Sync::Off) => it.time,
                    (Reverb::Off, Sync::Tempo) => it.time / 4,
                    _ => 0,
                };
            }
            Unit::Glitch(it) => it.time /= 4,
            Unit::Store(it) if it.to_program == number as i8 => it.to_program = -1,
            _ => {}
        }
        unit
    };
    let mut units: Vec<Unit> = bank.program(number).units().map(strip).collect();
    // An LFO's rate matters only if it has some depth, or can be given some.
    let stores =
        bank.programs().enumerate().flat_map(|(own, program)| program.units().map(move |it| (own, it.1)));
    let targets =
        stores.filter_map(|(own, unit)| if let Unit::Store(it) = unit { it.target(own) } else { None });
    let deepened: Vec<_> =
        targets.filter(|it| it.program == number && it.word == 5).map(|it| it.slot).collect();
    for (slot, unit) in units.iter_mut().enumerate() {
        if let Unit::Delay(it @ Delay { lfo_depth: 0, .. }) = unit
            && !deepened.contains(&slot)
        {
            it.lfo_rate = 0;
        }
    }
    units
}
