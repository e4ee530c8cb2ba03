//! Where the pointer is, and what it has begun.

use bevy::math::DVec2;

use super::opening::Passage;
use super::shapes::Edge;
use super::{Handle, Id, Opening};

/// In points on the screen.
const LEAST_DRAG: f64 = 5.0;

#[derive(Clone, Debug)]
pub enum Gesture {
    Idle,
    /// It is not yet known whether this is a click.
    Pressing {
        from: DVec2,
        on: Option<Id>,
        handle: Option<Handle>,
    },
    Boxing {
        from: DVec2,
    },
    /// `anchor` is the point of the things that snaps.
    Moving {
        from: DVec2,
        anchor: DVec2,
        ids: Vec<Id>,
    },
    /// A door or a way out, along the walls.
    Sliding {
        from: DVec2,
        passage: Passage,
        opening: Opening,
    },
    /// One of its posts, with the other `fixed`.
    Widening {
        fixed: DVec2,
        passage: Passage,
        opening: Opening,
    },
    Pulling {
        id: Id,
        handle: Handle,
        fellows: Vec<Id>,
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
    pub fn is_changing_things(&self) -> bool {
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
