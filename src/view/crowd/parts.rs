//! The rigid parts that figures are put together from.

use super::sculpt::Sculpture;
use super::{body, columns, gear, head};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Head,
    ShortHair,
    Quiff,
    Curls,
    Bob,
    Bun,
    Ponytail,
    LongHair,
    Beard,
    Glasses,
    Cap,
    SunHat,
    PeakedCap,
    Helmet,
    Shirt,
    Blouse,
    Hips,
    Skirt,
    UpperArm,
    Forearm,
    Thigh,
    Shin,
    Shoe,
    LifeJacket,
    Vest,
    BreathingSet,
    Rucksack,
    Cane,
    Wheelchair,
    /// All of a distant figure but its legs.
    Trunk,
    /// A whole leg of a distant figure.
    Leg,
    /// No part of a figure: a column of the graph flow.
    Column,
    /// All of a figure that is a few pixels high.
    Speck,
}

/// A part, with many sides or with few. Each shape that is in the picture is one draw, however often it occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub part: Part,
    pub is_fine: bool,
}

impl Shape {
    pub const COUNT: usize = 2 * (Part::Speck as usize + 1);

    pub fn index(self) -> usize {
        2 * self.part as usize + usize::from(self.is_fine)
    }

    pub fn sculpture(self) -> Sculpture {
        let sculpt = match self.part {
            Part::Head => head::head,
            Part::ShortHair => head::short_hair,
            Part::Quiff => head::quiff,
            Part::Curls => head::curls,
            Part::Bob => head::bob,
            Part::Bun => head::bun,
            Part::Ponytail => head::ponytail,
            Part::LongHair => head::long_hair,
            Part::Beard => head::beard,
            Part::Glasses => head::glasses,
            Part::Cap => head::cap,
            Part::SunHat => head::sun_hat,
            Part::PeakedCap => head::peaked_cap,
            Part::Helmet => head::helmet,
            Part::Shirt => body::shirt,
            Part::Blouse => body::blouse,
            Part::Hips => body::hips,
            Part::Skirt => body::skirt,
            Part::UpperArm => body::upper_arm,
            Part::Forearm => body::forearm,
            Part::Thigh => body::thigh,
            Part::Shin => body::shin,
            Part::Shoe => body::shoe,
            Part::LifeJacket => gear::life_jacket,
            Part::Vest => gear::vest,
            Part::BreathingSet => gear::breathing_set,
            Part::Rucksack => gear::rucksack,
            Part::Cane => gear::cane,
            Part::Wheelchair => gear::wheelchair,
            Part::Trunk => body::trunk,
            Part::Leg => body::leg,
            Part::Column => columns::column,
            Part::Speck => body::speck,
        };
        let mut sculpture = Sculpture::new(self.is_fine);
        sculpt(&mut sculpture);
        sculpture
    }
}
