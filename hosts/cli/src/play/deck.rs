//! The audio thread's side of `imago play`. Everything large comes to it ready-made, and goes back to be
//! dropped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use imago_core::{Descriptor, Monitor, Parcel, Probe};
use imago_device::Source;
use rtrb::{Consumer, Producer, RingBuffer};

use crate::render::Performance;

/// The block size that a deck's performances must have.
pub const BLOCK_FRAMES: usize = 256;
const FADE_S: f32 = 0.02;
/// Room for every parameter of several reloads.
const QUEUE_ORDERS: usize = 1024;

pub enum Order {
    Set(usize, f32),
    Attach(Parcel),
    /// Fades out, and starts another performance.
    Replace(Box<Act>),
    /// Fades out, and ends.
    Stop,
}

/// A performance, and the means to watch it.
pub struct Act {
    performance: Performance,
    probe: Probe,
}

impl Act {
    pub fn new(descriptor: &Descriptor, performance: Performance) -> (Box<Self>, Monitor) {
        let (probe, mut monitor) = imago_core::monitor(descriptor);
        monitor.update();
        (Box::new(Self { performance, probe }), monitor)
    }
}

#[derive(Default)]
struct Progress {
    frames: AtomicU64,
    is_over: AtomicBool,
}

pub fn new(act: Box<Act>, rate_hz: u32) -> (Deck, Remote) {
    let (orders_in, orders) = RingBuffer::new(QUEUE_ORDERS);
    let (spent, spent_out) = RingBuffer::new(QUEUE_ORDERS);
    let progress = Arc::new(Progress::default());
    let remote =
        Remote { orders: orders_in, waiting: Vec::new(), spent: spent_out, progress: Arc::clone(&progress) };
    let deck = Deck {
        act,
        orders,
        spent,
        progress,
        block: [[0.0; BLOCK_FRAMES]; 2],
        unplayed: 0..0,
        gain: 1.0,
        fade_step: 1.0 / (FADE_S * rate_hz as f32),
    };
    (deck, remote)
}

pub struct Deck {
    act: Box<Act>,
    orders: Consumer<Order>,
    spent: Producer<Order>,
    progress: Arc<Progress>,
    block: [[f32; BLOCK_FRAMES]; 2],
    unplayed: std::ops::Range<usize>,
    gain: f32,
    fade_step: f32,
}

impl Source for Deck {
    fn fill(&mut self, frames: &mut [[f32; 2]]) {
        for frame in frames {
            while self.unplayed.is_empty() && !self.is_over() {
                self.render();
            }
            *frame = self.unplayed.next().map_or([0.0; 2], |at| [self.block[0][at], self.block[1][at]]);
        }
    }

    fn is_over(&self) -> bool {
        self.progress.is_over.load(Ordering::Relaxed)
    }
}

impl Deck {
    fn render(&mut self) {
        let is_fading = self.obey();
        let Act { performance, probe } = &mut *self.act;
        // Only an effect's input file can fail, and there is none.
        let Ok(Some(sides)) = performance.next_block() else {
            return self.progress.is_over.store(true, Ordering::Relaxed);
        };
        let length = sides[0].len();
        let [left, right] = self.block.each_mut().map(|side| &mut side[..length]);
        left.copy_from_slice(sides[0]);
        right.copy_from_slice(sides[1]);
        if is_fading {
            for (left, right) in left.iter_mut().zip(right.iter_mut()) {
                self.gain = (self.gain - self.fade_step).max(0.0);
                *left *= self.gain;
                *right *= self.gain;
            }
        }
        probe.observe(performance.instrument(), left, right);
        self.progress.frames.fetch_add(length as u64, Ordering::Relaxed);
        self.unplayed = 0..length;
    }

    /// Carries out what has come, and tells whether the next order waits for a fade.
    fn obey(&mut self) -> bool {
        while !self.spent.is_full() {
            if self.gain > 0.0 && matches!(self.orders.peek(), Ok(Order::Replace(_) | Order::Stop)) {
                return true;
            }
            let Ok(mut order) = self.orders.pop() else { break };
            match &mut order {
                Order::Set(index, value) => self.act.performance.instrument().set(*index, *value),
                Order::Attach(parcel) => self.act.performance.instrument().attach(parcel),
                Order::Replace(act) => {
                    std::mem::swap(&mut self.act, act);
                    self.progress.frames.store(0, Ordering::Relaxed);
                    self.gain = 1.0;
                }
                Order::Stop => self.progress.is_over.store(true, Ordering::Relaxed),
            }
            _ = self.spent.push(order);
        }
        self.gain < 1.0
    }
}

/// The main thread's end of a deck.
pub struct Remote {
    orders: Producer<Order>,
    /// What the queue had no room for.
    waiting: Vec<Order>,
    spent: Consumer<Order>,
    progress: Arc<Progress>,
}

impl Remote {
    pub fn send(&mut self, order: Order) {
        self.waiting.push(order);
    }

    /// Hands over what was sent, and drops what the deck is done with.
    pub fn exchange(&mut self) {
        // As one chunk, so that a reload's content and values arrive at the same frame.
        if let Ok(room) = self.orders.write_chunk_uninit(self.waiting.len().min(self.orders.slots())) {
            let count = room.len();
            room.fill_from_iter(self.waiting.drain(..count));
        }
        while self.spent.pop().is_ok() {}
    }

    pub fn frames_played(&self) -> u64 {
        self.progress.frames.load(Ordering::Relaxed)
    }

    pub fn is_over(&self) -> bool {
        self.progress.is_over.load(Ordering::Relaxed)
    }
}
