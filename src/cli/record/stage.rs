//! The run that a recording shows, or the two, each in a studio of its own.

use bevy::math::UVec2;

use super::args::RecordArgs;
use super::order::{Order, Product};
use crate::cli::open::{Opened, open, prepare, read_changed};
use crate::cli::{Failure, warn};
use crate::export::RgbPicture;
use crate::ui::{Fonts, Item, Lettering, Pane, Split};
use crate::view::{CameraChoice, OffscreenRenderer, Playback, ViewSetup};

/// Opens the scene, and the second one if there is one.
pub(super) fn open_runs(args: &RecordArgs) -> Result<Vec<Opened>, Failure> {
    let mut runs = vec![open(&args.scene, &args.settings)?];
    if let Some((scene, changes)) = args.versus.second(&args.scene)? {
        runs.push(prepare(&read_changed(scene, &args.settings, &changes)?)?);
    }
    Ok(runs)
}

/// Fails if the flags name a camera or a floor that the run does not have.
pub(super) fn show_of(run: &Opened, args: &RecordArgs, speed: f64) -> Result<ViewSetup, Failure> {
    let mut playback = Playback::opening(run, args.settings.machine.simd);
    playback.speed = speed;
    args.look.show(playback, CameraChoice::Overview)
}

pub(super) struct Stage {
    sets: Vec<Set>,
    size: UVec2,
}

struct Set {
    renderer: OffscreenRenderer,
    pane: Pane,
}

impl Stage {
    pub fn open(
        args: &RecordArgs,
        order: &Order,
        runs: &[Opened],
        shows: Vec<ViewSetup>,
        end_s: f64,
    ) -> Result<Self, Failure> {
        let (size, scene) = (order.format.size, runs[0].site.scene());
        let (panes, names) = match runs {
            [first, second] => {
                (Pane::halves(size, args.split.unwrap_or(Split::Columns)).into(), names(args, [first, second]).into())
            }
            _ => (vec![Pane::filling(size)], Vec::new()),
        };
        let title = args.words.title.as_ref().unwrap_or(&scene.name);
        let captions = [scene.captions.as_slice(), &args.words.caption].concat();
        let words = captions.iter().map(|caption| &caption.text).chain([title]).chain(&names).map(String::as_str);
        let fonts = Fonts::covering(runs.iter().map(|run| &run.site), words);
        warn(fonts.warning());

        let mut sets = Vec::new();
        for (show, pane) in shows.into_iter().zip(panes) {
            let (items, run_name) = (items(args, order.product), names.get(sets.len()).cloned());
            let (title, captions, fonts) = (title.clone(), captions.clone(), fonts.clone());
            let renderer = OffscreenRenderer::open(
                show,
                pane.size,
                Lettering { items, title, captions, end_s, pane, run_name, fonts },
            )?;
            sets.push(Set { renderer, pane });
        }
        Ok(Self { sets, size })
    }

    pub fn first(&mut self) -> &mut OffscreenRenderer {
        &mut self.sets[0].renderer
    }

    pub fn play_to(&mut self, time_s: f64, speed: f64) {
        for Set { renderer, .. } in &mut self.sets {
            renderer.set_speed(speed);
            renderer.play_to(time_s);
        }
    }

    pub fn picture(&mut self) -> Result<RgbPicture, Failure> {
        if let [only] = &mut self.sets[..] {
            return Ok(only.renderer.picture()?);
        }
        let mut picture = RgbPicture { size: self.size, pixels: vec![[0; 3]; self.size.element_product() as usize] };
        for Set { renderer, pane } in &mut self.sets {
            picture.paste(&renderer.picture()?, pane.corner);
        }
        Ok(picture)
    }
}

/// Words that were given are shown, whatever the list says.
fn items(args: &RecordArgs, product: Product) -> Vec<Item> {
    let mut items = match (&args.words.show[..], product) {
        ([], Product::Film(_)) => vec![Item::All],
        ([], Product::Still | Product::Sequence) => vec![Item::Legend, Item::Captions],
        (listed, _) => listed.to_vec(),
    };
    items.extend(args.words.title.as_ref().map(|_| Item::Title));
    items.extend(args.words.caption.first().map(|_| Item::Captions));
    items
}

/// Whatever tells the two apart.
fn names(args: &RecordArgs, runs: [&Opened; 2]) -> [String; 2] {
    let scenes = runs.map(|run| run.site.scene().name.clone());
    args.versus.given_names().unwrap_or_else(|| match &args.versus.scene {
        Some(other) if scenes[0] == scenes[1] => [&args.scene, other].map(|file| file.display().to_string()),
        _ => scenes,
    })
}
