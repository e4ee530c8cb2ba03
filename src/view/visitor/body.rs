//! The visitor's body: a disc in a Rapier world that holds only what is within reach.
//!
//! The world is made anew for each step, because the walls change with the floor and the crowd belongs to the
//! simulation. People stand in as loose discs: they can shove the visitor, but never through a wall.

use bevy::prelude::*;
use bevy_rapier2d::rapier::prelude::{ColliderBuilder, PhysicsWorld, RigidBodyBuilder};

use crate::geometry::Segment;
use crate::sim::Simulation;
use crate::view::spot::Location;

pub(super) const RADIUS_M: f32 = 0.2;
const LONGEST_STEP_S: f32 = 1.0 / 60.0;
/// The time in which the body takes up the speed that is wanted of it.
const RESPONSE_S: f32 = 0.16;
/// Contacts are foreseen over this distance, which is more than a step at a run.
const FORESIGHT_M: f32 = 0.15;
const REACH_M: f32 = 1.0;

/// Something round that the body can bump into.
pub(super) struct Neighbour {
    pub position: Vec2,
    pub velocity: Vec2,
    pub radius_m: f32,
}

#[derive(Clone, Copy)]
pub(super) struct Body {
    pub location: Location,
    pub velocity: Vec2,
}

impl Body {
    pub fn walk(&mut self, wanted: Vec2, neighbours: &[Neighbour], simulation: &Simulation, duration_s: f32) {
        let steps = (duration_s / LONGEST_STEP_S).ceil();
        for _ in 0..steps as u32 {
            self.step(wanted, neighbours, simulation, duration_s / steps);
        }
    }

    fn step(&mut self, wanted: Vec2, neighbours: &[Neighbour], simulation: &Simulation, step_s: f32) {
        // The world's origin is at the body, where single precision is at its best.
        let here = self.location.position;
        let mut world = PhysicsWorld { gravity: Vec2::ZERO, ..default() };
        world.integration_parameters.dt = step_s;
        let walls: Vec<Segment> = simulation.walls_near(self.location.footing, here, REACH_M).collect();
        for wall in &walls {
            world.insert_collider(ColliderBuilder::segment(wall.start - here, wall.end - here).friction(0.0), None);
        }
        let mut add_disc = |at: Vec2, velocity: Vec2, radius_m: f32| {
            let body = RigidBodyBuilder::dynamic().translation(at - here).linvel(velocity).lock_rotations();
            world
                .insert(body.soft_ccd_prediction(FORESIGHT_M), ColliderBuilder::ball(radius_m).friction(0.0).mass(75.0))
                .0
        };
        for neighbour in neighbours.iter().filter(|neighbour| neighbour.position.distance(here) < REACH_M) {
            add_disc(neighbour.position, neighbour.velocity, neighbour.radius_m);
        }
        let body = add_disc(here, self.velocity.lerp(wanted, step_s / RESPONSE_S), RADIUS_M);
        world.step();

        let path = Segment::new(here, here + world.bodies[body].translation());
        self.velocity = world.bodies[body].linvel();
        // Contacts are a little soft, and in a crush that must not add up to a way through.
        let is_squeezed = |wall: &Segment| wall.gap_to(path) < (RADIUS_M / 2.0).min(wall.distance_to(here));
        if walls.iter().any(is_squeezed) {
            self.velocity = Vec2::ZERO;
        } else {
            self.location = self.location.moved_to(simulation.site(), path.end);
        }
    }
}
