//! Turns clicks, drags and typed lengths into a stroke, and a stroke into things on the floor.

use bevy::math::DVec2;

use super::making::Stroke;
use super::shapes::{Edge, tidy};
use super::tool::Manner;
use super::{Board, Figure, Gesture, Kind, Thing, Tool, point};
use crate::scene::Underlay;

/// A picture is this wide until it has been scaled.
const UNSCALED_WIDTH_M: f64 = 30.0;

impl Board {
    pub(super) fn place_a_corner(&mut self) {
        let at = self.aim().at;
        if self.gesture.corners().is_empty() {
            self.typed.clear();
            self.gesture = Gesture::Drawing { corners: vec![at], held: Some(self.pointer.at) };
        } else {
            self.go_on_to(at, !self.pointer.adds);
        }
    }

    pub(super) fn lift_the_pen(&mut self) {
        let Gesture::Drawing { held, .. } = &mut self.gesture else { return };
        let Some(from) = held.take() else { return };
        if self.pointer.has_left(from) || matches!(self.tool.manner(), Some(Manner::Click | Manner::ClickOrRectangle)) {
            self.draw(self.dragged(from));
        }
    }

    fn dragged(&self, pressed_at: DVec2) -> Stroke {
        let (first, to) = (self.gesture.corners()[0], self.aim().at);
        match self.tool.manner() {
            Some(Manner::Span | Manner::Path) => Stroke::Path(vec![first, to]),
            Some(Manner::Outline | Manner::ClickOrRectangle) if self.pointer.has_left(pressed_at) => {
                Stroke::Rectangle(first, to)
            }
            _ => Stroke::Click(to),
        }
    }

    /// The stroke that a corner here would complete. A second corner across from the first makes a rectangle.
    fn completed_by(&self, at: DVec2, may_be_a_rectangle: bool) -> Option<Stroke> {
        let manner = self.tool.manner()?;
        match *self.gesture.corners() {
            [only] if only == at => None,
            [first] if manner == Manner::Span => Some(Stroke::Path(vec![first, at])),
            [first] if manner == Manner::Outline && may_be_a_rectangle && first.cmpne(at).all() => {
                Some(Stroke::Rectangle(first, at))
            }
            [first, _, _, ..] if first == at => Some(Stroke::Outline(self.gesture.corners().to_vec())),
            [.., last] if last == at => self.as_it_stands(),
            _ => None,
        }
    }

    fn as_it_stands(&self) -> Option<Stroke> {
        match (self.tool.manner()?, self.gesture.corners()) {
            (Manner::Outline, corners @ [_, _, _, ..]) => Some(Stroke::Outline(corners.to_vec())),
            (Manner::Path, corners @ [_, _, ..]) => Some(Stroke::Path(corners.to_vec())),
            _ => None,
        }
    }

    fn go_on_to(&mut self, at: DVec2, may_be_a_rectangle: bool) {
        match (self.completed_by(at, may_be_a_rectangle), &mut self.gesture) {
            (Some(stroke), _) => self.draw(stroke),
            (None, Gesture::Drawing { corners, held }) if corners.last() != Some(&at) => {
                corners.push(at);
                *held = None;
            }
            _ => {}
        }
    }

    pub(super) fn finish(&mut self) {
        match self.as_it_stands() {
            Some(stroke) => self.draw(stroke),
            None => self.abandon(),
        }
    }

    /// Takes back the last digit, or else the last corner.
    pub fn take_back(&mut self) {
        match &mut self.gesture {
            _ if self.typed.pop().is_some() => {}
            Gesture::Drawing { corners, .. } if corners.len() > 1 => _ = corners.pop(),
            _ => self.abandon(),
        }
    }

    /// Takes `4.5` for a length towards the pointer, and `8x5` for a rectangle. With nothing typed, it ends the line.
    pub fn enter(&mut self) {
        let typed = std::mem::take(&mut self.typed);
        let length_m = |word: &str| word.replace(',', ".").parse().ok().filter(|m| (0.01..=10_000.0).contains(m));
        let words = typed.split(['x', 'X', '*', ' ', 'm']).filter(|word| !word.is_empty());
        let lengths_m: Option<Vec<f64>> = words.map(length_m).collect();
        let takes_rectangles = matches!(self.tool.manner(), Some(Manner::Outline | Manner::ClickOrRectangle));
        match (&self.gesture, lengths_m.as_deref(), self.gesture.corners()) {
            (&Gesture::Scaling(span), Some(&[length_m]), _) => self.scale_the_picture(span, length_m),
            (Gesture::Drawing { .. }, Some([]), _) => self.finish(),
            (_, Some(&[width_m, depth_m]), &[first]) if takes_rectangles => {
                let towards = (self.aim().at - first).signum();
                self.draw(Stroke::Rectangle(first, first + towards * DVec2::new(width_m, depth_m)));
            }
            (_, Some(&[length_m]), &[.., last]) => {
                let towards = (self.aim().at - last).normalize_or(DVec2::X);
                self.go_on_to(point(last + towards * length_m).into(), false);
            }
            _ => self.remark = Some("Type a length in metres, such as 4.5, or a size such as 8x5.".to_owned()),
        }
    }

    /// What a click or a release would make now. An outline that is not yet closed makes nothing.
    pub fn preview(&self) -> Vec<Figure> {
        let at = self.aim().at;
        let stroke = match (&self.gesture, self.tool.manner()) {
            (Gesture::Idle, Some(Manner::Click | Manner::ClickOrRectangle)) => Some(Stroke::Click(at)),
            (&Gesture::Drawing { held: Some(from), .. }, _) => Some(self.dragged(from)),
            (Gesture::Drawing { .. }, _) => self.completed_by(at, !self.pointer.adds),
            _ => None,
        };
        let things = stroke.and_then(|stroke| self.make(&stroke).ok()).unwrap_or_default();
        let mut figures: Vec<Figure> = things.into_iter().map(|thing| self.sketch().hung(thing.into())).collect();
        figures.sort_by_key(Figure::kind);
        figures
    }

    fn draw(&mut self, stroke: Stroke) {
        self.abandon();
        match (&stroke, self.make(&stroke)) {
            (Stroke::Path(ends), _) if self.tool == Tool::ScalePicture && ends[0] != ends[1] => {
                self.gesture = Gesture::Scaling(Edge { from: ends[0], to: ends[1] });
            }
            (_, Ok(things)) => self.add(things),
            (_, Err(reason)) => self.remark = Some(reason.to_owned()),
        }
    }

    fn add(&mut self, things: Vec<Thing>) {
        let ids: Vec<_> = things.into_iter().map(|thing| thing.add_to(self.plan_mut())).collect();
        self.refresh();
        match ids[..] {
            [only] if only.kind.is_walked_on() => self.selection = self.build_over_ways_out(&ids),
            [.., last] => self.selection = vec![last],
            [] => {}
        }
        if ids.iter().any(|id| id.kind == Kind::Stair) && self.floor + 1 == self.draft.scene.floors.len() {
            self.build_a_floor_above(true);
            self.remark = Some("A floor with the same rooms was added for the stair to rise to.".to_owned());
        }
        self.settle();
    }

    /// Lays a picture under the floor, around a point, and asks for its scale.
    pub fn lay_picture(&mut self, file: std::path::PathBuf, middle: DVec2, height_over_width: f64) {
        self.choose(Tool::ScalePicture);
        let at = point(middle - DVec2::new(1.0, height_over_width) * UNSCALED_WIDTH_M / 2.0);
        self.plan_mut().underlay = Some(Underlay { file, at, width: UNSCALED_WIDTH_M });
        self.settle();
    }

    /// The first of the two points stays where it is.
    fn scale_the_picture(&mut self, span: Edge, length_m: f64) {
        let growth = length_m / span.span().length();
        if let Some(picture) = &mut self.plan_mut().underlay {
            picture.at = point(span.from + (DVec2::from(picture.at) - span.from) * growth);
            picture.width = tidy(picture.width * growth);
        }
        self.choose(Tool::Room);
        self.settle();
    }
}
