//! Makes a scene of a drawing.

use super::areas::{Areas, NamedArea};
use super::doors::{self, DoorSymbols};
use super::markers::{AreaIndex, Markers};
use super::walls::{DrawnWalls, Enclosure};
use super::{Drawing, Geometry, PlanRole, Primitive, swings, treads};
use crate::geometry::{Region, Segment};
use crate::import::datum::{Datum, corners};
use crate::import::imported::Evidence;
use crate::import::options::OtherGuess;
use crate::import::options::Storey;
use crate::import::review::is_a_symbol;
use crate::import::{ImportOptions, ImportReport, Imported};
use crate::scene::{Floor, InputError, LARGEST_EXTENT_M, MOST_EXITS, Scene, Shape};

/// What lies further than this from the floor and its walls is a key or a title.
const MARGIN_M: f64 = 3.0;
/// The depth of an exit that is drawn as a line.
const EXIT_DEPTH_M: f32 = 0.6;
/// A smaller space behind a gap in the outer wall is a recess in the facade.
const SMALLEST_HALL_M2: f64 = 10.0;

impl Drawing {
    pub fn into_scene(mut self, options: &ImportOptions, mut report: ImportReport) -> Result<Imported, InputError> {
        let swings = swings::make_doors(&mut self.primitives);
        report.mend("swings of doors among the walls, by opening them", swings);
        let mut evidence = Evidence { stairs: treads::take_flights(&mut self.primitives), ..Evidence::default() };
        if options.other_guesses.contains(&OtherGuess::NoThinLines) {
            report.skip("lines of the thinnest pens, which would seal rooms", self.remove_thin_lines());
        }
        let mut builder = FloorBuilder::of(&self, options, &mut report)?;
        let (mut floor, mut exits) = (Floor::default(), builder.marked_areas(PlanRole::Exit));
        let Areas { areas: obstacles, lines: partitions } = builder.areas(PlanRole::Obstacle);
        floor.obstacles = obstacles.into_iter().map(|area| area.shape).collect();
        let walls =
            DrawnWalls::of(&builder.primitives(PlanRole::Wall), partitions, builder.datum, options, builder.report);
        builder.build_floor(&mut floor, walls, &mut exits, &mut evidence)?;
        if builder.primitives(PlanRole::Wall).is_empty() {
            make_walls_of_obstacles(&mut floor, builder.datum, builder.report);
        }

        let markers = Markers {
            exits: AreaIndex::new(exits, "Exit"),
            starts: AreaIndex::new(builder.marked_areas(PlanRole::Start), "Start"),
            waypoints: AreaIndex::new(builder.marked_areas(PlanRole::Waypoint), "Waypoint"),
        };
        markers.put_on(&mut floor);
        let (journeys, datum) = (builder.primitives(PlanRole::Journey), builder.datum);
        markers.read_labels(&self.labels, &mut floor.crowds, datum, builder.report)?;
        markers.follow_journeys(&journeys, &mut floor.crowds, datum, builder.report);
        Ok(Imported { evidence: vec![evidence], ..Imported::of(Scene::new(vec![floor]), report) })
    }

    /// Returns how many there were. Walls are cut through, and so are filled or drawn with the broadest pens.
    fn remove_thin_lines(&mut self) -> usize {
        const FILLED_M: f64 = 0.06;
        let is_wall = |primitive: &Primitive| primitive.role == PlanRole::Wall;
        let broadest_m = self
            .primitives
            .iter()
            .filter(|it| is_wall(it))
            .map(|it| it.width_m.unwrap_or(FILLED_M))
            .fold(0.0, f64::max);
        let before = self.primitives.len();
        self.primitives
            .retain(|it| !is_wall(it) || it.width_m.is_none_or(|width_m| width_m >= 0.55 * broadest_m.min(FILLED_M)));
        before - self.primitives.len()
    }
}

/// A drawing without a layer of walls has them among its obstacles. As obstacles they would be low, and would stop
/// neither sight nor smoke.
fn make_walls_of_obstacles(floor: &mut Floor, datum: Datum, report: &mut ImportReport) {
    let is_a_wall = |shape: &Shape| {
        let region = datum.region(shape);
        let outline_m = |region: &Region| region.edges().map(|edge| f64::from(edge.span().length())).sum::<f64>();
        let (round_m, thin_parts) = (outline_m(&region), region.without(&region.grown(-0.2).grown(0.21)));
        let thickness_m = 2.0 * region.area_m2() / round_m;
        let has_thin_arms = outline_m(&thin_parts) > round_m / 3.0;
        region.area_m2() > 25.0
            || round_m > 20.0 && (thickness_m < 0.8 || has_thin_arms)
            || round_m > 2.5 && thickness_m < 0.3
    };
    let (walls, low): (Vec<Shape>, Vec<Shape>) = floor.obstacles.iter().cloned().partition(is_a_wall);
    if let Some(ground) =
        (!walls.is_empty()).then(|| datum.shape(&datum.union(&floor.walkable).without(&datum.union(&walls)))).flatten()
    {
        report.guess(format!(
            "that {} of the obstacles are walls, since they are thin or large and no layer has walls",
            walls.len()
        ));
        (floor.walkable, floor.obstacles) = (vec![ground], low);
    }
}

struct FloorBuilder<'a> {
    primitives: Vec<&'a Primitive>,
    datum: Datum,
    options: &'a ImportOptions,
    report: &'a mut ImportReport,
}

impl<'a> FloorBuilder<'a> {
    fn of(drawing: &'a Drawing, options: &'a ImportOptions, report: &'a mut ImportReport) -> Result<Self, InputError> {
        let all = drawing.primitives();
        let extent = |role: PlanRole| {
            // A stray line must not pass for the floor, nor stretch the plan, where there is a proper outline.
            let of_role = || all.iter().filter(move |primitive| primitive.role == role);
            let outlines =
                of_role().filter(|primitive| role == PlanRole::Walkable && primitive.geometry.points().count() > 3);
            let is_outlined = outlines.clone().any(|primitive| !matches!(primitive.geometry, Geometry::Line(_)));
            let points = |primitive: &'a Primitive| primitive.geometry.points();
            if is_outlined { corners(outlines.flat_map(points)) } else { corners(of_role().flat_map(points)) }
        };
        let Some([min, max]) = extent(PlanRole::Walkable).or_else(|| extent(PlanRole::Wall)) else {
            return Err(no_floor("the plan has neither a walkable area nor walls"));
        };
        let datum = Datum::around([min, max])?;
        let is_near = |primitive: &&Primitive| {
            corners(primitive.geometry.points()).is_some_and(|[least, greatest]| {
                let overlaps = least.cmple(max + MARGIN_M).all() && greatest.cmpge(min - MARGIN_M).all();
                overlaps && (min - least).max(greatest - max).max_element() <= LARGEST_EXTENT_M
            })
        };
        let primitives: Vec<&Primitive> = all.iter().filter(is_near).collect();
        report.skip("figures that lie off the plan", all.len() - primitives.len());
        Ok(Self { primitives, datum, options, report })
    }

    fn primitives(&self, role: PlanRole) -> Vec<&'a Primitive> {
        self.primitives.iter().copied().filter(|primitive| primitive.role == role).collect()
    }

    fn areas(&mut self, role: PlanRole) -> Areas {
        Areas::of(&self.primitives(role), self.datum, self.report)
    }

    /// With a band along each line that encloses nothing.
    fn marked_areas(&mut self, role: PlanRole) -> Vec<NamedArea> {
        self.areas(role).with_bands(EXIT_DEPTH_M, self.datum)
    }

    /// Sets the floor's ground, walls and doors. If nothing names an exit, the ways out become exits.
    fn build_floor(
        &mut self,
        floor: &mut Floor,
        mut walls: DrawnWalls,
        exits: &mut Vec<NamedArea>,
        evidence: &mut Evidence,
    ) -> Result<(), InputError> {
        let datum = self.datum;
        let mut drawn = self.areas(PlanRole::Walkable).areas;
        let (symbols, bands) = (self.primitives(PlanRole::Door), walls.bands(datum));
        let wall_area = walls.solid.union_with(&bands);
        if self.options.other_guesses.contains(&OtherGuess::NoSymbols) {
            let edges = Region::union_of(drawn.iter().map(|area| &area.region).chain([&wall_area]));
            let symbols = exits.extract_if(.., |exit| is_a_symbol(&exit.region, &edges)).count();
            self.report.skip("small figures in the open, which are lamps or signs and no exits", symbols);
        }
        let ground = if drawn.is_empty() {
            // An exit may be drawn a step outside its door.
            let given = datum
                .union(self.options.exits.iter().map(|exit| &exit.area).filter(|area| is_by(area, &wall_area, datum)));
            let marked = exits.iter().map(|exit| &exit.region).chain([&wall_area, &given]);
            let is_wide = self.options.other_guesses.contains(&OtherGuess::WideEntrance);
            let Enclosure { ground, widest } = Enclosure::of(&Region::union_of(marked), is_wide, self.report);
            let symbols = symbols_beside(&ground, &wall_area);
            self.report.skip("small closed figures that stand apart from the building", symbols.len());
            let symbols = Region::union_of(&symbols);
            evidence.enclosed.extend(datum.shape(&widest.without(&symbols).without(&bands)));
            ground.without(&symbols)
        } else {
            let thin = thin_areas_within(&drawn);
            self.report.mend("thin areas within the floor, by making walls of them", thin.len());
            thin.iter().rev().for_each(|&index| walls.solid = walls.solid.union_with(&drawn.remove(index).region));
            Region::union_of(drawn.iter().map(|area| &area.region))
        };
        let rim =
            if drawn.is_empty() || !symbols.is_empty() { doors::rim(&ground.filled()) } else { Region::default() };
        let edges = if drawn.is_empty() { wall_area.clone() } else { wall_area.union_with(&rim) };
        let doors = DoorSymbols::of(&symbols, &edges, datum, self.report);
        let cuts = doors::cut_through(&doors.cuts);
        let open = ground.without(&wall_area.without(&cuts));
        let Some(largest_m2) = open.patches().map(|patch| patch.area_m2()).reduce(f64::max).filter(|&m2| m2 > 0.1)
        else {
            return Err(no_floor("no floor is left: no outline or walls enclose an area"));
        };

        let ways_out =
            if !exits.is_empty() || !self.options.exits.is_empty() || self.options.storey == Storey::AboveTheExits {
                Vec::new()
            } else if drawn.is_empty() {
                let openings = doors::openings(&rim.within(&open), &ground);
                let marked = doors.marking(&openings);
                if marked.is_empty() { into_halls(openings, &open, largest_m2) } else { marked }
            } else {
                doors::openings(&rim.within(&doors::cut_through(doors.cuts.iter().chain(&doors.gaps))), &ground)
            };
        floor.walkable = if drawn.is_empty() || !walls.solid.is_empty() {
            let patches = ground.without(&walls.solid.without(&cuts));
            // A window's reveal on the outside is no floor.
            let is_floor = |patch: &Region| patch.area_m2() > 0.05 && !patch.simplified(0.01).grown(-0.15).is_empty();
            patches.patches().filter(is_floor).filter_map(|patch| datum.shape(&patch)).collect()
        } else {
            drawn.into_iter().map(|area| area.shape).collect()
        };
        if (1..=MOST_EXITS).contains(&ways_out.len()) {
            let count = ways_out.len();
            self.report
                .guess(format!("that the openings in the outer wall are exits ({count}); --exit says otherwise"));
            for (apron, exit) in ways_out.into_iter().filter_map(|opening| doors::apron(opening, datum)) {
                floor.walkable.push(apron);
                exits.push(exit);
            }
        }
        evidence.walls.extend(datum.shape(&wall_area.without(&cuts)));
        floor.doors = doors.in_bands(&bands, datum);
        floor.walls = walls.lines;
        Ok(())
    }
}

/// Icons, keys and title blocks: patches with no way into them, far smaller than the building.
fn symbols_beside(ground: &Region, walls: &Region) -> Vec<Region> {
    let most_m2 = 0.15 * ground.patches().map(|patch| patch.area_m2()).fold(0.0, f64::max);
    let is_sealed = |patch: &Region| doors::openings(&doors::rim(patch).without(walls), patch).is_empty();
    ground.patches().filter(|patch| patch.area_m2() < most_m2 && is_sealed(patch)).collect()
}

/// Their places in the list. Nobody could walk on them, and they add no floor to the rest.
fn thin_areas_within(floors: &[NamedArea]) -> Vec<usize> {
    let is_thin = |area: &NamedArea| {
        area.region.bounds().size().length() > 0.6 && area.region.simplified(0.01).grown(-0.2).is_empty()
    };
    let (thin, wide): (Vec<usize>, Vec<usize>) =
        (0..floors.len()).partition(|&index| floors.len() > 1 && is_thin(&floors[index]));
    // One that lies across the joint of two rooms is a threshold.
    let is_within = |&index: &usize| {
        let own = &floors[index].region;
        let mut near =
            wide.iter().map(|&other| &floors[other].region).filter(|other| other.bounds().overlaps(own.bounds()));
        near.any(|other| own.without(other).area_m2() < 0.02 * own.area_m2())
    };
    thin.into_iter().filter(is_within).collect()
}

fn is_by(area: &Shape, walls: &Region, datum: Datum) -> bool {
    let room = walls.bounds().grown(2.0 * MARGIN_M as f32);
    area.rings().into_iter().flatten().all(|corner| room.contains(datum.local(corner)))
}

fn into_halls(mut openings: Vec<Segment>, floor: &Region, largest_m2: f64) -> Vec<Segment> {
    let halls: Vec<Region> =
        floor.patches().filter(|patch| patch.area_m2() >= SMALLEST_HALL_M2.min(largest_m2)).collect();
    let is_in_hall = Region::union_of(&halls).locator();
    openings.retain(|line| is_in_hall(line.middle() + line.span().perp().normalize_or_zero() * doors::THRESHOLD_M));
    openings
}

fn no_floor(message: &str) -> InputError {
    InputError::refusal(
        message,
        "check the --scale, and say what is floor or wall, as in `muster import FILE --layer wall=NAME`",
    )
}
