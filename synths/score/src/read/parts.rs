//! A track's `keys`, `notes` or `midi`.

use std::sync::Arc;

use super::node::{Node, Result, Table, quoted};
use super::tracks::find;
use crate::assets::{Finder, Held, Role};
use crate::limits::{MOST_BEATS, MOST_KEYS, MOST_NOTES};
use crate::phrase::{Action, Part, Phrase, Step};

const BAR_BEATS: f64 = 4.0;
const SHORTEST_LOOP_BEATS: f64 = 1.0 / 16.0;
/// A phrase that ends this little past a bar line was played a touch late.
const LATE_BEATS: f64 = 1.0 / 16.0;

pub(super) fn beats(node: Node) -> Result<f64> {
    node.number(SHORTEST_LOOP_BEATS..=MOST_BEATS)
}

pub(super) fn read(table: &Table, is_vignette: bool, is_looped: bool, finder: &mut Finder) -> Result<Part> {
    let length = table.read("beats", beats)?;
    let mut steps = if let Some(file) = table.get("midi") {
        table.forbid(&["keys", "notes"], "does not go with `midi`")?;
        midi(file, table, finder)?
    } else if let Some(notes) = table.get("notes") {
        table.forbid(&["keys", "channel"], "does not go with `notes`")?;
        let form = format_args!("a list of 1 to {MOST_NOTES} notes, such as [[0, \"C4\", 1]]");
        notes.list(1..=MOST_NOTES, form)?.into_iter().map(|node| note(node, length)).collect::<Result<_>>()?
    } else if is_vignette {
        return Err(table.owner.refuse_key("needs `notes` or `midi` to play"));
    } else {
        table.forbid(&["beats", "loop", "channel"], "goes with `notes` or `midi`")?;
        return Ok(Part::Keys(table.read("keys", keys)?.unwrap_or(vec![60])));
    };
    steps.sort_by(|a, b| a.beat.total_cmp(&b.beat));
    let end = steps.iter().map(Step::end_beat).fold(0.0, f64::max);
    let bars = ((end - LATE_BEATS) / BAR_BEATS).ceil().max(1.0);
    let beats = length.unwrap_or(if is_looped { bars * BAR_BEATS } else { end });
    // A pedal that lifts at the very end must still lift.
    steps.retain(|step| step.beat < beats || step.beat == beats && matches!(step.action, Action::Message(_)));
    Ok(Part::Phrase(Arc::new(Phrase { steps, beats, is_looped })))
}

fn midi(file: Node, table: &Table, finder: &mut Finder) -> Result<Vec<Step>> {
    let Held::Midi(_, all) = find(file, Role::Midi, finder)? else { unreachable!("held by its role") };
    let channel = table.read("channel", |node| node.whole_number(1..=16))?;
    let is_wanted = |step: &&Step| channel.is_none_or(|channel| u32::from(step.channel) + 1 == channel);
    let steps: Vec<Step> = all.iter().filter(is_wanted).copied().collect();
    if !steps.iter().any(|step| matches!(step.action, Action::Note { .. })) {
        let place = channel.map_or(String::new(), |channel| format!(" on channel {channel}"));
        return Err(file.refuse(format_args!("{} has no notes{place}", quoted(&file.text()?))));
    }
    Ok(steps)
}

fn keys(node: Node) -> Result<Vec<u8>> {
    let form = format_args!("a list of 1 to {MOST_KEYS} keys, such as [\"C3\", 55]");
    node.list(1..=MOST_KEYS, form)?.into_iter().map(key).collect()
}

fn note(node: Node, length: Option<f64>) -> Result<Step> {
    let items = node.list(3..=4, "notes of the form [beat, key, beats] or [beat, key, beats, velocity]")?;
    let beat = items[0].number(0.0..=MOST_BEATS)?;
    if let Some(length) = length.filter(|&length| beat >= length) {
        return Err(items[0]
            .refuse(format_args!("beat {beat} lies beyond the phrase's {length} beats, counted from 0")));
    }
    let (key, beats) = (key(items[1])?, items[2].number(0.001..=MOST_BEATS)?);
    let velocity = items.get(3).map_or(Ok(1.0), |item| item.number(0.001..=1.0))? as f32;
    Ok(Step { beat, channel: 0, action: Action::Note { key, velocity, beats } })
}

fn key(node: Node) -> Result<u8> {
    let text = node.text()?;
    let key =
        text.trim().parse().ok().or_else(|| named_key(text.trim())).filter(|key| (0..128).contains(key));
    let refuse = || {
        node.refuse(format_args!(
            "{} is no key; give 0 to 127, or a name such as C4 (60), F#2 or Bb3",
            quoted(&text)
        ))
    };
    Ok(key.ok_or_else(refuse)? as u8)
}

fn named_key(name: &str) -> Option<i32> {
    let mut letters = name.chars();
    let natural = "C D EF G A B".find(letters.next()?.to_ascii_uppercase())? as i32;
    let rest = letters.as_str();
    let sharp = rest.strip_prefix(['#', '♯']).map(|octave| (1, octave));
    let (shift, octave) =
        sharp.or(rest.strip_prefix(['b', 'B', '♭']).map(|octave| (-1, octave))).unwrap_or((0, rest));
    Some(12 * (i32::from(octave.parse::<i8>().ok()?) + 1) + natural + shift)
}
