//! The window and its panels.

mod cameras;
mod captions;
mod capture;
mod chart;
mod exit_labels;
mod film;
mod floors;
mod fonts;
mod help;
mod hud;
mod inspector;
mod keyframes;
mod keys;
mod legend;
mod minimap;
mod notices;
mod parameters;
mod pick;
mod public;
mod search;
mod stage;
mod status;
mod steering;
mod style;
mod timeline;
mod toolbar;
mod tools;
mod window;
mod wording;

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, LayerId, UiBuilder};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};

use crate::view::{ExitMarkers, Legend, Overlay, Playback, Rig, Sound, Stacking, Vantage, Viewpoint};
use cameras::Mode;
pub(crate) use film::{Item, Lettering, Pane, Split};
pub(crate) use fonts::Fonts;
use pick::Lens;
pub(crate) use public::PublicScreen;
pub(crate) use search::{SearchNews, watch_search};
pub(crate) use window::{Outcome, WindowError, WindowOptions, open_window};

const RESULTS_HEIGHT: f32 = 150.0;

/// What the window and the recorder both need to draw over the picture.
fn lettering_plugin(app: &mut App) {
    app.add_plugins(EguiPlugin::default())
        // Labels then sit where this picture's camera sees them, and a new glyph is not a picture late.
        .configure_sets(PostUpdate, EguiPostUpdateSet::EndPass.after(CameraUpdateSystems))
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
}

fn plugin(app: &mut App) {
    app.add_plugins((lettering_plugin, steering::plugin, public::plugin, capture::plugin))
        .init_resource::<Panels>()
        .init_resource::<keyframes::Keyframes>()
        .init_resource::<notices::Notices>()
        .add_systems(EguiPrimaryContextPass, (style::apply.run_if(run_once), draw).chain());
}

/// What the user has opened and picked up.
#[derive(Resource, Default)]
struct Panels {
    tool: tools::Tool,
    shows_help: bool,
    hides_map: bool,
    hides_results: bool,
    topic: crate::export::Topic,
    shows_parameters: bool,
    draft: parameters::Draft,
    inspected: Option<crate::sim::PersonId>,
}

/// All that the panels, the keys and the mouse can read and change.
#[derive(bevy::ecs::system::SystemParam)]
struct Controls<'w> {
    playback: ResMut<'w, Playback>,
    rig: ResMut<'w, Rig>,
    viewpoint: ResMut<'w, Viewpoint>,
    stacking: ResMut<'w, Stacking>,
    overlay: ResMut<'w, Overlay>,
    sound: ResMut<'w, Sound>,
    panels: ResMut<'w, Panels>,
    hands: ResMut<'w, steering::Hands>,
    keyframes: ResMut<'w, keyframes::Keyframes>,
    capture: ResMut<'w, capture::Capture>,
    notices: ResMut<'w, notices::Notices>,
    vantage: Res<'w, Vantage>,
    markers: Res<'w, ExitMarkers>,
    public: Option<Res<'w, PublicScreen>>,
}

impl Controls<'_> {
    fn restart(&mut self) {
        self.rig.restart(&mut self.playback);
    }
}

fn draw(
    mut contexts: EguiContexts,
    mut controls: Controls,
    legend: Res<Legend>,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut map: Local<minimap::Minimap>,
) -> Result {
    let context = contexts.ctx_mut()?;
    let lens = Lens::new(*camera, context);
    let whole = UiBuilder::new().layer_id(LayerId::background()).max_rect(context.viewport_rect());
    let mut ui = egui::Ui::new(context.clone(), "window".into(), whole);

    keys::obey(context, &mut controls, &lens);
    let is_at_a_desk = controls.public.is_none();
    if !is_at_a_desk {
        style::scale_for(context, camera.0.logical_viewport_size().unwrap_or_default());
        egui::Panel::bottom("choices").frame(style::bar()).show(&mut ui, |ui| public::show(ui, &mut controls, &lens));
    } else if !controls.hands.holds_the_mouse {
        egui::Panel::top("toolbar").frame(style::bar()).show(&mut ui, |ui| toolbar::show(ui, &mut controls, &lens));
        egui::Panel::bottom("timeline")
            .frame(style::bar())
            .show(&mut ui, |ui| timeline::show(ui, &mut controls, &lens));
    }
    let is_from_above = matches!(Mode::of(&controls), Mode::Overview | Mode::Plan);
    let shows_results = is_from_above && is_at_a_desk && !controls.panels.hides_results;
    if shows_results {
        let panel = egui::Panel::bottom("results").frame(style::bar()).resizable(true).default_size(RESULTS_HEIGHT);
        panel.show(&mut ui, |ui| {
            ui.horizontal_top(|ui| {
                status::show(ui, &mut controls);
                chart::show(ui, controls.playback.chart(controls.panels.topic));
            });
        });
    }
    if controls.panels.shows_parameters && !controls.hands.holds_the_mouse {
        let panel = egui::Panel::right("parameters").frame(style::bar()).resizable(false).exact_size(parameters::WIDTH);
        panel.show(&mut ui, |ui| parameters::show(ui, &mut controls));
    }

    let free = ui.available_rect_before_wrap();
    stage::show(&mut ui, &mut controls, &lens);
    let painter = ui.painter_at(free);
    captions::mark_the_followed(&painter, &controls.rig, &controls.playback, &lens);
    hud::show(&painter, free, &mut controls);
    let mut corner = free.min + egui::Vec2::splat(style::GAP);
    if !shows_results {
        corner.y = captions::show_count(&painter, corner, &controls.playback).bottom() + style::GAP / 2.0;
    }
    if is_from_above {
        captions::mark_the_walker(&painter, &controls.playback, &controls.stacking, &lens);
        inspector::show(&painter, free, &mut controls, &lens);
        let card = floors::show(context, corner, free, &mut controls);
        // A long list would hide part of the plan.
        if controls.playback.site().floors().len() > 1 {
            controls.viewpoint.free.min.x = card.right() / context.viewport_rect().width();
        }
    }
    if let Some(floor) =
        controls.vantage.inside.filter(|_| !controls.panels.hides_map && !Mode::of(&controls).is_a_show())
    {
        map.show(&painter, free, &controls.playback, floor, &lens);
    }
    captions::show_legend(context, free, &legend);
    controls.notices.show(&painter, free);
    help::show(context, free, &mut controls);
    Ok(())
}

fn colour32(colour: Srgba) -> Color32 {
    let [red, green, blue] = colour.to_u8_array_no_alpha();
    Color32::from_rgb(red, green, blue)
}

fn exit_colour32(exit: crate::sim::ExitId) -> Color32 {
    colour32(crate::view::exit_colour(exit))
}
