//! Cuts each floor into regions, at its doors and narrow places. Imported plans name no rooms, so the walls decide.
//!
//! A narrow place becomes a portal only if there is another way, by which people could avoid its queue.

use rayon::prelude::*;

use super::gate::{Gate, GateKind, Portal, Target};
use super::layer::Layer;
use super::{Building, DoorSite};
use crate::geometry::{Bounds, BoxTree, Region, Segment, Walls};
use crate::sim::common::{DoorId, FloorId, GateId, LayerId};

/// Nobody passes less, and a wider place is out of the walls' reach.
const WIDTHS_M: std::ops::RangeInclusive<f32> = 0.35..=Walls::REACH_M + 0.05;
/// On one side, a narrow place opens out by this factor. A corridor does not, however many doors it has.
const OPENING_OUT: f32 = 1.3;
/// People walk round a column or a small block with less outline than this without choosing a side.
const COLUMN_OUTLINE_M: f64 = 10.0;
/// Two narrow places nearer than this are one, as the two faces of a wall are.
const APART_M: f32 = 0.9;
/// The narrow place this near to an exit or a stair is its own, and has its queue.
const OWN_MOUTH_M: f32 = 1.5;
/// Nothing stands this near to a portal. Furniture often stands by a door, and less is asked there.
const CLEAR_M: f32 = 0.5;
const CLEAR_OF_A_DOOR_M: f32 = 0.3;
const CUT_M: f32 = 0.04;
/// The region that stands for everything beyond a floor's exits, stairs and places.
const BEYOND: usize = 0;

#[derive(Clone, Copy)]
struct Opening {
    line: Segment,
    door: Option<DoorId>,
}

/// The portals of one floor, and the area that its route fields will then cover.
struct Cut {
    portals: Vec<Portal>,
    fields_m2: f32,
}

impl Building {
    /// The floors must have all their other gates.
    pub fn add_portals(&mut self) {
        // An exit that is the line of a door is shut with it.
        for door in &mut self.doors {
            let is_in_it = |gate: &Gate| {
                gate.layer == door.floor.into()
                    && gate.target.area.rings().flatten().all(|corner| door.line.distance_to(corner) < CUT_M)
            };
            door.gates.extend(
                self.exits.iter().map(|exit| GateId::from(exit.id)).filter(|gate| is_in_it(&self.gates[gate.index()])),
            );
        }
        for index in 0..self.doors.len() {
            let DoorSite { id, line, floor, .. } = self.doors[index];
            let walls = &self.layers[floor.index()].walls;
            let overlaps = (self.doors_in(floor.into(), Bounds::around([line.start, line.end]).grown(CUT_M)))
                .any(|other| other.id != id && other.line.gap_to(line) < CUT_M);
            self.doors[index].is_a_portal =
                [line.start, line.end].iter().all(|&end| walls.clearance(end, CUT_M) < CUT_M)
                    && is_clear(line, walls, CLEAR_OF_A_DOOR_M)
                    && !overlaps;
        }
        let cuts: Vec<Option<Cut>> = self.floors.par_iter().map(|floor| self.cut(floor.id)).collect();
        for (layer, cut) in self.layer_ids().zip(cuts) {
            let Some(Cut { portals, fields_m2 }) = cut else { continue };
            self.layers[layer.index()].cut_fields_m2 = Some(fields_m2);
            for portal in portals {
                let target = Target::passing(Region::strip(portal.line, CUT_M));
                let gate = self.add_gate(layer, target, GateKind::Portal(portal));
                portal.door.into_iter().for_each(|door| self.doors[door.index()].gates.push(gate));
            }
        }
    }

    fn cut(&self, floor: FloorId) -> Option<Cut> {
        let layer = &self.layers[LayerId::from(floor).index()];
        let doors = self.doors.iter().filter(|door| door.floor == floor && door.is_a_portal);
        let mut openings: Vec<Opening> = doors.map(|door| Opening { line: door.line, door: Some(door.id) }).collect();
        let ground = self.bare_ground(floor);
        if layer.gates.len() > 1 || ground.rings().count() > 1 {
            self.add_narrow_places(&ground, layer, &mut openings);
        }
        if openings.is_empty() {
            return None;
        }
        let strips: Vec<Region> = openings.iter().map(|opening| strip(opening.line)).collect();
        let regions = Regions::new(&ground.without(&Region::union_of(&strips)));
        let ends: Vec<[Option<usize>; 2]> = openings.iter().map(|opening| regions.beside(opening)).collect();
        let gated: Vec<Vec<usize>> =
            layer.gates.iter().map(|&gate| regions.meeting(&self.gate(gate).target.area)).collect();
        let joins = ends.iter().map(|ends| ends.map(|end| end.unwrap_or(BEYOND)));
        let ways_on = gated.iter().flatten().map(|&region| [region, BEYOND]);
        let dead_ends = dead_ends(regions.patches.len() + 1, &joins.chain(ways_on).collect::<Vec<_>>());

        // Regions that only a narrow place without a portal parts are one.
        let mut joined: Vec<usize> = (0..=regions.patches.len()).collect();
        let mut portals = Vec::new();
        for ((opening, ends), dead_end) in openings.iter().zip(&ends).zip(dead_ends) {
            if opening.door.is_none() && (dead_end.is_some() || ends.contains(&None)) {
                let [one, other] = ends.map(|end| end.map(|end| root(&joined, end)));
                one.zip(other).into_iter().for_each(|(one, other)| joined[one] = other);
                continue;
            }
            let width_m = layer.region.parts_of(opening.line).iter().map(|part| part.span().length()).sum();
            for (is_leftward, from, into) in [(true, ends[0], ends[1]), (false, ends[1], ends[0])] {
                let portal = Portal { line: opening.line, is_leftward, width_m, door: opening.door };
                portals.extend((dead_end.is_none() || into != dead_end).then_some((portal, from)));
            }
        }
        let mut bounds = vec![Bounds::EMPTY; joined.len()];
        for (region, patch) in (1..).zip(&regions.patches) {
            bounds[root(&joined, region)] = bounds[root(&joined, region)].union(patch.bounds());
        }
        let sides = portals.iter().filter_map(|(_, from)| *from).chain(gated.into_iter().flatten());
        let fields_m2 = sides.map(|region| bounds[root(&joined, region)].size().element_product()).sum();
        (!portals.is_empty())
            .then(|| Cut { portals: portals.into_iter().map(|(portal, _)| portal).collect(), fields_m2 })
    }

    /// The floor without its furniture and columns.
    fn bare_ground(&self, floor: FloorId) -> Region {
        let (site, region) = (&self.floors[floor.index()], &self.layers[floor.index()].region);
        let furniture = Region::union_of(site.furnishings.furniture.iter().map(|piece| &piece.footprint));
        match furniture.is_empty() {
            true => region.without_holes_under(COLUMN_OUTLINE_M),
            false => (region.union_with(&furniture.grown(0.005).within(&site.unfurnished)))
                .without_holes_under(COLUMN_OUTLINE_M),
        }
    }

    /// From each corner that juts out to the wall across from it, the narrowest first.
    fn add_narrow_places(&self, ground: &Region, layer: &Layer, openings: &mut Vec<Opening>) {
        let walls = Walls::around(ground);
        let mouths =
            layer.gates.iter().map(|&gate| self.gate(gate)).filter(|gate| !matches!(gate.kind, GateKind::Place(_)));
        let is_a_mouth = |line: &Segment| {
            let middle = line.middle();
            let mut near = mouths.clone().filter(|gate| gate.target.bounds.grown(OWN_MOUTH_M).contains(middle));
            near.any(|gate| gate.target.area.closest_point(middle).distance(middle) < OWN_MOUTH_M)
        };
        let spans = walls.all().iter().flat_map(|wall| walls.spans_from(wall, *WIDTHS_M.end()));
        let mut lines: Vec<Segment> =
            spans.filter(|line| WIDTHS_M.contains(&line.span().length()) && is_narrow(*line, &walls)).collect();
        lines.retain(|line| is_clear(*line, &layer.walls, CLEAR_M) && !is_a_mouth(line));
        lines.sort_by(|a, b| a.span().length().total_cmp(&b.span().length()));

        let doors = openings.len();
        let all: Vec<Segment> = openings.iter().map(|door| door.line).chain(lines).collect();
        let tree = BoxTree::new(all.iter().map(|line| Bounds::around([line.start, line.end])));
        let mut is_taken = vec![false; all.len()];
        is_taken[..doors].fill(true);
        // Each opening may get two gates, and those have 16 bits.
        let most = (usize::from(u16::MAX) / 2).saturating_sub(self.gates.len() + self.doors.len()) / self.floors.len();
        for (index, &line) in all.iter().enumerate().skip(doors) {
            let is_the_same = |other: Segment| {
                other.distance_to(line.middle()).min(line.distance_to(other.middle())) < APART_M
                    || other.crosses(inner(line))
            };
            let near = tree.along(line, APART_M);
            if openings.len() < doors + most
                && !near.into_iter().any(|other| is_taken[other] && is_the_same(all[other]))
            {
                is_taken[index] = true;
                openings.push(Opening { line, door: None });
            }
        }
    }
}

/// Without its ends, which lie on walls.
fn inner(line: Segment) -> Segment {
    Segment::new(line.start.move_towards(line.end, 0.02), line.end.move_towards(line.start, 0.02))
}

/// It reaches a little into the walls.
fn strip(line: Segment) -> Region {
    let lap = line.span().normalize() * 0.02;
    Region::strip(Segment::new(line.start - lap, line.end + lap), CUT_M)
}

/// Whether nothing stands in the line or close to it. Otherwise its parts might lead to different places.
fn is_clear(line: Segment, walls: &Walls, clear_m: f32) -> bool {
    let width_m = line.span().length();
    (1..(width_m / 0.1) as u32).map(|step| 0.1 * step as f32).all(|along_m| {
        let needed_m = (0.9 * along_m.min(width_m - along_m)).min(clear_m);
        walls.clearance(line.start.move_towards(line.end, along_m), needed_m) >= needed_m
    })
}

/// Whether there is more room to one side of the line.
fn is_narrow(line: Segment, walls: &Walls) -> bool {
    let (middle, width_m) = (line.middle(), line.span().length());
    let (along, needed_m) = (line.span() / width_m, OPENING_OUT * width_m / 2.0);
    let ahead = [1.0, -1.0].into_iter().flat_map(|side| [0.7, 1.5].map(|widths| side * (widths * width_m + 0.2)));
    let points =
        ahead.flat_map(|ahead_m| [0.0, 0.5, -0.5].map(|aside| along.perp() * ahead_m + along * aside * width_m));
    points.map(|offset| middle + offset).any(|at| walls.clearance(at, needed_m) >= needed_m && !walls.block(middle, at))
}

/// The patches of a floor that has been cut. They are numbered from 1.
struct Regions {
    patches: Vec<Region>,
    tree: BoxTree,
}

impl Regions {
    fn new(ground: &Region) -> Self {
        let patches: Vec<Region> = ground.patches().collect();
        Self { tree: BoxTree::new(patches.iter().map(Region::bounds)), patches }
    }

    /// Those to the right and to the left of an opening.
    fn beside(&self, opening: &Opening) -> [Option<usize>; 2] {
        [-CUT_M, CUT_M].map(|left_m| {
            let at = opening.line.middle() + opening.line.span().normalize().perp() * left_m;
            let mut near = self.tree.overlapping(Bounds::around([at])).into_iter();
            Some(near.find(|&patch| self.patches[patch].contains(at))? + 1)
        })
    }

    /// An exit may lie just beside the floor.
    fn meeting(&self, area: &Region) -> Vec<usize> {
        let (near, grown) = (self.tree.overlapping(area.bounds().grown(0.1)), area.grown(0.1));
        let is_met = |&patch: &usize| near.len() == 1 || !self.patches[patch].within(&grown).is_empty();
        near.iter().copied().filter(is_met).map(|patch| patch + 1).collect()
    }
}

fn root(joined: &[usize], mut region: usize) -> usize {
    while joined[region] != region {
        region = joined[region];
    }
    region
}

/// For each edge that is the only way between its ends: the end that is further from [`BEYOND`]. These are Tarjan's bridges.
fn dead_ends(regions: usize, edges: &[[usize; 2]]) -> Vec<Option<usize>> {
    let mut unexplored = vec![Vec::new(); regions];
    for (edge, &[one, other]) in edges.iter().enumerate() {
        unexplored[one].push((edge, other));
        unexplored[other].push((edge, one));
    }
    let (mut depths, mut dead_ends) = (vec![None; regions], vec![None; edges.len()]);
    let mut least_depths = vec![usize::MAX; regions];
    for first in 0..regions {
        let mut path = Vec::from_iter(depths[first].is_none().then_some((usize::MAX, first)));
        while let Some(&(entered_by, region)) = path.last() {
            let depth = *depths[region].get_or_insert(path.len());
            match unexplored[region].pop() {
                Some((edge, _)) if edge == entered_by => {}
                Some((edge, next)) => match depths[next] {
                    Some(reached) => least_depths[region] = least_depths[region].min(reached),
                    None => path.push((edge, next)),
                },
                None => {
                    path.pop();
                    if let Some(&(_, before)) = path.last() {
                        least_depths[before] = least_depths[before].min(least_depths[region]);
                        dead_ends[entered_by] = (least_depths[region] >= depth).then_some(region);
                    }
                }
            }
        }
    }
    dead_ends
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_edge_with_no_way_round_leads_to_a_dead_end() {
        let edges = [[0, 1], [1, 2], [2, 1], [3, 2], [3, 4], [4, 5], [5, 3], [2, 2]];
        assert_eq!(dead_ends(6, &edges), [Some(1), None, None, Some(3), None, None, None, None]);
    }
}
