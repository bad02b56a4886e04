//! The audio thread's side of an instance. Every frame of every wrapper passes through [`Renderer::mix`].

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::Ordering::SeqCst;

use imago_core::{Delivery, Descriptor, Event, Instrument, Kind, Param, Setup, Transport};
use imago_inspect::{Label, publish};
use rtrb::Consumer;

use crate::mailbox::Mailbox;

const PIECE_FRAMES: usize = 1024;
/// An effect is stereo, so it runs once for each pair of speakers, up to 7.1.4.
const MOST_PAIRS: usize = 6;
const FADE_S: f32 = 0.005;

/// Whether the engine wants to hear an instance. One that is not heard leaves the buffer as it is.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Heard,
    /// Its time goes on.
    Muted,
    /// Its time stands still.
    Paused,
    /// It will start from the beginning.
    Stopped,
}

pub(crate) struct Renderer {
    descriptor: &'static Descriptor,
    /// One for each pair of channels, and never none.
    pairs: Vec<Box<dyn Instrument>>,
    delivery: Delivery,
    notes: Consumer<(u64, Event)>,
    sides: [Vec<f32>; 2],
    /// Stands in for seed 0 where there are several pairs, so that they move as one.
    shared_seed: Option<(usize, f32)>,
    resets: u64,
    has_started: bool,
    fade_frames: usize,
    /// How far it has faded in, up to `fade_frames`.
    level: usize,
}

impl Renderer {
    pub fn new(
        descriptor: &'static Descriptor,
        setup: Setup,
        delivery: Delivery,
        notes: Consumer<(u64, Event)>,
        label: Label,
    ) -> Self {
        let pairs = if descriptor.kind == Kind::Effect { MOST_PAIRS } else { 1 };
        let seed = 1 + RandomState::new().hash_one(()) % Param::SEED.max as u64;
        let first = publish(descriptor.create(setup), descriptor, "game", label);
        Self {
            descriptor,
            pairs: [first].into_iter().chain((1..pairs).map(|_| descriptor.create(setup))).collect(),
            delivery,
            notes,
            sides: [vec![0.0; PIECE_FRAMES], vec![0.0; PIECE_FRAMES]],
            shared_seed: descriptor.index_of("seed").filter(|_| pairs > 1).zip(Some(seed as f32)),
            resets: 0,
            has_started: false,
            fade_frames: (FADE_S * setup.rate_hz) as usize,
            level: 0,
        }
    }

    pub fn latency_frames(&self) -> usize {
        self.pairs[0].latency_frames()
    }

    pub fn is_silent(&self, channels: usize) -> bool {
        self.pairs.iter().take(channels.div_ceil(2)).all(|instrument| instrument.is_silent())
    }

    /// Adds an instrument's next frames to an interleaved buffer, or passes the buffer through an effect.
    pub fn mix(&mut self, mailbox: &Mailbox, mut buffer: &mut [f32], channels: usize, presence: Presence) {
        let runs = matches!(presence, Presence::Heard | Presence::Muted);
        if !buffer.is_empty() && (runs || self.level > 0) {
            self.catch_up(mailbox, presence);
        }
        while buffer.len() >= channels && (runs || self.level > 0) {
            let frames = (buffer.len() / channels).min(PIECE_FRAMES);
            let frames = if runs { frames } else { frames.min(self.level) };
            let (piece, rest) = buffer.split_at_mut(frames * channels);
            self.mix_piece(piece, channels, presence == Presence::Heard);
            buffer = rest;
        }
        if presence == Presence::Stopped && self.level == 0 && self.has_started {
            self.rewind();
        }
    }

    fn rewind(&mut self) {
        self.pairs.iter_mut().for_each(|instrument| instrument.reset());
        self.has_started = false;
    }

    /// In the order of `imago render`: the attachment, the values, the transport and the notes.
    fn catch_up(&mut self, mailbox: &Mailbox, presence: Presence) {
        let resets = mailbox.resets.load(SeqCst);
        let is_reset = std::mem::replace(&mut self.resets, resets) != resets;
        if mailbox.has_parcel.swap(false, SeqCst) {
            self.delivery.update(self.pairs[0].as_mut());
        }
        if is_reset {
            self.rewind();
        }
        for (index, latest) in mailbox.values.iter().enumerate() {
            let Some(value) = latest.take_news() else { continue };
            let shared = self.shared_seed.filter(|&(seed_index, _)| seed_index == index && value == 0.0);
            let value = shared.map_or(value, |(_, seed)| seed);
            self.pairs.iter_mut().for_each(|instrument| instrument.set(index, value));
        }
        let is_start = !std::mem::replace(&mut self.has_started, true);
        if mailbox.bpm.take_news().is_some() || is_start {
            let (bpm, beats) = (mailbox.bpm.get().into(), is_start.then_some(0.0));
            self.pairs.iter_mut().for_each(|it| it.set_transport(Transport { playing: true, bpm, beats }));
        }
        for _ in 0..self.notes.slots() {
            let Ok(&(sent_after, event)) = self.notes.peek() else { break };
            if sent_after > resets {
                break;
            }
            if self.notes.pop().is_ok() && sent_after == resets {
                self.pairs[0].send(event);
            }
        }
        if is_start {
            self.level = if presence == Presence::Heard { self.fade_frames } else { 0 };
            self.skip_latency();
        }
    }

    /// So that an instrument's sound begins on its first frame. An effect cannot know its input early.
    fn skip_latency(&mut self) {
        let latency = if self.descriptor.kind == Kind::Effect { 0 } else { self.latency_frames() };
        for start in (0..latency).step_by(PIECE_FRAMES) {
            let frames = PIECE_FRAMES.min(latency - start);
            let [left, right] = self.sides.each_mut().map(|side| &mut side[..frames]);
            self.pairs[0].process(left, right);
        }
    }

    fn mix_piece(&mut self, piece: &mut [f32], channels: usize, is_heard: bool) {
        let (frames, is_effect) = (piece.len() / channels, self.descriptor.kind == Kind::Effect);
        let (start, top) = (self.level, self.fade_frames);
        let level_after =
            |frames| if is_heard { top.min(start + frames) } else { start.saturating_sub(frames) };
        let [left, right] = self.sides.each_mut().map(|side| &mut side[..frames]);
        for (instrument, first) in self.pairs.iter_mut().zip((0..channels).step_by(2)) {
            // A channel with no partner is both sides.
            let second = (first + 1).min(channels - 1);
            if is_effect {
                for (index, frame) in piece.chunks_exact(channels).enumerate() {
                    (left[index], right[index]) = (frame[first], frame[second]);
                }
            }
            instrument.process(left, right);
            for (index, frame) in piece.chunks_exact_mut(channels).enumerate() {
                let gain = level_after(index + 1) as f32 / top as f32;
                let blend = |old: f32, new: f32| match is_effect {
                    true if gain == 1.0 => new,
                    true => old + gain * (new - old),
                    false => old + gain * new,
                };
                if first == second {
                    frame[first] = blend(frame[first], 0.5 * (left[index] + right[index]));
                } else {
                    frame[first] = blend(frame[first], left[index]);
                    frame[second] = blend(frame[second], right[index]);
                }
            }
        }
        self.level = level_after(frames);
    }
}
