//! What a parameter table cannot say about its panel: colours, rows and pictures. One file an instrument.

mod bob;
mod k88;
mod modnet;
mod score;
mod stack;
mod vocoder;
mod weather;
mod wobble;

use egui::{Color32, vec2};
use imago_core::{Attachment, Descriptor};

use crate::layout::{GAP, Tile};
use crate::pictures;

const PLAIN_ACCENT: Color32 = Color32::from_rgb(132, 184, 255);
const PLAIN_ROW_WIDTH: f32 = 1200.0;

pub(crate) struct Panel {
    pub accent: Color32,
    pub tiles: Tile,
    /// The ids of the parameters that have no effect at these values.
    pub idle: fn(&[f32]) -> Vec<&'static str>,
}

impl Panel {
    pub fn of(descriptor: &Descriptor) -> Self {
        match descriptor.id {
            "bob" => bob::panel(),
            "k88" => k88::panel(),
            "modnet" => modnet::panel(),
            "score" => score::panel(),
            "stack" => stack::panel(),
            "weather" => weather::panel(),
            "wobble" => wobble::panel(),
            "vocoder" => vocoder::panel(),
            _ => Self::plain(descriptor),
        }
    }

    /// For an instrument with no file here: a scope, and its groups wrapped into rows.
    fn plain(descriptor: &Descriptor) -> Self {
        let mut rows = vec![Tile::picture("Scope", vec2(400.0, 160.0), PLAIN_ACCENT, pictures::scope)];
        let (mut row, mut width) = (Vec::new(), 0.0);
        for params in descriptor.params.chunk_by(|one, next| one.group == next.group) {
            let tile = Tile::group(descriptor, params[0].group, PLAIN_ACCENT);
            if !row.is_empty() && width + tile.size().x > PLAIN_ROW_WIDTH {
                rows.push(Tile::Row(std::mem::take(&mut row)));
                width = 0.0;
            }
            width += tile.size().x + GAP;
            row.push(tile);
        }
        rows.push(Tile::Row(row));
        Self { accent: PLAIN_ACCENT, tiles: Tile::Column(rows), idle: |_| Vec::new() }
    }
}

/// The channel on which the header's keys play. In Stack's classic mode it picks the instrument.
pub(crate) fn audition_channel(attachment: Option<&Attachment>) -> u8 {
    attachment.and_then(Attachment::get::<imago_stack::Document>).map_or(0, |document| document.chosen as u8)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plain_panel_wraps_every_parameter_in_order() {
        let mut tiles = Panel::plain(&imago_bob::BOB).tiles;
        let rect = egui::Rect::from_min_size(egui::Pos2::ZERO, tiles.size());
        let mut indices = Vec::new();
        tiles.place(rect, &mut |leaf, _| {
            if let crate::layout::Leaf::Card(card) = leaf {
                indices.extend(card.params.clone());
            }
        });
        assert!(indices.into_iter().eq(0..imago_bob::BOB.params.len()));
        assert!(rect.width() <= PLAIN_ROW_WIDTH);
    }
}
