//! What is written over recorded pictures.

mod dashboard;
mod layout;
mod lettering;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, LayerId, Painter, vec2};
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::paint::captions::{self, TextSpan};
use super::paint::lens::Lens;
use super::paint::style::{self, GAP, TEXT};
use super::paint::{self, exit_labels, legend};
use crate::scene::Caption;
use crate::view::{ExitMarkers, OverlayLegend, OverviewCamera, Playback, Rig, Stacking};

pub(crate) use layout::{Pane, Split};
pub(crate) use lettering::{Item, Lettering};

/// With two runs in the picture, the title has a band of its own.
const TITLE_BAND: f32 = 46.0;
/// What the cards in the upper corners leave to the title.
const TITLE_WIDTH: f32 = 600.0;
const CAPTION_WIDTH: f32 = 980.0;
/// The room that a camera's own caption takes.
const CAMERA_CAPTION_HEIGHT: f32 = 88.0;

impl Plugin for Lettering {
    fn build(&self, app: &mut App) {
        app.insert_resource(self.clone())
            .insert_resource(self.fonts.clone())
            .add_plugins(paint::plugin)
            .add_systems(EguiPrimaryContextPass, (style::apply.run_if(run_once), draw).chain());
    }
}

fn draw(
    mut contexts: EguiContexts,
    (lettering, legend): (Res<Lettering>, Res<OverlayLegend>),
    (playback, rig): (Res<Playback>, Res<Rig>),
    (markers, stacking, mut viewpoint): (Res<ExitMarkers>, Res<Stacking>, ResMut<OverviewCamera>),
    camera: Single<(&Camera, &GlobalTransform)>,
) -> Result {
    let context = contexts.ctx_mut()?;
    style::scale_for(context, lettering.pane.film_size.as_vec2());
    let (painter, lens) = (context.layer_painter(LayerId::background()), Lens::new(*camera, context));
    let (own, whole) = (context.viewport_rect(), lettering.pane.whole(context.zoom_factor()));
    let has_title = lettering.has(Item::Title) && !lettering.title.is_empty();
    let band = (has_title && lettering.run_name.is_some()).then(|| whole.with_max_y(whole.min.y + TITLE_BAND));
    let free = own.with_min_y(band.map_or(0.0, |band| band.max.y.max(0.0)));
    // The lower of two panes leaves that room too, so that both runs have one scale.
    let band_height = band.map_or(0.0, |band| band.height());
    let has_chart =
        lettering.has(Item::Chart) && dashboard::has_room_for_a_chart(&lettering, own.height() - band_height);
    // In a tall pane the plan keeps below the chart, and in a wide one beside it.
    let is_tall = own.height() > 0.8 * own.width();
    let taken =
        f32::from(has_chart) * if is_tall { vec2(0.0, dashboard::SIZE.y) } else { vec2(dashboard::SIZE.x / 2.0, 0.0) };
    viewpoint.free.min = Vec2::new(taken.x / own.width(), (band_height + taken.y) / own.height()).min(Vec2::splat(0.4));

    let mut has_camera_caption = false;
    match &*rig {
        Rig::Tour(tour) if lettering.has(Item::Captions) => {
            captions::show_caption(&painter, free, &tour.caption(&playback));
            captions::mark_the_followed(&painter, &rig, &playback, &lens);
            has_camera_caption = true;
        }
        Rig::Follow(ride) if lettering.has(Item::Labels) => {
            captions::show_rider(&painter, free, ride, &playback);
            captions::mark_the_followed(&painter, &rig, &playback, &lens);
            has_camera_caption = true;
        }
        Rig::Overview | Rig::Orbit { .. } if lettering.has(Item::Labels) => {
            exit_labels::show(&painter, &playback, &markers, &stacking, &lens, None);
            captions::mark_the_walker(&painter, &playback, &stacking, &lens);
        }
        _ => {}
    }
    dashboard::show(&painter, free, &lettering, &playback, has_chart);
    if lettering.has(Item::Legend) && lettering.pane.is_last() {
        legend::show(context, free, &legend);
    }
    lettering.pane.draw_seam(&painter, free);
    if has_title {
        show_title(&painter, whole, band, &lettering.title);
    }
    if lettering.has(Item::Captions) {
        let foot = whole.center_bottom() - vec2(0.0, 2.0 * GAP + f32::from(has_camera_caption) * CAMERA_CAPTION_HEIGHT);
        let due = |caption: &&Caption| (caption.from..caption.to).contains(&(playback.picture_s() + 1e-6));
        let texts: Vec<&str> = lettering.captions.iter().filter(due).map(|caption| caption.text.as_str()).collect();
        if !texts.is_empty() {
            let text = captions::centred(
                &painter,
                TextSpan(&texts.join("\n"), 25.0, TEXT),
                CAPTION_WIDTH.min(0.9 * whole.width()),
                6,
            );
            captions::card_of(&painter, foot, Align2::CENTER_BOTTOM, vec2(20.0, 8.0), text);
        }
    }
    Ok(())
}

fn show_title(painter: &Painter, whole: egui::Rect, band: Option<egui::Rect>, title: &str) {
    match band {
        Some(band) => {
            let text = captions::centred(painter, TextSpan(title, 24.0, TEXT), band.width() - 2.0 * GAP, 1);
            painter.rect_filled(band, 0.0, style::PANEL);
            painter.galley(band.center() - vec2(0.0, text.size().y / 2.0), text, TEXT);
        }
        None => {
            let text = captions::centred(painter, TextSpan(title, 24.0, TEXT), TITLE_WIDTH.min(0.4 * whole.width()), 3);
            captions::card_of(painter, whole.center_top() + vec2(0.0, GAP), Align2::CENTER_TOP, vec2(18.0, 6.0), text);
        }
    }
}
