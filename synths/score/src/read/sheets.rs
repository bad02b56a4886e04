//! `[sheets.CONTROL]`, whose lines are `TRACK.SETTING = POINTS`.

use imago_core::text::same_name;

use super::node::{Node, Result, hint, quoted};
use super::{controls, named_tables};
use crate::curve::is_named;
use crate::limits::{MOST_CURVES, MOST_POINTS};
use crate::model::is_the_scores_own;
use crate::{Curve, Piece, Point, Section, Shape, Target};

pub(super) fn read(node: Node, piece: &Piece) -> Result<Vec<Curve>> {
    let mut curves: Vec<Curve> = Vec::new();
    for sheet in named_tables(node)? {
        let control = controls::find(sheet.key, &piece.controls).map_err(|cause| sheet.refuse_key(cause))?;
        for (owner, line) in lines(sheet)? {
            let target = target(owner, line, piece)?;
            if curves.iter().any(|curve| (curve.control, curve.target) == (control, target)) {
                return Err(line.refuse_key("is on this sheet twice"));
            }
            if curves.len() == MOST_CURVES {
                return Err(line.refuse_key(format_args!("is over the limit of {MOST_CURVES} curves")));
            }
            curves.push(curve(line, control, target, piece)?);
        }
    }
    curves.sort_by_key(|curve| curve.points_span.start);
    Ok(curves)
}

/// Each line as two nodes: one keyed by its track or bus, and one by its setting.
fn lines(sheet: Node) -> Result<Vec<(Node, Node)>> {
    let mut lines = Vec::new();
    for entry in sheet.table()?.entries {
        if let Some((owner, setting)) = entry.key.split_once('.') {
            lines.push((entry.renamed(owner), entry.renamed(setting)));
        } else if entry.is_table() {
            lines.extend(entry.table()?.entries.into_iter().map(|line| (entry, line)));
        } else {
            return Err(entry.refuse_key("needs a track or bus and a setting, such as `pad.level`"));
        }
    }
    Ok(lines)
}

/// A track's strip comes before its instrument.
fn target(owner: Node, line: Node, piece: &Piece) -> Result<Target> {
    let sections: Vec<Section> =
        piece.sections().filter(|&it| same_name(piece.section_name(it), owner.key)).collect();
    if sections.is_empty() {
        let mut names: Vec<_> = piece.sections().map(|section| piece.section_name(section)).collect();
        names.dedup();
        return Err(owner.refuse_key(format_args!("is not a track or bus; {}", hint(owner.key, &names))));
    }
    let rows = |&section: &Section| {
        (0..piece.settings(section).table.len()).map(move |index| Target { section, index })
    };
    let targets = || sections.iter().flat_map(rows).filter(|&target| !is_the_scores_own(piece.param(target)));
    targets().find(|&target| same_name(piece.param(target).id, line.key)).ok_or_else(|| {
        let ids: Vec<_> = targets().map(|target| piece.param(target).id).collect();
        let advice = hint(line.key, &ids);
        line.refuse_key(format_args!("is not a setting of {}; {advice}", quoted(owner.key)))
    })
}

fn curve(line: Node, control: usize, target: Target, piece: &Piece) -> Result<Curve> {
    let param = piece.param(target);
    let (mut shape, mut list) = (Shape::Line, line);
    if line.is_table() {
        let table = line.table()?;
        table.allow(&Shape::ALL.map(Shape::name))?;
        let shapes = Shape::ALL.into_iter().filter_map(|shape| Some((shape, table.get(shape.name())?)));
        let [only] = shapes.collect::<Vec<_>>()[..] else {
            return Err(line.refuse_key("takes one of `line`, `smooth` and `steps`"));
        };
        (shape, list) = (only.0, only.1.renamed(line.key));
    }
    let mut points: Vec<Point> = Vec::new();
    for node in list.list(
        1..=MOST_POINTS,
        format_args!("a list of 1 to {MOST_POINTS} points, such as [[0, 0], [1, 1]]"),
    )? {
        let pair = node.list(2..=2, "points of the form [control's value, setting's value]")?;
        let at = controls::value(pair[0], &piece.controls[control])?;
        if let Some(last) = points.last().filter(|last| last.at > at) {
            return Err(pair[0].refuse(format_args!("points go in order, and {at} comes after {}", last.at)));
        }
        points.push(Point { at, value: pair[1].setting(param)? });
    }
    let shape = if is_named(param) { Shape::Steps } else { shape };
    Ok(Curve { control, target, shape, points, points_span: list.span() })
}
