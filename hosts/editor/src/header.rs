//! The strip above the groups, which is the same on every panel: the nameplate, Debug Dump, zoom, Panic, and
//! the places of the rest.

use egui::epaint::Mesh;
use egui::{Align2, Color32, Painter, Rect, Role, Ui, pos2, vec2};
use imago_core::{Descriptor, Kind};

use crate::widgets::{button, choosers};
use crate::{Host, icons, keys, paint, theme};

pub(crate) const HEIGHT: f32 = 54.0;
const GAP: f32 = 5.0;
const WIDEST_PRESETS: f32 = 420.0;
const ZOOMS_PERCENT: [u16; 7] = [75, 90, 100, 125, 150, 175, 200];

pub(crate) fn least_width(descriptor: &Descriptor) -> f32 {
    if descriptor.kind == Kind::Instrument { 1256.0 } else { 1080.0 }
}

pub(crate) struct Places {
    pub dump: Rect,
    pub zoom: Rect,
    pub presets: Rect,
    pub history: Rect,
    pub compare: Rect,
    pub dice: Rect,
    /// An effect takes no notes.
    pub keys: Option<Rect>,
    pub panic: Rect,
    pub meter: Rect,
}

/// Paints the window's ground and the nameplate, and shares out the rest of the strip.
pub(crate) fn lay_out(painter: &Painter, window: Rect, descriptor: &Descriptor, accent: Color32) -> Places {
    glow(painter, window, accent);
    let mut strip = window.with_max_y(window.top() + HEIGHT).shrink2(vec2(8.0, 10.0));
    let (left, middle) = (strip.left() + 46.0, strip.center().y);
    icons::moth(painter, pos2(strip.left() + 21.0, middle), accent);
    let name = paint::title(painter, pos2(left, middle - 7.0), descriptor.name, 19.0, theme::TEXT);
    let maker = paint::title(painter, pos2(left + 1.0, middle + 10.5), "Imago", 9.5, accent);
    let place = maker.right_center() + vec2(5.0, 0.0);
    let version = painter.text(
        place,
        Align2::LEFT_CENTER,
        env!("CARGO_PKG_VERSION"),
        theme::regular(9.5),
        theme::LABEL,
    );
    let corner = pos2(name.right().max(version.right()).round() + 12.0, strip.top() - 1.0);
    let dump = Rect::from_min_size(corner, vec2(82.0, 17.0));

    let mut take = |width: f32| {
        let place = strip.with_min_x((strip.right() - width).max(dump.right() + 2.0 * GAP));
        strip.max.x = place.left() - GAP;
        place
    };
    let (meter, panic) = (take(170.0), take(48.0));
    let keys = (descriptor.kind == Kind::Instrument).then(|| take(keys::WIDTH));
    let (dice, compare, history, presets) = (take(34.0), take(80.0), take(58.0), take(WIDEST_PRESETS));
    Places {
        dump,
        zoom: dump.translate(vec2(0.0, 19.0)),
        presets,
        history,
        compare,
        dice,
        keys,
        panic,
        meter,
    }
}

/// The instrument's colour, which falls on the window from the nameplate's corner.
fn glow(painter: &Painter, window: Rect, accent: Color32) {
    let mut mesh = Mesh::default();
    for (y, strengths) in [(window.top(), [0.2, 0.07]), (window.top() + 2.0 * HEIGHT, [0.04, 0.02])] {
        for (x, strength) in [window.left(), window.right()].into_iter().zip(strengths) {
            mesh.colored_vertex(pos2(x, y), theme::WINDOW.lerp_to_gamma(accent, strength));
        }
    }
    mesh.add_triangle(0, 1, 2);
    mesh.add_triangle(1, 3, 2);
    painter.add(mesh);
    painter.rect_filled(window.with_max_y(window.top() + 2.0), 0.0, accent);
}

pub(crate) fn zoom(ui: &Ui, rect: Rect, host: &dyn Host, accent: Color32) {
    let present = host.zoom_percent();
    let response = choosers::dropdown(ui, rect, "Zoom", &format!("{present}%"));
    button::tooltip(&response, "Zoom", "The size of this window, which the project saves.", String::new);
    let rows = || ZOOMS_PERCENT.map(|percent| (percent, format!("{percent}%"), percent == present)).into();
    if let Some(percent) = choosers::menu(&response, accent, rows) {
        host.set_zoom_percent(percent);
    }
}

/// Returns whether it was clicked.
pub(crate) fn panic(ui: &Ui, rect: Rect) -> bool {
    paint::card(ui.painter(), rect);
    let response = button::clickable(ui, rect, Role::Button, "Panic");
    button::tooltip(&response, "Panic", "Ends every note at once.", String::new);
    let color = if response.hovered() { theme::ALERT } else { theme::LABEL };
    ui.painter().text(rect.center(), Align2::CENTER_CENTER, "Panic", theme::regular(11.0), color);
    response.clicked()
}
