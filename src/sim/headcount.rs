//! Who is where.

use serde::{Deserialize, Serialize};

use super::{Activity, Frame};
use crate::scene::Role;

/// Where everyone is. The last four fields add up to the first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Headcount {
    /// Everyone in the scene but responders.
    pub people: u32,
    /// Those who have left.
    pub evacuated: u32,
    /// The injured.
    pub casualties: u32,
    /// Those with no way out.
    pub stranded: u32,
    /// The rest, with those who have yet to enter.
    pub inside: u32,
}

impl Headcount {
    /// Counts the people of a frame, in a scene of so many.
    pub(crate) fn of(frame: &Frame, people: u32) -> Self {
        let doing = |activity| {
            frame.people.iter().filter(|person| person.activity == activity && person.role != Role::Responder).count()
                as u32
        };
        let evacuated = frame.exits.iter().map(|exit| exit.count).sum();
        let (casualties, stranded) = (doing(Activity::Injured), doing(Activity::Stranded));
        Self { people, evacuated, casualties, stranded, inside: people - evacuated - casualties - stranded }
    }
}
