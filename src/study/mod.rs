//! Work that takes many runs.

pub(crate) mod background;
pub(crate) mod bench;
pub(crate) mod capacity;
pub(crate) mod ensemble;
mod error;
mod flows;
pub(crate) mod hall;
mod identity;
mod imo;
mod journal;
pub(crate) mod optimise;
mod reporting;
mod runner;
mod seeds;
pub(crate) mod sweep;
pub(crate) mod verify;

pub(crate) use error::StudyError;
pub(crate) use identity::Identity;
pub(crate) use journal::Journal;
pub(crate) use runner::Runner;
pub(crate) use seeds::Seeds;
