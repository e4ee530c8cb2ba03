//! A crowd, ready to be placed.

use bevy::math::Vec2;
use rand::RngExt;

use crate::geometry::Region;
use crate::scene::{Crowd, CrowdLayout, CrowdStart, Factors, FieldPath, FloorLayout, RADIUS_M, ResolvedProfile, Role};
use crate::sim::common::{ExitId, ExitSet, FloorId, GateId, PersonId, Purpose, Seed, Stream};

/// Start areas are sampled at this density to learn where their people can go.
const PROBES_PER_M2: f32 = 8.0;
const PROBES: std::ops::RangeInclusive<usize> = 200..=20_000;

pub(crate) struct CrowdSite {
    pub path: FieldPath,
    pub floor: FloorId,
    pub description: Crowd,
    pub start: StartPlaces,
    /// Among the seats of its floor: those of its area, or one for each point.
    pub seats: Vec<usize>,
    /// Where its people stand after getting up from those.
    pub beside_seats: Vec<Vec2>,
    pub count: u32,
    pub first_person: PersonId,
    pub kinds: Vec<ResolvedProfile>,
    /// As at the start, for which the routes are solved.
    pub factors: Factors,
    pub exit: Option<ExitId>,
    /// `None` for all.
    pub knows: Option<ExitSet>,
    pub stops: Vec<GateId>,
    pub direction: Option<Vec2>,
    /// The exits that can be reached from any of its places.
    pub reachable: ExitSet,
}

pub(crate) enum StartPlaces {
    Points(Vec<Vec2>),
    Area(StartArea),
}

impl CrowdSite {
    /// Takes the crowd's ids from `next_person`.
    pub fn new(
        layout: CrowdLayout,
        floors: &[FloorLayout],
        factors: Factors,
        exits: usize,
        next_person: &mut PersonId,
    ) -> Self {
        let first_person = *next_person;
        next_person.0 += layout.count;
        let exit_id = |index: usize| ExitId(index as u16);
        Self {
            path: layout.path,
            floor: FloorId(layout.floor as u16),
            description: layout.crowd,
            start: match layout.start {
                CrowdStart::Points(points) => StartPlaces::Points(points),
                CrowdStart::Area(area) => StartPlaces::Area(StartArea::new(&area)),
            },
            beside_seats: layout.seats.iter().map(|&seat| floors[layout.floor].seating.seats[seat].standing).collect(),
            seats: layout.seats,
            count: layout.count,
            first_person,
            kinds: layout.kinds,
            factors,
            exit: layout.exit.map(exit_id),
            knows: layout.knows.map(|known| known.into_iter().chain(layout.exit).map(exit_id).collect()),
            stops: layout.stops.into_iter().map(|place| GateId((exits + place) as u16)).collect(),
            direction: layout.direction,
            reachable: ExitSet::default(),
        }
    }

    /// The radii of each of its kinds of people.
    pub fn radii_m(&self) -> impl Iterator<Item = std::ops::RangeInclusive<f32>> {
        let drawn_m = self.kinds.iter().map(|kind| RADIUS_M.cut(kind.radius).into_inner());
        drawn_m.map(|(least_m, most_m)| self.factors.radius_m(least_m)..=self.factors.radius_m(most_m))
    }

    pub fn largest_radius_m(&self) -> f32 {
        self.radii_m().map(|radii_m| *radii_m.end()).fold(0.0, f32::max)
    }

    /// Whether its people are to get out.
    pub fn leaves(&self) -> bool {
        self.description.role != Role::Responder && self.direction.is_none()
    }

    /// Places where its people could start, the same for every seed. A body may not fit at all of them.
    pub fn probes(&self) -> Vec<Vec2> {
        match &self.start {
            StartPlaces::Points(points) => points.clone(),
            StartPlaces::Area(area) if area.is_empty() => self.beside_seats.clone(),
            StartPlaces::Area(area) => {
                let count = ((area.area_m2() * PROBES_PER_M2) as usize).clamp(*PROBES.start(), *PROBES.end());
                let mut stream = Seed(0).stream(Purpose::Place, 0);
                (0..count).map(|_| area.random_point(&mut stream)).chain(self.beside_seats.iter().copied()).collect()
            }
        }
    }
}

/// An area cut into triangles, for drawing points evenly from it.
pub(crate) struct StartArea {
    pub region: Region,
    triangles: Vec<[Vec2; 3]>,
    running_area_m2: Vec<f32>,
}

impl StartArea {
    pub fn new(region: &Region) -> Self {
        // Each hole makes the cutting into triangles look at all the others.
        let triangles: Vec<[Vec2; 3]> = region.pieces().iter().flat_map(Region::triangles).collect();
        let running_area_m2 = (triangles.iter())
            .scan(0.0, |total, &[a, b, c]| {
                *total += (b - a).perp_dot(c - a) / 2.0;
                Some(*total)
            })
            .collect();
        Self { region: region.clone(), triangles, running_area_m2 }
    }

    pub fn is_empty(&self) -> bool {
        self.triangles.is_empty()
    }

    fn area_m2(&self) -> f32 {
        self.running_area_m2.last().copied().unwrap_or(0.0)
    }

    pub fn random_point(&self, stream: &mut Stream) -> Vec2 {
        let pick_m2 = stream.random::<f32>() * self.area_m2();
        let [a, b, c] = self.triangles[self.running_area_m2.partition_point(|&area_m2| area_m2 < pick_m2)];
        let shares = Vec2::new(stream.random(), stream.random());
        let shares = if shares.element_sum() > 1.0 { 1.0 - shares } else { shares };
        a + (b - a) * shares.x + (c - a) * shares.y
    }
}
