//! What the panel calls things, and their colours. Like 4klang's editor, it counts from 1.

use egui::Color32;
use imago_stack::Document;
use imago_stack::edit::Place;
use imago_stack::model::{
    Fault, FilterMode, GLOBAL, Invalid, Operation, Reverb, Setting, Store, Unit, Waveform,
};

use super::{ACCENT, PLAIN};

pub(super) const WIRE: Color32 = Color32::from_rgb(255, 138, 190);
const SLOW: Color32 = Color32::from_rgb(255, 172, 112);
const TONE: Color32 = Color32::from_rgb(104, 200, 255);
const TIME: Color32 = Color32::from_rgb(190, 160, 255);

pub(super) const WAVEFORMS: [(Waveform, &str); 5] = [
    (Waveform::Sine, "sine"),
    (Waveform::Trisaw, "tri-saw"),
    (Waveform::Pulse, "pulse"),
    (Waveform::Noise, "noise"),
    (Waveform::Gate, "gate"),
];

pub(super) const FILTER_MODES: [(FilterMode, &str); 6] = [
    (FilterMode::LOW, "low-pass"),
    (FilterMode { low: false, high: true, ..FilterMode::LOW }, "high-pass"),
    (FilterMode { low: false, band: true, ..FilterMode::LOW }, "band-pass"),
    (FilterMode { high: true, ..FilterMode::LOW }, "notch"),
    (FilterMode { high: true, band: true, ..FilterMode::LOW }, "all-pass"),
    (FilterMode { low: false, peak: true, ..FilterMode::LOW }, "peak"),
];

pub(super) fn color(unit: &Unit) -> Color32 {
    match unit {
        Unit::Oscillator(it) if it.lfo => SLOW,
        Unit::Envelope(_) | Unit::Load(_) => SLOW,
        Unit::Oscillator(_) | Unit::Accumulate(_) => ACCENT,
        Unit::Filter(_) | Unit::Distortion(_) => TONE,
        Unit::Delay(_) | Unit::Glitch(_) => TIME,
        Unit::Store(_) => WIRE,
        Unit::Arithmetic(_) | Unit::Panning(_) | Unit::Output(_) => PLAIN,
    }
}

/// A name from the file format as a label: `lfo_rate` is "LFO rate".
pub(super) fn label(name: &str) -> String {
    capitalised(&name.replace('_', " ").replace("lfo", "LFO"))
}

/// What a unit is as it is set, such as an LFO or a reverb.
pub(super) fn unit_name(unit: &Unit) -> String {
    match unit {
        Unit::Oscillator(it) if it.lfo => "LFO".into(),
        Unit::Delay(it) if it.reverb != Reverb::Off => "Reverb".into(),
        _ => label(unit.name()),
    }
}

pub(super) fn program_name(document: &Document, program: usize) -> String {
    match document.bank.instruments.get(program).map(|instrument| instrument.name.trim()) {
        None => "Global".into(),
        Some("") => format!("Instrument {}", program + 1),
        Some(name) => name.into(),
    }
}

pub(super) fn macro_name(document: &Document, number: usize) -> String {
    match document.macros[number].name.trim() {
        "" => format!("Macro {}", number + 1),
        name => name.into(),
    }
}

pub(super) fn slot_name(document: &Document, place: Place) -> String {
    format!("{} {}", place.slot + 1, document.unit(place).map_or("Empty".into(), |unit| unit_name(&unit)))
}

/// A slot as seen from program `own`.
pub(super) fn place_name(document: &Document, place: Place, own: usize) -> String {
    match place.program {
        program if program == own => slot_name(document, place),
        GLOBAL => format!("Global: {}", slot_name(document, place)),
        program => format!("Instr. {}: {}", program + 1, slot_name(document, place)),
    }
}

pub(super) fn port_name(unit: Option<Unit>, word: usize) -> String {
    unit.and_then(|unit| unit.port_name(word)).map_or_else(|| format!("Word {word}"), label)
}

pub(super) fn operation(operation: Operation) -> [&'static str; 2] {
    match operation {
        Operation::Pop => ["Pop", "a → nothing"],
        Operation::AddPop => ["Add and pop", "a, b → a+b"],
        Operation::MultiplyPop => ["Multiply and pop", "a, b → a×b"],
        Operation::Duplicate => ["Duplicate", "a → a, a"],
        Operation::Exchange => ["Exchange", "a, b → b, a"],
        Operation::Add => ["Add", "a, b → a+b, b"],
        Operation::Multiply => ["Multiply", "a, b → a×b, b"],
        Operation::StereoAddPop => ["Stereo add and pop", "a, b, c, d → a+c, b+d"],
        Operation::LoadNote => ["Load note", "nothing → key ÷ 128"],
        Operation::StereoMultiplyPop => ["Stereo multiply and pop", "a, b, c, d → a×c, b×d"],
    }
}

/// What a unit does to the stack's depth.
pub(super) fn effect(unit: &Unit) -> String {
    match unit.stack_effect() {
        (0, leaves) => format!("pushes {leaves}"),
        (needs, 0) => format!("pops {needs}"),
        (needs, leaves) => format!("takes {needs}, leaves {leaves}"),
    }
}

/// A unit in a few phrases, the most telling first.
pub(super) fn summary(document: &Document, own: usize, unit: &Unit, bpm: f32) -> Vec<String> {
    let reading = |setting| unit.reading(setting, bpm);
    let named = |name: &str, setting| format!("{name} {}", reading(setting));
    let moved = |setting| (unit.byte(setting) != unit.renewed().byte(setting)).then(|| reading(setting));
    let stereo = |is_stereo: bool| is_stereo.then(|| "stereo".to_owned());
    let phrases = match unit {
        Unit::Envelope(_) => [("A", Setting::Attack), ("D", Setting::Decay), ("R", Setting::Release)]
            .map(|(name, setting)| Some(named(name, setting)))
            .into(),
        Unit::Oscillator(it) => {
            let waveform = WAVEFORMS.iter().find(|known| known.0 == it.waveform).map(|known| known.1.into());
            let pitch = if it.lfo { Some(reading(Setting::Transpose)) } else { moved(Setting::Transpose) };
            vec![waveform, pitch, moved(Setting::Detune), stereo(it.stereo), moved(Setting::Gain)]
        }
        Unit::Filter(it) => {
            let mode = FILTER_MODES.iter().find(|known| known.0 == it.mode);
            let mode = mode.map_or_else(|| it.mode.into(), |known| known.1.to_owned());
            vec![
                Some(mode),
                Some(reading(Setting::Frequency)),
                stereo(it.stereo),
                Some(reading(Setting::Resonance)),
            ]
        }
        Unit::Distortion(it) => {
            vec![Some(reading(Setting::Drive)), moved(Setting::HoldRate), stereo(it.stereo)]
        }
        Unit::Delay(it) => {
            let length = match it.reverb {
                Reverb::Off => reading(Setting::Time),
                Reverb::Left => "left".into(),
                Reverb::Right => "right".into(),
            };
            vec![Some(length), Some(named("feedback", Setting::Feedback))]
        }
        Unit::Arithmetic(it) => vec![Some(operation(it.operation)[0].to_lowercase())],
        Unit::Store(it) => {
            let flags =
                [(it.add, "add"), (it.pop, "pop")].map(|(is_on, name)| is_on.then(|| name.to_owned()));
            [Some(target(document, own, it)), Some(reading(Setting::Amount))]
                .into_iter()
                .chain(flags)
                .collect()
        }
        Unit::Panning(_) => vec![Some(reading(Setting::Position))],
        Unit::Output(_) => {
            vec![Some(reading(Setting::Gain)), moved(Setting::AuxSend).map(|it| format!("aux {it}"))]
        }
        Unit::Accumulate(it) => vec![Some(if it.aux { "aux sends" } else { "outputs" }.into())],
        Unit::Load(_) => vec![Some(reading(Setting::Value))],
        Unit::Glitch(_) => vec![Some(reading(Setting::Active)), Some(reading(Setting::Time))],
    };
    phrases.into_iter().flatten().collect()
}

fn target(document: &Document, own: usize, store: &Store) -> String {
    let Some((place, target)) = store.place(own).zip(store.target(own)) else { return "no target".into() };
    let port = port_name(document.unit(place), target.word).to_lowercase().replace("lfo", "LFO");
    format!("→ {} {port}", place_name(document, place, own))
}

/// Why a program is silent, and what would mend it.
pub(super) fn fault(invalid: &Invalid) -> String {
    let values = |count: usize| format!("{count} value{}", if count == 1 { "" } else { "s" });
    let cause = match invalid.fault {
        Fault::Underflow { needs, finds } => {
            format!("needs {} on the stack and finds {finds}", values(needs))
        }
        Fault::Overflow { depth } => format!("makes the stack {depth} deep, and 8 is the most"),
        Fault::Leftover { depth } => {
            format!("is the last and leaves {}. End with an output or a pop", values(depth))
        }
    };
    format!("Silent: slot {} ({}) {cause}.", invalid.slot + 1, invalid.unit)
}

pub(super) fn help(unit: &Unit) -> &'static str {
    match unit {
        Unit::Envelope(_) => "Pushes an ADSR. Times are for a full sweep. In slot 1, its end ends the voice.",
        Unit::Oscillator(_) => {
            "Pushes a wave. Colour sets a pulse's width or a saw's slope; a pure sine needs 128."
        }
        Unit::Filter(_) => "Filters the top of the stack. Less resonance rings more.",
        Unit::Distortion(_) => "Shapes and clips the top of the stack, then samples and holds it.",
        Unit::Delay(_) => "Adds echoes to the top of the stack. Synced to the note, it is a plucked string.",
        Unit::Arithmetic(_) => "Works on the top of the stack, which is written first: a lies on b.",
        Unit::Store(_) => {
            "Modulates a port with the top of the stack. A second store to one port should add."
        }
        Unit::Panning(_) => "Turns the top of the stack into a stereo pair.",
        Unit::Output(_) => "Pops a stereo pair into the direct output and the aux send.",
        Unit::Accumulate(_) => {
            "In the global program, pushes the stereo sum of all instruments. Elsewhere, zeros."
        }
        Unit::Load(_) => "Pushes a constant, plus whatever is stored into it.",
        Unit::Glitch(_) => "While active, repeats a slice of its input, changing size and pitch each time.",
    }
}

/// A message of the engine's, which counts instruments and slots from 0, as the panel would put it.
pub(super) fn sentence(message: &str) -> String {
    let mut previous = "";
    let words = message.trim_end_matches('.').split(' ').map(|word| {
        let is_counted = matches!(std::mem::replace(&mut previous, word), "instrument" | "slot");
        let digits = word.trim_end_matches([',', ':', ';', ')']);
        let number = digits.parse::<u8>().ok().filter(|_| is_counted);
        number.map_or(word.into(), |number| format!("{}{}", u16::from(number) + 1, &word[digits.len()..]))
    });
    capitalised(&(words.collect::<Vec<String>>().join(" ") + "."))
}

fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}
