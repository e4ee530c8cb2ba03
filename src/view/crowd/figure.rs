//! Finds who is in the picture, poses them, and puts each figure together from parts: more simply the smaller it is.

use bevy::ecs::system::SystemParam;
use bevy::math::Affine3A;
use bevy::prelude::*;

use super::body::CANE_M;
use super::instancing::{Lod, PartInstance, PartInstances, PartShape};
use super::posture::{Bearing, EYES_M, FOREARM_M, HIP, Posture, SHIN_M, SHOULDER, SIDES, THIGH_M, UPPER_ARM_M, joint};
use crate::scene::{Seat, SeatKind};
use crate::sim::{Activity, ExitId, PersonFrame, Pose};
use crate::view::assembly::Assembling;
use crate::view::culling::VisibleSet;
use crate::view::draw_list::CameraView;
use crate::view::exits::ExitMarkers;
use crate::view::lifeboat::BENCH_M;
use crate::view::lighting::Lighting;
use crate::view::math::{smoothstep, to_plan, to_world};
use crate::view::person::{BodyPart, Departure, Gait, Looks, Rgba8, STANDARD_HEIGHT_M};
use crate::view::playback::Playback;
use crate::view::ship::Seats;
use crate::view::stacking::Stacking;

/// A ball of this radius round the waist holds a figure in any posture, with most of its shadow.
const REACH_M: f32 = 1.5;
/// A figure that would be lower than this in the picture is drawn larger, up to twice its size, so that it still shows.
const LEAST_HEIGHT_PX: f32 = 7.0;

/// Someone who is in the picture.
pub(super) struct VisiblePerson {
    /// The ground or the seat under them, in the world.
    pub at: Vec3,
    pub pixels_per_m: f32,
    pub placement: Placement,
}

pub(super) enum Placement {
    Inside(PersonFrame),
    InBoat { exit: ExitId, departure: Departure, seat: Transform },
    Outside { exit: ExitId, departure: Departure, place: Assembling },
}

#[derive(SystemParam)]
pub(super) struct CrowdView<'w> {
    pub playback: Res<'w, Playback>,
    pub stacking: Res<'w, Stacking>,
    pub visible: Res<'w, VisibleSet>,
    lighting: Res<'w, Lighting>,
    seats: Res<'w, Seats>,
    markers: Res<'w, ExitMarkers>,
}

impl CrowdView<'_> {
    /// From the largest in the picture to the smallest.
    pub fn visible_people(&self, view: &CameraView, is_fluid: bool) -> Vec<VisiblePerson> {
        /// The camera does not look at the inside of anyone.
        const PERSONAL_SPACE_M: f32 = 0.3;
        let Self { playback, stacking, .. } = self;
        let seen = |at: Vec3, placement: Placement| {
            let holds_camera =
                view.eye.xz().distance(at.xz()) < PERSONAL_SPACE_M && (0.0..2.0).contains(&(view.eye.y - at.y));
            let pixels_per_m = view.pixels_per_m(at + Vec3::Y * 0.9, REACH_M).filter(|_| !holds_camera)?;
            Some(VisiblePerson { at, pixels_per_m, placement })
        };
        let inside = playback
            .people()
            .filter(|person| person.activity != Activity::InStairwell)
            .filter(|person| !is_fluid || person.activity == Activity::Injured)
            .filter(|person| stacking.shows(person.floor) && self.visible.shows(person.floor, person.position))
            .filter_map(|person| {
                let (floor, at) = (playback.site().floor(person.floor), shown_position(playback, &person));
                let ground_m = stacking.ground_m(floor, person.position, person.elevation_m);
                let up_the_rake_m = floor.relief.height_at(at) - floor.relief.height_at(person.position);
                seen(to_world(at, ground_m + up_the_rake_m), Placement::Inside(person))
            });
        let mut visible_people: Vec<VisiblePerson> = inside.collect();
        for exit in playback.site().exits().iter().map(|exit| exit.id) {
            let aboard =
                playback.histories().departed_by(exit).iter().take_while(|left| left.time_s <= playback.shown_s());
            let seats = (0..).map_while(|number| self.seats.seat(exit, number));
            visible_people.extend(
                aboard.zip(seats).filter_map(|(&departure, seat)| {
                    seen(seat.translation, Placement::InBoat { exit, departure, seat })
                }),
            );
        }
        let is_in_sight =
            |floor| self.visible.outdoors && !is_fluid && stacking.shows(floor) && !stacking.is_excavated();
        for marker in self.markers.0.iter().filter(|marker| is_in_sight(marker.floor)) {
            let Some(point) = &marker.assembly_point else { continue };
            let left =
                playback.histories().departed_by(marker.id).iter().take_while(|left| left.time_s <= playback.shown_s());
            visible_people.extend(left.enumerate().filter_map(|(number, &departure)| {
                let place = point.place_of(number, departure.at, (playback.picture_s() - departure.time_s) as f32)?;
                let at = to_world(place.position, stacking.floor_height_m(marker.floor));
                seen(at, Placement::Outside { exit: marker.id, departure, place })
            }));
        }
        visible_people.sort_by(|a, b| b.pixels_per_m.total_cmp(&a.pixels_per_m));
        visible_people
    }

    pub fn figure(&self, seen: &VisiblePerson, lod: Lod) -> PosedFigure {
        let playback = &self.playback;
        match &seen.placement {
            Placement::Inside(person) => {
                let body = Animation::of(playback, person);
                let shows_choking = matches!(lod, Lod::Near | Lod::Middle);
                let extinction = if shows_choking {
                    playback.simulation().extinction_at(person.footing, person.position)
                } else {
                    0.0
                };
                let light = self.lighting.light_at(person.floor, person.position);
                let figure = body.figure(seen, bearing_of(playback, person, extinction));
                let is_on_their_feet = body.sitting.is_none() && body.hurt_for_s.is_none() && !body.has_wheelchair;
                let lean = Mat3A::from_quat(if is_on_their_feet { self.playback.lean() } else { Quat::IDENTITY });
                PosedFigure {
                    light,
                    place: Affine3A { matrix3: lean * figure.place.matrix3, ..figure.place },
                    ..figure
                }
            }
            Placement::Outside { departure, place: Assembling { position, facing, speed_m_s }, .. } => {
                let (history, time_s, at) =
                    (playback.histories().of(departure.person), playback.picture_s(), position.extend(0.0));
                let looks = history.looks_at(playback.shown_s());
                let gait = if *speed_m_s > 0.0 {
                    Gait::walking(time_s, at, *facing * *speed_m_s, looks.scale, looks.variation)
                } else {
                    Gait::standing(time_s, at, *facing, looks.scale, 0.0)
                };
                let body =
                    Animation { looks, gait, has_wheelchair: history.has_wheelchair, hurt_for_s: None, sitting: None };
                body.figure(seen, Bearing::default())
            }
            Placement::InBoat { exit, departure, seat } => {
                let looks = playback.histories().of(departure.person).looks_at(playback.shown_s());
                let on_the_sole =
                    Transform::from_translation(Vec3::NEG_Y * BENCH_M).with_scale(Vec3::splat(looks.scale));
                PosedFigure {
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

fn bearing_of(playback: &Playback, person: &PersonFrame, extinction_per_m: f32) -> Bearing {
    let since_alarm_s = (playback.shown_s() - playback.site().alarm_on_s(person.floor)) as f32;
    let (is_alarmed, is_waiting) = (smoothstep(0.0, 0.6, since_alarm_s), person.activity == Activity::Delayed);
    let at_first = 1.0 - smoothstep(3.0, 6.0, since_alarm_s);
    Bearing {
        choking: smoothstep(0.25, 1.0, extinction_per_m),
        stooping: person.stoop,
        startled: is_alarmed * at_first.max(0.6 * f32::from(is_waiting)),
        hurrying: is_alarmed * f32::from(person.activity == Activity::Leaving),
        straining: smoothstep(100.0, 600.0, person.pressure_n_m),
    }
}

/// Where someone looks from.
pub(in crate::view) struct Eyes {
    /// Above the ground under them.
    pub height_m: f32,
    pub facing: Vec2,
}

/// Steadier than the head, which bobs.
pub(in crate::view) fn eyes_of(playback: &Playback, person: &PersonFrame) -> Eyes {
    let animation @ Animation { looks, gait, .. } = Animation::of(playback, person);
    let at_rest = Gait::standing(0.0, gait.position, gait.facing, looks.scale, 0.0);
    let posture = Animation { gait: at_rest, ..animation }.posture(Bearing::default());
    let eyes = posture.neck() + posture.head * Vec3::Y * EYES_M * looks.head_scale();
    Eyes { height_m: (eyes.y * looks.scale).max(0.3), facing: gait.facing }
}

/// Someone who has not left, at the time shown.
pub(super) struct Animation {
    pub looks: Looks,
    pub gait: Gait,
    pub has_wheelchair: bool,
    hurt_for_s: Option<f32>,
    sitting: Option<Sitting>,
}

#[derive(Clone, Copy)]
struct Sitting {
    seat: Seat,
    /// From 0 to 1.
    risen: f32,
}

impl Sitting {
    fn of(playback: &Playback, person: &PersonFrame) -> Option<Self> {
        let Pose::Seated { seat, risen, .. } = person.pose else { return None };
        Some(Self { seat: playback.site().floor(person.floor).seating.seats[seat as usize], risen })
    }

    /// Someone in bed sits up first.
    fn posture(self, upright: &Posture, looks: &Looks, time_s: f64) -> Posture {
        let height_m = self.seat.height_m / looks.scale;
        let seated = Posture::seated(height_m, looks, time_s);
        match self.seat.kind {
            SeatKind::Bed => Posture::in_bed(height_m)
                .towards(&seated, smoothstep(0.0, 0.45, self.risen))
                .towards(upright, smoothstep(0.6, 1.0, self.risen)),
            SeatKind::InARow | SeatKind::Chair => seated.towards(upright, smoothstep(0.0, 0.8, self.risen)),
        }
    }
}

/// On their seat, or on the way from it to where they stand.
fn shown_position(playback: &Playback, person: &PersonFrame) -> Vec2 {
    /// An evacuation chair is pushed so far ahead.
    const CHAIR_AHEAD_M: f32 = 0.55;
    if person.pose == Pose::Passenger && person.activity != Activity::InLift {
        return person.position + CHAIR_AHEAD_M * Animation::of(playback, person).gait.facing;
    }
    let on_the_way = |Sitting { seat, risen }| seat.at.lerp(person.position, smoothstep(0.2, 1.0, risen));
    Sitting::of(playback, person).map_or(person.position, on_the_way)
}

impl Animation {
    pub fn of(playback: &Playback, person: &PersonFrame) -> Self {
        let (history, shown_s) = (playback.histories().of(person.id), playback.shown_s());
        let mut gait = history.gait_at(person, shown_s);
        gait.time_s = playback.picture_s();
        let hurt_for_s = (playback.picture_s() - history.fell_s.unwrap_or(shown_s)) as f32;
        Self {
            looks: history.looks_at(shown_s),
            gait,
            has_wheelchair: !person.uses_stairs,
            hurt_for_s: (person.activity == Activity::Injured).then_some(hurt_for_s),
            sitting: Sitting::of(playback, person),
        }
    }

    /// In daylight.
    fn figure(&self, seen: &VisiblePerson, bearing: Bearing) -> PosedFigure {
        let enlarged = (LEAST_HEIGHT_PX / (seen.pixels_per_m * STANDARD_HEIGHT_M)).clamp(1.0, 2.0);
        let (size, turn) =
            (Vec3::splat(self.looks.scale * enlarged), Quat::from_rotation_y(self.gait.facing.to_angle()));
        PosedFigure {
            place: Affine3A::from_scale_rotation_translation(size, turn, seen.at),
            posture: self.posture(bearing),
            looks: self.looks,
            has_wheelchair: self.has_wheelchair,
            light: LinearRgba::WHITE,
        }
    }

    pub fn posture(&self, bearing: Bearing) -> Posture {
        let Self { looks, gait, .. } = self;
        if let Some(sitting) = self.sitting.filter(|sitting| self.hurt_for_s.is_none() || sitting.risen == 0.0) {
            let upright = Posture::upright(gait, looks, bearing);
            let startled = if sitting.seat.kind == SeatKind::Bed { 0.0 } else { bearing.startled };
            let posture = sitting.posture(&upright, looks, gait.time_s).looking_as(&upright, startled);
            let slumps_s = self.hurt_for_s.filter(|_| sitting.seat.kind != SeatKind::Bed);
            return slumps_s.map_or(posture, |since_s| posture.slumped(since_s));
        }
        match (self.has_wheelchair, self.hurt_for_s) {
            (false, None) => Posture::upright(gait, looks, bearing),
            (false, Some(since_s)) => Posture::upright(gait, looks, bearing).fallen(since_s, looks),
            (true, None) => Posture::wheeling(gait, looks),
            (true, Some(since_s)) => Posture::wheeling(gait, looks).slumped(since_s),
        }
    }
}

pub(super) struct PosedFigure {
    /// From the standard figure's space to the world.
    pub place: Affine3A,
    pub looks: Looks,
    pub posture: Posture,
    pub has_wheelchair: bool,
    /// The light that falls on it.
    pub light: LinearRgba,
}

impl PosedFigure {
    pub fn assemble(&self, lod: Lod, parts: &mut PartInstances) {
        let Self { looks, posture, .. } = self;
        let (colours, light) = (&looks.colours, Rgba8::from(self.light / PartInstance::BRIGHTEST));
        let mut put = |part: BodyPart, at: Affine3A, colours: [Rgba8; 3]| {
            parts
                .add(PartShape { part, is_fine: lod == Lod::Near }, PartInstance::new(self.place * at, colours, light));
        };
        let girth = Vec3::new(looks.build.powf(1.5), 1.0, looks.build);
        let torso = Affine3A::from_scale_rotation_translation(girth, posture.torso, posture.pelvis);
        let is_covered = matches!(looks.on_torso, Some(BodyPart::LifeJacket | BodyPart::Vest));
        let crown = if looks.hat.is_some() { colours.hat } else { looks.hairdo.map_or(colours.skin, |_| colours.hair) };
        let from_afar = [if is_covered { colours.gear } else { colours.top }, colours.skin, crown];
        if lod == Lod::Speck {
            return put(BodyPart::Speck, torso, from_afar);
        }
        if self.has_wheelchair {
            put(BodyPart::Wheelchair, Affine3A::IDENTITY, from_afar);
        }
        let hips = Affine3A::from_scale_rotation_translation(girth, posture.hips, posture.pelvis);
        let hip = |side: usize| hips.transform_point3(HIP * SIDES[side]);
        let (ahead, right) = (posture.hips * Vec3::X, posture.hips * Vec3::Z);
        let bone = |from: Vec3, to: Vec3, length_m: f32| bone(from, to, length_m, right, looks.build);
        if lod == Lod::Far {
            put(BodyPart::Trunk, torso, from_afar);
            for side in [0, 1] {
                put(BodyPart::Leg, bone(hip(side), posture.ankles[side], THIGH_M + SHIN_M), [colours.thighs; 3]);
            }
            return;
        }

        let head =
            Affine3A::from_scale_rotation_translation(Vec3::splat(looks.head_scale()), posture.head, posture.neck());
        for part in [Some(BodyPart::Head), looks.hairdo, looks.hat, looks.on_face].into_iter().flatten() {
            put(part, head, [colours.skin, colours.hair, colours.hat]);
        }
        put(looks.torso, torso, [colours.top, colours.skin, colours.front]);
        if let Some(part) = looks.on_torso.filter(|&part| !(self.has_wheelchair && part == BodyPart::Rucksack)) {
            put(part, torso, [colours.gear; 3]);
        }
        // A skirt is rigid, and would hang through a seat.
        let is_sitting = posture.pelvis.y < 0.7 && posture.hips.is_near_identity();
        put(if is_sitting { BodyPart::Hips } else { looks.hips }, hips, [colours.hips; 3]);
        for side in [0, 1] {
            let (hip, ankle, wrist) = (hip(side), posture.ankles[side], posture.wrists[side]);
            let knee = joint(hip, ankle, [THIGH_M, SHIN_M], ahead + 0.3 * Vec3::Y);
            put(BodyPart::Thigh, bone(hip, knee, THIGH_M), [colours.thighs; 3]);
            put(BodyPart::Shin, bone(knee, ankle, SHIN_M), [colours.shins; 3]);
            put(BodyPart::Shoe, Affine3A::from_rotation_translation(posture.feet[side], ankle), [colours.shoes; 3]);

            let shoulder = torso.transform_point3(SHOULDER.with_z(SHOULDER.z * SIDES[side]));
            let back_and_out = posture.torso * Vec3::new(-1.0, -0.3, 0.4 * SIDES[side]);
            let elbow = joint(shoulder, wrist, [UPPER_ARM_M, FOREARM_M], back_and_out);
            put(BodyPart::UpperArm, bone(shoulder, elbow, UPPER_ARM_M), [colours.top; 3]);
            put(BodyPart::Forearm, bone(elbow, wrist, FOREARM_M), [colours.forearms, colours.skin, colours.skin]);
        }
        if looks.has_cane && !self.has_wheelchair && posture.pelvis.y > 0.7 {
            let handle = posture.wrists[1] + Vec3::new(0.03, -0.05, 0.0);
            put(BodyPart::Cane, bone(handle, Vec3::new(posture.ankles[0].x + 0.2, 0.0, 0.3), CANE_M), from_afar);
        }
    }
}

/// Hangs a part of this length from one joint to the next.
fn bone(from: Vec3, to: Vec3, length_m: f32, right: Vec3, girth: f32) -> Affine3A {
    let up = (from - to) / length_m;
    let ahead = up.cross(right).normalize_or(Vec3::X);
    let right = ahead.cross(up).normalize_or(right);
    Affine3A::from_cols((ahead * girth).into(), up.into(), (right * girth).into(), from.into())
}
