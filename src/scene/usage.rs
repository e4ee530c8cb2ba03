//! What a room is used for.

use serde::{Deserialize, Serialize};

/// What a floor, a room or a zone is used for. It decides the occupant load by code, and changes no run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Usage {
    /// 15 ft² a person.
    Assembly,
    /// 20 ft² a person.
    Classroom,
    /// 50 ft² a person.
    PoolWater,
    /// 20 ft² a person.
    PoolDeck,
    /// So many fixed seats, with one person in each.
    Seats(u32),
    /// So many metres of bench, with 18 inches for each person.
    Benches(f64),
    /// So many square metres a person.
    AreaEach(f64),
    /// Corridors, stores and the like, which add nobody.
    Unoccupied,
}
