//! Lessons: a scene with a text, a question, a few sliders and the chart that answers the question.

mod answer;
mod bundled;
mod check;
mod file;
mod opening;
mod slider;

pub(crate) use answer::Answer;
pub(crate) use bundled::{BUNDLED, BundledLesson};
pub(crate) use file::MOST_SEEDS;
pub(crate) use opening::{Content, open, open_scene};
pub(crate) use slider::{Slider, SliderScale};

use crate::analysis::Measure;
use crate::export::Topic;
use crate::scene::{Document, InputError, Override};
use crate::sim::Site;

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub title: String,
    /// Paragraphs of one line each, with a blank line between them. So are the question and the answer.
    pub text: String,
    pub question: String,
    pub answer: String,
    pub sliders: Vec<Slider>,
    pub chart: AnswerChart,
    /// The figure that sums up a run.
    pub measure: Measure,
    /// How many the answer needs.
    pub seeds: usize,
    /// With the lesson's own changes, and before the sliders'.
    base: Document,
    /// The command line's, which come after the sliders'.
    flags: Vec<Override>,
}

/// What answers the question.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum AnswerChart {
    Live(Topic),
    /// The lesson's measure at these positions of a slider, with a line for each position of another if `each` is one.
    Across {
        slider: usize,
        positions: Vec<usize>,
        each: Option<usize>,
    },
}

/// The position of each slider, counted from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Setting(pub Vec<usize>);

impl Setting {
    #[must_use]
    pub fn with(&self, slider: usize, position: usize) -> Self {
        let mut moved = self.clone();
        moved.0[slider] = position;
        moved
    }
}

impl Lesson {
    /// With overrides that overrule the lesson's own and its sliders'.
    #[must_use]
    pub fn with_flags(self, flags: Vec<Override>) -> Self {
        Self { flags, ..self }
    }

    /// Every file that was read for it.
    #[cfg(feature = "view")]
    pub fn files(&self) -> &[std::path::PathBuf] {
        self.base.files()
    }

    pub fn start(&self) -> Setting {
        Setting(self.sliders.iter().map(|slider| slider.start).collect())
    }

    /// The sliders that have a contrast go there, or back to their start if they are there. The others stay.
    pub fn contrast_to(&self, setting: &Setting) -> Setting {
        let opposite = |(slider, position): (&Slider, usize)| match slider.contrast {
            Some(contrast) if contrast == position => slider.start,
            contrast => contrast.unwrap_or(position),
        };
        Setting(self.positions(setting).map(opposite).collect())
    }

    /// A setting of an earlier version of the lesson, as far as it suits this one.
    pub fn fitted(&self, setting: &Setting) -> Setting {
        Setting(self.positions(setting).map(|(_, position)| position).collect())
    }

    pub fn document(&self, setting: &Setting) -> Result<Document, InputError> {
        let mut document = self.base.clone();
        for (slider, position) in self.positions(setting) {
            slider.changes_at(position).iter().try_for_each(|change| change.apply(&mut document))?;
        }
        self.flags.iter().try_for_each(|flag| document.set(flag))?;
        Ok(document)
    }

    pub fn site(&self, setting: &Setting) -> Result<Site, InputError> {
        Site::of(&self.document(setting)?)
    }

    /// The sliders in which a setting differs from another, as in "Desired speed 5 m/s". If there is none, the first.
    pub fn describe(&self, setting: &Setting, other: &Setting) -> String {
        let (setting, other) = (self.fitted(setting), self.fitted(other));
        let differing =
            (0..self.sliders.len()).filter(|&at| setting.0[at] != other.0[at] || at == 0 && setting == other);
        differing.map(|at| self.sliders[at].described_at(setting.0[at])).collect::<Vec<_>>().join(", ")
    }

    fn positions<'a>(&'a self, setting: &'a Setting) -> impl Iterator<Item = (&'a Slider, usize)> {
        self.sliders.iter().enumerate().map(|(index, slider)| {
            (slider, setting.0.get(index).copied().filter(|&at| at < slider.positions()).unwrap_or(slider.start))
        })
    }
}
