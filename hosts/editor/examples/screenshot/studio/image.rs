//! Pixels, as a PNG file and on a contact sheet.

use std::error::Error;
use std::path::Path;

/// Each panel on the sheet is this many times smaller.
const SHRINKING: usize = 3;
const SHEET_COLUMNS: usize = 4;
const SHEET_GAP: usize = 8;

#[derive(Clone)]
pub struct Image {
    pub size: [usize; 2],
    /// Row by row, as red, green and blue.
    pub pixels: Vec<[u8; 3]>,
}

impl Image {
    pub fn write(&self, path: &Path) -> Result<(), Box<dyn Error>> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        writer.finish()?;
        Ok(imago_core::file::write_whole(path, &bytes)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?)
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.size[0] + x]
    }

    pub fn contact_sheet(panels: &[Self]) -> Self {
        let cell = [0, 1]
            .map(|axis| panels.iter().map(|it| it.size[axis] / SHRINKING).max().unwrap_or(0) + SHEET_GAP);
        let size =
            [SHEET_COLUMNS * cell[0] + SHEET_GAP, panels.len().div_ceil(SHEET_COLUMNS) * cell[1] + SHEET_GAP];
        let mut pixels = vec![[0; 3]; size[0] * size[1]];
        for (place, panel) in panels.iter().enumerate() {
            let [width, height] = panel.size.map(|side| side / SHRINKING);
            let left = place % SHEET_COLUMNS * cell[0] + (cell[0] + SHEET_GAP - width) / 2;
            let top = place / SHEET_COLUMNS * cell[1] + SHEET_GAP;
            for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
                pixels[(top + y) * size[0] + left + x] = panel.mean(SHRINKING * x, SHRINKING * y);
            }
        }
        Self { size, pixels }
    }

    /// Of the square that shrinks to one pixel.
    fn mean(&self, left: usize, top: usize) -> [u8; 3] {
        const COUNT: usize = SHRINKING * SHRINKING;
        let mut sum = [0; 3];
        for place in 0..COUNT {
            let [red, green, blue] = self.at(left + place % SHRINKING, top + place / SHRINKING);
            sum = [sum[0] + red as usize, sum[1] + green as usize, sum[2] + blue as usize];
        }
        sum.map(|channel| (channel / COUNT) as u8)
    }
}
