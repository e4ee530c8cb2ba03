//! Places and crowds as people would describe them, and where the stranded are.

use std::collections::BTreeMap;

use bevy::math::Vec2;
use serde::Serialize;

use crate::scene::Role;
use crate::sim::{Activity, FloorId, Frame, PersonId, Site};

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
        let exits = site.exits().iter().filter(|exit| exit.floor == floor);
        let doors = site.doors().iter().filter(|door| door.floor == floor);
        let places = site.places().iter().filter(|place| place.floor == floor);
        let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor));
        let stairwells = site.stairwells().iter().filter(|stairwell| stairwell.floor == floor);
        let nearest = (exits.map(|exit| (&exit.name, exit.area.closest_point(at))))
            .chain(doors.map(|door| (&door.name, door.line.closest_point(at))))
            .chain(places.map(|place| (&place.name, place.area.closest_point(at))))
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
        let summary = |Cluster { floor, at, count }| Self { place: Whereabouts::of(floor, at, site), count };
        clusters.into_iter().map(summary).collect()
    }
}

/// Crowds of one name count as one, in charts and in colours.
pub(crate) struct CrowdNames {
    /// In the order of their first crowds.
    pub names: Vec<String>,
    /// Where each crowd's ids begin, with the index of its name.
    starts: Vec<(PersonId, usize)>,
}

impl CrowdNames {
    pub fn of(site: &Site) -> Self {
        let (mut indices, mut names, mut starts) = (BTreeMap::new(), Vec::new(), Vec::new());
        for crowd in site.crowds() {
            let name = Some(crowd.description.name.as_str()).filter(|name| !name.is_empty()).unwrap_or("Unnamed");
            let index = *indices.entry(name).or_insert_with(|| {
                names.push(name.to_owned());
                names.len() - 1
            });
            starts.push((crowd.first_person, index));
        }
        Self { names, starts }
    }

    /// Into `names`.
    pub fn index_of(&self, person: PersonId) -> usize {
        self.starts[self.starts.partition_point(|&(first, _)| first <= person) - 1].1
    }
}
