//! Turns clicks, drags and typed lengths into a drawn shape, and that into the items that the tool makes.

use bevy::math::DVec2;

use super::editable::unused_name;
use super::geometry::{least, polygon, rectangle};
use super::gesture::DrawMode;
use super::{Edge, EditablePlan, EditorTool, Footprint, Gesture, Pointer, point, rounded};
use crate::scene::{
    Crowd, Detector, Exit, Fire, Furniture, FurnitureKind, Growth, Item, ItemGeometry, ItemKind, Lift, MeasuredArea,
    MeasuredLine, Rake, Room, Shape, Sign, Sprinklers, Stair, Underlay, Vent, Wall, Zone,
};

/// A picture is this wide until it has been scaled.
const UNSCALED_WIDTH_M: f64 = 30.0;
const STAIR_WIDTH_M: f64 = 1.5;
/// That of a lecture hall.
const RAKE_GRADIENT: f64 = 0.2;
/// A new crowd stands this loosely, and is no larger than runs at ease.
const PEOPLE_PER_M2: f64 = 0.8;
const MOST_PEOPLE: f64 = 1000.0;
/// A door finds a wall this many points from the pointer.
const WALL_REACH: f64 = 30.0;

enum DrawnShape {
    Click(DVec2),
    Rectangle(DVec2, DVec2),
    Path(Vec<DVec2>),
    Outline(Vec<DVec2>),
}

/// The items, with the one to select last; or else what to do instead.
type MadeItems = Result<Vec<Item>, &'static str>;

impl EditablePlan {
    pub(super) fn place_corner(&mut self) {
        let at = self.snapped_pointer().at;
        if self.gesture.corners().is_empty() {
            self.typed.clear();
            self.gesture = Gesture::Drawing { corners: vec![at], held: Some(self.pointer.at) };
        } else {
            self.extend_to(at, !self.pointer.adds);
        }
    }

    pub(super) fn end_first_press(&mut self) {
        let Gesture::Drawing { held, .. } = &mut self.gesture else { return };
        let Some(from) = held.take() else { return };
        let takes_clicks = matches!(self.tool.draw_mode(), Some(DrawMode::Click | DrawMode::ClickOrRectangle));
        if takes_clicks || self.pointer.has_left(from) {
            self.draw(self.dragged(from));
        }
    }

    fn dragged(&self, pressed_at: DVec2) -> DrawnShape {
        let (first, to) = (self.gesture.corners()[0], self.snapped_pointer().at);
        match self.tool.draw_mode() {
            Some(DrawMode::Span | DrawMode::Path) => DrawnShape::Path(vec![first, to]),
            Some(DrawMode::Outline | DrawMode::ClickOrRectangle) if self.pointer.has_left(pressed_at) => {
                DrawnShape::Rectangle(first, to)
            }
            _ => DrawnShape::Click(to),
        }
    }

    /// The shape that a corner here would complete. A second corner across from the first makes a rectangle.
    fn completed_by(&self, at: DVec2, may_be_a_rectangle: bool) -> Option<DrawnShape> {
        let draw_mode = self.tool.draw_mode()?;
        match *self.gesture.corners() {
            [only] if only == at => None,
            [first] if draw_mode == DrawMode::Span => Some(DrawnShape::Path(vec![first, at])),
            [first] if draw_mode == DrawMode::Outline && may_be_a_rectangle && first.cmpne(at).all() => {
                Some(DrawnShape::Rectangle(first, at))
            }
            [first, _, _, ..] if first == at => Some(DrawnShape::Outline(self.gesture.corners().to_vec())),
            [.., last] if last == at => self.current_shape(),
            _ => None,
        }
    }

    fn current_shape(&self) -> Option<DrawnShape> {
        match (self.tool.draw_mode()?, self.gesture.corners()) {
            (DrawMode::Outline, corners @ [_, _, _, ..]) => Some(DrawnShape::Outline(corners.to_vec())),
            (DrawMode::Path, corners @ [_, _, ..]) => Some(DrawnShape::Path(corners.to_vec())),
            _ => None,
        }
    }

    fn extend_to(&mut self, at: DVec2, may_be_a_rectangle: bool) {
        match (self.completed_by(at, may_be_a_rectangle), &mut self.gesture) {
            (Some(shape), _) => self.draw(shape),
            (None, Gesture::Drawing { corners, held }) if corners.last() != Some(&at) => {
                corners.push(at);
                *held = None;
            }
            _ => {}
        }
    }

    pub(super) fn finish(&mut self) {
        match self.current_shape() {
            Some(shape) => self.draw(shape),
            None => self.cancel(),
        }
    }

    /// Takes back the last digit, or else the last corner.
    pub fn backspace(&mut self) {
        match &mut self.gesture {
            _ if self.typed.pop().is_some() => {}
            Gesture::Drawing { corners, .. } if corners.len() > 1 => _ = corners.pop(),
            _ => self.cancel(),
        }
    }

    /// Takes `4.5` for a length towards the pointer, and `8x5` for a rectangle. With nothing typed, it ends the line.
    pub fn enter(&mut self) {
        let typed = std::mem::take(&mut self.typed);
        let length_m = |word: &str| word.replace(',', ".").parse().ok().filter(|m| (0.01..=10_000.0).contains(m));
        let words = typed.split(['x', 'X', '*', ' ', 'm']).filter(|word| !word.is_empty());
        let lengths_m: Option<Vec<f64>> = words.map(length_m).collect();
        let takes_rectangles = matches!(self.tool.draw_mode(), Some(DrawMode::Outline | DrawMode::ClickOrRectangle));
        match (&self.gesture, lengths_m.as_deref(), self.gesture.corners()) {
            (&Gesture::Scaling(span), Some(&[length_m]), _) => self.scale_picture(span, length_m),
            (Gesture::Drawing { .. }, Some([]), _) => self.finish(),
            (_, Some(&[width_m, depth_m]), &[first]) if takes_rectangles => {
                let towards = (self.snapped_pointer().at - first).signum();
                self.draw(DrawnShape::Rectangle(first, first + towards * DVec2::new(width_m, depth_m)));
            }
            (_, Some(&[length_m]), &[.., last]) => {
                let towards = (self.snapped_pointer().at - last).normalize_or(DVec2::X);
                self.extend_to(point(last + towards * length_m).into(), false);
            }
            _ => self.message = Some("Type a length in metres, such as 4.5, or a size such as 8x5.".to_owned()),
        }
    }

    /// What a click or a release would make now. An outline that is not yet closed makes nothing.
    pub fn preview(&self) -> Vec<Footprint> {
        let at = self.snapped_pointer().at;
        let shape = match (&self.gesture, self.tool.draw_mode()) {
            (Gesture::Idle, Some(DrawMode::Click | DrawMode::ClickOrRectangle)) => Some(DrawnShape::Click(at)),
            (&Gesture::Drawing { held: Some(from), .. }, _) => Some(self.dragged(from)),
            (Gesture::Drawing { .. }, _) => self.completed_by(at, !self.pointer.adds),
            _ => None,
        };
        let items = shape.and_then(|shape| self.make(&shape).ok()).unwrap_or_default();
        let mut footprints: Vec<Footprint> =
            items.into_iter().map(|item| self.drawn().fitted_to_wall(item.into())).collect();
        footprints.sort_by_key(Footprint::kind);
        footprints
    }

    fn draw(&mut self, shape: DrawnShape) {
        self.cancel();
        match (&shape, self.make(&shape)) {
            (DrawnShape::Path(ends), _) if self.tool == EditorTool::ScalePicture && ends[0] != ends[1] => {
                self.gesture = Gesture::Scaling(Edge { from: ends[0], to: ends[1] });
            }
            (_, Ok(items)) => self.add(items),
            (_, Err(reason)) => self.message = Some(reason.to_owned()),
        }
    }

    fn add(&mut self, items: Vec<Item>) {
        let ids: Vec<_> = items.into_iter().map(|item| item.add_to(self.current_floor_mut())).collect();
        self.refresh();
        match ids[..] {
            [only] if only.kind.is_walked_on() => self.selection = self.demote_covered_exit_doors(&ids),
            [.., last] => self.selection = vec![last],
            [] => {}
        }
        let rising = ids.iter().find(|id| matches!(id.kind, ItemKind::Stair | ItemKind::Lift));
        if let Some(id) = rising.filter(|_| self.floor + 1 == self.draft.scene.floors.len()) {
            let what = id.kind.label().to_lowercase();
            self.add_floor_above(true);
            self.message = Some(format!("A floor with the same rooms was added for the {what} to rise to."));
        }
        self.commit();
    }

    /// Lays a picture under the floor, around a point, and asks for its scale.
    pub fn lay_picture(&mut self, file: std::path::PathBuf, middle: DVec2, height_over_width: f64) {
        self.choose(EditorTool::ScalePicture);
        let at = point(middle - DVec2::new(1.0, height_over_width) * UNSCALED_WIDTH_M / 2.0);
        self.current_floor_mut().underlay = Some(Underlay { file, at, width: UNSCALED_WIDTH_M });
        self.commit();
    }

    /// The first of the two points stays where it is.
    fn scale_picture(&mut self, span: Edge, length_m: f64) {
        let growth = length_m / span.span().length();
        if let Some(picture) = &mut self.current_floor_mut().underlay {
            picture.at = point(span.from + (DVec2::from(picture.at) - span.from) * growth);
            picture.width = rounded(picture.width * growth);
        }
        self.choose(EditorTool::Room);
        self.commit();
    }

    fn make(&self, shape: &DrawnShape) -> MadeItems {
        match shape {
            &DrawnShape::Click(at) => self.make_at(at),
            &DrawnShape::Rectangle(corner, opposite) => self.make_over(rectangle(corner, opposite)),
            // Walls that close round empty ground are meant as a room.
            DrawnShape::Outline(corners) if self.tool == EditorTool::Wall && self.is_on_floor(corners) => {
                self.make_along(&[corners, &corners[..1]].concat())
            }
            DrawnShape::Outline(corners) => self.make_over(polygon(corners)),
            DrawnShape::Path(corners) => self.make_along(corners),
        }
    }

    fn is_on_floor(&self, corners: &[DVec2]) -> bool {
        corners.iter().all(|&at| self.drawn().ground_at(at).is_some())
    }

    fn new_name(&self, kind: ItemKind, stem: &str) -> String {
        unused_name(stem, &self.names(kind))
    }

    fn make_at(&self, at: DVec2) -> MadeItems {
        let piece = |kind| Item::Furniture(Furniture::new(kind, point(at)));
        Ok(vec![match self.tool {
            EditorTool::Door | EditorTool::Exit => return self.make_opening(at),
            EditorTool::Column => piece(FurnitureKind::Column),
            EditorTool::Furniture => piece(self.furniture),
            EditorTool::Fire => Item::Fire(Fire::new(point(at), 0.0, Growth::Fast)),
            EditorTool::Detector => Item::Detector(Detector::new(point(at))),
            EditorTool::Sign => {
                let exit = self.nearest_exit(at).ok_or("A sign points to an exit, so draw one first.")?;
                Item::Sign(Sign::new(point(at), exit))
            }
            EditorTool::Crowd if self.pointer.adds => Item::Crowd(Crowd::at_points([point(at)])),
            EditorTool::Crowd => {
                let mut ground = self.drawn().ground_at(self.pointer.at).map(|ground| ground.item.clone());
                let Some(ItemGeometry::Area(area)) = ground.as_mut().map(Item::geometry) else {
                    return Err("Click in a room to fill it, or drag over the floor.");
                };
                return self.make_over(area.clone());
            }
            _ => return Err("Drag to draw it."),
        }])
    }

    fn make_opening(&self, wanted: DVec2) -> MadeItems {
        let Pointer { at, point_m, .. } = self.pointer;
        let mut sites = self.drawn().opening_sites(at, WALL_REACH * point_m, wanted, self.door_width_m);
        let site = match self.tool {
            EditorTool::Exit => sites.find(|site| site.leads_out).ok_or("Click on an outer wall, or drag an area."),
            _ => sites.next().ok_or("A door goes in a wall: click on one."),
        }?;
        let is_taken = |door: &Footprint| door.gap_m(site.opening.at) < self.door_width_m / 4.0;
        let is_an_exit_door = self.drawn().exit_doors.iter().any(|way| way.opening.at.distance(site.opening.at) < 0.1);
        if is_an_exit_door || self.drawn().of_kind(ItemKind::Door).iter().any(is_taken) {
            return Err("There is a door here already. Select it to move or widen it.");
        }
        let outside = site.leads_out.then(|| site.opening.outside(self.new_name(ItemKind::Exit, "Exit")));
        Ok(site.needs_a_door.then(|| site.opening.door()).into_iter().chain(outside.into_iter().flatten()).collect())
    }

    fn nearest_exit(&self, at: DVec2) -> Option<String> {
        let nearest = |floor: usize| least(self.drawn_floors[floor].of_kind(ItemKind::Exit), |exit| exit.gap_m(at));
        let exit = nearest(self.floor).or_else(|| (0..self.drawn_floors.len()).find_map(nearest))?;
        Some(exit.item.name().to_owned())
    }

    fn make_over(&self, area: Shape) -> MadeItems {
        let area_m2 = Footprint::from(Item::Ground(area.clone())).area_m2;
        if area_m2 < 1e-4 {
            return Err("That covers no area. Drag from one corner to the opposite one.");
        }
        Ok(vec![match self.tool {
            EditorTool::Ground => Item::Ground(area),
            EditorTool::Sprinklers => Item::Sprinklers(Sprinklers::new(area)),
            EditorTool::Vent => Item::Vent(Vent::new(area)),
            EditorTool::Zone => Item::Zone(Zone::new(area)),
            EditorTool::Obstacle => Item::Obstacle(area),
            EditorTool::Exit => Item::Exit(Exit::new(self.new_name(ItemKind::Exit, "Exit"), area)),
            EditorTool::Area => Item::Area(MeasuredArea::new(self.new_name(ItemKind::Area, "Area"), area)),
            EditorTool::Crowd => {
                let count = (area_m2 * PEOPLE_PER_M2).clamp(1.0, MOST_PEOPLE).round() as u32;
                let count = if count < 20 { count } else { (count + 5) / 10 * 10 };
                Item::Crowd(Crowd::in_area(area, count))
            }
            _ => Item::Room(Room::new("", area)),
        }])
    }

    fn make_along(&self, corners: &[DVec2]) -> MadeItems {
        let (from, to) = (point(corners[0]), point(corners[1]));
        Ok(vec![match self.tool {
            _ if from == to => return Err("That has no length. Drag from one end to the other."),
            EditorTool::Line => Item::Line(MeasuredLine::new(self.new_name(ItemKind::Line, "Line"), from, to)),
            EditorTool::Stair => Item::Stair(Stair { width: STAIR_WIDTH_M, ..Stair::new(from, to) }),
            EditorTool::Lift => Item::Lift(Lift { name: self.new_name(ItemKind::Lift, "Lift"), ..Lift::new(from, to) }),
            EditorTool::Rake => Item::Rake(self.rake_along(Edge { from: corners[0], to: corners[1] })),
            EditorTool::Wall => Item::Wall(Wall::new(corners.iter().copied().map(point))),
            _ => return Ok(Vec::new()),
        }])
    }

    /// It reaches from side to side of the room that it is drawn in.
    fn rake_along(&self, line: Edge) -> Rake {
        let (across, rise_m) = (line.span().normalize().perp(), rounded(RAKE_GRADIENT * line.span().length()));
        let corners = self.drawn().ground_at(line.middle()).into_iter().flat_map(Footprint::corners);
        let asides_m: Vec<f64> = corners.map(|corner| (corner - line.from).dot(across)).collect();
        let [right_m, left_m] = [f64::min, f64::max].map(|pick| asides_m.iter().copied().fold(0.0, pick));
        let [from, to] = [line.from, line.to].map(|end| point(end + across * right_m.midpoint(left_m)));
        Rake::new(from, to, rounded(left_m - right_m).max(STAIR_WIDTH_M), rise_m)
    }
}
