//! Searches for the best places of doors and columns.
//!
//! A [`DesignSpace`] turns strings of bits into scenes, a [`search::SearchState`] proposes such strings, and a [`evaluator::Evaluator`] runs them. The
//! search depends only on its seed and on the scores, so it resumes by starting again with the journal's runs at hand.

mod budget;
mod charts;
mod design;
mod evaluator;
mod files;
mod outcome;
mod report;
mod running;
mod score;
mod search;
mod space;
mod wording;

use crate::scene::{ExitKind, InputError};
use crate::sim::{FloorId, Site};
use budget::Budget;
#[cfg(feature = "view")]
pub(crate) use charts::FitnessCurve;
use evaluator::Candidate;
pub(crate) use outcome::SearchResults;
pub(crate) use running::SearchObserver;
pub(crate) use score::Score;
pub(crate) use search::Method;
use space::DesignSpace;

/// A search that is ready to run.
pub(crate) struct Optimisation {
    given: Site,
    space: DesignSpace,
    method: Method,
    budget: Budget,
}

impl Optimisation {
    pub fn new(site: &Site, method: Method) -> Result<Self, InputError> {
        if site.people() == 0 {
            return Err(InputError::plain("the scene has no people, so no design is better than another"));
        }
        let (space, mut budget) = (DesignSpace::of(site)?, Budget::for_site(site));
        if method == Method::Exhaustive {
            let (most, designs) = (budget.evaluations, search::every_design(&space.constraints));
            budget.evaluations = designs.take(most + 1).count();
            if budget.evaluations > most {
                let mend = "raise --evaluations, allow fewer doors or columns, or use another --method";
                return Err(InputError::plain(format!("there are more than {most} designs; {mend}")));
            }
        }
        Ok(Self { given: site.clone(), space, method, budget })
    }

    /// What the user should know before trusting the answer.
    pub fn warnings(&self) -> Vec<String> {
        let (shell, has_slots) = (self.space.shell(), !self.space.constraints.doors.bits.is_empty());
        let has_boats = self.given.exits().iter().any(|exit| exit.kind == ExitKind::Boat);
        let is_bound = shell.crowds().iter().any(|crowd| crowd.exit.is_some() || crowd.knows.is_some());
        let warnings = [
            (
                has_boats,
                "A new door in an outer wall is an exit without limits, even where it would lead into the sea.",
            ),
            (is_bound, "Crowds that are given an `exit` or a list in `knows` may pass the new doors by."),
        ];
        warnings.into_iter().filter(|&(holds, _)| holds && has_slots).map(|(_, text)| text.to_owned()).collect()
    }

    /// The floors that a design may change. There is at least one.
    pub fn floors(&self) -> Vec<FloorId> {
        self.space.floors()
    }

    /// What designs are compared with: the scene as it stands, or if that has no exit, the scene with one door.
    fn baseline(&self) -> Candidate {
        if self.given.scene().optimise.keep_exits || self.given.exits().is_empty() {
            Candidate::Changed(self.space.plainest())
        } else {
            Candidate::AsGiven
        }
    }
}
