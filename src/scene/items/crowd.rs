//! Who is there at the start, or enters later.

use serde::{Deserialize, Serialize};

use super::item::{FloorItem, ItemGeometry, Referent, usual_fields};
use crate::scene::validator::{HEAD_COUNT, RATE, SHARE, Validator, allowed};
use crate::scene::{Distribution, FieldPath, Point, RADIUS_M, SPEED_M_S, Shape, TIME_S};

/// People who share a start and a description. Give either `at`, or `area` and `count`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Crowd {
    /// A name for tables and messages.
    pub name: String,
    /// One person stands at each of these points.
    pub at: Vec<Point>,
    /// People are placed at random in this area. Those who find no room enter as it appears.
    pub area: Option<Shape>,
    /// How many start in `area`.
    pub count: Option<u32>,
    /// The name of a built-in profile, or of one of the scene's. By default, `adults`.
    pub profile: Option<String>,
    /// Overrules the profile's.
    pub speed: Option<Distribution>,
    /// Overrules the profile's.
    pub radius: Option<Distribution>,
    /// Overrules the profile's.
    pub delay: Option<Distribution>,
    /// Overrules the profile's.
    pub notices: Option<bool>,
    /// Whether they start on the seats and in the beds of their `area`, or on those at their points. By default they
    /// take only rows of seats, and only if they are there from the start.
    pub seated: Option<bool>,
    /// What they are there for.
    pub role: Role,
    /// Whether these staff fetch wheelchair users who have no way out, each with an evacuation chair.
    pub evacuation_chairs: bool,
    /// How excited they are from the start, from 0 to 1. See [`Excitement`](crate::scene::Excitement).
    pub excitement: f32,
    /// All crowds that give the same name here are one group, who keep together.
    pub group: Option<String>,
    /// They come in groups of this many, who keep together.
    pub group_size: Option<u32>,
    /// The exit that they head for as long as they believe it to be usable.
    pub exit: Option<String>,
    /// The exits that they know at the start. By default, all.
    pub knows: Option<Vec<String>>,
    /// How readily they follow others, from 0 to 1.
    pub herding: f32,
    /// Where they go, in this order, before they make for an exit.
    pub itinerary: Vec<Stop>,
    /// They walk this way until the run is out of time, and never leave. For a [`Loop`](crate::scene::Loop).
    pub direction: Option<Point>,
    /// When the first of them enters, in seconds.
    pub enter_at: f64,
    /// People entering per second. By default all come at once.
    pub enter_rate: Option<f64>,
}

impl Crowd {
    /// So many adults at random places.
    pub fn in_area(area: Shape, count: u32) -> Self {
        Self { area: Some(area), count: Some(count), ..Self::default() }
    }

    /// One adult at each point.
    pub fn at_points(points: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self { at: points.into_iter().map(Into::into).collect(), ..Self::default() }
    }
}

impl FloorItem for Crowd {
    usual_fields!(name);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        for (field, name) in [("profile", &self.profile), ("group", &self.group), ("exit", &self.exit)] {
            name.iter().for_each(|name| check.name(path.field(field), name));
        }
        path.items("knows", self.knows.as_deref().unwrap_or_default()).for_each(|(path, name)| check.name(path, name));
        match (&self.area, self.count, self.at.len()) {
            (Some(area), Some(_), 0) => check.shape(&path.field("area"), area),
            (Some(_), None, 0) => check.refuse(path.clone(), "a crowd with an `area` needs a `count`"),
            (Some(_), _, _) => check.refuse(path.clone(), "give a crowd either `at` or `area`, not both"),
            (None, _, 0) => check.refuse(path.clone(), "a crowd needs `at`, or `area` and `count`"),
            (None, Some(count), points) if count as usize != points => {
                check.refuse(path.field("count"), format!("`at` places {points}, not {count}; leave `count` out"));
            }
            (None, _, _) => check.points(&path.field("at"), &self.at),
        }
        check.optional(path.field("count"), self.count, HEAD_COUNT);
        check.distribution(path.field("speed"), self.speed, SPEED_M_S);
        check.distribution(path.field("delay"), self.delay, TIME_S);
        check.distribution(path.field("radius"), self.radius, RADIUS_M);
        check.optional(path.field("group_size"), self.group_size, allowed(1.0, 100.0, " people"));
        if self.group.is_some() && self.group_size.is_some() {
            check.refuse(path.field("group"), "give a crowd either `group` or `group_size`, not both");
        }
        if self.evacuation_chairs && (self.role != Role::Staff || self.direction.is_some()) {
            check.refuse(path.field("evacuation_chairs"), "only staff who may leave have them; give `role: Staff`");
        }
        check.number(path.field("excitement"), self.excitement, SHARE);
        check.number(path.field("herding"), self.herding, SHARE);
        for (path, stop) in path.items("itinerary", &self.itinerary) {
            check.name(path.field("place"), &stop.place);
            check.distribution(path.field("wait"), stop.wait, TIME_S);
            check.number(path.field("until"), stop.until, TIME_S);
        }
        check.points(&path.field("direction"), self.direction.as_slice());
        if self.direction == Some(Point::default()) {
            check.refuse(path.field("direction"), "(0, 0) points nowhere");
        }
        check.number(path.field("enter_at"), self.enter_at, TIME_S);
        check.optional(path.field("enter_rate"), self.enter_rate, RATE);
    }

    fn geometry(&mut self) -> ItemGeometry<'_> {
        self.area.as_mut().map_or(ItemGeometry::Points(&mut self.at), ItemGeometry::Area)
    }

    fn shape(&self) -> Option<&Shape> {
        self.area.as_ref()
    }

    fn references(&mut self, visit: &mut dyn FnMut(Referent, &mut String)) {
        self.exit.iter_mut().chain(self.knows.iter_mut().flatten()).for_each(|name| visit(Referent::Exit, name));
        self.itinerary.iter_mut().for_each(|stop| visit(Referent::Place, &mut stop.place));
    }
}

/// What people are there for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Role {
    /// To get out.
    #[default]
    Occupant,
    /// To tell those around them the ways out, and to get out. They do not stroll.
    Staff,
    /// To walk their itinerary and stay at its end, telling others as staff do. They are not in the head count.
    Responder,
}

/// One stop of an itinerary.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Stop {
    /// The name of a place.
    pub place: String,
    /// Seconds spent there.
    pub wait: Option<Distribution>,
    /// Nobody goes on before this time.
    #[serde(default)]
    pub until: f64,
}

impl Stop {
    /// A stop with no wait.
    pub fn new(place: impl Into<String>) -> Self {
        Self { place: place.into(), wait: None, until: 0.0 }
    }
}
