//! Sharing a pass over all people among threads. A pass writes only to the person at hand, so the order is of no account.

use bevy::ecs::prelude::*;
use bevy::ecs::query::{ArchetypeFilter, ContiguousQueryData, QueryData};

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
