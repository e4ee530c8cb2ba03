//! A block may be shown only within an outline, as XCLIP sets it.

use std::collections::HashMap;

use bevy::math::{DAffine3, DMat3, DVec2, DVec3};
use geo::{BooleanOps, LineString, MultiLineString, MultiPolygon, Polygon};

use super::records::{DxfRecord, GroupValues, runs};
use crate::import::datum::point_of;
use crate::import::drawing::{FURTHEST_M, Geometry};
use crate::scene::Shape;

/// Each outline in the coordinates of its block, by the handle of the INSERT that has it.
pub(super) fn outlines(objects: &[DxfRecord]) -> HashMap<&str, Vec<DVec3>> {
    let owners: HashMap<&str, &str> = objects.iter().map(|it| (it.handle.as_str(), it.owner.as_str())).collect();
    let is_on = |it: &&DxfRecord| it.kind == "SPATIAL_FILTER" && it.numbers.number(71) != Some(0.0);
    let outline = |filter: &DxfRecord| {
        // It lies in a dictionary, which lies in the INSERT's own.
        let insert = *owners.get(owners.get(filter.owner.as_str())?)?;
        let numbers: Vec<f64> = filter.numbers.iter().filter(|it| it.0 == 40).map(|it| it.1).collect();
        let rows = numbers.get(numbers.len().checked_sub(24)?..)?;
        let column = |index: usize| DVec3::new(rows[index], rows[4 + index], rows[8 + index]);
        let to_block = DAffine3::from_mat3_translation(DMat3::from_cols(column(0), column(1), column(2)), column(3));
        let corners = match runs(&filter.numbers, 10).map(|run| run.point(10)).collect::<Vec<_>>()[..] {
            [a, b] => vec![a, a.with_x(b.x), b, b.with_x(a.x)],
            ref corners => corners.to_vec(),
        };
        Some((insert, corners.into_iter().map(|at| to_block.transform_point3(at)).collect()))
    };
    objects.iter().filter(is_on).filter_map(outline).collect()
}

/// What is left of a figure within an outline.
pub(super) fn clip(geometry: Geometry, outline: &[DVec2]) -> Vec<Geometry> {
    let is_sane = |at: DVec2| at.is_finite() && at.abs().max_element() < FURTHEST_M;
    let Some(&origin) = outline.first().filter(|_| geometry.points().chain(outline.iter().copied()).all(is_sane))
    else {
        return vec![geometry];
    };
    let line = |points: &[DVec2]| points.iter().map(|&at| (at - origin).to_array()).collect::<LineString>();
    let points = |line: &LineString| line.coords().map(|at| origin + DVec2::new(at.x, at.y)).collect::<Vec<_>>();
    let window = Polygon::new(line(outline), Vec::new());
    let rings = match &geometry {
        Geometry::Area(rings) => {
            let area = MultiPolygon::new(rings.iter().map(|ring| Polygon::new(line(ring), Vec::new())).collect());
            let patches = area.intersection(&window);
            let rings = patches.iter().flat_map(|patch| [patch.exterior()].into_iter().chain(patch.interiors()));
            return vec![Geometry::Area(rings.map(points).collect())];
        }
        &Geometry::Circle(centre, radius_m) => {
            Geometry::Outline(Shape::Circle(point_of(centre), radius_m).rings().remove(0)).line()
        }
        _ => geometry.line(),
    };
    let pieces = window.clip(&MultiLineString::new(rings.iter().map(|it| line(it)).collect()), false);
    pieces.iter().map(|piece| Geometry::Line(points(piece))).collect()
}
