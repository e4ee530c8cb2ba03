//! Files of `key = value` lines, with `%` starting a comment.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::disk;
use crate::import::imported::warning;
use crate::import::text::read_source;
use crate::scene::{Diagnostic, Excerpt, FieldPath, InputError, Problem, Source, suggestion};

const QUOTES: [char; 7] = ['"', '\'', '“', '”', '„', '‘', '’'];
const MOST_SETTINGS: usize = 2000;

struct ConfLine {
    /// In lower case.
    key: String,
    key_span: Range<usize>,
    value_span: Range<usize>,
}

/// A value with the place where it was written.
#[derive(Clone)]
pub(super) struct Located<T> {
    pub value: T,
    pub place: Excerpt,
}

pub(super) struct ConfFile {
    file: PathBuf,
    source: Source,
    lines: Vec<ConfLine>,
    /// Every key that was asked for, present or not.
    known_keys: Vec<String>,
}

impl ConfFile {
    pub fn read(file: &Path) -> Result<Self, InputError> {
        let source = read_source(file)?;
        let mut conf =
            Self { file: file.to_owned(), source: source.clone(), lines: Vec::new(), known_keys: Vec::new() };
        let span_of = |part: &str| {
            let start = part.as_ptr().addr() - source.text.as_ptr().addr();
            start..start + part.len()
        };
        for line in source.text.lines().map(without_comment) {
            let Some((key, value)) = line.split_once('=') else {
                if line.is_empty() {
                    continue;
                }
                return Err(refusal_at(source.place(span_of(line)), "expected `key = value`".to_owned()));
            };
            if conf.lines.len() == MOST_SETTINGS {
                let message = format!("the file is past the limit of {MOST_SETTINGS} settings");
                return Err(refusal_at(source.place(span_of(key)), message));
            }
            let (key, value) = (key.trim(), value.trim().trim_end_matches(';').trim_end().trim_matches(QUOTES));
            if conf.find(key).is_some_and(|earlier| &source.text[earlier.value_span.clone()] != value) {
                let message = format!("`{key}` is given twice, with different values");
                return Err(refusal_at(source.place(span_of(key)), message));
            }
            conf.lines.push(ConfLine { key: key.to_lowercase(), key_span: span_of(key), value_span: span_of(value) });
        }
        Ok(conf)
    }

    pub fn text(&mut self, key: &str) -> Option<Located<String>> {
        self.known_keys.push(key.to_owned());
        let span = self.find(key)?.value_span.clone();
        Some(Located { value: self.source.text[span.clone()].to_owned(), place: self.source.place(span) })
    }

    pub fn number(&mut self, key: &str) -> Result<Option<Located<f64>>, InputError> {
        let Some(Located { value, place }) = self.text(key) else {
            return Ok(None);
        };
        match parse_number(&value) {
            Ok(value) => Ok(Some(Located { value, place })),
            Err(fault) => Err(refusal_at(place, format!("{key}: `{value}` {fault}"))),
        }
    }

    pub fn whole_number(&mut self, key: &str, most: u32) -> Result<Option<Located<u32>>, InputError> {
        let Some(Located { value, place }) = self.number(key)? else {
            return Ok(None);
        };
        if value.fract() != 0.0 || !(0.0..=f64::from(most)).contains(&value) {
            let message = format!("{key}: expected a whole number from 0 to the limit of {most}, not {value}");
            return Err(refusal_at(place, message));
        }
        Ok(Some(Located { value: value as u32, place }))
    }

    /// The value that `read` finds for a key that must be there.
    pub fn required<T>(
        &mut self,
        key: &str,
        read: impl FnOnce(&mut Self, &str) -> Result<Option<T>, InputError>,
    ) -> Result<T, InputError> {
        read(self, key)?.ok_or_else(|| {
            let problem = Problem::error(FieldPath::default(), format!("{} has no `{key}`", self.source.name));
            let misspelt = self.unknown_lines().find(|line| strsim::damerau_levenshtein(&line.key, key) == 1);
            match misspelt.filter(|line| !line.key.ends_with(|last: char| last.is_ascii_digit())) {
                Some(line) => Diagnostic::at(
                    self.source.place(line.key_span.clone()),
                    problem.with_help(format!("did you mean `{key}`?")),
                )
                .into(),
                None => problem.into(),
            }
        })
    }

    /// A file that the conf names, relative to the conf itself.
    pub fn beside(&self, name: &str) -> PathBuf {
        let exact = self.file.with_file_name(name.replace('\\', "/"));
        // Plans that were made on Windows often name their picture in another letter case.
        let folder = exact.parent().map(|folder| Path::new(".").join(folder));
        let mut neighbours = folder.into_iter().flat_map(|folder| disk::files_in(&folder));
        let is_same =
            |file: &PathBuf| exact.file_name().zip(file.file_name()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
        let in_another_case = if disk::exists(&exact) { None } else { neighbours.find(is_same) };
        in_another_case.unwrap_or(exact)
    }

    /// One warning for the keys that mean nothing to this program, and one for each that nobody asked for.
    pub fn unused_key_warnings(&mut self, ignored: &[&str]) -> Vec<Diagnostic> {
        let present: Vec<&str> = ignored.iter().copied().filter(|key| self.text(key).is_some()).collect();
        let mut warnings = Vec::new();
        if !present.is_empty() {
            let message = format!(
                "skipped {} settings of the program that this file was made for: {}",
                present.len(),
                present.join(", ")
            );
            warnings.push(warning(message, None));
        }
        warnings.extend(self.unknown_lines().map(|line| {
            let problem = Problem::warning(FieldPath::default(), format!("skipped the unknown key `{}`", line.key));
            let help = suggestion(&line.key, self.known_keys.iter().map(String::as_str));
            Diagnostic::at(self.source.place(line.key_span.clone()), problem.with_help(help))
        }));
        warnings
    }

    fn unknown_lines(&self) -> impl Iterator<Item = &ConfLine> {
        self.lines.iter().filter(|line| !self.known_keys.iter().any(|key| key.eq_ignore_ascii_case(&line.key)))
    }

    fn find(&self, key: &str) -> Option<&ConfLine> {
        self.lines.iter().find(|line| line.key.eq_ignore_ascii_case(key))
    }
}

pub(super) fn refusal_at(place: Excerpt, message: String) -> InputError {
    Diagnostic::at(place, Problem::error(FieldPath::default(), message)).into()
}

/// People also start comments as in other files of this look, but those marks may be part of a file's name.
fn without_comment(line: &str) -> &str {
    let starts_a_comment = |&(at, letter): &(usize, char)| {
        letter == '%' || (matches!(letter, '#' | ';') && line[..at].chars().next_back().is_none_or(char::is_whitespace))
    };
    line[..line.char_indices().find(starts_a_comment).map_or(line.len(), |(at, _)| at)].trim()
}

fn parse_number(text: &str) -> Result<f64, &'static str> {
    let could_group_thousands =
        text.split_once(',').is_some_and(|(whole, rest)| rest.len() == 3 && !whole.starts_with('0'));
    match text.replace(',', ".").parse::<f64>() {
        Ok(_) if could_group_thousands && !text.contains(['e', 'E']) => Err("is ambiguous; write it without a comma"),
        Ok(number) if number.is_finite() => Ok(number),
        _ => Err("is not a number"),
    }
}

#[cfg(test)]
mod tests {
    use super::parse_number;

    #[test]
    fn a_comma_is_a_decimal_point_unless_it_could_group_thousands() {
        assert_eq!(parse_number("1,2e5"), Ok(1.2e5));
        assert_eq!(parse_number("0,161"), Ok(0.161));
        assert!(parse_number("2,000").is_err());
        assert!(parse_number("NaN").is_err());
    }
}
