//! Cameras by name.

use std::str::FromStr;

use bevy::math::{DVec2, DVec3};

use super::ride::FollowMode;
use crate::sim::PersonId;

/// Coordinates are those of the scene file, with z up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum CameraChoice {
    Overview,
    Plan,
    Orbit,
    Tour,
    Director,
    Follow(FollowMode, Option<PersonId>),
    Visitor(Option<Stance>),
    Free(Sightline),
    /// The walk that a replay holds.
    Walk,
    /// One of the scene's own, by its name.
    Path(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stance {
    pub at: DVec2,
    /// In radians, anticlockwise from the x axis.
    pub heading: Option<f32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Sightline {
    pub eye: DVec3,
    pub target: DVec3,
}

impl CameraChoice {
    pub const NAMES: &str = "overview, plan, orbit, tour, director, follow[:PERSON], eyes[:PERSON], walk, \
                             visitor[:X,Y[,DEGREES]], free:X,Y,Z:X,Y,Z, or the name of one of the scene's cameras";
}

impl FromStr for CameraChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mode = |name: &str| if name == "eyes" { FollowMode::Eyes } else { FollowMode::Shoulder };
        match text.split(':').collect::<Vec<_>>()[..] {
            ["overview"] => Ok(Self::Overview),
            ["plan"] => Ok(Self::Plan),
            ["orbit"] => Ok(Self::Orbit),
            ["tour"] => Ok(Self::Tour),
            ["director"] => Ok(Self::Director),
            ["walk"] => Ok(Self::Walk),
            [name @ ("eyes" | "shoulder" | "follow")] => Ok(Self::Follow(mode(name), None)),
            [name @ ("eyes" | "shoulder" | "follow"), person] => match person.parse() {
                Ok(number) => Ok(Self::Follow(mode(name), Some(PersonId(number)))),
                Err(_) => Err(format!("expected a person's number, as in {name}:12")),
            },
            ["visitor"] => Ok(Self::Visitor(None)),
            ["visitor", stance] => match numbers(stance).as_deref() {
                Some(&[x, y, ref rest @ ..]) if rest.len() <= 1 => {
                    let heading = rest.first().map(|degrees| degrees.to_radians() as f32);
                    Ok(Self::Visitor(Some(Stance { at: DVec2::new(x, y), heading })))
                }
                _ => Err("expected a point and perhaps a heading in degrees, as in visitor:2,3,90".to_owned()),
            },
            ["free", eye, target] => match [eye, target].map(point) {
                [Some(eye), Some(target)] if eye != target => Ok(Self::Free(Sightline { eye, target })),
                _ => Err("expected two different points, as in free:2,3,1.6:10,3,1.2".to_owned()),
            },
            _ => Ok(Self::Path(text.strip_prefix("path:").unwrap_or(text).to_owned())),
        }
    }
}

fn point(text: &str) -> Option<DVec3> {
    numbers(text)?.try_into().ok().map(DVec3::from_array)
}

/// Finite numbers, with commas between them.
fn numbers(text: &str) -> Option<Vec<f64>> {
    text.split(',').map(|word| word.trim().parse::<f64>().ok().filter(|number| number.abs() < 1e9)).collect()
}
