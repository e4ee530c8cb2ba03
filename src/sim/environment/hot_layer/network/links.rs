//! Finds the ways between patches: within rooms, through doorways, up marked stairs, and out by vents.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{AirDoorway, Columns};
use super::{AirNetwork, DoorwayLink, Link, Patch, PatchId, PatchShare, VentOpening};
use crate::geometry::Side;
use crate::scene::{Door, ExitKind};
use crate::sim::building::{ExitSite, FloorSite};
use crate::sim::common::LayerId;
use crate::sim::site::Site;

/// However steep a stair, this much of it is open.
const LEAST_OPENING_M: f64 = 1.0;
/// The length of the air that moves with a flow through a doorway.
const DOORWAY_LENGTH_M: f64 = 1.0;
/// Air that comes in by a doorway stirs the smoke this far into the room.
const STIRRED_M: f32 = 3.0;
/// The least and the greatest width of a door that is drawn in no wall.
const LOOSE_DOOR_M: [f64; 2] = [0.9, 2.0];
/// The plan of a stair that is only marked, for each metre of its width.
const SHAFT_M2_PER_M: f64 = 10.0;

/// Adds a patch for each stair that is only marked.
pub(super) fn between(site: &Site, columns: &Columns, patch_of: &[PatchId], patches: &mut Vec<Patch>) -> Vec<Link> {
    let mut links = within_rooms(columns, patch_of, patches);
    for &Link { ends: [one, other], .. } in links.iter().filter(|link| !link.ends.contains(&PatchId::OUTSIDE)) {
        patches[one.index()].neighbours.push(other);
        patches[other.index()].neighbours.push(one);
    }
    for floor in site.floors() {
        for doorway in &columns.walls[floor.id.index()].doorways {
            let widths_m = ends_of(doorway, floor, columns, patch_of);
            let shut_by = DoorwayLink { door: doorway.door, exit: doorway.exit, ..DoorwayLink::default() };
            let opening =
                |(ends, width_m)| through(ends, [width_m, doorway.height_m.into()], floor, shut_by.clone(), patches);
            links.extend(widths_m.into_iter().map(opening));
        }
    }
    let is_loose =
        |exit: &&ExitSite| exit.kind == ExitKind::Door && exit.openings.is_empty() && exit.metered_width_m.is_none();
    links.extend(
        site.exits().iter().filter(is_loose).filter_map(|exit| loose_door(exit, site, columns, patch_of, patches)),
    );
    links.extend(shafts(site, columns, patch_of, patches));
    links
}

/// A door exit that is drawn in no wall leads to the open air all the same, from where it lies.
fn loose_door(
    exit: &ExitSite,
    site: &Site,
    columns: &Columns,
    patch_of: &[PatchId],
    patches: &[Patch],
) -> Option<Link> {
    let cell = columns.tiling.cell_near(exit.floor.into(), exit.centre, &site.layer(exit.floor.into()).walls)?;
    let inside = Some(patch_of[cell.index()]).filter(|&patch| patch != PatchId::OUTSIDE)?;
    let width_m = exit.area.edges().map(|edge| edge.span().length()).fold(0.0, f32::max);
    let size_m = [f64::from(width_m).clamp(LOOSE_DOOR_M[0], LOOSE_DOOR_M[1]), Door::USUAL_HEIGHT_M];
    let doorway = DoorwayLink { exit: Some(exit.id), ..DoorwayLink::default() };
    Some(through([inside, PatchId::OUTSIDE], size_m, site.floor(exit.floor), doorway, patches))
}

fn within_rooms(columns: &Columns, patch_of: &[PatchId], patches: &[Patch]) -> Vec<Link> {
    // Most openings are found from both sides, and the edge of a void only from above.
    let mut found_m: BTreeMap<[PatchId; 2], [f64; 2]> = BTreeMap::new();
    for (column, &own) in columns.all.iter().zip(patch_of) {
        for (side, next) in Side::ALL.into_iter().filter_map(|side| Some((side, column.next[side as usize]?))) {
            let other = patch_of[next as usize];
            if other != own {
                let width_m = column.side_m(side).min(columns.all[next as usize].side_m(side));
                found_m.entry([own.max(other), own.min(other)]).or_default()[usize::from(own < other)] +=
                    f64::from(width_m);
            }
        }
    }
    let link = |(ends, widths_m): ([PatchId; 2], [f64; 2])| {
        let one = &patches[ends[0].index()];
        let other = if ends[1] == PatchId::OUTSIDE { one } else { &patches[ends[1].index()] };
        let head_m = one.ceiling_m.min(other.ceiling_m);
        let sill_m = one.floor_m.max(other.floor_m).min(head_m - LEAST_OPENING_M);
        // The ends of a loop lie far apart.
        let across_m = one.area_m2.midpoint(other.area_m2).sqrt();
        let length_m = f64::from(one.centre.distance(other.centre)).clamp(across_m / 2.0, 2.0 * across_m);
        let doorway = (ends[1] == PatchId::OUTSIDE).then(DoorwayLink::default);
        Link { ends, sill_m, head_m, width_m: widths_m[0].max(widths_m[1]), length_m, stiffness_per_m2: 0.0, doorway }
    };
    found_m.into_iter().map(link).collect()
}

/// The pairs of patches that a doorway joins, each with its part of the width.
fn ends_of(
    doorway: &AirDoorway,
    floor: &FloorSite,
    columns: &Columns,
    patch_of: &[PatchId],
) -> BTreeMap<[PatchId; 2], f64> {
    let (line, mut widths_m) = (doorway.line, BTreeMap::new());
    let (left, pieces) =
        (line.span().normalize_or_zero().perp(), (line.span().length() / columns.tiling.cell_m).ceil());
    for at in (0..pieces as u32).map(|piece| line.start.lerp(line.end, (piece as f32 + 0.5) / pieces)) {
        let end = |towards| {
            let is_out = match doorway.exit {
                Some(_) => towards != left,
                None => !floor.ground.contains(at + towards * (doorway.depth_m / 2.0 + 0.1)),
            };
            let inside = || columns.beside(floor.id.into(), at, towards).map(|column| patch_of[column as usize]);
            is_out.then_some(PatchId::OUTSIDE).or_else(inside)
        };
        if let Some((one, other)) = end(left).zip(end(-left)).filter(|(one, other)| one != other) {
            *widths_m.entry([one.max(other), one.min(other)]).or_default() += f64::from(line.span().length() / pieces);
        }
    }
    widths_m
}

fn through(
    ends: [PatchId; 2],
    [width_m, height_m]: [f64; 2],
    floor: &FloorSite,
    doorway: DoorwayLink,
    patches: &[Patch],
) -> Link {
    let sill_m = f64::from(floor.elevation_m);
    let ceilings_m = ends.iter().filter(|&&end| end != PatchId::OUTSIDE).map(|end| patches[end.index()].ceiling_m);
    let head_m = ceilings_m.fold(sill_m + height_m, f64::min).max(sill_m + height_m.min(LEAST_OPENING_M));
    Link { ends, sill_m, head_m, width_m, length_m: DOORWAY_LENGTH_M, stiffness_per_m2: 0.0, doorway: Some(doorway) }
}

fn shafts(site: &Site, columns: &Columns, patch_of: &[PatchId], patches: &mut Vec<Patch>) -> Vec<Link> {
    let (mut links, mut joined) = (Vec::new(), BTreeSet::new());
    for gate in &site.building().gates {
        let Some((to, shaft)) = gate.shaft() else { continue };
        let Some(width_m) = shaft.open_width_m else { continue };
        let end = |layer: LayerId| {
            let cell = columns.tiling.cells_in(layer, &gate.target.area).first().copied();
            let landing = || columns.tiling.cell_near(layer, *shaft.spots.first()?, &site.layer(layer).walls);
            let cell = if layer == to { landing().or(cell) } else { cell };
            Some((site.floor(site.layer(layer).floor), patch_of[cell?.index()]))
        };
        let Some((near, far)) = end(gate.layer).zip(end(to)) else { continue };
        let [lower, upper] = if shaft.rise_m > 0.0 { [near, far] } else { [far, near] };
        // The way up and the way down are often marked apart.
        let (centre, width_m) = (gate.target.area.centre(), f64::from(width_m));
        if !joined.insert((lower.0.id, upper.0.id, centre.round().as_ivec2().to_array())) {
            continue;
        }
        let (own, area_m2) = (PatchId(patches.len() as u32), SHAFT_M2_PER_M * width_m);
        let (floor_m, ceiling_m) = (lower.0.elevation_m.into(), (upper.0.elevation_m + upper.0.height_m).into());
        patches.push(Patch { centre, floor_m, ceiling_m, area_m2, walls_m: 4.0 * area_m2.sqrt(), ..Patch::default() });
        for (floor, patch) in [lower, upper] {
            links.push(through([own, patch], [width_m, Door::USUAL_HEIGHT_M], floor, DoorwayLink::default(), patches));
        }
    }
    links
}

/// Works out what needs all the links to be known.
pub(super) fn finish(links: &mut [Link], network: &AirNetwork) {
    let mut counts = vec![0.0; network.patches.len()];
    links.iter().flat_map(|link| link.ends).for_each(|end| counts[end.index()] += 1.0);
    for link in links {
        let indoors = link.ends.into_iter().filter(|&end| end != PatchId::OUTSIDE);
        link.stiffness_per_m2 = indoors.map(|end| counts[end.index()] / network.patch(end).area_m2).sum();
        let Some(doorway) = &mut link.doorway else { continue };
        for (stirred, end) in doorway.stirred.iter_mut().zip(link.ends).filter(|(_, end)| *end != PatchId::OUTSIDE) {
            let first = network.patch(end);
            let is_near = |patch: &Patch| {
                patch.centre.distance(first.centre) < STIRRED_M && (patch.ceiling_m - first.ceiling_m).abs() < 0.3
            };
            *stirred = network.around(&[end], is_near);
        }
    }
}

pub(super) fn vents(site: &Site, columns: &Columns, patch_of: &[PatchId]) -> Vec<VentOpening> {
    let mut openings = Vec::new();
    for (vent, layout) in site.building().incidents.vents.iter().enumerate() {
        let (grid, by_slot) =
            (columns.tiling.layer_cells(LayerId(layout.floor as u16)).grid, &columns.by_slot[layout.floor]);
        let mut under: Vec<u32> = layout.area.cells_inside(&grid).filter_map(|slot| by_slot[slot]).collect();
        if under.is_empty() {
            under.extend(
                grid.nearest(layout.area.centre(), 3, |&slot| by_slot[slot].is_some()).and_then(|slot| by_slot[slot]),
            );
        }
        let mut shares: BTreeMap<PatchId, f64> = BTreeMap::new();
        under
            .iter()
            .for_each(|&column| *shares.entry(patch_of[column as usize]).or_default() += 1.0 / under.len() as f64);
        shares.remove(&PatchId::OUTSIDE);
        openings
            .extend(shares.into_iter().map(|(patch, share)| VentOpening { vent, over: PatchShare { patch, share } }));
    }
    openings
}
