//! What a surface looks like.

use bevy::prelude::*;

use crate::scene::Colour;
use crate::view::palette::hex;
use crate::view::patterns::Pattern;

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
