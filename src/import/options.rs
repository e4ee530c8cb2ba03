//! What the user adds to a plan that does not say everything itself.

use std::str::FromStr;

use bevy::math::DVec2;

use super::PictureOptions;
use super::drawing::Role;
use crate::scene::{Shape, suggestion};

/// A point given for an exit or a start area stands for a square of this side.
const SQUARE_ROUND_A_POINT_M: f64 = 1.2;

/// With the defaults, a file is read as it stands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Metres to one unit or pixel. It overrules what the file says.
    pub scale: Option<Scale>,
    pub layers: Vec<LayerRole>,
    /// Of walls that are drawn as single lines.
    pub wall_thickness_m: Option<f64>,
    /// Added to the file's own.
    pub exits: Vec<MarkedArea>,
    /// Added to the file's own.
    pub starts: Vec<MarkedArea>,
    /// The total head count.
    pub people: Option<u32>,
    pub picture: PictureOptions,
}

impl Options {
    pub(super) fn are_for_a_picture(&self) -> bool {
        self.picture != PictureOptions::default()
            || self.exits.iter().chain(&self.starts).any(|it| !it.pixels.is_empty())
    }

    /// Gives an area in metres to each place that was given in pixels from a picture's upper left corner.
    pub(super) fn convert_pixels(&mut self, to_scene: impl Fn(DVec2) -> DVec2) {
        for marked in self.exits.iter_mut().chain(&mut self.starts) {
            let corners: Vec<DVec2> = std::mem::take(&mut marked.pixels).into_iter().map(&to_scene).collect();
            marked.area = area_between(&corners).unwrap_or(marked.area.clone());
        }
    }
}

/// The length of a drawing's unit or of a pixel: `0.05`, `5cm`, `mm`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub metres: f64,
}

impl FromStr for Scale {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase().replace(',', ".");
        let (number, unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let unit_m = match unit {
            "" | "m" => Some(1.0),
            "cm" => Some(0.01),
            "mm" => Some(0.001),
            "in" | "inch" => Some(0.0254),
            "ft" | "foot" | "feet" => Some(0.3048),
            _ => None,
        };
        let number = if number.is_empty() && !unit.is_empty() { Some(1.0) } else { number.trim().parse::<f64>().ok() };
        let (Some(number), Some(unit_m)) = (number, unit_m) else {
            return Err("expected a length such as 0.05, 5cm or mm; the units are m, cm, mm, in and ft".to_owned());
        };
        let metres = number * unit_m;
        (1e-6..=1e6).contains(&metres).then_some(Self { metres }).ok_or("the limits are 0.000001 to 1000000 m".into())
    }
}

/// `ROLE=NAME`. In the name, letter case is ignored and `*` stands for anything.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LayerRole {
    /// `None` leaves the layer out.
    pub role: Option<Role>,
    pub pattern: String,
}

impl LayerRole {
    pub fn matches(&self, layer: &str) -> bool {
        let (pattern, layer) = (self.pattern.to_lowercase(), layer.trim().to_lowercase());
        let mut pieces = pattern.split('*');
        let Some(rest) = pieces.next().and_then(|first| layer.strip_prefix(first)) else { return false };
        let Some(last) = pieces.next_back() else { return rest.is_empty() };
        pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)).is_some_and(|rest| rest.ends_with(last))
    }
}

impl FromStr for LayerRole {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (word, pattern) = text.split_once('=').ok_or("expected ROLE=NAME, such as wall=A-WALL")?;
        let word = word.trim().to_lowercase();
        let role = Role::ALL.into_iter().find(|role| role.word() == word.trim_end_matches('s'));
        if role.is_none() && word != "skip" {
            let help = suggestion(&word, Role::ALL.map(Role::word).into_iter().chain(["skip"]));
            return Err(format!("`{word}` is not a role: {help}"));
        }
        Ok(Self { role, pattern: pattern.trim().to_owned() })
    }
}

/// `[NAME=]X0,Y0,X1,Y1` or `[NAME=]X,Y`, in metres as the preview shows them, or with `px` after it in pixels.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct MarkedArea {
    /// Empty if it has none.
    pub name: String,
    pub area: Shape,
    /// Its point or corners, until a picture's importer has turned them into metres. Empty if it is in metres.
    pixels: Vec<DVec2>,
    /// As the user typed it, for messages.
    pub spelling: String,
}

impl FromStr for MarkedArea {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, numbers) = text.rsplit_once('=').unwrap_or(("", text));
        let (numbers, is_in_pixels) = (numbers.replace("px", ""), numbers.contains("px"));
        let number = |word: &str| word.trim().parse::<f64>().ok().filter(|number| number.abs() <= 1e8);
        let corners = match numbers.split(',').map(number).collect::<Option<Vec<f64>>>().as_deref() {
            Some(&[x, y]) => vec![DVec2::new(x, y)],
            Some(&[x0, y0, x1, y1]) if x0 != x1 && y0 != y1 => vec![DVec2::new(x0, y0), DVec2::new(x1, y1)],
            Some([_, _, _, _]) => return Err("the rectangle has no area: give two opposite corners".to_owned()),
            _ => Vec::new(),
        };
        let area = area_between(&corners)
            .ok_or("expected a point X,Y or two corners X0,Y0,X1,Y1, in metres with decimal points")?;
        let pixels = if is_in_pixels { corners } else { Vec::new() };
        Ok(Self { name: name.trim().to_owned(), area, pixels, spelling: text.to_owned() })
    }
}

/// A square round one point, or the rectangle between two.
fn area_between(corners: &[DVec2]) -> Option<Shape> {
    let [from, to] = match *corners {
        [middle] => [middle - SQUARE_ROUND_A_POINT_M / 2.0, middle + SQUARE_ROUND_A_POINT_M / 2.0],
        [from, to] => [from, to],
        _ => return None,
    }
    .map(|corner| (corner * 1e6).round() / 1e6);
    Some(Shape::Rect(from.x, from.y, to.x, to.y))
}
