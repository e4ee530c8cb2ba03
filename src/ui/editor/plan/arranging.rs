//! What can be done to the selection as a whole.

use bevy::math::{DAffine2, DMat2, DVec2};

use super::names::fresh;
use super::unfold::has_includes;
use super::{Board, Extent, Figure, Id, Kind, Opening, Thing, Tool, WayOut};
use crate::scene::Floor;

pub fn move_all(floor: &mut Floor, ids: &[Id], motion: DAffine2) {
    for id in ids {
        if let Some(thing) = id.thing_on(floor) {
            thing.moved(motion).replace(floor, id.index);
        }
    }
}

impl Board {
    pub fn select_all(&mut self) {
        self.choose(Tool::Select);
        self.selection = Id::all_on(self.plan()).filter(|&id| self.sketch().leader(id) == id).collect();
    }

    pub fn selected_extent(&self) -> Extent {
        Extent::around(self.sketch().of(&self.selection).flat_map(Figure::corners))
    }

    /// One step to undo, apart from what came before it.
    fn change(&mut self, change: impl FnOnce(&mut Self)) {
        self.come_to_rest();
        change(self);
        self.settle();
    }

    pub fn delete(&mut self) {
        self.change(|board| {
            let ids = board.sketch().with_dependants(&board.selection);
            board.selection.clear();
            Id::remove_all(ids, board.plan_mut());
        });
    }

    /// By one step of the grid.
    pub fn nudge(&mut self, way: DVec2) {
        self.move_the_selection(DAffine2::from_translation(way * self.grid.step_m(self.pointer.point_m)));
    }

    /// By a quarter, anticlockwise. What was on the grid stays on it.
    pub fn turn(&mut self) {
        let (centre, step_m) = (self.selected_extent().centre(), self.grid.step_m(self.pointer.point_m));
        let is_one_piece = matches!(self.selection[..], [Id { kind: Kind::Furniture, .. }]);
        let pivot = if is_one_piece { centre } else { (centre / step_m).round() * step_m };
        let quarter = DMat2::from_cols(DVec2::Y, DVec2::NEG_X);
        self.move_the_selection(DAffine2::from_mat2_translation(quarter, pivot - quarter * pivot));
    }

    fn move_the_selection(&mut self, motion: DAffine2) {
        self.change(|board| {
            let ids = board.sketch().with_belongings(&board.selection);
            move_all(board.plan_mut(), if motion.is_finite() { &ids } else { &[] }, motion);
        });
    }

    fn selected_things(&self) -> Vec<Thing> {
        self.sketch().with_belongings(&self.selection).into_iter().filter_map(|id| id.thing_on(self.plan())).collect()
    }

    pub fn copy(&mut self) {
        if !self.selection.is_empty() {
            self.clipboard = self.selected_things();
        }
    }

    pub fn cut(&mut self) {
        self.copy();
        self.selection = self.sketch().with_belongings(&self.selection);
        self.delete();
    }

    /// In the same place, as on another floor; if that is taken by the same things, beside them.
    pub fn paste(&mut self) {
        let (things, floor) = (self.clipboard.clone(), self.plan());
        let is_there = |first: &Thing| Id::all_on(floor).any(|id| id.thing_on(floor).as_ref() == Some(first));
        let shift = if things.first().is_some_and(is_there) { DVec2::new(1.0, -1.0) } else { DVec2::ZERO };
        self.add_copies(things, shift);
    }

    /// A room's copy shares a wall with it, and a door's is in the same wall.
    pub fn duplicate(&mut self) {
        const GAP_M: f64 = 0.5;
        let width_m = self.selected_extent().size().x;
        let shift = match self.selection[..] {
            [] => return,
            [id] if let Some(opening) = self.sketch().opening(id) => opening.outward.perp() * (opening.width_m + 1.0),
            _ if self.selection.iter().any(|id| id.kind.is_walked_on()) => DVec2::X * width_m,
            _ => DVec2::X * ((width_m.max(0.0) + GAP_M) / GAP_M).ceil() * GAP_M,
        };
        self.add_copies(self.selected_things(), shift);
    }

    fn add_copies(&mut self, things: Vec<Thing>, shift: DVec2) {
        self.choose(Tool::Select);
        self.change(|board| {
            let mut ids = Vec::new();
            for mut thing in things.into_iter().map(|thing| thing.moved(DAffine2::from_translation(shift))) {
                let mut taken = board.names(thing.kind());
                let added = ids.iter().filter_map(|id: &Id| id.thing_on(board.plan()));
                taken.extend(added.map(|added| added.name().to_owned()));
                thing
                    .name_mut()
                    .filter(|name| !name.is_empty())
                    .into_iter()
                    .for_each(|name| *name = fresh(name, &taken));
                ids.push(thing.add_to(board.plan_mut()));
            }
            board.refresh();
            let ids = board.build_over_ways_out(&ids);
            board.selection = ids.into_iter().filter(|&id| board.sketch().leader(id) == id).collect();
        });
    }

    /// Puts the things that a part stands for in its place, so that each can be changed.
    pub fn break_up(&mut self, id: Id) {
        self.change(|board| {
            if has_includes(&board.plan().parts[id.index]) {
                if board.draft.document().is_err() {
                    board.remark = Some("The part cannot be broken up while an include cannot be read.".to_owned());
                    return;
                }
                board.remark =
                    Some("The included things are now the scene's own, and no longer follow their file.".into());
            }
            let things: Vec<Thing> = board.sketch().of(&[id]).map(|figure| figure.thing.clone()).collect();
            Id::remove_all([id], board.plan_mut());
            board.selection = things.into_iter().map(|thing| thing.add_to(board.plan_mut())).collect();
        });
    }

    /// Makes a door in an outer wall a way out, if it is in one.
    pub fn way_out_for(&self, door: Id) -> Option<Opening> {
        let Opening { at, width_m, .. } = self.sketch().opening(door)?;
        let berth = self.sketch().berths(at, 0.01, at, 0.0).find(|berth| berth.needs_a_door && berth.leads_out)?;
        Some(Opening { width_m, ..berth.opening })
    }

    /// Changes a plain door into a way out, or a way out into a plain door.
    pub fn toggle_way_out(&mut self, id: Id) {
        self.change(|board| {
            if let Some(&way) = board.sketch().way_out(id) {
                Id::remove_all([way.exit, way.porch], board.plan_mut());
                board.selection = way.door.into_iter().collect();
            } else if let Some(opening) = board.way_out_for(id) {
                let outside = opening.outside(fresh("Exit", &board.names(Kind::Exit)));
                opening.move_door(&mut board.plan_mut().doors[id.index]);
                let [_, exit] = outside.map(|thing| thing.add_to(board.plan_mut()));
                board.selection = vec![exit];
            }
        });
    }

    /// Ways out that new things make lead indoors become plain doors. Gives the ids that the new things then have.
    pub(super) fn build_over_ways_out(&mut self, new: &[Id]) -> Vec<Id> {
        let sketch = self.sketch();
        let leads_indoors = |way: &&WayOut| {
            let mut ground = sketch.ground().filter(|ground| ground.covers(way.opening.at + way.opening.outward * 0.4));
            ground.any(|ground| new.contains(&way.exit) || ground.id().is_some_and(|id| new.contains(&id)))
        };
        let gone: Vec<Id> =
            sketch.ways_out.iter().filter(leads_indoors).flat_map(|way| [way.exit, way.porch]).collect();
        if !gone.is_empty() {
            self.remark = Some("A way out led indoors, and is now a plain door.".to_owned());
        }
        Id::remove_all(gone.iter().copied(), self.plan_mut());
        self.refresh();
        let earlier = |id: &Id| gone.iter().filter(|other| other.kind == id.kind && other.index < id.index).count();
        new.iter().filter(|id| !gone.contains(id)).map(|id| id.kind.at(id.index - earlier(id))).collect()
    }
}
