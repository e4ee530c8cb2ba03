//! A thumbnail of a scene's plan.

use bevy::math::Vec2;
use bevy_egui::egui::{self, Mesh, Painter, Rect, Stroke};

use crate::geometry::{Bounds, Region, Segment};
use crate::scene::{CrowdStart, Layout, Scene};
use crate::ui::paint::map::{GROUND, Map, PERSON, WALL};
use crate::ui::paint::style::{ACCENT, BACKDROP, DANGER};

/// Shorter walls than this would only blur.
const SHORTEST_WALL_POINTS: f32 = 1.5;

/// The floor with the first exit.
pub(super) struct Thumbnail {
    bounds: Bounds,
    ground: Vec<[Vec2; 3]>,
    crowds: Vec<[Vec2; 3]>,
    walls: Vec<Segment>,
    exits: Vec<Vec2>,
    has_fire: bool,
}

impl Thumbnail {
    pub fn of(scene: &Scene) -> Option<Self> {
        let Layout { floors, marks, crowds, .. } = Layout::of(scene).ok()?;
        let floor = marks.exits.first().map_or(0, |exit| exit.floor);
        let walkable = &floors.get(floor)?.walkable;
        let starts = crowds.iter().filter(|crowd| crowd.floor == floor).filter_map(|crowd| match &crowd.start {
            CrowdStart::Area(area) => Some(area),
            CrowdStart::Points(_) => None,
        });
        Some(Self {
            bounds: walkable.bounds(),
            ground: walkable.triangles().collect(),
            crowds: Region::union_of(starts).triangles().collect(),
            walls: walkable.edges().collect(),
            exits: marks.exits.iter().filter(|exit| exit.floor == floor).map(|exit| exit.area.centre()).collect(),
            has_fire: scene.floors.iter().any(|floor| !floor.fires.is_empty()),
        })
    }
}

pub(super) fn draw(painter: &Painter, place: Rect, thumbnail: Option<&Thumbnail>) {
    painter.rect_filled(place, 5.0, BACKDROP);
    let Some(thumbnail) = thumbnail else { return };
    let (map, mut mesh) = (Map::of_all(thumbnail.bounds, place.shrink(5.0)), Mesh::default());
    map.fill(&mut mesh, thumbnail.ground.iter().copied(), GROUND);
    map.fill(&mut mesh, thumbnail.crowds.iter().copied(), PERSON.gamma_multiply(0.45));
    painter.add(mesh);
    for wall in thumbnail.walls.iter().filter(|wall| wall.span().length() * map.points_per_m > SHORTEST_WALL_POINTS) {
        painter.line_segment([map.at(wall.start), map.at(wall.end)], Stroke::new(0.7, WALL));
    }
    thumbnail.exits.iter().for_each(|&exit| _ = painter.circle_filled(map.at(exit), 2.4, ACCENT));
    if thumbnail.has_fire {
        let corner = place.right_top() + egui::vec2(-3.0, 3.0);
        painter.text(corner, egui::Align2::RIGHT_TOP, "🔥", egui::FontId::proportional(13.0), DANGER);
    }
}
