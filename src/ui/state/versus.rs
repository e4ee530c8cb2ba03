//! A second run beside the first, on one seed and one clock.

use super::controls::Controls;
use crate::scene::Model;

/// Whatever tells the two apart.
pub fn names(controls: &Controls) -> Option<[String; 2]> {
    let scenes = [&*controls.playback, controls.rival()?].map(|playback| playback.site().scene());
    Some(controls.workspace.comparison.as_ref()?.names(&controls.workspace.open, scenes))
}

pub fn toggle(controls: &mut Controls) {
    controls.workspace.toggle_comparison(controls.playback.simulation());
}

pub fn compare_under(model: Model, controls: &mut Controls) {
    controls.workspace.compare_under(model, controls.playback.simulation());
}
