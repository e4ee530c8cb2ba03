//! The flags that `view` and `record` share: the camera, and what it shows.

use clap::Args;

use super::Failure;
use crate::scene::Arrangement;
use crate::sim::{FloorId, Site};
use crate::view::{CameraChoice, Overlay, Playback, Quality, Rig, ViewSetup};

#[derive(Args)]
#[command(next_help_heading = "The picture")]
pub(super) struct Look {
    #[arg(long, value_name = "NAME", help = format!("{} [default: overview]", CameraChoice::NAMES))]
    pub camera: Option<CameraChoice>,
    /// How the floors are arranged
    #[arg(long, value_name = "HOW", value_parser = super::choices::arrangement())]
    floors: Option<Arrangement>,
    /// The floor to show or to start on, by its name or its number from 0
    #[arg(long, value_name = "FLOOR")]
    floor: Option<String>,
    /// What to show besides the scene
    #[arg(long, value_name = "NAME", default_value = "none")]
    overlay: Overlay,
    /// How much work goes into each picture [default: light without a GPU, and high with one]
    #[arg(long)]
    quality: Option<Quality>,
}

impl Look {
    /// The show, paused at its start, with the usual camera if the flags name none.
    pub fn show(&self, playback: Playback, usual: CameraChoice) -> Result<ViewSetup, Failure> {
        let floor = self.floor.as_deref().map(|name| find_floor(playback.site(), name)).transpose()?;
        let camera = self.camera.clone().unwrap_or(usual);
        let is_plan = camera == CameraChoice::Plan;
        let rig = Rig::new(camera, floor, &playback).map_err(|why| Failure::refusal(format!("--camera: {why}")))?;
        Ok(ViewSetup {
            playback,
            rig,
            is_plan,
            arrangement: self.floors,
            floor,
            overlay: self.overlay,
            quality: self.quality,
        })
    }
}

fn find_floor(site: &Site, name: &str) -> Result<FloorId, Failure> {
    let floors = site.floors();
    let by_name = floors.iter().find(|floor| floor.name.to_lowercase() == name.to_lowercase());
    by_name.or_else(|| floors.get(name.parse::<usize>().ok()?)).map(|floor| floor.id).ok_or_else(|| {
        let known: Vec<String> = floors.iter().map(|floor| format!("{} ({})", floor.id.index(), floor.name)).collect();
        Failure::refusal(format!("--floor {name}: there is no such floor; the scene has {}", known.join(", ")))
    })
}
