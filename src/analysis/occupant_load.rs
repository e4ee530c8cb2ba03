//! How many people a building code reckons with, from the area of each room and what it is used for.

use serde::Serialize;

use super::rounded;
use crate::geometry::Region;
use crate::scene::Usage;
use crate::sim::{FloorSite, Site};

const BENCH_EACH_M: f64 = 18.0 * 0.0254;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct OccupantLoad {
    pub people: u64,
    /// The scene names no use, so all of its floor was taken for assembly.
    pub is_assumed: bool,
    /// The floor that has no use in a scene that names some.
    pub uncounted_m2: f64,
    pub parts: Vec<LoadPart>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct LoadPart {
    pub floor: String,
    /// The room's name, if it is a room and has one.
    pub room: Option<String>,
    pub used_as: Usage,
    pub area_m2: f64,
    pub people: u64,
}

impl OccupantLoad {
    pub fn of(site: &Site) -> Self {
        let floors = || site.floors().iter().zip(&site.scene().floors);
        let is_assumed = floors().all(|(floor, written)| {
            written.used_as.is_none() && floor.furnishings.spaces.iter().all(|space| space.used_as.is_none())
        });
        let mut load = Self { people: 0, is_assumed, uncounted_m2: 0.0, parts: Vec::new() };
        for (floor, written) in floors() {
            load.add_floor(floor, written.used_as.or(is_assumed.then_some(Usage::Assembly)));
        }
        load
    }

    /// The areas are net: without walls and obstacles, but with the ground under furniture.
    fn add_floor(&mut self, floor: &FloorSite, rest_used_as: Option<Usage>) {
        let blocks = Region::union_of(&floor.furnishings.blocks);
        let mut rest = floor.unfurnished.clone();
        // The smallest come first, and so count where spaces overlap.
        for space in &floor.furnishings.spaces {
            let Some(used_as) = space.used_as else { continue };
            let ground = space.area.within(&rest);
            // Water is an obstacle to walkers, and yet has swimmers in it.
            let area_m2 =
                if used_as == Usage::PoolWater { ground.area_m2() } else { ground.without(&blocks).area_m2() };
            self.add_part(floor, &space.name, used_as, area_m2);
            rest = rest.without(&space.area);
        }
        let rest_m2 = rest.without(&blocks).area_m2();
        match rest_used_as {
            Some(used_as) => self.add_part(floor, "", used_as, rest_m2),
            None => self.uncounted_m2 = rounded(self.uncounted_m2 + rest_m2),
        }
    }

    fn add_part(&mut self, floor: &FloorSite, name: &str, used_as: Usage, area_m2: f64) {
        let people = match used_as {
            Usage::Benches(length_m) => length_m / BENCH_EACH_M,
            Usage::Seats(seats) => seats.into(),
            _ => used_as.area_each_m2().map_or(0.0, |each_m2| area_m2 / each_m2),
        };
        // A plan in feet is a hair off once it is in metres, which should cost nobody their place.
        let people = (people + 0.01) as u64;
        let room = (!name.is_empty()).then(|| name.to_owned());
        self.people += people;
        self.parts.push(LoadPart { floor: floor.name.clone(), room, used_as, area_m2: rounded(area_m2), people });
    }
}

impl LoadPart {
    /// The use and its rule, in words.
    pub fn rule(&self) -> String {
        match self.used_as {
            Usage::Assembly => "assembly, 15 ft² (1.39 m²) each".to_owned(),
            Usage::Classroom => "classroom, 20 ft² (1.86 m²) each".to_owned(),
            Usage::PoolDeck => "pool deck, 20 ft² (1.86 m²) each".to_owned(),
            Usage::PoolWater => "pool water, 50 ft² (4.65 m²) each".to_owned(),
            Usage::AreaEach(each_m2) => format!("as given, {each_m2} m² each"),
            Usage::Benches(length_m) => format!("benches of {length_m} m, 18 in (0.46 m) each"),
            Usage::Seats(_) => "fixed seats, one each".to_owned(),
            Usage::Unoccupied => "unoccupied".to_owned(),
        }
    }
}
