//! The kinds of things on a floor that are shown and hidden together.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::view) enum Layer {
    /// Whatever stands indoors and is low enough to leave the crowd in view.
    #[default]
    Furniture,
    /// Small things, drawn from near by.
    Detail,
    Flooring,
    /// Walls cut off low, and marks that are only for the view from above.
    Cut,
    /// Whole walls from inside, and what hangs on them.
    Interior,
    Ceiling,
    /// Emergency lighting.
    Alarm,
    /// The part of it that flashes.
    Beacon,
    /// Facades and roofs.
    Shell,
    /// Dark faces in outer doorways, in place of an interior that is left out.
    Shutters,
    /// Rails, and whatever stands in the open.
    Outdoors,
    OutdoorDetail,
    /// What stands on the land beside the building.
    Grounds,
    OpenGround,
    Glass,
    /// Shown wherever its floor is.
    Landmark,
}

impl Layer {
    /// The others have few triangles, or large ones.
    pub fn is_chunked(self) -> bool {
        matches!(self, Self::Furniture | Self::Detail | Self::Interior | Self::Alarm | Self::OutdoorDetail)
    }

    pub fn pass(self) -> Pass {
        match self {
            Self::Flooring | Self::Ceiling | Self::OpenGround => Pass::Late,
            Self::Shell | Self::Outdoors | Self::OutdoorDetail | Self::Grounds => Pass::Outer,
            Self::Glass => Pass::Glass,
            _ => Pass::First,
        }
    }
}

/// When a surface is drawn. What is usually behind comes late, so that its hidden pixels are never shaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::view) enum Pass {
    First,
    /// Floors and ceilings.
    Late,
    /// What stands in the open, and needs no light map.
    Outer,
    /// Sea, land and sky.
    Backdrop,
    Glass,
}
