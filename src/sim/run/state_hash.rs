//! A fingerprint of a run.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use xxhash_rust::xxh3::Xxh3Default;

use super::frame::Frame;
use crate::sim::common::{Event, Happening};

/// Equal for two runs in which the same people left by the same exits at the same times, and
/// everyone else stands and moves the same to the last bit. Shown as 16 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateHash(pub(crate) u64);

impl fmt::Display for StateHash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

impl Serialize for StateHash {
    /// As text, because JSON readers round numbers this large.
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for StateHash {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let number = u64::from_str_radix(&String::deserialize(deserializer)?, 16);
        number.map(Self).map_err(|_| serde::de::Error::custom("expected 16 hexadecimal digits"))
    }
}

/// A running hash of what has happened. Without it, all runs that end with nobody left would look alike.
#[derive(Clone, Default)]
pub(crate) struct History(Xxh3Default);

impl History {
    pub fn add(&mut self, events: &[Event]) {
        for event in events {
            let [kind, first, second] = match event.what {
                Happening::Entered { person, desired_speed_m_s, .. } => [0, person.0, desired_speed_m_s.to_bits()],
                Happening::ChangedMind { person, exit } => [1, person.0, exit.0.into()],
                Happening::Left { person, exit, .. } => [2, person.0, exit.0.into()],
                Happening::Injured { person, harm } => [3, person.0, harm as u32],
                Happening::ExitOpened { exit } => [4, exit.0.into(), 0],
                Happening::ExitClosed { exit, .. } => [5, exit.0.into(), 0],
                Happening::DoorMoved { door, is_open } => [6, door.0, is_open.into()],
                Happening::FireStarted { fire } => [7, fire.0.into(), 0],
                Happening::FireOut { fire } => [8, fire.0.into(), 0],
                Happening::AreaBlocked { floor } => [9, floor.0.into(), 0],
                Happening::Flashover { fire } => [10, fire.0.into(), 0],
                Happening::SprinklerOpened { fire } => [11, fire.0.into(), 0],
                Happening::AlarmRaised => [12, 0, 0],
                Happening::DrillEnded { exit, dose } => {
                    [13, exit.map_or(u32::MAX, |exit| exit.0.into()), dose.to_bits()]
                }
                Happening::LiftService { lift, is_in_service } => [14, lift.0.into(), is_in_service.into()],
                // Stored replays have fingerprints without these, and what follows from them shows anyway.
                Happening::Arrived { .. } | Happening::Alerted { .. } => continue,
            };
            self.0.update(&event.time_s.to_le_bytes());
            self.add_words([kind, first, second]);
        }
    }

    pub fn with(&self, frame: &Frame) -> StateHash {
        let mut whole = self.clone();
        whole.0.update(&frame.time_s.to_le_bytes());
        for person in &frame.people {
            whole.add_words([person.id.0, person.floor.0.into(), person.exit.map_or(u32::MAX, |exit| exit.0.into())]);
            // Adding zero turns -0 into 0: instruction sets differ on the sign of a minimum of zeros.
            let motion = [person.position.x, person.position.y, person.velocity.x, person.velocity.y];
            whole.add_words(motion.map(|value| (value + 0.0).to_bits()));
        }
        StateHash(whole.0.digest())
    }

    fn add_words(&mut self, words: impl IntoIterator<Item = u32>) {
        words.into_iter().for_each(|word| self.0.update(&word.to_le_bytes()));
    }
}
