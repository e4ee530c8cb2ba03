//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};

use super::examples;
use super::view::{EditArgs, ViewArgs};
use crate::scene::{Model, Override};
use crate::sim::Simd;

const EXAMPLES: &str = "\
Examples:
  muster                                      the start screen, with the lessons and scenes
  muster view plan.ron --model panic          watch your own scene
  muster run cruise-ship --out results        tables and charts, with no window
  muster record cruise-ship -o ship.mp4 --speed 8 --camera director
                                              a film, with no display
  muster run one-room --set 'floors.0.exits.Door.capacity=150' --json";

/// Simulates crowd evacuations, live in 3D or without a window.
#[derive(Parser)]
#[command(name = "muster", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub(super) struct Cli {
    #[command(subcommand)]
    action: Option<Action>,
    #[command(flatten)]
    view: ViewArgs,
}

impl Cli {
    pub fn action() -> Action {
        let Self { action, view } = Self::parse();
        action.unwrap_or(Action::View(view))
    }
}

#[derive(Subcommand)]
pub(super) enum Action {
    /// Watch a scene in a window (the default)
    #[command(after_help = examples::VIEW)]
    View(ViewArgs),
    /// Draw a scene, or change one
    #[command(after_help = examples::EDIT)]
    Edit(EditArgs),
    /// Run a scene without a window and print the result
    #[command(after_help = examples::RUN)]
    Run(RunArgs),
    /// Make a film or pictures of a scene, with no display
    #[cfg(feature = "view")]
    Record(Box<super::record::RecordArgs>),
    /// Make a film or pictures of a scene (not in this build)
    #[cfg(not(feature = "view"))]
    Record {
        #[arg(allow_hyphen_values = true, hide = true)]
        _words: Vec<std::ffi::OsString>,
    },
    /// Run a scene over many seeds and settings, and write statistics and a report
    Sweep(super::sweep::SweepArgs),
    /// Join the shards of a sweep
    #[command(after_help = examples::MERGE)]
    Merge(super::sweep::MergeArgs),
    /// Find the most people who get out within a time limit
    #[command(after_help = examples::CAPACITY)]
    Capacity(super::capacity::CapacityArgs),
    /// Search for the best places of doors and columns
    #[command(alias = "optimize", after_help = examples::OPTIMISE)]
    Optimise(super::optimise::OptimiseArgs),
    /// Print a lesson, and answer its question over many seeds
    #[command(after_help = examples::LESSON)]
    Lesson(super::lesson::LessonArgs),
    /// Look for mistakes in a scene or a lesson
    #[command(after_help = examples::CHECK)]
    Check(CheckArgs),
    /// Make an editable scene and a preview picture from another program's plan
    Import(Box<super::import::ImportArgs>),
    /// List the bundled scenes and lessons
    #[command(after_help = examples::SCENES)]
    Scenes {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Run the standard cases and the measured crowds, and compare
    #[command(after_help = examples::VERIFY)]
    Verify(VerifyArgs),
    /// Measure the speed of this machine on a standard hall
    #[command(after_help = examples::BENCH)]
    Bench(super::bench::BenchArgs),
    /// Print a script that lets a shell complete commands, flags and bundled scenes
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell to print it for
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(super) struct RunArgs {
    /// A bundled scene's name, a .ron scene or replay, or a plan that `muster import` reads
    #[arg(required_unless_present = "tracks")]
    pub scene: Option<PathBuf>,
    /// Compare with measured tracks (text or JuPedSim SQLite). Without a scene, the set-up is guessed from them
    #[arg(long, value_name = "FILE", conflicts_with = "people")]
    pub tracks: Option<PathBuf>,
    #[command(flatten)]
    pub outputs: Outputs,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args, Default)]
pub(super) struct Outputs {
    /// Print the result as JSON
    #[arg(long)]
    pub json: bool,
    /// Write the summary, tables and charts into this folder
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Write everyone's track there too
    #[arg(long, value_name = "FORMAT", requires = "out")]
    pub trajectories: Option<TrajectoryFormat>,
    /// Frames per second of the tracks
    #[arg(long, value_name = "N", default_value = "10", value_parser = |text: &str| number_within(text, 0.01, 1000.0))]
    pub fps: f64,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum TrajectoryFormat {
    /// Text, as PedPy reads it
    Txt,
    /// JuPedSim's SQLite, which PedPy reads too; a file for each floor
    Sqlite,
}

#[derive(Args)]
pub(super) struct CheckArgs {
    /// A bundled scene's name, a .ron scene or replay, or a plan that `muster import` reads
    pub scene: PathBuf,
    #[command(flatten)]
    pub settings: Settings,
}

#[derive(Args)]
pub(super) struct VerifyArgs {
    /// Use fewer seeds
    #[arg(long)]
    pub quick: bool,
    /// Print JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub machine: Machine,
}

/// The flags that hold wherever a scene runs.
#[derive(Args)]
#[command(next_help_heading = "Scene settings")]
pub(super) struct Settings {
    /// The seed of every random draw
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The movement model
    #[arg(long)]
    pub model: Option<Model>,
    /// Cut the run off after this many seconds
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    pub duration: Option<f64>,
    /// The total head count, shared among the start areas
    #[arg(long, value_name = "N")]
    pub people: Option<u32>,
    /// Change any field, such as routing=Nearest or 'floors.0.crowds.*.speed=Fixed(1)'
    #[arg(long, value_name = "PATH=VALUE")]
    pub set: Vec<Override>,
    #[command(flatten)]
    pub machine: Machine,
}

#[derive(Args)]
#[command(next_help_heading = "Speed (never changes the result)")]
pub(super) struct Machine {
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// Vector instructions
    #[arg(long, default_value = "auto")]
    pub simd: Simd,
}

impl Machine {
    /// With this thread in the pool, a step hands over no work that it could do itself.
    pub fn start_threads(&self) -> Result<(), rayon::ThreadPoolBuildError> {
        rayon::ThreadPoolBuilder::new().num_threads(self.thread_count()).use_current_thread().build_global()
    }

    pub fn thread_count(&self) -> usize {
        self.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
    }
}

pub(super) fn number_within(text: &str, least: f64, greatest: f64) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (least..=greatest).contains(number));
    number.ok_or_else(|| format!("expected a number from {least} to {greatest}"))
}
