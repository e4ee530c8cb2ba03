//! What keeps the work on regions with very many corners in step with their size.

use bevy::math::{DVec2, Vec2};
use geo::indexed::IntervalTreeMultiPolygon;
use geo::{Contains, Coord, Simplify};

use super::{Bounds, Region, line_string};

/// Work that grows faster than the number of corners is done piece by piece on regions that have more.
const FEW_CORNERS: usize = 4000;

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

/// The line with fewer corners. It is taken in stretches, since the worst case is quadratic in their length.
pub(crate) fn simplified(line: &[DVec2], tolerance_m: f64) -> Vec<DVec2> {
    const STRETCH: usize = 256;
    let mut kept: Vec<DVec2> = line.first().copied().into_iter().collect();
    for start in (0..line.len()).step_by(STRETCH) {
        let stretch = line_string(&line[start..line.len().min(start + STRETCH + 1)]).simplify(tolerance_m);
        kept.extend(stretch.coords().skip(1).map(|at| DVec2::new(at.x, at.y)));
    }
    kept
}
