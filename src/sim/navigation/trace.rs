//! The line that a route takes, for drawing.

use bevy::ecs::prelude::*;
use bevy::math::{Vec2, Vec3};

use crate::sim::fabric::Means;
use crate::sim::person::{Position, Traits};
use crate::sim::route::Route;
use crate::sim::routes::{Ability, Routes};
use crate::sim::{LayerId, PersonId, Site};

const STRIDE_M: f32 = 0.3;
const MOST_STRIDES: usize = 5000;

pub(in crate::sim) fn route_of(world: &World, person: PersonId) -> Option<Vec<Vec3>> {
    let mut people = world.try_query::<(&PersonId, &LayerId, &Position, &Traits, &Route)>()?;
    let (_, &layer, position, traits, route) = people.iter(world).find(|(id, ..)| **id == person)?;
    Some(trace(world.resource(), world.resource(), (layer, position.0), traits.ability, route))
}

/// Points of the plan with their heights, from a position to the route's goal.
fn trace(
    site: &Site,
    routes: &Routes,
    (mut layer, mut here): (LayerId, Vec2),
    ability: Ability,
    route: &Route,
) -> Vec<Vec3> {
    let (mut points, mut gate) = (Vec::new(), route.gate);
    let Some(goal) = route.goal else { return points };
    while points.len() < MOST_STRIDES {
        points.push(here.extend(site.layer(layer).height_at(here)));
        let standpoint = routes.standpoint(layer, here, ability);
        let Some(ahead) = gate.or_else(|| standpoint.shortest_to(goal).map(|way| way.gate)) else { break };
        let Some(guidance) = standpoint.guide_to(ahead) else { break };
        gate = Some(ahead);
        let is_there = guidance.distance_m < STRIDE_M;
        match site.gate(ahead).passage() {
            None if is_there => break,
            Some(passage) if is_there => {
                (layer, here) = (passage.to, passage.landing);
                gate = if let Means::Seam { then } = passage.by { then } else { None };
                if let Means::Seam { .. } = passage.by {
                    // Straight on, not by the middle of the stair.
                    let seam = site.layer(site.gate(ahead).layer).seams.iter().find(|seam| seam.gate == Some(ahead));
                    let last = points[points.len() - 1].truncate();
                    here = seam.map_or(here, |seam| last + seam.across * (here - last).dot(seam.across));
                }
            }
            _ if guidance.heading == Vec2::ZERO => break,
            _ => here += guidance.heading * STRIDE_M,
        }
    }
    points
}
