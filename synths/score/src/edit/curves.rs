//! Edits of the sheets.

use std::ops::Range;

use super::outline::Entry;
use super::{Change, Outcome, numbered, written};
use crate::model::is_the_scores_own;
use crate::{Curve, Piece, Point, Section, Shape, Target};

impl Piece {
    /// The settings of a section that a sheet can name. A strip's setting hides its instrument's of that id.
    pub fn targets(&self, section: Section) -> impl Iterator<Item = Target> {
        let strip =
            if let Section::Instrument(track) = section { self.tracks[track].mixer.table } else { &[] };
        let rows = self.settings(section).table.iter().enumerate();
        rows.filter(move |(_, param)| !is_the_scores_own(param) && strip.iter().all(|own| own.id != param.id))
            .map(move |(index, _)| Target { section, index })
    }
}

impl<'a> Change<'a> {
    fn curve(&self, number: usize) -> Result<&'a Curve, String> {
        numbered(&self.piece.curves, number, "curve")
    }

    fn line(&self, control: usize, target: Target) -> [&'a str; 4] {
        let piece = self.piece;
        ["sheets", &piece.controls[control].name, piece.section_name(target.section), piece.param(target).id]
    }

    /// The entry whose value is a curve's list of points.
    fn list(&self, curve: &Curve) -> Result<&Entry, String> {
        let found = self.draft.entries.iter().find(|entry| entry.value.as_ref() == Some(&curve.points_span));
        found.ok_or_else(|| "the curve is not in the text".into())
    }

    pub(super) fn add_curve(&mut self, number: usize, target: Target) -> Outcome {
        let (piece, control) = (self.piece, self.control(number)?);
        self.check_target(target)?;
        let line = self.line(number, target);
        if piece.targets(target.section).all(|other| other != target) || self.draft.has(&line) {
            return Err(format!("`{}.{}` cannot be added to this sheet", line[2], line[3]));
        }
        let value = written(piece.param(target), piece.base(target));
        self.draft.set(&line, 2, &format!("[[{}, {value}], [{}, {value}]]", control.min, control.max));
        Ok(())
    }

    pub(super) fn remove_curve(&mut self, number: usize) -> Outcome {
        let curve = self.curve(number)?;
        let line = self.line(curve.control, curve.target);
        let is_last = self.piece.curves.iter().filter(|other| other.control == curve.control).count() == 1;
        self.draft.remove(&line[..if is_last { 2 } else { 4 }]);
        Ok(())
    }

    pub(super) fn set_shape(&mut self, number: usize, shape: Shape) -> Outcome {
        let curve = self.curve(number)?;
        let (list, Range { start, end }) = (self.list(curve)?, curve.points_span.clone());
        let changes = match list.words.last() {
            Some(word) if !list.is_at(&self.line(curve.control, curve.target)) => {
                vec![(word.span.clone(), shape.name().into())]
            }
            _ if shape == Shape::Line => Vec::new(),
            _ => vec![(start..start, format!("{{ {} = ", shape.name())), (end..end, " }".into())],
        };
        self.draft.splice(changes);
        Ok(())
    }

    pub(super) fn add_point(&mut self, number: usize, point: Point) -> Outcome {
        let curve = self.curve(number)?;
        let new = format!("[{}, {}]", point.at, written(self.piece.param(curve.target), point.value));
        let items = &self.list(curve)?.item.items;
        let changes = match curve.points.partition_point(|other| other.at <= point.at) {
            0 => self.draft.before(&items[0], &new),
            passed => self.draft.after(&items[passed - 1], &new),
        };
        self.draft.splice(changes);
        Ok(())
    }

    pub(super) fn move_point(&mut self, number: usize, index: usize, to: Point) -> Outcome {
        let curve = self.curve(number)?;
        numbered(&curve.points, index, "point")?;
        let control = self.control(curve.control)?;
        let low = curve.points[..index].last().map_or(control.min, |point| point.at);
        let high = curve.points.get(index + 1).map_or(control.max, |point| point.at);
        let changes = self.rewritten(curve, index, Point { at: to.at.clamp(low, high), ..to })?;
        self.draft.splice(changes);
        Ok(())
    }

    /// A number that stays keeps its spelling, such as `"2 kHz"`.
    pub(super) fn rewritten(
        &self,
        curve: &Curve,
        index: usize,
        to: Point,
    ) -> Result<Vec<(Range<usize>, String)>, String> {
        let (from, pair) = (curve.points[index], &self.list(curve)?.item.items[index].items);
        let at = (to.at != from.at).then(|| (pair[0].span.clone(), to.at.to_string()));
        let value = (to.value != from.value)
            .then(|| (pair[1].span.clone(), written(self.piece.param(curve.target), to.value)));
        Ok(at.into_iter().chain(value).collect())
    }

    pub(super) fn remove_point(&mut self, number: usize, index: usize) -> Outcome {
        let items = &self.list(self.curve(number)?)?.item.items;
        if items.len() == 1 {
            return Err("a curve needs a point; remove the curve instead".into());
        }
        let changes = self.draft.without(numbered(items, index, "point")?, items[..index].last());
        self.draft.splice(changes);
        Ok(())
    }
}
