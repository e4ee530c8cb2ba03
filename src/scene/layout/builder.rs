//! Brings shapes and points into plan coordinates, and notes what is wrong with them.

use bevy::math::{DVec2, Vec2};

use crate::geometry::Region;
use crate::scene::{FieldPath, LARGEST_EXTENT_M, Placed, Point, Problem, Shape};

/// Rounding makes edges meet that were meant to, wherever the plan's origin lies.
const ROUNDING_PER_M: f64 = 1e5;
/// An exit or place that is drawn against the outside of a wall counts if it comes this near to the floor.
const SNAP_M: f64 = 0.02;

/// Converts scene coordinates to plan coordinates, noting what it finds wrong.
pub(super) struct LayoutBuilder {
    pub origin: DVec2,
    pub problems: Vec<Problem>,
}

impl LayoutBuilder {
    /// Each field is reported once, however often it is repeated.
    pub fn report(&mut self, problem: Problem) {
        if self.problems.iter().rev().take(100).all(|earlier| earlier.path != problem.path) {
            self.problems.push(problem);
        }
    }

    pub fn or_report<T>(&mut self, found: Result<T, Problem>) -> Option<T> {
        found.map_err(|problem| self.report(problem)).ok()
    }

    fn to_plan(&self, point: DVec2) -> DVec2 {
        ((point - self.origin) * ROUNDING_PER_M).round() / ROUNDING_PER_M
    }

    pub fn region<T>(&mut self, owner: &Placed<T>, shape: &Shape) -> Region {
        let rings: Vec<_> = owner.rings(shape).iter().map(|ring| self.line(ring, &owner.path)).collect();
        let region = Region::from_rings(rings);
        if region.is_empty() {
            self.report(Problem::error(owner.path.clone(), "the shape covers no area"));
        }
        region
    }

    /// The part of a shape that is on the floor. `what` names it if there is none.
    pub fn on_floor<T>(&mut self, owner: &Placed<T>, shape: &Shape, walkable: &Region, what: &str) -> Region {
        let drawn = self.region(owner, shape);
        let mut area = drawn.within(walkable);
        if area.area_m2() < 1e-4 && !drawn.is_empty() {
            area = drawn.grown(SNAP_M).within(walkable);
            if area.is_empty() {
                let message = format!("{what} does not touch the walkable floor");
                self.report(Problem::error(owner.path.field("area"), message));
            }
        }
        area
    }

    pub fn point<T>(&self, owner: &Placed<T>, point: Point) -> Vec2 {
        self.to_plan(owner.point(point)).as_vec2()
    }

    /// Polygon operations work to a share of their input's size, so one far-off corner would blur the whole plan.
    pub fn line(&mut self, points: &[DVec2], path: &FieldPath) -> Vec<DVec2> {
        let line: Vec<DVec2> = points.iter().map(|&point| self.to_plan(point)).collect();
        if line.iter().any(|point| point.abs().max_element() > 2.0 * LARGEST_EXTENT_M) {
            let message = format!("it lies further from the floor than the limit of {LARGEST_EXTENT_M} m");
            self.report(Problem::error(path.clone(), message));
            return Vec::new();
        }
        line
    }
}
