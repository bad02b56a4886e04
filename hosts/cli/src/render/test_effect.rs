//! A small effect, for tests of everything that takes an input.

use std::collections::VecDeque;

use imago_core::{Descriptor, Engine, Kind, NoteEvent, Now, Param, Setup, params};

pub const ECHO_FRAMES: usize = 1000;
pub static ECHO: Descriptor = Descriptor::new::<Echo>("echo", "Echo", "One repeat", Kind::Effect);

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

impl Engine for Echo {
    type Params = EchoParams;
    type Picture = ();

    fn new(_: &Setup) -> Self {
        Self { line: vec![[0.0; 2]; ECHO_FRAMES].into(), params: EchoParams::default() }
    }

    fn reset(&mut self, _: u64) {
        self.line.iter_mut().for_each(|frame| *frame = [0.0; 2]);
    }

    fn advance(&mut self, _: &Now<EchoParams>, _: usize) {}

    fn note(&mut self, _: &Now<EchoParams>, _: NoteEvent) {}

    fn plan(&mut self, now: &Now<EchoParams>) -> usize {
        self.params = *now.params;
        now.ahead
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        for (left, right) in left.iter_mut().zip(right) {
            let old = self.line.pop_front().unwrap();
            self.line.push_back([*left, *right]);
            *left = *left * self.params.dry + old[0] * self.params.wet;
            *right = *right * self.params.dry + old[1] * self.params.wet;
        }
    }

    /// Never, or the player would stop giving it input. So its tail always runs to the limit.
    fn is_silent(&self) -> bool {
        false
    }

    fn draw(&self, _: &Now<EchoParams>, (): &mut ()) {}
}
