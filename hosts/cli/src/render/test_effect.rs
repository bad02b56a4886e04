//! A small effect, for tests of everything that takes an input.

use std::collections::VecDeque;

use imago_core::{Descriptor, Effect, Param, SentNote, Setup, params};

pub const ECHO_FRAMES: usize = 1000;
pub static ECHO: Descriptor = Descriptor::effect::<Echo>("echo", "Echo", "One repeat");

params! {
    struct EchoParams {
        "Mix" {
            /// The level of the input.
            dry: f32 = Param::amount("Dry", 1.0),
            /// The level of the repeat.
            wet: f32 = Param::amount("Wet", 0.0),
        }
    }
}

struct Echo {
    line: VecDeque<[f32; 2]>,
    params: EchoParams,
}

impl Effect for Echo {
    type Params = EchoParams;
    type Picture = ();

    fn new(_: &Setup) -> Self {
        Self { line: vec![[0.0; 2]; ECHO_FRAMES].into(), params: EchoParams::default() }
    }

    fn reset(&mut self) {
        self.line.iter_mut().for_each(|frame| *frame = [0.0; 2]);
    }

    fn restart(&mut self, _: u64) {}

    fn plan(&mut self, params: &EchoParams, ahead: usize, _: &mut dyn FnMut(SentNote)) -> usize {
        self.params = *params;
        ahead
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            let old = self.line.pop_front().unwrap();
            self.line.push_back([*left, *right]);
            *left = *left * self.params.dry + old[0] * self.params.wet;
            *right = *right * self.params.dry + old[1] * self.params.wet;
        }
    }

    /// Never, so that its tail always runs to the limit.
    fn is_silent(&self) -> bool {
        false
    }

    fn draw(&self, (): &mut ()) {}
}
