//! Unfolds a floor's parts into plain lists, each item with its place in the plan.

use bevy::math::{DAffine2, DMat2, DVec2};

use crate::scene::floor::Contents;
use crate::scene::shape::unit_vector;
use crate::scene::{Crowd, Door, Exit, FieldPath, Floor, Part, Point, Problem, Room, Shape, Wall};

const MOST_ITEMS: usize = 200_000;

/// One copy of an item of the scene file.
pub(super) struct Placed<'a, T> {
    pub item: &'a T,
    pub path: FieldPath,
    to_scene: DAffine2,
}

impl<T> Placed<'_, T> {
    /// Where one of the item's points ends up, in scene coordinates.
    pub fn point(&self, point: impl Into<DVec2>) -> DVec2 {
        self.to_scene.transform_point2(point.into())
    }

    pub fn points(&self, points: &[Point]) -> Vec<DVec2> {
        points.iter().map(|&point| self.point(point)).collect()
    }

    pub fn rings(&self, shape: &Shape) -> Vec<Vec<DVec2>> {
        let place_ring = |ring: Vec<DVec2>| ring.into_iter().map(|corner| self.point(corner)).collect();
        shape.rings().into_iter().map(place_ring).collect()
    }
}

#[derive(Default)]
pub(super) struct Expanded<'a> {
    pub walkable: Vec<Placed<'a, Shape>>,
    pub rooms: Vec<Placed<'a, Room>>,
    pub walls: Vec<Placed<'a, Wall>>,
    pub doors: Vec<Placed<'a, Door>>,
    pub obstacles: Vec<Placed<'a, Shape>>,
    pub exits: Vec<Placed<'a, Exit>>,
    pub crowds: Vec<Placed<'a, Crowd>>,
}

impl<'a> Expanded<'a> {
    pub fn from_floor(floor: &'a Floor, path: &FieldPath) -> Result<Self, Problem> {
        if count_items(floor.contents()) > MOST_ITEMS {
            return Err(Problem::error(
                path.clone(),
                format!("with its repeats, the floor is past the limit of {MOST_ITEMS} items"),
            ));
        }
        let mut expanded = Self::default();
        expanded.add(floor.contents(), path, DAffine2::IDENTITY);
        Ok(expanded)
    }

    /// The corners of everything that can be walked on, in scene coordinates.
    pub fn floor_corners(&self) -> impl Iterator<Item = DVec2> {
        let rooms = self.rooms.iter().flat_map(|room| room.rings(&room.item.area));
        self.walkable.iter().flat_map(|shape| shape.rings(shape.item)).chain(rooms).flatten()
    }

    fn add(&mut self, contents: Contents<'a>, owner: &FieldPath, to_scene: DAffine2) {
        fn place<'a, T>(owner: &FieldPath, name: &str, items: &'a [T], to_scene: DAffine2) -> Vec<Placed<'a, T>> {
            owner.items(name, items).map(|(path, item)| Placed { item, path, to_scene }).collect()
        }
        self.walkable.extend(place(owner, "walkable", contents.walkable, to_scene));
        self.rooms.extend(place(owner, "rooms", contents.rooms, to_scene));
        self.walls.extend(place(owner, "walls", contents.walls, to_scene));
        self.doors.extend(place(owner, "doors", contents.doors, to_scene));
        self.obstacles.extend(place(owner, "obstacles", contents.obstacles, to_scene));
        self.exits.extend(place(owner, "exits", contents.exits, to_scene));
        self.crowds.extend(place(owner, "crowds", contents.crowds, to_scene));
        for (path, part) in owner.items("parts", contents.parts) {
            for copy in copies(part) {
                self.add(part.contents(), &path, to_scene * copy);
            }
        }
    }
}

fn count_items(contents: Contents) -> usize {
    let Contents { walkable, rooms, walls, doors, obstacles, exits, crowds, parts } = contents;
    let own =
        1 + walkable.len() + rooms.len() + walls.len() + doors.len() + obstacles.len() + exits.len() + crowds.len();
    let in_part = |part: &Part| count_items(part.contents()).saturating_mul(copies(part).len());
    parts.iter().map(in_part).fold(own, usize::saturating_add)
}

fn copies(part: &Part) -> Vec<DAffine2> {
    let along = unit_vector(part.turn.to_radians());
    let turn = DMat2::from_cols(along, along.perp());
    let origin = |copy: u32| DVec2::from(part.at) + DVec2::from(part.step) * f64::from(copy);
    let mut copies: Vec<DAffine2> =
        (0..part.repeat).map(|copy| DAffine2::from_mat2_translation(turn, origin(copy))).collect();
    for (line, axis) in [(part.mirror_x, DVec2::X), (part.mirror_y, DVec2::Y)] {
        if let Some(line) = line {
            let mirror = DAffine2::from_mat2_translation(DMat2::from_diagonal(1.0 - 2.0 * axis), 2.0 * line * axis);
            copies.extend(copies.clone().into_iter().map(|copy| mirror * copy));
        }
    }
    copies
}
