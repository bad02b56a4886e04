//! Programs as the player's commands, values and delay times.

use super::features::Features;
use super::interface::*;
use crate::files::place;
use crate::model::{Bank, Delay, Reverb, Store, Sync, Target, Unit, WORDS};

/// A store's address shares its 16 bits with two flags.
const ADDRESSES: usize = 1 << 14;
/// The delay lines that the player sets aside.
const MOST_LINES: usize = 1024;
const COMBS: usize = 8;

/// A number, with flags that are added to it and written by name.
pub(super) struct Value {
    pub number: Option<u16>,
    pub flags: Vec<Symbol>,
}

impl Value {
    fn flags(flags: impl IntoIterator<Item = (bool, Symbol)>) -> Self {
        Self {
            number: None,
            flags: flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).collect(),
        }
    }

    fn bits(&self) -> u16 {
        self.flags.iter().fold(self.number.unwrap_or(0), |bits, (_, flag)| bits | flag)
    }
}

impl From<u8> for Value {
    fn from(byte: u8) -> Self {
        Self { number: Some(byte.into()), flags: Vec::new() }
    }
}

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        Self::flags([(true, symbol)])
    }
}

pub(super) struct Command {
    pub kind: &'static Kind,
    /// One for each of the kind's arguments.
    pub values: Vec<Value>,
}

pub(super) struct Programs {
    /// Each exported program's number in the bank and its commands. The global one is the last.
    pub commands: Vec<(usize, Vec<Command>)>,
    pub delay_frames: Vec<u16>,
    pub features: Features,
    pub voices: usize,
    lines: usize,
}

impl Programs {
    /// `numbers` are the programs to export, in order.
    pub fn new(bank: &Bank, numbers: &[usize], bpm: f32, problems: &mut Vec<String>) -> Self {
        let layout = Layout { bank, numbers };
        let (commands, features) = (Vec::new(), Features::new());
        let mut programs =
            Self { commands, delay_frames: Vec::new(), features, voices: bank.voices(0), lines: 0 };
        for &number in numbers {
            let mut commands = Vec::new();
            for (slot, unit) in bank.program(number).units() {
                programs.features.add_unit(&unit);
                programs.lines += bank.voices(number) * lines(&unit);
                commands.push(match unit {
                    Unit::Store(store) => programs.store(store, number, &layout).unwrap_or_else(|cause| {
                        problems.push(format!(
                            "{}, slot {slot}: the store does nothing, as {cause}",
                            place(number)
                        ));
                        idle_store(store, commands.len())
                    }),
                    _ => command(unit.type_number(), programs.values(unit, bpm)),
                });
            }
            programs.commands.push((number, commands));
        }
        programs
    }

    fn store(&mut self, store: Store, own: usize, layout: &Layout) -> Result<Command, String> {
        let target = store.target(own).ok_or("it has no target")?;
        let (unit, address) = layout.find(target, own)?;
        let is_far = target.program != own;
        self.features.add_store(&unit, target.word, is_far);
        Ok(store_command(store, address, is_far))
    }

    fn values(&mut self, unit: Unit, bpm: f32) -> Vec<Value> {
        let join =
            |bytes: &[u8], last: Option<Value>| bytes.iter().map(|&byte| byte.into()).chain(last).collect();
        match unit {
            Unit::Envelope(it) => join(&[it.attack, it.decay, it.sustain, it.release, it.gain], None),
            Unit::Oscillator(it) => {
                let flags =
                    [(true, WAVEFORMS[it.waveform as usize]), (it.lfo, LFO), (it.stereo, STEREO_OSCILLATOR)];
                let bytes = [it.transpose, it.detune, it.phase, it.gate_bits, it.colour, it.shape, it.gain];
                join(&bytes, Some(Value::flags(flags)))
            }
            Unit::Filter(it) => {
                let modes =
                    [it.mode.low, it.mode.high, it.mode.band, it.mode.peak].into_iter().zip(FILTER_MODES);
                join(&[it.frequency, it.resonance], Some(Value::flags(modes.chain([(it.stereo, STEREO)]))))
            }
            Unit::Distortion(it) => {
                join(&[it.drive, it.hold_rate], Some(Value::flags([(it.stereo, STEREO)])))
            }
            Unit::Delay(it) => {
                let entry = match (it.reverb, it.sync) {
                    (Reverb::Left, _) => self.entry(None) + 1,
                    (Reverb::Right, _) => self.entry(None) + 1 + COMBS as u8,
                    (Reverb::Off, Sync::Note) => self.entry(None),
                    (Reverb::Off, _) => self.entry(Some(it.frames(0, 0, bpm) as u16)),
                };
                let combs = it.combs() as u8;
                join(
                    &[it.pregain, it.dry, it.feedback, it.damping, it.lfo_rate, it.lfo_depth, entry, combs],
                    None,
                )
            }
            Unit::Arithmetic(it) => vec![OPERATIONS[it.operation as usize].into()],
            Unit::Panning(it) => join(&[it.position], None),
            Unit::Output(it) => join(&[it.gain, it.aux_send], None),
            Unit::Accumulate(it) => vec![SOURCES[usize::from(it.aux)].into()],
            Unit::Load(it) => join(&[it.value], None),
            Unit::Glitch(it) => {
                let entry = self.entry(Some(it.slice_frames(bpm) as u16));
                join(&[it.active, it.dry, it.size_change, it.pitch_change, entry], None)
            }
            Unit::Store(_) => unreachable!("a store needs the layout"),
        }
    }

    /// The place of a length in the table of delay times. Entry 0, for none, is where the player keeps the
    /// note's period, and the two reverbs follow it.
    fn entry(&mut self, frames: Option<u16>) -> u8 {
        const FIXED: usize = 1 + 2 * COMBS;
        let table = &mut self.delay_frames;
        if table.is_empty() {
            let combs = |reverb| {
                (0..COMBS).map(move |comb| Delay { reverb, ..Delay::default() }.frames(comb, 0, 0.0))
            };
            table.extend(
                [0].into_iter()
                    .chain(combs(Reverb::Left))
                    .chain(combs(Reverb::Right))
                    .map(|frames| frames as u16),
            );
        }
        let Some(frames) = frames else { return 0 };
        let found = table[FIXED..].iter().position(|&known| known == frames).map(|index| FIXED + index);
        found.unwrap_or_else(|| {
            table.push(frames);
            table.len() - 1
        }) as u8
    }

    pub fn check_limits(&self) -> Result<(), String> {
        if self.lines > MOST_LINES {
            Err(format!("the delays need {} lines, and the player has {MOST_LINES}", self.lines))
        } else if self.delay_frames.len() > 256 {
            Err(format!("there are {} delay times, and a byte tells 256 apart", self.delay_frames.len()))
        } else {
            Ok(())
        }
    }

    /// The commands, the values and the delay times as they are once assembled.
    pub fn streams(&self) -> [Vec<u8>; 3] {
        let (mut ids, mut values) = (Vec::new(), Vec::new());
        for (_, commands) in &self.commands {
            ids.extend(commands.iter().map(|command| command.kind.id).chain([0]));
            for (argument, value) in commands.iter().flat_map(|it| it.kind.arguments.iter().zip(&it.values)) {
                if argument.switch.is_none_or(|switch| self.features.has(switch)) {
                    values.extend(&value.bits().to_le_bytes()[..=usize::from(argument.is_wide)]);
                }
            }
        }
        [ids, values, self.delay_frames.iter().flat_map(|frames| frames.to_le_bytes()).collect()]
    }
}

/// Where words lie in the player's memory.
struct Layout<'a> {
    bank: &'a Bank,
    numbers: &'a [usize],
}

impl Layout<'_> {
    /// The unit that a store in program `own` aims at, and the word's address.
    fn find(&self, target: Target, own: usize) -> Result<(Unit, usize), String> {
        let (name, slots) = (place(target.program), &self.bank.program(target.program).slots);
        let position = self.numbers.iter().position(|&number| number == target.program);
        let position = position.ok_or(format!("{name} is not in the song"))?;
        let unit = slots[target.slot].ok_or(format!("slot {} of {name} is empty", target.slot))?;
        let mut address = slots[..target.slot].iter().flatten().count() * WORDS + target.word;
        if target.program != own {
            address += position * self.bank.voices(0) * VOICE_WORDS + VOICE_HEAD_WORDS;
        }
        if address >= ADDRESSES {
            return Err(format!("its address in {name}, {address}, is past the player's 14 bits"));
        }
        Ok((unit, address))
    }
}

fn command(id: u8, values: Vec<Value>) -> Command {
    Command { kind: &KINDS[usize::from(id) - 1], values }
}

fn store_command(store: Store, address: usize, is_far: bool) -> Command {
    let flags = Value::flags([(true, STORE_MODES[usize::from(store.add)]), (store.pop, POP)]);
    let id = if is_far { FAR_STORE } else { Unit::Store(store).type_number() };
    command(id, vec![store.amount.into(), Value { number: Some(address as u16), ..flags }])
}

/// A store into its own first word, which nothing reads. It still pops, and keeps later units in their places.
fn idle_store(store: Store, position: usize) -> Command {
    store_command(store, position * WORDS, false)
}

fn lines(unit: &Unit) -> usize {
    match unit {
        Unit::Delay(delay) => delay.combs(),
        Unit::Glitch(_) => 1,
        _ => 0,
    }
}
