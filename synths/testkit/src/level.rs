//! Measures in time.

/// A gain in decibels.
pub fn db(gain: f32) -> f32 {
    20.0 * gain.max(1e-15).log10()
}

/// The highest magnitude, or infinity if any sample is not a number.
pub fn peak(signal: &[f32]) -> f32 {
    signal.iter().map(|x| if x.is_nan() { f32::INFINITY } else { x.abs() }).fold(0.0, f32::max)
}

/// The root of the mean square.
pub fn rms(signal: &[f32]) -> f32 {
    (signal.iter().map(|&x| f64::from(x).powi(2)).sum::<f64>() / signal.len() as f64).sqrt() as f32
}

/// How far below `reference` the difference between two signals lies.
pub fn difference_db(signal: &[f32], reference: &[f32]) -> f32 {
    assert_eq!(signal.len(), reference.len());
    let difference: Vec<f32> = signal.iter().zip(reference).map(|(a, b)| a - b).collect();
    db(rms(&difference) / rms(reference))
}

/// The largest third difference. A step of height h gives 2h and a smooth sound almost nothing, so it
/// finds clicks.
pub fn roughness(signal: &[f32]) -> f32 {
    signal.windows(4).map(|x| (x[3] - 3.0 * x[2] + 3.0 * x[1] - x[0]).abs()).fold(0.0, f32::max)
}

/// The frames at which the signal passes `threshold` after at least `quiet_frames` below it.
pub fn onsets(signal: &[f32], threshold: f32, quiet_frames: usize) -> Vec<usize> {
    let mut last_loud = None;
    let loud = (0..signal.len()).filter(|&frame| signal[frame].abs() > threshold);
    loud.filter(|&frame| last_loud.replace(frame).is_none_or(|last| frame - last > quiet_frames)).collect()
}
