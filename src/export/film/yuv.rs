//! Pictures as video codecs take them: BT.709, limited range, with one colour sample for four pixels.

use crate::export::RgbPicture;

/// Weights of red, green and blue, in 65,536ths.
const LUMA: [i32; 3] = [11_966, 40_254, 4_064];
const BLUENESS: [i32; 3] = [-6_596, -22_188, 28_784];
const REDNESS: [i32; 3] = [28_784, -26_145, -2_639];

/// The planes Y, U and V.
#[derive(Default)]
pub(super) struct Planes(pub [Vec<u8>; 3]);

impl Planes {
    /// The picture's width and height are even.
    pub fn fill(&mut self, picture: &RgbPicture) {
        let weighed = |weights: [i32; 3], colour: [i32; 3]| (0..3).map(|at| weights[at] * colour[at]).sum::<i32>();
        let ([y, u, v], width) = (&mut self.0, picture.size.x as usize);
        y.clear();
        y.extend(
            picture.pixels.iter().map(|pixel| (16 + ((weighed(LUMA, pixel.map(i32::from)) + (1 << 15)) >> 16)) as u8),
        );
        u.clear();
        v.clear();
        for rows in picture.pixels.chunks_exact(2 * width) {
            let (upper, lower) = rows.split_at(width);
            for ([a, b], [c, d]) in upper.as_chunks().0.iter().zip(lower.as_chunks().0) {
                let sum = [0, 1, 2].map(|at| [a, b, c, d].iter().map(|pixel| i32::from(pixel[at])).sum());
                u.push((128 + ((weighed(BLUENESS, sum) + (1 << 17)) >> 18)) as u8);
                v.push((128 + ((weighed(REDNESS, sum) + (1 << 17)) >> 18)) as u8);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colour_bars_have_the_values_of_the_standard() {
        for (colour, expected) in [
            ([0, 0, 0], [16, 128, 128]),
            ([255, 255, 255], [235, 128, 128]),
            ([255, 0, 0], [63, 102, 240]),
            ([0, 255, 0], [173, 42, 26]),
            ([0, 0, 255], [32, 240, 118]),
        ] {
            let mut planes = Planes::default();
            planes.fill(&RgbPicture { size: [2, 2].into(), pixels: vec![colour; 4] });
            assert_eq!(planes.0, [vec![expected[0]; 4], vec![expected[1]], vec![expected[2]]]);
        }
    }
}
