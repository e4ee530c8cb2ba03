//! What an importer returns.

use bevy::math::DVec2;

use super::report::ImportReport;
use crate::scene::Scene;

pub(crate) struct Imported {
    /// It may lack exits and start areas. A start area with no `count` gets a guess.
    pub scene: Scene,
    pub report: ImportReport,
    /// For the preview to show beside the result.
    pub original: Option<SourceImage>,
}

impl Imported {
    pub(super) fn of(scene: Scene, report: ImportReport) -> Self {
        Self { scene, report, original: None }
    }
}

/// The picture that a plan was traced from.
pub(crate) struct SourceImage {
    pub picture: tiny_skia::Pixmap,
    /// Where its lower left corner lies in the scene.
    pub corner_m: DVec2,
    pub size_m: DVec2,
}
