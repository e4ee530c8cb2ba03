//! Vadere draws stairs in the plane. The ground at their two ends becomes two floors, side by side.

use bevy::math::{DVec2, Vec2};

use crate::geometry::{Region, Segment};
use crate::import::ImportReport;
use crate::import::datum::Datum;
use crate::scene::{Floor, Shape, Stair};

const RISER_M: f32 = 0.17;
const USUAL_TREAD_M: f32 = 0.28;
/// A rise is kept to this share of the run, whatever the number of treads says.
const STEEPEST: f32 = 1.0;
const SHORTEST_M: f32 = 2.0;
const NARROWEST_M: f32 = 0.5;
/// There must be ground this far beyond each end.
const LANDING_M: f32 = 0.45;
/// Cutting out this much more leaves no film of floor beside a stair, to join its two ends.
const HAIR_M: f64 = 0.01;
const MOST_STAIRS: usize = 199;

pub(super) struct StairRun {
    area: Region,
    /// From the foot to the head.
    line: Segment,
    width_m: f32,
    rise_m: f32,
}

impl StairRun {
    /// `None` unless it is a rectangle that rises along two of its sides, and large enough for a scene's stair.
    pub fn new(area: Region, upward: DVec2, treads: Option<u32>) -> Option<Self> {
        let along = upward.try_normalize()?.as_vec2();
        let extent = |axis: Vec2| {
            let reach: Vec<f32> = area.rings().flatten().map(|corner| corner.dot(axis)).collect();
            reach.iter().copied().fold(f32::MIN, f32::max) - reach.iter().copied().fold(f32::MAX, f32::min)
        };
        let (length_m, width_m) = (extent(along), extent(along.perp()));
        let rise_m =
            (treads.map_or(length_m / USUAL_TREAD_M, |treads| treads.max(1) as f32) * RISER_M).min(length_m * STEEPEST);
        let line = Segment::new(area.centre() - along * length_m / 2.0, area.centre() + along * length_m / 2.0);
        let is_rectangle = area.area_m2() > 0.98 * f64::from(length_m * width_m);
        let fits = (SHORTEST_M..200.0).contains(&length_m) && (NARROWEST_M..100.0).contains(&width_m);
        (is_rectangle && fits).then_some(Self { area, line, width_m, rise_m })
    }

    /// The patches at its foot and at its head, if they are two.
    fn joins(&self, patches: &[Region]) -> Option<[usize; 2]> {
        let beyond = self.line.span().normalize() * LANDING_M;
        let patch_at = |at: Vec2| patches.iter().position(|patch| patch.bounds().contains(at) && patch.contains(at));
        Some([patch_at(self.line.start - beyond)?, patch_at(self.line.end + beyond)?]).filter(|[low, high]| low != high)
    }
}

/// Splits the floor at the flights that part it. The others, of `drawn` stairs in all, stay level ground.
pub(super) fn split(
    whole: Floor,
    ground: &Region,
    mut flights: Vec<StairRun>,
    drawn: usize,
    datum: Datum,
    report: &mut ImportReport,
) -> Vec<Floor> {
    flights.truncate(MOST_STAIRS);
    // Nothing but walking can happen on a scene's stair.
    let areas = (whole.exits.iter().map(|exit| &exit.area))
        .chain(whole.places.iter().map(|place| &place.area))
        .chain(whole.crowds.iter().filter_map(|crowd| crowd.area.as_ref()));
    let (marked, starts) = (datum.union(areas), whole.crowds.iter().flat_map(|crowd| &crowd.at));
    flights.retain(|flight| {
        flight.area.within(&marked).area_m2() < 0.1 * flight.area.area_m2()
            && !starts.clone().any(|&at| flight.area.contains(datum.local(at)))
    });
    let (patches, joints, heights_m) = loop {
        let patches: Vec<Region> = ground
            .without(&Region::union_of(flights.iter().map(|flight| &flight.area)).grown(HAIR_M))
            .patches()
            .collect();
        let joints: Vec<Option<[usize; 2]>> = flights.iter().map(|flight| flight.joins(&patches)).collect();
        let heights_m = heights_m(patches.len(), &flights, &joints);
        let (before, mut each) = (flights.len(), joints.iter());
        flights.retain(|flight| {
            let rise_m = each.next().copied().flatten().map(|[low, high]| heights_m[high] - heights_m[low]);
            rise_m.is_some_and(|rise_m| rise_m > 0.1 && rise_m <= 1.2 * STEEPEST * flight.line.span().length())
        });
        if flights.len() == before {
            break (patches, joints, heights_m);
        }
    };
    report.skip("the slope of stairs that do not lead straight from one level to another", drawn - flights.len());
    if flights.is_empty() {
        return vec![whole];
    }
    report.guess(format!("that stairs rise {RISER_M} m with each tread, to a floor of its own"));

    let mut levels_m = heights_m.clone();
    levels_m.sort_by(f32::total_cmp);
    levels_m.dedup();
    let level_of = |patch: usize| levels_m.partition_point(|&level_m| level_m < heights_m[patch]);
    let name = |level: usize| format!("Level {}", level + 1);
    let floor =
        |(level, &level_m): (usize, &f32)| Floor { name: name(level), elevation: Some(level_m), ..Floor::default() };
    let mut floors: Vec<Floor> = levels_m.iter().enumerate().map(floor).collect();
    for (index, patch) in patches.iter().enumerate().filter(|(_, patch)| patch.area_m2() > 0.05) {
        floors[level_of(index)].walkable.extend(datum.shape(patch));
    }
    for (flight, [low, high]) in flights.iter().zip(joints.into_iter().flatten()) {
        let [from, to] = [flight.line.start, flight.line.end].map(|end| datum.point(end));
        let (width, up_to) = ((f64::from(flight.width_m) * 1e3).round() / 1e3, Some(name(level_of(high))));
        let stair = Stair { width, up_to, ..Stair::new(from, to) };
        floors[level_of(low)].stairs.push(stair);
    }
    floors.retain(|floor| !floor.walkable.is_empty());
    assign_to_floors(whole, &mut floors, datum);
    floors
}

/// Climbs along the flights from each patch that has no height yet. The lowest of each climb is at 0.
fn heights_m(patches: usize, flights: &[StairRun], joints: &[Option<[usize; 2]>]) -> Vec<f32> {
    let mut heights_m: Vec<Option<f32>> = vec![None; patches];
    for &[first, _] in joints.iter().flatten() {
        if heights_m[first].is_some() {
            continue;
        }
        heights_m[first] = Some(0.0);
        let (mut reached, mut next) = (vec![first], 0);
        while let Some(&patch) = reached.get(next) {
            for (flight, [low, high]) in
                flights.iter().zip(joints).filter_map(|(flight, joint)| Some((flight, (*joint)?)))
            {
                for (from, to, rise_m) in [(low, high, flight.rise_m), (high, low, -flight.rise_m)] {
                    if from == patch && heights_m[to].is_none() {
                        heights_m[to] = heights_m[from].map(|from_m| from_m + rise_m);
                        reached.push(to);
                    }
                }
            }
            next += 1;
        }
        let lowest_m = reached.iter().filter_map(|&patch| heights_m[patch]).fold(0.0, f32::min);
        reached.iter().for_each(|&patch| heights_m[patch] = heights_m[patch].map(|height_m| height_m - lowest_m));
    }
    heights_m.into_iter().map(|height_m| (height_m.unwrap_or(0.0) * 100.0).round() / 100.0).collect()
}

/// Puts each thing on the floor that has most of it.
fn assign_to_floors(whole: Floor, floors: &mut [Floor], datum: Datum) {
    let grounds: Vec<Region> = floors.iter().map(|floor| datum.union(&floor.walkable)).collect();
    let homes = |areas: Vec<Shape>| -> Vec<usize> {
        let areas: Vec<Region> = areas.iter().map(|area| datum.region(area)).collect();
        let parts: Vec<Vec<Region>> = grounds.iter().map(|ground| ground.parts_in(&areas)).collect();
        let home = |item: usize| {
            (0..parts.len()).max_by(|&a, &b| parts[a][item].area_m2().total_cmp(&parts[b][item].area_m2()))
        };
        (0..areas.len()).map(|item| home(item).unwrap_or(0)).collect()
    };
    let Floor { exits, places, areas, crowds, .. } = whole;
    for (home, exit) in homes(exits.iter().map(|exit| exit.area.clone()).collect()).into_iter().zip(exits) {
        floors[home].exits.push(exit);
    }
    for (home, place) in homes(places.iter().map(|place| place.area.clone()).collect()).into_iter().zip(places) {
        floors[home].places.push(place);
    }
    for (home, area) in homes(areas.iter().map(|area| area.area.clone()).collect()).into_iter().zip(areas) {
        floors[home].areas.push(area);
    }
    let starts = crowds.iter().map(|crowd| crowd.area.clone().unwrap_or_else(|| Shape::Circle(crowd.at[0], 0.02)));
    for (home, crowd) in homes(starts.collect()).into_iter().zip(crowds) {
        floors[home].crowds.push(crowd);
    }
}
