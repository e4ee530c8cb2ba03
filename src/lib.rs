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
//! | save a run, and play it again | [`sim::Replay`] |
//! | get the figures of `muster run` | [`analysis::Record`] and [`analysis::Summary`] |

// Only the window calls some of what the lower modules offer. The desktop's build with it finds what is truly dead.
#![cfg_attr(any(not(feature = "view"), target_family = "wasm"), allow(dead_code, unused_imports))]

#[cfg(test)]
mod polling;

#[cfg(all(feature = "view", target_family = "wasm"))]
mod browser;

mod background;

mod disk;

mod fds;

mod geometry;

pub mod scene;

pub mod sim;

pub mod import;

#[cfg(feature = "view")]
mod draft;

pub mod analysis;

mod export;

mod study;

mod lesson;

#[cfg(feature = "view")]
mod language;

#[cfg(feature = "view")]
pub mod view;

#[cfg(feature = "view")]
mod ui;

#[doc(hidden)]
pub mod binding;

#[doc(hidden)]
pub mod cli;

#[cfg(test)]
mod tests;

// The helpers that these tests share with those in `tests/` call the crate by its name.
#[cfg(test)]
extern crate self as muster;

pub use geometry::{DVec2, Vec2};
pub use scene::Scene;
pub use sim::Simulation;
