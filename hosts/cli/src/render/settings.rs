//! Parameter values from the command line: `--set`, `--automate`, and what other flags imply.

use anyhow::{Context, Result, ensure};
use imago_core::{Alias, Descriptor, Trigger};

use super::frame_at;
use crate::args::RenderArgs;
use crate::limits::MAX_LENGTH_S;
use crate::subject::Subject;

/// Lines are sampled on this grid, whatever the block size.
const AUTOMATION_FRAMES: u64 = 16;

/// Every parameter's value at the start. `--set` has the last word.
pub fn starting_values(subject: &Subject, args: &RenderArgs) -> Result<Vec<f32>> {
    let instrument = subject.instrument();
    let mut values = subject.preset.values.clone();
    if let Some(index) = instrument.index_of("trigger") {
        values[index] = if args.midi.is_some() { Trigger::Midi } else { Trigger::Free }.value();
    }
    let own_seed = instrument.index_of("seed").map_or(0, |index| values[index] as u64);
    seeded_values(subject, values, args.seed.unwrap_or(own_seed.max(1)), &args.set)
}

/// The values after `--seed`, and then each `--set`.
pub fn seeded_values(subject: &Subject, mut values: Vec<f32>, seed: u64, set: &[String]) -> Result<Vec<f32>> {
    let (instrument, aliases) = (subject.instrument(), subject.aliases());
    if let Some(index) = instrument.index_of("seed") {
        values[index] = instrument.params[index].check(seed as f64).context("--seed")?;
    }
    for text in set {
        let (index, value) =
            parse_setting(instrument, &aliases, text).with_context(|| place("--set", text))?;
        values[index] = value;
    }
    Ok(values)
}

pub fn automations(subject: &Subject, texts: &[String], rate_hz: u32) -> Result<Vec<Automation>> {
    let (instrument, aliases) = (subject.instrument(), subject.aliases());
    let mut all: Vec<Automation> = Vec::new();
    for text in texts {
        let new = Automation::parse(instrument, &aliases, text, rate_hz)
            .with_context(|| place("--automate", text))?;
        let alias = aliases.iter().find(|alias| alias.index == new.index);
        let id = alias.map_or(instrument.params[new.index].id, |alias| &alias.id);
        ensure!(all.iter().all(|old| old.index != new.index), "--automate has `{id}` twice; join its points");
        all.push(new);
    }
    Ok(all)
}

fn place(flag: &str, text: &str) -> String {
    let shown: String = text.chars().take(60).collect();
    format!("{flag} {shown}{}", if shown.len() < text.len() { "…" } else { "" })
}

/// A parameter's value, from a text in the terms of the name that it was called by.
fn parse_value(instrument: &Descriptor, (index, alias): (usize, Option<&Alias>), text: &str) -> Result<f32> {
    Ok(alias.map_or_else(|| instrument.params[index].parse(text), |alias| alias.parse(text))?)
}

fn parse_setting(instrument: &Descriptor, aliases: &[Alias], text: &str) -> Result<(usize, f32)> {
    let (id, value) = text.split_once('=').context("expected ID=VALUE")?;
    let found = instrument.find_aliased(id, aliases)?;
    Ok((found.0, parse_value(instrument, found, value)?))
}

/// One parameter's path through time.
#[derive(Debug)]
pub struct Automation {
    pub index: usize,
    /// Frame and value, in order. There is at least one.
    points: Vec<(u64, f32)>,
}

impl Automation {
    fn parse(instrument: &Descriptor, aliases: &[Alias], text: &str, rate_hz: u32) -> Result<Self> {
        let (id, points) = text.split_once('=').context("expected ID=SECONDS:VALUE,SECONDS:VALUE,...")?;
        let found = instrument.find_aliased(id, aliases)?;
        let mut latest_s = 0.0;
        let mut parse_point = |point: &str| {
            let (time, value) =
                point.split_once(':').with_context(|| format!("expected SECONDS:VALUE, not `{point}`"))?;
            let time_s = time.trim().parse().ok().filter(|time_s| (0.0..=MAX_LENGTH_S).contains(time_s));
            let time_s =
                time_s.with_context(|| format!("expected 0 to {MAX_LENGTH_S} seconds, not `{time}`"))?;
            ensure!(time_s >= latest_s, "{time_s} s is earlier than the point before it, at {latest_s} s");
            latest_s = time_s;
            Ok((frame_at(time_s, rate_hz), parse_value(instrument, found, value)?))
        };
        let numbered = points.split(',').zip(1..);
        let points =
            numbered.map(|(point, number)| parse_point(point).with_context(|| format!("point {number}")));
        Ok(Self { index: found.0, points: points.collect::<Result<_>>()? })
    }

    /// The value to send at a frame, if one is due there.
    pub fn due_at(&self, frame: u64) -> Option<f32> {
        let passed = self.points.partition_point(|&(at, _)| at <= frame);
        let is_on_grid = frame.is_multiple_of(AUTOMATION_FRAMES);
        match (self.points[..passed].last(), self.points.get(passed)) {
            (Some(&(at, value)), _) if at == frame => Some(value),
            (Some(&(start, from)), Some(&(end, to))) if is_on_grid => {
                let part = (frame - start) as f64 / (end - start) as f64;
                Some((f64::from(from) + (f64::from(to) - f64::from(from)) * part) as f32)
            }
            (None, Some(&(_, first))) if frame == 0 => Some(first),
            _ => None,
        }
    }

    /// Whether a frame lies within a flat line. A host sends nothing there, so nothing fires again.
    pub fn rests_at(&self, frame: u64) -> bool {
        let passed = self.points.partition_point(|&(at, _)| at <= frame);
        let line = self.points[..passed].last().zip(self.points.get(passed));
        line.is_some_and(|(&(start, from), &(_, to))| start < frame && from == to)
    }

    /// The first frame after this one at which a value is due.
    pub fn next_due(&self, frame: u64) -> Option<u64> {
        let passed = self.points.partition_point(|&(at, _)| at <= frame);
        let &(next_point, _) = self.points.get(passed)?;
        let next_grid_line = (frame + 1).next_multiple_of(AUTOMATION_FRAMES);
        Some(if passed == 0 { next_point } else { next_point.min(next_grid_line) })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::render::test_effect::ECHO;

    /// What is sent, at a rate at which a frame is a millisecond.
    fn sent(text: &str) -> Result<Vec<(u64, f32)>> {
        let automation = Automation::parse(&ECHO, &[], text, 1000)?;
        let frames = std::iter::successors(Some(0), |&frame| automation.next_due(frame));
        Ok(frames.take(10_000).map(|frame| (frame, automation.due_at(frame).unwrap())).collect())
    }

    #[test]
    fn a_line_is_sampled_on_the_grid_and_at_its_points() {
        let expected = [(0, 0.25), (8, 0.25), (16, 0.375), (32, 0.625), (40, 0.75)];
        assert_eq!(sent("dry=0.0076:25%,0.0404:0.75").unwrap(), expected);
    }

    #[test]
    fn two_points_at_one_time_are_a_step() {
        assert_eq!(sent("DRY = 0:0, 0.02:0, 0.02:1").unwrap(), [(0, 0.0), (16, 0.0), (20, 1.0)]);
    }

    #[test]
    fn mistakes_are_named() {
        for (text, cause) in [
            ("dry", "expected ID="),
            ("dyr=0:1", "did you mean `dry`?"),
            ("dry=", "point 1: expected SECONDS:VALUE"),
            ("dry=0:0,5,1:1", "point 2: expected SECONDS:VALUE, not `5`"),
            ("dry=2:0,1:1", "point 2: 1 s is earlier"),
            ("dry=-1:0", "not `-1`"),
            ("dry=nan:0", "not `nan`"),
            ("dry=0:2", "point 1: `dry` takes 0 to 1"),
        ] {
            let error = format!("{:#}", sent(text).unwrap_err());
            assert!(error.contains(cause), "{text}: {error}");
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn every_point_is_reached_and_no_gap_passes_the_grid(
            points in prop::collection::btree_map(0..5_000_u64, 0.0..=1.0_f32, 1..8),
        ) {
            let texts: Vec<_> = points.iter().map(|(&ms, value)| format!("{}:{value}", ms as f64 / 1e3)).collect();
            let sent = sent(&format!("dry={}", texts.join(","))).unwrap();
            prop_assert!(points.into_iter().all(|point| sent.contains(&point)));
            prop_assert!(sent[1..].windows(2).all(|pair| (1..=16).contains(&(pair[1].0 - pair[0].0))));
        }

        #[test]
        fn any_text_is_refused_or_stays_in_range(
            text in "(dry=|DRY =|=|é)?(([01]|0\\.[0-9]|-1|nan|1e99|)(:|,|%|=|−|)){0,6}",
        ) {
            let set = parse_setting(&ECHO, &[], &text).into_iter().map(|(_, value)| value);
            let automated = sent(&text).into_iter().flatten().map(|(_, value)| value);
            prop_assert!(set.chain(automated).all(|value| (0.0..=1.0).contains(&value)));
        }
    }
}
