//! All that a search may change in a scene, and the scene that each design stands for.

mod positions;
mod slots;

use std::collections::BTreeSet;

use bevy::math::Vec2;
use serde::Serialize;

use super::design::{BitGroup, Constraints, Design};
use crate::geometry::{Region, Segment};
use crate::scene::{Door, Exit, FieldPath, InputError, Optimise, Point, Problem, Scene, Shape};
use crate::sim::{FloorId, Site};
use positions::ColumnPosition;
use slots::{DoorSlot, EXIT_DEPTH_M, axis, outward, sources};

/// Ends of slots that are this near count as one point.
const TOUCHING_M: f32 = 0.02;
/// The neighbours of a slot or a column lie within so many of its widths.
const NEIGHBOURHOOD: f32 = 1.5;
/// New ground reaches this far on to the old, so that rounding cannot part them.
const OVERLAP_M: f32 = 0.1;
/// A door this near to ground that is removed led to it.
const DOOR_REACH_M: f32 = 0.35;

pub(super) struct DesignSpace {
    /// What every design is added to.
    shell: Site,
    slots: Vec<DoorSlot>,
    positions: Vec<ColumnPosition>,
    pub constraints: Constraints,
}

impl DesignSpace {
    pub fn of(site: &Site) -> Result<Self, InputError> {
        let section = &site.scene().optimise;
        let shell = if section.keep_exits { site.clone() } else { without_exits(site)? };
        let (slots, positions) = (slots::find(&shell, site)?, positions::find(&shell)?);
        if shell.exits().is_empty() && slots.is_empty() {
            let problem = Problem::error(FieldPath::of("optimise"), "with no exit and no door slot, nobody can leave");
            return Err(problem.with_help("keep an exit, or list `walls`").into());
        }
        let constraints = constraints(section, &slots, &positions, shell.exits().is_empty());
        Ok(Self { shell, slots, positions, constraints })
    }

    /// The plan without any design's doors and columns.
    pub fn shell(&self) -> &Site {
        &self.shell
    }

    /// The floors that a design may change, in order. There is at least one.
    pub fn floors(&self) -> Vec<FloorId> {
        let floors =
            self.slots.iter().map(|slot| slot.floor).chain(self.positions.iter().map(|position| position.floor));
        floors.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// The least that lets people out: nothing if the shell has exits, or else a door in the middle of the longest wall.
    pub fn plainest(&self) -> Design {
        let mut design = self.constraints.empty();
        if self.constraints.needs_a_door {
            let walls = self.slots.chunk_by(DoorSlot::is_continued_by);
            let longest = walls.rev().max_by_key(|wall| (wall[0].cut.leads_outside, wall.len()));
            design.extend(longest.and_then(|wall| self.slots.iter().position(|slot| *slot == wall[wall.len() / 2])));
        }
        design
    }
}

fn constraints(
    section: &Optimise,
    slots: &[DoorSlot],
    positions: &[ColumnPosition],
    needs_a_door: bool,
) -> Constraints {
    let follows = |slot: &DoorSlot| {
        slots.iter().position(|next| next.floor == slot.floor && next.face.start.distance(slot.face.end) < TOUCHING_M)
    };
    let near_slots = slots.iter().map(|slot| (slot.floor, slot.middle(), section.door_width as f32));
    let near_positions = positions.iter().map(|position| (position.floor, position.at, position.spacing_m));
    let mut neighbours = neighbours_among(&near_slots.collect::<Vec<_>>(), 0);
    neighbours.extend(neighbours_among(&near_positions.collect::<Vec<_>>(), slots.len()));
    Constraints {
        doors: BitGroup { bits: 0..slots.len(), most: section.most_doors as usize },
        columns: BitGroup { bits: slots.len()..slots.len() + positions.len(), most: section.most_columns as usize },
        needs_a_door,
        most_adjacent: section.most_adjacent.map(|most| most as usize),
        next_slot: slots.iter().map(follows).collect(),
        neighbours,
    }
}

/// Each place is a floor, a point and a width. Their bits are numbered from `first_bit`.
fn neighbours_among(places: &[(FloorId, Vec2, f32)], first_bit: usize) -> Vec<Vec<usize>> {
    let around = |(own, &(floor, at, width_m)): (usize, &(FloorId, Vec2, f32))| {
        let is_near = |other: usize| places[other].0 == floor && places[other].1.distance(at) < NEIGHBOURHOOD * width_m;
        (0..places.len()).filter(|&other| other != own && is_near(other)).map(|other| first_bit + other).collect()
    };
    places.iter().enumerate().map(around).collect()
}

/// One door, or several side by side, in the coordinates of the scene file.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct DoorOpening {
    pub floor: String,
    #[serde(skip)]
    pub floor_id: FloorId,
    /// Its middle, on the face of the wall.
    pub at: Point,
    pub width_m: f64,
    /// False for an opening in an inner wall.
    pub is_exit: bool,
}

/// A column, in the coordinates of the scene file.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct AddedColumn {
    pub floor: String,
    #[serde(skip)]
    pub floor_id: FloorId,
    pub at: Point,
}

impl DesignSpace {
    /// A scene that stands by itself, with nothing left to optimise.
    pub fn scene_of(&self, design: &Design) -> Scene {
        let mut scene = Scene { optimise: Optimise::default(), ..self.shell.scene().clone() };
        self.add_doors(design, &mut scene);
        for AddedColumn { floor_id, at, .. } in self.columns(design) {
            scene.floors[floor_id.index()].obstacles.push(Shape::Circle(at, self.shell.scene().optimise.column_radius));
        }
        scene
    }

    pub fn openings(&self, design: &Design) -> Vec<DoorOpening> {
        let describe = |gap: DoorSlot| DoorOpening {
            floor: self.shell.floor(gap.floor).name.clone(),
            floor_id: gap.floor,
            at: self.point(gap.middle()),
            width_m: to_mm(gap.face.span().length().into()),
            is_exit: gap.cut.leads_outside,
        };
        self.gaps(design).into_iter().map(describe).collect()
    }

    pub fn columns(&self, design: &Design) -> Vec<AddedColumn> {
        let describe = |ColumnPosition { floor, at, .. }| AddedColumn {
            floor: self.shell.floor(floor).name.clone(),
            floor_id: floor,
            at: self.point(at),
        };
        self.constraints.columns.set_in(design).map(|bit| describe(self.positions[bit - self.slots.len()])).collect()
    }

    fn add_doors(&self, design: &Design, scene: &mut Scene) {
        let is_free = |name: &String| self.shell.exits().iter().all(|exit| exit.name != *name);
        let mut names = (1..).map(|number| format!("Door {number}")).filter(is_free);
        for DoorSlot { floor, face, cut } in self.gaps(design) {
            let floor = &mut scene.floors[floor.index()];
            floor.doors.extend(cut.partitions_m.iter().map(|&centre_m| {
                Door::new(self.point(axis(face, 0.0, centre_m).end), to_mm(face.span().length().into()))
            }));
            let end_m = cut.depth_m + if cut.leads_outside { EXIT_DEPTH_M } else { OVERLAP_M };
            floor.walkable.push(self.strip(face, -OVERLAP_M, end_m));
            if cut.leads_outside {
                floor.exits.extend(names.next().map(|name| Exit::new(name, self.strip(face, cut.depth_m, end_m))));
            }
        }
    }

    /// The design's slots, with those that are side by side joined.
    fn gaps(&self, design: &Design) -> Vec<DoorSlot> {
        let mut gaps: Vec<DoorSlot> = Vec::new();
        for slot in self.constraints.doors.set_in(design).map(|bit| &self.slots[bit]) {
            match gaps.iter_mut().find(|gap| gap.is_continued_by(slot)) {
                Some(gap) => gap.face.end = slot.face.end,
                None => gaps.push(slot.clone()),
            }
        }
        gaps
    }

    /// The ground behind a face, between two distances.
    fn strip(&self, face: Segment, from_m: f32, to_m: f32) -> Shape {
        let corners = [(face.start, from_m), (face.start, to_m), (face.end, to_m), (face.end, from_m)];
        let corners @ [a, b, c, _] = corners.map(|(post, behind_m)| self.point(post + outward(face) * behind_m));
        if (a.x == b.x && b.y == c.y) || (a.y == b.y && b.x == c.x) {
            Shape::Rect(a.x.min(c.x), a.y.min(c.y), a.x.max(c.x), a.y.max(c.y))
        } else {
            Shape::Polygon(corners.to_vec())
        }
    }

    fn point(&self, in_plan: Vec2) -> Point {
        self.shell.to_scene(in_plan).to_array().map(to_mm).into()
    }
}

/// Adding zero turns a negative zero into a plain one.
fn to_mm(length_m: f64) -> f64 {
    (length_m * 1000.0).round() / 1000.0 + 0.0
}

/// The scene for a search that places all doors afresh.
///
/// Without the exits, the `walkable` shapes that only lead to them, the doors to those, and all that names an exit.
fn without_exits(site: &Site) -> Result<Site, InputError> {
    let mut scene = site.scene().clone();
    if scene.floors.iter().map(|floor| floor.exits.len()).sum::<usize>() != site.exits().len() {
        let path = FieldPath::of("optimise").field("keep_exits");
        let problem = Problem::error(path, "exits that belong to a `Part` cannot be walled up");
        return Err(problem.with_help("take them out of the scene, or list them in their `Floor`").into());
    }
    for (floor, built) in scene.floors.iter_mut().zip(site.floors()) {
        let exits = Region::union_of(site.exits().iter().filter(|exit| exit.floor == built.id).map(|exit| &exit.area));
        let sources = sources(built.id, site);
        let leads_only_to_an_exit = |shape: &mut Shape| {
            let ground = site.region_of(shape);
            !ground.within(&exits).is_empty() && !sources.iter().any(|&source| ground.contains(source))
        };
        let exit_areas: Vec<Region> =
            floor.walkable.extract_if(.., leads_only_to_an_exit).map(|shape| site.region_of(&shape)).collect();
        floor.doors.retain(|door| {
            let at = site.to_plan(door.at.into());
            exit_areas.iter().all(|area| area.closest_point(at).distance(at) > DOOR_REACH_M)
        });
        floor.exits.clear();
        floor.signs.clear();
        floor.crowds.iter_mut().for_each(|crowd| (crowd.exit, crowd.knows) = (None, None));
    }
    Site::new(&scene)
}
