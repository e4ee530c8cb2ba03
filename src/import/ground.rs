//! The floors of a scene that is being imported, as they can be walked on.

use super::datum::Datum;
use super::options::{AreaOption, SQUARE_ROUND_A_POINT_M};
use crate::geometry::{Bounds, DVec2, Region, Segment, Vec2};
use crate::scene::{Floor, InputError, LARGEST_EXTENT_M, Layout, Scene, Shape};

/// Half the narrowest gap that counts as a way through.
pub(super) const HALF_BODY_M: f64 = 0.24;

/// A point just on a stair, on the floor at that end.
#[derive(Clone, Copy)]
pub(super) struct StairEnd {
    pub floor: usize,
    pub at: Vec2,
}

/// What can be walked on, whatever is marked on it.
pub(crate) struct WalkableFloors {
    pub datum: Datum,
    pub floors: Vec<Region>,
    /// By floor: what its stairs take up.
    pub(super) wells: Vec<Region>,
    pub(super) stairs: Vec<[StairEnd; 2]>,
}

impl WalkableFloors {
    /// Without what is marked on its floors.
    pub(super) fn bare(scene: &Scene) -> Scene {
        let bare = |floor: &Floor| Floor {
            exits: Vec::new(),
            crowds: Vec::new(),
            places: Vec::new(),
            areas: Vec::new(),
            signs: Vec::new(),
            ..floor.clone()
        };
        Scene::new(scene.floors.iter().map(bare).collect())
    }

    pub(super) fn of(scene: &Scene) -> Result<Self, InputError> {
        let Layout { origin, floors, stairs, .. } = Layout::of(&Self::bare(scene))?;
        let wells =
            |floor: usize| Region::union_of(stairs.iter().filter(|it| it.floors.contains(&floor)).map(|it| &it.well));
        let ends = stairs.iter().map(|stair| {
            [0, 1].map(|end| StairEnd {
                floor: stair.floors[end],
                at: stair.mouths[end].at + stair.mouths[end].inward * 0.3,
            })
        });
        Ok(Self {
            datum: Datum { origin },
            wells: (0..floors.len()).map(wells).collect(),
            stairs: ends.collect(),
            floors: floors.into_iter().map(|floor| floor.walkable).collect(),
        })
    }

    pub fn bounds(&self) -> Bounds {
        self.floors.iter().map(Region::bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    /// The part of each shape that is on a floor.
    pub(super) fn under<'a>(&self, floor: usize, shapes: impl IntoIterator<Item = &'a Shape>) -> Vec<Region> {
        let is_near = |&at: &DVec2| (at - self.datum.origin).abs().max_element() <= 2.0 * LARGEST_EXTENT_M;
        let region = |shape: &Shape| {
            if shape.rings().iter().flatten().all(is_near) { self.datum.region(shape) } else { Region::default() }
        };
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

    /// The lowest floor that the area touches, unless it names one.
    pub(super) fn floor_under(&self, marked: &AreaOption, flag: &str) -> Result<usize, InputError> {
        let floors = (0..self.floors.len()).filter(|&floor| marked.floor.is_none_or(|wanted| wanted == floor));
        let found = floors.into_iter().find(|&floor| !self.under(floor, [&marked.area])[0].is_empty());
        found.ok_or_else(|| {
            let [min, max] = [self.bounds().min, self.bounds().max].map(|corner| self.datum.point(corner));
            let between = format!("between ({}, {}) and ({}, {})", min.x, min.y, max.x, max.y);
            let help = format!("the floor lies {between}, in metres; import without {flag} to see it");
            InputError::refusal(format!("{flag} {} does not touch the floor", marked.spelling), help)
        })
    }
}
