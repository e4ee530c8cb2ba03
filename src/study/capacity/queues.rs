//! The queues of many runs, gathered by where they were.

use bevy::math::Vec2;
use serde::Serialize;

use super::holdups::Queue;
use super::run::CapacityRun;
use crate::analysis::{Whereabouts, rounded};
use crate::sim::Site;
use crate::study::reporting::PlanMarker;

/// Queues this near to each other in different runs are the same one.
const SAME_PLACE_M: f32 = 3.0;
const MOST_LISTED: usize = 5;
/// A queue that is gone for more than this share of the run is not what makes the run long.
const LATEST_SHARE: f64 = 1.0 / 3.0;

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
pub(super) fn usual_queues(runs: &[CapacityRun], site: &Site, within_s: f64) -> Vec<UsualQueue> {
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
