//! Writes a design's doors and columns into a scene.

use bevy::math::Vec2;
use serde::Serialize;

use super::DesignSpace;
use super::cut::{EXIT_DEPTH_M, axis, outward};
use super::slots::Slot;
use crate::geometry::Segment;
use crate::scene::{Door, Exit, Optimise, Point, Scene, Shape};
use crate::sim::FloorId;
use crate::study::optimise::design::Design;

/// New ground reaches this far on to the old, so that rounding cannot part them.
const OVERLAP_M: f32 = 0.1;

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
        self.add_columns(design, &mut scene);
        scene
    }

    pub fn openings(&self, design: &Design) -> Vec<DoorOpening> {
        let describe = |gap: Slot| DoorOpening {
            floor: self.shell.floor(gap.floor).name.clone(),
            floor_id: gap.floor,
            at: self.point(gap.middle()),
            width_m: to_mm(gap.face.span().length().into()),
            is_exit: gap.cut.leads_outside,
        };
        self.gaps(design).into_iter().map(describe).collect()
    }

    pub fn columns(&self, design: &Design) -> Vec<AddedColumn> {
        let positions = self.constraints.columns.set_in(design).map(|bit| self.positions[bit - self.slots.len()]);
        positions
            .map(|position| AddedColumn {
                floor: self.shell.floor(position.floor).name.clone(),
                floor_id: position.floor,
                at: self.point(position.at),
            })
            .collect()
    }

    fn add_doors(&self, design: &Design, scene: &mut Scene) {
        let is_free = |name: &String| self.shell.exits().iter().all(|exit| exit.name != *name);
        let mut names = (1..).map(|number| format!("Door {number}")).filter(is_free);
        for Slot { floor, face, cut } in self.gaps(design) {
            let floor = &mut scene.floors[floor.index()];
            floor.doors.extend(cut.partitions_m.iter().map(|&centre_m| Door {
                at: self.point(axis(face, 0.0, centre_m).end),
                width: to_mm(face.span().length().into()),
                name: String::new(),
                opens: None,
                closes: None,
            }));
            let end_m = cut.depth_m + if cut.leads_outside { EXIT_DEPTH_M } else { OVERLAP_M };
            floor.walkable.push(self.strip(face, -OVERLAP_M, end_m));
            if cut.leads_outside {
                floor.exits.extend(names.next().map(|name| Exit::new(name, self.strip(face, cut.depth_m, end_m))));
            }
        }
    }

    fn add_columns(&self, design: &Design, scene: &mut Scene) {
        let radius_m = self.shell.scene().optimise.column_radius;
        for position in self.constraints.columns.set_in(design).map(|bit| self.positions[bit - self.slots.len()]) {
            scene.floors[position.floor.index()].obstacles.push(Shape::Circle(self.point(position.at), radius_m));
        }
    }

    /// The design's slots, with those that are side by side joined.
    fn gaps(&self, design: &Design) -> Vec<Slot> {
        let mut gaps: Vec<Slot> = Vec::new();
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
