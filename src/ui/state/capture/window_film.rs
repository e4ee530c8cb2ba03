//! A film of the window, while it is being made.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use bevy::math::UVec2;

use crate::disk::WriteError;
use crate::export::{Encoder, Film, FilmFormat, RgbPicture};

const FPS: u32 = 30;
pub(super) const PICTURE: Duration = Duration::from_nanos(1_000_000_000 / FPS as u64);
/// Screenshots can overtake each other, by fewer than so many.
const HELD_BACK: usize = 3;

pub(super) struct WindowFilm {
    film: Film,
    window_size: UVec2,
    ordered: u32,
    last_ordered_at: Instant,
    arrived: BTreeMap<u32, RgbPicture>,
}

impl WindowFilm {
    pub fn start(path: &Path, window_size: UVec2) -> Result<Self, String> {
        let (encoder, format) = (Encoder::for_mp4(), FilmFormat { size: even(window_size), fps: FPS.into() });
        encoder.why_unfit(format).map_or(Ok(()), Err)?;
        let film = Film::create(path, format, encoder).map_err(|error| error.to_string())?;
        Ok(Self { film, window_size, ordered: 0, last_ordered_at: Instant::now(), arrived: BTreeMap::new() })
    }

    pub fn length_s(&self) -> f64 {
        f64::from(self.ordered) / f64::from(FPS)
    }

    /// Waits until the next picture is due, or a fast machine would play too fast to be worked.
    pub fn next_number(&mut self) -> u32 {
        std::thread::sleep(PICTURE.saturating_sub(self.last_ordered_at.elapsed()));
        (self.ordered, self.last_ordered_at) = (self.ordered + 1, Instant::now());
        self.ordered
    }

    pub fn fits(&self, picture: &RgbPicture) -> bool {
        picture.size == self.window_size
    }

    pub fn add(&mut self, number: u32, picture: RgbPicture) -> Result<(), WriteError> {
        self.arrived.insert(number, picture.cropped(even(self.window_size)));
        self.pass_on_all_but(HELD_BACK)
    }

    pub fn finish(mut self) -> Result<PathBuf, WriteError> {
        self.pass_on_all_but(0)?;
        self.film.finish()?.keep()
    }

    fn pass_on_all_but(&mut self, count: usize) -> Result<(), WriteError> {
        while self.arrived.len() > count
            && let Some((_, picture)) = self.arrived.pop_first()
        {
            self.film.add(picture)?;
        }
        Ok(())
    }
}

fn even(size: UVec2) -> UVec2 {
    size / 2 * 2
}
