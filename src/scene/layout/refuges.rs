//! Refuges for floors that have none. Staff with evacuation chairs need a place to fetch people from.

use super::floors::FloorLayout;
use super::marks::{Marks, PlaceLayout};
use super::stairs::StairLayout;
use crate::geometry::{Bounds, Region};
use crate::scene::{PlaceKind, PlacedItems};

/// A refuge is the floor that lies within this of a stair's end, less the way to that.
const BESIDE_THE_STAIR_M: f32 = 3.0;
const LEAST_M2: f64 = 0.5;

impl Marks {
    pub(super) fn add_missing_refuges(
        &mut self,
        items: &[PlacedItems],
        floors: &[FloorLayout],
        stairs: &[StairLayout],
    ) {
        if !items.iter().flat_map(|items| &items.crowds).any(|crowd| crowd.item.evacuation_chairs) {
            return;
        }
        for (floor, layout) in floors.iter().enumerate() {
            let has_one = self.places.iter().any(|place| place.floor == floor && place.kind == PlaceKind::Refuge);
            let own: Vec<&StairLayout> =
                stairs.iter().filter(|stair| !has_one && stair.floors.contains(&floor)).collect();
            let mouths = || own.iter().map(|stair| stair.mouth_on(floor));
            let ways = Region::union_of(&mouths().map(|it| it.stretch(-1.5, it.stub_m + 0.1)).collect::<Vec<_>>());
            let beside = mouths().filter_map(|mouth| {
                let before = mouth.at - mouth.inward * 0.3;
                let near = Region::from(Bounds::around([before]).grown(BESIDE_THE_STAIR_M)).within(&layout.walkable);
                let near = near.patches().find(|patch| patch.contains(before))?;
                Some(near.without(&ways)).filter(|rest| rest.area_m2() >= LEAST_M2).or(Some(near))
            });
            let area = Region::union_of(&beside.collect::<Vec<_>>());
            if !area.is_empty() && !self.exits.iter().any(|exit| exit.floor == floor) {
                let name = format!("Beside the stairs, {}", layout.name);
                self.places.push(PlaceLayout { name, kind: PlaceKind::Refuge, serves: None, floor, area });
            }
            let platforms = layout.relief.raised.iter().filter(|it| !has_one && it.surface.low_m == it.surface.high_m);
            let area = Region::union_of(platforms.map(|platform| &platform.area)).within(&layout.walkable);
            if !area.is_empty() {
                let name = format!("Above the rake, {}", layout.name);
                self.places.push(PlaceLayout { name, kind: PlaceKind::Refuge, serves: None, floor, area });
            }
        }
    }
}
