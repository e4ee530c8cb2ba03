//! The openings that an exit lies in, or just before or behind.

use bevy::math::Vec2;

use super::THROUGH_M;
use super::doorway::Doorway;
use super::on_walls;
use super::on_walls::{Contact, NEAR_M};
use crate::geometry::{Region, Segment, Wall};

const WIDTHS_M: std::ops::RangeInclusive<f32> = 0.3..=6.0;
/// An exit that leaves more than this of an opening's width uncovered is a door in its own wall, if it lies on one.
const UNCOVERED_M: f32 = 0.35;
/// An exit stands for an opening if it covers this share of it, or is a mere mark in one that is no wider than a door.
const LEAST_SHARE: f32 = 0.35;
const WIDEST_DOOR_M: f32 = 2.5;
/// A gap at a right angle to an exit's own wall, and under this share of its width, is only a gap beside the door.
const SLIVER_SHARE: f32 = 0.75;
/// The posts of a traced or surveyed plan face each other only to within this.
const SKEW_M: f32 = 0.05;
pub(super) const TOUCH_M: f32 = 0.05;

/// Each leads from the face of a wall into the gap, so a door through a wall may be found from both sides.
pub(super) fn around(area: &Region, walls: &[Wall]) -> Vec<Doorway> {
    let mut found: Vec<Doorway> = Vec::new();
    let contacts = on_walls::doorways(area, walls);
    let is_near = |at: Vec2| area.closest_point(at).distance(at) < THROUGH_M + UNCOVERED_M;
    for post in walls.iter().filter(|wall| wall.ends_in_a_post() && is_near(wall.segment.end)) {
        let into_the_wall = post.round_corner.unwrap_or_default() - post.direction;
        for span in walls.iter().filter_map(|other| post.span_to(other, SKEW_M)) {
            let opening =
                Doorway(if Doorway(span).outward().dot(into_the_wall) > 0.0 { span } else { span.reversed() });
            // From its other post, a skew opening is found a little differently.
            let is_known =
                |known: &Doorway| known.faces_as(opening) && known.beyond(0.0).distance(opening.beyond(0.0)) < NEAR_M;
            if WIDTHS_M.contains(&opening.width_m())
                && !found.iter().any(is_known)
                // Not along the face of a wall.
                && walls.iter().all(|wall| wall.segment.gap_to(opening.widened(-0.02).0) > 0.005)
                && is_marked_by(opening, area, walls, &contacts)
            {
                found.push(opening);
            }
        }
    }
    found
}

/// `contacts` are the walls that the area lies on.
fn is_marked_by(opening: Doorway, area: &Region, walls: &[Wall], contacts: &[Contact]) -> bool {
    let in_line = opening.extent(area.within(&opening.stretch(-NEAR_M, THROUGH_M - TOUCH_M)).edges());
    let (width_m, covered_m) = (opening.width_m(), in_line.size().x);
    let is_a_mark = covered_m > 0.0 && width_m <= WIDEST_DOOR_M && area.bounds().size().max_element() < width_m;
    if covered_m < LEAST_SHARE * width_m && !is_a_mark {
        return false;
    }
    let is_the_door_itself = |&Contact { doorway, .. }: &Contact| {
        let is_beside_it = !doorway.is_parallel_to(opening) && opening.extent([doorway.0]).min.y < -TOUCH_M;
        covered_m < width_m - UNCOVERED_M || (is_beside_it && width_m < SLIVER_SHARE * doorway.width_m())
    };
    let way_there = Segment::new(opening.beyond(-0.01), opening.beyond(in_line.min.y));
    // An exit across a corridor does not stand for a door in its side.
    let is_a_side_door = || {
        let before = area.within(&opening.widened(2.0).stretch(-2.0, -TOUCH_M));
        on_walls::spanned(&before, walls).any(|side| side.is_parallel_to(opening))
    };
    !contacts.first().is_some_and(is_the_door_itself)
        && !walls.iter().any(|wall| wall.segment.crosses(way_there))
        && (in_line.min.y > 0.0 || !is_a_side_door())
}
