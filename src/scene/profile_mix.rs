//! From a crowd's profiles to the kinds of people in it, with nothing left open.

use std::sync::LazyLock;

use super::{Crowd, Distribution, Model, Profile, Scene, Source, parse};

pub(super) const DEEPEST_MIX: usize = 3;
pub(super) const MOST_KINDS: usize = 1000;

static BUILT_IN: LazyLock<Vec<Profile>> = LazyLock::new(|| {
    parse::parse(&Source::new("profiles.ron", include_str!("../../assets/profiles.ron"))).expect("tests read it")
});

/// A profile with nothing left open, and its share of a crowd.
#[derive(Clone, Debug)]
pub(crate) struct ResolvedProfile {
    pub name: String,
    pub share: f32,
    pub radius: Distribution,
    pub speed: Distribution,
    pub stairs_up: Option<Distribution>,
    pub stairs_down: Option<Distribution>,
    pub delay: Distribution,
    pub notices: bool,
    pub uses_stairs: bool,
    pub contest_weight: f32,
}

impl ResolvedProfile {
    /// Those of a built-in profile, whatever a scene calls by its name.
    pub fn all_built_into(profile: &str) -> Vec<Self> {
        let crowd = Crowd { profile: Some(profile.to_owned()), ..Crowd::default() };
        Scene::new(Vec::new()).kinds_in(&crowd).ok().expect("the profile is built in")
    }
}

pub(super) enum ProfileFault {
    Unknown(String),
    Endless,
}

impl Scene {
    pub(crate) fn all_profiles(&self) -> impl Iterator<Item = &Profile> {
        self.profiles.iter().chain(BUILT_IN.iter())
    }

    /// The kinds of people in a crowd. Their shares add up to 1.
    pub(super) fn kinds_in(&self, crowd: &Crowd) -> Result<Vec<ResolvedProfile>, ProfileFault> {
        let &Crowd { radius, speed, delay, notices, .. } = crowd;
        let own = Profile { radius, speed, delay, notices, ..Profile::default() };
        let mut kinds = Vec::new();
        self.add_kinds(crowd.profile.as_deref().unwrap_or("adults"), &own, 1.0, 0, &mut kinds)?;
        Ok(kinds)
    }

    fn add_kinds(
        &self,
        name: &str,
        outer: &Profile,
        share: f32,
        depth: usize,
        kinds: &mut Vec<ResolvedProfile>,
    ) -> Result<(), ProfileFault> {
        if depth > DEEPEST_MIX || kinds.len() >= MOST_KINDS {
            return Err(ProfileFault::Endless);
        }
        let inner = self
            .all_profiles()
            .find(|profile| profile.name == name)
            .ok_or_else(|| ProfileFault::Unknown(name.to_owned()))?;
        let both = Profile {
            radius: outer.radius.or(inner.radius),
            speed: outer.speed.or(inner.speed),
            stairs_up: outer.stairs_up.or(inner.stairs_up),
            stairs_down: outer.stairs_down.or(inner.stairs_down),
            delay: outer.delay.or(inner.delay),
            notices: outer.notices.or(inner.notices),
            uses_stairs: outer.uses_stairs.or(inner.uses_stairs),
            contest_weight: outer.contest_weight.or(inner.contest_weight),
            ..Profile::default()
        };
        if !inner.mix.is_empty() {
            let total: f32 = inner.mix.values().sum();
            return inner
                .mix
                .iter()
                .try_for_each(|(name, part)| self.add_kinds(name, &both, share * part / total, depth + 1, kinds));
        }
        kinds.push(ResolvedProfile {
            name: name.to_owned(),
            share,
            radius: both.radius.unwrap_or(match self.model {
                Model::Panic => Distribution::Uniform(0.25, 0.35),
                Model::Disc => Distribution::Fixed(self.disc.radius),
                _ => Distribution::Uniform(0.18, 0.22),
            }),
            speed: both.speed.unwrap_or(match self.model {
                Model::Disc => Distribution::Fixed(self.disc.speed),
                _ => Distribution::Normal(1.34, 0.26),
            }),
            stairs_up: both.stairs_up,
            stairs_down: both.stairs_down,
            delay: both.delay.unwrap_or(Distribution::Fixed(0.0)),
            notices: both.notices.unwrap_or(true),
            uses_stairs: both.uses_stairs.unwrap_or(true),
            contest_weight: both.contest_weight.unwrap_or(1.0),
        });
        Ok(())
    }
}
