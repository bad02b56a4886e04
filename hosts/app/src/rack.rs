//! The audio thread: it holds every instrument, and plays the chosen one.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use imago_core::{Delivery, Descriptor, Event, Instrument, Monitor, Probe, Setup, Transport};
use imago_device::Source;
use imago_shelf::Shelf;
use nice_plug_egui::RepaintNotifier;
use rtrb::Consumer;

use crate::settings::Settings;

const BLOCK_FRAMES: usize = 256;
const FADE_S: f32 = 0.02;
/// There is no DAW to ask.
const TRANSPORT: Transport = Transport { playing: true, bpm: 120.0, beats: Some(0.0) };

pub(crate) struct Unit {
    instrument: Box<dyn Instrument>,
    settings: Arc<Settings>,
    /// As the instrument has them.
    values: Vec<f32>,
    delivery: Option<Delivery>,
    probe: Probe,
}

impl Unit {
    pub fn new(descriptor: &'static Descriptor, setup: Setup) -> (Self, Arc<Settings>, Monitor) {
        let (settings, (probe, monitor)) =
            (Arc::new(Settings::new(descriptor)), imago_core::monitor(descriptor));
        let delivery = settings.shelf.as_ref().map(|shelf| shelf.connect(setup).1);
        let label = settings.shelf.as_deref().map(Shelf::label).unwrap_or_default();
        let mut instrument = imago_inspect::publish(descriptor.create(setup), descriptor, "app", label);
        instrument.set_transport(TRANSPORT);
        let unit = Self {
            instrument,
            settings: Arc::clone(&settings),
            values: descriptor.defaults(),
            delivery,
            probe,
        };
        (unit, settings, monitor)
    }

    /// Returns whether the panel has something new to show.
    fn play(&mut self, events: &mut Consumer<Event>, left: &mut [f32], right: &mut [f32]) -> bool {
        let Self { instrument, settings, values, delivery, probe } = self;
        let was_sound = settings.fault.cause().is_none();
        let played = settings.fault.guard(|| {
            delivery.iter_mut().for_each(|delivery| delivery.update(instrument.as_mut()));
            for (index, value) in values.iter_mut().enumerate() {
                if std::mem::replace(value, settings.value(index)) != *value {
                    instrument.set(index, *value);
                }
            }
            probe.deliver(instrument.as_mut());
            std::iter::from_fn(|| events.pop().ok()).for_each(|event| instrument.send(event));
            instrument.process(left, right);
            probe.observe(instrument.as_ref(), left, right)
        });
        played.unwrap_or_else(|| {
            while events.pop().is_ok() {}
            [left, right].into_iter().for_each(|side| side.fill(0.0));
            was_sound
        })
    }

    fn rewind(&mut self) {
        self.settings.fault.guard(|| {
            self.instrument.reset();
            self.instrument.set_transport(TRANSPORT);
        });
    }
}

pub(crate) struct Rack {
    units: Vec<Unit>,
    playing: usize,
    choice: Arc<AtomicUsize>,
    /// Falls to 0 before another unit takes over.
    gain: f32,
    events: Consumer<Event>,
    waker: RepaintNotifier,
}

impl Rack {
    pub fn new(units: Vec<Unit>, first: usize, events: Consumer<Event>, waker: RepaintNotifier) -> Self {
        Self { units, playing: first, choice: Arc::new(first.into()), gain: 1.0, events, waker }
    }

    /// The place of the unit that should play.
    pub fn choice(&self) -> Arc<AtomicUsize> {
        Arc::clone(&self.choice)
    }
}

impl Source for Rack {
    fn fill(&mut self, frames: &mut [[f32; 2]]) {
        for frames in frames.chunks_mut(BLOCK_FRAMES) {
            let (unit, chosen) = (&mut self.units[self.playing], self.choice.load(Ordering::Relaxed));
            let mut block = [[0.0; BLOCK_FRAMES]; 2];
            let [left, right] = block.each_mut().map(|side| &mut side[..frames.len()]);
            self.waker.request_repaint_with(unit.play(&mut self.events, left, right));
            let is_leaving = chosen != self.playing || self.gain < 1.0;
            let step = if is_leaving { 1.0 / (FADE_S * unit.instrument.rate_hz()) } else { 0.0 };
            for (index, frame) in frames.iter_mut().enumerate() {
                self.gain = (self.gain - step).max(0.0);
                *frame = [self.gain * left[index], self.gain * right[index]];
            }
            if self.gain == 0.0 {
                unit.rewind();
                (self.playing, self.gain) = (chosen, 1.0);
            }
        }
    }
}
