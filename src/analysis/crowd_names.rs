//! Crowds of one name count as one, in charts and in colours.

use std::collections::BTreeMap;

use crate::sim::{PersonId, Site};

pub(crate) struct CrowdNames {
    /// In the order of their first crowds.
    pub names: Vec<String>,
    /// Where each crowd's ids begin, with the index of its name.
    starts: Vec<(PersonId, usize)>,
}

impl CrowdNames {
    pub fn of(site: &Site) -> Self {
        let (mut indices, mut names, mut starts) = (BTreeMap::new(), Vec::new(), Vec::new());
        for crowd in site.crowds() {
            let name = Some(crowd.description.name.as_str()).filter(|name| !name.is_empty()).unwrap_or("Unnamed");
            let index = *indices.entry(name).or_insert_with(|| {
                names.push(name.to_owned());
                names.len() - 1
            });
            starts.push((crowd.first_person, index));
        }
        Self { names, starts }
    }

    /// Into `names`.
    pub fn index_of(&self, person: PersonId) -> usize {
        self.starts[self.starts.partition_point(|&(first, _)| first <= person) - 1].1
    }
}
