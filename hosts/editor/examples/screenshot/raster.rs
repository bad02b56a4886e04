//! Draws egui's triangles as its OpenGL painter does: premultiplied alpha, blended in gamma space.

use egui::epaint::{ClippedPrimitive, ImageData, ImageDelta, Primitive, Vertex, WHITE_UV};
use egui::{Color32, ColorImage, Pos2, Rect};

type Channels = [f32; 4];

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
    pub size: [usize; 2],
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

    pub fn rgb_bytes(&self) -> Vec<u8> {
        self.pixels.iter().flatten().map(|channel| (channel * 255.0).round() as u8).collect()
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
        let colors = corners.map(|corner| channels(corner.color));
        for y in bounds.top().round() as usize..(bounds.bottom().round() as usize).min(self.size[1]) {
            for x in bounds.left().round() as usize..(bounds.right().round() as usize).min(self.size[0]) {
                // The sample lies just off the grid of the corners, so that a pixel on an edge
                // that two triangles share is drawn once.
                let centre = subpixels(Pos2::new(x as f32 + 0.5, y as f32 + 0.5));
                let sample = [centre[0] + 1, centre[1] + 37];
                let weights = [edge(b, c, sample), edge(c, a, sample), edge(a, b, sample)]
                    .map(|part| part as f32 / area as f32);
                if weights.iter().any(|weight| *weight < 0.0) {
                    continue;
                }
                let blend =
                    |of: &dyn Fn(usize) -> f32| (0..3).map(|corner| of(corner) * weights[corner]).sum();
                let texel = if is_plain {
                    [1.0; 4]
                } else {
                    atlas.sample(blend(&|corner| corners[corner].uv.x), blend(&|corner| corners[corner].uv.y))
                };
                let source: Channels = std::array::from_fn(|c| texel[c] * blend(&|corner| colors[corner][c]));
                let pixel = &mut self.pixels[y * self.size[0] + x];
                *pixel = std::array::from_fn(|c| (source[c] + pixel[c] * (1.0 - source[3])).min(1.0));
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
