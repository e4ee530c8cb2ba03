//! The shortest walk, whatever the queues.

use super::{ExitChoice, Planner};
use crate::sim::navigation::fields::{Wanted, Way};

pub(crate) struct Nearest;

impl Planner for Nearest {
    fn choose(&self, choice: ExitChoice) -> Option<Way> {
        let (not_yet_open, speed_m_s) = (choice.situation.exits.not_yet_open, choice.person.traits.desired_speed_m_s);
        // Nobody waits for an exit while another is open.
        let wanted = match choice.situation.wanted(choice.person) {
            Wanted::Exits(exits) if !exits.without(not_yet_open).is_empty() => {
                Wanted::Exits(exits.without(not_yet_open))
            }
            wanted => wanted,
        };
        choice.best_way(wanted, |way| way.total_m() / speed_m_s)
    }
}
