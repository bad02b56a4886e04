//! One instrument's window: what it keeps between frames, and the order in which it is drawn.

use std::time::Duration;

use egui::{Context, Rect, Ui, Vec2, vec2};
use imago_core::{Descriptor, Monitor};

use crate::desk::Desk;
use crate::dump::Dump;
use crate::edits::{Edits, Owner};
use crate::history::History;
use crate::layout::{self, CARD_PADDING, CONTROLS_HEIGHT, Card, Leaf, Tile};
use crate::panels::Panel;
use crate::pictures::{Activity, Meter};
use crate::presets::PresetBar;
use crate::widgets::Typing;
use crate::{Host, file_bar, header, paint, theme};

const MARGIN: f32 = 8.0;
/// How often a still panel looks for automation and new sound.
const IDLE_POLL: Duration = Duration::from_millis(100);

/// The panel of one instance. It outlives its windows, and shares nothing with other editors.
pub struct Editor {
    descriptor: &'static Descriptor,
    monitor: Monitor,
    panel: Panel,
    presets: PresetBar,
    edits: Edits,
    history: History,
    typing: Typing,
    dump: Option<Dump>,
    activity: Activity,
    meter: Meter,
    last_values: Vec<f32>,
}

impl Editor {
    /// An editor with no window yet. `monitor` must have been made for `descriptor`.
    pub fn new(descriptor: &'static Descriptor, monitor: Monitor) -> Self {
        Self {
            descriptor,
            monitor,
            panel: Panel::of(descriptor),
            presets: PresetBar::default(),
            edits: Edits::default(),
            history: History::new(descriptor),
            typing: Typing::default(),
            dump: None,
            activity: Activity::default(),
            meter: Meter::default(),
            last_values: Vec::new(),
        }
    }

    /// The window's size in points. The panel fills a larger window, and is cut off by a smaller one.
    pub fn size(descriptor: &Descriptor) -> Vec2 {
        Self::size_of(&Panel::of(descriptor))
    }

    /// Installs the fonts and style. Call it whenever a window opens.
    pub fn open(&mut self, context: &Context) {
        theme::install(context, self.panel.accent);
        self.presets.fill(self.descriptor);
    }

    /// Draws one frame, and asks for the next: at once while something moves, else in a while.
    pub fn ui(&mut self, ui: &mut Ui, host: &dyn Host) {
        let window =
            Rect::from_min_size(ui.max_rect().min, ui.max_rect().size().max(Self::size_of(&self.panel)));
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
        let values = self.values(host);

        self.show_header(ui, header::Places::within(window), host, &values);
        let body =
            Rect::from_min_max(window.min + vec2(MARGIN, header::HEIGHT), window.max - Vec2::splat(MARGIN));
        self.show_tiles(ui, body, host, &values);
        if self.dump.as_ref().is_some_and(|dump| dump.show(ui, window)) {
            self.dump = None;
        }
        self.typing.end_frame();
        let is_dragging = ui.input(|input| input.pointer.primary_down());
        self.edits.release(host, is_dragging, now_s);
        if !is_dragging && self.edits.held().is_none() {
            self.history.record(host, &mut self.edits);
        }

        let is_changing = values != self.last_values || self.edits.held().is_some();
        if is_changing || self.activity.is_sounding() || self.meter.is_moving() {
            ui.ctx().request_repaint();
        } else {
            ui.ctx().request_repaint_after(IDLE_POLL);
        }
        self.last_values = values;
    }

    /// Ends any open gesture, drops unfinished typing and stops the monitor. Call it when the window closes.
    pub fn close(&mut self, host: &dyn Host) {
        self.edits.finish(host);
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
    }

    /// Whether a text field has focus. At all other times the keys belong to the DAW.
    pub fn wants_keyboard(&self) -> bool {
        self.typing.is_open()
    }

    fn size_of(panel: &Panel) -> Vec2 {
        let size = panel.tiles.size() + vec2(2.0 * MARGIN, header::HEIGHT + MARGIN);
        vec2(size.x.max(header::LEAST_WIDTH), size.y).ceil()
    }

    fn values(&self, host: &dyn Host) -> Vec<f32> {
        let params = self.descriptor.params.iter().enumerate();
        let mut values: Vec<f32> = params.map(|(index, param)| param.clamp(host.value(index))).collect();
        if let Some((Owner::Host(index), value)) = self.edits.held() {
            values[index] = self.descriptor.params[index].clamp(value);
        }
        values
    }

    fn show_header(&mut self, ui: &Ui, places: header::Places, host: &dyn Host, values: &[f32]) {
        let accent = self.panel.accent;
        if header::nameplate(ui, places.nameplate, self.descriptor.name, accent).clicked() {
            self.dump = Some(Dump::new(self.descriptor, values, host.preset_name(), &self.monitor));
        }
        let sound = self.descriptor.preset_form().and(host.attachment().current);
        if let Some(preset) =
            self.presets.show(ui, places.presets, host.preset_name(), sound.as_ref(), values, accent)
        {
            for (index, value) in preset.settings() {
                self.edits.set(host, index, value);
            }
            if self.descriptor.preset_form().is_some() {
                host.set_attachment(preset.attachment.clone());
            }
            host.set_preset_name(&preset.name);
        }
        self.history.show(ui, places.history, host, &mut self.edits);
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
