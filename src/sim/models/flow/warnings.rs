//! What a scene asks for and a fluid cannot honour.

use crate::scene::{FieldPath, Floor, Problem, Scene};
use crate::sim::building::{Building, CrowdSite};
use crate::sim::common::ExitSet;
use crate::sim::navigation::Routes;

/// The study of the graph flow tried rooms of up to this length.
const LONGEST_TRIED_WALK_M: f32 = 12.0;
/// So many of each crowd's starts are asked how far they have to go.
const PROBES: usize = 20;

pub(super) fn missed_walks(
    scene: &Scene,
    building: &Building,
    crowds: &[CrowdSite],
    routes: &Routes,
) -> Option<Problem> {
    if scene.flow.walking_time {
        return None;
    }
    let walks_m = crowds.iter().filter(|crowd| crowd.leaves()).flat_map(|crowd| {
        let ability = routes.ability(crowd.largest_radius_m(), true);
        crowd.probes().into_iter().take(PROBES).filter_map(move |at| {
            let sampler = routes.sampler(crowd.floor.into(), at, ability);
            let ways = building.exits.iter().filter_map(|exit| sampler.shortest_to(exit.id.into()));
            ways.map(|way| way.total_m()).reduce(f32::min)
        })
    });
    let longest_m = walks_m.fold(0.0, f32::max);
    let has_own_speed = |crowd: &CrowdSite| crowd.description.speed.is_some() || crowd.description.profile.is_some();
    let ignored = [
        (longest_m > LONGEST_TRIED_WALK_M).then(|| format!("the time for walks of {longest_m:.0} m or so")),
        crowds.iter().any(has_own_speed).then(|| "people's own speeds".to_owned()),
        crowds.iter().any(|crowd| crowd.direction.is_some()).then(|| "the pace of those with a `direction`".to_owned()),
        crowds
            .iter()
            .any(|crowd| crowd.description.group.is_some() || crowd.description.group_size.is_some())
            .then(|| "the pace of groups".to_owned()),
        (!building.incidents.fires.is_empty() || !building.incidents.smoke.is_empty())
            .then(|| "slowing by smoke".to_owned()),
    ];
    let ignored: Vec<String> = ignored.into_iter().flatten().collect();
    let message = format!(
        "without `flow.walking_time`, Flow counts only the time in queues, and leaves out {}",
        ignored.join(", and ")
    );
    let help = "`--set flow.walking_time=true` holds people to their walking speed";
    (!ignored.is_empty()).then(|| Problem::warning(FieldPath::of("model"), message).with_help(help))
}

pub(super) fn beyond_a_fluid(scene: &Scene, crowds: &[CrowdSite]) -> Vec<Problem> {
    let on_a_floor = |field: &'static str, is_used: fn(&Floor) -> bool, message: &str| {
        let floor = scene.floors.iter().position(is_used)?;
        Some(Problem::warning(FieldPath::of("floors").index(floor).field(field), message))
    };
    let areas = format!(
        "Flow knows where people are only to a node of {} m, so an area's figures are rough",
        scene.flow.node_size
    );
    let weighted = crowds.iter().find(|crowd| crowd.kinds.iter().any(|kind| kind.contest_weight != 1.0));
    [
        on_a_floor(
            "fires",
            |floor| !floor.fires.is_empty(),
            "under Flow people go round a fire, but its heat does not drive them back, and their FED is rough",
        ),
        on_a_floor("areas", |floor| !floor.areas.is_empty(), &areas),
        crowds.iter().find(|crowd| crowd.knows.as_ref().is_some_and(ExitSet::is_empty)).map(|crowd| {
            Problem::warning(
                crowd.path.field("knows"),
                "under Flow people who know no exit do not search, but find one at once",
            )
        }),
        weighted.map(|crowd| {
            Problem::warning(
                crowd.path.clone(),
                "under Flow people pass in their order of arrival, whatever their `contest_weight`",
            )
        }),
    ]
    .into_iter()
    .flatten()
    .collect()
}
