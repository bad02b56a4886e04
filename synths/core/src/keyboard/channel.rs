//! The controllers of one MIDI channel.

use super::zones::Role;
use crate::{Dimension, Glide};

pub(super) const WHEEL_SMOOTHING_S: f32 = 0.005;
pub(super) const BRIGHTNESS: u8 = 74;
const NO_PARAMETER: [u8; 2] = [127, 127];
const BEND_RANGE_PARAMETER: [u8; 2] = [0, 0];
const ZONE_PARAMETER: [u8; 2] = [0, 6];
const MEMBER_BEND_SEMITONES: f32 = 48.0;

/// A registered parameter that has been given a value.
#[derive(Clone, Copy)]
pub(super) enum Registered {
    BendRange,
    Zone,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Channel {
    pub(super) role: Role,
    pub(super) sustain: bool,
    pub(super) bend: Glide,
    pub(super) modulation: Glide,
    /// These two count only within a zone.
    brightness: Glide,
    pressure: Glide,
    /// Semitones and cents, once a registered parameter has set them.
    pub(super) bend_range: Option<[u8; 2]>,
    registered_parameter: [u8; 2],
}

impl Channel {
    pub(super) fn new() -> Self {
        let [bend, modulation, brightness, pressure] = Default::default();
        Self {
            role: Role::Plain,
            sustain: false,
            bend,
            modulation,
            brightness,
            pressure,
            bend_range: None,
            registered_parameter: NO_PARAMETER,
        }
    }

    /// What was sent to a channel in one role means nothing in another.
    pub(super) fn take_role(&mut self, role: Role) {
        if role != self.role {
            *self = Self { role, registered_parameter: self.registered_parameter, ..Self::new() };
        }
    }

    pub(super) fn bend_range(&self) -> Option<f32> {
        self.bend_range.map(|[semitones, cents]| f32::from(semitones) + f32::from(cents) / 100.0)
    }

    pub(super) fn bend_to(&mut self, value: f32, frame: u64, rate_hz: f32) {
        self.bend.head_for(value.into(), 2.0, frame, WHEEL_SMOOTHING_S, rate_hz);
    }

    pub(super) fn press_to(&mut self, value: f32, frame: u64, rate_hz: f32) {
        self.pressure.head_for(value.into(), 1.0, frame, WHEEL_SMOOTHING_S, rate_hz);
    }

    /// What a member channel last said of its note.
    pub(super) fn for_note(&self, dimension: Dimension) -> Option<f32> {
        matches!(self.role, Role::Member { .. }).then(|| match dimension {
            Dimension::Pitch => {
                self.bend.value(u64::MAX) as f32 * self.bend_range().unwrap_or(MEMBER_BEND_SEMITONES)
            }
            _ => self.for_zone(dimension, u64::MAX),
        })
    }

    /// What a master channel adds to every note of its zone, besides its wheels.
    pub(super) fn for_zone(&self, dimension: Dimension, frame: u64) -> f32 {
        match dimension {
            Dimension::Brightness => self.brightness.value(frame) as f32,
            Dimension::Pressure => self.pressure.value(frame) as f32,
            _ => 0.0,
        }
    }

    /// Brings the controllers to where they are heading.
    pub(super) fn settle(&mut self) {
        let glides = [&mut self.bend, &mut self.modulation, &mut self.brightness, &mut self.pressure];
        glides.into_iter().for_each(Glide::settle);
    }

    pub(super) fn control(&mut self, number: u8, value: u8, frame: u64, rate_hz: f32) -> Option<Registered> {
        match (number, self.registered_parameter) {
            (1, _) => {
                self.modulation.head_for(f64::from(value) / 127.0, 1.0, frame, WHEEL_SMOOTHING_S, rate_hz)
            }
            (6, ZONE_PARAMETER) => return Some(Registered::Zone),
            (6, BEND_RANGE_PARAMETER) => {
                self.bend_range = Some([value, 0]);
                return Some(Registered::BendRange);
            }
            (38, BEND_RANGE_PARAMETER) => {
                self.bend_range = self.bend_range.map(|[semitones, _]| [semitones, value]);
                return Some(Registered::BendRange);
            }
            (64, _) => self.sustain = value >= 64,
            (BRIGHTNESS, _) => {
                let centred = ((f64::from(value) - 64.0) / 63.0).max(-1.0);
                self.brightness.head_for(centred, 2.0, frame, WHEEL_SMOOTHING_S, rate_hz);
            }
            (98 | 99, _) => self.registered_parameter = NO_PARAMETER,
            (100, _) => self.registered_parameter[1] = value,
            (101, _) => self.registered_parameter[0] = value,
            // "Reset all controllers", which by the MIDI standard keeps the bend range.
            (121, _) => {
                self.bend_to(0.0, frame, rate_hz);
                self.press_to(0.0, frame, rate_hz);
                self.control(1, 0, frame, rate_hz);
                self.control(BRIGHTNESS, 64, frame, rate_hz);
                self.sustain = false;
                self.registered_parameter = NO_PARAMETER;
            }
            _ => {}
        }
        None
    }
}
