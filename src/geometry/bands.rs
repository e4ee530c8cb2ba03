//! Finds the few among some rectangles that may hold a point, with two look-ups. A tree is for many, or for areas.

use bevy::math::{UVec2, Vec2};

use super::Bounds;

const BANDS: usize = 64;
/// This one and all later ones share the last bit.
const LAST: usize = u64::BITS as usize - 1;

/// For each band across the plan and each along it, a bit for each rectangle that reaches into it.
pub(crate) struct Bands {
    origin: Vec2,
    bands_per_m: Vec2,
    columns: [u64; BANDS],
    rows: [u64; BANDS],
    count: usize,
}

impl Bands {
    /// With no rectangles. Whatever lies beyond the bounds counts as on their edge.
    pub fn over(bounds: Bounds) -> Self {
        let bands_per_m = BANDS as f32 / bounds.size().max(Vec2::ONE);
        Self { origin: bounds.min, bands_per_m, columns: [0; BANDS], rows: [0; BANDS], count: 0 }
    }

    pub fn push(&mut self, rectangle: Bounds) {
        let (first, last, bit) = (self.bands(rectangle.min), self.bands(rectangle.max), 1 << self.count.min(LAST));
        (first.x..=last.x).for_each(|column| self.columns[column as usize] |= bit);
        (first.y..=last.y).for_each(|row| self.rows[row as usize] |= bit);
        self.count += 1;
    }

    /// The first of the rectangles that holds the point and is accepted. Some that do not hold it are offered too.
    #[inline]
    pub fn find(&self, point: Vec2, accepts: impl Fn(usize) -> bool) -> Option<usize> {
        if self.count == 0 {
            return None;
        }
        let bands = self.bands(point);
        let mut bits = self.columns[bands.x as usize] & self.rows[bands.y as usize];
        while bits != 0 {
            match bits.trailing_zeros() as usize {
                LAST => return (LAST..self.count).find(|&index| accepts(index)),
                index if accepts(index) => return Some(index),
                _ => bits &= bits - 1,
            }
        }
        None
    }

    #[inline]
    fn bands(&self, point: Vec2) -> UVec2 {
        ((point - self.origin) * self.bands_per_m).as_uvec2().min(UVec2::splat(BANDS as u32 - 1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::math::vec2;

    #[test]
    fn each_of_many_rectangles_is_found_even_beyond_the_bounds() {
        let mut bands = Bands::over(Bounds::around([vec2(0.0, 0.0), vec2(100.0, 30.0)]));
        let all: Vec<Bounds> = (0..90).map(|n| Bounds::around([vec2(1.3 * n as f32, 4.1)]).grown(0.6)).collect();
        all.iter().for_each(|&one| bands.push(one));
        for (index, one) in all.iter().enumerate() {
            assert_eq!(bands.find(one.max, |other| all[other].contains(one.max)), Some(index));
        }
        assert_eq!(bands.find(vec2(50.0, 9.0), |_| true), None);
    }
}
