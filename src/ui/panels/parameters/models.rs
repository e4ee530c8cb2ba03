//! The parameters of the five movement models.

use super::form::{About, Form, NO_OR_YES, STEP, about, fixed};
use crate::scene::{
    DiscParameters, FloorFieldParameters, FlowParameters, Model, PanicParameters, Preset, SocialForceParameters,
    Variant,
};
use crate::ui::paint::text::model_name;

const MASS: About = about("Mass", "kg", "Of each body.");
const RELAXATION: About = about("Relaxation time", "s", "How long it takes to reach the desired velocity.");
const REPULSION: About = about("Repulsion", "N", "How hard bodies that just touch push each other away.");
const RANGE: About = about("Repulsion range", "m", "Over this distance, repulsion falls by a factor of e.");
const STIFFNESS: About = about("Stiffness", "kg/s²", "The force for each metre that bodies overlap.");
const FRICTION: About = about("Friction", "kg/(m s)", "How hard it is to slide past a body that presses.");
const PASSING: About = about("Passing", "", "The chance in a step that two who block each other get past.");

pub(super) fn social_force(form: &mut impl Form, now: &mut SocialForceParameters, given: SocialForceParameters) {
    form.heading(model_name(Model::SocialForce));
    let presets = [(Preset::Laboratory, "Laboratory"), (Preset::Regulatory, "Regulatory")];
    let (mut preset, usual) = (now.preset.in_effect(), given.preset.in_effect());
    form.choice(&mut preset, usual, &presets, about("Preset", "", "Regulatory people keep more distance."));
    if preset != now.preset.in_effect() {
        now.preset = if preset == usual { given.preset } else { preset };
    }
    let mut time_gap = now.time_gap_s();
    let usual = SocialForceParameters { preset: now.preset, ..given }.time_gap_s();
    form.number(&mut time_gap, usual, 0.05..=2.0, about("Time gap", "s", "How far people keep behind the one ahead."));
    if time_gap != now.time_gap_s() {
        now.time_gap = if time_gap == usual { given.time_gap } else { Some(time_gap) };
    }
    form.number(
        &mut now.sidestep,
        given.sidestep,
        0.0..=4.0,
        about("Sidestep", "", "How strongly people steer round the slow and the oncoming."),
    );
    form.number(
        &mut now.rear_weight,
        given.rear_weight,
        0.0..=1.0,
        about("Rear weight", "", "The repulsion from behind, as a share of that from ahead."),
    );
    form.number(
        &mut now.trust,
        given.trust,
        0.0..=2.0,
        about("Trust", "s", "How long people count on the one ahead walking on."),
    );
    form.number(
        &mut now.crowd_flow,
        given.crowd_flow,
        1.0..=10.0,
        about("Crowd flow", "/(m s)", "The speed for each square metre that one has to spare."),
    );
    form.number(
        &mut now.standstill_density,
        given.standstill_density,
        2.0..=8.0,
        about("Standstill", "/m²", "At this density people only edge forward."),
    );
    form.number(
        &mut now.density_range,
        given.density_range,
        0.6..=2.0,
        about("Density range", "m", "How far ahead the crowd is felt."),
    );
    form.number(
        &mut now.foresight,
        given.foresight,
        0.0..=2.0,
        about("Foresight", "s", "People go by the density that they expect this much later."),
    );
    form.number(
        &mut now.wall_cost,
        given.wall_cost,
        0.0..=1.0,
        fixed("Wall cost", "", "How much longer the way along a wall seems."),
    );
    form.number(&mut now.relaxation_time, given.relaxation_time, 0.1..=2.0, RELAXATION);
    form.number(&mut now.repulsion, given.repulsion, 0.0..=2000.0, REPULSION);
    form.number(&mut now.repulsion_range, given.repulsion_range, 0.01..=0.3, RANGE);
    form.number(&mut now.stiffness, given.stiffness, 1e3..=1e6, STIFFNESS);
    form.number(&mut now.friction, given.friction, 0.0..=2e4, FRICTION);
    form.number(&mut now.mass, given.mass, 30.0..=150.0, MASS);
}

pub(super) fn panic(form: &mut impl Form, now: &mut PanicParameters, given: PanicParameters) {
    form.heading(model_name(Model::Panic));
    form.number(&mut now.relaxation_time, given.relaxation_time, 0.1..=2.0, RELAXATION);
    form.number(&mut now.repulsion, given.repulsion, 0.0..=5000.0, REPULSION);
    form.number(&mut now.repulsion_range, given.repulsion_range, 0.01..=0.3, RANGE);
    form.number(&mut now.stiffness, given.stiffness, 1e3..=1e6, STIFFNESS);
    form.number(&mut now.friction, given.friction, 0.0..=1e6, FRICTION);
    form.number(&mut now.mass, given.mass, 30.0..=150.0, MASS);
    form.number(&mut now.max_speed, given.max_speed, 0.5..=10.0, about("Top speed", "m/s", "Nobody moves faster."));
    let limits = [(None, "Whole"), (given.force_limit.or(Some(200.0)), "Clipped")];
    let meaning = "Vartok and Weinbuch clipped the force on a person to 200 N.";
    form.choice(&mut now.force_limit, given.force_limit, &limits, about("Forces", "", meaning));
}

pub(super) fn floor_field(form: &mut impl Form, now: &mut FloorFieldParameters, given: FloorFieldParameters) {
    form.heading(model_name(Model::FloorField));
    let variants = [
        (Variant::Basic, "Basic"),
        (Variant::DirectionalFlow, "Directional"),
        (Variant::VisualField, "Visual"),
        (Variant::RemainderVisualField, "Remainder"),
    ];
    form.choice(&mut now.variant, given.variant, &variants, about("Variant", "", "Which of the terms below count."));
    form.number(
        &mut now.k_s,
        given.k_s,
        0.0..=10.0,
        about("kS", "", "The static field: how well people know the way."),
    );
    form.number(
        &mut now.k_d,
        given.k_d,
        0.0..=10.0,
        about("kD", "", "The dynamic field: how much they follow others."),
    );
    form.number(&mut now.trace, given.trace, 1..=20, about("Trace", "units", "What someone leaves in a step."));
    let standing = about("Also standing", "", "Whether those who stand still leave a trace.");
    form.choice(&mut now.standing_traces, given.standing_traces, NO_OR_YES, standing);
    form.number(
        &mut now.decay,
        given.decay,
        0.01..=1.0,
        about("Decay", "", "The chance in a step that a trace vanishes."),
    );
    form.number(
        &mut now.diffusion,
        given.diffusion,
        0.0..=1.0,
        about("Diffusion", "", "The chance that it moves instead. With decay, at most 1."),
    );
    form.number(&mut now.k_o, given.k_o, 0.0..=10.0, about("kO", "", "Directional: the liking for few people ahead."));
    form.number(&mut now.k_e, given.k_e, 0.0..=10.0, about("kE", "", "The liking for a near exit."));
    form.number(&mut now.k_v, given.k_v, 0.0..=5.0, about("kV", "", "Visual: the liking for empty cells ahead."));
    form.number(&mut now.k_c, given.k_c, 0.0..=2.0, about("kC", "", "Visual: the liking for room before an exit."));
    form.number(
        &mut now.k_rv,
        given.k_rv,
        0.0..=5.0,
        about("kRV", "", "Remainder: the wish to leave those on the other sides."),
    );
    form.number(&mut now.k_f, given.k_f, 0.0..=10.0, about("kF", "m²/kW", "The fear of heat."));
    form.number(
        &mut now.sight_radius,
        given.sight_radius,
        1..=4,
        about("Sight radius", "cells", "How far people look."),
    );
    form.number(
        &mut now.exit_radius,
        given.exit_radius,
        1..=20,
        about("Exit radius", "cells", "How far before an exit its room is counted."),
    );
    form.number(
        &mut now.exits_weighed,
        given.exits_weighed,
        1..=8,
        about("Exits weighed", "", "Their own, and the nearest others."),
    );
    form.number(&mut now.passing, given.passing, 0.0..=1.0, PASSING);
}

pub(super) fn disc(form: &mut impl Form, now: &mut DiscParameters, given: DiscParameters) {
    form.heading(model_name(Model::Disc));
    form.number(
        &mut now.tries,
        given.tries,
        0..=16,
        about("Tries", "", "Random directions in a step, when the way ahead is taken."),
    );
    form.number(
        &mut now.widest_turn,
        given.widest_turn,
        0.0..=180.0,
        about("Widest turn", "degrees", "How far those may be from the way ahead."),
    );
    form.number(&mut now.passing, given.passing, 0.0..=1.0, PASSING);
    form.number(
        &mut now.look_every,
        given.look_every,
        0.2..=20.0,
        about("Look every", "s", "The time from one look for exits to the next."),
    );
    form.number(
        &mut now.sight_range,
        given.sight_range,
        0.0..=100.0,
        about("Sight range", "m", "Exits are seen from this far."),
    );
    form.number(
        &mut now.exit_weight,
        given.exit_weight,
        0.0..=5.0,
        about("Exit weight", "", "The appeal of an exit, before crowd and distance."),
    );
    form.number(&mut now.sign_weight, given.sign_weight, 0.0..=5.0, about("Sign weight", "", "The same for a sign."));
    form.number(
        &mut now.crowd_radius,
        given.crowd_radius,
        0.0..=10.0,
        about("Crowd radius", "m", "Those this near to an exit are its crowd."),
    );
    form.number(
        &mut now.crowd_scale,
        given.crowd_scale,
        1.0..=1000.0,
        about("Crowd scale", "people", "A crowd of so many takes 1 off the appeal."),
    );
    form.number(
        &mut now.distance_scale,
        given.distance_scale,
        0.5..=500.0,
        about("Distance scale", "m", "So does a walk of this length."),
    );
    form.number(
        &mut now.search_time,
        given.search_time,
        0.0..=300.0,
        about("Search time", "s", "How long the lost wander before they find a way."),
    );
    form.number(&mut now.radius, given.radius, 0.1..=0.5, fixed("Radius", "m", "Of those whose crowd gives none."));
    form.number(&mut now.speed, given.speed, 0.3..=5.0, fixed("Speed", "m/s", "Of those whose crowd gives none."));
    form.number(&mut now.step, given.step, 0.01..=0.25, STEP);
}

pub(super) fn flow(form: &mut impl Form, now: &mut FlowParameters, given: FlowParameters) {
    form.heading(model_name(Model::Flow));
    form.number(
        &mut now.least_speed,
        given.least_speed,
        0.05..=2.0,
        about("Least speed", "m/s", "The speed of the densest crowd."),
    );
    form.number(
        &mut now.stream_density,
        given.stream_density,
        0.1..=3.0,
        about("Stream density", "people/m²", "In the stream through an opening."),
    );
    form.number(
        &mut now.greatest_density,
        given.greatest_density,
        1.0..=8.0,
        about("Greatest density", "people/m²", "In a full node."),
    );
    form.number(
        &mut now.filling_rate,
        given.filling_rate,
        0.5..=15.0,
        about("Filling rate", "people/s", "What an empty node takes in."),
    );
    form.number(
        &mut now.stair_share,
        given.stair_share,
        0.1..=2.0,
        about("Stair share", "", "What steps carry, as a share of the level."),
    );
    form.choice(
        &mut now.walking_time,
        given.walking_time,
        NO_OR_YES,
        about("Walking time", "", "Whether walking takes time, besides queueing."),
    );
    form.number(&mut now.node_size, given.node_size, 1.0..=3.0, fixed("Node size", "m", "The side of a node."));
    form.number(&mut now.step, given.step, 0.01..=0.25, STEP);
}
