//! One ship deck as an indexed picture and a `.conf` file (Vartok and Weinbuch, 2012).
//!
//! Palette index 0 is wall and 1 floor; then come the spawn zones, then the boats.

use std::path::Path;

use super::conf::{Conf, Written, refusal};
use super::picture::Picture;
use super::trace::trace;
use crate::scene::{
    Crowd, Diagnostic, Distribution, Document, Exit, ExitKind, FieldPath, Floor, InputError, Model, News, Origin,
    Place, Problem, Routing, Scene, Shape,
};

const WALL: u8 = 0;
const FIRST_ZONE: u32 = 2;
const IGNORED_KEYS: [&str; 5] = ["dt", "f_max", "save_frames", "save_step", "frame_basename"];

pub(super) fn read(file: &Path) -> Result<Document, InputError> {
    let mut conf = Conf::read(file)?;
    if let Some(Written { place, .. }) = conf.text("floor_count") {
        return Err(refusal(place, "picture plans with several floors are not read by this version".to_owned()));
    }
    let mut document =
        Document::from(Scene { model: Model::Panic, routing: Routing::Nearest, ..Scene::new(Vec::new()) });
    document.name_after(file);
    let mut reader = Reader { conf, document };
    reader.read_settings()?;
    reader.read_floor()?;
    let Reader { mut conf, mut document } = reader;
    document.warnings.extend(conf.leftovers(&IGNORED_KEYS));
    Ok(document)
}

struct Reader {
    conf: Conf,
    document: Document,
}

/// The picture with its scale, and the line that names it.
struct Plan {
    picture: Picture,
    metres_per_pixel: f64,
    place: Place,
}

impl Plan {
    fn area(&self, index: u32, what: &str) -> Result<Shape, InputError> {
        trace(&self.picture, self.metres_per_pixel, |class| u32::from(class) == index).ok_or_else(|| {
            refusal(self.place.clone(), format!("the picture has no pixel of palette index {index}, for {what}"))
        })
    }
}

impl Reader {
    /// The value, noting that problems with the scene's field at `path` belong to its line.
    fn sourced<T>(&mut self, written: Written<T>, path: FieldPath) -> T {
        self.document.record_origin(path, Origin::Line(written.place));
        written.value
    }

    fn number(&mut self, key: &str, path: FieldPath) -> Result<Option<f64>, InputError> {
        Ok(self.conf.number(key)?.map(|written| self.sourced(written, path)))
    }

    fn count(&mut self, key: &str, most: u32) -> Result<Written<u32>, InputError> {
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
        if self.conf.whole_number("dfieldupdate_enable", 1)?.is_some_and(|enabled| enabled.value == 1) {
            let speed = self.conf.required("dfieldupdate_speed", Conf::number)?;
            self.document.scene.news = News::Circle { speed: self.sourced(speed, FieldPath::of("news")) as f32 };
        }
        Ok(())
    }

    fn read_floor(&mut self) -> Result<(), InputError> {
        let plan = self.read_plan()?;
        let path = FieldPath::of("floors").index(0);
        self.document.record_origin(FieldPath::of("floors"), Origin::Line(plan.place.clone()));
        let zones = self.count("num_spawn_zones", 253)?.value;
        let boats = self.count("num_exits", 254 - zones)?.value;

        let mut floor = Floor { name: "Deck".to_owned(), ..Floor::default() };
        floor.walkable.extend(trace(&plan.picture, plan.metres_per_pixel, |class| class != WALL));
        for zone in 1..=zones {
            let path = path.field("crowds").index(floor.crowds.len());
            let count = self.count(&format!("spawn_count_{zone}"), u32::MAX)?;
            if count.value > 0 {
                let name = format!("Zone {zone}");
                let (area, count) = (plan.area(FIRST_ZONE + zone - 1, &name)?, self.sourced(count, path.clone()));
                floor.crowds.push(Crowd { name, area: Some(area), count: Some(count), ..self.read_people(&path)? });
            }
        }
        for boat in 1..=boats {
            let name = format!("Boat {boat}");
            let area = plan.area(FIRST_ZONE + zones + boat - 1, &name)?;
            let seats = self.count(&format!("exit_capacity_{boat}"), u32::MAX)?;
            let capacity = Some(self.sourced(seats, path.field("exits").index(floor.exits.len())));
            floor.exits.push(Exit { kind: ExitKind::Boat, capacity, ..Exit::new(name, area) });
        }
        let stray =
            plan.picture.classes.iter().filter(|&&class| u32::from(class) >= FIRST_ZONE + zones + boats).count();
        if stray > 0 {
            let message = format!("took {stray} pixels as floor whose palette index is past the last boat's");
            self.document.warnings.push(Diagnostic::at(plan.place, Problem::warning(FieldPath::default(), message)));
        }
        self.document.scene.floors.push(floor);
        Ok(())
    }

    fn read_plan(&mut self) -> Result<Plan, InputError> {
        let Written { value: name, place } = self.conf.required("floor_build", |conf, key| Ok(conf.text(key)))?;
        let scale = self.conf.required("meter_per_pixel", Conf::number)?;
        if !(0.001..=10.0).contains(&scale.value) {
            return Err(refusal(
                scale.place,
                format!("meter_per_pixel: {} is out of range; the limits are 0.001 to 10 m", scale.value),
            ));
        }
        let file = self.conf.beside(&name);
        let picture = Picture::read_indexed(&file)
            .map_err(|cause| refusal(place.clone(), format!("cannot read the picture {}: {cause}", file.display())))?;
        Ok(Plan { picture, metres_per_pixel: scale.value, place })
    }

    /// The speed and size that all zones share.
    fn read_people(&mut self, path: &FieldPath) -> Result<Crowd, InputError> {
        let mut required = |key: &str, path: FieldPath| {
            self.conf.required(key, Conf::number).map(|written| self.sourced(written, path) as f32)
        };
        let speed = Distribution::Fixed(required("v0", path.field("speed"))?);
        let least_m = required("r_min", path.field("radius"))?;
        let radius = Distribution::Uniform(least_m, required("r_max", path.field("radius").index(1))?);
        Ok(Crowd { speed, radius: Some(radius), ..Crowd::default() })
    }
}
