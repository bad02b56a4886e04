//! Comparing sound.

pub const RATE_HZ: usize = 48_000;

pub type Audio = Vec<[f32; 2]>;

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
