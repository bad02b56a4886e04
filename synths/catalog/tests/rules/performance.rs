//! A seeded, unruly performance: notes, controllers, expression, automation, presets and transport.

use imago_core::{
    Attachment, Descriptor, Dice, Dimension, Event, Instrument, Kind, NoteMatch, Parcel, SentNote, Setup,
    Transport,
};

use crate::sounds;

pub const DIMENSIONS: [Dimension; 5] =
    [Dimension::Pitch, Dimension::Volume, Dimension::Pan, Dimension::Brightness, Dimension::Pressure];

/// A move of one note, of an MPE channel, or of the zones.
fn gesture(descriptor: &Descriptor, dice: &mut Dice, channel: u8, key: u8) -> Vec<Event> {
    let notes = NoteMatch { channel: Some(channel), key: dice.roll(0.3).then_some(key), id: None };
    let control = |channel, number, value| Event::Controller { channel, number, value };
    let index = dice.below(descriptor.params.len() as u32) as usize;
    match dice.below(12) {
        0 => vec![control(0, 101, 0), control(0, 100, 6), control(0, 6, dice.below(3) as u8)],
        1 => {
            vec![control(channel, 74, dice.below(128) as u8), Event::Pressure { channel, value: dice.unit() }]
        }
        2..7 => {
            vec![Event::Modulation { notes: dice.roll(0.8).then_some(notes), index, offset: dice.bipolar() }]
        }
        _ => {
            let dimension = DIMENSIONS[dice.below(5) as usize];
            let [low, high] = dimension.limits();
            vec![Event::Expression {
                notes,
                dimension,
                value: low + (high - low) * (1.2 * dice.unit() - 0.1),
            }]
        }
    }
}

#[derive(Clone, Copy)]
enum Action {
    Set(usize, f32),
    Send(Event),
    Move(Transport),
    /// The next parcel.
    Attach,
}

pub struct Performance {
    pub frames: usize,
    actions: Vec<(usize, Action)>,
    descriptor: &'static Descriptor,
    attachments: Vec<Option<Attachment>>,
}

impl Performance {
    pub fn new(descriptor: &'static Descriptor, seed: u64, frames: usize) -> Self {
        let presets = sounds(descriptor);
        let (mut dice, mut hands) = (Dice::new(seed, 0), Dice::new(seed, 2));
        let seed_index = descriptor.index_of("seed");
        let mut actions: Vec<_> = seed_index.map(|index| (0, Action::Set(index, 1.0))).into_iter().collect();
        let (mut frame, mut attachments) = (0, Vec::new());
        while frame < frames {
            let (channel, key) = (dice.below(2) as u8, 36 + 5 * dice.below(12) as u8);
            let index = dice.below(descriptor.params.len() as u32) as usize;
            let mut add = |action| actions.push((frame, action));
            match if frame == 0 { 0 } else { dice.below(40) } {
                0 => {
                    let preset = &presets[dice.below(presets.len() as u32) as usize];
                    preset.settings().for_each(|(index, value)| add(Action::Set(index, value)));
                    if descriptor.preset_form().is_some() {
                        attachments.push(preset.attachment.clone());
                        add(Action::Attach);
                    }
                }
                1 => {
                    let (bpm, beats) = (40.0 + 200.0 * f64::from(dice.unit()), 64.0 * f64::from(dice.unit()));
                    add(Action::Move(Transport { playing: dice.roll(0.7), bpm, beats: Some(beats) }));
                }
                2..4 => add(Action::Send(Event::Bend { channel, value: dice.bipolar() })),
                4..7 => {
                    let number = [1, 64, 64, 64, 1, 120, 121, 123][dice.below(8) as usize];
                    add(Action::Send(Event::Controller { channel, number, value: dice.below(128) as u8 }));
                }
                7 => add(Action::Send(Event::Choke(NoteMatch::key(channel, key)))),
                8..18 => add(Action::Send(Event::NoteOn { channel, key, velocity: dice.unit(), id: None })),
                18..26 => add(Action::Send(Event::NoteOff(NoteMatch::key(channel, key)))),
                _ if Some(index) == seed_index => add(Action::Set(index, 1.0 + dice.below(9) as f32)),
                // A third of the values lie at an end of the range.
                _ => add(Action::Set(index, descriptor.params[index].denormalize(1.5 * dice.unit() - 0.25))),
            }
            // Every other performance stays plain, since engines take other paths then.
            if seed % 2 == 1 && frame > 0 {
                gesture(descriptor, &mut hands, channel, key)
                    .into_iter()
                    .for_each(|it| add(Action::Send(it)));
            }
            frame += usize::from(frame == 0) + (dice.unit().powi(3) * 3000.0) as usize;
        }
        Self { frames, actions, descriptor, attachments }
    }

    /// What a host would get ready on another thread.
    pub fn parcels(&self, instrument: &dyn Instrument) -> Vec<Parcel> {
        let setup = Setup::new(instrument.rate_hz());
        self.attachments.iter().map(|attachment| self.descriptor.prepare(attachment.clone(), setup)).collect()
    }

    /// Plays it as a host would, which cuts blocks where it likes and reports its position for each. An effect
    /// hears bursts of noise. Returns a checksum of the notes that were sent.
    pub fn play(
        &self,
        instrument: &mut dyn Instrument,
        parcels: &mut [Parcel],
        left: &mut [f32],
        right: &mut [f32],
        mut block: impl FnMut() -> usize,
    ) -> u64 {
        if self.descriptor.kind == Kind::Effect {
            let mut dice = Dice::new(0, 0);
            for (frame, (left, right)) in left.iter_mut().zip(&mut *right).enumerate() {
                let is_on = frame % 50_021 < 20_011;
                [*left, *right] = if is_on { [dice.bipolar(), dice.bipolar()] } else { [0.0; 2] };
            }
        }
        let (mut checksum, mut parcels) = (0_u64, parcels.iter_mut());
        let mut actions = self.actions.iter().peekable();
        let (mut transport, mut moved_at) = (Transport::default(), 0);
        let mut frame = 0;
        while frame < self.frames {
            let minutes = (frame - moved_at) as f64 / f64::from(instrument.rate_hz()) / 60.0;
            let beats = transport.beats.map(|beats| beats + minutes * transport.bpm);
            instrument.set_transport(Transport { beats, ..transport });
            while let Some(&(_, action)) = actions.next_if(|(at, _)| *at == frame) {
                match action {
                    Action::Set(index, value) => instrument.set(index, value),
                    Action::Send(event) => instrument.send(event),
                    Action::Attach => instrument.attach(parcels.next().unwrap()),
                    Action::Move(to) => {
                        (transport, moved_at) = (to, frame);
                        instrument.set_transport(to);
                    }
                }
            }
            let end = actions.peek().map_or(self.frames, |(at, _)| *at).min(frame + block()).min(self.frames);
            let mut add = |offset: usize, SentNote { key, velocity }| {
                for number in [(frame + offset) as u64, key.into(), velocity.to_bits().into()] {
                    checksum = checksum.wrapping_mul(1_000_003).wrapping_add(number);
                }
            };
            instrument.process_sending(&mut left[frame..end], &mut right[frame..end], &mut add);
            frame = end;
        }
        checksum
    }

    /// Both channels, one after the other.
    pub fn render(&self, instrument: &mut dyn Instrument, block: impl FnMut() -> usize) -> Vec<f32> {
        let mut output = vec![0.0; 2 * self.frames];
        let (left, right) = output.split_at_mut(self.frames);
        let mut parcels = self.parcels(instrument);
        self.play(instrument, &mut parcels, left, right, block);
        output
    }
}
