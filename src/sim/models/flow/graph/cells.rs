//! The small cells that nodes are made of, and the necks between them: doors and other narrow places.
//!
//! A neck is measured against the exact walls, so a door keeps its width however the cells happen to lie.

use std::sync::Arc;

use bevy::math::Vec2;

use crate::geometry::{Bounds, CellIndex, LayerPoint, Segment, Side, Walls};
use crate::sim::building::{Building, CellId, Layer, Tiling};
use crate::sim::common::LayerId;

/// Nobody passes a narrower gap.
const NARROWEST_NECK_M: f32 = 0.19;
/// Of several necks that follow each other more closely than this, only the narrowest is kept.
const NECKS_APART_M: f32 = 1.5;
/// The cosine between two necks that lie across the same way.
const PARALLEL: f32 = 0.9;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Open,
    Neck(u32),
}

pub(super) struct Neck {
    pub layer: LayerId,
    pub line: Segment,
    /// The cells that touch it, to its right and to its left.
    pub banks: [Vec<CellId>; 2],
}

pub(super) struct Cells {
    pub tiling: Tiling,
    pub necks: Vec<Neck>,
    /// To the east and to the north of each cell; `None` at a wall.
    links: Vec<[Option<Link>; 2]>,
}

const ONWARD: [Side; 2] = [Side::East, Side::North];

impl Cells {
    pub fn new(building: &Building, walls: &[Arc<Walls>], cell_m: f32) -> Self {
        let tiling = Tiling::new(building, cell_m);
        let mut cells = Self { links: vec![[None; 2]; tiling.len()], tiling, necks: Vec::new() };
        for layer in building.layer_ids() {
            let walls = &walls[layer.index()];
            for cell in cells.tiling.cells_of(layer) {
                cells.links[cell.index()] = ONWARD.map(|side| {
                    let Segment { start, end } = cells.step(cell, side);
                    (cells.tiling.beside(cell, side).is_some() && !walls.block(start, end)).then_some(Link::Open)
                });
            }
            necks(walls)
                .into_iter()
                .chain(across_flights(&building.layers[layer.index()]))
                .for_each(|line| cells.add_neck(layer, line));
        }
        cells
    }

    /// The cell on that side, unless a wall stands between.
    pub fn link(&self, cell: CellId, side: Side) -> Option<(CellId, Link)> {
        let next = self.tiling.beside(cell, side)?;
        let link = match side {
            Side::East => self.links[cell.index()][0],
            Side::North => self.links[cell.index()][1],
            Side::West => self.links[next.index()][0],
            Side::South => self.links[next.index()][1],
        };
        Some((next, link?))
    }

    /// The cells beside this one with no wall, neck or seam between.
    pub fn joined_to(&self, cell: CellId) -> impl Iterator<Item = CellId> {
        let own = *self.tiling.cell(cell);
        Side::ALL.into_iter().filter_map(move |side| {
            let (next, link) = self.link(cell, side)?;
            let there = self.tiling.cell(next);
            let is_adjacent = there.layer == own.layer && there.centre.distance(own.centre) < 1.5 * self.tiling.cell_m;
            (link == Link::Open && is_adjacent).then_some(next)
        })
    }

    /// The width that the link to one side stands for: a cell's, or beside a wall all the way up to it.
    pub fn width_m(&self, cell: CellId, side: Side, walls: &Walls) -> f32 {
        let cell_m = self.tiling.cell_m;
        let across_m = walls.width_across(self.step(cell, side), cell_m);
        if across_m >= 2.0 * cell_m { cell_m } else { (across_m - cell_m / 2.0).max(cell_m / 2.0) }
    }

    fn step(&self, cell: CellId, side: Side) -> Segment {
        let centre = self.tiling.cell(cell).centre;
        Segment::new(centre, centre + side.unit() * self.tiling.cell_m)
    }

    fn add_neck(&mut self, layer: LayerId, line: Segment) {
        let (layer_cells, link) = (self.tiling.layer_cells(layer), Link::Neck(self.necks.len() as u32));
        let slots = layer_cells.grid.cells_in(Bounds::around([line.start, line.end]).grown(self.tiling.cell_m));
        let own = slots
            .filter_map(|slot| layer_cells.ids[layer_cells.grid.index(slot)])
            .filter(|cell| layer_cells.own.contains(&cell.index()));
        let mut banks = [Vec::new(), Vec::new()];
        for cell in own {
            for (axis, side) in ONWARD.into_iter().enumerate() {
                let step = self.step(cell, side);
                let Some((next, Link::Open)) = self.link(cell, side).filter(|_| step.crosses(line)) else { continue };
                self.links[cell.index()][axis] = Some(link);
                let is_on_the_left = line.span().perp_dot(step.start - line.start) > 0.0;
                banks[usize::from(is_on_the_left)].push(cell);
                banks[usize::from(!is_on_the_left)].extend(layer_cells.own.contains(&next.index()).then_some(next));
            }
        }
        self.necks.push(Neck { layer, line, banks });
    }
}

/// The narrow places, however they were drawn, from the narrowest.
fn necks(walls: &Walls) -> Vec<Segment> {
    let mut spans: Vec<Segment> = walls.all().iter().flat_map(|wall| walls.spans_from(wall, Walls::REACH_M)).collect();
    spans.retain(|span| {
        let inset = span.span().normalize() * 0.01;
        (NARROWEST_NECK_M..=Walls::REACH_M).contains(&span.span().length())
            && walls.clearance_along(Segment::new(span.start + inset, span.end - inset), 0.005) >= 0.005
    });
    spans.sort_by(|a, b| a.span().length().total_cmp(&b.span().length()));
    let middle = |span: &Segment| span.middle();
    let spots: Vec<LayerPoint> =
        (0..).zip(&spans).map(|(key, span)| LayerPoint { position: middle(span), layer: 0, key }).collect();
    let mut index = CellIndex::default();
    index.rebuild(&spots, Walls::REACH_M);

    let mut is_kept = vec![false; spans.len()];
    for (number, span) in spans.iter().enumerate() {
        let stands_for_it = |narrower: &Segment| {
            let (offset, along): (Vec2, Vec2) = (middle(narrower) - middle(span), span.span().normalize());
            let follows = along.dot(narrower.span().normalize()).abs() > PARALLEL
                && offset.dot(along).abs() < span.span().length() / 2.0
                && offset.length() < NECKS_APART_M
                && !walls.block(middle(span), middle(narrower));
            follows || shortened(*narrower).crosses(shortened(*span))
        };
        let near = index.around(number);
        let has_a_stand_in = near.filter(|&other| is_kept[other]).any(|other| stands_for_it(&spans[other]));
        is_kept[number] = !has_a_stand_in;
    }
    spans.into_iter().zip(is_kept).filter_map(|(span, is_kept)| is_kept.then_some(span)).collect()
}

/// Each flight of steps has a neck across its middle, so that what it carries does not depend on how it is cut into nodes.
fn across_flights(layer: &Layer) -> impl Iterator<Item = Segment> {
    let flights = layer.slopes.iter().map(|slope| slope.flight);
    flights.filter(|flight| layer.stair.is_some() && flight.has_steps).map(|flight| {
        let middle = flight.centre_line.middle();
        let half = flight.centre_line.span().normalize().perp() * flight.width_m / 2.0;
        Segment::new(middle - half, middle + half)
    })
}

/// Two necks that start from one corner do not cross.
fn shortened(span: Segment) -> Segment {
    Segment::new(span.start.lerp(span.end, 0.02), span.end.lerp(span.start, 0.02))
}
