//! The runs that answer a lesson's question.

use std::sync::Arc;

use super::{AnswerChart, Lesson, Setting, SliderScale};
use crate::analysis::Measure;
use crate::export::{LiveChart, Topic};
use crate::study::Seeds;
use crate::study::ensemble::{Ensemble, EnsembleVariant, SettingAxis, Workers};

/// The lesson's chart over many seeds, which fills in the background. The runs stop when it is dropped.
pub(crate) struct Answer {
    pub ensemble: Ensemble,
    measure: Measure,
    plot: AnswerPlot,
}

enum AnswerPlot {
    Topic(Topic),
    Across(SettingAxis),
}

impl Lesson {
    /// The settings that the answer compares: a live chart's are this one and its contrast.
    pub(super) fn compared(&self, setting: &Setting) -> Vec<Setting> {
        let setting = self.fitted(setting);
        match &self.chart {
            AnswerChart::Live(_) => vec![setting.clone(), self.contrast_to(&setting)],
            AnswerChart::Across { slider, positions, each } => {
                let lines = match *each {
                    Some(each) => (0..self.sliders[each].positions()).map(|at| setting.with(each, at)).collect(),
                    None => vec![setting],
                };
                lines.iter().flat_map(|line| positions.iter().map(|&at| line.with(*slider, at))).collect()
            }
        }
    }

    /// Whether the answer is the same for both settings, as it is when they differ only in a slider that it goes across.
    pub fn has_one_answer_for(&self, setting: &Setting, other: &Setting) -> bool {
        self.compared(setting) == self.compared(other)
    }

    /// Returns at once.
    pub fn start_answer(&self, setting: &Setting, seeds: Seeds, workers: Workers) -> Answer {
        let (settings, lesson) = (self.compared(setting), Arc::new(self.clone()));
        let varies = |slider: &usize| settings.iter().any(|other| other.0[*slider] != settings[0].0[*slider]);
        let variant = |setting: &Setting| {
            let varied = (0..self.sliders.len()).filter(varies);
            let label: Vec<String> =
                varied.map(|slider| self.sliders[slider].described_at(setting.0[slider])).collect();
            let (lesson, setting) = (Arc::clone(&lesson), setting.clone());
            EnsembleVariant::to_build(label.join(", "), move || lesson.site(&setting))
        };
        let ensemble = Ensemble::start(settings.iter().map(variant).collect(), seeds, workers);
        Answer { ensemble, measure: self.measure, plot: self.plot() }
    }

    fn plot(&self) -> AnswerPlot {
        let (slider, positions, each) = match &self.chart {
            AnswerChart::Live(topic) => return AnswerPlot::Topic(*topic),
            AnswerChart::Across { slider, positions, each } => (&self.sliders[*slider], positions, each),
        };
        AnswerPlot::Across(SettingAxis {
            label: slider.axis_label(),
            xs: positions.iter().map(|&position| slider.scale.value_at(position)).collect(),
            categories: if let SliderScale::Choice(options) = &slider.scale { options.clone() } else { Vec::new() },
            lines: match each.map(|each| &self.sliders[each]) {
                Some(each) => (0..each.positions()).map(|position| each.described_at(position)).collect(),
                None => vec![String::new()],
            },
        })
    }
}

impl Answer {
    /// Of the runs so far.
    pub fn chart(&self) -> LiveChart {
        match &self.plot {
            AnswerPlot::Topic(topic) => self.ensemble.results().chart(*topic),
            AnswerPlot::Across(axis) => self.ensemble.results().chart_across(axis, self.measure),
        }
    }

    /// What the runs so far say, in a few sentences.
    pub fn findings(&self) -> Vec<String> {
        let results = self.ensemble.results();
        match &self.plot {
            AnswerPlot::Across(_) if results.labels.len() > 2 => results.extremes(self.measure),
            _ => results.findings(self.measure),
        }
    }
}
