//! Copies of a run, every few seconds of it, so that any moment is only a few steps from one.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::glide::ROUNDING_S;
use super::run::Run;

const COPY_EVERY_S: f64 = 4.0;
/// About what all copies together may take. Beyond that, every other copy goes.
const MOST_BYTES: usize = 500_000_000;
const BYTES_PER_PERSON: usize = 1000;
/// For the smoke, the heat and the routes round a fire.
const BYTES_PER_M2_WITH_FIRE: usize = 500;
const MOST_COPIES: std::ops::RangeInclusive<usize> = 8..=300;

pub(super) struct History {
    shelf: Arc<Mutex<Shelf>>,
    /// If not, it holds only the start.
    is_kept: bool,
}

struct Shelf {
    /// In the order of their times. The first is the start.
    copies: Vec<Arc<Run>>,
    every_s: f64,
    /// Whether the last copy is the end of the run.
    is_complete: bool,
    /// Goes up when the future changes, which tells whoever is looking ahead to stop.
    era: u64,
}

impl History {
    pub fn starting_with(run: &Run) -> Self {
        let shelf = Shelf { copies: vec![Arc::new(run.clone())], every_s: COPY_EVERY_S, is_complete: false, era: 0 };
        Self { shelf: Arc::new(Mutex::new(shelf)), is_kept: false }
    }

    pub fn keep(&mut self) {
        self.is_kept = true;
    }

    /// Copies the run, if a copy is due.
    pub fn offer(&self, run: &Run) {
        if self.is_kept {
            lock(&self.shelf).offer(run);
        }
    }

    /// The last copy that is not after a time.
    pub fn at(&self, time_s: f64) -> Arc<Run> {
        let copies = &lock(&self.shelf).copies;
        Arc::clone(&copies[copies.partition_point(|run| run.time_s() <= time_s + ROUNDING_S).max(1) - 1])
    }

    pub fn latest(&self) -> Arc<Run> {
        self.at(f64::INFINITY)
    }

    pub fn is_complete(&self) -> bool {
        lock(&self.shelf).is_complete
    }

    pub fn forget_after(&self, tick: u64) {
        let mut shelf = lock(&self.shelf);
        shelf.copies.retain(|run| run.simulation.tick() <= tick);
        if shelf.copies.len() == 1 {
            shelf.every_s = COPY_EVERY_S;
        }
        (shelf.is_complete, shelf.era) = (false, shelf.era + 1);
    }

    /// Plays a run to its end in the background, until the future changes.
    pub fn look_ahead(&self, run: impl FnOnce() -> Run) {
        // A pool of its own leaves the other cores to the run that is shown. Without one, the history grows by playing.
        let pool = self.is_kept.then(|| rayon::ThreadPoolBuilder::new().num_threads(1).build().ok()).flatten();
        let Some(pool) = pool else { return };
        let (mut run, shelf, era) = (run(), Arc::downgrade(&self.shelf), lock(&self.shelf).era);
        pool.spawn(move || {
            while let Some(shelf) = shelf.upgrade() {
                let mut shelf = lock(&shelf);
                if shelf.era != era {
                    return;
                }
                shelf.offer(&run);
                drop(shelf);
                if run.has_ended() {
                    return;
                }
                run.step_towards(f64::INFINITY);
            }
        });
    }
}

impl Shelf {
    fn offer(&mut self, run: &Run) {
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

fn rough_bytes(run: &Run) -> usize {
    let site = run.simulation.site();
    let area_m2: usize = site.floors().iter().map(|floor| floor.walkable.area_m2() as usize).sum();
    let fields = run.simulation.air().map_or(0, |_| area_m2 * BYTES_PER_M2_WITH_FIRE);
    (site.ids() as usize + 1) * BYTES_PER_PERSON + fields
}

fn lock(shelf: &Mutex<Shelf>) -> MutexGuard<'_, Shelf> {
    shelf.lock().unwrap_or_else(PoisonError::into_inner)
}
