//! The ground that people walk on, with what is painted on it, and the ceiling over it.

use bevy::prelude::*;

use crate::geometry::Region;
use crate::scene::{GaugeShape, PlaceKind, Theme};
use crate::view::layout::{BRASS, LAMP, SLAB_M, STEEL, StoreyPlan};
use crate::view::lighting::Luminaires;
use crate::view::mesh::{Light, MeshLayer, MeshSet, Paint, circle, rectangle};
use crate::view::palette::{GAUGE, STAIRWELL, place_colour};
use crate::view::textures::Pattern;

const PAINT_M: f32 = 0.008;
const LINE_M: f32 = 0.12;

pub(super) fn add_floors(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { storey, style, .. } = plan;
    add_markings(mesh, plan);
    for (area, finish) in storey.finished_areas() {
        let area = area.without(&storey.floor_holes);
        mesh.on(MeshLayer::Flooring).flat(&area.within(&storey.envelope), 0.0, style.ground(finish, true));
        mesh.on(MeshLayer::OpenGround).flat(&area.without(&storey.envelope), 0.0, style.ground(finish, false));
    }
    mesh.on(MeshLayer::Outdoors)
        .in_daylight(|mesh| mesh.sides(&storey.slab, -SLAB_M..0.0, style.facade.with(Pattern::Blank)));
    let (wells, shade) = (storey.ceiling_holes.within(&storey.envelope), style.wall.lit(Light::Unlit).dimmed(0.3));
    mesh.on(MeshLayer::Wells).lining(&wells, 0.0..storey.height_m, shade);
    mesh.flat(&wells.without(&storey.floor_holes), 0.0, shade);
    mesh.on(MeshLayer::Landmark).lining(&storey.floor_holes, -SLAB_M..0.0, style.trim);
}

fn add_markings(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { site, storey, .. } = plan;
    let outline = |area: &Region| area.without(&area.grown(-f64::from(LINE_M)));
    for place in site.places().iter().filter(|place| place.floor == storey.floor) {
        let (paint, area) = (Paint::of(place_colour(place.kind)).lit(Light::Ground), place.area.filled());
        // Nobody paints a line round a sight.
        mesh.on(if place.kind == PlaceKind::Sight { MeshLayer::Cut } else { plan.layer_at(area.centre()) });
        mesh.flat(&outline(&area), PAINT_M, paint);
        let side_m = (0.5 * area.bounds().size().min_element()).min(2.0);
        if place.kind != PlaceKind::Sight && place.area.contains(area.centre()) {
            let sign = Paint::hex(0xFFFFFF).with(Pattern::Assembly).lit(Light::Ground);
            mesh.panel(rectangle(area.centre(), Vec2::splat(side_m), PAINT_M), Vec2::ONE, sign);
        }
    }
    for stairwell in site.stairwells().iter().filter(|stairwell| stairwell.floor == storey.floor) {
        let treads = Paint::of(STAIRWELL).with(Pattern::Slates);
        mesh.on(plan.layer_at(stairwell.area.centre())).flat(&stairwell.area, 2.0 * PAINT_M, treads);
    }
    // From above, a stair has a dark outline, and an arrowhead at its foot.
    let ink = plan.style.cut_top.lit(Light::Unlit);
    let stairs = Region::union_of(site.building().stair_footprints(storey.floor)).closed(0.04);
    mesh.on(MeshLayer::Cut).flat(&stairs.grown(LINE_M.into()).without(&stairs), PAINT_M, ink);
    for flight in site.stairs().iter().filter(|stair| stair.lower == storey.floor).map(|stair| stair.flights[0]) {
        let (foot, up) =
            (flight.centre_line.start, flight.centre_line.span().normalize() * 0.25 * flight.width_m.min(2.5));
        let arrowhead = [foot - 1.5 * up + up.perp(), foot - 1.5 * up - up.perp(), foot - 0.4 * up];
        mesh.face(&arrowhead.map(|at| at.extend(PAINT_M)), ink);
    }
    for gauge in site.gauges().iter().filter(|gauge| gauge.floor == storey.floor.index()) {
        let area = match &gauge.shape {
            GaugeShape::Line(line) => Region::strip(*line, LINE_M),
            GaugeShape::Area { area, .. } => outline(area),
        };
        mesh.on(MeshLayer::Cut).flat(&area, 3.0 * PAINT_M, Paint::of(GAUGE).lit(Light::Unlit));
    }
}

/// A ship's ceiling that is higher than this is coffered.
const GRAND_M: f32 = 3.3;
const SKYLIGHT_RECESS_M: f32 = 0.9;
const BEACON: Paint = Paint::hex(0xFF7A1A).lit(Light::Glow);

/// With their skylights and lamps. They show only from below.
pub(super) fn add_ceilings(mesh: &mut MeshSet, plan: StoreyPlan, luminaires: &Luminaires) {
    let StoreyPlan { storey, style, .. } = plan;
    let (ceiling_m, skylights) = (storey.ceiling_m, plan.skylights());
    for &at in &luminaires.lamps {
        add_lamp(mesh.on(MeshLayer::Interior), at, ceiling_m, style.theme);
    }
    for &at in &luminaires.beacons {
        let dome =
            |scale: f32| [[0.0, -0.13], [0.06, -0.1], [0.08, 0.0]].map(|[r, z]| [r * scale, ceiling_m + z * scale]);
        mesh.on(MeshLayer::Interior).lathe(at, &dome(1.0), 6, Paint::hex(0xB5652A));
        mesh.on(MeshLayer::Beacon).lathe(at, &dome(1.2), 6, BEACON);
    }
    mesh.on(MeshLayer::Ceiling);
    let glass_m = (ceiling_m + SKYLIGHT_RECESS_M).min(storey.height_m + 0.2);
    mesh.lining(&skylights, ceiling_m..glass_m, style.trim.lit(Light::Unlit).dimmed(0.85));
    mesh.underside(&skylights, glass_m, Paint::hex(0xE6F2FF).with(Pattern::Glazing).lit(Light::Unlit));
    mesh.lining(&storey.ceiling_holes.within(&storey.envelope), ceiling_m..storey.height_m, style.wall.dimmed(0.8));
    let plastered = storey.envelope.without(&storey.ceiling_holes).without(&skylights);
    let is_grand = style.theme == Theme::Ship && ceiling_m > GRAND_M;
    let paint = if is_grand { style.ceiling.with(Pattern::Coffers) } else { style.ceiling };
    mesh.underside(&plastered, ceiling_m, paint.dimmed(0.88));
}

fn add_lamp(mesh: &mut MeshSet, at: Vec2, ceiling_m: f32, theme: Theme) {
    let from_below = |mut corners: Vec<Vec3>| {
        corners.reverse();
        corners
    };
    match theme {
        Theme::Plain => {
            mesh.face(&from_below(rectangle(at, Vec2::new(1.1, 0.5), ceiling_m - 0.03).to_vec()), LAMP);
            mesh.face(&from_below(rectangle(at, Vec2::new(1.18, 0.58), ceiling_m - 0.015).to_vec()), STEEL);
        }
        Theme::Ship => {
            mesh.lathe(at, &[[0.0, ceiling_m - 0.08], [0.17, ceiling_m - 0.02]], 10, LAMP);
            mesh.face(&from_below(circle(at, 0.21, ceiling_m - 0.02, 10)), BRASS);
        }
        Theme::Museum => {
            let rim_m = ceiling_m - (0.2 * (ceiling_m - 2.5)).clamp(0.1, 1.2);
            mesh.lathe(at, &[[0.0, rim_m - 0.2], [0.24, rim_m - 0.14], [0.36, rim_m]], 10, LAMP);
            mesh.lathe(at, &[[0.38, rim_m - 0.02], [0.38, rim_m + 0.04], [0.0, rim_m + 0.12]], 10, BRASS);
            mesh.rod(at.extend(rim_m), at.extend(ceiling_m), 0.02, BRASS);
        }
    }
}
