//! What is measured at a scene's lines and in its areas.

use std::collections::BTreeMap;

use bevy::math::Vec2;
use serde::Serialize;

use super::statistics::mean;
use super::{mean_flow_per_s, rounded, steady_flow_per_s};
use crate::geometry::{Region, Segment};
use crate::sim::{
    Atmosphere, CellId, Event, ExitId, FloorId, Frame, Happening, LayerId, PersonFrame, PersonId, Site, StairId,
};

/// Someone who comes back over a line without having got this far from it was pushed, and has not crossed it.
const WELL_PAST_M: f32 = 2.0;

/// Fruin's levels of service for walkways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[allow(missing_docs, reason = "from free walking to shuffling")]
pub enum LevelOfService {
    A,
    B,
    C,
    D,
    E,
    F,
}

impl LevelOfService {
    /// The densities at which each level gives way to the next.
    pub(crate) const CHANGES_AT_PER_M2: [f64; 5] = [0.31, 0.43, 0.72, 1.08, 2.15];

    /// The level at a density in people per square metre.
    pub(crate) fn at(density_per_m2: f64) -> Self {
        [Self::A, Self::B, Self::C, Self::D, Self::E, Self::F]
            [Self::CHANGES_AT_PER_M2.partition_point(|&limit| limit <= density_per_m2)]
    }
}

/// One person crossing a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LineCrossing {
    pub time_s: f64,
    pub person: PersonId,
    /// Whether from left to right, looking along the line from its start.
    pub is_rightward: bool,
}

/// Who has crossed one line.
#[derive(Clone, Debug)]
pub(crate) struct LineRecord {
    pub name: String,
    floor: FloorId,
    line: Segment,
    by_person: BTreeMap<PersonId, Vec<LineCrossing>>,
    /// Those whose last crossing a step back would undo.
    unconfirmed: BTreeMap<PersonId, Unconfirmed>,
}

/// How someone stood as they crossed a line.
#[derive(Clone, Copy, Debug)]
struct Unconfirmed {
    from: Vec2,
    exit: Option<ExitId>,
}

impl LineRecord {
    pub(super) fn new(name: String, floor: FloorId, line: Segment) -> Self {
        Self { name, floor, line, by_person: BTreeMap::new(), unconfirmed: BTreeMap::new() }
    }

    /// Earliest first.
    pub fn crossings(&self) -> Vec<LineCrossing> {
        let mut crossings: Vec<LineCrossing> = self.by_person.values().flatten().copied().collect();
        crossings.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
        crossings
    }

    /// The times of the crossings, earliest first.
    pub fn times_s(&self) -> Vec<f64> {
        self.crossings().iter().map(|crossing| crossing.time_s).collect()
    }

    pub(super) fn observe(&mut self, before: &Frame, after: &Frame, events: &[Event], site: &Site) {
        self.confirm_crossings(before, events, site);
        let step_s = (after.time_s - before.time_s) as f32;
        for person in before.people.iter().filter(|person| covers(self.floor, person, site)) {
            // Someone who has left took one more step first, perhaps over a line at the exit.
            let last_step = |event: &Event| match event.what {
                Happening::Left { person: leaver, position, .. } if leaver == person.id => {
                    Some(person.position.lerp(position, 1.5))
                }
                _ => None,
            };
            let end = after.person(person.id).map(|now| now.position).or_else(|| events.iter().find_map(last_step));
            let Some(end) = end else { continue };
            let path = Segment::new(person.position, end);
            if !path.crosses(self.line) || path.span().length() > site.model().longest_stride_m {
                continue;
            }
            let [from_m, to_m] = [path.start, path.end].map(|point| self.line.span().perp_dot(point - self.line.start));
            let time_s = before.time_s + f64::from(step_s * from_m / (from_m - to_m));
            let crossing =
                LineCrossing { time_s: (time_s * 1e3).round() / 1e3, person: person.id, is_rightward: from_m > to_m };
            let own = self.by_person.entry(person.id).or_default();
            // Round the end of a wall, a line over both sides of it is rightly crossed twice within a few steps.
            let is_undone = self
                .unconfirmed
                .remove(&person.id)
                .is_some_and(|earlier| !site.layer(person.footing.into()).walls.block(earlier.from, person.position));
            if own.pop_if(|last| is_undone && last.is_rightward != crossing.is_rightward).is_none() {
                own.push(crossing);
                self.unconfirmed.insert(person.id, Unconfirmed { from: person.position, exit: person.exit });
            }
        }
    }

    /// A crossing stands once the person is well past the line, or has a reason to turn back.
    fn confirm_crossings(&mut self, now: &Frame, events: &[Event], site: &Site) {
        for event in events {
            if let Happening::Arrived { person, .. } = event.what {
                self.unconfirmed.remove(&person);
            }
        }
        self.unconfirmed.retain(|&id, crossing| {
            now.person(id).is_some_and(|person| {
                covers(self.floor, person, site)
                    && self.line.distance_to(person.position) < WELL_PAST_M
                    && crossing.exit.zip(person.exit).is_none_or(|(earlier, exit)| earlier == exit)
            })
        });
    }
}

/// The crowd in an area at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AreaSample {
    pub time_s: f64,
    /// Those whose centre is in the area.
    pub people: u32,
    /// That, over the area.
    pub density_per_m2: f64,
    /// Their mean distance covered since the sample before, per second.
    pub speed_m_s: Option<f64>,
    /// The highest pressure on any of them.
    pub pressure_n_m: f32,
}

/// The crowd in one area, second by second.
#[derive(Clone, Debug)]
pub(crate) struct AreaRecord {
    pub name: String,
    /// Earliest first.
    pub samples: Vec<AreaSample>,
    floor: FloorId,
    area: Region,
    after_s: f64,
}

impl AreaRecord {
    pub(super) fn new(name: String, floor: FloorId, area: Region, after_s: f64) -> Self {
        Self { name, samples: Vec::new(), floor, area, after_s }
    }

    pub fn mean_density_per_m2(&self) -> Option<f64> {
        mean(self.samples.iter().map(|sample| sample.density_per_m2))
    }

    /// The highest of the samples.
    pub fn peak_density_per_m2(&self) -> Option<f64> {
        self.samples.iter().map(|sample| sample.density_per_m2).reduce(f64::max)
    }

    /// The mean over everyone in every sample.
    pub fn mean_speed_m_s(&self) -> Option<f64> {
        let moving = || self.samples.iter().filter_map(|sample| Some((f64::from(sample.people), sample.speed_m_s?)));
        let people: f64 = moving().map(|(people, _)| people).sum();
        (people > 0.0).then(|| moving().map(|(people, speed_m_s)| people * speed_m_s).sum::<f64>() / people)
    }

    pub(super) fn observe(&mut self, before: &Frame, now: &Frame, site: &Site) {
        if now.time_s < self.after_s {
            return;
        }
        let (bounds, elapsed_s) = (self.area.bounds(), (now.time_s - before.time_s) as f32);
        let is_inside = |person: &&PersonFrame| {
            !person.activity.is_in_a_shaft()
                && bounds.contains(person.position)
                && covers(self.floor, person, site)
                && self.area.contains(person.position)
        };
        let inside: Vec<&PersonFrame> = now.people.iter().filter(is_inside).collect();
        let speed_m_s = |person: &&PersonFrame| {
            let speed_m_s = before.person(person.id)?.position.distance(person.position) / elapsed_s;
            // Round a loop, the distance between the two places says nothing.
            Some(if speed_m_s > person.velocity.length() + 3.0 { person.velocity.length() } else { speed_m_s })
        };
        self.samples.push(AreaSample {
            time_s: now.time_s,
            people: inside.len() as u32,
            density_per_m2: inside.len() as f64 / self.area.area_m2(),
            speed_m_s: mean(inside.iter().filter_map(speed_m_s).map(f64::from)),
            pressure_n_m: inside.iter().map(|person| person.pressure_n_m).fold(0.0, f32::max),
        });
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

/// A floor's lines and areas measure the floor, and the stairs that meet it from end to end. Where one of those stairs
/// lies over another, only the nearer in height counts, so that nobody is measured twice.
fn covers(floor: FloorId, person: &PersonFrame, site: &Site) -> bool {
    person.floor == floor || person.stair.is_some_and(|stair| covers_stair(floor, stair, person.position, site))
}

/// The cells of an area, each once.
pub(super) fn cells_in(floor: FloorId, area: &Region, air: &Atmosphere, site: &Site) -> Vec<CellId> {
    let mut cells = air.tiling.cells_in(floor.into(), &area.within(&site.floor(floor).walkable));
    for stair in stairs_of(floor, site) {
        let on_it = air.tiling.cells_in(layer_of(stair, site), &area.within(&site.stairs()[stair.index()].footprint));
        cells.extend(on_it.into_iter().filter(|&cell| covers_stair(floor, stair, air.tiling.cell(cell).centre, site)));
    }
    cells.sort_unstable();
    cells.dedup();
    cells
}

fn covers_stair(floor: FloorId, stair: StairId, point: Vec2, site: &Site) -> bool {
    let is_near = |stair: StairId| {
        site.stairs()[stair.index()].footprint.contains(point)
            && site.floor_at(layer_of(stair, site).into(), point) == floor
    };
    stairs_of(floor, site).any(|own| own == stair) && (is_near(stair) || !stairs_of(floor, site).any(is_near))
}

fn stairs_of(floor: FloorId, site: &Site) -> impl Iterator<Item = StairId> {
    site.stairs().iter().filter(move |stair| [stair.lower, stair.upper].contains(&floor)).map(|stair| stair.id)
}

fn layer_of(stair: StairId, site: &Site) -> LayerId {
    LayerId(site.floors().len() as u16 + stair.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_of_service_change_at_fruins_densities() {
        use LevelOfService::*;
        assert_eq!([0.3, 0.31, 0.5, 1.0, 2.1, 2.15].map(LevelOfService::at), [A, B, C, D, E, F]);
    }
}
