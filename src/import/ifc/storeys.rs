//! The storeys that people are on. Elements belong to them by their heights, since files often list them elsewhere.

use std::ops::Range;

use super::model::{Element, Kind, Model};
use crate::geometry::Region;
use crate::import::ImportReport;
use crate::import::names::{UniqueNames, has_word, listed};

/// Levels that are nearer to each other than this are one floor.
pub(super) const STEP_M: f32 = 1.1;
/// What stands between these heights above the floor is in the way.
const BAND_M: Range<f32> = 0.45..1.5;
/// Spaces that are only there to be measured, or that have nothing to stand on.
const NO_ROOMS: &str = "roof dach void luftraum below gross bgf gfa bvo";

pub(super) struct Storey {
    pub name: String,
    pub level_m: f32,
}

impl Storey {
    pub fn band_m(&self) -> Range<f32> {
        self.level_m + BAND_M.start..self.level_m + BAND_M.end
    }

    pub fn is_at(&self, height_m: f32) -> bool {
        (height_m - self.level_m).abs() < STEP_M
    }

    pub fn doors<'a>(&self, model: &'a Model) -> impl Iterator<Item = &'a Element> {
        model.of_kinds(&[Kind::Door]).filter(|door| self.is_at(door.solid.heights_m.start))
    }

    pub fn spaces<'a>(&self, model: &'a Model) -> impl Iterator<Item = &'a Element> {
        let is_a_room = |space: &&Element| self.is_at(space.solid.heights_m.start) && !has_word(&space.name, NO_ROOMS);
        model.of_kinds(&[Kind::Space]).filter(is_a_room)
    }

    /// Less the openings in them.
    pub fn slabs(&self, model: &Model) -> Region {
        let is_underfoot =
            |slab: &&Element| self.is_at(slab.solid.heights_m.end) && slab.solid.heights_m.end < self.level_m + 0.7;
        let solid = |slab: &Element| {
            // A recess in its top does not go through.
            let holes =
                model.hosted_by(slab.id).filter(|hole| hole.solid.heights_m.start < slab.solid.heights_m.start + 0.02);
            slab.solid.plan().without(&Region::union_of(&holes.map(|hole| hole.solid.plan()).collect::<Vec<_>>()))
        };
        Region::union_of(&model.of_kinds(&[Kind::Slab]).filter(is_underfoot).map(solid).collect::<Vec<_>>())
    }

    fn has_walls(&self, model: &Model) -> bool {
        let mut walls = model.of_kinds(&[Kind::Wall]).map(|wall| &wall.solid.heights_m);
        walls.any(|heights_m| heights_m.start < self.level_m + 0.5 && heights_m.end > self.level_m + 1.8)
    }
}

/// From the lowest up, without foundations and roofs.
pub(super) fn occupied(model: &Model, report: &mut ImportReport) -> Vec<Storey> {
    let mut all: Vec<Storey> =
        model.storeys.iter().map(|(name, level_m)| Storey { name: name.clone(), level_m: *level_m }).collect();
    if all.is_empty() {
        let feet = model.of_kinds(&[Kind::Wall, Kind::Space]).map(|it| it.solid.heights_m.start);
        all.extend(feet.reduce(f32::min).map(|level_m| Storey { name: String::new(), level_m }));
    }
    // How far the doors and spaces that stand at a level are from it, on average.
    let misfit_m = |storey: &Storey| {
        let standing = storey.doors(model).chain(storey.spaces(model));
        let misses: Vec<f32> = standing.map(|it| (it.solid.heights_m.start - storey.level_m).abs()).collect();
        (!misses.is_empty()).then(|| misses.iter().sum::<f32>() / misses.len() as f32)
    };
    let is_reached = |storey: &Storey| {
        let mut stairs = model.of_kinds(&[Kind::Stair, Kind::Ramp]).map(|stair| &stair.solid.heights_m);
        stairs.any(|heights_m| storey.is_at(heights_m.start) || storey.is_at(heights_m.end))
    };
    let has_contents = all.iter().any(|storey| misfit_m(storey).is_some());
    let rank = |storey: &Storey| {
        let is_enclosed =
            || storey.has_walls(model) && (!has_contents || is_reached(storey) && !storey.slabs(model).is_empty());
        misfit_m(storey).or_else(|| is_enclosed().then_some(STEP_M))
    };
    let mut ranked: Vec<(Option<f32>, Storey)> = all.into_iter().map(|storey| (rank(&storey), storey)).collect();
    ranked.sort_by(|a, b| a.0.unwrap_or(f32::MAX).total_cmp(&b.0.unwrap_or(f32::MAX)));
    let (mut kept, mut others): (Vec<Storey>, Vec<String>) = Default::default();
    for (rank, storey) in ranked {
        if rank.is_some() && kept.iter().all(|other| (other.level_m - storey.level_m).abs() > 1.5 * STEP_M) {
            kept.push(storey);
        } else {
            others.push(format!("`{}`", storey.name));
        }
    }
    report.skip(format!("storeys with no rooms of their own: {}", listed(others.iter().cloned())), others.len());
    kept.sort_by(|a, b| a.level_m.total_cmp(&b.level_m));
    let mut names = UniqueNames::default();
    kept.iter_mut().for_each(|storey| storey.name = names.fresh(&storey.name, "Floor"));
    kept
}
