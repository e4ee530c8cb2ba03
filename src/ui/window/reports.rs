//! Tells the terminal how each run and each walk has ended.

use std::collections::VecDeque;
use std::task::Poll;

use bevy::prelude::*;
use bevy::window::ExitSystems;

use crate::analysis::Summary;
use crate::ui::background::BackgroundTask;
use crate::ui::paint::notices::Notices;
use crate::ui::state::controls::Controls;
use crate::ui::state::versus;
use crate::ui::terminal::{Terminal, TerminalText};
use crate::view::{Playback, Rig, VisitorState};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Results>();
    let endings = (report_ending, report_the_rivals_ending, tell_results).chain();
    app.add_systems(Update, (endings, report_escape, report_straying).chain());
    app.add_systems(Last, tell_the_last_results.after(ExitSystems));
}

/// Those that have yet to be told, in order.
#[derive(Resource, Default)]
struct Results(VecDeque<Report>);

struct Report {
    heading: Option<String>,
    /// Following a fire on takes too long for the time between two pictures.
    summary: BackgroundTask<Summary>,
    has_fire: bool,
}

impl Report {
    fn of(playback: &Playback, heading: Option<String>) -> Self {
        let (simulation, record) = (playback.simulation().clone(), playback.record().clone());
        let has_fire = simulation.air().is_some();
        Self { heading, summary: BackgroundTask::start(move || Summary::of(&simulation, &record)), has_fire }
    }
}

fn tell(heading: Option<String>, summary: Option<Summary>, terminal: &Terminal) {
    heading.iter().for_each(|heading| terminal.0(TerminalText::Line(heading)));
    summary.iter().for_each(|summary| terminal.0(TerminalText::Summary(summary)));
}

fn tell_results(terminal: Res<Terminal>, mut results: ResMut<Results>) {
    while let Some(mut report) = results.0.pop_front() {
        if !report.has_fire {
            tell(report.heading, report.summary.wait(), &terminal);
        } else if let Poll::Ready(summary) = report.summary.poll() {
            tell(report.heading, summary, &terminal);
        } else {
            results.0.push_front(report);
            return;
        }
    }
}

fn tell_the_last_results(terminal: Res<Terminal>, exits: MessageReader<AppExit>, mut results: ResMut<Results>) {
    if !exits.is_empty() {
        results.0.drain(..).for_each(|report| tell(report.heading, report.summary.wait(), &terminal));
    }
}

/// What to say if the run turns out otherwise than its replay.
#[derive(Resource)]
pub(super) struct DivergenceWarning(pub Option<String>);

fn report_ending(playback: Res<Playback>, mut results: ResMut<Results>, mut reported: Local<Reported>) {
    if reported.has_news_of(&playback) {
        results.0.push_back(Report::of(&playback, None));
    }
}

fn report_the_rivals_ending(controls: Controls, mut results: ResMut<Results>, mut reported: Local<Reported>) {
    let Some((rival, [_, name])) = controls.rival().zip(versus::names(&controls)) else { return };
    // The first run's result comes first, whichever ends sooner.
    if !controls.playback.is_over() {
        reported.0 = None;
    } else if reported.has_news_of(rival) {
        let heading = format!("\nBeside it, {}:", name.replace(char::is_control, " "));
        results.0.push_back(Report::of(rival, Some(heading)));
    }
}

/// The tick of the ending that has been told.
#[derive(Default)]
struct Reported(Option<u64>);

impl Reported {
    fn has_news_of(&mut self, playback: &Playback) -> bool {
        let ended_at = playback.is_over().then(|| playback.simulation().tick());
        std::mem::replace(&mut self.0, ended_at) != ended_at && ended_at.is_some()
    }
}

fn report_escape(terminal: Res<Terminal>, playback: Res<Playback>, rig: Res<Rig>, mut was_out: Local<bool>) {
    let stage = if let Rig::Walk(visitor) = &*rig { visitor.state() } else { VisitorState::Walking };
    if let (false, VisitorState::Out(escape)) =
        (std::mem::replace(&mut *was_out, matches!(stage, VisitorState::Out(_))), stage)
    {
        terminal.0(TerminalText::Line(&escape.describe(&playback).join(" ")));
    }
}

fn report_straying(
    (terminal, playback): (Res<Terminal>, Res<Playback>),
    mut divergence_warning: ResMut<DivergenceWarning>,
    mut notices: ResMut<Notices>,
) {
    if let Some(divergence_warning) = divergence_warning.0.take_if(|_| playback.has_diverged()) {
        terminal.0(TerminalText::Warning(&divergence_warning));
        notices.post(format!("Note: {divergence_warning}."));
    }
}
