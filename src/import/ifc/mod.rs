//! IFC 2x3 and 4: a building's storeys, cut at knee height, with their spaces, doors and stairs.

mod doors;
mod model;
mod solid;
mod spaces;
mod stairs;
mod storeys;

use std::path::Path;

use super::building::add_stairs;
use super::imported::Evidence;
use super::names::UniqueNames;
use super::{ImportReport, Imported, guarded, read_bytes, source_of};
use crate::geometry::Region;
use crate::scene::{Floor, InputError, Scene};
use doors::Passage;
use model::{Kind, Model};
use storeys::Storey;

/// Walls that were meant to meet may miss each other by twice this.
const CRACK_M: f64 = 0.02;
/// A panel of glass is widened by this, so that it is sure to part two rooms.
const PANEL_M: f64 = 0.02;
const DETAIL_M: f64 = 0.004;

pub(super) fn read(file: &Path) -> Result<Imported, InputError> {
    let (bytes, mut report) = (read_bytes(file)?, ImportReport::default());
    let refuse =
        |cause: &str, help: &str| InputError::refusal(format!("cannot read {} as IFC: {cause}", file.display()), help);
    const AGAIN: &str = "export it again as an IFC 2x3 or IFC 4 file that ends in .ifc";
    if bytes.starts_with(b"PK") {
        return Err(refuse("it is a zip archive", "unpack it, with its password if it has one"));
    }
    let text = source_of(file, &bytes)?.text;
    drop(bytes);
    match text.trim() {
        "" => return Err(refuse("it is empty", AGAIN)),
        text if !text.starts_with("ISO-10303-21") && !text.starts_with("/*") => {
            return Err(refuse("it does not begin with ISO-10303-21, so it is of another kind, or encrypted", AGAIN));
        }
        text if !text.contains("END-ISO-10303-21") => return Err(refuse("it has been cut short", AGAIN)),
        _ => {}
    }
    let model = guarded(|| Model::read(&text, &mut report)).ok_or_else(|| refuse("it is damaged", AGAIN))??;
    let storeys = storeys::occupied(&model, &mut report);
    if storeys.is_empty() {
        return Err(refuse(
            "it has no storey with walls or spaces",
            "export the architect's model, not that of the services",
        ));
    }
    let mut plans: Vec<StoreyPlan> = storeys.iter().map(|storey| StoreyPlan::of(storey, &model, &mut report)).collect();
    let (found, steps) = stairs::find(&model, &storeys, &mut report);
    for (floor, area) in steps {
        plans[floor].ground = plans[floor].ground.union_with(&area);
    }
    let street_m = street_level_m(&storeys, &plans);
    let (mut imported, mut names) = (Imported::of(Scene::new(Vec::new()), report), UniqueNames::default());
    for (storey, plan) in storeys.iter().zip(plans) {
        let elevation = Some(((storey.level_m - street_m) * 1e3).round() / 1e3);
        let floor = Floor { name: storey.name.clone(), elevation, ..Floor::default() };
        plan.add_to(&mut imported, floor, storey, &model, &mut names);
    }
    add_stairs(&mut imported, found)?;
    spaces::add_people(&mut imported)?;
    Ok(imported)
}

/// That of the storey with the most doors to the open air, unless those lead on to balconies.
fn street_level_m(storeys: &[Storey], plans: &[StoreyPlan]) -> f32 {
    let doors_out = |plan: &StoreyPlan| plan.passages.iter().filter(|door| door.outward.is_some()).count();
    let mut with_doors =
        storeys.iter().zip(plans).filter(|(_, plan)| doors_out(plan) > 0).map(|(storey, _)| storey.level_m);
    let lowest_m = with_doors.clone().next().unwrap_or(storeys[0].level_m);
    // A model's zero is usually its entrance, and there may be basements with doors of their own.
    with_doors.find(|level_m| level_m.abs() < 1.5).unwrap_or(lowest_m)
}

struct StoreyPlan {
    /// With the passages cut out.
    walls: Region,
    passages: Vec<Passage>,
    indoors: Region,
    ground: Region,
}

impl StoreyPlan {
    fn of(storey: &Storey, model: &Model, report: &mut ImportReport) -> Self {
        let (mut passages, mut closed, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for wall in model.of_kinds(&[Kind::Wall, Kind::Panel, Kind::Roof]) {
            let section = wall.solid.section(storey.band_m());
            let section = if wall.kind == Kind::Panel { section.grown(PANEL_M) } else { section };
            let through: Vec<Passage> = Passage::through(wall, &section, storey, model).collect();
            open.push(section.without(&Region::union_of(&through.iter().map(Passage::cut).collect::<Vec<_>>())));
            passages.extend(through);
            closed.push(section);
        }
        passages.extend(Passage::of_free_doors(storey, model, &passages));
        doors::tidy(&mut passages, storey, model, report);
        let cuts = Region::union_of(&passages.iter().map(Passage::cut).collect::<Vec<_>>());
        let walls = Region::union_of(&open).closed(CRACK_M).without(&cuts).simplified(DETAIL_M);

        let spaces: Vec<Region> = storey.spaces(model).map(|space| space.solid.plan()).collect();
        let shell = Region::union_of(closed.iter().chain([&cuts]).chain(&spaces)).closed(5.0 * CRACK_M).filled();
        let slabs = storey.slabs(model);
        // A model may leave out its facade.
        let indoors = if spaces.is_empty() && shell.area_m2() < slabs.area_m2() / 3.0 { slabs.filled() } else { shell };
        passages.iter_mut().for_each(|passage| passage.find_the_outside(&indoors));
        let floor = match slabs.area_m2() > indoors.area_m2() / 10.0 {
            true => slabs.union_with(&spaces::without_a_slab(storey, model, &slabs)),
            false => indoors.clone(),
        };
        Self { ground: floor.union_with(&cuts).closed(CRACK_M), walls, passages, indoors }
    }

    fn add_to(
        self,
        imported: &mut Imported,
        mut floor: Floor,
        storey: &Storey,
        model: &Model,
        names: &mut UniqueNames,
    ) {
        let (Imported { scene, report, evidence, .. }, datum) = (imported, model.datum);
        let is_at_the_street = floor.elevation.is_some_and(|elevation_m| elevation_m < 1.0);
        // Terraces and pavements are out of doors, but balconies are part of the floor.
        let ground = if is_at_the_street { self.ground.within(&self.indoors) } else { self.ground };
        let is_floor = |patch: &Region| !patch.grown(-0.15).is_empty();
        let free = ground.without(&self.walls).closed(-0.03).simplified(DETAIL_M);
        floor.walkable = free.patches().filter(is_floor).filter_map(|patch| datum.shape(&patch)).collect();
        for passage in &self.passages {
            passage.add_to(&mut floor, is_at_the_street, datum, names, report);
        }
        let spaces: Vec<_> = storey.spaces(model).collect();
        floor.zones = spaces.iter().filter_map(|space| spaces::zone(space, &free, datum)).collect();
        if floor.walkable.is_empty() {
            floor.walkable.extend(datum.shape(&self.indoors));
        }
        let on_a_slab = |space: &&model::Element| datum.shape(&space.solid.plan().within(&ground));
        evidence.push(Evidence {
            enclosed: spaces.iter().filter_map(on_a_slab).collect(),
            walls: datum.shape(&self.walls).into_iter().collect(),
            stairs: Vec::new(),
        });
        scene.floors.push(floor);
    }
}
