//! Draws egui's triangles as its OpenGL painter does: premultiplied alpha, blended in gamma space.

use egui::epaint::{ClippedPrimitive, ImageData, ImageDelta, Primitive, Vertex, WHITE_UV};
use egui::{Color32, ColorImage, Pos2, Rect};

use super::image::Image;

type Channels = [f32; 4];

/// In the units of [`subpixels`].
const PIXEL: i64 = 1 << 16;

fn channels(color: Color32) -> Channels {
    color.to_array().map(|channel| f32::from(channel) / 255.0)
}

/// The font atlas, which is the only texture that panels use.
#[derive(Default)]
pub struct Atlas(ColorImage);

impl Atlas {
    pub fn update(&mut self, delta: &ImageDelta) {
        let ImageData::Color(patch) = &delta.image;
        let Some([left, top]) = delta.pos else {
            self.0 = ColorImage::clone(patch);
            return;
        };
        for (row, pixels) in patch.pixels.chunks(patch.width().max(1)).enumerate() {
            let start = (top + row) * self.0.width() + left;
            self.0.pixels[start..start + pixels.len()].copy_from_slice(pixels);
        }
    }

    fn sample(&self, u: f32, v: f32) -> Channels {
        let [width, height] = self.0.size;
        let (x, y) = ((u * width as f32 - 0.5).max(0.0), (v * height as f32 - 0.5).max(0.0));
        let mut sum = [0.0; 4];
        for (column, column_weight) in [(x as usize, 1.0 - x.fract()), (x as usize + 1, x.fract())] {
            for (row, row_weight) in [(y as usize, 1.0 - y.fract()), (y as usize + 1, y.fract())] {
                let texel = channels(self.0[(column.min(width - 1), row.min(height - 1))]);
                sum = std::array::from_fn(|c| sum[c] + texel[c] * column_weight * row_weight);
            }
        }
        sum
    }
}

pub struct Canvas {
    size: [usize; 2],
    pixels_per_point: f32,
    pixels: Vec<[f32; 3]>,
}

impl Canvas {
    pub fn new(points: egui::Vec2, pixels_per_point: f32) -> Self {
        let size = [points.x, points.y].map(|side| (side * pixels_per_point).round() as usize);
        Self { size, pixels_per_point, pixels: vec![[0.0; 3]; size[0] * size[1]] }
    }

    pub fn draw(&mut self, primitives: &[ClippedPrimitive], atlas: &Atlas) {
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let Primitive::Mesh(mesh) = primitive else { continue };
            for corners in mesh.indices.chunks_exact(3) {
                let corners = std::array::from_fn(|corner| mesh.vertices[corners[corner] as usize]);
                self.triangle(corners, *clip_rect * self.pixels_per_point, atlas);
            }
        }
    }

    pub fn into_image(self) -> Image {
        let byte = |channel: f32| (channel * 255.0 + 0.5) as u8;
        let pixels =
            self.pixels.iter().map(|&[red, green, blue]| [byte(red), byte(green), byte(blue)]).collect();
        Image { size: self.size, pixels }
    }

    fn triangle(&mut self, corners: [Vertex; 3], clip: Rect, atlas: &Atlas) {
        let points = corners.map(|corner| corner.pos * self.pixels_per_point);
        let [a, b, c] = points.map(subpixels);
        let area = edge(a, b, c);
        if area == 0 {
            return;
        }
        let bounds = Rect::from_points(&points).expand(1.0).intersect(clip);
        let is_plain = corners.iter().all(|corner| corner.uv == WHITE_UV);
        let [first, second, third] = corners.map(|corner| channels(corner.color));
        let (sides, per_area) = ([(b, c), (c, a), (a, b)], 1.0 / area.abs() as f32);
        for y in bounds.top().round() as usize..(bounds.bottom().round() as usize).min(self.size[1]) {
            // The sample lies just off the grid of the corners, so that a pixel on an edge
            // that two triangles share is drawn once.
            let sample = |x: i64| [x * PIXEL + PIXEL / 2 + 1, y as i64 * PIXEL + PIXEL / 2 + 37];
            let (mut left, mut right) = (
                bounds.left().round().max(0.0) as i64,
                (bounds.right().round() as i64).min(self.size[0] as i64),
            );
            // Each corner's weight is a straight line along the row, and the pixels inside are where none is negative.
            let mut lines = [(0, 0); 3];
            for (line, (from, to)) in lines.iter_mut().zip(sides) {
                let start = area.signum() * edge(from, to, sample(0));
                let slope = area.signum() * edge(from, to, sample(1)) - start;
                match slope {
                    0 if start < 0 => right = left,
                    0 => {}
                    1.. => left = left.max(-start.div_euclid(slope)),
                    _ => right = right.min(start.div_euclid(-slope) + 1),
                }
                *line = (start, slope);
            }
            for x in left..right {
                let weight = |corner: usize| (lines[corner].0 + lines[corner].1 * x) as f32 * per_area;
                let (one, two, three) = (weight(0), weight(1), weight(2));
                let texel = if is_plain {
                    [1.0; 4]
                } else {
                    let uv = one * corners[0].uv.to_vec2()
                        + two * corners[1].uv.to_vec2()
                        + three * corners[2].uv.to_vec2();
                    atlas.sample(uv.x, uv.y)
                };
                let source = |c: usize| texel[c] * (one * first[c] + two * second[c] + three * third[c]);
                let (pixel, kept) = (&mut self.pixels[y * self.size[0] + x as usize], 1.0 - source(3));
                let mix = |c: usize| (source(c) + pixel[c] * kept).min(1.0);
                *pixel = [mix(0), mix(1), mix(2)];
            }
        }
    }
}

/// Snaps to a 256th of a pixel, as graphics cards do, in units of a 65,536th.
fn subpixels(point: Pos2) -> [i64; 2] {
    [point.x, point.y].map(|coordinate| (coordinate * 256.0).round() as i64 * 256)
}

fn edge(from: [i64; 2], to: [i64; 2], point: [i64; 2]) -> i64 {
    (to[0] - from[0]) * (point[1] - from[1]) - (to[1] - from[1]) * (point[0] - from[0])
}
