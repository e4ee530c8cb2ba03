//! When each zone became untenable (its ASET), against when the last person left it (its RSET).

use serde::Serialize;

use super::exits::ExitRecord;
use super::gauges::cells_in;
use super::statistics::rounded;
use crate::geometry::Region;
use crate::scene::{GaugeShape, PlaceKind, Role};
use crate::sim::{
    Activity, Atmosphere, CellId, Closure, Conditions, Event, ExitId, FloorId, Frame, Happening, PLAIN_CONTRAST, Site,
    UNBEARABLE_KW_M2,
};

pub(super) const UNTENABLE_FED: f32 = 0.3;
const LEAST_VISIBILITY_M: f32 = 10.0;
/// In a small room the door is never far, and less will do.
const LEAST_VISIBILITY_IN_A_SMALL_ROOM_M: f32 = 5.0;
const SMALL_ROOM_M2: f64 = 50.0;
/// A zone is untenable when this share of its floor is. One bad corner does not spoil a hall, nor does a mean hide it.
const UNTENABLE_SHARE: f32 = 0.1;
/// A zone is judged on at most so many of its cells, evenly spread.
const MOST_PROBES: usize = 1000;
/// Someone who is in a zone at the end needs at least this much longer to leave it.
const LEAST_STAY_S: f64 = 1.0;
/// An exit's zone reaches this far from its area.
const BEFORE_AN_EXIT_M: f64 = 2.0;

/// What a [`Tenability`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "named as in a scene")]
pub enum ZoneKind {
    Floor,
    Room,
    Area,
    Exit,
    Refuge,
}

/// The limit that was passed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Limit {
    /// One sees less than 10 m, or 5 m in a small room.
    Visibility,
    /// Someone who had stayed there would have an FED of 0.3.
    Dose,
    /// Exposure to the fire is unbearable.
    Heat,
}

/// The time that a zone gave people against the time that they needed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Tenability {
    /// Its name.
    pub name: String,
    /// What it is.
    pub kind: ZoneKind,
    /// The name of its floor.
    pub floor: String,
    /// Its ASET. `None` if it was tenable for as long as the fire was followed.
    pub untenable_s: Option<f64>,
    /// Why it became untenable.
    pub because: Option<Limit>,
    /// Its RSET. `None` if nobody was in it, or someone still is.
    pub last_left_s: Option<f64>,
    /// Those in it at the end, with the casualties.
    pub still_in: u32,
    /// ASET less RSET. If negative, people were there too long. With someone still in it, the time for which the fire
    /// was followed stands for the RSET.
    pub margin_s: Option<f64>,
}

#[derive(Clone, Debug)]
struct TenabilityZone {
    name: String,
    kind: ZoneKind,
    floor: FloorId,
    exit: Option<ExitId>,
    probes: Vec<ZoneProbe>,
    thickest_per_m: f32,
    untenable: Option<Aset>,
    people: u32,
    /// The first sample without people after one with.
    emptied_s: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
struct ZoneProbe {
    cell: CellId,
    fed: f32,
}

#[derive(Clone, Copy, Debug)]
struct Aset {
    time_s: f64,
    limit: Limit,
}

#[derive(Clone, Debug)]
pub(super) struct TenabilityZones {
    /// The floors come first, in their order.
    zones: Vec<TenabilityZone>,
    /// Each cell of each zone but the floors, sorted by cell.
    members: Vec<ZoneCell>,
    observed_s: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ZoneCell {
    cell: CellId,
    zone: u32,
}

impl TenabilityZones {
    pub fn new(site: &Site, air: &Atmosphere, first: &Frame) -> Self {
        let mut zones = Self { zones: Vec::new(), members: Vec::new(), observed_s: first.time_s };
        let mut add = |name: &str, kind, floor: FloorId, area: &Region| {
            let cells = match kind {
                ZoneKind::Area => cells_in(floor, area, air, site),
                _ => air.tiling.cells_in(floor.into(), area),
            };
            let is_small = matches!(kind, ZoneKind::Room | ZoneKind::Floor) && area.area_m2() <= SMALL_ROOM_M2;
            let zone = zones.zones.len() as u32;
            zones.members.extend(cells.iter().filter(|_| kind != ZoneKind::Floor).map(|&cell| ZoneCell { cell, zone }));
            let probes =
                cells.iter().step_by((cells.len() / MOST_PROBES + 1) | 1).map(|&cell| ZoneProbe { cell, fed: 0.0 });
            zones.zones.push(TenabilityZone {
                name: name.to_owned(),
                kind,
                floor,
                exit: site.exits().iter().find(|exit| kind == ZoneKind::Exit && exit.name == name).map(|exit| exit.id),
                probes: probes.collect(),
                thickest_per_m: PLAIN_CONTRAST
                    / if is_small { LEAST_VISIBILITY_IN_A_SMALL_ROOM_M } else { LEAST_VISIBILITY_M },
                untenable: None,
                people: 0,
                emptied_s: None,
            });
        };
        site.floors().iter().for_each(|floor| add(&floor.name, ZoneKind::Floor, floor.id, &floor.walkable));
        site.rooms().iter().for_each(|room| add(&room.name, ZoneKind::Room, room.floor, &room.area));
        for gauge in site.gauges() {
            if let GaugeShape::Area { area, .. } = &gauge.shape {
                add(&gauge.name, ZoneKind::Area, FloorId(gauge.floor as u16), area);
            }
        }
        for exit in site.exits() {
            // Without what lies behind a wall.
            let around = exit.area.grown(BEFORE_AN_EXIT_M).within(&site.floor(exit.floor).walkable);
            let before_it: Vec<Region> =
                around.patches().filter(|patch| !patch.within(&exit.area).is_empty()).collect();
            add(&exit.name, ZoneKind::Exit, exit.floor, &Region::union_of(&before_it));
        }
        for refuge in site.places().iter().filter(|place| place.kind == PlaceKind::Refuge) {
            add(&refuge.name, ZoneKind::Refuge, refuge.floor, &refuge.area);
        }
        zones.members.sort_unstable();
        zones.count_people(air, first);
        zones
    }

    pub fn observe(&mut self, air: &Atmosphere, now: &Frame) {
        self.observe_air(air, now.time_s);
        self.count_people(air, now);
    }

    pub fn observe_air(&mut self, air: &Atmosphere, time_s: f64) {
        let elapsed_s = (time_s - std::mem::replace(&mut self.observed_s, time_s)) as f32;
        for zone in self.zones.iter_mut().filter(|zone| zone.untenable.is_none()) {
            zone.untenable = zone.limit_passed(air, elapsed_s).map(|limit| Aset { time_s, limit });
        }
    }

    /// An exit is untenable from when the fire closes it.
    pub fn note_closures(&mut self, events: &[Event]) {
        for &Event { time_s, what } in events {
            let Happening::ExitClosed { exit, why: Closure::Fire } = what else { continue };
            for zone in self.zones.iter_mut().filter(|zone| zone.exit == Some(exit)) {
                zone.untenable.get_or_insert(Aset { time_s, limit: Limit::Heat });
            }
        }
    }

    /// When the air was last sampled.
    pub fn observed_s(&self) -> f64 {
        self.observed_s
    }

    /// Whether every zone is empty and untenable, so that following the fire would tell no more.
    pub fn are_all_decided(&self) -> bool {
        self.zones.iter().all(|zone| zone.untenable.is_some() && zone.people == 0)
    }

    fn count_people(&mut self, air: &Atmosphere, now: &Frame) {
        let mut counts = vec![0; self.zones.len()];
        let is_counted = |role, activity| role != Role::Responder && activity != Activity::InStairwell;
        for person in now.people.iter().filter(|person| is_counted(person.role, person.activity)) {
            counts[person.floor.index()] += u32::from(person.stair.is_none());
            let Some(cell) = air.cell_at(person.footing.into(), person.position) else { continue };
            let own = self.members[self.members.partition_point(|member| member.cell < cell)..].iter();
            own.take_while(|member| member.cell == cell).for_each(|member| counts[member.zone as usize] += 1);
        }
        for (zone, count) in self.zones.iter_mut().zip(counts) {
            if std::mem::replace(&mut zone.people, count) > 0 || count > 0 {
                zone.emptied_s = (count == 0).then_some(now.time_s);
            }
        }
    }
}

impl TenabilityZone {
    fn limit_passed(&mut self, air: &Atmosphere, elapsed_s: f32) -> Option<Limit> {
        let [mut hot, mut dark, mut poisoned, mut untenable] = [0_usize; 4];
        for probe in &mut self.probes {
            let conditions @ Conditions { exposure_kw_m2, extinction_per_m, .. } = air.conditions(probe.cell);
            probe.fed += conditions.co_dose_per_s() * elapsed_s;
            let passed = [
                exposure_kw_m2 >= UNBEARABLE_KW_M2,
                extinction_per_m > self.thickest_per_m,
                probe.fed >= UNTENABLE_FED,
            ];
            for (count, is_passed) in [&mut hot, &mut dark, &mut poisoned].into_iter().zip(passed) {
                *count += usize::from(is_passed);
            }
            untenable += usize::from(passed.contains(&true));
        }
        let widest = [(poisoned, Limit::Dose), (dark, Limit::Visibility), (hot, Limit::Heat)]
            .into_iter()
            .max_by_key(|&(count, _)| count);
        widest
            .filter(|_| untenable > 0 && untenable as f32 >= UNTENABLE_SHARE * self.probes.len() as f32)
            .map(|(_, limit)| limit)
    }
}

impl Tenability {
    pub(super) fn all_in(zones: &TenabilityZones, exits: &[ExitRecord], site: &Site) -> Vec<Self> {
        let describe = |zone: &TenabilityZone| {
            let last_departure_s = |exit: ExitId| exits[exit.index()].departures_s.last().copied();
            let last_left_s = zone.exit.map_or(zone.emptied_s, last_departure_s).filter(|_| zone.people == 0);
            let margin_s = |aset: Aset| match zone.people {
                0 => Some(aset.time_s - last_left_s?),
                _ => Some((aset.time_s - zones.observed_s).min(-LEAST_STAY_S)),
            };
            Self {
                name: zone.name.clone(),
                kind: zone.kind,
                floor: site.floor(zone.floor).name.clone(),
                untenable_s: zone.untenable.map(|aset| aset.time_s),
                because: zone.untenable.map(|aset| aset.limit),
                last_left_s,
                still_in: zone.people,
                margin_s: zone.untenable.and_then(margin_s).map(rounded),
            }
        };
        zones.zones.iter().map(describe).collect()
    }
}
