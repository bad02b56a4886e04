//! The MIDI Vocoder's panel: orchid for what it hears, and gold for the notes that it sends.

mod map;
mod roll;

use egui::{Color32, vec2};
use imago_core::ParamSet;
use imago_vocoder::{MapScale, VOCODER, VocoderParams};

use super::Panel;
use crate::layout::Tile;

const ORCHID: Color32 = Color32::from_rgb(255, 124, 204);
const GOLD: Color32 = Color32::from_rgb(255, 214, 110);
const IRIS: Color32 = Color32::from_rgb(158, 170, 255);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);

pub(super) fn panel() -> Panel {
    let group = |title, tint| Tile::group(&VOCODER, title, tint);
    let mut roll = roll::Roll::default();
    let tiles = Tile::Column(vec![
        Tile::picture("Bands and notes", vec2(1160.0, 296.0), ORCHID, move |painter, rect, scene| {
            roll.draw(painter, rect, scene)
        }),
        Tile::Row(vec![
            Tile::Column(vec![group("Bands", ORCHID), group("Notes", GOLD), group("Scale", IRIS)]),
            Tile::Column(vec![
                Tile::Board(Box::new(map::MapBoard), vec2(560.0, 226.0)),
                Tile::Row(vec![group("Monitor", PLAIN), group("Output", PLAIN), group("Host", PLAIN)]),
            ]),
        ]),
    ]);
    Panel { accent: ORCHID, tiles, idle }
}

fn idle(values: &[f32]) -> Vec<&'static str> {
    let params = VocoderParams::from_values(values);
    let is_idle = |id: &&str| match *id {
        "bypass" => false,
        _ if params.bypass => true,
        "gate" => params.legato,
        "base_note" => params.scale == MapScale::Off,
        "release" | "width" => !params.monitor,
        _ => false,
    };
    VOCODER.params.iter().map(|param| param.id).filter(is_idle).collect()
}
