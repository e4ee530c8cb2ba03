//! Lessons: a scene with a text, a question, a few sliders and the chart that answers the question.

mod answer;
mod bundled;
mod check;
mod file;
mod slider;

use std::path::{Path, PathBuf};

pub(crate) use answer::Answer;
pub(crate) use bundled::{BUNDLED, Bundled};
pub(crate) use file::MOST_SEEDS;
pub(crate) use slider::{Scale, Slider};

use crate::analysis::Measure;
use crate::export::Topic;
use crate::import;
use crate::scene::{self, Document, Excerpt, InputError, Override, Source, suggestion};
use crate::sim::Site;

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub title: String,
    /// Paragraphs of one line each, with a blank line between them. So are the question and the answer.
    pub text: String,
    pub question: String,
    pub answer: String,
    pub sliders: Vec<Slider>,
    pub chart: Chart,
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
pub(crate) enum Chart {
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

/// An override, and where the lesson's file has it.
#[derive(Clone, Debug)]
struct Change {
    change: Override,
    place: Excerpt,
}

impl Change {
    fn apply(&self, document: &mut Document) -> Result<(), InputError> {
        document.set_from(&self.change, &self.place)
    }
}

impl Lesson {
    /// Reads a lesson's file, or else the bundled lesson of that name. `None` if it is neither.
    pub fn open(name: &Path) -> Option<Result<Self, InputError>> {
        if !name.is_file() {
            return Bundled::find(name.to_str()?).map(Bundled::lesson);
        }
        if !import::has_extension(name, &["ron"]) {
            return None;
        }
        let source = Source::read(name).ok().filter(file::is_a_lesson)?;
        Some(file::read(&source, Some(name)))
    }

    /// With overrides that overrule the lesson's own and its sliders'.
    #[must_use]
    pub fn with_flags(self, flags: Vec<Override>) -> Self {
        Self { flags, ..self }
    }

    /// Every file that was read for it.
    pub fn files(&self) -> &[PathBuf] {
        self.base.files()
    }

    pub fn start(&self) -> Setting {
        Setting(self.sliders.iter().map(|slider| slider.start).collect())
    }

    /// What the start is worth comparing with.
    pub fn contrast(&self) -> Setting {
        self.contrast_to(&self.start())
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
        let document = self.document(setting)?;
        Site::new(&document.scene).map_err(|error| document.locate_all(error))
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

/// As [`import::open`], and a lesson stands for its scene with the sliders at their start.
pub(crate) fn open_scene(name: &Path) -> Result<Document, InputError> {
    match Lesson::open(name) {
        Some(lesson) => lesson.and_then(|lesson| lesson.document(&lesson.start())),
        None => import::open(name).map_err(|error| suggesting_lessons(name, error)),
    }
}

/// A name that stands for nothing may be a lesson's, misspelt.
fn suggesting_lessons(name: &Path, mut error: InputError) -> InputError {
    if name.extension().is_none() && !name.exists() {
        let names = scene::BUNDLED.iter().map(|scene| scene.name).chain(BUNDLED.iter().map(|lesson| lesson.name));
        let help = suggestion(&name.to_string_lossy(), names);
        error.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.problem.help = Some(help.clone()));
    }
    error
}
