//! The squares in which people are counted, wherever a scene has no measured area to go by.

use std::borrow::Borrow;
use std::collections::BTreeMap;

use bevy::math::IVec2;

use crate::sim::{FloorId, PersonFrame};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Square {
    pub floor: FloorId,
    /// Counted from the plan's origin.
    pub column: i32,
    pub row: i32,
}

impl Square {
    pub const SIDE_M: f32 = 2.0;
    pub const AREA_M2: f32 = Self::SIDE_M * Self::SIDE_M;

    pub fn under(person: &PersonFrame) -> Self {
        let IVec2 { x: column, y: row } = (person.position / Self::SIDE_M).floor().as_ivec2();
        Self { floor: person.floor, column, row }
    }

    #[cfg(feature = "view")]
    pub fn middle(self) -> bevy::math::Vec2 {
        (IVec2::new(self.column, self.row).as_vec2() + 0.5) * Self::SIDE_M
    }

    /// The people in each square that has any.
    pub fn count(people: impl Iterator<Item = impl Borrow<PersonFrame>>) -> BTreeMap<Self, u32> {
        let mut counts = BTreeMap::new();
        people.for_each(|person| *counts.entry(Self::under(person.borrow())).or_default() += 1);
        counts
    }
}
