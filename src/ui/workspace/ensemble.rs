//! Runs on many seeds, and the chart and the findings of those that have ended.

use crate::export::{LiveChart, Topic};
use crate::lesson::{Answer, Setting};
use crate::sim::LoggedCommand;
use crate::study::ensemble::Ensemble;
use crate::ui::terminal::{Terminal, TerminalText};

pub struct ShownEnsemble {
    pub runs: EnsembleRuns,
    cached: Option<EnsembleChart>,
}

pub enum EnsembleRuns {
    /// Of the runs in the window, with what had been done in them.
    Shown { ensemble: Ensemble, script: Vec<LoggedCommand> },
    /// Those that answer the lesson's question.
    Answer { answer: Answer, setting: Setting },
}

/// It is made anew only when a run has ended, or the topic is another.
struct EnsembleChart {
    done: usize,
    topic: Topic,
    chart: LiveChart,
    findings: Vec<String>,
}

impl ShownEnsemble {
    pub fn of(runs: EnsembleRuns) -> Self {
        Self { runs, cached: None }
    }

    /// If so, it may still hold after a slider has moved.
    pub fn is_answer(&self) -> bool {
        matches!(self.runs, EnsembleRuns::Answer { .. })
    }

    pub fn chart(&self) -> Option<&LiveChart> {
        self.cached.as_ref().map(|cached| &cached.chart)
    }

    pub fn findings(&self) -> &[String] {
        self.cached.as_ref().map_or(&[], |cached| &cached.findings)
    }

    pub fn ensemble(&self) -> &Ensemble {
        match &self.runs {
            EnsembleRuns::Shown { ensemble, .. } | EnsembleRuns::Answer { answer: Answer { ensemble, .. }, .. } => {
                ensemble
            }
        }
    }

    pub fn update(&mut self, topic: Topic, terminal: Terminal) {
        let results = self.ensemble().results();
        let done = results.done();
        if self.cached.as_ref().is_none_or(|cached| (cached.done, cached.topic) != (done, topic)) {
            let (chart, findings) = match &self.runs {
                EnsembleRuns::Shown { .. } => (results.chart(topic), results.findings(results.usual_measure())),
                EnsembleRuns::Answer { answer, .. } => (answer.chart(), answer.findings()),
            };
            if done == results.planned() && self.cached.as_ref().is_none_or(|cached| cached.done != done) {
                findings.iter().for_each(|line| terminal.0(TerminalText::Line(&line.replace(char::is_control, " "))));
            }
            self.cached = Some(EnsembleChart { done, topic, chart, findings });
        }
    }
}
