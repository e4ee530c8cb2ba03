//! Keeps people who stand together in neighbouring rows of their table.
//!
//! Each thread then works on one part of the plan in every pass, and little has to travel between the caches of two
//! cores. The values change rows and the entities stay, so an entity names the same person only within a step.

use bevy::ecs::component::Mutable;
use bevy::ecs::prelude::*;

use super::clock::Clock;
use super::person::Position;
use super::threads::{PEOPLE_PER_TASK, tables, tables_mut};
use super::{LayerId, PersonId, Site};

const EVERY_S: f64 = 5.0;
/// People are ranked in strips across the plan, as the force loops meet them.
const STRIP_M: f32 = 2.0;

/// The exchanges of rows that bring the tables into order.
#[derive(Resource, Default)]
pub(super) struct Regrouping {
    ranks: Vec<Rank>,
    swaps: Vec<[u32; 2]>,
    tables: Vec<TableSwaps>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// The layer, the strip and the place along it.
    place: u64,
    row: u32,
}

struct TableSwaps {
    /// The entity in its first row.
    table: Entity,
    swaps: std::ops::Range<usize>,
}

/// The other models move on one thread, as a small crowd does.
pub(super) fn pays(site: &Site) -> bool {
    site.scene().model.has_forces() && site.ids() as usize >= 2 * PEOPLE_PER_TASK
}

pub(super) fn is_due(clock: Res<Clock>) -> bool {
    clock.every(EVERY_S)
}

pub(super) fn plan(mut regrouping: ResMut<Regrouping>, people: Query<(Entity, &LayerId, &Position), With<PersonId>>) {
    let Regrouping { ranks, swaps, tables: planned } = &mut *regrouping;
    swaps.clear();
    swaps.reserve(people.iter().len());
    planned.clear();
    for (entities, layers, positions) in tables(&people).filter(|(entities, ..)| entities.len() > 1) {
        let rank = |(row, (layer, &Position(here))): (u32, (&LayerId, &Position))| Rank {
            place: u64::from(layer.0) << 48 | u64::from((here.y / STRIP_M) as u16) << 32 | u64::from(here.x.to_bits()),
            row,
        };
        ranks.clear();
        ranks.extend((0..).zip(layers.iter().zip(positions)).map(rank));
        ranks.sort_unstable();
        let first = swaps.len();
        // Each cycle of the permutation is walked once. A row that is in place is marked by pointing to itself.
        for start in 0..ranks.len() as u32 {
            let mut row = start;
            loop {
                let source = std::mem::replace(&mut ranks[row as usize].row, row);
                if source == start {
                    break;
                }
                swaps.push([row, source]);
                row = source;
            }
        }
        planned.push(TableSwaps { table: entities[0], swaps: first..swaps.len() });
    }
}

/// It must run for every component that people have.
pub(super) fn carry_out<T: Component<Mutability = Mutable>>(
    regrouping: Res<Regrouping>,
    mut people: Query<(Entity, &mut T), With<Position>>,
) {
    for (entities, mut column) in tables_mut(&mut people) {
        let Some(planned) = regrouping.tables.iter().find(|planned| entities.first() == Some(&planned.table)) else {
            continue;
        };
        let column = &mut *column;
        for &[one, other] in &regrouping.swaps[planned.swaps.clone()] {
            column.swap(one as usize, other as usize);
        }
    }
}
