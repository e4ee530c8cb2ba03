//! What people know of closed exits and of fires.

use bevy::ecs::prelude::*;

use super::FireId;
use super::exit_set::ExitSet;

/// The fires that someone knows of. Whoever knows of two is taken to know of all, which keeps the sets of routes few.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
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
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Heard {
    pub closed: ExitSet,
    pub fires: KnownFires,
}

impl Heard {
    #[must_use]
    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self { closed: self.closed.union(other.closed), fires: self.fires.with(other.fires) }
    }
}

#[derive(Resource, Clone, Debug, Default)]
pub(super) struct CommonKnowledge {
    /// What everyone knows, whoever enters later included.
    pub known: Heard,
    /// What anyone may have heard of.
    pub in_the_news: Heard,
}

impl CommonKnowledge {
    #[inline]
    pub fn with(&self, heard: &Heard) -> Heard {
        self.known.with(*heard)
    }

    /// The closures whose news is still on its way.
    pub fn spreading(&self) -> ExitSet {
        self.in_the_news.closed.without(self.known.closed)
    }
}
