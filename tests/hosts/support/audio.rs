//! Comparing sound.

use std::path::Path;

pub const RATE_HZ: usize = 48_000;

pub type Audio = Vec<[f32; 2]>;

/// What an effect hears at a frame: two triangles, which repeat each second at [`RATE_HZ`].
pub fn input_at(frame: usize) -> [f32; 2] {
    [220, 330]
        .map(|hz| ((frame * hz + RATE_HZ / 4) % RATE_HZ) as f32 / RATE_HZ as f32)
        .map(|turns| (turns - 0.5).abs() - 0.25)
}

pub fn read_wav(path: &Path) -> Audio {
    let samples: Vec<f32> = hound::WavReader::open(path).unwrap().samples().map(Result::unwrap).collect();
    samples.as_chunks().0.to_vec()
}

pub fn write_wav(path: &Path, audio: &[[f32; 2]]) {
    let (sample_rate, sample_format) = (RATE_HZ as u32, hound::SampleFormat::Float);
    let spec = hound::WavSpec { channels: 2, sample_rate, bits_per_sample: 32, sample_format };
    let mut writer = hound::WavWriter::create(path, spec).unwrap();
    audio.as_flattened().iter().for_each(|&sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
}

pub fn peak(audio: &[[f32; 2]]) -> f32 {
    assert!(audio.as_flattened().iter().all(|sample| sample.is_finite()));
    audio.as_flattened().iter().fold(0.0, |peak, sample| sample.abs().max(peak))
}

/// The largest difference, against the peak of `expected`, which must be heard.
pub fn null_db(played: &[[f32; 2]], expected: &[[f32; 2]]) -> f32 {
    assert_eq!(played.len(), expected.len());
    assert!(peak(expected) > 0.001, "the expected sound is silence");
    let difference: Audio = played.iter().zip(expected).map(|(a, b)| [a[0] - b[0], a[1] - b[1]]).collect();
    20.0 * (peak(&difference) / peak(expected)).log10()
}

/// The first frame that is not the same in both.
pub fn first_difference(a: &[[f32; 2]], b: &[[f32; 2]]) -> Option<usize> {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).position(|(a, b)| a != b)
}

#[track_caller]
pub fn assert_same(played: &[[f32; 2]], expected: &[[f32; 2]]) {
    let null_db = null_db(played, expected);
    assert_eq!(first_difference(played, expected), None, "they null to {null_db} dB");
}
