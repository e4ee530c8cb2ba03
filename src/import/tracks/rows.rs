//! From the rows of a file, in any order and in its own units, to tracks.

use std::ops::RangeInclusive;
use std::path::Path;

use bevy::math::DVec2;

use super::header::Unit;
use crate::import::imported::warning;
use crate::scene::InputError;
use crate::sim::{FASTEST_M_S, Sample, Track, Tracks};

pub(super) const MOST_ROWS: usize = 20_000_000;
const MOST_PEOPLE: usize = 100_000;
const LONGEST_S: f64 = 86_400.0;
const WIDEST_M: f64 = 2000.0;
const LARGEST_NUMBER: f64 = 1e12;
const FRAMES_PER_S: RangeInclusive<f64> = 0.01..=1000.0;
/// That of most video cameras.
const USUAL_FRAMES_PER_S: f64 = 25.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Row {
    id: i64,
    frame: i64,
    position: DVec2,
    height: Option<f32>,
}

impl Row {
    /// The row, or what is wrong with its numbers.
    pub fn new([id, frame, x, y]: [f64; 4], height: Option<f64>) -> Result<Self, String> {
        let numbers = [id, frame, x, y].into_iter().chain(height);
        if let Some(absurd) = numbers.into_iter().find(|number| number.is_nan() || number.abs() > LARGEST_NUMBER) {
            return Err(format!("{absurd:e} is not a number within the limit of {LARGEST_NUMBER:e}"));
        }
        for (column, number) in [("id", id), ("frame", frame)] {
            if number.fract() != 0.0 {
                return Err(format!("the {column} must be a whole number, not {number}"));
            }
        }
        Ok(Self { id: id as i64, frame: frame as i64, position: DVec2::new(x, y), height: height.map(|z| z as f32) })
    }
}

/// What a file holds. What it does not say is guessed.
pub(super) struct Table {
    pub rows: Vec<Row>,
    pub frames_per_s: Option<f64>,
    pub unit: Option<Unit>,
}

impl Table {
    pub fn into_tracks(mut self, path: &Path) -> Result<Tracks, InputError> {
        let file = path.display();
        let refusal = |cause: String| InputError::plain(format!("cannot use the tracks in {file}: {cause}"));
        let mut warnings = Vec::new();
        let repeats = self.put_in_order().map_err(refusal)?;
        if repeats > 0 {
            warnings.push(warning(format!("{file}: rows that repeat another were skipped: {repeats}"), None));
        }
        let frames_per_s = self.frames_per_s.unwrap_or_else(|| {
            let message = format!("{file} gives no frame rate; guessed {USUAL_FRAMES_PER_S} frames a second");
            warnings
                .push(warning(message, Some("if that is wrong, begin the file with a line like `# framerate: 16`")));
            USUAL_FRAMES_PER_S
        });
        if !FRAMES_PER_S.contains(&frames_per_s) {
            let (least, most) = FRAMES_PER_S.into_inner();
            return Err(refusal(format!("a frame rate of {frames_per_s} is outside the limits of {least} to {most}")));
        }
        let brisk_per_s = self.brisk_pace_per_frame(frames_per_s) * frames_per_s;
        let unit = self.unit.unwrap_or_else(|| {
            let unit = if brisk_per_s > FASTEST_M_S / 2.0 { Unit::Centimetres } else { Unit::Metres };
            let message = format!("{file} gives no unit; guessed {}, from how fast people move", unit.name());
            let help = "if that is wrong, begin the file with `# id frame x/m y/m z/m`, or the same with cm or mm";
            warnings.push(warning(message, Some(help)));
            unit
        });
        let brisk_m_s = brisk_per_s / unit.per_metre();
        if brisk_m_s > FASTEST_M_S / 2.0 {
            let message = format!("the people in {file} move at {brisk_m_s:.0} m/s");
            warnings.push(warning(message, Some("check the file's unit and frame rate")));
        }
        // Times that were rounded to frames are not quite evenly apart.
        let usual_gap = self.gaps().min().unwrap_or(1);
        let bridged = self.gaps().filter(|&gap| 2 * gap > 3 * usual_gap).count();
        if bridged > 0 {
            warnings.push(warning(format!("{file}: gaps in tracks were bridged by straight lines: {bridged}"), None));
        }
        let name = path.file_stem().unwrap_or_default().to_string_lossy().replace(char::is_control, " ");
        let tracks = Tracks { name, people: self.tracks(frames_per_s, unit), ground: None, warnings };
        check_limits(&tracks).map_err(refusal)?;
        Ok(tracks)
    }

    /// In frames, between each two rows of one person.
    fn gaps(&self) -> impl Iterator<Item = i64> {
        self.rows.windows(2).filter(|pair| pair[0].id == pair[1].id).map(|pair| pair[1].frame - pair[0].frame)
    }

    /// Returns how many rows were there twice.
    fn put_in_order(&mut self) -> Result<usize, String> {
        let given = self.rows.len();
        self.rows.sort_by_key(|row| (row.id, row.frame));
        self.rows.dedup();
        match self.rows.windows(2).find(|pair| (pair[0].id, pair[0].frame) == (pair[1].id, pair[1].frame)) {
            Some(&[Row { id, frame, .. }, _]) => Err(format!("person {id} is in two places at frame {frame}")),
            _ if given == 0 => Err("it has no rows of `id frame x y`".to_owned()),
            _ => Ok(given - self.rows.len()),
        }
    }

    /// The distance per frame that is passed a tenth of the time, over stretches of about a second.
    fn brisk_pace_per_frame(&self, frames_per_s: f64) -> f64 {
        let rows_per_s = frames_per_s as usize / self.gaps().min().unwrap_or(1) as usize;
        let stretches = self.rows.chunk_by(|a, b| a.id == b.id).flat_map(|own| own.chunks(rows_per_s + 2));
        let pace = |stretch: &[Row]| match stretch {
            [from, .., to] => Some(from.position.distance(to.position) / (to.frame - from.frame) as f64),
            _ => None,
        };
        let mut paces: Vec<f64> = stretches.filter_map(pace).filter(|&pace| pace > 0.0).collect();
        paces.sort_by(f64::total_cmp);
        paces.get(paces.len() * 9 / 10).copied().unwrap_or(0.0)
    }

    fn tracks(&self, frames_per_s: f64, unit: Unit) -> Vec<Track> {
        let first_frame = self.rows.iter().map(|row| row.frame).min().unwrap_or(0);
        let sample = |row: &Row| Sample {
            time_s: (row.frame - first_frame) as f64 / frames_per_s,
            position: row.position / unit.per_metre(),
            height_m: row.height.map(|height| height / unit.per_metre() as f32),
        };
        let track = |own: &[Row]| Track { id: own[0].id, samples: own.iter().map(sample).collect() };
        self.rows.chunk_by(|a, b| a.id == b.id).map(track).collect()
    }
}

fn check_limits(tracks: &Tracks) -> Result<(), String> {
    let (least, greatest) = tracks.corners();
    let (people, duration_s, across_m) = (tracks.people.len(), tracks.duration_s(), (greatest - least).max_element());
    if people > MOST_PEOPLE {
        Err(format!("{people} people are past the limit of {MOST_PEOPLE}"))
    } else if duration_s > LONGEST_S {
        Err(format!("they last {duration_s:.0} s, past the limit of {LONGEST_S} s"))
    } else if across_m > WIDEST_M {
        Err(format!("they are {across_m:.0} m across, past the limit of {WIDEST_M} m"))
    } else {
        Ok(())
    }
}
