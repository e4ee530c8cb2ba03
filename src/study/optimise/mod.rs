//! Searches for the best places of doors and columns.
//!
//! A [`Space`] turns strings of bits into scenes, a [`search::Search`] proposes such strings, and a [`judge::Judge`] runs them. The
//! search depends only on its seed and on the scores, so it resumes by starting again with the journal's runs at hand.

mod charts;
mod design;
mod effort;
mod files;
mod judge;
mod outcome;
mod report;
mod running;
mod score;
mod search;
mod space;
mod wording;

use crate::scene::{ExitKind, InputError};
use crate::sim::{FloorId, Site};
#[cfg(feature = "view")]
pub(crate) use charts::FitnessCurve;
use effort::Effort;
use judge::Plan;
pub(crate) use outcome::SearchResults;
pub(crate) use running::SearchObserver;
pub(crate) use score::Score;
pub(crate) use search::Method;
use space::Space;

/// A search that is ready to run.
pub(crate) struct Optimisation {
    given: Site,
    space: Space,
    method: Method,
    effort: Effort,
}

impl Optimisation {
    pub fn new(site: &Site, method: Method) -> Result<Self, InputError> {
        if site.people() == 0 {
            return Err(InputError::plain("the scene has no people, so no design is better than another"));
        }
        let (space, mut effort) = (Space::of(site)?, Effort::for_site(site));
        if method == Method::Exhaustive {
            let (most, designs) = (effort.evaluations, search::every_design(&space.rules));
            effort.evaluations = designs.take(most + 1).count();
            if effort.evaluations > most {
                let mend = "raise --evaluations, allow fewer doors or columns, or use another --method";
                return Err(InputError::plain(format!("there are more than {most} designs; {mend}")));
            }
        }
        Ok(Self { given: site.clone(), space, method, effort })
    }

    /// What the user should know before trusting the answer.
    pub fn warnings(&self) -> Vec<String> {
        let (shell, has_slots) = (self.space.shell(), !self.space.rules.doors.bits.is_empty());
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
    fn baseline(&self) -> Plan {
        if self.given.scene().optimise.keep_exits || self.given.exits().is_empty() {
            Plan::Changed(self.space.plainest())
        } else {
            Plan::AsGiven
        }
    }
}
