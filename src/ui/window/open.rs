//! Puts the runs that the workspace has loaded into the window, between two pictures.

use bevy::prelude::*;

use super::reports::DivergenceWarning;
use crate::language::{Language, say};
use crate::ui::paint::fonts::Fonts;
use crate::ui::paint::notices::Notices;
use crate::ui::panels::minimap::Minimap;
use crate::ui::state::capture::Capture;
use crate::ui::state::game;
use crate::ui::state::keyframes::Keyframes;
use crate::ui::state::panels::PanelState;
use crate::ui::state::public::PublicScreen;
use crate::ui::terminal::{Terminal, TerminalText};
use crate::ui::workspace::{
    ComparisonSource, LoadKind, LoadResult, LoadedRun, OpenDocument, OpenGame, OpenLesson, Workspace,
};
use crate::view::{ComparisonRun, Overlay, Playback, PreparedView, Rig, Tour};

/// For an app that has its other resources.
pub(super) fn install(app: &mut App, own: LoadedRun, mut comparison: Option<(ComparisonSource, PreparedView)>) {
    own.view.install(app);
    reset_panels(own.open, own.divergence_warning, LoadKind::New, app.world_mut());
    load_fonts(app.world_mut());
    // A comparison run needs to know the quality, which the adapter decides.
    app.add_systems(Startup, move |world: &mut World| {
        if let Some((source, view)) = comparison.take() {
            open_comparison(source, view, world);
            load_fonts(world);
        }
    });
}

pub(super) fn receive(world: &mut World) {
    let terminal = *world.resource::<Terminal>();
    if let Some((loaded, kind)) = world.resource_mut::<Workspace>().take_loaded(terminal) {
        open_loaded(loaded, kind, world);
    }
}

fn open_loaded(LoadResult { own, comparison, warnings }: LoadResult, kind: LoadKind, world: &mut World) {
    let was_playing = world.resource::<Playback>().is_playing;
    if let Some(LoadedRun { open, mut view, divergence_warning }) = own {
        view.setup.playback.is_playing = match kind {
            // The class guesses first.
            LoadKind::New => open.open_lesson.is_none(),
            LoadKind::Changed => true,
            LoadKind::Reloaded => was_playing,
        };
        if kind == LoadKind::New && open.open_lesson.is_some() {
            let language = *world.resource::<Language>();
            world.resource_mut::<Notices>().post(say!(language, "space-plays"));
        }
        if kind == LoadKind::New {
            if world.contains_resource::<PublicScreen>() {
                view.setup.rig = Rig::Tour(Tour::new(&view.setup.playback));
            }
            view.open(world);
            #[cfg(target_family = "wasm")]
            if !world.contains_resource::<PublicScreen>() {
                crate::browser::set_link(open.bundled_name());
            }
            world.resource_mut::<Workspace>().comparison = None;
        } else {
            view.open_in_place(world);
        }
        reset_panels(open, divergence_warning, kind, world);
    } else {
        world.resource_scope(|world, mut playback: Mut<Playback>| {
            playback.seek(0.0);
            playback.is_playing = true;
            world.resource_mut::<Rig>().catch_up(&playback);
        });
    }
    if let Some((source, view)) = comparison {
        open_comparison(source, view, world);
    }
    load_fonts(world);

    warnings
        .iter()
        .for_each(|warning| (world.resource::<Terminal>().0)(TerminalText::Diagnostic(&warning.to_string())));
    let terminal = if cfg!(target_family = "wasm") { "editor" } else { "terminal" };
    let more =
        if warnings.len() > 1 { format!(" (and {} more in the {terminal})", warnings.len() - 1) } else { default() };
    match warnings.first() {
        Some(_) if world.resource::<Workspace>().open.is_game() => {}
        Some(first) => world.resource_mut::<Notices>().post(format!("Note: {}{more}", first.problem)),
        None if kind == LoadKind::Reloaded => world.resource_mut::<Notices>().post("Reloaded".to_owned()),
        None => {}
    }
}

/// Brings the panels up to date with the run that has just been opened.
fn reset_panels(open: OpenDocument, divergence_warning: Option<String>, kind: LoadKind, world: &mut World) {
    game::open(open.open_game.as_ref(), kind == LoadKind::New, world);
    if !world.contains_resource::<PublicScreen>() && !open.is_game() {
        world.resource_mut::<Playback>().keep_history();
    }
    let name = open.open_lesson.as_ref().map_or(&open.document.scene.name, |open_lesson| &open_lesson.lesson.title);
    world.resource_mut::<Capture>().name_files_after(name);
    for mut window in world.query::<&mut Window>().iter_mut(world) {
        window.title = if name.is_empty() { "Muster".to_owned() } else { format!("Muster: {name}") };
    }
    if kind == LoadKind::New {
        let keyframes = Keyframes::from_world(world);
        world.insert_resource(keyframes);
        world.resource_mut::<PanelState>().reset_for(&open);
        if *world.resource::<Overlay>() == Overlay::None && !open.is_game() {
            world.insert_resource(Overlay::illustrating(world.resource::<PanelState>().topic));
        }
    }
    world.resource_mut::<PanelState>().forget_run();
    world.insert_resource(Minimap::default());
    world.insert_resource(DivergenceWarning(divergence_warning));
    world.resource_mut::<Workspace>().set_open(open);
}

fn open_comparison(source: ComparisonSource, mut view: PreparedView, world: &mut World) {
    view.setup.playback.keep_history();
    view.setup.quality = world.get_resource().copied();
    match world.get_non_send_mut::<ComparisonRun>() {
        Some(mut run) => run.change_to(view),
        None => match ComparisonRun::open(view, world) {
            Ok(run) => world.insert_non_send(run),
            Err(failure) => return world.resource_mut::<Notices>().post(format!("Cannot show two runs: {failure}")),
        },
    }
    world.resource_mut::<Workspace>().comparison = Some(source);
    *world.resource_mut::<Rig>() = Rig::Overview;
}

fn load_fonts(world: &mut World) {
    let (workspace, run) = (world.resource::<Workspace>(), world.get_non_send::<ComparisonRun>());
    let sites = [world.resource::<Playback>()].into_iter().chain(run.map(ComparisonRun::playback)).map(Playback::site);
    let OpenDocument { open_lesson, open_game, .. } = &workspace.open;
    let words = open_lesson.iter().flat_map(OpenLesson::words).chain(open_game.iter().flat_map(OpenGame::words));
    let fonts = Fonts::covering(sites, words);
    fonts.warning().inspect(|warning| (world.resource::<Terminal>().0)(TerminalText::Warning(warning)));
    world.insert_resource(fonts);
}
