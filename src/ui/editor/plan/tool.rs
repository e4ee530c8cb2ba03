//! What a press on the plan does.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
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
    Sign,
    Fire,
    Line,
    Area,
    ScalePicture,
    MovePicture,
}

/// How a tool that draws is worked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    Click,
    ClickOrRectangle,
    /// A drag, or two clicks.
    Span,
    /// A rectangle, or a click for each corner.
    Outline,
    /// A drag, or a click for each corner.
    Path,
}

impl Tool {
    pub(super) fn manner(self) -> Option<Manner> {
        Some(match self {
            Self::Select | Self::MovePicture => return None,
            Self::Door | Self::Column | Self::Furniture | Self::Sign | Self::Fire => Manner::Click,
            Self::Exit | Self::Crowd => Manner::ClickOrRectangle,
            Self::Stair | Self::Line | Self::ScalePicture => Manner::Span,
            Self::Room | Self::Ground | Self::Obstacle | Self::Area => Manner::Outline,
            Self::Wall => Manner::Path,
        })
    }
}
