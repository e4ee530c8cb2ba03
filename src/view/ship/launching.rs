//! Lowers a boat once it is full, or once the run is over, and sails it away. It is all a function of the time shown.

use bevy::math::vec2;
use bevy::prelude::*;

use super::hull::freeboard_m;
use crate::sim::{Closure, ExitId};
use crate::view::axes::to_world;
use crate::view::easing::ramp;
use crate::view::exits::ExitMarkers;
use crate::view::layout::Storeys;
use crate::view::lifeboat::Boat;
use crate::view::model::{Layer, Model, Pass};
use crate::view::playback::Playback;
use crate::view::schedule::{Construction, Staging};
use crate::view::sight::{InSight, look_around, shown_if};
use crate::view::stacking::Stacking;
use crate::view::workshop::Workshop;

/// The last passengers sit down.
const SETTLING_S: f32 = 3.0;
const LOWERING_M_S: f32 = 0.55;
const UNHOOKING_S: f32 = 2.0;
const SAILING_S: f32 = 55.0;
/// Ahead, and away from the ship.
const VOYAGE_M: Vec2 = Vec2::new(42.0, 34.0);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Seats>()
        .add_systems(Construction, build_boats)
        .add_systems(PostUpdate, move_boats.after(look_around).in_set(Staging));
}

/// Where the passengers of each boat sit, by exit id.
#[derive(Resource, Default)]
pub(in crate::view) struct Seats(Vec<Option<Seating>>);

struct Seating {
    /// `None` while the boat is hidden.
    boat: Option<Transform>,
    seats: Vec<Transform>,
    hull: Entity,
    falls: Entity,
}

impl Seats {
    /// In the world, on top of the bench and facing along its own x. `None` if it is hidden, or past the last seat.
    pub fn seat(&self, exit: ExitId, number: usize) -> Option<Transform> {
        let seating = self.0.get(exit.index())?.as_ref()?;
        Some(seating.boat? * *seating.seats.get(number)?)
    }
}

fn build_boats(markers: Res<ExitMarkers>, storeys: Res<Storeys>, mut seats: ResMut<Seats>, mut workshop: Workshop) {
    seats.0.clear();
    for marker in &markers.0 {
        seats.0.push(marker.boat.as_ref().map(|boat| {
            let mut davits = Model::default();
            davits.on(Layer::Outdoors).in_daylight(|model| boat.add_davits(model, &storeys.0[marker.floor.index()]));
            workshop.build(marker.floor, davits, None);
            let seat = |at: Vec3| {
                Transform::from_translation(to_world(at.xy(), at.z)).with_scale(Vec3::splat(boat.passenger_scale()))
            };
            Seating {
                boat: None,
                seats: (0..).map_while(|number| boat.seat(number)).map(seat).collect(),
                hull: workshop.build_loose(marker.floor, boat.model(), Pass::Outer, None),
                falls: workshop.build_loose(marker.floor, boat.falls(), Pass::Outer, None),
            }
        }));
    }
}

/// How far a launch has come.
#[derive(Debug, PartialEq)]
struct Launch {
    /// The share of the way down to the water.
    lowered: f32,
    /// Ahead, and away from the ship.
    sailed_m: Vec2,
    /// From straight ahead, away from the ship.
    turned: f32,
}

impl Launch {
    fn after(elapsed_s: f32, drop_m: f32) -> Self {
        let ease = |share: f32| ramp(0.0, 1.0, share);
        let lowering_s = drop_m / LOWERING_M_S;
        let way = ease((elapsed_s - SETTLING_S - lowering_s - UNHOOKING_S) / SAILING_S);
        Self {
            lowered: ease((elapsed_s - SETTLING_S) / lowering_s),
            sailed_m: VOYAGE_M * vec2(way, way.powf(1.4)),
            turned: (VOYAGE_M * vec2(1.0, 1.4 * way.powf(0.4))).to_angle() * ease(12.0 * way),
        }
    }
}

/// When the order to lower was given, if it has been.
fn lowered_at_s(playback: &Playback, exit: ExitId) -> Option<f64> {
    let (record, simulation) = (&playback.record().exits[exit.index()], playback.simulation());
    let is_last_call = simulation.ending().is_some() && !record.departures_s.is_empty();
    (record.closed_s.filter(|_| record.closed_because == Some(Closure::Full)))
        .or(is_last_call.then(|| simulation.time_s()))
}

fn move_boats(
    (playback, stacking, sight): (Res<Playback>, Res<Stacking>, Res<InSight>),
    (markers, storeys): (Res<ExitMarkers>, Res<Storeys>),
    mut seats: ResMut<Seats>,
    mut parts: Query<(&mut Transform, &mut Visibility)>,
) {
    let (site, now_s) = (playback.site(), playback.picture_s());
    let afloat_m = storeys.ground().elevation_m - freeboard_m(site) - Boat::WATERLINE_M;
    for (marker, seating) in markers.0.iter().zip(&mut seats.0) {
        let (Some(boat), Some(seating)) = (&marker.boat, seating) else { continue };
        let elapsed_s = lowered_at_s(&playback, marker.id).map_or(0.0, |from_s| (now_s - from_s) as f32);
        let launch = Launch::after(elapsed_s, site.floor(marker.floor).elevation_m - afloat_m);
        let (deck_m, is_afloat) = (stacking.floor_height_m(marker.floor), launch.lowered == 1.0);
        let swell = (1.3 * elapsed_s).sin() * launch.lowered.powi(8);
        let height_m = deck_m.lerp(afloat_m, launch.lowered) + 0.08 * swell;
        let at = boat.centre + boat.heading * launch.sailed_m.x + boat.outward * launch.sailed_m.y;
        let bearing = boat.heading.to_angle() + launch.turned * boat.heading.perp_dot(boat.outward);
        let hull = Transform::from_translation(to_world(at, height_m))
            .with_rotation(Quat::from_rotation_y(bearing) * Quat::from_rotation_x(0.03 * swell));
        let head_m = deck_m + Boat::DAVIT_HEAD_M;
        let falls = Transform::from_translation(to_world(boat.centre, head_m))
            .with_rotation(Quat::from_rotation_y(boat.heading.to_angle()))
            .with_scale(Vec3::ONE.with_y(head_m - height_m - Boat::HOOK_M));

        let is_on_deck_shown = sight.outdoors && stacking.shows(marker.floor);
        seating.boat = (is_on_deck_shown || (sight.outdoors && is_afloat)).then_some(hull);
        for (entity, placement, is_shown) in
            [(seating.hull, hull, seating.boat.is_some()), (seating.falls, falls, is_on_deck_shown)]
        {
            if let Ok((mut transform, mut visibility)) = parts.get_mut(entity) {
                transform.set_if_neq(placement);
                visibility.set_if_neq(shown_if(is_shown));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_boat_hangs_still_then_reaches_the_water_and_only_then_leaves() {
        let launches: Vec<Launch> = (0..1000).map(|tenths| Launch::after(0.1 * tenths as f32, 8.0)).collect();
        assert_eq!(launches[20], Launch { lowered: 0.0, sailed_m: Vec2::ZERO, turned: 0.0 });
        assert!(launches.iter().all(|launch| launch.lowered == 1.0 || launch.sailed_m == Vec2::ZERO));
        assert!(launches.windows(2).all(|pair| pair[0].sailed_m.distance(pair[1].sailed_m) < 0.3));
        assert_eq!(launches[999].sailed_m, VOYAGE_M);
    }
}
