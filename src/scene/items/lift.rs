//! Lifts that take people to the floor with the way out.

use serde::{Deserialize, Serialize};

use super::item::{FloorItem, Referent, usual_fields};
use crate::scene::validator::{TIME_S, Validator, allowed};
use crate::scene::{FieldPath, Point};

/// An evacuation lift, which brings people to the floor that lists it. It brings its own shaft.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lift {
    /// A name for messages and results.
    #[serde(default)]
    pub name: String,
    /// The middle of its door.
    pub from: Point,
    /// The middle of the car's back.
    pub to: Point,
    /// Of the car, in metres.
    #[serde(default = "usual_width")]
    pub width: f64,
    /// In people. A wheelchair counts as three.
    #[serde(default = "usual_capacity")]
    pub capacity: u32,
    /// In m/s.
    #[serde(default = "usual_speed")]
    pub speed: f64,
    /// In m/s².
    #[serde(default = "one")]
    pub acceleration: f64,
    /// The seconds that its doors take to open, and again to close.
    #[serde(default = "usual_door_time")]
    pub door_time: f64,
    /// The seconds that one person takes to get in, and again to get out.
    #[serde(default = "one")]
    pub transfer_time: f64,
    /// Who may use it.
    #[serde(default)]
    pub takes: LiftUsers,
    /// The names of the floors that it fetches people from. By default, all above that have floor before its door.
    pub serves: Option<Vec<String>>,
    /// Which call it answers first.
    #[serde(default)]
    pub order: LiftOrder,
    /// When it goes out of service, in seconds.
    pub fails: Option<f64>,
}

impl Lift {
    /// A lift for 13 people at 1.6 m/s, from its door to the back of its car.
    pub fn new(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        Self {
            name: String::new(),
            from: from.into(),
            to: to.into(),
            width: usual_width(),
            capacity: usual_capacity(),
            speed: usual_speed(),
            acceleration: one(),
            door_time: usual_door_time(),
            transfer_time: one(),
            takes: LiftUsers::default(),
            serves: None,
            order: LiftOrder::default(),
            fails: None,
        }
    }
}

impl FloorItem for Lift {
    usual_fields!(name, from_to);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.span(path, self.from, self.to, allowed(0.8, 10.0, " m"));
        check.number(path.field("width"), self.width, allowed(0.8, 10.0, " m"));
        check.number(path.field("capacity"), self.capacity, allowed(1.0, 200.0, " people"));
        check.number(path.field("speed"), self.speed, allowed(0.1, 20.0, " m/s"));
        check.number(path.field("acceleration"), self.acceleration, allowed(0.1, 10.0, " m/s2"));
        check.number(path.field("door_time"), self.door_time, allowed(0.1, 30.0, " s"));
        check.number(path.field("transfer_time"), self.transfer_time, allowed(0.1, 30.0, " s"));
        check.optional(path.field("fails"), self.fails, TIME_S);
        path.items("serves", self.serves.as_deref().unwrap_or_default())
            .for_each(|(path, name)| check.name(path, name));
    }

    fn references(&mut self, visit: &mut dyn FnMut(Referent, &mut String)) {
        self.serves.iter_mut().flatten().for_each(|name| visit(Referent::Floor, name));
    }
}

fn usual_width() -> f64 {
    1.6
}

fn usual_capacity() -> u32 {
    13
}

fn usual_speed() -> f64 {
    1.6
}

fn usual_door_time() -> f64 {
    2.5
}

fn one() -> f64 {
    1.0
}

/// Who may use a [`Lift`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LiftUsers {
    /// Whoever expects it to be quicker than the stairs.
    #[default]
    Everyone,
    /// Those who cannot use stairs, with their groups.
    Wheelchairs,
}

/// Which call a [`Lift`] answers first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum LiftOrder {
    /// That of the floor which is furthest from the way out.
    #[default]
    FurthestFirst,
    /// That which has waited longest.
    LongestWait,
}
