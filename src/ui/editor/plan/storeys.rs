//! Adding, removing and going between floors.

use super::names::fresh;
use super::{Board, Kind};
use crate::scene::Floor;

impl Board {
    pub fn floor_names(&self) -> Vec<String> {
        (0..self.draft.scene.floors.len()).map(|floor| self.draft.scene.floor_name(floor)).collect()
    }

    pub fn show_floor(&mut self, floor: usize) {
        if floor != self.floor && floor < self.draft.scene.floors.len() {
            self.come_to_rest();
            self.selection.clear();
            self.floor = floor;
        }
    }

    /// On top of all the others.
    pub fn add_floor(&mut self, has_the_same_rooms: bool) {
        self.come_to_rest();
        self.build_a_floor_above(has_the_same_rooms);
        self.settle();
        self.show_floor(self.draft.scene.floors.len() - 1);
    }

    /// The rooms are those of the floor that is shown, with its inner doors.
    pub(super) fn build_a_floor_above(&mut self, has_the_same_rooms: bool) {
        let (names, sketch) = (self.floor_names(), self.sketch());
        let mut floor = Floor { name: fresh(&format!("Floor {}", names.len() + 1), &names), ..Floor::default() };
        let doors = sketch.of_kind(Kind::Door).iter();
        let inner_doors = doors.filter(|door| door.id().is_some_and(|id| sketch.way_out(id).is_none()));
        for figure in
            sketch.ground().chain(sketch.of_kind(Kind::Wall)).chain(inner_doors).filter(|_| has_the_same_rooms)
        {
            let mut thing = figure.thing.clone();
            thing.name_mut().into_iter().for_each(String::clear);
            thing.add_to(&mut floor);
        }
        self.draft.scene.floors.push(floor);
    }

    pub fn remove_floor(&mut self) {
        self.come_to_rest();
        self.selection.clear();
        self.draft.scene.floors.remove(self.floor);
        self.refresh();
        self.settle();
    }
}
