//! Arithmetic on eight numbers at once, with the same result on every processor.
//!
//! The width is fixed, and only operations that IEEE 754 defines exactly are used: no fused multiply-add and no
//! approximate reciprocal. Everything is inlined so that it is compiled for the instructions chosen at run time.

use std::ops::{Add, Mul, Sub};

use bevy::math::Vec2;
use bytemuck::{Pod, Zeroable};
use fearless_simd::mask32x8;
use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f32x8};

pub(super) const LANES: usize = 8;

/// One number for each lane, in memory.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(super) struct Column(pub [f32; LANES]);

impl Column {
    #[inline(always)]
    pub fn of<S: Simd>(numbers: f32x8<S>) -> Self {
        Self(numbers.into())
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f32x8<S> {
        f32x8::load_array_ref(simd, &self.0)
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
    pub fn get(&self, lane: usize) -> Vec2 {
        Vec2::new(self.x.0[lane], self.y.0[lane])
    }

    #[inline(always)]
    pub fn of<S: Simd>(vectors: Vectors<S>) -> Self {
        Self { x: Column::of(vectors.x), y: Column::of(vectors.y) }
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Vectors<S> {
        Vectors { x: self.x.load(simd), y: self.y.load(simd) }
    }
}

/// One vector for each lane, in registers.
#[derive(Clone, Copy)]
pub(super) struct Vectors<S: Simd> {
    pub x: f32x8<S>,
    pub y: f32x8<S>,
}

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    pub fn splat(simd: S, vector: Vec2) -> Self {
        Self { x: f32x8::splat(simd, vector.x), y: f32x8::splat(simd, vector.y) }
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f32x8<S> {
        self.x * other.x + self.y * other.y
    }

    /// Positive where `other` points to the left of this.
    #[inline(always)]
    pub fn cross(self, other: Self) -> f32x8<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub fn perp(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    /// With x along a unit vector, and y to its left.
    #[inline(always)]
    pub fn seen_facing(self, direction: Self) -> Self {
        Self { x: direction.dot(self), y: direction.cross(self) }
    }

    #[inline(always)]
    pub fn length(self) -> f32x8<S> {
        self.dot(self).sqrt()
    }

    #[inline(always)]
    pub fn replaced_where(self, mask: mask32x8<S>, other: Self) -> Self {
        Self { x: mask.select(other.x, self.x), y: mask.select(other.y, self.y) }
    }
}

impl<S: Simd> Add for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<S: Simd> Sub for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<S: Simd> Mul<f32x8<S>> for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32x8<S>) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl<S: Simd> Mul<f32> for Vectors<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

/// Four numbers that belong together. One load fetches them all.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(16))]
pub(super) struct Quad(pub [f32; 4]);

/// From one quad for each lane to each of the four numbers for all lanes.
#[inline(always)]
pub(super) fn transpose<S: Simd>(simd: S, quads: [&Quad; LANES]) -> [f32x8<S>; 4] {
    let [a, b, c, d, e, f, g, h] = quads;
    let [a, b, c, d] = [pair(simd, a, e), pair(simd, b, f), pair(simd, c, g), pair(simd, d, h)];
    transpose_halves([a, b, c, d])
}

/// The reverse of [`transpose`].
#[inline(always)]
pub(super) fn store_quads<S: Simd>(numbers: [f32x8<S>; 4], quads: &mut [Quad; LANES]) {
    for (lane, pair) in transpose_halves(numbers).into_iter().enumerate() {
        let (low, high) = pair.split();
        low.store_array(&mut quads[lane].0);
        high.store_array(&mut quads[lane + 4].0);
    }
}

#[inline(always)]
fn pair<S: Simd>(simd: S, low: &Quad, high: &Quad) -> f32x8<S> {
    f32x4::load_array_ref(simd, &low.0).combine(f32x4::load_array_ref(simd, &high.0))
}

/// Transposes the four low halves among themselves, and the four high ones.
#[inline(always)]
fn transpose_halves<S: Simd>([a, b, c, d]: [f32x8<S>; 4]) -> [f32x8<S>; 4] {
    let ((ac_low, ac_high), (bd_low, bd_high)) = (interleave_halves(a, c), interleave_halves(b, d));
    let ((first, second), (third, fourth)) = (interleave_halves(ac_low, bd_low), interleave_halves(ac_high, bd_high));
    [first, second, third, fourth]
}

#[inline(always)]
fn interleave_halves<S: Simd>(a: f32x8<S>, b: f32x8<S>) -> (f32x8<S>, f32x8<S>) {
    // The compiler does not find these two instructions by itself.
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = a.simd.level().as_avx2() {
        use std::arch::x86_64::{__m256, _mm256_unpackhi_ps, _mm256_unpacklo_ps};
        fearless_simd::kernel!(
            #[inline(always)]
            fn unpack(avx2: Avx2, a: __m256, b: __m256) -> [__m256; 2] {
                [_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b)]
            }
        );
        let [low, high] = unpack(avx2, a.into(), b.into());
        return (low.simd_into(a.simd), high.simd_into(a.simd));
    }
    let ((a_low, a_high), (b_low, b_high)) = (a.split(), b.split());
    let (low, high) = (a_low.interleave(b_low), a_high.interleave(b_high));
    (low.0.combine(high.0), low.1.combine(high.1))
}

/// The value where the mask is set, and zero elsewhere.
#[inline(always)]
pub(super) fn only<S: Simd>(mask: mask32x8<S>, value: f32x8<S>) -> f32x8<S> {
    mask.select(value, f32x8::splat(value.simd, 0.0))
}

/// e to a power between -80 and 80, to about five digits. The platform's `exp` differs from one machine to the next.
#[inline(always)]
pub(super) fn exp<S: Simd>(power: f32x8<S>) -> f32x8<S> {
    // Adding this leaves the nearest whole number in the lowest bits.
    const ROUNDER: f32 = 12_582_912.0;
    let twos = power * std::f32::consts::LOG2_E;
    let rounded = twos + ROUNDER;
    let rest = twos - (rounded - ROUNDER);
    // In three parts that do not wait for each other.
    let squared = rest * rest;
    let higher = (rest * 0.055_921_98 + 0.240_223_5) + squared * 0.009_666_37;
    let two_to_the_rest = (rest * 0.693_121 + 1.0) + higher * squared;
    f32x8::from_bits(two_to_the_rest.to_bits() + (rounded.to_bits() << 23))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::common::Simd;
    use fearless_simd::dispatch;

    #[test]
    fn quads_come_apart_into_lanes_and_back() {
        let quads: [Quad; LANES] =
            std::array::from_fn(|lane| Quad([0.0, 0.1, 0.2, 0.3].map(|part| lane as f32 + part)));
        for simd in [Simd::Auto, Simd::Off] {
            let mut back = [Quad::default(); LANES];
            let third = dispatch!(simd.level(), simd => {
                let numbers = transpose(simd, quads.each_ref());
                store_quads(numbers, &mut back);
                Column::of(numbers[2])
            });
            assert_eq!(third.0, quads.map(|quad| quad.0[2]));
            assert_eq!(back.map(|quad| quad.0), quads.map(|quad| quad.0));
        }
    }

    #[test]
    fn exp_is_accurate_and_the_same_with_and_without_vector_instructions() {
        for step in -2000..300 {
            let power = step as f32 * 0.01;
            let [on, off] =
                [Simd::Auto, Simd::Off].map(|simd| dispatch!(simd.level(), s => exp(f32x8::splat(s, power))[0]));
            assert_eq!(on.to_bits(), off.to_bits());
            assert!((on / power.exp() - 1.0).abs() < 2e-5, "exp({power}) gave {on}");
        }
    }
}
