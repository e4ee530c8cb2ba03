//! Looping GIFs. A picture holds only the pixels that have changed enough to see.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;

use color_quant::NeuQuant;
use gif::{DisposalMethod, Encoder, Frame, Repeat};

use super::{FilmFormat, FrameSink};
use crate::export::RgbPicture;

/// Browsers slow anything faster down to 10 a second.
pub(super) const RATES: RangeInclusive<f64> = 0.01..=50.0;
const UNCHANGED: u8 = 255;
/// A pixel stays as it is unless its new colour is better by this [`difference`].
const WORTH_A_CHANGE: u32 = 60;
/// A palette serves until its error has grown by this factor, as at a cut. A new one for each picture would flicker.
const MOST_AGEING: f64 = 1.6;
const COLOURS: usize = 255;
/// Colours that agree in so many bits of each channel count as one.
const BITS: u32 = 6;

pub(super) struct GifFile {
    encoder: Encoder<BufWriter<File>>,
    fps: f64,
    pictures: u32,
    palette: Option<GifPalette>,
    error_when_new: f64,
    /// As a player shows it now.
    shown: Vec<Option<[u8; 3]>>,
}

impl GifFile {
    pub fn new(file: File, FilmFormat { size, fps }: FilmFormat) -> io::Result<Self> {
        let mut encoder = Encoder::new(BufWriter::new(file), size.x as u16, size.y as u16, &[]).map_err(cause)?;
        encoder.set_repeat(Repeat::Infinite).map_err(cause)?;
        let shown = vec![None; size.element_product() as usize];
        Ok(Self { encoder, fps, pictures: 0, palette: None, error_when_new: 0.0, shown })
    }

    /// GIF counts in hundredths. The delays differ, so that their rounding does not add up.
    fn next_delay_cs(&mut self) -> u16 {
        let start_cs = |picture: u32| (100.0 * f64::from(picture) / self.fps).round();
        let delay_cs = start_cs(self.pictures + 1) - start_cs(self.pictures);
        self.pictures += 1;
        delay_cs as u16
    }
}

impl FrameSink for GifFile {
    fn add(&mut self, RgbPicture { size, pixels }: &RgbPicture) -> io::Result<()> {
        let delay = self.next_delay_cs();
        self.palette.take_if(|palette| palette.error(pixels) > MOST_AGEING * self.error_when_new + 1.0);
        let palette = self.palette.get_or_insert_with(|| {
            let mut palette = GifPalette::of(pixels);
            self.error_when_new = palette.error(pixels);
            palette
        });
        let indices = pixels.iter().zip(&mut self.shown).map(|(&wanted, shown)| {
            let index = palette.index_of(wanted);
            let colour = palette.colours()[usize::from(index)];
            if shown.is_some_and(|shown| difference(shown, wanted) <= difference(colour, wanted) + WORTH_A_CHANGE) {
                return UNCHANGED;
            }
            *shown = Some(colour);
            index
        });
        let frame = Frame {
            buffer: indices.collect::<Vec<_>>().into(),
            palette: Some([palette.colours().as_flattened(), &[0; 3]].concat()),
            transparent: Some(UNCHANGED),
            dispose: DisposalMethod::Keep,
            width: size.x as u16,
            height: size.y as u16,
            delay,
            ..Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(cause)
    }

    fn finish(self: Box<Self>) -> io::Result<()> {
        self.encoder.into_inner().map_err(cause)?.flush()
    }
}

fn cause(error: gif::EncodingError) -> io::Error {
    match error {
        gif::EncodingError::Io(error) => error,
        other => io::Error::other(other),
    }
}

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
fn difference(a: [u8; 3], b: [u8; 3]) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
}
