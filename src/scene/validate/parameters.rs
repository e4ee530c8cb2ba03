//! The ranges of the models' parameters.

use super::checker::Checker;
use crate::scene::allowed::{Allowed, RADIUS_M, SPEED_M_S, TIME_S, allowed};
use crate::scene::{
    DiscParameters, FieldPath, FireParameters, FloorFieldParameters, FlowParameters, MOST_EXITS, Scene,
};

const MASS_KG: Allowed = allowed(10.0, 300.0, " kg");
const RELAXATION_S: Allowed = allowed(0.1, 5.0, " s");
const REPULSION_N: Allowed = allowed(0.0, 20_000.0, " N");
const REPULSION_RANGE_M: Allowed = allowed(0.01, 0.3, " m");
const STIFFNESS: Allowed = allowed(1000.0, 1e6, " kg/s2");
const FRICTION: Allowed = allowed(0.0, 1e7, " kg/(m s)");
const SHARE: Allowed = allowed(0.0, 1.0, "");

impl Checker {
    pub(super) fn parameters(&mut self, scene: &Scene) {
        self.number(FieldPath::of("factors").field("speed"), scene.factors.speed, allowed(0.05, 20.0, ""));
        self.number(FieldPath::of("factors").field("size"), scene.factors.size, allowed(0.25, 3.0, ""));
        self.forces(scene);
        self.floor_field(&scene.floor_field);
        self.disc(&scene.disc);
        self.flow(&scene.flow);
        self.fire(&scene.fire);
    }

    fn disc(&mut self, model: &DiscParameters) {
        let at = |field| FieldPath::of("disc").field(field);
        self.number(at("radius"), model.radius, RADIUS_M);
        self.number(at("speed"), model.speed, SPEED_M_S);
        self.number(at("step"), model.step, allowed(0.01, 0.25, " s"));
        self.number(at("tries"), model.tries, allowed(0.0, 32.0, ""));
        self.number(at("widest_turn"), model.widest_turn, allowed(0.0, 180.0, " degrees"));
        self.number(at("passing"), model.passing, SHARE);
        self.number(at("look_every"), model.look_every, allowed(0.1, 600.0, " s"));
        self.number(at("sight_range"), model.sight_range, allowed(0.0, 500.0, " m"));
        self.number(at("exit_weight"), model.exit_weight, allowed(0.0, 1000.0, ""));
        self.number(at("sign_weight"), model.sign_weight, allowed(0.0, 1000.0, ""));
        self.number(at("crowd_radius"), model.crowd_radius, allowed(0.0, 100.0, " m"));
        self.number(at("crowd_scale"), model.crowd_scale, allowed(0.1, 1e6, " people"));
        self.number(at("distance_scale"), model.distance_scale, allowed(0.1, 1e6, " m"));
        self.number(at("search_time"), model.search_time, TIME_S);
    }

    fn flow(&mut self, model: &FlowParameters) {
        let at = |field| FieldPath::of("flow").field(field);
        self.number(at("node_size"), model.node_size, allowed(1.0, 3.0, " m"));
        self.number(at("step"), model.step, allowed(0.01, 0.25, " s"));
        self.number(at("least_speed"), model.least_speed, SPEED_M_S);
        self.number(at("stream_density"), model.stream_density, allowed(0.1, 10.0, " people/m2"));
        self.number(at("greatest_density"), model.greatest_density, allowed(1.0, 10.0, " people/m2"));
        self.number(at("filling_rate"), model.filling_rate, allowed(0.5, 100.0, " people/s"));
        self.number(at("stair_share"), model.stair_share, allowed(0.1, 2.0, ""));
    }

    fn floor_field(&mut self, model: &FloorFieldParameters) {
        let at = |field| FieldPath::of("floor_field").field(field);
        let &FloorFieldParameters { k_s, k_d, k_o, k_e, k_v, k_c, k_rv, k_f, .. } = model;
        let names = ["k_s", "k_d", "k_o", "k_e", "k_v", "k_c", "k_rv", "k_f"];
        for (name, weight) in names.into_iter().zip([k_s, k_d, k_o, k_e, k_v, k_c, k_rv, k_f]) {
            self.number(at(name), weight, allowed(0.0, 1000.0, ""));
        }
        self.number(at("sight_radius"), model.sight_radius, allowed(1.0, 4.0, " cells"));
        self.number(at("exit_radius"), model.exit_radius, allowed(1.0, 20.0, " cells"));
        self.number(at("exits_weighed"), model.exits_weighed, allowed(1.0, MOST_EXITS as f64, " exits"));
        // Traces that never vanished would pile up for as long as the run lasts.
        self.number(at("decay"), model.decay, allowed(0.01, 1.0, ""));
        self.number(at("diffusion"), model.diffusion, SHARE);
        if model.decay + model.diffusion > 1.0 + f32::EPSILON {
            self.refuse(at("diffusion"), "`decay` and `diffusion` are chances that add up to at most 1");
        }
        self.number(at("passing"), model.passing, SHARE);
    }

    fn fire(&mut self, fire: &FireParameters) {
        let at = |field| FieldPath::of("fire").field(field);
        self.number(at("fuel"), fire.fuel, allowed(0.1, 100_000.0, " MJ/m2"));
        self.number(at("unevenness"), fire.unevenness, allowed(0.0, 0.95, ""));
        self.number(at("burning_rate"), fire.burning_rate, allowed(10.0, 10_000.0, " kW/m2"));
        self.number(at("peak_output"), fire.peak_output, allowed(1.0, 1e6, " kW"));
        self.number(at("ignition"), fire.ignition, allowed(0.1, 1e6, " kW/m2"));
        self.number(at("heat_of_combustion"), fire.heat_of_combustion, allowed(1.0, 150.0, " MJ/kg"));
        self.number(at("soot_yield"), fire.soot_yield, allowed(0.0, 1.0, " kg/kg"));
        self.number(at("co_yield"), fire.co_yield, allowed(0.0, 1.0, " kg/kg"));
        for (name, spread) in [("exposure", fire.exposure), ("smoke", fire.smoke)] {
            self.number(at(name).field("alpha"), spread.alpha, allowed(0.0, 1e6, " m2/s"));
            self.number(at(name).field("beta"), spread.beta, allowed(0.0, 1e6, " /s"));
        }
        self.number(at("draught"), fire.draught, allowed(0.0, 100.0, " m/s"));
        self.number(at("berth"), fire.berth, allowed(0.0, 20.0, " m"));
    }

    fn forces(&mut self, Scene { crush, panic, social_force, .. }: &Scene) {
        let at = |field| FieldPath::of("crush").field(field);
        self.number(at("pressure"), crush.pressure, allowed(1.0, 1e6, " N/m"));
        self.number(at("averaging_time"), crush.averaging_time, allowed(0.0, 60.0, " s"));

        let at = |field| FieldPath::of("panic").field(field);
        self.number(at("mass"), panic.mass, MASS_KG);
        self.number(at("relaxation_time"), panic.relaxation_time, RELAXATION_S);
        self.number(at("repulsion"), panic.repulsion, REPULSION_N);
        self.number(at("repulsion_range"), panic.repulsion_range, REPULSION_RANGE_M);
        self.number(at("stiffness"), panic.stiffness, STIFFNESS);
        self.number(at("friction"), panic.friction, FRICTION);
        self.number(at("max_speed"), panic.max_speed, allowed(0.1, 100.0, " m/s"));

        let at = |field| FieldPath::of("social_force").field(field);
        self.number(at("rear_weight"), social_force.rear_weight, SHARE);
        self.optional(at("time_gap"), social_force.time_gap, allowed(0.05, 3.0, " s"));
        self.number(at("sidestep"), social_force.sidestep, allowed(0.0, 10.0, ""));
        self.number(at("mass"), social_force.mass, MASS_KG);
        self.number(at("relaxation_time"), social_force.relaxation_time, RELAXATION_S);
        self.number(at("repulsion"), social_force.repulsion, REPULSION_N);
        self.number(at("repulsion_range"), social_force.repulsion_range, REPULSION_RANGE_M);
        self.number(at("stiffness"), social_force.stiffness, STIFFNESS);
        self.number(at("friction"), social_force.friction, FRICTION);
    }
}
