//! Whether a scene's people are the circular's, going by what they are like and not by what they are called.

use std::collections::BTreeSet;

use super::{Objection, Reason};
use crate::scene::{Distribution, ResolvedProfile, Role};
use crate::sim::Site;

/// A group may be so far from its share of the passengers or of the crew, or else by one person.
const SHARE_TOLERANCE: f32 = 0.01;

/// How a scene's people compare with the circular's.
pub(crate) struct ImoPopulation {
    /// Empty if they are the same.
    pub objections: Vec<Objection>,
    /// Values for `--set` that make everyone one of the circular's passengers by day.
    pub remedy: BTreeSet<String>,
}

/// The passengers or the crew of the circular, with how many of each group a scene has.
struct PopulationGroups {
    groups: Vec<ResolvedProfile>,
    counts: Vec<f32>,
}

impl ImoPopulation {
    pub fn of(site: &Site) -> Self {
        let [day, night] = ["ship-day", "ship-night"].map(|profile| ResolvedProfile::all_built_into(profile)[0].delay);
        let (mut passengers, mut crew) = (PopulationGroups::of("ship-passengers"), PopulationGroups::of("ship-crew"));
        let (mut foreign_profile, mut delays, mut crew_delays) = (None, Vec::new(), Vec::new());
        let mut remedy = BTreeSet::new();
        for crowd in site.crowds().iter().filter(|crowd| crowd.description.role != Role::Responder) {
            for kind in crowd.kinds.iter().filter(|kind| kind.share > 0.0) {
                let count = kind.share * crowd.count as f32;
                // The crew walk as the youngest passengers do, so only their name tells them apart.
                if crew.groups.iter().any(|group| group.name == kind.name) && crew.add(kind, count) {
                    crew_delays.push(kind.delay);
                } else {
                    delays.push(kind.delay);
                    if !passengers.add(kind, count) {
                        foreign_profile.get_or_insert(&kind.name);
                    }
                }
            }
            let (path, own) = (for_every_item(&crowd.path.to_string()), &crowd.description);
            let overruled = [("speed", own.speed), ("radius", own.radius), ("delay", own.delay)];
            remedy.insert(format!("{path}.profile=ship-day"));
            remedy.extend(overruled.iter().filter_map(|(field, value)| value.map(|_| format!("{path}.{field}=None"))));
        }
        let factors = site.scene().factors;
        let unlike = if let Some(name) = foreign_profile {
            Some(format!("Those of the profile `{name}` have other speeds or smaller bodies than any of its groups."))
        } else if factors.speed != 1.0 || factors.size < 1.0 {
            Some("The scene's `factors` change their speeds or shrink them.".to_owned())
        } else if delays.is_empty() {
            Some("There are no passengers.".to_owned())
        } else {
            let misfit = passengers.misfit().or(crew.misfit());
            misfit.map(|name| format!("The group `{name}` does not have its share."))
        };
        // Crew who are on duty need no time.
        let is_case = |case: Distribution| {
            delays.iter().all(|&delay| delay == case)
                && crew_delays.iter().all(|delay| [case, Distribution::Fixed(0.0)].contains(delay))
        };
        let objections = [
            unlike.map(|how| Reason::People.because(format!("The people are not the circular's. {how}"))),
            (!is_case(day) && !is_case(night)).then(|| {
                Reason::Delays
                    .because("The pre-movement times are not all the circular's for the day, or for the night.")
            }),
        ];
        Self { objections: objections.into_iter().flatten().collect(), remedy }
    }
}

impl PopulationGroups {
    fn of(profile: &str) -> Self {
        let groups = ResolvedProfile::all_built_into(profile);
        Self { counts: vec![0.0; groups.len()], groups }
    }

    /// Returns whether they belong to a group. Smaller bodies would get through doors faster.
    fn add(&mut self, kind: &ResolvedProfile, count: f32) -> bool {
        let gait = |kind: &ResolvedProfile| (kind.speed, kind.stairs_up, kind.stairs_down, kind.uses_stairs);
        let is_theirs = |group: &ResolvedProfile| {
            let (own, usual) = (kind.radius.support(), group.radius.support());
            gait(kind) == gait(group) && own.start() + own.end() >= usual.start() + usual.end() - 1e-3
        };
        self.groups.iter().position(is_theirs).inspect(|&group| self.counts[group] += count).is_some()
    }

    /// The name of a group that has too many or too few.
    fn misfit(&self) -> Option<&str> {
        let total: f32 = self.counts.iter().sum();
        let is_off = |(group, count): &(&ResolvedProfile, &f32)| {
            (*count - group.share * total).abs() > (SHARE_TOLERANCE * total).max(1.0)
        };
        self.groups.iter().zip(&self.counts).find(is_off).map(|(group, _)| group.name.as_str())
    }
}

/// `floors[0].crowds[2]` gives `floors.*.crowds.*`.
fn for_every_item(path: &str) -> String {
    path.replace(|letter: char| letter.is_ascii_digit(), "").replace("[]", ".*")
}
