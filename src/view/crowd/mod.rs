//! Draws people: on foot, in wheelchairs, fallen, and seated in boats.

mod body;
mod columns;
mod detail;
mod figure;
mod gait;
mod gear;
mod head;
mod looks;
mod parts;
mod pieces;
mod posture;
mod sculpt;
mod tracks;

use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::canvas::{ABOVE_FLOOR_M, Brush, Canvas, Disc, Drawing, Lens, Painting};
use super::overlay::{Maps, PersonColours};
use super::{InSight, Lighting, Overlay, Playback, Quality, SceneCamera, Seats, Stacking, to_plan, to_world};
use crate::sim::{Activity, ExitId, PersonFrame};
use figure::{Detail, Figure};
use gait::{Gait, ramp};
use looks::{Looks, STANDARD_HEIGHT_M};
use pieces::Pieces;
use posture::{EYES_M, Posture};
use tracks::Departure;
pub(super) use tracks::{Footmark, TRAIL_S, Tracks};

/// A ball of this radius round the waist holds a figure in any posture, with most of its shadow.
const REACH_M: f32 = 1.5;
/// A figure that would be lower than this in the picture is drawn larger, up to twice its size, so that it still shows.
const LEAST_HEIGHT_PX: f32 = 7.0;
const BENCH_M: f32 = 0.4;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(pieces::plugin)
        .add_systems(PostUpdate, (draw_people, columns::draw_columns, pieces::show_pieces).chain().in_set(Painting));
}

/// Where someone looks from.
pub(crate) struct Eyes {
    /// Above the ground under them.
    pub height_m: f32,
    pub facing: Vec2,
}

/// Steadier than the head, which bobs.
pub(crate) fn eyes_of(playback: &Playback, person: &PersonFrame) -> Eyes {
    let Body { looks, gait, .. } = Body::of(playback, person);
    let at_rest = Gait::standing(0.0, gait.position, gait.facing, looks.scale, 0.0);
    let posture = Body { gait: at_rest, ..Body::of(playback, person) }.posture(0.0);
    let eyes = posture.neck() + posture.head * Vec3::Y * EYES_M * looks.head_scale();
    Eyes { height_m: (eyes.y * looks.scale).max(0.3), facing: gait.facing }
}

/// Someone who has not left, at the time shown.
struct Body {
    looks: Looks,
    gait: Gait,
    has_wheelchair: bool,
    hurt_for_s: Option<f32>,
}

impl Body {
    fn of(playback: &Playback, person: &PersonFrame) -> Self {
        let (track, shown_s) = (playback.tracks().of(person.id), playback.shown_s());
        let mut gait = track.gait_at(person, shown_s);
        gait.time_s = playback.picture_s();
        let hurt_for_s = (playback.picture_s() - track.fell_s.unwrap_or(shown_s)) as f32;
        Self {
            looks: track.looks_at(shown_s),
            gait,
            has_wheelchair: !person.uses_stairs,
            hurt_for_s: (person.activity == Activity::Injured).then_some(hurt_for_s),
        }
    }

    fn posture(&self, choking: f32) -> Posture {
        let Self { looks, gait, .. } = self;
        match (self.has_wheelchair, self.hurt_for_s) {
            (false, None) => Posture::upright(gait, looks, choking),
            (false, Some(since_s)) => Posture::upright(gait, looks, choking).fallen(since_s, looks),
            (true, None) => Posture::wheeling(gait, looks),
            (true, Some(since_s)) => Posture::wheeling(gait, looks).slumped(since_s),
        }
    }
}

/// Someone who is in the picture.
struct Sighting {
    /// The ground or the seat under them, in the world.
    at: Vec3,
    pixels_per_m: f32,
    who: Who,
}

enum Who {
    Inside(PersonFrame),
    InBoat { exit: ExitId, departure: Departure, seat: Transform },
}

#[derive(SystemParam)]
struct Stage<'w> {
    playback: Res<'w, Playback>,
    stacking: Res<'w, Stacking>,
    in_sight: Res<'w, InSight>,
    lighting: Res<'w, Lighting>,
    seats: Res<'w, Seats>,
}

impl Stage<'_> {
    /// From the largest in the picture to the smallest.
    fn sightings(&self, lens: &Lens, is_fluid: bool) -> Vec<Sighting> {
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

    fn figure(&self, sighting: &Sighting, detail: Detail) -> Figure {
        let playback = &self.playback;
        match &sighting.who {
            Who::Inside(person) => {
                let body = Body::of(playback, person);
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
                    posture: body.posture(ramp(extinction, 0.25, 0.7)),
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

fn draw_people(
    stage: Stage,
    (overlay, maps, quality): (Res<Overlay>, Res<Maps>, Res<Quality>),
    camera: Single<(&Camera, &Transform), With<SceneCamera>>,
    mut pieces: ResMut<Pieces>,
    mut canvas: ResMut<Canvas>,
) {
    let sightings = stage.sightings(&Lens::of(camera.0, camera.1), overlay.shows_columns(stage.playback.site()));
    let details = detail::details(sightings.iter().map(|seen| seen.pixels_per_m * STANDARD_HEIGHT_M), *quality);
    let colours = PersonColours::new(*overlay, &stage.playback, &maps);
    let (mut shadows, mut dots) = (Vec::new(), Vec::new());
    for (sighting, detail) in sightings.iter().zip(details) {
        let mut figure = stage.figure(sighting, detail);
        let colour = match &sighting.who {
            Who::Inside(person) => colours.of(person),
            Who::InBoat { exit, .. } => colours.of_departed(*exit),
        };
        if let Some(colour) = colour {
            figure.looks = figure.looks.dyed(colour.into());
        }
        figure.assemble(detail, &mut pieces);

        let Who::Inside(person) = &sighting.who else { continue };
        let centre = sighting.at + Vec3::Y * ABOVE_FLOOR_M;
        if let Some(colour) = colour.filter(|_| colours.has_dot(person)) {
            dots.push(Disc { centre, radius_m: (1.6 * person.radius_m).max(2.5 / sighting.pixels_per_m), colour });
        } else if detail != Detail::Speck && person.stair.is_none() {
            let radius_m = if person.activity == Activity::Injured { 0.8 } else { 0.16 + 1.4 * person.radius_m };
            shadows.push(Disc { centre, radius_m, colour: LinearRgba::BLACK.with_alpha(0.55) });
        }
    }
    canvas.add(Drawing::new(Brush::Shadow, &shadows));
    canvas.add(Drawing::new(Brush::Dot, &dots));
}

#[cfg(test)]
mod tests;
