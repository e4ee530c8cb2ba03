//! Where more than four people stand on a square metre, and for how long.

use std::collections::{BTreeMap, HashMap};

use bevy::math::{IVec2, Vec2};
use serde::{Deserialize, Serialize};

use crate::analysis::{Whereabouts, rounded};
use crate::geometry::Region;
use crate::sim::{Activity, Frame, LayerId, Site};

const CONGESTED_PER_M2: f64 = 4.0;
/// Less floor than this is taken as this much, or a few people in a corner would pass for a crowd.
const LEAST_AREA_M2: f64 = 1.5;

/// The region that was congested for longest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Congestion {
    pub place: String,
    /// All its spells together.
    pub duration_s: f64,
}

/// Two metres square. There is one around each whole metre, so a crowd is found wherever it stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct CongestionSquare {
    layer: u16,
    middle: [i32; 2],
}

#[derive(Default)]
pub(super) struct Densities {
    congested_s: BTreeMap<CongestionSquare, f64>,
    /// Without walls and furniture.
    areas_m2: HashMap<CongestionSquare, f64>,
}

impl Densities {
    /// The frame stands for so many seconds.
    pub fn observe(&mut self, site: &Site, frame: &Frame, elapsed_s: f64) {
        let mut counts: HashMap<CongestionSquare, f64> = HashMap::new();
        for person in frame.people.iter().filter(|person| person.activity != Activity::InStairwell) {
            let (LayerId(layer), corner) = (person.footing.into(), person.position.floor().as_ivec2());
            for step in [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE] {
                *counts.entry(CongestionSquare { layer, middle: (corner + step).to_array() }).or_default() += 1.0;
            }
        }
        for (square, count) in counts.into_iter().filter(|&(_, count)| count > CONGESTED_PER_M2 * LEAST_AREA_M2) {
            if count > CONGESTED_PER_M2 * *self.areas_m2.entry(square).or_insert_with(|| square.area_m2(site)) {
                *self.congested_s.entry(square).or_default() += elapsed_s;
            }
        }
    }

    pub fn longest(&self, site: &Site) -> Option<Congestion> {
        let (square, &duration_s) = self.congested_s.iter().max_by(|a, b| a.1.total_cmp(b.1))?;
        let place = Whereabouts::of(site.layer(LayerId(square.layer)).floor, square.at(), site).to_string();
        Some(Congestion { place, duration_s: rounded(duration_s) })
    }
}

impl CongestionSquare {
    fn at(self) -> Vec2 {
        IVec2::from(self.middle).as_vec2()
    }

    fn area_m2(self, site: &Site) -> f64 {
        let corners = [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(|step| self.at() + Vec2::from(step));
        site.layer(LayerId(self.layer)).region.within(&Region::polygon(&corners)).area_m2()
    }
}
