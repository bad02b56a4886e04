//! MPE's zones: a master channel at one end, and beside it member channels that each carry one note.

const LAST_CHANNEL: u8 = 15;

/// What a channel is to MPE.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Plain,
    Master,
    Member { master: u8 },
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Zones {
    /// The `mpe` parameter.
    pub(super) is_switched_on: bool,
    /// How many members registered parameter 6 has given the lower zone and the upper.
    members: [u8; 2],
}

impl Zones {
    /// With the switch as it is, and no zone that a message has set up.
    pub(super) fn unconfigured(self) -> Self {
        Self { members: [0; 2], ..self }
    }

    /// Takes registered parameter 6, and tells whether the channel can be a master. The other zone gives way.
    pub(super) fn configure(&mut self, channel: u8, members: u8) -> bool {
        let Some(zone) = [0, LAST_CHANNEL].iter().position(|&master| master == channel) else { return false };
        self.members[zone] = members.min(LAST_CHANNEL);
        if members > 0 {
            self.members[1 - zone] = self.members[1 - zone].min((LAST_CHANNEL - 1).saturating_sub(members));
        }
        true
    }

    pub(super) fn role(&self, channel: u8) -> Role {
        let is_implied = self.is_switched_on && self.members == [0; 2];
        let [lower, upper] = if is_implied { [LAST_CHANNEL, 0] } else { self.members };
        let (master, distance) = match LAST_CHANNEL - channel {
            _ if lower > 0 && channel <= lower => (0, channel),
            from_top if upper > 0 && from_top <= upper => (LAST_CHANNEL, from_top),
            _ => return Role::Plain,
        };
        if distance == 0 { Role::Master } else { Role::Member { master } }
    }
}
