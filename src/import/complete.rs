//! The last step of every import: adds what the user gave, and guesses what a run cannot do without.

use std::collections::HashSet;
use std::path::Path;

use super::datum::Datum;
use super::names::{UniqueNames, one_line};
use super::options::{AreaOption, SQUARE_ROUND_A_POINT_M};
use super::{ImportOptions, ImportReport, Imported};
use crate::geometry::{Bounds, DVec2, Region, Segment};
use crate::scene::{Crowd, Exit, Floor, InputError, LARGEST_EXTENT_M, Layout, MOST_EXITS, Problem, Scene, Shape};

const PEOPLE_PER_START_M2: f64 = 0.5;
const PEOPLE_PER_FLOOR_M2: f64 = 0.1;
const MOST_GUESSED_PEOPLE: f64 = 1000.0;
/// An exit that was drawn in or behind a wall is stretched this far to meet the floor.
const STRETCH_M: f64 = 0.3;
/// Half the narrowest gap that counts as a way through.
const HALF_BODY_M: f64 = 0.24;
const DETAIL_M: f64 = 0.01;

/// A plan whose scene has no errors. Its report says what it still needs to run.
pub(crate) struct CompletedImport {
    pub imported: Imported,
    pub ground: WalkableFloors,
}

pub(super) fn complete(
    mut imported: Imported,
    file: &Path,
    options: &ImportOptions,
) -> Result<CompletedImport, InputError> {
    let Imported { scene, report, .. } = &mut imported;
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
    let mut per_m2 = PEOPLE_PER_START_M2;
    if scene.floors.iter().all(|floor| floor.crowds.is_empty()) {
        start_everywhere(scene, &ground, report);
        per_m2 = PEOPLE_PER_FLOOR_M2;
    }
    let guessed = guess_counts(scene, &ground, per_m2);
    scene.people = options.people.or(scene.people);
    if guessed > 0 && scene.people.is_none() {
        report.guess(format!("a head count of {guessed} where the plan gives none; --people sets the total"));
    }
    let errors: Vec<Problem> = scene.problems().into_iter().filter(Problem::is_error).collect();
    if errors.is_empty() { Ok(CompletedImport { imported, ground }) } else { Err(errors.into()) }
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

/// On a single floor with exits, rooms that have no way to one stay empty.
fn start_everywhere(scene: &mut Scene, ground: &WalkableFloors, report: &mut ImportReport) {
    let (datum, is_alone) = (ground.datum, scene.floors.len() == 1);
    for (floor, walkable) in scene.floors.iter_mut().zip(&ground.floors) {
        let bounds = walkable.bounds();
        let [min, max] = [bounds.min, bounds.max].map(|corner| datum.point(corner));
        let mut area = Shape::Rect(min.x, min.y, max.x, max.y);
        if is_alone && !floor.exits.is_empty() {
            let exits = datum.union(floor.exits.iter().map(|exit| &exit.area)).grown(HALF_BODY_M + 0.05);
            let rooms: Vec<Region> = walkable.simplified(DETAIL_M).grown(-HALF_BODY_M).patches().collect();
            let leads_out = exits.parts_in(&rooms).into_iter().map(|part| !part.is_empty());
            let open: Vec<&Region> =
                rooms.iter().zip(leads_out).filter_map(|(room, out)| out.then_some(room)).collect();
            if let Some(shape) =
                datum.shape(&Region::union_of(open.iter().copied())).filter(|_| open.len() < rooms.len())
            {
                report.skip("spaces with no way to an exit, in which nobody starts", rooms.len() - open.len());
                area = shape;
            }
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

/// What can be walked on, whatever is marked on it.
pub(crate) struct WalkableFloors {
    pub datum: Datum,
    pub floors: Vec<Region>,
}

impl WalkableFloors {
    pub(super) fn of(scene: &Scene) -> Result<Self, InputError> {
        let bare = |floor: &Floor| Floor {
            exits: Vec::new(),
            crowds: Vec::new(),
            places: Vec::new(),
            areas: Vec::new(),
            signs: Vec::new(),
            ..floor.clone()
        };
        let layout = Layout::of(&Scene::new(scene.floors.iter().map(bare).collect()))?;
        let floors = layout.floors.into_iter().map(|floor| floor.walkable).collect();
        Ok(Self { datum: Datum { origin: layout.origin }, floors })
    }

    pub fn bounds(&self) -> Bounds {
        self.floors.iter().map(Region::bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The part of each shape that is on a floor.
    fn under<'a>(&self, floor: usize, shapes: impl IntoIterator<Item = &'a Shape>) -> Vec<Region> {
        let is_near = |&at: &DVec2| (at - self.datum.origin).abs().max_element() <= 2.0 * LARGEST_EXTENT_M;
        let region = |shape: &Shape| {
            if shape.rings().iter().flatten().all(is_near) { self.datum.region(shape) } else { Region::default() }
        };
        self.floors[floor].parts_in(&shapes.into_iter().map(region).collect::<Vec<_>>())
    }

    /// The area as marked; but the square round a point is turned to lie along a wall that it meets, as a door does.
    fn squared_to_the_wall(&self, marked: &AreaOption, floor: usize) -> Shape {
        let (middle, side_m) = (self.datum.region(&marked.area).centre(), SQUARE_ROUND_A_POINT_M as f32);
        let walls = self.floors[floor].edges().filter(|wall| marked.is_a_point && wall.distance_to(middle) < side_m);
        let nearest = walls
            .filter(|wall| wall.span().length() > side_m / 2.0)
            .min_by(|a, b| a.distance_to(middle).total_cmp(&b.distance_to(middle)));
        let turned = nearest.and_then(|wall| {
            let half = wall.span().normalize() * side_m / 2.0;
            self.datum.shape(&Region::strip(Segment::new(middle - half, middle + half), side_m))
        });
        turned.filter(|shape| !self.under(floor, [shape])[0].is_empty()).unwrap_or_else(|| marked.area.clone())
    }

    /// The lowest floor that the area touches.
    fn floor_under(&self, marked: &AreaOption, flag: &str) -> Result<usize, InputError> {
        let found = (0..self.floors.len()).find(|&floor| !self.under(floor, [&marked.area])[0].is_empty());
        found.ok_or_else(|| {
            let [min, max] = [self.bounds().min, self.bounds().max].map(|corner| self.datum.point(corner));
            let between = format!("between ({}, {}) and ({}, {})", min.x, min.y, max.x, max.y);
            let help = format!("the floor lies {between}, in metres; import without {flag} to see it");
            InputError::refusal(format!("{flag} {} does not touch the floor", marked.spelling), help)
        })
    }
}
