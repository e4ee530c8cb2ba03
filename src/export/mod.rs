//! Writes a run's results as files.

mod charts;
mod file;
#[cfg(feature = "view")]
mod pictures;
mod tables;
mod trajectories;

use std::io::Write;
use std::path::Path;

pub use file::WriteError;
pub use trajectories::TrajectoryWriter;

#[cfg(feature = "view")]
pub(crate) use charts::{exit_colour, running_count};
#[cfg(feature = "view")]
pub(crate) use pictures::{Picture, PictureFiles, PictureSink};

use crate::analysis::{Record, Summary};
use crate::sim::Simulation;
use file::write_whole;

/// Makes the folder, and those above it.
pub fn create_folder(folder: &Path) -> Result<(), WriteError> {
    std::fs::create_dir_all(folder).map_err(WriteError::at(folder))
}

/// Writes `summary.json`, the tables and the charts into a folder that exists.
pub fn write_results(folder: &Path, simulation: &Simulation, record: &Record) -> Result<(), WriteError> {
    let summary = Summary::of(simulation, record);
    write_whole(&folder.join("people.csv"), |out| tables::write_people(out, simulation, record))?;
    write_whole(&folder.join("exits.csv"), |out| tables::write_exits(out, &summary))?;
    write_whole(&folder.join("lines.csv"), |out| tables::write_lines(out, record))?;
    write_whole(&folder.join("areas.csv"), |out| tables::write_areas(out, record))?;
    write_whole(&folder.join("tenability.csv"), |out| tables::write_tenability(out, &summary))?;
    write_whole(&folder.join("fires.csv"), |out| tables::write_fires(out, record))?;
    write_whole(&folder.join("exits.svg"), |out| out.write_all(charts::by_exit(&summary, record)?.as_bytes()))?;
    write_whole(&folder.join("evacuation.svg"), |out| out.write_all(charts::in_total(&summary, record)?.as_bytes()))?;
    write_whole(&folder.join("summary.json"), |out| {
        serde_json::to_writer_pretty(&mut *out, &summary)?;
        writeln!(out)
    })
}
