//! The mesh of each part.

use bevy::prelude::*;

use super::body;
use super::gear;
use super::head;
use super::sculpt::{FIRST, Sculpture};
use crate::view::person::Part;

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
            Part::Column => column,
            Part::Speck => body::speck,
        };
        let mut sculpture = Sculpture::new(self.is_fine);
        sculpt(&mut sculpture);
        sculpture
    }
}

/// A unit cube that stands on the origin.
fn column(sculpture: &mut Sculpture) {
    sculpture.block(FIRST, Vec3::Y * 0.5, Vec3::splat(0.5));
}
