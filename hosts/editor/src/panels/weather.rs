//! Weather's panel: rain blue for the grains and the left channel, and lilac for the right.

use std::collections::VecDeque;

use egui::{Color32, Painter, Pos2, Rect, Stroke, pos2, remap_clamp, vec2};
use imago_core::ParamSet;
use imago_weather::{FilterMode, WEATHER, WeatherParams, WeatherPicture};

use super::Panel;
use crate::layout::Tile;
use crate::pictures::{self, Scene, Sky};
use crate::{paint, theme};

const RAIN: Color32 = Color32::from_rgb(104, 200, 255);
const DUSK: Color32 = Color32::from_rgb(200, 164, 255);
const WIND: Color32 = Color32::from_rgb(150, 228, 196);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);
const SIDES: [Color32; 2] = [RAIN, DUSK];
const HISTORY_S: f64 = 12.0;

pub(super) fn panel() -> Panel {
    let group = |title, tint| Tile::group(&WEATHER, title, tint);
    let (mut sky, mut history) = (Sky::new(SIDES), History::default());
    let tiles = Tile::Column(vec![
        Tile::picture("Sky", vec2(1240.0, 300.0), RAIN, move |painter, rect, scene| {
            sky.draw(painter, rect, scene)
        }),
        Tile::Row(vec![group("Grains", RAIN), group("Character", RAIN), group("Filter", DUSK)]),
        Tile::Row(vec![
            group("FLFO", WIND),
            group("QLFO", WIND),
            group("Gusts", WIND),
            Tile::picture("Filter paths", vec2(560.0, 100.0), WIND, move |painter, rect, scene| {
                history.draw(painter, rect, scene)
            }),
        ]),
        Tile::Row(vec![
            group("Keys", PLAIN),
            Tile::picture("Scope", vec2(420.0, 100.0), PLAIN, pictures::scope),
            group("Output", PLAIN),
            group("Trigger Behavior", PLAIN),
        ]),
    ]);
    Panel { accent: RAIN, tiles, idle }
}

fn idle(values: &[f32]) -> Vec<&'static str> {
    let params = WeatherParams::from_values(values);
    let unfiltered = params.filter_mode == FilterMode::Off;
    let is_idle = |id: &&str| match *id {
        "pulse_freq" => params.pulse == 0.0,
        "scale" => !params.pitch_quantize,
        "glide" => unfiltered || !params.pitch_quantize,
        "min_freq" | "max_freq" | "base_q" | "flfo_strength" | "qlfo_strength" | "wander" => unfiltered,
        "flfo_left_freq" | "flfo_right_freq" => unfiltered || params.flfo_strength == 0.0,
        "qlfo_left_freq" | "qlfo_right_freq" => unfiltered || params.qlfo_strength == 0.0,
        "gust_freq" => params.gust == 0.0,
        _ => false,
    };
    WEATHER.params.iter().map(|param| param.id).filter(is_idle).collect()
}

/// Where the filters and the gust have been.
#[derive(Default)]
struct History(VecDeque<Moment>);

struct Moment {
    time_s: f64,
    octaves: [f32; 2],
    gust: f32,
}

impl History {
    fn draw(&mut self, painter: &Painter, rect: Rect, scene: &Scene) {
        let now_s = painter.ctx().input(|input| input.time);
        match scene.engine::<WeatherPicture>().and_then(|engine| Some((engine.filters?, engine.gust))) {
            Some((filters, gust)) => {
                self.0.push_back(Moment {
                    time_s: now_s,
                    octaves: filters.map(|filter| filter.cutoff_hz.log2()),
                    gust,
                });
            }
            None => self.0.clear(),
        }
        self.0.retain(|moment| now_s - moment.time_s <= HISTORY_S);
        let x = |age_s: f64| rect.right() - 10.0 - (rect.width() - 10.0) * (age_s / HISTORY_S) as f32;
        for second in 0..HISTORY_S as u32 {
            painter.vline(x(second.into()), rect.y_range(), Stroke::new(1.0, theme::GRID));
        }
        pictures::status(painter, rect, &format!("{HISTORY_S} s"));

        let path = |y: &dyn Fn(&Moment) -> f32| -> Vec<Pos2> {
            self.0.iter().map(|moment| pos2(x(now_s - moment.time_s), y(moment))).collect()
        };
        let heights = rect.bottom() - 8.0..=rect.top() + 8.0;
        if WeatherParams::from_values(scene.values).gust > 0.0 {
            let gusts = path(&|moment| remap_clamp(moment.gust, -1.0..=1.0, heights.clone()));
            paint::fill_under(painter, &gusts, rect.bottom(), rect.height(), scene.tint.gamma_multiply(0.25));
        }
        let octaves = || self.0.iter().flat_map(|moment| moment.octaves);
        let range = octaves().fold(f32::MAX, f32::min) - 0.1..=octaves().fold(f32::MIN, f32::max) + 0.1;
        for (side, color) in SIDES.into_iter().enumerate() {
            let path = path(&|moment| remap_clamp(moment.octaves[side], range.clone(), heights.clone()));
            if let Some(&now) = path.last() {
                paint::glow_line(painter, path, 1.4, color);
                paint::spark(painter, now, color);
            }
        }
    }
}
