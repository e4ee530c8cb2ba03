//! `--set PATH=VALUE`: changes any field of a scene.
//!
//! The scene is written out in full, the value's text is swapped, and the result is read again. So every field can
//! be set, in the spelling of a scene file, and there is no second list of fields to keep up to date.

use std::ops::Range;
use std::str::FromStr;

use super::problem::PathStep;
use super::syntax::RonMember;
use super::{
    Diagnostic, Document, Excerpt, FieldOrigin, FieldPath, InputError, Problem, Scene, Source, parse, suggestion,
    syntax,
};

/// A new value for one field, or for the same field of several list items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Override {
    path: String,
    value: String,
    /// As the user typed it, for messages.
    spelling: String,
}

impl Override {
    /// `path` is dotted, and names a list item by number, by name or with `*`. `value` is RON.
    pub fn new(path: &str, value: impl std::fmt::Display) -> Self {
        let value = value.to_string();
        Self { spelling: format!("--set {path}={value}"), path: path.trim().to_owned(), value: value.trim().to_owned() }
    }

    /// Shows the override in messages as the flag that it came from.
    #[must_use]
    pub(crate) fn spelled(self, spelling: String) -> Self {
        Self { spelling, ..self }
    }
}

/// As `PATH=VALUE`.
impl std::fmt::Display for Override {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}={}", self.path, self.value)
    }
}

impl FromStr for Override {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (path, value) = text.split_once('=').ok_or("expected PATH=VALUE, such as routing=Nearest")?;
        Ok(Self::new(path, value))
    }
}

/// A field that an override's path leads to.
struct TargetField {
    path: FieldPath,
    span: Range<usize>,
}

impl Document {
    /// Applies the override. The document is unchanged if that fails.
    pub fn set(&mut self, change: &Override) -> Result<(), InputError> {
        self.set_from(change, &Source::new("command line", &change.spelling).whole())
    }

    /// The same for an override that was written in a file.
    pub(crate) fn set_from(&mut self, change: &Override, flag: &Excerpt) -> Result<(), InputError> {
        let refuse = |problem| Diagnostic::at(flag.clone(), problem);
        let text = parse::write(&self.scene);
        let targets = find_targets(&text, &change.path).map_err(refuse)?;

        // A shell strips quotes, so text may come without them.
        let quoted = ron::to_string(&change.value).unwrap_or_default();
        let changed = replace(&text, &targets, &change.value)
            .or_else(|problem| replace(&text, &targets, &quoted).map_err(|_| problem))
            .map_err(refuse)?;
        self.scene = Scene { missing_files: std::mem::take(&mut self.scene.missing_files), ..changed };
        for target in targets {
            self.record_origin(target.path, FieldOrigin::Line(flag.clone()));
        }
        Ok(())
    }
}

fn replace(text: &str, targets: &[TargetField], value: &str) -> Result<Scene, Problem> {
    // Otherwise the value could close its own brackets and set other fields.
    if ron::value::RawValue::from_ron(value).is_err() {
        return Err(Problem::error(targets[0].path.clone(), format!("`{value}` is not one whole value")));
    }
    let mut changed = text.to_owned();
    for target in targets.iter().rev() {
        changed.replace_range(target.span.clone(), value);
    }
    parse::parse(&Source::new("", &changed)).map_err(|error| error.problem)
}

fn find_targets(text: &str, path: &str) -> Result<Vec<TargetField>, Problem> {
    let mut targets = vec![TargetField { path: FieldPath::default(), span: syntax::root(text) }];
    for word in path.replace(']', "").split(['.', '[']) {
        let mut next = Vec::new();
        for target in &targets {
            next.extend(members_called(word, text, target)?);
        }
        targets = next;
    }
    if targets.is_empty() {
        return Err(Problem::error(FieldPath::default(), format!("`{path}` matches nothing: the list is empty")));
    }
    Ok(targets)
}

fn members_called(word: &str, text: &str, owner: &TargetField) -> Result<Vec<TargetField>, Problem> {
    let members = syntax::members(text, owner.span.clone());
    let is_struct = members.iter().any(|member| member.key.is_some());
    let names: Vec<Option<String>> =
        members.iter().map(|member| member.key.map(str::to_owned).or_else(|| item_name(text, member))).collect();
    let is_meant = |index: usize| match word.parse::<usize>() {
        Ok(number) => !is_struct && number == index,
        Err(_) => (word == "*" && !is_struct) || names[index].as_deref() == Some(word),
    };
    let found: Vec<TargetField> = (members.iter().enumerate())
        .filter(|&(index, _)| is_meant(index))
        .map(|(index, member)| TargetField {
            path: owner.path.then(member.key.map_or(PathStep::Index(index), |key| PathStep::Field(key.to_owned()))),
            span: member.value.clone(),
        })
        .collect();

    let known = names.iter().flatten().map(String::as_str).filter(|name| !name.is_empty());
    let problem = |message: String| Problem::error(owner.path.clone(), message);
    if !found.is_empty() || (word == "*" && !is_struct) {
        Ok(found)
    } else if is_struct {
        Err(problem(format!("unknown field `{word}`")).with_help(suggestion(word, known)))
    } else if members.is_empty() {
        Err(problem(format!("`{}` has no part `{word}`; set the whole value", &text[owner.span.clone()])))
    } else if word.parse::<usize>().is_ok() || known.clone().next().is_none() {
        Err(problem(format!("there is no item `{word}`; items are numbered from 0 to {}", members.len() - 1)))
    } else {
        Err(problem(format!("there is no item called `{word}`")).with_help(suggestion(word, known)))
    }
}

fn item_name(text: &str, item: &RonMember) -> Option<String> {
    let name = syntax::members(text, item.value.clone()).into_iter().find(|field| field.key == Some("name"))?;
    ron::from_str(&text[name.value]).ok()
}
