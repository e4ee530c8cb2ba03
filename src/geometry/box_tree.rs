//! Finds the few among many things that lie near a place.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

use super::{Bounds, Segment};

/// A rectangle with its place in the list that the tree was made from.
type Leaf = GeomWithData<Rectangle<[f32; 2]>, usize>;

/// An R-tree of rectangles. It answers in the order of their list, so that no result depends on how it is built.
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
