//! Reads and paints the pictures that lie under floors.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::task::Poll;

use bevy::math::DVec2;
use bevy_egui::egui::{Color32, ColorImage, Context, Pos2, Rect, TextureHandle, TextureOptions, Vec2, pos2, vec2};
use image::{DynamicImage, imageops};

use super::canvas::{PlanCanvas, translucent};
use super::plan::{EditablePlan, Extent};
use crate::import::bitmap::read_picture;
use crate::ui::background::BackgroundTask;
use crate::ui::paint::notices::Notices;

/// In pixels. A larger picture is scaled down, and any is cut into tiles that every graphics card takes.
const LONGEST_SIDE: u32 = 4096;
const TILE_SIDE: u32 = 2048;
const SMALLEST_SIDE: u32 = 512;

/// The picture at one size. Thin lines would vanish from one that is shown much smaller than it is.
struct MipLevel<T> {
    size: Vec2,
    /// Each with its place, in pixels.
    tiles: Vec<(Rect, T)>,
}

enum UnderlayImage {
    Reading(BackgroundTask<Result<Vec<MipLevel<ColorImage>>, String>>),
    /// The largest first.
    Read(Vec<MipLevel<TextureHandle>>),
    Unreadable,
}

pub(super) struct Underlays {
    pictures: HashMap<PathBuf, UnderlayImage>,
    /// It goes under the floor once it has been read.
    chosen: Option<PathBuf>,
    pub opacity: f32,
}

impl Default for Underlays {
    fn default() -> Self {
        Self { pictures: HashMap::new(), chosen: None, opacity: 0.85 }
    }
}

fn file_under(plan: &EditablePlan) -> Option<PathBuf> {
    let file = plan.current_floor().underlay.as_ref()?.file.to_string_lossy().replace('\\', "/");
    Some(plan.draft.file().and_then(Path::parent).unwrap_or(Path::new("")).join(file))
}

fn read(file: &Path) -> Result<Vec<MipLevel<ColorImage>>, String> {
    let whole = DynamicImage::from(read_picture(file)?);
    let is_too_large = whole.width().max(whole.height()) > LONGEST_SIDE;
    let mut picture = if is_too_large { whole.thumbnail(LONGEST_SIDE, LONGEST_SIDE) } else { whole }.into_rgba8();
    let mut levels = Vec::new();
    loop {
        let (width, height) = picture.dimensions();
        let starts = |side| (0..side).step_by(TILE_SIDE as usize);
        let tiles = starts(height).flat_map(|y| starts(width).map(move |x| (x, y))).map(|(x, y)| {
            let tile = imageops::crop_imm(&picture, x, y, TILE_SIDE, TILE_SIDE).to_image();
            let place = Rect::from_min_size(pos2(x as f32, y as f32), vec2(tile.width() as f32, tile.height() as f32));
            (place, ColorImage::from_rgba_unmultiplied([tile.width() as usize, tile.height() as usize], &tile))
        });
        levels.push(MipLevel { size: vec2(width as f32, height as f32), tiles: tiles.collect() });
        if width.max(height) <= SMALLEST_SIDE {
            return Ok(levels);
        }
        picture = imageops::thumbnail(&picture, width.div_ceil(2), height.div_ceil(2));
    }
}

impl Underlays {
    pub fn take(&mut self, file: &Path) {
        let file = std::path::absolute(file).unwrap_or(file.to_owned());
        self.pictures.remove(&file);
        self.chosen = Some(file);
    }

    /// Returns the chosen picture, with its height over its width, as soon as it has been read.
    pub fn poll(&mut self, context: &Context, plan: &EditablePlan, notices: &mut Notices) -> Option<(PathBuf, f64)> {
        for file in [self.chosen.clone(), file_under(plan)].into_iter().flatten() {
            if let Err(cause) = self.load(context, &file) {
                self.chosen.take_if(|chosen| *chosen == file);
                notices.post(format!("Cannot read {} as a PNG or JPEG picture: {cause}", file.display()));
            }
        }
        let Some(height_over_width) = self.height_over_width(self.chosen.as_ref()?) else {
            notices.post("Reading the picture…".to_owned());
            return None;
        };
        notices.clear();
        Some((self.chosen.take()?, height_over_width))
    }

    /// Starts reading the file, or goes on with it. Says once why it cannot be read.
    fn load(&mut self, context: &Context, file: &Path) -> Result<(), String> {
        let start = |file: PathBuf| UnderlayImage::Reading(BackgroundTask::start(move || read(&file)));
        let picture = self.pictures.entry(file.to_owned()).or_insert_with(|| start(file.to_owned()));
        let UnderlayImage::Reading(job) = picture else { return Ok(()) };
        let Poll::Ready(levels) = job.poll() else { return Ok(()) };
        *picture = UnderlayImage::Unreadable;
        let upload = |(place, tile)| (place, context.load_texture("underlay", tile, TextureOptions::LINEAR));
        let upload = |MipLevel { size, tiles }| MipLevel { size, tiles: tiles.into_iter().map(upload).collect() };
        *picture = UnderlayImage::Read(levels.ok_or("it is damaged")??.into_iter().map(upload).collect());
        Ok(())
    }

    fn levels(&self, file: &Path) -> Option<&[MipLevel<TextureHandle>]> {
        if let UnderlayImage::Read(levels) = self.pictures.get(file)? { Some(levels) } else { None }
    }

    fn height_over_width(&self, file: &Path) -> Option<f64> {
        self.levels(file).map(|levels| f64::from(levels[0].size.y / levels[0].size.x))
    }

    pub fn extent(&self, plan: &EditablePlan) -> Option<Extent> {
        let (underlay, share) = (plan.current_floor().underlay.as_ref()?, self.height_over_width(&file_under(plan)?)?);
        let corner = DVec2::from(underlay.at);
        Some(Extent::around([corner, corner + DVec2::new(1.0, share) * underlay.width])).filter(|all| !all.is_empty())
    }

    /// `None` if there is no picture to paint.
    pub fn paint(&self, canvas: &PlanCanvas, plan: &EditablePlan) -> Option<()> {
        let (levels, place) = (self.levels(&file_under(plan)?)?, canvas.viewport.rect_of(self.extent(plan)?));
        let pixels = place.width() * canvas.painter.pixels_per_point();
        let level = levels.iter().rfind(|level| level.size.x >= pixels).unwrap_or(&levels[0]);
        let (whole, tint) = (Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), translucent(Color32::WHITE, self.opacity));
        for (tile, texture) in &level.tiles {
            let [min, max] = [tile.min, tile.max].map(|corner| place.lerp_inside(corner.to_vec2() / level.size));
            canvas.painter.image(texture.id(), Rect { min, max }, whole, tint);
        }
        Some(())
    }
}
