//! The parts of a floor that lie above its level: rakes, the ground that they lead up to, and the rails between.

use bevy::math::Vec2;

use super::builder::LayoutBuilder;
use super::stairs::Flight;
use crate::geometry::{Bounds, BoxTree, Region, Segment};
use crate::scene::{Placed, Problem, Rake};

/// Rise over run.
const STEEPEST_WITHOUT_STEPS: f32 = 1.0 / 8.0;
const STEEPEST: f32 = 1.0;
/// A greater drop gets a rail.
const HIGHEST_STEP_M: f32 = 0.25;
const RAIL_M: f32 = 0.06;
const SAMPLED_EVERY_M: f32 = 0.2;
/// Nobody passes a gap of twice this beside a rake, so it joins nothing.
const GAP_M: f64 = 0.2;
/// An exit's passage lies within this of the floor, and is as high.
const PASSAGE_M: f64 = 1.3;

/// Empty on a level floor.
#[derive(Debug, Default)]
pub(crate) struct Relief {
    pub raised: Vec<RaisedArea>,
    /// At every drop.
    pub rails: Vec<Segment>,
    tree: Option<BoxTree>,
}

#[derive(Debug)]
pub(crate) struct RaisedArea {
    pub area: Region,
    /// With heights above the floor. That of a platform does not rise.
    pub surface: Flight,
    /// Its surroundings, as far as they are not on the floor.
    margin: Region,
}

impl RaisedArea {
    /// Beyond it, that of its nearest edge.
    pub fn height_at(&self, point: Vec2) -> f32 {
        let Flight { centre_line, low_m, high_m, .. } = self.surface;
        let share = (point - centre_line.start).dot(centre_line.span()) / centre_line.span().length_squared();
        low_m + share.clamp(0.0, 1.0) * (high_m - low_m)
    }

    fn bounds(&self) -> Bounds {
        self.area.bounds().grown(PASSAGE_M as f32)
    }
}

/// A short piece of a rake's edge, with floor on both sides.
struct EdgePiece {
    line: Segment,
    inside: Vec2,
    outside: Vec2,
}

impl Relief {
    /// `open` is the floor between its walls, and `fixed` has the points at which stairs and lifts meet it.
    pub(super) fn lay_out(rakes: &[Placed<Rake>], open: &Region, fixed: &[Vec2], builder: &mut LayoutBuilder) -> Self {
        let mut relief =
            Self { raised: rakes.iter().map(|rake| raised_by(rake, builder)).collect(), ..Self::default() };
        if rakes.is_empty() {
            return relief;
        }
        relief.index();
        for (rake, raised) in rakes.iter().zip(&relief.raised) {
            if raised.area.within(open).is_empty() {
                builder.report(Problem::error(rake.path.clone(), "the rake does not touch the walkable floor"));
            } else if fixed.iter().any(|&at| raised.area.contains(at) && raised.height_at(at) > HIGHEST_STEP_M) {
                builder.report(Problem::error(rake.path.clone(), "a stair or a lift cannot end on a rake"));
            }
        }
        let is_open = open.locator();
        let edges = relief.raised.iter().flat_map(|raised| raised.area.edges()).flat_map(pieces);
        let edges: Vec<EdgePiece> = edges.filter(|it| is_open(it.inside) && is_open(it.outside)).collect();
        let rest = open.without(&Region::union_of(relief.raised.iter().map(|raised| &raised.area)));
        let patches =
            rest.grown(-GAP_M).patches().map(|core| core.grown(GAP_M + 0.01).within(&rest)).collect::<Vec<_>>();
        let movable = patches.into_iter().filter(|patch| !fixed.iter().any(|&at| patch.contains(at)));
        let platforms: Vec<RaisedArea> = movable.filter_map(|patch| relief.platform(patch, &edges)).collect();
        relief.raised.extend(platforms);
        relief.index();

        let drops = edges
            .iter()
            .filter(|it| (relief.height_at(it.inside) - relief.height_at(it.outside)).abs() > HIGHEST_STEP_M);
        relief.rails = joined(drops.map(|it| it.line));
        relief.raised.iter_mut().for_each(|raised| raised.margin = raised.area.grown(PASSAGE_M).without(open));
        relief
    }

    fn index(&mut self) {
        self.tree = Some(BoxTree::new(self.raised.iter().map(RaisedArea::bounds)));
    }

    /// Ground that can only be reached high up on a rake lies at that height.
    fn platform(&self, area: Region, edges: &[EdgePiece]) -> Option<RaisedArea> {
        let (bounds, is_in) = (area.bounds(), area.locator());
        let beside = edges.iter().filter(|it| bounds.contains(it.outside) && is_in(it.outside));
        let mut heights_m: Vec<f32> =
            beside.map(|it| self.at(it.inside).map_or(0.0, |raised| raised.height_at(it.line.middle()))).collect();
        heights_m.sort_by(f32::total_cmp);
        let height_m = *heights_m.get(heights_m.len() / 2).filter(|_| heights_m[0] > HIGHEST_STEP_M)?;
        let centre_line = Segment::new(bounds.min, bounds.max);
        let surface = Flight { centre_line, width_m: 0.0, low_m: height_m, high_m: height_m, has_steps: false };
        Some(RaisedArea { area, surface, margin: Region::default() })
    }

    /// Of two that overlap, the first.
    #[inline]
    pub fn at(&self, point: Vec2) -> Option<&RaisedArea> {
        let tree = self.tree.as_ref()?;
        let first = |holds: &dyn Fn(&RaisedArea) -> bool| {
            tree.in_any_order(Bounds::around([point])).filter(|&index| holds(&self.raised[index])).min()
        };
        let index =
            first(&|raised| raised.area.contains(point)).or_else(|| first(&|raised| raised.margin.contains(point)));
        Some(&self.raised[index?])
    }

    /// Above the floor's level.
    #[inline]
    pub fn height_at(&self, point: Vec2) -> f32 {
        self.at(point).map_or(0.0, |raised| raised.height_at(point))
    }

    pub fn highest_m(&self) -> f32 {
        self.raised.iter().map(|raised| raised.surface.high_m).fold(0.0, f32::max)
    }

    pub fn has_steps_at(&self, point: Vec2) -> bool {
        self.at(point).is_some_and(|raised| raised.surface.has_steps)
    }

    /// Whether it has steps there, or is too steep.
    pub fn bars_wheels_at(&self, point: Vec2) -> bool {
        self.at(point).is_some_and(|raised| !raised.surface.takes_wheelchairs())
    }

    pub(super) fn rail_footprints(&self) -> impl Iterator<Item = Region> {
        self.rails.iter().map(|&rail| Region::strip(rail, RAIL_M))
    }
}

fn raised_by(placed: &Placed<Rake>, builder: &mut LayoutBuilder) -> RaisedArea {
    let &Rake { from, to, width, rise, base } = placed.item;
    let centre_line = Segment::new(builder.point(placed, from), builder.point(placed, to));
    let (low_m, high_m, width_m) = (base as f32, (base + rise) as f32, width as f32);
    let slope = Flight { centre_line, width_m, low_m, high_m, has_steps: false };
    if slope.gradient() > STEEPEST {
        let message = format!("it rises {rise} m in {:.1} m, which is too steep to walk", centre_line.span().length());
        builder.report(Problem::error(placed.path.field("rise"), message));
    }
    let surface = Flight { has_steps: slope.gradient() > STEEPEST_WITHOUT_STEPS, ..slope };
    RaisedArea { area: Region::strip(centre_line, width_m), surface, margin: Region::default() }
}

/// The area is on an edge's left.
fn pieces(edge: Segment) -> impl Iterator<Item = EdgePiece> {
    let (count, aside) = ((edge.span().length() / SAMPLED_EVERY_M).ceil(), edge.span().normalize().perp() * RAIL_M);
    let at = move |piece: u32| edge.start.lerp(edge.end, piece as f32 / count);
    (0..count as u32).map(move |piece| {
        let line = Segment::new(at(piece), at(piece + 1));
        EdgePiece { line, inside: line.middle() + aside, outside: line.middle() - aside }
    })
}

/// Pieces that go straight on from each other become one.
fn joined(pieces: impl Iterator<Item = Segment>) -> Vec<Segment> {
    let mut lines: Vec<Segment> = Vec::new();
    for piece in pieces {
        let goes_on = |last: &&mut Segment| {
            last.end == piece.start && last.span().normalize().dot(piece.span().normalize()) > 0.99
        };
        match lines.last_mut().filter(goes_on) {
            Some(last) => last.end = piece.end,
            None => lines.push(piece),
        }
    }
    lines
}
