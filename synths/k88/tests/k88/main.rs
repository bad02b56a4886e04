//! K88, judged by what comes out of it.

mod import;
mod keys;
mod orchestra;
mod space;
mod stored;
mod swarm;

use imago_core::{Attachment, Setup};
use imago_k88::K88;
use imago_testkit::{Audio, Rig, Spectrum, cents, rms};

const RATE_HZ: f32 = 48_000.0;
const MIDDLE_C_HZ: f32 = 261.625_58;

/// One voice of smooth grains at the root, with nothing after it.
const BARE: &str = "voices=1 overlap=1 pitch_min=0 pitch_max=0 pitch_attenuation=0 vibrato=0 offset=0 \
    offset_mod_amount=0 delay_time=0 reverb_decay=0 lpf_freq=20000 attack=0 release=0";

fn bare_at(rate_hz: f32, settings: &str) -> Rig {
    Rig::with_setup(&K88, Setup::new(rate_hz), &format!("{BARE} {settings}"))
}

fn bare(settings: &str) -> Rig {
    bare_at(RATE_HZ, settings)
}

/// Sines that play by themselves.
fn sines(settings: &str) -> Rig {
    bare(&format!("sampler_on=off trigger=free {settings}"))
}

/// A sample that plays by itself.
fn playing(sample: &Attachment, rate_hz: f32, settings: &str) -> Rig {
    let mut rig = bare_at(rate_hz, &format!("trigger=free {settings}"));
    rig.attach(Some(sample.clone()));
    rig
}

/// The strongest pitch in a signal at the usual rate, in semitones from middle C.
fn pitch_of(signal: &[f32]) -> f32 {
    cents(Spectrum::new(signal, RATE_HZ).peak_hz(), MIDDLE_C_HZ) / 100.0
}

/// Of both channels together.
fn level(audio: &Audio) -> f32 {
    rms(&audio.left).hypot(rms(&audio.right))
}

fn tone(hz: f64, time_s: f64) -> f32 {
    (std::f64::consts::TAU * hz * time_s).sin() as f32
}

/// A 32-bit float WAV of a function of the time and the channel.
fn wav(rate_hz: u32, channels: u32, seconds: f64, value: impl Fn(f64, u32) -> f32) -> Vec<u8> {
    let frames = (seconds * f64::from(rate_hz)).round() as u32;
    let size = 4 * channels * frames;
    let format = [16, 3 | channels << 16, rate_hz, 4 * channels * rate_hz, (4 * channels) | 32 << 16]
        .map(u32::to_le_bytes);
    let mut bytes = [
        b"RIFF",
        &(size + 36).to_le_bytes()[..],
        b"WAVEfmt ",
        format.as_flattened(),
        b"data",
        &size.to_le_bytes(),
    ]
    .concat();
    for time_s in (0..frames).map(|frame| f64::from(frame) / f64::from(rate_hz)) {
        bytes.extend((0..channels).flat_map(|channel| value(time_s, channel).to_le_bytes()));
    }
    bytes
}

fn import(bytes: &[u8]) -> Result<Attachment, String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), bytes).unwrap();
    Attachment::import(&K88.attachment.unwrap(), file.path())
}

/// Four seconds, each a sine of its own: 300, 400, 500 and 600 Hz.
fn staircase() -> Attachment {
    import(&wav(44_100, 1, 4.0, |time_s, _| 0.5 * tone(300.0 + 100.0 * time_s.floor(), time_s))).unwrap()
}
