//! Arithmetic on sixteen numbers at once, with the same result on every processor.
//!
//! The width is fixed, and only operations that IEEE 754 defines exactly are used: no fused multiply-add and no
//! approximate reciprocal. Everything is inlined so that it is compiled for the instructions chosen at run time.

use std::ops::{Add, Mul, Sub};

use bevy::ecs::resource::Resource;
use bevy::math::Vec2;
use fearless_simd::prelude::*;
use fearless_simd::{Level, Simd as Instructions, f32x16, mask32x16};

pub(super) const LANES: usize = 16;

/// Which vector instructions the force loops use.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Simd {
    /// The widest that this processor has
    #[default]
    Auto,
    /// Portable code with no explicit vector instructions
    Off,
}

impl Simd {
    pub(super) fn level(self) -> Level {
        match self {
            Self::Auto => Level::new(),
            Self::Off => Level::fallback(),
        }
    }

    /// The name of the instruction set that this comes to on this processor.
    pub fn instruction_set(self) -> String {
        format!("{:?}", self.level()).chars().take_while(|&letter| letter != '(').collect()
    }
}

/// One number for each lane, in memory.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Column(pub [f32; LANES]);

impl Column {
    #[inline(always)]
    pub fn load<S: Instructions>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }
}

/// One vector for each lane, in memory.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct VectorColumn {
    x: Column,
    y: Column,
}

impl VectorColumn {
    #[inline(always)]
    pub const fn splat(vector: Vec2) -> Self {
        Self { x: Column([vector.x; LANES]), y: Column([vector.y; LANES]) }
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, vector: Vec2) {
        (self.x.0[lane], self.y.0[lane]) = (vector.x, vector.y);
    }

    #[inline(always)]
    pub fn load<S: Instructions>(&self, simd: S) -> Vectors<S> {
        Vectors { x: self.x.load(simd), y: self.y.load(simd) }
    }
}

/// One vector for each lane, in registers.
#[derive(Clone, Copy)]
pub(super) struct Vectors<S: Instructions> {
    pub x: f32x16<S>,
    pub y: f32x16<S>,
}

impl<S: Instructions> Vectors<S> {
    #[inline(always)]
    pub fn splat(simd: S, vector: Vec2) -> Self {
        Self { x: f32x16::splat(simd, vector.x), y: f32x16::splat(simd, vector.y) }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f32x16<S> {
        self.x * other.x + self.y * other.y
    }

    /// Positive where `other` points to the left of this.
    #[inline(always)]
    pub fn cross(self, other: Self) -> f32x16<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub fn perp(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    #[inline(always)]
    pub fn length(self) -> f32x16<S> {
        self.dot(self).sqrt()
    }

    #[inline(always)]
    pub fn replaced_where(self, mask: mask32x16<S>, other: Self) -> Self {
        Self { x: mask.select(other.x, self.x), y: mask.select(other.y, self.y) }
    }
}

impl<S: Instructions> Add for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<S: Instructions> Sub for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<S: Instructions> Mul<f32x16<S>> for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32x16<S>) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl<S: Instructions> Mul<f32> for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

/// The value where the mask is set, and zero elsewhere.
#[inline(always)]
pub(super) fn only<S: Instructions>(mask: mask32x16<S>, value: f32x16<S>) -> f32x16<S> {
    mask.select(value, f32x16::splat(value.simd, 0.0))
}

/// e to a power between -80 and 80, to about five digits. The platform's `exp` differs from one machine to the next.
#[inline(always)]
pub(super) fn exp<S: Instructions>(power: f32x16<S>) -> f32x16<S> {
    // Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let twos = power * std::f32::consts::LOG2_E;
    let rounded = twos + ROUNDER;
    let rest = twos - (rounded - ROUNDER);
    let two_to_the_rest = (((rest * 0.009_666_37 + 0.055_921_98) * rest + 0.240_223_5) * rest + 0.693_121) * rest + 1.0;
    f32x16::from_bits(two_to_the_rest.to_bits() + (rounded.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    use super::*;
    use fearless_simd::dispatch;

    #[test]
    fn exp_is_accurate_and_the_same_with_and_without_vector_instructions() {
        for step in -2000..300 {
            let power = step as f32 * 0.01;
            let [on, off] =
                [Simd::Auto, Simd::Off].map(|simd| dispatch!(simd.level(), s => exp(f32x16::splat(s, power))[0]));
            assert_eq!(on.to_bits(), off.to_bits());
            assert!((on / power.exp() - 1.0).abs() < 2e-5, "exp({power}) gave {on}");
        }
    }
}
