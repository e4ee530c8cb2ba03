//! Building a scene in Rust.
//!
//! Later releases may add fields, so other crates cannot write these structs as literals. A constructor takes what has
//! no sensible default, and leaves the other fields, which are all public, as a scene file would.

use super::{
    CameraPath, Caption, ColumnArea, Crowd, Door, Exit, ExitKind, Fire, Floor, Furniture, FurnitureKind, Growth,
    Hazard, Keyframe, Loop, MeasuredArea, MeasuredLine, Picture, Place, PlaceKind, Point, Room, Shape, Sign, Smoke,
    Stair, StairKind, Stairwell, Stop, Wall, Zone, dressing, film, floor, marks, optimise, stairs,
};

macro_rules! adders {
    ($($method:ident: $item:ty => $list:ident,)*) => {$(
        #[doc = concat!("Adds one to [`", stringify!($list), "`](Self::", stringify!($list), ").")]
        #[must_use]
        pub fn $method(mut self, item: $item) -> Self {
            self.$list.push(item);
            self
        }
    )*};
}

impl Floor {
    /// A floor with nothing on it.
    ///
    /// ```
    /// use muster::scene::{Crowd, Exit, Floor, Scene, Shape};
    ///
    /// let hall = Floor::new("Hall")
    ///     .with_walkable(Shape::Rect(0.0, 0.0, 10.0, 4.0))
    ///     .with_exit(Exit::new("East", Shape::Rect(9.0, 0.0, 10.0, 4.0)))
    ///     .with_crowd(Crowd::in_area(Shape::Rect(0.0, 0.0, 5.0, 4.0), 12));
    /// let simulation = muster::Simulation::new(&Scene::new(vec![hall]))?;
    /// assert_eq!(simulation.frame().people.len(), 12);
    /// # Ok::<(), muster::scene::InputError>(())
    /// ```
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    adders! {
        with_walkable: Shape => walkable,
        with_room: Room => rooms,
        with_wall: Wall => walls,
        with_door: Door => doors,
        with_obstacle: Shape => obstacles,
        with_exit: Exit => exits,
        with_crowd: Crowd => crowds,
        with_stair: Stair => stairs,
        with_place: Place => places,
        with_line: MeasuredLine => lines,
        with_fire: Fire => fires,
    }
}

impl Room {
    /// A room with a wall 0.1 m thick.
    pub fn new(name: impl Into<String>, area: Shape) -> Self {
        Self { name: name.into(), area, thickness: floor::default_thickness(), finish: None, used_as: None }
    }
}

impl Wall {
    /// A wall 0.1 m thick through these corners.
    pub fn new(along: impl IntoIterator<Item = impl Into<Point>>) -> Self {
        Self { along: along.into_iter().map(Into::into).collect(), thickness: floor::default_thickness() }
    }
}

impl Door {
    /// An opening with no leaf.
    pub fn new(at: impl Into<Point>, width_m: f64) -> Self {
        Self { at: at.into(), width: width_m, name: String::new(), opens: None, closes: None }
    }
}

impl Exit {
    /// A door that is always open and has no limits.
    pub fn new(name: impl Into<String>, area: Shape) -> Self {
        let (name, kind) = (name.into(), ExitKind::Door);
        Self { name, area, kind, capacity: None, boarding_rate: None, opens: 0.0, closes: None }
    }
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

impl Stop {
    /// A stop with no wait.
    pub fn new(place: impl Into<String>) -> Self {
        Self { place: place.into(), wait: None, until: 0.0 }
    }
}

impl Stair {
    /// One straight flight to the next floor, 1.2 m wide.
    pub fn new(from: impl Into<Point>, to: impl Into<Point>) -> Self {
        let (from, to, width) = (from.into(), to.into(), stairs::default_width());
        Self { name: String::new(), from, to, width, kind: StairKind::Straight, up_to: None }
    }
}

impl Stairwell {
    /// A stairwell as wide as the open side of its area.
    pub fn new(area: Shape, leads: super::Leads) -> Self {
        Self { name: String::new(), area, leads, width: None }
    }
}

impl Loop {
    /// A corridor between the middles of its ends.
    pub fn new(from: impl Into<Point>, to: impl Into<Point>, width_m: f64) -> Self {
        Self { from: from.into(), to: to.into(), width: width_m }
    }
}

impl Place {
    /// A place of this kind.
    pub fn new(name: impl Into<String>, area: Shape, kind: PlaceKind) -> Self {
        Self { name: name.into(), area, kind }
    }
}

impl Sign {
    /// A lit sign to the exit of this name.
    pub fn new(at: impl Into<Point>, exit: impl Into<String>) -> Self {
        Self { at: at.into(), exit: exit.into(), lit: marks::is_lit_by_default() }
    }
}

impl MeasuredLine {
    /// A line between two points.
    pub fn new(name: impl Into<String>, from: impl Into<Point>, to: impl Into<Point>) -> Self {
        Self { name: name.into(), from: from.into(), to: to.into() }
    }
}

impl MeasuredArea {
    /// An area that is measured from the start.
    pub fn new(name: impl Into<String>, area: Shape) -> Self {
        Self { name: name.into(), area, after: 0.0 }
    }
}

impl Fire {
    /// A fire that breaks out at this time.
    pub fn new(at: impl Into<Point>, start_s: f64, growth: Growth) -> Self {
        Self { at: at.into(), start: start_s, growth }
    }
}

impl Smoke {
    /// Smoke that is there from the start, with no carbon monoxide.
    pub fn new(area: Shape, extinction_per_m: f32) -> Self {
        Self { area, extinction: extinction_per_m, carbon_monoxide: 0.0, start: 0.0 }
    }
}

impl Hazard {
    /// An area that is blocked at this time.
    pub fn new(area: Shape, start_s: f64) -> Self {
        Self { area, start: start_s }
    }
}

impl Furniture {
    /// An unturned piece of its kind's size.
    pub fn new(kind: FurnitureKind, at: impl Into<Point>) -> Self {
        Self { kind, at: at.into(), turn: 0.0, size: None, height: None, colour: None, solid: None, file: None }
    }
}

impl Zone {
    /// A zone that is like its surroundings, until it is given a finish or a use.
    pub fn new(area: Shape) -> Self {
        Self { area, finish: None, used_as: None }
    }
}

impl Picture {
    /// A picture that Muster paints, on the nearest wall.
    pub fn new(at: impl Into<Point>) -> Self {
        Self { at: at.into(), width: dressing::default_picture_width(), height: None, file: None }
    }
}

impl CameraPath {
    /// A camera that passes these keyframes.
    pub fn new(name: impl Into<String>, keyframes: Vec<Keyframe>) -> Self {
        Self { name: name.into(), keyframes }
    }
}

impl Keyframe {
    /// A view of the floors as built.
    pub fn new(time_s: f64, eye: [f64; 3], look_at: [f64; 3]) -> Self {
        let field_of_view = film::default_field_of_view();
        Self { time: time_s, eye, look_at, field_of_view, floors: None, floor: None, cut: false }
    }
}

impl Caption {
    /// Words that show between two times.
    pub fn new(from_s: f64, to_s: f64, text: impl Into<String>) -> Self {
        Self { from: from_s, to: to_s, text: text.into() }
    }
}

impl ColumnArea {
    /// An area of the first floor, with a place every 0.5 m.
    pub fn new(area: Shape) -> Self {
        Self { area, spacing: optimise::default_spacing(), floor: None }
    }
}
