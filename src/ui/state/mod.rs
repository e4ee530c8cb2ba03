//! What the window remembers, and what the panels, the keys and the mouse can do to that.

pub mod cameras;
pub mod capture;
pub mod controls;
pub mod keyframes;
pub mod panels;
pub mod pick;
pub mod projector;
pub mod public;
pub mod seeds;
pub mod steering;
pub mod tools;
pub mod versus;
