//! Who gets a cell that several have picked.

use rand::RngExt;

use crate::geometry::Side;
use crate::sim::fabric::CellId;

#[derive(Clone, Copy, Debug)]
pub(super) struct Claim {
    pub cell: CellId,
    pub side: Side,
    /// The claimant's place in the step's list.
    pub turn: usize,
    pub weight: f32,
    /// Decides the order in which the claimants meet.
    pub lot: u32,
}

/// One winner for each cell. They meet in pairs, and each of a pair wins in proportion to their weight.
pub(super) fn settle(claims: &mut [Claim], luck: &mut impl RngExt) -> impl Iterator<Item = Claim> {
    claims.sort_unstable_by_key(|claim| (claim.cell, claim.lot, claim.side as u8));
    claims.chunk_by(|a, b| a.cell == b.cell).filter_map(|rivals| {
        rivals.iter().copied().reduce(|holder, rival| {
            if luck.random::<f32>() * (holder.weight + rival.weight) < holder.weight { holder } else { rival }
        })
    })
}
