//! The head count.

use bevy_egui::egui::{Color32, Label, ProgressBar, RichText, Ui};

use crate::sim::{Ending, Headcount};
use crate::ui::paint::captions;
use crate::ui::state::playback::Playbacks;
use crate::ui::workspace::Workspace;
use crate::view::Playback;

const OUT: Color32 = Color32::from_rgb(21, 163, 100);

pub(super) fn show(ui: &mut Ui, playbacks: &Playbacks, workspace: &Workspace) {
    let own = &*playbacks.own;
    if let Some((other, names)) = playbacks.named_comparison(workspace) {
        // Each picture has its own count.
        for (playback, name) in [own, other].into_iter().zip(names) {
            ui.add(Label::new(RichText::new(name).strong()).truncate());
            ui.label(rest(playback));
        }
        return;
    }
    let Headcount { people, evacuated, .. } = captions::headcount(own);
    ui.label(RichText::new(format!("{evacuated} of {people} out")).size(22.0).strong());
    ui.add(ProgressBar::new(evacuated as f32 / people.max(1) as f32).desired_height(6.0).fill(OUT));
    ui.label(rest(own));
    ui.strong(ending(own).unwrap_or(if own.site().exits().is_empty() { "" } else { "Click an exit to close it." }));
}

fn rest(playback: &Playback) -> String {
    let Headcount { casualties, stranded, inside, .. } = captions::headcount(playback);
    let harmed = match playback.frame().overcome() {
        0 => format!("{casualties} injured"),
        overcome if overcome == casualties => format!("{overcome} overcome"),
        overcome => format!("{overcome} overcome,  {} injured", casualties - overcome),
    };
    format!("{inside} inside,  {stranded} stranded,  {harmed}")
}

fn ending(playback: &Playback) -> Option<&'static str> {
    if playback.simulation().halted_s().is_some() && !playback.is_over() {
        return Some("Nobody else can leave. The fire burns on.");
    }
    Some(match playback.simulation().ending().filter(|_| playback.is_over())? {
        Ending::EveryoneOut => "Everyone is out.",
        Ending::NoWayOut => "Nobody else can leave.",
        Ending::TimeLimit => "Out of time.",
        Ending::Stalled => "Stopped: nobody is making headway.",
    })
}
