//! `muster optimise --watch`.

use std::sync::atomic::{AtomicBool, Ordering};

use super::args::Machine;
use super::{Failure, warn};
use crate::study::Runner;
use crate::study::optimise::{Optimisation, SearchObserver, SearchResults};
use crate::ui::{Display, SearchNews, watch_search};

static IS_WINDOW_CLOSED: AtomicBool = AtomicBool::new(false);

/// Searches while the window is open. Where there can be no window, the search runs all the same.
pub(super) fn watch(
    study: &Optimisation,
    machine: &Machine,
    search: impl FnOnce(&Runner, &mut SearchObserver) -> Result<SearchResults, Failure> + Send,
) -> Result<(), Failure> {
    // The window needs this thread, which belongs to the usual pool.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(machine.thread_count()).build()?;
    let runner = Runner::new(machine.simd, || IS_WINDOW_CLOSED.load(Ordering::Relaxed));
    let news = SearchNews::default();
    let (mut searched, mut shown) = (Ok(()), Ok(()));
    pool.in_place_scope(|scope| {
        scope.spawn(|_| {
            let outcome = search(&runner, &mut |score, scene| news.add(score, scene));
            news.end(outcome.as_ref().map_or_else(ToString::to_string, |outcome| study.answer(outcome)));
            searched = outcome.map(drop);
        });
        match Display::connect().map(|display| watch_search(display, study, news.clone())) {
            Ok(Ok(())) => IS_WINDOW_CLOSED.store(true, Ordering::Relaxed),
            Ok(Err(failure)) => shown = Err(failure.into()),
            Err(reason) => warn([format!("{reason}; searching without a window")]),
        }
    });
    searched.and(shown)
}
