//! A series of unknown length in bounded memory.

/// Over twice the picture's width, so that merged cells stay narrower than a pixel.
const MAX_CELLS: usize = 4096;

/// Steps of `lanes` values each. When it is full, neighbours merge and keep the greater value, so that a
/// click still shows in an hour of sound.
pub struct Timeline {
    lanes: usize,
    cells: Vec<f32>,
    steps_per_cell: u64,
    steps: u64,
}

impl Timeline {
    pub fn new(lanes: usize) -> Self {
        Self { lanes, cells: Vec::with_capacity(MAX_CELLS * lanes), steps_per_cell: 1, steps: 0 }
    }

    pub fn push(&mut self, step: &[f32]) {
        if self.steps == self.steps_per_cell * MAX_CELLS as u64 {
            self.halve();
        }
        if self.steps.is_multiple_of(self.steps_per_cell) {
            self.cells.extend_from_slice(step);
        } else {
            let last = self.cells.len() - self.lanes;
            self.cells[last..].iter_mut().zip(step).for_each(|(kept, new)| *kept = kept.max(*new));
        }
        self.steps += 1;
    }

    fn halve(&mut self) {
        for cell in 0..MAX_CELLS / 2 {
            for lane in 0..self.lanes {
                self.cells[cell * self.lanes + lane] =
                    self.at(2 * cell, lane).max(self.at(2 * cell + 1, lane));
            }
        }
        self.cells.truncate(MAX_CELLS / 2 * self.lanes);
        self.steps_per_cell *= 2;
    }

    fn at(&self, cell: usize, lane: usize) -> f32 {
        self.cells[cell.min(self.cells.len() / self.lanes - 1) * self.lanes + lane]
    }

    /// A lane between two places, counted in steps, or zero if nothing was pushed.
    pub fn read(&self, lane: usize, from: f64, to: f64) -> f32 {
        if self.cells.is_empty() {
            return 0.0;
        }
        let steps_per_cell = self.steps_per_cell as f64;
        let cell_at = |step: f64| (step - (steps_per_cell - 1.0) / 2.0) / steps_per_cell;
        sample(|cell| self.at(cell, lane), cell_at(from), cell_at(to))
    }
}

/// The greatest of the points in a span, or, where the span is narrower than their spacing, the line
/// through them at its middle.
pub fn sample(point: impl Fn(usize) -> f32, from: f64, to: f64) -> f32 {
    if to - from >= 1.0 {
        let first = from.ceil() as usize;
        (first + 1..to.ceil() as usize).map(&point).fold(point(first), f32::max)
    } else {
        let middle = from.midpoint(to).max(0.0);
        let (before, after) = (point(middle as usize), point(middle as usize + 1));
        before + (after - before) * middle.fract() as f32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_click_keeps_its_place_in_a_long_series_and_memory_stays_put() {
        let mut timeline = Timeline::new(1);
        (0..1_000_000).for_each(|step| timeline.push(&[f32::from(step == 654_321)]));
        let lit = |&x: &u32| timeline.read(0, f64::from(x) * 1e3, f64::from(x + 1) * 1e3) > 0.0;
        assert_eq!((0..1000).filter(lit).collect::<Vec<_>>(), [654]);
        assert_eq!(timeline.cells.capacity(), MAX_CELLS);
    }
}
