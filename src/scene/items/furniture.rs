//! Furniture: what it is, and how much ground it takes.

use std::path::PathBuf;

use bevy::math::DVec3;
use serde::{Deserialize, Serialize};

use super::dressing::Colour;
use super::item::{FloorItem, usual_fields};
use crate::scene::validator::{Allowed, TURN_DEGREES, Validator, allowed};
use crate::scene::{FieldPath, Point};

const NARROWEST_SEAT_M: f64 = 0.4;
const SIZE_M: Allowed = allowed(0.1, 200.0, " m");

/// One piece of furniture. Unturned, its width lies along x and its front faces down the page.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Furniture {
    /// What it is.
    pub kind: FurnitureKind,
    /// Its middle.
    #[serde(default)]
    pub at: Point,
    /// Degrees anticlockwise.
    #[serde(default)]
    pub turn: f64,
    /// Width and depth in metres, in place of the kind's own.
    pub size: Option<(f64, f64)>,
    /// In metres, in place of the kind's own.
    pub height: Option<f64>,
    /// The colour of its cloth or paint.
    pub colour: Option<Colour>,
    /// Whether people must walk round it. All but rugs and chandeliers are solid.
    pub solid: Option<bool>,
    /// How many sit in a row of `Seats`. By default, one to 0.55 m.
    pub places: Option<u32>,
    /// For a `Model`: a glTF file, relative to the file that names it.
    pub file: Option<PathBuf>,
}

/// The kinds of [`Furniture`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "most are what their names say")]
#[non_exhaustive]
pub enum FurnitureKind {
    /// Round and laid, with its chairs.
    Table,
    Desk,
    Counter,
    Sofa,
    Bench,
    /// A row, as in a theatre.
    Seats,
    Bed,
    Wardrobe,
    Lounger,
    Stage,
    Piano,
    Rug,
    Chandelier,
    Column,
    Plant,
    Tree,
    Statue,
    Showcase,
    Fountain,
    /// Of glass.
    Pyramid,
    Pool,
    Parasol,
    Funnel,
    Mast,
    /// The user's own, from a file.
    Model,
}

impl FurnitureKind {
    /// Width, depth and height.
    fn usual_size_m(self) -> [f64; 3] {
        match self {
            Self::Table => [1.9, 1.9, 0.75],
            Self::Desk => [1.4, 0.6, 0.75],
            Self::Counter => [4.0, 0.8, 1.1],
            Self::Sofa => [2.0, 0.85, 0.8],
            Self::Bench => [2.0, 0.6, 0.45],
            Self::Seats => [4.4, 0.6, 0.95],
            Self::Bed => [1.5, 2.0, 0.55],
            Self::Wardrobe => [1.0, 0.55, 2.0],
            Self::Lounger => [0.7, 1.9, 0.7],
            Self::Stage => [8.0, 4.0, 0.7],
            Self::Piano => [1.5, 1.9, 1.0],
            Self::Rug => [3.0, 2.0, 0.01],
            Self::Chandelier => [1.4, 1.4, 0.8],
            Self::Column => [0.6, 0.6, 3.0],
            Self::Plant => [0.6, 0.6, 1.5],
            Self::Tree => [1.2, 1.2, 4.0],
            Self::Statue => [1.0, 1.0, 2.9],
            Self::Showcase => [1.6, 0.8, 1.7],
            Self::Fountain => [4.0, 4.0, 1.8],
            Self::Pyramid => [20.0, 20.0, 12.5],
            Self::Pool => [10.0, 5.0, 0.4],
            Self::Parasol => [0.4, 0.4, 2.5],
            Self::Funnel => [12.0, 7.0, 11.0],
            Self::Mast => [2.0, 2.0, 9.0],
            Self::Model => [1.0, 1.0, 2.0],
        }
    }

    /// Whether it stands on an ellipse, and not on a rectangle.
    pub(crate) fn is_round(self) -> bool {
        matches!(self, Self::Table | Self::Column | Self::Plant | Self::Fountain | Self::Parasol | Self::Funnel)
    }
}

impl Furniture {
    /// An unturned piece of its kind's size.
    pub fn new(kind: FurnitureKind, at: impl Into<Point>) -> Self {
        Self {
            kind,
            at: at.into(),
            turn: 0.0,
            size: None,
            height: None,
            colour: None,
            solid: None,
            places: None,
            file: None,
        }
    }

    /// Width, depth and height.
    pub(crate) fn size_m(&self) -> DVec3 {
        let [usual_width, usual_depth, usual_height] = self.kind.usual_size_m();
        let (width, depth) = self.size.unwrap_or((usual_width, usual_depth));
        let keeps_its_proportions =
            matches!(self.kind, FurnitureKind::Statue | FurnitureKind::Pyramid | FurnitureKind::Model);
        let growth = if keeps_its_proportions { (width / usual_width).min(depth / usual_depth) } else { 1.0 };
        DVec3::new(width, depth, self.height.unwrap_or(usual_height * growth))
    }

    pub(crate) fn is_solid(&self) -> bool {
        self.solid.unwrap_or(!matches!(self.kind, FurnitureKind::Rug | FurnitureKind::Chandelier))
    }
}

impl FloorItem for Furniture {
    usual_fields!(at);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        let most = (self.size_m().x / NARROWEST_SEAT_M).floor().max(1.0);
        check.optional(path.field("places"), self.places, allowed(1.0, most, " in a row of this width"));
        if self.places.is_some() && self.kind != FurnitureKind::Seats {
            check.refuse(path.field("places"), "only a row of `Seats` takes a number of places");
        }
        check.number(path.field("turn"), self.turn, TURN_DEGREES);
        check.optional(path.field("size").index(0), self.size.map(|(width, _)| width), SIZE_M);
        check.optional(path.field("size").index(1), self.size.map(|(_, depth)| depth), SIZE_M);
        check.optional(path.field("height"), self.height, SIZE_M);
        match (&self.file, self.kind) {
            (Some(file), FurnitureKind::Model) => check.file(path.field("file"), file),
            (None, FurnitureKind::Model) => check.refuse(path.field("kind"), "a `Model` needs a `file`"),
            (Some(_), _) => check.refuse(path.field("file"), "only `kind: Model` is read from a file"),
            (None, _) => {}
        }
    }

    fn vertices(&self) -> usize {
        4
    }

    fn file_mut(&mut self) -> Option<&mut PathBuf> {
        self.file.as_mut()
    }
}
