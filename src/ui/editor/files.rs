//! Saving, the copy that outlasts a crash, and files that another program changes.

use std::path::{Path, PathBuf};
use std::task::Poll;

use bevy_egui::egui::{self, Context, Modal, RichText, Ui};

use super::plan::EditablePlan;
use crate::draft::{Draft, SaveError, Saved};
use crate::import;
use crate::ui::background::BackgroundTask;
use crate::ui::file_dialog::{FileDialog, Wanted};
use crate::ui::paint::style::{self, TEXT};
use crate::ui::watch::FileWatcher;

#[derive(Default)]
pub(super) struct EditorFiles {
    dialog: Option<(FileDialog, FileUse)>,
    prompt: Option<FilePrompt>,
    watch: FileWatcher,
    /// The step of the plan that the watch and the safe copy have caught up with.
    autosaved_step: Option<u64>,
    autosave: Option<BackgroundTask<Result<(), String>>>,
}

enum FileUse {
    SaveAs,
    Picture,
}

enum FilePrompt {
    /// There is nothing to decide.
    Message {
        title: &'static str,
        text: String,
    },
    WhichVersion,
}

impl EditorFiles {
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.prompt.is_some()
    }

    pub fn tell(&mut self, title: &'static str, text: String) {
        self.prompt = Some(FilePrompt::Message { title, text });
    }

    /// Writes the copy of unsaved work now.
    pub fn keep_safe(&mut self, plan: &mut EditablePlan) {
        plan.commit();
        self.wait_for_autosave();
        if let Err(error) = plan.draft.keep_safe() {
            warn_of_failed_autosave(plan, &error.to_string());
        }
    }

    /// A copy that came late would bring back what has been saved or replaced since.
    fn wait_for_autosave(&mut self) {
        self.autosave.take().and_then(BackgroundTask::wait);
    }

    pub fn save(&mut self, plan: &mut EditablePlan) {
        self.save_by(plan, Draft::save);
    }

    fn save_by(&mut self, plan: &mut EditablePlan, save: impl FnOnce(&mut Draft) -> Result<Saved, SaveError>) {
        plan.cancel_and_commit();
        self.wait_for_autosave();
        let earlier_file = plan.draft.file().map(Path::to_owned);
        match save(&mut plan.draft) {
            Ok(Saved { file, notes }) => {
                plan.take_saved(earlier_file.as_deref(), &file);
                plan.message = Some(format!("Saved as {}", file.display()));
                self.autosaved_step = None;
                if !notes.is_empty() {
                    self.tell("Saved", notes.join("\n"));
                }
            }
            Err(SaveError::NoFile) => self.ask_where_to_save(plan),
            Err(SaveError::ChangedOnDisk(_)) => self.prompt = Some(FilePrompt::WhichVersion),
            Err(error) => self.tell("The scene was not saved", error.to_string()),
        }
    }

    pub fn ask_where_to_save(&mut self, plan: &EditablePlan) {
        let title = plan.draft.title().to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "-");
        let name = plan.draft.file().and_then(Path::file_name).map(|name| name.to_string_lossy().into_owned());
        let name = name.unwrap_or(title + ".ron");
        let dialog = FileDialog::open("Save the scene as", Wanted::NewFile(&name), plan.draft.file());
        self.dialog = Some((dialog, FileUse::SaveAs));
    }

    pub fn ask_for_picture(&mut self, plan: &EditablePlan) {
        let dialog = FileDialog::open("Choose a picture of the plan", Wanted::Picture, plan.draft.file());
        self.dialog = Some((dialog, FileUse::Picture));
    }

    /// Returns the picture that the user has chosen to draw over, if any.
    pub fn update(&mut self, plan: &mut EditablePlan, context: &Context) -> Option<PathBuf> {
        let picture = self.show_dialog(plan, context);
        self.show_prompt(plan, context);
        self.autosave_changes(plan);
        if self.dialog.is_none() && self.watch.has_changed() {
            match (plan.draft.has_changed_on_disk(), plan.draft.is_saved()) {
                // It is an include that has changed, or the change was our own.
                (false, _) => plan.reload_includes(),
                (true, true) => self.reload(plan),
                (true, false) => self.prompt = Some(FilePrompt::WhichVersion),
            }
        }
        picture
    }

    fn autosave_changes(&mut self, plan: &mut EditablePlan) {
        match self.autosave.as_mut().map(BackgroundTask::poll) {
            Some(Poll::Pending) => return,
            Some(Poll::Ready(Some(Err(cause)))) => warn_of_failed_autosave(plan, &cause),
            _ => {}
        }
        self.autosave = None;
        if self.autosaved_step.replace(plan.steps) != Some(plan.steps) {
            let draft = plan.draft.clone();
            self.watch.add(draft.file().map(Path::to_owned));
            self.watch.add(draft.document().iter().flat_map(|document| document.files()).cloned());
            let keep_safe = move || draft.keep_safe().map_err(|error| error.to_string());
            // A browser's storage is quick, and a reload comes without warning.
            if cfg!(target_family = "wasm") {
                keep_safe().unwrap_or_else(|cause| warn_of_failed_autosave(plan, &cause));
            } else {
                self.autosave = Some(BackgroundTask::start(keep_safe));
            }
        }
    }

    fn reload(&mut self, plan: &mut EditablePlan) {
        plan.cancel_and_commit();
        self.wait_for_autosave();
        match plan.draft.reload() {
            Ok(()) => {
                plan.take_reloaded();
                self.prompt = None;
                plan.message = Some("The file has changed, and was read again.".to_owned());
            }
            Err(error) => {
                self.tell("The file has changed, and cannot be read. The last good scene stays.", error.to_string())
            }
        }
    }

    fn show_dialog(&mut self, plan: &mut EditablePlan, context: &Context) -> Option<PathBuf> {
        let Poll::Ready(file) = self.dialog.as_mut()?.0.show(context) else { return None };
        match (self.dialog.take()?.1, file?) {
            (FileUse::SaveAs, file) => self.save_by(plan, |draft| draft.save_as(&with_scene_extension(&file))),
            (FileUse::Picture, file) => return Some(file),
        }
        None
    }

    fn show_prompt(&mut self, plan: &mut EditablePlan, context: &Context) {
        let Some(prompt) = self.prompt.take() else { return };
        let frame = style::card().fill(style::PANEL).inner_margin(18);
        let modal = Modal::new("editor question".into()).frame(frame).show(context, |ui| {
            ui.set_max_width(720.0_f32.min(context.content_rect().width() - 80.0));
            ui.spacing_mut().item_spacing = egui::vec2(8.0, 12.0);
            match &prompt {
                FilePrompt::Message { title, text } => {
                    ui.label(RichText::new(*title).size(18.0).color(TEXT));
                    egui::ScrollArea::both()
                        .max_height(380.0)
                        .show(ui, |ui| ui.label(RichText::new(text).monospace().size(14.0)));
                    ui.button("Close").clicked()
                }
                FilePrompt::WhichVersion => self.ask_which_version(plan, ui),
            }
        });
        if !modal.inner && !modal.should_close() {
            self.prompt = Some(prompt);
        }
    }

    /// Whether it has been answered.
    fn ask_which_version(&mut self, plan: &mut EditablePlan, ui: &mut Ui) -> bool {
        ui.label(RichText::new("Another program has changed the file").size(18.0).color(TEXT));
        ui.label(
            "There are unsaved changes here, too. If you read the file, Undo brings yours back. \
            If you save yours, the other version is kept beside it.",
        );
        let labels = ["Read the file", "Save mine", "Decide later"];
        let [reads, saves, waits] = ui.horizontal(|ui| labels.map(|label| ui.button(label).clicked())).inner;
        if reads {
            self.reload(plan);
        } else if saves {
            self.save_by(plan, Draft::save_anyway);
        }
        reads || saves || waits
    }
}

fn warn_of_failed_autosave(plan: &mut EditablePlan, cause: &str) {
    plan.message = Some(format!("Save your work: no copy of it can be kept ({cause})."));
}

/// Only a file whose name ends so opens as a scene.
fn with_scene_extension(file: &Path) -> PathBuf {
    if import::has_extension(file, &["ron"]) { file.to_owned() } else { file.with_added_extension("ron") }
}
