//! Reads pictures as textures.

use std::path::Path;

use bevy::prelude::*;
use image::imageops::{self, FilterType};
use image::{DynamicImage, RgbaImage};

use crate::import::bitmap;

const LARGEST_TEXTURE: u32 = 2048;

/// Its width over its height, and its texture.
pub(super) fn read_texture(file: &Path) -> Result<(f32, RgbaImage), String> {
    let picture = bitmap::read_picture(file)?;
    Ok((picture.width() as f32 / picture.height() as f32, as_texture(DynamicImage::from(picture).into_rgba8())))
}

/// With its bottom row first, and with sides that halve evenly.
pub(super) fn as_texture(picture: RgbaImage) -> RgbaImage {
    let [width, height] = [picture.width(), picture.height()].map(|side| side.next_power_of_two().min(LARGEST_TEXTURE));
    imageops::flip_vertical(&imageops::resize(&picture, width, height, FilterType::Triangle))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_keeps_its_proportions_and_its_top_and_a_broken_one_is_refused() {
        let file = tempfile::tempdir().unwrap();
        let file = file.path().join("flag.png");
        let (red, blue) = (image::Rgba([255, 0, 0, 255]), image::Rgba([0, 0, 255, 255]));
        RgbaImage::from_fn(30, 10, |_, y| if y < 5 { red } else { blue }).save(&file).unwrap();
        let (aspect, texture) = read_texture(&file).unwrap();
        assert_eq!((aspect, texture.dimensions()), (3.0, (32, 16)));
        assert_eq!((texture[(0, 15)], texture[(0, 0)]), (red, blue));

        let whole = std::fs::read(&file).unwrap();
        for bytes in [&whole[..50], b"not a picture", b""] {
            std::fs::write(&file, bytes).unwrap();
            assert!(read_texture(&file).is_err());
        }
    }
}
