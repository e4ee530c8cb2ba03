//! The integration tests, as one program so that Bevy is linked once. They use only the public API and the command
//! line; those that need more are in `src/tests`.
//!
//! Ignored tests need more than Rust: the real plans in `../shared/data`, or a virtual display. `.ci/run` runs them.

mod architecture;
mod behaviour;
mod capacity;
mod changes;
mod checking;
mod command_line;
mod door_choice;
mod doorways;
mod dressing;
mod exits;
mod faults;
mod fire_reports;
mod forces;
mod games;
mod golden;
mod groups;
mod hard_cases;
mod hot_layer;
mod importing;
mod leaves;
mod lessons;
mod library;
mod lifts;
mod maps;
mod measuring;
mod moods;
mod noticing;
mod optimising;
mod outputs;
mod panic_room;
mod picture_plans;
mod recording;
mod replays;
mod rooms;
mod routing;
mod scene_files;
mod seating;
mod shared_edges;
mod ship_deck;
mod ship_verdicts;
mod slopes;
#[cfg(feature = "view")]
mod smoke_pictures;
mod stalls;
mod study_folders;
mod study_text;
mod support;
mod svg;
mod sweeps;
mod tracks;
mod trajectories;
mod wheelchairs;
#[cfg(all(feature = "view", target_os = "linux"))]
mod window;
