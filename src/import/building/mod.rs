//! Makes one building of several floors that were read one by one.

mod drawn_stairs;
mod stairs;

use bevy::math::DVec2;

use super::datum::{Datum, corners};
use super::names::{UniqueNames, one_line};
use super::options::Storey;
use super::{ImportOptions, ImportReport, Imported};
use crate::geometry::Region;
use crate::scene::{Floor, InputError, ItemGeometry, MOST_FLOORS, Referent, Scene, Shape};
pub(super) use stairs::{FoundStair, SHORTEST_FLIGHT_M, WayUp, add_stairs};

const USUAL_STOREY_M: f64 = 3.0;

/// From the lowest floor up.
pub(super) struct FloorStack<'a> {
    options: &'a mut ImportOptions,
    /// Whether more than one file is being read.
    has_other_files: bool,
    floors: Vec<(String, Imported)>,
}

impl<'a> FloorStack<'a> {
    pub fn new(options: &'a mut ImportOptions, files: usize) -> Self {
        Self { options, has_other_files: files > 1, floors: Vec::new() }
    }

    pub fn options(&self) -> &ImportOptions {
        self.options
    }

    /// Reads one of so many floors that its file holds.
    pub fn add(
        &mut self,
        name: &str,
        in_its_file: usize,
        read: impl FnOnce(&mut ImportOptions) -> Result<Imported, InputError>,
    ) -> Result<(), InputError> {
        if self.floors.len() >= MOST_FLOORS {
            return Err(InputError::plain(format!("there are more floors than the limit of {MOST_FLOORS}")));
        }
        let has_exits = self.floors.iter().flat_map(|(_, it)| &it.scene.floors).any(|floor| !floor.exits.is_empty());
        self.options.storey = match self.has_other_files || in_its_file > 1 {
            false => Storey::Only,
            true if has_exits => Storey::AboveTheExits,
            true => Storey::WithTheExits,
        };
        let floor = read(self.options).map_err(|mut error| {
            let named = error.diagnostics.iter_mut().filter(|_| self.options.storey != Storey::Only);
            named.for_each(|found| found.problem.message.insert_str(0, &format!("{}: ", one_line(name))));
            error
        })?;
        self.floors.push((name.to_owned(), floor));
        Ok(())
    }

    pub fn finish(mut self) -> Result<Imported, InputError> {
        if self.floors.len() == 1 {
            let (_, mut only) = self.floors.remove(0);
            let flights = only.evidence.iter().map(|evidence| evidence.stairs.len()).sum::<usize>();
            if flights > 0 && only.scene.floors.len() == 1 {
                only.report.guess(format!("that the stairs ({flights}) are level floor, as there is only one storey"));
            }
            return Ok(only);
        }
        let mut whole = Imported::of(Scene::new(Vec::new()), ImportReport::default());
        let storey_m = self.options.storey_height_m.unwrap_or_else(|| {
            whole.report.guess(format!("that the floors are {USUAL_STOREY_M} m apart; --storey-height says otherwise"));
            USUAL_STOREY_M
        });
        let [mut floor_names, mut exit_names, mut place_names] = [(); 3].map(|()| UniqueNames::default());
        for (name, Imported { scene, report, evidence, .. }) in self.floors {
            whole.report.absorb(report);
            for (mut floor, mut evidence) in scene.floors.into_iter().zip(evidence) {
                floor.name = floor_names.fresh(&name, "Floor");
                floor.elevation = Some((storey_m * whole.scene.floors.len() as f64) as f32);
                rename(&mut floor, &mut exit_names, &mut place_names);
                if let Some((below, its_evidence)) = whole.scene.floors.last().zip(whole.evidence.last()) {
                    let by = alignment([below, &floor], [&its_evidence.stairs, &evidence.stairs]);
                    if by != DVec2::ZERO {
                        let DVec2 { x, y } = by;
                        whole.report.guess(format!(
                            "that {} is to be moved by ({x:.2}, {y:.2}) m, over the floor below",
                            floor.name
                        ));
                        floor.for_each_mut(|item| item.geometry().shift(by));
                        evidence.shapes_mut().for_each(|shape| ItemGeometry::Area(shape).shift(by));
                    }
                }
                whole.scene.floors.push(floor);
                whole.evidence.push(evidence);
            }
        }
        let found = drawn_stairs::between_floors(&whole)?;
        add_stairs(&mut whole, found)?;
        Ok(whole)
    }
}

/// Each floor has numbered its own from 1.
fn rename(floor: &mut Floor, exit_names: &mut UniqueNames, place_names: &mut UniqueNames) {
    let exits = floor.exits.iter_mut().map(|exit| (Referent::Exit, &mut exit.name));
    let all = exits.chain(floor.places.iter_mut().map(|place| (Referent::Place, &mut place.name)));
    let mut renamed = Vec::new();
    for (kind, name) in all {
        let new = if kind == Referent::Exit { &mut *exit_names } else { &mut *place_names }.fresh(name, "");
        renamed.push((kind, std::mem::replace(name, new.clone()), new));
    }
    floor.for_each_mut(|item| {
        item.references(&mut |kind, name| {
            renamed.iter().find(|it| it.0 == kind && it.1 == *name).into_iter().for_each(|it| name.clone_from(&it.2));
        });
    });
}

/// The shift of the upper floor that lays its outline and its stairs best over the lower one's.
fn alignment(floors: [&Floor; 2], stairs: [&[Shape]; 2]) -> DVec2 {
    /// Drawings of one building mostly share their origin.
    const BONUS_FOR_NONE: f64 = 0.15;
    const MOST_STAIRS_TRIED: usize = 6;
    let extent = |shapes: &[Shape]| corners(shapes.iter().flat_map(Shape::rings).flatten());
    let [Some(low), Some(high)] = floors.map(|floor| extent(&floor.walkable)) else { return DVec2::ZERO };
    let middle = |shape: &Shape| extent(std::slice::from_ref(shape)).map(|[min, max]| min.midpoint(max));
    let [below, above] = stairs.map(|all| all.iter().filter_map(middle).take(MOST_STAIRS_TRIED).collect::<Vec<_>>());
    let by_stairs = below.iter().flat_map(|low| above.iter().map(move |high| low - high));
    let corner =
        |[min, max]: [DVec2; 2], index: usize| DVec2::new([min.x, max.x][index % 2], [min.y, max.y][index / 2]);
    let by_corners = (0..4).map(|index| corner(low, index) - corner(high, index));

    let outline =
        |floor: &Floor, origin: DVec2| Datum { origin }.union(&floor.walkable).simplified(0.05).closed(0.5).filled();
    let (lower, upper) = (outline(floors[0], low[0]), outline(floors[1], high[0]));
    let score = |by: DVec2| {
        let moved = |ring: Vec<_>| ring.into_iter().map(|at| DVec2::from(at) + high[0] + by - low[0]).collect();
        let shared_m2 = lower.within(&Region::from_rings(upper.rings().map(moved))).area_m2();
        let meets = below.iter().any(|low| above.iter().any(|high| low.distance(high + by) < 1.5));
        let bonus = if by == DVec2::ZERO { BONUS_FOR_NONE } else { 0.0 };
        shared_m2 / lower.area_m2().min(upper.area_m2()).max(1.0) + 0.5 * f64::from(u8::from(meets)) + bonus
    };
    let shifts = by_corners.chain(by_stairs).map(|by| (by * 1e3).round() / 1e3).chain([DVec2::ZERO]);
    shifts.map(|by| (score(by), by)).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(DVec2::ZERO, |(_, by)| by)
}
