//! People: what they are made of, how they enter, what they do besides leaving, and how they are injured.

mod agenda;
mod entries;
mod groups;
mod injury;
mod occupancy;
mod person;
mod regrouping;
mod visitor;

pub(crate) use agenda::follow_agendas;
pub(crate) use entries::{EntryQueue, enter_people, spawn_crowds};
pub(crate) use groups::{Groups, Lead, Member, keep_together};
pub(crate) use injury::{Casualty, PeakPressure, average_pressure, incapacitate};
pub(crate) use occupancy::Occupancy;
pub(crate) use person::{Circling, Intent, Physique, Position, Pressure, Traits, Velocity};
pub(crate) use regrouping::regroup_large_crowds;
pub(crate) use visitor::{VisitorBody, VisitorPresence, move_visitor};
