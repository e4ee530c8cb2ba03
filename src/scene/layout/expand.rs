//! Unfolds a floor's parts into plain lists, each item with its place in the plan.

use bevy::math::{DAffine2, DMat2, DVec2};

use crate::scene::floor::Contents;
use crate::scene::shape::unit_vector;
use crate::scene::{
    Crowd, Door, Exit, FieldPath, Floor, Furniture, Part, Picture, Place, Point, Room, Shape, Sign, Stair, Wall, Zone,
};

/// One copy of an item of the scene file.
pub(super) struct Placed<'a, T> {
    pub item: &'a T,
    pub path: FieldPath,
    to_scene: DAffine2,
}

impl<'a, T> Placed<'a, T> {
    /// An item that belongs to a floor itself.
    pub fn as_written((path, item): (FieldPath, &'a T)) -> Self {
        Self { item, path, to_scene: DAffine2::IDENTITY }
    }

    /// Where one of the item's directions ends up pointing.
    pub fn direction(&self, direction: Point) -> DVec2 {
        self.to_scene.transform_vector2(direction.into()).normalize_or_zero()
    }

    pub fn is_mirrored(&self) -> bool {
        self.to_scene.matrix2.determinant() < 0.0
    }

    /// The name, numbered if the item has several copies among `all`, of which this is one.
    pub fn numbered(&self, name: &str, all: &[Self]) -> String {
        let copies: Vec<&Self> = all.iter().filter(|other| other.path == self.path).collect();
        match copies.iter().position(|&copy| std::ptr::eq(copy, self)) {
            Some(index) if copies.len() > 1 => format!("{name} {}", index + 1),
            _ => name.to_owned(),
        }
    }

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
    pub furniture: Vec<Placed<'a, Furniture>>,
    pub pictures: Vec<Placed<'a, Picture>>,
    pub zones: Vec<Placed<'a, Zone>>,
    pub exits: Vec<Placed<'a, Exit>>,
    pub crowds: Vec<Placed<'a, Crowd>>,
    pub stairs: Vec<Placed<'a, Stair>>,
    pub places: Vec<Placed<'a, Place>>,
    pub signs: Vec<Placed<'a, Sign>>,
    pub loops: &'a [crate::scene::Loop],
}

impl<'a> Expanded<'a> {
    pub fn from_floor(floor: &'a Floor, path: &FieldPath) -> Self {
        let mut expanded = Self { loops: &floor.loops, ..Self::default() };
        expanded.add(floor.contents(), path, DAffine2::IDENTITY);
        expanded
    }

    /// The line of every wall and every shape's outlines, in scene coordinates.
    pub fn lines(&self) -> impl Iterator<Item = Vec<DVec2>> {
        (self.walkable.iter().chain(&self.obstacles).flat_map(|shape| shape.rings(shape.item)))
            .chain(self.rooms.iter().flat_map(|room| room.rings(&room.item.area)))
            .chain(self.zones.iter().flat_map(|zone| zone.rings(&zone.item.area)))
            .chain(self.exits.iter().flat_map(|exit| exit.rings(&exit.item.area)))
            .chain(self.places.iter().flat_map(|place| place.rings(&place.item.area)))
            .chain(self.crowds.iter().flat_map(|crowd| crowd.item.area.iter().flat_map(|area| crowd.rings(area))))
            .map(closed)
            .chain(self.walls.iter().map(|wall| wall.points(&wall.item.along)))
    }

    /// The corners of everything that can be walked on, in scene coordinates.
    pub fn floor_corners(&self) -> impl Iterator<Item = DVec2> {
        let around =
            |ends: [DVec2; 2], margin_m: f64| ends.into_iter().flat_map(move |end| [end - margin_m, end + margin_m]);
        let loops =
            self.loops.iter().flat_map(move |ring| around([ring.from.into(), ring.to.into()], ring.width + 3.0));
        let stairs = self.stairs.iter().flat_map(move |stair| {
            around([stair.point(stair.item.from), stair.point(stair.item.to)], 2.0 * stair.item.width + 2.0)
        });
        let rooms = self.rooms.iter().flat_map(|room| room.rings(&room.item.area));
        self.walkable.iter().flat_map(|shape| shape.rings(shape.item)).chain(rooms).flatten().chain(loops).chain(stairs)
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
        self.furniture.extend(place(owner, "furniture", contents.furniture, to_scene));
        self.pictures.extend(place(owner, "pictures", contents.pictures, to_scene));
        self.zones.extend(place(owner, "zones", contents.zones, to_scene));
        self.exits.extend(place(owner, "exits", contents.exits, to_scene));
        self.crowds.extend(place(owner, "crowds", contents.crowds, to_scene));
        self.stairs.extend(place(owner, "stairs", contents.stairs, to_scene));
        self.places.extend(place(owner, "places", contents.places, to_scene));
        self.signs.extend(place(owner, "signs", contents.signs, to_scene));
        for (path, part) in owner.items("parts", contents.parts) {
            for copy in part.copies() {
                self.add(part.contents(), &path, to_scene * copy);
            }
        }
    }
}

impl Part {
    /// From its own coordinates to its owner's, for each copy.
    pub(crate) fn copies(&self) -> Vec<DAffine2> {
        let along = unit_vector(self.turn.to_radians());
        let turn = DMat2::from_cols(along, along.perp());
        let origin = |copy: u32| DVec2::from(self.at) + DVec2::from(self.step) * f64::from(copy);
        let mut copies: Vec<DAffine2> =
            (0..self.repeat).map(|copy| DAffine2::from_mat2_translation(turn, origin(copy))).collect();
        for (line, axis) in [(self.mirror_x, DVec2::X), (self.mirror_y, DVec2::Y)] {
            if let Some(line) = line {
                let mirror = DAffine2::from_mat2_translation(DMat2::from_diagonal(1.0 - 2.0 * axis), 2.0 * line * axis);
                copies.extend(copies.clone().into_iter().map(|copy| mirror * copy));
            }
        }
        copies
    }
}

pub(super) fn closed(mut ring: Vec<DVec2>) -> Vec<DVec2> {
    ring.extend(ring.first().copied());
    ring
}
