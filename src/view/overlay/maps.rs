//! The overlays that colour the floors.

use bevy::image::ImageAddressMode;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bytemuck::{Pod, Zeroable};
use half::f16;

use super::kind::Overlay;
use super::scale::{ColourRamp, ColourScale};
use crate::analysis::{FloorCells, LevelOfService};
use crate::geometry::Region;
use crate::scene::Relief;
use crate::sim::{DoorId, ExitStatus, FieldMap, FloorId, PLAIN_CONTRAST, PersonFrame, Quantity};
use crate::view::draw_list::{ABOVE_FLOOR_M, DrawCall, DrawKind, DrawList};
use crate::view::playback::Playback;
use crate::view::raster::{MapSampling, texture};
use crate::view::stacking::Stacking;

/// As in the shader.
const COLOURS: usize = 16;
const MOST_TEXELS_ACROSS: u32 = 2048;
const VISIBILITIES_M: [f32; 6] = [30.0, 20.0, 10.0, 5.0, 3.0, 1.0];
const TEMPERATURES_C: [f32; 8] = [20.0, 40.0, 60.0, 100.0, 200.0, 350.0, 550.0, 800.0];
const CLEAR_HEIGHTS_M: [f32; 8] = [0.0, 0.6, 1.2, 1.8, 2.4, 3.0, 4.0, 6.0];

#[derive(Resource, Default)]
pub(in crate::view) struct FloorMaps {
    /// `None` if the run has no such map.
    pub(super) scale: Option<ColourScale>,
    /// Whether nothing on any floor is above zero.
    pub is_blank: bool,
    inputs: Option<MapInputs>,
    by_floor: Vec<FloorMap>,
    /// By floor id, once they have been needed.
    floors: Vec<FloorGeometry>,
}

struct FloorGeometry {
    /// Of its triangles, with the height above the floor in `z`.
    corners: Vec<Vec4>,
    cells: FloorCells,
}

struct FloorMap {
    floor: FloorId,
    map: FieldMap,
    texture: Handle<Image>,
}

/// All that a map depends on. It is made anew when this changes.
#[derive(PartialEq)]
struct MapInputs {
    overlay: Overlay,
    moment: u64,
    jumps: u32,
    exits: Vec<ExitStatus>,
    shut_doors: Vec<DoorId>,
    hazards: usize,
}

impl MapInputs {
    fn of(overlay: Overlay, playback: &Playback) -> Self {
        let simulation = playback.simulation();
        let moment = match overlay {
            Overlay::Density => playback.shown_s().to_bits(),
            Overlay::DynamicField => simulation.tick(),
            Overlay::Smoke | Overlay::Temperature | Overlay::LayerHeight => simulation.fire_rounds(),
            _ => 0,
        };
        let exits = playback.frame().exits.iter().map(|exit| exit.status).collect();
        Self {
            overlay,
            moment,
            jumps: playback.jumps(),
            exits,
            shut_doors: playback.frame().shut_doors.clone(),
            hazards: simulation.blocked_areas().len(),
        }
    }
}

impl FloorMaps {
    pub(super) fn value_at(&self, floor: FloorId, point: Vec2) -> Option<f32> {
        Some(self.by_floor.iter().find(|map| map.floor == floor)?.map.smoothly_at(point))
    }

    /// Each floor's map, and the scale that suits them all.
    pub(super) fn measure(&mut self, overlay: Overlay, playback: &Playback) -> Vec<(FloorId, FieldMap)> {
        let floors = playback.site().floors();
        let quantity = match overlay {
            Overlay::Density => None,
            Overlay::WallDistance => Some(Quantity::WallDistance),
            Overlay::ExitDistance => Some(Quantity::ExitDistance),
            Overlay::Smoke => Some(Quantity::Extinction),
            Overlay::Temperature => Some(Quantity::Temperature),
            Overlay::LayerHeight => Some(Quantity::LayerHeight),
            Overlay::StaticField => Some(Quantity::StaticField),
            Overlay::DynamicField => Some(Quantity::DynamicField),
            _ => return Vec::new(),
        };
        if self.floors.is_empty() {
            // Exits keep their own colours.
            let exits = playback.site().exits();
            let exits_of =
                |floor| Region::union_of(exits.iter().filter(|exit| exit.floor == floor).map(|exit| &exit.area));
            self.floors.extend(floors.iter().map(|floor| FloorGeometry {
                corners: corners_of(&floor.walkable.without(&exits_of(floor.id)), &floor.relief),
                cells: FloorCells::of(&floor.walkable),
            }));
        }
        let map = |floor: FloorId| match quantity {
            Some(quantity) => playback.simulation().map(floor, quantity),
            None => Some(self.floors[floor.index()].cells.density_on(floor, playback.people())),
        };
        let maps: Vec<_> = floors.iter().filter_map(|floor| Some((floor.id, map(floor.id)?))).collect();
        let values = maps.iter().flat_map(|(_, map)| &map.values).filter(|value| value.is_finite());
        let (least, greatest) =
            values.clone().fold((0.0f32, 0.0f32), |(least, greatest), &value| (least.min(value), greatest.max(value)));
        self.is_blank = least == 0.0 && greatest == 0.0;
        self.scale = (!maps.is_empty()).then(|| match overlay {
            Overlay::Density => density_scale(),
            Overlay::Smoke => {
                let limits = VISIBILITIES_M.map(|visibility_m| PLAIN_CONTRAST / visibility_m);
                let edges = [0.0].into_iter().chain(limits).chain([2.0 * PLAIN_CONTRAST]);
                ColourScale { edges: edges.collect(), ramp: ColourRamp::Warm, is_stepped: true }
            }
            Overlay::Temperature => {
                ColourScale { edges: TEMPERATURES_C.into(), ramp: ColourRamp::Warm, is_stepped: true }
            }
            Overlay::LayerHeight => {
                ColourScale { edges: CLEAR_HEIGHTS_M.into(), ramp: ColourRamp::CoolReversed, is_stepped: true }
            }
            Overlay::DynamicField => {
                // A few cells in a jam would leave all the rest pale.
                let mut traces: Vec<f32> = values.copied().filter(|&value| value > 0.0).collect();
                traces.sort_unstable_by(f32::total_cmp);
                let most = traces.get(traces.len() * 19 / 20).map_or(1.0, |&most| most.max(1.0));
                ColourScale::round(0.0, most, ColourRamp::Warm)
            }
            _ => ColourScale::round(least, greatest, ColourRamp::Cool),
        });
        maps
    }
}

fn corners_of(ground: &Region, relief: &Relief) -> Vec<Vec4> {
    /// Over steps, a map lies on their noses.
    const OVER_STEPS_M: f32 = 0.1;
    let (mut level, mut corners) = (ground.clone(), Vec::new());
    for raised in &relief.raised {
        let height_m = |at: Vec2| raised.height_at(at) + if raised.surface.has_steps { OVER_STEPS_M } else { 0.0 };
        corners.extend(level.within(&raised.area).triangles().flatten().map(|at| at.extend(height_m(at)).extend(0.0)));
        level = level.without(&raised.area);
    }
    corners.extend(level.triangles().flatten().map(|at| at.extend(0.0).extend(0.0)));
    corners
}

pub(super) fn update_maps(
    overlay: Res<Overlay>,
    playback: Res<Playback>,
    mut maps: ResMut<FloorMaps>,
    mut images: ResMut<Assets<Image>>,
) {
    let inputs = Some(MapInputs::of(*overlay, &playback));
    if maps.inputs == inputs {
        return;
    }
    (maps.inputs, maps.scale) = (inputs, None);
    let measured = maps.measure(*overlay, &playback);
    let FloorMaps { scale, by_floor, .. } = &mut *maps;
    by_floor.clear();
    let Some(scale) = scale else { return };
    for (floor, map) in measured {
        let mut map = map.cropped(UVec2::ZERO, map.size(), map.size().max_element().div_ceil(MOST_TEXELS_ACROSS));
        map.spread(2);
        let texel = |&value: &f32| {
            if value.is_finite() { [f16::from_f32(scale.share(value)), f16::ONE] } else { [f16::ZERO; 2] }
        };
        let texels: Vec<[u16; 2]> = map.values.iter().map(|value| texel(value).map(f16::to_bits)).collect();
        let texture = images.add(texture(map.size(), TextureFormat::Rg16Float, &texels, ImageAddressMode::ClampToEdge));
        by_floor.push(FloorMap { floor, map, texture });
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct MapSettings {
    origin_m: Vec2,
    size_m: Vec2,
    height_m: f32,
    bands: f32,
    is_stepped: f32,
    contour_strength: f32,
    colours: [LinearRgba; COLOURS],
}

pub(super) fn draw_maps(
    overlay: Res<Overlay>,
    maps: Res<FloorMaps>,
    stacking: Res<Stacking>,
    mut draw_list: ResMut<DrawList>,
) {
    let Some(scale) = &maps.scale else { return };
    let contour_strength = if scale.is_stepped { 0.35 } else { 0.8 };
    let mut colours = [LinearRgba::NONE; COLOURS];
    for (slot, colour) in colours.iter_mut().zip(scale.colours(COLOURS)) {
        *slot = colour.into();
    }
    for floor_map in maps.by_floor.iter().filter(|floor_map| stacking.shows(floor_map.floor)) {
        let settings = MapSettings {
            origin_m: floor_map.map.origin,
            size_m: floor_map.map.size().as_vec2() * floor_map.map.cell_m,
            height_m: stacking.floor_height_m(floor_map.floor) + ABOVE_FLOOR_M,
            bands: scale.bands() as f32,
            is_stepped: f32::from(scale.is_stepped),
            contour_strength: if *overlay == Overlay::DynamicField { 0.0 } else { contour_strength },
            colours,
        };
        let triangles = maps.floors[floor_map.floor.index()].corners.as_chunks::<3>().0;
        draw_list.add(
            DrawCall::new(DrawKind::FloorMap, triangles).with_settings(&settings).with_textures(&[&floor_map.texture]),
        );
    }
}

/// On a stair, people are counted this far up and down from each person.
const STAIR_REACH_M: f32 = 1.5;

pub(in crate::view) fn density_scale() -> ColourScale {
    let edges = [0.0].into_iter().chain(LevelOfService::CHANGES_AT_PER_M2.map(|limit| limit as f32)).chain([4.0]);
    ColourScale { edges: edges.collect(), ramp: ColourRamp::Warm, is_stepped: true }
}

/// Who is on each stair, by stair id.
pub(in crate::view) struct StairDensities(Vec<OnStair>);

struct OnStair {
    width_m: f32,
    people: Vec<Vec3>,
}

impl StairDensities {
    pub(super) fn of(playback: &Playback) -> Self {
        let widths_m = playback.site().stairs().iter().map(|stair| stair.flights[0].width_m);
        let mut stairs: Vec<OnStair> = widths_m.map(|width_m| OnStair { width_m, people: Vec::new() }).collect();
        for person in playback.people() {
            if let Some(stair) = person.stair {
                stairs[stair.index()].people.push(person.position.extend(person.elevation_m));
            }
        }
        Self(stairs)
    }

    /// `None` for someone who is not on a stair.
    pub(super) fn around(&self, person: &PersonFrame) -> Option<f32> {
        let OnStair { width_m, people } = &self.0[person.stair?.index()];
        let is_near = |other: &&Vec3| {
            other.xy().distance(person.position) < STAIR_REACH_M && (other.z - person.elevation_m).abs() < 1.0
        };
        let area_m2 = (2.0 * STAIR_REACH_M * width_m).min(std::f32::consts::PI * STAIR_REACH_M * STAIR_REACH_M);
        Some(people.iter().filter(is_near).count() as f32 / area_m2)
    }
}
