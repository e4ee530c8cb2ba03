//! The ways in which the user gives the scale of a plan.

use std::str::FromStr;

use bevy::math::DVec2;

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
