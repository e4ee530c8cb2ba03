//! Finding room for a body.

use bevy::math::Vec2;
use bevy::platform::collections::HashMap;

use super::LayerId;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cell {
    layer: LayerId,
    x: i32,
    y: i32,
}

struct Occupant {
    position: Vec2,
    radius_m: f32,
    earlier_in_cell: Option<u32>,
}

/// The ground that bodies take up. Unlike a sorted index, it can grow one body at a time.
#[derive(Default)]
pub(super) struct Occupancy {
    cell_m: f32,
    last_in_cell: HashMap<Cell, u32>,
    occupants: Vec<Occupant>,
}

impl Occupancy {
    pub fn reset(&mut self, cell_m: f32) {
        self.cell_m = cell_m;
        self.last_in_cell.clear();
        self.occupants.clear();
    }

    fn cell(&self, layer: LayerId, position: Vec2) -> Cell {
        let cell = (position / self.cell_m).as_ivec2();
        Cell { layer, x: cell.x, y: cell.y }
    }

    pub fn add(&mut self, layer: LayerId, position: Vec2, radius_m: f32) {
        let earlier_in_cell = self.last_in_cell.insert(self.cell(layer, position), self.occupants.len() as u32);
        self.occupants.push(Occupant { position, radius_m, earlier_in_cell });
    }

    pub fn is_free(&self, layer: LayerId, position: Vec2, radius_m: f32) -> bool {
        let Cell { x, y, .. } = self.cell(layer, position);
        let occupant = |index: u32| &self.occupants[index as usize];
        (y - 1..=y + 1)
            .flat_map(|y| (x - 1..=x + 1).map(move |x| Cell { layer, x, y }))
            .filter_map(|cell| self.last_in_cell.get(&cell))
            .flat_map(|&last| std::iter::successors(Some(occupant(last)), |other| other.earlier_in_cell.map(occupant)))
            .all(|other| other.position.distance(position) >= radius_m + other.radius_m)
    }
}
