//! Pixels, rectangles and text.

use std::io::Write;
use std::ops::Range;

use ab_glyph::{Font, FontRef, ScaleFont, point};
use anyhow::Result;

pub type Rgb = [u8; 3];

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Copy)]
pub struct TextStyle {
    pub size_px: f32,
    pub colour: Rgb,
}

pub struct Canvas {
    width: usize,
    pixels: Vec<Rgb>,
    font: FontRef<'static>,
}

impl Canvas {
    pub fn new(width: usize, height: usize, background: Rgb) -> Result<Self> {
        let font = FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT)?;
        Ok(Self { width, pixels: vec![background; width * height], font })
    }

    pub fn blend(&mut self, x: usize, y: usize, colour: Rgb, opacity: f32) {
        if let Some(pixel) = self.pixels.get_mut(y * self.width + x).filter(|_| x < self.width) {
            for (old, new) in pixel.iter_mut().zip(colour) {
                *old = (f32::from(*old) + (f32::from(new) - f32::from(*old)) * opacity).round() as u8;
            }
        }
    }

    pub fn fill(&mut self, xs: Range<usize>, ys: Range<usize>, colour: Rgb, opacity: f32) {
        for y in ys {
            xs.clone().for_each(|x| self.blend(x, y, colour, opacity));
        }
    }

    /// A column one pixel wide with soft ends.
    pub fn column(&mut self, x: usize, top: f32, bottom: f32, colour: Rgb) {
        for y in top as usize..bottom.ceil() as usize {
            self.blend(x, y, colour, bottom.min(y as f32 + 1.0) - top.max(y as f32));
        }
    }

    pub fn text_width(&self, text: &str, style: TextStyle) -> f32 {
        let font = self.font.as_scaled(style.size_px);
        text.chars().map(|letter| font.h_advance(font.glyph_id(letter))).sum()
    }

    /// The text, cut short with an ellipsis if it is wider than `width`.
    pub fn shorten(&self, text: &str, width: f32, style: TextStyle) -> String {
        if self.text_width(text, style) <= width {
            return text.to_owned();
        }
        let mut room = width - self.text_width("…", style);
        let fits = |letter: &char| {
            room -= self.text_width(letter.encode_utf8(&mut [0; 4]), style);
            room >= 0.0
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// Draws one line, with the middle of its digits at `y`.
    pub fn text(&mut self, text: &str, x: usize, y: usize, align: Align, style: TextStyle) {
        let mut pen = x as f32
            - match align {
                Align::Left => 0.0,
                Align::Centre => self.text_width(text, style) / 2.0,
                Align::Right => self.text_width(text, style),
            };
        let baseline = (y as f32 + 0.33 * style.size_px).round();
        for letter in text.chars() {
            let id = self.font.glyph_id(letter);
            let glyph = id.with_scale_and_position(style.size_px, point(pen, baseline));
            pen += self.font.as_scaled(style.size_px).h_advance(id);
            if let Some(outline) = self.font.outline_glyph(glyph) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, coverage| {
                    // Light strokes on a dark ground look too thin unless their edges are lifted.
                    let opacity = coverage.clamp(0.0, 1.0).powf(0.65);
                    self.blend(
                        (corner.x + x as f32) as usize,
                        (corner.y + y as f32) as usize,
                        style.colour,
                        opacity,
                    );
                });
            }
        }
    }

    pub fn write_png(&self, file: impl Write) -> Result<()> {
        let mut encoder = png::Encoder::new(file, self.width as u32, (self.pixels.len() / self.width) as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.pixels.as_flattened())?;
        Ok(writer.finish()?)
    }
}
