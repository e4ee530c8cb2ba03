//! The user's own models and pictures. One that cannot be read gets a warning and a stand-in.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use bevy::math::Affine3A;
use bevy::prelude::*;
use gltf::accessor::{DataType, Dimensions};
use gltf::image::Format;
use gltf::mesh::{Mode, Semantic};
use image::imageops::{self, FilterType};
use image::{DynamicImage, RgbaImage};

use super::building::{CANVAS_OUT_M, add_frame, hanging_place};
use super::layout::Storeys;
use super::mesh::{MeshLayer, MeshSet, Paint, Vertex, upright};
use super::playback::Playback;
use super::schedule::SpawnSite;
use super::surface::MeshSpawner;
use super::textures::Pattern;
use crate::disk;
use crate::import::bitmap;
use crate::import::guarded;

const STAND_IN: Paint = Paint::hex(0xE8E2DA).with(Pattern::Stripes);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(SpawnSite, (hang_pictures, place_models));
}

/// Reads each file once, and warns once.
struct FileCache<T>(BTreeMap<PathBuf, Option<T>>);

impl<T> FileCache<T> {
    fn get(&mut self, file: &Path, read: impl FnOnce(&Path) -> Result<T, String>) -> Option<&T> {
        // The scene's own check has warned of a file that is not there.
        let warn =
            |cause: String| writeln!(std::io::stderr(), "warning: cannot read {file:?}: {cause}; a stand-in is drawn");
        self.0
            .entry(file.to_owned())
            .or_insert_with(|| disk::is_file(file).then(|| read(file).map_err(warn).ok()).flatten())
            .as_ref()
    }
}

fn hang_pictures(playback: Res<Playback>, storeys: Res<Storeys>, mut spawner: MeshSpawner) {
    let mut cache = FileCache(BTreeMap::new());
    for plan in storeys.plans(playback.site()) {
        let mut frames = MeshSet::default();
        for picture in &plan.furnishings.pictures {
            let Some(file) = &picture.file else { continue };
            let read =
                cache.get(file, |file| read_texture(file).map(|(aspect, pixels)| (aspect, spawner.texture(pixels))));
            let canvas = hanging_place(picture, read.map_or(1.3, |(aspect, _)| *aspect), plan.storey.ceiling_m);
            let on_the_wall = |mesh: &mut MeshSet, build: &dyn Fn(&mut MeshSet)| {
                mesh.on(MeshLayer::Interior).at(picture.at.extend(0.0), picture.facing.perp(), build);
            };
            on_the_wall(&mut frames, &|mesh| add_frame(mesh, canvas));
            let (mut mesh, paint) =
                (MeshSet::default(), if read.is_some() { Paint::hex(0xFFFFFF).dimmed(1.25) } else { STAND_IN });
            on_the_wall(&mut mesh, &|mesh| mesh.front(canvas, -CANVAS_OUT_M, paint));
            spawner.spawn(plan.storey.floor, mesh, read.map(|(_, texture)| texture));
        }
        spawner.spawn(plan.storey.floor, frames, None);
    }
}

fn place_models(playback: Res<Playback>, storeys: Res<Storeys>, mut spawner: MeshSpawner) {
    let mut cache = FileCache(BTreeMap::new());
    for plan in storeys.plans(playback.site()) {
        for piece in &plan.furnishings.furniture {
            let Some(file) = &piece.file else { continue };
            let read = cache.get(file, |file| {
                let mut model = GltfModel::read(file)?;
                let textures: Vec<_> = model.textures.drain(..).map(|pixels| spawner.texture(pixels)).collect();
                Ok((model, textures))
            });
            let mut place = |texture: Option<&Handle<Image>>, build: &dyn Fn(&mut MeshSet)| {
                let mut mesh = MeshSet::default();
                mesh.on(plan.layer_at(piece.placement.translation)).placed(upright(piece.placement), build);
                spawner.spawn(plan.storey.floor, mesh, texture);
            };
            match read {
                Some((model, textures)) => {
                    for part in &model.parts {
                        place(part.texture.map(|index| &textures[index]), &|mesh| {
                            mesh.placed(model.fitted(piece.size_m), |mesh| {
                                mesh.add(&part.corners, part.triangles.iter().copied())
                            });
                        });
                    }
                }
                None => {
                    place(None, &|mesh| mesh.cuboid(vec2(0.0, 0.0), piece.size_m.xy(), 0.0..piece.size_m.z, STAND_IN))
                }
            }
        }
    }
}

const LARGEST_TEXTURE: u32 = 2048;

/// Its width over its height, and its texture.
fn read_texture(file: &Path) -> Result<(f32, RgbaImage), String> {
    let picture = bitmap::read_picture(file)?;
    Ok((picture.width() as f32 / picture.height() as f32, as_texture(DynamicImage::from(picture).into_rgba8())))
}

/// With its bottom row first, and with sides that halve evenly.
fn as_texture(picture: RgbaImage) -> RgbaImage {
    let [width, height] = [picture.width(), picture.height()].map(|side| side.next_power_of_two().min(LARGEST_TEXTURE));
    imageops::flip_vertical(&imageops::resize(&picture, width, height, FilterType::Triangle))
}

const MOST_TRIANGLES: usize = 2_000_000;
/// A file whose nodes hold each other would have no end of them.
const MOST_NODES: usize = 100_000;

/// The triangles, base colours and base textures of a glTF file, with z up and its front towards -y.
struct GltfModel {
    pub parts: Vec<GltfPrimitive>,
    pub textures: Vec<RgbaImage>,
    least: Vec3,
    greatest: Vec3,
}

struct GltfPrimitive {
    pub corners: Vec<Vertex>,
    pub triangles: Vec<[u32; 3]>,
    pub texture: Option<usize>,
}

impl GltfModel {
    pub fn read(file: &Path) -> Result<Self, String> {
        if cfg!(target_family = "wasm") {
            return Err("a browser shows no glTF models".to_owned());
        }
        guarded(|| Self::read_trustingly(file)).unwrap_or_else(|| Err("its data do not fit its description".to_owned()))
    }

    fn read_trustingly(file: &Path) -> Result<Self, String> {
        let (document, buffers, images) = gltf::import(file).map_err(|error| error.to_string())?;
        let scene = document.default_scene().or_else(|| document.scenes().next()).ok_or("it holds no scene")?;
        let z_up = Affine3A::from_rotation_x(std::f32::consts::FRAC_PI_2);
        let mut waiting: Vec<_> = scene.nodes().map(|node| (node, z_up)).collect();
        let (mut parts, mut nodes, mut triangles) = (Vec::new(), 0, 0);
        while let Some((node, parent)) = waiting.pop() {
            let placement = parent * Affine3A::from_mat4(Mat4::from_cols_array_2d(&node.transform().matrix()));
            waiting.extend(node.children().map(|child| (child, placement)));
            for primitive in node
                .mesh()
                .iter()
                .flat_map(gltf::Mesh::primitives)
                .filter(|part| matches!(part.mode(), Mode::Triangles | Mode::TriangleStrip | Mode::TriangleFan))
            {
                let part = read_part(&primitive, &buffers, placement)?;
                triangles += part.triangles.len();
                parts.push(part);
            }
            nodes += 1;
            if nodes > MOST_NODES || triangles > MOST_TRIANGLES {
                return Err(format!("it is past the limit of {MOST_NODES} nodes and {MOST_TRIANGLES} triangles"));
            }
        }
        let points = || parts.iter().flat_map(|part| &part.corners).map(|corner| corner.at);
        if triangles == 0 || !points().all(Vec3::is_finite) {
            return Err("it holds no triangles that can be drawn".to_owned());
        }
        let (least, greatest) = (points().fold(Vec3::MAX, Vec3::min), points().fold(Vec3::MIN, Vec3::max));
        Ok(Self { parts, textures: images.iter().map(texture).collect(), least, greatest })
    }

    /// As large as fits the box, standing on the middle of its floor.
    pub fn fitted(&self, size_m: Vec3) -> Affine3A {
        let scale = (size_m / (self.greatest - self.least).max(Vec3::splat(1e-6))).min_element();
        let foot = self.least.midpoint(self.greatest).with_z(self.least.z);
        Affine3A::from_scale(Vec3::splat(scale)) * Affine3A::from_translation(-foot)
    }
}

fn read_part(
    primitive: &gltf::Primitive,
    buffers: &[gltf::buffer::Data],
    placement: Affine3A,
) -> Result<GltfPrimitive, String> {
    let holds_points =
        |data: &gltf::Accessor| (data.dimensions(), data.data_type()) == (Dimensions::Vec3, DataType::F32);
    let kinds = [Semantic::Positions, Semantic::Normals];
    if !kinds.iter().filter_map(|kind| primitive.get(kind)).all(|data| holds_points(&data)) {
        return Err("a mesh's positions or normals are not three floating-point numbers each".to_owned());
    }
    let reader = primitive.reader(|buffer| buffers.get(buffer.index()).map(|data| &data[..]));
    let most = 3 * MOST_TRIANGLES + 3;
    let points = reader.read_positions().ok_or("a mesh has no positions")?.take(most);
    let points: Vec<Vec3> = points.map(|at| placement.transform_point3(at.into())).collect();
    let indices: Vec<u32> = reader
        .read_indices()
        .map_or_else(|| (0..points.len() as u32).collect(), |read| read.into_u32().take(most).collect());
    if indices.iter().any(|&index| index as usize >= points.len()) {
        return Err("a triangle names a corner that is not there".to_owned());
    }
    let is_mirrored = placement.matrix3.determinant() < 0.0;
    let wound = |corners: &[u32]| {
        if is_mirrored { [corners[0], corners[2], corners[1]] } else { [corners[0], corners[1], corners[2]] }
    };
    let after_two = 2..indices.len();
    let mut triangles: Vec<[u32; 3]> = match primitive.mode() {
        // Every other triangle of a strip is listed the other way round.
        Mode::TriangleStrip => {
            after_two.map(|at| wound(&[indices[at - 2 + at % 2], indices[at - 1 - at % 2], indices[at]])).collect()
        }
        Mode::TriangleFan => after_two.map(|at| wound(&[indices[0], indices[at - 1], indices[at]])).collect(),
        _ => indices.chunks_exact(3).map(wound).collect(),
    };

    let material = primitive.material().pbr_metallic_roughness();
    let base = Vec4::from(material.base_color_factor());
    let paint = |tint: [f32; 3]| {
        Paint::of(LinearRgba::from_vec3(base.xyz() * Vec3::from(tint)).into())
            .glossy(1.0 - material.roughness_factor().clamp(0.0, 1.0))
    };
    let mut corners: Vec<Vertex> =
        points.iter().map(|&at| Vertex { at, normal: Vec3::ZERO, uv: Vec2::ZERO, paint: paint([1.0; 3]) }).collect();
    if let Some(normals) = reader.read_normals() {
        let turn = placement.matrix3.inverse().transpose();
        corners.iter_mut().zip(normals).for_each(|(corner, [x, y, z])| corner.normal = turn * vec3(x, y, z));
    } else {
        for triangle in &triangles {
            let [a, b, c] = triangle.map(|index| points[index as usize]);
            triangle.iter().for_each(|&index| corners[index as usize].normal += (b - a).cross(c - a));
        }
    }
    let texture = material.base_color_texture();
    let uvs = texture.iter().flat_map(|info| reader.read_tex_coords(info.tex_coord())).flat_map(|uvs| uvs.into_f32());
    for (corner, [u, v]) in corners.iter_mut().zip(uvs) {
        corner.uv = vec2(u, 1.0 - v);
    }
    let tints = reader.read_colors(0).into_iter().flat_map(|tints| tints.into_rgb_f32());
    for (corner, tint) in corners.iter_mut().zip(tints) {
        corner.paint = paint(tint);
    }
    if primitive.material().double_sided() {
        triangles.extend(triangles.clone().into_iter().map(|[a, b, c]| [a, c, b]));
    }
    Ok(GltfPrimitive { corners, triangles, texture: texture.map(|info| info.texture().source().index()) })
}

fn texture(gltf::image::Data { pixels, format, width, height }: &gltf::image::Data) -> RgbaImage {
    let (channels, bytes) = match format {
        Format::R8 => (1, 1),
        Format::R8G8 => (2, 1),
        Format::R8G8B8 => (3, 1),
        Format::R8G8B8A8 => (4, 1),
        Format::R16 => (1, 2),
        Format::R16G16 => (2, 2),
        Format::R16G16B16 => (3, 2),
        Format::R16G16B16A16 => (4, 2),
        // Neither PNG nor JPEG holds these.
        Format::R32G32B32FLOAT | Format::R32G32B32A32FLOAT => {
            return RgbaImage::from_pixel(1, 1, image::Rgba([255; 4]));
        }
    };
    as_texture(RgbaImage::from_fn(*width, *height, |x, y| {
        let level = |channel: usize| {
            let at = ((y * width + x) as usize * channels + if channels < 3 { 0 } else { channel }) * bytes;
            if bytes == 1 { pixels[at] } else { u16::from_ne_bytes([pixels[at], pixels[at + 1]]).to_be_bytes()[0] }
        };
        image::Rgba([level(0), level(1), level(2), 255])
    }))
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

    /// An upright red triangle, 2 wide and 4 high, whose node is shifted.
    const TRIANGLE: &str = include_str!("../../tests/fixtures/triangle.gltf");

    fn read(text: &str) -> Result<GltfModel, String> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("model.gltf"), text).unwrap();
        GltfModel::read(&folder.path().join("model.gltf"))
    }

    #[test]
    fn a_model_stands_upright_in_its_box_and_faces_down_the_page() {
        let model = read(TRIANGLE).unwrap();
        let (fitted, corners) = (model.fitted(vec3(3.0, 3.0, 2.0)), &model.parts[0].corners);
        for (corner, expected) in corners.iter().zip([vec3(-0.5, 0.0, 0.0), vec3(0.5, 0.0, 0.0), vec3(0.0, 0.0, 2.0)]) {
            assert!(fitted.transform_point3(corner.at).abs_diff_eq(expected, 1e-5));
            assert!(corner.normal.normalize().abs_diff_eq(Vec3::NEG_Y, 1e-5));
            assert_eq!(corner.paint.colour.to_u8_array_no_alpha(), [255, 0, 0]);
        }
    }

    #[test]
    fn strips_and_fans_are_triangles_too() {
        for mode in [5, 6] {
            let model =
                read(&TRIANGLE.replace("\"attributes\"", &format!("\"mode\": {mode}, \"attributes\""))).unwrap();
            assert_eq!(model.parts[0].corners.len(), 3);
        }
    }

    #[test]
    fn a_broken_model_is_refused_without_a_panic() {
        for (old, new) in [
            ("\"asset\"", "asset"),
            ("\"count\": 3", "\"count\": 300"),
            ("\"count\": 3", "\"count\": 0"),
            ("\"count\": 3", "\"count\": 2"),
            ("\"mesh\": 0", "\"mesh\": 0, \"children\": [0]"),
            ("\"POSITION\": 0", "\"POSITION\": 7"),
            ("\"VEC3\"", "\"VEC2\""),
            ("data:application/octet-stream;base64,", "absent"),
        ] {
            assert!(TRIANGLE.contains(old), "{old}");
            assert!(read(&TRIANGLE.replace(old, new)).is_err(), "{new}");
        }
    }
}
