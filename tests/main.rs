//! The integration tests, as one program so that Bevy is linked once.
//!
//! Ignored tests need more than Rust: the real plans in `../shared/data`, or a virtual display. `.ci/run` runs them.

mod architecture;
mod behaviour;
mod capacity;
mod command_line;
mod determinism;
mod disc;
mod drafts;
mod dressing;
mod exits;
mod faults;
mod fire;
mod fire_escape;
mod floor_field;
mod flow;
mod forces;
mod hard_cases;
mod importing;
mod lessons;
mod library;
mod maps;
mod measuring;
mod museum;
mod news;
mod optimising;
mod outputs;
mod panic_room;
mod picture_plans;
mod properties;
mod recording;
mod replays;
mod rooms;
mod routing;
mod scene_files;
mod ship_deck;
#[cfg(feature = "view")]
mod smoke_pictures;
mod stairs;
mod study_folders;
mod study_text;
mod support;
mod svg;
mod sweeps;
mod teaching;
mod tracks;
mod trajectories;
mod tuning;
#[cfg(all(feature = "view", target_os = "linux"))]
mod window;
