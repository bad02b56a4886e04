//! BOB's panel: amber for the notes, and teal for what shapes their sound.

use egui::{Color32, Painter, Rect, vec2};
use imago_bob::{ArpPicture, BOB, BobParams, BobPicture, VoicePicture};
use imago_core::ParamSet;
use imago_dsp::LadderTuning;

use super::Panel;
use crate::layout::Tile;
use crate::pictures::{self, NoteLook, PianoRoll, ResponsePlot, Scene};

const NOTES: Color32 = Color32::from_rgb(255, 178, 77);
const SOURCE: Color32 = Color32::from_rgb(255, 138, 112);
const SHAPE: Color32 = Color32::from_rgb(84, 214, 200);
const PLAIN: Color32 = Color32::from_rgb(176, 190, 216);

pub(super) fn panel() -> Panel {
    let group = |title, tint| Tile::group(&BOB, title, tint);
    let tiles = Tile::Column(vec![
        Tile::picture("Coming notes", vec2(600.0, 192.0), NOTES, arpeggio),
        Tile::Row(["Arpeggiateur", "Pattern", "Tempo", "Pedal note"].map(|title| group(title, NOTES)).into()),
        Tile::Row(vec![
            group("Pitch", SOURCE),
            group("OSC amp", SOURCE),
            Tile::picture("Scope", vec2(400.0, 100.0), SOURCE, pictures::scope),
        ]),
        Tile::Row(vec![
            group("Filter", SHAPE).under(100.0, filter),
            group("FENV", SHAPE).under(100.0, filter_envelope),
            group("AENV", SHAPE).under(100.0, amp_envelope),
            Tile::Column(vec![
                group("Voices", PLAIN),
                Tile::Row(vec![group("Output", PLAIN), group("Trigger Behavior", PLAIN)]),
            ]),
        ]),
    ]);
    Panel { accent: NOTES, tiles, idle }
}

fn idle(values: &[f32]) -> Vec<&'static str> {
    let params = BobParams::from_values(values);
    let is_idle = |id: &&str| match *id {
        _ if id.starts_with("arp_") && !params.arp => true,
        "arp_bpm" => params.arp_sync,
        "arp_ping_pong" => params.arp_random,
        "pedal_pitch" => params.pedal_amp == 0.0,
        "square_pitch" | "pwm" => params.square_amp == 0.0,
        "pwm_freq" => params.square_amp == 0.0 || params.pwm == 0.0,
        "saw_pitch" => params.saw_amp == 0.0,
        "sine_pitch" => params.sine_amp == 0.0,
        "fenv_attack" | "fenv_decay" | "fenv_sustain" | "fenv_release" => params.fenv_amount == 0.0,
        "spread" => params.voices == 1,
        _ => false,
    };
    BOB.params.iter().map(|param| param.id).filter(is_idle).collect()
}

fn voices<'a>(scene: &'a Scene) -> &'a [VoicePicture] {
    scene.engine::<BobPicture>().map_or(&[], |engine| &engine.voices)
}

fn newest_voice(scene: &Scene) -> Option<VoicePicture> {
    voices(scene).iter().rfind(|voice| !voice.is_pedal).copied()
}

/// Every pitch that the loop holds, whatever the dice say.
fn loop_pitches(mut params: BobParams, arp: &ArpPicture) -> impl Iterator<Item = f32> {
    (params.arp_random, params.arp_ping_pong) = (false, false);
    (0..params.arp_loop).map(move |step| arp.step(&params, step.into()).pitch as f32)
}

fn arpeggio(painter: &Painter, rect: Rect, scene: &Scene) {
    let params = BobParams::from_values(scene.values);
    let arp = scene.engine::<BobPicture>().map(|engine| engine.arp).unwrap_or_default();
    let root = params.root_pitch(arp.key);
    let pedal = (params.pedal_amp > 0.0).then_some(root as f32 + params.pedal_pitch);
    let played = voices(scene).iter().filter(|_| !params.arp).map(|voice| voice.pitch);
    let period = if params.arp_ping_pong { (2 * params.arp_loop - 2).max(1) } else { params.arp_loop };
    let pitches = loop_pitches(params, &arp).chain(pedal).chain(played);
    let roll = PianoRoll::new(painter, rect, pitches, arp.position, params.arp_loop.max(32) as f32 + 8.0);

    for step in roll.steps() {
        let starts_loop = !params.arp_random && step.rem_euclid(period.into()) == 0;
        roll.grid_line(step, step.rem_euclid(params.arp_subdivision.into()) == 0, starts_loop);
    }
    if let Some(pitch) = pedal {
        roll.drone(pitch, SOURCE);
    }
    // Only a host's count-in has steps before the first.
    let first = if arp.running { (arp.next_step - 1).min(0) } else { 0 };
    for step in roll.steps().filter(|&step| step >= first) {
        let note = arp.step(&params, step);
        let start = step as f64 + f64::from(params.arp_offset);
        let look = match note.sounds {
            false => NoteLook::Skipped,
            true if !params.arp => NoteLook::Preview,
            true if arp.running && step < arp.next_step => NoteLook::Struck,
            true => NoteLook::Coming,
        };
        roll.note(start, params.arp_gate, note.pitch as f32, look, scene.tint);
    }
    let lit: Vec<(f32, f32)> = voices(scene).iter().map(|voice| (voice.pitch, voice.aenv_level)).collect();
    roll.finish(&lit, scene.tint);

    let status = match (params.arp, arp.running) {
        (false, _) => "Arp is off: keys play their own notes".into(),
        (true, false) => "Waiting for the trigger".into(),
        (true, true) => {
            format!("Root {}  ·  {:.1} steps a second", pictures::note_name(root), arp.steps_per_second)
        }
    };
    pictures::status(painter, rect, &status);
    if arp.running {
        painter.ctx().request_repaint();
    }
}

/// Dashes for the envelope's rest and peak, and a solid curve for the newest note, or else for the sustain.
fn filter(painter: &Painter, rect: Rect, scene: &Scene) {
    let params = BobParams::from_values(scene.values);
    let voice = newest_voice(scene);
    let pitch = voice.map_or(params.root_pitch(60) as f32, |voice| voice.pitch);
    let ladder = |cutoff_hz: f32| move |hz: f32| LadderTuning::response(hz / cutoff_hz, params.resonance);
    let plot = ResponsePlot::new(painter, rect);
    for envelope in [0.0, 1.0] {
        plot.faint(scene.tint, ladder(params.filter_hz(pitch, envelope)));
    }
    let cutoff_hz = params.filter_hz(pitch, voice.map_or(params.fenv_sustain, |voice| voice.fenv_level));
    plot.bold(scene.tint, ladder(cutoff_hz));
    pictures::status(painter, rect, &format!("{cutoff_hz:.0} Hz"));
}

fn filter_envelope(painter: &Painter, rect: Rect, scene: &Scene) {
    let level = newest_voice(scene).map(|voice| voice.fenv_level);
    pictures::envelope(painter, rect, &BobParams::from_values(scene.values).fenv(), level, scene.tint);
}

fn amp_envelope(painter: &Painter, rect: Rect, scene: &Scene) {
    let level = newest_voice(scene).map(|voice| voice.aenv_level);
    pictures::envelope(painter, rect, &BobParams::from_values(scene.values).aenv(), level, scene.tint);
}
