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

impl Picture {
    /// Reads an indexed PNG, whose classes are its palette indices. The error says what is wrong with the file.
    pub fn read_indexed(path: &Path) -> Result<Self, String> {
        let file = File::open(path).map_err(|error| error.to_string())?;
        let mut reader = png::Decoder::new(BufReader::new(file)).read_info().map_err(|error| error.to_string())?;
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        if width.saturating_mul(height) > MOST_PIXELS {
            return Err(format!("its {width} x {height} pixels are past the limit of {MOST_PIXELS}"));
        }
        if reader.info().color_type != png::ColorType::Indexed {
            return Err(
                "it has no palette; this format is read by palette index, so save it as an indexed PNG".to_owned()
            );
        }
        let mut packed = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
        let frame = reader.next_frame(&mut packed).map_err(|error| error.to_string())?;
        if (frame.width as usize, frame.height as usize) != (width, height) {
            return Err("it is an animation".to_owned());
        }
        let bits = frame.bit_depth as usize;
        let unpack = |row: &[u8], x: usize| (row[x * bits / 8] << (x * bits % 8)) >> (8 - bits);
        let rows = packed.chunks(frame.line_size).take(height);
        Ok(Self { width, height, classes: rows.flat_map(|row| (0..width).map(move |x| unpack(row, x))).collect() })
    }
}
