//! All that the editor holds, and what its buttons and keys do to more than the plan.

use std::path::Path;

use bevy_egui::egui::{self, Pos2};

use super::canvas::PlanViewport;
use super::files::EditorFiles;
use super::plan::{Checks, EditablePlan, EditorTool, Extent, Finding, Footprint};
use super::underlay::Underlays;
use crate::draft::Draft;
use crate::scene::Document;
use crate::ui::paint::notices::Notices;

#[derive(Default)]
pub(super) struct MouseState {
    pub at: Pos2,
    /// The left button went down on the plan.
    pub is_down: bool,
    /// How far the plan has been dragged, while it is.
    pub panned: Option<f32>,
}

#[expect(clippy::large_enum_variant, reason = "there is one at a time")]
pub enum EditorRequest {
    Run(Document),
    Leave,
}

pub struct Editor {
    pub(super) plan: EditablePlan,
    pub(super) checks: Checks,
    pub(super) viewport: PlanViewport,
    pub(super) mouse: MouseState,
    pub(super) underlays: Underlays,
    pub(super) files: EditorFiles,
    pub(super) notices: Notices,
    /// The field that was being typed in at the last picture.
    pub(super) focus: Option<egui::Id>,
    /// The field gets the focus a picture later, or the click that asks for it would take it away again.
    pub(super) renames_the_floor: bool,
    pub(super) request: Option<EditorRequest>,
}

impl Editor {
    pub fn new(draft: Draft) -> Self {
        Self {
            plan: EditablePlan::new(draft),
            checks: Checks::default(),
            viewport: PlanViewport::default(),
            mouse: MouseState::default(),
            underlays: Underlays::default(),
            files: EditorFiles::default(),
            notices: Notices::default(),
            focus: None,
            renames_the_floor: false,
            request: None,
        }
    }

    pub fn draft(&self) -> &Draft {
        &self.plan.draft
    }

    /// Lays a picture under the floor that is shown, once it has been read.
    pub fn take_picture(&mut self, path: &Path) {
        self.underlays.take(path);
    }

    /// Writes the copy of unsaved work now.
    pub fn keep_safe(&mut self) {
        self.files.keep_safe(&mut self.plan);
    }

    /// Shows the first error instead, if one is known.
    pub(super) fn run(&mut self) {
        self.plan.cancel_and_commit();
        self.checks.update(&self.plan);
        let error = self.checks.findings().iter().find(|finding| finding.problem.is_error());
        if let Some(finding) = error.filter(|_| self.checks.is_done()).cloned() {
            self.notices.post(format!("It cannot run yet: {}.", finding.problem.message));
            return self.go_to(&finding);
        }
        self.keep_safe();
        match self.plan.draft.document() {
            Ok(document) => self.request = Some(EditorRequest::Run(document)),
            Err(error) => self.files.tell("The scene cannot run", error.to_string()),
        }
    }

    pub(super) fn leave(&mut self) {
        self.plan.cancel();
        self.keep_safe();
        self.request = Some(EditorRequest::Leave);
    }

    pub(super) fn show_all(&mut self) {
        let picture = self.underlays.extent(&self.plan).into_iter().flat_map(|extent| [extent.min, extent.max]);
        let drawn = self.plan.drawn().all.iter().flat_map(Footprint::corners);
        self.viewport.fit(Extent::around(drawn.chain(picture)));
    }

    /// Selects what a problem is about, and brings it into view.
    pub(super) fn go_to(&mut self, finding: &Finding) {
        let Self { plan, viewport, .. } = self;
        finding.floor.inspect(|&floor| plan.show_floor(floor));
        let culprit = finding.footprints_at_fault(plan).find_map(|footprint| Some((footprint.extent, footprint.id()?)));
        if let Some((extent, id)) = culprit {
            viewport.bring_into_view(extent);
            plan.choose(EditorTool::Select);
            plan.selection = vec![plan.drawn().representative(id)];
        }
    }
}
