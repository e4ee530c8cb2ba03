//! When each zone became untenable (its ASET), against when the last person left it (its RSET).

use serde::{Deserialize, Serialize};

use super::egress_map::{EgressMap, MapObserver};
use super::exits::ExitRecord;
use super::gauges::cells_in;
use super::probes::{Limit, Probe, SMALL_ROOM_M2};
use super::statistics::rounded;
use crate::geometry::Region;
use crate::scene::{GaugeShape, PlaceKind, Role};
use crate::sim::{Activity, Atmosphere, CellId, Closure, Event, ExitId, FloorId, Frame, Happening, Site};

/// A zone is untenable once this share of its floor has become so. One bad corner does not spoil a hall, nor does a mean hide it.
const UNTENABLE_SHARE: f32 = 0.1;
/// A zone is judged on at most so many of its cells, evenly spread, and its layer on so many.
const MOST_PROBES: usize = 200;
const MOST_LAYER_PROBES: usize = 40;
/// The temperature of a thinner layer counts only in part.
const FULL_DEPTH_M: f32 = 0.1;
/// Someone who is in a zone at the end needs at least this much longer to leave it.
const LEAST_STAY_S: f64 = 1.0;
/// An exit's zone reaches this far from its area.
const BEFORE_AN_EXIT_M: f64 = 2.0;

/// What a [`Tenability`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

/// The time that a zone gave people against the time that they needed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
    /// The highest that the hot layer's temperature came to, as the mean over the zone. With results of FDS, that at
    /// head height. `None` where smoke has no temperature.
    pub peak_temperature_c: Option<f64>,
    /// The least mean height of the layer's underside. `None` under the sky, and where smoke makes no layer.
    pub lowest_layer_m: Option<f64>,
}

impl Tenability {
    pub(crate) fn rset_in_words(&self) -> String {
        match (self.still_in, self.last_left_s) {
            (0, Some(left_s)) => format!("{left_s:.0}"),
            (0, None) => "-".to_owned(),
            (people, _) => format!("{people} still in"),
        }
    }

    /// Its name, with what it is and where.
    pub(crate) fn label(&self) -> String {
        match self.kind {
            ZoneKind::Floor => format!("{}, as a whole", self.floor),
            ZoneKind::Exit => format!("{}: exit {}", self.floor, self.name),
            ZoneKind::Refuge => format!("{}: refuge {}", self.floor, self.name),
            ZoneKind::Room | ZoneKind::Area => format!("{}: {}", self.floor, self.name),
        }
    }
}

#[derive(Clone, Debug)]
struct TenabilityZone {
    name: String,
    kind: ZoneKind,
    floor: FloorId,
    exit: Option<ExitId>,
    /// Those that are still tenable, and the limits that the others passed.
    probes: Vec<Probe>,
    passed: Vec<Limit>,
    layer_cells: Vec<CellId>,
    peak_rise_k: Option<f32>,
    lowest_layer_m: Option<f32>,
    untenable: Option<Aset>,
    people: u32,
    /// The first sample without people after one with.
    emptied_s: Option<f64>,
}

/// The hot layer, as the mean over some cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MeanLayer {
    pub rise_k: f32,
    pub underside_m: f32,
}

impl MeanLayer {
    /// `None` if none of them has a ceiling, or smoke makes no layer.
    pub fn over(cells: &[CellId], air: &Atmosphere) -> Option<Self> {
        let (mut count, mut rise_k, mut underside_m) = (0.0, 0.0, 0.0);
        for layer in cells.iter().filter_map(|&cell| air.layer(cell)) {
            count += 1.0;
            rise_k += layer.smoke.rise_k * (layer.depth_m / FULL_DEPTH_M).min(1.0);
            underside_m += layer.underside_m().max(0.0);
        }
        (count > 0.0).then_some(Self { rise_k: rise_k / count, underside_m: underside_m / count })
    }
}

/// At most so many of the cells, evenly spread. The golden ratio falls into step with no row of them.
fn spread(cells: &[CellId], most: usize) -> Vec<CellId> {
    const GOLDEN: f64 = 0.618_033_988_749_895;
    let stride = cells.len() as f64 / most as f64;
    let pick = |number: usize| cells[((number as f64 + (GOLDEN * number as f64).fract()) * stride) as usize];
    if cells.len() <= most { cells.to_vec() } else { (0..most).map(pick).collect() }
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
    map: MapObserver,
    observed_s: f64,
    /// Whether the air has a temperature at head height, though it has no layer.
    is_read_from_results: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct ZoneCell {
    cell: CellId,
    zone: u32,
}

impl TenabilityZones {
    pub fn new(site: &Site, air: &Atmosphere, first: &Frame) -> Self {
        let mut zones = Self {
            zones: Vec::new(),
            members: Vec::new(),
            map: MapObserver::new(site, air),
            observed_s: first.time_s,
            is_read_from_results: site.fds().is_some(),
        };
        let mut add = |name: &str, kind, floor: FloorId, area: &Region| {
            let cells = match kind {
                ZoneKind::Area => cells_in(floor, area, air, site),
                _ => air.tiling.cells_in(floor.into(), area),
            };
            let is_small = matches!(kind, ZoneKind::Room | ZoneKind::Floor) && area.area_m2() <= SMALL_ROOM_M2;
            let zone = zones.zones.len() as u32;
            zones.members.extend(cells.iter().filter(|_| kind != ZoneKind::Floor).map(|&cell| ZoneCell { cell, zone }));
            let probes = spread(&cells, MOST_PROBES).into_iter().map(|cell| Probe::new(cell, is_small));
            zones.zones.push(TenabilityZone {
                name: name.to_owned(),
                kind,
                floor,
                exit: site.exits().iter().find(|exit| kind == ZoneKind::Exit && exit.name == name).map(|exit| exit.id),
                probes: probes.collect(),
                passed: Vec::new(),
                layer_cells: spread(&cells, MOST_LAYER_PROBES),
                peak_rise_k: None,
                lowest_layer_m: None,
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
        self.zones.iter_mut().for_each(|zone| zone.observe_layer(air, self.is_read_from_results));
        self.map.observe_air(air, time_s, elapsed_s);
    }

    pub fn map(&self) -> EgressMap {
        self.map.map(self.observed_s)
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

    /// Whether every zone is empty and untenable.
    pub fn are_all_decided(&self) -> bool {
        self.map.is_decided() && self.zones.iter().all(|zone| zone.untenable.is_some() && zone.people == 0)
    }

    fn count_people(&mut self, air: &Atmosphere, now: &Frame) {
        self.map.observe_people(now);
        let mut counts = vec![0; self.zones.len()];
        let is_counted = |role, activity: Activity| role != Role::Responder && !activity.is_in_a_shaft();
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
        self.probes.retain_mut(|probe| {
            let limit = probe.limit_passed(air, elapsed_s);
            self.passed.extend(limit);
            limit.is_none()
        });
        let is_untenable = self.passed.len() as f32 >= UNTENABLE_SHARE * (self.passed.len() + self.probes.len()) as f32;
        let count = |limit: &Limit| self.passed.iter().filter(|passed| *passed == limit).count();
        (is_untenable && !self.passed.is_empty())
            .then(|| [Limit::Dose, Limit::Visibility, Limit::Heat].into_iter().max_by_key(count))?
    }

    fn observe_layer(&mut self, air: &Atmosphere, is_read_from_results: bool) {
        let layer = MeanLayer::over(&self.layer_cells, air);
        let at_head_height_k = || {
            self.layer_cells.iter().map(|&cell| air.conditions(cell).rise_k).sum::<f32>()
                / self.layer_cells.len().max(1) as f32
        };
        let rise_k = layer.map(|layer| layer.rise_k).or_else(|| is_read_from_results.then(at_head_height_k));
        self.peak_rise_k = self.peak_rise_k.into_iter().chain(rise_k).reduce(f32::max);
        self.lowest_layer_m = self.lowest_layer_m.into_iter().chain(layer.map(|it| it.underside_m)).reduce(f32::min);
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
                peak_temperature_c: zone
                    .peak_rise_k
                    .map(|rise_k| (10.0 * (site.scene().fire.ambient + f64::from(rise_k))).round() / 10.0),
                lowest_layer_m: zone.lowest_layer_m.map(|height_m| (100.0 * f64::from(height_m)).round() / 100.0),
            }
        };
        zones.zones.iter().map(describe).collect()
    }
}
