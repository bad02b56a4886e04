//! One instrument's window: what it keeps between frames, and the order in which it is drawn.

use std::path::PathBuf;
use std::time::Duration;

use egui::{Context, Rect, Ui, Vec2, vec2};
use imago_catalog::PresetFolder;
use imago_core::{Descriptor, Event, Monitor};

use crate::compare::Compare;
use crate::desk::Desk;
use crate::dice::Roller;
use crate::dump::Dump;
use crate::edits::{Edits, Owner};
use crate::history::History;
use crate::keys::Keys;
use crate::layout::{self, CARD_PADDING, CONTROLS_HEIGHT, Card, Leaf, Tile};
use crate::panels::{Panel, audition_channel};
use crate::pictures::{Activity, Meter};
use crate::presets::Presets;
use crate::sound::{Sound, is_same};
use crate::widgets::{Typing, button};
use crate::{Host, file_bar, header, paint, theme};

const MARGIN: f32 = 8.0;
/// How long it goes on drawing after a change, for the engine's answer to arrive.
const LINGER_S: f64 = 0.3;
/// How often it looks whether a file has been read.
const FILE_POLL: Duration = Duration::from_millis(100);
const PANIC: Event = Event::Controller { channel: 0, number: 120, value: 0 };

/// The panel of one instance. It outlives its windows, and shares nothing with other editors.
pub struct Editor {
    descriptor: &'static Descriptor,
    monitor: Monitor,
    panel: Panel,
    presets: Presets,
    edits: Edits,
    history: History,
    compare: Compare,
    dice: Roller,
    keys: Keys,
    typing: Typing,
    dump: Option<Dump>,
    activity: Activity,
    meter: Meter,
    /// As it was in the last frame.
    last: Option<Sound>,
    awake_until_s: f64,
}

impl Editor {
    /// An editor with no window yet. `monitor` must have been made for `descriptor`.
    pub fn new(descriptor: &'static Descriptor, monitor: Monitor) -> Self {
        Self {
            descriptor,
            monitor,
            panel: Panel::of(descriptor),
            presets: Presets::new(descriptor),
            edits: Edits::default(),
            history: History::new(descriptor),
            compare: Compare::default(),
            dice: Roller::default(),
            keys: Keys::default(),
            typing: Typing::default(),
            dump: None,
            activity: Activity::default(),
            meter: Meter::default(),
            last: None,
            awake_until_s: 0.0,
        }
    }

    /// Without a folder it offers only the factory's presets, and never touches the disk.
    pub fn with_preset_folder(mut self, folder: Option<PathBuf>) -> Self {
        folder.into_iter().for_each(|path| self.presets.use_folder(PresetFolder::new(self.descriptor, path)));
        self
    }

    /// The window's size in points. The panel fills a larger window, and is cut off by a smaller one.
    pub fn size(descriptor: &Descriptor) -> Vec2 {
        Self::size_of(descriptor, &Panel::of(descriptor))
    }

    /// Installs the fonts and style. Call it whenever a window opens.
    pub fn open(&mut self, context: &Context) {
        theme::install(context, self.panel.accent);
        self.presets.open();
    }

    /// Draws one frame, and asks for another only while something moves.
    pub fn ui(&mut self, ui: &mut Ui, host: &dyn Host) {
        let window = Rect::from_min_size(
            ui.max_rect().min,
            ui.max_rect().size().max(Self::size_of(self.descriptor, &self.panel)),
        );
        ui.painter().rect_filled(window, 0.0, theme::WINDOW);
        if !theme::is_installed(ui.ctx()) {
            self.open(ui.ctx());
            ui.ctx().request_repaint();
            return;
        }
        let now_s = ui.input(|input| input.time);
        let new_frames = self.monitor.update();
        self.activity.update(new_frames, self.monitor.peaks(), now_s);
        self.meter.update(self.monitor.peaks(), now_s);
        self.presets.follow_file(self.descriptor, host);
        let sound = Sound::at(self.descriptor, host, &self.values(host));

        self.show_header(ui, window, host, &sound);
        let body =
            Rect::from_min_max(window.min + vec2(MARGIN, header::HEIGHT), window.max - Vec2::splat(MARGIN));
        self.show_tiles(ui, body, host, &sound.values);
        if self.dump.as_ref().is_some_and(|dump| dump.show(ui, window)) {
            self.dump = None;
        }
        self.typing.end_frame();
        let is_dragging = ui.input(|input| input.pointer.primary_down());
        self.edits.release(host, is_dragging, now_s);
        self.presets.update(Some(ui.ctx()), host);
        if !is_dragging && self.edits.held().is_none() {
            self.dice.update(ui.ctx(), host, &mut self.edits);
            self.history.record(host, &mut self.edits);
        }
        self.ask_for_frames(ui, host, sound);
    }

    /// Ends any open gesture and note, drops unfinished typing and stops the monitor. Call it when the window closes.
    pub fn close(&mut self, host: &dyn Host) {
        self.keys.release(&mut self.monitor);
        self.edits.finish(host);
        self.presets.close(host);
        self.dice.close();
        self.history.record(host, &mut self.edits);
        self.panel.tiles.place(Rect::ZERO, &mut |leaf, _| {
            if let Leaf::Board(board) = leaf {
                board.close(&mut self.monitor);
            }
        });
        self.monitor.stop();
        self.typing = Typing::default();
        self.dump = None;
        // The next window's clock starts again from zero.
        self.activity = Activity::default();
        self.meter = Meter::default();
        self.last = None;
    }

    /// Whether a text field has focus. At all other times the keys belong to the DAW.
    pub fn wants_keyboard(&self) -> bool {
        self.typing.is_open()
    }

    fn size_of(descriptor: &Descriptor, panel: &Panel) -> Vec2 {
        let size = panel.tiles.size() + vec2(2.0 * MARGIN, header::HEIGHT + MARGIN);
        vec2(size.x.max(header::least_width(descriptor)), size.y).ceil()
    }

    fn values(&self, host: &dyn Host) -> Vec<f32> {
        let params = self.descriptor.params.iter().enumerate();
        let mut values: Vec<f32> = params.map(|(index, param)| param.clamp(host.value(index))).collect();
        if let Some((Owner::Host(index), value)) = self.edits.held() {
            values[index] = self.descriptor.params[index].clamp(value);
        }
        values
    }

    fn ask_for_frames(&mut self, ui: &Ui, host: &dyn Host, sound: Sound) {
        let (now_s, is_touched) = ui.input(|input| (input.time, !input.raw.events.is_empty()));
        let is_unchanged =
            |last: &Sound| last.values == sound.values && is_same(&last.attachment, &sound.attachment);
        if is_touched || self.edits.held().is_some() || !self.last.as_ref().is_some_and(is_unchanged) {
            self.awake_until_s = now_s + LINGER_S;
        }
        self.last = Some(sound);
        if now_s < self.awake_until_s || self.activity.is_sounding() || self.meter.is_moving() {
            ui.ctx().request_repaint();
        } else if host.attachment().is_busy {
            ui.ctx().request_repaint_after(FILE_POLL);
        }
    }

    fn show_header(&mut self, ui: &Ui, window: Rect, host: &dyn Host, sound: &Sound) {
        let Self { descriptor, monitor, edits, history, typing, .. } = self;
        let accent = self.panel.accent;
        let places = header::lay_out(ui.painter(), window, descriptor, accent);
        if button::button(ui, places.dump, "Debug Dump").clicked() {
            self.dump = Some(Dump::new(descriptor, &sound.values, host.preset_name(), monitor));
        }
        header::zoom(ui, places.zoom, host, accent);
        if let Some(preset) = self.presets.show(ui, [places.presets, window], sound, typing, accent) {
            preset.apply(host, edits);
        }
        history.show(ui, places.history, host, edits);
        self.compare.show(ui, places.compare, (sound, host), (history, edits), accent);
        self.dice.show(ui, places.dice, sound, accent);
        if let Some(rect) = places.keys {
            self.keys.show(ui, rect, monitor, audition_channel(sound.attachment.as_ref()), accent);
        }
        if header::panic(ui, places.panic) {
            monitor.send(PANIC);
        }
        self.meter.show(ui, places.meter, accent);
    }

    fn show_tiles(&mut self, ui: &mut Ui, rect: Rect, host: &dyn Host, values: &[f32]) {
        let Self { descriptor, monitor, panel, edits, typing, activity, .. } = self;
        let (idle, status) = (&(panel.idle)(values), &host.attachment());
        let mut desk =
            Desk { descriptor, host, values, monitor, status, activity: *activity, idle, edits, typing };
        show_tiles(ui, &mut panel.tiles, rect, &mut desk);
    }
}

pub(crate) fn show_tiles(ui: &mut Ui, tiles: &mut Tile, rect: Rect, desk: &mut Desk) {
    tiles.place(rect, &mut |leaf, rect| match leaf {
        Leaf::Card(card) => show_card(ui, card, rect, desk),
        Leaf::Board(board) => board.show(ui, rect, desk),
    });
}

fn show_card(ui: &mut Ui, card: &mut Card, rect: Rect, desk: &mut Desk) {
    let (bar, mut inside) = layout::plate(ui.painter(), rect, card.title, card.tint);
    if let Some(picture) = &mut card.picture {
        let controls_height = if card.params.is_empty() { 0.0 } else { CONTROLS_HEIGHT };
        let well =
            inside.with_max_y(inside.bottom() - controls_height - CARD_PADDING - 1.0).shrink2(vec2(1.0, 0.0));
        paint::well(ui.painter(), well, 5.0);
        picture(&ui.painter().with_clip_rect(well), well, &desk.scene(card.tint));
        inside.min.y = inside.bottom() - controls_height;
    }
    if let Some(kind) = desk.descriptor.attachment.filter(|_| card.has_file_bar) {
        file_bar::show(ui, bar, kind, desk.status, desk.host);
    }
    let row = Rect::from_center_size(inside.center(), vec2(inside.width(), CONTROLS_HEIGHT));
    desk.params(ui, row, card.params.clone(), card.tint);
}
