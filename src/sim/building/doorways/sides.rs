//! Which side of an opening is the outside.

use bevy::math::Vec2;

use super::PASSAGE_M;
use super::doorway::Doorway;
use crate::geometry::{Region, Segment, Wall};

/// Ground outside a door that is no deeper than this, and no more than this wider, is a porch.
const PORCH_M: f32 = 3.0;
const CUT_M: f32 = 0.005;
/// The inside is looked for this far before an opening.
const BEFORE_M: f32 = 0.1;

/// A floor, cut apart at the openings by its exits.
pub(super) struct Sides(Vec<FloorPart>);

struct FloorPart {
    ground: Region,
    has_people: bool,
}

impl Sides {
    /// `sources` are where people start on the floor, or come on to it.
    pub fn new(floor: &Region, openings: impl Iterator<Item = Doorway>, sources: &Region) -> Self {
        let cuts: Vec<Region> = openings.map(|opening| opening.widened(CUT_M).stretch(-CUT_M, CUT_M)).collect();
        let grounds: Vec<Region> = floor.without(&Region::union_of(&cuts)).patches().collect();
        let peopled = sources.parts_in(&grounds);
        Self(
            grounds
                .into_iter()
                .zip(peopled)
                .map(|(ground, part)| FloorPart { ground, has_people: !part.is_empty() })
                .collect(),
        )
    }

    /// The ground from which people come to the opening, if they all come that way.
    pub fn inside_of(&self, opening: Doorway, walls: &[Wall]) -> Option<&Region> {
        let porch_m2 = f64::from(PORCH_M * (opening.width_m() + PORCH_M));
        let is_a_porch = |side: &FloorPart| {
            let own_m2 = side.ground.area_m2();
            own_m2 <= porch_m2 && self.0.iter().any(|other| other.has_people && other.ground.area_m2() > own_m2)
        };
        // A start area that was drawn over everything has people on the porch too.
        let is_outside = |side: &FloorPart| !side.has_people || is_a_porch(side);
        let inside = self.at(opening.beyond(-BEFORE_M)).filter(|side| !is_outside(side))?;
        // The wall's other face may be cut too.
        let is_in_sight =
            |&at: &Vec2| !walls.iter().any(|wall| wall.segment.crosses(Segment::new(opening.beyond(0.0), at)));
        let ahead = (0..=10).map(|step| opening.beyond(3.0 * CUT_M + PASSAGE_M * step as f32 / 10.0));
        ahead.filter(is_in_sight).filter_map(|at| self.at(at)).all(is_outside).then_some(&inside.ground)
    }

    fn at(&self, point: Vec2) -> Option<&FloorPart> {
        self.0.iter().find(|side| side.ground.contains(point))
    }
}
