//! K88's panel: violet for where grains come from, rose for the notes, and blue for the space around them.

use egui::{Align2, Color32, Painter, Rangef, Rect, vec2};
use imago_core::{Attachment, ParamSet};
use imago_dsp::hann;
use imago_k88::{GrainPicture, K88, K88Params, K88Picture, Mode, Sample};

use super::Panel;
use crate::layout::Tile;
use crate::paint;
use crate::pictures::{self, GrainField, Mark, Scene, Trails};

const SOURCE: Color32 = Color32::from_rgb(184, 150, 255);
const NOTES: Color32 = Color32::from_rgb(255, 138, 190);
const SPACE: Color32 = Color32::from_rgb(116, 190, 255);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);
const WARM: Color32 = Color32::from_rgb(255, 184, 130);
const PICTURE_HEIGHT: f32 = 290.0;

pub(super) fn panel() -> Panel {
    let group = |title, tint| Tile::group(&K88, title, tint);
    let mut trails = Trails::default();
    let tiles = Tile::Column(vec![
        Tile::Row(vec![
            Tile::picture("Bank", vec2(800.0, PICTURE_HEIGHT), SOURCE, bank).with_file_bar(),
            Tile::picture("Notes", vec2(400.0, PICTURE_HEIGHT), NOTES, move |painter, rect, scene| {
                notes(painter, rect, scene, &mut trails);
            }),
        ]),
        Tile::Row(
            ["Mode", "Pitch", "Bank offset", "Orchestra", "Offset modulation"]
                .map(|title| group(title, SOURCE))
                .into(),
        ),
        Tile::Row(vec![group("Swarm", NOTES), group("Delay", SPACE), group("Delay mod", SPACE)]),
        Tile::Row(vec![group("Output", SPACE), group("Keys", PLAIN), group("Trigger Behavior", PLAIN)]),
    ]);
    Panel { accent: SOURCE, tiles, idle }
}

fn idle(values: &[f32]) -> Vec<&'static str> {
    let params = K88Params::from_values(values);
    let is_swarm = params.mode == Mode::Swarm;
    let is_idle = |id: &&str| match *id {
        "offset" | "fine_offset" | "offset_mod_amount" => !params.sampler_on,
        "offset_mod_freq" | "offset_mod_smoothness" => !params.sampler_on || params.offset_mod_amount == 0.0,
        "voice_spread" | "cluster" => is_swarm || params.voices == 1,
        "random_offset" => is_swarm,
        "scatter" => !is_swarm || !params.sampler_on,
        "note_freq" | "pitch_min" | "pitch_max" | "scale" | "pitch_attenuation" | "note_jitter"
        | "note_skew" => !is_swarm,
        "delay_mix" => params.delay_time == 0.0,
        "delay_time" => params.delay_mix == 0.0 && params.delay_time > 0.0,
        "delay_feedback" | "delay_mod_freq" | "delay_mod_strength" => {
            params.delay_time * params.delay_mix == 0.0
        }
        "reverb_mix" => params.reverb_decay == 0.0,
        "reverb_size" => params.reverb_decay * params.reverb_mix == 0.0,
        "width" => params.voices == 1,
        _ => false,
    };
    K88.params.iter().map(|param| param.id).filter(is_idle).collect()
}

/// Each part of the bank has its hue, which its grains keep in both pictures. The ends meet, as the bank's do.
fn palette(place: f32) -> Color32 {
    let stops = [SOURCE, NOTES, WARM, SPACE];
    let along = place * stops.len() as f32;
    stops[along as usize % stops.len()]
        .lerp_to_gamma(stops[(along as usize + 1) % stops.len()], along.fract())
}

fn sample<'a>(scene: &Scene<'a>) -> &'a Sample {
    scene.attachment.and_then(Attachment::get).unwrap_or(Sample::bank())
}

fn grains<'a>(scene: &'a Scene) -> &'a [GrainPicture] {
    scene.engine::<K88Picture>().map_or(&[], |engine| &engine.grains)
}

fn root(params: &K88Params, scene: &Scene) -> i32 {
    imago_core::root_pitch(
        scene.engine::<K88Picture>().map_or(60, |engine| engine.key),
        params.octave,
        params.semitone,
    )
}

/// Every pitch that the newest key can give.
fn possible_pitches(params: &K88Params, scene: &Scene) -> Vec<f32> {
    let root = root(params, scene) as f32 + params.detune;
    match params.mode {
        Mode::Swarm => params.degrees().map(|degree| root + params.scale.degree(degree) as f32).collect(),
        Mode::Orchestra => (0..params.voices).map(|voice| root + params.cluster_pitch(voice)).collect(),
    }
}

/// A range that holds the pitches, of over an octave, so that it always has a C to label.
fn span(pitches: impl Iterator<Item = f32>) -> Rangef {
    let (low, high) =
        pitches.fold((f32::MAX, f32::MIN), |(low, high), pitch| (low.min(pitch), high.max(pitch)));
    let tight = if low <= high { Rangef::new(low, high) } else { Rangef::point(60.0) };
    tight.expand((7.0 - tight.span() / 2.0).max(1.0))
}

fn bank(painter: &Painter, rect: Rect, scene: &Scene) {
    let (params, sample) = (K88Params::from_values(scene.values), sample(scene));
    let playhead_s = |voice, modulation| params.playhead_s(voice, modulation, sample.seconds());
    let (playheads, random_s) = match params.mode {
        Mode::Swarm => (1, params.scatter),
        Mode::Orchestra => (params.voices, params.random_offset),
    };
    let grain_s = f64::from(params.grain_ms) / 1000.0;
    let reach_s = playhead_s(0, 0.0)..playhead_s(playheads - 1, 1.0) + f64::from(random_s) + grain_s;
    let pitches = span(
        possible_pitches(&params, scene).into_iter().chain(grains(scene).iter().map(|grain| grain.pitch)),
    );
    let field = GrainField::new(painter, rect, sample, reach_s, pitches, palette);
    if !params.sampler_on {
        paint::caption(
            painter,
            rect.center_top() + vec2(0.0, 8.0),
            Align2::CENTER_TOP,
            "Sampler is off: grains come from a sine",
        );
        return;
    }
    let modulation = scene.engine::<K88Picture>().map_or(0.0, |engine| engine.modulation);
    (0..playheads)
        .for_each(|voice| field.playhead(playhead_s(voice, modulation), (playheads as f32).powf(-0.2)));
    grains(scene).iter().for_each(|grain| field.grain(grain, grain_s));
}

fn notes(painter: &Painter, rect: Rect, scene: &Scene, trails: &mut Trails) {
    let (params, now_s) = (K88Params::from_values(scene.values), painter.ctx().input(|input| input.time));
    let mark = |grain: &GrainPicture| Mark {
        pitch: grain.pitch,
        power: (grain.level * hann(grain.phase)).powi(2) / (params.voices as f32).sqrt(),
        color: if params.sampler_on {
            palette((grain.position_s / sample(scene).seconds()) as f32)
        } else {
            scene.tint
        },
    };
    trails.record(now_s, grains(scene).iter().map(mark));
    let possible = possible_pitches(&params, scene);
    trails.show(
        painter,
        rect,
        now_s,
        span(possible.iter().copied().chain(trails.pitches())),
        possible.iter().copied(),
    );

    let held_keys = scene.engine::<K88Picture>().map_or(0, |engine| engine.held_keys);
    let status = match held_keys {
        _ if possible.is_empty() => "No note of the scale lies between Min and Max".into(),
        0 => "Waiting for the trigger".into(),
        1 => format!("Root {}", pictures::note_name(root(&params, scene))),
        _ => format!("{held_keys} keys share the voices"),
    };
    pictures::status(painter, rect, &status);
    if trails.pitches().next().is_some() {
        painter.ctx().request_repaint();
    }
}
