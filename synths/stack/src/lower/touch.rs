//! What a note's expression does to a voice's outputs in poly mode: a shelf for its tone, and a gain for each side.

use imago_core::Expression;
use imago_dsp::OnePole;

use super::cast::SHELVES;
use super::{Frame, Outputs};
use crate::RATE_HZ;
use crate::graph::{Graph, Op, Pure, Recurrence};

impl Frame<'_> {
    pub(super) fn touch(&mut self, mut outputs: Outputs) -> Outputs {
        let (graph, voice) = (&mut self.graph, self.voice);
        let [left, right, tone] = [(); 3].map(|()| graph.node(Op::Driven, &[]));
        graph.voices[voice].touch = Some([left, right, tone]);
        let pole = graph.constant(OnePole::pole(Expression::TREBLE_HZ, RATE_HZ).into());
        let touched = graph.touched(voice);
        let heard = outputs.as_flattened_mut().iter_mut().enumerate().filter(|(_, it)| **it != Graph::ZERO);
        for (index, output) in heard {
            let name = self.cast.name(self.program, None, voice, SHELVES + index);
            let shaped = graph.under(touched, |graph| {
                let register = graph.new_registers(1, name, Some(voice));
                let [low] = graph.recur(Recurrence::Follow, &[*output, pole], register);
                let high = graph.pure(Pure::Subtract, &[*output, low]);
                let lift = graph.multiply(high, tone);
                let sum = graph.add(*output, lift);
                graph.multiply(sum, [left, right][index % 2])
            });
            *output = graph.choose(touched, shaped, *output);
        }
        outputs
    }
}
