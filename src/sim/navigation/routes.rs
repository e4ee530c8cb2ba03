//! All of a site's route fields.

use std::ops::RangeInclusive;
use std::sync::Arc;

use bevy::math::Vec2;
use rayon::prelude::*;

use super::field::{Field, Guidance, doorsteps};
use super::lattice::{Corner, Lattice, LinkClearances};
use super::{SizeClass, sizes};
use crate::geometry::{Side, Walls};
use crate::scene::RADIUS_M;
use crate::sim::exit_set::ExitSet;
use crate::sim::site::CrowdSite;
use crate::sim::{ExitId, ExitSite, FloorId, FloorSite};

const FINEST_CELL_M: f32 = 0.125;
/// Cells grow to keep within these. A node takes about 30 bytes while solving, and 6 in each field.
const MOST_NODES: f32 = 1.5e6;
const MOST_NODES_IN_ALL_FIELDS: f32 = 64e6;

pub(crate) struct Routes {
    /// The largest radius in each size class.
    class_radii_m: Vec<f32>,
    floors: Vec<FloorRoutes>,
    /// By size class, then by exit.
    fields: Vec<Vec<Field>>,
}

struct FloorRoutes {
    lattice: Lattice,
    walls: Arc<Walls>,
    exits: ExitSet,
}

/// One position, ready to be looked up in any field of its floor.
pub(super) struct Standpoint<'a> {
    position: Vec2,
    corners: [Corner; 4],
    fields: &'a [Field],
}

impl Standpoint<'_> {
    /// The way to an exit of the same floor, if there is one.
    #[inline]
    pub fn way_to(&self, exit: ExitId) -> Option<Guidance> {
        self.fields[exit.index()].guide(&self.corners, self.position)
    }
}

impl Routes {
    pub fn solve(floors: &[FloorSite], exits: &[ExitSite], crowds: &[CrowdSite]) -> Self {
        let classes = sizes::cover(crowds.iter().map(|crowd| RADIUS_M.cut(crowd.radius)).collect());
        let largest_radius_m = classes.last().map_or(0.2, |class| *class.end());
        let cell_m = cell_size_m(floors, exits, classes.len());
        let (floors, links): (Vec<FloorRoutes>, Vec<LinkClearances>) = (floors.iter())
            .map(|floor| {
                let (lattice, links) = Lattice::new(&floor.walkable, &floor.walls, cell_m, largest_radius_m);
                let exits = exits.iter().filter(|exit| exit.floor == floor.id).map(|exit| exit.id).collect();
                (FloorRoutes { lattice, walls: floor.walls.clone(), exits }, links)
            })
            .unzip();

        let reach_differs = |class_m: &RangeInclusive<f32>| {
            floors.iter().zip(&links).enumerate().any(|(index, (floor, links))| {
                let crowds = crowds.iter().filter(|crowd| crowd.floor.index() == index);
                let starts: Vec<Vec2> = crowds.flat_map(CrowdSite::probes).collect();
                floor.reach_differs(links, exits, &starts, class_m)
            })
        };
        let mut class_radii_m = Vec::new();
        for class_m in classes {
            sizes::split_where_it_matters(class_m, &reach_differs, &mut class_radii_m);
        }

        let solve_class = |&radius_m: &f32| {
            let mut fields = Vec::with_capacity(exits.len());
            for (floor, links) in floors.iter().zip(&links) {
                let terrain = floor.lattice.terrain(links, radius_m);
                let exits: Vec<&ExitSite> = floor.exits.iter().map(|exit| &exits[exit.index()]).collect();
                fields.par_extend(exits.into_par_iter().map(|exit| {
                    Field::solve(
                        &doorsteps(exit, &floor.lattice, &floor.walls, radius_m),
                        &floor.lattice,
                        &terrain,
                        radius_m,
                    )
                }));
            }
            fields
        };
        let fields = class_radii_m.iter().map(solve_class).collect();
        Self { class_radii_m, floors, fields }
    }

    pub fn size_class(&self, radius_m: f32) -> SizeClass {
        let class = self.class_radii_m.partition_point(|&top_m| top_m < radius_m);
        SizeClass(class.min(self.class_radii_m.len() - 1) as u8)
    }

    /// The exits that a body of this size can reach from the position.
    pub fn exits_from(&self, floor: FloorId, position: Vec2, size: SizeClass) -> ExitSet {
        let standpoint = self.standpoint(floor, position, size);
        self.floors[floor.index()].exits.iter().filter(|&exit| standpoint.way_to(exit).is_some()).collect()
    }

    pub fn has_room(&self, floor: FloorId, position: Vec2, radius_m: f32) -> bool {
        self.floors[floor.index()].walls.clearance(position, radius_m) >= radius_m
    }

    #[inline]
    pub(super) fn standpoint(&self, floor: FloorId, position: Vec2, size: SizeClass) -> Standpoint<'_> {
        let FloorRoutes { lattice, walls, .. } = &self.floors[floor.index()];
        let corners = lattice.corners(position, self.class_radii_m[usize::from(size.0)], walls);
        Standpoint { position, corners, fields: &self.fields[usize::from(size.0)] }
    }

    /// The width of the narrowest place near an exit.
    pub(super) fn approach_width_m(&self, exit: ExitId) -> f32 {
        self.fields[0][exit.index()].width_m
    }
}

impl FloorRoutes {
    fn reach_differs(
        &self,
        links: &LinkClearances,
        exits: &[ExitSite],
        starts: &[Vec2],
        class_m: &RangeInclusive<f32>,
    ) -> bool {
        let start_nodes: Vec<usize> = (starts.iter().map(|&start| self.lattice.grid.index_at(start)))
            .filter(|&node| self.lattice.fits(node, *class_m.end()))
            .collect();
        let reach = |radius_m: f32| -> Vec<ExitSet> {
            let parts = self.connected_parts(links, radius_m);
            let mut exits_of_part = vec![ExitSet::default(); parts.iter().max().map_or(0, |&last| last as usize + 1)];
            for exit in self.exits.iter() {
                for step in doorsteps(&exits[exit.index()], &self.lattice, &self.walls, radius_m) {
                    exits_of_part[parts[step.node] as usize].insert(exit);
                }
            }
            start_nodes.iter().map(|&node| exits_of_part[parts[node] as usize]).collect()
        };
        let (smallest, largest) = rayon::join(|| reach(*class_m.start()), || reach(*class_m.end()));
        smallest != largest
    }

    /// Numbers the nodes that a body fits at from 1, alike where it can walk from one to the other.
    fn connected_parts(&self, links: &LinkClearances, radius_m: f32) -> Vec<u32> {
        let terrain = self.lattice.terrain(links, radius_m);
        let mut parts = vec![0; terrain.grid.len()];
        let (mut count, mut open) = (0, Vec::new());
        for first in (0..terrain.grid.len()).filter(|&node| self.lattice.fits(node, radius_m)) {
            if parts[first] == 0 {
                count += 1;
                parts[first] = count;
                open.push(first);
            }
            while let Some(node) = open.pop() {
                for side in Side::ALL.into_iter().filter(|&side| terrain.moves[node].allows(side)) {
                    let next = side.of(node, &terrain.grid);
                    if std::mem::replace(&mut parts[next], count) == 0 {
                        open.push(next);
                    }
                }
            }
        }
        parts
    }
}

fn cell_size_m(floors: &[FloorSite], exits: &[ExitSite], size_classes: usize) -> f32 {
    let area_m2 = |floor: &FloorSite| floor.walkable.bounds().size().element_product();
    let largest_m2 = floors.iter().map(area_m2).fold(0.0, f32::max);
    let in_fields_m2 = exits.iter().map(|exit| area_m2(&floors[exit.floor.index()])).sum::<f32>() * size_classes as f32;
    (largest_m2 / MOST_NODES).max(in_fields_m2 / MOST_NODES_IN_ALL_FIELDS).sqrt().max(FINEST_CELL_M)
}
