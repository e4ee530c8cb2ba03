//! A small plan of the surroundings, for when the camera is inside. Up is up the page, as in the scene file.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, vec2};

use super::style::{ACCENT, CARD, GAP, ROUNDING, TEXT};
use super::{Lens, colour32};
use crate::geometry::{Bounds, Region, Segment};
use crate::sim::{Activity, FloorId, Site};
use crate::view::{Playback, place_name, status_colour, to_plan};

const SIZE: egui::Vec2 = vec2(232.0, 150.0);
const TITLE_HEIGHT: f32 = 24.0;
/// A floor is shown whole if it fits at a scale in this range.
const POINTS_PER_M: std::ops::RangeInclusive<f32> = 4.5..=12.0;
const EDGE: f32 = 7.0;
pub(super) const GROUND: Color32 = Color32::from_rgb(66, 78, 95);
pub(super) const WALL: Color32 = Color32::from_rgb(186, 197, 211);
const STAIRS: Color32 = Color32::from_rgb(196, 150, 72);
pub(super) const PERSON: Color32 = Color32::from_rgb(130, 196, 255);
const FLAME: Color32 = Color32::from_rgb(255, 104, 24);
const BLOCKED: Color32 = Color32::from_rgb(170, 48, 44);

/// Keeps the shapes of the floor that it showed last.
#[derive(bevy::prelude::Resource, Default)]
pub(super) struct Minimap {
    floor: Option<FloorId>,
    patches: Vec<Patch>,
    walls: Vec<Segment>,
}

struct Patch {
    corners: [Vec2; 3],
    colour: Color32,
}

fn patches(region: &Region, colour: Color32) -> impl Iterator<Item = Patch> {
    region.triangles().map(move |corners| Patch { corners, colour })
}

impl Minimap {
    fn of(floor: FloorId, site: &Site) -> Self {
        let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor));
        let stairwells = site.stairwells().iter().filter(|stairwell| stairwell.floor == floor);
        let ways_on = stairs.map(|stair| &stair.footprint).chain(stairwells.map(|stairwell| &stairwell.area));
        let ground = patches(&site.floor(floor).walkable, GROUND);
        Self {
            floor: Some(floor),
            patches: ground.chain(ways_on.flat_map(|area| patches(area, STAIRS))).collect(),
            walls: site.floor(floor).unfurnished.edges().collect(),
        }
    }

    /// In the lower right corner.
    pub fn show(&mut self, painter: &Painter, free: Rect, playback: &Playback, floor: FloorId, lens: &Lens) {
        let site = playback.site();
        if self.floor != Some(floor) {
            *self = Self::of(floor, site);
        }
        let here = to_plan(lens.placement.translation());
        let card = Align2::RIGHT_BOTTOM.anchor_size(free.max - vec2(GAP, GAP), SIZE + vec2(0.0, TITLE_HEIGHT));
        painter.rect_filled(card, ROUNDING, CARD);
        let (room, storey) = (place_name(site, floor, here), &site.floor(floor).name);
        let title = if room == *storey || site.floors().len() == 1 { room } else { format!("{storey} · {room}") };
        let painter = painter.with_clip_rect(card.shrink(5.0));
        painter.text(card.min + vec2(10.0, 7.0), Align2::LEFT_TOP, title, FontId::proportional(13.5), TEXT);

        let sheet = Sheet::around(here, site.bounds(), card.with_min_y(card.min.y + TITLE_HEIGHT).shrink(5.0));
        let on_the_sheet = painter.with_clip_rect(sheet.place);
        on_the_sheet.add(self.ground_and_crowd(&sheet, playback, floor));
        let walls = self.walls.iter().filter(|wall| sheet.shows(&[wall.start, wall.end]));
        on_the_sheet
            .extend(walls.map(|wall| Shape::line_segment([sheet.at(wall.start), sheet.at(wall.end)], (0.8, WALL))));
        for exit in site.exits().iter().filter(|exit| exit.floor == floor) {
            let colour = colour32(status_colour(playback.frame().exits[exit.id.index()].status));
            on_the_sheet.circle(sheet.at_most_at_the_edge(exit.centre), 4.0, colour, Stroke::new(1.0, TEXT));
        }
        draw_camera(&on_the_sheet, sheet.at(here), to_plan(*lens.placement.forward() + 0.01 * *lens.placement.up()));
    }

    fn ground_and_crowd(&self, sheet: &Sheet, playback: &Playback, floor: FloorId) -> Mesh {
        let mut mesh = Mesh::default();
        let blocked = playback.simulation().blocked_areas();
        let blocked = blocked.iter().filter(|blocked| blocked.floor == floor);
        let blocked: Vec<Patch> = blocked.flat_map(|blocked| patches(&blocked.area, BLOCKED)).collect();
        for patch in self.patches.iter().chain(&blocked).filter(|patch| sheet.shows(&patch.corners)) {
            let first = mesh.vertices.len() as u32;
            patch.corners.iter().for_each(|&corner| mesh.colored_vertex(sheet.at(corner), patch.colour));
            mesh.add_triangle(first, first + 1, first + 2);
        }
        let mut add_square = |at: Vec2, side_m: f32, colour: Color32| {
            if sheet.shows(&[at]) {
                mesh.add_colored_rect(
                    Rect::from_center_size(sheet.at(at), vec2(1.0, 1.0) * side_m * sheet.points_per_m),
                    colour,
                );
            }
        };
        for flame in playback.simulation().flames().iter().filter(|flame| flame.floor == floor && flame.intensity > 0.0)
        {
            add_square(flame.position, flame.cell_m, FLAME);
        }
        for person in
            playback.people().filter(|person| person.floor == floor && person.activity != Activity::InStairwell)
        {
            add_square(person.position, 2.2 / sheet.points_per_m, PERSON);
        }
        mesh
    }
}

/// Where the map is drawn, and the point of the plan in its middle.
struct Sheet {
    place: Rect,
    middle: Vec2,
    points_per_m: f32,
}

impl Sheet {
    /// With the point as near the middle as it can be without showing more than the plan.
    fn around(point: Vec2, plan: Bounds, place: Rect) -> Self {
        let room = Vec2::new(place.width(), place.height()) - 2.0 * EDGE;
        let points_per_m = (room / plan.size()).min_element().clamp(*POINTS_PER_M.start(), *POINTS_PER_M.end());
        let leeway_m = (plan.size() - room / points_per_m).max(Vec2::ZERO) / 2.0;
        Self { place, middle: point.clamp(plan.centre() - leeway_m, plan.centre() + leeway_m), points_per_m }
    }

    fn at(&self, point: Vec2) -> Pos2 {
        let offset = (point - self.middle) * self.points_per_m;
        self.place.center() + vec2(offset.x, -offset.y)
    }

    /// What is off the map is put on its edge, in the right direction.
    fn at_most_at_the_edge(&self, point: Vec2) -> Pos2 {
        let offset = self.at(point) - self.place.center();
        let beyond = (offset.abs() / (self.place.size() / 2.0 - vec2(5.0, 5.0))).max_elem();
        self.place.center() + offset / beyond.max(1.0)
    }

    fn shows(&self, corners: &[Vec2]) -> bool {
        let Bounds { min, max } = Bounds::around(corners.iter().copied());
        self.place.intersects(Rect::from_two_pos(self.at(min), self.at(max)))
    }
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
