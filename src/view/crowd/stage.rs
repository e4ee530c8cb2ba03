//! Finds who is in the picture, and poses them.

use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::detail::Detail;
use super::figure::Figure;
use super::posture::Posture;
use super::presence::Presence;
use crate::sim::{Activity, ExitId, PersonFrame};
use crate::view::axes::{to_plan, to_world};
use crate::view::canvas::Lens;
use crate::view::easing::ramp;
use crate::view::lifeboat::BENCH_M;
use crate::view::lighting::Lighting;
use crate::view::person::{Departure, STANDARD_HEIGHT_M};
use crate::view::playback::Playback;
use crate::view::ship::Seats;
use crate::view::sight::InSight;
use crate::view::stacking::Stacking;

/// A ball of this radius round the waist holds a figure in any posture, with most of its shadow.
const REACH_M: f32 = 1.5;
/// A figure that would be lower than this in the picture is drawn larger, up to twice its size, so that it still shows.
const LEAST_HEIGHT_PX: f32 = 7.0;

/// Someone who is in the picture.
pub(super) struct Sighting {
    /// The ground or the seat under them, in the world.
    pub at: Vec3,
    pub pixels_per_m: f32,
    pub who: Who,
}

pub(super) enum Who {
    Inside(PersonFrame),
    InBoat { exit: ExitId, departure: Departure, seat: Transform },
}

#[derive(SystemParam)]
pub(super) struct Stage<'w> {
    pub playback: Res<'w, Playback>,
    pub stacking: Res<'w, Stacking>,
    pub in_sight: Res<'w, InSight>,
    lighting: Res<'w, Lighting>,
    seats: Res<'w, Seats>,
}

impl Stage<'_> {
    /// From the largest in the picture to the smallest.
    pub fn sightings(&self, lens: &Lens, is_fluid: bool) -> Vec<Sighting> {
        /// The camera does not look at the inside of anyone.
        const ELBOW_ROOM_M: f32 = 0.3;
        let Self { playback, stacking, .. } = self;
        let sighting = |at: Vec3, who: Who| {
            let holds_camera =
                lens.eye.xz().distance(at.xz()) < ELBOW_ROOM_M && (0.0..2.0).contains(&(lens.eye.y - at.y));
            let pixels_per_m = lens.pixels_per_m(at + Vec3::Y * 0.9, REACH_M).filter(|_| !holds_camera)?;
            Some(Sighting { at, pixels_per_m, who })
        };
        let inside = playback
            .people()
            .filter(|person| person.activity != Activity::InStairwell)
            .filter(|person| !is_fluid || person.activity == Activity::Injured)
            .filter(|person| stacking.shows(person.floor) && self.in_sight.shows(person.floor, person.position))
            .filter_map(|person| {
                sighting(to_world(person.position, stacking.height_m(person.elevation_m)), Who::Inside(person))
            });
        let mut sightings: Vec<Sighting> = inside.collect();
        for exit in playback.site().exits().iter().map(|exit| exit.id) {
            let aboard =
                playback.tracks().departed_by(exit).iter().take_while(|left| left.time_s <= playback.shown_s());
            let seats = (0..).map_while(|number| self.seats.seat(exit, number));
            sightings.extend(
                aboard
                    .zip(seats)
                    .filter_map(|(&departure, seat)| sighting(seat.translation, Who::InBoat { exit, departure, seat })),
            );
        }
        sightings.sort_by(|a, b| b.pixels_per_m.total_cmp(&a.pixels_per_m));
        sightings
    }

    pub fn figure(&self, sighting: &Sighting, detail: Detail) -> Figure {
        let playback = &self.playback;
        match &sighting.who {
            Who::Inside(person) => {
                let body = Presence::of(playback, person);
                let shows_choking = matches!(detail, Detail::Near | Detail::Middle);
                let extinction = if shows_choking {
                    playback.simulation().extinction_at(person.footing, person.position)
                } else {
                    0.0
                };
                let enlarged = (LEAST_HEIGHT_PX / (sighting.pixels_per_m * STANDARD_HEIGHT_M)).clamp(1.0, 2.0);
                let (size, turn) =
                    (Vec3::splat(body.looks.scale * enlarged), Quat::from_rotation_y(body.gait.facing.to_angle()));
                Figure {
                    place: Affine3A::from_scale_rotation_translation(size, turn, sighting.at),
                    posture: body.posture(ramp(0.25, 0.7, extinction)),
                    looks: body.looks,
                    has_wheelchair: body.has_wheelchair,
                    light: self.lighting.light_at(person.floor, person.position),
                }
            }
            Who::InBoat { exit, departure, seat } => {
                let looks = playback.tracks().of(departure.person).looks_at(playback.shown_s());
                let on_the_sole =
                    Transform::from_translation(Vec3::NEG_Y * BENCH_M).with_scale(Vec3::splat(looks.scale));
                Figure {
                    place: (*seat * on_the_sole).compute_affine(),
                    posture: Posture::seated(BENCH_M / looks.scale, &looks, playback.picture_s()),
                    looks,
                    has_wheelchair: false,
                    light: self.lighting.light_at(playback.site().exit(*exit).floor, to_plan(seat.translation)),
                }
            }
        }
    }
}
