//! The shortest walk, whatever the queues.

use super::{Choice, ExitChoice, Planner};
use crate::sim::navigation::fields::Wanted;

pub(crate) struct Nearest;

impl Planner for Nearest {
    fn heeds_queues(&self) -> bool {
        false
    }

    fn choose(&self, choice: ExitChoice) -> Option<Choice> {
        let not_yet_open = &choice.situation.exits.not_yet_open;
        // Nobody waits for an exit while another is open.
        let wanted = match choice.situation.wanted(choice.person) {
            Wanted::Exits(exits) if !exits.is_subset(not_yet_open) => Wanted::Exits(exits.without(not_yet_open)),
            wanted => wanted,
        };
        choice.best_way(&wanted, |approach| approach.arrival_s)
    }
}
