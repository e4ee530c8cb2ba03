//! The ranges of what stands on a floor.

use super::checker::Checker;
use crate::scene::allowed::{Allowed, COORDINATE_M, RATE, THICKNESS_M, TIME_S, allowed};
use crate::scene::floor::Contents;
use crate::scene::limits::MOST_COPIES;
use crate::scene::{Exit, FieldPath, Floor, Part, Point, Shape};

const WIDTH_M: Allowed = allowed(0.5, 100.0, " m");

impl Checker {
    pub(super) fn floor(&mut self, path: &FieldPath, floor: &Floor) {
        self.name(path.field("name"), &floor.name);
        self.optional(path.field("elevation"), floor.elevation, allowed(-10_000.0, 10_000.0, " m"));
        self.optional(path.field("height"), floor.height, allowed(2.0, 100.0, " m"));
        self.contents(path, floor.contents());
        self.usage(path, floor.used_as);
        if let Some(underlay) = &floor.underlay {
            self.points(&path.field("underlay").field("at"), &[underlay.at]);
            self.number(path.field("underlay").field("width"), underlay.width, allowed(0.1, 10_000.0, " m"));
        }
        for (path, stairwell) in path.items("stairwells", &floor.stairwells) {
            self.name(path.field("name"), &stairwell.name);
            self.shape(&path.field("area"), &stairwell.area);
            self.optional(path.field("width"), stairwell.width, WIDTH_M);
        }
        for (path, corridor) in path.items("loops", &floor.loops) {
            self.span(&path, corridor.from, corridor.to, allowed(6.0, 2000.0, " m"));
            self.number(path.field("width"), corridor.width, WIDTH_M);
        }
        for (path, line) in path.items("lines", &floor.lines) {
            self.name(path.field("name"), &line.name);
            self.span(&path, line.from, line.to, allowed(0.1, 2000.0, " m"));
        }
        for (path, area) in path.items("areas", &floor.areas) {
            self.name(path.field("name"), &area.name);
            self.shape(&path.field("area"), &area.area);
            self.number(path.field("after"), area.after, TIME_S);
        }
        for (path, fire) in path.items("fires", &floor.fires) {
            self.points(&path.field("at"), &[fire.at]);
            self.number(path.field("start"), fire.start, TIME_S);
        }
        for (path, smoke) in path.items("smoke", &floor.smoke) {
            self.shape(&path.field("area"), &smoke.area);
            self.number(path.field("extinction"), smoke.extinction, allowed(0.0, 1000.0, " /m"));
            self.number(path.field("carbon_monoxide"), smoke.carbon_monoxide, allowed(0.0, 1e6, " ppm"));
            self.number(path.field("start"), smoke.start, TIME_S);
        }
        for (path, hazard) in path.items("hazards", &floor.hazards) {
            self.shape(&path.field("area"), &hazard.area);
            self.number(path.field("start"), hazard.start, TIME_S);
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
            self.usage(&path, room.used_as);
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
            self.name(path.field("name"), &door.name);
            self.optional(path.field("opens"), door.opens, TIME_S);
            self.optional(path.field("closes"), door.closes, TIME_S);
        }
        for (path, stair) in owner.items("stairs", contents.stairs) {
            self.name(path.field("name"), &stair.name);
            self.span(&path, stair.from, stair.to, allowed(2.0, 200.0, " m"));
            self.number(path.field("width"), stair.width, WIDTH_M);
        }
        for (path, place) in owner.items("places", contents.places) {
            self.name(path.field("name"), &place.name);
            self.shape(&path.field("area"), &place.area);
        }
        self.dressing(owner, contents);
        owner.items("signs", contents.signs).for_each(|(path, sign)| self.points(&path.field("at"), &[sign.at]));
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
        self.number(path.field("repeat"), part.repeat, allowed(0.0, MOST_COPIES.into(), " copies"));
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

    pub(super) fn shape(&mut self, path: &FieldPath, shape: &Shape) {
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

    fn span(&mut self, path: &FieldPath, from: Point, to: Point, Allowed { least, greatest, unit }: Allowed) {
        self.points(path, &[from, to]);
        let length_m = bevy::math::DVec2::from(from).distance(to.into());
        if !(least - 1e-6..=greatest).contains(&length_m) {
            self.refuse(
                path.field("to"),
                format!("it is {length_m:.2} m from `from`; the limits are {least} to {greatest}{unit}"),
            );
        }
    }

    fn outline(&mut self, path: &FieldPath, corners: &[Point]) {
        if corners.len() < 3 {
            self.refuse(path.clone(), format!("an outline needs at least 3 corners, not {}", corners.len()));
        }
        self.points(path, corners);
    }

    pub(super) fn points(&mut self, path: &FieldPath, points: &[Point]) {
        let is_allowed = |value: &f64| value.abs() <= COORDINATE_M.greatest;
        if let Some(value) = points.iter().flat_map(|point| [point.x, point.y]).find(|value| !is_allowed(value)) {
            self.number(path.clone(), value, COORDINATE_M);
        }
    }
}
