//! The floors of an imported scene, and what lies on them.

use super::datum::Datum;
use super::options::{AreaOption, SQUARE_ROUND_A_POINT_M};
use crate::geometry::{Bounds, Region, Segment};
use crate::scene::{Floor, InputError, LARGEST_EXTENT_M, Layout, Scene, Shape};

/// What can be walked on, whatever is marked on it.
pub(crate) struct WalkableFloors {
    pub datum: Datum,
    pub floors: Vec<Region>,
}

impl WalkableFloors {
    pub(super) fn of(scene: &Scene) -> Result<Self, InputError> {
        let bare = |floor: &Floor| Floor {
            exits: Vec::new(),
            crowds: Vec::new(),
            places: Vec::new(),
            areas: Vec::new(),
            signs: Vec::new(),
            ..floor.clone()
        };
        let layout = Layout::of(&Scene::new(scene.floors.iter().map(bare).collect()))?;
        let floors = layout.floors.into_iter().map(|floor| floor.walkable).collect();
        Ok(Self { datum: Datum { origin: layout.origin }, floors })
    }

    pub fn bounds(&self) -> Bounds {
        self.floors.iter().map(Region::bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The part of each shape that is on a floor.
    pub(super) fn under<'a>(&self, floor: usize, shapes: impl IntoIterator<Item = &'a Shape>) -> Vec<Region> {
        let is_near = |shape: &Shape| {
            shape
                .rings()
                .iter()
                .flatten()
                .all(|&at| (at - self.datum.origin).abs().max_element() <= 2.0 * LARGEST_EXTENT_M)
        };
        let region = |shape: &Shape| if is_near(shape) { self.datum.region(shape) } else { Region::default() };
        self.floors[floor].parts_in(&shapes.into_iter().map(region).collect::<Vec<_>>())
    }

    /// The area as marked; but the square round a point is turned to lie along a wall that it meets, as a door does.
    pub(super) fn squared_to_the_wall(&self, marked: &AreaOption, floor: usize) -> Shape {
        let (middle, side_m) = (self.datum.region(&marked.area).centre(), SQUARE_ROUND_A_POINT_M as f32);
        let walls = self.floors[floor].edges().filter(|wall| marked.is_a_point && wall.distance_to(middle) < side_m);
        let nearest = walls
            .filter(|wall| wall.span().length() > side_m / 2.0)
            .min_by(|a, b| a.distance_to(middle).total_cmp(&b.distance_to(middle)));
        let turned = nearest.and_then(|wall| {
            let half = wall.span().normalize() * side_m / 2.0;
            self.datum.shape(&Region::strip(Segment::new(middle - half, middle + half), side_m))
        });
        turned.filter(|shape| !self.under(floor, [shape])[0].is_empty()).unwrap_or_else(|| marked.area.clone())
    }

    /// The lowest floor that the area touches.
    pub(super) fn floor_under(&self, marked: &AreaOption, flag: &str) -> Result<usize, InputError> {
        let found = (0..self.floors.len()).find(|&floor| !self.under(floor, [&marked.area])[0].is_empty());
        found.ok_or_else(|| {
            let [min, max] = [self.bounds().min, self.bounds().max].map(|corner| self.datum.point(corner));
            InputError::refusal(
                format!("{flag} {} does not touch the floor", marked.spelling),
                format!(
                    "the floor lies between ({}, {}) and ({}, {}), in metres; import without {flag} to see it",
                    min.x, min.y, max.x, max.y
                ),
            )
        })
    }
}
