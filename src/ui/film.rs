//! What is written over recorded pictures.

use bevy::prelude::*;
use bevy_egui::egui::LayerId;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::{Lens, captions, exit_labels, hud, style};
use crate::view::{ExitMarkers, Legend, Playback, Rig, Stacking};

/// An overlay's legend and the tour's captions are always written.
#[derive(Resource, Clone, Copy)]
pub(crate) struct Lettering {
    /// The clock, the head count, the exits' labels and the name of whoever is followed.
    pub has_labels: bool,
}

impl Plugin for Lettering {
    fn build(&self, app: &mut App) {
        app.insert_resource(*self)
            .add_plugins(super::lettering_plugin)
            .add_systems(EguiPrimaryContextPass, (style::apply.run_if(run_once), draw).chain());
    }
}

fn draw(
    mut contexts: EguiContexts,
    (lettering, legend): (Res<Lettering>, Res<Legend>),
    (playback, rig): (Res<Playback>, Res<Rig>),
    (markers, stacking): (Res<ExitMarkers>, Res<Stacking>),
    camera: Single<(&Camera, &GlobalTransform)>,
) -> Result {
    let context = contexts.ctx_mut()?;
    style::scale_with_the_picture(context, camera.0);
    let (whole, painter) = (context.viewport_rect(), context.layer_painter(LayerId::background()));
    let lens = Lens::new(*camera, context);
    match &*rig {
        Rig::Tour(tour) => captions::show_caption(&painter, whole, &tour.caption(&playback)),
        Rig::Ride(ride) if lettering.has_labels => hud::show_rider(&painter, whole, ride, &playback),
        Rig::Overview | Rig::Orbit if lettering.has_labels => {
            exit_labels::show(&painter, &playback, &markers, &stacking, &lens, None);
        }
        _ => {}
    }
    if lettering.has_labels || matches!(*rig, Rig::Tour(_)) {
        captions::mark_the_followed(&painter, &rig, &playback, &lens);
        captions::show_count(&painter, whole, &playback);
    }
    captions::show_legend(context, whole, &legend);
    Ok(())
}
