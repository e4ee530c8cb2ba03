//! The flags that several commands share.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};

use crate::export::shell_command;
use crate::scene::{Model, Override};
use crate::sim::Simd;

pub(super) const SCENE_HELP: &str =
    "A bundled scene, lesson or game, a file of one, a replay, or a plan that `muster import` reads";

/// The flags that change a scene before it runs.
#[derive(Args)]
pub(super) struct SceneArgs {
    #[command(flatten)]
    pub fields: FieldArgs,
    /// The time limit of the run in seconds, and how long its fire is followed
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    pub duration: Option<f64>,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Scene settings")]
pub(super) struct FieldArgs {
    /// The seed of every random draw
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The movement model
    #[arg(long, value_parser = model())]
    pub model: Option<Model>,
    /// The total head count, shared among the start areas
    #[arg(long, value_name = "N")]
    pub people: Option<u32>,
    /// Change any field, such as routing=Nearest or 'floors.0.crowds.*.speed=Fixed(1)'
    #[arg(long, value_name = "PATH=VALUE")]
    pub set: Vec<Override>,
}

impl SceneArgs {
    /// The named flags come after `--set`.
    pub fn overrides(&self) -> Vec<Override> {
        let FieldArgs { seed, model, people, set } = &self.fields;
        let flag =
            |name: &str, value: String, typed: &str| Override::new(name, value).spelled(format!("--{name} {typed}"));
        let number = |name: &str, value: String| flag(name, value.clone(), &value);
        let named = [
            seed.map(|seed| number("seed", seed.to_string())),
            model.map(|model| flag("model", format!("{model:?}"), model.flag_name())),
            self.duration.map(|duration| number("duration", format!("{duration:?}"))),
            people.map(|people| number("people", people.to_string())),
        ];
        set.iter().cloned().chain(named.into_iter().flatten()).collect()
    }
}

#[derive(Args)]
pub(super) struct MachineArgs {
    #[command(flatten)]
    pub threads: ThreadArgs,
    /// Vector instructions
    #[arg(long, default_value = "auto", value_parser = simd())]
    pub simd: Simd,
}

fn simd() -> impl TypedValueParser<Value = Simd> {
    one_of([
        (Simd::Auto, PossibleValue::new("auto").help("The widest that this processor has")),
        (Simd::Off, PossibleValue::new("off").help("Portable code with no explicit vector instructions")),
    ])
}

#[derive(Args)]
#[command(next_help_heading = "Speed (never changes the result)")]
pub(super) struct ThreadArgs {
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl ThreadArgs {
    /// With this thread in the pool, a step hands over no work that it could do itself.
    pub fn start(&self) -> Result<(), rayon::ThreadPoolBuildError> {
        rayon::ThreadPoolBuilder::new().num_threads(self.count()).use_current_thread().build_global()
    }

    pub fn count(&self) -> usize {
        self.threads.map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from)
    }
}

pub(super) fn number_within(text: &str, least: f64, greatest: f64) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (least..=greatest).contains(number));
    number.ok_or_else(|| format!("expected a number from {least} to {greatest}"))
}

/// The command that was given, as a shell would need it typed again.
pub(super) fn typed_command() -> String {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    shell_command(std::iter::once("muster".to_owned()).chain(words))
}

pub(super) fn model() -> impl TypedValueParser<Value = Model> {
    let help = |model| match model {
        Model::SocialForce => "Social force for ordinary walking",
        Model::Panic => "Social force with the published constants for a crush",
        Model::FloorField => "Floor field, on cells of 0.5 m",
        Model::Disc => "Hard discs that step, and pick the exits that they see",
        Model::Flow => "Graph flow: the crowd as a fluid in nodes of 1.5 m",
    };
    one_of(Model::ALL.map(|model| (model, PossibleValue::new(model.flag_name()).help(help(model)))))
}

/// For the scene's enums, which are public and so know nothing of clap.
pub(super) fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(T, PossibleValue); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.clone().map(|(_, spelling)| spelling)).map(move |typed| {
        let chosen = choices.iter().find(|(_, spelling)| spelling.matches(&typed, false));
        chosen.expect("clap lets only these through").0
    })
}
