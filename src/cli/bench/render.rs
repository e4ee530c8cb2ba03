//! `muster bench --render`.

use std::path::{Path, PathBuf};
use std::time::Instant;

use bevy::math::UVec2;
use clap::{Args, value_parser};
use serde::Serialize;

use crate::cli::terminal::table;
use crate::cli::{CliError, print, print_json};
use crate::export::figure;
use crate::lesson::open_scene;
use crate::scene::DEFAULT_SCENE;
use crate::sim::{Simd, Site};
use crate::study::bench::{hall, peak_memory_mb};
use crate::view::{CameraChoice, FollowMode, OffscreenRenderer, Overlay, Playback, Quality, Rig, ViewSetup};

pub(super) const SIZE: UVec2 = UVec2::new(1280, 720);
const PICTURES_PER_S: f64 = 15.0;
/// By then people are on the move.
pub(super) const UNDER_WAY_S: f64 = 30.0;
const CAMERAS: [(&str, CameraChoice); 3] = [
    ("overview", CameraChoice::Overview),
    ("visitor", CameraChoice::Visitor(None)),
    ("eyes", CameraChoice::Follow(FollowMode::Eyes, None)),
];

#[derive(Args)]
#[command(next_help_heading = "Drawing")]
pub(super) struct RenderArgs {
    /// Measure the drawing of a scene instead, at 1280x720
    #[arg(long, value_name = "SCENE", num_args = 0..=1, default_missing_value = DEFAULT_SCENE, group = "drawn")]
    #[arg(conflicts_with_all = ["scene", "people", "duration", "model", "set_up"])]
    pub render: Option<PathBuf>,
    /// Measure recording and seeking instead
    #[arg(long, value_name = "SCENE", num_args = 0..=1, default_missing_value = DEFAULT_SCENE, group = "drawn")]
    #[arg(conflicts_with_all = ["scene", "people", "duration", "model", "set_up"])]
    pub video: Option<PathBuf>,
    /// Pictures in each measurement
    #[arg(long, value_name = "N", default_value_t = 20, requires = "drawn", value_parser = value_parser!(u32).range(1..))]
    pub pictures: u32,
    /// The largest crowd to draw; a tenth and a hundredth of it are drawn too
    #[arg(long, value_name = "N", default_value_t = 50_000, requires = "render")]
    #[arg(value_parser = value_parser!(u32).range(100..=2_000_000))]
    crowd: u32,
}

#[derive(Serialize)]
struct RenderReport {
    adapter: String,
    scene: String,
    people: u32,
    cameras: Vec<CameraFigures>,
    crowds: Vec<CrowdFigures>,
}

#[derive(Serialize)]
struct CameraFigures {
    camera: &'static str,
    light_fps: f64,
    plain_fps: f64,
    ratio: f64,
}

#[derive(Serialize)]
struct CrowdFigures {
    people: u32,
    draw_calls: usize,
    fps: f64,
    /// Of the process so far.
    peak_memory_mb: Option<f64>,
}

pub(super) fn bench(scene: &Path, args: &RenderArgs, simd: Simd, as_json: bool) -> Result<(), CliError> {
    let document = open_scene(scene)?;
    let scene = &document.scene;
    let mut report = RenderReport {
        adapter: String::new(),
        scene: scene.name.clone(),
        people: 0,
        cameras: Vec::new(),
        crowds: Vec::new(),
    };

    // The crowds come first and in rising order, so that each peak of memory is their own.
    for people in [args.crowd / 100, args.crowd / 10, args.crowd] {
        let hall = Site::new(&hall(people))?;
        let mut renderer = renderer(&hall, simd, CameraChoice::Overview, Quality::Light, SIZE)?;
        let fps = pictures_per_s(&mut renderer, 0.0, args.pictures)?;
        report.crowds.push(CrowdFigures {
            people,
            draw_calls: renderer.draw_calls(),
            fps,
            peak_memory_mb: peak_memory_mb(),
        });
        report.adapter = renderer.adapter_name().to_owned();
    }
    let site = Site::new(scene).map_err(|error| document.locate_all(error))?;
    report.people = site.people();
    for (name, camera) in CAMERAS {
        let measure = |quality| {
            pictures_per_s(
                &mut renderer(&site, simd, camera.clone(), quality, SIZE)?,
                scene.alarm + UNDER_WAY_S,
                args.pictures,
            )
        };
        let (light_fps, plain_fps) = (measure(Quality::Light)?, measure(Quality::Plain)?);
        report.cameras.push(CameraFigures { camera: name, light_fps, plain_fps, ratio: light_fps / plain_fps });
    }
    if as_json { print_json(&report) } else { print(&describe(&report)) }
}

pub(super) fn renderer(
    site: &Site,
    simd: Simd,
    camera: CameraChoice,
    quality: Quality,
    size: UVec2,
) -> Result<OffscreenRenderer, CliError> {
    let playback = Playback::new(site, simd, false);
    let rig = Rig::new(camera, None, &playback).map_err(CliError::bad_input)?;
    let (quality, overlay) = (Some(quality), Overlay::default());
    Ok(OffscreenRenderer::open(ViewSetup { rig, quality, overlay, ..ViewSetup::of(playback) }, size, ())?)
}

/// The simulation's steps between the pictures count too, as they do in the window.
fn pictures_per_s(renderer: &mut OffscreenRenderer, from_s: f64, pictures: u32) -> Result<f64, CliError> {
    renderer.play_to(from_s);
    renderer.picture()?;
    let began = Instant::now();
    for picture in 1..=pictures {
        renderer.play_to(from_s + f64::from(picture) / PICTURES_PER_S);
        renderer.draw()?;
    }
    Ok(f64::from(pictures) / began.elapsed().as_secs_f64())
}

fn describe(RenderReport { adapter, scene, people, cameras, crowds }: &RenderReport) -> String {
    let cameras = cameras.iter().map(|row| {
        let [light, plain, ratio] = [row.light_fps, row.plain_fps, row.ratio].map(|value| figure(Some(value), 1));
        [row.camera.to_owned(), light, plain, ratio]
    });
    let crowds = crowds.iter().map(|row| {
        [row.people.to_string(), row.draw_calls.to_string(), figure(Some(row.fps), 1), figure(row.peak_memory_mb, 0)]
    });
    format!(
        "{}x{} on {adapter}\n\n{scene}, {people} people, in pictures per second\n{}\n\nThe hall, from above, in light quality\n{}",
        SIZE.x,
        SIZE.y,
        table(["Camera", "Light", "StandardMaterial", "Ratio"], cameras),
        table(["People", "Draw calls", "Pictures per second", "Peak memory (MB)"], crowds),
    )
}
