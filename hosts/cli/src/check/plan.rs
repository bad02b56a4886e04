//! What is played. Each trial is a set of `render`'s own flags, so a failure comes with its command.

use imago_score::{Control, Piece};

/// A sweep rests at no more of its sheet's points than this.
const MOST_RESTS: usize = 24;
/// A sweep takes this many times as long as a corner.
const SWEEP_HOLDS: f64 = 4.0;

/// The line of the report that a trial belongs to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Rest,
    Corner(usize),
    /// Of a control, with the others at their defaults.
    Sweep(usize),
    /// Of a control, with the others at the loudest corner.
    LoudSweep(usize),
    /// Of a track.
    Vignette(usize),
}

#[derive(Clone)]
pub struct Trial {
    pub kind: Kind,
    pub seed: u64,
    pub set: Vec<String>,
    pub automate: Vec<String>,
    /// It goes on beyond this while a vignette plays.
    pub length_s: f64,
}

pub struct Plan<'a> {
    pub piece: &'a Piece,
    pub seeds: Vec<u64>,
    pub hold_s: f64,
    /// For each corner, a bit for each control that is at its maximum.
    pub corners: Vec<u32>,
}

/// Every corner if there is room for them. Otherwise the rows of an orthogonal array: each control is the
/// parity of an odd number of the row's bits, so any three controls take all eight of their corners, as long
/// as there are two rows for each control. The first row is all minima, and the last all maxima.
pub fn corners(controls: usize, most: usize) -> Vec<u32> {
    let bits = most.ilog2().min(controls as u32);
    let mut masks: Vec<u32> = (1..1 << bits).filter(|mask: &u32| mask.count_ones() % 2 == 1).collect();
    masks.sort_by_key(|mask| mask.count_ones());
    let corner = |row: u32| {
        let parities = masks.iter().cycle().take(controls).map(|mask| (row & mask).count_ones() % 2);
        parities.enumerate().map(|(control, is_high)| is_high << control).sum()
    };
    if controls == 0 { Vec::new() } else { (0..1 << bits).map(corner).collect() }
}

fn line(control: &Control, points: impl IntoIterator<Item = (f64, f32)>) -> String {
    let points: Vec<_> =
        points.into_iter().map(|(time_s, at)| format!("{}:{at}", (time_s * 100.0).round() / 100.0)).collect();
    format!("{}={}", control.name, points.join(","))
}

impl Plan<'_> {
    pub fn first_round(&self) -> Vec<Trial> {
        let (controls, tracks) = (0..self.piece.controls.len(), self.piece.tracks.iter().enumerate());
        let kinds = ([Kind::Rest].into_iter().chain(controls.map(Kind::Sweep)))
            .chain(tracks.filter(|(_, track)| track.cue.is_some()).map(|(track, _)| Kind::Vignette(track)))
            .chain((0..self.corners.len()).map(Kind::Corner));
        self.trials(kinds, None)
    }

    /// A peak in the middle of one control may need the others at their loudest.
    pub fn second_round(&self, loudest_corner: usize) -> Vec<Trial> {
        let count = self.piece.controls.len();
        self.trials((0..count).filter(|_| count > 1).map(Kind::LoudSweep), Some(self.corners[loudest_corner]))
    }

    pub fn second_round_length_s(&self) -> f64 {
        let trials = if self.corners.is_empty() { Vec::new() } else { self.second_round(0) };
        trials.iter().map(|trial| trial.length_s).sum()
    }

    fn trials(&self, kinds: impl Iterator<Item = Kind>, others: Option<u32>) -> Vec<Trial> {
        kinds.flat_map(|kind| (0..self.seeds.len()).map(move |turn| self.trial(kind, turn, others))).collect()
    }

    fn trial(&self, kind: Kind, turn: usize, others: Option<u32>) -> Trial {
        let (seed, set) = (self.seeds[turn], vec!["lfo=0".to_owned()]);
        let mut trial = Trial { kind, seed, set, automate: Vec::new(), length_s: self.hold_s };
        match kind {
            Kind::Rest => (trial.set, trial.length_s) = (Vec::new(), SWEEP_HOLDS * self.hold_s),
            Kind::Corner(corner) => self.place(&mut trial, self.corners[corner], None),
            Kind::Sweep(control) | Kind::LoudSweep(control) => {
                self.sweep(&mut trial, control, turn % 2 == 1);
                others.inspect(|&corner| self.place(&mut trial, corner, Some(control)));
            }
            Kind::Vignette(track) => {
                if let Some(cue) = self.piece.tracks[track].cue {
                    let control = &self.piece.controls[cue.control];
                    self.throw(
                        &mut trial,
                        control,
                        if cue.at > control.default { control.max } else { control.min },
                    );
                }
            }
        }
        trial
    }

    fn starts_vignettes(&self, control: usize) -> bool {
        self.piece.tracks.iter().any(|track| track.cue.is_some_and(|cue| cue.control == control))
    }

    /// Puts the controls at a corner. Those that return or start vignettes get there once the tracks sound.
    fn place(&self, trial: &mut Trial, corner: u32, except: Option<usize>) {
        for (number, control) in
            self.piece.controls.iter().enumerate().filter(|(number, _)| Some(*number) != except)
        {
            let end = if corner >> number & 1 == 1 { control.max } else { control.min };
            if end == control.default {
                continue;
            }
            if control.return_s.is_some() || self.starts_vignettes(number) {
                self.throw(trial, control, end);
            } else {
                trial.set.push(format!("{}={end}", control.name));
            }
        }
    }

    /// A control that returns is held by a line that goes on rising, since a level one would let it go.
    fn throw(&self, trial: &mut Trial, control: &Control, to: f32) {
        let start_s = self.hold_s / 2.0;
        trial.length_s = trial.length_s.max(self.hold_s + f64::from(control.seek_s));
        let nearly = (f64::from(to) - f64::from(to - control.default) / 1000.0) as f32;
        let rest = (start_s, control.default);
        trial.automate.push(match control.return_s {
            Some(_) => line(control, [rest, (start_s, nearly), (trial.length_s, to)]),
            None => line(control, [rest, (start_s, to)]),
        });
    }

    /// Half of the time goes to resting at the sheet's points, since that is where curves peak.
    fn sweep(&self, trial: &mut Trial, number: usize, is_downward: bool) {
        let control = &self.piece.controls[number];
        let curves = self.piece.curves.iter().filter(|curve| curve.control == number);
        let mut stops: Vec<f32> = curves.flat_map(|curve| &curve.points).map(|point| point.at).collect();
        stops.retain(|&at| control.min < at && at < control.max);
        stops.sort_by(f32::total_cmp);
        stops.dedup();
        let inner = stops.iter().copied().step_by(stops.len().div_ceil(MOST_RESTS - 2).max(1));
        let mut stops: Vec<f32> = [control.min].into_iter().chain(inner).chain([control.max]).collect();
        // One that returns follows only a line that leads away from its rest.
        let rest = control.to_slot(control.default);
        let rests_at_an_end = control.return_s.is_some() && (rest == 0.0 || rest == 1.0);
        let is_downward = if rests_at_an_end { rest == 1.0 } else { is_downward };
        if is_downward {
            stops.reverse();
        }

        let half_s = SWEEP_HOLDS * self.hold_s / 2.0;
        let can_rest = control.return_s.is_none();
        let rest_s = if can_rest { half_s / stops.len() as f64 } else { 0.0 };
        let travel_s = if can_rest { half_s } else { 2.0 * half_s }.max(control.seek_s.into());
        let mut points = Vec::new();
        for (passed, &at) in stops.iter().enumerate() {
            let way = (control.to_slot(at) - control.to_slot(stops[0])).abs();
            let arrival_s = f64::from(way) * travel_s + passed as f64 * rest_s;
            points.extend([(arrival_s, at), (arrival_s + rest_s, at)]);
        }
        points.dedup();
        trial.length_s = travel_s + stops.len() as f64 * rest_s;
        trial.automate.push(line(control, points));
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn few_controls_take_every_corner() {
        for controls in 1..=6 {
            assert!(corners(controls, 64).into_iter().eq(0..1 << controls));
        }
    }

    #[test]
    fn any_three_of_sixteen_controls_take_all_their_corners() {
        for most in [32, 64, 100] {
            let rows = corners(16, most);
            assert!(rows.len() <= most && rows.contains(&0) && rows.contains(&0xFFFF));
            for three in (0..1_u32 << 16).filter(|mask| mask.count_ones() == 3) {
                assert_eq!(rows.iter().map(|row| row & three).collect::<BTreeSet<_>>().len(), 8, "{three:b}");
            }
        }
    }
}
