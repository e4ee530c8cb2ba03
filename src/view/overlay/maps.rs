//! The overlays that colour the floors.

use bevy::image::ImageAddressMode;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bytemuck::{Pod, Zeroable};
use half::f16;

use super::choice::Overlay;
use super::density::{self, FloorCells};
use super::scale::{Ramp, Scale};
use crate::geometry::Region;
use crate::sim::{Activity, DoorId, ExitStatus, FieldMap, FloorId, PLAIN_CONTRAST, Quantity};
use crate::view::canvas::{ABOVE_FLOOR_M, Brush, Canvas, Drawing};
use crate::view::playback::Playback;
use crate::view::raster::{Raster, texture};
use crate::view::stacking::Stacking;

/// As in the shader.
const COLOURS: usize = 16;
const MOST_TEXELS_ACROSS: u32 = 2048;
const VISIBILITIES_M: [f32; 6] = [30.0, 20.0, 10.0, 5.0, 3.0, 1.0];

#[derive(Resource, Default)]
pub(in crate::view) struct Maps {
    /// `None` if the run has no such map.
    pub(super) scale: Option<Scale>,
    /// Whether nothing on any floor is above zero.
    pub is_blank: bool,
    stamp: Option<Stamp>,
    sheets: Vec<Sheet>,
    /// By floor id, once they have been needed.
    floors: Vec<Ground>,
}

struct Ground {
    corners: Vec<Vec2>,
    cells: FloorCells,
}

struct Sheet {
    floor: FloorId,
    map: FieldMap,
    texture: Handle<Image>,
}

/// All that a map depends on. It is made anew when this changes.
#[derive(PartialEq)]
struct Stamp {
    overlay: Overlay,
    moment: u64,
    leaps: u32,
    exits: Vec<ExitStatus>,
    shut_doors: Vec<DoorId>,
    hazards: usize,
}

impl Stamp {
    fn of(overlay: Overlay, playback: &Playback) -> Self {
        let simulation = playback.simulation();
        let moment = match overlay {
            Overlay::Density => playback.shown_s().to_bits(),
            Overlay::DynamicField => simulation.tick(),
            Overlay::Smoke => simulation.fire_rounds(),
            _ => 0,
        };
        let exits = playback.frame().exits.iter().map(|exit| exit.status).collect();
        Self {
            overlay,
            moment,
            leaps: playback.leaps(),
            exits,
            shut_doors: playback.frame().shut_doors.clone(),
            hazards: simulation.blocked_areas().len(),
        }
    }
}

impl Maps {
    pub(super) fn value_at(&self, floor: FloorId, point: Vec2) -> Option<f32> {
        self.sheets.iter().find(|sheet| sheet.floor == floor).map(|sheet| sheet.map.smoothly_at(point))
    }

    /// Each floor's map, and the scale that suits them all.
    pub(super) fn measure(&mut self, overlay: Overlay, playback: &Playback) -> Vec<(FloorId, FieldMap)> {
        let floors = playback.site().floors();
        let quantity = match overlay {
            Overlay::Density => None,
            Overlay::WallDistance => Some(Quantity::WallDistance),
            Overlay::ExitDistance => Some(Quantity::ExitDistance),
            Overlay::Smoke => Some(Quantity::Extinction),
            Overlay::StaticField => Some(Quantity::StaticField),
            Overlay::DynamicField => Some(Quantity::DynamicField),
            _ => return Vec::new(),
        };
        if self.floors.is_empty() {
            // Exits keep their own colours.
            let exits = playback.site().exits();
            let exits_of =
                |floor| Region::union_of(exits.iter().filter(|exit| exit.floor == floor).map(|exit| &exit.area));
            self.floors.extend(floors.iter().map(|floor| Ground {
                corners: floor.walkable.without(&exits_of(floor.id)).triangles().flatten().collect(),
                cells: FloorCells::of(&floor.walkable),
            }));
        }
        let map = |floor: FloorId| match quantity {
            Some(quantity) => playback.simulation().map(floor, quantity),
            None => {
                let here = playback
                    .people()
                    .filter(|person| person.floor == floor && person.activity != Activity::InStairwell);
                Some(
                    self.floors[floor.index()]
                        .cells
                        .density(here.filter(|person| person.stair.is_none()).map(|person| person.position)),
                )
            }
        };
        let maps: Vec<_> = floors.iter().filter_map(|floor| Some((floor.id, map(floor.id)?))).collect();
        let values = maps.iter().flat_map(|(_, map)| &map.values).filter(|value| value.is_finite());
        let (least, greatest) =
            values.clone().fold((0.0f32, 0.0f32), |(least, greatest), &value| (least.min(value), greatest.max(value)));
        self.is_blank = least == 0.0 && greatest == 0.0;
        self.scale = (!maps.is_empty()).then(|| match overlay {
            Overlay::Density => density::density_scale(),
            Overlay::Smoke => {
                let edges = [0.0]
                    .into_iter()
                    .chain(VISIBILITIES_M.map(|visibility_m| PLAIN_CONTRAST / visibility_m))
                    .chain([2.0 * PLAIN_CONTRAST]);
                Scale { edges: edges.collect(), ramp: Ramp::Warm, is_stepped: true }
            }
            Overlay::DynamicField => {
                // A few cells in a jam would leave all the rest pale.
                let mut traces: Vec<f32> = values.copied().filter(|&value| value > 0.0).collect();
                traces.sort_unstable_by(f32::total_cmp);
                Scale::round(0.0, traces.get(traces.len() * 19 / 20).map_or(1.0, |&most| most.max(1.0)), Ramp::Warm)
            }
            _ => Scale::round(least, greatest, Ramp::Cool),
        });
        maps
    }
}

pub(super) fn survey(
    overlay: Res<Overlay>,
    playback: Res<Playback>,
    mut maps: ResMut<Maps>,
    mut images: ResMut<Assets<Image>>,
) {
    let stamp = Some(Stamp::of(*overlay, &playback));
    if maps.stamp == stamp {
        return;
    }
    (maps.stamp, maps.scale) = (stamp, None);
    let measured = maps.measure(*overlay, &playback);
    let Maps { scale, sheets, .. } = &mut *maps;
    sheets.clear();
    let Some(scale) = scale else { return };
    for (floor, map) in measured {
        let mut map = map.cropped(UVec2::ZERO, map.size(), map.size().max_element().div_ceil(MOST_TEXELS_ACROSS));
        map.spread(2);
        let texel = |&value: &f32| {
            if value.is_finite() { [f16::from_f32(scale.share(value)), f16::ONE] } else { [f16::ZERO; 2] }
        };
        let texels: Vec<[u16; 2]> = map.values.iter().map(|value| texel(value).map(f16::to_bits)).collect();
        let texture = images.add(texture(map.size(), TextureFormat::Rg16Float, &texels, ImageAddressMode::ClampToEdge));
        sheets.push(Sheet { floor, map, texture });
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Settings {
    origin_m: Vec2,
    size_m: Vec2,
    height_m: f32,
    bands: f32,
    is_stepped: f32,
    contour_strength: f32,
    colours: [LinearRgba; COLOURS],
}

pub(super) fn paint(overlay: Res<Overlay>, maps: Res<Maps>, stacking: Res<Stacking>, mut canvas: ResMut<Canvas>) {
    let Some(scale) = &maps.scale else { return };
    let mut colours = [LinearRgba::NONE; COLOURS];
    for (slot, colour) in colours.iter_mut().zip(scale.colours(COLOURS)) {
        *slot = colour.into();
    }
    for sheet in maps.sheets.iter().filter(|sheet| stacking.shows(sheet.floor)) {
        let settings = Settings {
            origin_m: sheet.map.origin,
            size_m: sheet.map.size().as_vec2() * sheet.map.cell_m,
            height_m: stacking.floor_height_m(sheet.floor) + ABOVE_FLOOR_M,
            bands: scale.bands() as f32,
            is_stepped: f32::from(scale.is_stepped),
            contour_strength: if *overlay == Overlay::DynamicField {
                0.0
            } else if scale.is_stepped {
                0.35
            } else {
                0.8
            },
            colours,
        };
        let triangles = maps.floors[sheet.floor.index()].corners.as_chunks::<3>().0;
        canvas.add(Drawing::new(Brush::Sheet, triangles).with_settings(&settings).with_textures(&[&sheet.texture]));
    }
}
