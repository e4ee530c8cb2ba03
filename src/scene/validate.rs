//! The allowed range of every field. Checks that need the plan's geometry are made when it is laid out.

use std::ops::RangeInclusive;

use super::floor::Contents;
use super::{Crowd, Distribution, Exit, FieldPath, Floor, Model, News, Part, Point, Problem, Scene, Shape};

pub(crate) const MOST_EXITS: usize = 256;
pub(super) const MOST_PEOPLE: u32 = 2_000_000;
const MOST_FLOORS: usize = 200;

/// The values that a number may take.
#[derive(Clone, Copy)]
pub(crate) struct Allowed {
    least: f64,
    greatest: f64,
    unit: &'static str,
}

const fn allowed(least: f64, greatest: f64, unit: &'static str) -> Allowed {
    Allowed { least, greatest, unit }
}

pub(crate) const SPEED_M_S: Allowed = allowed(0.05, 10.0, " m/s");
pub(crate) const RADIUS_M: Allowed = allowed(0.1, 0.6, " m");
pub(crate) const TIME_S: Allowed = allowed(0.0, 86_400.0, " s");
const COORDINATE_M: Allowed = allowed(-1e8, 1e8, " m");
const THICKNESS_M: Allowed = allowed(0.01, 5.0, " m");
const RATE: Allowed = allowed(0.01, 10_000.0, " people/s");
const HEAD_COUNT: Allowed = allowed(0.0, MOST_PEOPLE as f64, " people");
const MASS_KG: Allowed = allowed(10.0, 300.0, " kg");
const RELAXATION_S: Allowed = allowed(0.1, 5.0, " s");
const REPULSION_N: Allowed = allowed(0.0, 20_000.0, " N");
const REPULSION_RANGE_M: Allowed = allowed(0.01, 0.3, " m");
const STIFFNESS: Allowed = allowed(1000.0, 1e6, " kg/s2");
const FRICTION: Allowed = allowed(0.0, 1e7, " kg/(m s)");

impl Allowed {
    /// The values that the distribution can give in a field with this range.
    pub fn cut(self, distribution: Distribution) -> RangeInclusive<f32> {
        let support = distribution.support();
        support.start().max(self.least as f32)..=support.end().min(self.greatest as f32)
    }
}

impl Scene {
    /// Every field that is out of range or at odds with another.
    pub(super) fn problems(&self) -> Vec<Problem> {
        let mut check = Checker::default();
        check.settings(self);
        check.parameters(self);
        if !(1..=MOST_FLOORS).contains(&self.floors.len()) {
            check.refuse(FieldPath::of("floors"), format!("a scene needs a floor, and the limit is {MOST_FLOORS}"));
        }
        for (path, floor) in FieldPath::default().items("floors", &self.floors) {
            check.floor(&path, floor);
        }
        check.problems
    }
}

pub(super) fn version_problem(version: u32) -> Option<Problem> {
    let message = format!("this release reads format version {}, not {version}", Scene::VERSION);
    (version != Scene::VERSION).then(|| Problem::error(FieldPath::of("version"), message))
}

#[derive(Default)]
struct Checker {
    problems: Vec<Problem>,
}

impl Checker {
    fn refuse(&mut self, path: FieldPath, message: impl Into<String>) {
        self.problems.push(Problem::error(path, message));
    }

    fn number<T: Into<f64> + std::fmt::Display + Copy>(&mut self, path: FieldPath, value: T, allowed: Allowed) {
        let Allowed { least, greatest, unit } = allowed;
        // In single precision, where a field of that type meets its limits exactly.
        if !(least as f32..=greatest as f32).contains(&(value.into() as f32)) {
            self.refuse(path, format!("{value} is out of range; the limits are {least} to {greatest}{unit}"));
        }
    }

    fn optional<T: Into<f64> + std::fmt::Display + Copy>(
        &mut self,
        path: FieldPath,
        value: Option<T>,
        allowed: Allowed,
    ) {
        if let Some(value) = value {
            self.number(path, value, allowed);
        }
    }

    /// Names reach terminals and tables, where a control character would act rather than show.
    fn name(&mut self, path: FieldPath, name: &str) {
        if name.contains(char::is_control) {
            self.refuse(path, "a name must be one line, with no control characters");
        }
    }

    fn settings(&mut self, scene: &Scene) {
        let at = FieldPath::of;
        self.problems.extend(version_problem(scene.version));
        self.name(at("name"), &scene.name);
        if !matches!(scene.model, Model::SocialForce | Model::Panic) {
            let problem = Problem::error(at("model"), format!("{:?} is not available in this version", scene.model));
            self.problems.push(problem.with_help("use SocialForce or Panic"));
        }
        self.optional(at("duration"), scene.duration, TIME_S);
        self.optional(at("target_time"), scene.target_time, TIME_S);
        self.number(at("time_step"), scene.time_step, allowed(0.0005, 0.1, " s"));
        self.optional(at("people"), scene.people, HEAD_COUNT);
        match scene.news {
            News::Instant => {}
            News::Circle { speed } => self.number(at("news").field("speed"), speed, allowed(0.01, 1000.0, " m/s")),
            News::WordOfMouth { range } => self.number(at("news").field("range"), range, allowed(0.5, 20.0, " m")),
        }
    }

    fn parameters(&mut self, Scene { crush, panic, social_force, .. }: &Scene) {
        let at = |field| FieldPath::of("crush").field(field);
        self.number(at("pressure"), crush.pressure, allowed(1.0, 1e6, " N/m"));
        self.number(at("averaging_time"), crush.averaging_time, allowed(0.0, 60.0, " s"));

        let at = |field| FieldPath::of("panic").field(field);
        self.number(at("mass"), panic.mass, MASS_KG);
        self.number(at("relaxation_time"), panic.relaxation_time, RELAXATION_S);
        self.number(at("repulsion"), panic.repulsion, REPULSION_N);
        self.number(at("repulsion_range"), panic.repulsion_range, REPULSION_RANGE_M);
        self.number(at("stiffness"), panic.stiffness, STIFFNESS);
        self.number(at("friction"), panic.friction, FRICTION);
        self.number(at("max_speed"), panic.max_speed, allowed(0.1, 100.0, " m/s"));

        let at = |field| FieldPath::of("social_force").field(field);
        self.number(at("rear_weight"), social_force.rear_weight, allowed(0.0, 1.0, ""));
        self.number(at("time_gap"), social_force.time_gap, allowed(0.05, 3.0, " s"));
        self.number(at("sidestep"), social_force.sidestep, allowed(0.0, 10.0, ""));
        self.number(at("mass"), social_force.mass, MASS_KG);
        self.number(at("relaxation_time"), social_force.relaxation_time, RELAXATION_S);
        self.number(at("repulsion"), social_force.repulsion, REPULSION_N);
        self.number(at("repulsion_range"), social_force.repulsion_range, REPULSION_RANGE_M);
        self.number(at("stiffness"), social_force.stiffness, STIFFNESS);
        self.number(at("friction"), social_force.friction, FRICTION);
    }

    fn floor(&mut self, path: &FieldPath, floor: &Floor) {
        self.name(path.field("name"), &floor.name);
        self.optional(path.field("elevation"), floor.elevation, allowed(-10_000.0, 10_000.0, " m"));
        self.contents(path, floor.contents());
        for (path, fire) in path.items("fires", &floor.fires) {
            self.points(&path.field("at"), &[fire.at]);
            self.number(path.field("start"), fire.start, TIME_S);
        }
        if !floor.fires.is_empty() {
            let message = "this version does not simulate fire; the run goes on without it";
            self.problems.push(Problem::warning(path.field("fires"), message));
        }
    }

    fn contents(&mut self, owner: &FieldPath, contents: Contents) {
        for (path, shape) in
            owner.items("walkable", contents.walkable).chain(owner.items("obstacles", contents.obstacles))
        {
            self.shape(&path, shape);
        }
        for (path, room) in owner.items("rooms", contents.rooms) {
            self.name(path.field("name"), &room.name);
            self.shape(&path.field("area"), &room.area);
            self.number(path.field("thickness"), room.thickness, THICKNESS_M);
        }
        for (path, wall) in owner.items("walls", contents.walls) {
            self.points(&path.field("along"), &wall.along);
            self.number(path.field("thickness"), wall.thickness, THICKNESS_M);
            if wall.along.iter().all(|point| *point == wall.along[0]) {
                self.refuse(path.field("along"), "a wall needs at least two different points");
            }
        }
        for (path, door) in owner.items("doors", contents.doors) {
            self.points(&path.field("at"), &[door.at]);
            self.number(path.field("width"), door.width, allowed(0.1, 100.0, " m"));
        }
        owner.items("exits", contents.exits).for_each(|(path, exit)| self.exit(&path, exit));
        owner.items("crowds", contents.crowds).for_each(|(path, crowd)| self.crowd(&path, crowd));
        owner.items("parts", contents.parts).for_each(|(path, part)| self.part(&path, part));
    }

    fn part(&mut self, path: &FieldPath, part: &Part) {
        if part.include.is_some() {
            self.refuse(path.field("include"), "an include must be written in a scene file");
        }
        self.number(path.field("turn"), part.turn, allowed(-360.0, 360.0, " degrees"));
        self.points(&path.field("at"), &[part.at]);
        self.number(path.field("repeat"), part.repeat, allowed(0.0, 10_000.0, " copies"));
        self.points(&path.field("step"), &[part.step]);
        if part.repeat > 1 && part.step == Point::default() {
            self.refuse(path.field("repeat"), "the copies would lie on top of each other; give a `step`");
        }
        self.optional(path.field("mirror_x"), part.mirror_x, COORDINATE_M);
        self.optional(path.field("mirror_y"), part.mirror_y, COORDINATE_M);
        self.contents(path, part.contents());
    }

    fn exit(&mut self, path: &FieldPath, exit: &Exit) {
        self.name(path.field("name"), &exit.name);
        if exit.name.trim().is_empty() {
            self.refuse(path.field("name"), "an exit needs a name");
        }
        self.shape(&path.field("area"), &exit.area);
        self.optional(path.field("boarding_rate"), exit.boarding_rate, RATE);
        self.number(path.field("opens"), exit.opens, TIME_S);
        self.optional(path.field("closes"), exit.closes, Allowed { least: exit.opens, ..TIME_S });
    }

    fn crowd(&mut self, path: &FieldPath, crowd: &Crowd) {
        self.name(path.field("name"), &crowd.name);
        match (&crowd.area, crowd.count, crowd.at.len()) {
            (Some(area), Some(_), 0) => self.shape(&path.field("area"), area),
            (Some(_), None, 0) => self.refuse(path.clone(), "a crowd with an `area` needs a `count`"),
            (Some(_), _, _) => self.refuse(path.clone(), "give a crowd either `at` or `area`, not both"),
            (None, _, 0) => self.refuse(path.clone(), "a crowd needs `at`, or `area` and `count`"),
            (None, Some(count), points) if count as usize != points => {
                self.refuse(path.field("count"), format!("`at` places {points}, not {count}; leave `count` out"));
            }
            (None, _, _) => self.points(&path.field("at"), &crowd.at),
        }
        self.optional(path.field("count"), crowd.count, HEAD_COUNT);
        self.distribution(path.field("speed"), crowd.speed, SPEED_M_S);
        self.distribution(path.field("delay"), crowd.delay, TIME_S);
        if let Some(radius) = crowd.radius {
            self.distribution(path.field("radius"), radius, RADIUS_M);
        }
        self.number(path.field("enter_at"), crowd.enter_at, TIME_S);
        self.optional(path.field("enter_rate"), crowd.enter_rate, RATE);
    }

    fn distribution(&mut self, path: FieldPath, distribution: Distribution, allowed: Allowed) {
        match distribution {
            Distribution::Fixed(value) => self.number(path, value, allowed),
            Distribution::Uniform(least, greatest) => {
                self.number(path.index(0), least, allowed);
                self.number(path.index(1), greatest, allowed);
                if least > greatest {
                    self.refuse(path, format!("the least value comes first: write Uniform({greatest}, {least})"));
                }
            }
            Distribution::Normal(mean, deviation) => {
                self.number(path.index(0), mean, allowed);
                self.number(path.index(1), deviation, Allowed { least: 0.0, ..allowed });
            }
        }
    }

    fn shape(&mut self, path: &FieldPath, shape: &Shape) {
        match shape {
            &Shape::Rect(x0, y0, x1, y1) => self.points(path, &[[x0, y0].into(), [x1, y1].into()]),
            &Shape::Circle(centre, radius) => {
                self.points(path, &[centre]);
                self.number(path.index(1), radius, allowed(0.01, 2500.0, " m"));
            }
            Shape::Polygon(corners) => self.outline(path, corners),
            Shape::Outlines(outlines) => outlines.iter().for_each(|corners| self.outline(path, corners)),
        }
    }

    fn outline(&mut self, path: &FieldPath, corners: &[Point]) {
        if corners.len() < 3 {
            self.refuse(path.clone(), format!("an outline needs at least 3 corners, not {}", corners.len()));
        }
        self.points(path, corners);
    }

    fn points(&mut self, path: &FieldPath, points: &[Point]) {
        let is_allowed = |value: &f64| value.abs() <= COORDINATE_M.greatest;
        if let Some(value) = points.iter().flat_map(|point| [point.x, point.y]).find(|value| !is_allowed(value)) {
            self.number(path.clone(), value, COORDINATE_M);
        }
    }
}
