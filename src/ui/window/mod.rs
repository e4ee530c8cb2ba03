//! The window of `view` and `edit`: its systems, and what they do in each picture.

mod gamepad;
mod input;
mod keys;
mod open;
#[cfg(target_family = "wasm")]
mod page;
mod reports;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::display::{self, Display, WindowError};
use super::file_dialog::dropped_files;
use super::paint::fonts::Fonts;
use super::paint::notices::Notices;
use super::paint::projection::ScreenProjection;
use super::paint::{self, style};
use super::panels::{self, PanelSystems, WindowUi};
use super::state::capture::{self, Capture};
use super::state::panels::PanelState;
use super::state::projector::{self, Projector};
use super::state::public::{self, PublicScreen};
use super::state::{device, game, steering};
use super::terminal::Terminal;
use super::workspace::{ComparisonSource, FirstScreen, LoadedRun, Screen, Workspace};
use crate::language::Language;
use crate::sim::Simd;
use crate::view::{ComparisonRun, PreparedView, SceneCamera, SceneVisibility, Sound, real_time_plugin, sound_plugin};

pub(crate) struct WindowOptions {
    pub sound: Sound,
    pub public: Option<PublicScreen>,
    pub language: Language,
    pub is_projected: bool,
    /// For screenshots, films and replays.
    pub folder: PathBuf,
    pub first_screen: FirstScreen,
    pub simd: Simd,
    pub terminal: Terminal,
}

impl Display {
    /// Until the user closes the window.
    pub fn open_window(
        self,
        own: LoadedRun,
        comparison: Option<(ComparisonSource, PreparedView)>,
        options: WindowOptions,
    ) -> Result<(), WindowError> {
        display::run(self.with_window(own, comparison, options))
    }

    fn with_window(
        self,
        own: LoadedRun,
        comparison: Option<(ComparisonSource, PreparedView)>,
        options: WindowOptions,
    ) -> App {
        let (
            Self(mut app),
            WindowOptions { sound, public, language, is_projected, folder, first_screen, simd, terminal },
        ) = (self, options);
        if let Some(public) = public {
            app.insert_resource(public);
        }
        app.insert_resource(language)
            .insert_resource(sound)
            .insert_resource(terminal)
            .insert_resource(Projector { is_on: is_projected });
        app.insert_resource(Capture::new(folder, terminal)).add_plugins((plugin, real_time_plugin, sound_plugin));
        app.insert_resource(Workspace::new(own.open.clone(), first_screen, simd));
        open::install(&mut app, own, comparison);
        app
    }
}

fn plugin(app: &mut App) {
    let update_workspace =
        (dropped_files.pipe(open_files), reload, open::receive, close_comparison, hide_scene_in_editor).chain();
    let before_panels = (
        style::apply.run_if(resource_changed::<Fonts>),
        begin_layout,
        (keys::read_keys, choose_screen).chain().run_if(resource_exists::<WindowUi>),
    );
    #[cfg(target_family = "wasm")]
    app.add_plugins(page::plugin);
    app.add_plugins((paint::plugin, steering::plugin, public::plugin, capture::plugin, device::plugin, game::plugin))
        .add_plugins((input::plugin, gamepad::plugin, projector::plugin, reports::plugin, panels::plugin))
        .init_resource::<PanelState>()
        .init_resource::<Notices>()
        .add_systems(First, update_workspace)
        .configure_sets(EguiPrimaryContextPass, PanelSystems.run_if(resource_exists::<WindowUi>))
        .add_systems(
            EguiPrimaryContextPass,
            (before_panels.chain().before(PanelSystems), end_layout.after(PanelSystems)),
        );
}

fn open_files(In(files): In<Vec<PathBuf>>, mut workspace: ResMut<Workspace>, public: Option<Res<PublicScreen>>) {
    files.into_iter().filter(|_| public.is_none()).for_each(|file| workspace.open(file));
}

fn reload(mut workspace: ResMut<Workspace>) {
    workspace.reload_if_changed();
}

fn close_comparison(world: &mut World) {
    if world.resource::<Workspace>().comparison.is_none() {
        world.remove_non_send::<ComparisonRun>();
    }
}

fn hide_scene_in_editor(
    workspace: Res<Workspace>,
    mut visibility: ResMut<SceneVisibility>,
    camera: Single<Entity, With<SceneCamera>>,
    mut commands: Commands,
) {
    let is_hidden = matches!(workspace.screen, Screen::Editor);
    if visibility.set_if_neq(if is_hidden { SceneVisibility::Hidden } else { SceneVisibility::Shown }) {
        commands.entity(*camera).insert(if is_hidden { RenderLayers::none() } else { RenderLayers::default() });
    }
}

fn begin_layout(
    mut contexts: EguiContexts,
    camera: Single<(&Camera, &GlobalTransform)>,
    (workspace, projector, public): (Res<Workspace>, Res<Projector>, Option<Res<PublicScreen>>),
    mut commands: Commands,
) -> Result {
    let context = contexts.ctx_mut()?;
    commands.insert_resource(ScreenProjection::new(*camera, context));
    commands.insert_resource(WindowUi::new(context, workspace.screen));
    let size = camera.0.logical_viewport_size().unwrap_or_default();
    if public.is_some() || projector.is_on {
        context.set_zoom_factor(style::zoom_for(size));
    } else if cfg!(target_family = "wasm") {
        context.set_zoom_factor(style::zoom_for_page(size));
    } else if projector.is_changed() {
        context.set_zoom_factor(1.0);
    }
    Ok(())
}

/// The key that opens the editor must not reach it, since it would run the scene.
fn choose_screen(workspace: Res<Workspace>, mut window: ResMut<WindowUi>) {
    window.screen = match workspace.screen {
        Screen::Editor if window.screen != Screen::Editor => Screen::Run,
        screen => screen,
    };
}

/// Egui measures a `Ui` when it is dropped, which must be within its pass.
fn end_layout(world: &mut World) {
    world.remove_resource::<WindowUi>();
}
