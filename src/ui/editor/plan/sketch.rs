//! The figures of one floor, and what lies at a point of it.

use std::collections::HashMap;

use bevy::math::DVec2;

use super::shapes::{Edge, Extent, least};
use super::unfold::{Placed, has_includes, unfold};
use super::{Figure, Id, Kind, Thing, WayOut};
use crate::scene::{Floor, Part};

/// As in a run, a door belongs to a wall whose face is this near.
pub const DOOR_REACH_M: f64 = 0.3;

#[derive(Default)]
pub struct Sketch {
    /// What it shows.
    floor: Floor,
    /// In the order in which they are painted.
    pub figures: Vec<Figure>,
    pub ways_out: Vec<WayOut>,
}

impl Sketch {
    /// Works out anew only the things that have changed. `read_in` gives the part at an index with its includes.
    pub fn update(&mut self, floor: &Floor, mut read_in: impl FnMut(usize) -> Option<Part>) {
        if self.floor == *floor {
            return;
        }
        let mut earlier: HashMap<Option<Id>, Vec<Figure>> = HashMap::new();
        self.figures.drain(..).for_each(|figure| earlier.entry(figure.id()).or_default().push(figure));
        for (id, thing) in Id::all_on(floor).filter_map(|id| Some((id, id.thing_on(floor)?))) {
            let placed = match thing {
                _ if id.thing_on(&self.floor).as_ref() == Some(&thing) => {
                    self.figures.extend(earlier.remove(&Some(id)).unwrap_or_default());
                    continue;
                }
                Thing::Part(part) if has_includes(&part) => unfold(id, &read_in(id.index).unwrap_or(part)),
                Thing::Part(part) => unfold(id, &part),
                thing => vec![Placed { trail: vec![id], thing }],
            };
            self.figures.extend(placed.into_iter().map(Figure::of));
        }
        self.figures.sort_by_key(|figure| (figure.kind(), figure.id()));
        let doors = self.figures.iter().enumerate().filter(|(_, figure)| figure.kind() == Kind::Door);
        let hung: Vec<_> = doors.map(|(index, door)| (index, self.hung(door.clone()))).collect();
        hung.into_iter().for_each(|(index, door)| self.figures[index] = door);
        self.ways_out = WayOut::all_on(floor);
        self.floor.clone_from(floor);
    }

    /// A door's figure runs from post to post of its wall. With no wall near, it is a point.
    pub fn hung(&self, mut figure: Figure) -> Figure {
        let Thing::Door(door) = &figure.thing else { return figure };
        let at = DVec2::from(door.at);
        let (posts, thickness_m) = self.wall_of_door(at).map_or((vec![at], 0.0), |(wall, edge)| {
            let (middle, half) = (edge.nearest(at, 0.0), edge.span().normalize_or_zero() * door.width / 2.0);
            (vec![middle - half, middle + half], wall.thickness_m)
        });
        if posts.iter().all(|post| post.is_finite()) {
            (figure.extent, figure.thickness_m) = (Extent::around(posts.iter().copied()), thickness_m);
            figure.rings = vec![posts];
        }
        figure
    }

    pub fn wall_of_door(&self, at: DVec2) -> Option<(&Figure, Edge)> {
        let walled = self.of_kind(Kind::Room).iter().chain(self.of_kind(Kind::Wall));
        let near = walled.filter(|wall| wall.extent.is_near(at, DOOR_REACH_M + wall.thickness_m));
        let gap_m = |(wall, edge): &(&Figure, Edge)| edge.distance_to(at) - wall.thickness_m / 2.0;
        least(near.flat_map(|wall| wall.edges().map(move |edge| (wall, edge))), gap_m)
            .filter(|nearest| gap_m(nearest) <= DOOR_REACH_M)
    }

    pub fn of_kind(&self, kind: Kind) -> &[Figure] {
        let first = self.figures.partition_point(|figure| figure.kind() < kind);
        &self.figures[first..self.figures.partition_point(|figure| figure.kind() <= kind)]
    }

    pub fn of<'a>(&'a self, ids: &'a [Id]) -> impl Iterator<Item = &'a Figure> {
        self.figures.iter().filter(|figure| figure.id().is_some_and(|id| ids.contains(&id)))
    }

    pub fn way_out(&self, id: Id) -> Option<&WayOut> {
        self.ways_out.iter().find(|way| way.ids().any(|member| member == id))
    }

    /// What is selected in its place: the exit stands for a whole way out.
    pub fn leader(&self, id: Id) -> Id {
        self.way_out(id).map_or(id, |way| way.exit)
    }

    /// The rooms and the open floor, without the bits that lie outside doors.
    pub fn ground(&self) -> impl Iterator<Item = &Figure> {
        let is_a_porch = |figure: &Figure| self.ways_out.iter().any(|way| Some(way.porch) == figure.id());
        self.figures.iter().take_while(|figure| figure.kind().is_walked_on()).filter(move |figure| !is_a_porch(figure))
    }

    /// The smallest room or open floor at a point.
    pub fn ground_at(&self, at: DVec2) -> Option<&Figure> {
        least(self.ground().filter(|figure| figure.covers(at)), |figure| figure.area_m2)
    }

    /// Points come before lines, lines before walls, and small areas before large ones.
    pub fn pick(&self, at: DVec2, reach_m: f64) -> Option<Id> {
        let rank = |figure: &Figure| {
            let is_on_its_outline = || figure.gap_m(at) <= reach_m;
            match figure.kind() {
                _ if !figure.extent.is_near(at, 2.0 * reach_m + figure.thickness_m) => None,
                Kind::Sign | Kind::Fire => (figure.gap_m(at) <= 2.0 * reach_m).then_some(-3.0),
                Kind::Wall => is_on_its_outline().then_some(-1.0),
                _ if !figure.is_closed => is_on_its_outline().then_some(-2.0),
                Kind::Room if is_on_its_outline() => Some(-1.0 / (1.0 + figure.area_m2)),
                _ => (figure.covers(at) || is_on_its_outline()).then_some(figure.area_m2),
            }
        };
        let ranked = self.figures.iter().rev().filter_map(|figure| Some((figure.id()?, rank(figure)?)));
        least(ranked, |&(_, rank)| rank).map(|(id, _)| self.leader(id))
    }

    /// The things that lie wholly within it.
    pub fn within(&self, extent: Extent) -> Vec<Id> {
        let mut is_within = std::collections::BTreeMap::new();
        for (id, figure) in self.figures.iter().filter_map(|figure| Some((figure.id()?, figure))) {
            *is_within.entry(id).or_insert(true) &= extent.holds(figure.extent);
        }
        is_within.into_iter().filter(|&(id, is_within)| is_within && self.leader(id) == id).map(|(id, _)| id).collect()
    }
}
