//! The editor.

use std::path::Path;

use bevy_egui::egui::Ui;

use crate::scene::{Document, Draft};

#[allow(clippy::large_enum_variant)]
pub(super) enum Request {
    Run(Document),
    Leave,
}

pub(super) struct Editor {
    draft: Draft,
}

impl Editor {
    pub fn new(draft: Draft) -> Self {
        Self { draft }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Option<Request> {
        let runs = self.draft.document().ok().filter(|_| ui.button("Run").clicked());
        runs.map(Request::Run).or(ui.button("Leave").clicked().then_some(Request::Leave))
    }

    pub fn take_picture(&mut self, _: &Path) {}

    pub fn draft(&self) -> &Draft {
        &self.draft
    }

    pub fn keep_safe(&mut self) {
        self.draft.keep_safe().ok();
    }
}
