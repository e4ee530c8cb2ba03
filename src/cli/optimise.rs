//! `muster optimise`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, TypedValueParser};

use super::args::{MachineArgs, SceneArgs, one_of, typed_command};
use super::open::read;
use super::study::{print_report_path, runner, warn_of_replay};
use super::terminal::table;
use super::{CliError, print, print_json, print_stderr, warn};
use crate::scene::{Fitness, Override};
use crate::sim::Site;
use crate::study::Runner;
use crate::study::optimise::{Method, Optimisation, SearchObserver, SearchResults};

#[derive(Args)]
pub(super) struct OptimiseArgs {
    /// A bundled scene, a .ron file, or a plan. Its `optimise` section says where doors and columns may go; without
    /// one, doors may go in any outer wall
    scene: PathBuf,
    /// How to search
    #[arg(long, default_value = "ga")]
    method: Method,
    /// Write best.ron, the tables and the report into this folder. A search that was stopped there goes on
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// What to make least [default: the scene's, or else time-and-doors]
    #[arg(long, value_parser = fitness())]
    fitness: Option<Fitness>,
    /// Designs to judge [default: the scene's, or else 100 to 400, by the head count]
    #[arg(long, value_name = "N")]
    evaluations: Option<u32>,
    /// Runs of each design, from --seed on [default: the scene's, or else 2 to 20, by the head count]
    #[arg(long, value_name = "N")]
    seeds: Option<u32>,
    /// Further runs of the best designs [default: the scene's, or else five times --seeds, and at least 10]
    #[arg(long, value_name = "N")]
    fresh_seeds: Option<u32>,
    /// Show the search in a window as it runs
    #[arg(long)]
    watch: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: SceneArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

fn fitness() -> impl TypedValueParser<Value = Fitness> {
    let round = |name, letters: [&'static str; 2], help| PossibleValue::new(name).aliases(letters).help(help);
    one_of([
        (
            Fitness::Balanced,
            round("balanced", ["a", "A"], "Round A: half of doors / slots, plus half of time / the baseline's time"),
        ),
        (Fitness::Time, round("time", ["b", "B"], "Round B: the time")),
        (Fitness::TimeAndDoors, round("time-and-doors", ["c", "C"], "Round C: the time, plus a cost for each door")),
    ])
}

pub(super) fn optimise(args: &OptimiseArgs) -> Result<(), CliError> {
    args.machine.threads.start()?;
    let mut document = read(&args.scene, &args.settings.overrides())?;
    args.overrides().try_for_each(|change| document.set(&change))?;
    warn_of_replay(&document);
    let site = Site::of(&document)?;
    // That nobody can leave a plan without exits goes without saying to someone who asks where they should go.
    if !site.exits().is_empty() {
        site.warnings().iter().for_each(|problem| print_stderr(document.locate(problem.clone())));
    }
    let study = Optimisation::new(&site, args.method).map_err(|error| document.locate_all(error))?;
    warn(study.warnings());
    let journal = study.open_journal(&args.out)?;
    warn(journal.warnings()?);
    print_stderr(study.announcement());
    let search = |runner: &Runner, observer: &mut SearchObserver| {
        let outcome = study.run(runner, &journal, observer)?;
        runner.finish();
        write_and_print(&study, &outcome, args).map(|()| outcome)
    };
    if args.watch {
        #[cfg(feature = "view")]
        return watch(&study, &args.machine, search);
        #[cfg(not(feature = "view"))]
        warn(["this program was built without the `view` feature; searching without a window"]);
    }
    search(&runner(&args.machine), &mut |_, _| ()).map(drop)
}

/// Searches while the window is open. Where there can be no window, the search runs all the same.
#[cfg(feature = "view")]
fn watch(
    study: &Optimisation,
    machine: &MachineArgs,
    search: impl FnOnce(&Runner, &mut SearchObserver) -> Result<SearchResults, CliError> + Send,
) -> Result<(), CliError> {
    use std::sync::atomic::{AtomicBool, Ordering};

    use crate::ui::{Display, SharedSearchProgress, watch_search};

    static IS_WINDOW_CLOSED: AtomicBool = AtomicBool::new(false);
    // The window needs this thread, which belongs to the usual pool.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(machine.threads.count()).build()?;
    let runner = Runner::new(machine.simd, || IS_WINDOW_CLOSED.load(Ordering::Relaxed));
    let progress = SharedSearchProgress::default();
    let (mut searched, mut shown) = (Ok(()), Ok(()));
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            let outcome = search(&runner, &mut |score, scene| progress.add(score, scene));
            progress.end(outcome.as_ref().map_or_else(ToString::to_string, |outcome| study.answer(outcome)));
            searched = outcome.map(drop);
        });
        match Display::connect().map(|display| watch_search(display, study, progress.clone())) {
            Ok(Ok(())) => IS_WINDOW_CLOSED.store(true, Ordering::Relaxed),
            Ok(Err(failure)) => shown = Err(failure.into()),
            Err(reason) => warn([format!("{reason}; searching without a window")]),
        }
    });
    searched.and(shown)
}

fn write_and_print(study: &Optimisation, outcome: &SearchResults, args: &OptimiseArgs) -> Result<(), CliError> {
    // The result is printed even if the files fail, and the files are written even if printing does.
    let written = study.write_results(outcome, &args.out, &typed_command());
    let printed = if args.json { print_json(outcome) } else { print(&describe(study, outcome)) };
    warn(outcome.caveats());
    written?;
    print_report_path(&args.out);
    printed
}

impl OptimiseArgs {
    fn overrides(&self) -> impl Iterator<Item = Override> {
        let number = |field: &str, value: Option<u32>| {
            let spelling = format!("--{} {}", field.replace('_', "-"), value?);
            Some(Override::new(&format!("optimise.{field}"), value?).spelled(spelling))
        };
        [
            self.fitness.map(|fitness| Override::new("optimise.fitness", format!("{fitness:?}"))),
            number("evaluations", self.evaluations),
            number("seeds", self.seeds),
            number("fresh_seeds", self.fresh_seeds),
        ]
        .into_iter()
        .flatten()
    }
}

fn describe(study: &Optimisation, outcome: &SearchResults) -> String {
    let changes: String = outcome.best.summary.changes().iter().map(|change| format!("\n  {change}")).collect();
    let front = match outcome.front.len() {
        0 => String::new(),
        designs => format!("\n\nThe Pareto front has {designs} of the {} designs.", outcome.evaluations),
    };
    format!(
        "{}{changes}\n\nFitness is {}. Searched on {}, and judged again on {}:\n\n{}{front}",
        study.answer(outcome),
        study.fitness_in_words(),
        outcome.common_seeds,
        outcome.fresh_seeds,
        table(SearchResults::COLUMNS, outcome.rows())
    )
}
