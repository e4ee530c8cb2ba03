//! The movement models' parameters. Each model has a section of its own, so that one scene serves them all.

use serde::{Deserialize, Serialize};

use super::validator::{Allowed, SHARE, Validator, allowed, section};
use super::{FieldPath, MOST_EXITS, RADIUS_M, SPEED_M_S, TIME_S};

const WEIGHT: Allowed = allowed(0.0, 1000.0, "");
const MASS_KG: Allowed = allowed(10.0, 300.0, " kg");
const RELAXATION_S: Allowed = allowed(0.1, 5.0, " s");
const REPULSION_N: Allowed = allowed(0.0, 20_000.0, " N");
const REPULSION_RANGE_M: Allowed = allowed(0.01, 0.3, " m");
const STIFFNESS: Allowed = allowed(1000.0, 1e6, " kg/s2");
const FRICTION: Allowed = allowed(0.0, 1e7, " kg/(m s)");

section! {
    /// The constants of Helbing, Farkas and Vicsek (Nature 407, 2000).
    #[derive(Copy)]
    #[serde(rename = "Panic")]
    pub struct PanicParameters {
        /// m, in kg.
        mass: f32 = 80.0, number(MASS_KG);
        /// tau, the time taken to adapt to the desired velocity, in seconds.
        relaxation_time: f32 = 0.5, number(RELAXATION_S);
        /// A, the repulsion between bodies that just touch, in newtons.
        repulsion: f32 = 2000.0, number(REPULSION_N);
        /// B, the distance over which repulsion falls by a factor of e, in metres.
        repulsion_range: f32 = 0.08, number(REPULSION_RANGE_M);
        /// k, the force per metre of overlap, in kg/s².
        stiffness: f32 = 1.2e5, number(STIFFNESS);
        /// kappa, the sliding friction per metre of overlap, in kg/(m s).
        friction: f32 = 2.4e5, number(FRICTION);
        /// Nobody moves faster, in m/s.
        max_speed: f32 = 10.0, number(allowed(0.1, 100.0, " m/s"));
        /// The sum of the forces on a person is clipped to this, in newtons.
        force_limit: Option<f32> = None, optional(allowed(50.0, 1e6, " N"));
    }
}

section! {
    /// Social force for ordinary walking: people look ahead, keep a time gap and step aside.
    #[derive(Copy)]
    #[serde(rename = "SocialForce")]
    pub struct SocialForceParameters {
        /// The crowds that it is calibrated to.
        preset: Preset = Preset::Auto;
        /// In kg.
        mass: f32 = 80.0, number(MASS_KG);
        /// The time taken to adapt to the desired velocity, in seconds.
        relaxation_time: f32 = 0.144, number(RELAXATION_S);
        /// The repulsion from a body or wall that just touches, in newtons.
        repulsion: f32 = 44.0, number(REPULSION_N);
        /// The distance over which repulsion falls by a factor of e, in metres.
        repulsion_range: f32 = 0.04, number(REPULSION_RANGE_M);
        /// The repulsion from someone behind, as a share of that from someone ahead.
        rear_weight: f32 = 0.15, number(SHARE);
        /// The force per metre of overlap, in kg/s².
        stiffness: f32 = 2.0e4, number(STIFFNESS);
        /// The sliding friction per metre of overlap, in kg/(m s).
        friction: f32 = 650.0, number(FRICTION);
        /// People walk no faster than covers the free distance ahead in this many seconds.
        /// By default, the preset's.
        time_gap: Option<f32> = None, optional(allowed(0.05, 3.0, " s"));
        /// How strongly people steer round someone slower or oncoming.
        sidestep: f32 = 1.09, number(allowed(0.0, 10.0, ""));
        /// Laboratory crowds count on the one in front walking on for this many seconds.
        trust: f32 = 0.96, number(allowed(0.0, 3.0, " s"));
        /// A crowd allows a speed of this many people per second and metre, times the floor that each has to spare.
        crowd_flow: f32 = 4.81, number(allowed(0.5, 20.0, " people/(m s)"));
        /// At this many people per square metre, none is left to spare.
        standstill_density: f32 = 3.36, number(allowed(1.0, 20.0, " people/m2"));
        /// The density ahead is felt out to this distance, in metres.
        density_range: f32 = 1.29, number(allowed(0.6, 2.0, " m"));
        /// Laboratory crowds go by the density that they expect after this many seconds.
        foresight: f32 = 0.71, number(allowed(0.0, 2.0, " s"));
        /// Laboratory crowds count walking along a wall as longer by this share, and less so up to a metre from it.
        wall_cost: f32 = 0.545, number(allowed(0.0, 1.0, ""));
    }
}

impl SocialForceParameters {
    /// The one that is given, or else the preset's.
    pub fn time_gap_s(&self) -> f32 {
        self.time_gap.unwrap_or(match self.preset {
            Preset::Auto | Preset::Laboratory => 0.262,
            Preset::Regulatory => 0.78,
        })
    }
}

/// The crowds that [`SocialForceParameters`] are calibrated to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Preset {
    /// None is named. That is `Laboratory`, but `Regulatory` for a capacity and for a ship's IMO total.
    #[default]
    Auto,
    /// Young adults in laboratory runs.
    Laboratory,
    /// More distance to the person in front, so that doors carry no more than regulations assume.
    Regulatory,
}

impl Preset {
    /// The one by which people walk.
    pub(crate) fn in_effect(self) -> Self {
        if self == Self::Auto { Self::Laboratory } else { self }
    }
}

section! {
    /// The weights of the terms by which a person picks the next cell, and the life of the traces that people leave.
    #[derive(Copy)]
    #[serde(rename = "FloorField")]
    pub struct FloorFieldParameters {
        /// Which terms count.
        variant: Variant = Variant::default();
        /// kS, on the static field: how well people know the way.
        k_s: f32 = 2.0, number(WEIGHT);
        /// kD, on the dynamic field: how much they follow others.
        k_d: f32 = 1.0, number(WEIGHT);
        /// kO, on the inverse of the occupied cells ahead.
        k_o: f32 = 1.0, number(WEIGHT);
        /// kE, on the inverse of the distance to an exit.
        k_e: f32 = 2.0, number(WEIGHT);
        /// kV, on the empty cells ahead.
        k_v: f32 = 0.5, number(WEIGHT);
        /// kC, on the empty cells before an exit.
        k_c: f32 = 0.1, number(WEIGHT);
        /// kRV, on the occupied cells in the other three directions.
        k_rv: f32 = 0.5, number(WEIGHT);
        /// kF, against the exposure to a fire in kW/m².
        k_f: f32 = 1.0, number(WEIGHT);
        /// r, how far people look, in cells.
        sight_radius: u8 = 2, number(allowed(1.0, 4.0, " cells"));
        /// l, how far before an exit its empty cells are counted, in cells.
        exit_radius: u8 = 4, number(allowed(1.0, 20.0, " cells"));
        /// How many exits a person weighs: their own, and the nearest others.
        exits_weighed: u16 = 2, number(allowed(1.0, MOST_EXITS as f64, " exits"));
        /// The units of the dynamic field that someone leaves in a step.
        trace: u8 = 1, number(allowed(1.0, 20.0, " units"));
        /// Whether those who stand still leave them too.
        standing_traces: bool = false;
        /// The chance in each step that a unit of the dynamic field vanishes.
        // Traces that never vanished would pile up for as long as the run lasts.
        decay: f32 = 0.5, number(allowed(0.01, 1.0, ""));
        /// The chance that it moves to a neighbour instead.
        diffusion: f32 = 0.5, number(SHARE);
        /// The chance in each step that two who block each other's way squeeze past.
        passing: f32 = 0.3, number(SHARE);
    }
}

impl FloorFieldParameters {
    pub(super) fn check(&self, path: &FieldPath, check: &mut Validator) {
        self.check_ranges(path, check);
        if self.decay + self.diffusion > 1.0 + f32::EPSILON {
            check.refuse(path.field("diffusion"), "`decay` and `diffusion` are chances that add up to at most 1");
        }
    }
}

/// The terms that a floor-field model adds up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Variant {
    /// The static and the dynamic field.
    Basic,
    /// Those, few people ahead, and a near exit.
    DirectionalFlow,
    /// The two fields, free cells ahead, and the exits that lie that way.
    VisualField,
    /// Those, and the people in the other directions.
    #[default]
    RemainderVisualField,
}

section! {
    /// How hard discs step, and how they pick an exit.
    #[derive(Copy)]
    #[serde(rename = "Disc")]
    pub struct DiscParameters {
        /// The radius of those whose crowd and profile give none, in metres.
        radius: f32 = 0.284, number(RADIUS_M);
        /// Their speed, in m/s.
        speed: f32 = 1.22, number(SPEED_M_S);
        /// Seconds per step.
        step: f64 = 0.2, number(allowed(0.01, 0.25, " s"));
        /// How many random directions someone tries in a step, when the way ahead is taken.
        tries: u8 = 2, number(allowed(0.0, 32.0, ""));
        /// How far those directions may be from the way ahead, in degrees.
        widest_turn: f32 = 180.0, number(allowed(0.0, 180.0, " degrees"));
        /// The chance in each step that two who block each other's way change places.
        passing: f32 = 0.2, number(SHARE);
        /// Seconds from one look for exits to the next.
        look_every: f64 = 2.0, number(allowed(0.1, 600.0, " s"));
        /// Exits are seen from this far, in metres. Signs have the range of the scene's `wayfinding`.
        sight_range: f32 = 60.0, number(allowed(0.0, 500.0, " m"));
        /// The appeal of an exit, before its crowd and its distance are taken off.
        exit_weight: f32 = 2.0, number(WEIGHT);
        /// The same for a sign.
        sign_weight: f32 = 1.0, number(WEIGHT);
        /// Those within this many metres of an exit or a sign are its crowd.
        crowd_radius: f32 = 3.048, number(allowed(0.0, 100.0, " m"));
        /// A crowd of so many takes 2.5 off the appeal.
        crowd_scale: f32 = 50.0, number(allowed(0.1, 1e6, " people"));
        /// So does a walk of so many metres.
        distance_scale: f32 = 6.096, number(allowed(0.1, 1e6, " m"));
        /// Someone who neither knows nor sees a way out wanders for this many seconds, and then finds one.
        search_time: f64 = 60.0, number(TIME_S);
    }
}

section! {
    /// How a crowd flows from node to node. The numbers' defaults are the study's, converted from feet.
    #[derive(Copy)]
    #[serde(rename = "Flow")]
    pub struct FlowParameters {
        /// The side of a node, in metres.
        node_size: f32 = 1.524, number(allowed(1.0, 3.0, " m"));
        /// Seconds per step.
        step: f64 = 0.1, number(allowed(0.01, 0.25, " s"));
        /// The speed of the densest crowd, in m/s.
        least_speed: f32 = 0.762, number(SPEED_M_S);
        /// An opening carries the speed times its width times this, in people per square metre.
        stream_density: f32 = 1.166, number(allowed(0.1, 10.0, " people/m2"));
        /// A node is full at this many people per square metre.
        greatest_density: f32 = 3.588, number(allowed(1.0, 10.0, " people/m2"));
        /// The people per second that an empty node takes in, beyond those who leave it.
        filling_rate: f32 = 4.333, number(allowed(0.5, 100.0, " people/s"));
        /// What steps carry, as a share of the same width on the level.
        stair_share: f32 = 0.75, number(allowed(0.1, 2.0, ""));
        /// Whether people are held to their walking speed. In the study they are not.
        walking_time: bool = true;
    }
}
