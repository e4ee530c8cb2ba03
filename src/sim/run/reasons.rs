//! Why someone takes the way that they do. It is worked out when asked, from what keeps them off the shortest.

use super::probing::all;
use super::simulation::Simulation;
use crate::sim::agents::{Groups, Member, Position, Traits};
use crate::sim::common::{DoorId, ExitId, GateId, LayerId, PersonId};
use crate::sim::exits::ExitsByStatus;
use crate::sim::navigation::{
    CommonKnowledge, Deterrent, Detours, Fallen, GateStates, Knowledge, KnownFires, Plan, Route, Routes, Wanted,
};

/// A way that is longer by less is as good as the shortest.
const AS_SHORT_M: f32 = 1.0;

/// All but the first five say what is wrong with the shortest way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reason {
    Shortest,
    Searching,
    Assigned,
    WithTheGroup,
    FollowsOthers,
    Unknown(ExitId),
    Closed(ExitId),
    NotYetOpen(ExitId),
    NoSeat(ExitId),
    Locked(DoorId),
    Fire,
    Smoke,
    Casualties,
    Queue,
}

/// A person's choice of way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Explanation {
    pub reason: Reason,
    /// How much further it is than the shortest.
    pub detour_m: f32,
}

type Person<'a> = (
    &'a PersonId,
    (&'a LayerId, &'a Position, &'a Traits, Option<&'a Member>),
    (&'a Route, &'a Plan, &'a Knowledge, &'a Detours),
);

impl Simulation {
    /// `None` for someone who is not making for an exit.
    pub(crate) fn explain(&self, person: PersonId) -> Option<Explanation> {
        let (_, (&layer, position, traits, member), (route, plan, knowledge, detours)) =
            all::<Person>(&self.world).into_iter().find(|(id, ..)| **id == person)?;
        let (world, site, own) = (&self.world, self.site(), route.exit?);
        let unaware = traits.ability.knowing(KnownFires::None);
        let from = world.resource::<Routes>().sampler(layer, position.0, unaware).unlocked();
        let ways = from.exits().iter().filter_map(|exit| from.shortest_to(exit.into())).collect::<Vec<_>>();
        let shortest = ways.into_iter().min_by(|a, b| a.total_m().total_cmp(&b.total_m()))?;
        let (exit, detour_m) = (ExitId(shortest.goal.0), (route.remaining_m() - shortest.total_m()).max(0.0));
        let next = |&gate: &GateId| {
            let by = from.hops(gate).iter().filter_map(|hop| {
                Some((hop.distance_m + from.onward_m(hop.to, &Wanted::Place(shortest.goal))?, hop.to))
            });
            by.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, gate)| gate)
        };
        let on_the_shortest = std::iter::successors(Some(shortest.gate), next).take(site.building().gates.len());
        let avoided: Vec<GateId> = on_the_shortest.filter(|gate| !plan.ahead().contains(gate)).collect();

        let lead = member.and_then(|member| world.resource::<Groups>().lead(member));
        let is_locked = |&&gate: &&GateId| world.resource::<GateStates>().is_known_to_be_locked(gate, knowledge);
        let locked =
            avoided.iter().find(is_locked).and_then(|gate| site.doors().iter().find(|door| door.gates.contains(gate)));
        let deterrent = avoided.iter().find_map(|&gate| detours.cause(gate));
        let round_the_fire = world.resource::<Routes>().sampler(layer, position.0, traits.ability).unlocked();
        let is_by_a_fire = round_the_fire
            .shortest_to(shortest.goal)
            .is_none_or(|way| way.total_m() > shortest.total_m() + 2.0 * AS_SHORT_M);
        let reason = match (locked, deterrent) {
            _ if route.is_lost() => Reason::Searching,
            _ if lead.is_some_and(|lead| lead.person != person) => Reason::WithTheGroup,
            _ if route.assigned == Some(own) && exit != own => Reason::Assigned,
            _ if detour_m < AS_SHORT_M => Reason::Shortest,
            _ if route.unknown.contains(exit) => Reason::Unknown(exit),
            _ if world.resource::<CommonKnowledge>().with(knowledge).closed.contains(exit) => Reason::Closed(exit),
            (Some(door), _) => Reason::Locked(door.id),
            _ if is_by_a_fire => Reason::Fire,
            (_, Some(Deterrent::Smoke)) => Reason::Smoke,
            (_, Some(Deterrent::Casualties)) => Reason::Casualties,
            _ if avoided.is_empty() => Reason::Shortest,
            _ if avoided.iter().any(|&gate| world.resource::<Fallen>().width_m(gate) > 0.0) => Reason::Casualties,
            _ if plan.without_a_seat.seen.union(&plan.without_a_seat.reckoned).contains(exit) => Reason::NoSeat(exit),
            _ if world.resource::<ExitsByStatus>().not_yet_open.contains(exit) => Reason::NotYetOpen(exit),
            _ if route.followed == Some(own) && exit != own => Reason::FollowsOthers,
            _ => Reason::Queue,
        };
        Some(Explanation { reason, detour_m })
    }
}
