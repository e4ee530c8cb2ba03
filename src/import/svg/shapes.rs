//! The visible shapes of an SVG drawing, in the order in which they are painted.

use std::collections::HashMap;

use bevy::math::{DAffine2, DVec2};
use geo::bool_ops::FillRule;
use geo::{BooleanOps, LineString, MultiPolygon, Polygon};
use usvg::tiny_skia_path::{PathSegment, Point};
use usvg::{Group, LineCap, Node, Paint};

use super::expansion::ElementNames;
use crate::import::drawing::{Annotation, CURVE_TOLERANCE_M, MOST_VERTICES, too_many_vertices};
use crate::scene::{Colour, InputError};

const MOST_PIECES_OF_A_CURVE: f64 = 256.0;

/// In metres, with y up.
pub(in crate::import) struct SvgShape<'a> {
    /// The shape itself first, and then the groups that hold it.
    pub ancestry: Vec<&'a ElementNames>,
    pub subpaths: Vec<Subpath>,
    /// As it looks on white paper.
    pub fill: Option<Colour>,
    pub pen: Option<SvgStroke>,
    pub is_even_odd: bool,
}

pub(in crate::import) struct Subpath {
    pub points: Vec<DVec2>,
    pub is_closed: bool,
}

impl Subpath {
    /// Without repeated points, and closed if they come back to their start.
    pub fn tidied(mut subpaths: Vec<Self>) -> Vec<Self> {
        for subpath in &mut subpaths {
            subpath.points.dedup();
            if subpath.points.len() > 3 && subpath.points[0].distance(subpath.points[subpath.points.len() - 1]) < 1e-4 {
                subpath.points.pop();
                subpath.is_closed = true;
            }
        }
        subpaths.retain(|subpath| subpath.points.len() >= 2);
        subpaths
    }
}

#[derive(Clone, Copy)]
pub(in crate::import) struct SvgStroke {
    pub colour: Colour,
    pub width_m: f64,
    /// Whether it paints half its width past the ends of a line.
    pub overshoots: bool,
}

impl SvgShape<'_> {
    /// Rings of which an odd number hold each point that its fill rule would paint.
    pub fn inside(&self) -> Vec<Vec<DVec2>> {
        let rings = self.subpaths.iter().map(|subpath| &subpath.points).filter(|points| points.len() >= 3);
        let is_plain = self.is_even_odd || (self.subpaths.len() == 1 && self.subpaths[0].points.len() <= 4);
        let Some(&origin) = rings.clone().flatten().next().filter(|_| !is_plain) else {
            return rings.cloned().collect();
        };
        let mut lines = rings.map(|ring| ring.iter().map(|&at| (at - origin).to_array()).collect::<LineString>());
        let polygon = Polygon::new(lines.next().unwrap_or_else(LineString::empty), lines.collect());
        let patches = polygon.union_with_fill_rule(&MultiPolygon::empty(), FillRule::NonZero);
        let corners = |ring: &LineString| ring.coords().skip(1).map(|at| origin + DVec2::new(at.x, at.y)).collect();
        patches.iter().flat_map(|patch| [patch.exterior()].into_iter().chain(patch.interiors())).map(corners).collect()
    }
}

pub(super) struct ShapeReader<'a> {
    pub painted: Vec<SvgShape<'a>>,
    pub labels: Vec<Annotation>,
    by_id: &'a HashMap<String, ElementNames>,
    /// The groups that are being read, the outermost first.
    open: Vec<&'a ElementNames>,
    vertices: usize,
    /// For pens whose width is given on the screen.
    pixel_m: f64,
}

impl<'a> ShapeReader<'a> {
    pub fn of(
        root: &Group,
        to_scene: DAffine2,
        by_id: &'a HashMap<String, ElementNames>,
        pixel_m: f64,
    ) -> Result<Self, InputError> {
        let mut shapes =
            Self { painted: Vec::new(), labels: Vec::new(), by_id, open: Vec::new(), vertices: 0, pixel_m };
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
        let subpaths = self.flattened(path, to_scene)?;
        if let Some(text) = self.open.last().and_then(|group| group.words.clone()) {
            self.labels.extend(subpaths.first().map(|dot| Annotation { at: dot.points[0], text }));
            return Ok(());
        }
        let on_white = |paint: &Paint, opacity: usvg::Opacity| {
            let Paint::Color(colour) = paint else { return None };
            let blend = |level: u8| (255.0 - f32::from(255 - level) * opacity.get()).round() as u8;
            (opacity.get() > 0.0).then(|| Colour([colour.red, colour.green, colour.blue].map(blend)))
        };
        let pen = path.stroke().and_then(|stroke| {
            let is_fixed = self.by_id.get(path.id()).is_some_and(|element| element.has_fixed_pen);
            let unit_m = if is_fixed { self.pixel_m } else { to_scene.matrix2.determinant().abs().sqrt() };
            let width_m = f64::from(stroke.width().get()) * unit_m;
            let colour = on_white(stroke.paint(), stroke.opacity())?;
            Some(SvgStroke { colour, width_m, overshoots: stroke.linecap() != LineCap::Butt })
        });
        // A line is filled black unless the file says otherwise, though nothing shows of that.
        let fill = path.fill().filter(|_| subpaths.iter().any(|subpath| subpath.points.len() >= 3));
        let is_even_odd = fill.is_none_or(|fill| fill.rule() == usvg::FillRule::EvenOdd);
        let fill = fill.and_then(|fill| on_white(fill.paint(), fill.opacity()));
        if !subpaths.is_empty() && (fill.is_some() || pen.is_some()) {
            let ancestry = self.by_id.get(path.id()).into_iter().chain(self.open.iter().rev().copied()).collect();
            self.painted.push(SvgShape { ancestry, subpaths, fill, pen, is_even_odd });
        }
        Ok(())
    }

    fn flattened(&mut self, path: &usvg::Path, to_scene: DAffine2) -> Result<Vec<Subpath>, InputError> {
        let place = |point: Point| to_scene.transform_point2(DVec2::new(point.x.into(), point.y.into()));
        let mut subpaths: Vec<Subpath> = Vec::new();
        for segment in path.data().segments() {
            if let PathSegment::MoveTo(to) = segment {
                subpaths.push(Subpath { points: vec![place(to)], is_closed: false });
            }
            let Some(subpath) = subpaths.last_mut() else { continue };
            let (before, from) = (subpath.points.len(), subpath.points[subpath.points.len() - 1]);
            match segment {
                PathSegment::MoveTo(_) => {}
                PathSegment::LineTo(to) => subpath.points.push(place(to)),
                PathSegment::QuadTo(control, to) => {
                    let [first, second] = [from, place(to)].map(|end| end.lerp(place(control), 2.0 / 3.0));
                    subpath.points.extend(curve([from, first, second, place(to)]));
                }
                PathSegment::CubicTo(first, second, to) => {
                    subpath.points.extend(curve([from, place(first), place(second), place(to)]));
                }
                PathSegment::Close => subpath.is_closed = true,
            }
            self.vertices += subpath.points.len() - before;
            if self.vertices > MOST_VERTICES {
                return Err(too_many_vertices());
            }
        }
        Ok(Subpath::tidied(subpaths))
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
