//! The panels as pixels: the manual's pictures are their snapshots, and contrast is measured on them.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::LazyLock;

use egui::accesskit::{Action, Node};
use egui::epaint::ClippedShape;
use egui::{Color32, Rect, Rgba, Role, Shape, pos2, vec2};
use imago_catalog::ALL;
use imago_dsp::simd::Level;

use crate::studio::image::Image;
use crate::studio::{SHOTS, Take, docs_image, find_preset, plainest_level};

/// Rounding may move a channel of any pixel this far.
const SHADES: u8 = 8;
/// And may move a smoothed edge, which changes a few pixels of a square by more.
const PIXELS_IN_A_SQUARE: usize = 8;
const SQUARE: usize = 32;

static PANELS: LazyLock<Vec<(&str, Take, Image)>> = LazyLock::new(|| {
    let shoot = |(id, preset, seconds)| {
        let take = Take::new(find_preset(id, preset).unwrap(), seconds, 1.0, plainest_level(), &[]);
        let image = take.draw(take.shapes.clone());
        (id, take, image)
    };
    SHOTS.map(shoot).into()
});

fn read(name: &str) -> Image {
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(docs_image(name)).unwrap())).read_info().unwrap();
    let size = [reader.info().width, reader.info().height].map(|side| side as usize);
    let mut pixels = vec![[0; 3]; size[0] * size[1]];
    reader.next_frame(pixels.as_flattened_mut()).unwrap();
    Image { size, pixels }
}

/// The corner of a square in which two images differ by more than rounding.
fn difference(one: &Image, other: &Image) -> Option<[usize; 2]> {
    if one.size != other.size {
        return Some(one.size);
    }
    let mut counts = std::collections::BTreeMap::<_, usize>::new();
    for (place, (one_pixel, other_pixel)) in one.pixels.iter().zip(&other.pixels).enumerate() {
        if one_pixel != other_pixel && (0..3).any(|c| one_pixel[c].abs_diff(other_pixel[c]) > SHADES) {
            *counts
                .entry([place % one.size[0], place / one.size[0]].map(|at| at / SQUARE * SQUARE))
                .or_default() += 1;
        }
    }
    counts.into_iter().find(|(_, count)| *count > PIXELS_IN_A_SQUARE).map(|(corner, _)| corner)
}

#[test]
fn every_panel_looks_as_it_does_in_the_manual() {
    assert_eq!(SHOTS.len(), ALL.len());
    let sheet = Image::contact_sheet(&PANELS.iter().map(|it| it.2.clone()).collect::<Vec<_>>());
    for (name, image) in PANELS.iter().map(|(id, _, image)| (*id, image)).chain([("panels", &sheet)]) {
        if let Some(corner) = difference(image, &read(name)) {
            let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.png"));
            image.write(&path).unwrap();
            panic!(
                "{name} has changed near {corner:?}; see {path:?}. If that is meant, run `cargo xtask docs`"
            );
        }
    }
}

#[test]
fn a_snapshot_allows_other_rounding_but_no_moved_or_recoloured_control() {
    let ((id, preset, seconds), (_, take, image)) = (SHOTS[0], &PANELS[0]);
    let on_best_vectors = Take::new(find_preset(id, preset).unwrap(), seconds, 1.0, Level::new(), &[]);
    assert_eq!(difference(image, &on_best_vectors.draw(on_best_vectors.shapes.clone())), None);

    let knob = bounds(
        take.nodes.iter().find(|node| node.role() == Role::Slider && node.label() == Some("Volume")).unwrap(),
    );
    let with_knob = |change: &dyn Fn(&mut Shape)| {
        let mut shapes = take.shapes.clone();
        let parts =
            shapes.iter_mut().filter(|it| knob.expand(4.0).contains_rect(it.shape.visual_bounding_rect()));
        parts.for_each(|it| change(&mut it.shape));
        difference(image, &take.draw(shapes))
    };
    assert!(with_knob(&|shape| shape.translate(vec2(1.0, 0.0))).is_some());
    let redder = |color: &mut Color32| *color = color.lerp_to_gamma(Color32::RED, 0.06);
    assert!(
        with_knob(&|shape| if let Shape::Path(_) = shape {
            egui::epaint::shape_transform::adjust_colors(shape, redder)
        })
        .is_some()
    );
}

fn bounds(node: &Node) -> Rect {
    let rect = node.bounds().unwrap();
    Rect::from_min_max(pos2(rect.x0 as f32, rect.y0 as f32), pos2(rect.x1 as f32, rect.y1 as f32))
}

fn luminance(color: Color32) -> f32 {
    let linear = Rgba::from(color);
    0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b()
}

/// As WCAG defines it.
fn contrast(one: Color32, other: Color32) -> f32 {
    let ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
    ratio.max(1.0 / ratio)
}

/// Those of an area, from the darkest up.
fn colors(image: &Image, area: Rect) -> Vec<Color32> {
    let span = |range: egui::Rangef, end: usize| range.min as usize..(range.max.ceil() as usize).min(end);
    let points = span(area.y_range(), image.size[1])
        .flat_map(|y| span(area.x_range(), image.size[0]).map(move |x| (x, y)));
    let mut pixels: Vec<[u8; 3]> = points.map(|(x, y)| image.at(x, y)).collect();
    pixels.sort_unstable_by_key(|&[red, green, blue]| 3 * red as u32 + 10 * green as u32 + blue as u32);
    pixels.into_iter().map(|[red, green, blue]| Color32::from_rgb(red, green, blue)).collect()
}

/// Each text's contrast with the middle shade of what is drawn behind it.
fn text_contrasts(take: &Take) -> Vec<(f32, String)> {
    let is_text = |it: &ClippedShape| matches!(it.shape, Shape::Text(_));
    let ground = take.draw(take.shapes.iter().filter(|it| !is_text(it)).cloned().collect());
    let measure = |it: &ClippedShape| {
        let Shape::Text(text) = &it.shape else { return None };
        let ink = text.galley.rows.first()?.visuals.mesh.vertices.first()?.color;
        let ink = text.override_text_color.unwrap_or(if ink == Color32::PLACEHOLDER {
            text.fallback_color
        } else {
            ink
        });
        let behind = colors(&ground, text.visual_bounding_rect());
        let behind = *behind.get(behind.len() / 2)?;
        Some((contrast(behind.blend(ink), behind), text.galley.text().to_owned()))
    };
    take.shapes.iter().filter_map(measure).collect()
}

fn assert_at_least(least: f32, id: &str, mut contrasts: Vec<(f32, String)>) {
    contrasts.sort_by(|one, other| one.0.total_cmp(&other.0));
    println!("{id}: {} measured, the weakest {:.2?}", contrasts.len(), contrasts[0]);
    contrasts.retain(|(contrast, _)| *contrast < least);
    assert!(contrasts.is_empty(), "{id}: {contrasts:.2?}");
}

#[test]
fn every_text_has_a_contrast_of_4_5_with_what_is_behind_it() {
    PANELS.iter().for_each(|(id, take, _)| assert_at_least(4.5, id, text_contrasts(take)));
}

#[test]
fn every_control_has_a_label_and_a_part_with_a_contrast_of_3() {
    for (id, take, image) in PANELS.iter() {
        let is_control = |node: &&Node| {
            node.supports_action(Action::Click)
                || !matches!(
                    node.role(),
                    Role::Window | Role::GenericContainer | Role::Unknown | Role::Label | Role::TextRun
                )
        };
        let measure = |node: &Node| {
            let label = node.label().filter(|label| !label.trim().is_empty());
            let label = label.unwrap_or_else(|| panic!("{id} has a control with no label: {node:?}"));
            let colors = colors(image, bounds(node));
            let ground = colors[colors.len() / 2];
            (contrast(colors[0], ground).max(contrast(colors[colors.len() - 1], ground)), label.to_owned())
        };
        // The buttons on Stack's slots are drawn only under the pointer, in the colour of labels.
        let is_drawn = |(_, label): &(f32, String)| !label.contains(" slot ");
        assert_at_least(
            3.0,
            id,
            take.nodes.iter().filter(is_control).map(measure).filter(is_drawn).collect(),
        );
    }
}

#[test]
fn no_two_panels_have_alike_colours() {
    let accents: Vec<_> = PANELS.iter().map(|(id, _, image)| (id, image.at(0, 0))).collect();
    for (place, (id, accent)) in accents.iter().enumerate() {
        for (other_id, other) in &accents[..place] {
            let distance =
                (0..3).map(|c| f32::from(accent[c].abs_diff(other[c])).powi(2)).sum::<f32>().sqrt();
            assert!(distance > 60.0, "{id} is {accent:?}, and {other_id} {other:?}");
        }
    }
}
