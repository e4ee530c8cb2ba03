//! The head count.

use bevy_egui::egui::{Color32, ProgressBar, RichText, Ui};

use super::Controls;
use crate::sim::{Ending, Headcount};

const OUT: Color32 = Color32::from_rgb(21, 163, 100);

pub(super) fn show(ui: &mut Ui, controls: &Controls) {
    let playback = &*controls.playback;
    let ending = playback.simulation().ending().filter(|_| playback.is_over());
    let Headcount { people, evacuated, casualties, stranded, inside } =
        Headcount::of(playback.frame(), playback.site().people());
    ui.label(RichText::new(format!("{evacuated} of {people} out")).size(22.0).strong());
    ui.add(ProgressBar::new(evacuated as f32 / people.max(1) as f32).desired_height(6.0).fill(OUT));
    ui.label(format!("{inside} inside,  {stranded} stranded,  {casualties} injured"));
    ui.strong(match ending {
        Some(Ending::EveryoneOut) => "Everyone is out.",
        Some(Ending::NoWayOut) => "Nobody else can leave.",
        Some(Ending::TimeLimit) => "The scene's time is up.",
        Some(Ending::Stalled) => "Stopped: nobody is making headway.",
        None => "Click an exit to close it.",
    });
}
