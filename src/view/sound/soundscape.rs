//! How loud each thing is in each ear.

use bevy::prelude::*;

use crate::scene::Theme;
use crate::sim::{Activity, FloorId};
use crate::view::math::{to_plan, to_world};
use crate::view::playback::Playback;
use crate::view::scene_camera::CameraFloor;

/// Nothing gets louder for being nearer than this.
const NEAR_M: f32 = 2.0;
/// The share of a sound's power that passes a floor, and of the sea's that gets into a room.
const THROUGH_A_FLOOR: f32 = 0.02;
const INTO_A_ROOM: f32 = 0.06;
/// Near by, this many people are at their loudest, and so is a fire of this output.
const FULL_CROWD: f32 = 12.0;
const FULL_FIRE_KW: f32 = 1500.0;

/// Someone's ears, in the world with its floors at their true heights.
#[derive(Clone, Copy, Debug)]
pub(super) struct Listener {
    pub at: Vec3,
    /// A unit vector towards their right.
    pub right: Vec3,
    /// `None` for someone who looks at the site from outside or from above.
    pub inside: Option<FloorId>,
}

impl Listener {
    pub fn at(camera: &Transform, CameraFloor { inside }: CameraFloor) -> Self {
        Self { at: camera.translation, right: *camera.right(), inside }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AlarmSignal {
    /// Three pulses and a rest.
    Building,
    /// Seven short blasts and a long one.
    Ship,
}

/// Amplitudes from 0 to 1, whose x is for the left ear and whose y is for the right.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Soundscape {
    /// `Some` from the alarm to the end of the run.
    pub signal: Option<AlarmSignal>,
    pub alarm: Vec2,
    pub voices: Vec2,
    pub footsteps: Vec2,
    pub fire: Vec2,
    pub sea: Vec2,
}

impl Soundscape {
    pub fn heard(playback: &Playback, listener: Listener) -> Self {
        let (site, plan) = (playback.site(), playback.site().bounds());
        let elevation_m = |floor: FloorId| site.floor(floor).elevation_m;
        let lowest_m = site.floors().iter().map(|floor| floor.elevation_m).fold(f32::MAX, f32::min);
        // From afar the site is heard as a model on a table would be, or there would be silence.
        let nearest = to_world(to_plan(listener.at).clamp(plan.min, plan.max), lowest_m);
        let near_m = if listener.inside.is_some() { NEAR_M } else { NEAR_M + 0.1 * listener.at.distance(nearest) };
        let power = |point: Vec2, height_m: f32, floor: Option<FloorId>| {
            let (towards, away_m) = (to_world(point, height_m) - listener.at).normalize_and_length();
            let aside = if away_m > 0.0 { 0.85 * towards.dot(listener.right) } else { 0.0 };
            let is_muffled = listener.inside.zip(floor).is_some_and(|(here, there)| here != there);
            Vec2::new(1.0 - aside, 1.0 + aside)
                * (near_m / away_m.max(near_m)).powi(2)
                * if is_muffled { THROUGH_A_FLOOR } else { 1.0 }
        };

        let (mut voices, mut footsteps) = (Vec2::ZERO, Vec2::ZERO);
        for person in playback.people().filter(|person| person.activity != Activity::Injured) {
            let power = power(person.position, person.elevation_m + 1.5, Some(person.floor));
            voices += power / FULL_CROWD;
            footsteps += power * person.velocity.length().min(2.0) / FULL_CROWD;
        }
        // Flames are heard from a good deal further than a voice.
        let fire = playback.simulation().fires().into_iter().map(|fire| {
            10.0 * power(fire.position, elevation_m(fire.floor), Some(fire.floor)) * fire.heat_output_kw / FULL_FIRE_KW
        });

        let is_ringing = playback.shown_s() >= site.alarm_s() && !playback.is_over();
        let signs = site.signs().iter().map(|sign| (sign.at, sign.floor));
        let sounders = site.exits().iter().map(|exit| (exit.centre, exit.floor)).chain(signs);
        let sounders = sounders.filter(|&(_, floor)| playback.shown_s() >= site.alarm_on_s(floor));
        let alarm = sounders.map(|(at, floor)| 3.0 * power(at, elevation_m(floor) + 2.2, Some(floor))).sum::<Vec2>();

        let here = to_plan(listener.at).clamp(plan.min, plan.max);
        let shores =
            [here.with_x(plan.min.x), here.with_x(plan.max.x), here.with_y(plan.min.y), here.with_y(plan.max.y)];
        let is_in_a_room =
            site.rooms().iter().any(|room| Some(room.floor) == listener.inside && room.area.contains(here));
        let sea = (0.15 + 6.0 * shores.map(|shore| power(shore, lowest_m - 3.0, None)).iter().sum::<Vec2>())
            * if is_in_a_room { INTO_A_ROOM } else { 1.0 };

        let is_ship = site.theme() == Theme::Ship;
        Self {
            signal: is_ringing.then_some(if is_ship { AlarmSignal::Ship } else { AlarmSignal::Building }),
            // An alarm is made to be heard everywhere.
            alarm: if is_ringing { amplitude(0.1 + alarm) } else { Vec2::ZERO },
            voices: amplitude(voices),
            footsteps: amplitude(footsteps),
            fire: amplitude(fire.sum()),
            sea: if is_ship { amplitude(sea) } else { Vec2::ZERO },
        }
    }
}

/// Levels off towards 1, and keeps the difference between the ears.
fn amplitude(power: Vec2) -> Vec2 {
    (power / (1.0 + power.max_element())).map(f32::sqrt)
}

/// Whether the window plays sound, if it can.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Sound {
    pub is_on: bool,
}

impl Default for Sound {
    fn default() -> Self {
        Self { is_on: true }
    }
}
