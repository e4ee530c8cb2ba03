//! The ground that one thing takes, ready to be painted, pointed at and snapped to.

use std::f64::consts::TAU;

use bevy::math::DVec2;

use super::shapes::{Edge, Extent, edges, least, strip};
use super::unfold::Placed;
use super::{Form, Id, Kind, Thing};
use crate::geometry::Region;
use crate::scene::{Furniture, Point, Shape, Stair, StairKind};

const ELLIPSE_CORNERS: u32 = 24;
/// A crowd of more people is shown with this many.
const MOST_DOTS: usize = 600;

#[derive(Clone)]
pub struct Figure {
    /// Where it is written. What is not yet on the floor has no trail.
    pub trail: Vec<Id>,
    pub thing: Thing,
    /// Outlines, or lines, or single points.
    pub rings: Vec<Vec<DVec2>>,
    pub is_closed: bool,
    /// Its outline stands for a curve, and has no corners to snap to.
    pub is_round: bool,
    /// Of a wall, or of the wall that a door is in.
    pub thickness_m: f64,
    pub triangles: Vec<[DVec2; 3]>,
    pub area_m2: f64,
    pub extent: Extent,
    /// Stand-ins for a crowd's people.
    pub dots: Vec<DVec2>,
}

impl From<Thing> for Figure {
    fn from(thing: Thing) -> Self {
        Self::of(Placed { trail: Vec::new(), thing })
    }
}

impl Figure {
    pub fn of(Placed { trail, mut thing }: Placed) -> Self {
        let line = |points: &[Point]| points.iter().copied().map(DVec2::from).collect::<Vec<_>>();
        let (mut rings, is_closed, is_round) = match &mut thing {
            Thing::Stair(stair) => (vec![footprint(stair)], true, false),
            Thing::Loop(ring) => (vec![strip(ring.from.into(), ring.to.into(), ring.width)], true, false),
            other => match other.form() {
                Form::Area(shape) => (shape.rings(), true, matches!(shape, Shape::Circle(..))),
                Form::Piece(piece) => (vec![outline(piece)], true, piece.kind.is_round()),
                Form::Path(points) => (vec![line(points)], false, false),
                Form::Span(from, to) => (vec![line(&[*from, *to])], false, false),
                Form::Spot(at) => (vec![line(&[*at])], false, false),
                Form::Spots(points) => (points.chunks(1).map(line).collect(), false, false),
                Form::Part(part) => (vec![line(&[part.at])], false, false),
            },
        };
        // A file can hold any number, and the check names those that are out of range.
        rings.retain(|ring| !ring.is_empty() && ring.iter().all(|at| at.abs().cmple(DVec2::splat(1e9)).all()));
        let thickness_m = match &thing {
            Thing::Room(room) => room.thickness,
            Thing::Wall(wall) => wall.thickness,
            _ => 0.0,
        };
        let extent = Extent::around(rings.iter().flatten().copied());
        let triangles = if is_closed { triangles(&rings, extent.min) } else { Vec::new() };
        let area_m2 = triangles.iter().map(|&[a, b, c]| (b - a).perp_dot(c - a).abs() / 2.0).sum();
        let mut figure =
            Self { trail, thing, rings, is_closed, is_round, thickness_m, triangles, area_m2, extent, dots: vec![] };
        figure.dots = figure.scatter();
        figure
    }

    /// The floor's item that it belongs to.
    pub fn id(&self) -> Option<Id> {
        self.trail.first().copied()
    }

    pub fn kind(&self) -> Kind {
        self.thing.kind()
    }

    pub fn corners(&self) -> impl Iterator<Item = DVec2> + '_ {
        self.rings.iter().flatten().copied()
    }

    /// What snaps: its corners, or the middle of what has none.
    pub fn anchors(&self) -> impl Iterator<Item = DVec2> + '_ {
        let middle = (self.is_round || matches!(self.kind(), Kind::Door | Kind::Furniture)) && !self.rings.is_empty();
        self.corners().filter(|_| !self.is_round).chain(middle.then(|| self.extent.centre()))
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.rings.iter().flat_map(|ring| edges(ring, self.is_closed))
    }

    pub fn covers(&self, at: DVec2) -> bool {
        let is_to_the_right = |Edge { from, to }: &Edge| {
            (from.y > at.y) != (to.y > at.y) && at.x < from.x + (at.y - from.y) / (to.y - from.y) * (to.x - from.x)
        };
        self.is_closed && self.extent.is_near(at, 0.0) && self.edges().filter(is_to_the_right).count() % 2 == 1
    }

    /// From its outline, or from the face of its wall.
    pub fn gap_m(&self, at: DVec2) -> f64 {
        let gaps_m = self.edges().map(|edge| edge.distance_to(at)).chain(self.corners().map(|to| to.distance(at)));
        least(gaps_m, |&gap_m| gap_m).unwrap_or(f64::INFINITY) - self.thickness_m / 2.0
    }

    /// The lengths that are worth showing.
    pub fn dimensions(&self) -> Vec<Edge> {
        const MOST: usize = 40;
        let is_a_rectangle = |ring: &[DVec2]| match ring {
            &[a, b, c, d] => (a + c).distance(b + d) < 1e-3 && self.is_closed,
            _ => false,
        };
        match &self.rings[..] {
            [_] if self.is_round => vec![Edge { from: self.extent.min, to: self.extent.min.with_x(self.extent.max.x) }],
            [ring] if is_a_rectangle(ring) => self.edges().take(2).collect(),
            _ if self.edges().nth(MOST).is_some() => Vec::new(),
            _ => self.edges().collect(),
        }
    }

    /// Evenly and with no pattern, by steps that never come back to the same place.
    fn scatter(&self) -> Vec<DVec2> {
        const STEP: DVec2 = DVec2::new(0.754_877_666_2, 0.569_840_291);
        let Thing::Crowd(crowd) = &self.thing else { return Vec::new() };
        let (Some(count), true) = (crowd.count, self.is_closed) else { return self.corners().collect() };
        let (size, count) = (self.extent.size(), MOST_DOTS.min(count as usize));
        let margin = (size / 2.0).min(DVec2::splat(0.25));
        let place =
            |index: usize| self.extent.min + margin + (0.5 + STEP * index as f64).fract() * (size - 2.0 * margin);
        (0..4 * count).map(place).filter(|&at| self.covers(at)).take(count).collect()
    }
}

fn triangles(rings: &[Vec<DVec2>], origin: DVec2) -> Vec<[DVec2; 3]> {
    let is_convex = |ring: &[DVec2]| {
        let turns = || {
            edges(ring, true).zip(ring.iter().cycle().skip(2)).map(|(edge, &next)| edge.span().perp_dot(next - edge.to))
        };
        turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
    };
    match rings {
        [ring] if is_convex(ring) => ring[1..].windows(2).map(|pair| [ring[0], pair[0], pair[1]]).collect(),
        _ => Region::from_rings(rings.iter().map(|ring| ring.iter().map(|&at| at - origin).collect()))
            .triangles()
            .map(|triangle| triangle.map(|at| origin + at.as_dvec2()))
            .collect(),
    }
}

fn outline(piece: &Furniture) -> Vec<DVec2> {
    let corners: Vec<DVec2> = if piece.kind.is_round() {
        (0..ELLIPSE_CORNERS).map(|at| DVec2::from_angle(TAU * f64::from(at) / f64::from(ELLIPSE_CORNERS))).collect()
    } else {
        strip(DVec2::NEG_X, DVec2::X, 2.0)
    };
    let (across, half) = (DVec2::from_angle(piece.turn.to_radians()), piece.size_m().truncate() / 2.0);
    corners.into_iter().map(|corner| DVec2::from(piece.at) + across.rotate(corner * half)).collect()
}

/// The way up a stair, from its foot to its head.
pub fn way_up(stair: &Stair) -> Vec<DVec2> {
    let (foot, turn) = (DVec2::from(stair.from), DVec2::from(stair.to));
    let along = (turn - foot).normalize_or_zero() * stair.width;
    let aside = match stair.kind {
        StairKind::Straight | StairKind::Ramp => return vec![foot, turn],
        StairKind::SwitchbackLeft => along.perp(),
        StairKind::SwitchbackRight => -along.perp(),
    };
    vec![foot, turn + along / 2.0, turn + along / 2.0 + aside, foot + aside]
}

fn footprint(stair: &Stair) -> Vec<DVec2> {
    match way_up(stair)[..] {
        [foot, first, second, head] => {
            let beyond = (first - foot).normalize_or_zero() * stair.width / 2.0;
            strip(foot.midpoint(head), first.midpoint(second) + beyond, 2.0 * stair.width)
        }
        _ => strip(stair.from.into(), stair.to.into(), stair.width),
    }
}
