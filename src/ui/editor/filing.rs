//! Saving, the copy that outlasts a crash, and files that another program changes.

use std::path::{Path, PathBuf};
use std::task::Poll;

use bevy_egui::egui::{self, Context, Modal, RichText, Ui};
use egui_file_dialog::{DialogMode, DialogState, FileDialog};

use super::plan::Board;
use crate::draft::{Draft, SaveError, Saved};
use crate::import;
use crate::ui::background::BackgroundTask;
use crate::ui::file_dialog::file_dialog;
use crate::ui::paint::style::{self, TEXT};
use crate::ui::watch::FileWatcher;

#[derive(Default)]
pub(super) struct Filing {
    dialog: Option<Box<FileDialog>>,
    question: Option<Question>,
    watch: FileWatcher,
    /// The step of the board that the watch and the safe copy have caught up with.
    safe_step: Option<u64>,
    keeping: Option<BackgroundTask<Result<(), String>>>,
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

    /// Writes the copy of unsaved work now.
    pub fn keep_safe(&mut self, board: &mut Board) {
        board.settle();
        self.wait_for_the_safe_copy();
        if let Err(error) = board.draft.keep_safe() {
            warn_of_no_safe_copy(board, &error.to_string());
        }
    }

    /// A copy that came late would bring back what has been saved or replaced since.
    fn wait_for_the_safe_copy(&mut self) {
        self.keeping.take().and_then(BackgroundTask::wait);
    }

    pub fn save(&mut self, board: &mut Board) {
        self.save_by(board, Draft::save);
    }

    fn save_by(&mut self, board: &mut Board, save: impl FnOnce(&mut Draft) -> Result<Saved, SaveError>) {
        board.come_to_rest();
        self.wait_for_the_safe_copy();
        let earlier_file = board.draft.file().map(Path::to_owned);
        match save(&mut board.draft) {
            Ok(Saved { file, notes }) => {
                board.take_saved(earlier_file.as_deref(), &file);
                board.remark = Some(format!("Saved as {}", file.display()));
                self.safe_step = None;
                if !notes.is_empty() {
                    self.tell("Saved", notes.join("\n"));
                }
            }
            Err(SaveError::NoFile) => self.ask_where_to_save(board),
            Err(SaveError::ChangedOnDisk(_)) => self.question = Some(Question::WhichVersion),
            Err(error) => self.tell("The scene was not saved", error.to_string()),
        }
    }

    pub fn ask_where_to_save(&mut self, board: &Board) {
        let title = board.draft.title().to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "-");
        let name = board.draft.file().and_then(Path::file_name).map(|name| name.to_string_lossy().into_owned());
        let mut dialog =
            file_dialog("Save the scene as", board.draft.file()).default_file_name(&name.unwrap_or(title + ".ron"));
        dialog.save_file();
        self.dialog = Some(Box::new(dialog));
    }

    pub fn ask_for_a_picture(&mut self, board: &Board) {
        let dialog = file_dialog("Choose a picture of the plan", board.draft.file());
        let mut dialog =
            dialog.add_file_filter_extensions("Pictures", vec!["png", "jpg", "jpeg"]).default_file_filter("Pictures");
        dialog.pick_file();
        self.dialog = Some(Box::new(dialog));
    }

    /// Returns the picture that the user has chosen to draw over, if any.
    pub fn look_after_the_files(&mut self, board: &mut Board, context: &Context) -> Option<PathBuf> {
        let picture = self.show_the_dialog(board, context);
        self.show_the_question(board, context);
        self.follow_the_changes(board);
        if self.dialog.is_none() && self.watch.has_changed() {
            match (board.draft.has_changed_on_disk(), board.draft.is_saved()) {
                // It is an include that has changed, or the change was our own.
                (false, _) => board.read_the_includes_again(),
                (true, true) => self.reload(board),
                (true, false) => self.question = Some(Question::WhichVersion),
            }
        }
        picture
    }

    fn follow_the_changes(&mut self, board: &mut Board) {
        match self.keeping.as_mut().map(BackgroundTask::poll) {
            Some(Poll::Pending) => return,
            Some(Poll::Ready(Some(Err(cause)))) => warn_of_no_safe_copy(board, &cause),
            _ => {}
        }
        self.keeping = None;
        if self.safe_step.replace(board.steps) != Some(board.steps) {
            let draft = board.draft.clone();
            self.watch.add(draft.file().map(Path::to_owned));
            self.watch.add(draft.document().iter().flat_map(|document| document.files()).cloned());
            self.keeping = Some(BackgroundTask::start(move || draft.keep_safe().map_err(|error| error.to_string())));
        }
    }

    fn reload(&mut self, board: &mut Board) {
        board.come_to_rest();
        self.wait_for_the_safe_copy();
        match board.draft.reload() {
            Ok(()) => {
                board.take_reloaded();
                self.question = None;
                board.remark = Some("The file has changed, and was read again.".to_owned());
            }
            Err(error) => {
                self.tell("The file has changed, and cannot be read. The last good scene stays.", error.to_string())
            }
        }
    }

    fn show_the_dialog(&mut self, board: &mut Board, context: &Context) -> Option<PathBuf> {
        let mut dialog = self.dialog.take()?;
        dialog.update(context);
        match dialog.state() {
            DialogState::Picked(file) if dialog.mode() == DialogMode::SaveFile => {
                self.save_by(board, |draft| draft.save_as(&as_a_scene_file(file)));
            }
            DialogState::Picked(file) => return Some(file.clone()),
            DialogState::Open => self.dialog = Some(dialog),
            _ => {}
        }
        None
    }

    fn show_the_question(&mut self, board: &mut Board, context: &Context) {
        let Some(question) = self.question.take() else { return };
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
                    Question::WhichVersion => self.ask_which_version(board, ui),
                }
            },
        );
        if !modal.inner && !modal.should_close() {
            self.question = Some(question);
        }
    }

    /// Whether it has been answered.
    fn ask_which_version(&mut self, board: &mut Board, ui: &mut Ui) -> bool {
        ui.label(RichText::new("Another program has changed the file").size(18.0).color(TEXT));
        ui.label(
            "There are unsaved changes here, too. If you read the file, Undo brings yours back. \
            If you save yours, the other version is kept beside it.",
        );
        let labels = ["Read the file", "Save mine", "Decide later"];
        let [reads, saves, waits] = ui.horizontal(|ui| labels.map(|label| ui.button(label).clicked())).inner;
        if reads {
            self.reload(board);
        } else if saves {
            self.save_by(board, Draft::save_anyway);
        }
        reads || saves || waits
    }
}

fn warn_of_no_safe_copy(board: &mut Board, cause: &str) {
    board.remark = Some(format!("Save your work: no copy of it can be kept ({cause})."));
}

/// Only a file whose name ends so opens as a scene.
fn as_a_scene_file(file: &Path) -> PathBuf {
    if import::has_extension(file, &["ron"]) { file.to_owned() } else { file.with_added_extension("ron") }
}
