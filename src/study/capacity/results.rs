//! The capacity and what speaks for it, as `capacity.json` holds them.

use bevy::math::Vec2;
use serde::Serialize;

use super::run::{CapacityRun, LimitingFactor, Queue, UntenableZone};
use super::search::{CapacitySearch, Trial};
use crate::analysis::{Interval, OccupantLoad, Statistics, Whereabouts, rounded, share_interval};
use crate::sim::{Site, StartPlaces};
use crate::study::reporting::{DesignFlows, PlanMarker};

/// Queues this near to each other in different runs are the same one.
const SAME_PLACE_M: f32 = 3.0;
const MOST_LISTED: usize = 5;
/// A queue that is gone for more than this share of the run is not what makes the run long.
const LATEST_SHARE: f64 = 1.0 / 3.0;

#[derive(Debug, Serialize)]
pub(crate) struct CapacityResults {
    pub scene: String,
    pub model: &'static str,
    #[serde(flatten)]
    pub flows: DesignFlows,
    /// 0 if even the fewest that can be tried do not get out in time.
    pub capacity: u32,
    pub within_s: f64,
    pub limited_by: LimitingFactor,
    /// The lowest head count that failed.
    pub fails_at: u32,
    /// The queue that limits it, if one does.
    pub bottleneck: Option<UsualQueue>,
    /// The start area that limits it, if one does.
    pub full_area: Option<FullArea>,
    /// The zone that limits it, if one does.
    pub untenable_zone: Option<UntenableZone>,
    /// The most of the capacity who ended a run at a refuge.
    pub at_refuge: u32,
    /// The exit by which the last person most often left.
    pub last_exit: Option<String>,
    pub occupant_load: OccupantLoad,
    /// The runs on fresh seeds that the answer passed.
    pub check: Option<Confirmation>,
    pub queues: Vec<UsualQueue>,
    pub trials: Vec<TrialResult>,
    /// Those that were taken from a journal of another release.
    pub runs_of_other_releases: usize,
}

#[derive(Debug, Serialize)]
pub(crate) struct FullArea {
    /// The crowd's name, or where it is in the scene file.
    pub crowd: String,
    pub density_per_m2: f64,
}

#[derive(Debug, Serialize)]
pub(crate) struct Confirmation {
    pub first_seed: u64,
    pub runs: usize,
    pub in_time: usize,
    /// For the chance that a run is in time.
    pub share_interval: Interval,
    pub time_s: Statistics,
}

#[derive(Debug, Serialize)]
pub(crate) struct TrialResult {
    pub people: u32,
    pub fresh_seeds: bool,
    pub runs: usize,
    pub in_time: usize,
    pub passed: bool,
    pub missed_for: Option<LimitingFactor>,
}

impl CapacityResults {
    /// `shown` is the trial that passed, or else `failure`; each comes with its site.
    pub(super) fn of(search: &CapacitySearch, shown: (&Trial, &Site), failure: (&Trial, &Site), within_s: f64) -> Self {
        let (trial, site) = shown;
        let (queues, limited_by) =
            (usual_queues(&trial.runs, site, within_s), failure.0.limit().unwrap_or(LimitingFactor::Time));
        let queues_decide = 2 * queues.iter().map(|queue| queue.runs_decided).sum::<usize>() > trial.runs.len();
        let times_last = |exit| trial.runs.iter().filter(|run| run.last_exit == Some(exit)).count();
        let last_exit = trial.runs.iter().filter_map(|run| run.last_exit).max_by_key(|&exit| times_last(exit));
        let searched = search.trials.iter().map(|trial| TrialResult::of(trial, false));
        Self {
            scene: site.scene().name.clone(),
            model: site.scene().model.flag_name(),
            flows: DesignFlows::of(site.scene()),
            capacity: search.answer().map_or(0, |check| check.people),
            within_s,
            limited_by,
            fails_at: failure.0.people,
            bottleneck: queues.first().filter(|_| limited_by == LimitingFactor::Time && queues_decide).cloned(),
            full_area: FullArea::of(failure.0, failure.1).filter(|_| limited_by == LimitingFactor::Space),
            untenable_zone: (failure.0.runs.iter().filter(|_| limited_by == LimitingFactor::Tenability))
                .filter_map(|run| run.breach.clone())
                .min_by(|a, b| a.untenable_s.total_cmp(&b.untenable_s)),
            at_refuge: search.answer().and_then(|check| check.runs.iter().map(|run| run.at_refuge).max()).unwrap_or(0),
            last_exit: last_exit.map(|exit| site.exit(exit).name.clone()),
            occupant_load: OccupantLoad::of(site),
            check: search.answer().map(Confirmation::of),
            queues,
            trials: searched.chain(search.checks.iter().map(|check| TrialResult::of(check, true))).collect(),
            runs_of_other_releases: (search.stages().flat_map(|(_, trial)| &trial.runs))
                .filter(|run| !run.revision.is_current())
                .count(),
        }
    }
}

impl FullArea {
    fn of(failure: &Trial, site: &Site) -> Option<Self> {
        let first_person = failure.runs.iter().find_map(|run| run.miss?.crowd)?;
        let crowd = site.crowds().iter().find(|crowd| crowd.first_person == first_person)?;
        let StartPlaces::Area(area) = &crowd.start else { return None };
        let name = &crowd.description.name;
        Some(Self {
            crowd: if name.is_empty() { crowd.path.to_string() } else { name.clone() },
            density_per_m2: rounded(f64::from(crowd.count) / area.region.area_m2()),
        })
    }
}

impl Confirmation {
    fn of(trial: &Trial) -> Self {
        let (runs, in_time) = (trial.runs.len(), trial.in_time());
        let finished_s: Vec<f64> = trial.runs.iter().filter_map(|run| run.everyone_out_s).collect();
        let unfinished = runs - finished_s.len();
        Self {
            first_seed: trial.runs[0].seed,
            runs,
            in_time,
            share_interval: share_interval(in_time, runs).rounded(),
            time_s: Statistics::of(finished_s, unfinished).rounded(),
        }
    }
}

impl TrialResult {
    fn of(trial: &Trial, fresh_seeds: bool) -> Self {
        let (runs, in_time, passed) = (trial.runs.len(), trial.in_time(), trial.has_passed());
        Self { people: trial.people, fresh_seeds, runs, in_time, passed, missed_for: trial.limit() }
    }
}

/// Means are over the runs in which it formed.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct UsualQueue {
    #[serde(flatten)]
    pub place: Whereabouts,
    /// The runs in which it formed.
    pub runs: usize,
    /// Those in which it was the last to clear and did so late, or else held up the last person for long.
    pub runs_decided: usize,
    pub mean_duration_s: f64,
    pub mean_cleared_s: f64,
    pub mean_person_seconds: f64,
    #[serde(skip)]
    pub(super) mark: PlanMarker,
}

struct QueueCluster<'a> {
    /// At most one from each run.
    queues: Vec<&'a Queue>,
    last_run: usize,
    runs_decided: usize,
}

/// The one that most often decided the time comes first. `within_s` stands for the end of a run that did not finish.
fn usual_queues(runs: &[CapacityRun], site: &Site, within_s: f64) -> Vec<UsualQueue> {
    let mut clusters: Vec<QueueCluster> = Vec::new();
    for (number, run) in runs.iter().enumerate() {
        let late_s = (1.0 - LATEST_SHARE) * run.everyone_out_s.unwrap_or(within_s);
        let last = run.queues.iter().rev().max_by(|a, b| a.to_s.total_cmp(&b.to_s)).filter(|last| last.to_s >= late_s);
        let holdup = run.last_holdup.as_ref().filter(|_| last.is_none());
        let last = last.or(holdup);
        for queue in run.queues.iter().chain(holdup) {
            let index = clusters.iter().position(|cluster| cluster.is_near(queue)).unwrap_or_else(|| {
                clusters.push(QueueCluster { queues: vec![queue], last_run: number, runs_decided: 0 });
                clusters.len() - 1
            });
            let cluster = &mut clusters[index];
            if std::mem::replace(&mut cluster.last_run, number) != number {
                cluster.queues.push(queue);
            }
            cluster.runs_decided += usize::from(last.is_some_and(|last| std::ptr::eq(last, queue)));
        }
    }
    let mut usual: Vec<UsualQueue> = clusters.iter().map(|cluster| cluster.summary(site)).collect();
    let waiting_s = |queue: &UsualQueue| queue.mean_person_seconds * queue.runs as f64;
    usual.sort_by(|a, b| b.runs_decided.cmp(&a.runs_decided).then(waiting_s(b).total_cmp(&waiting_s(a))));
    usual.truncate(MOST_LISTED);
    usual
}

impl QueueCluster<'_> {
    fn is_near(&self, queue: &Queue) -> bool {
        let first = self.queues[0];
        first.floor == queue.floor && Vec2::from(first.at).distance(queue.at.into()) <= SAME_PLACE_M
    }

    fn summary(&self, site: &Site) -> UsualQueue {
        let runs = self.queues.len();
        let mean =
            |figure: fn(&Queue) -> f64| rounded(self.queues.iter().copied().map(figure).sum::<f64>() / runs as f64);
        let at = self.queues.iter().map(|queue| Vec2::from(queue.at)).sum::<Vec2>() / runs as f32;
        let floor = self.queues[0].floor;
        UsualQueue {
            place: Whereabouts::of(floor, at, site),
            runs,
            runs_decided: self.runs_decided,
            mean_duration_s: mean(|queue| queue.duration_s),
            mean_cleared_s: mean(|queue| queue.to_s),
            mean_person_seconds: mean(|queue| queue.person_seconds),
            mark: PlanMarker { floor, at },
        }
    }
}
