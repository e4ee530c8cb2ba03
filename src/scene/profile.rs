//! Kinds of people.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::validator::{Validator, allowed};
use super::{Distribution, FieldPath, RADIUS_M, SPEED_M_S, TIME_S};

/// A kind of person, or a mix of kinds. What it leaves out is as for `adults`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Profile {
    /// What crowds call it. It may replace a built-in profile.
    pub name: String,
    /// Other profiles, each with its share. The fields below overrule theirs.
    pub mix: BTreeMap<String, f32>,
    /// Body radius, in metres. The default depends on the model.
    pub radius: Option<Distribution>,
    /// Desired speed on the level, in m/s. The default depends on the model.
    pub speed: Option<Distribution>,
    /// Speed along the slope of a stair, going up. By default a share of the person's level speed.
    pub stairs_up: Option<Distribution>,
    /// The same, going down.
    pub stairs_down: Option<Distribution>,
    /// The pre-movement time: seconds from the alarm, or from entering after it, until the person sets off.
    pub delay: Option<Distribution>,
    /// Whether flames, smoke, staff and neighbours who leave cut that time short. Sleepers do not notice them.
    pub notices: Option<bool>,
    /// Whether they can use stairs. Everyone can use ramps.
    pub uses_stairs: Option<bool>,
    /// Their chance, relative to others', when several want the same turn at an exit or stairwell.
    pub contest_weight: Option<f32>,
}

impl Profile {
    pub(super) fn check(&self, path: &FieldPath, check: &mut Validator) {
        check.name(path.field("name"), &self.name);
        self.mix.values().for_each(|&share| check.number(path.field("mix"), share, allowed(0.001, 1e6, " shares")));
        check.distribution(path.field("radius"), self.radius, RADIUS_M);
        check.distribution(path.field("speed"), self.speed, SPEED_M_S);
        check.distribution(path.field("stairs_up"), self.stairs_up, SPEED_M_S);
        check.distribution(path.field("stairs_down"), self.stairs_down, SPEED_M_S);
        check.distribution(path.field("delay"), self.delay, TIME_S);
        check.optional(path.field("contest_weight"), self.contest_weight, allowed(0.01, 100.0, ""));
    }
}
