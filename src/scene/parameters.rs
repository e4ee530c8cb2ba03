//! The parameters that count under any movement model.

use super::validator::{SHARE, TURN_DEGREES, Validator, allowed, section};
use super::{Crowd, FieldPath, RADIUS_M, SPEED_M_S};

section! {
    /// Factors on what each person has drawn from their crowd and profile. The results stay within the fields' ranges.
    #[derive(Copy)]
    pub struct Factors {
        /// On the desired speed, on the level and on stairs.
        speed: f32 = 1.0, number(allowed(0.05, 20.0, ""));
        /// On the radius.
        size: f32 = 1.0, number(allowed(0.25, 3.0, ""));
    }
}

impl Factors {
    pub(crate) fn speed_m_s(self, drawn_m_s: f32) -> f32 {
        SPEED_M_S.scaled(drawn_m_s, self.speed)
    }

    pub(crate) fn radius_m(self, drawn_m: f32) -> f32 {
        RADIUS_M.scaled(drawn_m, self.size)
    }
}

section! {
    /// Injury by crowd pressure. The injured stay where they are, as obstacles.
    #[derive(Copy)]
    pub struct Crush {
        /// Whether anyone is injured. Pressure is measured either way.
        injuries: bool = false;
        /// The contact force per metre of a body's circumference that injures, in N/m.
        pressure: f32 = 1600.0, number(allowed(1.0, 1e6, " N/m"));
        /// The time over which pressure is averaged, in seconds.
        averaging_time: f32 = 1.0, number(allowed(0.0, 60.0, " s"));
    }
}

section! {
    /// How people learn of exits that they do not know.
    #[derive(Copy)]
    pub struct Wayfinding {
        /// A sign, or an exit itself, can be made out from this far, in metres.
        sign_range: f32 = 15.0, number(allowed(0.0, 100.0, " m"));
        /// The chance of noticing a sign in each second that it is in sight.
        notice_chance: f32 = 0.4, number(SHARE);
        /// Staff tell those within this many metres, and people follow those within it.
        talking_range: f32 = 4.0, number(allowed(0.5, 20.0, " m"));
    }
}

section! {
    /// Excitement, from 0 to 1, raises a person's desired speed. A crowd may bring it along, and it may spread.
    #[derive(Copy)]
    pub struct Excitement {
        /// The share of the gap to their most excited neighbour that people close in a second. At 0 it does not
        /// spread, and a fire excites nobody.
        spread: f32 = 0.0, number(allowed(0.0, 2.0, " a second"));
        /// Neighbours count within this many metres.
        range: f32 = 2.0, number(allowed(0.5, 20.0, " m"));
        /// The seconds in which it falls by a factor of e, towards the crowd's own.
        calming_time: f32 = 30.0, number(allowed(1.0, 86_400.0, " s"));
        /// On the desired speed of someone who is fully excited.
        speed_factor: f32 = 3.0, number(allowed(1.0, 10.0, ""));
    }
}

impl Excitement {
    /// Whether any of the crowd's people can be excited.
    pub(crate) fn reaches(&self, crowd: &Crowd) -> bool {
        self.spread > 0.0 || crowd.excitement > 0.0
    }
}

section! {
    /// People who take the arm of someone slower, and stay with them.
    #[derive(Copy)]
    pub struct Helping {
        /// The share of people who would.
        share: f32 = 0.0, number(SHARE);
        /// They help someone whose speed is under this share of their own.
        slower_than: f32 = 0.7, number(SHARE);
        /// The share of the difference in speed that the slower one gains.
        gain: f32 = 0.4, number(SHARE);
    }
}

section! {
    /// What a scene's `heel` goes by.
    #[derive(Copy)]
    pub struct Ship {
        /// The way that the bow points, in degrees anticlockwise from the x axis.
        bow: f64 = 0.0, number(TURN_DEGREES);
        /// Past this heel, in degrees, boats on the high side cannot be lowered.
        launch_limit: f64 = 20.0, number(allowed(0.0, 90.0, " degrees"));
    }
}
