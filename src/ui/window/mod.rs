//! The window of `view` and `edit`: its systems, and what they do in each picture.

mod input;
mod keys;
mod open;
mod reports;

use std::path::PathBuf;

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use bevy_egui::{EguiContexts, EguiPrimaryContextPass};

use super::display::{self, Display, WindowError};
use super::paint::fonts::Fonts;
use super::paint::notices::Notices;
use super::paint::projection::ScreenProjection;
use super::paint::{self, style};
use super::panels::{run_screen, stage, start};
use super::state::capture::{self, Capture};
use super::state::controls::Controls;
use super::state::panels::PanelState;
use super::state::projector::{self, Projector};
use super::state::public::{self, PublicScreen};
use super::state::steering;
use super::terminal::Terminal;
use super::workspace::{ComparisonSource, FirstScreen, LoadedRun, Screen, Workspace, show_dialogs};
use crate::sim::Simd;
use crate::view::{ComparisonRun, PreparedView, SceneCamera, SceneVisibility, Sound, real_time_plugin, sound_plugin};

pub(crate) struct WindowOptions {
    pub sound: Sound,
    pub public: Option<PublicScreen>,
    pub is_projected: bool,
    /// For screenshots, films and replays.
    pub folder: PathBuf,
    pub first_screen: FirstScreen,
    pub simd: Simd,
    pub terminal: Terminal,
}

impl Display {
    /// Until the user closes the window.
    pub fn show(
        self,
        own: LoadedRun,
        rival: Option<(ComparisonSource, PreparedView)>,
        options: WindowOptions,
    ) -> Result<(), WindowError> {
        let (Self(mut app), WindowOptions { sound, public, is_projected, folder, first_screen, simd, terminal }) =
            (self, options);
        if let Some(public) = public {
            app.insert_resource(public);
        }
        app.insert_resource(sound).insert_resource(terminal).insert_resource(Projector { is_on: is_projected });
        app.insert_resource(Capture::new(folder, terminal)).add_plugins((plugin, real_time_plugin, sound_plugin));
        app.insert_resource(Workspace::new(own.open.clone(), first_screen, simd));
        open::install(&mut app, own, rival);
        display::run(app)
    }
}

fn plugin(app: &mut App) {
    let tend_the_desk = (take_dropped_files, reload, open::receive, dismiss_the_twin, draw_the_curtain).chain();
    app.add_plugins((paint::plugin, steering::plugin, public::plugin, capture::plugin))
        .add_plugins((input::plugin, projector::plugin, reports::plugin))
        .init_resource::<PanelState>()
        .init_resource::<Notices>()
        .add_systems(First, tend_the_desk)
        .add_systems(EguiPrimaryContextPass, (style::apply.run_if(resource_changed::<Fonts>), draw).chain());
}

fn take_dropped_files(
    mut drops: MessageReader<FileDragAndDrop>,
    mut workspace: ResMut<Workspace>,
    public: Option<Res<PublicScreen>>,
) {
    for drop in drops.read().filter(|_| public.is_none()) {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            workspace.open(path_buf.clone());
        }
    }
}

fn reload(mut workspace: ResMut<Workspace>) {
    workspace.reload_if_changed();
}

fn dismiss_the_twin(world: &mut World) {
    if world.resource::<Workspace>().comparison.is_none() {
        world.remove_non_send::<ComparisonRun>();
    }
}

fn draw_the_curtain(
    workspace: Res<Workspace>,
    mut curtain: ResMut<SceneVisibility>,
    camera: Single<Entity, With<SceneCamera>>,
    mut commands: Commands,
) {
    let is_hidden = matches!(workspace.screen, Screen::Editor);
    if curtain.set_if_neq(if is_hidden { SceneVisibility::Hidden } else { SceneVisibility::Shown }) {
        commands.entity(*camera).insert(if is_hidden { RenderLayers::none() } else { RenderLayers::default() });
    }
}

fn draw(
    mut contexts: EguiContexts,
    mut controls: Controls,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut insets: run_screen::Insets,
) -> Result {
    let context = contexts.ctx_mut()?;
    let projection = ScreenProjection::new(*camera, context);
    let mut ui = style::whole_window(context);
    if controls.public.is_some() || controls.projector.is_on {
        style::scale_for(context, camera.0.logical_viewport_size().unwrap_or_default());
    } else if controls.projector.is_changed() {
        context.set_zoom_factor(1.0);
    }

    // The key that opens the editor must not reach it, since it would run the scene.
    let was_editing = matches!(controls.workspace.screen, Screen::Editor);
    keys::obey(context, &mut controls, &projection);
    let free = match controls.workspace.screen {
        Screen::Editor if was_editing => {
            controls.workspace.show_editor(&mut ui);
            context.viewport_rect().shrink(4.0 * style::GAP)
        }
        Screen::Start => {
            start::show(&mut ui, &mut controls);
            stage::show_as_a_backdrop(&mut ui, &mut controls);
            context.viewport_rect().shrink(4.0 * style::GAP)
        }
        Screen::Run | Screen::Editor => run_screen::show(&mut ui, &mut controls, &projection, &mut insets),
    };
    show_dialogs(context, free, &mut controls.workspace);
    Ok(())
}
