//! Writes the results of runs and studies as files.

mod assumptions;
mod chart;
mod colours;
#[cfg(feature = "view")]
mod film;
mod live;
mod people_out;
#[cfg(feature = "view")]
mod pictures;
mod plan;
mod report;
mod results;
mod svg;
mod tables;
mod text;
mod trajectories;

pub(crate) use chart::Chart;
#[cfg(feature = "view")]
pub(crate) use colours::exit_colour;
#[cfg(feature = "view")]
pub(crate) use film::{Encoder, Ffmpeg, Film, FilmFormat, NoFfmpeg, SoundTrack, WaveFile};
pub(crate) use live::{LiveChart, RunHistory, Topic, Trace, TraceStyle};
#[cfg(feature = "view")]
pub(crate) use pictures::{PictureFiles, RgbPicture};
pub(crate) use plan::PlanPicture;
pub(crate) use report::Report;
#[cfg(feature = "view")]
pub(crate) use results::write_replay;
pub(crate) use results::{SUMMARY_FILE, add_results, is_result_file};
pub(crate) use svg::Svg;
pub(crate) use tables::write_table;
pub(crate) use text::{as_text, counted, figure, shell_command, shortened};
pub(crate) use trajectories::TrajectoryWriter;
