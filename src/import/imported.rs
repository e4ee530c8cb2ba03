//! What an importer returns: the scene, and what it guessed, left out or still lacks.

use std::collections::BTreeMap;

use bevy::math::DVec2;

use crate::scene::{Diagnostic, FieldPath, Problem, Scene, Shape};

pub(crate) struct Imported {
    /// It may lack exits and start areas. A start area with no `count` gets a guess.
    pub scene: Scene,
    pub report: ImportReport,
    /// By floor, where the reader has any.
    pub(super) evidence: Vec<Evidence>,
    /// For the preview to show beside the result.
    pub original: Option<SourceImage>,
}

impl Imported {
    pub(super) fn of(scene: Scene, report: ImportReport) -> Self {
        Self { scene, report, evidence: Vec::new(), original: None }
    }
}

/// What the input shows of one floor, to check the result against and to join it to others.
#[derive(Clone, Debug, Default)]
pub(super) struct Evidence {
    /// What should have become floor or wall.
    pub enclosed: Vec<Shape>,
    /// What nobody should walk through.
    pub walls: Vec<Shape>,
    /// Each flight, or each whole stair.
    pub stairs: Vec<Shape>,
}

impl Evidence {
    pub fn shapes_mut(&mut self) -> impl Iterator<Item = &mut Shape> {
        [&mut self.enclosed, &mut self.walls, &mut self.stairs].into_iter().flatten()
    }
}

/// The picture that a plan was traced from.
pub(crate) struct SourceImage {
    pub picture: tiny_skia::Pixmap,
    /// Where its lower left corner lies in the scene.
    pub corner_m: DVec2,
    pub size_m: DVec2,
}

/// Each thing is said once, however often it is noted.
#[derive(Clone, Debug, Default)]
pub(crate) struct ImportReport {
    guesses: Vec<String>,
    mended: CountedNotes,
    skipped: CountedNotes,
    needs: Vec<String>,
    /// Doubts, and the warnings of a reader that shows them at their lines.
    pub located: Vec<Diagnostic>,
}

#[derive(Clone, Debug, Default)]
struct CountedNotes(BTreeMap<Note, usize>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Note {
    what: String,
    advice: Option<&'static str>,
}

impl CountedNotes {
    fn add(&mut self, what: String, count: usize, advice: Option<&'static str>) {
        if count > 0 {
            *self.0.entry(Note { what, advice }).or_default() += count;
        }
    }

    fn lines(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(Note { what, advice }, count)| match advice {
            Some(advice) => format!("{what} ({count}); {advice}"),
            None => format!("{what} ({count})"),
        })
    }
}

impl ImportReport {
    /// Follows "guessed": "that the unit is the metre; if not, give --scale".
    pub fn guess(&mut self, what: impl Into<String>) {
        let what = what.into();
        if !self.guesses.contains(&what) {
            self.guesses.push(what);
        }
    }

    /// Follows "mended", in the plural: "outlines that were not closed".
    pub fn mend(&mut self, what: impl Into<String>, count: usize) {
        self.mended.add(what.into(), count, None);
    }

    /// Follows "skipped", in the plural: "texts".
    pub fn skip(&mut self, what: impl Into<String>, count: usize) {
        self.skip_with_advice(what, count, None);
    }

    /// The advice comes after the count: "--lettering 0 keeps them".
    pub fn skip_with_advice(&mut self, what: impl Into<String>, count: usize, advice: Option<&'static str>) {
        self.skipped.add(what.into(), count, advice);
    }

    /// Follows "the plan needs": "an exit: give --exit". The scene cannot run without it.
    pub fn need(&mut self, what: impl Into<String>) {
        self.needs.push(what.into());
    }

    /// Whole sentences on what is probably wrong.
    pub(super) fn doubt(&mut self, sentences: Vec<String>) {
        self.located.extend(sentences.into_iter().map(|sentence| warning(sentence, None)));
    }

    /// Takes in that of another floor.
    pub(super) fn absorb(&mut self, other: Self) {
        other.guesses.into_iter().for_each(|guess| self.guess(guess));
        for (own, others) in [(&mut self.mended, other.mended), (&mut self.skipped, other.skipped)] {
            others.0.into_iter().for_each(|(note, count)| own.add(note.what, count, note.advice));
        }
        self.needs.extend(other.needs);
        self.located.extend(other.located);
    }

    pub fn guessed(&self) -> Vec<String> {
        self.guesses.clone()
    }

    pub fn mended(&self) -> Vec<String> {
        self.mended.lines().collect()
    }

    pub fn skipped(&self) -> Vec<String> {
        self.skipped.lines().collect()
    }

    pub fn needed(&self) -> Vec<String> {
        self.needs.clone()
    }

    /// For commands that go straight on to use the scene.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        [("guessed", self.guessed()), ("mended", self.mended()), ("skipped", self.skipped())]
            .into_iter()
            .flat_map(|(verb, lines)| lines.into_iter().map(move |line| format!("{verb} {line}")))
            .map(|message| warning(message, None))
            .chain(self.located.iter().cloned())
            .collect()
    }
}

/// One that belongs to no field and no line.
pub(super) fn warning(message: String, help: Option<&str>) -> Diagnostic {
    let mut problem = Problem::warning(FieldPath::default(), message);
    problem.help = help.map(str::to_owned);
    problem.into()
}
