//! A small plan of the surroundings, for when the camera is inside.

use bevy::prelude::{Res, ResMut, Vec2};
use bevy_egui::egui::{self, Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, vec2};

use super::WindowUi;
use crate::geometry::{Bounds, Region, Segment};
use crate::language::Language;
use crate::sim::{FloorId, Site};
use crate::ui::paint::map::{FLAME, GROUND, Map, PERSON, WALL};
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::{ACCENT, CARD, GAP, ROUNDING, TEXT, colour32};
use crate::ui::paint::text::legible;
use crate::ui::state::cameras::CameraMode;
use crate::ui::state::panels::PanelState;
use crate::view::{CameraFloor, OverviewCamera, Playback, Rig, place_name, status_colour, to_plan};

const SIZE: egui::Vec2 = vec2(232.0, 150.0);
const TITLE_HEIGHT: f32 = 24.0;
/// A floor is shown whole if it fits at a scale in this range.
const POINTS_PER_M: std::ops::RangeInclusive<f32> = 4.5..=12.0;
const EDGE: f32 = 7.0;
const STAIRS: Color32 = Color32::from_rgb(196, 150, 72);
const BLOCKED: Color32 = Color32::from_rgb(170, 48, 44);

/// Keeps the shapes of the floor that it showed last.
#[derive(bevy::prelude::Resource, Default)]
pub struct Minimap {
    floor: Option<FloorId>,
    ground: Vec<[Vec2; 3]>,
    stairs: Vec<[Vec2; 3]>,
    walls: Vec<Segment>,
}

pub(super) fn show(
    window: Res<WindowUi>,
    (playback, panels, language): (Res<Playback>, Res<PanelState>, Res<Language>),
    (rig, overview): (Res<Rig>, Res<OverviewCamera>),
    (camera_floor, projection): (Res<CameraFloor>, Res<ScreenProjection>),
    mut minimap: ResMut<Minimap>,
) {
    let is_shown = !panels.hides_map && !CameraMode::of(&rig, &overview).is_automatic();
    if let Some(floor) = camera_floor.inside.filter(|_| is_shown) {
        minimap.show(&window.painter(), window.viewport, &playback, floor, &projection, *language);
    }
}

impl Minimap {
    fn of(floor: FloorId, site: &Site) -> Self {
        let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor));
        let stairwells = site.stairwells().iter().filter(|stairwell| stairwell.floor == floor);
        let ways_on = stairs.map(|stair| &stair.footprint).chain(stairwells.map(|stairwell| &stairwell.area));
        Self {
            floor: Some(floor),
            ground: site.floor(floor).walkable.triangles().collect(),
            stairs: ways_on.flat_map(Region::triangles).collect(),
            walls: site.floor(floor).unfurnished.edges().collect(),
        }
    }

    /// In the lower right corner.
    fn show(
        &mut self,
        painter: &Painter,
        free: Rect,
        playback: &Playback,
        floor: FloorId,
        projection: &ScreenProjection,
        language: Language,
    ) {
        let site = playback.site();
        if self.floor != Some(floor) {
            *self = Self::of(floor, site);
        }
        let here = to_plan(projection.transform.translation());
        let card = Align2::RIGHT_BOTTOM.anchor_size(free.max - vec2(GAP, GAP), SIZE + vec2(0.0, TITLE_HEIGHT));
        painter.rect_filled(card, ROUNDING, CARD);
        let storey = Some(site.floor(floor).name.as_str()).filter(|_| site.floors().len() > 1);
        let mut names: Vec<String> =
            storey.into_iter().chain(place_name(site, floor, here)).map(|name| language.name(name)).collect();
        names.dedup();
        let title = legible(&names.join(" · "));
        let painter = painter.with_clip_rect(card.shrink(5.0));
        painter.text(card.min + vec2(10.0, 7.0), Align2::LEFT_TOP, title, FontId::proportional(13.5), TEXT);

        let map = map_around(here, site.bounds(), card.with_min_y(card.min.y + TITLE_HEIGHT).shrink(5.0));
        let on_the_map = painter.with_clip_rect(map.place);
        on_the_map.add(self.ground_and_crowd(&map, playback, floor));
        let walls = self.walls.iter().filter(|wall| map.shows(&[wall.start, wall.end]));
        on_the_map.extend(walls.map(|wall| Shape::line_segment([map.at(wall.start), map.at(wall.end)], (0.8, WALL))));
        for exit in site.exits().iter().filter(|exit| exit.floor == floor) {
            let colour = colour32(status_colour(playback.frame().exits[exit.id.index()].status));
            on_the_map.circle(map.clamped_to_edge(exit.centre), 4.0, colour, Stroke::new(1.0, TEXT));
        }
        draw_camera(
            &on_the_map,
            map.at(here),
            to_plan(*projection.transform.forward() + 0.01 * *projection.transform.up()),
        );
    }

    fn ground_and_crowd(&self, map: &Map, playback: &Playback, floor: FloorId) -> Mesh {
        let mut mesh = Mesh::default();
        map.fill(&mut mesh, self.ground.iter().copied(), GROUND);
        map.fill(&mut mesh, self.stairs.iter().copied(), STAIRS);
        for blocked in playback.simulation().blocked_areas().iter().filter(|blocked| blocked.floor == floor) {
            map.fill(&mut mesh, blocked.area.triangles(), BLOCKED);
        }
        let mut add_square = |at: Vec2, side_m: f32, colour: Color32| {
            if map.shows(&[at]) {
                mesh.add_colored_rect(
                    Rect::from_center_size(map.at(at), vec2(1.0, 1.0) * side_m * map.points_per_m),
                    colour,
                );
            }
        };
        for flame in playback.simulation().flames().iter().filter(|flame| flame.floor == floor && flame.intensity > 0.0)
        {
            add_square(flame.position, flame.cell_m, FLAME);
        }
        for person in playback.people().filter(|person| person.floor == floor && !person.activity.is_in_a_shaft()) {
            add_square(person.position, 2.2 / map.points_per_m, PERSON);
        }
        mesh
    }
}

/// With the point as near the middle as it can be without showing more than the plan.
fn map_around(point: Vec2, plan: Bounds, place: Rect) -> Map {
    let room = Vec2::new(place.width(), place.height()) - 2.0 * EDGE;
    let points_per_m = (room / plan.size()).min_element().clamp(*POINTS_PER_M.start(), *POINTS_PER_M.end());
    let leeway_m = (plan.size() - room / points_per_m).max(Vec2::ZERO) / 2.0;
    Map { place, middle: point.clamp(plan.centre() - leeway_m, plan.centre() + leeway_m), points_per_m }
}

fn draw_camera(painter: &Painter, at: Pos2, forward: Vec2) {
    let point = |turn: f32, distance: f32| at + egui::Vec2::angled(turn - forward.to_angle()) * distance;
    let mut beam = Mesh::default();
    beam.colored_vertex(at, ACCENT);
    for (index, turn) in (1..).zip([-0.7, -0.35, 0.0, 0.35, 0.7]) {
        beam.colored_vertex(point(turn, 42.0), Color32::TRANSPARENT);
        if index > 1 {
            beam.add_triangle(0, index - 1, index);
        }
    }
    painter.add(beam);
    let arrow = vec![point(0.0, 8.0), point(2.5, 6.5), point(-2.5, 6.5)];
    painter.add(Shape::convex_polygon(arrow, Color32::WHITE, Stroke::new(1.0, Color32::BLACK)));
}
