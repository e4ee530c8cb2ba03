//! Areas of the plane, with holes, and the ways to combine them.

mod large;

use bevy::math::{DVec2, Vec2};
use geo::algorithm::buffer::{BufferStyle, LineCap, LineJoin};
use geo::orient::Direction;
use geo::{
    Area, BooleanOps, Buffer, Centroid, ConvexHull, Coord, Intersects, LineString, MultiPolygon, Orient, Polygon,
    TriangulateEarcut,
};

use super::{Bounds, Grid, Segment, scan};
pub(crate) use large::simplified;

/// Corners sharper than this are cut off when an outline is offset, in radians.
const SHARPEST_MITRE: f64 = 0.5;

/// Any number of separate patches, each of which may have holes. In metres.
#[derive(Clone, Debug, PartialEq)]
pub struct Region(MultiPolygon<f64>);

impl Default for Region {
    fn default() -> Self {
        Self(MultiPolygon::empty())
    }
}

impl From<Bounds> for Region {
    fn from(Bounds { min, max }: Bounds) -> Self {
        Self::polygon(&[min, Vec2::new(max.x, min.y), max, Vec2::new(min.x, max.y)])
    }
}

impl Region {
    /// What lies inside an odd number of the rings. They may cross and run either way round.
    pub(crate) fn from_rings(rings: impl IntoIterator<Item = Vec<DVec2>>) -> Self {
        let mut rings = rings.into_iter().filter(|ring| ring.len() >= 3).map(|ring| line_string(&ring));
        let Some(first) = rings.next() else {
            return Self::default();
        };
        Self::tidy(Polygon::new(first, rings.collect()).union(&MultiPolygon::empty()))
    }

    /// The inside of one ring.
    pub(crate) fn polygon(corners: &[Vec2]) -> Self {
        Self::from_rings([corners.iter().map(|corner| corner.as_dvec2()).collect()])
    }

    /// The rectangle that has this centre line and width.
    pub(crate) fn strip(centre_line: Segment, width_m: f32) -> Self {
        let Segment { start, end } = centre_line;
        let aside = centre_line.span().perp().normalize_or_zero() * width_m / 2.0;
        Self::polygon(&[start - aside, end - aside, end + aside, start + aside])
    }

    /// The band that a pen of the given width draws along the points, with square ends.
    pub(crate) fn stroke(points: &[DVec2], width_m: f64) -> Self {
        Self::tidy(line_string(points).buffer_with_style(mitred(width_m / 2.0)))
    }

    /// What lies in any of the regions.
    pub(crate) fn union_of<'a>(regions: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::tidy(geo::unary_union(regions.into_iter().flat_map(|region| &region.0)))
    }

    /// What lies in either.
    #[must_use]
    pub(crate) fn union_with(&self, other: &Self) -> Self {
        Self::union_of([self, other])
    }

    /// What lies in this region and not in the other.
    #[must_use]
    pub(crate) fn without(&self, other: &Self) -> Self {
        Self::tidy(self.0.difference(&other.0))
    }

    /// What lies in both.
    #[must_use]
    pub(crate) fn within(&self, other: &Self) -> Self {
        Self::tidy(self.0.intersection(&other.0))
    }

    /// The region with its outline moved outward, or inward for a negative margin.
    #[must_use]
    pub(crate) fn grown(&self, margin_m: f64) -> Self {
        Self::tidy(self.0.buffer_with_style(mitred(margin_m)))
    }

    /// The region with its holes filled.
    #[must_use]
    pub(crate) fn filled(&self) -> Self {
        let solid: Vec<_> = self.0.iter().map(|patch| Polygon::new(patch.exterior().clone(), vec![])).collect();
        Self::tidy(geo::unary_union(&solid))
    }

    /// The least convex region that holds it.
    #[must_use]
    pub(crate) fn hull(&self) -> Self {
        Self::tidy(self.0.convex_hull().into())
    }

    /// Each separate patch as a region of its own.
    pub(crate) fn patches(&self) -> impl Iterator<Item = Self> + '_ {
        self.0.iter().map(|patch| Self(patch.clone().into()))
    }

    /// Whether it covers nothing.
    pub(crate) fn is_empty(&self) -> bool {
        self.0.0.is_empty()
    }

    /// The area covered, in square metres.
    pub fn area_m2(&self) -> f64 {
        self.0.unsigned_area()
    }

    /// The centre of area; the origin when empty.
    pub(crate) fn centre(&self) -> Vec2 {
        self.0.centroid().map_or(Vec2::ZERO, |centre| point(centre.0))
    }

    /// The least rectangle that holds it.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.0.iter().flat_map(|patch| patch.exterior().coords().copied().map(point)))
    }

    /// Whether the point lies inside or on the outline.
    pub fn contains(&self, at: Vec2) -> bool {
        self.0.intersects(&Coord { x: f64::from(at.x), y: f64::from(at.y) })
    }

    /// The point of the region nearest to `from`: itself when it lies inside, or the region is empty.
    pub(crate) fn closest_point(&self, from: Vec2) -> Vec2 {
        if self.contains(from) {
            return from;
        }
        self.edges()
            .map(|edge| edge.closest_point(from))
            .min_by(|a, b| a.distance_squared(from).total_cmp(&b.distance_squared(from)))
            .unwrap_or(from)
    }

    /// The closed outlines, each with the region on its left and no corner repeated.
    pub fn rings(&self) -> impl Iterator<Item = Vec<Vec2>> + '_ {
        self.line_strings().map(|ring| {
            let mut corners: Vec<Vec2> = ring.coords().copied().map(point).collect();
            corners.dedup();
            corners.pop();
            corners
        })
    }

    /// Every straight piece of outline, with the region on its left.
    pub(crate) fn edges(&self) -> impl Iterator<Item = Segment> + '_ {
        self.line_strings().flat_map(LineString::lines).map(|line| Segment::new(point(line.start), point(line.end)))
    }

    /// Anticlockwise triangles that cover the region.
    pub(crate) fn triangles(&self) -> impl Iterator<Item = [Vec2; 3]> + '_ {
        self.0.iter().flat_map(TriangulateEarcut::earcut_triangles).map(|triangle| {
            let [a, b, c] = triangle.to_array().map(point);
            if (b - a).perp_dot(c - a) >= 0.0 { [a, b, c] } else { [a, c, b] }
        })
    }

    /// The cells whose centres lie in the region.
    pub(crate) fn cells_inside(&self, grid: &Grid) -> impl Iterator<Item = usize> {
        scan::cells_inside(self.edges(), *grid)
    }

    fn line_strings(&self) -> impl Iterator<Item = &LineString<f64>> {
        self.0.iter().flat_map(|patch| std::iter::once(patch.exterior()).chain(patch.interiors()))
    }

    fn tidy(patches: MultiPolygon<f64>) -> Self {
        Self(patches.orient(Direction::Default))
    }
}

fn mitred(distance_m: f64) -> BufferStyle<f64> {
    BufferStyle::new(distance_m).line_join(LineJoin::Miter(SHARPEST_MITRE)).line_cap(LineCap::Square)
}

fn line_string(points: &[DVec2]) -> LineString<f64> {
    points.iter().map(DVec2::to_array).collect()
}

fn point(coord: Coord<f64>) -> Vec2 {
    Vec2::new(coord.x as f32, coord.y as f32)
}

#[cfg(test)]
impl Region {
    pub(crate) fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Self {
        Self::from_rings([[[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map(DVec2::from).to_vec()])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rectangles_that_touch_become_one_patch() {
        let joined =
            Region::union_of(&[Region::rectangle(0.0, 0.0, 15.0, 15.0), Region::rectangle(17.0, 7.0, 15.0, 8.0)]);
        assert_eq!(joined.patches().count(), 1);
        assert!((joined.area_m2() - 227.0).abs() < 1e-4);
    }

    #[test]
    fn the_region_lies_left_of_every_edge() {
        let ring = Region::rectangle(0.0, 0.0, 5.0, 5.0).without(&Region::rectangle(2.0, 2.0, 3.0, 3.0));
        assert_eq!(ring.edges().count(), 8);
        for edge in ring.edges() {
            assert!(ring.contains(edge.start.midpoint(edge.end) + edge.span().perp() * 0.01));
        }
    }

    #[test]
    fn a_bow_tie_covers_both_its_halves() {
        let bow_tie = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]].map(DVec2::from).to_vec();
        assert!((Region::from_rings([bow_tie]).area_m2() - 2.0).abs() < 1e-6);
    }
}
