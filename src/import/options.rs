//! What the user adds to a plan that does not say everything itself.

use std::str::FromStr;

use bevy::math::DVec2;

use super::colours::{ColourRole, PixelClass};
use super::format::PlanFormat;
use super::names::PlanRole;
use crate::scene::{Colour, InputError, Shape, suggestion};

/// A point given for an exit or a start area stands for a square of this side.
pub(super) const SQUARE_ROUND_A_POINT_M: f64 = 1.2;
/// Two corners in one row or column are a line, which stands for a band of this width.
const BAND_ALONG_A_LINE_M: f64 = 0.6;
const TOLERANCE: f32 = 30.0;

/// With the defaults, a file is read as it stands.
#[derive(Clone, Debug, Default)]
pub(crate) struct ImportOptions {
    /// Metres to one unit or pixel. It overrules what the file says.
    pub scale: Option<Length>,
    pub layers: Vec<LayerRole>,
    /// Of walls that are drawn as single lines.
    pub wall_thickness_m: Option<f64>,
    /// Added to the file's own.
    pub exits: Vec<AreaOption>,
    /// Added to the file's own.
    pub starts: Vec<AreaOption>,
    /// The total head count.
    pub people: Option<u32>,
    pub picture: PictureOptions,
    /// Of a PDF, from 1. Each is a floor.
    pub pages: Vec<usize>,
    /// For each floor of a DXF, a pattern that its layers match.
    pub floors: Vec<String>,
    pub storey_height_m: Option<f64>,
    pub(super) storey: Storey,
    pub(super) other_guesses: Vec<OtherGuess>,
}

/// What is tried when the first reading leaves doubts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OtherGuess {
    /// The outer wall has a very wide entrance.
    WideEntrance,
    /// Small figures in the middle of a room are no exits.
    NoSymbols,
    /// Lines of the thinnest pens are furniture and dimensions.
    NoThinLines,
}

/// Which floor is being read. Only the lowest that has ways out gets exits by a guess.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Storey {
    #[default]
    Only,
    WithTheExits,
    AboveTheExits,
}

impl ImportOptions {
    pub(super) fn refuse_what_cannot_apply(&self, given: &[PlanFormat]) -> Result<(), InputError> {
        use PlanFormat::{Dxf, Map, Pdf, Svg, Wkt};
        let &[format, ..] = given else { return Err(InputError::plain("there is no file to import")) };
        if let Some(whole) = given.iter().find(|format| given.len() > 1 && !format.is_one_floor()) {
            return Err(InputError::refusal(format!("{} is a whole building", whole.in_words()), "import it alone"));
        }
        let picture = &self.picture;
        let has_pixels = self.exits.iter().chain(&self.starts).any(|marked| !marked.pixels.is_empty());
        let flags: [(&str, bool, &[PlanFormat]); 14] = [
            ("--page", !self.pages.is_empty(), &[Pdf]),
            ("--floor", !self.floors.is_empty(), &[Dxf]),
            ("--storey-height", self.storey_height_m.is_some(), &[Dxf, Wkt, Svg, Pdf, Map]),
            ("--scale", self.scale.is_some(), &[Dxf, Wkt, Svg, Pdf, Map]),
            ("--layer", !self.layers.is_empty(), &[Dxf, Svg, Pdf]),
            ("--wall-thickness", self.wall_thickness_m.is_some(), &[Dxf, Svg, Pdf]),
            ("a place in pixels", has_pixels, &[Svg, Pdf, Map]),
            ("--colour", !picture.colours.is_empty(), &[Svg, Pdf, Map]),
            ("--width", picture.width.is_some(), &[Svg, Pdf, Map]),
            ("--distance", picture.distance.is_some(), &[Svg, Pdf, Map]),
            ("--paper-scale", picture.paper_scale.is_some(), &[Svg, Pdf]),
            ("--lettering", picture.lettering_m.is_some(), &[Map]),
            ("--thinnest-wall", picture.thinnest_wall_m.is_some(), &[Map]),
            ("--widest-door", picture.widest_door_m.is_some(), &[Map]),
        ];
        let misfit =
            flags.into_iter().find(|(_, is_given, formats)| *is_given && !given.iter().any(|it| formats.contains(it)));
        misfit.map_or(Ok(()), |(flag, _, formats)| {
            let formats: Vec<&str> = formats.iter().map(|format| format.in_words()).collect();
            let help = format!("it is only for {}", formats.join(" or "));
            Err(InputError::refusal(format!("{flag} does not apply to {}", format.in_words()), help))
        })
    }

    /// Metres to a pixel or unit, for a picture that is so many of them wide.
    pub(super) fn scale_across(&self, width: f64) -> Option<f64> {
        let by_width = self.picture.width.map(|whole| whole.metres / width);
        let by_distance = self.picture.distance.map(KnownDistance::metres_per_pixel);
        self.scale.map(|scale| scale.metres).or(by_width).or(by_distance)
    }

    /// Gives an area in metres to each place that was given in pixels from a picture's upper left corner.
    pub(super) fn convert_pixels(&mut self, to_scene: impl Fn(DVec2) -> DVec2) {
        for marked in self.exits.iter_mut().chain(&mut self.starts) {
            let corners: Vec<DVec2> = std::mem::take(&mut marked.pixels).into_iter().map(&to_scene).collect();
            marked.area = area_between(&corners).unwrap_or(marked.area.clone());
        }
    }
}

/// For a picture or an SVG drawing: its colours, its scale, and how to clean it.
#[derive(Clone, Debug, Default)]
pub(crate) struct PictureOptions {
    pub colours: Vec<ColourRole>,
    /// As a distance in red, green and blue, each from 0 to 255.
    pub tolerance: Option<f32>,
    /// The length that the whole width stands for.
    pub width: Option<Length>,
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

    /// Each named colour with what it stands for.
    pub(super) fn named(&self) -> impl Iterator<Item = (PixelClass, Colour)> {
        self.colours.iter().flat_map(|role| role.colours.iter().map(|&colour| (role.class, colour)))
    }
}

/// `ROLE=NAME`. In the name, letter case is ignored and `*` stands for anything.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LayerRole {
    /// `None` leaves the layer out.
    pub role: Option<PlanRole>,
    pub pattern: String,
}

impl LayerRole {
    pub fn matches(&self, layer: &str) -> bool {
        Self::pattern_matches(&self.pattern, layer)
    }

    pub(super) fn pattern_matches(pattern: &str, layer: &str) -> bool {
        let (pattern, layer) = (pattern.to_lowercase(), layer.trim().to_lowercase());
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
        let role = PlanRole::ALL.into_iter().find(|role| role.word() == word.trim_end_matches('s'));
        if role.is_none() && word != "skip" {
            let help = suggestion(&word, PlanRole::ALL.map(PlanRole::word).into_iter().chain(["skip"]));
            return Err(format!("`{word}` is not a role: {help}"));
        }
        Ok(Self { role, pattern: pattern.trim().to_owned() })
    }
}

/// `[NAME=]X0,Y0,X1,Y1` or `[NAME=]X,Y`, in metres as the preview shows them, or with `px` after it in pixels.
/// `@FLOOR` may follow.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct AreaOption {
    /// Empty if it has none.
    pub name: String,
    pub area: Shape,
    /// Its point or corners, until a picture's importer has turned them into metres. Empty if it is in metres.
    pixels: Vec<DVec2>,
    /// Whether it was given as one point.
    pub is_a_point: bool,
    /// From 0. Without it, the area is on the lowest floor that it touches.
    pub floor: Option<usize>,
    /// As the user typed it, for messages.
    pub spelling: String,
}

impl AreaOption {
    pub fn point(at: DVec2, floor: usize) -> Self {
        let (area, spelling) = (area_between(&[at]).expect("one point has a square"), format!("{at:.1}"));
        Self { name: String::new(), area, pixels: Vec::new(), is_a_point: true, floor: Some(floor), spelling }
    }
}

impl FromStr for AreaOption {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, numbers) = text.rsplit_once('=').unwrap_or(("", text));
        let (numbers, floor) = numbers.split_once('@').map_or((numbers, None), |(place, floor)| (place, Some(floor)));
        let floor = floor
            .map(|it| it.trim().parse())
            .transpose()
            .map_err(|_| "expected a floor's number after the @, from 0")?;
        let (numbers, is_in_pixels) = (numbers.replace("px", ""), numbers.contains("px"));
        let number = |word: &str| word.trim().parse::<f64>().ok().filter(|number| number.abs() <= 1e8);
        let corners = match numbers.split(',').map(number).collect::<Option<Vec<f64>>>().as_deref() {
            Some(&[x, y]) => vec![DVec2::new(x, y)],
            Some(&[x0, y0, x1, y1]) if x0 != x1 || y0 != y1 => vec![DVec2::new(x0, y0), DVec2::new(x1, y1)],
            Some([_, _, _, _]) => {
                return Err("the two corners are the same: give opposite ones, or one point".to_owned());
            }
            _ => Vec::new(),
        };
        let area = area_between(&corners)
            .ok_or("expected a point X,Y or two corners X0,Y0,X1,Y1, in metres with decimal points")?;
        let is_a_point = corners.len() == 1;
        let pixels = if is_in_pixels { corners } else { Vec::new() };
        Ok(Self { name: name.trim().to_owned(), area, pixels, is_a_point, floor, spelling: text.to_owned() })
    }
}

/// A square round one point, or the rectangle between two.
fn area_between(corners: &[DVec2]) -> Option<Shape> {
    let [from, to] = match *corners {
        [middle] => [middle - SQUARE_ROUND_A_POINT_M / 2.0, middle + SQUARE_ROUND_A_POINT_M / 2.0],
        [from, to] => {
            let aside = DVec2::select(from.cmpeq(to), DVec2::splat(BAND_ALONG_A_LINE_M / 2.0), DVec2::ZERO);
            [from - aside, to + aside]
        }
        _ => return None,
    }
    .map(|corner| (corner * 1e6).round() / 1e6);
    Some(Shape::Rect(from.x, from.y, to.x, to.y))
}

/// The length of a drawing's unit or of a pixel: `0.05`, `5cm`, `mm`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Length {
    pub metres: f64,
}

impl FromStr for Length {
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

/// `X0,Y0,X1,Y1=LENGTH`: two points of the picture, and how far apart they really are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct KnownDistance {
    from: DVec2,
    to: DVec2,
    metres: f64,
}

impl KnownDistance {
    pub(super) fn metres_per_pixel(self) -> f64 {
        self.metres / self.from.distance(self.to)
    }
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
        Ok(Self { from, to, metres: length.parse::<Length>()?.metres })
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
