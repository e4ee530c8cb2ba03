//! Runs on many seeds, and the chart and the findings of those that have ended.

use crate::export::{LiveChart, Topic};
use crate::lesson::{Answer, Setting};
use crate::sim::LoggedCommand;
use crate::study::ensemble::Ensemble;
use crate::ui::terminal::{Outcome, Terminal};

pub struct ManySeeds {
    pub runs: Runs,
    drawn: Option<Drawn>,
}

pub enum Runs {
    /// Of the runs in the window, with what had been done in them.
    Shown { ensemble: Ensemble, script: Vec<LoggedCommand> },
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
    pub fn of(runs: Runs) -> Self {
        Self { runs, drawn: None }
    }

    /// If so, it may still hold after a slider has moved.
    pub fn is_the_answer(&self) -> bool {
        matches!(self.runs, Runs::Answer { .. })
    }

    pub fn chart(&self) -> Option<&LiveChart> {
        self.drawn.as_ref().map(|drawn| &drawn.chart)
    }

    pub fn findings(&self) -> &[String] {
        self.drawn.as_ref().map_or(&[], |drawn| &drawn.findings)
    }

    pub fn ensemble(&self) -> &Ensemble {
        match &self.runs {
            Runs::Shown { ensemble, .. } | Runs::Answer { answer: Answer { ensemble, .. }, .. } => ensemble,
        }
    }

    pub fn draw(&mut self, topic: Topic, terminal: Terminal) {
        let results = self.ensemble().results();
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
