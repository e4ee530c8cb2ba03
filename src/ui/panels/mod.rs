//! The window's panels, and what lies over its picture.

pub mod camera_menu;
mod chart;
mod findings;
pub mod floors;
mod help;
mod hud;
mod inspector;
mod lesson;
pub mod minimap;
mod parameters;
mod public_bar;
mod results;
mod rival;
pub mod run_screen;
mod set_up;
pub mod stage;
pub mod start;
mod status;
mod timeline;
mod toolbar;
