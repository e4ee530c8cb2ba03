//! The user's own models and pictures. One that cannot be read gets a warning and a stand-in.

mod sculpture;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use bevy::math::vec2;
use bevy::prelude::*;
use image::imageops::{self, FilterType};
use image::{DynamicImage, ImageDecoder, ImageReader, RgbaImage};

use super::building::{Storeys, add_frame, hanging_place};
use super::model::{Model, Paint, upright};
use super::sight::Layer;
use super::surface::{Pattern, Workshop};
use super::{Construction, Playback};
use sculpture::Sculpture;

const LARGEST_TEXTURE: u32 = 2048;
const STAND_IN: Paint = Paint::hex(0xE8E2DA).with(Pattern::Stripes);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Construction, (hang_pictures, place_models));
}

/// Reads each file once, and warns once.
struct Cache<T>(BTreeMap<PathBuf, Option<T>>);

impl<T> Cache<T> {
    fn get(&mut self, file: &Path, read: impl FnOnce(&Path) -> Result<T, String>) -> Option<&T> {
        // The scene's own check has warned of a file that is not there.
        let warn =
            |cause: String| writeln!(std::io::stderr(), "warning: cannot read {file:?}: {cause}; a stand-in is drawn");
        self.0
            .entry(file.to_owned())
            .or_insert_with(|| file.is_file().then(|| read(file).map_err(warn).ok()).flatten())
            .as_ref()
    }
}

fn hang_pictures(playback: Res<Playback>, storeys: Res<Storeys>, mut workshop: Workshop) {
    let mut cache = Cache(BTreeMap::new());
    for plan in storeys.plans(playback.site()) {
        let mut frames = Model::default();
        for picture in &plan.dressing.pictures {
            let Some(file) = &picture.file else { continue };
            let read =
                cache.get(file, |file| read_picture(file).map(|(aspect, pixels)| (aspect, workshop.texture(pixels))));
            let canvas = hanging_place(picture, read.map_or(1.3, |(aspect, _)| *aspect), plan.storey.ceiling_m);
            let on_the_wall = |model: &mut Model, build: &dyn Fn(&mut Model)| {
                model.on(Layer::Interior).at(picture.at.extend(0.0), picture.facing.perp(), build);
            };
            on_the_wall(&mut frames, &|model| add_frame(model, canvas));
            let (mut model, paint) =
                (Model::default(), if read.is_some() { Paint::hex(0xFFFFFF).dimmed(1.25) } else { STAND_IN });
            on_the_wall(&mut model, &|model| model.front(canvas, -0.025, paint));
            workshop.build(plan.storey.floor, model, read.map(|(_, texture)| texture));
        }
        workshop.build(plan.storey.floor, frames, None);
    }
}

fn place_models(playback: Res<Playback>, storeys: Res<Storeys>, mut workshop: Workshop) {
    let mut cache = Cache(BTreeMap::new());
    for plan in storeys.plans(playback.site()) {
        for piece in &plan.dressing.furniture {
            let Some(file) = &piece.file else { continue };
            let read = cache.get(file, |file| {
                let mut sculpture = Sculpture::read(file)?;
                let textures: Vec<_> = sculpture.textures.drain(..).map(|pixels| workshop.texture(pixels)).collect();
                Ok((sculpture, textures))
            });
            let mut place = |texture: Option<&Handle<Image>>, build: &dyn Fn(&mut Model)| {
                let mut model = Model::default();
                model.on(plan.layer_at(piece.placement.translation)).placed(upright(piece.placement), build);
                workshop.build(plan.storey.floor, model, texture);
            };
            match read {
                Some((sculpture, textures)) => {
                    for part in &sculpture.parts {
                        place(part.texture.map(|index| &textures[index]), &|model| {
                            model.placed(sculpture.fitted(piece.size_m), |model| {
                                model.add(&part.corners, part.triangles.iter().copied())
                            });
                        });
                    }
                }
                None => {
                    place(None, &|model| model.cuboid(vec2(0.0, 0.0), piece.size_m.xy(), 0.0..piece.size_m.z, STAND_IN))
                }
            }
        }
    }
}

/// A PNG or JPEG file, the right way up.
pub(crate) fn decode_picture(file: &Path) -> Result<DynamicImage, String> {
    let decode = || -> image::ImageResult<DynamicImage> {
        let mut decoder = ImageReader::open(file)?.with_guessed_format()?.into_decoder()?;
        image::Limits::default().reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(picture)
    };
    decode().map_err(|error| error.to_string())
}

/// Its width over its height, and its texture.
fn read_picture(file: &Path) -> Result<(f32, RgbaImage), String> {
    let picture = decode_picture(file)?;
    Ok((picture.width() as f32 / picture.height() as f32, as_texture(picture.into_rgba8())))
}

/// On white, with its bottom row first, and with sides that halve evenly.
fn as_texture(picture: RgbaImage) -> RgbaImage {
    let [width, height] = [picture.width(), picture.height()].map(|side| side.next_power_of_two().min(LARGEST_TEXTURE));
    let mut texture = RgbaImage::from_pixel(width, height, image::Rgba([255; 4]));
    imageops::overlay(&mut texture, &imageops::resize(&picture, width, height, FilterType::Triangle), 0, 0);
    imageops::flip_vertical(&texture)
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
        let (aspect, texture) = read_picture(&file).unwrap();
        assert_eq!((aspect, texture.dimensions()), (3.0, (32, 16)));
        assert_eq!((texture[(0, 15)], texture[(0, 0)]), (red, blue));

        let whole = std::fs::read(&file).unwrap();
        for bytes in [&whole[..50], b"not a picture", b""] {
            std::fs::write(&file, bytes).unwrap();
            assert!(read_picture(&file).is_err());
        }
    }
}
