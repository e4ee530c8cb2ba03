//! Ceilings, skylights and lamps. They show only from below.

use bevy::prelude::*;

use crate::scene::Theme;
use crate::view::layout::{BRASS, LAMP, Plan, STEEL};
use crate::view::lighting::Luminaires;
use crate::view::model::{Layer, Light, Model, Paint, circle, rectangle};
use crate::view::patterns::Pattern;

/// A ship's ceiling that is higher than this is coffered.
const GRAND_M: f32 = 3.3;
const SKYLIGHT_RECESS_M: f32 = 0.9;
const BEACON: Paint = Paint::hex(0xFF7A1A).lit(Light::Glow);

pub(super) fn add(model: &mut Model, plan: Plan, luminaires: &Luminaires) {
    let Plan { storey, style, .. } = plan;
    let (ceiling_m, skylights) = (storey.ceiling_m, plan.skylights());
    for &at in &luminaires.lamps {
        add_lamp(model.on(Layer::Interior), at, ceiling_m, style.theme);
    }
    for &at in &luminaires.beacons {
        let dome =
            |scale: f32| [[0.0, -0.13], [0.06, -0.1], [0.08, 0.0]].map(|[r, z]| [r * scale, ceiling_m + z * scale]);
        model.on(Layer::Interior).lathe(at, &dome(1.0), 6, Paint::hex(0xB5652A));
        model.on(Layer::Beacon).lathe(at, &dome(1.2), 6, BEACON);
    }
    model.on(Layer::Ceiling);
    let glass_m = (ceiling_m + SKYLIGHT_RECESS_M).min(storey.height_m + 0.2);
    model.lining(&skylights, ceiling_m..glass_m, style.trim.lit(Light::Unlit).dimmed(0.85));
    model.underside(&skylights, glass_m, Paint::hex(0xE6F2FF).with(Pattern::Glazing).lit(Light::Unlit));
    model.lining(&storey.ceiling_holes.within(&storey.envelope), ceiling_m..storey.height_m, style.wall.dimmed(0.8));
    let plastered = storey.envelope.without(&storey.ceiling_holes).without(&skylights);
    let is_grand = style.theme == Theme::Ship && ceiling_m > GRAND_M;
    model.underside(
        &plastered,
        ceiling_m,
        if is_grand { style.ceiling.with(Pattern::Coffers) } else { style.ceiling }.dimmed(0.88),
    );
}

fn add_lamp(model: &mut Model, at: Vec2, ceiling_m: f32, theme: Theme) {
    let from_below = |mut corners: Vec<Vec3>| {
        corners.reverse();
        corners
    };
    match theme {
        Theme::Plain => {
            model.face(&from_below(rectangle(at, Vec2::new(1.1, 0.5), ceiling_m - 0.03).to_vec()), LAMP);
            model.face(&from_below(rectangle(at, Vec2::new(1.18, 0.58), ceiling_m - 0.015).to_vec()), STEEL);
        }
        Theme::Ship => {
            model.lathe(at, &[[0.0, ceiling_m - 0.08], [0.17, ceiling_m - 0.02]], 10, LAMP);
            model.face(&from_below(circle(at, 0.21, ceiling_m - 0.02, 10)), BRASS);
        }
        Theme::Museum => {
            let rim_m = ceiling_m - (0.2 * (ceiling_m - 2.5)).clamp(0.1, 1.2);
            model.lathe(at, &[[0.0, rim_m - 0.2], [0.24, rim_m - 0.14], [0.36, rim_m]], 10, LAMP);
            model.lathe(at, &[[0.38, rim_m - 0.02], [0.38, rim_m + 0.04], [0.0, rim_m + 0.12]], 10, BRASS);
            model.rod(at.extend(rim_m), at.extend(ceiling_m), 0.02, BRASS);
        }
    }
}
