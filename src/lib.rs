//! A crowd-evacuation simulator.
//!
//! Data runs one way: a file becomes a [`Scene`], a scene becomes a [`Simulation`], and a simulation gives frames and
//! events to the analysis, the exports and the window. A module uses only those that are declared above it.
//!
//! ```
//! use muster::{Simulation, import};
//!
//! let scene = import::open("one-room".as_ref())?.scene;
//! let mut simulation = Simulation::new(&scene)?;
//! simulation.run();
//! assert_eq!(simulation.headcount().evacuated, 200);
//! # Ok::<(), muster::scene::InputError>(())
//! ```
//!
//! | to | start at |
//! |---|---|
//! | build a scene | [`scene::Floor::new`] and [`Scene::new`] |
//! | step it, and send it commands | [`Simulation`] |
//! | read frames | [`sim::Frame`] and [`sim::Event`] |
//! | add a system of your own | [`Simulation::add_system`] |
//! | get the figures of `muster run` | [`analysis::Record`] and [`analysis::Summary`] |

mod disk;

pub mod geometry;

pub mod scene;

pub mod import;

pub mod sim;

pub mod analysis;

pub mod export;

mod study;

mod lesson;

#[cfg(feature = "view")]
pub mod view;

#[cfg(feature = "view")]
mod ui;

#[doc(hidden)]
pub mod cli;

pub use scene::Scene;
pub use sim::Simulation;
