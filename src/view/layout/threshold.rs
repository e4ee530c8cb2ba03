//! Where an exit passes through the outer wall.

use bevy::math::Vec2;

use super::measures::beside;
use super::style::Style;
use crate::geometry::{Region, Segment};
use crate::sim::{ExitId, ExitSite};

pub(in crate::view) struct Threshold {
    pub exit: ExitId,
    /// On the inner face of the wall, with the outside on its right. Through the middle of an exit that touches none.
    pub line: Segment,
    pub outward: Vec2,
    /// The thickness of the wall, if there is one to go through.
    pub depth_m: Option<f32>,
}

impl Threshold {
    pub(super) fn of(exit: &ExitSite, air: &Region, style: &Style) -> Self {
        let normal = |edge: &Segment| -edge.span().perp();
        let at_walls: Vec<Segment> = exit.area.edges().filter(|&edge| !air.contains(beside(edge, 0.05))).collect();
        let overall: Vec2 = at_walls.iter().map(normal).sum();
        let facing = at_walls.iter().max_by(|a, b| normal(a).dot(overall).total_cmp(&normal(b).dot(overall)));
        let facing = facing.filter(|_| overall.length() > 0.1);
        let outward = facing.map_or(exit.centre - air.centre(), normal).normalize_or(Vec2::Y);

        let along = outward.perp();
        let in_line: Vec<Segment> = match facing {
            Some(_) => {
                at_walls.iter().copied().filter(|edge| normal(edge).normalize_or_zero().dot(outward) > 0.7).collect()
            }
            None => exit.area.edges().collect(),
        };
        let corners = || in_line.iter().flat_map(|edge| [edge.start, edge.end]).map(|corner| corner - exit.centre);
        let [first_m, last_m] =
            [f32::min, f32::max].map(|pick| corners().map(|at| at.dot(along)).reduce(pick).unwrap_or(0.0));
        let middle = exit.centre + outward * facing.map_or(0.0, |edge| (edge.start - exit.centre).dot(outward));
        let line = Segment::new(middle + along * first_m, middle + along * last_m);

        let depth_m = style.outer_wall_m as f32;
        let leads_outside = facing.is_some() && !air.contains(beside(line, depth_m + 0.3));
        Self { exit: exit.id, line, outward, depth_m: leads_outside.then_some(depth_m) }
    }

    /// The same line, so far outward.
    pub fn shifted(&self, distance_m: f32) -> Segment {
        Segment::new(self.line.start + self.outward * distance_m, self.line.end + self.outward * distance_m)
    }

    /// The opening in the wall.
    pub(super) fn cut(&self) -> Option<Region> {
        self.depth_m.map(|depth_m| Region::strip(self.shifted(depth_m / 2.0), depth_m + 0.3))
    }
}
