//! The window's panels, and what lies over its picture. Each is a system, which takes its room from the [`WindowUi`].

pub mod camera_menu;
mod chart;
mod comparison;
mod findings;
pub mod floors;
pub mod game;
mod help;
mod hud;
mod inspector;
mod lesson;
pub mod minimap;
mod parameters;
mod public_bar;
mod results;
#[cfg(target_family = "wasm")]
mod share;
mod start;
mod status;
mod timeline;
mod toolbar;
mod viewport;

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;
use bevy_egui::{EguiPrimaryContextPass, egui};

use super::paint::legend;
use super::paint::notices::Notices;
use super::paint::style::{self, GAP};
use super::state::game::GamePlay;
use super::state::panels::PanelState;
use super::state::public::PublicScreen;
use super::state::steering::PointerSteering;
use super::state::{cameras, ensemble};
use super::workspace::{self, Screen, Workspace};
use crate::view::OverlayLegend;

/// An earlier panel lies nearer to the window's edge, and a later card lies on top.
pub fn plugin(app: &mut App) {
    let panels =
        (toolbar::show, timeline::show, lesson::show, results::show.run_if(results::is_shown), parameters::show);
    let has_panels = |steering: Res<PointerSteering>, public: Option<Res<PublicScreen>>| {
        public.is_none() && !steering.is_mouse_captured
    };
    let has_no_chooser = |panels: Res<PanelState>| !panels.shows_games;
    let from_above = (hud::mark_visitor, inspector::show, floors::show).chain().run_if(cameras::is_from_above);
    let run_screen = (
        ensemble::discard_if_stale,
        public_bar::show.run_if(resource_exists::<PublicScreen>),
        panels.chain().run_if(has_panels),
        comparison::show,
        viewport::fit_camera,
        viewport::show,
        hud::show,
        hud::show_count.run_if(not(results::is_shown)),
        from_above,
        minimap::show,
        public_bar::invite.run_if(resource_exists::<PublicScreen>).run_if(has_no_chooser),
        chart::show_large,
        show_legend_and_notices,
        help::show,
    );
    let game_screen = (
        game::show_tools,
        viewport::fit_camera,
        viewport::show,
        hud::show,
        (hud::show_count, game::show_placements, floors::show).chain().run_if(cameras::is_from_above),
        game::show_drill,
        show_legend_and_notices,
        game::show_card.run_if(has_no_chooser),
    );
    let start_screen = (start::show, viewport::fit_camera, viewport::show_preview);
    let is_on =
        |screen: Screen| move |window: Option<Res<WindowUi>>| window.is_some_and(|window| window.screen == screen);
    let screens = (
        show_editor.run_if(is_on(Screen::Editor)),
        start_screen.chain().run_if(is_on(Screen::Start)),
        run_screen.chain().run_if(is_on(Screen::Run)).run_if(not(resource_exists::<GamePlay>)),
        game_screen.chain().run_if(is_on(Screen::Run)).run_if(resource_exists::<GamePlay>),
        game::chooser::show,
        show_dialogs,
    );
    app.add_systems(EguiPrimaryContextPass, screens.chain().in_set(PanelSystems));
    // They share one `Ui`, so threads would only add waits.
    app.edit_schedule(EguiPrimaryContextPass, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
}

/// They need a [`WindowUi`] and a `ScreenProjection`.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct PanelSystems;

/// The layout of the window. It lasts for one pass of egui.
#[derive(Resource)]
pub struct WindowUi {
    pub ui: egui::Ui,
    /// It holds for the pass, also if a button chooses another.
    pub screen: Screen,
    /// What the panels leave for the pictures of both runs.
    pictures: egui::Rect,
    /// The picture of the window's own run.
    viewport: egui::Rect,
    /// Where the next card at the top left of the viewport begins.
    card_corner: egui::Pos2,
}

impl WindowUi {
    pub fn new(context: &egui::Context, screen: Screen) -> Self {
        let free = context.viewport_rect().shrink(4.0 * GAP);
        Self { ui: style::whole_window(context), screen, pictures: free, viewport: free, card_corner: free.min }
    }

    fn painter(&self) -> egui::Painter {
        self.ui.painter_at(self.viewport)
    }

    /// Two runs have their names along the top.
    fn names_height(&self) -> f32 {
        if self.is_split() { 4.0 * GAP } else { 0.0 }
    }

    fn is_split(&self) -> bool {
        self.viewport != self.pictures
    }
}

fn show_editor(mut window: ResMut<WindowUi>, mut workspace: ResMut<Workspace>) {
    workspace.show_editor(&mut window.ui);
}

fn show_legend_and_notices(window: Res<WindowUi>, overlay_legend: Res<OverlayLegend>, notices: Res<Notices>) {
    let free = window.pictures;
    legend::show(window.ui.ctx(), free.with_min_y(free.min.y + window.names_height()), &overlay_legend);
    notices.show(&window.ui.painter_at(free), free);
}

fn show_dialogs(window: Res<WindowUi>, mut workspace: ResMut<Workspace>) {
    workspace::show_dialogs(window.ui.ctx(), window.pictures, &mut workspace);
}
