//! What people know of closed exits, locked doors and fires.

use bevy::ecs::prelude::*;

use crate::sim::common::{ExitSet, FireId, copied};

/// The fires that someone knows of. Whoever knows of two is taken to know of all, which keeps the sets of routes few.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum KnownFires {
    #[default]
    None,
    One(FireId),
    All,
}

impl KnownFires {
    #[must_use]
    pub fn with(self, other: Self) -> Self {
        match (self, other) {
            (known, Self::None) | (Self::None, known) => known,
            _ if self == other => self,
            _ => Self::All,
        }
    }

    pub fn includes(self, fire: FireId) -> bool {
        self == Self::All || self == Self::One(fire)
    }
}

/// What a person knows, besides what is in [`CommonKnowledge`].
#[derive(Component, Clone, Debug, Default, PartialEq, Eq)]
#[component(on_add = copied::<Self>)]
pub(crate) struct Knowledge {
    pub closed: ExitSet,
    pub fires: KnownFires,
    /// `GateStates` gives the bits their meaning.
    pub locks: u64,
}

impl Knowledge {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.closed.is_empty() && self.fires == KnownFires::None && self.locks == 0
    }

    #[must_use]
    #[inline]
    pub fn with(&self, other: &Self) -> Self {
        Self {
            closed: self.closed.union(&other.closed),
            fires: self.fires.with(other.fires),
            locks: self.locks | other.locks,
        }
    }
}

#[derive(Resource, Clone, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct CommonKnowledge {
    /// What everyone knows, whoever enters later included.
    pub known: Knowledge,
    /// What anyone may have heard of.
    pub in_the_news: Knowledge,
}

impl CommonKnowledge {
    #[inline]
    pub fn with(&self, knowledge: &Knowledge) -> Knowledge {
        self.known.with(knowledge)
    }

    /// The closures whose news is still on its way.
    pub fn spreading(&self) -> ExitSet {
        self.in_the_news.closed.without(&self.known.closed)
    }
}
