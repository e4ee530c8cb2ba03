//! What the colours of a picture or an SVG drawing stand for.

use std::str::FromStr;

use bevy::math::Vec3;

use crate::scene::{Colour, suggestion};

/// What a colour stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PixelClass {
    Wall,
    Floor,
    Stair,
    Exit,
    Start,
}

impl PixelClass {
    pub const ALL: [Self; 5] = [Self::Wall, Self::Floor, Self::Stair, Self::Exit, Self::Start];

    pub fn word(self) -> &'static str {
        ["wall", "floor", "stair", "exit", "start"][self as usize]
    }
}

/// `ROLE=COLOUR,COLOUR,...`
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ColourRole {
    pub class: PixelClass,
    pub colours: Vec<Colour>,
}

impl FromStr for ColourRole {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.to_lowercase();
        let (word, list) = text.split_once('=').ok_or("expected ROLE=COLOUR, such as floor=f0ced5")?;
        let word = word.trim();
        let class = PixelClass::ALL.into_iter().find(|class| class.word() == word.trim_end_matches('s'));
        let class = class.ok_or_else(|| {
            format!("`{word}` is not a role: {}", suggestion(word, PixelClass::ALL.map(PixelClass::word)))
        })?;
        let colours = list.split(',').map(|word| colours_called(word.trim())).collect::<Result<Vec<_>, _>>()?;
        Ok(Self { class, colours: colours.concat() })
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
