//! The ways of painting, and their shaders.

use bevy::prelude::*;

use crate::view::shaders;

/// In the order in which they are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::view) enum Brush {
    /// Soft discs.
    Shadow,
    /// Repaints the whole picture with smoke and firelight.
    Haze { is_inside: bool, has_many_storeys: bool },
    /// Flames, sparks and puffs of smoke that face the camera.
    Flame,
    /// Triangles coloured by a map.
    Sheet,
    /// Lines of a width in pixels.
    Stroke,
    /// Discs with a rim.
    Dot,
    /// For flames that an overlay would otherwise cover.
    FlameOverOverlay,
}

impl Brush {
    /// Whether it paints on the finished picture, so that its colours are exactly those of the legend.
    pub(super) fn is_for_overlays(self) -> bool {
        self >= Self::Sheet
    }

    /// Whether it reads the picture and replaces it, instead of painting over it.
    pub(super) fn repaints(self) -> bool {
        matches!(self, Self::Haze { .. })
    }

    pub(super) fn vertices_per_item(self) -> u32 {
        if matches!(self, Self::Haze { .. } | Self::Sheet) { 3 } else { 6 }
    }

    pub(super) fn shader(self) -> Handle<Shader> {
        match self {
            Self::Shadow | Self::Dot => shaders::DISC,
            Self::Haze { .. } => shaders::HAZE,
            Self::Flame | Self::FlameOverOverlay => shaders::FLAME,
            Self::Sheet => shaders::SHEET,
            Self::Stroke => shaders::STROKE,
        }
    }

    pub(super) fn fragment_entry(self) -> &'static str {
        match self {
            Self::Shadow => "shadow",
            Self::Haze { is_inside: true, .. } => "inside",
            Self::Haze { .. } => "above",
            _ => "fragment",
        }
    }
}
