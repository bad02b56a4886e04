//! A user's sample as a project saves it.
//!
//! Version 1, little-endian: `K88S`, the version (u32), the rate in hertz (f64), the gain (f32), the number
//! of frames (u32), and the frames (i16).

use std::ops::RangeInclusive;

use imago_core::Content;

use super::Sample;
use super::import::MOST_GAIN;

const MARK: &[u8; 4] = b"K88S";
const VERSION: u32 = 1;
const RATES_HZ: RangeInclusive<f64> = 1000.0..=768_000.0;
/// Twice what an import can make.
const MOST_FRAMES: u32 = 30_000_000;

impl Content for Sample {
    fn to_bytes(&self) -> Vec<u8> {
        let frames = self.frames();
        let [version, count] = [VERSION, frames.len() as u32].map(u32::to_le_bytes);
        [
            MARK,
            &version[..],
            &self.rate_hz.to_le_bytes(),
            &self.gain.to_le_bytes(),
            &count,
            frames.as_flattened(),
        ]
        .concat()
    }
}

fn take<const BYTES: usize>(rest: &mut &[u8]) -> Result<[u8; BYTES], String> {
    let (field, after) = rest.split_first_chunk().ok_or("the saved sample is cut off")?;
    *rest = after;
    Ok(*field)
}

pub(super) fn restore(bytes: &[u8]) -> Result<Sample, String> {
    let mut rest = bytes.strip_prefix(MARK).ok_or("the saved data is not a K88 sample")?;
    let version = u32::from_le_bytes(take(&mut rest)?);
    if version > VERSION {
        return Err(format!("the sample was saved by a newer Imago (format {version}); update to play it"));
    }
    let rate_hz = f64::from_le_bytes(take(&mut rest)?);
    let gain = f32::from_le_bytes(take(&mut rest)?);
    let frames = u32::from_le_bytes(take(&mut rest)?);
    let is_sound =
        RATES_HZ.contains(&rate_hz) && gain > 0.0 && gain <= MOST_GAIN && (1..=MOST_FRAMES).contains(&frames);
    if version != VERSION || !is_sound || rest.len() > 2 * frames as usize {
        return Err("the saved sample is damaged".into());
    }
    if rest.len() < 2 * frames as usize {
        return Err("the saved sample is cut off".into());
    }
    Ok(Sample::new(rest.to_vec(), rate_hz, gain))
}
