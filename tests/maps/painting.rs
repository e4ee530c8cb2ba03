//! Paints maps and scans to import.

use image::RgbImage;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use tiny_skia::{Color, Paint, PathBuilder, Pixmap, Rect, Stroke, Transform};

pub const PAGE_M: [f32; 2] = [24.0, 16.0];
pub const BLACK: [u8; 3] = [0; 3];
pub const WHITE: [u8; 3] = [255; 3];

/// Places are in metres, with y up.
pub struct Page {
    pixmap: Pixmap,
    to_pixels: Transform,
}

impl Page {
    pub fn new(pixel_m: f32, skew_degrees: f32, [red, green, blue]: [u8; 3]) -> Self {
        let [width, height] = PAGE_M.map(|side_m| (side_m / pixel_m).round());
        let mut pixmap = Pixmap::new(width as u32, height as u32).unwrap();
        pixmap.fill(Color::from_rgba8(red, green, blue, 255));
        let upright = Transform::from_row(1.0 / pixel_m, 0.0, 0.0, -1.0 / pixel_m, 0.0, height);
        Self { pixmap, to_pixels: upright.post_rotate_at(-skew_degrees, width / 2.0, height / 2.0) }
    }

    pub fn block(&mut self, [x0, y0, x1, y1]: [f32; 4], colour: [u8; 3]) {
        let path = PathBuilder::from_rect(Rect::from_ltrb(x0, y0, x1, y1).unwrap());
        self.pixmap.fill_path(&path, &paint(colour), tiny_skia::FillRule::Winding, self.to_pixels, None);
    }

    pub fn line(&mut self, points: &[[f32; 2]], width_m: f32, colour: [u8; 3]) {
        let mut path = PathBuilder::new();
        path.move_to(points[0][0], points[0][1]);
        points[1..].iter().for_each(|&[x, y]| path.line_to(x, y));
        let pen = Stroke { width: width_m, ..Stroke::default() };
        self.pixmap.stroke_path(&path.finish().unwrap(), &paint(colour), &pen, self.to_pixels, None);
    }

    /// Letters 0.6 m tall, each drawn as the keys of a number pad that its strokes pass.
    pub fn write(&mut self, word: &str, [x, y]: [f32; 2], colour: [u8; 3]) {
        for (letter, place) in word.chars().zip(0u8..) {
            let strokes = match letter {
                'A' => "1793 46",
                'E' => "9713 45",
                'H' => "17 39 46",
                'I' => "28",
                'L' => "713",
                'O' => "217932",
                'S' => "974631",
                'T' => "79 82",
                _ => unreachable!(),
            };
            let left = x + 0.55 * f32::from(place);
            let key =
                |digit: u8| [left + 0.17 * f32::from((digit - b'1') % 3), y + 0.3 * f32::from((digit - b'1') / 3)];
            strokes.split(' ').for_each(|keys| self.line(&keys.bytes().map(key).collect::<Vec<_>>(), 0.08, colour));
        }
    }

    pub fn picture(&self) -> RgbImage {
        let levels = self.pixmap.pixels().iter().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]);
        RgbImage::from_vec(self.pixmap.width(), self.pixmap.height(), levels.collect()).unwrap()
    }
}

fn paint([red, green, blue]: [u8; 3]) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

/// Two rooms with a thin wall and a door of 0.8 m between them, a door to the east, a column, and a shut cupboard.
///
/// The floor has 19.4 x 11.4 m inside the outer wall.
pub fn house(page: &mut Page, ink: [u8; 3]) {
    page.line(&[[21.85, 8.6], [21.85, 13.85], [2.15, 13.85], [2.15, 2.15], [21.85, 2.15], [21.85, 7.4]], 0.3, ink);
    page.line(&[[12.025, 2.3], [12.025, 9.0]], 0.05, ink);
    page.line(&[[12.025, 9.8], [12.025, 13.7]], 0.05, ink);
    page.line(&[[2.3, 4.35], [4.35, 4.35], [4.35, 2.3]], 0.1, ink);
    page.block([16.0, 5.0, 16.4, 5.4], ink);
}

/// With grain, dust and the marks of a rough JPEG.
pub fn scanned(mut picture: RgbImage, seed: u64) -> Vec<u8> {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(seed);
    for pixel in picture.pixels_mut() {
        let grain = luck.random_range(-12..=12);
        pixel.0 =
            if luck.random_bool(0.002) { [30; 3] } else { pixel.0.map(|level| level.saturating_add_signed(grain)) };
    }
    let mut bytes = Vec::new();
    image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, 60).encode_image(&picture).unwrap();
    bytes
}
