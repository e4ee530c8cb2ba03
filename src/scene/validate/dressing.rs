//! The ranges of uses, furniture and pictures, and whether their files are there.

use std::path::Path;

use super::checker::Checker;
use crate::scene::allowed::{Allowed, HEAD_COUNT, allowed};
use crate::scene::floor::Contents;
use crate::scene::{FieldPath, Furniture, FurnitureKind, Problem, Usage};

const SIZE_M: Allowed = allowed(0.1, 200.0, " m");
const PICTURE_M: Allowed = allowed(0.1, 30.0, " m");

impl Checker {
    pub(super) fn dressing(&mut self, owner: &FieldPath, contents: Contents) {
        for (path, zone) in owner.items("zones", contents.zones) {
            self.shape(&path.field("area"), &zone.area);
            self.usage(&path, zone.used_as);
        }
        owner.items("furniture", contents.furniture).for_each(|(path, piece)| self.furniture(&path, piece));
        for (path, picture) in owner.items("pictures", contents.pictures) {
            self.points(&path.field("at"), &[picture.at]);
            self.number(path.field("width"), picture.width, PICTURE_M);
            self.optional(path.field("height"), picture.height, PICTURE_M);
            picture.file.iter().for_each(|file| self.file(path.field("file"), file));
        }
    }

    pub(super) fn usage(&mut self, owner: &FieldPath, usage: Option<Usage>) {
        let path = owner.field("used_as");
        match usage {
            Some(Usage::Seats(seats)) => self.number(path, seats, HEAD_COUNT),
            Some(Usage::Benches(length_m)) => self.number(path, length_m, allowed(0.0, 1e5, " m")),
            Some(Usage::AreaEach(area_m2)) => self.number(path, area_m2, allowed(0.1, 1e4, " m²")),
            _ => {}
        }
    }

    fn furniture(&mut self, path: &FieldPath, piece: &Furniture) {
        self.points(&path.field("at"), &[piece.at]);
        self.number(path.field("turn"), piece.turn, allowed(-360.0, 360.0, " degrees"));
        self.optional(path.field("size").index(0), piece.size.map(|(width, _)| width), SIZE_M);
        self.optional(path.field("size").index(1), piece.size.map(|(_, depth)| depth), SIZE_M);
        self.optional(path.field("height"), piece.height, SIZE_M);
        match (&piece.file, piece.kind) {
            (Some(file), FurnitureKind::Model) => self.file(path.field("file"), file),
            (None, FurnitureKind::Model) => self.refuse(path.field("kind"), "a `Model` needs a `file`"),
            (Some(_), _) => self.refuse(path.field("file"), "only `kind: Model` is read from a file"),
            (None, _) => {}
        }
    }

    fn file(&mut self, path: FieldPath, file: &Path) {
        if !file.is_file() {
            self.problems.push(Problem::warning(path, format!("there is no file {file:?}; a stand-in is drawn")));
        }
    }
}
