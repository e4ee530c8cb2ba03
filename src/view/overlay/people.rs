//! The overlays that colour people.

use bevy::prelude::*;

use super::kind::Overlay;
use super::maps;
use super::maps::{FloorMaps, StairDensities};
use super::scale::{ColourRamp, ColourScale};
use crate::analysis::CrowdNames;
use crate::sim::{Activity, ExitId, PersonFrame, Site};
use crate::view::palette::{exit_colour, hex};
use crate::view::playback::Playback;

pub(super) const NOT_HEARD: Srgba = hex(0x0072B2);
pub(super) const HEARD: Srgba = hex(0xFFA51F);
pub(super) const STRANDED: Srgba = hex(0xF4D3F2);
pub(super) const INJURED: Srgba = hex(0x1A1A1E);
pub(super) const UNDECIDED: Srgba = hex(0xE4E4E4);

pub(super) fn speed_scale() -> ColourScale {
    ColourScale { edges: vec![0.0, 0.5, 1.0, 1.5, 2.0], ramp: ColourRamp::CoolReversed, is_stepped: false }
}

pub(super) fn pressure_scale(site: &Site) -> ColourScale {
    ColourScale::round(0.0, site.scene().crush.pressure, ColourRamp::Warm)
}

/// Crowds of one name have one colour: that of their line in the chart.
pub(super) fn crowd_colour(index_of_name: usize) -> Srgba {
    Srgba::from_u8_array_no_alpha(crate::export::exit_colour(index_of_name))
}

/// Everyone's colour in one picture.
pub(in crate::view) enum PersonColours<'a> {
    Natural,
    Pressure(ColourScale),
    Speed(ColourScale),
    News,
    FireNews,
    Exit,
    Crowd(CrowdNames),
    /// A dense crowd hides the floor, and stairs have no map.
    Density(ColourScale, &'a FloorMaps, StairDensities),
}

impl<'a> PersonColours<'a> {
    pub fn new(overlay: Overlay, playback: &Playback, maps: &'a FloorMaps) -> Self {
        match overlay {
            Overlay::Pressure => Self::Pressure(pressure_scale(playback.site())),
            Overlay::Speed => Self::Speed(speed_scale()),
            Overlay::News => Self::News,
            Overlay::FireNews => Self::FireNews,
            Overlay::Exit => Self::Exit,
            Overlay::Crowd => Self::Crowd(CrowdNames::of(playback.site())),
            Overlay::Density => Self::Density(maps::density_scale(), maps, StairDensities::of(playback)),
            _ => Self::Natural,
        }
    }

    /// `None` for someone in their own clothes.
    pub fn of(&self, person: &PersonFrame) -> Option<LinearRgba> {
        let told = |knows: bool| if knows { HEARD } else { NOT_HEARD };
        let colour = match (self, person.activity) {
            (Self::Natural, _) => return None,
            (Self::Density(scale, maps, stairs), _) => {
                scale.colour(stairs.around(person).or_else(|| maps.value_at(person.floor, person.position))?)
            }
            (Self::Pressure(scale), _) => scale.colour(person.pressure_n_m),
            (Self::Speed(scale), _) => scale.colour(person.velocity.length()),
            (_, Activity::Injured) => INJURED,
            (Self::Exit, _) => person.exit.map_or(UNDECIDED, exit_colour),
            (Self::Crowd(crowds), _) => crowd_colour(crowds.index_of(person.id)),
            (_, Activity::Stranded) => STRANDED,
            (Self::News, _) => told(person.knows_latest_closure),
            (Self::FireNews, _) => told(person.knows_of_fire),
        };
        Some(colour.into())
    }

    /// Whether a dot under someone repeats their colour. It would only clutter a map.
    pub fn has_dot(&self, person: &PersonFrame) -> bool {
        person.stair.is_some() || !matches!(self, Self::Density(..))
    }

    pub fn of_departed(&self, exit: ExitId) -> Option<LinearRgba> {
        matches!(self, Self::Exit).then(|| exit_colour(exit).into())
    }
}
