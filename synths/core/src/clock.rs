//! Musical time.

/// A host's position within this of our own is rounding, and following it would make the output depend
/// on the block size.
const ROUNDING_S: f64 = 0.0005;
/// A position further off than this is a loop or a seek rather than a sloppy host.
const JUMP_S: f64 = 0.02;

/// What a host says about its transport.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transport {
    pub playing: bool,
    pub bpm: f64,
    /// The position of the next frame in quarter notes, if the host knows it.
    pub beats: Option<f64>,
}

impl Default for Transport {
    fn default() -> Self {
        Self { playing: false, bpm: 120.0, beats: None }
    }
}

/// The song's position, counted in frames and corrected by the host.
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    rate_hz: f64,
    playing: bool,
    bpm: f64,
    anchor_beats: f64,
    frames_since_anchor: u64,
    jumped: bool,
}

impl Clock {
    /// For an instrument that does without the player.
    pub fn new(rate_hz: f32) -> Self {
        let Transport { playing, bpm, .. } = Transport::default();
        Self {
            rate_hz: rate_hz.into(),
            playing,
            bpm,
            anchor_beats: 0.0,
            frames_since_anchor: 0,
            jumped: false,
        }
    }

    pub fn is_playing(&self) -> bool {
        self.playing
    }

    pub fn bpm(&self) -> f64 {
        self.bpm
    }

    /// The position in quarter notes. It means something only while the transport plays.
    pub fn beats(&self) -> f64 {
        self.anchor_beats + self.frames_since_anchor as f64 * self.bpm / (60.0 * self.rate_hz)
    }

    /// Whether the transport started, looped or was moved at this frame.
    pub fn has_jumped(&self) -> bool {
        self.jumped
    }

    pub fn advance(&mut self, frames: usize) {
        self.frames_since_anchor += frames as u64;
    }

    pub fn forget_jump(&mut self) {
        self.jumped = false;
    }

    /// Takes the host's word, and tells whether that changed anything.
    pub fn follow(&mut self, transport: Transport) -> bool {
        let bpm = if transport.bpm > 0.0 { transport.bpm.clamp(1.0, 10_000.0) } else { self.bpm };
        let started = transport.playing && !self.playing;
        let own = if started { 0.0 } else { self.beats() };
        let hosts = transport.beats.filter(|beats| transport.playing && beats.abs() < 1e9).unwrap_or(own);
        let error_s = (hosts - own).abs() * 60.0 / bpm;
        let corrected = started || error_s > ROUNDING_S;
        if !corrected && bpm == self.bpm && transport.playing == self.playing {
            return false;
        }
        self.anchor_beats = if corrected { hosts } else { own };
        self.frames_since_anchor = 0;
        self.jumped |= started || error_s > JUMP_S;
        self.playing = transport.playing;
        self.bpm = bpm;
        true
    }
}
