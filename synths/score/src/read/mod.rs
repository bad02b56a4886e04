//! A piece from its text. Whatever is not understood is refused with its place, never skipped.

mod controls;
mod node;
mod parts;
mod sheets;
mod tracks;

use imago_core::text::{MAX_TEXT_BYTES, TextError, same_name};
use imago_core::{Param, ParamSet, Preset};
pub use node::ScoreError;
use node::{Node, Result, Table, quoted};

use crate::assets::Finder;
use crate::limits::MOST_NAME_LETTERS;
use crate::params::OUTPUT;
use crate::{DelayParams, MasterParams, Piece, ReverbParams, ScoreParams, Settings, play};

const VERSION: u32 = 1;
const KEYS: [&str; 16] = [
    "version",
    "instrument",
    "name",
    "category",
    "description",
    "tempo",
    "seed",
    "controls",
    "tracks",
    "vignettes",
    "reverb",
    "delay",
    "wobble",
    "master",
    "sheets",
    "params",
];

pub(crate) fn piece(text: &str, finder: &mut Finder) -> Result<Piece> {
    if text.len() > MAX_TEXT_BYTES {
        return Err(ScoreError::nowhere(TextError::TooLarge));
    }
    let root = node::parse(text)?;
    let file = Node::root(text, &root).table()?;
    check_kind(&file)?;
    file.allow(&KEYS)?;
    let words = |key| Ok(file.read(key, Node::text)?.unwrap_or_default());
    let shared = |key, table| {
        let mut settings = Settings::new(table);
        if let Some(entries) = file.read(key, Node::table)? {
            entries.allow(&ids(table))?;
            override_with(&entries, &mut settings)?;
        }
        Ok(settings)
    };
    let mut piece = Piece {
        name: one_line(&words("name")?),
        category: one_line(&words("category")?),
        description: words("description")?,
        bpm: file.read("tempo", |node| node.number(1..=1000))?,
        seed: file.read("seed", |node| node.whole_number(1..=Param::SEED.max as u32))?,
        controls: file.read("controls", controls::read)?.unwrap_or_default(),
        tracks: Vec::new(),
        curves: Vec::new(),
        reverb: shared("reverb", ReverbParams::TABLE)?,
        delay: shared("delay", DelayParams::TABLE)?,
        wobble: Settings::new(play::WOBBLE.params),
        master: shared("master", MasterParams::TABLE)?,
        params: shared("params", &ScoreParams::TABLE[OUTPUT])?,
    };
    piece.wobble = tracks::wobble(file.read("wobble", Node::table)?, finder)?;
    for (key, is_vignette) in [("tracks", false), ("vignettes", true)] {
        for entry in file.read(key, named_tables)?.unwrap_or_default() {
            let track = tracks::read(entry, is_vignette, &piece, finder)?;
            piece.tracks.push(track);
        }
    }
    if let Some(sheets) = file.get("sheets") {
        piece.curves = sheets::read(sheets, &piece)?;
    }
    Ok(piece)
}

/// The version comes first, since a later one may have other keys.
fn check_kind(file: &Table) -> Result<()> {
    let require = |key: &str, line: &str| {
        file.get(key)
            .ok_or_else(|| ScoreError::nowhere(format_args!("not a score: it lacks the line `{line}`")))
    };
    let version = require("version", "version = 1")?;
    let number = version.whole_number(1..=u32::MAX)?;
    if number != VERSION {
        return Err(
            version.refuse(format_args!("version {number} is from a newer Imago; this one reads {VERSION}"))
        );
    }
    let instrument = require("instrument", "instrument = \"score\"")?;
    match instrument.text()? {
        id if same_name(&id, "score") => Ok(()),
        id => Err(instrument.refuse(format_args!("not a score: it is for the instrument {}", quoted(&id)))),
    }
}

/// Names go into menus, and lists of one a line.
fn one_line(text: &str) -> String {
    text.replace(char::is_control, " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn ids(table: &'static [Param]) -> Vec<&'static str> {
    table.iter().map(|param| param.id).collect()
}

/// Takes the values of those entries that the settings have a row for.
fn override_with(entries: &Table, settings: &mut Settings) -> Result<()> {
    for (param, value) in settings.table.iter().zip(&mut settings.values) {
        *value = entries.read(param.id, |node| node.setting(param))?.unwrap_or(*value);
    }
    Ok(())
}

/// The entries of `[controls]` and its like.
fn named_tables(node: Node) -> Result<Vec<Node>> {
    let refuse =
        |_| node.refuse_key(format_args!("holds a table for each name, such as [{}.name]", node.key));
    Ok(node.table().map_err(refuse)?.entries)
}

/// Names become flags' values and files' names.
fn check_name<'a>(entry: Node, mut taken: impl Iterator<Item = &'a str>) -> Result<()> {
    let is_plain = entry.key.chars().all(|letter| letter.is_alphanumeric() || letter == '_' || letter == '-');
    if !is_plain
        || !entry.key.starts_with(char::is_alphanumeric)
        || entry.key.chars().count() > MOST_NAME_LETTERS
    {
        let cause = format_args!(
            "is no name: use up to {MOST_NAME_LETTERS} letters and digits, with _ or - among them"
        );
        return Err(entry.refuse_key(cause));
    }
    match taken.find(|name| same_name(name, entry.key)) {
        Some(name) => Err(entry.refuse_key(format_args!("cannot be the name, since `{name}` is taken"))),
        None => Ok(()),
    }
}

/// A score's text under a preset's name, category and description, and otherwise as it was.
pub(crate) fn retitled(text: &str, preset: &Preset) -> Result<String> {
    let mut text = text.to_owned();
    for (key, words) in
        [("description", &preset.description), ("category", &preset.category), ("name", &preset.name)]
    {
        let written = toml::Value::from(words.as_str());
        let root = node::parse(&text)?;
        let file = Node::root(&text, &root).table()?;
        let first_key = file.entries.first().map_or(0, |entry| entry.key_start);
        let (span, new) = match file.get(key) {
            Some(old) if old.text()? != *words => (old.span(), written.to_string()),
            None if !words.is_empty() => (first_key..first_key, format!("{key} = {written}\n")),
            _ => continue,
        };
        text.replace_range(span, &new);
    }
    Ok(text)
}
