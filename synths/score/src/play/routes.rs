//! The sheets, turned round: for each setting, the curves that move it.

use crate::curve::combine;
use crate::model::is_the_scores_own;
use crate::{Piece, Target};

struct Route {
    target: Target,
    curves: Vec<usize>,
    /// A bit for each control that moves it.
    controls: u32,
}

/// Every setting of a piece, with those that curves move first.
pub(super) struct Routes(Vec<Route>);

impl Routes {
    pub fn new(piece: &Piece) -> Self {
        let rows =
            |section| (0..piece.settings(section).table.len()).map(move |index| Target { section, index });
        let route = |target| {
            let curves: Vec<_> =
                (0..piece.curves.len()).filter(|&at| piece.curves[at].target == target).collect();
            let controls = curves.iter().fold(0, |bits, &at| bits | 1 << piece.curves[at].control);
            Route { target, curves, controls }
        };
        let targets =
            piece.sections().flat_map(rows).filter(|&target| !is_the_scores_own(piece.param(target)));
        let mut routes: Vec<_> = targets.map(route).collect();
        routes.sort_by_key(|route| route.controls == 0);
        Self(routes)
    }

    /// The settings of the controls whose bits are in `moved`, or with `None` all settings, and their values.
    pub fn values(
        &self,
        piece: &Piece,
        positions: &[f32],
        moved: Option<u32>,
    ) -> impl Iterator<Item = (Target, f32)> {
        let candidates = self
            .0
            .iter()
            .take_while(move |route| moved.is_none_or(|moved| moved != 0 && route.controls != 0));
        candidates.filter(move |route| moved.is_none_or(|moved| moved & route.controls != 0)).map(|route| {
            let param = piece.param(route.target);
            let curves = route.curves.iter().map(|&at| &piece.curves[at]);
            let values = curves.map(|curve| curve.value_at(param, positions[curve.control]));
            (route.target, combine(param, piece.base(route.target), values))
        })
    }
}
