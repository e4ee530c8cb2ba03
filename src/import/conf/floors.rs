//! The floors of a picture plan: one ship deck (Vartok and Weinbuch, 2012), or several storeys.
//!
//! A deck is an indexed picture. Palette index 0 is wall and 1 floor; then come the spawn zones, then the boats.
//!
//! A storey is a colour picture.
//! Black is wall, white floor, magenta where people start and green an exit. Red leads up and blue down.

use super::lines::{Located, refusal_at};
use super::{ConfReader, ScaledRaster};
use crate::import::raster::Raster;
use crate::scene::{
    Colour, Crowd, Diagnostic, Exit, ExitKind, FieldOrigin, FieldPath, Floor, InputError, Leads, MOST_FLOORS, Problem,
    Shape, Stairwell,
};

const FIRST_ZONE: u32 = 2;
const WALL: u8 = 0;
const FLOOR: u8 = 1;
const START: u8 = 2;
const UP: u8 = 3;
const DOWN: u8 = 4;
/// Exit N has this class plus N; 0 stands for an exit that has no number.
const EXIT: u8 = 5;
const MOST_BOATS: u32 = 128;

impl ScaledRaster {
    fn area(&self, index: u32, what: &str) -> Result<Shape, InputError> {
        self.trace(|class| u32::from(class) == index).ok_or_else(|| {
            refusal_at(self.place.clone(), format!("the picture has no pixel of palette index {index}, for {what}"))
        })
    }
}

impl ConfReader {
    pub(super) fn read_deck(&mut self) -> Result<(), InputError> {
        let plan = self.read_plan("floor_build", Raster::read_indexed)?;
        let path = FieldPath::of("floors").index(0);
        self.document.record_origin(FieldPath::of("floors"), FieldOrigin::Line(plan.place.clone()));
        let zones = self.count("num_spawn_zones", 253)?.value;
        let boats = self.count("num_exits", 254 - zones)?.value;

        let mut floor = Floor { name: "Deck".to_owned(), ..Floor::default() };
        floor.walkable.extend(plan.trace(|class| class != WALL));
        for zone in 1..=zones {
            let path = path.field("crowds").index(floor.crowds.len());
            let count = self.count(&format!("spawn_count_{zone}"), u32::MAX)?;
            if count.value > 0 {
                let name = format!("Zone {zone}");
                let (area, count) = (plan.area(FIRST_ZONE + zone - 1, &name)?, self.sourced(count, path.clone()));
                floor.crowds.push(Crowd { name, area: Some(area), count: Some(count), ..self.read_people(&path)? });
            }
        }
        for boat in 1..=boats {
            let name = format!("Boat {boat}");
            let area = plan.area(FIRST_ZONE + zones + boat - 1, &name)?;
            let seats = self.count(&format!("exit_capacity_{boat}"), u32::MAX)?;
            let capacity = Some(self.sourced(seats, path.field("exits").index(floor.exits.len())));
            floor.exits.push(Exit { kind: ExitKind::Boat, capacity, ..Exit::new(name, area) });
        }
        let stray =
            plan.picture.classes.iter().filter(|&&class| u32::from(class) >= FIRST_ZONE + zones + boats).count();
        if stray > 0 {
            let message = format!("took {stray} pixels as floor whose palette index is past the last boat's");
            self.document.warnings.push(Diagnostic::at(plan.place, Problem::warning(FieldPath::default(), message)));
        }
        self.document.scene.floors.push(floor);
        Ok(())
    }
}

impl ConfReader {
    pub(super) fn read_storeys(&mut self) -> Result<(), InputError> {
        let floors = self.count("floor_count", MOST_FLOORS as u32)?.value;
        let boats = self.conf.whole_number("exit_count", MOST_BOATS)?.map_or(0, |boats| boats.value);
        let boat_deck = self.conf.whole_number("floor_exit", floors)?.map(|floor| floor.value);
        let people = self.count("agents_per_floor", u32::MAX)?;
        let mut boats_found = Vec::new();
        for number in 1..=floors {
            let numbered = if boat_deck.is_none_or(|deck| deck == number) { boats } else { 0 };
            let mut plan = self.read_plan(&format!("floor_{number}_build"), |file| {
                Raster::read_colours(file, |colour| classify(colour, numbered))
            })?;
            // The white outside a building's walls is no floor.
            plan.picture.clear_unmarked_parts(WALL, FLOOR);
            let path = FieldPath::of("floors").index(number as usize - 1);
            self.document.record_origin(path.clone(), FieldOrigin::Line(plan.place.clone()));

            let name = format!("{} {number}", if boats > 0 { "Deck" } else { "Floor" });
            let mut floor =
                Floor { name, walkable: plan.trace(|class| class != WALL).into_iter().collect(), ..Floor::default() };
            if let Some(area) = plan.trace(|class| class == START) {
                let path = path.field("crowds").index(0);
                let count = Some(self.sourced(people.clone(), path.field("count")));
                let name = floor.name.clone();
                floor.crowds.push(Crowd { name, area: Some(area), count, ..self.read_people(&path)? });
            }
            floor.stairwells.extend(stairwells(&plan, UP, Leads::Up).filter(|_| number < floors));
            floor.stairwells.extend(stairwells(&plan, DOWN, Leads::Down).filter(|_| number > 1));
            for (index, area) in plan.patches(EXIT).into_iter().enumerate() {
                floor.exits.push(Exit::new(format!("{}, exit {}", floor.name, index + 1), area));
            }
            for boat in 1..=numbered {
                let Some(area) = plan.trace(|class| u32::from(class) == u32::from(EXIT) + boat) else { continue };
                let capacity = Some(self.count(&format!("exit_{boat}_nr"), u32::MAX)?.value);
                floor.exits.push(Exit { kind: ExitKind::Boat, capacity, ..Exit::new(format!("Boat {boat}"), area) });
                boats_found.push(boat);
            }
            self.document.scene.floors.push(floor);
        }
        match (1..=boats).find(|boat| !boats_found.contains(boat)).zip(self.conf.text("exit_count")) {
            Some((boat, Located { place, .. })) => {
                Err(refusal_at(place, format!("no picture has the green value {} of exit {boat}", 256 - boat)))
            }
            None => Ok(()),
        }
    }
}

fn stairwells(plan: &ScaledRaster, class: u8, leads: Leads) -> impl Iterator<Item = Stairwell> {
    plan.patches(class).into_iter().map(move |area: Shape| Stairwell { name: String::new(), area, leads, width: None })
}

/// Soft edges count as the nearest pure colour.
fn classify(Colour([red, green, blue]): Colour, boats: u32) -> u8 {
    match [red, green, blue].map(|value| value >= 128) {
        [false, false, false] => WALL,
        [true, false, true] => START,
        [true, false, false] => UP,
        [false, false, true] => DOWN,
        [false, true, false] if boats == 0 => EXIT,
        // A numbered exit is told by its exact green, so its soft edge cannot be told from another exit.
        [false, true, false] if red == 0 && blue == 0 && 256 - u32::from(green) <= boats => EXIT + (255 - green) + 1,
        _ => FLOOR,
    }
}
