//! What is open in the window, and how it is changed for something else.

mod chooser;
mod loading;
mod subject;
mod trouble;
pub(super) mod watch;

use std::path::{Path, PathBuf};
use std::time::Instant;

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use bevy_egui::egui::{self, Context};

pub(super) use chooser::Purpose;
pub(crate) use loading::Own;
pub(super) use subject::Teaching;
pub(crate) use subject::{Started, Subject};

use super::editor::{Editor, Request};
use super::seeds::ManySeeds;
use super::start::StartScreen;
use super::versus::Rival;
use crate::import;
use crate::scene::{Draft, InputError, Override, Scene};
use crate::sim::{Opened, Simd};
use crate::view::{Curtain, ReadyShow, SceneCamera, Twin};
use chooser::Chooser;
use loading::{Arrival, Job, Loading, Recipe};
use trouble::Trouble;
use watch::Watch;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(First, (take_dropped_files, reload, loading::receive, dismiss_the_twin, draw_the_curtain).chain());
}

pub(crate) enum Screen {
    Run,
    Start(StartScreen),
    Editor,
}

#[derive(Resource)]
pub(super) struct Desk {
    pub subject: Subject,
    /// The run that is shown beside it.
    pub rival: Option<Rival>,
    pub seeds: Option<ManySeeds>,
    pub screen: Screen,
    /// It is kept while its scene runs.
    editor: Option<Editor>,
    /// Whether the run is the editor's scene.
    runs_the_draft: bool,
    loading: Option<Loading>,
    trouble: Option<Trouble>,
    chooser: Option<Chooser>,
    watch: Watch,
    simd: Simd,
}

/// What the window shows first, over its run.
pub(crate) enum Greeting {
    None,
    StartScreen,
    Editor(Box<Draft>),
}

/// Puts the first runs into an app that has its other resources.
pub(super) fn install(app: &mut App, own: Own, rival: Option<(Rival, ReadyShow)>, greeting: Greeting, simd: Simd) {
    let mut desk = Desk {
        subject: own.subject.clone(),
        rival: None,
        seeds: None,
        screen: Screen::Run,
        editor: None,
        runs_the_draft: false,
        loading: None,
        trouble: None,
        chooser: None,
        watch: Watch::default(),
        simd,
    };
    match greeting {
        Greeting::None => {}
        Greeting::StartScreen => desk.go_to_the_start(),
        Greeting::Editor(draft) => desk.edit(Ok(*draft)),
    }
    app.insert_resource(desk);
    own.show.install(app);
    loading::settle_in(own.subject, own.discrepancy, Arrival::New, app.world_mut());
    loading::cover_the_words(app.world_mut());
    // A twin needs to know the quality, which the adapter decides.
    let mut rival = rival;
    app.add_systems(Startup, move |world: &mut World| {
        if let Some((rival, show)) = rival.take() {
            loading::seat_the_rival(rival, show, world);
            loading::cover_the_words(world);
        }
    });
}

impl Desk {
    fn load(&mut self, own: Option<Recipe>, rival: Option<Recipe>, arrival: Arrival) {
        self.loading = Some(Job { own, rival, arrival }.start(self.simd));
    }

    /// A bundled name, or any file that the window can make something of.
    pub fn open(&mut self, name: PathBuf) {
        if subject::has_extension(&name, &["png", "jpg", "jpeg"]) {
            if !matches!(self.screen, Screen::Editor) {
                self.edit(Ok(Draft::blank()));
            }
            self.editor.iter_mut().for_each(|editor| editor.take_picture(&name));
        } else if subject::holds_tracks(&name) {
            self.open_tracks(name);
        } else if matches!(self.screen, Screen::Editor) {
            self.edit(Subject::draft_of(&name));
        } else {
            self.runs_the_draft = false;
            self.load(Some(Box::new(move || Subject::open(&name))), None, Arrival::New);
        }
    }

    /// Beside the scene that is open if they fit it, and else in a scene that is guessed from them.
    fn open_tracks(&mut self, file: PathBuf) {
        let (subject, simd) = (self.subject.clone(), self.simd);
        let is_chosen = matches!(self.screen, Screen::Run);
        let recipe = move || {
            let tracks = import::read_tracks(&file)?;
            let beside = subject.beside(tracks.clone());
            let fits = is_chosen && Opened::of(&beside.document).and_then(|opened| beside.start(&opened, simd)).is_ok();
            if fits { Ok(beside) } else { Subject::of_tracks(tracks) }
        };
        self.load(Some(Box::new(recipe)), None, Arrival::New);
    }

    /// Starts the run again on a changed subject. A run beside it stays.
    pub fn change(&mut self, change: impl FnOnce(Subject) -> Result<Subject, InputError> + Send + 'static) {
        let subject = self.subject.clone();
        self.load(Some(Box::new(move || change(subject))), None, Arrival::Changed);
    }

    /// A new seed also holds for the run beside it, and outlasts a reload.
    pub fn restart_with(&mut self, scene: Scene) {
        let seed = (scene.seed != self.subject.document.scene.seed).then(|| Override::new("seed", scene.seed));
        let reseeded = |subject: Subject| -> Recipe {
            let seed = seed.clone();
            Box::new(move || subject.changed(seed))
        };
        let rival = self.rival.as_ref().and_then(Rival::subject).filter(|_| seed.is_some()).cloned().map(reseeded);
        self.load(Some(reseeded(self.subject.clone().with_scene(scene))), rival, Arrival::Changed);
    }

    /// Shows a run beside the window's own, on its seed. It is made from the window's own subject.
    pub fn compare(&mut self, make: impl FnOnce(Subject) -> Result<Subject, InputError> + Send + 'static) {
        self.subject.forget_tracks();
        let (subject, seed) = (self.subject.clone(), Override::new("seed", self.subject.document.scene.seed));
        self.load(None, Some(Box::new(move || make(subject)?.changed([seed]))), Arrival::Changed);
    }

    pub fn stop_comparing(&mut self) {
        self.subject.forget_tracks();
        self.rival = None;
        self.seeds.take_if(|seeds| !seeds.is_the_answer());
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    pub fn ask_for_a_file(&mut self, purpose: Purpose) {
        self.trouble = None;
        self.chooser = Some(Chooser::open(purpose, self.subject.file()));
    }

    /// Whether the keys belong to a dialog.
    pub fn is_asking(&self) -> bool {
        self.chooser.is_some()
    }

    /// Returns whether there was an error to close.
    pub fn close_the_error(&mut self) -> bool {
        self.trouble.take().is_some()
    }

    pub fn go_to_the_start(&mut self) {
        self.screen = Screen::Start(StartScreen::new());
    }

    /// Unsaved work in the editor before is kept, and the start screen offers it.
    pub fn edit(&mut self, draft: Result<Draft, InputError>) {
        match draft {
            Ok(draft) => {
                self.editor.iter_mut().for_each(Editor::keep_safe);
                (self.editor, self.runs_the_draft, self.screen) = (Some(Editor::new(draft)), false, Screen::Editor);
            }
            Err(error) => self.trouble = Some(error.into()),
        }
    }

    pub fn edit_what_runs(&mut self) {
        let is_its_file = |own: &Path| self.subject.file().is_some_and(|file| is_the_same(file, own));
        if self.runs_the_draft || self.draft().and_then(Draft::file).is_some_and(is_its_file) {
            self.screen = Screen::Editor;
        } else {
            self.edit(self.subject.draft());
        }
    }

    /// What the editor holds.
    pub fn draft(&self) -> Option<&Draft> {
        self.editor.as_ref().map(Editor::draft)
    }

    pub fn show_the_editor(&mut self, ui: &mut egui::Ui) {
        let Some(editor) = &mut self.editor else { return };
        match editor.show(ui) {
            None => {}
            Some(Request::Leave) => self.go_to_the_start(),
            Some(Request::Run(document)) => {
                // From its file if it has one, so that a change in a text editor still shows.
                let file = editor.draft().file().filter(|_| editor.draft().is_saved()).map(Path::to_owned);
                let recipe = move || file.map_or_else(|| Ok(document.into()), |file| Subject::open(&file));
                let was_run = std::mem::replace(&mut self.runs_the_draft, true);
                self.load(Some(Box::new(recipe)), None, if was_run { Arrival::Changed } else { Arrival::New });
            }
        }
    }

    /// What lies over any screen.
    pub fn show_dialogs(&mut self, context: &Context, free: egui::Rect) {
        trouble::show(context, free, self);
        match Chooser::show(&mut self.chooser, context) {
            None => {}
            Some((Purpose::Open, file)) => self.open(file),
            Some((Purpose::Tracks, file)) => self.open_tracks(file),
            Some((Purpose::Compare, file)) => self.compare(move |_| Subject::open(&file)),
        }
    }
}

/// Closing the window loses no work.
impl Drop for Desk {
    fn drop(&mut self) {
        self.editor.iter_mut().for_each(Editor::keep_safe);
    }
}

fn is_the_same(file: &Path, other: &Path) -> bool {
    matches!((file.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

fn take_dropped_files(
    mut drops: MessageReader<FileDragAndDrop>,
    mut desk: ResMut<Desk>,
    public: Option<Res<super::PublicScreen>>,
) {
    for drop in drops.read().filter(|_| public.is_none()) {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            desk.open(path_buf.clone());
        }
    }
}

fn reload(mut desk: ResMut<Desk>) {
    // The editor watches its own file.
    if !matches!(desk.screen, Screen::Editor) && !desk.is_loading() && desk.watch.has_news(Instant::now()) {
        let subject = desk.subject.clone();
        desk.load(Some(Box::new(move || subject.read_again())), None, Arrival::Reloaded);
    }
}

fn dismiss_the_twin(world: &mut World) {
    if world.resource::<Desk>().rival.is_none() {
        world.remove_non_send::<Twin>();
    }
}

fn draw_the_curtain(
    desk: Res<Desk>,
    mut curtain: ResMut<Curtain>,
    camera: Single<Entity, With<SceneCamera>>,
    mut commands: Commands,
) {
    let is_hidden = matches!(desk.screen, Screen::Editor);
    if curtain.set_if_neq(if is_hidden { Curtain::Down } else { Curtain::Up }) {
        commands.entity(*camera).insert(if is_hidden { RenderLayers::none() } else { RenderLayers::default() });
    }
}
