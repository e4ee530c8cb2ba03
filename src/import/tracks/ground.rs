//! The floor that a file of tracks may bring with it, as well-known text.

use geo::{Geometry, Polygon};
use wkt::TryFromWkt;

use super::Fallible;
use crate::scene::{Point, Shape};

/// The parser of WKT calls itself for each collection within a collection.
const MOST_COLLECTIONS: usize = 64;

pub(super) fn outlines_in(text: &str) -> Fallible<Shape> {
    let text = text.to_ascii_uppercase();
    if text.matches("GEOMETRYCOLLECTION").count() > MOST_COLLECTIONS {
        return Err(format!("it is past the limit of {MOST_COLLECTIONS} collections").into());
    }
    let polygons = polygons(Geometry::try_from_wkt_str(&text).map_err(|error| error.to_string())?);
    let rings = polygons.iter().flat_map(|polygon| std::iter::once(polygon.exterior()).chain(polygon.interiors()));
    let outlines: Vec<Vec<Point>> = (rings.filter(|ring| ring.0.len() > 3))
        .map(|ring| ring.coords().skip(1).map(|corner| Point { x: corner.x, y: corner.y }).collect())
        .collect();
    if outlines.is_empty() { Err("it holds no polygon".into()) } else { Ok(Shape::Outlines(outlines)) }
}

fn polygons(geometry: Geometry) -> Vec<Polygon> {
    match geometry {
        Geometry::Polygon(polygon) => vec![polygon],
        Geometry::MultiPolygon(several) => several.0,
        Geometry::GeometryCollection(members) => members.into_iter().flat_map(polygons).collect(),
        _ => Vec::new(),
    }
}
