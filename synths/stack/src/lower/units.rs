//! The units that a dead voice skips.

use super::cast::CURVE;
use super::{Frame, sticky};
use crate::graph::{Graph, Pure, Recurrence, Signal};
use crate::model::{Distortion, Envelope, Filter, Oscillator, Setting, Unit, WORDS, Waveform};
use crate::tuning::{SEMITONE, SMOOTHING, centred, envelope_step, fraction, phase_step};

const ENVELOPE_GAIN: usize = 2;

impl Frame<'_> {
    pub(super) fn envelope(&mut self, unit: &Envelope) -> Signal {
        let [attack, decay, release] =
            [(unit.attack, 3), (unit.decay, 4), (unit.release, 6)].map(|(byte, word)| {
                let base = self.graph.constant(sticky(envelope_step(fraction(byte))).into());
                let inputs = [self.port(word), self.graph.constant(-24.0), base];
                self.graph.pure(Pure::Exponential, &inputs)
            });
        let sustain = self.moved(fraction(unit.sustain), Setting::Sustain);
        let released = self.graph.formula(self.voice, |playing| u8::from(playing.released).into());
        let [_, level] =
            self.recur(Recurrence::Envelope, &[attack, decay, sustain, release, released], [0, 1]);

        if let Some(feedback) = self.own_gain_feedback() {
            let inputs =
                [level, self.moved(fraction(unit.gain), Setting::Gain), self.graph.constant(feedback)];
            let name = self.cast.name(self.program, Some(self.slot), self.voice, CURVE);
            let register = self.graph.new_registers(1, name, Some(self.voice));
            let [curve] = self.graph.recur(Recurrence::Curve, &inputs, register);
            return curve;
        }
        let gain = self.modulated(unit.gain, ENVELOPE_GAIN);
        self.graph.multiply(level, gain)
    }

    /// The amount with which an envelope is stored straight into its own gain, if nothing else goes there.
    /// Most banks bend their envelopes so, and as one recurrence that loop can share a vector.
    fn own_gain_feedback(&self) -> Option<f64> {
        let gain = self.own(ENVELOPE_GAIN);
        for unit in self.cast.document.bank.program(self.program).slots[self.slot + 1..].iter().flatten() {
            let Unit::Store(store) = unit else { break };
            if store.target(self.program) == Some(gain) {
                let stores = self.words.stores(gain);
                let is_plain = !store.add && store.amount != 64 && stores.count == 1 && !stores.is_assigned;
                return is_plain.then(|| centred(store.amount));
            }
            if store.pop {
                break;
            }
        }
        None
    }

    pub(super) fn oscillator(&mut self, unit: &Oscillator) -> Vec<Signal> {
        // Right goes first, which matters to the order of noise and to a gate's one smoother.
        let right = unit.stereo.then(|| self.oscillator_channel(unit, 8, -1.0));
        [self.oscillator_channel(unit, 0, 1.0)].into_iter().chain(right).collect()
    }

    fn oscillator_channel(&mut self, unit: &Oscillator, phase_word: usize, side: f64) -> Signal {
        let step = self.oscillator_step(unit, side);
        let [phase] = self.recur(Recurrence::Phase, &[step], [phase_word]);
        let offset = self.modulated(unit.phase, 4);
        let place = self.graph.add(phase, offset);
        let mut coloured = |op| {
            let colour = self.modulated(unit.colour, 5);
            self.graph.pure(op, &[place, colour])
        };
        let wave = match unit.waveform {
            Waveform::Sine => coloured(Pure::Sine),
            Waveform::Trisaw => coloured(Pure::Trisaw),
            Waveform::Pulse => coloured(Pure::Pulse),
            Waveform::Noise => self.graph.noise(),
            Waveform::Gate => {
                let (low, high) = (
                    self.stepped(Setting::GateBits, unit.gate_bits),
                    self.stepped(Setting::Colour, unit.colour),
                );
                let pattern = self.graph.formula(self.voice, move |playing| {
                    u16::from_le_bytes([low(playing), high(playing)]).into()
                });
                let inputs =
                    [self.graph.pure(Pure::GateStep, &[place, pattern]), self.graph.constant(SMOOTHING)];
                self.recur(Recurrence::Follow, &inputs, [5])[0]
            }
        };
        let (shaped, gain) = (self.shape(wave, unit.shape, 6), self.modulated(unit.gain, 7));
        self.graph.multiply(shaped, gain)
    }

    fn oscillator_step(&mut self, unit: &Oscillator, side: f64) -> Signal {
        let (is_lfo, semitones) = (unit.lfo, 64.0 * centred(unit.transpose) + side * centred(unit.detune));
        let base = self.graph.formula(self.voice, move |playing| {
            sticky(phase_step(is_lfo, semitones, playing.pitch, playing.bpm))
        });
        let [transpose, detune, frequency] = [1, 2, 3].map(|word| self.port(word));
        let graph = &mut self.graph;
        let (bend, scale) = if detune == Graph::ZERO {
            (transpose, 128.0 * SEMITONE)
        } else {
            let range = graph.constant(128.0);
            let transpose = graph.multiply(transpose, range);
            (graph.add(transpose, detune), SEMITONE)
        };
        let scale = graph.constant(scale);
        let step = graph.pure(Pure::Exponential, &[bend, scale, base]);
        graph.add(step, frequency)
    }

    fn shape(&mut self, input: Signal, byte: u8, word: usize) -> Signal {
        let amount = self.modulated(byte, word);
        let bend = self.graph.pure(Pure::Bend, &[amount]);
        self.graph.pure(Pure::Shape, &[input, bend])
    }

    pub(super) fn filter(&mut self, unit: &Filter, inputs: &[Signal]) -> Vec<Signal> {
        let (frequency, damping) =
            (self.modulated_squared(unit.frequency, 4), self.modulated(unit.resonance, 5));
        let channel = |(&input, word): (&Signal, usize)| {
            let [low, high, band] =
                self.recur(Recurrence::Filter, &[input, frequency, damping], [word, word + 1, word + 2]);
            let (mode, peak) = (unit.mode, self.graph.pure(Pure::Subtract, &[low, high]));
            let terms = [(mode.low, low), (mode.high, high), (mode.band, band), (mode.peak, peak)];
            self.graph.sum(&terms.map(|(is_on, term)| if is_on { term } else { Graph::ZERO }), false)
        };
        inputs.iter().zip([0, 6]).map(channel).collect()
    }

    pub(super) fn distortion(&mut self, unit: &Distortion, inputs: &[Signal]) -> Vec<Signal> {
        let rate = self.modulated_squared(unit.hold_rate, 3);
        let shaped: Vec<Signal> = inputs.iter().map(|&input| self.shape(input, unit.drive, 2)).collect();
        if self.graph.value(rate) == Some(1.0) && self.words.stores(self.own(1)).count == 0 {
            return shaped;
        }
        // The second state has no word in the original, so it gets one that no store can name.
        let [_, takes] = self.recur(Recurrence::Countdown, &[rate], [1, WORDS]);
        shaped
            .iter()
            .zip([0, 4])
            .map(|(&input, word)| self.recur(Recurrence::Latch, &[input, takes], [word])[0])
            .collect()
    }
}
