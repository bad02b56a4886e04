//! The units with delay lines.

use super::cast::{BLOCK_DC, CHORUS, COMBS, GLITCH};
use super::{Frame, sticky};
use crate::graph::{BLOCK, Graph, Line, Op, Pure, Recurrence, Signal};
use crate::model::{Delay, Glitch, Setting};
use crate::tuning::{LINE_FRAMES, fraction};

impl Frame<'_> {
    pub(super) fn delay(&mut self, unit: &Delay, input: Signal) -> Signal {
        let [pregain, feedback, dry, damping] = [
            self.modulated_squared(unit.pregain, 0),
            self.modulated(unit.feedback, 1),
            self.modulated(unit.dry, 2),
            self.modulated(unit.damping, 3),
        ];
        let offset = self.chorus_offset(unit);
        let excitation = self.graph.multiply(input, pregain);
        let mut terms = vec![self.graph.multiply(input, dry)];
        let times = if self.is_assigned(Setting::Time) { [0, unit.time.max(128)] } else { [unit.time; 2] };
        let [shortest, longest] = times.map(|time| Delay { time, ..*unit });
        for comb in 0..unit.combs() {
            let (unit, time, frames) =
                (*unit, self.stepped(Setting::Time, unit.time), longest.most_frames(comb));
            let register = self.registers(2, COMBS + 2 * comb);
            let graph = &mut self.graph;
            let line = graph.new_line(Line { frames, voice: self.voice, position: register });
            let length = graph.formula(self.voice, move |playing| {
                Delay { time: time(playing), ..unit }
                    .frames(comb, playing.pitch, playing.bpm)
                    .clamp(1, frames) as f32
            });
            terms.push(if offset == Graph::ZERO && shortest.fewest_frames(comb) >= BLOCK {
                long_comb(graph, line, register, [length, excitation, feedback, damping])
            } else {
                graph.node(Op::Comb { line, register }, &[length, offset, excitation, feedback, damping])
            });
        }
        let (sum, registers) = (self.graph.sum(&terms, false), self.registers(2, BLOCK_DC));
        let [_, output] = self.graph.recur(Recurrence::BlockDc, &[sum], registers);
        output
    }

    fn chorus_offset(&mut self, unit: &Delay) -> Signal {
        let step = if self.port(4) == Graph::ZERO {
            self.graph.constant(sticky(fraction(unit.lfo_rate).powi(4) / 1024.0).into())
        } else {
            let (square, scale) =
                (self.modulated_squared(unit.lfo_rate, 4), self.graph.constant(1.0 / 1024.0));
            let scaled = self.graph.multiply(square, scale);
            self.graph.pure(Pure::SafeMultiply, &[square, scaled])
        };
        let (depth, register) = (self.modulated(unit.lfo_depth, 5), self.registers(1, CHORUS));
        let [phase] = self.graph.recur(Recurrence::Phase, &[step], register);
        let register = self.registers(1, CHORUS + 1);
        let last_phase = self.graph.node(Op::Previous { register }, &[phase]);
        self.graph.pure(Pure::Sweep, &[last_phase, step, depth])
    }

    pub(super) fn glitch(&mut self, unit: &Glitch, input: Signal) -> Signal {
        let bytes = [unit.active, unit.dry, unit.size_change, unit.pitch_change];
        let [active, dry, size, pitch] = std::array::from_fn(|word| self.modulated(bytes[word], word));
        if self.graph.value(active) == Some(0.0) {
            return input;
        }
        let (time, register) = (self.stepped(Setting::Time, unit.time), self.registers(4, GLITCH));
        let (graph, unit) = (&mut self.graph, *unit);
        let slice = graph.formula(self.voice, move |playing| {
            Glitch { time: time(playing), ..unit }.slice_frames(playing.bpm)
        });
        let line = graph.new_line(Line { frames: LINE_FRAMES, voice: self.voice, position: register });
        graph.node(Op::Glitch { line, register }, &[input, active, dry, size, pitch, slice])
    }
}

/// A comb in three parts, so that its damping can share a vector with other combs'.
fn long_comb(
    graph: &mut Graph,
    line: usize,
    register: usize,
    [length, excitation, feedback, damping]: [Signal; 4],
) -> Signal {
    let echo = graph.node(Op::LongComb { line, register }, &[length]);
    let [damped] = match graph.value(damping) {
        Some(0.0) => [echo],
        Some(0.0..=1.0) => graph.recur(Recurrence::Damp, &[echo, damping], register + 1),
        _ => graph.recur(Recurrence::SafeDamp, &[echo, damping], register + 1),
    };
    graph.close(echo, &[excitation, feedback, damped]);
    echo
}
