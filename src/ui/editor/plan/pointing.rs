//! Follows the pointer from a press to its release: selecting, moving and reshaping.

use bevy::math::{DAffine2, DVec2};

use super::footprints::reshape;
use super::geometry::least;
use super::selection::move_all;
use super::{EditablePlan, EditorTool, Extent, Footprint, Gesture, Handle, Pointer, point};
use crate::scene::{Item, ItemId};

/// In points on the screen.
const PICKING_REACH: f64 = 5.0;
const HANDLE_REACH: f64 = 8.0;
const SLIDING_REACH: f64 = 150.0;

impl EditablePlan {
    pub fn handles(&self) -> Vec<(Handle, DVec2)> {
        let (&[id], EditorTool::Select) = (&self.selection[..], self.tool) else { return Vec::new() };
        match self.drawn().opening(id) {
            Some(opening) => opening.handles(),
            None => self.current_floor().item(id).map(Item::handles).unwrap_or_default(),
        }
    }

    /// Something small would be all handles, so near its middle it is taken as a whole.
    pub fn hovered_handle(&self) -> Option<Handle> {
        let Pointer { at, point_m, .. } = self.pointer;
        let middle = self.selected_extent().centre();
        let (handle, place) = least(self.handles(), |(_, place)| place.distance(at))?;
        let is_nearer = place.distance(at) <= middle.distance(at) + point_m;
        (is_nearer && place.distance(at) <= HANDLE_REACH * point_m).then_some(handle)
    }

    pub fn hovered_item(&self) -> Option<ItemId> {
        self.drawn().pick(self.pointer.at, PICKING_REACH * self.pointer.point_m)
    }

    pub fn press(&mut self) {
        // The release that ends a drag can get lost outside the window.
        if self.gesture.is_changing_items() {
            self.release();
        }
        self.commit();
        let from = self.pointer.at;
        match self.tool {
            EditorTool::Select => {
                let (on, handle) = (self.hovered_item(), self.hovered_handle());
                self.gesture = Gesture::Pressing { from, on, handle };
            }
            EditorTool::MovePicture => self.gesture = Gesture::MovingPicture { from },
            _ => self.place_corner(),
        }
    }

    pub fn point_at(&mut self, pointer: Pointer) {
        self.pointer = pointer;
        if let Gesture::Pressing { from, on, handle } = self.gesture
            && pointer.has_left(from)
        {
            self.gesture = self.begin_drag(from, on, handle);
        }
        if self.gesture.is_changing_items() {
            self.drag();
            self.refresh();
        }
    }

    pub fn release(&mut self) {
        match self.gesture {
            Gesture::Drawing { .. } => return self.end_first_press(),
            Gesture::Scaling(_) => return,
            Gesture::Pressing { on, .. } => self.select(on.into_iter().collect()),
            Gesture::Boxing { from } => self.select(self.drawn().within(Extent::around([from, self.pointer.at]))),
            _ => {}
        }
        self.gesture = Gesture::Idle;
        self.commit();
    }

    /// Ends a line, or gives up a drag, or takes a corner out of the selection, or puts the tool down.
    pub fn right_click(&mut self) {
        self.commit();
        if let Gesture::Drawing { .. } = self.gesture {
            self.finish();
        } else if !matches!(self.gesture, Gesture::Idle) {
            self.cancel();
        } else if let (Some(handle), &[id]) = (self.hovered_handle(), &self.selection[..]) {
            if let Some(item) = self.current_floor().item(id).and_then(|item| item.without_corner(handle)) {
                self.replace(id, item);
            }
        } else {
            self.choose(EditorTool::Select);
        }
    }

    fn select(&mut self, ids: Vec<ItemId>) {
        match (self.pointer.adds, &ids[..]) {
            (false, _) => self.selection = ids,
            (true, [id]) if self.selection.contains(id) => self.selection.retain(|other| other != id),
            (true, _) => {
                self.selection.retain(|id| !ids.contains(id));
                self.selection.extend(ids);
            }
        }
    }

    fn begin_drag(&mut self, from: DVec2, on: Option<ItemId>, handle: Option<Handle>) -> Gesture {
        if let (Some(handle), &[id]) = (handle, &self.selection[..]) {
            return match (handle, self.drawn().opening(id)) {
                (Handle::Post(fixed), Some(opening)) => {
                    Gesture::Widening { fixed, opening_items: self.drawn().opening_items(id), opening }
                }
                _ => Gesture::Pulling { id, handle, attached: self.drawn().with_attached(&[id]) },
            };
        }
        let Some(id) = on.filter(|_| !self.pointer.adds) else { return Gesture::Boxing { from } };
        if !self.selection.contains(&id) {
            self.selection = vec![id];
        }
        if let (Some(opening), 1) = (self.drawn().opening(id), self.selection.len()) {
            return Gesture::Sliding { from, opening_items: self.drawn().opening_items(id), opening };
        }
        // The corners of a part's rooms are more likely to be on the grid than those of its furniture.
        let (ids, drawn) = ([id], self.drawn());
        let has_floor = drawn.of(&ids).any(|footprint| footprint.kind().is_walked_on());
        let leading = drawn.of(&ids).filter(|footprint| footprint.kind().is_walked_on() == has_floor);
        let anchor = least(leading.flat_map(Footprint::anchors), |at| at.distance(from)).unwrap_or(from);
        Gesture::Moving { from, anchor, ids: self.drawn().with_attached(&self.selection) }
    }

    fn drag(&mut self) {
        let Pointer { at, point_m, .. } = self.pointer;
        let mut floor = self.history.committed.floors[self.floor].clone();
        match self.gesture {
            Gesture::Moving { from, anchor, ref ids } => {
                let shift = self.snapped(anchor + at - from, ids).at - anchor;
                move_all(&mut floor, ids, DAffine2::from_translation(shift));
            }
            Gesture::Sliding { from, opening_items, opening } => {
                let near = opening.at + at - from;
                let wanted = self.snapped(near, &opening_items.ids()).at;
                let mut sites = self.drawn().opening_sites(near, SLIDING_REACH * point_m, wanted, opening.width_m);
                let Some(site) = sites.find(|site| opening_items.fits(site)) else { return };
                opening_items.move_to(site.opening, &mut floor);
            }
            Gesture::Widening { fixed, opening_items, opening } => {
                opening_items.move_to(opening.pulled(fixed, self.snapped(at, &opening_items.ids()).at), &mut floor);
            }
            Gesture::Pulling { id, handle, ref attached } => {
                let to = if matches!(handle, Handle::Size | Handle::Turn) { at } else { self.snapped(at, attached).at };
                let Some(item) = floor.item(id) else { return };
                reshape(&mut floor, id, item.pulled(handle, to));
            }
            Gesture::MovingPicture { from } => {
                floor.underlay.iter_mut().for_each(|picture| picture.at = point(DVec2::from(picture.at) + at - from));
            }
            _ => {}
        }
        *self.current_floor_mut() = floor;
    }
}
