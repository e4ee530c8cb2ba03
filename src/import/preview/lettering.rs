//! Text as outlines, from a font that is built in.

use std::sync::LazyLock;

use bevy::math::Vec2;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::OutlinePen;
use skrifa::{FontRef, MetadataProvider};
use tiny_skia::{Path, PathBuilder};

const FONT_SIZE_PX: f32 = 17.0;
/// Of the font's capitals, and of each of its letters, which are all equally wide.
pub(super) const CAPITAL_HEIGHT_PX: f32 = 0.73 * FONT_SIZE_PX;
const ADVANCE_PX: f32 = 0.602 * FONT_SIZE_PX;

static FONT: LazyLock<FontRef<'static>> =
    LazyLock::new(|| FontRef::new(epaint_default_fonts::HACK_REGULAR).expect("the font is built in"));

pub(super) fn text_width(text: &str) -> f32 {
    text.chars().count() as f32 * ADVANCE_PX
}

/// In pixels, with y down. `None` if there is nothing to draw.
pub(super) fn text_outline(text: &str, middle: Vec2) -> Option<Path> {
    let origin = (middle + Vec2::new(-text_width(text), CAPITAL_HEIGHT_PX) / 2.0).round();
    let mut pen = GlyphPen { path: PathBuilder::new(), origin };
    for letter in text.chars() {
        let glyph = FONT.outline_glyphs().get(FONT.charmap().map(letter).unwrap_or_default())?;
        glyph.stroke((Size::new(FONT_SIZE_PX), LocationRef::default()), &mut pen).ok()?;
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
