//! The ways through walls: doors, and openings that have none.

use super::model::{Element, Kind, Model};
use super::storeys::Storey;
use crate::geometry::{Region, Segment, Vec2};
use crate::import::ImportReport;
use crate::import::datum::Datum;
use crate::import::drawing::apron;
use crate::import::names::UniqueNames;
use crate::import::rectangle::Rectangle;
use crate::scene::{Door, Exit, Floor, Wall};

const NARROWEST_M: f32 = 0.5;
const LOWEST_M: f32 = 1.6;
/// An opening that begins higher above the floor is a window or a hatch.
const HIGHEST_SILL_M: f32 = 0.4;
const THINNEST_WALL_M: f32 = 0.1;
/// A cut goes on for so far on each side, through plaster and linings that are walls of their own.
const LINING_M: f32 = 0.05;
/// The scene's wall over a door reaches so far into the wall beside it.
const POST_M: f32 = 0.03;

pub(super) struct Passage {
    /// As long as the way is wide, and as broad as its wall is thick.
    place: Rectangle,
    height_m: f32,
    door: Option<u32>,
    /// If it leads out of the building.
    pub outward: Option<Vec2>,
}

impl Passage {
    /// Those in a wall, which stands on `section`.
    pub fn through<'a>(
        wall: &'a Element,
        section: &'a Region,
        storey: &'a Storey,
        model: &'a Model,
    ) -> impl Iterator<Item = Self> {
        // The layers of a wall share its openings.
        let hosts = [wall.id].into_iter().chain(wall.host).filter(|_| !section.is_empty());
        hosts.flat_map(|host| model.hosted_by(host)).filter(|it| it.kind == Kind::Opening).filter_map(move |opening| {
            let (filling, heights_m) = (model.hosted_by(opening.id).next(), &opening.solid.heights_m);
            let door = filling.filter(|filling| filling.kind == Kind::Door);
            let is_low =
                heights_m.start < storey.level_m + HIGHEST_SILL_M || door.is_some() && storey.is_at(heights_m.start);
            let height_m = heights_m.end - heights_m.start.max(storey.level_m);
            if !is_low || height_m < LOWEST_M || filling.is_some() && door.is_none() {
                return None;
            }
            let hole = opening.solid.plan();
            // A wall's shape may have the hole in it already.
            let gap = Some(hole.within(section))
                .filter(|gap| !gap.is_empty())
                .unwrap_or_else(|| hole.within(&wall.solid.plan()));
            let along = door.map(|door| door.x_axis).or_else(|| Some(Rectangle::fitted(&gap)?.along))?;
            let mut place = Rectangle::around(gap.rings().flatten(), along)?;
            if door.is_some() && place.length_m < NARROWEST_M {
                place = place.turned();
            }
            // A niche leaves some of the wall behind it.
            let behind = Rectangle { length_m: place.length_m / 2.0, breadth_m: place.breadth_m + 0.04, ..place };
            let is_a_niche = door.is_none() && behind.region().within(section).without(&hole).area_m2() > 0.004;
            (!is_a_niche).then(|| Self::new(place, height_m, door))
        })
    }

    /// Those in curtain walls, and any other that has no opening.
    pub fn of_free_doors(storey: &Storey, model: &Model, known: &[Self]) -> Vec<Self> {
        let free = storey.doors(model).filter(|door| known.iter().all(|passage| passage.door != Some(door.id)));
        let passage = |door: &Element| {
            let mut place = Rectangle::around(door.solid.corners(), door.x_axis)?;
            place = if place.length_m < NARROWEST_M { place.turned() } else { place };
            let height_m = door.solid.heights_m.end - storey.level_m;
            (height_m > 1.0)
                .then(|| Self::new(Rectangle { breadth_m: place.breadth_m.min(0.4), ..place }, height_m, Some(door)))
        };
        free.filter_map(passage).collect()
    }

    fn new(mut place: Rectangle, height_m: f32, door: Option<&Element>) -> Self {
        let stated_m =
            door.and_then(|door| door.width_m).filter(|width_m| (0.7..1.0).contains(&(width_m / place.length_m)));
        place.length_m = stated_m.unwrap_or(place.length_m);
        place.breadth_m = place.breadth_m.max(THINNEST_WALL_M);
        Self { place, height_m, door: door.map(|door| door.id), outward: None }
    }

    pub fn cut(&self) -> Region {
        Rectangle { breadth_m: self.place.breadth_m + 2.0 * LINING_M, ..self.place }.region()
    }

    pub fn find_the_outside(&mut self, indoors: &Region) {
        let Rectangle { centre, along, breadth_m, .. } = self.place;
        let is_indoors = |side: Vec2| indoors.contains(centre + side * (breadth_m / 2.0 + 0.4));
        self.outward = [along.perp(), -along.perp()].into_iter().find(|&side| !is_indoors(side) && is_indoors(-side));
    }

    pub fn add_to(
        &self,
        floor: &mut Floor,
        is_at_the_street: bool,
        datum: Datum,
        names: &mut UniqueNames,
        report: &mut ImportReport,
    ) {
        let Rectangle { centre, length_m, breadth_m, .. } = self.place;
        let in_mm = |length_m: f32| (f64::from(length_m) * 1e3).round() / 1e3;
        // A scene's wall goes on for half its thickness past its ends.
        let lintel =
            Rectangle { length_m: (length_m + 2.0 * POST_M - breadth_m).max(0.02), ..self.place }.centre_line();
        floor.walls.push(Wall {
            along: [lintel.start, lintel.end].map(|end| datum.point(end)).into(),
            thickness: in_mm(breadth_m),
        });
        floor.doors.push(Door {
            height: in_mm(self.height_m.clamp(1.9, 6.0)),
            ..Door::new(datum.point(centre), in_mm(length_m))
        });
        let Some(outward) = self.outward else { return };
        if !is_at_the_street {
            return report.skip("outer doors above the street as exits; --exit adds one", 1);
        }
        let (face, half) = (centre + outward * breadth_m / 2.0, outward.perp() * length_m / 2.0);
        if let Some((ground, exit)) = apron(Segment::new(face - half, face + half), datum) {
            floor.walkable.push(ground);
            floor.exits.push(Exit::new(names.fresh("", "Exit"), exit.shape));
            report.guess("that the outer doors at the street's level are the exits");
        }
    }
}

/// Makes one of the passages through the layers of a wall, and drops those that nobody fits through.
pub(super) fn tidy(passages: &mut Vec<Passage>, storey: &Storey, model: &Model, report: &mut ImportReport) {
    let mut kept: Vec<Passage> = Vec::new();
    for passage in passages.drain(..).filter(|passage| passage.place.length_m >= NARROWEST_M) {
        let new = passage.place;
        let is_behind = |other: &&mut Passage| {
            let (old, offset) = (other.place, new.centre - other.place.centre);
            old.along.dot(new.along).abs() > 0.98
                && offset.dot(old.along).abs() < old.length_m.min(new.length_m) / 3.0
                && offset.perp_dot(old.along).abs() < (old.breadth_m + new.breadth_m) / 2.0 + 3.0 * LINING_M
        };
        let Some(other) = kept.iter_mut().find(is_behind) else {
            kept.push(passage);
            continue;
        };
        let corners = [other.place, new].map(Rectangle::region);
        if let Some(both) = Rectangle::around(corners.iter().flat_map(Region::rings).flatten(), other.place.along) {
            other.place = Rectangle { length_m: other.place.length_m.min(new.length_m), ..both };
            other.door = other.door.or(passage.door);
        }
    }
    let doors = kept.iter().filter(|passage| passage.door.is_some()).count();
    report.skip(
        "doors that are hatches, under 0.5 m wide, or in the frame of another",
        storey.doors(model).count().saturating_sub(doors),
    );
    *passages = kept;
}
