//! A lifeboat: where it hangs, its shape and its seats.

use bevy::prelude::*;

use super::model::{Model, Paint};
use super::palette::{BOAT, BOAT_INSIDE, WALL};
use super::to_world;
use crate::geometry::Region;
use crate::scene::ExitKind;
use crate::sim::{ExitSite, Site};

const SEAT_M: f32 = 0.55;
/// A boat without a stated capacity is drawn with this many seats, and none is drawn with more than the most.
const USUAL_SEATS: u32 = 60;
const MOST_SEATS: u32 = 400;
/// The seats fill this share of the boat's length and of its width.
const SEATED_SHARE: Vec2 = Vec2::new(0.72, 0.72);
const OUTLINE_POINTS: usize = 28;

pub(super) struct Boat {
    pub centre: Vec2,
    /// Away from the ship, across the boat.
    pub outward: Vec2,
    /// Length and width.
    pub size_m: Vec2,
    seats: UVec2,
}

impl Boat {
    /// The height of the boat's floor, from the deck.
    pub const SOLE_M: f32 = -0.15;

    pub fn at(exit: &ExitSite, site: &Site) -> Self {
        let neighbours = site
            .exits()
            .iter()
            .filter(|other| other.id != exit.id && other.floor == exit.floor && other.kind == ExitKind::Boat);
        let room_m = neighbours
            .map(|other| 0.94 * other.area.centre().distance(exit.area.centre()))
            .fold(f32::INFINITY, f32::min)
            .max(2.0);
        let seats = exit.capacity.unwrap_or(USUAL_SEATS).clamp(8, MOST_SEATS) as f32;
        let area_m2 = seats * SEAT_M * SEAT_M / SEATED_SHARE.element_product();
        let length_m = (3.0 * area_m2).sqrt().min(room_m);
        let size_m = Vec2::new(length_m, (area_m2 / length_m).min(0.52 * length_m));
        let abreast = (seats * size_m.y / size_m.x).sqrt().round().max(1.0);

        let outward = outward(exit, site);
        let edge_m = exit.area.edges().map(|edge| (edge.start - exit.area.centre()).dot(outward)).fold(0.0, f32::max);
        let middle = exit.area.centre();
        let centre = middle + outward * (edge_m + 0.2 + size_m.y / 2.0);
        Self { centre, outward, size_m, seats: Vec2::new((seats / abreast).ceil(), abreast).as_uvec2() }
    }

    pub fn contains(&self, point: Vec2) -> bool {
        let offset = point - self.centre;
        Vec2::new(offset.perp_dot(self.outward), offset.dot(self.outward)).abs().cmple(self.size_m / 2.0).all()
    }

    /// The seats in the order in which they fill, from the far side.
    pub fn seats(&self) -> impl Iterator<Item = Vec2> {
        let places = (0..self.seats.y).rev().flat_map(|y| (0..self.seats.x).map(move |x| UVec2::new(x, y)));
        places.map(|place| self.point(((place.as_vec2() + 0.5) / self.seats.as_vec2() * 2.0 - 1.0) * SEATED_SHARE))
    }

    /// Passengers are drawn smaller in a boat that had to be shrunk to fit between its neighbours.
    pub fn passenger_scale(&self) -> f32 {
        ((self.size_m * SEATED_SHARE / self.seats.as_vec2()).min_element() / SEAT_M).min(1.0)
    }

    pub fn model(&self) -> Model {
        let keel = self.ring(Vec2::new(0.8, 0.45), -1.3);
        let bilge = self.ring(Vec2::new(0.95, 0.92), -0.5);
        let gunwale = self.ring(Vec2::ONE, 0.35);
        let rim = self.ring(Vec2::new(0.96, 0.9), 0.42);
        let sole = self.ring(Vec2::new(0.94, 0.86), Self::SOLE_M);
        let mut model = Model::default();
        for (lower, upper, colour) in
            [(&keel, &bilge, WALL), (&bilge, &gunwale, BOAT), (&gunwale, &rim, BOAT), (&rim, &sole, BOAT)]
        {
            for (from, to) in (0..OUTLINE_POINTS).map(|from| (from, (from + 1) % OUTLINE_POINTS)) {
                model.add_face([lower[from], lower[to]], [upper[from], upper[to]], colour.into());
            }
        }
        let floor: Vec<Vec2> = sole.iter().copied().map(super::to_plan).collect();
        model.add_flat(&Region::polygon(&floor), Self::SOLE_M, Paint::from(BOAT_INSIDE).dimmed(0.8));
        for row in 0..self.seats.x {
            let along = ((row as f32 + 0.5) / self.seats.x as f32 * 2.0 - 1.0) * SEATED_SHARE.x;
            let ends = [-0.68, 0.68].map(|across| self.point(Vec2::new(along, across)).as_dvec2());
            let bench = Region::stroke(&ends, f64::from(0.26 * self.passenger_scale()));
            model.add_block(&bench, Self::SOLE_M..Self::SOLE_M + 0.2, BOAT_INSIDE, WALL);
        }
        model
    }

    /// From shares of half the length and half the width to a point of the plan.
    fn point(&self, shares: Vec2) -> Vec2 {
        let offset_m = shares * self.size_m / 2.0;
        self.centre - self.outward.perp() * offset_m.x + self.outward * offset_m.y
    }

    /// An anticlockwise outline with full sides and pointed ends.
    fn ring(&self, scale: Vec2, height_m: f32) -> Vec<Vec3> {
        let corner = |index: usize| {
            let turn = Vec2::from_angle(std::f32::consts::TAU * index as f32 / OUTLINE_POINTS as f32);
            to_world(self.point(Vec2::new(turn.x, (1.0 - turn.x.powi(6)).copysign(turn.y)) * scale), height_m)
        };
        (0..OUTLINE_POINTS).map(corner).collect()
    }
}

/// The side on which the exit's area meets the edge of the floor.
fn outward(exit: &ExitSite, site: &Site) -> Vec2 {
    let floor = &site.floor(exit.floor).walkable;
    let beyond_the_floor: Vec2 = (exit.area.edges())
        .map(|edge| (edge.start.midpoint(edge.end), -edge.span().perp()))
        .filter(|(middle, normal)| !floor.contains(*middle + 0.05 * normal.normalize_or_zero()))
        .map(|(_, normal)| normal)
        .sum();
    if beyond_the_floor.length() > 0.1 {
        beyond_the_floor.normalize()
    } else {
        (exit.centre - floor.centre()).normalize_or(Vec2::Y)
    }
}
