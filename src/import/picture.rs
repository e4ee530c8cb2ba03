//! Reads the pixels of a plan.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

const MOST_PIXELS: usize = 64_000_000;

/// A picture in which each pixel is one of a few classes. Row 0 is at the top.
pub(super) struct Picture {
    pub width: usize,
    pub height: usize,
    pub classes: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(super) struct Rgb {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
}

/// A PNG's rows of bytes, as the decoder gives them.
struct Decoded {
    layout: png::OutputInfo,
    bytes: Vec<u8>,
}

impl Decoded {
    fn read(path: &Path, transformations: png::Transformations) -> Result<Self, String> {
        if path.exists() && !path.is_file() {
            return Err("it is not a file".to_owned());
        }
        let mut decoder = png::Decoder::new(BufReader::new(File::open(path).map_err(|error| error.to_string())?));
        decoder.set_transformations(transformations);
        let mut reader = decoder.read_info().map_err(|error| error.to_string())?;
        let (width, height) = reader.info().size();
        if (width as usize).saturating_mul(height as usize) > MOST_PIXELS {
            return Err(format!("its {width} x {height} pixels are past the limit of {MOST_PIXELS}"));
        }
        let mut bytes = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
        Ok(Self { layout: reader.next_frame(&mut bytes).map_err(|error| error.to_string())?, bytes })
    }

    fn classified(&self, class_at: impl Fn(&[u8], usize) -> u8) -> Picture {
        let (width, height, class_at) = (self.layout.width as usize, self.layout.height as usize, &class_at);
        let rows = self.bytes.chunks(self.layout.line_size).take(height);
        Picture { width, height, classes: rows.flat_map(|row| (0..width).map(move |x| class_at(row, x))).collect() }
    }
}

impl Picture {
    /// Reads an indexed PNG, whose classes are its palette indices. The error says what is wrong with the file.
    pub fn read_indexed(path: &Path) -> Result<Self, String> {
        let decoded = Decoded::read(path, png::Transformations::IDENTITY)?;
        if decoded.layout.color_type != png::ColorType::Indexed {
            return Err(
                "it has no palette; this format is read by palette index, so save it as an indexed PNG".to_owned()
            );
        }
        let bits = decoded.layout.bit_depth as usize;
        Ok(decoded.classified(|row, x| (row[x * bits / 8] << (x * bits % 8)) >> (8 - bits)))
    }

    /// Reads a PNG of any kind by its colours, as it would look on white paper.
    pub fn read_colours(path: &Path, classify: impl Fn(Rgb) -> u8) -> Result<Self, String> {
        let decoded = Decoded::read(path, png::Transformations::normalize_to_color8())?;
        let samples = decoded.layout.color_type.samples();
        Ok(decoded.classified(|row, x| {
            let pixel = &row[x * samples..][..samples];
            let alpha = u32::from(if samples % 2 == 0 { pixel[samples - 1] } else { 255 });
            let channel = |index: usize| {
                ((u32::from(pixel[if samples < 3 { 0 } else { index }]) * alpha) / 255 + 255 - alpha) as u8
            };
            classify(Rgb { red: channel(0), green: channel(1), blue: channel(2) })
        }))
    }

    /// The points between pixels at which the border of a class turns.
    pub fn corners(&self) -> usize {
        let rows = || self.classes.chunks(self.width.max(1));
        let squares = rows().zip(rows().skip(1)).flat_map(|(upper, lower)| upper.windows(2).zip(lower.windows(2)));
        squares.filter(|(upper, lower)| upper != lower && (upper[0] != upper[1] || lower[0] != lower[1])).count()
    }

    /// Turns into wall every connected part of the plan that is nothing but plain floor, unless all parts are.
    pub fn clear_unmarked_parts(&mut self, wall: u8, plain: u8) {
        let mut is_kept: Vec<bool> = self.classes.iter().map(|&class| class != wall && class != plain).collect();
        let mut open: Vec<usize> = (0..is_kept.len()).filter(|&pixel| is_kept[pixel]).collect();
        if open.is_empty() {
            return;
        }
        while let Some(pixel) = open.pop() {
            let x = pixel % self.width;
            let beside = [
                (x > 0).then(|| pixel - 1),
                (x + 1 < self.width).then_some(pixel + 1),
                pixel.checked_sub(self.width),
                Some(pixel + self.width),
            ];
            for next in beside.into_iter().flatten() {
                if self.classes.get(next) == Some(&plain) && !std::mem::replace(&mut is_kept[next], true) {
                    open.push(next);
                }
            }
        }
        self.classes.iter_mut().zip(is_kept).filter(|(_, is_kept)| !is_kept).for_each(|(class, _)| *class = wall);
    }
}
