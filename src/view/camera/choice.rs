//! Cameras by name.

use std::str::FromStr;

use bevy::math::DVec3;

/// Coordinates are those of the scene file, with z up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CameraChoice {
    Overview,
    Plan,
    Orbit,
    Free(Sightline),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sightline {
    pub eye: DVec3,
    pub target: DVec3,
}

impl CameraChoice {
    pub const NAMES: &str = "overview, plan, orbit, or free:X,Y,Z:X,Y,Z (from a point, towards a point)";
}

impl FromStr for CameraChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.split(':').collect::<Vec<_>>()[..] {
            ["overview"] => Ok(Self::Overview),
            ["plan"] => Ok(Self::Plan),
            ["orbit"] => Ok(Self::Orbit),
            ["free", eye, target] => match [eye, target].map(|point| numbers(point).map(DVec3::from_array)) {
                [Some(eye), Some(target)] if eye != target => Ok(Self::Free(Sightline { eye, target })),
                _ => Err("expected two different points, as in free:2,3,1.6:10,3,1.2".to_owned()),
            },
            _ => Err(format!("expected {}", Self::NAMES)),
        }
    }
}

/// Exactly so many finite numbers, with commas between them.
fn numbers<const COUNT: usize>(text: &str) -> Option<[f64; COUNT]> {
    let number = |word: &str| word.trim().parse::<f64>().ok().filter(|number| number.abs() < 1e9);
    text.split(',').map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}
