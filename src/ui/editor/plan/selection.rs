//! What can be done to the selection as a whole.

use bevy::math::{DAffine2, DMat2, DVec2};

use super::editable::unused_name;
use super::footprint::has_includes;
use super::opening::ExitDoor;
use super::{EditablePlan, EditorTool, Extent, Footprint, WallOpening};
use crate::scene::{Floor, Item, ItemId, ItemKind};

pub fn move_all(floor: &mut Floor, ids: &[ItemId], motion: DAffine2) {
    for &id in ids {
        if let Some(item) = floor.item(id) {
            item.moved(motion).replace(floor, id.index);
        }
    }
}

impl EditablePlan {
    pub fn select_all(&mut self) {
        self.choose(EditorTool::Select);
        self.selection = self.current_floor().ids().filter(|&id| self.drawn().representative(id) == id).collect();
    }

    pub fn selected_extent(&self) -> Extent {
        Extent::around(self.drawn().of(&self.selection).flat_map(Footprint::corners))
    }

    /// One step to undo, apart from what came before it.
    fn change(&mut self, change: impl FnOnce(&mut Self)) {
        self.cancel_and_commit();
        change(self);
        self.commit();
    }

    pub fn delete(&mut self) {
        self.change(|plan| {
            let ids = plan.drawn().with_dependants(&plan.selection);
            plan.selection.clear();
            ItemId::remove_all(ids, plan.current_floor_mut());
        });
    }

    /// By one step of the grid.
    pub fn nudge(&mut self, way: DVec2) {
        self.move_selection(DAffine2::from_translation(way * self.grid.step_m(self.pointer.point_m)));
    }

    /// By a quarter, anticlockwise. What was on the grid stays on it.
    pub fn turn(&mut self) {
        let (centre, step_m) = (self.selected_extent().centre(), self.grid.step_m(self.pointer.point_m));
        let is_one_piece = matches!(self.selection[..], [ItemId { kind: ItemKind::Furniture, .. }]);
        let pivot = if is_one_piece { centre } else { (centre / step_m).round() * step_m };
        let quarter = DMat2::from_cols(DVec2::Y, DVec2::NEG_X);
        self.move_selection(DAffine2::from_mat2_translation(quarter, pivot - quarter * pivot));
    }

    fn move_selection(&mut self, motion: DAffine2) {
        self.change(|plan| {
            let ids = plan.drawn().with_attached(&plan.selection);
            move_all(plan.current_floor_mut(), if motion.is_finite() { &ids } else { &[] }, motion);
        });
    }

    fn selected_items(&self) -> Vec<Item> {
        self.drawn().with_attached(&self.selection).into_iter().filter_map(|id| self.current_floor().item(id)).collect()
    }

    pub fn copy(&mut self) {
        if !self.selection.is_empty() {
            self.clipboard = self.selected_items();
        }
    }

    pub fn cut(&mut self) {
        self.copy();
        self.selection = self.drawn().with_attached(&self.selection);
        self.delete();
    }

    /// In the same place, as on another floor; if that is taken by the same items, beside them.
    pub fn paste(&mut self) {
        let (items, floor) = (self.clipboard.clone(), self.current_floor());
        let is_there = |first: &Item| floor.ids().any(|id| floor.item(id).as_ref() == Some(first));
        let shift = if items.first().is_some_and(is_there) { DVec2::new(1.0, -1.0) } else { DVec2::ZERO };
        self.add_copies(items, shift);
    }

    /// A room's copy shares a wall with it, and a door's is in the same wall.
    pub fn duplicate(&mut self) {
        const GAP_M: f64 = 0.5;
        let width_m = self.selected_extent().size().x;
        let shift = match self.selection[..] {
            [] => return,
            [id] if let Some(opening) = self.drawn().opening(id) => opening.outward.perp() * (opening.width_m + 1.0),
            _ if self.selection.iter().any(|id| id.kind.is_walked_on()) => DVec2::X * width_m,
            _ => DVec2::X * ((width_m.max(0.0) + GAP_M) / GAP_M).ceil() * GAP_M,
        };
        self.add_copies(self.selected_items(), shift);
    }

    fn add_copies(&mut self, items: Vec<Item>, shift: DVec2) {
        self.choose(EditorTool::Select);
        self.change(|plan| {
            let mut ids: Vec<ItemId> = Vec::new();
            for mut item in items.into_iter().map(|item| item.moved(DAffine2::from_translation(shift))) {
                let mut taken = plan.names(item.kind());
                let added = ids.iter().filter_map(|&id| plan.current_floor().item(id));
                taken.extend(added.map(|added| added.name().to_owned()));
                if let Some(name) = item.name_mut().filter(|name| !name.is_empty()) {
                    *name = unused_name(name, &taken);
                }
                ids.push(item.add_to(plan.current_floor_mut()));
            }
            plan.refresh();
            let ids = plan.demote_covered_exit_doors(&ids);
            plan.selection = ids.into_iter().filter(|&id| plan.drawn().representative(id) == id).collect();
        });
    }

    /// Puts the items that a part stands for in its place, so that each can be changed.
    pub fn break_up(&mut self, id: ItemId) {
        self.change(|plan| {
            if has_includes(&plan.current_floor().parts[id.index]) {
                if plan.draft.document().is_err() {
                    plan.message = Some("The part cannot be broken up while an include cannot be read.".to_owned());
                    return;
                }
                plan.message =
                    Some("The included things are now the scene's own, and no longer follow their file.".into());
            }
            let items: Vec<Item> = plan.drawn().of(&[id]).map(|footprint| footprint.item.clone()).collect();
            ItemId::remove_all([id], plan.current_floor_mut());
            plan.selection = items.into_iter().map(|item| item.add_to(plan.current_floor_mut())).collect();
        });
    }

    /// Makes a door in an outer wall a way out, if it is in one.
    pub fn exit_door_for(&self, door: ItemId) -> Option<WallOpening> {
        let WallOpening { at, width_m, .. } = self.drawn().opening(door)?;
        let site = self.drawn().opening_sites(at, 0.01, at, 0.0).find(|site| site.needs_a_door && site.leads_out)?;
        Some(WallOpening { width_m, ..site.opening })
    }

    /// Changes a plain door into a way out, or a way out into a plain door.
    pub fn toggle_exit_door(&mut self, id: ItemId) {
        self.change(|plan| {
            if let Some(&way) = plan.drawn().exit_door(id) {
                ItemId::remove_all([way.exit, way.porch], plan.current_floor_mut());
                plan.selection = way.door.into_iter().collect();
            } else if let Some(opening) = plan.exit_door_for(id) {
                let outside = opening.outside(unused_name("Exit", &plan.names(ItemKind::Exit)));
                opening.move_door(&mut plan.current_floor_mut().doors[id.index]);
                let [_, exit] = outside.map(|item| item.add_to(plan.current_floor_mut()));
                plan.selection = vec![exit];
            }
        });
    }

    /// Ways out that new items make lead indoors become plain doors. Gives the ids that the new items then have.
    pub(super) fn demote_covered_exit_doors(&mut self, new: &[ItemId]) -> Vec<ItemId> {
        let drawn = self.drawn();
        let leads_indoors = |way: &&ExitDoor| {
            let mut ground = drawn.ground().filter(|ground| ground.covers(way.opening.at + way.opening.outward * 0.4));
            ground.any(|ground| new.contains(&way.exit) || ground.id().is_some_and(|id| new.contains(&id)))
        };
        let gone: Vec<ItemId> =
            drawn.exit_doors.iter().filter(leads_indoors).flat_map(|way| [way.exit, way.porch]).collect();
        if !gone.is_empty() {
            self.message = Some("A way out led indoors, and is now a plain door.".to_owned());
        }
        ItemId::remove_all(gone.iter().copied(), self.current_floor_mut());
        self.refresh();
        let earlier = |id: &ItemId| gone.iter().filter(|other| other.kind == id.kind && other.index < id.index).count();
        new.iter().filter(|id| !gone.contains(id)).map(|id| id.kind.at(id.index - earlier(id))).collect()
    }
}
