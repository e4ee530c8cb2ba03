//! Saving, the copy that outlasts a crash, and files that another program changes.

use std::path::{Path, PathBuf};
use std::task::Poll;
use std::time::Instant;

use bevy_egui::egui::{self, Align2, Context, Modal, RichText, Ui};
use egui_file_dialog::{DialogMode, DialogState, FileDialog};

use super::Editor;
use crate::scene::{Draft, SaveError, Saved};
use crate::ui::background::Background;
use crate::ui::paint::style::{self, TEXT};
use crate::ui::watch::Watch;

#[derive(Default)]
pub(super) struct Filing {
    dialog: Option<Box<FileDialog>>,
    question: Option<Question>,
    watch: Watch,
    /// The step of the board that the watch and the safe copy have caught up with.
    safe_step: Option<u64>,
    keeping: Option<Background<Result<(), String>>>,
}

enum Question {
    /// There is nothing to decide.
    Message {
        title: &'static str,
        text: String,
    },
    WhichVersion,
}

impl Filing {
    pub fn is_asking(&self) -> bool {
        self.dialog.is_some() || self.question.is_some()
    }

    pub fn tell(&mut self, title: &'static str, text: String) {
        self.question = Some(Question::Message { title, text });
    }
}

impl Editor {
    /// Writes the copy of unsaved work now.
    pub fn keep_safe(&mut self) {
        self.board.settle();
        self.wait_for_the_safe_copy();
        if let Err(error) = self.board.draft.keep_safe() {
            self.warn_of_no_safe_copy(&error.to_string());
        }
    }

    /// A copy that came late would bring back what has been saved or replaced since.
    fn wait_for_the_safe_copy(&mut self) {
        while self.filing.keeping.as_mut().is_some_and(|job| job.poll().is_pending()) {
            std::thread::yield_now();
        }
        self.filing.keeping = None;
    }

    fn warn_of_no_safe_copy(&mut self, cause: &str) {
        self.notices.post(format!("Save your work: no copy of it can be kept ({cause})."));
    }

    pub(super) fn save(&mut self) {
        self.save_by(Draft::save);
    }

    fn save_by(&mut self, save: impl FnOnce(&mut Draft) -> Result<Saved, SaveError>) {
        self.board.abandon();
        self.board.settle();
        self.wait_for_the_safe_copy();
        let earlier_file = self.draft().file().map(Path::to_owned);
        match save(&mut self.board.draft) {
            Ok(Saved { file, notes }) => {
                self.board.take_saved(earlier_file.as_deref(), &file);
                self.notices.post(format!("Saved as {}", file.display()));
                self.filing.safe_step = None;
                if !notes.is_empty() {
                    self.filing.tell("Saved", notes.join("\n"));
                }
            }
            Err(SaveError::NoFile) => self.ask_where_to_save(),
            Err(SaveError::ChangedOnDisk(_)) => self.filing.question = Some(Question::WhichVersion),
            Err(error) => self.filing.tell("The scene was not saved", error.to_string()),
        }
    }

    fn dialog(&self, title: &str) -> FileDialog {
        let folder = self.draft().file().and_then(Path::parent).map(Path::to_owned);
        let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let dialog = FileDialog::new().title(title).initial_directory(folder);
        dialog.anchor(Align2::CENTER_CENTER, [0.0, 0.0]).default_size([760.0, 440.0])
    }

    pub(super) fn ask_where_to_save(&mut self) {
        let title = self.draft().title().to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "-");
        let name = self.draft().file().and_then(Path::file_name).map(|name| name.to_string_lossy().into_owned());
        let mut dialog = self.dialog("Save the scene as").default_file_name(&name.unwrap_or(title + ".ron"));
        dialog.save_file();
        self.filing.dialog = Some(Box::new(dialog));
    }

    pub(super) fn ask_for_a_picture(&mut self) {
        let dialog = self.dialog("Choose a picture of the plan");
        let mut dialog =
            dialog.add_file_filter_extensions("Pictures", vec!["png", "jpg", "jpeg"]).default_file_filter("Pictures");
        dialog.pick_file();
        self.filing.dialog = Some(Box::new(dialog));
    }

    pub(super) fn look_after_the_files(&mut self, context: &Context) {
        self.show_the_dialog(context);
        self.show_the_question(context);
        self.follow_the_changes();
        if self.filing.dialog.is_none() && self.filing.watch.has_news(Instant::now()) {
            match (self.draft().has_changed_on_disk(), self.draft().is_saved()) {
                // It is an include that has changed, or the change was our own.
                (false, _) => self.board.read_the_includes_again(),
                (true, true) => self.reload(),
                (true, false) => self.filing.question = Some(Question::WhichVersion),
            }
        }
    }

    fn follow_the_changes(&mut self) {
        match self.filing.keeping.as_mut().map(Background::poll) {
            Some(Poll::Pending) => return,
            Some(Poll::Ready(Some(Err(cause)))) => self.warn_of_no_safe_copy(&cause),
            _ => {}
        }
        self.filing.keeping = None;
        if self.filing.safe_step.replace(self.board.steps) != Some(self.board.steps) {
            let draft = self.draft().clone();
            self.filing.watch.add(draft.file().map(Path::to_owned));
            self.filing.watch.add(draft.document().iter().flat_map(|document| document.files()).cloned());
            self.filing.keeping = Some(Background::start(move || draft.keep_safe().map_err(|error| error.to_string())));
        }
    }

    fn reload(&mut self) {
        self.board.abandon();
        self.board.settle();
        self.wait_for_the_safe_copy();
        match self.board.draft.reload() {
            Ok(()) => {
                self.board.take_reloaded();
                self.filing.question = None;
                self.notices.post("The file has changed, and was read again.".to_owned());
            }
            Err(error) => self
                .filing
                .tell("The file has changed, and cannot be read. The last good scene stays.", error.to_string()),
        }
    }

    fn show_the_dialog(&mut self, context: &Context) {
        let Some(mut dialog) = self.filing.dialog.take() else { return };
        dialog.update(context);
        match dialog.state() {
            DialogState::Picked(file) if dialog.mode() == DialogMode::SaveFile => {
                self.save_by(|draft| draft.save_as(&as_a_scene_file(file)));
            }
            DialogState::Picked(file) => self.take_picture(file),
            DialogState::Open => self.filing.dialog = Some(dialog),
            _ => {}
        }
    }

    fn show_the_question(&mut self, context: &Context) {
        let Some(question) = self.filing.question.take() else { return };
        let modal = Modal::new("editor question".into()).frame(style::card().fill(style::PANEL).inner_margin(18)).show(
            context,
            |ui| {
                ui.set_max_width(720.0_f32.min(context.content_rect().width() - 80.0));
                ui.spacing_mut().item_spacing = egui::vec2(8.0, 12.0);
                match &question {
                    Question::Message { title, text } => {
                        ui.label(RichText::new(*title).size(18.0).color(TEXT));
                        egui::ScrollArea::both()
                            .max_height(380.0)
                            .show(ui, |ui| ui.label(RichText::new(text).monospace().size(14.0)));
                        ui.button("Close").clicked()
                    }
                    Question::WhichVersion => self.ask_which_version(ui),
                }
            },
        );
        if !modal.inner && !modal.should_close() {
            self.filing.question = Some(question);
        }
    }

    /// Whether it has been answered.
    fn ask_which_version(&mut self, ui: &mut Ui) -> bool {
        ui.label(RichText::new("Another program has changed the file").size(18.0).color(TEXT));
        ui.label("There are unsaved changes here, too. If you read the file, Undo brings yours back. If you save yours, the other version is kept beside it.");
        let labels = ["Read the file", "Save mine", "Decide later"];
        let [reads, saves, waits] = ui.horizontal(|ui| labels.map(|label| ui.button(label).clicked())).inner;
        if reads {
            self.reload();
        } else if saves {
            self.save_by(Draft::save_anyway);
        }
        reads || saves || waits
    }
}

/// Only a file whose name ends so opens as a scene.
fn as_a_scene_file(file: &Path) -> PathBuf {
    let is_one = file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron"));
    if is_one { file.to_owned() } else { file.with_added_extension("ron") }
}
