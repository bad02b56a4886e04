//! One unit as 4klang's 16 bytes.

use crate::model::*;

pub(super) const RECORD_BYTES: usize = 16;
type Record = [u8; RECORD_BYTES];

const WAVEFORMS: [(u8, Waveform); 5] = [
    (0x01, Waveform::Sine),
    (0x02, Waveform::Trisaw),
    (0x04, Waveform::Pulse),
    (0x08, Waveform::Noise),
    (0x20, Waveform::Gate),
];
const WAVEFORM_FLAGS: u8 = 0x2F;
const LFO: u8 = 0x10;
const STEREO_OSCILLATOR: u8 = 0x40;
const STEREO: u8 = 0x10;
const ADD: u8 = 0x10;
const POP: u8 = 0x40;
const AUX: u8 = 8;

/// Brings a record of an older version to 4k14's layout and meaning.
pub(super) fn upgrade(mut bytes: Record, version: u8) -> Record {
    const OSCILLATOR: u8 = 2;
    const DELAY: u8 = 5;
    if bytes[0] == DELAY && version == 10 {
        bytes.copy_within(7..=10, 9);
        bytes[5..=6].fill(0);
    }
    if bytes[0] == OSCILLATOR && version <= 11 {
        bytes.copy_within(4..=7, 5);
        bytes[4] = 0x55;
    }
    // Colour did not affect a sine, and only at 128 does it leave one alone now.
    if bytes[0] == OSCILLATOR && version <= 13 && bytes[8] & WAVEFORMS[0].0 != 0 {
        bytes[5] = 128;
    }
    bytes
}

pub(super) fn read(bytes: Record) -> Result<Option<Unit>, String> {
    Ok(Some(match bytes {
        [0, ..] => return Ok(None),
        [1, attack, decay, sustain, release, gain, ..] => {
            Unit::Envelope(Envelope { attack, decay, sustain, release, gain })
        }
        [2, transpose, detune, phase, gate_bits, colour, shape, gain, flags, ..] => {
            let found = WAVEFORMS.iter().find(|(flag, _)| *flag == flags & WAVEFORM_FLAGS);
            let &(_, waveform) =
                found.ok_or(format!("an oscillator's flags, {flags:#04x}, must choose one waveform"))?;
            let (lfo, stereo) = (flags & LFO != 0, flags & STEREO_OSCILLATOR != 0);
            Unit::Oscillator(Oscillator {
                waveform,
                lfo,
                stereo,
                transpose,
                detune,
                phase,
                gate_bits,
                colour,
                shape,
                gain,
            })
        }
        [3, frequency, resonance, flags, ..] => Unit::Filter(Filter {
            mode: FilterMode::from_bits(flags),
            stereo: flags & STEREO != 0,
            frequency,
            resonance,
        }),
        [4, drive, hold_rate, flags, ..] => {
            Unit::Distortion(Distortion { stereo: flags & STEREO != 0, drive, hold_rate })
        }
        [
            5,
            pregain,
            dry,
            feedback,
            damping,
            lfo_rate,
            lfo_depth,
            _,
            _,
            time,
            sync,
            is_left,
            is_reverb,
            ..,
        ] => {
            // Real files have all sorts of numbers in these three.
            let sync =
                [Sync::Off, Sync::Tempo, Sync::Note].get(usize::from(sync)).copied().unwrap_or(Sync::Off);
            let reverb = match (is_reverb, is_left) {
                (0, _) => Reverb::Off,
                (_, 0) => Reverb::Right,
                _ => Reverb::Left,
            };
            Unit::Delay(Delay { reverb, sync, time, pregain, dry, feedback, damping, lfo_rate, lfo_depth })
        }
        [6, number @ 1..=10, ..] => {
            Unit::Arithmetic(Arithmetic { operation: Operation::ALL[usize::from(number) - 1] })
        }
        [6, number, ..] => return Err(format!("there is no arithmetic operation {number}")),
        [7, amount, flags, program, slot, port, target_type, ..] => {
            let [to_program, to_slot, to_port, to_type] =
                [program, slot, port, target_type].map(u8::cast_signed);
            Unit::Store(Store {
                amount,
                add: flags & ADD != 0,
                pop: flags & POP != 0,
                to_program,
                to_slot,
                to_port,
                to_type,
            })
        }
        [8, position, ..] => Unit::Panning(Panning { position }),
        [9, gain, aux_send, ..] => Unit::Output(Output { gain, aux_send }),
        [10, source, ..] => Unit::Accumulate(Accumulate { aux: source != 0 }),
        [11, value, ..] => Unit::Load(Load { value }),
        [12, active, dry, size_change, pitch_change, _, time, ..] => {
            Unit::Glitch(Glitch { active, dry, size_change, pitch_change, time })
        }
        [number, ..] => return Err(format!("there is no unit of type {number}")),
    }))
}

pub(super) fn write(unit: Option<Unit>) -> Record {
    let mut bytes = [0; RECORD_BYTES];
    let Some(unit) = unit else { return bytes };
    let flag = |is_set: bool, flag: u8| if is_set { flag } else { 0 };
    let fields: &[u8] = match unit {
        Unit::Envelope(it) => &[it.attack, it.decay, it.sustain, it.release, it.gain],
        Unit::Oscillator(it) => {
            let waveform: u8 =
                WAVEFORMS.iter().map(|&(bit, waveform)| flag(waveform == it.waveform, bit)).sum();
            let flags = waveform | flag(it.lfo, LFO) | flag(it.stereo, STEREO_OSCILLATOR);
            &[it.transpose, it.detune, it.phase, it.gate_bits, it.colour, it.shape, it.gain, flags]
        }
        Unit::Filter(it) => &[it.frequency, it.resonance, it.mode.bits() | flag(it.stereo, STEREO)],
        Unit::Distortion(it) => &[it.drive, it.hold_rate, flag(it.stereo, STEREO)],
        Unit::Delay(it) => &[
            it.pregain,
            it.dry,
            it.feedback,
            it.damping,
            it.lfo_rate,
            it.lfo_depth,
            // 4klang works these two out again on loading.
            0,
            it.combs() as u8,
            it.time,
            it.sync as u8,
            u8::from(it.reverb == Reverb::Left),
            u8::from(it.reverb != Reverb::Off),
        ],
        Unit::Arithmetic(it) => &[it.operation as u8 + 1],
        Unit::Store(it) => {
            let [program, slot, port, target_type] =
                [it.to_program, it.to_slot, it.to_port, it.to_type].map(i8::cast_unsigned);
            &[it.amount, flag(it.add, ADD) | flag(it.pop, POP), program, slot, port, target_type]
        }
        Unit::Panning(it) => &[it.position],
        Unit::Output(it) => &[it.gain, it.aux_send],
        Unit::Accumulate(it) => &[flag(it.aux, AUX)],
        Unit::Load(it) => &[it.value],
        Unit::Glitch(it) => &[it.active, it.dry, it.size_change, it.pitch_change, 0, it.time],
    };
    bytes[0] = unit.type_number();
    bytes[1..=fields.len()].copy_from_slice(fields);
    bytes
}
