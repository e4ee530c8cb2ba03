//! Where a picture's pixels lie in the scene.

use bevy::math::DVec2;
use image::RgbImage;
use tiny_skia::{Color, FilterQuality, IntSize, Pixmap, PixmapPaint, Transform};

use super::colour_key::MainColours;
use super::straighten::{skew, straightened};
use crate::geometry::Region;
use crate::import::colours::PixelClass;
use crate::import::datum::{Datum, corners, shape_of};
use crate::import::drawing::{MOST_VERTICES, too_many_vertices};
use crate::import::raster::Raster;
use crate::import::raster::trace::outlines;
use crate::import::{ImportOptions, ImportReport, SourceImage};
use crate::scene::{InputError, Shape, unit_vector};

const PIXEL_M: std::ops::RangeInclusive<f64> = 0.001..=10.0;
/// Straightened walls stray about this far from the picture's, but no less than half a pixel and no more than noise does.
const TOLERANCE_M: f64 = 0.1;
const TOLERANCE_PIXELS: [f64; 2] = [0.6, 1.5];
const LARGEST_SHOWN: u32 = 2048;
/// A picture's corner is at the origin.
pub(super) const DATUM: Datum = Datum { origin: DVec2::ZERO };

/// Pixels count from the lower left corner here. The picture is turned about its middle.
pub(super) struct Placement {
    pub pixel_m: f64,
    size: DVec2,
    turn: DVec2,
}

impl Placement {
    pub fn new(picture: &RgbImage, options: &ImportOptions, palette: &MainColours) -> Result<Self, InputError> {
        let size @ DVec2 { x: width, y: height } = DVec2::new(picture.width().into(), picture.height().into());
        let Some(pixel_m) = options.scale_across(width) else {
            return Err(InputError::refusal(
                format!("the picture needs a scale; it has {width} x {height} pixels, and {}", palette.described()),
                "give `muster import` one of --scale METRES_PER_PIXEL, --width METRES or --distance X0,Y0,X1,Y1=METRES",
            ));
        };
        if !PIXEL_M.contains(&pixel_m) {
            let (least, most) = PIXEL_M.into_inner();
            return Err(InputError::plain(format!("a pixel of {pixel_m} m is past the limits of {least} to {most} m")));
        }
        Ok(Self { pixel_m, size, turn: DVec2::X })
    }

    /// Turns a skewed scan so that its walls are level and upright.
    pub fn level(&mut self, map: &Raster<PixelClass>, report: &mut ImportReport) {
        if let Some(angle) = skew(outlines(map, |class| class != PixelClass::Wall), self.size) {
            report.guess(format!("that the picture is skewed by {:.1}°, and turned it back", angle.to_degrees()));
            self.turn = unit_vector(-angle);
        }
    }

    fn turned(&self, pixel: DVec2) -> DVec2 {
        self.turn.rotate(pixel - self.size / 2.0) + self.size / 2.0
    }

    pub fn to_scene(&self, pixel: DVec2) -> DVec2 {
        self.turned(pixel) * self.pixel_m
    }

    /// Each separate patch of the wanted pixels, straightened and in metres.
    pub fn patches<Class: Copy>(
        &self,
        map: &Raster<Class>,
        is_wanted: impl Fn(Class) -> bool,
    ) -> Result<Vec<Region>, InputError> {
        let (mut rings, mut vertices) = (Vec::new(), 0);
        for ring in outlines(map, is_wanted).map(|ring| self.straightened(&ring)) {
            vertices += ring.len();
            if vertices > MOST_VERTICES {
                return Err(too_many_vertices());
            }
            rings.push(ring);
        }
        let Some(shape) = shape_of(&rings) else { return Ok(Vec::new()) };
        Datum::around(rings.into_iter().flatten())?;
        Ok(DATUM.region(&shape).patches().collect())
    }

    fn straightened(&self, outline: &[DVec2]) -> Vec<DVec2> {
        let tolerance = (TOLERANCE_M / self.pixel_m).clamp(TOLERANCE_PIXELS[0], TOLERANCE_PIXELS[1]);
        let level: Vec<DVec2> = outline.iter().map(|&pixel| self.turned(pixel)).collect();
        straightened(&level, tolerance).into_iter().map(|corner| corner * self.pixel_m).collect()
    }

    /// Some pixels that are spread over the area's bounds, as indices into the picture.
    pub fn pixels_in(&self, area: &Shape) -> impl Iterator<Item = usize> {
        const SIDE: u32 = 32;
        let [min, max] = corners(area.rings().concat()).unwrap_or_default();
        (0..SIDE * SIDE).filter_map(move |probe| {
            let at =
                min + (max - min) * (DVec2::new((probe % SIDE).into(), (probe / SIDE).into()) + 0.5) / f64::from(SIDE);
            let back = DVec2::new(self.turn.x, -self.turn.y);
            let pixel = (back.rotate(at / self.pixel_m - self.size / 2.0) + self.size / 2.0).floor();
            let is_in_the_picture = pixel.cmpge(DVec2::ZERO).all() && pixel.cmplt(self.size).all();
            is_in_the_picture.then_some(((self.size.y - 1.0 - pixel.y) * self.size.x + pixel.x) as usize)
        })
    }

    /// The picture as it lies in the scene, with no more pixels than a preview needs.
    pub fn original(&self, picture: &RgbImage) -> Option<SourceImage> {
        let step = picture.width().max(picture.height()).div_ceil(LARGEST_SHOWN);
        let size = IntSize::from_wh(picture.width().div_ceil(step), picture.height().div_ceil(step))?;
        let shrunk = (step > 1).then(|| image::imageops::thumbnail(picture, size.width(), size.height()));
        let opaque = shrunk.as_ref().unwrap_or(picture).pixels().flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]);
        let upright = Pixmap::from_vec(opaque.collect(), size)?;

        let mut turned = Pixmap::new(size.width(), size.height())?;
        turned.fill(Color::WHITE);
        let degrees = -libm::atan2(self.turn.y, self.turn.x).to_degrees() as f32;
        let turn = Transform::from_rotate_at(degrees, size.width() as f32 / 2.0, size.height() as f32 / 2.0);
        let paint = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
        turned.draw_pixmap(0, 0, upright.as_ref(), &paint, turn, None);
        Some(SourceImage { picture: turned, corner_m: DVec2::ZERO, size_m: self.size * self.pixel_m })
    }
}
