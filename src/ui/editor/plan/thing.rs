//! Anything that stands on a floor, and its place in the floor's lists.

use crate::scene::{
    Crowd, Door, Exit, Fire, Floor, Furniture, Hazard, Loop, MeasuredArea, MeasuredLine, Part, Picture, Place, Room,
    Shape, Sign, Smoke, Stair, Stairwell, Wall, Zone,
};

/// One item of one of a floor's lists. Taking out an earlier item changes what it stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id {
    pub kind: Kind,
    pub index: usize,
}

macro_rules! things {
    ($($kind:ident($item:ty) in $list:ident, $label:literal;)*) => {
        /// In the order in which they are painted.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Kind { $($kind),* }

        /// A copy of an item.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Thing { $($kind($item)),* }

        impl Kind {
            pub fn label(self) -> &'static str {
                match self { $(Self::$kind => $label),* }
            }

            /// By the name that its list has in a scene file.
            pub fn of_list(name: &str) -> Option<Self> {
                match name { $(stringify!($list) => Some(Self::$kind),)* _ => None }
            }
        }

        impl Thing {
            pub fn kind(&self) -> Kind {
                match self { $(Self::$kind(_) => Kind::$kind),* }
            }

            pub fn add_to(self, floor: &mut Floor) -> Id {
                match self {
                    $(Self::$kind(item) => {
                        floor.$list.push(item);
                        Kind::$kind.at(floor.$list.len() - 1)
                    })*
                }
            }

            pub fn replace(self, floor: &mut Floor, index: usize) {
                match self { $(Self::$kind(item) => floor.$list[index] = item),* }
            }
        }

        impl Id {
            pub fn all_on(floor: &Floor) -> impl Iterator<Item = Self> + use<> {
                let counts = [$((Kind::$kind, floor.$list.len())),*];
                counts.into_iter().flat_map(|(kind, count)| (0..count).map(move |index| kind.at(index)))
            }

            pub fn thing_on(self, floor: &Floor) -> Option<Thing> {
                match self.kind { $(Kind::$kind => floor.$list.get(self.index).cloned().map(Thing::$kind)),* }
            }

            fn remove_from(self, floor: &mut Floor) {
                match self.kind { $(Kind::$kind => _ = floor.$list.remove(self.index)),* }
            }
        }
    };
}

things! {
    Ground(Shape) in walkable, "Open floor";
    Loop(Loop) in loops, "Loop";
    Room(Room) in rooms, "Room";
    Zone(Zone) in zones, "Zone";
    Place(Place) in places, "Place";
    Crowd(Crowd) in crowds, "Crowd";
    Area(MeasuredArea) in areas, "Measured area";
    Exit(Exit) in exits, "Exit";
    Smoke(Smoke) in smoke, "Smoke";
    Hazard(Hazard) in hazards, "Hazard";
    Obstacle(Shape) in obstacles, "Obstacle";
    Furniture(Furniture) in furniture, "Furniture";
    Stairwell(Stairwell) in stairwells, "Stairwell";
    Stair(Stair) in stairs, "Stair";
    Wall(Wall) in walls, "Wall";
    Door(Door) in doors, "Door";
    Picture(Picture) in pictures, "Picture";
    Line(MeasuredLine) in lines, "Counting line";
    Sign(Sign) in signs, "Sign";
    Fire(Fire) in fires, "Fire";
    Part(Part) in parts, "Part";
}

impl Kind {
    pub fn at(self, index: usize) -> Id {
        Id { kind: self, index }
    }

    pub fn is_walked_on(self) -> bool {
        matches!(self, Self::Ground | Self::Loop | Self::Room)
    }

    /// Whether a `Door` can be put in it.
    pub fn is_walled(self) -> bool {
        matches!(self, Self::Room | Self::Wall)
    }
}

impl Id {
    pub fn remove_all(ids: impl IntoIterator<Item = Self>, floor: &mut Floor) {
        let ids: std::collections::BTreeSet<Self> = ids.into_iter().collect();
        ids.into_iter().rev().for_each(|id| id.remove_from(floor));
    }
}

macro_rules! name_of {
    ($thing:expr) => {
        match $thing {
            Thing::Room(Room { name, .. })
            | Thing::Place(Place { name, .. })
            | Thing::Crowd(Crowd { name, .. })
            | Thing::Area(MeasuredArea { name, .. })
            | Thing::Exit(Exit { name, .. })
            | Thing::Stairwell(Stairwell { name, .. })
            | Thing::Stair(Stair { name, .. })
            | Thing::Door(Door { name, .. })
            | Thing::Line(MeasuredLine { name, .. }) => Some(name),
            _ => None,
        }
    };
}

impl Thing {
    /// Empty if it has none.
    pub fn name(&self) -> &str {
        name_of!(self).map_or("", String::as_str)
    }

    pub fn name_mut(&mut self) -> Option<&mut String> {
        name_of!(self)
    }
}
