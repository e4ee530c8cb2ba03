//! What is drawn alike in the window, the editor and films. Nothing here changes a run.

pub mod captions;
pub mod exit_labels;
pub mod fonts;
pub mod legend;
pub mod map;
pub mod notices;
pub mod projection;
pub mod style;
pub mod text;

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::prelude::*;
use bevy_egui::{EguiPlugin, EguiPostUpdateSet};

/// What the window and the recorder both need to draw over the picture.
pub fn plugin(app: &mut App) {
    app.add_plugins(EguiPlugin::default())
        // Labels then sit where this picture's camera sees them, and a new glyph is not a picture late.
        .configure_sets(PostUpdate, EguiPostUpdateSet::EndPass.after(CameraUpdateSystems))
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
}
