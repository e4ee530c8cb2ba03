//! The ground that an item takes, ready to be painted, pointed at and snapped to. A part has one for each item in it.

use std::collections::HashMap;
use std::f64::consts::TAU;

use bevy::math::{DAffine2, DVec2};

use super::geometry::{edges, least, strip};
use super::{Edge, Extent};
use crate::geometry::Region;
use crate::scene::{
    Furniture, Item, ItemGeometry, ItemId, ItemKind, Lift, Loop, Part, Point, Rake, Shape, Stair, StairKind,
};

const ELLIPSE_CORNERS: u32 = 24;
/// A crowd of more people is shown with this many.
const MOST_DOTS: usize = 600;
/// A part with more is refused when the scene is checked, and must not hold up the window until then.
const MOST_COPIES: usize = 200_000;

#[derive(Clone)]
pub struct Footprint {
    /// Where it is written: an item of the floor, and then of each part within that. Empty if it is not yet placed.
    pub address: Vec<ItemId>,
    pub item: Item,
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

impl From<Item> for Footprint {
    fn from(item: Item) -> Self {
        Self::of(Vec::new(), item)
    }
}

impl Footprint {
    pub fn of(address: Vec<ItemId>, mut item: Item) -> Self {
        let line = |points: &[Point]| points.iter().copied().map(DVec2::from).collect::<Vec<_>>();
        let (mut rings, is_closed, is_round) = match &mut item {
            Item::Stair(stair) => (vec![stair_outline(stair)], true, false),
            &mut (Item::Loop(Loop { from, to, width })
            | Item::Lift(Lift { from, to, width, .. })
            | Item::Rake(Rake { from, to, width, .. })) => (vec![strip(from.into(), to.into(), width)], true, false),
            Item::Furniture(piece) => (vec![outline(piece)], true, piece.kind.is_round()),
            other => match other.geometry() {
                ItemGeometry::Area(shape) => (shape.rings(), true, matches!(shape, Shape::Circle(..))),
                ItemGeometry::Path(points) => (vec![line(points)], false, false),
                ItemGeometry::Span(from, to) => (vec![line(&[*from, *to])], false, false),
                ItemGeometry::Point(at) => (vec![line(&[*at])], false, false),
                ItemGeometry::Points(points) => (points.chunks(1).map(line).collect(), false, false),
            },
        };
        // A file can hold any number, and the check names those that are out of range.
        rings.retain(|ring| !ring.is_empty() && ring.iter().all(|at| at.abs().cmple(DVec2::splat(1e9)).all()));
        let thickness_m = match &item {
            Item::Room(room) => room.thickness,
            Item::Wall(wall) => wall.thickness,
            _ => 0.0,
        };
        let extent = Extent::around(rings.iter().flatten().copied());
        let triangles = if is_closed { triangles(&rings, extent.min) } else { Vec::new() };
        let area_m2 = triangles.iter().map(|&[a, b, c]| (b - a).perp_dot(c - a).abs() / 2.0).sum();
        let mut footprint =
            Self { address, item, rings, is_closed, is_round, thickness_m, triangles, area_m2, extent, dots: vec![] };
        footprint.dots = footprint.scatter();
        footprint
    }

    /// The floor's item that it belongs to.
    pub fn id(&self) -> Option<ItemId> {
        self.address.first().copied()
    }

    pub fn kind(&self) -> ItemKind {
        self.item.kind()
    }

    pub fn corners(&self) -> impl Iterator<Item = DVec2> + '_ {
        self.rings.iter().flatten().copied()
    }

    /// What snaps: its corners, or the middle of what has none.
    pub fn anchors(&self) -> impl Iterator<Item = DVec2> + '_ {
        let middle =
            (self.is_round || matches!(self.kind(), ItemKind::Door | ItemKind::Furniture)) && !self.rings.is_empty();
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
        let Item::Crowd(crowd) = &self.item else { return Vec::new() };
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
        StairKind::Straight | StairKind::Ramp | StairKind::EscalatorUp | StairKind::EscalatorDown => {
            return vec![foot, turn];
        }
        StairKind::SwitchbackLeft => along.perp(),
        StairKind::SwitchbackRight => -along.perp(),
    };
    vec![foot, turn + along / 2.0, turn + along / 2.0 + aside, foot + aside]
}

fn stair_outline(stair: &Stair) -> Vec<DVec2> {
    match way_up(stair)[..] {
        [foot, first, second, head] => {
            let beyond = (first - foot).normalize_or_zero() * stair.width / 2.0;
            strip(foot.midpoint(head), first.midpoint(second) + beyond, 2.0 * stair.width)
        }
        _ => strip(stair.from.into(), stair.to.into(), stair.width),
    }
}

/// Its includes must have been read in. Copies are numbered as they are in a run.
pub fn unfold(id: ItemId, part: &Part) -> Vec<Footprint> {
    let mut all = Vec::new();
    add(part, &[id], DAffine2::IDENTITY, &mut all, &mut { MOST_COPIES });
    let mut copies: HashMap<&[ItemId], Vec<&mut String>> = HashMap::new();
    for Footprint { address, item, .. } in all.iter_mut().filter(|footprint| footprint.kind() != ItemKind::Crowd) {
        copies.entry(address).or_default().extend(item.name_mut().filter(|name| !name.is_empty()));
    }
    for names in copies.into_values().filter(|names| names.len() > 1) {
        names.into_iter().zip(1..).for_each(|(name, number)| *name = format!("{name} {number}"));
    }
    all
}

fn add(part: &Part, address: &[ItemId], to_scene: DAffine2, all: &mut Vec<Footprint>, allowance: &mut usize) {
    let own = || part.ids().filter(|id| id.kind != ItemKind::Part);
    let cost = (part.repeat as usize).saturating_mul(1 + own().count());
    let Some(rest) = allowance.checked_sub(cost) else { return };
    *allowance = rest;
    for copy in part.copies() {
        let (to_scene, then) = (to_scene * copy, |id| [address, &[id]].concat());
        let place = |id: ItemId| Some(Footprint::of(then(id), part.item(id)?.moved(to_scene)));
        all.extend(own().filter_map(place));
        for (index, inner) in part.parts.iter().enumerate() {
            add(inner, &then(ItemKind::Part.at(index)), to_scene, all, allowance);
        }
    }
}

pub fn has_includes(part: &Part) -> bool {
    part.include.is_some() || part.parts.iter().any(has_includes)
}
