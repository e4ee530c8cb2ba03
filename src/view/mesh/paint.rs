//! What a surface looks like, and when it is shown and drawn.

use bevy::prelude::*;

use crate::scene::Colour;
use crate::view::palette::hex;
use crate::view::textures::Pattern;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::view) struct Paint {
    /// The pattern is multiplied by it.
    pub colour: Srgba,
    pub pattern: Pattern,
    pub light: Light,
    /// From matt at 0 to polished at 1. For glass it is the opacity.
    pub gloss: f32,
    pub brightness: f32,
    /// How much darker it is on the side away from a raking light, which brings out a rounded form.
    pub relief: f32,
}

/// Where a surface gets its light from. `surface.wgsl` has the same numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::view) enum Light {
    /// The floor's light map.
    Room = 0,
    /// The light map, with the shade that walls and furniture cast on the floor.
    Ground = 1,
    /// Sun and sky.
    Day = 2,
    /// None: it is shown as it is.
    Unlit = 3,
    /// It shines, and so is seen from further off in smoke.
    Glow = 4,
    /// A window, in which the pattern seems to lie far away.
    Window = 5,
}

impl Paint {
    pub const fn of(colour: Srgba) -> Self {
        Self { colour, pattern: Pattern::Blank, light: Light::Room, gloss: 0.15, brightness: 1.0, relief: 0.0 }
    }

    pub const fn hex(code: u32) -> Self {
        Self::of(hex(code))
    }

    pub const fn with(self, pattern: Pattern) -> Self {
        Self { pattern, ..self }
    }

    pub const fn lit(self, light: Light) -> Self {
        Self { light, ..self }
    }

    pub const fn glossy(self, gloss: f32) -> Self {
        Self { gloss, ..self }
    }

    pub const fn dimmed(self, share: f32) -> Self {
        Self { brightness: self.brightness * share, ..self }
    }

    /// In the scene's colour, if it gives one.
    pub fn tinted(self, colour: Option<Colour>) -> Self {
        Self { colour: colour.map_or(self.colour, |Colour(bytes)| Srgba::from_u8_array_no_alpha(bytes)), ..self }
    }
}

/// The kinds of things on a floor that are shown and hidden together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::view) enum MeshLayer {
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
    /// The same in the wells of stairs and lifts, for the view from a floor above that is cut open.
    Wells,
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

impl MeshLayer {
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
