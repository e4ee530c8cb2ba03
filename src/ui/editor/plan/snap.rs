//! Draws the pointer to corners, walls and the grid.

use bevy::math::DVec2;

use super::shapes::least;
use super::{Figure, Kind, point};

/// In points on the screen.
const CORNER_REACH: f64 = 9.0;
const LINE_REACH: f64 = 6.0;
const CLOSEST_LINES: f64 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Grid {
    /// As fine as can be seen.
    #[default]
    ByZoom,
    Metres(f64),
    /// Nothing snaps.
    Off,
}

impl Grid {
    /// The finest step whose lines can be told apart, when a point on the screen stands for so many metres.
    pub fn visible_step_m(point_m: f64) -> f64 {
        let steps_m = [0.01, 0.05, 0.1, 0.5, 1.0, 5.0, 10.0, 50.0];
        steps_m.into_iter().find(|step_m| step_m / point_m >= CLOSEST_LINES).unwrap_or(100.0)
    }

    pub fn step_m(self, point_m: f64) -> f64 {
        match self {
            Self::ByZoom => Self::visible_step_m(point_m),
            Self::Metres(step_m) => step_m,
            Self::Off => 0.01,
        }
    }
}

/// What a point has snapped to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Catch {
    Corner,
    Wall,
    #[default]
    Grid,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Aim {
    pub at: DVec2,
    pub catch: Catch,
}

/// `drawn` are the corners of a line that is being drawn: the point lines up with them, too.
pub fn snap<'a>(
    at: DVec2,
    figures: impl Iterator<Item = &'a Figure>,
    drawn: &[DVec2],
    grid: Grid,
    point_m: f64,
) -> Aim {
    let (step_m, corner_reach_m, line_reach_m) = (grid.step_m(point_m), CORNER_REACH * point_m, LINE_REACH * point_m);
    let aim = |at: DVec2, catch| Aim { at: point(at).into(), catch };
    let mut on_grid = (at / step_m).round() * step_m;
    if grid == Grid::Off {
        return aim(on_grid, Catch::Grid);
    }
    let is_built =
        |kind: Kind| kind.is_walked_on() || matches!(kind, Kind::Wall | Kind::Obstacle | Kind::Stair | Kind::Door);
    let near: Vec<&Figure> =
        figures.filter(|figure| is_built(figure.kind()) && figure.extent.is_near(at, corner_reach_m)).collect();
    let corners = near.iter().filter(|figure| !figure.is_round).flat_map(|figure| figure.corners());
    let corner = least(corners.chain(drawn.iter().copied()), |corner| corner.distance(at));
    if let Some(corner) = corner.filter(|corner| corner.distance(at) <= corner_reach_m) {
        return aim(corner, Catch::Corner);
    }
    for axis in 0..2 {
        let in_line = least(drawn.iter().map(|corner| corner[axis]), |line| (line - at[axis]).abs());
        on_grid[axis] = in_line.filter(|line| (line - at[axis]).abs() <= line_reach_m).unwrap_or(on_grid[axis]);
    }
    match least(near.iter().flat_map(|figure| figure.edges()), |edge| edge.distance_to(at)) {
        Some(edge) if edge.distance_to(at) <= line_reach_m => aim(edge.nearest(on_grid, 0.0), Catch::Wall),
        _ => aim(on_grid, Catch::Grid),
    }
}
