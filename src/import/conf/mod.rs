//! Picture plans: a `.conf` file, and the pictures of a ship's deck or of several storeys that it names.

mod floors;
mod lines;

use std::path::Path;

use super::raster::Raster;
use super::raster::trace::{signed_area, trace};
use crate::scene::{
    Crowd, Distribution, Document, Excerpt, FieldOrigin, FieldPath, InputError, MOST_VERTICES, Model, News, Point,
    Routing, Scene, Shape,
};
use lines::{ConfFile, Located, refusal_at};

const IGNORED_KEYS: [&str; 5] = ["dt", "f_max", "save_frames", "save_step", "frame_basename"];
const MOST_PIXELS_IN_ALL: usize = 256_000_000;
/// The steps of slanting lines are straightened, so corners may be more than vertices.
const MOST_CORNERS: usize = 4 * MOST_VERTICES;

pub(super) fn read(file: &Path) -> Result<Document, InputError> {
    let mut reader = ConfReader::open(file)?;
    if reader.conf.text("floor_count").is_some() {
        reader.read_storeys()?
    } else {
        reader.read_deck()?
    }
    let ConfReader { mut conf, mut document, .. } = reader;
    document.warnings.extend(conf.unused_key_warnings(&IGNORED_KEYS));
    Ok(document)
}

struct ConfReader {
    pub conf: ConfFile,
    pub document: Document,
    /// Of the pictures that have been read.
    pixels: usize,
    corners: usize,
}

/// A picture with its scale, and the line that names it.
struct ScaledRaster {
    pub picture: Raster,
    metres_per_pixel: f64,
    pub place: Excerpt,
}

impl ScaledRaster {
    pub fn trace(&self, is_wanted: impl Fn(u8) -> bool) -> Option<Shape> {
        let outlines = trace(&self.picture, self.metres_per_pixel, is_wanted);
        (!outlines.is_empty()).then_some(Shape::Outlines(outlines))
    }

    /// Each separate patch of a class, with its holes filled.
    pub fn patches(&self, class: u8) -> Vec<Shape> {
        let outlines = trace(&self.picture, self.metres_per_pixel, |other| other == class);
        let is_outer =
            |outline: &Vec<Point>| signed_area(&outline.iter().map(|&at| at.into()).collect::<Vec<_>>()) > 0.0;
        outlines.into_iter().filter(is_outer).map(Shape::Polygon).collect()
    }
}

impl ConfReader {
    /// With the settings read, and no floors yet.
    pub fn open(file: &Path) -> Result<Self, InputError> {
        let mut document =
            Document::from(Scene { model: Model::Panic, routing: Routing::Nearest, ..Scene::new(Vec::new()) });
        document.name_after(file);
        document.record_file(file);
        let mut reader = Self { conf: ConfFile::read(file)?, document, pixels: 0, corners: 0 };
        reader.read_settings()?;
        Ok(reader)
    }

    /// The value, noting that problems with the scene's field at `path` belong to its line.
    pub fn sourced<T>(&mut self, written: Located<T>, path: FieldPath) -> T {
        self.document.record_origin(path, FieldOrigin::Line(written.place));
        written.value
    }

    fn number(&mut self, key: &str, path: FieldPath) -> Result<Option<f64>, InputError> {
        Ok(self.conf.number(key)?.map(|written| self.sourced(written, path)))
    }

    pub fn count(&mut self, key: &str, most: u32) -> Result<Located<u32>, InputError> {
        self.conf.required(key, |conf, key| conf.whole_number(key, most))
    }

    fn read_settings(&mut self) -> Result<(), InputError> {
        let mut panic = self.document.scene.panic;
        for (key, field, value) in [
            ("m", "mass", &mut panic.mass),
            ("tau", "relaxation_time", &mut panic.relaxation_time),
            ("A", "repulsion", &mut panic.repulsion),
            ("B", "repulsion_range", &mut panic.repulsion_range),
            ("k", "stiffness", &mut panic.stiffness),
            ("kappa", "friction", &mut panic.friction),
            ("v_max", "max_speed", &mut panic.max_speed),
        ] {
            *value = self.number(key, FieldPath::of("panic").field(field))?.map_or(*value, |number| number as f32);
        }
        self.document.scene.panic = panic;
        // The old program stopped then, often with people still aboard.
        self.document.scene.target_time = self.number("duration", FieldPath::of("target_time"))?;
        if let Some(seed) = self.conf.whole_number("rseed", u32::MAX)? {
            self.document.scene.seed = seed.value.into();
        }
        self.conf.text("dfieldupdate_speed");
        self.document.scene.news = News::Instant;
        if self.conf.whole_number("dfieldupdate_enable", 1)?.is_some_and(|enabled| enabled.value == 1) {
            let speed = self.conf.required("dfieldupdate_speed", ConfFile::number)?;
            self.document.scene.news = News::Circle { speed: self.sourced(speed, FieldPath::of("news")) as f32 };
        }
        Ok(())
    }

    pub fn read_plan(
        &mut self,
        key: &str,
        read: impl FnOnce(&Path) -> Result<Raster, String>,
    ) -> Result<ScaledRaster, InputError> {
        let Located { value: name, place } = self.conf.required(key, |conf, key| Ok(conf.text(key)))?;
        let scale = self.conf.required("meter_per_pixel", ConfFile::number)?;
        if !(0.001..=10.0).contains(&scale.value) {
            let message = format!("meter_per_pixel: {} is out of range; the limits are 0.001 to 10 m", scale.value);
            return Err(refusal_at(scale.place, message));
        }
        let file = self.conf.beside(&name);
        self.document.record_file(&file);
        let picture = read(&file).map_err(|cause| {
            refusal_at(place.clone(), format!("cannot read the picture {}: {cause}", file.display()))
        })?;
        self.pixels += picture.classes.len();
        self.corners += picture.corners();
        for (count, most, what) in
            [(self.pixels, MOST_PIXELS_IN_ALL, "pixels"), (self.corners, MOST_CORNERS, "corners")]
        {
            if count > most {
                return Err(refusal_at(place, format!("the pictures have {count} {what}, past the limit of {most}")));
            }
        }
        Ok(ScaledRaster { picture, metres_per_pixel: scale.value, place })
    }

    /// The speed and size that all zones share.
    pub fn read_people(&mut self, path: &FieldPath) -> Result<Crowd, InputError> {
        let mut required = |key: &str, path: FieldPath| {
            self.conf.required(key, ConfFile::number).map(|written| self.sourced(written, path) as f32)
        };
        let speed = Distribution::Fixed(required("v0", path.field("speed"))?);
        let least_m = required("r_min", path.field("radius"))?;
        let radius = Distribution::Uniform(least_m, required("r_max", path.field("radius").index(1))?);
        Ok(Crowd { speed: Some(speed), radius: Some(radius), ..Crowd::default() })
    }
}
