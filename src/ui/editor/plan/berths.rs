//! Finds the openings of a floor, and the places in its walls for new ones.

use bevy::math::DVec2;

use super::opening::{Berth, Opening, Passage};
use super::shapes::{Edge, tidy};
use super::{Figure, Id, Kind, Sketch};

impl Sketch {
    /// The places in the walls around `near`, the nearest first. Each is as near to `wanted` as it can be.
    pub fn berths(&self, near: DVec2, reach_m: f64, wanted: DVec2, width_m: f64) -> impl Iterator<Item = Berth> {
        let hosts = self.ground().chain(self.of_kind(Kind::Wall));
        let hosts = hosts.filter(|host| host.extent.is_near(near, reach_m + host.thickness_m));
        let gap_m = |(host, edge): &(&Figure, Edge)| edge.distance_to(near) - host.thickness_m / 2.0;
        let mut sides: Vec<_> = hosts.flat_map(|host| host.edges().map(move |edge| (host, edge))).collect();
        sides.retain(|side| gap_m(side) <= reach_m);
        sides.sort_by(|a, b| gap_m(a).total_cmp(&gap_m(b)));
        sides.into_iter().filter_map(move |(host, edge)| {
            let (at, across) = (edge.nearest(wanted, width_m / 2.0), edge.span().perp().try_normalize()?);
            let has_floor = |side: f64| self.ground_at(at + side * across * (host.thickness_m / 2.0 + 0.15)).is_some();
            let (ahead, behind) = (has_floor(1.0), has_floor(-1.0));
            let opening = Opening { at, outward: if ahead { -across } else { across }, width_m };
            let berth = Berth { opening, needs_a_door: host.kind().is_walled(), leads_out: ahead != behind };
            (berth.needs_a_door || berth.leads_out).then_some(berth)
        })
    }

    /// That of a door or a way out.
    pub fn opening(&self, id: Id) -> Option<Opening> {
        self.way_out(id).map(|way| way.opening).or_else(|| {
            let posts = self.of_kind(Kind::Door).iter().find(|door| door.id() == Some(id) && id.kind == Kind::Door)?;
            let posts = posts.edges().next()?;
            let outward = -posts.span().perp().try_normalize()?;
            Some(Opening { at: posts.middle(), outward, width_m: tidy(posts.span().length()) })
        })
    }

    pub fn passage(&self, id: Id) -> Passage {
        self.way_out(id).map_or(Passage::Door(id), |&way| Passage::Out(way))
    }
}
