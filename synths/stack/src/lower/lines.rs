//! The units with delay lines.

use super::{Frame, sticky};
use crate::graph::{BLOCK, Graph, Op, Pure, Recurrence, Signal};
use crate::model::{Delay, Glitch};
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
        let graph = &mut self.graph;
        let excitation = graph.multiply(input, pregain);
        let mut terms = vec![graph.multiply(input, dry)];
        for comb in 0..unit.combs() {
            let (unit, line) = (*unit, graph.new_line(unit.most_frames(comb)));
            let length =
                graph.formula(self.voice, move |playing| unit.frames(comb, playing.note, playing.bpm) as f32);
            terms.push(if offset == Graph::ZERO && unit.fewest_frames(comb) >= BLOCK {
                long_comb(graph, line, [length, excitation, feedback, damping])
            } else {
                let register = graph.new_registers(2, None);
                graph.node(Op::Comb { line, register }, &[length, offset, excitation, feedback, damping])
            });
        }
        let (sum, registers) = (graph.sum(&terms, false), graph.new_registers(2, None));
        let [_, output] = graph.recur(Recurrence::BlockDc, &[sum], registers);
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
        let (depth, register) = (self.modulated(unit.lfo_depth, 5), self.graph.new_registers(1, None));
        let [phase] = self.graph.recur(Recurrence::Phase, &[step], register);
        let register = self.graph.new_registers(1, None);
        let last_phase = self.graph.node(Op::Previous { register }, &[phase]);
        self.graph.pure(Pure::Sweep, &[last_phase, step, depth])
    }

    pub(super) fn glitch(&mut self, unit: &Glitch, input: Signal) -> Signal {
        let bytes = [unit.active, unit.dry, unit.size_change, unit.pitch_change];
        let [active, dry, size, pitch] = std::array::from_fn(|word| self.modulated(bytes[word], word));
        let (graph, unit) = (&mut self.graph, *unit);
        if graph.value(active) == Some(0.0) {
            return input;
        }
        let slice = graph.formula(self.voice, move |playing| unit.slice_frames(playing.bpm));
        let (line, register) = (graph.new_line(LINE_FRAMES), graph.new_registers(4, None));
        graph.node(Op::Glitch { line, register }, &[input, active, dry, size, pitch, slice])
    }
}

/// A comb in three parts, so that its damping can share a vector with other combs'.
fn long_comb(graph: &mut Graph, line: usize, [length, excitation, feedback, damping]: [Signal; 4]) -> Signal {
    let register = graph.new_registers(2, None);
    let echo = graph.node(Op::LongComb { line, register }, &[length]);
    let [damped] = match graph.value(damping) {
        Some(0.0) => [echo],
        Some(0.0..=1.0) => graph.recur(Recurrence::Damp, &[echo, damping], register + 1),
        _ => graph.recur(Recurrence::SafeDamp, &[echo, damping], register + 1),
    };
    graph.close(echo, &[excitation, feedback, damped]);
    echo
}
