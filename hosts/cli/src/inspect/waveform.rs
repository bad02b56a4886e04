//! A waveform in Braille characters, each of which has two dots across and four down.

const BLANK: u32 = 0x2800;
const DOTS: [[u8; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
/// Anything quieter is not blown up to the full height.
const LEAST_SCALE: f32 = 1e-3;

/// Three quarters of one channel, from a rising zero crossing if there is one, so that a note stands still.
pub fn steadied(frames: &[[f32; 2]], side: usize) -> impl Iterator<Item = f32> {
    let slack = frames.len() / 4;
    let start = frames[..slack].windows(2).position(|pair| pair[0][0] <= 0.0 && pair[1][0] > 0.0);
    frames.iter().skip(start.unwrap_or(slack)).take(frames.len() - slack).map(move |frame| frame[side])
}

/// `scale` is the level at the top.
pub fn draw(samples: &[f32], scale: f32, rows: usize, columns: usize) -> Vec<String> {
    let mut cells = vec![vec![0_u8; columns]; rows];
    let (width, height) = (2 * columns, 4 * rows);
    let place = |sample: &f32| {
        let down = 0.5 - 0.5 * (sample / scale.max(LEAST_SCALE)).clamp(-1.0, 1.0);
        (down * height.saturating_sub(1) as f32).round() as usize
    };
    for x in (0..width).filter(|_| rows > 0) {
        // With the next column's first sample, so that the line has no gaps.
        let (start, end) = (x * samples.len() / width, (x + 1) * samples.len() / width + 1);
        let places = samples[start..end.min(samples.len())].iter().map(place);
        for y in places.clone().min().unwrap_or(height)..=places.max().unwrap_or(0) {
            cells[y / 4][x / 2] |= DOTS[x % 2][y % 4];
        }
    }
    let letter = |&dots: &u8| char::from_u32(BLANK + u32::from(dots)).filter(|_| dots > 0).unwrap_or(' ');
    cells.iter().map(|row| row.iter().map(letter).collect()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_square_is_drawn_high_then_low() {
        assert_eq!(draw(&[1.0, 1.0, 1.0, -1.0, -1.0, -1.0], 1.0, 2, 3), ["⠉⡇ ", " ⣇⣀"]);
        assert_eq!(draw(&[], 0.0, 1, 2), ["  "]);
    }
}
