//! A machine as an instrument, at any sample rate.
//!
//! It does without the player that other instruments share, because classic mode keeps 4klang's rules for
//! notes and controllers, and adds no fade.

use std::any::Any;

use imago_core::{
    Attachment, Descriptor, Event, Instrument, Kind, Param, ParamSet, Picture, Setup, Transport, Trigger,
    params,
};
use imago_dsp::{Ramp, Resampler};

use crate::model::Bank;
use crate::{Classic, FileError, Machine, RATE_HZ};

/// Longer than the longest echo, so that a pause before one is not taken for the end.
const QUIET_S: f32 = 1.5;
/// -120 dB.
const QUIET: f32 = 1e-6;

imago_core::choices! {
    /// How notes are played.
    enum Mode {
        Classic = "classic",
    }
}

params! {
    struct StackParams {
        "Output" {
            /// Classic plays as 4klang does: a channel for each instrument, and no chords or velocity.
            mode: Mode = Mode::Classic.param("Mode"),
            /// The output level, after 4klang's limiter.
            volume: f32 = Param::amount("Volume", 1.0),
        }
        "Trigger Behavior" {
            trigger: Trigger = Param::TRIGGER,
        }
    }
}

/// Stack with 4klang's default bank, for hosts. [`play`] gives it another.
pub static STACK: Descriptor = Descriptor::of_instrument::<StackPicture>(
    "stack",
    "Stack",
    "Stack-machine synthesizer that plays 4klang's instruments and banks",
    Kind::Instrument,
    StackParams::TABLE,
    |setup| play(&Bank::default(), setup).expect("the default bank is within the limits"),
);

/// Compiles a bank into an instrument with [`STACK`]'s parameters. Keep it off the audio thread.
pub fn play(bank: &Bank, setup: Setup) -> Result<Box<dyn Instrument>, FileError> {
    let mut stack = Stack {
        machine: Machine::new(bank, setup.level)?,
        resampler: (setup.rate_hz != RATE_HZ).then(|| Resampler::new(RATE_HZ, setup.rate_hz, setup.level)),
        rate_hz: setup.rate_hz,
        values: STACK.defaults(),
        params: StackParams::default(),
        volume: Ramp::default(),
        volume_frames: 0,
        is_playing: false,
        holds_middle_c: false,
        is_fresh: true,
        quiet_frames: 0,
    };
    stack.reset();
    Ok(Box::new(stack))
}

#[derive(Debug, Default)]
struct StackPicture {
    /// Along a block, in vector lanes, and frame by frame.
    nodes: [usize; 3],
    has_living_voice: bool,
}

struct Stack {
    machine: Machine,
    /// None at 4klang's own rate.
    resampler: Option<Resampler>,
    rate_hz: f32,
    values: Vec<f32>,
    params: StackParams,
    volume: Ramp,
    /// Until the volume arrives.
    volume_frames: usize,
    is_playing: bool,
    holds_middle_c: bool,
    /// Nothing has been rendered yet.
    is_fresh: bool,
    /// Since the output was last loud enough to hear.
    quiet_frames: usize,
}

impl Stack {
    /// Holds key 60 of the first instrument when the trigger mode says so.
    fn follow_trigger(&mut self) {
        let trigger = self.params.trigger;
        let gate = trigger == Trigger::Free || trigger == Trigger::Transport && self.is_playing;
        match (std::mem::replace(&mut self.holds_middle_c, gate), gate) {
            (false, true) => self.machine.note_on(0, 60),
            (true, false) => self.machine.note_off(0),
            _ => {}
        }
    }
}

impl Instrument for Stack {
    fn set(&mut self, index: usize, value: f32) {
        let Some(param) = STACK.params.get(index).filter(|_| !value.is_nan()) else { return };
        self.values[index] = param.clamp(value);
        let before = std::mem::replace(&mut self.params, StackParams::from_values(&self.values));
        if self.params.volume != before.volume {
            self.volume_frames = if self.is_fresh { 1 } else { (param.smoothing_s * self.rate_hz) as usize };
            self.volume.aim(self.params.volume, self.volume_frames);
        }
    }

    fn send(&mut self, event: Event) {
        self.follow_trigger();
        // A key that went down before the mode changed must still come up.
        if self.params.trigger == Trigger::Midi
            || !matches!(event, Event::NoteOn { velocity: f32::MIN_POSITIVE.., .. })
        {
            self.machine.send(event);
        }
    }

    fn set_transport(&mut self, transport: Transport) {
        self.is_playing = transport.playing;
        self.machine.set_bpm(transport.bpm as f32);
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.follow_trigger();
        self.is_fresh &= left.is_empty();
        match &mut self.resampler {
            Some(resampler) => resampler.process(left, right, |left, right| self.machine.render(left, right)),
            None => self.machine.render(left, right),
        }
        let quiet = left
            .iter()
            .zip(&*right)
            .rev()
            .take_while(|(left, right)| left.abs().max(right.abs()) < QUIET)
            .count();
        self.quiet_frames = if quiet == left.len() { self.quiet_frames.saturating_add(quiet) } else { quiet };

        let moving = self.volume_frames.min(left.len());
        self.volume_frames -= moving;
        for channel in [left, right] {
            let mut ramp = self.volume;
            let (moving, steady) = channel.split_at_mut(moving);
            moving.iter_mut().for_each(|sample| *sample *= ramp.step());
            steady.iter_mut().for_each(|sample| *sample *= self.params.volume);
        }
        (0..moving).for_each(|_| _ = self.volume.step());
    }

    fn attach(&mut self, attachment: Option<Attachment>) -> Option<Attachment> {
        attachment
    }

    fn reset(&mut self) {
        self.machine.reset();
        self.set_transport(Transport::default());
        self.resampler.iter_mut().for_each(Resampler::reset);
        (self.volume, self.volume_frames) = (Ramp::at(self.params.volume), 0);
        (self.holds_middle_c, self.is_fresh, self.quiet_frames) = (false, true, 0);
    }

    /// 4klang's global program never stops, so here silence means no voice and nothing above -120 dB for
    /// longer than an echo can take.
    fn is_silent(&self) -> bool {
        !self.machine.has_living_voice() && self.quiet_frames as f32 >= QUIET_S * self.rate_hz
    }

    fn latency_frames(&self) -> usize {
        self.resampler.as_ref().map_or(0, Resampler::latency_frames)
    }

    fn rate_hz(&self) -> f32 {
        self.rate_hz
    }

    fn draw(&self, picture: &mut dyn Picture) {
        if let Some(picture) = (picture as &mut dyn Any).downcast_mut::<StackPicture>() {
            picture.nodes = self.machine.node_counts();
            picture.has_living_voice = self.machine.has_living_voice();
        }
    }
}
