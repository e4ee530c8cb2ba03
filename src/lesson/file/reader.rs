//! Reads words from a lesson's file, and points at what is wrong in it.

use crate::lesson::slider::Template;
use crate::scene::{Diagnostic, FieldPath, InputError, Problem, Source};

pub(super) struct LessonReader<'a> {
    pub source: &'a Source,
}

impl LessonReader<'_> {
    pub fn refusal(&self, path: FieldPath, message: impl Into<String>) -> InputError {
        self.located(Problem::error(path, message))
    }

    pub fn located(&self, problem: Problem) -> InputError {
        Diagnostic::at(self.source.place_of(&problem.path), problem).into()
    }

    pub fn label(&self, path: FieldPath, text: &str) -> Result<String, InputError> {
        Some(one_line(text)).filter(|label| !label.is_empty()).ok_or_else(|| self.refusal(path, "it must not be empty"))
    }

    /// The overrides in the field `set` of the value at `owner`.
    pub fn templates(&self, owner: &FieldPath, set: &[String]) -> Result<Vec<Template>, InputError> {
        let template = |(at, text): (FieldPath, &String)| match text.split_once('=') {
            Some((path, value)) => {
                Ok(Template { path: path.into(), value: value.into(), place: self.source.place_of(&at) })
            }
            None => Err(self.refusal(at, "expected PATH=VALUE, such as \"routing=Nearest\"")),
        };
        owner.items("set", set).map(template).collect()
    }
}

pub(super) fn one_line(text: &str) -> String {
    let words = text.split(|letter: char| letter.is_control() || letter == ' ').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
