//! The seeds of a study.

use serde::Serialize;

/// Consecutive seeds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Seeds {
    pub first: u64,
    pub count: usize,
}

impl Seeds {
    pub fn nth(self, index: usize) -> u64 {
        self.first.wrapping_add(index as u64)
    }

    pub fn iter(self) -> impl Iterator<Item = u64> {
        (0..self.count).map(move |index| self.nth(index))
    }
}

impl std::fmt::Display for Seeds {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.count {
            1 => write!(f, "seed {}", self.first),
            count => write!(f, "seeds {} to {}", self.first, self.nth(count - 1)),
        }
    }
}
