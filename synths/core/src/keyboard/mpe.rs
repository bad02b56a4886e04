//! Turns what an MPE member channel says into the expression of its note.

use super::channel::{BRIGHTNESS, Registered};
use super::zones::Role;
use super::{CHANNELS, Entry, Hold, Keyboard};
use crate::Dimension;

/// What a member channel carries.
const DIMENSIONS: [Dimension; 3] = [Dimension::Pitch, Dimension::Brightness, Dimension::Pressure];
const RESET_CONTROLLERS: u8 = 121;

impl Keyboard {
    /// Follows the `mpe` parameter. On, it makes one zone of all channels until a message sets up others.
    #[inline]
    pub fn switch_mpe(&mut self, is_on: bool) {
        if std::mem::replace(&mut self.zones.is_switched_on, is_on) != is_on {
            self.assign_roles();
        }
    }

    /// The master of the zone that a channel belongs to.
    #[inline]
    pub(super) fn master(&self, channel: u8) -> Option<u8> {
        match self.channel(channel).role {
            Role::Plain => None,
            Role::Master => Some(channel),
            Role::Member { master } => Some(master),
        }
    }

    pub(super) fn assign_roles(&mut self) {
        for (number, channel) in (0..).zip(&mut self.channels) {
            channel.take_role(self.zones.role(number));
        }
        self.has_zones = self.channels.iter().any(|channel| channel.role != Role::Plain);
        self.release_unsustained();
    }

    pub(super) fn control(&mut self, channel: u8, number: u8, value: u8, frame: u64) {
        let controllers = &mut self.channels[usize::from(channel)];
        let registered = controllers.control(number, value, frame, self.rate_hz);
        let (role, range) = (controllers.role, controllers.bend_range);
        match (registered, number) {
            (Some(Registered::Zone), _) if self.zones.configure(channel, value) => {
                self.assign_roles();
                // Setting a zone up, even again, brings back its usual bend ranges.
                for other in 0..CHANNELS {
                    if self.master(other as u8) == Some(channel) {
                        self.channels[other].bend_range = None;
                    }
                }
            }
            (Some(Registered::BendRange), _) if matches!(role, Role::Member { .. }) => {
                let members = self.channels.iter_mut().filter(|other| other.role == role);
                members.for_each(|member| member.bend_range = range);
            }
            (_, BRIGHTNESS) => self.pass_on(channel, Dimension::Brightness, frame),
            (_, RESET_CONTROLLERS) => DIMENSIONS.into_iter().for_each(|it| self.pass_on(channel, it, frame)),
            _ => {}
        }
        self.release_unsustained();
    }

    /// Gives a new note what its channel was told before it.
    pub(super) fn inherit(&mut self, new: Entry) {
        for dimension in DIMENSIONS {
            if let Some(value) = self.channel(new.note.channel).for_note(dimension) {
                self.express(|entry| entry.note.id == new.note.id, dimension, value, new.started);
            }
        }
    }

    /// A note whose key is up keeps its last values, since its channel may go to another.
    pub(super) fn pass_on(&mut self, channel: u8, dimension: Dimension, frame: u64) {
        if let Some(value) = self.channel(channel).for_note(dimension) {
            let is_down = |entry: &Entry| entry.hold == Hold::Key && entry.note.channel == channel;
            self.express(is_down, dimension, value, frame);
        }
    }
}
