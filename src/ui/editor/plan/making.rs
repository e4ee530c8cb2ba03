//! The things that each tool makes of a stroke.

use bevy::math::DVec2;

use super::names::fresh;
use super::shapes::{least, polygon, rectangle};
use super::{Board, Figure, Form, Kind, Pointer, Thing, Tool, point};
use crate::scene::{
    Crowd, Exit, Fire, Furniture, FurnitureKind, Growth, MeasuredArea, MeasuredLine, Room, Shape, Sign, Stair, Wall,
};

const STAIR_WIDTH_M: f64 = 1.5;
/// A new crowd stands this loosely, and is no larger than runs at ease.
const PEOPLE_PER_M2: f64 = 0.8;
const MOST_PEOPLE: f64 = 1000.0;
/// A door finds a wall this many points from the pointer.
const WALL_REACH: f64 = 30.0;

pub enum Stroke {
    Click(DVec2),
    Rectangle(DVec2, DVec2),
    Path(Vec<DVec2>),
    Outline(Vec<DVec2>),
}

/// The things, with the one to select last; or else what to do instead.
type Made = Result<Vec<Thing>, &'static str>;

impl Board {
    pub(super) fn make(&self, stroke: &Stroke) -> Made {
        match stroke {
            &Stroke::Click(at) => self.make_at(at),
            &Stroke::Rectangle(corner, opposite) => self.make_over(rectangle(corner, opposite)),
            // Walls that close round empty ground are meant as a room.
            Stroke::Outline(corners) if self.tool == Tool::Wall && self.is_on_the_floor(corners) => {
                self.make_along(&[corners, &corners[..1]].concat())
            }
            Stroke::Outline(corners) => self.make_over(polygon(corners)),
            Stroke::Path(corners) => self.make_along(corners),
        }
    }

    fn is_on_the_floor(&self, corners: &[DVec2]) -> bool {
        corners.iter().all(|&at| self.sketch().ground_at(at).is_some())
    }

    fn fresh_name(&self, kind: Kind, stem: &str) -> String {
        fresh(stem, &self.names(kind))
    }

    fn make_at(&self, at: DVec2) -> Made {
        let piece = |kind| Thing::Furniture(Furniture::new(kind, point(at)));
        Ok(vec![match self.tool {
            Tool::Door | Tool::Exit => return self.make_an_opening(at),
            Tool::Column => piece(FurnitureKind::Column),
            Tool::Furniture => piece(self.furniture),
            Tool::Fire => Thing::Fire(Fire::new(point(at), 0.0, Growth::Fast)),
            Tool::Sign => {
                let exit = self.nearest_exit(at).ok_or("A sign points to an exit, so draw one first.")?;
                Thing::Sign(Sign::new(point(at), exit))
            }
            Tool::Crowd if self.pointer.adds => Thing::Crowd(Crowd::at_points([point(at)])),
            Tool::Crowd => {
                let mut ground = self.sketch().ground_at(self.pointer.at).map(|ground| ground.thing.clone());
                let Some(Form::Area(area)) = ground.as_mut().map(Thing::form) else {
                    return Err("Click in a room to fill it, or drag over the floor.");
                };
                return self.make_over(area.clone());
            }
            _ => return Err("Drag to draw it."),
        }])
    }

    fn make_an_opening(&self, wanted: DVec2) -> Made {
        let Pointer { at, point_m, .. } = self.pointer;
        let mut berths = self.sketch().berths(at, WALL_REACH * point_m, wanted, self.door_width_m);
        let berth = match self.tool {
            Tool::Exit => berths.find(|berth| berth.leads_out).ok_or("Click on an outer wall, or drag an area."),
            _ => berths.next().ok_or("A door goes in a wall: click on one."),
        }?;
        let is_taken = |door: &Figure| door.gap_m(berth.opening.at) < self.door_width_m / 4.0;
        let is_a_way_out = self.sketch().ways_out.iter().any(|way| way.opening.at.distance(berth.opening.at) < 0.1);
        if is_a_way_out || self.sketch().of_kind(Kind::Door).iter().any(is_taken) {
            return Err("There is a door here already. Select it to move or widen it.");
        }
        let outside = berth.leads_out.then(|| berth.opening.outside(self.fresh_name(Kind::Exit, "Exit")));
        Ok(berth.needs_a_door.then(|| berth.opening.door()).into_iter().chain(outside.into_iter().flatten()).collect())
    }

    fn nearest_exit(&self, at: DVec2) -> Option<String> {
        let nearest = |floor: usize| least(self.sketches[floor].of_kind(Kind::Exit), |exit| exit.gap_m(at));
        let exit = nearest(self.floor).or_else(|| (0..self.sketches.len()).find_map(nearest))?;
        Some(exit.thing.name().to_owned())
    }

    fn make_over(&self, area: Shape) -> Made {
        let area_m2 = Figure::from(Thing::Ground(area.clone())).area_m2;
        if area_m2 < 1e-4 {
            return Err("That covers no area. Drag from one corner to the opposite one.");
        }
        Ok(vec![match self.tool {
            Tool::Ground => Thing::Ground(area),
            Tool::Obstacle => Thing::Obstacle(area),
            Tool::Exit => Thing::Exit(Exit::new(self.fresh_name(Kind::Exit, "Exit"), area)),
            Tool::Area => Thing::Area(MeasuredArea::new(self.fresh_name(Kind::Area, "Area"), area)),
            Tool::Crowd => {
                let count = (area_m2 * PEOPLE_PER_M2).clamp(1.0, MOST_PEOPLE).round() as u32;
                let count = if count < 20 { count } else { (count + 5) / 10 * 10 };
                Thing::Crowd(Crowd::in_area(area, count))
            }
            _ => Thing::Room(Room::new("", area)),
        }])
    }

    fn make_along(&self, corners: &[DVec2]) -> Made {
        let (from, to) = (point(corners[0]), point(corners[1]));
        Ok(vec![match self.tool {
            _ if from == to => return Err("That has no length. Drag from one end to the other."),
            Tool::Line => Thing::Line(MeasuredLine::new(self.fresh_name(Kind::Line, "Line"), from, to)),
            Tool::Stair => Thing::Stair(Stair { width: STAIR_WIDTH_M, ..Stair::new(from, to) }),
            Tool::Wall => Thing::Wall(Wall::new(corners.iter().copied().map(point))),
            _ => return Ok(Vec::new()),
        }])
    }
}
