//! The ranges of what describes people.

use super::checker::Checker;
use crate::scene::allowed::{Allowed, HEAD_COUNT, RADIUS_M, RATE, SPEED_M_S, TIME_S, allowed};
use crate::scene::{Crowd, Distribution, FieldPath, Point, Profile};

impl Checker {
    pub(super) fn profile(&mut self, path: &FieldPath, profile: &Profile) {
        self.name(path.field("name"), &profile.name);
        profile.mix.values().for_each(|&share| self.number(path.field("mix"), share, allowed(0.001, 1e6, " shares")));
        self.distribution(path.field("radius"), profile.radius, RADIUS_M);
        self.distribution(path.field("speed"), profile.speed, SPEED_M_S);
        self.distribution(path.field("stairs_up"), profile.stairs_up, SPEED_M_S);
        self.distribution(path.field("stairs_down"), profile.stairs_down, SPEED_M_S);
        self.distribution(path.field("delay"), profile.delay, TIME_S);
        self.optional(path.field("contest_weight"), profile.contest_weight, allowed(0.01, 100.0, ""));
    }

    pub(super) fn crowd(&mut self, path: &FieldPath, crowd: &Crowd) {
        self.name(path.field("name"), &crowd.name);
        for (field, name) in [("profile", &crowd.profile), ("group", &crowd.group), ("exit", &crowd.exit)] {
            name.iter().for_each(|name| self.name(path.field(field), name));
        }
        path.items("knows", crowd.knows.as_deref().unwrap_or_default()).for_each(|(path, name)| self.name(path, name));
        match (&crowd.area, crowd.count, crowd.at.len()) {
            (Some(area), Some(_), 0) => self.shape(&path.field("area"), area),
            (Some(_), None, 0) => self.refuse(path.clone(), "a crowd with an `area` needs a `count`"),
            (Some(_), _, _) => self.refuse(path.clone(), "give a crowd either `at` or `area`, not both"),
            (None, _, 0) => self.refuse(path.clone(), "a crowd needs `at`, or `area` and `count`"),
            (None, Some(count), points) if count as usize != points => {
                self.refuse(path.field("count"), format!("`at` places {points}, not {count}; leave `count` out"));
            }
            (None, _, _) => self.points(&path.field("at"), &crowd.at),
        }
        self.optional(path.field("count"), crowd.count, HEAD_COUNT);
        self.distribution(path.field("speed"), crowd.speed, SPEED_M_S);
        self.distribution(path.field("delay"), crowd.delay, TIME_S);
        self.distribution(path.field("radius"), crowd.radius, RADIUS_M);
        self.optional(path.field("group_size"), crowd.group_size, allowed(1.0, 100.0, " people"));
        if crowd.group.is_some() && crowd.group_size.is_some() {
            self.refuse(path.field("group"), "give a crowd either `group` or `group_size`, not both");
        }
        self.number(path.field("herding"), crowd.herding, allowed(0.0, 1.0, ""));
        for (path, stop) in path.items("itinerary", &crowd.itinerary) {
            self.name(path.field("place"), &stop.place);
            self.distribution(path.field("wait"), stop.wait, TIME_S);
            self.number(path.field("until"), stop.until, TIME_S);
        }
        self.points(&path.field("direction"), crowd.direction.as_slice());
        if crowd.direction == Some(Point::default()) {
            self.refuse(path.field("direction"), "(0, 0) points nowhere");
        }
        self.number(path.field("enter_at"), crowd.enter_at, TIME_S);
        self.optional(path.field("enter_rate"), crowd.enter_rate, RATE);
    }

    fn distribution(&mut self, path: FieldPath, distribution: Option<Distribution>, allowed: Allowed) {
        let Some(distribution) = distribution else { return };
        match distribution {
            Distribution::Fixed(value) => self.number(path, value, allowed),
            Distribution::Uniform(least, greatest) => {
                self.number(path.index(0), least, allowed);
                self.number(path.index(1), greatest, allowed);
                if least > greatest {
                    self.refuse(path, format!("the least value comes first: write Uniform({greatest}, {least})"));
                }
            }
            Distribution::LogNormal(mean, deviation) => self.log_normal(&path, libm::expf(mean), deviation, allowed),
            Distribution::ShiftedLogNormal(mean, deviation, least, greatest) => {
                self.number(path.index(0), mean, crate::scene::allowed::allowed(-20.0, 20.0, ""));
                self.number(path.index(2), least, allowed);
                self.number(path.index(3), greatest, allowed);
                self.log_normal(
                    &path,
                    least + libm::expf(mean),
                    deviation,
                    Allowed { greatest: greatest.into(), ..allowed },
                );
            }
            Distribution::Normal(mean, deviation) => {
                self.number(path.index(0), mean, allowed);
                self.number(path.index(1), deviation, Allowed { least: 0.0, ..allowed });
            }
        }
    }

    fn log_normal(&mut self, path: &FieldPath, median: f32, deviation: f32, range: Allowed) {
        if !(range.least as f32..=range.greatest as f32).contains(&median) {
            let Allowed { least, greatest, unit } = range;
            let limits = format!("the limits are {least} to {greatest}{unit}");
            self.refuse(path.index(0), format!("this is a logarithm, and makes the median {median}; {limits}"));
        }
        self.number(path.index(1), deviation, allowed(0.001, 3.0, ""));
    }
}
