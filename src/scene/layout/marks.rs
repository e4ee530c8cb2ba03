//! Exits, places, signs, gauges and stairwells, laid out on their floors.

use bevy::math::Vec2;

use super::builder::LayoutBuilder;
use super::floors::FloorLayout;
use super::stairs::StairLayout;
use crate::geometry::{Region, Segment};
use crate::scene::problem::index_of;
use crate::scene::{Exit, FieldPath, Leads, PlaceKind, PlacedItems, Problem};

#[derive(Default)]
pub(crate) struct Marks {
    pub exits: Vec<ExitLayout>,
    pub places: Vec<PlaceLayout>,
    pub signs: Vec<SignLayout>,
    pub gauges: Vec<Gauge>,
}

pub(crate) struct ExitLayout {
    pub path: FieldPath,
    pub floor: usize,
    /// As written, but with the name of this copy.
    pub exit: Exit,
    /// The part of its area that is on the floor.
    pub area: Region,
}

pub(crate) struct PlaceLayout {
    pub name: String,
    pub kind: PlaceKind,
    pub serves: Option<u32>,
    pub floor: usize,
    pub area: Region,
}

pub(crate) struct SignLayout {
    pub floor: usize,
    pub at: Vec2,
    pub exit: usize,
    pub is_lit: bool,
}

/// A line or an area where the crowd is measured, in plan coordinates.
#[derive(Clone, Debug)]
pub(crate) struct Gauge {
    pub name: String,
    pub floor: usize,
    pub shape: GaugeShape,
}

/// Where a [`Gauge`] measures.
#[derive(Clone, Debug)]
pub(crate) enum GaugeShape {
    /// People are counted across it.
    Line(Segment),
    /// Density, speed and pressure are measured in it.
    Area {
        /// The part that is on the floor, or on a stair that meets it.
        area: Region,
        /// When measuring starts.
        after_s: f64,
    },
}

impl Marks {
    pub(super) fn lay_out(
        placed_items: &[PlacedItems],
        floors: &[FloorLayout],
        stairs: &[StairLayout],
        builder: &mut LayoutBuilder,
    ) -> Self {
        let mut marks = Self::default();
        for (floor, items) in placed_items.iter().enumerate() {
            marks.add_destinations(floor, items, &floors[floor], builder);
            marks.add_gauges(floor, items, &floors[floor], stairs, builder);
        }
        for (floor, items) in placed_items.iter().enumerate() {
            for sign in &items.signs {
                let exit = marks.find_exit(&sign.item.exit, sign.path.field("exit"), builder);
                // A sign is usually drawn on a wall, and must be seen from the room.
                let at = floors[floor].walkable.closest_point(builder.point(sign, sign.item.at));
                marks.signs.extend(exit.map(|exit| SignLayout { floor, at, exit, is_lit: sign.item.lit }));
            }
        }
        marks
    }

    pub(super) fn find_exit(&self, name: &str, path: FieldPath, builder: &mut LayoutBuilder) -> Option<usize> {
        builder.or_report(index_of("exit", name, self.exits.iter().map(|exit| exit.exit.name.as_str()), path))
    }

    pub(super) fn find_place(&self, name: &str, path: FieldPath, builder: &mut LayoutBuilder) -> Option<usize> {
        builder.or_report(index_of("place", name, self.places.iter().map(|place| place.name.as_str()), path))
    }

    fn add_destinations(
        &mut self,
        floor: usize,
        items: &PlacedItems,
        layout: &FloorLayout,
        builder: &mut LayoutBuilder,
    ) {
        for placed in &items.exits {
            let name = placed.numbered(&placed.item.name, &items.exits);
            if self.exits.iter().any(|earlier| earlier.exit.name == name) {
                builder.report(Problem::error(placed.path.field("name"), format!("two exits are called `{name}`")));
            }
            let area = builder.on_floor(placed, &placed.item.area, &layout.walkable, &format!("the exit `{name}`"));
            let exit = Exit { name, ..placed.item.clone() };
            self.exits.push(ExitLayout { path: placed.path.clone(), floor, exit, area });
        }
        for placed in &items.places {
            let name = placed.numbered(&placed.item.name, &items.places);
            if self.places.iter().any(|earlier| earlier.name == name) {
                builder.report(Problem::error(placed.path.field("name"), format!("two places are called `{name}`")));
            }
            let area = builder.on_floor(placed, &placed.item.area, &layout.walkable, &format!("the place `{name}`"));
            self.places.push(PlaceLayout { name, kind: placed.item.kind, serves: placed.item.serves, floor, area });
        }
    }

    fn add_gauges(
        &mut self,
        floor: usize,
        items: &PlacedItems,
        layout: &FloorLayout,
        stairs: &[StairLayout],
        builder: &mut LayoutBuilder,
    ) {
        for line in &items.lines {
            let [from, to] = [line.item.from, line.item.to].map(|end| builder.point(line, end));
            let shape = GaugeShape::Line(Segment::new(from, to));
            self.gauges.push(Gauge { name: line.item.name.clone(), floor, shape });
        }
        for placed in &items.areas {
            let name = placed.item.name.clone();
            let own_stairs = stairs.iter().filter(|stair| stair.floors.contains(&floor));
            let ground = own_stairs.fold(layout.walkable.clone(), |ground, stair| ground.union_with(&stair.footprint));
            let area = builder.on_floor(placed, &placed.item.area, &ground, &format!("the area `{name}`"));
            self.gauges.push(Gauge { name, floor, shape: GaugeShape::Area { area, after_s: placed.item.after } });
        }
    }
}

pub(crate) struct StairwellLayout {
    pub path: FieldPath,
    pub name: String,
    pub from: usize,
    pub to: usize,
    pub area: Region,
    pub width_m: f32,
}

pub(super) fn lay_out_stairwells(
    placed_items: &[PlacedItems],
    floors: &[FloorLayout],
    builder: &mut LayoutBuilder,
) -> Vec<StairwellLayout> {
    let mut stairwells = Vec::new();
    for (from, items) in placed_items.iter().enumerate() {
        for placed in &items.stairwells {
            let name = match placed.item.name.as_str() {
                "" => format!("Stairwell {}", stairwells.len() + 1),
                name => name.to_owned(),
            };
            let to = if placed.item.leads == Leads::Up { from + 1 } else { from.wrapping_sub(1) };
            if to >= floors.len() {
                builder.report(Problem::error(placed.path.clone(), format!("`{name}` has no floor to lead to")));
                continue;
            }
            let area = builder.on_floor(placed, &placed.item.area, &floors[from].walkable, &format!("`{name}`"));
            let width_m = placed.item.width.unwrap_or_else(|| open_side_m(&area, &floors[from].walkable));
            stairwells.push(StairwellLayout { path: placed.path.clone(), name, from, to, area, width_m });
        }
    }
    stairwells
}

/// The length of the outline that is not wall, but no more than one side's.
fn open_side_m(area: &Region, walkable: &Region) -> f32 {
    const BAND_M: f64 = 0.05;
    let open_m = area.grown(BAND_M).without(area).within(walkable).area_m2() / BAND_M;
    (open_m as f32).min(area.bounds().size().max_element()).max(0.5)
}
