//! Follows the pointer from a press to its release: selecting, moving and reshaping.

use bevy::math::{DAffine2, DVec2};

use super::belongings::reshape;
use super::shapes::least;
use super::{Board, Extent, Figure, Gesture, Handle, Id, Pointer, Tool, point};

/// In points on the screen.
const PICKING_REACH: f64 = 5.0;
const HANDLE_REACH: f64 = 8.0;
const SLIDING_REACH: f64 = 150.0;

impl Board {
    pub fn handles(&self) -> Vec<(Handle, DVec2)> {
        let (&[id], Tool::Select) = (&self.selection[..], self.tool) else { return Vec::new() };
        match self.sketch().opening(id) {
            Some(opening) => opening.handles(),
            None => id.thing_on(self.plan()).map(|mut thing| thing.form().handles()).unwrap_or_default(),
        }
    }

    /// Something small would be all handles, so near its middle it is taken as a whole.
    pub fn handle_at_the_pointer(&self) -> Option<Handle> {
        let Pointer { at, point_m, .. } = self.pointer;
        let middle = self.selected_extent().centre();
        let (handle, place) = least(self.handles(), |(_, place)| place.distance(at))?;
        let is_nearer = place.distance(at) <= middle.distance(at) + point_m;
        (is_nearer && place.distance(at) <= HANDLE_REACH * point_m).then_some(handle)
    }

    pub fn thing_at_the_pointer(&self) -> Option<Id> {
        self.sketch().pick(self.pointer.at, PICKING_REACH * self.pointer.point_m)
    }

    pub fn press(&mut self) {
        // The release that ends a drag can get lost outside the window.
        if self.gesture.is_changing_things() {
            self.release();
        }
        self.settle();
        let from = self.pointer.at;
        match self.tool {
            Tool::Select => {
                let (on, handle) = (self.thing_at_the_pointer(), self.handle_at_the_pointer());
                self.gesture = Gesture::Pressing { from, on, handle };
            }
            Tool::MovePicture => self.gesture = Gesture::MovingPicture { from },
            _ => self.place_a_corner(),
        }
    }

    pub fn point_at(&mut self, pointer: Pointer) {
        self.pointer = pointer;
        if let Gesture::Pressing { from, on, handle } = self.gesture
            && pointer.has_left(from)
        {
            self.gesture = self.begin_a_drag(from, on, handle);
        }
        if self.gesture.is_changing_things() {
            self.drag();
            self.refresh();
        }
    }

    pub fn release(&mut self) {
        match self.gesture {
            Gesture::Drawing { .. } => return self.lift_the_pen(),
            Gesture::Scaling(_) => return,
            Gesture::Pressing { on, .. } => self.select(on.into_iter().collect()),
            Gesture::Boxing { from } => self.select(self.sketch().within(Extent::around([from, self.pointer.at]))),
            _ => {}
        }
        self.gesture = Gesture::Idle;
        self.settle();
    }

    /// Ends a line, or gives up a drag, or takes a corner out of the selection, or puts the tool down.
    pub fn press_the_other_button(&mut self) {
        self.settle();
        if let Gesture::Drawing { .. } = self.gesture {
            self.finish();
        } else if !matches!(self.gesture, Gesture::Idle) {
            self.abandon();
        } else if let (Some(handle), &[id]) = (self.handle_at_the_pointer(), &self.selection[..]) {
            if let Some(thing) = id.thing_on(self.plan()).and_then(|thing| thing.without_corner(handle)) {
                self.replace(id, thing);
            }
        } else {
            self.choose(Tool::Select);
        }
    }

    fn select(&mut self, ids: Vec<Id>) {
        match (self.pointer.adds, &ids[..]) {
            (false, _) => self.selection = ids,
            (true, [id]) if self.selection.contains(id) => self.selection.retain(|other| other != id),
            (true, _) => {
                self.selection.retain(|id| !ids.contains(id));
                self.selection.extend(ids);
            }
        }
    }

    fn begin_a_drag(&mut self, from: DVec2, on: Option<Id>, handle: Option<Handle>) -> Gesture {
        if let (Some(handle), &[id]) = (handle, &self.selection[..]) {
            return match (handle, self.sketch().opening(id)) {
                (Handle::Post(fixed), Some(opening)) => {
                    Gesture::Widening { fixed, passage: self.sketch().passage(id), opening }
                }
                _ => Gesture::Pulling { id, handle, fellows: self.sketch().with_belongings(&[id]) },
            };
        }
        let Some(id) = on.filter(|_| !self.pointer.adds) else { return Gesture::Boxing { from } };
        if !self.selection.contains(&id) {
            self.selection = vec![id];
        }
        if let (Some(opening), 1) = (self.sketch().opening(id), self.selection.len()) {
            return Gesture::Sliding { from, passage: self.sketch().passage(id), opening };
        }
        // The corners of a part's rooms are more likely to be on the grid than those of its furniture.
        let (ids, sketch) = ([id], self.sketch());
        let has_floor = sketch.of(&ids).any(|figure| figure.kind().is_walked_on());
        let leading = sketch.of(&ids).filter(|figure| figure.kind().is_walked_on() == has_floor);
        let anchor = least(leading.flat_map(Figure::anchors), |at| at.distance(from)).unwrap_or(from);
        Gesture::Moving { from, anchor, ids: self.sketch().with_belongings(&self.selection) }
    }

    fn drag(&mut self) {
        let Pointer { at, point_m, .. } = self.pointer;
        let mut floor = self.history.settled.floors[self.floor].clone();
        match self.gesture {
            Gesture::Moving { from, anchor, ref ids } => {
                let shift = self.snapped(anchor + at - from, ids).at - anchor;
                super::arranging::move_all(&mut floor, ids, DAffine2::from_translation(shift));
            }
            Gesture::Sliding { from, passage, opening } => {
                let near = opening.at + at - from;
                let wanted = self.snapped(near, &passage.ids()).at;
                let mut berths = self.sketch().berths(near, SLIDING_REACH * point_m, wanted, opening.width_m);
                let Some(berth) = berths.find(|berth| passage.fits(berth)) else { return };
                passage.move_to(berth.opening, &mut floor);
            }
            Gesture::Widening { fixed, passage, opening } => {
                passage.move_to(opening.pulled(fixed, self.snapped(at, &passage.ids()).at), &mut floor);
            }
            Gesture::Pulling { id, handle, ref fellows } => {
                let to = if matches!(handle, Handle::Size | Handle::Turn) { at } else { self.snapped(at, fellows).at };
                let Some(thing) = id.thing_on(&floor) else { return };
                reshape(&mut floor, id, thing.pulled(handle, to));
            }
            Gesture::MovingPicture { from } => {
                floor.underlay.iter_mut().for_each(|picture| picture.at = point(DVec2::from(picture.at) + at - from));
            }
            _ => {}
        }
        *self.plan_mut() = floor;
    }
}
