//! How the nodes of a field are stored: a short piece of one row in each line of the processor's cache.

use bevy::math::Vec2;

/// A piece has the nodes of so many cells, and the first of the next piece too.
pub(super) const CELLS: u32 = 14;
pub(super) const NODES: usize = CELLS as usize + 1;
/// Aims are stored in a byte for each axis, in this many parts of a cell.
pub(super) const AIM_STEPS_PER_CELL: f32 = 48.0;
const NO_WAY: u16 = u16::MAX;
/// Distances are never stored more finely. Single precision resolves no less at 200 m.
const FINEST_M: f32 = 1.0 / 65_536.0;

#[derive(Clone, Copy)]
struct Node {
    units: u16,
    aim: [i8; 2],
}

/// Distances are counted on from a whole metre, in a unit that is a power of two. So zero and the half metres of the
/// floor field are exact. Others are right to a tenth of a millimetre, unless a wall runs through the piece.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Piece {
    base_m: u16,
    /// The upper half of the unit's bits.
    unit: u16,
    nodes: [Node; NODES],
}

impl Piece {
    pub const EMPTY: Self = Self { base_m: 0, unit: 0, nodes: [Node { units: NO_WAY, aim: [0; 2] }; NODES] };

    /// At least one must be finite. The aims are yet to be set.
    #[inline]
    pub fn of(distances_m: [f32; NODES]) -> Self {
        let finite_m = || distances_m.into_iter().filter(|distance_m| distance_m.is_finite());
        let base_m = finite_m().fold(f32::MAX, f32::min) as u16;
        let needed_m = (finite_m().fold(0.0, f32::max) - f32::from(base_m)) / f32::from(NO_WAY - 1);
        // The next power of two.
        let unit = ((needed_m.max(FINEST_M).to_bits() >> 23) as u16 + 1) << 7;
        let per_m = f32::from_bits(u32::from(unit) << 16).recip();
        // Infinity is cast to `NO_WAY`.
        let node =
            |distance_m: f32| Node { units: ((distance_m - f32::from(base_m)) * per_m + 0.5) as u16, aim: [0; 2] };
        Self { base_m, unit, nodes: distances_m.map(node) }
    }

    /// Infinite where there is no way.
    #[inline(always)]
    pub fn distance_m(&self, node: usize) -> f32 {
        let units = self.nodes[node].units;
        let distance_m = f32::from(self.base_m) + f32::from(units) * f32::from_bits(u32::from(self.unit) << 16);
        if units == NO_WAY { f32::INFINITY } else { distance_m }
    }

    /// The point that someone at the node walks towards, in steps from the centre of its cell.
    #[inline(always)]
    pub fn aim(&self, node: usize) -> [i8; 2] {
        self.nodes[node].aim
    }

    #[inline]
    pub fn set_aim(&mut self, node: usize, from_centre: Vec2, cell_m: f32) {
        let steps = (from_centre * (AIM_STEPS_PER_CELL / cell_m)).clamp(Vec2::splat(-127.0), Vec2::splat(127.0));
        // Adding this leaves the nearest whole number in the lowest bits.
        self.nodes[node].aim = (steps + 12_582_912.0).to_array().map(|steps| steps.to_bits() as i8);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_come_back_and_half_metres_exactly() {
        let mut distances_m: [f32; NODES] = std::array::from_fn(|node| 173.21 + 0.131 * node as f32);
        let piece = Piece::of(distances_m);
        assert!((0..NODES).all(|node| (piece.distance_m(node) - distances_m[node]).abs() < 1e-4));
        distances_m[..4].copy_from_slice(&[0.0, 0.5, f32::INFINITY, 911.5]);
        let piece = Piece::of(distances_m);
        assert!((0..4).all(|node| piece.distance_m(node) == distances_m[node]));
        assert!((piece.distance_m(9) - distances_m[9]).abs() < 0.01);
        assert_eq!(size_of::<Piece>(), 64);
    }
}
