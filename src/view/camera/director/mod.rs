//! The director, who has seen the whole run and tells it as a story.
//!
//! A rehearsal finds what happens. An outline gives each part of the story its time. A second pass tries cameras for
//! each part, and keeps the first that has its subject in sight throughout.

mod outline;
mod rehearsal;
mod screenplay;
mod sight;
#[cfg(test)]
mod tests;

use std::sync::{Arc, OnceLock};

use super::subject::Subject;
use super::take::{Shot, Take};
use crate::background::{self, Urgency};
use crate::view::film_clock::FilmClock;
use crate::view::playback::Playback;
pub(crate) use outline::{Brief, Pace};
pub(crate) use screenplay::Screenplay;

pub(crate) struct Director {
    pub(super) take: Take,
    /// Empty while the rehearsal goes on in the background.
    screenplay: Arc<OnceLock<Screenplay>>,
    /// The place in the screenplay of the cut that is shown.
    shown: Option<usize>,
}

impl Director {
    pub fn of(screenplay: Screenplay, playback: &Playback) -> Self {
        let mut director = Self { screenplay: Arc::new(screenplay.into()), ..Self::waiting(playback) };
        director.cut_if_due(playback);
        director
    }

    /// For the window: the rest of the run at its present speed. It shows the site until it has rehearsed.
    pub fn rehearsing(playback: &Playback) -> Self {
        let (director, run) = (Self::waiting(playback), playback.fork());
        let pace = Pace::Clock(FilmClock::steady(playback.picture_s(), playback.speed));
        let (brief, screenplay) =
            (Brief { from_s: playback.picture_s(), to_s: None, pace }, director.screenplay.clone());
        let rehearse = move || {
            let is_wanted = || Arc::strong_count(&screenplay) > 1;
            Screenplay::write(&run, &brief, &mut |_| is_wanted()).map(|written| screenplay.set(written).is_ok());
        };
        // With no thread to be had, it goes on showing the site.
        background::spawn(Urgency::Long, rayon::current_num_threads(), rehearse).ok();
        director
    }

    fn waiting(playback: &Playback) -> Self {
        let opening = Shot::from_outside(Subject::Start, playback.site());
        Self {
            take: Take::new(opening, 0, playback.picture_s(), playback.speed),
            screenplay: Arc::default(),
            shown: None,
        }
    }

    pub(super) fn observe(&mut self, playback: &Playback) {
        if !self.cut_if_due(playback) {
            self.take.observe(playback);
        }
    }

    /// Returns whether there was a cut.
    pub(super) fn cut_if_due(&mut self, playback: &Playback) -> bool {
        let Some(screenplay) = self.screenplay.get() else { return false };
        let due = screenplay.cuts.iter().rposition(|cut| cut.from_s <= playback.picture_s() + 1e-6);
        let Some(index) = due.filter(|_| due != self.shown) else { return false };
        let cut = &screenplay.cuts[index];
        (self.take, self.shown) =
            (Take::new(cut.shot.clone(), index, cut.from_s, screenplay.clock.speed_at(cut.from_s)), due);
        true
    }
}
