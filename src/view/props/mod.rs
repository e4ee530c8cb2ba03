//! The user's own models and pictures. One that cannot be read gets a warning and a stand-in.

mod picture;
mod sculpture;

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use bevy::math::vec2;
use bevy::prelude::*;

use super::building::{CANVAS_OUT_M, add_frame, hanging_place};
use super::layout::Storeys;
use super::model::{Layer, Model, Paint, upright};
use super::patterns::Pattern;
use super::playback::Playback;
use super::schedule::Construction;
use super::workshop::Workshop;
use picture::read_texture;
use sculpture::Sculpture;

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
        for picture in &plan.furnishings.pictures {
            let Some(file) = &picture.file else { continue };
            let read =
                cache.get(file, |file| read_texture(file).map(|(aspect, pixels)| (aspect, workshop.texture(pixels))));
            let canvas = hanging_place(picture, read.map_or(1.3, |(aspect, _)| *aspect), plan.storey.ceiling_m);
            let on_the_wall = |model: &mut Model, build: &dyn Fn(&mut Model)| {
                model.on(Layer::Interior).at(picture.at.extend(0.0), picture.facing.perp(), build);
            };
            on_the_wall(&mut frames, &|model| add_frame(model, canvas));
            let (mut model, paint) =
                (Model::default(), if read.is_some() { Paint::hex(0xFFFFFF).dimmed(1.25) } else { STAND_IN });
            on_the_wall(&mut model, &|model| model.front(canvas, -CANVAS_OUT_M, paint));
            workshop.build(plan.storey.floor, model, read.map(|(_, texture)| texture));
        }
        workshop.build(plan.storey.floor, frames, None);
    }
}

fn place_models(playback: Res<Playback>, storeys: Res<Storeys>, mut workshop: Workshop) {
    let mut cache = Cache(BTreeMap::new());
    for plan in storeys.plans(playback.site()) {
        for piece in &plan.furnishings.furniture {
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
