//! How a scene looks, and what its rooms are used for. None of this changes a run.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::item::{FloorItem, usual_fields};
use crate::scene::validator::{Allowed, HEAD_COUNT, Validator, allowed};
use crate::scene::{FieldPath, Point, Shape};

const PICTURE_M: Allowed = allowed(0.1, 30.0, " m");

/// The manner in which walls, ceilings, stairs and surroundings are built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Theme {
    /// An office or a school.
    Plain,
    /// A hull at sea. What lies outside the rooms is open deck.
    Ship,
    /// A stone palace, hung with paintings.
    Museum,
}

/// A colour, written `"#rrggbb"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub [u8; 3]);

impl TryFrom<String> for Colour {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let digits = text.strip_prefix('#').filter(|rest| rest.len() == 6 && !rest.starts_with('+'));
        match digits.and_then(|digits| u32::from_str_radix(digits, 16).ok()).map(u32::to_be_bytes) {
            Some([_, red, green, blue]) => Ok(Self([red, green, blue])),
            None => Err(format!("{text:?} is not a colour; write red, green and blue as in \"#a03c28\"")),
        }
    }
}

impl From<Colour> for String {
    fn from(Colour([red, green, blue]): Colour) -> Self {
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

/// The surfaces of a room or a zone. What is not given is the theme's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Finish {
    /// What the floor is made of.
    pub floor: Option<Flooring>,
    /// In place of the flooring's usual colour.
    pub floor_colour: Option<Colour>,
    /// The colour of the walls.
    pub wall_colour: Option<Colour>,
    /// What is overhead.
    pub cover: Option<Cover>,
    /// Whether free walls are hung with paintings.
    pub paintings: Option<bool>,
    /// Whether outer walls have windows. By default they do, unless there is a skylight.
    pub windows: Option<bool>,
}

/// What a floor is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "they are what their names say")]
#[non_exhaustive]
pub enum Flooring {
    Tiles,
    Carpet,
    Planks,
    Parquet,
    Stone,
    Marble,
    Paving,
    Grass,
}

/// What is over a room or a zone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cover {
    /// A ceiling with lamps.
    Ceiling,
    /// A ceiling with glass in its middle.
    Skylight,
    /// Nothing: a court or an open deck, with a rail for its outer wall.
    Sky,
}

/// An area with a finish or a use of its own, and no wall. Where zones and rooms overlap, the smaller one counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Zone {
    /// With one, it counts as a room in reports, though it has no walls of its own.
    #[serde(default)]
    pub name: String,
    /// Where it is.
    pub area: Shape,
    /// How it looks.
    pub finish: Option<Finish>,
    /// What it is for.
    pub used_as: Option<Usage>,
}

impl Zone {
    /// A zone that is like its surroundings, until it is given a finish or a use.
    pub fn new(area: Shape) -> Self {
        Self { name: String::new(), area, finish: None, used_as: None }
    }
}

impl FloorItem for Zone {
    usual_fields!(name, area);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        self.used_as.inspect(|usage| usage.check(path, check));
    }
}

/// A framed picture on a wall.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Picture {
    /// It hangs on the face of wall that is nearest to this point.
    pub at: Point,
    /// In metres.
    #[serde(default = "default_picture_width")]
    pub width: f64,
    /// In metres. By default it follows from the width and the picture's proportions.
    pub height: Option<f64>,
    /// A PNG or JPEG file, relative to the file that names it. Without one, Muster paints something.
    pub file: Option<PathBuf>,
}

impl Picture {
    /// A picture that Muster paints, on the nearest wall.
    pub fn new(at: impl Into<Point>) -> Self {
        Self { at: at.into(), width: default_picture_width(), height: None, file: None }
    }
}

impl FloorItem for Picture {
    usual_fields!(at);

    fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.number(path.field("width"), self.width, PICTURE_M);
        check.optional(path.field("height"), self.height, PICTURE_M);
        self.file.iter().for_each(|file| check.file(path.field("file"), file));
    }

    fn file_mut(&mut self) -> Option<&mut PathBuf> {
        self.file.as_mut()
    }
}

/// A picture of a floor's plan, which only the editor shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Underlay {
    /// A PNG or JPEG file, relative to the scene's file.
    pub file: PathBuf,
    /// Its lower left corner.
    #[serde(default)]
    pub at: Point,
    /// In metres. The height follows from the picture's proportions.
    pub width: f64,
}

fn default_picture_width() -> f64 {
    1.2
}

/// What a floor, a room or a zone is used for. It decides the occupant load by code, and changes no run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Usage {
    /// 15 ft² a person.
    Assembly,
    /// 20 ft² a person.
    Classroom,
    /// 50 ft² a person.
    PoolWater,
    /// 20 ft² a person.
    PoolDeck,
    /// So many fixed seats, with one person in each.
    Seats(u32),
    /// So many metres of bench, with 18 inches for each person.
    Benches(f64),
    /// So many square metres a person.
    AreaEach(f64),
    /// Corridors, stores and the like, which add nobody.
    Unoccupied,
}

impl Usage {
    /// `None` if its load does not follow its area.
    pub(crate) fn area_each_m2(self) -> Option<f64> {
        const SQUARE_FOOT_M2: f64 = 0.3048 * 0.3048;
        match self {
            Self::Assembly => Some(15.0 * SQUARE_FOOT_M2),
            Self::Classroom | Self::PoolDeck => Some(20.0 * SQUARE_FOOT_M2),
            Self::PoolWater => Some(50.0 * SQUARE_FOOT_M2),
            Self::AreaEach(each_m2) => Some(each_m2),
            Self::Seats(_) | Self::Benches(_) | Self::Unoccupied => None,
        }
    }

    pub(super) fn check(&self, owner: &FieldPath, check: &mut Validator) {
        let path = owner.field("used_as");
        match *self {
            Self::Seats(seats) => check.number(path, seats, HEAD_COUNT),
            Self::Benches(length_m) => check.number(path, length_m, allowed(0.0, 1e5, " m")),
            Self::AreaEach(area_m2) => check.number(path, area_m2, allowed(0.1, 1e4, " m²")),
            _ => {}
        }
    }
}
