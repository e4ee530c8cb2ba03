//! Something wrong with a scene, and the address of the field at fault.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum PathStep {
    Field(String),
    Index(usize),
}

/// The address of a field in a scene, shown as `floors[0].exits[2].capacity`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct FieldPath(pub(super) Vec<PathStep>);

impl FieldPath {
    /// The address of a field of the scene itself.
    pub(crate) fn of(field: &str) -> Self {
        Self::default().field(field)
    }

    /// The address of a field of the value here.
    #[must_use]
    pub(crate) fn field(&self, name: &str) -> Self {
        self.then(PathStep::Field(name.to_owned()))
    }

    /// The address of an item of the list here.
    #[must_use]
    pub(crate) fn index(&self, index: usize) -> Self {
        self.then(PathStep::Index(index))
    }

    /// Whether this is the address of the whole scene.
    pub(crate) fn is_root(&self) -> bool {
        self.0.is_empty()
    }

    /// Each item of the list in the field `name`, with its address.
    pub(crate) fn items<'a, T>(&self, name: &str, list: &'a [T]) -> impl Iterator<Item = (Self, &'a T)> + use<'a, T> {
        let path = self.field(name);
        list.iter().enumerate().map(move |(index, item)| (path.index(index), item))
    }

    /// The name of each list that the address leads into, with the index in it, up to the first other field.
    pub(crate) fn list_items(&self) -> impl Iterator<Item = (&str, usize)> {
        self.0.chunks(2).map_while(|steps| match steps {
            [PathStep::Field(list), PathStep::Index(index)] => Some((list.as_str(), *index)),
            _ => None,
        })
    }

    pub(super) fn then(&self, step: PathStep) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }
}

impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, step) in self.0.iter().enumerate() {
            match step {
                PathStep::Field(name) if depth == 0 => f.write_str(name)?,
                PathStep::Field(name) => write!(f, ".{name}")?,
                PathStep::Index(index) => write!(f, "[{index}]")?,
            }
        }
        Ok(())
    }
}

/// Something wrong with one field of a scene.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub(crate) is_error: bool,
    /// The field at fault.
    pub path: FieldPath,
    /// What is wrong.
    pub message: String,
    /// What might mend it.
    pub help: Option<String>,
}

impl Problem {
    pub(crate) fn error(path: FieldPath, message: impl Into<String>) -> Self {
        Self { is_error: true, path, message: message.into(), help: None }
    }

    pub(crate) fn warning(path: FieldPath, message: impl Into<String>) -> Self {
        Self { is_error: false, ..Self::error(path, message) }
    }

    #[must_use]
    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// Whether the scene cannot run.
    pub fn is_error(&self) -> bool {
        self.is_error
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_root() {
            write!(f, "{}: ", self.path)?;
        }
        f.write_str(&self.message)
    }
}

/// Where a name stands among those of its kind. `what` is the kind, and `field` is where the name was written.
pub(super) fn index_of<'a>(
    what: &str,
    name: &str,
    names: impl Iterator<Item = &'a str> + Clone,
    field: FieldPath,
) -> Result<usize, Problem> {
    let index = names.clone().position(|known| known == name);
    index.ok_or_else(|| {
        Problem::error(field, format!("there is no {what} called `{name}`")).with_help(suggestion(name, names))
    })
}

/// Help for an unknown word: the known word that it resembles, or else all of them.
pub(crate) fn suggestion<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    const LEAST_LIKENESS: f64 = 0.78;
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |word: &str| strsim::jaro_winkler(&unknown.to_lowercase(), &word.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(word) if word.to_lowercase() == unknown.to_lowercase() => {
            format!("did you mean `{word}`? Letter case matters")
        }
        Some(word) if likeness(word) >= LEAST_LIKENESS => format!("did you mean `{word}`?"),
        Some(_) => format!("expected one of `{}`", known.join("`, `")),
        None => "there is none to choose from".to_owned(),
    }
}
