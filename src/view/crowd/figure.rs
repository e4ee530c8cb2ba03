//! Puts a figure together from parts, more simply the smaller it is in the picture.

use bevy::math::Affine3A;
use bevy::prelude::*;

use super::detail::Detail;
use super::gear::CANE_M;
use super::pieces::{Piece, Pieces};
use super::posture::{FOREARM_M, HIP, Posture, SHIN_M, SHOULDER, SIDES, THIGH_M, UPPER_ARM_M, joint};
use super::shape::Shape;
use crate::view::person::{Dye, Looks, Part};

pub(super) struct Figure {
    /// From the standard figure's space to the world.
    pub place: Affine3A,
    pub looks: Looks,
    pub posture: Posture,
    pub has_wheelchair: bool,
    /// The light that falls on it.
    pub light: LinearRgba,
}

impl Figure {
    pub fn assemble(&self, detail: Detail, pieces: &mut Pieces) {
        let Self { looks, posture, .. } = self;
        let (dyes, light) = (&looks.dyes, Dye::from(self.light / Piece::BRIGHTEST));
        let mut put = |part: Part, at: Affine3A, dyes: [Dye; 3]| {
            pieces.add(Shape { part, is_fine: detail == Detail::Near }, Piece::new(self.place * at, dyes, light));
        };
        let girth = Vec3::new(looks.build.powf(1.5), 1.0, looks.build);
        let torso = Affine3A::from_scale_rotation_translation(girth, posture.torso, posture.pelvis);
        let is_covered = matches!(looks.on_torso, Some(Part::LifeJacket | Part::Vest));
        let crown = if looks.hat.is_some() { dyes.hat } else { looks.hairdo.map_or(dyes.skin, |_| dyes.hair) };
        let from_afar = [if is_covered { dyes.gear } else { dyes.top }, dyes.skin, crown];
        if detail == Detail::Speck {
            return put(Part::Speck, torso, from_afar);
        }
        if self.has_wheelchair {
            put(Part::Wheelchair, Affine3A::IDENTITY, from_afar);
        }
        let hips = Affine3A::from_scale_rotation_translation(girth, posture.hips, posture.pelvis);
        let hip = |side: usize| hips.transform_point3(HIP * SIDES[side]);
        let (ahead, right) = (posture.hips * Vec3::X, posture.hips * Vec3::Z);
        let bone = |from: Vec3, to: Vec3, length_m: f32| bone(from, to, length_m, right, looks.build);
        if detail == Detail::Far {
            put(Part::Trunk, torso, from_afar);
            for side in [0, 1] {
                put(Part::Leg, bone(hip(side), posture.ankles[side], THIGH_M + SHIN_M), [dyes.thighs; 3]);
            }
            return;
        }

        let head =
            Affine3A::from_scale_rotation_translation(Vec3::splat(looks.head_scale()), posture.head, posture.neck());
        for part in [Some(Part::Head), looks.hairdo, looks.hat, looks.on_face].into_iter().flatten() {
            put(part, head, [dyes.skin, dyes.hair, dyes.hat]);
        }
        put(looks.torso, torso, [dyes.top, dyes.skin, dyes.front]);
        if let Some(part) = looks.on_torso.filter(|&part| !(self.has_wheelchair && part == Part::Rucksack)) {
            put(part, torso, [dyes.gear; 3]);
        }
        // A skirt is rigid, and would hang through a seat.
        let is_sitting = posture.pelvis.y < 0.7 && posture.hips.is_near_identity();
        put(if is_sitting { Part::Hips } else { looks.hips }, hips, [dyes.hips; 3]);
        for side in [0, 1] {
            let (hip, ankle, wrist) = (hip(side), posture.ankles[side], posture.wrists[side]);
            let knee = joint(hip, ankle, [THIGH_M, SHIN_M], ahead + 0.3 * Vec3::Y);
            put(Part::Thigh, bone(hip, knee, THIGH_M), [dyes.thighs; 3]);
            put(Part::Shin, bone(knee, ankle, SHIN_M), [dyes.shins; 3]);
            put(Part::Shoe, Affine3A::from_rotation_translation(posture.feet[side], ankle), [dyes.shoes; 3]);

            let shoulder = torso.transform_point3(SHOULDER.with_z(SHOULDER.z * SIDES[side]));
            let back_and_out = posture.torso * Vec3::new(-1.0, -0.3, 0.4 * SIDES[side]);
            let elbow = joint(shoulder, wrist, [UPPER_ARM_M, FOREARM_M], back_and_out);
            put(Part::UpperArm, bone(shoulder, elbow, UPPER_ARM_M), [dyes.top; 3]);
            put(Part::Forearm, bone(elbow, wrist, FOREARM_M), [dyes.forearms, dyes.skin, dyes.skin]);
        }
        if looks.has_cane && !self.has_wheelchair && posture.pelvis.y > 0.7 {
            let handle = posture.wrists[1] + Vec3::new(0.03, -0.05, 0.0);
            put(Part::Cane, bone(handle, Vec3::new(posture.ankles[0].x + 0.2, 0.0, 0.3), CANE_M), from_afar);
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
