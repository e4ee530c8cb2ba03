//! Offices, cabins and the like, which anyone tells from a way on: small rooms with one door and no way out.

use bevy::math::Vec2;
use fixedbitset::FixedBitSet;

use super::fields::Roadmap;
use crate::geometry::{Segment, Walls};

/// A gap of up to this width is a door, and the nodes within this distance of its middle close it.
const WIDEST_DOOR_M: f32 = 1.7;
const DOORWAY_M: f32 = 0.9;
/// No part of a side room is further from its door.
const DEEPEST_M: f32 = 10.0;

/// The nodes of such rooms and of their doorways. `walls` leaves the furniture out, and from the nodes in `ways_out` an
/// exit or a stair shows.
pub(super) fn find(roadmap: &Roadmap, walls: &Walls, ways_out: &FixedBitSet) -> FixedBitSet {
    let mut side_rooms = FixedBitSet::with_capacity(roadmap.grid().len());
    let mut reached = side_rooms.clone();
    for node in 0..roadmap.grid().len() {
        let door = roadmap.point(node);
        let is_narrow =
            |next: usize| walls.width_across(Segment::new(door, roadmap.point(next)), WIDEST_DOOR_M) < WIDEST_DOOR_M;
        if side_rooms[node] || !roadmap.neighbours(node).any(is_narrow) {
            continue;
        }
        let (doorway, _) = flood(roadmap, node, &mut reached, |at, _| at.distance(door) < DOORWAY_M);
        let beyond = doorway.iter().flat_map(|&node| roadmap.neighbours(node)).filter(|next| !doorway.contains(next));
        for first in beyond {
            doorway.iter().for_each(|&node| reached.insert(node));
            let is_in_a_side_room = |at: Vec2, node: usize| at.distance(door) < DEEPEST_M && !ways_out[node];
            if !side_rooms[first]
                && let (room, true) = flood(roadmap, first, &mut reached, is_in_a_side_room)
                && room.len() > doorway.len()
            {
                side_rooms.extend(room.into_iter().chain(doorway.iter().copied().filter(|&node| !ways_out[node])));
            }
            doorway.iter().for_each(|&node| reached.remove(node));
        }
    }
    side_rooms
}

/// The nodes that are joined to the first through such as are inside and not yet `reached`, and whether no others adjoin them.
fn flood(
    roadmap: &Roadmap,
    first: usize,
    reached: &mut FixedBitSet,
    is_inside: impl Fn(Vec2, usize) -> bool,
) -> (Vec<usize>, bool) {
    let (mut nodes, mut done, mut is_closed) = (vec![first], 0, true);
    reached.insert(first);
    while let Some(&node) = nodes.get(done) {
        done += 1;
        for next in roadmap.neighbours(node) {
            match is_inside(roadmap.point(next), next) {
                true => nodes.extend((!reached.put(next)).then_some(next)),
                false => is_closed &= reached[next],
            }
        }
    }
    nodes.iter().for_each(|&node| reached.remove(node));
    (nodes, is_closed)
}
