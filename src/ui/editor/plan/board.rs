//! A scene that is being edited, with all that the user has chosen and is doing.

use std::cell::LazyCell;
use std::path::Path;

use bevy::math::DVec2;

use super::belongings::reshape;
use super::history::{Direction, History};
use super::names::follow_renames;
use super::snap::{Aim, snap};
use super::{Extent, Figure, Gesture, Grid, Id, Kind, Pointer, Sketch, Thing, Tool};
use crate::draft::Draft;
use crate::scene::{Floor, FurnitureKind, Scene};

pub struct Board {
    pub draft: Draft,
    pub(super) history: History,
    /// The index of the one that is shown.
    pub floor: usize,
    /// One for each floor.
    pub sketches: Vec<Sketch>,
    pub selection: Vec<Id>,
    pub tool: Tool,
    pub gesture: Gesture,
    pub pointer: Pointer,
    pub grid: Grid,
    /// What the next door and the next piece of furniture will be like.
    pub door_width_m: f64,
    pub furniture: FurnitureKind,
    /// The digits typed while drawing.
    pub typed: String,
    pub(super) clipboard: Vec<Thing>,
    /// What was done besides the obvious, or why nothing was.
    pub remark: Option<String>,
    /// The scene as the sketches show it, and a count of its changes.
    sketched: Scene,
    pub revision: u64,
    /// A count of the changes that are whole.
    pub steps: u64,
}

impl Board {
    pub fn new(draft: Draft) -> Self {
        let mut board = Self {
            history: History::new(draft.scene.clone()),
            sketched: Scene::new(Vec::new()),
            draft,
            floor: 0,
            sketches: Vec::new(),
            selection: Vec::new(),
            tool: Tool::Select,
            gesture: Gesture::Idle,
            pointer: Pointer { at: DVec2::ZERO, point_m: 0.03, adds: false, is_free: false },
            grid: Grid::default(),
            door_width_m: 1.0,
            furniture: FurnitureKind::Desk,
            typed: String::new(),
            clipboard: Vec::new(),
            remark: None,
            revision: 0,
            steps: 0,
        };
        board.refresh();
        board.history.settled.clone_from(&board.draft.scene);
        if board.sketch().figures.is_empty() {
            board.tool = Tool::Room;
        }
        board
    }

    pub fn plan(&self) -> &Floor {
        &self.draft.scene.floors[self.floor]
    }

    pub fn plan_mut(&mut self) -> &mut Floor {
        &mut self.draft.scene.floors[self.floor]
    }

    pub fn sketch(&self) -> &Sketch {
        &self.sketches[self.floor]
    }

    /// Of all floors.
    pub fn extent(&self) -> Extent {
        Extent::around(self.sketches.iter().flat_map(|sketch| &sketch.figures).flat_map(Figure::corners))
    }

    /// On all floors, and with the copies that parts make.
    pub fn names(&self, kind: Kind) -> Vec<String> {
        let figures = self.sketches.iter().flat_map(|sketch| sketch.of_kind(kind));
        figures.map(|figure| figure.thing.name().to_owned()).collect()
    }

    /// Brings the sketches and the selection up to date with the scene.
    pub fn refresh(&mut self) {
        if self.draft.scene.floors.is_empty() {
            self.draft.scene.floors.push(Floor::default());
        }
        if self.sketched == self.draft.scene {
            return;
        }
        let (draft, floors) = (&self.draft, &self.draft.scene.floors);
        let document = LazyCell::new(|| draft.document().ok());
        self.sketches.resize_with(floors.len(), Sketch::default);
        for (index, (sketch, floor)) in self.sketches.iter_mut().zip(floors).enumerate() {
            sketch.update(floor, |part| document.as_ref()?.scene.floors[index].parts.get(part).cloned());
        }
        self.floor = self.floor.min(floors.len() - 1);
        self.selection.retain(|id| id.thing_on(&floors[self.floor]).is_some());
        self.sketched.clone_from(&draft.scene);
        self.revision += 1;
    }

    /// Ends a change: all since the last one is a single step to undo.
    pub fn settle(&mut self) {
        if !self.gesture.is_changing_things() && self.draft.scene != self.history.settled {
            follow_renames(&self.history.settled, &mut self.draft.scene);
            self.record();
        }
    }

    pub fn read_the_includes_again(&mut self) {
        self.sketched.floors.clear();
        self.sketches.clear();
        self.refresh();
    }

    /// Takes up a scene that was read anew from its files.
    pub fn take_reloaded(&mut self) {
        self.selection.clear();
        self.read_the_includes_again();
        if self.draft.scene != self.history.settled {
            self.record();
        }
    }

    /// Saving has named files as they are seen from the scene's new place, and undoing must not take that back.
    pub fn take_saved(&mut self, from_file: Option<&Path>, to_file: &Path) {
        self.history.scenes().for_each(|scene| scene.repoint(from_file, to_file));
        self.history.settled.clone_from(&self.draft.scene);
        self.refresh();
    }

    fn record(&mut self) {
        self.refresh();
        self.history.record(&self.draft.scene, self.floor);
        self.steps += 1;
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        self.history.can_go(direction)
    }

    /// Undoes or redoes a step.
    pub fn go(&mut self, direction: Direction) {
        self.come_to_rest();
        let Some(floor) = self.history.go(direction) else { return };
        let count = |floor: &Floor| Id::all_on(floor).count();
        if self.history.settled.floors.get(floor).map(count) != Some(count(self.plan())) || floor != self.floor {
            self.selection.clear();
        }
        self.draft.scene.clone_from(&self.history.settled);
        self.floor = floor;
        self.refresh();
        self.steps += 1;
    }

    /// Drops what the pointer has begun.
    pub fn abandon(&mut self) {
        if self.gesture.is_changing_things() {
            self.restore_the_floor();
            self.refresh();
        }
        self.gesture = Gesture::Idle;
        self.typed.clear();
    }

    /// Drops what the pointer has begun, and ends any other change, so that the next one is a step of its own.
    pub fn come_to_rest(&mut self) {
        self.abandon();
        self.settle();
    }

    pub(super) fn restore_the_floor(&mut self) {
        self.draft.scene.floors[self.floor].clone_from(&self.history.settled.floors[self.floor]);
    }

    pub fn choose(&mut self, tool: Tool) {
        self.abandon();
        self.selection.retain(|_| tool == Tool::Select);
        self.tool = tool;
    }

    /// Puts a thing with other properties in the place of one. A width that is half typed moves no door for good.
    pub fn replace(&mut self, id: Id, thing: Thing) {
        if self.history.settled.floors.get(self.floor).is_some_and(|floor| id.thing_on(floor).is_some()) {
            self.restore_the_floor();
        }
        reshape(self.plan_mut(), id, thing);
        self.refresh();
    }

    /// Where the pointer snaps to.
    pub fn aim(&self) -> Aim {
        self.snapped(self.pointer.at, &[])
    }

    /// The floor below counts too, so that walls can be drawn over its walls.
    pub(super) fn snapped(&self, at: DVec2, but: &[Id]) -> Aim {
        let own = self.sketch().figures.iter().filter(|figure| figure.id().is_none_or(|id| !but.contains(&id)));
        let below = self.sketches[..self.floor].last().into_iter().flat_map(|sketch| &sketch.figures);
        let is_free = self.pointer.is_free || self.tool == Tool::ScalePicture;
        let grid = if is_free { Grid::Off } else { self.grid };
        snap(at, own.chain(below), self.gesture.corners(), grid, self.pointer.point_m)
    }
}
