//! Sharing a pass over all people among threads. A pass writes only to the person at hand, so the order is of no account.

use bevy::ecs::prelude::*;
use bevy::ecs::query::{ArchetypeFilter, ContiguousQueryData, QueryData};
use rayon::prelude::*;

/// Fewer people than this are not worth handing to another thread.
pub(super) const PEOPLE_PER_TASK: usize = 384;

/// The columns of each table, as slices.
pub(super) fn tables_mut<'a, 's, D: ContiguousQueryData + bevy::ecs::query::IterQueryData, F: ArchetypeFilter>(
    query: &'a mut Query<'_, 's, D, F>,
) -> impl Iterator<Item = D::Contiguous<'a, 's>> {
    query.contiguous_iter_mut().expect("people are stored in tables")
}

/// The same, only to be read.
pub(super) fn tables<'a, 's, D: QueryData<ReadOnly: ContiguousQueryData>, F: ArchetypeFilter>(
    query: &'a Query<'_, 's, D, F>,
) -> impl Iterator<Item = <D::ReadOnly as ContiguousQueryData>::Contiguous<'a, 's>> {
    query.contiguous_iter().expect("people are stored in tables")
}

/// Picks a few rows out of many. It keeps its memory from step to step.
#[derive(Default)]
pub(super) struct Sieve<T> {
    /// By task.
    found: Vec<Vec<(usize, T)>>,
    tasks: usize,
}

impl<T: Send + Copy> Sieve<T> {
    pub fn sift(&mut self, rows: usize, find: impl Fn(usize) -> Option<T> + Sync) {
        self.tasks = rows.div_ceil(PEOPLE_PER_TASK);
        self.found.resize_with(self.found.len().max(self.tasks), || Vec::with_capacity(PEOPLE_PER_TASK));
        // The last task may be tiny, and is then not worth a thread of its own.
        self.found[..self.tasks]
            .par_iter_mut()
            .enumerate()
            .with_min_len(whole_share(self.tasks, PEOPLE_PER_TASK).max(2))
            .for_each(|(task, found)| {
                found.clear();
                for row in task * PEOPLE_PER_TASK..rows.min((task + 1) * PEOPLE_PER_TASK) {
                    if let Some(value) = find(row) {
                        found.push((row, value));
                    }
                }
            });
    }

    /// The rows for which `find` gave something, in order, each with that.
    pub fn found(&self) -> impl Iterator<Item = (usize, T)> {
        self.found[..self.tasks].iter().flatten().copied()
    }
}

/// The least length of a task in a pass over so many items, each of which stands for so many people.
///
/// Each thread gets one piece, and mostly the same in every pass. Sharing more finely would move more memory between
/// the cores than it would save in waiting.
pub(super) fn whole_share(items: usize, people_each: usize) -> usize {
    (items / rayon::current_num_threads().next_power_of_two()).max(PEOPLE_PER_TASK / people_each)
}
