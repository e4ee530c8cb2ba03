//! What is open in the window, the ways to change it for something else, and their dialogs.

mod chooser;
mod document;
mod ensemble;
mod importing;
#[cfg(any(test, target_family = "wasm"))]
mod link;
mod loading;

use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Context, Rect, RichText, Stroke, vec2};

use crate::disk;
use crate::draft::{Draft, Recovered};
use crate::import::{self, PlanFormat};
use crate::lesson::Setting;
use crate::lesson::game::Placement;
use crate::scene::{InputError, Model, Override, Scene};
use crate::sim::{Replay, Simd, Simulation};
use crate::study::ensemble::Workers;
use crate::ui::background::spare_threads;
use crate::ui::editor::{Editor, EditorRequest};
use crate::ui::paint::style::{self, ACCENT, DANGER, GAP, QUIET_TEXT, TEXT};
use crate::ui::terminal::{Terminal, TerminalText};
use crate::ui::watch::FileWatcher;
use crate::view::Playback;
use chooser::FileChooser;
use document::is_tracks_file;
use importing::{ImportDialog, ImportRequest};
use loading::{LoadError, PendingLoad, start};

pub(super) use chooser::FilePurpose;
pub(crate) use document::{OpenDocument, StartedRun};
pub(super) use document::{OpenGame, OpenLesson};
pub(super) use ensemble::{EnsembleRuns, ShownEnsemble};
#[cfg(target_family = "wasm")]
pub(super) use link::Link;
pub(crate) use loading::{ComparisonSource, LoadedRun};
pub(super) use loading::{LoadKind, LoadResult};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screen {
    Run,
    Start,
    Editor,
}

#[derive(Default)]
pub struct StartScreen {
    pub recovered: Vec<Recovered>,
    pub shows_cases: bool,
    /// A narrow window has room for one list.
    pub shows_lessons: bool,
    /// One click only asks.
    pub discarding: Option<usize>,
}

#[derive(Resource)]
pub struct Workspace {
    pub open: OpenDocument,
    /// What the window was opened with.
    first: OpenDocument,
    /// The run that is shown beside it.
    pub comparison: Option<ComparisonSource>,
    pub ensemble: Option<ShownEnsemble>,
    pub screen: Screen,
    pub start_screen: StartScreen,
    /// It is kept while its scene runs.
    editor: Option<Editor>,
    /// Whether the run is the editor's scene.
    runs_draft: bool,
    loading: Option<PendingLoad>,
    /// With the kind of load that failed.
    load_error: Option<(LoadError, LoadKind)>,
    chooser: Option<FileChooser>,
    import: Option<ImportDialog>,
    watcher: FileWatcher,
    simd: Simd,
}

/// What the window shows first, over its run.
pub(crate) enum FirstScreen {
    Run,
    StartScreen,
    Editor(Box<Draft>),
}

impl Workspace {
    pub fn new(open: OpenDocument, first_screen: FirstScreen, simd: Simd) -> Self {
        let mut workspace = Self {
            first: open.clone(),
            open,
            comparison: None,
            ensemble: None,
            screen: Screen::Run,
            start_screen: default(),
            editor: None,
            runs_draft: false,
            loading: None,
            load_error: None,
            chooser: None,
            import: None,
            watcher: FileWatcher::default(),
            simd,
        };
        match first_screen {
            FirstScreen::Run => {}
            FirstScreen::StartScreen => workspace.show_start_screen(),
            FirstScreen::Editor(draft) => workspace.edit(Ok(*draft)),
        }
        workspace
    }

    /// For runs that go on beside the window.
    pub fn workers(&self) -> Workers {
        Workers { threads: spare_threads(), simd: self.simd }
    }

    fn load(&mut self, kind: LoadKind, work: impl FnOnce(Simd) -> Result<LoadResult, LoadError> + Send + 'static) {
        let simd = self.simd;
        self.loading = Some(PendingLoad::start(kind, move || work(simd)));
    }

    fn load_document(
        &mut self,
        kind: LoadKind,
        read: impl FnOnce() -> Result<OpenDocument, InputError> + Send + 'static,
    ) {
        self.load(kind, move |simd| start(read()?, simd).map(LoadResult::of));
    }

    /// What has been loaded, if anything has. The caller puts it into the window.
    pub fn take_loaded(&mut self, terminal: Terminal) -> Option<(LoadResult, LoadKind)> {
        let result = self.loading.as_mut()?.result()?;
        let kind = self.loading.take()?.kind;
        match result {
            Ok(loaded) => {
                self.load_error = None;
                self.ensemble.take_if(|ensemble| kind != LoadKind::Changed || !ensemble.is_answer());
                if kind != LoadKind::Reloaded {
                    self.screen = Screen::Run;
                }
                Some((loaded, kind))
            }
            Err(load_error) => {
                if kind == LoadKind::Reloaded {
                    self.watcher
                        .add(load_error.error.source_names().map(PathBuf::from).filter(|file| disk::is_file(file)));
                }
                terminal.0(TerminalText::Diagnostic(&load_error.error.to_string()));
                self.load_error = Some((load_error, kind));
                None
            }
        }
    }

    /// Its run is the one in the window from now on.
    pub fn set_open(&mut self, open: OpenDocument) {
        self.watcher.watch_only(&open.files());
        self.open = open;
    }

    pub fn reload_if_changed(&mut self) {
        // The editor watches its own file.
        if self.screen != Screen::Editor && !self.is_loading() && self.watcher.has_changed() {
            let open = self.open.clone();
            self.load_document(LoadKind::Reloaded, move || open.reload());
        }
    }

    /// A bundled name, or any file that the window can make something of.
    pub fn open(&mut self, name: PathBuf) {
        let needs_choices = |format: &PlanFormat| !matches!(format, PlanFormat::Vadere | PlanFormat::Conf);
        let format = PlanFormat::of(&name).ok().filter(needs_choices);
        let dialog = self.import.take().filter(|it| it.takes_floors() && format.is_some_and(PlanFormat::is_one_floor));
        if let Some(dialog) = dialog {
            self.import.insert(dialog).add_floor(name);
        } else if self.screen == Screen::Editor && format == Some(PlanFormat::Map) {
            self.trace(&name);
        } else if let Some(format) = format {
            (self.import, self.load_error) = (Some(ImportDialog::new(name, format)), None);
        } else if is_tracks_file(&name) {
            self.open_tracks(name);
        } else if self.screen == Screen::Editor {
            self.edit(OpenDocument::draft_of(&name));
        } else {
            self.runs_draft = false;
            self.load_document(LoadKind::New, move || OpenDocument::open(&name));
        }
    }

    fn trace(&mut self, picture: &Path) {
        if self.screen != Screen::Editor {
            self.edit(Ok(Draft::blank()));
        }
        self.editor.iter_mut().for_each(|editor| editor.take_picture(picture));
    }

    fn show_import(&mut self, context: &Context) {
        let dialog = self.import.as_mut().filter(|_| self.chooser.is_none());
        let Some(request) = dialog.and_then(|dialog| dialog.show(context)) else { return };
        match request {
            ImportRequest::AnotherFloor => return self.choose_file(FilePurpose::Open),
            ImportRequest::Cancel => {}
            ImportRequest::Trace(picture) => self.trace(&picture),
            ImportRequest::Edit(document) => self.edit(Ok(Draft::unsaved(*document))),
            ImportRequest::Run(document) => {
                self.runs_draft = false;
                self.load_document(LoadKind::New, move || Ok((*document).into()));
            }
        }
        self.import = None;
    }

    /// Beside the scene that is open if they fit it, and else in a scene that is guessed from them.
    fn open_tracks(&mut self, file: PathBuf) {
        let chosen = (self.screen == Screen::Run).then(|| self.open.clone());
        self.load(LoadKind::New, move |simd| {
            let tracks = import::read_tracks(&file)?;
            match chosen.and_then(|open| open.with_tracks(tracks.clone()).start(simd).ok()) {
                Some(started) => Ok(LoadResult::of(started)),
                None => start(OpenDocument::of_tracks(tracks)?, simd).map(LoadResult::of),
            }
        });
    }

    /// Starts the run again with the lesson's sliders moved. A run beside it stays.
    pub fn restart_at(&mut self, setting: Setting) {
        let open = self.open.clone();
        self.load_document(LoadKind::Changed, move || open.with_setting(setting));
    }

    pub fn restart_with_placements(&mut self, placements: Vec<Placement>) {
        let mut open = self.open.clone();
        open.open_game.iter_mut().for_each(|open_game| open_game.placements.clone_from(&placements));
        self.load_document(LoadKind::Changed, move || Ok(open));
    }

    pub fn open_first_document(&mut self) {
        let first = self.first.clone();
        self.load_document(LoadKind::New, move || Ok(first));
    }

    /// A new seed also holds for the run beside it, and outlasts a reload.
    pub fn restart_with(&mut self, scene: Scene) {
        let seed = (scene.seed != self.open.document.scene.seed).then(|| Override::new("seed", scene.seed));
        let own = self.open.clone().with_scene(scene);
        let comparison = self.comparison.clone().filter(|_| seed.is_some());
        self.load(LoadKind::Changed, move |simd| {
            let loaded = LoadResult::of(start(own.with_overrides(seed.clone())?, simd)?);
            let Some(ComparisonSource::Variant { open, names }) = comparison else { return Ok(loaded) };
            Ok(loaded.beside(start(open.with_overrides(seed)?, simd)?, names))
        });
    }

    /// Shows a run beside the window's own, on its seed. It is made from the window's own document.
    pub fn compare(&mut self, make: impl FnOnce(OpenDocument) -> Result<OpenDocument, InputError> + Send + 'static) {
        self.open.forget_tracks();
        let (open, seed) = (self.open.clone(), Override::new("seed", self.open.document.scene.seed));
        self.load(LoadKind::Changed, move |simd| {
            Ok(LoadResult::default().beside(start(make(open)?.with_overrides([seed])?, simd)?, None))
        });
    }

    /// With the lesson's contrast, or else with the run as it is.
    pub fn toggle_comparison(&mut self, run: &Simulation) {
        match self.open.open_lesson.as_ref().map(|own| own.lesson.contrast_to(&own.setting)) {
            _ if self.comparison.is_some() => self.stop_comparing(),
            Some(contrast) => self.compare(|open| open.with_setting(contrast)),
            None => self.compare_under(run.site().scene().model, run),
        }
    }

    /// With all that has been done in the run.
    pub fn compare_under(&mut self, model: Model, run: &Simulation) {
        let run = Replay::of(run);
        self.compare(move |open| Ok(open.with_scene(Scene { model, ..run.scene.clone() }).with_commands_of(run)));
    }

    /// `None` while no run is compared.
    pub fn comparison_names(&self, own: &Playback, other: &Playback) -> Option<[String; 2]> {
        Some(self.comparison.as_ref()?.names(&self.open, [own.site().scene(), other.site().scene()]))
    }

    pub fn stop_comparing(&mut self) {
        self.open.forget_tracks();
        self.comparison = None;
        self.ensemble.take_if(|ensemble| !ensemble.is_answer());
    }

    pub fn is_loading(&self) -> bool {
        self.loading.is_some()
    }

    pub fn choose_file(&mut self, purpose: FilePurpose) {
        self.load_error = None;
        self.chooser = Some(FileChooser::open(purpose, self.open.file()));
    }

    fn take_file(&mut self, purpose: FilePurpose, file: PathBuf) {
        match purpose {
            FilePurpose::Open => self.open(file),
            FilePurpose::Tracks => self.open_tracks(file),
            FilePurpose::Compare => self.compare(move |_| OpenDocument::open(&file)),
        }
    }

    /// Whether the keys belong to a dialog.
    pub fn shows_a_dialog(&self) -> bool {
        self.chooser.is_some() || self.import.is_some()
    }

    /// Returns whether there was an error to close.
    pub fn dismiss_error(&mut self) -> bool {
        self.load_error.take().is_some()
    }

    pub fn show_start_screen(&mut self) {
        (self.screen, self.start_screen) =
            (Screen::Start, StartScreen { recovered: Draft::recoverable(), ..default() });
    }

    /// Unsaved work in the editor before is kept, and the start screen offers it.
    pub fn edit(&mut self, draft: Result<Draft, InputError>) {
        match draft {
            Ok(draft) => {
                self.editor.iter_mut().for_each(Editor::keep_safe);
                (self.editor, self.runs_draft, self.screen) = (Some(Editor::new(draft)), false, Screen::Editor);
            }
            Err(error) => self.load_error = Some((error.into(), LoadKind::New)),
        }
    }

    pub fn edit_open_document(&mut self) {
        let is_its_file = |own: &Path| self.open.file().is_some_and(|file| is_same_file(file, own));
        if self.runs_draft || self.draft().and_then(Draft::file).is_some_and(is_its_file) {
            self.screen = Screen::Editor;
        } else {
            self.edit(self.open.draft());
        }
    }

    /// The editor's scene.
    pub fn draft(&self) -> Option<&Draft> {
        self.editor.as_ref().map(Editor::draft)
    }

    pub fn show_editor(&mut self, ui: &mut egui::Ui) {
        let is_covered = self.shows_a_dialog();
        let Some(editor) = &mut self.editor else { return };
        match editor.show(ui, is_covered) {
            None => {}
            Some(EditorRequest::Leave) => self.show_start_screen(),
            Some(EditorRequest::Run(document)) => {
                // From its file if it has one, so that a change in a text editor still shows.
                let file = editor.draft().file().filter(|_| editor.draft().is_saved()).map(Path::to_owned);
                let read = move || file.map_or_else(|| Ok(document.into()), |file| OpenDocument::open(&file));
                let was_run = std::mem::replace(&mut self.runs_draft, true);
                self.load_document(if was_run { LoadKind::Changed } else { LoadKind::New }, read);
            }
        }
    }
}

/// Closing the window loses no work.
impl Drop for Workspace {
    fn drop(&mut self) {
        self.editor.iter_mut().for_each(Editor::keep_safe);
    }
}

fn is_same_file(file: &Path, other: &Path) -> bool {
    matches!((disk::canonical(file), disk::canonical(other)), (Ok(one), Ok(other)) if one == other)
}

const WIDEST: f32 = 760.0;

/// A quicker load needs no word.
const SHOWN_AFTER: Duration = Duration::from_millis(200);

/// What lies over any screen.
pub fn show_dialogs(context: &Context, free: Rect, workspace: &mut Workspace) {
    show_load_status(context, free, workspace);
    workspace.show_import(context);
    if let Some((purpose, file)) = FileChooser::show(&mut workspace.chooser, context) {
        workspace.take_file(purpose, file);
    }
}

/// That it goes on, or why it has failed.
fn show_load_status(context: &Context, free: Rect, workspace: &mut Workspace) {
    let area = |id: &str| egui::Area::new(egui::Id::new(id)).order(egui::Order::Foreground).pivot(Align2::CENTER_TOP);
    let top = free.center_top() + vec2(0.0, GAP);
    if let Some(loading) = workspace.loading.as_ref().filter(|loading| loading.began.elapsed() > SHOWN_AFTER) {
        let text = format!("Loading… {} s", loading.began.elapsed().as_secs());
        let cancels = area("loading").fixed_pos(top).show(context, |ui| {
            let row = |ui: &mut egui::Ui| {
                ui.spinner();
                ui.label(RichText::new(text).size(16.0).color(TEXT));
                ui.button("Cancel").clicked()
            };
            style::card().stroke(Stroke::new(1.5, ACCENT)).show(ui, |ui| ui.horizontal(row).inner).inner
        });
        workspace.loading.take_if(|_| cancels.inner);
        return;
    }
    let Some((load_error, kind)) = &workspace.load_error else { return };
    let (mut closes, mut edits) = (false, false);
    area("load error").fixed_pos(top).show(context, |ui| {
        style::card().fill(style::PANEL).stroke(Stroke::new(1.5, DANGER)).inner_margin(14).show(ui, |ui| {
            ui.set_width(WIDEST.min(context.viewport_rect().width() - 5.0 * GAP));
            let title = if *kind == LoadKind::Reloaded { "The file has a mistake" } else { "That cannot be opened" };
            ui.label(RichText::new(title).size(18.0).color(DANGER));
            let list = egui::ScrollArea::both().min_scrolled_height(0.5 * free.height());
            list.max_height(0.5 * free.height()).show(ui, |ui| {
                let words = RichText::new(load_error.error.to_string()).monospace().size(13.5).color(TEXT);
                ui.add(egui::Label::new(words).wrap());
            });
            ui.add_space(6.0);
            ui.horizontal(|ui| {
                closes = ui.button("Close").on_hover_text("Esc").clicked();
                edits = load_error.open.is_some() && ui.button("Mend it in the editor").clicked();
                if *kind == LoadKind::Reloaded {
                    ui.label(RichText::new("The last good scene runs on until you save again.").color(QUIET_TEXT));
                }
            });
        });
    });
    let open = workspace.load_error.take_if(|_| closes || edits).and_then(|(load_error, _)| load_error.open);
    if let Some(open) = open.filter(|_| edits) {
        workspace.edit(open.draft());
    }
}
