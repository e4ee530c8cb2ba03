//! Makes a scene of a drawing.

mod areas;
mod chains;
mod doors;
mod marks;
mod walls;

use super::drawing::{Drawing, Figure, Form, Role};
use super::sheet::{Sheet, corners};
use super::{Options, Report};
use crate::geometry::{Region, Segment};
use crate::scene::{Floor, InputError, LARGEST_EXTENT_M, MOST_EXITS, Scene, Shape};
use areas::{Area, Areas};
use doors::Doors;
use marks::{Lookup, Marks};
use walls::Walls;

/// What lies further than this from the floor and its walls is a key or a title.
const MARGIN_M: f64 = 3.0;
/// The depth of an exit that is drawn as a line.
const EXIT_DEPTH_M: f32 = 0.6;
/// A smaller space behind a gap in the outer wall is a recess in the facade.
const SMALLEST_HALL_M2: f64 = 10.0;

impl Drawing {
    pub fn to_scene(&self, options: &Options, report: &mut Report) -> Result<Scene, InputError> {
        let mut draft = Draft::of(self, options, report)?;
        let (mut floor, mut exits) = (Floor::default(), draft.areas(Role::Exit).with_bands(EXIT_DEPTH_M, draft.sheet));
        let Areas { areas: obstacles, lines: partitions } = draft.areas(Role::Obstacle);
        floor.obstacles = obstacles.into_iter().map(|area| area.shape).collect();
        let walls = Walls::of(&draft.figures(Role::Wall), partitions, draft.sheet, options, draft.report);
        draft.lay_floor(&mut floor, walls, &mut exits)?;

        let marks = Marks {
            exits: Lookup::new(exits, "Exit"),
            starts: Lookup::new(draft.areas(Role::Start).with_bands(EXIT_DEPTH_M, draft.sheet), "Start"),
            waypoints: Lookup::new(draft.areas(Role::Waypoint).with_bands(EXIT_DEPTH_M, draft.sheet), "Waypoint"),
        };
        marks.put_on(&mut floor);
        marks.read_labels(&self.labels, &mut floor.crowds, draft.sheet, draft.report)?;
        marks.follow_journeys(&draft.figures(Role::Journey), &mut floor.crowds, draft.sheet, draft.report);
        Ok(Scene::new(vec![floor]))
    }
}

struct Draft<'a> {
    figures: Vec<&'a Figure>,
    sheet: Sheet,
    options: &'a Options,
    report: &'a mut Report,
}

impl<'a> Draft<'a> {
    fn of(drawing: &'a Drawing, options: &'a Options, report: &'a mut Report) -> Result<Self, InputError> {
        let all = drawing.figures();
        let extent = |role: Role| {
            // A stray line must not pass for the floor, nor stretch the plan, where there is a proper outline.
            let of_role = || all.iter().filter(move |figure| figure.role == role);
            let outlines = of_role().filter(|figure| role == Role::Walkable && figure.form.points().count() > 3);
            let is_outlined = outlines.clone().any(|figure| !matches!(figure.form, Form::Line(_)));
            let points = |figure: &'a Figure| figure.form.points();
            if is_outlined { corners(outlines.flat_map(points)) } else { corners(of_role().flat_map(points)) }
        };
        let Some([min, max]) = extent(Role::Walkable).or_else(|| extent(Role::Wall)) else {
            return Err(no_floor("the plan has neither a walkable area nor walls"));
        };
        let sheet = Sheet::around([min, max])?;
        let is_near = |figure: &&Figure| {
            corners(figure.form.points()).is_some_and(|[least, greatest]| {
                let overlaps = least.cmple(max + MARGIN_M).all() && greatest.cmpge(min - MARGIN_M).all();
                overlaps && (min - least).max(greatest - max).max_element() <= LARGEST_EXTENT_M
            })
        };
        let figures: Vec<&Figure> = all.iter().filter(is_near).collect();
        report.skip("figures that lie off the plan", all.len() - figures.len());
        Ok(Self { figures, sheet, options, report })
    }

    fn figures(&self, role: Role) -> Vec<&'a Figure> {
        self.figures.iter().copied().filter(|figure| figure.role == role).collect()
    }

    fn areas(&mut self, role: Role) -> Areas {
        Areas::of(&self.figures(role), self.sheet, self.report)
    }

    /// Sets the floor's ground, walls and doors. If nothing names an exit, the ways out become exits.
    fn lay_floor(&mut self, floor: &mut Floor, walls: Walls, exits: &mut Vec<Area>) -> Result<(), InputError> {
        let sheet = self.sheet;
        let drawn = self.areas(Role::Walkable).areas;
        let (symbols, bands) = (self.figures(Role::Door), walls.bands(sheet));
        let masonry = walls.solid.union_with(&bands);
        let ground = if drawn.is_empty() {
            // An exit may be drawn a step outside its door.
            let given = sheet
                .union(self.options.exits.iter().map(|exit| &exit.area).filter(|area| is_by(area, &masonry, sheet)));
            let marked = exits.iter().map(|exit| &exit.region).chain([&masonry, &given]);
            walls::enclosed_by(&Region::union_of(marked), self.report)
        } else {
            Region::union_of(drawn.iter().map(|area| &area.region))
        };
        let rim =
            if drawn.is_empty() || !symbols.is_empty() { doors::rim(&ground.filled()) } else { Region::default() };
        let edges = if drawn.is_empty() { masonry.clone() } else { masonry.union_with(&rim) };
        let doors = Doors::of(&symbols, &edges, sheet, self.report);
        let cuts = doors::cut_through(&doors.cuts);
        let open = ground.without(&masonry.without(&cuts));
        let Some(largest_m2) = open.patches().map(|patch| patch.area_m2()).reduce(f64::max).filter(|&m2| m2 > 0.1)
        else {
            return Err(no_floor("no floor is left: no outline or walls enclose an area"));
        };

        let ways_out = if !exits.is_empty() || !self.options.exits.is_empty() {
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
            patches.patches().filter(is_floor).filter_map(|patch| sheet.shape(&patch)).collect()
        } else {
            drawn.into_iter().map(|area| area.shape).collect()
        };
        if (1..=MOST_EXITS).contains(&ways_out.len()) {
            let count = ways_out.len();
            self.report
                .guess(format!("that the openings in the outer wall are exits ({count}); --exit says otherwise"));
            for (porch, exit) in ways_out.into_iter().filter_map(|opening| doors::porch(opening, sheet)) {
                floor.walkable.push(porch);
                exits.push(exit);
            }
        }
        floor.doors = doors.in_bands(&bands, sheet);
        floor.walls = walls.lines;
        Ok(())
    }
}

fn is_by(area: &Shape, walls: &Region, sheet: Sheet) -> bool {
    let room = walls.bounds().grown(2.0 * MARGIN_M as f32);
    area.rings().into_iter().flatten().all(|corner| room.contains(sheet.local(corner)))
}

fn into_halls(mut openings: Vec<Segment>, floor: &Region, largest_m2: f64) -> Vec<Segment> {
    let halls: Vec<Region> =
        floor.patches().filter(|patch| patch.area_m2() >= SMALLEST_HALL_M2.min(largest_m2)).collect();
    let is_in_hall = Region::union_of(&halls).locator();
    openings.retain(|line| {
        is_in_hall(line.start.midpoint(line.end) + line.span().perp().normalize_or_zero() * doors::THRESHOLD_M)
    });
    openings
}

fn no_floor(message: &str) -> InputError {
    InputError::refusal(
        message,
        "check the --scale, and say what is floor or wall, as in `muster import FILE --layer wall=NAME`",
    )
}
