//! The 255 colours that suit a picture.

use color_quant::NeuQuant;

const COLOURS: usize = 255;
/// Colours that agree in so many bits of each channel count as one.
const BITS: u32 = 6;

pub(super) struct GifPalette {
    colours: Vec<[u8; 3]>,
    /// For each cell of the colour cube, once it has been asked for.
    nearest: Vec<Option<u8>>,
}

impl GifPalette {
    pub fn of(pixels: &[[u8; 3]]) -> Self {
        /// The quantiser needs about so many to settle.
        const LEAST_SAMPLES: usize = 60_000;
        // A colour counts by the root of its area. Otherwise the sea would take all, and the life jackets go grey.
        let mut seen = vec![0_u32; 1 << (3 * BITS)];
        let mut samples = Vec::new();
        for &pixel @ [red, green, blue] in pixels {
            let count = &mut seen[cell(pixel)];
            *count += 1;
            if count.isqrt().pow(2) == *count {
                samples.push([red, green, blue, u8::MAX]);
            }
        }
        let samples = samples.repeat(LEAST_SAMPLES.div_ceil(samples.len()));
        let colours = NeuQuant::new(1, COLOURS, samples.as_flattened()).color_map_rgb().as_chunks().0.to_vec();
        Self { colours, nearest: vec![None; seen.len()] }
    }

    pub fn colours(&self) -> &[[u8; 3]] {
        &self.colours
    }

    pub fn index_of(&mut self, colour: [u8; 3]) -> u8 {
        let search = || (0..COLOURS).min_by_key(|&index| difference(self.colours[index], colour)).unwrap_or(0) as u8;
        *self.nearest[cell(colour)].get_or_insert_with(search)
    }

    /// The mean [`difference`] between the pixels and their nearest colours.
    pub fn error(&mut self, pixels: &[[u8; 3]]) -> f64 {
        /// A prime, so that the samples form no columns.
        const EVERY: usize = 7;
        let error = |&pixel: &[u8; 3]| {
            let index = self.index_of(pixel);
            f64::from(difference(self.colours[usize::from(index)], pixel))
        };
        pixels.iter().step_by(EVERY).map(error).sum::<f64>() / pixels.len().div_ceil(EVERY) as f64
    }
}

fn cell(colour: [u8; 3]) -> usize {
    colour.iter().fold(0, |cell, channel| cell << BITS | usize::from(channel >> (8 - BITS)))
}

/// The squared distance.
pub(super) fn difference(a: [u8; 3], b: [u8; 3]) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}
