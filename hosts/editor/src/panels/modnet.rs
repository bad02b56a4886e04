//! Modnet's panel: lime for FM and patch A, and aqua for AM and patch B.

use std::f32::consts::FRAC_1_SQRT_2;

use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, lerp, pos2, vec2};
use imago_core::ParamSet;
use imago_dsp::{Svf, key_to_hz};
use imago_modnet::{Algorithm, MODNET, ModnetParams, ModnetPicture, OPERATORS, Patch, VoicePicture};

use super::Panel;
use crate::layout::Tile;
use crate::pictures::{self, Links, Node, ResponsePlot, Scene};
use crate::{paint, theme};

const LIME: Color32 = Color32::from_rgb(178, 228, 104);
const AQUA: Color32 = Color32::from_rgb(96, 208, 250);
const ROSE: Color32 = Color32::from_rgb(255, 142, 190);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);
/// The FM index that lights a cell fully.
const FULL_INDEX: f32 = 2.0;

pub(super) fn panel() -> Panel {
    let group = |title, tint| Tile::group(&MODNET, title, tint);
    let tiles = Tile::Column(vec![
        Tile::Row(vec![
            Tile::picture("FM matrix", vec2(286.0, 296.0), LIME, fm_matrix),
            Tile::picture("AM matrix", vec2(316.0, 296.0), AQUA, am_matrix),
            Tile::Column(vec![
                Tile::picture("Links", vec2(600.0, 196.0), ROSE, links),
                Tile::picture("Scope", vec2(600.0, 94.0), ROSE, pictures::scope),
            ]),
        ]),
        Tile::Row(vec![group("Network", PLAIN), group("A", LIME), group("B", AQUA)]),
        Tile::Row(vec![
            group("Morph", ROSE).under(100.0, morph),
            group("Output", ROSE).under(100.0, filters),
            group("Envelope", ROSE).under(100.0, envelope),
            Tile::Column(vec![
                group("Voices", PLAIN),
                Tile::Row(vec![group("Notes", PLAIN), group("Trigger Behavior", PLAIN)]),
            ]),
        ]),
    ]);
    Panel { accent: LIME, tiles, idle }
}

fn idle(values: &[f32]) -> Vec<&'static str> {
    let params = ModnetParams::from_values(values);
    let is_idle = |id: &&str| match *id {
        _ if id.starts_with("a_") => params.morph - params.morph_mod_strength >= 1.0,
        _ if id.starts_with("b_") => params.morph + params.morph_mod_strength <= 0.0,
        "morph_mod_freq" => params.morph_mod_strength == 0.0,
        "decay" => params.sustain == 1.0,
        "note_chance" | "note_range" | "scale" => params.note_freq == 0.0,
        _ => false,
    };
    MODNET.params.iter().map(|param| param.id).filter(is_idle).collect()
}

/// The network as the newest note plays it, or else as middle C would.
struct Live {
    params: ModnetParams,
    position: f32,
    voice: Option<VoicePicture>,
}

impl Live {
    fn new(scene: &Scene) -> Self {
        let (params, engine) = (ModnetParams::from_values(scene.values), scene.engine::<ModnetPicture>());
        let voice = engine.and_then(|engine| engine.voices.last().copied());
        Self {
            params,
            position: engine.filter(|_| voice.is_some()).map_or(params.morph, |engine| engine.morph),
            voice,
        }
    }

    fn patch(&self) -> Patch {
        let mut patch = self.params.patch(self.position);
        if let Some(voice) = &self.voice {
            for target in 0..OPERATORS {
                patch.levels[target] *= voice.amplitudes[target] * voice.envelope.sqrt();
                for source in 0..OPERATORS {
                    patch.fm[target][source] *= voice.depths[target] * voice.amplitudes[source];
                    patch.am[target][source] *= voice.amplitudes[source] * voice.amplitudes[target];
                }
            }
        }
        patch.levels = patch.levels.map(|level| 2.0 * level);
        patch
    }
}

fn count_links(matrix: &[[f32; OPERATORS]]) -> String {
    match matrix.as_flattened().iter().filter(|entry| **entry != 0.0).count() {
        1 => "1 link".into(),
        count => format!("{count} links"),
    }
}

fn fm_matrix(painter: &Painter, rect: Rect, scene: &Scene) {
    let live = Live::new(scene);
    let fm = live.patch().fm;
    let entry = |target: usize, source: usize| fm[target][source] / FULL_INDEX;
    pictures::matrix(painter, rect, live.params.operators, entry, None, scene.tint);
    pictures::status(painter, rect, &count_links(&fm));
}

fn am_matrix(painter: &Painter, rect: Rect, scene: &Scene) {
    let live = Live::new(scene);
    let Patch { am, levels, .. } = live.patch();
    let entry = |target: usize, source: usize| am[target][source];
    pictures::matrix(painter, rect, live.params.operators, entry, Some((&levels, ROSE)), scene.tint);
    pictures::status(painter, rect, &count_links(&am));
}

fn links(painter: &Painter, rect: Rect, scene: &Scene) {
    let live = Live::new(scene);
    let (patch, key) = (live.patch(), live.voice.map_or(60, |voice| voice.key));
    let node = |index: usize| Node {
        hz: patch.ratios[index] * key_to_hz(key as f32) + patch.offsets_hz[index],
        level: patch.levels[index],
    };
    let (plot, count) = (Links::new(painter, rect), live.params.operators);
    for (target, source) in (0..count).flat_map(|target| (0..count).map(move |source| (target, source))) {
        plot.arch([node(target), node(source)], patch.fm[target][source] / FULL_INDEX, true, LIME);
        plot.arch([node(target), node(source)], patch.am[target][source], false, AQUA);
    }
    (0..count).rev().for_each(|index| plot.node(node(index), scene.tint));
    let describe = |algorithm: Algorithm| algorithm.param_names().join(" and ");
    let (a, b) = (describe(live.params.a_algorithm), describe(live.params.b_algorithm));
    pictures::status(painter, rect, &format!("A's params: {a}  ·  B's params: {b}"));
}

/// The easing curve from A to B, lit where the LFO reaches.
fn morph(painter: &Painter, rect: Rect, scene: &Scene) {
    const POINTS: usize = 64;
    let Live { params, position, .. } = Live::new(scene);
    let plot = rect.shrink2(vec2(12.0, 14.0));
    let at = |position: f32| {
        pos2(lerp(plot.x_range(), position), lerp(plot.bottom_up_range(), params.eased(position)))
    };
    let curve = |from: f32, to: f32| -> Vec<Pos2> {
        (0..=POINTS).map(|step| at(lerp(from..=to, step as f32 / POINTS as f32).clamp(0.0, 1.0))).collect()
    };
    for share in [0.0, 0.5, 1.0] {
        painter.hline(plot.x_range(), lerp(plot.y_range(), share), Stroke::new(1.0, theme::GRID));
    }
    let shade = move |_, point: Pos2| {
        LIME.lerp_to_gamma(AQUA, ((point.x - plot.left()) / plot.width()).clamp(0.0, 1.0))
    };
    painter.line(curve(0.0, 1.0), egui::epaint::PathStroke::new_uv(1.5, shade));
    if params.morph_mod_strength > 0.0 {
        let reach = curve(params.morph - params.morph_mod_strength, params.morph + params.morph_mod_strength);
        paint::fill_under(painter, &reach, rect.bottom(), plot.height(), scene.tint.gamma_multiply(0.3));
        paint::glow_line(painter, reach, 2.0, scene.tint);
    }
    paint::spark(painter, at(position), scene.tint);
    painter.text(plot.left_bottom() - vec2(0.0, 9.0), Align2::LEFT_BOTTOM, "A", theme::strong(11.0), LIME);
    painter.text(plot.right_top() + vec2(0.0, 9.0), Align2::RIGHT_TOP, "B", theme::strong(11.0), AQUA);
    pictures::status(painter, rect, &format!("{:.1}% of B", 100.0 * params.eased(position)));
}

fn filters(painter: &Painter, rect: Rect, scene: &Scene) {
    let params = ModnetParams::from_values(scene.values);
    let gains = |hz: f32, cutoff_hz: f32| Svf::response(hz / cutoff_hz, FRAC_1_SQRT_2);
    ResponsePlot::new(painter, rect)
        .bold(scene.tint, |hz| gains(hz, params.lpf_freq)[0] * gains(hz, params.hpf_freq)[2]);
}

fn envelope(painter: &Painter, rect: Rect, scene: &Scene) {
    let Live { params, voice, .. } = Live::new(scene);
    pictures::envelope(painter, rect, &params.envelope(), voice.map(|voice| voice.envelope), scene.tint);
}
