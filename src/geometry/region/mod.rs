//! Areas of the plane, with holes, and the ways to combine them.

mod snapping;
#[cfg(test)]
mod tests;

use bevy::math::{DVec2, Vec2};
use geo::algorithm::buffer::{BufferStyle, LineCap, LineJoin};
use geo::bool_ops::{FillRule, OpType};
use geo::indexed::IntervalTreeMultiPolygon;
use geo::orient::Direction;
use geo::{
    Area, BooleanOps, Buffer, Centroid, Contains, ConvexHull, Coord, Intersects, LineString, MapCoordsInPlace,
    MultiPolygon, Orient, Polygon, Simplify, TriangulateEarcut,
};

use super::{Bounds, Grid, Segment, grid};
use snapping::Ring;

/// Corners sharper than this are cut off when an outline is offset, in radians.
const SHARPEST_MITRE: f64 = 0.5;
/// Outlines that come this near to each other meet. It is twice what single precision resolves on the largest plans.
const SAME_M: f64 = 0.00025;
/// The corners of every region are rounded to one lattice, so that straight edges along an axis stay straight.
const STEPS_PER_M: f64 = 1e5;
/// Work that grows faster than the number of corners is done piece by piece on regions that have more.
const FEW_CORNERS: usize = 4000;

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
        let rings = rings.into_iter().enumerate().map(|(shape, corners)| Ring { shape, corners });
        Self::combine(rings, [], OpType::Union, FillRule::EvenOdd, SAME_M)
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
        Self::union_across(regions, SAME_M)
    }

    /// What lies in any of the regions, with the gaps closed where their outlines come this near to each other.
    pub(crate) fn union_across<'a>(regions: impl IntoIterator<Item = &'a Self>, gap_m: f64) -> Self {
        let rings = regions.into_iter().enumerate().flat_map(|(shape, region)| region.as_shape(shape));
        Self::combine(rings, [], OpType::Union, FillRule::Positive, gap_m)
    }

    /// What lies in either.
    #[must_use]
    pub(crate) fn union_with(&self, other: &Self) -> Self {
        Self::union_of([self, other])
    }

    /// What lies in this region and not in the other.
    #[must_use]
    pub(crate) fn without(&self, other: &Self) -> Self {
        Self::combine(self.as_shape(0), other.as_shape_near(1, self), OpType::Difference, FillRule::Positive, SAME_M)
    }

    /// What lies in both.
    #[must_use]
    pub(crate) fn within(&self, other: &Self) -> Self {
        let (own, others) = (self.as_shape_near(0, other), other.as_shape_near(1, self));
        Self::combine(own, others, OpType::Intersection, FillRule::Positive, SAME_M)
    }

    /// The region with its outline moved outward, or inward for a negative margin.
    #[must_use]
    pub(crate) fn grown(&self, margin_m: f64) -> Self {
        Self::tidy(self.0.buffer_with_style(mitred(margin_m)))
    }

    /// With its gaps of up to twice the margin filled; for a negative margin, without its parts that are as thin.
    #[must_use]
    pub(crate) fn closed(&self, margin_m: f64) -> Self {
        self.grown(margin_m).grown(-margin_m)
    }

    /// The region with its holes filled.
    #[must_use]
    pub(crate) fn filled(&self) -> Self {
        let outlines = self.0.iter().map(|patch| Ring { shape: 0, corners: corners(patch.exterior()) });
        Self::combine(outlines, [], OpType::Union, FillRule::Positive, SAME_M)
    }

    /// The region with those holes filled whose outline is shorter than this.
    #[must_use]
    pub(crate) fn without_holes_under(&self, outline_m: f64) -> Self {
        let length_m = |side: geo::Line<f64>| DVec2::new(side.dx(), side.dy()).length();
        let is_large = |hole: &&LineString<f64>| hole.lines().map(length_m).sum::<f64>() >= outline_m;
        let filled = |patch: &Polygon<f64>| {
            Polygon::new(patch.exterior().clone(), patch.interiors().iter().filter(is_large).cloned().collect())
        };
        Self(self.0.iter().map(filled).collect())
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

    /// The stretches of a line that lie in it, in the line's direction.
    pub(crate) fn parts_of(&self, line: Segment) -> Vec<Segment> {
        let share = |edge: Segment| (edge.start - line.start).perp_dot(edge.span()) / line.span().perp_dot(edge.span());
        let crossings =
            self.edges().filter(|edge| edge.crosses(line)).map(share).filter(|share| (0.0..1.0).contains(share));
        let mut shares: Vec<f32> = crossings.chain([0.0, 1.0]).collect();
        shares.sort_by(f32::total_cmp);
        let parts = shares
            .windows(2)
            .map(|ends| Segment::new(line.start.lerp(line.end, ends[0]), line.start.lerp(line.end, ends[1])));
        parts.filter(|part| part.start != part.end && self.contains(part.middle())).collect()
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
        grid::cells_inside(self.edges(), *grid)
    }

    fn line_strings(&self) -> impl Iterator<Item = &LineString<f64>> {
        self.0.iter().flat_map(|patch| std::iter::once(patch.exterior()).chain(patch.interiors()))
    }

    fn as_shape(&self, shape: usize) -> impl Iterator<Item = Ring> {
        self.line_strings().map(move |ring| Ring { shape, corners: corners(ring) })
    }

    /// The same as far as another region reaches, with few corners elsewhere. So a door costs little against a deck.
    fn as_shape_near(&self, shape: usize, other: &Self) -> impl Iterator<Item = Ring> {
        const MARGIN_M: f32 = 0.1;
        let Bounds { min, max } = other.bounds().grown(MARGIN_M);
        let sides = move |at: DVec2| at.cmplt(min.as_dvec2()).bitmask() | at.cmpgt(max.as_dvec2()).bitmask() << 2;
        self.as_shape(shape).filter_map(move |Ring { shape, corners }| {
            // A corner that is beyond one side with both its neighbours can be cut off.
            let mut kept = Vec::with_capacity(corners.len());
            for corner in corners {
                while let [.., before, last] = kept[..]
                    && sides(before) & sides(last) & sides(corner) != 0
                {
                    kept.pop();
                }
                kept.push(corner);
            }
            (kept.len() >= 3).then_some(Ring { shape, corners: kept })
        })
    }

    /// Every way of combining outlines goes through here, so that all agree on which edges are shared.
    fn combine(
        own: impl IntoIterator<Item = Ring>,
        others: impl IntoIterator<Item = Ring>,
        by: OpType,
        rule: FillRule,
        gap_m: f64,
    ) -> Self {
        let mut rings = Vec::from_iter(own);
        let count = rings.len();
        rings.extend(others);
        snapping::snap(&mut rings, gap_m);
        let [one, other] = [&rings[..count], &rings[count..]].map(|rings| {
            let closed = rings.iter().filter(|ring| ring.corners.len() >= 3);
            closed.map(|ring| Polygon::new(line_string(&ring.corners), Vec::new())).collect::<MultiPolygon<f64>>()
        });
        Self::tidy(one.boolean_op_with_fill_rule(&other, by, rule))
    }

    fn tidy(mut patches: MultiPolygon<f64>) -> Self {
        let rounded = |length_m: f64| (length_m * STEPS_PER_M).round() / STEPS_PER_M;
        patches.map_coords_in_place(|Coord { x, y }| Coord { x: rounded(x), y: rounded(y) });
        Self(patches.orient(Direction::Default))
    }
}

fn mitred(distance_m: f64) -> BufferStyle<f64> {
    BufferStyle::new(distance_m).line_join(LineJoin::Miter(SHARPEST_MITRE)).line_cap(LineCap::Square)
}

fn line_string(points: &[DVec2]) -> LineString<f64> {
    points.iter().map(DVec2::to_array).collect()
}

/// Without the first again at the end.
fn corners(ring: &LineString<f64>) -> Vec<DVec2> {
    ring.lines().map(|line| DVec2::new(line.start.x, line.start.y)).collect()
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

impl Region {
    /// What lies within each of the others. The work is halved and halved again, so that many cost little more than one.
    pub(crate) fn parts_in(&self, others: &[Self]) -> Vec<Self> {
        let mut parts = vec![Self::default(); others.len()];
        let mut wanted: Vec<(Bounds, usize)> = others.iter().map(Self::bounds).zip(0..).collect();
        wanted.retain(|&(_, index)| !others[index].is_empty());
        self.share_out(&mut wanted, others, &mut parts);
        parts
    }

    fn share_out(&self, wanted: &mut [(Bounds, usize)], others: &[Self], parts: &mut [Self]) {
        const FEW: usize = 4;
        if wanted.len() <= FEW || self.corner_count() <= FEW_CORNERS {
            return wanted.iter().for_each(|&(_, index)| parts[index] = others[index].within(self));
        }
        let around = |boxes: &[(Bounds, usize)]| boxes.iter().fold(Bounds::EMPTY, |all, (one, _)| all.union(*one));
        let axis = around(wanted).size().max_position();
        wanted.sort_by(|(a, _), (b, _)| a.centre()[axis].total_cmp(&b.centre()[axis]));
        for half in wanted.chunks_mut(wanted.len().div_ceil(2)) {
            self.within(&Self::from(around(half).grown(0.1))).share_out(half, others, parts);
        }
    }

    /// The region cut into pieces that have few corners each, or are very small.
    pub(crate) fn pieces(&self) -> Vec<Self> {
        let bounds = self.bounds();
        if self.corner_count() <= FEW_CORNERS || bounds.size().max_element() < 1.0 {
            return vec![self.clone()];
        }
        let (axis, mut low, mut high) = (bounds.size().max_position(), bounds.grown(0.1), bounds.grown(0.1));
        [low.max[axis], high.min[axis]] = [bounds.centre()[axis]; 2];
        [low, high].into_iter().flat_map(|half| self.within(&half.into()).pieces()).collect()
    }

    fn corner_count(&self) -> usize {
        self.line_strings().map(|ring| ring.0.len()).sum()
    }

    /// The region with fewer corners, and an outline that strays no more than the tolerance.
    #[must_use]
    pub(crate) fn simplified(&self, tolerance_m: f64) -> Self {
        Self::from_rings(
            self.line_strings().map(|ring| {
                simplified(&ring.coords().map(|at| DVec2::new(at.x, at.y)).collect::<Vec<_>>(), tolerance_m)
            }),
        )
    }

    /// Tells whether a point lies inside. For many points it is much quicker than [`Self::contains`].
    pub(crate) fn locator(&self) -> impl Fn(Vec2) -> bool + use<> {
        let index = IntervalTreeMultiPolygon::new(&self.0);
        move |at| index.contains(&Coord { x: f64::from(at.x), y: f64::from(at.y) })
    }
}

/// The line with fewer corners.
pub(crate) fn simplified(line: &[DVec2], tolerance_m: f64) -> Vec<DVec2> {
    simplified_indices(line, tolerance_m, 256).into_iter().map(|index| line[index]).collect()
}

/// The indices of the points that a line needs to stay within the tolerance, its two ends among them.
///
/// Douglas and Peucker's method takes quadratic time on a zigzag, so it is given a long line in pieces of so many points.
pub(crate) fn simplified_indices(line: &[DVec2], tolerance: f64, piece: usize) -> Vec<usize> {
    let later = (0..line.len().saturating_sub(1)).step_by(piece).flat_map(|start| {
        let kept = line_string(&line[start..line.len().min(start + piece + 1)]).simplify_idx(tolerance);
        kept.into_iter().skip(1).map(move |index| start + index)
    });
    (0..line.len().min(1)).chain(later).collect()
}
