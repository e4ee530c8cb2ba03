//! Pictures as PNG files.

use std::path::{Path, PathBuf};

use bevy::math::UVec2;

use crate::disk::{WriteError, write_whole};

/// Red, green and blue in sRGB, row by row from the top.
#[derive(PartialEq)]
pub(crate) struct RgbPicture {
    pub size: UVec2,
    pub pixels: Vec<[u8; 3]>,
}

impl RgbPicture {
    /// Its upper left part.
    pub fn cropped(self, size: UVec2) -> Self {
        if size == self.size {
            return self;
        }
        let rows = self.pixels.chunks(self.size.x as usize).take(size.y as usize);
        Self { size, pixels: rows.flat_map(|row| &row[..size.x as usize]).copied().collect() }
    }

    /// Copies a smaller picture into it, with that one's upper left corner at a pixel.
    pub fn paste(&mut self, part: &Self, corner: UVec2) {
        let rows = self.pixels.chunks_mut(self.size.x as usize).skip(corner.y as usize);
        for (row, part) in rows.zip(part.pixels.chunks(part.size.x as usize)) {
            row[corner.x as usize..][..part.len()].copy_from_slice(part);
        }
    }
}

/// One file, or a file for each picture if the name has a place for its number, as in `frame%04d.png`.
pub(crate) struct PictureFiles {
    path: PathBuf,
    numbering: Option<Numbering>,
    written: u64,
}

/// A file name, split at its `%d` or `%04d`.
#[derive(Debug, PartialEq)]
struct Numbering {
    before: String,
    digits: usize,
    after: String,
}

impl Numbering {
    fn of(name: &str) -> Option<Self> {
        name.match_indices('%').find_map(|(at, _)| {
            let (digits, after) = name[at + 1..].split_once('d')?;
            let digits = if digits.is_empty() { 0 } else { digits.parse::<u8>().ok()?.into() };
            Some(Self { before: name[..at].to_owned(), digits, after: after.to_owned() })
        })
    }

    fn name(&self, number: u64) -> String {
        let Self { before, digits, after } = self;
        format!("{before}{number:0digits$}{after}")
    }
}

impl PictureFiles {
    pub fn named(path: &Path) -> Self {
        let numbering = path.file_name().and_then(|name| Numbering::of(name.to_str()?));
        Self { path: path.to_owned(), numbering, written: 0 }
    }

    /// One file, whatever its name holds.
    pub fn single(path: &Path) -> Self {
        Self { path: path.to_owned(), numbering: None, written: 0 }
    }

    pub fn is_sequence(&self) -> bool {
        self.numbering.is_some()
    }

    pub fn add(&mut self, picture: &RgbPicture) -> Result<(), WriteError> {
        let numbered = self.numbering.as_ref().map(|numbering| self.path.with_file_name(numbering.name(self.written)));
        self.written += 1;
        write_whole(numbered.as_ref().unwrap_or(&self.path), |out| {
            let mut encoder = png::Encoder::new(out, picture.size.x, picture.size.y);
            encoder.set_color(png::ColorType::Rgb);
            encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
            // A still is for keeping; a sequence is on its way into a film.
            let is_fast = self.is_sequence();
            encoder.set_compression(if is_fast { png::Compression::Fast } else { png::Compression::Balanced });
            let mut writer = encoder.write_header()?;
            writer.write_image_data(picture.pixels.as_flattened())?;
            Ok(writer.finish()?)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_place_for_a_number_makes_a_sequence() {
        let name = |pattern| Numbering::of(pattern).map(|numbering| numbering.name(12));
        assert_eq!(name("frame%04d.png").as_deref(), Some("frame0012.png"));
        assert_eq!(name("%d.png").as_deref(), Some("12.png"));
        assert_eq!(name("50% crowd %03d.png").as_deref(), Some("50% crowd 012.png"));
        assert_eq!(name("50% crowd.png"), None);
    }
}
