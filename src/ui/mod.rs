//! The window and its panels.

mod background;
mod cameras;
mod captions;
mod capture;
mod chart;
mod desk;
mod editor;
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
mod lesson;
mod minimap;
mod modifiers;
mod notices;
mod parameters;
mod pick;
mod projector;
mod public;
mod results;
mod run_screen;
mod search;
mod seeds;
mod set_up;
mod stage;
mod start;
mod status;
mod steering;
mod style;
mod terminal;
mod timeline;
mod toolbar;
mod tools;
mod versus;
mod window;
mod wording;

use bevy::asset::AssetEventSystems;
use bevy::camera::CameraUpdateSystems;
use bevy::prelude::*;
use bevy_egui::egui::{self, Color32, LayerId, UiBuilder};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPostUpdateSet, EguiPrimaryContextPass};

use crate::view::{ExitMarkers, Overlay, Playback, Rig, Sound, Stacking, Twin, Vantage, Viewpoint};
use desk::Screen;
pub(crate) use desk::{Greeting, Own, Started, Subject};
pub(crate) use film::{Item, Lettering, Pane, Split};
pub(crate) use fonts::Fonts;
use pick::Lens;
pub(crate) use public::PublicScreen;
pub(crate) use search::{SearchNews, watch_search};
pub(crate) use terminal::{Outcome, Terminal};
pub(crate) use versus::Rival;
pub(crate) use window::{Display, WindowError, WindowOptions};

/// What the window and the recorder both need to draw over the picture.
fn lettering_plugin(app: &mut App) {
    app.add_plugins(EguiPlugin::default())
        // Labels then sit where this picture's camera sees them, and a new glyph is not a picture late.
        .configure_sets(PostUpdate, EguiPostUpdateSet::EndPass.after(CameraUpdateSystems))
        .configure_sets(PostUpdate, EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems));
}

fn plugin(app: &mut App) {
    app.add_plugins((lettering_plugin, steering::plugin, public::plugin, capture::plugin))
        .add_plugins((desk::plugin, modifiers::plugin, projector::plugin, terminal::plugin))
        .init_resource::<Panels>()
        .init_resource::<notices::Notices>()
        .add_systems(EguiPrimaryContextPass, (style::apply.run_if(resource_changed::<Fonts>), draw).chain());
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
    page: lesson::Page,
}

impl Panels {
    fn turn_to(&mut self, subject: &Subject) {
        (self.page, self.draft) = default();
        self.topic = match subject.teaching.as_ref().map(|teaching| &teaching.lesson.chart) {
            Some(crate::lesson::Chart::Live(topic)) => *topic,
            _ => default(),
        };
    }

    fn forget_the_run(&mut self) {
        (self.tool, self.inspected) = default();
    }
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
    terminal: Res<'w, Terminal>,
    desk: ResMut<'w, desk::Desk>,
    projector: ResMut<'w, projector::Projector>,
    twin: Option<NonSendMut<'w, Twin>>,
}

impl Controls<'_> {
    fn restart(&mut self) {
        self.rig.restart(&mut self.playback);
    }

    /// The run beside the window's own.
    fn rival(&self) -> Option<&Playback> {
        self.twin.as_ref().filter(|_| self.desk.rival.is_some()).map(|twin| twin.playback())
    }

    /// The clock goes on until both runs are over.
    fn shown_s(&self) -> f64 {
        self.playback.shown_s().max(self.rival().map_or(0.0, Playback::shown_s))
    }

    fn is_over(&self) -> bool {
        self.playback.is_over() && self.rival().is_none_or(Playback::is_over)
    }
}

fn draw(
    mut contexts: EguiContexts,
    mut controls: Controls,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut insets: run_screen::Insets,
) -> Result {
    let context = contexts.ctx_mut()?;
    let lens = Lens::new(*camera, context);
    let whole = UiBuilder::new().layer_id(LayerId::background()).max_rect(context.viewport_rect());
    let mut ui = egui::Ui::new(context.clone(), "window".into(), whole);
    if controls.public.is_some() || controls.projector.is_on {
        style::scale_for(context, camera.0.logical_viewport_size().unwrap_or_default());
    } else if controls.projector.is_changed() {
        context.set_zoom_factor(1.0);
    }

    // The key that opens the editor must not reach it, since it would run the scene.
    let was_editing = matches!(controls.desk.screen, Screen::Editor);
    keys::obey(context, &mut controls, &lens);
    let free = match controls.desk.screen {
        Screen::Editor if was_editing => {
            controls.desk.show_the_editor(&mut ui);
            context.viewport_rect().shrink(4.0 * style::GAP)
        }
        Screen::Start(_) => {
            start::show(&mut ui, &mut controls);
            stage::show_as_a_backdrop(&mut ui, &mut controls);
            context.viewport_rect().shrink(4.0 * style::GAP)
        }
        Screen::Run | Screen::Editor => run_screen::show(&mut ui, &mut controls, &lens, &mut insets),
    };
    controls.desk.show_dialogs(context, free);
    Ok(())
}

fn colour32(colour: Srgba) -> Color32 {
    let [red, green, blue] = colour.to_u8_array_no_alpha();
    Color32::from_rgb(red, green, blue)
}

fn exit_colour32(exit: crate::sim::ExitId) -> Color32 {
    colour32(crate::view::exit_colour(exit))
}
