//! A scene that is being edited, with all that the user has chosen and is doing.

use std::cell::LazyCell;
use std::path::Path;

use bevy::math::DVec2;

use super::footprints::reshape;
use super::gesture::{SnappedPoint, snap};
use super::history::UndoHistory;
use super::{EditorTool, Extent, FloorFootprints, Footprint, Gesture, Pointer, SnapGrid, UndoDirection};
use crate::draft::Draft;
use crate::scene::{Floor, FurnitureKind, Item, ItemId, ItemKind, Referent, Scene};

pub struct EditablePlan {
    pub draft: Draft,
    pub(super) history: UndoHistory,
    /// The index of the one that is shown.
    pub floor: usize,
    /// One for each floor.
    pub drawn_floors: Vec<FloorFootprints>,
    pub selection: Vec<ItemId>,
    pub tool: EditorTool,
    pub gesture: Gesture,
    pub pointer: Pointer,
    pub grid: SnapGrid,
    /// What the next door and the next piece of furniture will be like.
    pub door_width_m: f64,
    pub furniture: FurnitureKind,
    /// The digits typed while drawing.
    pub typed: String,
    pub(super) clipboard: Vec<Item>,
    /// What was done besides the obvious, or why nothing was.
    pub message: Option<String>,
    /// The scene as the footprints show it, and a count of its changes.
    drawn_scene: Scene,
    pub revision: u64,
    /// A count of the changes that are whole.
    pub steps: u64,
}

impl EditablePlan {
    pub fn new(draft: Draft) -> Self {
        let mut plan = Self {
            history: UndoHistory::new(draft.scene.clone()),
            drawn_scene: Scene::new(Vec::new()),
            draft,
            floor: 0,
            drawn_floors: Vec::new(),
            selection: Vec::new(),
            tool: EditorTool::Select,
            gesture: Gesture::Idle,
            pointer: Pointer { at: DVec2::ZERO, point_m: 0.03, adds: false, is_free: false },
            grid: SnapGrid::default(),
            door_width_m: 1.0,
            furniture: FurnitureKind::Desk,
            typed: String::new(),
            clipboard: Vec::new(),
            message: None,
            revision: 0,
            steps: 0,
        };
        plan.refresh();
        plan.history.committed.clone_from(&plan.draft.scene);
        if plan.drawn().all.is_empty() {
            plan.tool = EditorTool::Room;
        }
        plan
    }

    pub fn current_floor(&self) -> &Floor {
        &self.draft.scene.floors[self.floor]
    }

    pub fn current_floor_mut(&mut self) -> &mut Floor {
        &mut self.draft.scene.floors[self.floor]
    }

    pub fn drawn(&self) -> &FloorFootprints {
        &self.drawn_floors[self.floor]
    }

    /// Of all floors.
    pub fn extent(&self) -> Extent {
        Extent::around(self.drawn_floors.iter().flat_map(|drawn| &drawn.all).flat_map(Footprint::corners))
    }

    /// On all floors, and with the copies that parts make.
    pub fn names(&self, kind: ItemKind) -> Vec<String> {
        let footprints = self.drawn_floors.iter().flat_map(|drawn| drawn.of_kind(kind));
        footprints.map(|footprint| footprint.item.name().to_owned()).collect()
    }

    /// Brings the footprints and the selection up to date with the scene.
    pub fn refresh(&mut self) {
        if self.draft.scene.floors.is_empty() {
            self.draft.scene.floors.push(Floor::default());
        }
        if self.drawn_scene == self.draft.scene {
            return;
        }
        let (draft, floors) = (&self.draft, &self.draft.scene.floors);
        let document = LazyCell::new(|| draft.document().ok());
        self.drawn_floors.resize_with(floors.len(), FloorFootprints::default);
        for (index, (drawn, floor)) in self.drawn_floors.iter_mut().zip(floors).enumerate() {
            drawn.update(floor, |part| document.as_ref()?.scene.floors[index].parts.get(part).cloned());
        }
        self.floor = self.floor.min(floors.len() - 1);
        self.selection.retain(|&id| floors[self.floor].item(id).is_some());
        self.drawn_scene.clone_from(&draft.scene);
        self.revision += 1;
    }

    /// Ends a change: all since the last one is a single step to undo.
    pub fn commit(&mut self) {
        if !self.gesture.is_changing_items() && self.draft.scene != self.history.committed {
            follow_renames(&self.history.committed, &mut self.draft.scene);
            self.record();
        }
    }

    pub fn reload_includes(&mut self) {
        self.drawn_scene.floors.clear();
        self.drawn_floors.clear();
        self.refresh();
    }

    /// Takes up a scene that was read anew from its files.
    pub fn take_reloaded(&mut self) {
        self.selection.clear();
        self.reload_includes();
        if self.draft.scene != self.history.committed {
            self.record();
        }
    }

    /// Saving has named files as they are seen from the scene's new place, and undoing must not take that back.
    pub fn take_saved(&mut self, from_file: Option<&Path>, to_file: &Path) {
        self.history.scenes().for_each(|scene| scene.repoint(from_file, to_file));
        self.history.committed.clone_from(&self.draft.scene);
        self.refresh();
    }

    fn record(&mut self) {
        self.refresh();
        self.history.record(&self.draft.scene, self.floor);
        self.steps += 1;
    }

    pub fn can_step(&self, direction: UndoDirection) -> bool {
        self.history.can_step(direction)
    }

    /// Undoes or redoes a step.
    pub fn step(&mut self, direction: UndoDirection) {
        self.cancel_and_commit();
        let Some(floor) = self.history.step(direction) else { return };
        let count = self.history.committed.floors.get(floor).map(|floor| floor.ids().count());
        if floor != self.floor || count != Some(self.current_floor().ids().count()) {
            self.selection.clear();
        }
        self.draft.scene.clone_from(&self.history.committed);
        self.floor = floor;
        self.refresh();
        self.steps += 1;
    }

    /// Drops what the pointer has begun.
    pub fn cancel(&mut self) {
        if self.gesture.is_changing_items() {
            self.restore_floor();
            self.refresh();
        }
        self.gesture = Gesture::Idle;
        self.typed.clear();
    }

    /// Drops what the pointer has begun, and ends any other change, so that the next one is a step of its own.
    pub fn cancel_and_commit(&mut self) {
        self.cancel();
        self.commit();
    }

    pub(super) fn restore_floor(&mut self) {
        self.draft.scene.floors[self.floor].clone_from(&self.history.committed.floors[self.floor]);
    }

    pub fn choose(&mut self, tool: EditorTool) {
        self.cancel();
        self.selection.retain(|_| tool == EditorTool::Select);
        self.tool = tool;
    }

    /// Puts an item with other properties in the place of one. A width that is half typed moves no door for good.
    pub fn replace(&mut self, id: ItemId, item: Item) {
        if self.history.committed.floors.get(self.floor).is_some_and(|floor| floor.item(id).is_some()) {
            self.restore_floor();
        }
        reshape(self.current_floor_mut(), id, item);
        self.refresh();
    }

    /// Where the pointer snaps to.
    pub fn snapped_pointer(&self) -> SnappedPoint {
        self.snapped(self.pointer.at, &[])
    }

    /// The floor below counts too, so that walls can be drawn over its walls.
    pub(super) fn snapped(&self, at: DVec2, but: &[ItemId]) -> SnappedPoint {
        let own = self.drawn().all.iter().filter(|footprint| footprint.id().is_none_or(|id| !but.contains(&id)));
        let below = self.drawn_floors[..self.floor].last().into_iter().flat_map(|drawn| &drawn.all);
        let is_free = self.pointer.is_free || self.tool == EditorTool::ScalePicture;
        let grid = if is_free { SnapGrid::Off } else { self.grid };
        snap(at, own.chain(below), self.gesture.corners(), grid, self.pointer.point_m)
    }

    pub fn floor_names(&self) -> Vec<String> {
        (0..self.draft.scene.floors.len()).map(|floor| self.draft.scene.floor_name(floor)).collect()
    }

    pub fn show_floor(&mut self, floor: usize) {
        if floor != self.floor && floor < self.draft.scene.floors.len() {
            self.cancel_and_commit();
            self.selection.clear();
            self.floor = floor;
        }
    }

    /// On top of all the others.
    pub fn add_floor(&mut self, has_the_same_rooms: bool) {
        self.cancel_and_commit();
        self.add_floor_above(has_the_same_rooms);
        self.commit();
        self.show_floor(self.draft.scene.floors.len() - 1);
    }

    /// The rooms are those of the floor that is shown, with its inner doors.
    pub(super) fn add_floor_above(&mut self, has_the_same_rooms: bool) {
        let (names, drawn) = (self.floor_names(), self.drawn());
        let mut floor = Floor { name: unused_name(&format!("Floor {}", names.len() + 1), &names), ..Floor::default() };
        let doors = drawn.of_kind(ItemKind::Door).iter();
        let inner_doors = doors.filter(|door| door.id().is_some_and(|id| drawn.exit_door(id).is_none()));
        let built = drawn.ground().chain(drawn.of_kind(ItemKind::Wall)).chain(inner_doors);
        for footprint in built.filter(|_| has_the_same_rooms) {
            let mut item = footprint.item.clone();
            item.name_mut().into_iter().for_each(String::clear);
            item.add_to(&mut floor);
        }
        self.draft.scene.floors.push(floor);
    }

    pub fn remove_floor(&mut self) {
        self.cancel_and_commit();
        self.selection.clear();
        self.draft.scene.floors.remove(self.floor);
        self.refresh();
        self.commit();
    }
}

/// The name itself, or else it with the next free number in place of any that it has.
pub fn unused_name(name: &str, taken: &[String]) -> String {
    let stem = name.rsplit_once(' ').filter(|(_, last)| last.parse::<u32>().is_ok()).map_or(name, |(stem, _)| stem);
    let numbered = (2..).map(|number: usize| format!("{stem} {number}"));
    std::iter::once(name.to_owned()).chain(numbered).find(|name| !taken.contains(name)).unwrap_or_default()
}

/// Items go on meaning the same exit, place or floor when that is given another name.
fn follow_renames(before: &Scene, after: &mut Scene) {
    for referent in [Referent::Exit, Referent::Place, Referent::Floor] {
        let Some((old, new)) = renamed(&names_of(referent, before), &names_of(referent, after)) else { continue };
        let mut follow = |meant, name: &mut String| {
            if meant == referent && *name == old {
                name.clone_from(&new);
            }
        };
        after.floors.iter_mut().for_each(|floor| floor.for_each_mut(|item| item.references(&mut follow)));
    }
}

fn names_of(referent: Referent, scene: &Scene) -> Vec<String> {
    match referent {
        Referent::Exit => scene.floors.iter().flat_map(|floor| &floor.exits).map(|it| it.name.clone()).collect(),
        Referent::Place => scene.floors.iter().flat_map(|floor| &floor.places).map(|it| it.name.clone()).collect(),
        Referent::Floor => (0..scene.floors.len()).map(|floor| scene.floor_name(floor)).collect(),
    }
}

/// The old and the new name, if just one has changed and the old one is gone.
fn renamed(before: &[String], after: &[String]) -> Option<(String, String)> {
    let mut changed = before.iter().zip(after).filter(|(old, new)| old != new);
    let only = changed.next().filter(|_| before.len() == after.len() && changed.next().is_none());
    only.filter(|(old, _)| !after.contains(old)).map(|(old, new)| (old.clone(), new.clone()))
}
