//! One ship deck as an indexed picture and a `.conf` file (Vartok and Weinbuch, 2012).
//!
//! Palette index 0 is wall and 1 floor; then come the spawn zones, then the boats.

use super::lines::refusal_at;
use super::reader::{ConfReader, ScaledRaster};
use crate::import::picture::Raster;
use crate::scene::{Crowd, Diagnostic, Exit, ExitKind, FieldOrigin, FieldPath, Floor, InputError, Problem, Shape};

const WALL: u8 = 0;
const FIRST_ZONE: u32 = 2;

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
        self.document.record_origin(FieldPath::of("floors"), FieldOrigin::ConfLine(plan.place.clone()));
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
