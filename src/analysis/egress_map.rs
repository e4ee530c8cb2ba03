//! ASET, RSET and their margin for each square of the floors, after Schröder, Arnold and Seyfried.

use bevy::math::Vec2;
use serde::{Deserialize, Serialize};

use super::probes::{Probe, SMALL_ROOM_M2};
use crate::geometry::{Bounds, Grid};
use crate::scene::Role;
use crate::sim::{Activity, Atmosphere, FloorId, Frame, Site};

/// Squares are whole metres, and grow to keep within so many.
const MOST_SQUARES: f64 = 5000.0;
/// Someone who has come further since the last look did not walk there.
const LONGEST_WALK_M: f32 = 5.0;

/// The squares of a site that have floor.
#[derive(Clone, Debug)]
pub(crate) struct Squares {
    /// By floor, its grid and the square in each place of that.
    floors: Vec<(Grid, Vec<Option<u32>>)>,
    count: usize,
}

impl Squares {
    pub fn of(site: &Site) -> Self {
        let (tiling, mut count) = (site.air_cells(), 0);
        let area_m2: f64 = site.floors().iter().map(|floor| floor.area_m2).sum();
        let side_m = ((area_m2 / MOST_SQUARES).sqrt() as f32).max(tiling.cell_m).ceil();
        let floors = site.floors().iter().map(|floor| {
            let cells = tiling.layer_cells(floor.id.into()).grid;
            let grid =
                Grid::covering(Bounds::around([cells.origin + cells.cell_m, floor.walkable.bounds().max]), side_m);
            let mut squares = vec![None; grid.len()];
            for cell in tiling.cells_of(floor.id.into()) {
                squares[grid.index_at(tiling.cell(cell).centre)].get_or_insert_with(|| {
                    count += 1;
                    count - 1
                });
            }
            (grid, squares)
        });
        Self { floors: floors.collect(), count: count as usize }
    }

    /// Those of a floor, each with its number.
    pub fn on(&self, floor: FloorId) -> impl Iterator<Item = (usize, Bounds)> {
        let (grid, squares) = &self.floors[floor.index()];
        let bounds = |place: usize| Bounds::around([grid.centre_of(place)]).grown(grid.cell_m / 2.0);
        squares.iter().enumerate().filter_map(move |(place, square)| Some(((*square)? as usize, bounds(place))))
    }

    pub fn len(&self) -> usize {
        self.count
    }

    fn at(&self, floor: FloorId, point: Vec2) -> Option<usize> {
        let (grid, squares) = &self.floors[floor.index()];
        squares[grid.index_at(point)].map(|square| square as usize)
    }
}

/// By square, in whole seconds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct EgressMap {
    /// `None` where it stayed tenable.
    pub aset_s: Vec<Option<u32>>,
    /// `None` where nobody came. Where someone is still, the time for which the fire was followed.
    pub rset_s: Vec<Option<u32>>,
}

impl EgressMap {
    pub fn margins_s(&self) -> impl Iterator<Item = Option<f64>> {
        self.aset_s.iter().zip(&self.rset_s).map(|(aset_s, rset_s)| Some(f64::from((*aset_s)?) - f64::from((*rset_s)?)))
    }
}

#[derive(Clone, Debug)]
pub(super) struct MapObserver {
    squares: Squares,
    map: EgressMap,
    /// Of the squares that are still tenable.
    probes: Vec<(u32, Probe)>,
    /// By person, where they were at the last look.
    last_seen: Vec<Option<(FloorId, Vec2)>>,
    occupied: Vec<usize>,
}

impl MapObserver {
    pub fn new(site: &Site, air: &Atmosphere) -> Self {
        let squares = Squares::of(site);
        let mut is_in_a_small_room = vec![false; air.tiling.len()];
        let rooms = site.rooms().iter().map(|room| (room.floor, &room.area));
        let spaces = rooms.chain(site.floors().iter().map(|floor| (floor.id, &floor.walkable)));
        for (floor, area) in spaces.filter(|(_, area)| area.area_m2() <= SMALL_ROOM_M2) {
            air.tiling.cells_in(floor.into(), area).iter().for_each(|cell| is_in_a_small_room[cell.index()] = true);
        }
        let mut probes = Vec::new();
        for floor in site.floors() {
            for (square, bounds) in squares.on(floor.id) {
                let cell = air
                    .tiling
                    .layer_cells(floor.id.into())
                    .nearest(bounds.centre(), (bounds.size().x / air.tiling.cell_m) as u32);
                probes.extend(cell.map(|cell| (square as u32, Probe::new(cell, is_in_a_small_room[cell.index()]))));
            }
        }
        let map = EgressMap { aset_s: vec![None; squares.len()], rset_s: vec![None; squares.len()] };
        Self { squares, map, probes, last_seen: vec![None; site.ids() as usize], occupied: Vec::new() }
    }

    pub fn observe_air(&mut self, air: &Atmosphere, time_s: f64, elapsed_s: f32) {
        self.probes.retain_mut(|(square, probe)| {
            self.map.aset_s[*square as usize] = probe.limit_passed(air, elapsed_s).map(|_| time_s.round() as u32);
            self.map.aset_s[*square as usize].is_none()
        });
    }

    pub fn observe_people(&mut self, now: &Frame) {
        self.occupied.clear();
        let is_counted = |role, activity: Activity| role != Role::Responder && !activity.is_in_a_shaft();
        for person in now.people.iter().filter(|it| is_counted(it.role, it.activity) && it.stair.is_none()) {
            let (floor, here) = (person.floor, person.position);
            let last = self.last_seen[person.id.index()].replace((floor, here));
            let from =
                last.filter(|&(on, at)| on == floor && at.distance(here) < LONGEST_WALK_M).map_or(here, |last| last.1);
            for square in
                [1.0, 0.67, 0.33].into_iter().filter_map(|share| self.squares.at(floor, from.lerp(here, share)))
            {
                self.map.rset_s[square] = Some(now.time_s.round() as u32);
            }
            self.occupied.extend(self.squares.at(floor, here));
        }
    }

    /// Whether no square can change any more.
    pub fn is_decided(&self) -> bool {
        self.probes.is_empty()
    }

    pub fn map(&self, followed_s: f64) -> EgressMap {
        let mut map = self.map.clone();
        self.occupied.iter().for_each(|&square| map.rset_s[square] = Some(followed_s.round() as u32));
        map
    }
}
