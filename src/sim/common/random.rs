//! Random numbers: one stream for each purpose, so that changing one thing leaves the other draws alone.

use std::ops::RangeInclusive;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;
use rand::RngExt;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use rand_distr::StandardNormal;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::copy::copied;
use super::ids::PersonId;
use crate::scene::Distribution;

/// The same on every platform, unlike the standard generators.
pub(crate) type Stream = Xoshiro256PlusPlus;

/// The numbers are part of what a seed means: add new ones at the end.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Place = 1,
    Radius,
    Speed,
    Delay,
    Jostle,
    Kind,
    Agenda,
    Wayfinding,
    Contest,
    Fuel,
    Cells,
    CellChoice,
    Steps,
    Cue,
    Search,
    Seat,
    Helping,
}

#[derive(Resource, Clone, Copy, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Seed(pub u64);

impl Seed {
    /// The stream for what one person does on one occasion, such as a tick.
    pub fn occasion(self, purpose: Purpose, person: PersonId, occasion: u64) -> Stream {
        self.stream(purpose, u64::from(person.0) << 32 ^ occasion)
    }

    /// The stream for one purpose and one subject, such as a crowd.
    pub fn stream(self, purpose: Purpose, subject: u64) -> Stream {
        let mut key = [purpose as u8; 9];
        key[1..].copy_from_slice(&subject.to_le_bytes());
        Stream::seed_from_u64(xxh3_64_with_seed(&key, self.0))
    }
}

/// Draws until the value lies in the range, which must hold the distribution's middle.
pub(crate) fn draw(distribution: Distribution, range: &RangeInclusive<f32>, stream: &mut Stream) -> f32 {
    loop {
        let value = match distribution {
            Distribution::Fixed(value) => return value,
            Distribution::Uniform(least, greatest) => least + (greatest - least) * stream.random::<f32>(),
            Distribution::Normal(mean, deviation) => mean + deviation * stream.sample::<f32, _>(StandardNormal),
            Distribution::LogNormal(mean, deviation) => log_normal(mean, deviation, stream),
            Distribution::ShiftedLogNormal(mean, deviation, shift, _) => shift + log_normal(mean, deviation, stream),
        };
        if range.contains(&value) {
            return value;
        }
    }
}

/// A turn of at most so many radians either way, as cosine and sine.
pub(crate) fn turn_within(radians: f32, stream: &mut Stream) -> Vec2 {
    let (sine, cosine) = libm::sincosf(radians * (2.0 * stream.random::<f32>() - 1.0));
    Vec2::new(cosine, sine)
}

fn log_normal(mean: f32, deviation: f32, stream: &mut Stream) -> f32 {
    libm::expf(mean + deviation * stream.sample::<f32, _>(StandardNormal))
}
