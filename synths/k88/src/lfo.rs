//! The slow wave behind each voice's vibrato and delay. There are many, so it is cheap: two parabolas,
//! which stay within 6% of a sine.

/// The counter's value for a whole turn.
const TURN: f64 = 4_294_967_296.0;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Lfo {
    phase: u32,
    step: u32,
}

impl Lfo {
    /// At rest, part of the way round.
    pub(crate) fn at(turns: f64) -> Self {
        Self { phase: (turns * TURN) as u64 as u32, step: 0 }
    }

    #[inline(always)]
    pub(crate) fn tune(&mut self, turns_a_frame: f64) {
        self.step = (turns_a_frame * TURN + 0.5) as u32;
    }

    #[inline(always)]
    pub(crate) fn advance(&mut self, frames: usize) {
        self.phase = self.phase.wrapping_add(self.step.wrapping_mul(frames as u32));
    }

    /// The same wave, a quarter of a turn on.
    #[inline(always)]
    pub(crate) fn quadrature(self) -> Self {
        Self { phase: self.phase.wrapping_add(1 << 30), ..self }
    }

    /// Its value after `frames`, from -1 to 1.
    #[inline(always)]
    pub(crate) fn ahead(mut self, frames: usize) -> f32 {
        self.advance(frames);
        let turns = self.phase as i32 as f32 * (1.0 / TURN) as f32;
        16.0 * turns * (0.5 - turns.abs())
    }
}
