//! The ground that people walk on, and what is painted on it.

use bevy::prelude::*;

use crate::geometry::Region;
use crate::scene::{GaugeShape, PlaceKind};
use crate::view::layout::{Plan, SLAB_M};
use crate::view::model::{Layer, Light, Model, Paint, rectangle};
use crate::view::palette::{GAUGE, STAIRWELL, place_colour};
use crate::view::patterns::Pattern;

const PAINT_M: f32 = 0.008;
const LINE_M: f32 = 0.12;

pub(super) fn add(model: &mut Model, plan: Plan) {
    let Plan { storey, style, .. } = plan;
    add_markings(model, plan);
    for (area, finish) in storey.finished_areas() {
        let area = area.without(&storey.floor_holes);
        model.on(Layer::Flooring).flat(&area.within(&storey.envelope), 0.0, style.ground(finish, true));
        model.on(Layer::OpenGround).flat(&area.without(&storey.envelope), 0.0, style.ground(finish, false));
    }
    model
        .on(Layer::Outdoors)
        .in_daylight(|model| model.sides(&storey.slab, -SLAB_M..0.0, style.facade.with(Pattern::Blank)));
    model.on(Layer::Landmark).lining(&storey.floor_holes, -SLAB_M..0.0, style.trim);
}

fn add_markings(model: &mut Model, plan: Plan) {
    let Plan { site, storey, .. } = plan;
    let outline = |area: &Region| area.without(&area.grown(-f64::from(LINE_M)));
    for place in site.places().iter().filter(|place| place.floor == storey.floor) {
        let (paint, area) = (Paint::of(place_colour(place.kind)).lit(Light::Ground), place.area.filled());
        // Nobody paints a line round a sight.
        model.on(if place.kind == PlaceKind::Sight { Layer::Cut } else { plan.layer_at(area.centre()) });
        model.flat(&outline(&area), PAINT_M, paint);
        let side_m = (0.5 * area.bounds().size().min_element()).min(2.0);
        if place.kind != PlaceKind::Sight && place.area.contains(area.centre()) {
            let sign = Paint::hex(0xFFFFFF).with(Pattern::Assembly).lit(Light::Ground);
            model.panel(rectangle(area.centre(), Vec2::splat(side_m), PAINT_M), Vec2::ONE, sign);
        }
    }
    for stairwell in site.stairwells().iter().filter(|stairwell| stairwell.floor == storey.floor) {
        let treads = Paint::of(STAIRWELL).with(Pattern::Slates);
        model.on(plan.layer_at(stairwell.area.centre())).flat(&stairwell.area, 2.0 * PAINT_M, treads);
    }
    // From above, a stair has a dark outline, and an arrowhead at its foot.
    let ink = plan.style.cut_top.lit(Light::Unlit);
    let stairs = storey.floor_holes.union_with(&storey.ceiling_holes);
    model.on(Layer::Cut).flat(&stairs.grown(LINE_M.into()).without(&stairs), PAINT_M, ink);
    for flight in site.stairs().iter().filter(|stair| stair.lower == storey.floor).map(|stair| stair.flights[0]) {
        let (foot, up) =
            (flight.centre_line.start, flight.centre_line.span().normalize() * 0.25 * flight.width_m.min(2.5));
        model.face(
            &[foot - 1.5 * up + up.perp(), foot - 1.5 * up - up.perp(), foot - 0.4 * up].map(|at| at.extend(PAINT_M)),
            ink,
        );
    }
    for gauge in site.gauges().iter().filter(|gauge| gauge.floor == storey.floor.index()) {
        let area = match &gauge.shape {
            GaugeShape::Line(line) => Region::strip(*line, LINE_M),
            GaugeShape::Area { area, .. } => outline(area),
        };
        model.on(Layer::Cut).flat(&area, 3.0 * PAINT_M, Paint::of(GAUGE).lit(Light::Unlit));
    }
}
