//! The visible shapes of an SVG drawing, in the order in which they are painted.

use std::collections::HashMap;

use bevy::math::{DAffine2, DVec2};
use geo::bool_ops::FillRule;
use geo::{BooleanOps, LineString, MultiPolygon, Polygon};
use usvg::tiny_skia_path::{PathSegment, Point};
use usvg::{Group, LineCap, Node, Paint};

use super::unfolding::Called;
use crate::import::drawing::{CURVE_TOLERANCE_M, Label, MOST_VERTICES, too_many_vertices};
use crate::scene::{Colour, InputError};

const MOST_PIECES_OF_A_CURVE: f64 = 256.0;

/// In metres, with y up.
pub(super) struct Painted<'a> {
    /// The shape itself first, and then the groups that hold it.
    pub lineage: Vec<&'a Called>,
    pub runs: Vec<Run>,
    /// As it looks on white paper.
    pub fill: Option<Colour>,
    pub pen: Option<Pen>,
    pub is_even_odd: bool,
}

pub(super) struct Run {
    pub points: Vec<DVec2>,
    pub is_closed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub colour: Colour,
    pub width_m: f64,
    /// Whether it paints half its width past the ends of a line.
    pub overshoots: bool,
}

impl Painted<'_> {
    /// Rings of which an odd number hold each point that its fill rule would paint.
    pub fn inside(&self) -> Vec<Vec<DVec2>> {
        let rings = self.runs.iter().map(|run| &run.points).filter(|points| points.len() >= 3);
        let is_plain = self.is_even_odd || (self.runs.len() == 1 && self.runs[0].points.len() <= 4);
        let Some(&origin) = rings.clone().flatten().next().filter(|_| !is_plain) else {
            return rings.cloned().collect();
        };
        let mut lines = rings.map(|ring| ring.iter().map(|&at| (at - origin).to_array()).collect::<LineString>());
        let tangle = Polygon::new(lines.next().unwrap_or_else(LineString::empty), lines.collect());
        let patches = tangle.union_with_fill_rule(&MultiPolygon::empty(), FillRule::NonZero);
        let corners = |ring: &LineString| ring.coords().skip(1).map(|at| origin + DVec2::new(at.x, at.y)).collect();
        patches.iter().flat_map(|patch| [patch.exterior()].into_iter().chain(patch.interiors())).map(corners).collect()
    }
}

pub(super) struct Shapes<'a> {
    pub painted: Vec<Painted<'a>>,
    pub labels: Vec<Label>,
    by_id: &'a HashMap<String, Called>,
    /// The groups that are being read, the outermost first.
    open: Vec<&'a Called>,
    vertices: usize,
}

impl<'a> Shapes<'a> {
    pub fn of(root: &Group, to_scene: DAffine2, by_id: &'a HashMap<String, Called>) -> Result<Self, InputError> {
        let mut shapes = Self { painted: Vec::new(), labels: Vec::new(), by_id, open: Vec::new(), vertices: 0 };
        shapes.read_group(root, to_scene)?;
        Ok(shapes)
    }

    fn read_group(&mut self, group: &Group, to_scene: DAffine2) -> Result<(), InputError> {
        let own = group.transform();
        let to_scene =
            to_scene * DAffine2::from_cols_array(&[own.sx, own.ky, own.kx, own.sy, own.tx, own.ty].map(f64::from));
        let depth = self.open.len();
        self.open.extend(self.by_id.get(group.id()));
        for child in group.children().iter().filter(|_| group.opacity().get() > 0.0) {
            match child {
                Node::Group(inner) => self.read_group(inner, to_scene)?,
                Node::Path(path) if path.is_visible() => self.read_path(path, to_scene)?,
                _ => {}
            }
        }
        self.open.truncate(depth);
        Ok(())
    }

    fn read_path(&mut self, path: &usvg::Path, to_scene: DAffine2) -> Result<(), InputError> {
        let runs = self.flattened(path, to_scene)?;
        if let Some(text) = self.open.last().and_then(|group| group.words.clone()) {
            self.labels.extend(runs.first().map(|dot| Label { at: dot.points[0], text }));
            return Ok(());
        }
        let on_white = |paint: &Paint, opacity: usvg::Opacity| {
            let Paint::Color(colour) = paint else { return None };
            let blend = |level: u8| (255.0 - f32::from(255 - level) * opacity.get()).round() as u8;
            (opacity.get() > 0.0).then(|| Colour([colour.red, colour.green, colour.blue].map(blend)))
        };
        let pen = path.stroke().and_then(|stroke| {
            let width_m = f64::from(stroke.width().get()) * to_scene.matrix2.determinant().abs().sqrt();
            let colour = on_white(stroke.paint(), stroke.opacity())?;
            Some(Pen { colour, width_m, overshoots: stroke.linecap() != LineCap::Butt })
        });
        // A line is filled black unless the file says otherwise, though nothing shows of that.
        let fill = path.fill().filter(|_| runs.iter().any(|run| run.points.len() >= 3));
        let is_even_odd = fill.is_none_or(|fill| fill.rule() == usvg::FillRule::EvenOdd);
        let fill = fill.and_then(|fill| on_white(fill.paint(), fill.opacity()));
        if !runs.is_empty() && (fill.is_some() || pen.is_some()) {
            let lineage = self.by_id.get(path.id()).into_iter().chain(self.open.iter().rev().copied()).collect();
            self.painted.push(Painted { lineage, runs, fill, pen, is_even_odd });
        }
        Ok(())
    }

    fn flattened(&mut self, path: &usvg::Path, to_scene: DAffine2) -> Result<Vec<Run>, InputError> {
        let place = |point: Point| to_scene.transform_point2(DVec2::new(point.x.into(), point.y.into()));
        let mut runs: Vec<Run> = Vec::new();
        for segment in path.data().segments() {
            if let PathSegment::MoveTo(to) = segment {
                runs.push(Run { points: vec![place(to)], is_closed: false });
            }
            let Some(run) = runs.last_mut() else { continue };
            let (before, from) = (run.points.len(), run.points[run.points.len() - 1]);
            match segment {
                PathSegment::MoveTo(_) => {}
                PathSegment::LineTo(to) => run.points.push(place(to)),
                PathSegment::QuadTo(control, to) => {
                    let [first, second] = [from, place(to)].map(|end| end.lerp(place(control), 2.0 / 3.0));
                    run.points.extend(curve([from, first, second, place(to)]));
                }
                PathSegment::CubicTo(first, second, to) => {
                    run.points.extend(curve([from, place(first), place(second), place(to)]));
                }
                PathSegment::Close => run.is_closed = true,
            }
            self.vertices += run.points.len() - before;
            if self.vertices > MOST_VERTICES {
                return Err(too_many_vertices());
            }
        }
        for run in &mut runs {
            run.points.dedup();
            if run.points.len() > 3 && run.points[0].distance(run.points[run.points.len() - 1]) < 1e-4 {
                run.points.pop();
                run.is_closed = true;
            }
        }
        runs.retain(|run| run.points.len() >= 2);
        Ok(runs)
    }
}

/// Points along a cubic curve, without its start.
fn curve([from, first, second, to]: [DVec2; 4]) -> impl Iterator<Item = DVec2> {
    let bend = (from - 2.0 * first + second).length().max((first - 2.0 * second + to).length());
    let pieces = (0.75 * bend / CURVE_TOLERANCE_M).sqrt().ceil().clamp(1.0, MOST_PIECES_OF_A_CURVE);
    (1..=pieces as u32).map(move |piece| {
        let along = f64::from(piece) / pieces;
        let middle = first.lerp(second, along);
        from.lerp(first, along).lerp(middle, along).lerp(middle.lerp(second.lerp(to, along), along), along)
    })
}
