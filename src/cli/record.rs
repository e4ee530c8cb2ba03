//! `muster record`.

use std::path::{Path, PathBuf};

use bevy::math::UVec2;
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};

use super::args::{Settings, number_within};
use super::look::Look;
use super::open::open;
use super::table::counted;
use super::{Failure, print, tell};
use crate::export::{PictureFiles, PictureSink};
use crate::ui::Lettering;
use crate::view::{CameraChoice, Studio};

const PIXELS_EACH_WAY: std::ops::RangeInclusive<u32> = 16..=8192;
const LATEST_S: f64 = 1e6;
const FILMS: [&str; 6] = ["mp4", "gif", "mov", "mkv", "webm", "avi"];

#[derive(Args)]
pub(super) struct RecordArgs {
    /// A bundled scene's name, a .ron scene, or the .conf file of a picture plan
    scene: PathBuf,
    /// A still such as ship.png, or a sequence such as frame%04d.png
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// The time of the still, or of the first picture
    #[arg(long, value_name = "S", default_value = "0", allow_negative_numbers = true, value_parser = seconds)]
    from: f64,
    /// A sequence stops just before this time [default: the end of the run]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = seconds)]
    to: Option<f64>,
    /// Pictures for each simulated second
    #[arg(long, value_name = "N", default_value = "30", value_parser = |text: &str| number_within(text, 0.001, 1000.0))]
    fps: f64,
    /// In pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = size)]
    size: UVec2,
    /// Write the clock, the head count and the exits' labels into the picture
    #[arg(long)]
    labels: bool,
    #[command(flatten)]
    look: Look,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn record(args: &RecordArgs) -> Result<(), Failure> {
    check_output(&args.output)?;
    let mut files = PictureFiles::named(&args.output);
    let count = if files.is_sequence() { args.count()? } else { Some(1) };
    let site = open(&args.scene, &args.settings)?.site;
    let show = args.look.show(&site, args.settings.machine.simd, CameraChoice::Overview)?;
    let mut studio = Studio::open(show, args.size, Lettering { has_labels: args.labels })?;

    studio.play_to(args.from);
    if studio.playback().shown_s() < args.from && studio.playback().is_over() {
        tell(format_args!("warning: the run is over at {:.1} s, before --from", studio.playback().shown_s()));
    }
    if let Some(person) = studio.missing_person() {
        tell(format_args!("warning: person {} is not in the scene at {} s", person.0, args.from));
    }
    let written = shoot(&mut studio, args, count, &mut files)?;
    print(&format!("{}: {}", args.output.display(), counted(written, "picture", "pictures")))
}

/// Takes so many pictures, or else as many as it takes to show the end of the run. Returns how many.
fn shoot(
    studio: &mut Studio,
    args: &RecordArgs,
    count: Option<usize>,
    sink: &mut dyn PictureSink,
) -> Result<usize, Failure> {
    let progress = progress_bar(count);
    let mut taken = 0;
    loop {
        let time_s = args.from + taken as f64 / args.fps;
        studio.play_to(time_s);
        sink.add(&studio.picture()?)?;
        taken += 1;
        progress.set_message(format!("{time_s:.1} s"));
        progress.inc(1);
        if count.map_or(studio.playback().is_over(), |count| taken == count) {
            progress.finish_and_clear();
            return Ok(taken);
        }
    }
}

impl RecordArgs {
    /// The number of pictures before `--to`.
    fn count(&self) -> Result<Option<usize>, Failure> {
        /// So that 0.3 s at 10 a second are 3 pictures, however the numbers are rounded.
        const ROUNDING: f64 = 1e-6;
        match self.to {
            None => Ok(None),
            Some(to) if to > self.from => Ok(Some(((to - self.from) * self.fps - ROUNDING).ceil().max(1.0) as usize)),
            Some(to) => Err(Failure::Flag(format!("--to {to} must be later than --from {}", self.from))),
        }
    }
}

/// Before any work is done.
fn check_output(path: &Path) -> Result<(), Failure> {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let problem = if FILMS.contains(&ending.as_str()) {
        "Muster does not write video; record a sequence such as frame%04d.png, and join it with ffmpeg".to_owned()
    } else if ending != "png" {
        "the name must end in .png".to_owned()
    } else if !folder.is_dir() {
        format!("there is no folder {}", folder.display())
    } else if path.is_dir() {
        "it is a folder".to_owned()
    } else {
        return Ok(());
    };
    Err(Failure::Flag(format!("cannot record to {}: {problem}", path.display())))
}

fn progress_bar(count: Option<usize>) -> ProgressBar {
    let (bar, template) = match count {
        Some(count) => (ProgressBar::new(count as u64), "{bar:36} {pos}/{len} pictures, at {msg}, {eta} left"),
        None => (ProgressBar::no_length(), "{pos} pictures, at {msg}"),
    };
    bar.with_style(ProgressStyle::with_template(template).expect("the templates are valid"))
}

fn seconds(text: &str) -> Result<f64, String> {
    number_within(text, 0.0, LATEST_S)
}

fn size(text: &str) -> Result<UVec2, String> {
    let pixels = |text: &str| text.parse().ok().filter(|pixels| PIXELS_EACH_WAY.contains(pixels));
    let size =
        text.split_once(['x', 'X']).and_then(|(width, height)| Some(UVec2::new(pixels(width)?, pixels(height)?)));
    let (least, most) = PIXELS_EACH_WAY.into_inner();
    size.ok_or_else(|| format!("expected a width and a height such as 1280x720, each from {least} to {most}"))
}
