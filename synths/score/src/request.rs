//! What a panel or a tool asks of a playing score.

use imago_core::Event;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// Puts a track's own picture and present settings in the [`ScorePicture`](crate::ScorePicture).
    Watch(Option<usize>),
    /// Silences every other track.
    Solo(Option<usize>),
    /// Throws a control that returns by itself to the end of its range furthest from rest, whatever its slot holds.
    Fire(usize),
    /// While on, every control is exactly where its slot is: it does not seek, return or wander.
    Pin(bool),
}

impl Request {
    /// For `Instrument::send` or `Monitor::send`.
    pub fn event(self) -> Event {
        let number = |track: Option<usize>| track.and_then(|track| track.try_into().ok()).unwrap_or(-1);
        let (kind, value) = match self {
            Self::Watch(track) => (0, number(track)),
            Self::Solo(track) => (1, number(track)),
            Self::Fire(control) => (2, number(Some(control))),
            Self::Pin(is_on) => (3, is_on.into()),
        };
        Event::Request { kind, value }
    }

    pub(crate) fn from_event(event: Event) -> Option<Self> {
        let Event::Request { kind, value } = event else { return None };
        let number = usize::try_from(value).ok();
        match kind {
            0 => Some(Self::Watch(number)),
            1 => Some(Self::Solo(number)),
            2 => number.map(Self::Fire),
            3 => Some(Self::Pin(value != 0)),
            _ => None,
        }
    }
}
