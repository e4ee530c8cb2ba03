//! A ship that lists: by how much, and to which side.

use bevy::math::Vec2;

use super::validator::{TIME_S, Validator, allowed};
use super::{FieldPath, Scene, unit_vector};

/// The heel at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Heel {
    /// Never negative.
    pub degrees: f32,
    pub is_to_starboard: bool,
    /// A unit vector in the plan, towards the low side.
    pub downward: Vec2,
}

impl Scene {
    /// In straight lines between the scene's points, and as at the nearest before the first and after the last.
    pub(crate) fn heel_at(&self, time_s: f64) -> Heel {
        let next = self.heel.partition_point(|&(at_s, _)| at_s <= time_s);
        let degrees = match (self.heel[..next].last(), self.heel.get(next)) {
            (Some(&(from_s, from)), Some(&(to_s, to))) => from + (to - from) * (time_s - from_s) / (to_s - from_s),
            (Some(&(_, only)), None) | (None, Some(&(_, only))) => only,
            (None, None) => 0.0,
        };
        let port = unit_vector(self.ship.bow.to_radians()).perp().as_vec2();
        let is_to_starboard = degrees >= 0.0;
        Heel { degrees: degrees.abs() as f32, is_to_starboard, downward: if is_to_starboard { -port } else { port } }
    }

    pub(super) fn check_heel(&self, check: &mut Validator) {
        self.ship.check_ranges(&FieldPath::of("ship"), check);
        let mut earlier_s = 0.0;
        for (path, &(time_s, degrees)) in FieldPath::default().items("heel", &self.heel) {
            check.number(path.index(0), time_s, TIME_S);
            check.number(path.index(1), degrees, allowed(-60.0, 60.0, " degrees"));
            if std::mem::replace(&mut earlier_s, time_s) > time_s && time_s >= 0.0 {
                check.refuse(path.index(0), "a point of the heel cannot be earlier than the one before it");
            }
        }
    }
}
