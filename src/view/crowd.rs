//! Poses a figure for each person, on deck or in a boat. Figures share a mesh and a material, so they are one draw.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::mesh::MeshTag;
use bevy::prelude::*;

use super::materials::Figure;
use super::palette::{AWARE, CREW, INJURED, SAFE, STRANDED, UNAWARE, UNDECIDED, exit_colour};
use super::{InSight, Playback, Seats, Stacking, figure, to_world};

use crate::scene::Role;
use crate::sim::{Activity, PersonFrame};

/// The distance walked in two steps.
const STRIDE_M: f32 = 1.4;
const FULL_STRIDE_M_S: f32 = 1.3;
/// A figure turns to face its way over about this distance, so that shuffling in a queue does not spin it.
const TURNING_M: f32 = 0.25;
const CHILD_RADIUS_M: f32 = 0.175;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Colouring>().init_resource::<Wardrobe>().add_systems(Update, pose_figures);
}

/// What the colour of people's shirts shows.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Colouring {
    #[default]
    News,
    Exit,
}

/// One line of a legend.
pub(crate) struct Key {
    pub colour: Srgba,
    pub meaning: &'static str,
}

impl Colouring {
    /// The colours that are not an exit's own.
    pub fn legend(self) -> &'static [Key] {
        const KEYS: [Key; 5] = [
            Key { colour: UNAWARE, meaning: "has not heard" },
            Key { colour: AWARE, meaning: "knows of the latest closure" },
            Key { colour: STRANDED, meaning: "stranded" },
            Key { colour: INJURED, meaning: "injured" },
            Key { colour: CREW, meaning: "staff, responder" },
        ];
        if self == Self::News { &KEYS } else { &KEYS[2..] }
    }

    fn shirt(self, person: &PersonFrame) -> Srgba {
        match (person.activity, self) {
            (Activity::Injured, _) => INJURED,
            (Activity::Stranded, _) => STRANDED,
            _ if person.role != Role::Occupant => CREW,
            (_, Self::News) if person.knows_latest_closure => AWARE,
            (_, Self::News) => UNAWARE,
            (_, Self::Exit) => person.exit.map_or(UNDECIDED, exit_colour),
        }
    }
}

#[derive(Resource)]
struct Wardrobe {
    mesh: Handle<Mesh>,
    material: Handle<Figure>,
}

impl FromWorld for Wardrobe {
    fn from_world(world: &mut World) -> Self {
        Self { mesh: world.add_asset(figure::mesh()), material: world.add_asset(Figure::default()) }
    }
}

/// What a figure remembers from the last picture.
#[derive(Clone, Copy)]
struct Gait {
    position: Vec2,
    facing: Vec2,
    walked_m: f32,
}

struct Pose {
    transform: Transform,
    tag: MeshTag,
}

fn pose_figures(
    playback: Res<Playback>,
    (colouring, stacking): (Res<Colouring>, Res<Stacking>),
    (seats, sight): (Res<Seats>, Res<InSight>),
    wardrobe: Res<Wardrobe>,
    mut gaits: Local<Vec<Option<Gait>>>,
    mut figures: Query<(Entity, &mut Transform, &mut MeshTag), With<MeshMaterial3d<Figure>>>,
    mut commands: Commands,
) {
    let site = playback.site();
    if playback.shown_s() == 0.0 {
        gaits.clear();
    }
    gaits.resize(site.ids() as usize, None);
    let on_foot = playback
        .people()
        .filter(|person| sight.shows(person.floor, person.position) && person.activity != Activity::InStairwell)
        .map(|person| {
            let gait = advance_gait(&mut gaits[person.id.index()], &person);
            pose_on_foot(&person, gait, stacking.height_m(person.elevation_m), colouring.shirt(&person))
        });
    let seats = &seats;
    let seated = playback.frame().exits.iter().flat_map(|exit| {
        let shirt = if *colouring == Colouring::Exit { exit_colour(exit.id) } else { SAFE };
        (0..exit.count).map_while(move |number| {
            // Sunk to the hips, with the legs hidden in the hull, a standing figure sits.
            let transform = seats.seat(exit.id, number as usize)? * Transform::from_xyz(0.0, -figure::HIP_M, 0.0);
            Some(Pose { transform, tag: figure::tag(shirt, 0.0, looks(number)) })
        })
    });

    let mut poses = on_foot.chain(seated);
    for (entity, mut transform, mut tag) in &mut figures {
        match poses.next() {
            Some(pose) => {
                transform.set_if_neq(pose.transform);
                tag.set_if_neq(pose.tag);
            }
            None => commands.entity(entity).despawn(),
        }
    }
    for Pose { transform, tag } in poses {
        commands.spawn((Mesh3d(wardrobe.mesh.clone()), MeshMaterial3d(wardrobe.material.clone()), transform, tag));
    }
}

fn advance_gait(gait: &mut Option<Gait>, person: &PersonFrame) -> Gait {
    let any_angle = looks(person.id.0) as f32;
    let gait = gait.get_or_insert(Gait {
        position: person.position,
        facing: Vec2::from_angle(any_angle),
        walked_m: any_angle,
    });
    let moved = person.position - gait.position;
    gait.facing = (gait.facing + moved / TURNING_M).normalize_or(gait.facing);
    gait.walked_m = (gait.walked_m + moved.length()) % STRIDE_M;
    gait.position = person.position;
    *gait
}

fn pose_on_foot(person: &PersonFrame, gait: Gait, elevation_m: f32, shirt: Srgba) -> Pose {
    let looks = looks(person.id.0);
    let stature = if !person.uses_stairs || person.radius_m < CHILD_RADIUS_M { 0.72 } else { 0.93 };
    let (width, height) = (person.radius_m / figure::RADIUS_M, stature + 0.012 * (looks % 11) as f32);
    let mut transform = Transform {
        translation: to_world(person.position, elevation_m),
        rotation: Quat::from_rotation_y(gait.facing.to_angle()),
        scale: Vec3::new(width, height, width),
    };
    if person.activity == Activity::Injured {
        transform.rotate_local_z(FRAC_PI_2);
        transform.translation += to_world(gait.facing * figure::HIP_M, 0.15);
    }
    let stride = (TAU * gait.walked_m / STRIDE_M).sin() * (person.velocity.length() / FULL_STRIDE_M_S).min(1.0);
    Pose { transform, tag: figure::tag(shirt, if person.uses_stairs { stride } else { 0.0 }, looks) }
}

/// Six bits that look random from one number to the next.
fn looks(number: u32) -> u32 {
    number.wrapping_mul(0x9E37_79B9).rotate_left(13).wrapping_mul(0x85EB_CA6B) >> 26
}
