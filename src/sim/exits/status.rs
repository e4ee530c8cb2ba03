//! Exits opening and closing.

use bevy::ecs::prelude::*;

use crate::sim::building::ExitSite;
use crate::sim::common::{
    Clock, Closure, Command, Commanded, DueCommands, Events, ExitId, ExitSet, Happening, Turnstile, copied,
};
use crate::sim::site::Site;

/// Whether an exit lets people out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExitStatus {
    /// It opens later.
    NotYetOpen,
    /// It lets people out.
    Open,
    /// It will not open again by itself.
    Closed(Closure),
}

#[derive(Component, Clone, Debug)]
#[component(on_add = copied::<Self>)]
pub(crate) struct ExitState {
    pub status: ExitStatus,
    /// When the status last changed.
    pub since_s: f64,
    pub order: Option<Commanded>,
    pub is_burnt: bool,
    /// For a boat to be lowered.
    pub is_too_high: bool,
    pub count: u32,
    /// The visitor of a drill has a seat, but is in no count.
    pub seats_the_visitor: bool,
    pub turnstile: Turnstile,
}

impl ExitState {
    /// `None` if it has no limit.
    pub fn seats_left(&self, exit: &ExitSite) -> Option<u32> {
        exit.capacity.map(|seats| seats.saturating_sub(self.count + u32::from(self.seats_the_visitor)))
    }

    fn due_status(&self, exit: &ExitSite, now_s: f64) -> ExitStatus {
        match self.order {
            _ if self.seats_left(exit) == Some(0) => ExitStatus::Closed(Closure::Full),
            _ if self.is_burnt => ExitStatus::Closed(Closure::Fire),
            _ if self.is_too_high => ExitStatus::Closed(Closure::Heel),
            Some(Commanded::Open) => ExitStatus::Open,
            Some(Commanded::Shut) => ExitStatus::Closed(Closure::Command),
            None if exit.closes_s.is_some_and(|closes_s| now_s >= closes_s) => ExitStatus::Closed(Closure::Timetable),
            None if now_s < exit.opens_s => ExitStatus::NotYetOpen,
            None => ExitStatus::Open,
        }
    }
}

/// The exits by status, for the systems that ask about many at once.
#[derive(Resource, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct ExitsByStatus {
    pub closed: ExitSet,
    pub not_yet_open: ExitSet,
    /// By exit, how many have left.
    pub counts: Vec<u32>,
}

pub(crate) fn spawn_exits(world: &mut World, site: &Site) {
    let state = ExitState {
        status: ExitStatus::NotYetOpen,
        since_s: 0.0,
        order: None,
        is_burnt: false,
        is_too_high: false,
        count: 0,
        seats_the_visitor: false,
        turnstile: Turnstile::default(),
    };
    world.spawn_batch(site.exits().iter().map(|exit| (exit.id, state.clone())));
}

pub(crate) fn command_exits(due: DueCommands, mut exits: Query<(&ExitId, &mut ExitState)>) {
    for command in due.iter() {
        let (target, order) = match command {
            Command::OpenExit(exit) => (exit, Commanded::Open),
            Command::CloseExit(exit) => (exit, Commanded::Shut),
            _ => continue,
        };
        exits.iter_mut().filter(|(exit, _)| **exit == target).for_each(|(_, mut state)| state.order = Some(order));
    }
}

pub(crate) fn open_and_close(
    site: Res<Site>,
    clock: Res<Clock>,
    mut summary: ResMut<ExitsByStatus>,
    mut events: ResMut<Events>,
    mut exits: Query<(&ExitId, &mut ExitState)>,
) {
    (summary.closed, summary.not_yet_open) = Default::default();
    summary.counts.resize(site.exits().len(), 0);
    for (&exit, mut state) in &mut exits {
        summary.counts[exit.index()] = state.count;
        let status = state.due_status(site.exit(exit), clock.now_s());
        let news = match (state.status, status) {
            (ExitStatus::Closed(_), ExitStatus::Closed(_)) | (ExitStatus::Open, ExitStatus::Open) => None,
            (_, ExitStatus::Closed(why)) => Some(Happening::ExitClosed { exit, why }),
            (_, ExitStatus::Open) => Some(Happening::ExitOpened { exit }),
            (_, ExitStatus::NotYetOpen) => None,
        };
        state.status = status;
        if let Some(news) = news {
            state.since_s = clock.now_s();
            events.record(&clock, news);
        }
        match status {
            ExitStatus::Closed(_) => summary.closed.insert(exit),
            ExitStatus::NotYetOpen => summary.not_yet_open.insert(exit),
            ExitStatus::Open => {}
        }
    }
}
