//! The whole screen, with panels as large as they are in a window of 1280x720.

use bevy::prelude::*;
use bevy::window::{Monitor, PrimaryMonitor, WindowMode};

use super::public::PublicScreen;

pub fn plugin(app: &mut App) {
    app.add_systems(PreUpdate, set_window_mode);
}

#[derive(Resource, PartialEq)]
pub struct Projector {
    pub is_on: bool,
}

/// A public screen often has no window manager to size the window.
fn set_window_mode(
    (projector, public): (Res<Projector>, Option<Res<PublicScreen>>),
    monitors: Query<(Entity, &Monitor, Has<PrimaryMonitor>)>,
    mut window: Single<&mut Window>,
) {
    match (window.mode == WindowMode::Windowed, public) {
        // It fills its page or its frame. A kiosk's browser fills the screen by itself.
        (_, Some(_)) if cfg!(target_family = "wasm") => {}
        (true, Some(_)) => {
            let Some((entity, monitor, _)) = monitors.iter().max_by_key(|&(.., is_primary)| is_primary) else { return };
            window.position = WindowPosition::At(monitor.physical_position);
            window.resolution.set_physical_resolution(monitor.physical_width, monitor.physical_height);
            window.mode = WindowMode::BorderlessFullscreen(MonitorSelection::Entity(entity));
        }
        // Whoever has dragged the window to the projector wants it there.
        (true, None) if projector.is_on => window.mode = WindowMode::BorderlessFullscreen(MonitorSelection::Current),
        (false, None) if !projector.is_on => window.mode = WindowMode::Windowed,
        _ => {}
    }
}
