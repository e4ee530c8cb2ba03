//! How far two streams have sorted themselves into lanes.

use bevy::math::Vec2;

use super::statistics::mean;
use crate::sim::{Frame, Site};

/// People are in line if they are this near along their way, and across it.
const LANE_M: Vec2 = Vec2::new(8.0, 0.3);
/// Each is compared with everyone, so of a larger crowd only some are asked.
const MOST_ASKED: usize = 500;

/// 1 if everyone walks in line with their own stream only, and near 0 if the streams are mixed.
///
/// The streams are the crowds with a `direction`. `None` unless two of them walk against each other.
pub(crate) fn lane_order(site: &Site, frame: &Frame) -> Option<f64> {
    let directions = || site.crowds().iter().filter_map(|crowd| crowd.direction);
    let first = directions().next()?;
    directions().find(|direction| direction.dot(first) < 0.0)?;
    let walkers: Vec<_> =
        frame.people.iter().filter_map(|person| Some((person, site.crowd_of(person.id).direction?))).collect();
    let asked = walkers.iter().step_by(walkers.len() / MOST_ASKED + 1);
    let orders = asked.clone().map(|(person, direction)| {
        let in_line = walkers.iter().filter(|(other, _)| {
            let offset = other.position - person.position;
            let apart_m = Vec2::new(direction.dot(offset), direction.perp_dot(offset)).abs();
            other.floor == person.floor && apart_m.cmplt(LANE_M).all()
        });
        let votes: Vec<f64> = in_line.map(|(_, other)| other.dot(*direction).signum().into()).collect();
        (votes.iter().sum::<f64>() / votes.len() as f64).powi(2)
    });
    mean(orders)
}
