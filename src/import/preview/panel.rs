//! One view of the plan in the preview, with its grid.

use bevy::math::{DVec2, Vec2};
use tiny_skia::{
    FillRule, FilterQuality, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Stroke, Transform,
};

use super::lettering;
use crate::geometry::{Bounds, Region, simplified};
use crate::import::SourceImage;

pub(super) type Rgba = [u8; 4];

pub(super) const TEXT: Rgba = [35, 39, 47, 255];
const GRID: Rgba = [60, 90, 140, 60];

pub(super) struct PlanPanel<'a> {
    pub canvas: &'a mut Pixmap,
    /// Of the plan's coordinates in the scene's.
    pub origin: DVec2,
    /// In the plan's coordinates.
    pub shown: Bounds,
    /// In pixels.
    pub top_left: Vec2,
    pub pixels_per_m: f32,
}

impl PlanPanel<'_> {
    pub fn pixel(&self, at: Vec2) -> Vec2 {
        self.top_left + Vec2::new(at.x - self.shown.min.x, self.shown.max.y - at.y) * self.pixels_per_m
    }

    pub fn area(&mut self, region: &Region, fill: Rgba, edge: Rgba) {
        // Corners that no pixel could show would only slow the drawing.
        let in_pixels = |ring: Vec<Vec2>| {
            let corners: Vec<DVec2> = ring.iter().chain(ring.first()).map(|&at| self.pixel(at).as_dvec2()).collect();
            simplified(&corners, 0.1).into_iter().map(DVec2::as_vec2).collect()
        };
        let rings: Vec<Vec<Vec2>> = region.rings().map(in_pixels).collect();
        if let Some(path) = path(&rings) {
            self.canvas.fill_path(&path, &paint(fill), FillRule::EvenOdd, Transform::identity(), None);
            stroke(self.canvas, &path, edge, 1.0);
        }
    }

    pub fn picture(&mut self, original: &SourceImage) {
        let top_left = self.pixel((original.corner_m + original.size_m * DVec2::Y - self.origin).as_vec2());
        let pixels = Vec2::new(original.picture.width() as f32, original.picture.height() as f32);
        let scale = original.size_m.as_vec2() * self.pixels_per_m / pixels;
        let placement = Transform::from_row(scale.x, 0.0, 0.0, scale.y, top_left.x, top_left.y);
        let paint = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
        self.canvas.draw_pixmap(0, 0, original.picture.as_ref(), &paint, placement, None);
    }

    /// Lines at round coordinates of the scene, with their figures below and on the left.
    pub fn grid(&mut self) {
        let [min, max] = [self.shown.min, self.shown.max].map(|corner| self.origin + corner.as_dvec2());
        let room = lettering::text_width(&format!("{:.0}", -min.abs().max(max.abs()).x)).max(45.0) + 15.0;
        let mut steps_m = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0].into_iter();
        let step_m = steps_m.find(|&step_m| step_m as f32 * self.pixels_per_m >= room).unwrap_or(1000.0);
        for axis in 0..2 {
            for index in (min[axis] / step_m).ceil() as i64..=(max[axis] / step_m).floor() as i64 {
                let (value, mut ends) = (index as f64 * step_m, [self.shown.min, self.shown.max]);
                ends.iter_mut().for_each(|end| end[axis] = (value - self.origin[axis]) as f32);
                let ends = ends.map(|end| self.pixel(end).floor() + 0.5);
                path(&[ends.to_vec()]).iter().for_each(|line| stroke(self.canvas, line, GRID, 1.0));
                let label = value.to_string();
                let aside = [Vec2::Y * 14.0, Vec2::NEG_X * (lettering::text_width(&label) / 2.0 + 6.0)][axis];
                draw_text(self.canvas, &label, ends[0] + aside, TEXT);
            }
        }
    }
}

/// On a white rim, so that it can be read on anything.
pub(super) fn draw_text(canvas: &mut Pixmap, text: &str, middle: Vec2, colour: Rgba) {
    if let Some(path) = lettering::text_outline(text, middle) {
        stroke(canvas, &path, [255; 4], 4.0);
        canvas.fill_path(&path, &paint(colour), FillRule::Winding, Transform::identity(), None);
    }
}

pub(super) fn paint([red, green, blue, alpha]: Rgba) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}

fn stroke(canvas: &mut Pixmap, path: &Path, colour: Rgba, width: f32) {
    let stroke = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
    canvas.stroke_path(path, &paint(colour), &stroke, Transform::identity(), None);
}

fn path(lines: &[Vec<Vec2>]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (index, at) in lines.iter().flat_map(|line| line.iter().enumerate()) {
        if index == 0 { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) }
    }
    path.finish()
}
