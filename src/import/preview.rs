//! A picture of an imported plan, on a grid from which the places of exits can be read.

use std::sync::LazyLock;

use bevy::math::{DVec2, UVec2, Vec2};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};
use tiny_skia::{
    Color, FillRule, FilterQuality, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Rect, Stroke,
    Transform,
};

use super::ground::WalkableFloors;
use super::{CompletedImport, Imported, SourceImage};
use crate::geometry::{Bounds, Region, simplified};
use crate::scene::{Floor, Shape};

/// What all panels together may take, in pixels.
const PANELS_PX: Vec2 = Vec2::new(1700.0, 1200.0);
const MOST_FLOORS_SHOWN: usize = 24;
const MOST_NAMES_SHOWN: usize = 40;
/// Above and below each panel, for its title and its figures.
const BAND: f32 = 32.0;
/// The floor's outline is wall. It is shown this thick, which also fills the walls between rooms.
const WALL_SHOWN_M: f64 = 0.15;

const FLOOR: Rgba = [255, 255, 255, 255];
const WALL: Rgba = [165, 169, 176, 255];
const OUTSIDE: Rgba = [226, 228, 232, 255];
const EXIT: Rgba = [0, 140, 70, 255];
const START: Rgba = [40, 110, 220, 255];
const WAYPOINT: Rgba = [215, 120, 0, 255];
const STAIR: Rgba = [150, 70, 180, 255];
const DOUBT: Rgba = [220, 30, 30, 255];
const KEY: [(&str, Rgba); 7] = [
    ("floor", FLOOR),
    ("wall", WALL),
    ("exit", EXIT),
    ("start", START),
    ("waypoint", WAYPOINT),
    ("stair", STAIR),
    ("doubt", DOUBT),
];
const KEY_WIDTH: f32 = 960.0;
const FONT_SIZE_PX: f32 = 17.0;
/// Of the font's capitals, and of each of its letters, which are all equally wide.
const CAPITAL_HEIGHT_PX: f32 = 0.73 * FONT_SIZE_PX;
const ADVANCE_PX: f32 = 0.602 * FONT_SIZE_PX;

pub(crate) struct Preview {
    pub picture: Pixmap,
    /// In pixels, by floor.
    panels: Vec<Bounds>,
    /// Of the scene's point at each panel's upper left corner.
    corner: DVec2,
    pixels_per_m: f32,
}

impl Preview {
    /// The floor that a pixel shows, and the point on it.
    pub fn place_at(&self, pixel: Vec2) -> Option<(usize, DVec2)> {
        let floor = self.panels.iter().position(|panel| panel.contains(pixel))?;
        let offset_m = (pixel - self.panels[floor].min) / self.pixels_per_m;
        Some((floor, self.corner + DVec2::new(offset_m.x.into(), (-offset_m.y).into())))
    }
}

pub(crate) fn preview(
    CompletedImport { imported: Imported { scene, original, .. }, ground, doubts }: &CompletedImport,
) -> Preview {
    let doubted = doubts.iter().map(|doubt| ground.datum.region(&doubt.area).bounds());
    let mut shown = doubted.fold(ground.bounds(), Bounds::union);
    shown = shown.grown(0.03 * shown.size().max_element());
    if let Some(original) = original {
        let corners = [original.corner_m, original.corner_m + original.size_m];
        shown = shown.union(Bounds::around(corners.map(|corner| ground.datum.local(corner))));
    }
    let floors = scene.floors.len().min(MOST_FLOORS_SHOWN);
    let panels = (floors + usize::from(original.is_some())) as u32;
    let fit = |columns: u32| {
        (PANELS_PX / UVec2::new(columns, panels.div_ceil(columns)).as_vec2() / shown.size()).min_element()
    };
    let columns = (1..=panels).max_by(|&a, &b| fit(a).total_cmp(&fit(b))).unwrap_or(1);
    let pixels_per_m = fit(columns);
    let labels = [shown.min, shown.max].map(|corner| text_width(&format!("{:.1}", ground.datum.point(corner).y)));
    let margin = Vec2::new(labels[0].max(labels[1]) + 16.0, BAND);
    let cell = shown.size() * pixels_per_m + margin + Vec2::new(30.0, BAND);
    let size =
        (cell * UVec2::new(columns, panels.div_ceil(columns)).as_vec2() + Vec2::Y * BAND).max(Vec2::X * KEY_WIDTH);

    let mut canvas = Pixmap::new(size.x as u32, size.y as u32).expect("the size is bounded, and the key gives it some");
    canvas.fill(Color::WHITE);
    let mut places = Vec::new();
    for index in 0..panels {
        let top_left = cell * UVec2::new(index % columns, index / columns).as_vec2() + margin;
        let mut panel = PlanPanel { canvas: &mut canvas, origin: ground.datum.origin, shown, top_left, pixels_per_m };
        let title = match (original, (index as usize).checked_sub(usize::from(original.is_some()))) {
            (Some(original), None) => {
                panel.picture(original);
                panel.grid();
                "original".to_owned()
            }
            (_, floor) => {
                let floor = floor.unwrap_or(0);
                draw_floor(&mut panel, &scene.floors[floor], &ground.floors[floor], &ground.wells[floor], ground);
                for doubt in doubts.iter().filter(|doubt| doubt.floor == floor) {
                    // A lamp or a thin wall must show too.
                    let area = ground.datum.region(&doubt.area).grown(f64::from(3.0 / pixels_per_m));
                    panel.area(&area, [DOUBT[0], DOUBT[1], DOUBT[2], 110], DOUBT);
                }
                places.push(Bounds::around([top_left, top_left + shown.size() * pixels_per_m]));
                if floors > 1 { scene.floor_name(floor) } else { scene.name.clone() }
            }
        };
        draw_text(&mut canvas, &title, top_left + Vec2::new(text_width(&title), -BAND) / 2.0, TEXT);
    }
    draw_key(&mut canvas, Vec2::new(20.0, size.y - 0.6 * BAND));
    Preview {
        picture: canvas,
        panels: places,
        corner: ground.datum.origin + Vec2::new(shown.min.x, shown.max.y).as_dvec2(),
        pixels_per_m,
    }
}

fn draw_floor(panel: &mut PlanPanel, floor: &Floor, walkable: &Region, wells: &Region, ground: &WalkableFloors) {
    let (datum, frame) = (ground.datum, Region::from(panel.shown));
    panel.area(&frame, OUTSIDE, OUTSIDE);
    let outline = walkable.filled().simplified(f64::from(panel.pixels_per_m.recip()));
    let building = outline.grown(WALL_SHOWN_M).filled().union_with(&datum.union(&floor.walkable));
    panel.area(&building.within(&frame), WALL, WALL);
    panel.area(walkable, FLOOR, TEXT);

    let mut tint = |region: &Region, [red, green, blue, _]: Rgba, alpha: u8| {
        panel.area(region, [red, green, blue, alpha], [red, green, blue, 255]);
    };
    let starts = datum.union(floor.crowds.iter().filter_map(|crowd| crowd.area.as_ref()));
    tint(&starts.within(walkable), START, 50);
    for &at in floor.crowds.iter().flat_map(|crowd| &crowd.at) {
        tint(&datum.region(&Shape::Circle(at, 0.2)), START, 255);
    }
    tint(&datum.union(floor.places.iter().map(|place| &place.area)).within(&frame), WAYPOINT, 110);
    tint(&datum.union(floor.stairwells.iter().map(|stairwell| &stairwell.area)).within(&frame), STAIR, 110);
    tint(wells, STAIR, 110);
    let exits: Vec<Region> = floor.exits.iter().map(|exit| datum.region(&exit.area).within(&frame)).collect();
    exits.iter().for_each(|exit| tint(exit, EXIT, 200));
    panel.grid();
    for (exit, area) in floor.exits.iter().zip(&exits).take(MOST_NAMES_SHOWN) {
        let above = panel.pixel(Vec2::new(area.centre().x, area.bounds().max.y)) - Vec2::Y * CAPITAL_HEIGHT_PX;
        draw_text(panel.canvas, &exit.name, above, EXIT);
    }
}

fn draw_key(canvas: &mut Pixmap, mut at: Vec2) {
    for (word, colour) in KEY {
        for (half, colour) in [(8.0, TEXT), (7.0, colour)] {
            if let Some(swatch) = Rect::from_ltrb(at.x - half, at.y - half, at.x + half, at.y + half) {
                canvas.fill_rect(swatch, &paint(colour), Transform::identity(), None);
            }
        }
        draw_text(canvas, word, at + Vec2::X * (16.0 + text_width(word) / 2.0), TEXT);
        at.x += text_width(word) + 50.0;
    }
    let unit = "grid in metres";
    draw_text(canvas, unit, at + Vec2::X * text_width(unit) / 2.0, TEXT);
}

pub(super) type Rgba = [u8; 4];

const TEXT: Rgba = [35, 39, 47, 255];
const GRID: Rgba = [60, 90, 140, 60];

struct PlanPanel<'a> {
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
        if let Some(path) = path(region.rings().map(|ring| (in_pixels(ring), true))) {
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
        let room = text_width(&format!("{:.0}", -min.abs().max(max.abs()).x)).max(45.0) + 15.0;
        let mut steps_m = [0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 500.0].into_iter();
        let step_m = steps_m.find(|&step_m| step_m as f32 * self.pixels_per_m >= room).unwrap_or(1000.0);
        for axis in 0..2 {
            for index in (min[axis] / step_m).ceil() as i64..=(max[axis] / step_m).floor() as i64 {
                let (value, mut ends) = (index as f64 * step_m, [self.shown.min, self.shown.max]);
                ends.iter_mut().for_each(|end| end[axis] = (value - self.origin[axis]) as f32);
                let ends = ends.map(|end| self.pixel(end).floor() + 0.5);
                path([(ends.to_vec(), false)]).iter().for_each(|line| stroke(self.canvas, line, GRID, 1.0));
                let label = value.to_string();
                let aside = [Vec2::Y * 14.0, Vec2::NEG_X * (text_width(&label) / 2.0 + 6.0)][axis];
                draw_text(self.canvas, &label, ends[0] + aside, TEXT);
            }
        }
    }
}

/// On a white rim, so that it can be read on anything.
fn draw_text(canvas: &mut Pixmap, text: &str, middle: Vec2, colour: Rgba) {
    if let Some(path) = text_outline(text, middle) {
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

/// Each line is its points, and whether it is closed.
pub(super) fn path(lines: impl IntoIterator<Item = (Vec<Vec2>, bool)>) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (points, is_closed) in lines {
        for (index, at) in points.into_iter().enumerate() {
            if index == 0 { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) }
        }
        if is_closed {
            path.close();
        }
    }
    path.finish()
}

static FONT: LazyLock<FontRef<'static>> =
    LazyLock::new(|| FontRef::new(epaint_default_fonts::HACK_REGULAR).expect("the font is built in"));

fn text_width(text: &str) -> f32 {
    text.chars().count() as f32 * ADVANCE_PX
}

/// In pixels, with y down. `None` if there is nothing to draw.
fn text_outline(text: &str, middle: Vec2) -> Option<Path> {
    let origin = (middle + Vec2::new(-text_width(text), CAPITAL_HEIGHT_PX) / 2.0).round();
    let mut pen = GlyphPen { path: PathBuilder::new(), origin };
    for letter in text.chars() {
        let glyph = FONT.outline_glyphs().get(FONT.charmap().map(letter).unwrap_or_default())?;
        glyph.draw((Size::new(FONT_SIZE_PX), LocationRef::default()), &mut pen).ok()?;
        pen.origin.x += ADVANCE_PX;
    }
    pen.path.finish()
}

/// A font has y up.
struct GlyphPen {
    path: PathBuilder,
    origin: Vec2,
}

impl OutlinePen for GlyphPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.origin.x + x, self.origin.y - y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.origin.x + x, self.origin.y - y);
    }

    fn quad_to(&mut self, x0: f32, y0: f32, x: f32, y: f32) {
        let Vec2 { x: left, y: base } = self.origin;
        self.path.quad_to(left + x0, base - y0, left + x, base - y);
    }

    fn curve_to(&mut self, x0: f32, y0: f32, x1: f32, y1: f32, x: f32, y: f32) {
        let Vec2 { x: left, y: base } = self.origin;
        self.path.cubic_to(left + x0, base - y0, left + x1, base - y1, left + x, base - y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
