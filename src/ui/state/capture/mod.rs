//! What the window saves: screenshots, films of itself, replays and charts.

mod take;

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::time::TimeUpdateStrategy;
use bevy_egui::egui::{RichText, Ui};

use super::keyframes::{self, Keyframes};
use crate::disk::{WriteError, create_folder};
use crate::export::{self, LiveChart, PictureFiles, RgbPicture};
use crate::ui::paint::notices::Notices;
use crate::ui::paint::{captions, style};
use crate::ui::terminal::{Terminal, TerminalText};
use crate::view::Playback;
use take::WindowFilm;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (fulfil_wishes, photograph, report).chain());
}

pub enum CaptureRequest {
    Screenshot,
    /// Starts one, or stops it.
    Film,
    Replay,
    Chart(Box<LiveChart>),
}

#[derive(Resource)]
pub struct Capture {
    pub wishes: Vec<CaptureRequest>,
    folder: PathBuf,
    stem: String,
    wants_a_still: bool,
    take: Option<WindowFilm>,
    /// Yet to be told.
    news: Vec<Result<String, String>>,
    terminal: Terminal,
}

impl Capture {
    pub fn new(folder: PathBuf, terminal: Terminal) -> Self {
        let (wishes, stem, news) = default();
        Self { wishes, folder, stem, wants_a_still: false, take: None, news, terminal }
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
        Ok(names.find(|name| !name.exists()).expect("the numbers never run out"))
    }

    fn note(&mut self, saved: Result<PathBuf, WriteError>, advice: &str) {
        self.news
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
        self.news.push(saved.map_err(|error| error.to_string()));
    }

    fn save_still(&mut self, picture: &RgbPicture) {
        let saved = self.new_file("png").and_then(|path| PictureFiles::single(&path).add(picture).map(|()| path));
        self.note(saved, "");
    }

    fn start_film(&mut self, size: UVec2) {
        match self.new_file("mp4").map_err(|error| error.to_string()).and_then(|path| WindowFilm::start(&path, size)) {
            Ok(take) => self.take = Some(take),
            Err(why) => self.news.push(Err(why)),
        }
    }

    fn stop_film(&mut self, why: &str) {
        if let Some(take) = self.take.take() {
            self.note(take.finish(), why);
        }
    }

    /// To the terminal.
    fn tell_news(&mut self) {
        for news in self.news.drain(..) {
            (self.terminal.0)(news.as_deref().map_or_else(|why| TerminalText::Warning(why), TerminalText::Line));
        }
    }
}

/// Closing the window loses no film.
impl Drop for Capture {
    fn drop(&mut self) {
        self.stop_film("");
        self.tell_news();
    }
}

pub fn show_buttons(ui: &mut Ui, capture: &mut Capture) {
    let film = match &capture.take {
        Some(take) => RichText::new(format!("⏹ {}", captions::clock(take.length_s()))).color(style::DANGER),
        None => RichText::new("⏺ Record"),
    };
    for (wish, label, effect) in [
        (CaptureRequest::Replay, RichText::new("💾 Replay"), "Save the run, with all that you did in it (Ctrl+S)"),
        (CaptureRequest::Film, film, "Record the window, or stop (F3)"),
        (CaptureRequest::Screenshot, RichText::new("📷"), "Save a screenshot (F2)"),
    ] {
        if ui.button(label).on_hover_text(effect).clicked() {
            capture.wishes.push(wish);
        }
    }
}

fn fulfil_wishes(
    mut capture: ResMut<Capture>,
    (playback, keyframes, mut notices): (Res<Playback>, Res<Keyframes>, ResMut<Notices>),
    window: Single<&Window>,
) {
    for wish in std::mem::take(&mut capture.wishes) {
        notices.clear();
        match wish {
            CaptureRequest::Screenshot => capture.wants_a_still = true,
            CaptureRequest::Replay => capture.save_replay(&playback, &keyframes),
            CaptureRequest::Chart(chart) => capture.save_chart(&chart),
            CaptureRequest::Film if capture.take.is_some() => capture.stop_film(""),
            CaptureRequest::Film => capture.start_film(window.physical_size()),
        }
    }
}

/// Bevy takes one screenshot of a window in a picture, so the still and the film share it.
fn photograph(mut capture: ResMut<Capture>, mut clock: ResMut<TimeUpdateStrategy>, mut commands: Commands) {
    let (is_a_still, number) =
        (std::mem::take(&mut capture.wants_a_still), capture.take.as_mut().map(WindowFilm::next_number));
    // A film is smooth however slowly its pictures are drawn.
    *clock = number.map_or(TimeUpdateStrategy::Automatic, |_| TimeUpdateStrategy::ManualDuration(take::PICTURE));
    if !is_a_still && number.is_none() {
        return;
    }
    commands.spawn(Screenshot::primary_window()).observe(
        move |shot: On<ScreenshotCaptured>, mut capture: ResMut<Capture>| {
            let Ok(image) = shot.image.clone().try_into_dynamic() else {
                capture.news.push(Err("this window's pixels are of a kind that cannot be saved".to_owned()));
                capture.take = None;
                return;
            };
            let picture =
                RgbPicture { size: shot.image.size(), pixels: image.into_rgb8().as_raw().as_chunks().0.to_vec() };
            if is_a_still {
                capture.save_still(&picture);
            }
            let Some((take, number)) = capture.take.as_mut().zip(number) else { return };
            if !take.fits(&picture) {
                capture.stop_film(": the window's size has changed");
            } else if let Err(error) = take.add(number, picture) {
                capture.take = None;
                capture.note(Err(error), "");
            }
        },
    );
}

fn report(mut capture: ResMut<Capture>, mut notices: ResMut<Notices>) {
    if let Some(news) = capture.news.last() {
        notices.post(news.clone().unwrap_or_else(|why| format!("Not saved: {why}")));
    }
    capture.tell_news();
}
