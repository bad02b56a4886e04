//! Runs recurrences of one kind side by side. Signals lie along time, so four frames of eight of them are
//! transposed on the way in and on the way out.

use imago_dsp::LANES;
use imago_dsp::simd::{Simd, SimdBase, SimdCombine, SimdSplit, f32x4, f32x8};

use super::signals::{Buffer, Signals};
use crate::graph::{BLOCK, Graph, Lane, NOWHERE};

/// The frames that are transposed at once.
const QUAD: usize = 4;

/// Each lane's buffer for one input or output, unless no lane needs one.
type Route = Option<[u32; LANES]>;

/// Interleaves each half of two vectors by itself, which is one instruction where crossing halves is three.
#[inline(always)]
fn interleave_halves<S: Simd>(a: f32x8<S>, b: f32x8<S>) -> (f32x8<S>, f32x8<S>) {
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    (
        a_low.zip_low(b_low).combine(a_high.zip_low(b_high)),
        a_low.zip_high(b_low).combine(a_high.zip_high(b_high)),
    )
}

/// Transposes the four-by-four square in each half.
#[inline(always)]
fn transpose_halves<S: Simd>(rows: [f32x8<S>; QUAD]) -> [f32x8<S>; QUAD] {
    let (even, odd) = (interleave_halves(rows[0], rows[2]), interleave_halves(rows[1], rows[3]));
    let (early, late) = (interleave_halves(even.0, odd.0), interleave_halves(even.1, odd.1));
    [early.0, early.1, late.0, late.1]
}

/// One quad of frames from eight buffers, a vector for each frame.
#[inline(always)]
fn gather<S: Simd>(simd: S, buffers: &[Buffer], route: &[u32; LANES], quad: usize) -> [f32x8<S>; QUAD] {
    let mut rows = [f32x8::splat(simd, 0.0); QUAD];
    for lane in 0..QUAD {
        let low = buffers[route[lane] as usize].frames().as_chunks().0[quad];
        let high = buffers[route[lane + QUAD] as usize].frames().as_chunks().0[quad];
        rows[lane] = f32x4::load_array(simd, low).combine(f32x4::load_array(simd, high));
    }
    transpose_halves(rows)
}

#[inline(always)]
fn scatter<S: Simd>(frames: [f32x8<S>; QUAD], buffers: &mut [Buffer], route: &[u32; LANES], quad: usize) {
    let rows = transpose_halves(frames);
    for lane in 0..QUAD {
        let (low, high) = rows[lane].split();
        buffers[route[lane] as usize].frames_mut().as_chunks_mut().0[quad] = low.to_array();
        buffers[route[lane + QUAD] as usize].frames_mut().as_chunks_mut().0[quad] = high.to_array();
    }
}

/// Up to eight lanes of a recurrence with `I` inputs and `N` states.
struct Batch<S: Simd, const I: usize, const N: usize> {
    sources: [Route; I],
    sinks: [Route; N],
    /// A quad of each input. Those that are steady in every lane are never fetched again.
    inputs: [[f32x8<S>; QUAD]; I],
}

impl<S: Simd, const I: usize, const N: usize> Batch<S, I, N> {
    #[inline(always)]
    fn new(simd: S, lanes: &[&Lane], signals: &Signals) -> Self {
        let mut batch =
            Self { sources: [None; I], sinks: [None; N], inputs: [[f32x8::splat(simd, 0.0); QUAD]; I] };
        for input in 0..I {
            let mut route = [signals.places[Graph::ZERO.0] as u32; LANES];
            route
                .iter_mut()
                .zip(lanes)
                .for_each(|(place, lane)| *place = signals.places[lane.inputs[input].0] as u32);
            if route.iter().any(|&place| place as usize >= signals.first_moving) {
                batch.sources[input] = Some(route);
            } else {
                batch.inputs[input] = gather(simd, &signals.buffers, &route, 0);
            }
        }
        for (index, lane) in lanes.iter().enumerate() {
            for (sink, &(_, signal)) in batch.sinks.iter_mut().zip(&lane.states) {
                if let Some(signal) = signal {
                    sink.get_or_insert([NOWHERE as u32; LANES])[index] = signals.places[signal.0] as u32;
                }
            }
        }
        batch
    }

    /// Runs the first `frames` of a quad.
    #[inline(always)]
    fn run_quad(
        &mut self,
        simd: S,
        buffers: &mut [Buffer],
        (quad, frames): (usize, usize),
        mut state: [f32x8<S>; N],
        step: &impl Fn(([f32x8<S>; I], [f32x8<S>; N])) -> [f32x8<S>; N],
    ) -> [f32x8<S>; N] {
        for input in 0..I {
            if let Some(route) = &self.sources[input] {
                self.inputs[input] = gather(simd, buffers, route, quad);
            }
        }
        let zero = f32x8::splat(simd, 0.0);
        let mut outputs = [[zero; QUAD]; N];
        for frame in 0..frames {
            let mut inputs = [zero; I];
            for (input, quad) in inputs.iter_mut().zip(&self.inputs) {
                *input = quad[frame];
            }
            state = (*step)((inputs, state));
            for output in 0..N {
                outputs[output][frame] = state[output];
            }
        }
        for (sink, frames) in self.sinks.iter().zip(outputs) {
            if let Some(route) = sink {
                scatter(frames, buffers, route, quad);
            }
        }
        state
    }
}

/// A function of its own for each recurrence, so that its state gets registers.
#[inline(never)]
pub(super) fn run<S: Simd, const I: usize, const N: usize>(
    simd: S,
    lanes: &[&Lane],
    signals: &mut Signals,
    registers: &mut [f32],
    frames: usize,
    step: impl Fn(([f32x8<S>; I], [f32x8<S>; N])) -> [f32x8<S>; N],
) {
    let mut saved = [[0.0; LANES]; N];
    for (index, lane) in lanes.iter().enumerate() {
        saved
            .iter_mut()
            .zip(&lane.states)
            .for_each(|(state, &(register, _))| state[index] = registers[register]);
    }
    simd.vectorize(
        #[inline(always)]
        || {
            let mut batch = Batch::<S, I, N>::new(simd, lanes, signals);
            let mut state = saved.map(
                #[inline(always)]
                |state| f32x8::load_array(simd, state),
            );
            let (buffers, quads) = (&mut signals.buffers[..], frames.min(BLOCK) / QUAD);
            for quad in 0..quads {
                state = batch.run_quad(simd, buffers, (quad, QUAD), state, &step);
            }
            if !frames.is_multiple_of(QUAD) {
                state = batch.run_quad(simd, buffers, (quads, frames % QUAD), state, &step);
            }
            saved = state.map(
                #[inline(always)]
                |state| state.to_array(),
            );
        },
    );
    for (index, lane) in lanes.iter().enumerate() {
        saved.iter().zip(&lane.states).for_each(|(state, &(register, _))| registers[register] = state[index]);
    }
}
