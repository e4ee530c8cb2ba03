//! Words for where something is, and for what someone is doing.

use bevy::prelude::*;

use crate::sim::{Activity, FloorId, PersonFrame, PlaceSite, Site};
use crate::view::playback::Playback;

/// The room that a point is in, or else its floor.
pub(crate) fn place_name(site: &Site, floor: FloorId, point: Vec2) -> String {
    let is_only_numbered = |name: &str| name.strip_prefix("Room ").is_some_and(|rest| rest.parse::<u32>().is_ok());
    let rooms = site.rooms().iter().filter(|room| room.floor == floor && !is_only_numbered(&room.name));
    let room =
        rooms.filter(|room| room.area.contains(point)).min_by(|a, b| a.area.area_m2().total_cmp(&b.area.area_m2()));
    match room {
        Some(room) => room.name.clone(),
        None if site.floors().len() > 1 => site.floor(floor).name.clone(),
        None => site.scene().name.clone(),
    }
}

/// What someone is doing, as a sentence.
pub(crate) fn describe_activity(playback: &Playback, person: &PersonFrame) -> String {
    let site = playback.site();
    match (person.activity, person.exit) {
        (Activity::Delayed, _) => "Has not set off yet: pre-movement time.".to_owned(),
        (Activity::Visiting, _) => match errand(playback, person) {
            Some(place) if place.floor == person.floor && place.area.contains(person.position) => {
                format!("At {}.", place.name)
            }
            Some(place) => format!("On the way to {}.", place.name),
            None => "Not making for an exit yet.".to_owned(),
        },
        (Activity::InStairwell, _) => "In a stairwell.".to_owned(),
        (Activity::Stranded, _) if person.refuge.is_some() => "Waits at a refuge.".to_owned(),
        (Activity::Stranded, _) => "Has no way out.".to_owned(),
        (Activity::Injured, _) if person.is_overcome() => "Has been overcome.".to_owned(),
        (Activity::Injured, _) => "Has fallen.".to_owned(),
        (_, Some(exit)) => format!("On the way to {}.", site.exit(exit).name),
        (_, None) => "Looking for a way out.".to_owned(),
    }
}

/// The place at which someone's route ends.
fn errand<'a>(playback: &'a Playback, person: &PersonFrame) -> Option<&'a PlaceSite> {
    /// A route stops about at the edge of its goal.
    const NEAR_M: f32 = 1.0;
    let site = playback.site();
    let end = playback.simulation().route_of(person.id).pop().unwrap_or(person.position.extend(person.elevation_m));
    site.places().iter().find(|place| {
        place.area.closest_point(end.xy()).extend(site.floor(place.floor).elevation_m).distance(end) < NEAR_M
    })
}
