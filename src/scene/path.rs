//! The address of a field in a scene.

use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    Field(String),
    Index(usize),
}

/// The address of a field in a scene, shown as `floors[0].exits[2].capacity`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct FieldPath(pub(super) Vec<Step>);

impl FieldPath {
    /// The address of a field of the scene itself.
    pub(crate) fn of(field: &str) -> Self {
        Self::default().field(field)
    }

    /// The address of a field of the value here.
    #[must_use]
    pub(crate) fn field(&self, name: &str) -> Self {
        self.then(Step::Field(name.to_owned()))
    }

    /// The address of an item of the list here.
    #[must_use]
    pub(crate) fn index(&self, index: usize) -> Self {
        self.then(Step::Index(index))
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
            [Step::Field(list), Step::Index(index)] => Some((list.as_str(), *index)),
            _ => None,
        })
    }

    pub(super) fn then(&self, step: Step) -> Self {
        Self(self.0.iter().cloned().chain([step]).collect())
    }
}

impl fmt::Display for FieldPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (depth, step) in self.0.iter().enumerate() {
            match step {
                Step::Field(name) if depth == 0 => f.write_str(name)?,
                Step::Field(name) => write!(f, ".{name}")?,
                Step::Index(index) => write!(f, "[{index}]")?,
            }
        }
        Ok(())
    }
}
