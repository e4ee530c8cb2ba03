//! Finds what is wrong with the scene, on other threads, while it is being drawn.

use std::task::Poll;

use super::{Board, Figure, Id, Kind};
use crate::scene::{FieldPath, InputError, Layout, Problem, Scene};
use crate::sim::Site;
use crate::ui::background::BackgroundTask;

/// A problem, and where on the plan it is.
#[derive(Clone)]
pub struct Finding {
    pub problem: Problem,
    pub floor: Option<usize>,
    /// Empty if it is with no one thing.
    pub trail: Vec<Id>,
}

impl Finding {
    fn of(problem: Problem) -> Self {
        let mut items = problem.path.list_items();
        let floor = items.next().filter(|&(list, _)| list == "floors").map(|(_, floor)| floor);
        let trail = items.map_while(|(list, index)| Some(Kind::of_list(list)?.at(index))).collect();
        Self { problem, floor, trail }
    }

    /// Those on the floor that is shown.
    pub fn culprits<'a>(&'a self, board: &'a Board) -> impl Iterator<Item = &'a Figure> {
        let figures = if self.floor == Some(board.floor) { &board.sketch().figures[..] } else { &[] };
        figures.iter().filter(|figure| self.is_about(figure))
    }

    pub fn is_about(&self, figure: &Figure) -> bool {
        !self.trail.is_empty() && figure.trail.starts_with(&self.trail)
    }
}

/// A scene as it was when it was checked.
#[derive(Clone, Copy, Default, PartialEq)]
struct Edition {
    revision: u64,
    /// When things come or go, earlier findings may point at the wrong ones.
    things: usize,
}

impl Edition {
    fn of(board: &Board) -> Self {
        let things = board.draft.scene.floors.iter().map(|floor| 1 + Id::all_on(floor).count()).sum();
        Self { revision: board.revision, things }
    }
}

/// One kind of check. It takes one scene at a time, and skips those that are outdated by the time it is free.
#[derive(Default)]
struct Check {
    job: Option<(Edition, BackgroundTask<Vec<Problem>>)>,
    checked: Edition,
    findings: Vec<Finding>,
}

impl Check {
    fn take_the_result(&mut self) {
        let Some((edition, job)) = &mut self.job else { return };
        let Poll::Ready(problems) = job.poll() else { return };
        let failed = || vec![Problem::error(FieldPath::default(), "the scene could not be checked")];
        self.findings = problems.unwrap_or_else(failed).into_iter().map(Finding::of).collect();
        (self.checked, self.job) = (*edition, None);
    }

    fn start(&mut self, board: &Board, now: Edition, check: fn(&Scene) -> Vec<Problem>) {
        if self.job.is_some() || self.checked == now {
            return;
        }
        let document = board.draft.document();
        let job = move || document.map_or_else(problems_of, |document| check(&document.scene));
        self.job = Some((now, BackgroundTask::start(job)));
    }
}

fn problems_of(error: InputError) -> Vec<Problem> {
    error.diagnostics.into_iter().map(|diagnostic| diagnostic.problem).collect()
}

#[derive(Default)]
pub struct Checks {
    now: Edition,
    /// Of the shapes. It is quick, and follows a drag.
    layout: Check,
    /// Of the routes as well, which takes seconds in a large scene.
    site: Check,
}

impl Checks {
    pub fn update(&mut self, board: &Board) {
        self.now = Edition::of(board);
        self.layout.take_the_result();
        self.site.take_the_result();
        self.layout.start(board, self.now, |scene| Layout::of(scene).err().unwrap_or_default());
        if self.layout.checked == self.now && self.layout.findings.is_empty() && !board.gesture.is_changing_things() {
            self.site.start(board, self.now, |scene| {
                Site::new(scene).map_or_else(problems_of, |site| site.warnings().to_vec())
            });
        }
    }

    fn telling(&self) -> &Check {
        if self.layout.findings.is_empty() { &self.site } else { &self.layout }
    }

    /// Whether the findings are those of the scene as it is.
    pub fn is_done(&self) -> bool {
        self.telling().checked == self.now
    }

    pub fn findings(&self) -> &[Finding] {
        let check = self.telling();
        if check.checked.things == self.now.things { &check.findings } else { &[] }
    }
}
