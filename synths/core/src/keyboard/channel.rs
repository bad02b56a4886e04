//! The controllers of one MIDI channel.

use crate::glide::Glide;

const WHEEL_SMOOTHING_S: f32 = 0.005;
const NO_PARAMETER: [u8; 2] = [127, 127];
const BEND_RANGE_PARAMETER: [u8; 2] = [0, 0];

#[derive(Clone, Copy, Debug)]
pub(super) struct Channel {
    pub(super) sustain: bool,
    pub(super) bend: Glide,
    pub(super) modulation: Glide,
    /// Semitones and cents, once a registered parameter has set them.
    bend_range: Option<[u8; 2]>,
    registered_parameter: [u8; 2],
}

impl Channel {
    pub(super) fn new() -> Self {
        let (bend, modulation) = (Glide::default(), Glide::default());
        Self { sustain: false, bend, modulation, bend_range: None, registered_parameter: NO_PARAMETER }
    }

    pub(super) fn bend_range(&self) -> Option<f32> {
        self.bend_range.map(|[semitones, cents]| f32::from(semitones) + f32::from(cents) / 100.0)
    }

    pub(super) fn bend_to(&mut self, value: f32, frame: u64, rate_hz: f32) {
        self.bend.head_for(value.into(), 2.0, frame, WHEEL_SMOOTHING_S, rate_hz);
    }

    /// Brings both wheels to where they are heading.
    pub(super) fn settle(&mut self) {
        for wheel in [&mut self.bend, &mut self.modulation] {
            *wheel = Glide::at_rest(wheel.value(u64::MAX));
        }
    }

    pub(super) fn control(&mut self, number: u8, value: u8, frame: u64, rate_hz: f32) {
        let sets_bend_range = self.registered_parameter == BEND_RANGE_PARAMETER;
        match number {
            1 => self.modulation.head_for(f64::from(value) / 127.0, 1.0, frame, WHEEL_SMOOTHING_S, rate_hz),
            6 if sets_bend_range => self.bend_range = Some([value, 0]),
            38 if sets_bend_range => {
                self.bend_range = self.bend_range.map(|[semitones, _]| [semitones, value])
            }
            64 => self.sustain = value >= 64,
            98 | 99 => self.registered_parameter = NO_PARAMETER,
            100 => self.registered_parameter[1] = value,
            101 => self.registered_parameter[0] = value,
            // "Reset all controllers", which by the MIDI standard keeps the bend range.
            121 => {
                self.bend_to(0.0, frame, rate_hz);
                self.control(1, 0, frame, rate_hz);
                self.sustain = false;
                self.registered_parameter = NO_PARAMETER;
            }
            _ => {}
        }
    }
}
