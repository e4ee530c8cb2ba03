//! What the user does in a run, from its start to its end.

use super::marks::{self, TimelineMark};
use crate::sim::{Fingerprint, LoggedCommand, Site};

#[derive(Clone, PartialEq)]
pub(crate) struct Script {
    pub(super) commands: Vec<LoggedCommand>,
    /// If it comes from a replay, and has not been changed.
    pub(super) expected: Option<Fingerprint>,
}

impl Script {
    pub fn actions(&self, site: &Site) -> Vec<TimelineMark> {
        marks::of_commands(&self.commands, site).collect()
    }

    /// The first tick in which the two differ.
    pub(super) fn parts_from(&self, other: &Self) -> Option<u64> {
        let shared = self.commands.iter().zip(&other.commands).take_while(|(ours, theirs)| ours == theirs).count();
        [self, other].iter().filter_map(|script| script.commands.get(shared)).map(|logged| logged.tick).min()
    }
}
