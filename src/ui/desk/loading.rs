//! Reads scenes and builds their sites in the background, while the window goes on with what it has.

use std::task::Poll;
use std::time::Instant;

use bevy::prelude::*;

use super::subject::{Started, Subject};
use super::trouble::Trouble;
use super::{Desk, Screen};
use crate::scene::{Diagnostic, InputError};
use crate::sim::{Opened, Simd};
use crate::ui::background::Background;
use crate::ui::capture::Capture;
use crate::ui::keyframes::Keyframes;
use crate::ui::minimap::Minimap;
use crate::ui::notices::Notices;
use crate::ui::terminal::{Discrepancy, Outcome, Terminal};
use crate::ui::versus::Rival;
use crate::ui::{Fonts, Panels};
use crate::view::{Overlay, Playback, ReadyShow, Rig, Show, Twin};

pub(super) type Recipe = Box<dyn FnOnce() -> Result<Subject, InputError> + Send>;

/// What becomes of the view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Arrival {
    /// Another subject, seen afresh and alone.
    New,
    /// The same one, changed by the user, who wants to see it run.
    Changed,
    /// The same one, changed on the disk.
    Reloaded,
}

pub(super) struct Job {
    pub own: Option<Recipe>,
    pub rival: Option<Recipe>,
    pub arrival: Arrival,
}

pub(super) struct Loading {
    pub began: Instant,
    pub arrival: Arrival,
    work: Background<Result<Loaded, Trouble>>,
}

/// All that is needed to change the window's runs between two pictures.
pub(crate) struct Loaded {
    pub own: Option<Own>,
    pub rival: Option<(Rival, ReadyShow)>,
    pub warnings: Vec<Diagnostic>,
}

pub(crate) struct Own {
    pub subject: Subject,
    pub show: ReadyShow,
    pub discrepancy: Option<String>,
}

impl Job {
    pub fn start(self, simd: Simd) -> Loading {
        Loading { began: Instant::now(), arrival: self.arrival, work: Background::start(move || self.run(simd)) }
    }

    fn run(self, simd: Simd) -> Result<Loaded, Trouble> {
        let ready = |playback: Playback| Show::of(playback).prepare();
        let mut loaded = Loaded { own: None, rival: None, warnings: Vec::new() };
        if let Some(recipe) = self.own {
            let (subject, Started { playback, measured, warnings, discrepancy }) = start(recipe, simd)?;
            loaded.rival = measured.map(|playback| (Rival::Measured, ready(playback)));
            (loaded.own, loaded.warnings) = (Some(Own { subject, show: ready(playback), discrepancy }), warnings);
        }
        if let Some(recipe) = self.rival {
            let (subject, started) = start(recipe, simd)?;
            loaded.rival = Some((Rival::Variant { subject: Box::new(subject), names: None }, ready(started.playback)));
        }
        Ok(loaded)
    }
}

fn start(recipe: Recipe, simd: Simd) -> Result<(Subject, Started), Trouble> {
    let subject = recipe()?;
    let opened = Opened::of(&subject.document).map_err(|error| Trouble::in_the_scene(error, &subject))?;
    let mut started = subject.start(&opened, simd)?;
    started.warnings.splice(..0, subject.document.warnings.iter().cloned().chain(opened.warnings));
    Ok((subject, started))
}

/// Takes up what has been loaded, if anything has.
pub(super) fn receive(world: &mut World) {
    let mut desk = world.resource_mut::<Desk>();
    let Some(loading) = &mut desk.loading else { return };
    let (arrival, Poll::Ready(result)) = (loading.arrival, loading.work.poll()) else { return };
    desk.loading = None;
    match result.unwrap_or_else(|| Err(InputError::plain("the scene could not be built").into())) {
        Ok(loaded) => take_up(loaded, arrival, world),
        Err(trouble) => {
            if arrival == Arrival::Reloaded {
                desk.watch.add(trouble.error.files());
            }
            let words = trouble.error.to_string();
            desk.trouble = Some(trouble.after(arrival));
            (world.resource::<Terminal>().0)(Outcome::Quoted(&words));
        }
    }
}

fn take_up(Loaded { own, rival, warnings }: Loaded, arrival: Arrival, world: &mut World) {
    let was_playing = world.resource::<Playback>().is_playing;
    if let Some(Own { subject, mut show, discrepancy }) = own {
        show.show.playback.is_playing = was_playing || arrival != Arrival::Reloaded;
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
    let mut desk = world.resource_mut::<Desk>();
    (desk.trouble, desk.seeds) =
        (None, desk.seeds.take().filter(|seeds| arrival == Arrival::Changed && seeds.is_the_answer()));
    if arrival != Arrival::Reloaded {
        desk.screen = Screen::Run;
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
pub(super) fn settle_in(subject: Subject, discrepancy: Option<String>, arrival: Arrival, world: &mut World) {
    if !world.contains_resource::<crate::ui::PublicScreen>() {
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
    let mut desk = world.resource_mut::<Desk>();
    desk.watch.keep_to(&subject.files());
    desk.subject = subject;
}

pub(super) fn seat_the_rival(rival: Rival, mut show: ReadyShow, world: &mut World) {
    show.show.playback.keep_history();
    show.show.quality = world.get_resource().copied();
    match world.get_non_send_mut::<Twin>() {
        Some(mut twin) => twin.change_to(show),
        None => match Twin::open(show) {
            Ok(twin) => world.insert_non_send(twin),
            Err(failure) => return world.resource_mut::<Notices>().post(format!("Cannot show two runs: {failure}")),
        },
    }
    world.resource_mut::<Desk>().rival = Some(rival);
    *world.resource_mut::<Rig>() = Rig::Overview;
}

pub(super) fn cover_the_words(world: &mut World) {
    let (desk, twin) = (world.resource::<Desk>(), world.get_non_send::<Twin>());
    let sites = [world.resource::<Playback>()].into_iter().chain(twin.map(Twin::playback)).map(Playback::site);
    let fonts = Fonts::covering(sites, desk.subject.teaching.iter().flat_map(|teaching| teaching.words()));
    fonts.warning().inspect(|warning| (world.resource::<Terminal>().0)(Outcome::Trouble(warning)));
    world.insert_resource(fonts);
}
