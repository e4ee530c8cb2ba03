//! `muster run`.

use std::fs;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::args::{MachineArgs, SCENE_HELP, SceneArgs, number_within};
use super::open::{Opened, open_experiment, prepare, read};
use super::report::{TrackComparison, describe};
use super::{CliError, interrupt, print, print_json, progress_bar, warn};
use crate::analysis::{FireHistory, Record, Summary};
use crate::disk::{FileSet, FolderLock, WriteError, as_json, create_folder};
use crate::export::{REPORT_FILE, Report, SUMMARY_FILE, TrajectoryWriter, add_results, is_result_file, shell_command};
use crate::sim::{Experiment, Simd, Simulation};
use crate::study::JOURNAL_FILE;

const STEPS_PER_REDRAW: u64 = 10;

#[derive(Args)]
pub(super) struct RunArgs {
    #[arg(help = SCENE_HELP)]
    #[arg(required_unless_present = "tracks")]
    scene: Option<PathBuf>,
    /// Compare with measured tracks (text, HDF5, JuPedSim's SQLite or Pathfinder's CSV). Without a scene, the set-up is guessed from them
    #[arg(long, value_name = "FILE", conflicts_with = "people")]
    tracks: Option<PathBuf>,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    settings: SceneArgs,
    #[command(flatten)]
    machine: MachineArgs,
}

#[derive(Args, Default)]
pub(super) struct OutputArgs {
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// Write the report, the summary, tables and charts into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write everyone's track there too
    #[arg(long, value_name = "FORMAT", requires = "out")]
    trajectories: Option<TrajectoryFormat>,
    /// Frames per second of the tracks
    #[arg(long, value_name = "N", default_value = "10", requires = "trajectories")]
    #[arg(value_parser = |text: &str| number_within(text, TrajectoryWriter::LEAST_FPS, TrajectoryWriter::MOST_FPS))]
    fps: f64,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum TrajectoryFormat {
    /// Text, as PedPy reads it
    Txt,
    /// JuPedSim's SQLite, which PedPy reads too; a file for each floor
    Sqlite,
}

impl TrajectoryFormat {
    fn extension(self) -> &'static str {
        match self {
            Self::Txt => "txt",
            Self::Sqlite => "sqlite",
        }
    }
}

pub(super) fn run(args: &RunArgs) -> Result<(), CliError> {
    let RunArgs { scene, tracks, outputs, settings, machine } = args;
    machine.threads.start()?;
    match (scene, tracks) {
        (_, Some(tracks)) => compare(open_experiment(tracks, scene.as_deref(), settings, machine.simd)?, outputs),
        (Some(scene), None) => run_opened(&prepare(&read(scene, &settings.overrides())?)?, machine.simd, outputs),
        (None, None) => unreachable!("the arguments require one of the two"),
    }
}

pub(super) fn run_opened(opened: &Opened, simd: Simd, outputs: &OutputArgs) -> Result<(), CliError> {
    let mut folder = outputs.out.as_deref().map(RunFolder::open).transpose()?;
    let out = folder.as_mut().map(|folder| OutputFolder::within(folder, ""));
    let FinishedRun { summary, written } = finish(opened.start(simd), out, outputs, opened.divergence_check())?;
    let written = written.and_then(|()| folder.map_or(Ok(()), RunFolder::finish));
    let printed = if outputs.json { print_json(&summary) } else { print(&describe(&summary)) };
    written?;
    printed
}

pub(super) fn compare(experiment: Experiment, outputs: &OutputArgs) -> Result<(), CliError> {
    let mut folder = outputs.out.as_deref().map(RunFolder::open).transpose()?;
    let mut finish_in = |part: &str, simulation: Simulation| {
        finish(simulation, folder.as_mut().map(|folder| OutputFolder::within(folder, part)), outputs, |_| ())
    };
    let measured = finish_in(MEASURED, experiment.measured)?;
    let simulated = finish_in(SIMULATED, experiment.modelled)?;
    let comparison = TrackComparison { measured: measured.summary, simulated: simulated.summary };
    let written = measured.written.and(simulated.written).and_then(|()| {
        let Some(mut folder) = folder else { return Ok(()) };
        folder.files.add(&folder.path.join(SUMMARY_FILE), |out| as_json(out, &comparison))?;
        folder.finish()
    });
    let printed = if outputs.json { print_json(&comparison) } else { print(&comparison.describe()) };
    written?;
    printed
}

/// Where the files of one simulation go.
struct OutputFolder<'a> {
    path: PathBuf,
    files: &'a mut FileSet,
}

impl<'a> OutputFolder<'a> {
    fn within(folder: &'a mut RunFolder, part: &str) -> Self {
        Self { path: folder.path.join(part), files: &mut folder.files }
    }
}

/// The result is to be printed even if the files have failed.
struct FinishedRun {
    summary: Summary,
    written: Result<(), WriteError>,
}

/// Runs to the end, giving `inspect` the start and every step, and writes the files, which have yet to get their names.
fn finish(
    mut simulation: Simulation,
    out: Option<OutputFolder>,
    outputs: &OutputArgs,
    mut inspect: impl FnMut(&Simulation),
) -> Result<FinishedRun, CliError> {
    inspect(&simulation);
    let mut record = Record::start(&simulation);
    let mut tracks = None;
    if let Some(OutputFolder { path, .. }) = &out {
        create_folder(path)?;
        if let Some(format) = outputs.trajectories {
            let file = path.join("trajectories").with_extension(format.extension());
            // So that the partial file ends with a whole frame.
            interrupt::catch();
            tracks = Some(TrajectoryWriter::create(&file, outputs.fps, &simulation)?);
        }
    }

    let progress = progress_bar(simulation.site().people().into(), "{bar:36} {pos}/{len} out  {msg}");
    while simulation.ending().is_none() {
        if interrupt::is_interrupted() {
            progress.finish_and_clear();
            return Err(CliError::RunInterrupted { time_s: simulation.time_s() });
        }
        simulation.step();
        record.observe(&simulation);
        inspect(&simulation);
        tracks.iter_mut().try_for_each(|tracks| tracks.add(&simulation))?;
        if simulation.tick().is_multiple_of(STEPS_PER_REDRAW) && !progress.is_hidden() {
            progress.set_position(record.evacuated() as u64);
            progress.set_message(format!("{:.0} s simulated", simulation.time_s()));
        }
    }
    progress.set_message("following the fire");
    let fire = FireHistory::in_full(&simulation, &record);
    let summary = Summary::with_fire(&simulation, &record, fire.as_ref());
    progress.finish_and_clear();

    let written = out.map_or(Ok(()), |OutputFolder { path, files }| {
        tracks.map_or(Ok(()), |tracks| tracks.finish(files))?;
        let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        let command = shell_command(["muster".to_owned()].into_iter().chain(words));
        let report = Report::of_a_run(&simulation, &record, &summary, fire.as_ref(), &command);
        // A study's report keeps its name.
        let name = if path.join(JOURNAL_FILE).exists() { "run-report.html" } else { REPORT_FILE };
        files.add(&path.join(name), |out| report.write_to(out))?;
        add_results(files, &path, &simulation, &record, &summary, fire.as_ref())
    });
    Ok(FinishedRun { summary, written })
}

/// The folders within `--out` for the two runs of a comparison with tracks.
const MEASURED: &str = "measured";
const SIMULATED: &str = "simulated";

/// The folder of `--out`, which holds the files of one run at a time.
struct RunFolder {
    path: PathBuf,
    /// This run's. None replaces an earlier one until all are whole.
    files: FileSet,
    _lock: FolderLock,
}

impl RunFolder {
    /// Call it before the run, so that a long one is not wasted on a folder that cannot be had.
    fn open(path: &Path) -> Result<Self, CliError> {
        let in_use =
            || format!("{} is in use by a command that is still running; choose another --out", path.display());
        let lock = FolderLock::take(path)?.ok_or_else(|| CliError::bad_input(in_use()))?;
        Ok(Self { path: path.to_owned(), files: FileSet::default(), _lock: lock })
    }

    /// Gives this run's files their names. What is left of an earlier run would pass for its own, and is moved aside.
    fn finish(self) -> Result<(), WriteError> {
        let mut left: Vec<PathBuf> =
            ["", MEASURED, SIMULATED].into_iter().flat_map(|part| results_in(&self.path, part)).collect();
        left.retain(|file| !self.files.holds(&self.path.join(file)));
        self.files.finish()?;
        if left.is_empty() { Ok(()) } else { move_aside(&self.path, &left) }
    }
}

/// As paths from the folder. Without a summary beside them, files are not a run's, whatever they are called.
fn results_in(folder: &Path, part: &str) -> Vec<PathBuf> {
    let has_a_run = folder.join(part).join(SUMMARY_FILE).is_file();
    let entries = folder.join(part).read_dir().into_iter().flatten().flatten().filter(|_| has_a_run);
    let results = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_result_file));
    results.map(|entry| Path::new(part).join(entry.file_name())).collect()
}

fn move_aside(folder: &Path, files: &[PathBuf]) -> Result<(), WriteError> {
    let mut names = (1..).map(|number: u64| folder.join(format!("earlier-{number}")));
    let aside = names.find(|name| name.symlink_metadata().is_err()).expect("a folder holds fewer names");
    for file in files {
        let moved = aside.join(file);
        moved.parent().into_iter().try_for_each(create_folder)?;
        fs::rename(folder.join(file), &moved).map_err(WriteError::at(&moved))?;
    }
    for part in [MEASURED, SIMULATED].into_iter().filter(|part| aside.join(part).exists()) {
        // This fails, as it should, if anything else is in it.
        fs::remove_dir(folder.join(part)).ok();
    }
    warn([format!("files of an earlier run that this one does not write are now in {}", aside.display())]);
    Ok(())
}
