//! Checks what any importer has made against what it has read, so that nothing comes in wrong without a word.

use super::ground::{HALF_BODY_M, WalkableFloors};
use super::imported::Evidence;
use crate::geometry::{Bounds, BoxTree, DisjointSets, Region, Vec2};
use crate::scene::{Floor, Leads, Point, Scene, Shape};

/// Anything smaller is a shaft, a niche or the inside of a wall.
pub(super) const LEAST_ROOM_M2: f64 = 2.0;
const HALF_ROOM_M: f64 = 0.4;
/// Tracing and snapping move a wall by less than this.
const LEEWAY_M: f64 = 0.15;
const SHORTEST_WALL_M: f32 = 0.6;
/// An exit that is smaller than this, and further than this from any wall, is a symbol.
pub(super) const LARGEST_SYMBOL_M: f32 = 0.5;
const DETAIL_M: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fault {
    LostFloor,
    NoWayOut,
    VanishedWall,
    SymbolAsExit,
}

/// A place where the result is probably not what the plan means.
#[derive(Clone, Debug)]
pub(crate) struct Doubt {
    pub fault: Fault,
    pub floor: usize,
    pub area: Shape,
    pub area_m2: f64,
    /// A point in it.
    pub at: Point,
}

pub(super) fn review(scene: &Scene, evidence: &[Evidence], ground: &WalkableFloors) -> Vec<Doubt> {
    let datum = ground.datum;
    let mut found: Vec<(Fault, usize, Region)> = Vec::new();
    for (index, (floor, walkable)) in scene.floors.iter().zip(&ground.floors).enumerate() {
        let mut add = |fault, areas: Vec<Region>| found.extend(areas.into_iter().map(|area| (fault, index, area)));
        if let Some(evidence) = evidence.get(index) {
            let walls = datum.union(&evidence.walls);
            add(Fault::LostFloor, lost_floor(evidence, &walls, floor, index, ground));
            add(Fault::VanishedWall, vanished_walls(&walls, walkable));
        }
        add(Fault::SymbolAsExit, symbols_as_exits(floor, walkable, ground));
    }
    found.extend(rooms_with_no_way_out(scene, ground).into_iter().map(|(floor, area)| (Fault::NoWayOut, floor, area)));
    let doubt = |(fault, floor, area): (Fault, usize, Region)| {
        let at = datum.point(area.closest_point(area.centre()));
        Some(Doubt { fault, floor, area: datum.shape(&area)?, area_m2: area.area_m2(), at })
    };
    let mut doubts: Vec<Doubt> = found.into_iter().filter_map(doubt).collect();
    doubts.sort_by(|a, b| a.fault.cmp(&b.fault).then(b.area_m2.total_cmp(&a.area_m2)));
    doubts
}

fn lost_floor(
    evidence: &Evidence,
    walls: &Region,
    floor: &Floor,
    index: usize,
    ground: &WalkableFloors,
) -> Vec<Region> {
    if evidence.enclosed.is_empty() {
        return Vec::new();
    }
    let kept = Region::union_of([walls, &ground.datum.union(&floor.walkable), &ground.wells[index]]);
    let lost = ground.datum.union(&evidence.enclosed).without(&kept);
    let is_a_room = |patch: &Region| patch.area_m2() >= LEAST_ROOM_M2;
    let rooms: Vec<Region> =
        lost.patches().filter(is_a_room).map(|it| it.simplified(DETAIL_M).closed(-HALF_ROOM_M)).collect();
    rooms.iter().flat_map(Region::patches).filter(is_a_room).collect()
}

/// Those that people would walk through.
fn vanished_walls(walls: &Region, walkable: &Region) -> Vec<Region> {
    let is_long = |patch: &Region| patch.bounds().size().length() > SHORTEST_WALL_M;
    let on_the_floor: Vec<Region> = walls.within(walkable).patches().filter(is_long).collect();
    let around: Vec<Region> = on_the_floor.iter().map(|wall| wall.grown(3.0 * LEEWAY_M)).collect();
    let inner = walkable.parts_in(&around).into_iter().map(|floor| floor.grown(-LEEWAY_M));
    on_the_floor.iter().zip(inner).map(|(wall, inner)| wall.within(&inner)).filter(is_long).collect()
}

fn symbols_as_exits(floor: &Floor, walkable: &Region, ground: &WalkableFloors) -> Vec<Region> {
    let areas = floor.exits.iter().map(|exit| ground.datum.region(&exit.area));
    areas.filter(|area| is_a_symbol(area, walkable)).collect()
}

/// `walls` is any region whose outline is wall.
pub(super) fn is_a_symbol(exit: &Region, walls: &Region) -> bool {
    exit.bounds().size().max_element() < LARGEST_SYMBOL_M
        && walls.edges().all(|wall| wall.distance_to(exit.centre()) > LARGEST_SYMBOL_M)
}

/// With their floors. A plan with no exit at all has none.
pub(super) fn rooms_with_no_way_out(scene: &Scene, ground: &WalkableFloors) -> Vec<(usize, Region)> {
    if scene.floors.iter().all(|floor| floor.exits.is_empty()) {
        return Vec::new();
    }
    let (datum, reach_m) = (ground.datum, HALF_BODY_M + 0.05);
    let inner = |walkable: &Region| walkable.simplified(DETAIL_M).grown(-HALF_BODY_M).patches().collect::<Vec<_>>();
    let by_floor: Vec<Vec<Region>> = ground.floors.iter().map(inner).collect();
    let trees: Vec<BoxTree> = by_floor.iter().map(|rooms| BoxTree::new(rooms.iter().map(Region::bounds))).collect();
    let first = |floor: usize| by_floor[..floor].iter().map(Vec::len).sum::<usize>();
    let touched = |floor: usize, area: &Region| -> Vec<usize> {
        let near = trees[floor].overlapping(area.bounds()).into_iter();
        near.filter(|&room| !by_floor[floor][room].within(area).is_empty()).map(|room| first(floor) + room).collect()
    };
    let outside = first(by_floor.len());
    let mut sets = DisjointSets::new(outside + 1);
    let mut join = |rooms: Vec<usize>| rooms.windows(2).for_each(|pair| _ = sets.join(pair[0], pair[1]));
    for (index, floor) in scene.floors.iter().enumerate() {
        let exits = datum.union(floor.exits.iter().map(|exit| &exit.area)).grown(reach_m);
        let parts = exits.parts_in(&by_floor[index]).into_iter().zip(first(index)..);
        join(parts.filter_map(|(part, room)| (!part.is_empty()).then_some(room)).chain([outside]).collect());
        for stairwell in &floor.stairwells {
            let other = if stairwell.leads == Leads::Up { index + 1 } else { index.wrapping_sub(1) };
            let floors = [index, other].into_iter().filter(|&floor| floor < by_floor.len());
            join(floors.flat_map(|floor| touched(floor, &datum.region(&stairwell.area).grown(reach_m))).collect());
        }
    }
    let around = |at: Vec2| Region::from(Bounds::around([at]).grown(0.1));
    ground
        .stairs
        .iter()
        .for_each(|ends| join(ends.iter().flat_map(|end| touched(end.floor, &around(end.at))).collect()));

    let rooms = by_floor.iter().enumerate().flat_map(|(floor, rooms)| rooms.iter().map(move |room| (floor, room)));
    let cut_off = rooms.zip(0..).filter(|&(_, number)| sets.root(number) != sets.root(outside));
    let whole = cut_off.map(|((floor, room), _)| (floor, room.grown(HALF_BODY_M)));
    whole.filter(|(_, room)| room.area_m2() >= LEAST_ROOM_M2).collect()
}

/// A sentence for each kind of fault, with its largest places.
pub(super) fn in_words(doubts: &[Doubt], scene: &Scene) -> Vec<String> {
    const MOST_NAMED: usize = 5;
    let sentence = |alike: &[Doubt]| {
        let place = |Doubt { floor, area_m2, at, .. }: &Doubt| {
            let on = if scene.floors.len() > 1 { format!(" on {}", scene.floor_name(*floor)) } else { String::new() };
            format!("{area_m2:.1} m² at ({:.1}, {:.1}){on}", at.x, at.y)
        };
        let mut places: Vec<String> = alike.iter().take(MOST_NAMED).map(place).collect();
        if let Some(rest) = alike.get(MOST_NAMED..).filter(|rest| !rest.is_empty()) {
            places.push(format!("{} more with {:.0} m²", rest.len(), rest.iter().map(|it| it.area_m2).sum::<f64>()));
        }
        let what = match alike[0].fault {
            Fault::LostFloor => "floor that the plan encloses was lost",
            Fault::NoWayOut => "rooms have no way out",
            Fault::VanishedWall => "what may be walls became floor",
            Fault::SymbolAsExit => "exits are so small and so far from a wall that they may be lamps or signs",
        };
        format!("{what}: {}; the preview marks them in red", places.join(", "))
    };
    doubts.chunk_by(|a, b| a.fault == b.fault).map(sentence).collect()
}
