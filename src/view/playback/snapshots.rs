//! Copies of a run, every few seconds of it, so that any moment is only a few steps from one.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::interpolation::ROUNDING_S;
use super::run_state::RunState;
use crate::background::{self, Urgency};

const COPY_EVERY_S: f64 = 4.0;
/// About what all copies together may take. Beyond that, every other copy goes.
const MOST_BYTES: usize = if cfg!(target_family = "wasm") { 150_000_000 } else { 500_000_000 };
const BYTES_PER_PERSON: usize = 1000;
/// For the smoke, the heat and the routes round a fire.
const BYTES_PER_M2_WITH_FIRE: usize = 500;
const MOST_COPIES: std::ops::RangeInclusive<usize> = 8..=300;

pub(super) struct Snapshots {
    store: Arc<Mutex<SnapshotStore>>,
    /// If not, it holds only the start.
    is_kept: bool,
}

struct SnapshotStore {
    /// In the order of their times. The first is the start.
    copies: Vec<Arc<RunState>>,
    every_s: f64,
    /// Whether the last copy is the end of the run.
    is_complete: bool,
    /// Goes up when the future changes, which tells whoever is looking ahead to stop.
    generation: u64,
}

impl Snapshots {
    pub fn starting_with(run: &RunState) -> Self {
        let copies = vec![Arc::new(run.clone())];
        let store = SnapshotStore { copies, every_s: COPY_EVERY_S, is_complete: false, generation: 0 };
        Self { store: Arc::new(Mutex::new(store)), is_kept: false }
    }

    pub fn keep(&mut self) {
        self.is_kept = true;
    }

    /// Copies the run, if a copy is due.
    pub fn offer(&self, run: &RunState) {
        if self.is_kept {
            lock(&self.store).offer(run);
        }
    }

    /// The last copy that is not after a time.
    pub fn at(&self, time_s: f64) -> Arc<RunState> {
        let copies = &lock(&self.store).copies;
        Arc::clone(&copies[copies.partition_point(|run| run.time_s() <= time_s + ROUNDING_S).max(1) - 1])
    }

    pub fn latest(&self) -> Arc<RunState> {
        self.at(f64::INFINITY)
    }

    pub fn is_complete(&self) -> bool {
        lock(&self.store).is_complete
    }

    pub fn forget_after(&self, tick: u64) {
        let mut store = lock(&self.store);
        store.copies.retain(|run| run.simulation.tick() <= tick);
        if store.copies.len() == 1 {
            store.every_s = COPY_EVERY_S;
        }
        (store.is_complete, store.generation) = (false, store.generation + 1);
    }

    /// Plays a run to its end in the background, until the future changes.
    pub fn look_ahead(&self, run: impl FnOnce() -> RunState) {
        if !self.is_kept {
            return;
        }
        let (mut run, store, generation) = (run(), Arc::downgrade(&self.store), lock(&self.store).generation);
        let work = move || {
            while let Some(store) = store.upgrade() {
                let mut store = lock(&store);
                if store.generation != generation {
                    return;
                }
                store.offer(&run);
                drop(store);
                if run.has_ended() {
                    return;
                }
                run.step_towards(f64::INFINITY);
            }
        };
        // One thread leaves the other cores to the run that is shown. Without it, the history grows by playing.
        background::spawn(Urgency::Spare, 1, work).ok();
    }
}

impl SnapshotStore {
    fn offer(&mut self, run: &RunState) {
        let since_s = run.time_s() - self.copies[self.copies.len() - 1].time_s();
        if since_s > self.every_s - ROUNDING_S || run.has_ended() && since_s > 0.0 {
            if self.copies.len() >= (MOST_BYTES / rough_bytes(run)).clamp(*MOST_COPIES.start(), *MOST_COPIES.end()) {
                self.copies = self.copies.iter().step_by(2).cloned().collect();
                self.every_s *= 2.0;
            }
            self.copies.push(Arc::new(run.clone()));
        }
        self.is_complete |= run.has_ended();
    }
}

fn rough_bytes(run: &RunState) -> usize {
    let site = run.simulation.site();
    let area_m2: usize = site.floors().iter().map(|floor| floor.walkable.area_m2() as usize).sum();
    let fields = run.simulation.air().map_or(0, |_| area_m2 * BYTES_PER_M2_WITH_FIRE);
    (site.ids() as usize + 1) * BYTES_PER_PERSON + fields
}

fn lock(store: &Mutex<SnapshotStore>) -> MutexGuard<'_, SnapshotStore> {
    store.lock().unwrap_or_else(PoisonError::into_inner)
}
