//! The shafts of lifts, and the floors at which they stop.

use bevy::math::{DVec2, Vec2};

use super::builder::LayoutBuilder;
use crate::geometry::{Region, Segment};
use crate::scene::{FieldPath, Lift, Placed, PlacedItems, Problem, Scene};

const SHAFT_WALL_M: f32 = 0.1;
const WIDEST_DOOR_M: f32 = 1.1;
/// There must be floor this far before the door.
const STANDING_M: f32 = 0.55;

#[derive(Debug)]
pub(crate) struct LiftLayout {
    pub path: FieldPath,
    /// As written, but with the name of this copy.
    pub lift: Lift,
    /// From the middle of its door to the middle of its back.
    pub centre_line: Segment,
    /// All that its shaft passes through.
    pub passes: Vec<usize>,
    /// The floor that it brings people to, and then those that it fetches them from.
    pub stops: Vec<usize>,
}

impl LiftLayout {
    /// A unit vector, into the car.
    pub fn inward(&self) -> Vec2 {
        self.centre_line.span().normalize()
    }

    pub fn car(&self) -> Region {
        Region::strip(self.centre_line, self.lift.width as f32)
    }

    /// With its walls.
    pub fn shaft(&self) -> Region {
        self.car().grown(SHAFT_WALL_M.into())
    }

    /// From post to post, with the car on its left.
    pub fn door(&self) -> Segment {
        let half = -self.inward().perp() * (self.lift.width as f32).min(WIDEST_DOOR_M) / 2.0;
        Segment::new(self.centre_line.start - half, self.centre_line.start + half)
    }

    /// The middle line of the opening in the shaft's wall, and that wall's thickness.
    pub fn doorway(&self) -> (Segment, f32) {
        let (Segment { start, end }, out) = (self.door(), -self.inward() * SHAFT_WALL_M / 2.0);
        (Segment::new(start + out, end + out), SHAFT_WALL_M)
    }

    /// The ground before its door, out to this distance.
    pub fn before_the_door(&self, depth_m: f32) -> Region {
        let door = self.centre_line.start;
        Region::strip(Segment::new(door, door - self.inward() * depth_m), self.door().span().length())
    }

    /// Where someone stands who has just come out.
    pub fn landing(&self) -> Vec2 {
        self.centre_line.start - self.inward() * STANDING_M
    }
}

pub(super) fn lay_out(scene: &Scene, placed_items: &[PlacedItems], builder: &mut LayoutBuilder) -> Vec<LiftLayout> {
    let mut lifts: Vec<LiftLayout> = Vec::new();
    for (own, items) in placed_items.iter().enumerate() {
        for placed in &items.lifts {
            let name = match placed.item.name.as_str() {
                "" => format!("Lift {}", lifts.len() + 1),
                name => placed.numbered(name, &items.lifts),
            };
            builder.problems.extend(overcrowding(placed));
            let stops = stops_of(placed, own, scene, builder);
            let is_beyond = |floor: usize, sign: f32| {
                stops.iter().all(|&stop| sign * (scene.elevation_m(floor) - scene.elevation_m(stop)) > 0.0)
            };
            let passes = (0..scene.floors.len()).filter(|&floor| !is_beyond(floor, 1.0) && !is_beyond(floor, -1.0));
            lifts.push(LiftLayout {
                path: placed.path.clone(),
                lift: Lift { name, ..placed.item.clone() },
                centre_line: Segment::new(
                    builder.point(placed, placed.item.from),
                    builder.point(placed, placed.item.to),
                ),
                passes: passes.collect(),
                stops,
            });
        }
    }
    lifts
}

fn stops_of(placed: &Placed<Lift>, own: usize, scene: &Scene, builder: &mut LayoutBuilder) -> Vec<usize> {
    let mut served: Vec<usize> = match &placed.item.serves {
        Some(names) => (placed.path.items("serves", names))
            .filter_map(|(path, name)| builder.or_report(scene.floor_called(name, path)))
            .collect(),
        None => (0..scene.floors.len()).filter(|&floor| scene.elevation_m(floor) > scene.elevation_m(own)).collect(),
    };
    served.sort_unstable();
    served.dedup();
    std::iter::once(own).chain(served.into_iter().filter(|&floor| floor != own)).collect()
}

fn overcrowding(placed: &Placed<Lift>) -> Option<Problem> {
    /// The rated loads of cars come to about 6.
    const MOST_PER_M2: f64 = 7.0;
    let &Lift { from, to, width, capacity, .. } = placed.item;
    let area_m2 = width * DVec2::from(from).distance(to.into());
    (f64::from(capacity) > MOST_PER_M2 * area_m2).then(|| {
        let message = format!("{capacity} people do not fit in a car of {area_m2:.1} m², but it is taken to hold them");
        Problem::warning(placed.path.field("capacity"), message)
    })
}
