//! What the desk holds, and the ways to change that.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui;

use super::chooser::{Chooser, Purpose};
use super::loading::{Arrival, Loaded, Loading, Trouble, start};
use super::many_seeds::ManySeeds;
use super::rival::Rival;
use super::subject::{Subject, holds_tracks};
use crate::draft::{Draft, Recovered};
use crate::import;
use crate::lesson::Setting;
use crate::scene::{InputError, Override, Scene};
use crate::sim::Simd;
use crate::study::ensemble::Workers;
use crate::ui::background::spare_threads;
use crate::ui::editor::{Editor, Request};
use crate::ui::terminal::{Outcome, Terminal};
use crate::ui::watch::FileWatcher;

pub enum Screen {
    Run,
    Start(StartScreen),
    Editor,
}

pub struct StartScreen {
    pub recovered: Vec<Recovered>,
    pub shows_cases: bool,
    /// One click only asks.
    pub discarding: Option<usize>,
}

#[derive(Resource)]
pub struct Desk {
    pub subject: Subject,
    /// The run that is shown beside it.
    pub rival: Option<Rival>,
    pub seeds: Option<ManySeeds>,
    pub screen: Screen,
    /// It is kept while its scene runs.
    editor: Option<Editor>,
    /// Whether the run is the editor's scene.
    runs_the_draft: bool,
    pub(super) loading: Option<Loading>,
    /// With the kind of load that it befell.
    pub(super) trouble: Option<(Trouble, Arrival)>,
    pub(super) chooser: Option<Chooser>,
    watch: FileWatcher,
    simd: Simd,
}

/// What the window shows first, over its run.
pub(crate) enum Greeting {
    None,
    StartScreen,
    Editor(Box<Draft>),
}

impl Desk {
    pub fn new(subject: Subject, greeting: Greeting, simd: Simd) -> Self {
        let mut desk = Self {
            subject,
            rival: None,
            seeds: None,
            screen: Screen::Run,
            editor: None,
            runs_the_draft: false,
            loading: None,
            trouble: None,
            chooser: None,
            watch: FileWatcher::default(),
            simd,
        };
        match greeting {
            Greeting::None => {}
            Greeting::StartScreen => desk.go_to_the_start(),
            Greeting::Editor(draft) => desk.edit(Ok(*draft)),
        }
        desk
    }

    /// For runs that go on beside the window.
    pub fn workers(&self) -> Workers {
        Workers { threads: spare_threads(), simd: self.simd }
    }

    fn load(&mut self, arrival: Arrival, work: impl FnOnce(Simd) -> Result<Loaded, Trouble> + Send + 'static) {
        let simd = self.simd;
        self.loading = Some(Loading::start(arrival, move || work(simd)));
    }

    fn load_subject(&mut self, arrival: Arrival, read: impl FnOnce() -> Result<Subject, InputError> + Send + 'static) {
        self.load(arrival, move |simd| start(read()?, simd).map(Loaded::of));
    }

    /// What has been loaded, if anything has. The caller puts it into the window.
    pub fn take_loaded(&mut self, terminal: Terminal) -> Option<(Loaded, Arrival)> {
        let result = self.loading.as_mut()?.result()?;
        let arrival = self.loading.take()?.arrival;
        match result {
            Ok(loaded) => {
                self.trouble = None;
                self.seeds.take_if(|seeds| arrival != Arrival::Changed || !seeds.is_the_answer());
                if arrival != Arrival::Reloaded {
                    self.screen = Screen::Run;
                }
                Some((loaded, arrival))
            }
            Err(trouble) => {
                if arrival == Arrival::Reloaded {
                    self.watch.add(trouble.error.source_names().map(PathBuf::from).filter(|file| file.is_file()));
                }
                terminal.0(Outcome::Quoted(&trouble.error.to_string()));
                self.trouble = Some((trouble, arrival));
                None
            }
        }
    }

    /// Its run is the one in the window from now on.
    pub fn hold(&mut self, subject: Subject) {
        self.watch.watch_only(&subject.files());
        self.subject = subject;
    }

    pub fn reload_if_changed(&mut self) {
        // The editor watches its own file.
        if !matches!(self.screen, Screen::Editor) && !self.is_loading() && self.watch.has_changed() {
            let subject = self.subject.clone();
            self.load_subject(Arrival::Reloaded, move || subject.read_again());
        }
    }

    /// A bundled name, or any file that the window can make something of.
    pub fn open(&mut self, name: PathBuf) {
        if import::is_picture(&name) {
            if !matches!(self.screen, Screen::Editor) {
                self.edit(Ok(Draft::blank()));
            }
            self.editor.iter_mut().for_each(|editor| editor.take_picture(&name));
        } else if holds_tracks(&name) {
            self.open_tracks(name);
        } else if matches!(self.screen, Screen::Editor) {
            self.edit(Subject::draft_of(&name));
        } else {
            self.runs_the_draft = false;
            self.load_subject(Arrival::New, move || Subject::open(&name));
        }
    }

    /// Beside the scene that is open if they fit it, and else in a scene that is guessed from them.
    fn open_tracks(&mut self, file: PathBuf) {
        let chosen = matches!(self.screen, Screen::Run).then(|| self.subject.clone());
        self.load(Arrival::New, move |simd| {
            let tracks = import::read_tracks(&file)?;
            match chosen.and_then(|subject| subject.beside(tracks.clone()).start(simd).ok()) {
                Some(started) => Ok(Loaded::of(started)),
                None => start(Subject::of_tracks(tracks)?, simd).map(Loaded::of),
            }
        });
    }

    /// Starts the run again with the lesson's sliders moved. A run beside it stays.
    pub fn restart_at(&mut self, setting: Setting) {
        let subject = self.subject.clone();
        self.load_subject(Arrival::Changed, move || subject.with_setting(setting));
    }

    /// A new seed also holds for the run beside it, and outlasts a reload.
    pub fn restart_with(&mut self, scene: Scene) {
        let seed = (scene.seed != self.subject.document.scene.seed).then(|| Override::new("seed", scene.seed));
        let own = self.subject.clone().with_scene(scene);
        let rival = self.rival.clone().filter(|_| seed.is_some());
        self.load(Arrival::Changed, move |simd| {
            let loaded = Loaded::of(start(own.changed(seed.clone())?, simd)?);
            let Some(Rival::Variant { subject, names }) = rival else { return Ok(loaded) };
            Ok(loaded.beside(start(subject.changed(seed)?, simd)?, names))
        });
    }

    /// Shows a run beside the window's own, on its seed. It is made from the window's own subject.
    pub fn compare(&mut self, make: impl FnOnce(Subject) -> Result<Subject, InputError> + Send + 'static) {
        self.subject.forget_tracks();
        let (subject, seed) = (self.subject.clone(), Override::new("seed", self.subject.document.scene.seed));
        self.load(Arrival::Changed, move |simd| {
            Ok(Loaded::default().beside(start(make(subject)?.changed([seed])?, simd)?, None))
        });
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

    pub(super) fn take_file(&mut self, purpose: Purpose, file: PathBuf) {
        match purpose {
            Purpose::Open => self.open(file),
            Purpose::Tracks => self.open_tracks(file),
            Purpose::Compare => self.compare(move |_| Subject::open(&file)),
        }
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
        self.screen =
            Screen::Start(StartScreen { recovered: Draft::recoverable(), shows_cases: false, discarding: None });
    }

    /// Unsaved work in the editor before is kept, and the start screen offers it.
    pub fn edit(&mut self, draft: Result<Draft, InputError>) {
        match draft {
            Ok(draft) => {
                self.editor.iter_mut().for_each(Editor::keep_safe);
                (self.editor, self.runs_the_draft, self.screen) = (Some(Editor::new(draft)), false, Screen::Editor);
            }
            Err(error) => self.trouble = Some((error.into(), Arrival::New)),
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
                let read = move || file.map_or_else(|| Ok(document.into()), |file| Subject::open(&file));
                let was_run = std::mem::replace(&mut self.runs_the_draft, true);
                self.load_subject(if was_run { Arrival::Changed } else { Arrival::New }, read);
            }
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
