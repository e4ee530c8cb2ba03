//! The spread over many seeds, in place of the live chart.

use bevy_egui::egui::{self, ProgressBar, RichText, Ui};

use super::desk::Teaching;
use super::style::{ACCENT, DANGER, TEXT};
use super::{Controls, Outcome, Terminal, chart, versus};
use crate::export::{LiveChart, Topic};
use crate::lesson::{Answer, Setting};
use crate::sim::LoggedCommand;
use crate::study::spread::{Seeds, Spread, Variant, Workers};

const COUNTS: [usize; 5] = [5, 10, 20, 50, 200];
const USUAL_COUNT: usize = 20;

pub(super) struct ManySeeds {
    runs: Runs,
    drawn: Option<Drawn>,
}

enum Runs {
    /// Of the runs in the window, with what had been done in them.
    Shown { spread: Spread, script: Vec<LoggedCommand> },
    /// Those that answer the lesson's question.
    Answer { answer: Answer, setting: Setting },
}

/// It is made anew only when a run has ended, or the topic is another.
struct Drawn {
    done: usize,
    topic: Topic,
    chart: LiveChart,
    findings: Vec<String>,
}

impl ManySeeds {
    /// If so, it may still hold after a slider has moved.
    pub fn is_the_answer(&self) -> bool {
        matches!(self.runs, Runs::Answer { .. })
    }

    pub fn chart(&self) -> Option<&LiveChart> {
        self.drawn.as_ref().map(|drawn| &drawn.chart)
    }

    fn spread(&self) -> &Spread {
        match &self.runs {
            Runs::Shown { spread, .. } | Runs::Answer { answer: Answer { spread, .. }, .. } => spread,
        }
    }

    fn draw(&mut self, topic: Topic, terminal: Terminal) {
        let results = self.spread().results();
        let done = results.done();
        if self.drawn.as_ref().is_none_or(|drawn| (drawn.done, drawn.topic) != (done, topic)) {
            let (chart, findings) = match &self.runs {
                Runs::Shown { .. } => (results.chart(topic), results.findings(results.usual_measure())),
                Runs::Answer { answer, .. } => (answer.chart(), answer.findings()),
            };
            if done == results.planned() && self.drawn.as_ref().is_none_or(|drawn| drawn.done != done) {
                findings.iter().for_each(|line| terminal.0(Outcome::Said(&line.replace(char::is_control, " "))));
            }
            self.drawn = Some(Drawn { done, topic, chart, findings });
        }
    }
}

fn from_the_seed_shown(controls: &Controls, count: usize) -> Seeds {
    Seeds { first: controls.playback.simulation().seed(), count }
}

pub(super) fn run_those_shown(controls: &mut Controls, count: Option<usize>) {
    controls.panels.hides_results = false;
    let own = controls.playback.simulation();
    // Measured tracks have no seed.
    let rival =
        controls.rival().filter(|_| controls.desk.rival.as_ref().is_some_and(|rival| rival.subject().is_some()));
    let variants = match (rival, versus::names(controls)) {
        (Some(rival), Some([first, second])) => {
            vec![Variant::of_run(first, own), Variant::of_run(second, rival.simulation())]
        }
        _ => vec![Variant::of_run("", own)],
    };
    let seeds = from_the_seed_shown(controls, count.unwrap_or(USUAL_COUNT));
    let (spread, script) = (Spread::start(variants, seeds, Workers::beside_a_window()), own.script().to_vec());
    controls.desk.seeds = Some(ManySeeds { runs: Runs::Shown { spread, script }, drawn: None });
}

pub(super) fn run_the_answer(controls: &mut Controls, count: Option<usize>) {
    let Some(Teaching { lesson, setting }) = controls.desk.subject.teaching.clone() else { return };
    let seeds = from_the_seed_shown(controls, count.unwrap_or(lesson.seeds));
    controls.panels.hides_results = false;
    let answer = lesson.start_answer(&setting, seeds, Workers::beside_a_window());
    controls.desk.seeds = Some(ManySeeds { runs: Runs::Answer { answer, setting }, drawn: None });
}

/// A spread must never stand under a run that it is not about.
pub(super) fn keep_in_step(controls: &mut Controls) {
    let Some(seeds) = &controls.desk.seeds else { return };
    match (&seeds.runs, &controls.desk.subject.teaching) {
        (Runs::Shown { script, .. }, _) if script == controls.playback.simulation().script() => {}
        (Runs::Answer { setting, .. }, Some(now)) if now.lesson.has_one_answer_for(setting, &now.setting) => {}
        (Runs::Answer { .. }, Some(_)) => run_the_answer(controls, Some(seeds.spread().results().seeds.count)),
        _ => controls.desk.seeds = None,
    }
}

/// Beside the chart.
pub(super) fn show_findings(ui: &mut Ui, controls: &mut Controls) {
    let Some(seeds) = &mut controls.desk.seeds else { return };
    seeds.draw(controls.panels.topic, *controls.terminal);
    let (results, is_the_answer) = (seeds.spread().results(), seeds.is_the_answer());
    let (done, planned, mut count) = (results.done(), results.planned(), results.seeds.count);
    let (was_count, mut closes) = (count, false);
    let trouble = seeds.spread().error().map(|error| RichText::new(error.to_string()).color(DANGER));
    let findings = seeds.drawn.iter().flat_map(|drawn| &drawn.findings).map(|line| RichText::new(line).color(TEXT));
    let lines: Vec<RichText> = trouble.into_iter().chain(findings).collect();
    ui.horizontal(|ui| {
        egui::ComboBox::from_id_salt("seeds").selected_text(format!("{count} seeds")).width(96.0).show_ui(ui, |ui| {
            COUNTS.into_iter().for_each(|one| _ = ui.selectable_value(&mut count, one, format!("{one} seeds")));
        });
        ui.label(if done < planned { format!("{done} of {planned}") } else { format!("{done} runs") });
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            closes = ui.button("Close").on_hover_text("Back to the live chart").clicked();
            if is_the_answer {
                chart::show_saving(ui, controls);
            }
        });
    });
    ui.add(ProgressBar::new(done as f32 / planned.max(1) as f32).desired_height(4.0).fill(ACCENT));
    if !is_the_answer {
        chart::show_choice(ui, controls);
    }
    egui::ScrollArea::vertical().show(ui, |ui| lines.into_iter().for_each(|line| _ = ui.label(line)));
    match (closes, count != was_count) {
        (true, _) => controls.desk.seeds = None,
        (_, true) if is_the_answer => run_the_answer(controls, Some(count)),
        (_, true) => run_those_shown(controls, Some(count)),
        _ => {}
    }
}
