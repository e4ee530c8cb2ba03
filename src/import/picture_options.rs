//! What the user says about a picture or an SVG drawing: its colours, its scale, and how to clean it.

use std::str::FromStr;

use bevy::math::{DVec2, Vec3};

use super::Scale;
use crate::scene::{Colour, suggestion};

const TOLERANCE: f32 = 30.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct PictureOptions {
    pub colours: Vec<ColourRole>,
    /// As a distance in red, green and blue, each from 0 to 255.
    pub tolerance: Option<f32>,
    /// The length that the whole width stands for.
    pub width: Option<Scale>,
    pub distance: Option<KnownDistance>,
    /// For a drawing that knows its size on paper.
    pub paper_scale: Option<PaperScale>,
    /// The height of the tallest letters.
    pub lettering_m: Option<f64>,
    /// Thinner lines are erased.
    pub thinnest_wall_m: Option<f64>,
    /// Through a wider gap in the outer wall, the outside comes in.
    pub widest_door_m: Option<f64>,
}

impl PictureOptions {
    pub(super) fn tolerance(&self) -> f32 {
        self.tolerance.unwrap_or(TOLERANCE)
    }

    /// Metres to a pixel or unit, for a picture that is so many of them wide.
    pub(super) fn scale(&self, width: f64) -> Option<f64> {
        let by_distance = self.distance.map(|known| known.metres / known.from.distance(known.to));
        self.width.map(|whole| whole.metres / width).or(by_distance)
    }

    /// Each named colour with what it stands for.
    pub(super) fn named(&self) -> impl Iterator<Item = (Surface, Colour)> {
        self.colours.iter().flat_map(|role| role.colours.iter().map(|&colour| (role.surface, colour)))
    }
}

/// What a colour stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Surface {
    Wall,
    Floor,
    Stair,
    Exit,
    Start,
}

impl Surface {
    pub const ALL: [Self; 5] = [Self::Wall, Self::Floor, Self::Stair, Self::Exit, Self::Start];

    pub fn word(self) -> &'static str {
        ["wall", "floor", "stair", "exit", "start"][self as usize]
    }
}

/// `ROLE=COLOUR,COLOUR,...`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColourRole {
    pub surface: Surface,
    pub colours: Vec<Colour>,
}

impl FromStr for ColourRole {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase();
        let (word, list) = text.split_once('=').ok_or("expected ROLE=COLOUR, such as floor=f0ced5")?;
        let word = word.trim();
        let surface = Surface::ALL.into_iter().find(|surface| surface.word() == word.trim_end_matches('s'));
        let surface = surface
            .ok_or_else(|| format!("`{word}` is not a role: {}", suggestion(word, Surface::ALL.map(Surface::word))))?;
        let colours = list.split(',').map(|word| colours_called(word.trim())).collect::<Result<Vec<_>, _>>()?;
        Ok(Self { surface, colours: colours.concat() })
    }
}

fn colours_called(word: &str) -> Result<Vec<Colour>, String> {
    let digits = match word.trim_start_matches('#') {
        "black" => "000",
        "white" => "fff",
        "grey" | "gray" => "808080",
        "red" => "f00",
        "blue" => "00f",
        "yellow" => "ff0",
        "cyan" => "0ff",
        "magenta" => "f0f",
        // Paint programs and the web disagree.
        "green" => return Ok(vec![Colour([0, 255, 0]), Colour([0, 128, 0])]),
        digits => digits,
    };
    let six = if digits.len() == 3 { digits.chars().flat_map(|digit| [digit; 2]).collect() } else { digits.to_owned() };
    let colour = Colour::try_from(format!("#{six}"));
    colour.map(|one| vec![one]).map_err(|_| format!("`{word}` is not a colour: write it as in a03c28, or as black"))
}

pub(super) fn levels(Colour(rgb): Colour) -> Vec3 {
    Vec3::from(rgb.map(f32::from))
}

pub(super) fn lightness(colour: Vec3) -> f32 {
    colour.dot(Vec3::new(0.3, 0.59, 0.11))
}

/// As `--colour` takes it.
pub(super) fn spelled(colour: Colour) -> String {
    String::from(colour).split_off(1)
}

/// `X0,Y0,X1,Y1=LENGTH`: two points of the picture, and how far apart they really are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct KnownDistance {
    from: DVec2,
    to: DVec2,
    metres: f64,
}

impl FromStr for KnownDistance {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        const EXPECTED: &str = "expected two points and the metres between them, such as 40,310,620,310=29";
        let (points, length) = text.split_once('=').ok_or(EXPECTED)?;
        let number = |word: &str| word.trim().parse::<f64>().ok().filter(|number| number.abs() <= 1e8);
        let numbers: Option<Vec<f64>> = points.trim().trim_end_matches("px").split(',').map(number).collect();
        let Some(&[x0, y0, x1, y1]) = numbers.as_deref() else { return Err(EXPECTED.to_owned()) };
        let (from, to) = (DVec2::new(x0, y0), DVec2::new(x1, y1));
        if from.distance(to) < 1e-6 {
            return Err("the two points are the same".to_owned());
        }
        Ok(Self { from, to, metres: length.parse::<Scale>()?.metres })
    }
}

/// `1:100` or `100`: the metres of the building to one of the paper.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PaperScale(pub f64);

impl FromStr for PaperScale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let ratio =
            text.trim().trim_start_matches("1:").trim().parse().ok().filter(|ratio| (1.0..=1e5).contains(ratio));
        ratio.map(Self).ok_or_else(|| "expected a scale such as 1:100, from 1:1 to the limit of 1:100000".to_owned())
    }
}
