//! Writes the results of runs and studies as files.

mod assumptions;
mod chart;
mod charts;
#[cfg(feature = "view")]
mod film;
#[cfg_attr(not(feature = "view"), allow(dead_code, reason = "some of it serves only the window"))]
mod live;
#[cfg(feature = "view")]
mod pictures;
mod plan;
mod report;
mod svg;
mod tables;
mod text;
mod trajectories;

use std::io::Write;
use std::path::Path;

pub use file::WriteError;
pub use trajectories::TrajectoryWriter;

pub(crate) use chart::Chart;
#[cfg(feature = "view")]
pub(crate) use charts::exit_colour;
pub(crate) use file::{write_json, write_whole};
#[cfg(feature = "view")]
pub(crate) use film::{Dubbing, Encoder, Ffmpeg, Film, Format, NoFfmpeg, WaveFile};
pub(crate) use live::{LiveChart, Readings, Style, Topic, Trace};
#[cfg(feature = "view")]
pub(crate) use pictures::{Picture, PictureFiles};
pub(crate) use plan::PlanPicture;
pub(crate) use report::Report;
pub(crate) use svg::Svg;
pub(crate) use tables::write_table;
pub(crate) use text::{as_text, counted, figure, shell_command, shortened};

use crate::analysis::{Record, Summary};
use crate::disk as file;
use crate::sim::{Replay, Simulation};

/// Makes the folder, and those above it.
pub fn create_folder(folder: &Path) -> Result<(), WriteError> {
    std::fs::create_dir_all(folder).map_err(WriteError::at(folder))
}

/// Writes a replay file.
pub fn write_replay(path: &Path, replay: &Replay) -> Result<(), WriteError> {
    write_whole(path, |out| out.write_all(replay.to_ron().as_bytes()))
}

/// Writes `summary.json`, `replay.ron`, the tables and the charts into a folder that exists.
pub fn write_results(folder: &Path, simulation: &Simulation, record: &Record) -> Result<(), WriteError> {
    let (summary, mut files) = (Summary::of(simulation, record), file::FileSet::default());
    files.add(&folder.join("people.csv"), |out| tables::write_people(out, simulation, record))?;
    files.add(&folder.join("exits.csv"), |out| tables::write_exits(out, &summary))?;
    files.add(&folder.join("lines.csv"), |out| tables::write_lines(out, record))?;
    files.add(&folder.join("areas.csv"), |out| tables::write_areas(out, record))?;
    files.add(&folder.join("tenability.csv"), |out| tables::write_tenability(out, &summary))?;
    files.add(&folder.join("fires.csv"), |out| tables::write_fires(out, record))?;
    files.add(&folder.join("exits.svg"), |out| out.write_all(charts::by_exit(&summary, record).0.as_bytes()))?;
    files.add(&folder.join("evacuation.svg"), |out| out.write_all(charts::in_total(&summary, record).0.as_bytes()))?;
    if !simulation.site().is_measured() {
        files.add(&folder.join("replay.ron"), |out| out.write_all(Replay::of(simulation).to_ron().as_bytes()))?;
    }
    files.add(&folder.join("summary.json"), |out| file::as_json(out, &summary))?;
    files.finish()
}
