//! What goes along with a room or a wall: its doors, and what stands in it.

use std::collections::BTreeSet;

use bevy::math::DVec2;

use super::shapes::{Edge, least};
use super::sketch::DOOR_REACH_M;
use super::{Figure, Id, Kind, Opening, Sketch, Thing, WayOut};
use crate::scene::Floor;

impl Sketch {
    /// The things, with the rest of each way out among them.
    pub fn whole(&self, ids: impl IntoIterator<Item = Id>) -> Vec<Id> {
        let members = |id| self.way_out(id).into_iter().flat_map(WayOut::ids).chain([id]);
        ids.into_iter().flat_map(members).collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The things, with the doors in their walls and all that stands in the rooms among them.
    pub fn with_belongings(&self, ids: &[Id]) -> Vec<Id> {
        let mut all = ids.to_vec();
        for host in self.of(ids).filter(|host| host.trail.len() == 1) {
            all.extend(self.openings().filter(|&(_, at)| holds_an_opening(host, at)).map(|(id, _)| id));
            if host.kind() == Kind::Room {
                let is_inside = |at: DVec2| host.covers(at) || host.gap_m(at) <= 0.0;
                let is_held = |&id: &Id| self.of(&[id]).flat_map(Figure::corners).all(is_inside);
                all.extend(self.within(host.extent).into_iter().filter(is_held));
            }
        }
        self.whole(all)
    }

    /// The things, with the doors that would be left in no wall without them.
    pub fn with_dependants(&self, ids: &[Id]) -> Vec<Id> {
        let is_left_alone = |&(_, at): &(Id, DVec2)| {
            let hosts = self.ground().chain(self.of_kind(Kind::Wall)).filter(|host| holds_an_opening(host, at));
            let mut hosts = hosts.filter_map(Figure::id).peekable();
            hosts.peek().is_some() && hosts.all(|host| ids.contains(&host))
        };
        self.whole(self.openings().filter(is_left_alone).map(|(id, _)| id).chain(ids.iter().copied()))
    }

    /// The floor's own doors and ways out.
    fn openings(&self) -> impl Iterator<Item = (Id, DVec2)> {
        let doors = self.of_kind(Kind::Door).iter().filter(|door| door.trail.len() == 1);
        let doors = doors.map(|door| (door.trail[0], door.extent.centre()));
        doors.chain(self.ways_out.iter().map(|way| (way.exit, way.opening.at)))
    }
}

fn holds_an_opening(host: &Figure, at: DVec2) -> bool {
    let reach_m = match host.kind() {
        Kind::Room | Kind::Wall => DOOR_REACH_M,
        Kind::Ground => 0.01,
        _ => return false,
    };
    host.extent.is_near(at, reach_m + host.thickness_m) && host.gap_m(at) <= reach_m
}

/// Gives a thing another shape. The openings in its walls stay in them.
pub fn reshape(floor: &mut Floor, id: Id, thing: Thing) {
    let Some(before) = id.thing_on(floor) else { return };
    let ways_out = WayOut::all_on(floor);
    thing.clone().replace(floor, id.index);
    let (before, after) = (Figure::from(before), Figure::from(thing));
    if before.rings == after.rings {
        return;
    }
    let follow = |at: DVec2, width_m: f64| {
        holds_an_opening(&before, at).then_some(())?;
        let (index, old) = least(before.edges().enumerate(), |(_, edge)| edge.distance_to(at))?;
        let new = match after.edges().nth(index) {
            Some(edge) if before.edges().count() == after.edges().count() => edge,
            _ => least(after.edges(), |edge| edge.distance_to(at))?,
        };
        (old != new).then(|| (old, new, new.nearest(at + shift(old, new), width_m / 2.0)))
    };
    for door in floor.doors.iter_mut().filter(|_| id.kind.is_walled()) {
        if let Some((_, _, at)) = follow(door.at.into(), door.width) {
            door.at = super::point(at);
        }
    }
    for way in ways_out.iter().filter(|way| way.porch != id && way.door.is_some() == id.kind.is_walled()) {
        if let Some((old, new, at)) = follow(way.opening.at, way.opening.width_m) {
            let side = old.span().perp().dot(way.opening.outward).signum();
            let outward = (side * new.span().perp()).normalize_or(way.opening.outward);
            way.move_to(Opening { at, outward, ..way.opening }, floor);
        }
    }
}

/// A wall that moves as a whole takes its doors along. In one that is stretched they stay as near as they can.
fn shift(old: Edge, new: Edge) -> DVec2 {
    if old.span().distance(new.span()) < 1e-6 { new.from - old.from } else { DVec2::ZERO }
}
