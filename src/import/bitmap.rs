//! Decodes PNG and JPEG files, however they were saved. Errors say what is wrong with the file.

use std::io::Cursor;
use std::path::Path;

use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, ImageDecoder, ImageFormat, ImageReader, RgbImage};

use crate::disk;

const MOST_PIXELS: u64 = 64_000_000;
const MOST_BYTES: u64 = 512 << 20;

/// The picture as it would look on white paper, the right way up.
pub(crate) fn read_picture(path: &Path) -> Result<RgbImage, String> {
    let (bytes, format) = read(path)?;
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder().map_err(damaged)?;
    check_size(decoder.dimensions())?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut picture = DynamicImage::from(on_white(DynamicImage::from_decoder(decoder).map_err(damaged)?));
    picture.apply_orientation(orientation);
    Ok(picture.into_rgb8())
}

/// The palette index of each pixel of an indexed PNG, the right way up.
pub(super) fn read_indices(path: &Path) -> Result<GrayImage, String> {
    const NO_PALETTE: &str = "it has no palette; this format is read by palette index, so save it as an indexed PNG";
    let (bytes, ImageFormat::Png) = read(path)? else { return Err(NO_PALETTE.to_owned()) };
    let mut reader = png::Decoder::new(Cursor::new(bytes)).read_info().map_err(damaged)?;
    if reader.info().color_type != png::ColorType::Indexed {
        return Err(NO_PALETTE.to_owned());
    }
    let mut rows = vec![0; reader.output_buffer_size().ok_or("it is too large")?];
    let layout = reader.next_frame(&mut rows).map_err(damaged)?;
    let bits = layout.bit_depth as usize;
    let mut picture = DynamicImage::from(GrayImage::from_fn(layout.width, layout.height, |x, y| {
        let (row, bit) = (&rows[y as usize * layout.line_size..], x as usize * bits);
        [(row[bit / 8] << (bit % 8)) >> (8 - bits)].into()
    }));
    let orientation = reader.info().exif_metadata.as_deref().and_then(Orientation::from_exif_chunk);
    picture.apply_orientation(orientation.unwrap_or(Orientation::NoTransforms));
    Ok(picture.into_luma8())
}

/// The file's content decides its format, whatever its name says.
fn read(path: &Path) -> Result<(Vec<u8>, ImageFormat), String> {
    let bytes = disk::read_at_most(path, MOST_BYTES).map_err(|error| error.to_string())?;
    let save_as = |kind: &str| Err(format!("it is a {kind} file; save it as PNG or JPEG"));
    match image::guess_format(&bytes) {
        Ok(ImageFormat::Png) => {
            check_size(png::Decoder::new(Cursor::new(&bytes)).read_header_info().map_err(damaged)?.size())?;
            Ok((bytes, ImageFormat::Png))
        }
        Ok(ImageFormat::Jpeg) if !has_its_end(&bytes) => Err(damaged("its end is missing")),
        Ok(ImageFormat::Jpeg) => Ok((bytes, ImageFormat::Jpeg)),
        Ok(other) => save_as(&format!("{other:?}").to_uppercase()),
        Err(_) if bytes.starts_with(b"%PDF") => save_as("PDF"),
        Err(_) if bytes.get(4..11) == Some(b"ftyphei") => save_as("HEIC"),
        Err(_) if bytes.is_empty() => Err("it is empty".to_owned()),
        Err(_) => Err("it is not a PNG or JPEG picture".to_owned()),
    }
}

/// The decoder would paint what is missing of a JPEG grey, and say nothing.
fn has_its_end(jpeg: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    // Segments are stepped over, as a thumbnail in one has an end of its own.
    let mut rest = &jpeg[2..];
    while let &[0xFF, marker, high, low, ..] = rest
        && marker != START_OF_SCAN
    {
        let length = if marker == 0xFF { 1 } else { 2 + usize::from(u16::from_be_bytes([high, low])) };
        rest = rest.get(length..).unwrap_or_default();
    }
    rest.windows(2).rev().any(|pair| pair == [0xFF, 0xD9])
}

fn check_size((width, height): (u32, u32)) -> Result<(), String> {
    if u64::from(width) * u64::from(height) > MOST_PIXELS {
        return Err(format!("its {width} x {height} pixels are past the limit of {MOST_PIXELS}"));
    }
    Ok(())
}

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("it is damaged or cut short: {}", cause.to_string().trim())
}

fn on_white(picture: DynamicImage) -> RgbImage {
    if !picture.has_alpha() {
        return picture.into_rgb8();
    }
    let picture = picture.into_rgba8();
    RgbImage::from_fn(picture.width(), picture.height(), |x, y| {
        let [red, green, blue, alpha] = picture.get_pixel(x, y).0.map(u32::from);
        [red, green, blue].map(|level| (level * alpha / 255 + 255 - alpha) as u8).into()
    })
}
