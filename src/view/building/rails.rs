//! Rails at the edge of open decks and round the wells of stairs.

use bevy::prelude::*;

use crate::geometry::Segment;
use crate::scene::Theme;
use crate::view::layout::{LIMESTONE, Plan, Style, WALNUT, WHITE, bays, beside};
use crate::view::model::{Layer, Model, Paint, spokes};

pub(super) const HANDRAIL_M: f32 = 1.0;
const BALUSTERS_APART_M: f32 = 0.3;
const STEEPEST_STAIR: f32 = 1.5;
const LIFEBUOYS_APART: usize = 3;

pub(super) fn add(model: &mut Model, plan: Plan) {
    let Plan { storey, style, site, .. } = plan;
    model.on(Layer::Outdoors).in_daylight(|model| {
        if style.theme == Theme::Ship {
            let pieces = storey.open_air.edges().flat_map(|edge| bays(edge, 6.4));
            for (number, bay) in pieces.filter(|&bay| storey.rim.contains(beside(bay, 0.08))).enumerate() {
                add_ship_rail(model, bay, number % LIFEBUOYS_APART == 1);
            }
            model.block(&storey.rim, 0.0..0.12, WHITE, WHITE);
        } else {
            model.block(&storey.rim, 0.0..0.8, style.facade, LIMESTONE);
        }
    });

    let mouths: Vec<Vec2> = (site.stairs().iter())
        .flat_map(|stair| {
            let (first, last) = (stair.flights[0], stair.flights[stair.flights.len() - 1]);
            [(stair.lower, first.centre_line.start), (stair.upper, last.centre_line.end)]
        })
        .filter_map(|(floor, at)| (floor == storey.floor).then_some(at))
        .collect();
    for stair in site.stairs().iter().filter(|stair| stair.upper == storey.floor) {
        let width_m = stair.flights[0].width_m;
        let is_a_way = |bay: Segment| mouths.iter().any(|mouth| mouth.distance(beside(bay, 0.0)) < 0.45 * width_m);
        let well = storey.floor_holes.within(&stair.footprint.grown(0.05));
        for bay in well.edges().flat_map(|edge| bays(edge, width_m)) {
            if !is_a_way(bay) && storey.air.contains(beside(bay, 0.1)) {
                let ends = [bay.start, bay.end].map(|end| end.extend(0.0));
                add_balustrade(model.on(plan.layer_at(bay.start)), style, ends);
            }
        }
    }
}

/// A handrail on balusters, over a line that may slope.
pub(super) fn add_balustrade(model: &mut Model, style: &Style, [from, to]: [Vec3; 2]) {
    let up = Vec3::Z * HANDRAIL_M;
    model.limb([from + up, to + up], [0.035; 2], 5, style.handrail);
    model.rod(from + 0.12 * up, to + 0.12 * up, 0.018, style.baluster);
    let count = (from.xy().distance(to.xy()) / BALUSTERS_APART_M).round().clamp(1.0, 60.0);
    // A stair between floors that are pulled apart is steeper than any real one, and is seen from afar.
    if (to.z - from.z).abs() <= STEEPEST_STAIR * from.xy().distance(to.xy()) {
        model.detail(|model| {
            for foot in (0..=count as u32).map(|baluster| from.lerp(to, baluster as f32 / count)) {
                model.limb([foot, foot + up], [0.015; 2], 3, style.baluster);
            }
        });
    }
}

fn add_ship_rail(model: &mut Model, bay: Segment, has_lifebuoy: bool) {
    let outward = beside(bay, 0.08) - beside(bay, 0.0);
    let [from, to] = [bay.start, bay.end].map(|end| move |height_m: f32| (end + outward).extend(height_m));
    model.limb([from(1.1), to(1.1)], [0.05; 2], 4, WALNUT.dimmed(1.5));
    model.limb([from(0.0), from(1.1)], [0.035; 2], 3, WHITE);
    model.detail(|model| {
        for post in bays(bay, 1.6).map(|part| part.end + outward) {
            model.limb([post.extend(0.0), post.extend(1.1)], [0.03; 2], 3, WHITE);
        }
        for height_m in [0.36, 0.6, 0.84] {
            model.limb([from(height_m), to(height_m)], [0.014; 2], 3, WHITE);
        }
        if has_lifebuoy && bay.span().length() > 1.0 {
            let along = bay.span().normalize();
            let ring: Vec<Vec3> = spokes(12)
                .map(|spoke| (beside(bay, 0.02) + along * 0.27 * spoke.x).extend(0.68 + 0.27 * spoke.y))
                .collect();
            for (piece, &start) in ring.iter().enumerate() {
                let paint = if piece % 3 == 0 { WHITE } else { Paint::hex(0xF4601E) };
                model.limb([start, ring[(piece + 1) % ring.len()]], [0.06; 2], 5, paint);
            }
        }
    });
}
