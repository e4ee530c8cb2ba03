//! Passes over all people, shared among threads. A pass writes only to the person at hand, so their order does not count.

use bevy::ecs::prelude::*;
use bevy::ecs::query::{ArchetypeFilter, ContiguousQueryData, QueryData};
use rayon::prelude::*;

/// Fewer people than this are not worth handing to another thread.
pub(crate) const PEOPLE_PER_TASK: usize = 128;

/// The columns of each table, as slices.
pub(crate) fn tables_mut<'a, 's, D: ContiguousQueryData + bevy::ecs::query::IterQueryData, F: ArchetypeFilter>(
    query: &'a mut Query<'_, 's, D, F>,
) -> impl Iterator<Item = D::Contiguous<'a, 's>> {
    query.contiguous_iter_mut().expect("people are stored in tables")
}

/// The same, only to be read.
pub(crate) fn tables<'a, 's, D: QueryData<ReadOnly: ContiguousQueryData>, F: ArchetypeFilter>(
    query: &'a Query<'_, 's, D, F>,
) -> impl Iterator<Item = <D::ReadOnly as ContiguousQueryData>::Contiguous<'a, 's>> {
    query.contiguous_iter().expect("people are stored in tables")
}

/// Picks a few rows out of many. It keeps its memory from step to step.
#[derive(Default)]
pub(crate) struct RowFilter<T> {
    /// By task.
    found: Vec<Vec<(usize, T)>>,
    tasks: usize,
}

impl<T: Send + Copy> RowFilter<T> {
    pub fn run(&mut self, rows: usize, find: impl Fn(usize) -> Option<T> + Sync) {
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
pub(crate) fn whole_share(items: usize, people_each: usize) -> usize {
    (items / rayon::current_num_threads().next_power_of_two()).max(PEOPLE_PER_TASK / people_each)
}

/// Far enough on in a pass over people for the memory to arrive in time.
pub(crate) const ROWS_AHEAD: usize = 24;

/// Starts to load the item so many places after this one: a large crowd does not fit the caches, and a step would
/// mostly wait. Nothing is read, so there need be no such item.
#[inline(always)]
pub(crate) fn prefetch<T>(item: &T, places_on: usize) {
    const CACHE_LINE_BYTES: usize = 64;
    let start = std::ptr::from_ref(item).wrapping_add(places_on).cast::<i8>();
    for offset in (0..size_of::<T>()).step_by(CACHE_LINE_BYTES) {
        load_line(start.wrapping_add(offset));
    }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn load_line(address: *const i8) {
    use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    fearless_simd::kernel!(
        #[inline(always)]
        fn hint(sse2: Sse2, address: *const i8) {
            _mm_prefetch::<_MM_HINT_T0>(address);
        }
    );
    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        hint(sse2, address);
    }
}

#[cfg(not(target_arch = "x86_64"))]
fn load_line(_: *const i8) {}
