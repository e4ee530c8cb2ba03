//! How a scene looks. None of this changes a run.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Point, Shape, Usage};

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
    /// Where it is.
    pub area: Shape,
    /// How it looks.
    #[serde(default)]
    pub finish: Option<Finish>,
    /// What it is for.
    #[serde(default)]
    pub used_as: Option<Usage>,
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
    #[serde(default)]
    pub height: Option<f64>,
    /// A PNG or JPEG file, relative to the file that names it. Without one, Muster paints something.
    #[serde(default)]
    pub file: Option<PathBuf>,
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

pub(super) fn default_picture_width() -> f64 {
    1.2
}
