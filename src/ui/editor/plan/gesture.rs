//! The tools, where the pointer is and snaps to, and what it has begun.

use bevy::math::DVec2;

use super::geometry::least;
use super::opening::OpeningItems;
use super::{Edge, Footprint, Handle, WallOpening, point};
use crate::scene::{ItemId, ItemKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EditorTool {
    Select,
    Room,
    Wall,
    Door,
    Exit,
    Crowd,
    Column,
    Furniture,
    Obstacle,
    Ground,
    Stair,
    Lift,
    Rake,
    Sign,
    Fire,
    Detector,
    Sprinklers,
    Vent,
    Line,
    Area,
    Zone,
    ScalePicture,
    MovePicture,
}

/// How a tool that draws is worked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DrawMode {
    Click,
    ClickOrRectangle,
    /// A drag, or two clicks.
    Span,
    /// A rectangle, or a click for each corner.
    Outline,
    /// A drag, or a click for each corner.
    Path,
}

impl EditorTool {
    pub(super) fn draw_mode(self) -> Option<DrawMode> {
        Some(match self {
            Self::Select | Self::MovePicture => return None,
            Self::Door | Self::Column | Self::Furniture | Self::Sign | Self::Fire | Self::Detector => DrawMode::Click,
            Self::Exit | Self::Crowd => DrawMode::ClickOrRectangle,
            Self::Stair | Self::Lift | Self::Rake | Self::Line | Self::ScalePicture => DrawMode::Span,
            Self::Room | Self::Ground | Self::Obstacle | Self::Area | Self::Zone | Self::Sprinklers | Self::Vent => {
                DrawMode::Outline
            }
            Self::Wall => DrawMode::Path,
        })
    }
}

/// In points on the screen.
const LEAST_DRAG: f64 = 5.0;

#[derive(Clone, Debug)]
pub enum Gesture {
    Idle,
    /// It is not yet known whether this is a click.
    Pressing {
        from: DVec2,
        on: Option<ItemId>,
        handle: Option<Handle>,
    },
    Boxing {
        from: DVec2,
    },
    /// `anchor` is the point of the items that snaps.
    Moving {
        from: DVec2,
        anchor: DVec2,
        ids: Vec<ItemId>,
    },
    /// A door or a way out, along the walls.
    Sliding {
        from: DVec2,
        opening_items: OpeningItems,
        opening: WallOpening,
    },
    /// One of its posts, with the other `fixed`.
    Widening {
        fixed: DVec2,
        opening_items: OpeningItems,
        opening: WallOpening,
    },
    Pulling {
        id: ItemId,
        handle: Handle,
        attached: Vec<ItemId>,
    },
    MovingPicture {
        from: DVec2,
    },
    /// `held` is where the button went down for the first corner, while it stays down.
    Drawing {
        corners: Vec<DVec2>,
        held: Option<DVec2>,
    },
    /// Two points of the picture, whose distance is to be typed.
    Scaling(Edge),
}

impl Gesture {
    pub fn is_changing_items(&self) -> bool {
        matches!(
            self,
            Self::Moving { .. }
                | Self::Sliding { .. }
                | Self::Widening { .. }
                | Self::Pulling { .. }
                | Self::MovingPicture { .. }
        )
    }

    pub fn takes_digits(&self) -> bool {
        matches!(self, Self::Drawing { .. } | Self::Scaling(_))
    }

    pub fn corners(&self) -> &[DVec2] {
        if let Self::Drawing { corners, .. } = self { corners } else { &[] }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Pointer {
    pub at: DVec2,
    /// The metres that one point on the screen stands for.
    pub point_m: f64,
    /// Shift is held.
    pub adds: bool,
    /// Alt is held, and nothing snaps.
    pub is_free: bool,
}

impl Pointer {
    pub(super) fn has_left(&self, from: DVec2) -> bool {
        self.at.distance(from) > LEAST_DRAG * self.point_m
    }
}

/// In points on the screen.
const CORNER_REACH: f64 = 9.0;
const LINE_REACH: f64 = 6.0;
const CLOSEST_LINES: f64 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum SnapGrid {
    /// As fine as can be seen.
    #[default]
    ByZoom,
    Metres(f64),
    /// Nothing snaps.
    Off,
}

impl SnapGrid {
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
pub enum SnapTarget {
    Corner,
    Wall,
    #[default]
    Grid,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct SnappedPoint {
    pub at: DVec2,
    pub target: SnapTarget,
}

/// `drawn` are the corners of a line that is being drawn: the point lines up with them, too.
pub fn snap<'a>(
    at: DVec2,
    footprints: impl Iterator<Item = &'a Footprint>,
    drawn: &[DVec2],
    grid: SnapGrid,
    point_m: f64,
) -> SnappedPoint {
    let (step_m, corner_reach_m, line_reach_m) = (grid.step_m(point_m), CORNER_REACH * point_m, LINE_REACH * point_m);
    let snapped = |at: DVec2, target| SnappedPoint { at: point(at).into(), target };
    let mut on_grid = (at / step_m).round() * step_m;
    if grid == SnapGrid::Off {
        return snapped(on_grid, SnapTarget::Grid);
    }
    let is_built = |kind: ItemKind| {
        kind.is_walked_on() || matches!(kind, ItemKind::Wall | ItemKind::Obstacle | ItemKind::Stair | ItemKind::Door)
    };
    let near: Vec<&Footprint> =
        footprints.filter(|it| is_built(it.kind()) && it.extent.is_near(at, corner_reach_m)).collect();
    let corners = near.iter().filter(|footprint| !footprint.is_round).flat_map(|footprint| footprint.corners());
    let corner = least(corners.chain(drawn.iter().copied()), |corner| corner.distance(at));
    if let Some(corner) = corner.filter(|corner| corner.distance(at) <= corner_reach_m) {
        return snapped(corner, SnapTarget::Corner);
    }
    for axis in 0..2 {
        let in_line = least(drawn.iter().map(|corner| corner[axis]), |line| (line - at[axis]).abs());
        on_grid[axis] = in_line.filter(|line| (line - at[axis]).abs() <= line_reach_m).unwrap_or(on_grid[axis]);
    }
    match least(near.iter().flat_map(|footprint| footprint.edges()), |edge| edge.distance_to(at)) {
        Some(edge) if edge.distance_to(at) <= line_reach_m => snapped(edge.nearest(on_grid, 0.0), SnapTarget::Wall),
        _ => snapped(on_grid, SnapTarget::Grid),
    }
}
