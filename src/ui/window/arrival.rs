//! Puts the runs that the desk has loaded into the window, between two pictures.

use bevy::prelude::*;

use super::reports::Discrepancy;
use crate::ui::desk::{Arrival, Desk, Loaded, Own, Rival, Subject};
use crate::ui::paint::fonts::Fonts;
use crate::ui::paint::notices::Notices;
use crate::ui::panels::minimap::Minimap;
use crate::ui::state::capture::Capture;
use crate::ui::state::keyframes::Keyframes;
use crate::ui::state::panels::Panels;
use crate::ui::state::public::PublicScreen;
use crate::ui::terminal::{Outcome, Terminal};
use crate::view::{ComparisonRun, Overlay, Playback, PreparedView, Rig};

/// For an app that has its other resources.
pub(super) fn install(app: &mut App, own: Own, mut rival: Option<(Rival, PreparedView)>) {
    own.show.install(app);
    settle_in(own.subject, own.discrepancy, Arrival::New, app.world_mut());
    cover_the_words(app.world_mut());
    // A twin needs to know the quality, which the adapter decides.
    app.add_systems(Startup, move |world: &mut World| {
        if let Some((rival, show)) = rival.take() {
            seat_the_rival(rival, show, world);
            cover_the_words(world);
        }
    });
}

pub(super) fn receive(world: &mut World) {
    let terminal = *world.resource::<Terminal>();
    if let Some((loaded, arrival)) = world.resource_mut::<Desk>().take_loaded(terminal) {
        take_up(loaded, arrival, world);
    }
}

fn take_up(Loaded { own, rival, warnings }: Loaded, arrival: Arrival, world: &mut World) {
    let was_playing = world.resource::<Playback>().is_playing;
    if let Some(Own { subject, mut show, discrepancy }) = own {
        show.show.playback.is_playing = match arrival {
            // The class guesses first.
            Arrival::New => subject.teaching.is_none(),
            Arrival::Changed => true,
            Arrival::Reloaded => was_playing,
        };
        if arrival == Arrival::New && subject.teaching.is_some() {
            world.resource_mut::<Notices>().post("Space plays the run".to_owned());
        }
        if arrival == Arrival::New {
            show.open(world);
            world.resource_mut::<Desk>().rival = None;
        } else {
            show.open_in_place(world);
        }
        settle_in(subject, discrepancy, arrival, world);
    } else {
        world.resource_scope(|world, mut playback: Mut<Playback>| {
            playback.seek(0.0);
            playback.is_playing = true;
            world.resource_mut::<Rig>().catch_up(&playback);
        });
    }
    if let Some((rival, show)) = rival {
        seat_the_rival(rival, show, world);
    }
    cover_the_words(world);

    warnings.iter().for_each(|warning| (world.resource::<Terminal>().0)(Outcome::Quoted(&warning.to_string())));
    let more =
        if warnings.len() > 1 { format!(" (and {} more in the terminal)", warnings.len() - 1) } else { default() };
    match warnings.first() {
        Some(first) => world.resource_mut::<Notices>().post(format!("Note: {}{more}", first.problem)),
        None if arrival == Arrival::Reloaded => world.resource_mut::<Notices>().post("Reloaded".to_owned()),
        None => {}
    }
}

/// Brings the panels up to date with the run that has just been opened.
fn settle_in(subject: Subject, discrepancy: Option<String>, arrival: Arrival, world: &mut World) {
    if !world.contains_resource::<PublicScreen>() {
        world.resource_mut::<Playback>().keep_history();
    }
    let name = subject.teaching.as_ref().map_or(&subject.document.scene.name, |teaching| &teaching.lesson.title);
    world.resource_mut::<Capture>().name_files_after(name);
    for mut window in world.query::<&mut Window>().iter_mut(world) {
        window.title = format!("Muster: {name}");
    }
    if arrival == Arrival::New {
        let keyframes = Keyframes::from_world(world);
        world.insert_resource(keyframes);
        world.resource_mut::<Panels>().turn_to(&subject);
        if *world.resource::<Overlay>() == Overlay::None {
            world.insert_resource(Overlay::illustrating(world.resource::<Panels>().topic));
        }
    }
    world.resource_mut::<Panels>().forget_the_run();
    world.insert_resource(Minimap::default());
    world.insert_resource(Discrepancy(discrepancy));
    world.resource_mut::<Desk>().hold(subject);
}

fn seat_the_rival(rival: Rival, mut show: PreparedView, world: &mut World) {
    show.show.playback.keep_history();
    show.show.quality = world.get_resource().copied();
    match world.get_non_send_mut::<ComparisonRun>() {
        Some(mut twin) => twin.change_to(show),
        None => match ComparisonRun::open(show) {
            Ok(twin) => world.insert_non_send(twin),
            Err(failure) => return world.resource_mut::<Notices>().post(format!("Cannot show two runs: {failure}")),
        },
    }
    world.resource_mut::<Desk>().rival = Some(rival);
    *world.resource_mut::<Rig>() = Rig::Overview;
}

fn cover_the_words(world: &mut World) {
    let (desk, twin) = (world.resource::<Desk>(), world.get_non_send::<ComparisonRun>());
    let sites = [world.resource::<Playback>()].into_iter().chain(twin.map(ComparisonRun::playback)).map(Playback::site);
    let fonts = Fonts::covering(sites, desk.subject.teaching.iter().flat_map(|teaching| teaching.words()));
    fonts.warning().inspect(|warning| (world.resource::<Terminal>().0)(Outcome::Trouble(warning)));
    world.insert_resource(fonts);
}
