//! The parameters' present values, on their way to where the host has set them.

use crate::glide::Glide;
use crate::{FromValue, Param, ParamSet, Trigger};

pub(super) struct Controls<P> {
    /// The smoothed values, typed.
    pub(super) params: P,
    pub(super) values: Vec<f32>,
    targets: Vec<f32>,
    /// Along each parameter's taper.
    glides: Vec<Glide>,
    /// The parameters whose value is not yet their target.
    moving: Vec<usize>,
    trigger: Option<usize>,
    seed: Option<usize>,
    volume: Option<usize>,
    bend_range: Option<usize>,
    mpe: Option<usize>,
}

impl<P: ParamSet> Controls<P> {
    pub(super) fn new() -> Self {
        let values: Vec<f32> = P::TABLE.iter().map(|param| param.default).collect();
        let index_of = |id: &str| P::TABLE.iter().position(|param| param.id == id);
        Self {
            params: P::from_values(&values),
            targets: values.clone(),
            glides: P::TABLE.iter().map(|param| at_rest(param, param.default)).collect(),
            moving: Vec::with_capacity(values.len()),
            values,
            trigger: index_of("trigger"),
            seed: index_of("seed"),
            volume: index_of("volume"),
            bend_range: index_of("bend_range"),
            mpe: index_of("mpe"),
        }
    }

    /// Gives a parameter a new target, and tells whether that changed anything.
    pub(super) fn set(&mut self, index: usize, value: f32, frame: u64, rate_hz: f32) -> bool {
        let Some(param) = P::TABLE.get(index).filter(|_| !value.is_nan()) else { return false };
        let value = param.clamp(value);
        if value == self.targets[index] {
            return false;
        }
        self.targets[index] = value;
        if param.smoothing_s > 0.0 {
            let [low, high, target] = [param.min, param.max, value].map(|x| param.taper.warp(x.into()));
            self.glides[index].head_for(target, high - low, frame, param.smoothing_s, rate_hz);
        }
        if !self.moving.contains(&index) {
            self.moving.push(index);
        }
        true
    }

    /// Skips all smoothing, for when nothing sounds.
    pub(super) fn settle(&mut self) {
        for &index in &self.moving {
            self.glides[index] = at_rest(&P::TABLE[index], self.targets[index]);
        }
    }

    /// Forgets when the parameters last changed, so that the frame count can start again.
    pub(super) fn reset(&mut self) {
        for ((glide, param), &target) in self.glides.iter_mut().zip(P::TABLE).zip(&self.targets) {
            *glide = at_rest(param, target);
        }
    }

    /// Makes `params` what the parameters are at `frame`.
    pub(super) fn move_to(&mut self, frame: u64) {
        if self.moving.is_empty() {
            return;
        }
        self.moving.retain(|&index| {
            let (param, glide) = (&P::TABLE[index], &self.glides[index]);
            let moving = !glide.has_arrived(frame);
            self.values[index] = if moving {
                param.clamp(param.taper.unwarp(glide.value(frame)) as f32)
            } else {
                self.targets[index]
            };
            moving
        });
        self.params = P::from_values(&self.values);
    }

    pub(super) fn trigger(&self) -> Trigger {
        self.trigger.map_or(Trigger::Midi, |index| Trigger::from_value(self.targets[index]))
    }

    pub(super) fn seed(&self) -> u64 {
        self.seed.map_or(0, |index| self.targets[index] as u64)
    }

    pub(super) fn volume(&self) -> f32 {
        self.volume.map_or(1.0, |index| self.values[index])
    }

    pub(super) fn mpe(&self) -> bool {
        self.mpe.is_some_and(|index| bool::from_value(self.targets[index]))
    }

    pub(super) fn bend_range(&self) -> f32 {
        self.bend_range.map_or(Param::BEND_RANGE.default, |index| self.values[index])
    }
}

fn at_rest(param: &Param, value: f32) -> Glide {
    Glide::at_rest(param.taper.warp(value.into()))
}
