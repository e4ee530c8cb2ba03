//! Doors, and doors that lead out of the building.
//!
//! A way out is written as three plain items: a door, a bit of floor outside it, and an exit on that. It is known
//! again by their shapes, so the file needs nothing to tie them together.

use bevy::math::DVec2;

use super::geometry::{edges, polygon, strip};
use super::{Edge, Extent, point, rounded};
use crate::scene::{Door, Exit, Floor, Item, ItemId, ItemKind, Shape};

/// From the middle of the wall. The floor starts inside it, so that rounding leaves no gap.
const PORCH_M: [f64; 2] = [-0.1, 1.5];
/// People are through the door before they count as out.
const EXIT_M: [f64; 2] = [0.5, 1.5];
const SAME_M: f64 = 0.002;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WallOpening {
    pub at: DVec2,
    /// A unit vector across the wall; to the outside, if there is one.
    pub outward: DVec2,
    pub width_m: f64,
}

impl WallOpening {
    fn stretch(&self, [from_m, to_m]: [f64; 2]) -> Vec<DVec2> {
        strip(self.at + self.outward * from_m, self.at + self.outward * to_m, self.width_m)
    }

    pub fn posts(&self) -> Edge {
        let half = self.outward.perp() * self.width_m / 2.0;
        Edge { from: self.at - half, to: self.at + half }
    }

    pub fn door(&self) -> Item {
        Item::Door(Door::new(point(self.at), self.width_m))
    }

    /// What makes it a way out.
    pub fn outside(&self, exit_name: String) -> [Item; 2] {
        let exit = Exit::new(exit_name, polygon(&self.stretch(EXIT_M)));
        [Item::Ground(polygon(&self.stretch(PORCH_M))), Item::Exit(exit)]
    }

    pub fn move_door(&self, door: &mut Door) {
        (door.at, door.width) = (point(self.at), rounded(self.width_m));
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExitDoor {
    pub exit: ItemId,
    pub porch: ItemId,
    /// The edge of an open floor needs none.
    pub door: Option<ItemId>,
    pub opening: WallOpening,
}

impl ExitDoor {
    pub fn all_on(floor: &Floor) -> Vec<Self> {
        let quadrilaterals = |shapes: &mut dyn Iterator<Item = &Shape>| -> Vec<(usize, Vec<DVec2>)> {
            let has_four_corners = |shape: &Shape| {
                matches!(shape, Shape::Rect(..)) || matches!(shape, Shape::Polygon(all) if all.len() == 4)
            };
            let chosen = shapes.enumerate().filter(|(_, shape)| has_four_corners(shape));
            chosen.map(|(index, shape)| (index, shape.rings().remove(0))).collect()
        };
        let is_same = |a: &[DVec2], b: &[DVec2]| a.iter().all(|a| b.iter().any(|b| a.distance(*b) < SAME_M));
        let mut exits = quadrilaterals(&mut floor.exits.iter().map(|exit| &exit.area));
        let way_from = |(porch, corners): (usize, Vec<DVec2>)| {
            let centre = Extent::around(corners.iter().copied()).centre();
            edges(&corners, true).find_map(|edge| {
                let outward = (centre - edge.middle()).try_normalize()?;
                let at = edge.middle() - outward * PORCH_M[0];
                let mut opening = WallOpening { at, outward, width_m: rounded(edge.span().length()) };
                is_same(&opening.stretch(PORCH_M), &corners).then_some(())?;
                let area = opening.stretch(EXIT_M);
                let (exit, _) = exits.remove(exits.iter().position(|(_, corners)| is_same(&area, corners))?);
                let door = floor.doors.iter().position(|door| at.distance(door.at.into()) < SAME_M);
                if let Some(door) = door.map(|door| &floor.doors[door]) {
                    (opening.at, opening.width_m) = (door.at.into(), door.width);
                }
                let door = door.map(|door| ItemKind::Door.at(door));
                Some(Self { exit: ItemKind::Exit.at(exit), porch: ItemKind::Ground.at(porch), door, opening })
            })
        };
        quadrilaterals(&mut floor.walkable.iter()).into_iter().filter_map(way_from).collect()
    }

    pub fn ids(&self) -> impl Iterator<Item = ItemId> + use<> {
        [self.exit, self.porch].into_iter().chain(self.door)
    }

    pub fn move_to(&self, opening: WallOpening, floor: &mut Floor) {
        floor.walkable[self.porch.index] = polygon(&opening.stretch(PORCH_M));
        floor.exits[self.exit.index].area = polygon(&opening.stretch(EXIT_M));
        self.door.inspect(|door| opening.move_door(&mut floor.doors[door.index]));
    }
}

/// A place for an opening.
#[derive(Clone, Copy)]
pub struct OpeningSite {
    pub opening: WallOpening,
    /// In the wall of a room or a `Wall`, and not in the edge of an open floor.
    pub needs_a_door: bool,
    /// There is floor on one side only.
    pub leads_out: bool,
}

/// What an opening is made of. It is told when a drag begins, since on its way one may lie on top of another.
#[derive(Clone, Copy, Debug)]
pub enum OpeningItems {
    Door(ItemId),
    Out(ExitDoor),
}

impl OpeningItems {
    pub fn ids(self) -> Vec<ItemId> {
        match self {
            Self::Door(door) => vec![door],
            Self::Out(way) => way.ids().collect(),
        }
    }

    pub fn fits(self, site: &OpeningSite) -> bool {
        match self {
            Self::Door(_) => site.needs_a_door,
            Self::Out(way) => site.leads_out && site.needs_a_door == way.door.is_some(),
        }
    }

    pub fn move_to(self, opening: WallOpening, floor: &mut Floor) {
        match self {
            Self::Door(door) => opening.move_door(&mut floor.doors[door.index]),
            Self::Out(way) => way.move_to(opening, floor),
        }
    }
}
