//! The ways of painting, and their shaders.

use bevy::prelude::*;
use bevy::render::RenderApp;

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

    pub(super) fn fragment_entry(self) -> &'static str {
        match self {
            Self::Shadow => "shadow",
            Self::Haze { is_inside: true, .. } => "inside",
            Self::Haze { .. } => "above",
            _ => "fragment",
        }
    }
}

#[derive(Resource)]
pub(super) struct Shaders {
    /// The others import it.
    _canvas: Handle<Shader>,
    disc: Handle<Shader>,
    haze: Handle<Shader>,
    flame: Handle<Shader>,
    sheet: Handle<Shader>,
    stroke: Handle<Shader>,
}

impl Shaders {
    pub fn of(&self, brush: Brush) -> Handle<Shader> {
        match brush {
            Brush::Shadow | Brush::Dot => self.disc.clone(),
            Brush::Haze { .. } => self.haze.clone(),
            Brush::Flame | Brush::FlameOverOverlay => self.flame.clone(),
            Brush::Sheet => self.sheet.clone(),
            Brush::Stroke => self.stroke.clone(),
        }
    }
}

pub(super) fn plugin(app: &mut App) {
    macro_rules! shader {
        ($name:literal) => {
            app.world_mut()
                .add_asset(Shader::from_wgsl(include_str!(concat!("../../../assets/shaders/", $name)), $name))
        };
    }
    let shaders = Shaders {
        _canvas: shader!("canvas.wgsl"),
        disc: shader!("disc.wgsl"),
        haze: shader!("haze.wgsl"),
        flame: shader!("flame.wgsl"),
        sheet: shader!("sheet.wgsl"),
        stroke: shader!("stroke.wgsl"),
    };
    app.sub_app_mut(RenderApp).insert_resource(shaders);
}
