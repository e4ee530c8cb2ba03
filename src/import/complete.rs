//! The last step of every import: adds what the user gave, and guesses what a run cannot do without.

use std::collections::HashSet;
use std::path::Path;

use super::ground::{HALF_BODY_M, WalkableFloors};
use super::names::{UniqueNames, one_line};
use super::review::{self, Doubt, Fault};
use super::{ImportOptions, ImportReport, Imported};
use crate::geometry::Region;
use crate::scene::{Crowd, Document, Exit, Floor, InputError, MOST_EXITS, Problem, Scene, Shape};

const PEOPLE_PER_START_M2: f64 = 0.5;
const PEOPLE_PER_FLOOR_M2: f64 = 0.1;
const MOST_GUESSED_PEOPLE: f64 = 1000.0;
/// An exit that was drawn in or behind a wall is stretched this far to meet the floor.
const STRETCH_M: f64 = 0.3;

/// A plan whose scene has no errors. Its report says what it still needs to run.
pub(crate) struct CompletedImport {
    pub imported: Imported,
    pub ground: WalkableFloors,
    /// The report has them in words.
    pub doubts: Vec<Doubt>,
}

impl From<CompletedImport> for Document {
    fn from(CompletedImport { imported: Imported { scene, report, .. }, .. }: CompletedImport) -> Self {
        let mut document = Self::from(scene);
        document.warnings = report.warnings();
        document
    }
}

pub(super) fn complete(
    mut imported: Imported,
    file: &Path,
    options: &ImportOptions,
) -> Result<CompletedImport, InputError> {
    let Imported { scene, report, evidence, .. } = &mut imported;
    if scene.name.is_empty() {
        scene.name = one_line(&file.file_stem().unwrap_or_default().to_string_lossy());
    }
    let exits = scene.floors.iter().map(|floor| floor.exits.len()).sum::<usize>() + options.exits.len();
    if exits > MOST_EXITS {
        return Err(InputError::plain(format!("{exits} exits are past the limit of {MOST_EXITS}")));
    }
    let ground = WalkableFloors::of(scene)?;
    for (index, floor) in scene.floors.iter_mut().enumerate() {
        keep_what_is_on_the_floor(floor, index, &ground, report);
    }
    forget_lost_names(scene);
    add_given(scene, &ground, options)?;
    if scene.floors.iter().all(|floor| floor.exits.is_empty()) {
        report.need("an exit: read its place off the preview, and import again with --force and --exit X,Y or --exit X0,Y0,X1,Y1");
    }
    let doubts = review::review(scene, evidence, &ground);
    report.doubt(review::in_words(&doubts, scene));
    let mut per_m2 = PEOPLE_PER_START_M2;
    if scene.floors.iter().all(|floor| floor.crowds.is_empty()) {
        start_everywhere(scene, &ground, &doubts, report);
        per_m2 = PEOPLE_PER_FLOOR_M2;
    }
    let guessed = guess_counts(scene, &ground, per_m2);
    scene.people = options.people.or(scene.people);
    if guessed > 0 && scene.people.is_none() {
        report.guess(format!("a head count of {guessed} where the plan gives none; --people sets the total"));
    }
    let errors: Vec<Problem> = scene.problems().into_iter().filter(Problem::is_error).collect();
    if errors.is_empty() { Ok(CompletedImport { imported, ground, doubts }) } else { Err(errors.into()) }
}

fn keep_what_is_on_the_floor(floor: &mut Floor, index: usize, ground: &WalkableFloors, report: &mut ImportReport) {
    let parts = ground.under(index, floor.exits.iter().map(|exit| &exit.area));
    for (exit, _) in floor.exits.iter_mut().zip(parts).filter(|(_, part)| part.is_empty()) {
        let stretched = ground.datum.shape(&ground.datum.region(&exit.area).grown(STRETCH_M));
        if let Some(area) = stretched.filter(|area| !ground.under(index, [area])[0].is_empty()) {
            report.mend("exits that just missed the floor", 1);
            exit.area = area;
        }
    }
    let lost = keep_on(&mut floor.exits, |exit| Some(&exit.area), index, ground);
    report.skip("exits that are off the floor", lost);
    let lost = keep_on(&mut floor.crowds, |crowd| crowd.area.as_ref(), index, ground);
    report.skip("start areas that are off the floor", lost);
    let lost = keep_on(&mut floor.places, |place| Some(&place.area), index, ground);
    report.skip("waypoints that are off the floor", lost);
    let lost = keep_on(&mut floor.areas, |measured| Some(&measured.area), index, ground);
    report.skip("measurement areas that are off the floor", lost);
}

/// Returns how many were dropped.
fn keep_on<T>(items: &mut Vec<T>, area: fn(&T) -> Option<&Shape>, floor: usize, ground: &WalkableFloors) -> usize {
    let (before, mut parts) = (items.len(), ground.under(floor, items.iter().filter_map(area)).into_iter());
    items.retain(|item| area(item).is_none() || parts.next().is_some_and(|part| !part.is_empty()));
    before - items.len()
}

fn forget_lost_names(scene: &mut Scene) {
    let exits: HashSet<String> =
        scene.floors.iter().flat_map(|floor| &floor.exits).map(|exit| exit.name.clone()).collect();
    let places: HashSet<String> =
        scene.floors.iter().flat_map(|floor| &floor.places).map(|place| place.name.clone()).collect();
    for crowd in scene.floors.iter_mut().flat_map(|floor| &mut floor.crowds) {
        crowd.exit.take_if(|name| !exits.contains(name));
        crowd.knows.iter_mut().for_each(|known| known.retain(|name| exits.contains(name)));
        crowd.knows.take_if(|known| known.is_empty());
        crowd.itinerary.retain(|stop| places.contains(&stop.place));
    }
}

fn add_given(scene: &mut Scene, ground: &WalkableFloors, options: &ImportOptions) -> Result<(), InputError> {
    let mut names = UniqueNames::default();
    for floor in &scene.floors {
        for name in floor.exits.iter().map(|exit| &exit.name).chain(floor.crowds.iter().map(|crowd| &crowd.name)) {
            names.fresh(name, "");
        }
    }
    for exit in &options.exits {
        let floor = ground.floor_under(exit, "--exit")?;
        scene.floors[floor]
            .exits
            .push(Exit::new(names.fresh(&exit.name, "Exit"), ground.squared_to_the_wall(exit, floor)));
    }
    for start in &options.starts {
        let crowd =
            Crowd { name: names.fresh(&start.name, "Start"), area: Some(start.area.clone()), ..Crowd::default() };
        scene.floors[ground.floor_under(start, "--start")?].crowds.push(crowd);
    }
    Ok(())
}

/// Rooms that have no way out stay empty.
fn start_everywhere(scene: &mut Scene, ground: &WalkableFloors, doubts: &[Doubt], report: &mut ImportReport) {
    let datum = ground.datum;
    for (index, (floor, walkable)) in scene.floors.iter_mut().zip(&ground.floors).enumerate() {
        let bounds = walkable.bounds();
        let [min, max] = [bounds.min, bounds.max].map(|corner| datum.point(corner));
        let mut area = Shape::Rect(min.x, min.y, max.x, max.y);
        let cut_off = doubts.iter().filter(|doubt| doubt.floor == index && doubt.fault == Fault::NoWayOut);
        let rooms = walkable.simplified(0.01).grown(-HALF_BODY_M);
        if rooms.patches().nth(1).is_some() || cut_off.clone().next().is_some() {
            report.skip("spaces with no way to an exit, in which nobody starts", cut_off.clone().count());
            let open = rooms.without(&datum.union(cut_off.map(|doubt| &doubt.area)));
            let large: Vec<Region> =
                open.patches().filter(|room| room.grown(HALF_BODY_M).area_m2() >= review::LEAST_ROOM_M2).collect();
            let Some(open) = datum.shape(&Region::union_of(&large).grown(HALF_BODY_M).within(walkable)) else {
                continue;
            };
            area = open;
        }
        floor.crowds.push(Crowd { name: "Everyone".to_owned(), area: Some(area), ..Crowd::default() });
    }
    report.guess("that people start all over the floor; --start says where");
}

/// Returns the number of people that it added.
fn guess_counts(scene: &mut Scene, ground: &WalkableFloors, per_m2: f64) -> u32 {
    let mut uncounted: Vec<(&mut Crowd, f64)> = Vec::new();
    for (index, floor) in scene.floors.iter_mut().enumerate() {
        let crowds: Vec<&mut Crowd> =
            floor.crowds.iter_mut().filter(|crowd| crowd.area.is_some() && crowd.count.is_none()).collect();
        let parts = ground.under(index, crowds.iter().filter_map(|crowd| crowd.area.as_ref()));
        uncounted.extend(crowds.into_iter().zip(parts.iter().map(Region::area_m2)));
    }
    let per_m2 = per_m2.min(MOST_GUESSED_PEOPLE / uncounted.iter().map(|(_, area_m2)| area_m2).sum::<f64>());
    // The small addition keeps a count that is a half exactly from depending on the last digits of the area.
    let guess =
        |(crowd, area_m2): (&mut Crowd, f64)| *crowd.count.insert(((area_m2 * per_m2 + 1e-3).round() as u32).max(1));
    uncounted.into_iter().map(guess).sum()
}
