//! Tells the terminal how each run and each walk has ended.

use bevy::prelude::*;

use crate::analysis::Summary;
use crate::ui::paint::notices::Notices;
use crate::ui::state::controls::Controls;
use crate::ui::state::versus;
use crate::ui::terminal::{Outcome, Terminal};
use crate::view::{Playback, Rig, Stage};

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, (report_ending, report_the_rivals_ending, report_escape, report_straying).chain());
}

/// What to say if the run turns out otherwise than its replay.
#[derive(Resource)]
pub(super) struct Discrepancy(pub Option<String>);

fn report_ending(terminal: Res<Terminal>, playback: Res<Playback>, mut reported: Local<Reported>) {
    if let Some(summary) = reported.news_of(&playback) {
        terminal.0(Outcome::Run(&summary));
    }
}

fn report_the_rivals_ending(controls: Controls, mut reported: Local<Reported>) {
    let terminal = *controls.terminal;
    let Some((rival, [_, name])) = controls.rival().zip(versus::names(&controls)) else { return };
    // The first run's result comes first, whichever ends sooner.
    if !controls.playback.is_over() {
        reported.0 = None;
    } else if let Some(summary) = reported.news_of(rival) {
        terminal.0(Outcome::Said(&format!("\nBeside it, {}:", name.replace(char::is_control, " "))));
        terminal.0(Outcome::Run(&summary));
    }
}

/// The tick of the ending that has been told.
#[derive(Default)]
struct Reported(Option<u64>);

impl Reported {
    fn news_of(&mut self, playback: &Playback) -> Option<Summary> {
        let ended_at = playback.is_over().then(|| playback.simulation().tick());
        let is_news = std::mem::replace(&mut self.0, ended_at) != ended_at && ended_at.is_some();
        is_news.then(|| Summary::of(playback.simulation(), playback.record()))
    }
}

fn report_escape(terminal: Res<Terminal>, playback: Res<Playback>, rig: Res<Rig>, mut was_out: Local<bool>) {
    let stage = if let Rig::Walk(visitor) = &*rig { visitor.stage() } else { Stage::Walking };
    if let (false, Stage::Out(escape)) = (std::mem::replace(&mut *was_out, matches!(stage, Stage::Out(_))), stage) {
        terminal.0(Outcome::Said(&escape.describe(&playback).join(" ")));
    }
}

fn report_straying(
    (terminal, playback): (Res<Terminal>, Res<Playback>),
    mut discrepancy: ResMut<Discrepancy>,
    mut notices: ResMut<Notices>,
) {
    if let Some(discrepancy) = discrepancy.0.take_if(|_| playback.has_strayed()) {
        terminal.0(Outcome::Trouble(&discrepancy));
        notices.post(format!("Note: {discrepancy}."));
    }
}
