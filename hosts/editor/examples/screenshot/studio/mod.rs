//! Plays an instrument beside its panel and draws the result in software. The snapshot tests share it.

pub mod image;
mod raster;

use std::cell::RefCell;
use std::path::PathBuf;

use egui::accesskit::Node;
use egui::epaint::ClippedShape;
use egui::{Context, Event, Modifiers, PointerButton, Pos2, RawInput, Rect, Vec2, ViewportId};
use imago_core::text::same_name;
use imago_core::{Attachment, Instrument, Kind, Preset, Setup, Trigger};
use imago_dsp::simd::{Level, levels};
use imago_editor::{AttachmentStatus, Editor, FileRequest, Host};

use self::image::Image;
use self::raster::{Atlas, Canvas};

const RATE_HZ: f32 = 48_000.0;
const FRAMES_PER_PICTURE: usize = 6000;

/// The manual's picture of each panel: an instrument, a preset and how long it has played.
pub const SHOTS: [(&str, &str, f32); 8] = [
    ("bob", "Berlin Night Train", 2.0),
    ("k88", "Glass Fireflies", 5.0),
    ("modnet", "Metamorphosis", 2.0),
    ("weather", "Storm", 6.0),
    ("stack", "Acid Line", 1.0),
    ("score", "Boss Fight", 2.0),
    ("wobble", "Chewed Tape", 12.0),
    ("vocoder", "Talking Piano", 8.0),
];

pub fn docs_image(name: &str) -> PathBuf {
    PathBuf::from(format!("{}/../../docs/images/{name}.png", env!("CARGO_MANIFEST_DIR")))
}

/// The vectors that every CPU of this kind has, so that all of them draw alike.
pub fn plainest_level() -> Level {
    levels()[0].1
}

pub fn find_preset(id: &str, name: &str) -> Result<Preset, String> {
    let descriptor = imago_catalog::find(id).ok_or_else(|| format!("there is no instrument `{id}`"))?;
    let mut presets =
        imago_catalog::factory_presets(descriptor).into_iter().chain([Preset::new(descriptor, "Init")]);
    presets.find(|preset| same_name(&preset.name, name)).ok_or_else(|| format!("{id} has no preset `{name}`"))
}

/// A panel's last frame.
pub struct Take {
    pub shapes: Vec<ClippedShape>,
    /// What a screen reader would be told.
    #[allow(dead_code, reason = "only the tests read it")]
    pub nodes: Vec<Node>,
    context: Context,
    atlas: Atlas,
    size: Vec2,
}

impl Take {
    /// `scale` is in pixels per point. The clicks come first, and then the pointer leaves.
    pub fn new(preset: Preset, seconds: f32, scale: f32, level: Level, clicks: &[Pos2]) -> Self {
        let descriptor = preset.instrument;
        let (preset, mut instrument) = self_playing(preset, level);
        let input = find_preset("bob", "Berlin Night Train").ok().filter(|_| descriptor.kind == Kind::Effect);
        let mut input = input.map(|preset| self_playing(preset, level).1);
        let host = PresetHost(RefCell::new(preset));
        let (mut probe, monitor) = imago_core::monitor(descriptor);
        let (mut editor, size, context) =
            (Editor::new(descriptor, monitor), Editor::size(descriptor), Context::default());
        editor.open(&context);

        let (mut atlas, mut shapes, mut nodes) = (Atlas::default(), Vec::new(), Vec::new());
        let last = (seconds * RATE_HZ) as usize / FRAMES_PER_PICTURE;
        for picture in 0..=last {
            (0..descriptor.params.len()).for_each(|index| instrument.set(index, host.value(index)));
            probe.deliver(instrument.as_mut());
            let [mut left, mut right] = [[0.0; FRAMES_PER_PICTURE]; 2];
            input.iter_mut().chain([&mut instrument]).for_each(|it| it.process(&mut left, &mut right));
            probe.observe(instrument.as_ref(), &left, &right);

            let click = clicks.get(picture / 4).filter(|_| picture % 4 == 2);
            let mut raw = RawInput {
                screen_rect: Some(Rect::from_min_size(Pos2::ZERO, size)),
                time: Some((picture * FRAMES_PER_PICTURE) as f64 / f64::from(RATE_HZ)),
                events: click.map_or_else(|| vec![Event::PointerGone], |&position| click_at(position)),
                ..RawInput::default()
            };
            raw.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
            if picture == last {
                context.enable_accesskit();
            }
            let mut output = context.run_ui(raw, |ui| editor.ui(ui, &host));
            output.textures_delta.set.values().flatten().for_each(|delta| atlas.update(delta));
            output.textures_delta.clear();
            shapes = output.shapes;
            nodes.extend(
                output
                    .platform_output
                    .accesskit_update
                    .into_iter()
                    .flat_map(|tree| tree.nodes)
                    .map(|it| it.1),
            );
        }
        Self { shapes, nodes, context, atlas, size }
    }

    /// Draws its own shapes, or others made from them.
    pub fn draw(&self, shapes: Vec<ClippedShape>) -> Image {
        let scale = self.context.pixels_per_point();
        let mut canvas = Canvas::new(self.size, scale);
        canvas.draw(&self.context.tessellate(shapes, scale), &self.atlas);
        canvas.into_image()
    }
}

/// Sets a preset to play by itself, the same way every time.
fn self_playing(mut preset: Preset, level: Level) -> (Preset, Box<dyn Instrument>) {
    for (id, value) in [("trigger", Trigger::Free.value()), ("seed", 1.0)] {
        preset.instrument.index_of(id).into_iter().for_each(|index| preset.values[index] = value);
    }
    let mut instrument =
        preset.instrument.create_with(preset.attachment.clone(), Setup::new(RATE_HZ).with_level(level));
    preset.values.iter().enumerate().for_each(|(index, &value)| instrument.set(index, value));
    (preset, instrument)
}

fn click_at(pos: Pos2) -> Vec<Event> {
    let button = |pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    vec![Event::PointerMoved(pos), button(true), button(false)]
}

struct PresetHost(RefCell<Preset>);

impl Host for PresetHost {
    fn value(&self, index: usize) -> f32 {
        self.0.borrow().values[index]
    }

    fn begin_gesture(&self, _: usize) {}

    fn set(&self, index: usize, value: f32) {
        self.0.borrow_mut().values[index] = value;
    }

    fn end_gesture(&self, _: usize) {}

    fn preset_name(&self) -> Option<String> {
        Some(self.0.borrow().name.clone())
    }

    fn set_preset_name(&self, name: &str) {
        self.0.borrow_mut().name = name.into();
    }

    fn attachment(&self) -> AttachmentStatus {
        AttachmentStatus { current: self.0.borrow().attachment.clone(), ..AttachmentStatus::default() }
    }

    fn choose_file(&self, _: FileRequest) {}

    fn set_attachment(&self, attachment: Option<Attachment>) {
        self.0.borrow_mut().attachment = attachment;
    }
}
