//! Pictures as people really save them.

use image::{DynamicImage, ImageEncoder, RgbImage, imageops};

use super::painting::*;
use super::{Import, clean_house, png};
use crate::support::*;

fn indexed(picture: &RgbImage, interlaced: bool) -> Vec<u8> {
    let mut info = png::Info::with_size(picture.width(), picture.height());
    (info.color_type, info.palette) = (png::ColorType::Indexed, Some([WHITE, BLACK].concat().into()));
    // The seven passes of Adam7: where each starts, and its steps.
    let passes: &[[u32; 4]] = match interlaced {
        true => &[[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]],
        false => &[[0, 0, 1, 1]],
    };
    let mut rows = Vec::new();
    for &[left, top, across, down] in passes {
        for y in (top..picture.height()).step_by(down as usize) {
            rows.push(0);
            rows.extend((left..picture.width()).step_by(across as usize).map(|x| u8::from(picture[(x, y)][0] < 128)));
        }
    }
    info.interlaced = interlaced;
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::with_info(&mut bytes, info).unwrap().write_header().unwrap();
    writer.write_chunk(png::chunk::IDAT, &stored(&rows)).unwrap();
    drop(writer);
    bytes
}

/// A zlib stream that compresses nothing.
fn stored(data: &[u8]) -> Vec<u8> {
    let mut stream = vec![0x78, 1];
    for block in data.chunks(60_000) {
        let length = block.len() as u16;
        stream.extend([&[0][..], &length.to_le_bytes(), &(!length).to_le_bytes(), block].concat());
    }
    let add = |(a, b): (u32, u32), &byte: &u8| ((a + u32::from(byte)) % 65521, (a + u32::from(byte) + b) % 65521);
    let (a, b) = data.iter().fold((1, 0), add);
    [&stream[..], &[1, 0, 0, 255, 255], &(b << 16 | a).to_be_bytes()].concat()
}

/// Lying on its side, with the note that says so.
fn turned(picture: &RgbImage, mut encoder: impl ImageEncoder) {
    encoder.set_exif_metadata(b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0".to_vec()).unwrap();
    imageops::rotate270(picture).write_with_encoder(encoder).unwrap();
}

#[test]
fn a_picture_saved_another_way_gives_the_same_scene() {
    let mut picture = clean_house(0.05).picture();
    picture.iter_mut().for_each(|level| *level = if *level < 128 { 0 } else { 255 });
    let any = DynamicImage::from(picture.clone());
    let clear = image::RgbaImage::from_fn(480, 320, |x, y| [0, 0, 0, 255 - picture[(x, y)][0]].into());
    let (mut turned_png, mut turned_jpeg) = (Vec::new(), Vec::new());
    turned(&picture, image::codecs::png::PngEncoder::new(&mut turned_png));
    turned(&picture, image::codecs::jpeg::JpegEncoder::new_with_quality(&mut turned_jpeg, 95));

    let clean = Import::of("plan.png", png(picture.clone()), "--width 24").scene;
    for (case, (name, bytes)) in [
        ("plan.PNG", png(any.to_luma8())),
        ("plan.jpg", png(any.to_rgb16())),
        ("plan.dxf", png(any.to_luma_alpha16())),
        ("plan", png(clear)),
        ("plan.png", indexed(&picture, false)),
        ("plan.png", indexed(&picture, true)),
        ("plan.png", turned_png),
        ("plan.JPEG", turned_jpeg),
    ]
    .into_iter()
    .enumerate()
    {
        assert!(Import::of(name, bytes, "--width 24").scene == clean, "case {case}");
    }
}

#[test]
fn a_picture_that_cannot_be_read_says_why() {
    let (whole, jpeg) = (png(clean_house(0.05).picture()), scanned(clean_house(0.05).picture(), 1));
    let mut vast = Vec::new();
    drop(png::Encoder::new(&mut vast, 100_000, 100_000).write_header().unwrap());
    let mut vast_jpeg = jpeg.clone();
    let frame = jpeg.windows(2).position(|marker| marker == [0xFF, 0xC0]).unwrap();
    vast_jpeg[frame + 5..frame + 9].fill(0xEE);

    let place = Workplace::empty();
    let conf = "floor_count = 1\nfloor_1_build = plan.png\nagents_per_floor = 1\nmeter_per_pixel = 0.05";
    std::fs::write(place.path("plan.conf"), conf).unwrap();
    for (bytes, phrase) in [
        (&vast[..], "100000 x 100000 pixels are past the limit of 64000000"),
        (&vast_jpeg, "61166 x 61166 pixels are past the limit of 64000000"),
        (&whole[..whole.len() / 2], "damaged or cut short"),
        (&jpeg[..jpeg.len() / 2], "damaged or cut short"),
        (b"GIF89a", "a GIF file; save it as PNG or JPEG"),
        (b"words", "not a PNG or JPEG"),
        (b"", "it is empty"),
    ] {
        std::fs::write(place.path("plan.png"), bytes).unwrap();
        place.assert_refuses("import plan.png -o plan.ron --width 24", &["plan.png", phrase]);
        place.assert_refuses("check plan.conf", &["plan.png", phrase]);
    }
    for colour in [WHITE, BLACK] {
        std::fs::write(place.path("plan.png"), png(Page::new(1.0, 0.0, colour).picture())).unwrap();
        place.assert_refuses("import plan.png -o plan.ron --width 24", &["cannot tell the picture's walls", "100.0 %"]);
    }
}
