//! What the window saves: screenshots, films of itself, replays and charts.

mod window_film;

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy_egui::egui::{RichText, Ui};

use super::keyframes::{self, Keyframes};
use crate::disk::{self, WriteError, create_folder};
use crate::export::{self, LiveChart, PictureFiles, RgbPicture};
use crate::ui::paint::notices::Notices;
use crate::ui::paint::{captions, style};
use crate::ui::terminal::{Terminal, TerminalText};
use crate::view::Playback;
use window_film::WindowFilm;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (handle_requests, take_screenshot, report).chain());
}

pub enum CaptureRequest {
    Screenshot,
    /// Starts one, or stops it.
    Film,
    Replay,
    Chart(Box<LiveChart>),
}

impl CaptureRequest {
    fn is_offered(&self) -> bool {
        !(cfg!(target_family = "wasm") && matches!(self, Self::Film))
    }
}

#[derive(Resource)]
pub struct Capture {
    pub requests: Vec<CaptureRequest>,
    folder: PathBuf,
    stem: String,
    wants_screenshot: bool,
    film: Option<WindowFilm>,
    /// Yet to be told.
    outcomes: Vec<Result<String, String>>,
    terminal: Terminal,
}

impl Capture {
    pub fn new(folder: PathBuf, terminal: Terminal) -> Self {
        let (requests, stem, outcomes) = default();
        Self { requests, folder, stem, wants_screenshot: false, film: None, outcomes, terminal }
    }

    pub fn name_files_after(&mut self, scene_name: &str) {
        let words: Vec<&str> =
            scene_name.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let stem: String = words.join("-").to_lowercase().chars().take(40).collect();
        self.stem = if stem.is_empty() { "muster".to_owned() } else { stem };
    }

    /// A name that no file has yet.
    fn new_file(&self, ending: &str) -> Result<PathBuf, WriteError> {
        create_folder(&self.folder)?;
        let folder = self.folder.strip_prefix(".").unwrap_or(&self.folder);
        let mut names = (1..).map(|number| folder.join(format!("{}-{number}.{ending}", self.stem)));
        Ok(names.find(|name| !disk::exists(name)).expect("the numbers never run out"))
    }

    fn note(&mut self, saved: Result<PathBuf, WriteError>, advice: &str) {
        self.outcomes
            .push(saved.map(|path| format!("Saved {}{advice}", path.display())).map_err(|error| error.to_string()));
    }

    fn save_replay(&mut self, playback: &Playback, keyframes: &Keyframes) {
        let mut replay = playback.replay();
        keyframes.put_into(&mut replay.scene);
        let saved = self.new_file("replay.ron").and_then(|path| export::write_replay(&path, &replay).map(|()| path));
        let advice = format!(", with your path as --camera {}", keyframes::NAME);
        self.note(saved, if keyframes.0.is_empty() { "" } else { &advice });
    }

    fn save_chart(&mut self, chart: &LiveChart) {
        let saved = self.new_file("csv").and_then(|table| {
            let picture = self.new_file("svg")?;
            chart.write_csv(&table).and_then(|()| chart.write_svg(&picture))?;
            Ok(format!("Saved {} and {}", table.display(), picture.display()))
        });
        self.outcomes.push(saved.map_err(|error| error.to_string()));
    }

    fn save_screenshot(&mut self, picture: &RgbPicture) {
        let saved = self.new_file("png").and_then(|path| PictureFiles::single(&path).add(picture).map(|()| path));
        self.note(saved, "");
    }

    fn start_film(&mut self, size: UVec2) {
        match self.new_file("mp4").map_err(|error| error.to_string()).and_then(|path| WindowFilm::start(&path, size)) {
            Ok(film) => self.film = Some(film),
            Err(why) => self.outcomes.push(Err(why)),
        }
    }

    fn stop_film(&mut self, why: &str) {
        if let Some(film) = self.film.take() {
            self.note(film.finish(), why);
        }
    }

    /// To the terminal.
    fn print_outcomes(&mut self) {
        for outcome in self.outcomes.drain(..) {
            (self.terminal.0)(outcome.as_deref().map_or_else(|why| TerminalText::Warning(why), TerminalText::Line));
        }
    }
}

/// Closing the window loses no film.
impl Drop for Capture {
    fn drop(&mut self) {
        self.stop_film("");
        self.print_outcomes();
    }
}

pub fn show_buttons(ui: &mut Ui, capture: &mut Capture) {
    let film = match &capture.film {
        Some(film) => RichText::new(format!("⏹ {}", captions::clock(film.length_s()))).color(style::DANGER),
        None => RichText::new("⏺ Record"),
    };
    for (request, label, effect) in [
        (CaptureRequest::Replay, RichText::new("💾 Replay"), "Save the run, with all that you did in it (Ctrl+S)"),
        (CaptureRequest::Film, film, "Record the window, or stop (F3)"),
        (CaptureRequest::Screenshot, RichText::new("📷"), "Save a screenshot (F2)"),
    ] {
        if request.is_offered() && ui.button(label).on_hover_text(effect).clicked() {
            capture.requests.push(request);
        }
    }
}

fn handle_requests(
    mut capture: ResMut<Capture>,
    (playback, keyframes, mut notices): (Res<Playback>, Res<Keyframes>, ResMut<Notices>),
    window: Single<&Window>,
) {
    for request in std::mem::take(&mut capture.requests).into_iter().filter(CaptureRequest::is_offered) {
        notices.clear();
        match request {
            CaptureRequest::Screenshot => capture.wants_screenshot = true,
            CaptureRequest::Replay => capture.save_replay(&playback, &keyframes),
            CaptureRequest::Chart(chart) => capture.save_chart(&chart),
            CaptureRequest::Film if capture.film.is_some() => capture.stop_film(""),
            CaptureRequest::Film => capture.start_film(window.physical_size()),
        }
    }
}

/// Bevy takes one screenshot of a window in a picture, so the still and the film share it.
fn take_screenshot(mut capture: ResMut<Capture>, mut clock: ResMut<TimeUpdateStrategy>, mut commands: Commands) {
    let (is_screenshot, number) =
        (std::mem::take(&mut capture.wants_screenshot), capture.film.as_mut().map(WindowFilm::next_number));
    // A film is smooth however slowly its pictures are drawn.
    *clock = number.map_or(TimeUpdateStrategy::Automatic, |_| TimeUpdateStrategy::ManualDuration(window_film::PICTURE));
    if !is_screenshot && number.is_none() {
        return;
    }
    commands.spawn(Screenshot::primary_window()).observe(
        move |shot: On<ScreenshotCaptured>, mut capture: ResMut<Capture>| {
            let Ok(image) = shot.image.clone().try_into_dynamic() else {
                capture.outcomes.push(Err("this window's pixels are of a kind that cannot be saved".to_owned()));
                capture.film = None;
                return;
            };
            let picture =
                RgbPicture { size: shot.image.size(), pixels: image.into_rgb8().as_raw().as_chunks().0.to_vec() };
            if is_screenshot {
                capture.save_screenshot(&picture);
            }
            let Some((film, number)) = capture.film.as_mut().zip(number) else { return };
            if !film.fits(&picture) {
                capture.stop_film(": the window's size has changed");
            } else if let Err(error) = film.add(number, picture) {
                capture.film = None;
                capture.note(Err(error), "");
            }
        },
    );
}

fn report(mut capture: ResMut<Capture>, mut notices: ResMut<Notices>) {
    if let Some(outcome) = capture.outcomes.last() {
        notices.post(outcome.clone().unwrap_or_else(|why| format!("Not saved: {why}")));
    }
    capture.print_outcomes();
}
