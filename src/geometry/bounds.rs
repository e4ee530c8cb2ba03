//! Axis-aligned rectangles, and a tree that finds the few among many that lie near a place.

use bevy::math::{Vec2, Vec4};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

use super::Segment;

/// An axis-aligned rectangle, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The corner with the least x and y.
    pub min: Vec2,
    /// The corner with the greatest x and y.
    pub max: Vec2,
}

impl Bounds {
    /// Holds no point; including one makes it that point.
    pub(crate) const EMPTY: Self = Self { min: Vec2::INFINITY, max: Vec2::NEG_INFINITY };

    /// The least rectangle that holds all the points.
    pub(crate) fn around(points: impl IntoIterator<Item = Vec2>) -> Self {
        // With the greatest negated, one vector instruction takes in a point.
        let least = |least: Vec4, at: Vec2| least.min(Vec4::new(at.x, at.y, -at.x, -at.y));
        let least = points.into_iter().fold(Vec4::INFINITY, least);
        Self { min: Vec2::new(least.x, least.y), max: -Vec2::new(least.z, least.w) }
    }

    /// This rectangle, stretched to hold the point.
    #[must_use]
    #[inline]
    pub(crate) fn including(self, point: Vec2) -> Self {
        Self { min: self.min.min(point), max: self.max.max(point) }
    }

    /// The least rectangle that holds both.
    #[must_use]
    pub(crate) fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// This rectangle with a margin on every side.
    #[must_use]
    pub(crate) fn grown(self, margin_m: f32) -> Self {
        Self { min: self.min - margin_m, max: self.max + margin_m }
    }

    /// Whether the point lies inside or on the edge.
    #[inline]
    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmple(self.max).all()
    }

    /// Whether the two have a point in common.
    #[inline]
    pub(crate) fn overlaps(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// Width and height; zero when empty.
    pub fn size(self) -> Vec2 {
        (self.max - self.min).max(Vec2::ZERO)
    }

    /// The middle.
    pub fn centre(self) -> Vec2 {
        self.min.midpoint(self.max)
    }
}

/// A rectangle with its place in the list that the tree was made from.
type Leaf = GeomWithData<Rectangle<[f32; 2]>, usize>;

/// An R-tree of rectangles. It answers in the order of their list, so that no result depends on how it is built.
#[derive(Debug, Default)]
pub(crate) struct BoxTree(RTree<Leaf>);

impl BoxTree {
    pub fn new(boxes: impl IntoIterator<Item = Bounds>) -> Self {
        // An empty rectangle has its corners the wrong way round, and would pass for the whole plane.
        let boxes = boxes.into_iter().zip(0..).filter(|(Bounds { min, max }, _)| min.cmple(*max).all());
        let leaves =
            boxes.map(|(Bounds { min, max }, index)| Leaf::new(Rectangle::from_corners(min.into(), max.into()), index));
        Self(RTree::bulk_load(leaves.collect()))
    }

    /// The places in the list of those that overlap the rectangle.
    pub fn overlapping(&self, bounds: Bounds) -> Vec<usize> {
        self.matching(|item| item.overlaps(bounds))
    }

    /// The same without allocating, and so in no set order.
    #[inline]
    pub fn in_any_order(&self, Bounds { min, max }: Bounds) -> impl Iterator<Item = usize> {
        self.0.locate_in_envelope_intersecting(AABB::from_corners(min.into(), max.into())).map(|leaf| leaf.data)
    }

    /// The same for those within the margin of a line, and perhaps a few more.
    pub fn along(&self, line: Segment, margin_m: f32) -> Vec<usize> {
        let around = Bounds::around([line.start, line.end]).grown(margin_m);
        self.matching(|item| {
            item.overlaps(around) && line.distance_to(item.centre()) <= item.size().length() / 2.0 + margin_m
        })
    }

    fn matching(&self, is_wanted: impl Fn(Bounds) -> bool) -> Vec<usize> {
        let mut found = Vec::from_iter(self.0.locate_with_selection_function(Filter(is_wanted)).map(|leaf| leaf.data));
        found.sort_unstable();
        found
    }
}

/// The test must pass for any rectangle that holds one for which it does.
struct Filter<Test>(Test);

impl<Test: Fn(Bounds) -> bool> SelectionFunction<Leaf> for Filter<Test> {
    fn should_unpack_parent(&self, envelope: &AABB<[f32; 2]>) -> bool {
        self.0(Bounds { min: envelope.lower().into(), max: envelope.upper().into() })
    }

    fn should_unpack_leaf(&self, leaf: &Leaf) -> bool {
        self.should_unpack_parent(&leaf.envelope())
    }
}
