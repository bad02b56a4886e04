//! A panel as a tree of tiles, and where each tile lands in the window.

use std::ops::Range;

use egui::{Color32, Painter, Rect, Ui, vec2};
use imago_core::Descriptor;

use crate::desk::Board;
use crate::pictures::Scene;
use crate::{paint, widgets};

pub(crate) const GAP: f32 = 6.0;
pub(crate) const TITLE_HEIGHT: f32 = 26.0;
pub(crate) const CARD_PADDING: f32 = 6.0;
pub(crate) const CONTROLS_HEIGHT: f32 = 84.0;

/// Paints into a well. It is a closure so that it can remember things between frames.
pub(crate) type Picture = Box<dyn FnMut(&Painter, Rect, &Scene) + Send>;

/// A titled plate with a picture, a row of controls, or the one above the other.
pub(crate) struct Card {
    pub title: &'static str,
    pub params: Range<usize>,
    pub picture: Option<Picture>,
    pub tint: Color32,
    pub has_file_bar: bool,
    size: egui::Vec2,
}

pub(crate) enum Tile {
    Card(Card),
    /// With the least room that it needs.
    Board(Box<dyn Board>, egui::Vec2),
    Row(Vec<Tile>),
    Column(Vec<Tile>),
}

/// A tile that holds no others.
pub(crate) enum Leaf<'a> {
    Card(&'a mut Card),
    Board(&'a mut dyn Board),
}

/// The places in the table of the group of this title.
pub(crate) fn group_indices(descriptor: &Descriptor, title: &str) -> Range<usize> {
    let params = descriptor.params;
    let first = params.iter().take_while(|param| param.group != title).count();
    let end = first + params[first..].iter().take_while(|param| param.group == title).count();
    debug_assert!(first < end, "{} has no group `{title}`", descriptor.name);
    first..end
}

/// Paints a card's plate and title, and returns what the title leaves of its bar, and the room below.
pub(crate) fn plate(painter: &Painter, rect: Rect, title: &str, tint: Color32) -> (Rect, Rect) {
    paint::card(painter, rect);
    let title = paint::title(painter, rect.min + vec2(12.0, TITLE_HEIGHT / 2.0 + 1.0), title, 9.5, tint);
    let (bar, below) = rect.shrink2(vec2(CARD_PADDING, 0.0)).split_top_bottom_at_y(rect.top() + TITLE_HEIGHT);
    (bar.shrink2(vec2(1.0, 0.0)).with_min_x(title.right().round() + 12.0), below)
}

impl Tile {
    /// The controls of the table's group of this title.
    pub fn group(descriptor: &Descriptor, title: &'static str, tint: Color32) -> Self {
        let params = group_indices(descriptor, title);
        let controls_width: f32 = descriptor.params[params.clone()].iter().map(widgets::control_width).sum();
        let size =
            vec2(controls_width.max(title_width(title)) + 2.0 * CARD_PADDING, TITLE_HEIGHT + CONTROLS_HEIGHT);
        Self::Card(Card { title, params, picture: None, tint, has_file_bar: false, size })
    }

    /// A picture on a card of its own, of at least `size`.
    pub fn picture(
        title: &'static str,
        size: egui::Vec2,
        tint: Color32,
        picture: impl FnMut(&Painter, Rect, &Scene) + Send + 'static,
    ) -> Self {
        Self::Card(Card {
            title,
            params: 0..0,
            picture: Some(Box::new(picture)),
            tint,
            has_file_bar: false,
            size,
        })
    }

    /// Puts a picture above a group's controls.
    pub fn under(
        mut self,
        height: f32,
        picture: impl FnMut(&Painter, Rect, &Scene) + Send + 'static,
    ) -> Self {
        if let Self::Card(card) = &mut self {
            card.picture = Some(Box::new(picture));
            card.size.y += height;
        }
        self
    }

    /// Puts the attachment's name and buttons in a card's title bar, where a picture's status would be.
    pub fn with_file_bar(mut self) -> Self {
        if let Self::Card(card) = &mut self {
            card.has_file_bar = true;
        }
        self
    }

    /// The least room that the tile needs.
    pub fn size(&self) -> egui::Vec2 {
        match self {
            Self::Card(card) => card.size,
            Self::Board(_, size) => *size,
            Self::Row(tiles) => size_along(tiles, 0),
            Self::Column(tiles) => size_along(tiles, 1),
        }
    }

    /// Shares out `rect`, spare room in proportion to need, and visits the leaves in reading order.
    pub fn place(&mut self, rect: Rect, visit: &mut dyn FnMut(Leaf, Rect)) {
        let needed = self.size();
        let on_points = Rect::from_min_max(rect.min.round(), rect.max.round());
        let (tiles, axis) = match self {
            Self::Card(card) => return visit(Leaf::Card(card), on_points),
            Self::Board(board, _) => return visit(Leaf::Board(board.as_mut()), on_points),
            Self::Row(tiles) => (tiles, 0),
            Self::Column(tiles) => (tiles, 1),
        };
        let gaps = GAP * (tiles.len() as f32 - 1.0);
        let stretch = (rect.size()[axis] - gaps) / (needed[axis] - gaps);
        let mut share = rect;
        for tile in tiles {
            share.max[axis] = share.min[axis] + tile.size()[axis] * stretch;
            tile.place(share, visit);
            share.min[axis] = share.max[axis] + GAP;
        }
    }
}

fn title_width(title: &str) -> f32 {
    24.0 + 7.2 * title.len() as f32
}

fn size_along(tiles: &[Tile], axis: usize) -> egui::Vec2 {
    let mut total = egui::Vec2::ZERO;
    total[axis] = -GAP;
    for size in tiles.iter().map(Tile::size) {
        total[axis] += size[axis] + GAP;
        total[1 - axis] = total[1 - axis].max(size[1 - axis]);
    }
    total
}

pub(crate) fn split_off_left(rect: Rect, width: f32) -> (Rect, Rect) {
    (rect.with_max_x(rect.left() + width), rect.with_min_x(rect.left() + width + GAP))
}

pub(crate) fn split_off_bottom(rect: Rect, height: f32) -> (Rect, Rect) {
    (rect.with_max_y(rect.bottom() - height - GAP), rect.with_min_y(rect.bottom() - height))
}

/// Takes a strip from the top of `rect`.
pub(crate) fn take_top(rect: &mut Rect, height: f32) -> Rect {
    let strip = rect.with_max_y(rect.top() + height);
    rect.min.y += height;
    strip
}

/// Takes a cell from the left of `rect`, and a gap after it.
pub(crate) fn take_left(rect: &mut Rect, width: f32) -> Rect {
    let cell;
    (cell, *rect) = split_off_left(*rect, width);
    cell
}

/// The well that fills the room below a card's title.
pub(crate) fn well_in(ui: &Ui, below_title: Rect) -> Rect {
    let well = below_title.with_max_y(below_title.bottom() - 7.0).shrink2(vec2(1.0, 0.0));
    paint::well(ui.painter(), well, 5.0);
    well
}
