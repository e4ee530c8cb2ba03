//! Stairs and ramps. They are made anew when the floors are rearranged, because their rise changes.

use bevy::math::vec2;
use bevy::prelude::*;

use super::rails::add_balustrade;
use crate::geometry::Segment;
use crate::scene::Flight;
use crate::sim::{StairId, StairSite};
use crate::view::layout::{Style, bays, beside};
use crate::view::model::{Layer, Model, Paint, Pass};
use crate::view::patterns::Pattern;
use crate::view::playback::Playback;
use crate::view::schedule::{Construction, Staging, start_afresh};
use crate::view::sight::{InSight, look_around, shown_if};
use crate::view::stacking::Stacking;
use crate::view::workshop::Workshop;

const RISER_M: f32 = 0.17;
const SHORTEST_GOING_M: f32 = 0.22;
/// From the line of the steps down to the underside.
const WAIST_M: f32 = 0.3;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Construction, start_afresh::<BuiltForHeights>)
        .add_systems(PostUpdate, (rebuild_stairs, show_stairs).chain().after(look_around).in_set(Staging));
}

#[derive(Component)]
struct Staircase(StairId);

/// Of the floors, in metres.
#[derive(Resource, Default)]
struct BuiltForHeights(Vec<f32>);

fn rebuild_stairs(
    (playback, stacking): (Res<Playback>, Res<Stacking>),
    built: Query<Entity, With<Staircase>>,
    mut built_for: ResMut<BuiltForHeights>,
    mut workshop: Workshop,
) {
    let site = playback.site();
    let heights_m: Vec<f32> = site.floors().iter().map(|floor| stacking.floor_height_m(floor.id)).collect();
    if built_for.0 != heights_m {
        built_for.0 = heights_m;
        built.iter().for_each(|old| workshop.commands.entity(old).despawn());
        for stair in site.stairs() {
            let model = stair_model(stair, Style::of(site), |elevation_m| stacking.height_m(elevation_m));
            let entity = workshop.build_loose(stair.lower, model, Pass::First, None);
            workshop.commands.entity(entity).insert(Staircase(stair.id));
        }
    }
}

fn show_stairs(playback: Res<Playback>, sight: Res<InSight>, mut stairs: Query<(&Staircase, &mut Visibility)>) {
    for (Staircase(id), mut visibility) in &mut stairs {
        let stair = &playback.site().stairs()[id.index()];
        let is_shown =
            [stair.lower, stair.upper].into_iter().any(|floor| sight.shows_any_of(floor, stair.footprint.bounds()));
        visibility.set_if_neq(shown_if(is_shown));
    }
}

pub(super) fn stair_model(stair: &StairSite, style: &Style, height_m: impl Fn(f32) -> f32) -> Model {
    let mut model = Model::default();
    model.on(Layer::Landmark);
    for flight in &stair.flights {
        add_flight(&mut model, flight, [flight.low_m, flight.high_m].map(&height_m), style);
    }
    let landing_m = height_m(stair.flights[0].high_m);
    model.block(&stair.landing, landing_m - WAIST_M..landing_m, style.trim, style.steps.dimmed(0.8));
    model.underside(&stair.landing, landing_m - WAIST_M, style.ceiling.with(Pattern::Blank).dimmed(0.62));
    let outer_edges = stair.landing.edges().flat_map(|edge| bays(edge, stair.flights[0].width_m));
    for edge in outer_edges.filter(|&edge| !stair.footprint.contains(beside(edge, 0.1))) {
        add_balustrade(&mut model, style, [edge.start, edge.end].map(|end| end.extend(landing_m)));
    }
    model
}

fn add_flight(model: &mut Model, flight: &Flight, [low_m, high_m]: [f32; 2], style: &Style) {
    let Segment { start, end } = flight.centre_line;
    let left = (end - start).normalize().perp() * flight.width_m / 2.0;
    let across = |share: f32| Segment::new(start.lerp(end, share) + left, start.lerp(end, share) - left);
    let slope = |shares: [f32; 2], heights_m: [f32; 2]| {
        let [foot, head] = shares.map(across);
        [
            foot.start.extend(heights_m[0]),
            foot.end.extend(heights_m[0]),
            head.end.extend(heights_m[1]),
            head.start.extend(heights_m[1]),
        ]
    };
    for side in [left, -left] {
        let ends = [(start + 0.98 * side).extend(low_m), (end + 0.98 * side).extend(high_m)];
        add_balustrade(model, style, ends);
        let (below, above) = (Vec3::Z * WAIST_M, Vec3::Z * 0.13);
        model.sheet(&[ends[0] - below, ends[1] - below, ends[1] + above, ends[0] + above], style.trim);
    }
    if flight.has_steps {
        let steps =
            ((flight.high_m - flight.low_m) / RISER_M).min(start.distance(end) / SHORTEST_GOING_M).round().max(1.0);
        // People walk on an even slope, which passes through the middle of each tread.
        let level_m = |step: f32| low_m.lerp(high_m, ((step + 0.5) / steps).clamp(0.0, 1.0));
        for step in (0..=steps as u32).map(|step| step as f32) {
            model.wall(across(step / steps), level_m(step - 1.0)..level_m(step), [0.55, 0.8], style.steps);
            if step < steps {
                // Paler towards the top, so that the plan view shows which way is up.
                let tread = style.steps.with(Pattern::Tread).dimmed(0.8 + 0.3 * step / steps);
                model.panel(slope([step / steps, (step + 1.0) / steps], [level_m(step); 2]), vec2(1.0, 0.98), tread);
            }
        }
    } else {
        let ramp = Paint::hex(0x8FA3B0).with(Pattern::Plating);
        model.face(&slope([0.0, 1.0], [low_m + 0.005, high_m + 0.005]), ramp);
    }
    let mut underside = slope([0.0, 1.0], [low_m - WAIST_M, high_m - WAIST_M]);
    underside.reverse();
    model.face(&underside, style.ceiling.with(Pattern::Blank).dimmed(0.62));
}
