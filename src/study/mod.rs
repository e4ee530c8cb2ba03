//! Work that takes many runs.

pub(crate) mod bench;
pub(crate) mod capacity;
pub(crate) mod ensemble;
mod imo;
mod journal;
pub(crate) mod optimise;
mod reporting;
mod runner;
pub(crate) mod sweep;
pub(crate) mod verify;

use serde::Serialize;

use crate::disk::WriteError;
use crate::scene::InputError;
pub(crate) use journal::{Identity, JOURNAL_FILE, Journal};
pub(crate) use runner::Runner;

/// Why a study did not come to its end.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StudyError {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("the study was interrupted")]
    Interrupted,
}

impl StudyError {
    /// Bad input, in plain words.
    pub fn refusal(why: impl Into<String>) -> Self {
        InputError::plain(why).into()
    }
}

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
