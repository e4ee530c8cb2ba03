//! The most people who get out within a time limit, and while the air is tenable, in 95 % of runs.

mod report;
mod results;
mod run;
mod search;

use std::collections::BTreeMap;
use std::path::Path;

use super::{Identity, Journal, Runner, StudyError};
use crate::scene::{Document, Preset, Role};
use crate::sim::{Simulation, Site, StartPlaces};
use report::Capacity;
pub(crate) use results::CapacityResults;
use run::{CapacityRun, OVERRUN};
use search::{CapacitySearch, TrialRunner};

/// A capacity that has yet to be found.
pub(crate) struct CapacityStudy {
    document: Document,
    within_s: f64,
    check_seeds: u32,
    /// Those at fixed points, or one.
    least: u32,
    start: u32,
    /// Whether the scene has fire or smoke.
    has_fire: bool,
    journal: Option<Journal<CapacityRun>>,
}

impl CapacityStudy {
    /// `site` is the document's own. With a folder, the runs are kept there.
    pub fn new(
        mut document: Document,
        site: &Site,
        within_s: f64,
        check_seeds: u32,
        folder: Option<&Path>,
    ) -> Result<Self, StudyError> {
        let occupants = site.crowds().iter().filter(|crowd| crowd.description.role != Role::Responder);
        let at_points: u32 =
            occupants.filter(|crowd| matches!(crowd.start, StartPlaces::Points(_))).map(|crowd| crowd.count).sum();
        if document.scene.social_force.preset == Preset::Auto {
            document.scene.social_force.preset = Preset::Regulatory;
        }
        if at_points == site.people() {
            // A crowd with an area and a count of 0 is not on the site, but can be given people.
            document.scene.people = Some(at_points + 1);
            Site::new(&document.scene).map_err(|_| {
                StudyError::refusal("the head count cannot be varied; give the scene a crowd with an `area` to fill")
            })?;
        }
        let (least, start) = (at_points.max(1), site.people().max(1));
        document.scene.people = Some(start);
        document.scene.duration = Some(OVERRUN * within_s);
        let identity =
            Identity::new("capacity", &document.scene).with("--within", within_s).with("--seeds", check_seeds);
        let has_fire = Simulation::on_site(site, 0).air().is_some();
        // Runs are stopped from outside, since a `duration` would also end the fire for those at a refuge.
        document.scene.duration = None;
        let journal = folder.map(|folder| Journal::open(folder, &identity, &report::NAMES)).transpose()?;
        Ok(Self { document, within_s, check_seeds, least, start, has_fire, journal })
    }

    pub fn warnings(&self) -> Result<Vec<String>, StudyError> {
        self.journal.as_ref().map_or(Ok(Vec::new()), Journal::warnings)
    }

    pub fn run(&self, runner: &Runner) -> Result<Capacity, StudyError> {
        let (document, within_s, journal) = (&self.document, self.within_s, self.journal.as_ref());
        let mut known = BTreeMap::<_, CapacityRun>::new();
        journal
            .iter()
            .try_for_each(|journal| journal.read(|run, _| drop(known.insert((run.people, run.seed), run))))?;
        // The first release passed runs whatever the air was like, so those are made again.
        known.retain(|_, run| !self.has_fire || run.revision.is_current());
        let mut trials = TrialRunner { document, within_s, runner, journal, known };
        let search = CapacitySearch::make(&mut trials, self.least, self.start, self.check_seeds.into())?;
        runner.finish();

        let failure = search.lowest_failure().expect("a search goes on until a count fails");
        let shown = search.answer().unwrap_or(failure);
        let site = trials.site(shown.people)?;
        let results = CapacityResults::of(&search, (shown, &site), (failure, &trials.site(failure.people)?), within_s);
        Ok(Capacity { results, search, site })
    }
}
