//! The parts of a result that tell where: gauges, bottlenecks and stranded people.

use bevy::math::Vec2;
use serde::Serialize;

use super::{AreaRecord, Bottleneck, LevelOfService, LineRecord, mean_flow_per_s, rounded, steady_flow_per_s};
use crate::scene::Role;
use crate::sim::{Activity, FloorId, Frame, Site};

/// A named thing further away than this does not help to find a place.
const NEAR_M: f32 = 5.0;
/// Stranded people this near to each other are listed together.
const TOGETHER_M: f32 = 4.0;
const MOST_CLUSTERS: usize = 1000;

/// A place, as people would describe it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Whereabouts {
    /// The floor's name.
    pub floor: String,
    /// In the scene's coordinates.
    pub x_m: f64,
    /// In the scene's coordinates.
    pub y_m: f64,
    /// The nearest exit, stair, door or place, if one is near.
    pub near: Option<String>,
}

impl Whereabouts {
    pub(crate) fn of(floor: FloorId, at: Vec2, site: &Site) -> Self {
        let exits = site
            .exits()
            .iter()
            .filter(|exit| exit.floor == floor)
            .map(|exit| (&exit.name, exit.area.closest_point(at)));
        let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor));
        let stairwells = site.stairwells().iter().filter(|stairwell| stairwell.floor == floor);
        let doors = site
            .doors()
            .iter()
            .filter(|door| door.floor == floor)
            .map(|door| (&door.name, door.line.closest_point(at)));
        let places = site
            .places()
            .iter()
            .filter(|place| place.floor == floor)
            .map(|place| (&place.name, place.area.closest_point(at)));
        let nearest = (exits.chain(doors).chain(places))
            .chain(stairs.map(|stair| (&stair.name, stair.footprint.closest_point(at))))
            .chain(stairwells.map(|stairwell| (&stairwell.name, stairwell.area.closest_point(at))))
            .filter(|(_, point)| point.distance(at) <= NEAR_M)
            .min_by(|(_, a), (_, b)| a.distance(at).total_cmp(&b.distance(at)));
        let [x_m, y_m] = ((site.to_scene(at) * 10.0).round() / 10.0).to_array();
        Self { floor: site.floor(floor).name.clone(), x_m, y_m, near: nearest.map(|(name, _)| name.clone()) }
    }
}

impl std::fmt::Display for Whereabouts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} ({:.1}, {:.1})", self.floor, self.x_m, self.y_m)?;
        self.near.iter().try_for_each(|name| write!(f, " near {name}"))
    }
}

/// The result at one line.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct LineSummary {
    /// Its name.
    pub name: String,
    /// Crossings either way.
    pub count: usize,
    /// Of those, from left to right, looking along the line from its start.
    pub rightward: usize,
    /// People per second, from the first to the last.
    pub flow_per_s: Option<f64>,
    /// People per second, between the 20 % and the 80 % passage.
    pub steady_flow_per_s: Option<f64>,
}

impl LineSummary {
    pub(super) fn of(line: &LineRecord) -> Self {
        let times_s = line.times_s();
        Self {
            name: line.name.clone(),
            count: times_s.len(),
            rightward: line.crossings().iter().filter(|crossing| crossing.is_rightward).count(),
            flow_per_s: mean_flow_per_s(&times_s).map(rounded),
            steady_flow_per_s: steady_flow_per_s(&times_s).map(rounded),
        }
    }
}

/// The result in one area.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct AreaSummary {
    /// Its name.
    pub name: String,
    /// Over the time measured.
    pub mean_density_per_m2: Option<f64>,
    /// In any one second.
    pub peak_density_per_m2: Option<f64>,
    /// Over everyone who was in it.
    pub mean_speed_m_s: Option<f64>,
    /// At the peak density.
    pub level_of_service: Option<LevelOfService>,
    /// The highest on anyone in it.
    pub peak_pressure_n_m: f32,
}

impl AreaSummary {
    pub(super) fn of(area: &AreaRecord) -> Self {
        Self {
            name: area.name.clone(),
            mean_density_per_m2: area.mean_density_per_m2().map(rounded),
            peak_density_per_m2: area.peak_density_per_m2().map(rounded),
            mean_speed_m_s: area.mean_speed_m_s().map(rounded),
            level_of_service: area.peak_density_per_m2().map(LevelOfService::at),
            peak_pressure_n_m: area.samples.iter().map(|sample| sample.pressure_n_m).fold(0.0, f32::max).round(),
        }
    }
}

/// A place where people queued.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BottleneckSummary {
    /// Where the queue lasted longest.
    #[serde(flatten)]
    pub place: Whereabouts,
    /// When there was first a jam there.
    pub from_s: f64,
    /// When there last was.
    pub to_s: f64,
    /// The time in between for which there was.
    pub duration_s: f64,
    /// The time that people spent held up in the whole queue.
    pub person_seconds: f64,
}

impl BottleneckSummary {
    pub(super) fn of(
        &Bottleneck { floor, at, from_s, to_s, duration_s, person_seconds }: &Bottleneck,
        site: &Site,
    ) -> Self {
        Self {
            place: Whereabouts::of(floor, at, site),
            from_s,
            to_s,
            duration_s: rounded(duration_s),
            person_seconds: person_seconds.round(),
        }
    }
}

/// Stranded people who are near each other.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct StrandedSummary {
    /// Where the first of them is.
    #[serde(flatten)]
    pub place: Whereabouts,
    /// How many they are.
    pub count: u32,
}

impl StrandedSummary {
    /// The largest clusters first.
    pub(super) fn all_in(frame: &Frame, site: &Site) -> Vec<Self> {
        struct Cluster {
            floor: FloorId,
            at: Vec2,
            count: u32,
        }
        let mut clusters: Vec<Cluster> = Vec::new();
        for person in
            frame.people.iter().filter(|person| person.activity == Activity::Stranded && person.role != Role::Responder)
        {
            let is_full = clusters.len() >= MOST_CLUSTERS;
            match clusters
                .iter_mut()
                .find(|cluster| cluster.floor == person.floor && cluster.at.distance(person.position) <= TOGETHER_M)
            {
                Some(cluster) => cluster.count += 1,
                None if is_full => {}
                None => clusters.push(Cluster { floor: person.floor, at: person.position, count: 1 }),
            }
        }
        clusters.sort_by_key(|cluster| std::cmp::Reverse(cluster.count));
        clusters
            .into_iter()
            .map(|Cluster { floor, at, count }| Self { place: Whereabouts::of(floor, at, site), count })
            .collect()
    }
}
