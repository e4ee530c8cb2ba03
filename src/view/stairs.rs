//! Stairs and ramps. They are made anew when the floors are rearranged, because their rise changes.

use bevy::prelude::*;

use super::model::{Model, Paint, Workshop};
use super::palette::{STEPS, WALL};
use super::{Playback, Stacking, to_world};
use crate::geometry::{Region, Segment};
use crate::scene::Flight;
use crate::sim::StairSite;

const GOING_M: f32 = 0.28;
const THICKNESS_M: f32 = 0.2;
const BALUSTRADE_M: f32 = 0.7;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, rebuild_stairs.run_if(resource_changed::<Stacking>));
}

fn rebuild_stairs(
    playback: Res<Playback>,
    stacking: Res<Stacking>,
    mut built: Local<Option<Entity>>,
    mut workshop: Workshop,
) {
    let mut model = Model::default();
    for stair in
        playback.site().stairs().iter().filter(|stair| stacking.shows(stair.lower) || stacking.shows(stair.upper))
    {
        add_stair(&mut model, stair, &stacking);
    }
    built.take().into_iter().for_each(|old| workshop.despawn(old));
    *built = (!model.is_empty()).then(|| workshop.spawn(model).id());
}

fn add_stair(model: &mut Model, stair: &StairSite, stacking: &Stacking) {
    for flight in &stair.flights {
        add_flight(model, flight, stacking.height_m(flight.low_m), stacking.height_m(flight.high_m));
    }
    let landing_m = stacking.height_m(stair.flights[0].high_m);
    model.add_block(&stair.landing, landing_m - THICKNESS_M..landing_m, WALL, STEPS);
    let rail = stair.landing.grown(0.05).without(&stair.footprint.grown(0.001));
    model.add_block(&rail, landing_m - THICKNESS_M..landing_m + BALUSTRADE_M, WALL, WALL);
}

fn add_flight(model: &mut Model, flight: &Flight, low_m: f32, high_m: f32) {
    let Segment { start, end } = flight.centre_line;
    let left = (end - start).normalize().perp() * flight.width_m / 2.0;
    let point = |share: f32, aside: Vec2, above_m: f32| {
        to_world(start.lerp(end, share) + aside, low_m.lerp(high_m, share) + above_m)
    };
    if flight.has_steps {
        let steps = (start.distance(end) / GOING_M).round();
        let rise_m = (high_m - low_m) / steps;
        for step in (0..steps as u32).map(|step| step as f32) {
            let tread = Region::strip(
                Segment::new(start.lerp(end, step / steps), start.lerp(end, (step + 1.0) / steps)),
                flight.width_m,
            );
            let top_m = low_m + (step + 0.5) * rise_m;
            model.add_block(&tread, top_m - rise_m - 0.03..top_m, STEPS, STEPS);
        }
    } else {
        model.add_face(
            [left, -left].map(|aside| point(0.0, aside, 0.01)),
            [left, -left].map(|aside| point(1.0, aside, 0.01)),
            STEPS.into(),
        );
    }
    for aside in [left, -left] {
        for shares in [[0.0, 1.0], [1.0, 0.0]] {
            let edge = |above_m: f32| shares.map(|share| point(share, aside, above_m));
            model.add_face(edge(-THICKNESS_M), edge(BALUSTRADE_M), Paint::from(WALL));
        }
    }
}
