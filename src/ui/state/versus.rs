//! A second run beside the first, on one seed and one clock.

use super::controls::Controls;
use crate::scene::{Model, Scene};
use crate::sim::Replay;
use crate::ui::workspace::ComparisonSource;
use crate::ui::paint::text::model_name;

/// Whatever tells the two apart.
pub fn names(controls: &Controls) -> Option<[String; 2]> {
    let (own, rival) = (&controls.workspace.open, controls.workspace.comparison.as_ref()?);
    let scenes = [&*controls.playback, controls.rival()?].map(|playback| playback.site().scene());
    let other = match rival {
        ComparisonSource::Measured => return Some([format!("Simulated: {}", model_name(scenes[0].model)), "Measured".into()]),
        ComparisonSource::Variant { names: Some(names), .. } => return Some(names.clone()),
        ComparisonSource::Variant { open, .. } => open,
    };
    Some(match (&own.open_lesson, &other.open_lesson) {
        (Some(own), Some(other)) if own.lesson.title == other.lesson.title && own.setting != other.setting => {
            [(own, other), (other, own)].map(|(one, other)| one.lesson.describe(&one.setting, &other.setting))
        }
        _ if scenes[0].name != scenes[1].name => scenes.map(|scene| scene.name.clone()),
        _ if scenes[0].model != scenes[1].model => scenes.map(|scene| model_name(scene.model).to_owned()),
        _ => ["With your changes".to_owned(), "As it was".to_owned()],
    })
}

/// With the lesson's contrast, or else with the run as it is.
pub fn toggle(controls: &mut Controls) {
    let contrast = controls.workspace.open.open_lesson.as_ref().map(|own| own.lesson.contrast_to(&own.setting));
    match contrast {
        _ if controls.workspace.comparison.is_some() => controls.workspace.stop_comparing(),
        Some(contrast) => controls.workspace.compare(|open| open.with_setting(contrast)),
        None => compare_under(controls.playback.site().scene().model, controls),
    }
}

/// With all that has been done in the run.
pub fn compare_under(model: Model, controls: &mut Controls) {
    let run = Replay::of(controls.playback.simulation());
    controls.workspace.compare(move |open| Ok(open.with_scene(Scene { model, ..run.scene.clone() }).with_commands_of(run)));
}
