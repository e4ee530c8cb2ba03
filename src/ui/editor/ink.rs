//! The plan's colours, and strokes that are given in metres.

use bevy::math::DVec2;
use bevy_egui::egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Shape, Stroke, vec2};

use super::paper::Paper;
use super::plan::{Figure, Kind};
use crate::ui::paint::text::legible;

pub(super) const PAPER: Color32 = Color32::from_rgb(222, 228, 235);
pub(super) const FLOOR: Color32 = Color32::from_rgb(253, 252, 248);
pub(super) const WALL: Color32 = Color32::from_rgb(38, 48, 63);
pub(super) const CHOSEN: Color32 = Color32::from_rgb(10, 102, 235);
pub(super) const ERROR: Color32 = Color32::from_rgb(208, 32, 32);
pub(super) const WARNING: Color32 = Color32::from_rgb(176, 104, 0);

pub(super) fn colour_of(kind: Kind) -> Color32 {
    match kind {
        Kind::Ground | Kind::Loop | Kind::Room | Kind::Wall | Kind::Part => WALL,
        Kind::Door | Kind::Furniture | Kind::Picture => Color32::from_rgb(150, 98, 48),
        Kind::Exit | Kind::Sign => Color32::from_rgb(10, 134, 76),
        Kind::Crowd => Color32::from_rgb(30, 110, 176),
        Kind::Line | Kind::Area => Color32::from_rgb(142, 58, 190),
        Kind::Fire | Kind::Hazard => Color32::from_rgb(232, 84, 20),
        Kind::Place => Color32::from_rgb(14, 132, 140),
        Kind::Zone | Kind::Smoke | Kind::Obstacle | Kind::Stair | Kind::Stairwell => Color32::from_rgb(92, 104, 122),
    }
}

/// The colour, seen through. The window blends in linear light, where egui's own fading turns light colours grey.
pub(super) fn veil(colour: Color32, opacity: f32) -> Color32 {
    let [red, green, blue, _] = colour.gamma_multiply(opacity.powf(1.0 / 2.2)).to_array();
    Color32::from_rgba_premultiplied(red, green, blue, (255.0 * opacity) as u8)
}

/// So much of the colour on the floor's, for filling an area. A little of what is under it shows.
pub(super) fn wash(colour: Color32, share: f32) -> Color32 {
    veil(FLOOR.lerp_to_gamma(colour, (1.3 * share).min(1.0)), (0.45 + share).min(1.0))
}

#[derive(Clone)]
pub(super) struct Ink {
    pub painter: Painter,
    pub paper: Paper,
}

impl Ink {
    pub fn faded(&self, opacity: f32) -> Self {
        let mut faded = self.clone();
        faded.painter.multiply_opacity(opacity);
        faded
    }

    /// Those that are on the screen, or near enough for a wall or a label to reach it.
    pub fn visible<'a>(&self, figures: impl IntoIterator<Item = &'a Figure>) -> impl Iterator<Item = &'a Figure> {
        let (paper, near) = (self.paper, self.paper.rect.expand(60.0));
        figures
            .into_iter()
            .filter(move |figure| !figure.rings.is_empty() && near.intersects(paper.rect_of(figure.extent)))
    }

    pub fn points(&self, corners: &[DVec2]) -> Vec<Pos2> {
        let mut points: Vec<Pos2> = corners.iter().map(|&at| self.paper.on_screen(at)).collect();
        // A side that is too short to see has no direction to stroke it by.
        points.dedup_by(|a, b| a.distance_sq(*b) < 0.1);
        points
    }

    pub fn fill(&self, figure: &Figure, colour: Color32) {
        let mut mesh = Mesh::default();
        figure.triangles.iter().flatten().for_each(|&at| mesh.colored_vertex(self.paper.on_screen(at), colour));
        mesh.indices = (0..mesh.vertices.len() as u32).collect();
        self.painter.add(mesh);
    }

    /// What is only a point gets a ring round it.
    pub fn outline(&self, figure: &Figure, width: f32, colour: Color32) {
        let stroke = Stroke::new(width, colour);
        for ring in &figure.rings {
            let points = self.points(ring);
            self.painter.add(match points[..] {
                [only] if ring.len() == 1 => Shape::circle_stroke(only, 15.0, stroke),
                [_, _, _, ..] if figure.is_closed => Shape::closed_line(points, stroke),
                _ => Shape::line(points, stroke),
            });
        }
    }

    pub fn line(&self, corners: &[DVec2], width: f32, colour: Color32) {
        self.painter.line(self.points(corners), Stroke::new(width, colour));
    }

    /// With a head at its end.
    pub fn arrow(&self, corners: &[DVec2], colour: Color32) {
        self.line(corners, 1.8, colour);
        if let [.., from, tip] = self.points(corners)[..] {
            let back = (from - tip).normalized() * (from.distance(tip) / 3.0).min(10.0);
            self.painter.line(
                vec![tip + back + back.rot90() / 2.0, tip, tip + back - back.rot90() / 2.0],
                Stroke::new(1.8, colour),
            );
        }
    }

    pub fn size_of(&self, text: &str, size: f32) -> bevy_egui::egui::Vec2 {
        self.painter.layout_no_wrap(legible(text), FontId::proportional(size), WALL).size()
    }

    /// Words on a patch of colour. Returns where the patch is.
    pub fn tag(&self, at: Pos2, pivot: Align2, text: &str, size: f32, [ink, patch]: [Color32; 2]) -> Rect {
        const WIDEST: f32 = 340.0;
        let (words, padding) =
            (self.painter.layout(legible(text), FontId::proportional(size), ink, WIDEST), vec2(5.0, 2.0));
        let place = pivot.anchor_size(at, words.size() + 2.0 * padding);
        self.painter.rect_filled(place, 4.0, patch);
        self.painter.galley(place.min + padding, words, ink);
        place
    }
}
