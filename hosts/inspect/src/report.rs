//! What a host tells of itself. In what an inspector returns, numbers are finite and texts are printable.

/// One copy of a library in one process.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Host {
    pub process: String,
    pub pid: u32,
    /// Oldest first.
    pub instances: Vec<Instance>,
    /// How many more the table has no room for.
    pub unlisted: u32,
}

#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Instance {
    /// Counts from 1 in each host.
    pub number: u32,
    pub id: String,
    pub name: String,
    pub version: String,
    /// Such as `CLAP`.
    pub format: String,
    /// The name of its score, bank or sample, or empty.
    pub attachment: String,
    pub rate_hz: f32,
    pub settings: Vec<Setting>,
    /// `None` while its host asks it for no audio.
    pub reading: Option<Reading>,
}

/// A parameter, as the instrument was last given it.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Setting {
    pub id: String,
    pub value: f32,
    /// With its unit, as a panel shows it.
    pub text: String,
}

/// What was measured between two reports.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    pub peak: [f32; 2],
    pub rms: [f32; 2],
    /// The time spent on rendering, over the length of what was rendered.
    pub load: f32,
    /// The engine's picture, as names and values.
    pub state: Vec<(String, String)>,
    /// The latest frames, oldest first.
    pub waveform: Vec<[f32; 2]>,
}
