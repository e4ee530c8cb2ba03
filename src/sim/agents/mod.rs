//! People: what they are made of, how they enter, what they do besides leaving, and how they are injured.

mod agenda;
mod announcements;
mod assistance;
mod cues;
mod drill;
mod entries;
mod excitement;
mod groups;
mod helping;
mod injury;
mod occupancy;
mod person;
mod regrouping;
mod seating;
mod standing_by;
mod visitor;
mod wheelchairs;

pub(crate) use agenda::follow_agendas;
pub(crate) use announcements::{ANNOUNCEMENT_RANGE_M, Announcements, make_announcements, order_announcements};
pub(crate) use assistance::{Passenger, carry_passengers, fetch_wheelchair_users, slow_with_passengers};
pub(crate) use cues::notice_cues;
pub(crate) use drill::{DrillEnd, DrillOutcome, DrillState, RunningDrill, command_drill, dose_the_visitor, end_drill};
pub(crate) use entries::{EntryQueue, enter_people, spawn_crowds};
pub(crate) use excitement::{hurry, spread_excitement};
pub(crate) use groups::{Groups, Lead, Member, keep_together};
pub(crate) use helping::help_slower_people;
pub(crate) use injury::{Casualty, PeakPressure, average_pressure, incapacitate};
pub(crate) use occupancy::Occupancy;
pub(crate) use person::{Circling, Intent, OffTheFloor, Pace, Physique, Position, Pressure, Traits, Velocity};
pub(crate) use regrouping::regroup_large_crowds;
pub(crate) use seating::{Seated, get_up, slow_among_seats};
pub(crate) use standing_by::stand_by;
pub(crate) use visitor::{VisitorBody, VisitorPresence, move_visitor};
pub(crate) use wheelchairs::{give_way, meet_head_on, resist_pushes};
