//! Floors and parts, and the one table of the items that they list.

use std::collections::BTreeSet;

use bevy::math::{DAffine2, DMat2, DVec2};
use serde::{Deserialize, Serialize};

use super::building::{Door, Exit, Room, Wall};
use super::crowd::Crowd;
use super::dressing::{Picture, Underlay, Usage, Zone};
use super::fire_protection::{Detector, Sprinklers, Vent};
use super::furniture::Furniture;
use super::incidents::{Fire, Hazard, Smoke};
use super::item::{FloorItem, ItemGeometry, Placed, Referent, usual_fields};
use super::lift::Lift;
use super::marks::{MeasuredArea, MeasuredLine, Place, Sign};
use super::rake::Rake;
use super::stairs::{Loop, Stair, Stairwell};
use crate::scene::limits::{self, Limit, MOST_COPIES};
use crate::scene::validator::{COORDINATE_M, TIME_S, TURN_DEGREES, Validator, allowed};
use crate::scene::{FieldPath, Point, Shape, unit_vector};

/// Makes all that has a field or a variant for each kind of item.
macro_rules! items {
    ($(
        $(#[$doc:meta])*
        $list:ident: $item:ident $(in $part:ident)? => $kind:ident $label:literal, layer $layer:literal
        $(, limit $limit:ident)?;
    )*) => {
        /// One level of a building or ship.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Floor {
            /// A name for tables and messages.
            pub name: String,
            /// Height in metres. By default each floor is 3 m above the one before.
            pub elevation: Option<f32>,
            /// From the floor to its ceiling, in metres. By default, the height of its storey.
            pub height: Option<f32>,
            /// What it is for, outside the rooms and zones that have a use of their own.
            pub used_as: Option<Usage>,
            /// The alarm sounds here so many seconds after the scene's.
            pub alarm_delay: f64,
            $($(#[$doc])* pub $list: Vec<$item>,)*
            /// A picture that the editor shows, to draw over.
            pub underlay: Option<Underlay>,
        }

        part!($($($part $list $item $kind)?)*);
        item_access!(Floor: $($list $kind)*);

        /// Ordered as the editor paints them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum ItemKind { $($kind = $layer),* }

        impl ItemKind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            pub fn label(self) -> &'static str {
                match self { $(Self::$kind => $label),* }
            }

            /// The name of its list in a scene file.
            pub fn list(self) -> &'static str {
                match self { $(Self::$kind => stringify!($list)),* }
            }

            /// What it counts towards, besides the limits on all items and vertices.
            pub fn limits(self) -> &'static [Limit] {
                match self { $(Self::$kind => &[$(limits::$limit)?]),* }
            }
        }

        /// An item of any kind, apart from its floor.
        #[derive(Clone, Debug, PartialEq)]
        #[allow(clippy::large_enum_variant, reason = "only a few are held at a time")]
        pub(crate) enum Item { $($kind($item)),* }

        impl Item {
            pub fn kind(&self) -> ItemKind {
                match self { $(Self::$kind(_) => ItemKind::$kind),* }
            }

            /// Empty if it has none.
            pub fn name(&self) -> &str {
                match self { $(Self::$kind(item) => item.name().unwrap_or_default()),* }
            }

            pub fn name_mut(&mut self) -> Option<&mut String> {
                match self { $(Self::$kind(item) => item.name_mut()),* }
            }

            pub fn geometry(&mut self) -> ItemGeometry<'_> {
                match self { $(Self::$kind(item) => item.geometry()),* }
            }

            pub fn add_to(self, floor: &mut Floor) -> ItemId {
                match self {
                    $(Self::$kind(item) => {
                        floor.$list.push(item);
                        ItemKind::$kind.at(floor.$list.len() - 1)
                    })*
                }
            }

            pub fn replace(self, floor: &mut Floor, index: usize) {
                match self { $(Self::$kind(item) => floor.$list[index] = item),* }
            }
        }

        impl ItemId {
            pub fn remove_all(ids: impl IntoIterator<Item = Self>, floor: &mut Floor) {
                for id in BTreeSet::from_iter(ids).into_iter().rev() {
                    match id.kind { $(ItemKind::$kind => _ = floor.$list.remove(id.index)),* }
                }
            }
        }

        /// A floor's items with its parts unfolded, each copy with its place in the plan.
        #[derive(Default)]
        pub(crate) struct PlacedItems<'a> { $(pub $list: Vec<Placed<'a, $item>>),* }

        impl PlacedItems<'_> {
            /// The outlines of every shape, in scene coordinates.
            pub fn rings(&self) -> Vec<Vec<DVec2>> {
                let mut rings = Vec::new();
                $(rings.extend(self.$list.iter().filter_map(|it| Some(it.rings(it.item.shape()?))).flatten());)*
                rings
            }
        }
    };
}

macro_rules! part {
    ($(Part $list:ident $item:ident $kind:ident)*) => {
        /// A piece of plan. It is turned, moved, repeated and mirrored, in that order.
        ///
        /// The copies of what has a name are numbered: "Boat 1", "Boat 2".
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[serde(default, deny_unknown_fields)]
        #[non_exhaustive]
        pub struct Part {
            /// A file that holds a `Part`, relative to the file that names it. Reading replaces it by its content.
            pub include: Option<String>,
            /// Degrees anticlockwise about the part's own origin.
            pub turn: f64,
            /// Where the part's origin goes.
            pub at: Point,
            /// The number of copies.
            pub repeat: u32,
            /// From one copy to the next.
            pub step: Point,
            /// Adds a mirror image about the line with this x.
            pub mirror_x: Option<f64>,
            /// Adds a mirror image about the line with this y.
            pub mirror_y: Option<f64>,
            $(#[doc = "As in [`Floor`]."] pub $list: Vec<$item>,)*
        }

        impl Default for Part {
            fn default() -> Self {
                let (at, step, mirror_x, mirror_y) = Default::default();
                Self { include: None, turn: 0.0, at, repeat: 1, step, mirror_x, mirror_y, $($list: Vec::new()),* }
            }
        }

        item_access!(Part: $($list $kind)*);
    };
}

/// The ways to a floor's or a part's own items. None of them looks into the parts among those.
macro_rules! item_access {
    ($owner:ident: $($list:ident $kind:ident)*) => {
        impl $owner {
            pub(crate) fn ids(&self) -> impl Iterator<Item = ItemId> + use<> {
                let counts = [$((ItemKind::$kind, self.$list.len())),*];
                counts.into_iter().flat_map(|(kind, count)| (0..count).map(move |index| kind.at(index)))
            }

            /// A copy of it.
            pub(crate) fn item(&self, id: ItemId) -> Option<Item> {
                $(if id.kind == ItemKind::$kind {
                    return self.$list.get(id.index).cloned().map(Item::$kind);
                })*
                None
            }

            pub(crate) fn items(&self) -> Vec<(ItemId, &dyn FloorItem)> {
                let mut all: Vec<&dyn FloorItem> = Vec::new();
                $(self.$list.iter().for_each(|item| all.push(item));)*
                self.ids().zip(all).collect()
            }

            pub(crate) fn for_each_mut(&mut self, mut visit: impl FnMut(&mut dyn FloorItem)) {
                $(self.$list.iter_mut().for_each(|item| visit(item));)*
            }

            fn place<'a>(&'a self, placed: &mut PlacedItems<'a>, path: &FieldPath, to_scene: DAffine2) {
                $(let list = path.items(stringify!($list), &self.$list);
                placed.$list.extend(list.map(|(path, item)| Placed { item, path, to_scene }));)*
                placed.unfold_parts();
            }
        }
    };
}

// A row has the list's name and type, `in Part` if a part can hold it too, and the kind with its label in the editor.
// The editor paints higher layers over lower ones, and what is walked on must be lowest. Scene files are written in the
// order of the rows.
items! {
    /// Their union can be walked on, and its outline is wall.
    walkable: Shape in Part => Ground "Open floor", layer 0;
    /// Walkable areas with a wall along their outline.
    rooms: Room in Part => Room "Room", layer 20;
    /// Free-standing walls.
    walls: Wall in Part => Wall "Wall", layer 140;
    /// Openings in those walls and in the rooms' walls.
    doors: Door in Part => Door "Door", layer 150;
    /// Blocks of any shape that people must walk round.
    obstacles: Shape in Part => Obstacle "Obstacle", layer 100;
    /// Furniture and ornaments.
    furniture: Furniture in Part => Furniture "Furniture", layer 110;
    /// Pictures on the walls.
    pictures: Picture in Part => Picture "Picture", layer 160;
    /// Areas with a finish or a use of their own.
    zones: Zone in Part => Zone "Zone", layer 30;
    /// Where people leave.
    exits: Exit in Part => Exit "Exit", layer 70, limit EXITS;
    /// Where people start.
    crowds: Crowd in Part => Crowd "Crowd", layer 50, limit CROWDS;
    /// Stairs and ramps that rise from this floor.
    stairs: Stair in Part => Stair "Stair", layer 130, limit STAIRS;
    /// Stairs that are only marked.
    stairwells: Stairwell => Stairwell "Stairwell", layer 120, limit STAIRS;
    /// Lifts that bring people to this floor.
    lifts: Lift in Part => Lift "Lift", layer 135, limit LIFTS;
    /// Ground that rises.
    rakes: Rake in Part => Rake "Rake", layer 25, limit STAIRS;
    /// Corridors that wrap around.
    loops: Loop => Loop "Loop", layer 10, limit STAIRS;
    /// Muster stations, sights and refuges.
    places: Place in Part => Place "Place", layer 40, limit PLACES;
    /// Signs to exits.
    signs: Sign in Part => Sign "Sign", layer 180;
    /// Lines across which people are counted.
    lines: MeasuredLine => Line "Counting line", layer 170, limit GAUGES;
    /// Areas in which the crowd is measured.
    areas: MeasuredArea => Area "Measured area", layer 60, limit GAUGES;
    /// Where fires start.
    fires: Fire => Fire "Fire", layer 190, limit FIRES;
    /// Smoke that is simply there.
    smoke: Smoke => Smoke "Smoke", layer 80, limit HAZARDS;
    /// Areas that become blocked.
    hazards: Hazard => Hazard "Hazard", layer 90, limit HAZARDS;
    /// What raises the alarm.
    detectors: Detector in Part => Detector "Detector", layer 185, limit FIRE_PROTECTION;
    /// Areas in which a fire is held.
    sprinklers: Sprinklers in Part => Sprinklers "Sprinklers", layer 35, limit FIRE_PROTECTION;
    /// Openings in the ceiling.
    vents: Vent in Part => Vent "Smoke vent", layer 175, limit FIRE_PROTECTION;
    /// Pieces of plan that are moved, repeated, mirrored or read from another file.
    parts: Part in Part => Part "Part", layer 200;
}

/// One item of one of a floor's lists. Taking out an earlier item changes what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ItemId {
    pub kind: ItemKind,
    pub index: usize,
}

impl ItemKind {
    pub fn at(self, index: usize) -> ItemId {
        ItemId { kind: self, index }
    }

    pub fn is_walked_on(self) -> bool {
        matches!(self, Self::Ground | Self::Loop | Self::Room)
    }

    /// Whether a `Door` can be put in it.
    pub fn is_walled(self) -> bool {
        matches!(self, Self::Room | Self::Wall)
    }
}

impl<'a> PlacedItems<'a> {
    pub fn of(floor: &'a Floor, path: &FieldPath) -> Self {
        let mut placed = Self::default();
        floor.place(&mut placed, path, DAffine2::IDENTITY);
        placed
    }

    fn unfold_parts(&mut self) {
        for Placed { item: part, path, to_scene } in std::mem::take(&mut self.parts) {
            part.copies().into_iter().for_each(|copy| part.place(self, &path, to_scene * copy));
        }
    }
}

macro_rules! adders {
    ($($method:ident: $item:ty => $list:ident,)*) => {$(
        #[doc = concat!("Adds one to [`", stringify!($list), "`](Self::", stringify!($list), ").")]
        #[must_use]
        pub fn $method(mut self, item: $item) -> Self {
            self.$list.push(item);
            self
        }
    )*};
}

impl Floor {
    /// A floor with nothing on it.
    ///
    /// ```
    /// use muster::scene::{Crowd, Exit, Floor, Scene, Shape};
    ///
    /// let hall = Floor::new("Hall")
    ///     .with_walkable(Shape::Rect(0.0, 0.0, 10.0, 4.0))
    ///     .with_exit(Exit::new("East", Shape::Rect(9.0, 0.0, 10.0, 4.0)))
    ///     .with_crowd(Crowd::in_area(Shape::Rect(0.0, 0.0, 5.0, 4.0), 12));
    /// let simulation = muster::Simulation::new(&Scene::new(vec![hall]))?;
    /// assert_eq!(simulation.frame().people.len(), 12);
    /// # Ok::<(), muster::scene::InputError>(())
    /// ```
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    adders! {
        with_walkable: Shape => walkable,
        with_room: Room => rooms,
        with_wall: Wall => walls,
        with_door: Door => doors,
        with_obstacle: Shape => obstacles,
        with_exit: Exit => exits,
        with_crowd: Crowd => crowds,
        with_stair: Stair => stairs,
        with_lift: Lift => lifts,
        with_rake: Rake => rakes,
        with_place: Place => places,
        with_line: MeasuredLine => lines,
        with_fire: Fire => fires,
    }

    pub(crate) fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.name(path.field("name"), &self.name);
        check.optional(path.field("elevation"), self.elevation, allowed(-10_000.0, 10_000.0, " m"));
        check.optional(path.field("height"), self.height, allowed(2.0, 100.0, " m"));
        check.number(path.field("alarm_delay"), self.alarm_delay, TIME_S);
        self.used_as.inspect(|usage| usage.check(path, check));
        check_items(self.items(), path, check);
        if let Some(underlay) = &self.underlay {
            check.points(&path.field("underlay").field("at"), &[underlay.at]);
            check.number(path.field("underlay").field("width"), underlay.width, allowed(0.1, 10_000.0, " m"));
        }
    }
}

fn check_items(items: Vec<(ItemId, &dyn FloorItem)>, owner: &FieldPath, check: &mut Validator) {
    for (id, item) in items {
        let path = owner.field(id.kind.list()).index(id.index);
        item.name().inspect(|name| check.name(path.field("name"), name));
        item.check_position(&path, check);
        item.check(&path, check);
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

impl FloorItem for Part {
    usual_fields!(at);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        if self.include.is_some() {
            check.refuse(path.field("include"), "an include must be written in a scene file");
        }
        check.number(path.field("turn"), self.turn, TURN_DEGREES);
        check.number(path.field("repeat"), self.repeat, allowed(0.0, MOST_COPIES.into(), " copies"));
        check.points(&path.field("step"), &[self.step]);
        if self.repeat > 1 && self.step == Point::default() {
            check.refuse(path.field("repeat"), "the copies would lie on top of each other; give a `step`");
        }
        check.optional(path.field("mirror_x"), self.mirror_x, COORDINATE_M);
        check.optional(path.field("mirror_y"), self.mirror_y, COORDINATE_M);
        check_items(self.items(), path, check);
    }

    fn references(&mut self, visit: &mut dyn FnMut(Referent, &mut String)) {
        self.for_each_mut(|item| item.references(visit));
    }
}
