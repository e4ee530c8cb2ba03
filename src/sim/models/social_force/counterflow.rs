//! People who must walk against each other, which `Panic` cannot do: its bodies push on, and never step aside.

use bevy::math::{DVec2, IVec2, Vec2};
use bevy::platform::collections::HashMap;

use crate::scene::{FieldPath, Problem};
use crate::sim::building::CrowdSite;
use crate::sim::common::{GateId, LayerId};
use crate::sim::navigation::{Ability, Waypoint};
use crate::sim::site::Site;

/// So many people of each crowd are followed along their routes, and so many in all.
const FOLLOWED_IN_A_CROWD: usize = 8;
const MOST_FOLLOWED: usize = 2000;
/// Routes meet in a square of this side.
const SQUARE_M: f32 = 1.0;
/// The cosine between headings that are opposed.
const OPPOSED: f32 = -0.8;
/// Fewer strides than this against others are only a turn.
const FEWEST_STRIDES: usize = 6;

pub(super) fn warning(site: &Site) -> Option<Problem> {
    let place = match opposed_directions(site) {
        Some(crowd) => format!("on `{}`", site.floor(crowd.floor).name),
        None => {
            let Waypoint { layer, at } = meeting(site)?;
            let DVec2 { x, y } = site.to_scene(at);
            format!("on `{}` near ({x:.1}, {y:.1})", site.floor(site.layer(layer).floor).name)
        }
    };
    let message = format!("Panic cannot do two-way flow, and people walk against each other {place}");
    Some(
        Problem::warning(FieldPath::of("model"), message)
            .with_help("they may block each other for good; use SocialForce"),
    )
}

fn opposed_directions(site: &Site) -> Option<&CrowdSite> {
    let circling = || site.crowds().iter().filter_map(|crowd| Some((crowd, crowd.direction?)));
    let is_opposed = |&(crowd, direction): &(&CrowdSite, Vec2)| {
        circling().any(|(other, theirs)| other.floor == crowd.floor && theirs.dot(direction) < OPPOSED)
    };
    circling().find(is_opposed).map(|(crowd, _)| crowd)
}

/// Where someone's route runs against that of another.
fn meeting(site: &Site) -> Option<Waypoint> {
    let is_free_to_choose = |crowd: &CrowdSite| crowd.stops.is_empty() && crowd.exit.is_none() && crowd.knows.is_none();
    if site.crowds().iter().all(is_free_to_choose) {
        return None;
    }
    let each = (MOST_FOLLOWED / site.crowds().len()).clamp(1, FOLLOWED_IN_A_CROWD);
    let lines = site.crowds().iter().filter(|crowd| crowd.direction.is_none()).flat_map(|crowd| {
        crowd.probes().into_iter().take(each.min(crowd.count as usize)).map(move |start| journey(site, crowd, start))
    });
    let mut headings = HashMap::<(LayerId, IVec2), Vec<Vec2>>::new();
    for line in lines {
        let strides = line.windows(2).map(|ends| {
            let square = (ends[0].layer, (ends[0].at / SQUARE_M).floor().as_ivec2());
            (ends[0], square, (ends[1].at - ends[0].at).normalize_or_zero())
        });
        let mut against_others = strides.clone().filter(|(_, square, heading)| {
            headings.get(square).is_some_and(|others| others.iter().any(|other| other.dot(*heading) < OPPOSED))
        });
        if let Some((point, ..)) = against_others.nth(FEWEST_STRIDES - 1) {
            return Some(point);
        }
        for (_, square, heading) in strides {
            let known = headings.entry(square).or_default();
            if known.iter().all(|other| other.dot(heading) < 0.95) {
                known.push(heading);
            }
        }
    }
    None
}

/// By the crowd's stops to the nearest exit that it would take.
fn journey(site: &Site, crowd: &CrowdSite, start: Vec2) -> Vec<Waypoint> {
    let ability = site.routes().ability(crowd.largest_radius_m(), true);
    let (mut here, mut line) = (Waypoint { layer: crowd.floor.into(), at: start }, Vec::new());
    for &stop in &crowd.stops {
        line.extend(site.routes().trace(here, ability, &[], stop));
        here = line.last().copied().unwrap_or(here);
    }
    let exit = nearest_exit(site, crowd, here, ability).filter(|_| crowd.leaves());
    line.extend(exit.into_iter().flat_map(|exit| site.routes().trace(here, ability, &[], exit)));
    line
}

fn nearest_exit(site: &Site, crowd: &CrowdSite, from: Waypoint, ability: Ability) -> Option<GateId> {
    let sampler = site.routes().sampler(from.layer, from.at, ability);
    let exits = crowd.exit.map(Into::into).or(crowd.knows.clone()).unwrap_or_else(|| site.all_exits());
    let ways = exits.iter().filter_map(|exit| sampler.shortest_to(exit.into()));
    ways.min_by(|a, b| a.total_m().total_cmp(&b.total_m())).map(|way| way.goal)
}
