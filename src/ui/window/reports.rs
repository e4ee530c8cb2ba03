//! Tells the terminal how each run and each walk has ended.

use std::collections::VecDeque;
use std::task::Poll;

use bevy::prelude::*;
use bevy::window::ExitSystems;

use crate::analysis::Summary;
use crate::language::Language;
use crate::ui::background::BackgroundTask;
use crate::ui::paint::notices::Notices;
use crate::ui::state::game::GamePlay;
use crate::ui::state::playback::Playbacks;
use crate::ui::terminal::{Terminal, TerminalText};
use crate::ui::workspace::Workspace;
use crate::view::{Playback, Rig, VisitorState};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<PendingSummaries>();
    let is_wanted = |play: Option<Res<GamePlay>>| play.is_none() && !cfg!(target_family = "wasm");
    let endings = (report_ending, report_comparison_ending, print_summaries).chain().run_if(is_wanted);
    app.add_systems(Update, (endings, report_escape, report_divergence).chain());
    app.add_systems(Last, print_last_summaries.after(ExitSystems));
}

/// Those that have yet to be told, in order.
#[derive(Resource, Default)]
struct PendingSummaries(VecDeque<PendingSummary>);

struct PendingSummary {
    heading: Option<String>,
    /// Following a fire on takes too long for the time between two pictures.
    summary: BackgroundTask<Summary>,
    has_fire: bool,
}

impl PendingSummary {
    fn of(playback: &Playback, heading: Option<String>) -> Self {
        let (simulation, record) = (playback.simulation().clone(), playback.record().clone());
        let has_fire = simulation.air().is_some();
        Self { heading, summary: BackgroundTask::start(move || Summary::of(&simulation, &record)), has_fire }
    }
}

fn print_summary(heading: Option<String>, summary: Option<Summary>, terminal: &Terminal) {
    heading.iter().for_each(|heading| terminal.0(TerminalText::Line(heading)));
    summary.iter().for_each(|summary| terminal.0(TerminalText::Summary(summary)));
}

fn print_summaries(terminal: Res<Terminal>, mut results: ResMut<PendingSummaries>) {
    while let Some(mut report) = results.0.pop_front() {
        if !report.has_fire {
            print_summary(report.heading, report.summary.wait(), &terminal);
        } else if let Poll::Ready(summary) = report.summary.poll() {
            print_summary(report.heading, summary, &terminal);
        } else {
            results.0.push_front(report);
            return;
        }
    }
}

fn print_last_summaries(terminal: Res<Terminal>, exits: MessageReader<AppExit>, mut results: ResMut<PendingSummaries>) {
    if !exits.is_empty() {
        results.0.drain(..).for_each(|report| print_summary(report.heading, report.summary.wait(), &terminal));
    }
}

/// What to say if the run turns out otherwise than its replay.
#[derive(Resource)]
pub(super) struct DivergenceWarning(pub Option<String>);

fn report_ending(playback: Res<Playback>, mut results: ResMut<PendingSummaries>, mut reported: Local<ReportedEnding>) {
    if reported.has_newly_ended(&playback) {
        results.0.push_back(PendingSummary::of(&playback, None));
    }
}

fn report_comparison_ending(
    playbacks: Playbacks,
    workspace: Res<Workspace>,
    mut results: ResMut<PendingSummaries>,
    mut reported: Local<ReportedEnding>,
) {
    let Some((other, [_, name])) = playbacks.named_comparison(&workspace) else { return };
    // The first run's result comes first, whichever ends sooner.
    if !playbacks.own.is_over() {
        reported.0 = None;
    } else if reported.has_newly_ended(other) {
        let heading = format!("\nBeside it, {}:", name.replace(char::is_control, " "));
        results.0.push_back(PendingSummary::of(other, Some(heading)));
    }
}

/// The tick of the ending that has been told.
#[derive(Default)]
struct ReportedEnding(Option<u64>);

impl ReportedEnding {
    fn has_newly_ended(&mut self, playback: &Playback) -> bool {
        let ended_at = playback.is_over().then(|| playback.simulation().tick());
        std::mem::replace(&mut self.0, ended_at) != ended_at && ended_at.is_some()
    }
}

fn report_escape(terminal: Res<Terminal>, playback: Res<Playback>, rig: Res<Rig>, mut was_out: Local<bool>) {
    let state = if let Rig::Walk(visitor) = &*rig { visitor.state() } else { VisitorState::Walking };
    if let (false, VisitorState::Out(escape)) =
        (std::mem::replace(&mut *was_out, matches!(state, VisitorState::Out(_))), state)
    {
        terminal.0(TerminalText::Line(&escape.describe(&playback, Language::English).join(" ")));
    }
}

fn report_divergence(
    (terminal, playback): (Res<Terminal>, Res<Playback>),
    mut divergence_warning: ResMut<DivergenceWarning>,
    mut notices: ResMut<Notices>,
) {
    if let Some(divergence_warning) = divergence_warning.0.take_if(|_| playback.has_diverged()) {
        terminal.0(TerminalText::Warning(&divergence_warning));
        notices.post(format!("Note: {divergence_warning}."));
    }
}
