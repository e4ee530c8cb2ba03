//! `muster bench --video`.

use std::path::Path;
use std::time::{Duration, Instant};

use bevy::math::UVec2;
use serde::Serialize;

use super::render::{RenderArgs, SIZE, UNDER_WAY_S, renderer};
use crate::cli::terminal::table;
use crate::cli::{CliError, print, print_json};
use crate::disk::WriteError;
use crate::export::{Encoder, Ffmpeg, Film, FilmFormat, figure};
use crate::lesson::open_scene;
use crate::sim::{Simd, Site};
use crate::study::bench::peak_memory_mb;
use crate::view::{CameraChoice, OffscreenRenderer, Playback, Quality};

const FPS: f64 = 30.0;
/// Small, or the long film would take many minutes.
const LONG_FILM: FilmFormat = FilmFormat { size: UVec2::new(640, 360), fps: 10.0 };
const LENGTHS_S: [f64; 2] = [10.0, 100.0];
const SEEKS: u32 = 60;

#[derive(Serialize)]
struct VideoReport {
    adapter: String,
    scene: String,
    memory: Vec<Memory>,
    encoders: Vec<EncoderFigures>,
    seeks: Seeks,
}

#[derive(Serialize)]
struct Memory {
    film_s: f64,
    peak_memory_mb: Option<f64>,
}

#[derive(Serialize)]
struct EncoderFigures {
    encoder: &'static str,
    drawing_ms: f64,
    recording_ms: f64,
    /// As a share of the drawing.
    adds: f64,
}

#[derive(Serialize)]
struct Seeks {
    run_s: f64,
    looking_ahead_s: f64,
    mean_s: f64,
    longest_s: f64,
}

pub(super) fn bench(scene: &Path, args: &RenderArgs, simd: Simd, as_json: bool) -> Result<(), CliError> {
    let document = open_scene(scene)?;
    let site = Site::new(&document.scene).map_err(|error| document.locate_all(error))?;
    let folder = tempfile::tempdir().map_err(WriteError::at(&std::env::temp_dir()))?;
    let file = folder.path().join("film.mp4");

    // First, so that the peaks are its own.
    let memory = memory(&mut renderer(&site, simd, CameraChoice::Orbit, Quality::Light, LONG_FILM.size)?, &file)?;
    // With a camera that moves, the encoder can reuse little.
    let mut renderer = renderer(&site, simd, CameraChoice::Orbit, Quality::Light, SIZE)?;
    renderer.play_to(document.scene.alarm + UNDER_WAY_S);
    renderer.picture()?;
    let ffmpeg = Ffmpeg::find().ok().map(|ffmpeg| ("ffmpeg", Encoder::Ffmpeg(ffmpeg)));
    let mut encoders = Vec::new();
    for (name, encoder) in [("built-in", Encoder::BuiltIn)].into_iter().chain(ffmpeg) {
        let drawing_ms = ms_per_picture(&mut renderer, args.pictures, None)?;
        let film = Film::create(&file, FilmFormat { size: SIZE, fps: FPS }, encoder)?;
        let recording_ms = ms_per_picture(&mut renderer, args.pictures, Some(film))?;
        encoders.push(EncoderFigures {
            encoder: name,
            drawing_ms,
            recording_ms,
            adds: recording_ms / drawing_ms - 1.0,
        });
    }
    let (adapter, scene) = (renderer.adapter_name().to_owned(), document.scene.name.clone());
    let report = VideoReport { adapter, scene, memory, encoders, seeks: seeks(&site, simd) };
    if as_json { print_json(&report) } else { print(&describe(&report)) }
}

fn memory(renderer: &mut OffscreenRenderer, file: &Path) -> Result<Vec<Memory>, CliError> {
    let mut film = Film::create(file, LONG_FILM, Encoder::BuiltIn)?;
    let mut peaks = Vec::new();
    for film_s in LENGTHS_S {
        while renderer.playback().picture_s() < film_s {
            film.add(renderer.picture()?)?;
            renderer.play_to(renderer.playback().picture_s() + 1.0 / LONG_FILM.fps);
        }
        peaks.push(Memory { film_s, peak_memory_mb: peak_memory_mb() });
    }
    film.finish()?;
    Ok(peaks)
}

/// With a film, until its file is whole.
fn ms_per_picture(renderer: &mut OffscreenRenderer, pictures: u32, mut film: Option<Film>) -> Result<f64, CliError> {
    let began = Instant::now();
    for _ in 0..pictures {
        renderer.play_to(renderer.playback().picture_s() + 1.0 / FPS);
        match &mut film {
            Some(film) => film.add(renderer.picture()?)?,
            None => renderer.draw()?,
        }
    }
    film.map(Film::finish).transpose()?;
    Ok(1000.0 * began.elapsed().as_secs_f64() / f64::from(pictures))
}

fn seeks(site: &Site, simd: Simd) -> Seeks {
    /// Its multiples lie evenly and in no order.
    const GOLDEN: f64 = 0.618_033_988_75;
    let (mut playback, began) = (Playback::new(site, simd, false), Instant::now());
    playback.keep_history();
    while !playback.timeline().is_complete {
        std::thread::sleep(Duration::from_millis(20));
    }
    let (run_s, looking_ahead_s) = (playback.timeline().known_s, began.elapsed().as_secs_f64());
    let seek_s = |turn: u32| {
        let (began, time_s) = (Instant::now(), run_s * (f64::from(turn) * GOLDEN).fract());
        playback.seek(time_s);
        while playback.is_seeking() {
            playback.seek(time_s);
        }
        began.elapsed().as_secs_f64()
    };
    let times_s: Vec<f64> = (1..=SEEKS).map(seek_s).collect();
    let (mean_s, longest_s) = (times_s.iter().sum::<f64>() / f64::from(SEEKS), times_s.into_iter().fold(0.0, f64::max));
    Seeks { run_s, looking_ahead_s, mean_s, longest_s }
}

fn describe(VideoReport { adapter, scene, memory, encoders, seeks }: &VideoReport) -> String {
    let memory = memory.iter().map(|row| [figure(Some(row.film_s), 0), figure(row.peak_memory_mb, 0)]);
    let encoders = encoders.iter().map(|row| {
        let [drawing, recording, adds] =
            [row.drawing_ms, row.recording_ms, 100.0 * row.adds].map(|value| figure(Some(value), 0));
        [row.encoder.to_owned(), drawing, recording, adds]
    });
    let Seeks { run_s, looking_ahead_s, mean_s, longest_s } = seeks;
    format!(
        "{scene}, in light quality on {adapter}\n\n{}\n\nOne picture at {}x{}\n{}\n\n\
         {SEEKS} seeks in a run of {run_s:.0} s, which was known after {looking_ahead_s:.1} s: \
         {mean_s:.2} s on average, and {longest_s:.2} s at most",
        table(["Film (s)", "Peak memory (MB)"], memory),
        SIZE.x,
        SIZE.y,
        table(["Encoder", "Drawing (ms)", "Recording (ms)", "Adds (%)"], encoders),
    )
}
