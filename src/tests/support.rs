//! What many tests need.

#[path = "../../tests/support/fuzzing.rs"]
mod fuzzing;
#[path = "../../tests/support/shared.rs"]
mod shared;

pub use fuzzing::fuzz;
pub use shared::*;

use crate::analysis::Summary;
use crate::scene::{InputError, Scene};
use crate::sim::{Ending, Experiment, Frame, PersonFrame, Pose, Simulation, Site, Tracks};

/// Whether they have a body among the others: in a stairwell, or sitting still on furniture, they have none.
pub fn is_on_the_floor(person: &&PersonFrame) -> bool {
    !person.activity.is_in_a_shaft()
        && !matches!(person.pose, Pose::Seated { risen: 0.0, .. } | Pose::Carried(_) | Pose::Passenger)
}

/// Holds that everyone is on the floor's side of the nearest wall, and so far from it.
pub fn assert_clear_of_walls(simulation: &Simulation, frame: &Frame, least_m: impl Fn(&PersonFrame) -> f32) {
    for person in frame.people.iter().filter(is_on_the_floor) {
        let walls = simulation.walls_near(person.footing, person.position, 1.0);
        let nearest_m = walls.map(|wall| wall.distance_to(person.position)).fold(1.0, f32::min);
        let is_inside =
            || person.stair.is_some() || simulation.site().floor(person.floor).walkable.contains(person.position);
        assert!(
            nearest_m >= least_m(person) && (!simulation.tick().is_multiple_of(16) || is_inside()),
            "{}: {person:?} is {nearest_m} m from a wall at {} s",
            simulation.site().scene().name,
            frame.time_s
        );
    }
}

/// A bundled scene with a change, and with fewer people if it has very many. `None` for the second of two museums.
pub fn light_version(name: &str, change: &str) -> Option<Scene> {
    match name {
        "museum" => None,
        "museum-fire"
        | "cruise-ship"
        | "listing-ship"
        | "tower"
        | "stadium"
        | "gymnasium"
        | "gymnasium-bleachers"
        | "rimea-9"
        | "rimea-11"
        | "rimea-15" => Some(open(name, &[change, "people=300"])),
        _ => Some(open(name, &[change])),
    }
}

/// Holds that a run of a bundled scene got everyone out who is meant to get out.
#[track_caller]
pub fn assert_ended_as_meant(name: &str, summary: &Summary) {
    let is_as_meant = match summary.ended.unwrap() {
        Ending::EveryoneOut => true,
        Ending::TimeLimit => summary.exits.is_empty() || name == "rimea-7",
        Ending::NoWayOut => ["gallery", "nist-2-6"].contains(&name) && summary.headcount.inside == 0,
        _ => false,
    };
    assert!(is_as_meant, "{name}: {}", summary.verdict());
}

/// As `run --tracks` sets it up: without a scene, one is guessed.
pub fn experiment_in(tracks: &Tracks, scene: Option<&Scene>) -> Result<Experiment, InputError> {
    let document = scene.map_or_else(|| tracks.guess_scene(), |scene| Ok(scene.clone().into()))?;
    let mut experiment = Experiment::on_site(tracks, &Site::of(&document)?)?;
    experiment.warnings.splice(..0, document.warnings.into_iter().map(|warning| warning.problem));
    Ok(experiment)
}
