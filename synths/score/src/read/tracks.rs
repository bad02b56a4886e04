//! `[tracks.NAME]`, `[vignettes.NAME]` and `[wobble]`.

use imago_core::text::same_name;
use imago_core::{Descriptor, ParamSet};

use super::node::{Node, Result, Table, hint, quoted};
use super::{check_name, controls, ids, override_with, parts};
use crate::assets::{Finder, Held, Loaded, Role};
use crate::limits::{MOST_PASSES, MOST_TRACKS};
use crate::model::{Material, is_the_scores_own};
use crate::{Bus, Cue, MixerParams, Piece, Section, Settings, Source, Track, play};

const INSTRUMENT_KEYS: [&str; 9] =
    ["instrument", "preset", "sample", "patch", "params", "keys", "notes", "midi", "channel"];
const CUE_KEYS: [&str; 5] = ["control", "at", "align", "duck", "recover"];

pub(super) fn read(entry: Node, is_vignette: bool, piece: &Piece, finder: &mut Finder) -> Result<Track> {
    if piece.tracks.len() == MOST_TRACKS {
        return Err(entry.refuse_key(format_args!("is over the limit of {MOST_TRACKS} tracks and vignettes")));
    }
    let taken = Section::SHARED.iter().map(|&section| piece.section_name(section)).chain([Bus::Dry.name()]);
    check_name(entry, taken.chain(piece.tracks.iter().map(|track| track.name.as_str())))?;
    let table = entry.table()?;
    let descriptor = table.read("instrument", |node| instrument(node, finder))?;
    let own_keys: &[&str] = if is_vignette { &CUE_KEYS } else { &["loop"] };
    let known = [&INSTRUMENT_KEYS[..], &["stem", "beats"], own_keys, &ids(MixerParams::TABLE)].concat();
    let is_param = |key| descriptor.is_some_and(|instrument| instrument.find_param(key).is_ok());
    if let Some(stray) =
        table.entries.iter().find(|it| is_param(it.key) && !known.iter().any(|key| same_name(key, it.key)))
    {
        return Err(stray.refuse_key("is the instrument's; put it in `params = { … }`"));
    }
    table.allow(&known)?;

    let is_looped = table.read("loop", Node::switch)?.unwrap_or(!is_vignette);
    let (source, params, material) = match (table.get("stem"), descriptor) {
        (Some(file), _) => stem(file, &table, is_looped, piece, finder)?,
        (None, Some(descriptor)) => player(descriptor, &table, is_vignette, is_looped, finder)?,
        (None, None) => return Err(entry.refuse_key("needs an `instrument` or a `stem`")),
    };
    let mut mixer = Settings::new(MixerParams::TABLE);
    override_with(&table, &mut mixer)?;
    let cue = is_vignette.then(|| cue(&table, piece)).transpose()?;
    Ok(Track { name: entry.key.into(), source, params, mixer, cue, material })
}

fn instrument(node: Node, finder: &Finder) -> Result<&'static Descriptor> {
    let (id, players) = (node.text()?, finder.shelf.players());
    if let Some(found) = players.iter().find(|player| same_name(player.id, &id)) {
        return Ok(found);
    }
    let ids: Vec<_> = players.iter().map(|player| player.id).collect();
    Err(node.refuse(match (finder.shelf.instruments)().iter().find(|other| same_name(other.id, &id)) {
        Some(other) if other.id == (finder.shelf.score)().id => "a score cannot contain a score".into(),
        Some(effect) => format!("{} is an effect; a track takes one of {}", effect.name, ids.join(", ")),
        None => format!("there is no instrument {}; {}", quoted(&id), hint(&id, &ids)),
    }))
}

/// Finds what a key names, and names it if that fails.
pub(super) fn find(node: Node, role: Role, finder: &mut Finder) -> Result<Held> {
    let name = node.text()?;
    let noun = node.key.to_lowercase();
    finder.find(role, &name).map_err(|cause| node.refuse(format_args!("{noun} {}: {cause}", quoted(&name))))
}

fn stem(
    file: Node,
    table: &Table,
    is_looped: bool,
    piece: &Piece,
    finder: &mut Finder,
) -> Result<(Source, Settings, Material)> {
    table.forbid(&INSTRUMENT_KEYS, "does not go with a `stem`")?;
    if !is_looped {
        table.forbid(&["beats"], "is the length of a loop, and this stem plays once")?;
    }
    let Held::Stem(_, recording) = find(file, Role::Stem, finder)? else { unreachable!("held by its role") };
    let loop_frames = table.read("beats", |node| {
        let bpm = piece.bpm.ok_or_else(|| node.refuse_key("on a stem needs the score to have a `tempo`"))?;
        let seconds = parts::beats(node)? * 60.0 / bpm;
        if recording.seconds() > seconds * MOST_PASSES as f64 {
            return Err(node.refuse(format_args!("a stem may last up to {MOST_PASSES} times its loop")));
        }
        Ok(seconds * f64::from(recording.rate_hz))
    })?;
    let loop_frames = is_looped.then(|| loop_frames.unwrap_or(recording.frames.len() as f64).max(1.0));
    Ok((Source::Stem { file: file.text()? }, Settings::new(&[]), Material::Stem { recording, loop_frames }))
}

fn player(
    descriptor: &'static Descriptor,
    table: &Table,
    is_vignette: bool,
    is_looped: bool,
    finder: &mut Finder,
) -> Result<(Source, Settings, Material)> {
    let (mut params, mut loaded) = preset(descriptor, table, finder)?;
    for (key, is_whole_sound) in [("sample", false), ("patch", true)] {
        let Some(node) = table.get(key) else { continue };
        if descriptor.attachment.is_none_or(|kind| kind.presets.is_some() != is_whole_sound) {
            return Err(node.refuse_key(format_args!("does not go with {}", descriptor.name)));
        }
        let Held::Import(_, imported, _) = find(node, Role::Import(descriptor.id), finder)? else {
            unreachable!("held by its role")
        };
        loaded = Some(imported);
    }
    if let Some(overrides) = table.read("params", Node::table)? {
        let own: Vec<_> =
            params.table.iter().filter(|param| is_the_scores_own(param)).map(|param| param.id).collect();
        overrides.forbid(&own, "is set by the score, for all its tracks")?;
        overrides.allow(&ids(params.table))?;
        override_with(&overrides, &mut params)?;
    }
    let source = Source::Instrument { descriptor, preset: table.read("preset", Node::text)? };
    let part = parts::read(table, is_vignette, is_looped, finder)?;
    Ok((source, params, Material::Instrument { descriptor, loaded, part }))
}

/// The sound that a table's `preset` gives, or the defaults.
fn preset(
    descriptor: &'static Descriptor,
    table: &Table,
    finder: &mut Finder,
) -> Result<(Settings, Option<Loaded>)> {
    let mut settings = Settings::new(descriptor.params);
    let Some(Held::Preset(_, values, loaded)) =
        table.read("preset", |node| find(node, Role::Preset(descriptor.id), finder))?
    else {
        return Ok((settings, None));
    };
    settings.values = values.to_vec();
    Ok((settings, loaded))
}

/// Without the table, Wobble is off. With it, it starts from a preset or from off.
pub(super) fn wobble(table: Option<Table>, finder: &mut Finder) -> Result<Settings> {
    let mut settings = Settings::new(play::WOBBLE.params);
    for (param, value) in settings.table.iter().zip(&mut settings.values) {
        *value = if param.id.ends_with("_cents") { 0.0 } else { *value };
    }
    let Some(table) = table else { return Ok(settings) };
    let params = settings.table.iter().filter(|param| !is_the_scores_own(param));
    table.allow(&params.map(|param| param.id).chain(["preset"]).collect::<Vec<_>>())?;
    if table.get("preset").is_some() {
        (settings, _) = preset(play::WOBBLE, &table, finder)?;
    }
    override_with(&table, &mut settings)?;
    Ok(settings)
}

fn cue(table: &Table, piece: &Piece) -> Result<Cue> {
    let node =
        table.get("control").ok_or_else(|| table.owner.refuse_key("needs a `control` that starts it"))?;
    let name = node.text()?;
    let index = controls::find(&name, &piece.controls)
        .map_err(|cause| node.refuse(format_args!("{} {cause}", quoted(&name))))?;
    let control = &piece.controls[index];
    let far_end = control.from_slot(control.far_slot());
    let at = table.read("at", |node| match controls::value(node, control)? {
        at if at == control.default => Err(node.refuse("`at` must differ from the control's default")),
        at => Ok(at),
    })?;
    Ok(Cue {
        control: index,
        at: at.unwrap_or(0.5 * (control.default + far_end)),
        align_beats: table.read("align", |node| node.number(0..=64))?.unwrap_or(0.0),
        duck: table.read("duck", |node| node.number(0..=1))?.unwrap_or(1.0) as f32,
        recover_s: table.read("recover", |node| node.number(0..=600))?.unwrap_or(2.0) as f32,
    })
}
