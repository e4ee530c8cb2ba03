//! The outline of a floor, indexed for finding the walls near a point.
//!
//! Walls stay exact segments, never cells, so no wall is too thin to be felt.

use bevy::math::Vec2;
use fixedbitset::FixedBitSet;

use super::{Bounds, Grid, Region, Segment, grid};

const FINEST_BUCKET_M: f32 = 0.5;
const MOST_BUCKETS: f32 = 500_000.0;
/// More than single precision loses on the largest plans.
const ROUNDING_M: f32 = 0.002;

/// One straight wall, with the floor on its left.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub segment: Segment,
    pub direction: Vec2,
    pub length_m: f32,
    /// The direction of the next wall if the corner between them juts into the floor.
    pub round_corner: Option<Vec2>,
}

impl Wall {
    /// The walls of one of a region's rings.
    pub fn round(corners: &[Vec2]) -> Vec<Self> {
        let corner = |index: usize| corners[index % corners.len()];
        (0..corners.len())
            .filter_map(|index| {
                let segment = Segment::new(corner(index), corner(index + 1));
                let direction = segment.span().try_normalize()?;
                let next = (corner(index + 2) - segment.end).normalize_or_zero();
                let round_corner = (direction.perp_dot(next) <= 0.0).then_some(next);
                Some(Self { segment, direction, length_m: segment.span().length(), round_corner })
            })
            .collect()
    }

    /// Whether it ends in a corner that juts out. A gentle bend is no door post.
    pub fn ends_in_a_post(&self) -> bool {
        self.round_corner.is_some_and(|next| next.dot(self.direction) < 0.8)
    }

    /// If it ends in a corner that juts out, and the other wall is across from that: the shortest way between them.
    /// That may lean past the corner by the slack.
    pub fn span_to(&self, other: &Self, slack_m: f32) -> Option<Segment> {
        let (post, next) = (self.segment.end, self.round_corner?);
        let span = Segment::new(post, other.closest_point(post));
        let way = span.span();
        (other.faces(post) && way.length() > 0.01 && way.dot(self.direction) >= -slack_m && way.dot(next) <= slack_m)
            .then_some(span)
    }

    /// Whether the point is on the floor's side of this wall.
    #[inline]
    pub fn faces(&self, point: Vec2) -> bool {
        self.direction.perp_dot(point - self.segment.start) > 0.0
    }

    #[inline]
    pub fn closest_point(&self, point: Vec2) -> Vec2 {
        let along_m = (point - self.segment.start).dot(self.direction);
        self.segment.start + self.direction * along_m.clamp(0.0, self.length_m)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct BucketEntry {
    /// No point of the bucket is nearer to the wall than this.
    least_distance_m: f32,
    wall: u32,
}

#[derive(Debug)]
pub(crate) struct Walls {
    walls: Vec<Wall>,
    buckets: Grid,
    first_entry: Vec<u32>,
    /// Sorted by bucket, then by distance, so that a search can stop early.
    entries: Vec<BucketEntry>,
}

/// The walls round one point, nearest first but for a bucket's width.
#[derive(Clone, Copy, Default)]
pub(crate) struct NearbyWalls<'a> {
    walls: &'a [Wall],
    entries: &'a [BucketEntry],
}

impl<'a> NearbyWalls<'a> {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.entries.is_empty()
    }

    /// What a search reads first.
    #[inline]
    pub fn first_entry(self) -> Option<&'a impl Sized> {
        self.entries.first()
    }

    /// The next few, with their count, unless all that are left are out of reach. The last fills the other places.
    #[inline(always)]
    pub fn take<const MOST: usize>(&mut self, reach_m: f32) -> Option<([&'a Wall; MOST], usize)> {
        let first = self.entries.first().filter(|first| first.least_distance_m <= reach_m)?;
        let (mut walls, count) = ([&self.walls[first.wall as usize]; MOST], self.entries.len().min(MOST));
        for (place, wall) in walls.iter_mut().enumerate().skip(1) {
            *wall = &self.walls[self.entries[place.min(count - 1)].wall as usize];
        }
        self.entries = &self.entries[count..];
        Some((walls, count))
    }

    /// Every wall within `reach_m` of the point, and perhaps a few more.
    #[inline]
    pub fn within(self, reach_m: f32) -> impl Iterator<Item = &'a Wall> {
        let near = self.entries.iter().take_while(move |entry| entry.least_distance_m <= reach_m);
        near.map(move |entry| &self.walls[entry.wall as usize])
    }
}

impl Walls {
    /// Walls further than this from a point are never found.
    pub const REACH_M: f32 = 3.0;

    pub fn around(floor: &Region) -> Self {
        let walls: Vec<Wall> = floor.rings().flat_map(|ring| Wall::round(&ring)).collect();
        let bounds = floor.bounds();
        let bucket_m = (bounds.size().element_product() / MOST_BUCKETS).sqrt().max(FINEST_BUCKET_M);
        let buckets = Grid::covering(bounds, bucket_m);

        let (mut listed, mut last_wall) = (Vec::new(), vec![u32::MAX; buckets.len()]);
        for (index, wall) in (0..).zip(&walls) {
            for (bucket, least_distance_m) in buckets_near(wall.segment, &buckets) {
                if std::mem::replace(&mut last_wall[bucket], index) != index {
                    listed.push((bucket as u32, BucketEntry { least_distance_m, wall: index }));
                }
            }
        }
        let mut first_entry = vec![0; buckets.len() + 1];
        for (bucket, _) in &listed {
            first_entry[*bucket as usize] += 1;
        }
        for bucket in 0..buckets.len() {
            first_entry[bucket + 1] += first_entry[bucket];
        }
        let mut entries = vec![BucketEntry::default(); listed.len()];
        for (bucket, entry) in listed.into_iter().rev() {
            first_entry[bucket as usize] -= 1;
            entries[first_entry[bucket as usize] as usize] = entry;
        }
        for run in first_entry.windows(2) {
            entries[run[0] as usize..run[1] as usize].sort_by(|a, b| a.least_distance_m.total_cmp(&b.least_distance_m));
        }
        Self { walls, buckets, first_entry, entries }
    }

    /// The same with thin obstacles, such as door leaves, which may reach a little into the walls. This is much quicker
    /// than cutting them out of the floor.
    pub fn with<'a>(&self, obstacles: impl IntoIterator<Item = &'a Region>) -> Self {
        let mut walls = self.walls.clone();
        for mut ring in obstacles.into_iter().flat_map(Region::rings) {
            ring.reverse();
            walls.extend(Wall::round(&ring));
        }
        let mut listed = Vec::new();
        for (wall, Wall { segment, .. }) in (0..).zip(&walls).skip(self.walls.len()) {
            let near = buckets_near(*segment, &self.buckets);
            listed.extend(near.map(|(bucket, least_distance_m)| (bucket, BucketEntry { least_distance_m, wall })));
        }
        listed.sort_unstable_by_key(|(bucket, entry)| (*bucket, entry.wall));
        listed.dedup_by_key(|(bucket, entry)| (*bucket, entry.wall));

        let (mut first_entry, mut next_bucket) = (self.first_entry.clone(), 0);
        let (mut entries, mut added) = (Vec::with_capacity(self.entries.len() + listed.len()), 0);
        for new in listed.chunk_by(|a, b| a.0 == b.0) {
            let bucket = new[0].0;
            entries.extend_from_slice(
                &self.entries[self.first_entry[next_bucket] as usize..self.first_entry[bucket + 1] as usize],
            );
            entries.extend(new.iter().map(|(_, entry)| *entry));
            first_entry[next_bucket..=bucket].iter_mut().for_each(|first| *first += added);
            entries[first_entry[bucket] as usize..].sort_by(|a, b| a.least_distance_m.total_cmp(&b.least_distance_m));
            (next_bucket, added) = (bucket + 1, added + new.len() as u32);
        }
        entries.extend_from_slice(&self.entries[self.first_entry[next_bucket] as usize..]);
        first_entry[next_bucket..].iter_mut().for_each(|first| *first += added);
        Self { walls, buckets: self.buckets, first_entry, entries }
    }

    pub fn all(&self) -> &[Wall] {
        &self.walls
    }

    /// Every wall within `reach_m` of the point, and perhaps a few more.
    #[inline]
    pub fn near(&self, point: Vec2, reach_m: f32) -> impl Iterator<Item = &Wall> {
        self.around_point(point).within(reach_m)
    }

    #[inline(always)]
    pub fn around_point(&self, point: Vec2) -> NearbyWalls<'_> {
        NearbyWalls { walls: &self.walls, entries: self.entries_at(point) }
    }

    /// The distance from the point to the nearest wall, or `most_m` if that is less.
    pub fn clearance(&self, point: Vec2, most_m: f32) -> f32 {
        let mut least_m2 = most_m * most_m;
        for entry in self.entries_at(point) {
            // No later wall can be nearer than the nearest so far.
            if entry.least_distance_m * entry.least_distance_m.abs() > least_m2 {
                break;
            }
            let squared_m2 = self.walls[entry.wall as usize].closest_point(point).distance_squared(point);
            least_m2 = if squared_m2 < least_m2 { squared_m2 } else { least_m2 };
        }
        if least_m2 < most_m * most_m { least_m2.sqrt().min(most_m) } else { most_m }
    }

    /// The nearest wall, if any is within `reach_m`.
    pub fn nearest(&self, point: Vec2, reach_m: f32) -> Option<&Wall> {
        self.near(point, reach_m).min_by_key(|wall| wall.closest_point(point).distance_squared(point).to_bits())
    }

    /// The least distance from the path to a wall, or `most_m` if that is less.
    pub fn clearance_along(&self, path: Segment, most_m: f32) -> f32 {
        let mut least_m = most_m;
        for piece in pieces(path, Self::REACH_M) {
            let (middle, half_m) = (piece.middle(), piece.span().length() / 2.0 + ROUNDING_M);
            for wall in self.near(middle, half_m + least_m) {
                // Most walls are ruled out by their distance from the middle, which is much quicker to find.
                if wall.closest_point(middle).distance_squared(middle) < (half_m + least_m) * (half_m + least_m) {
                    least_m = least_m.min(wall.segment.gap_to(path));
                }
            }
        }
        least_m
    }

    /// Whether a wall stands between the two points.
    pub fn block(&self, from: Vec2, to: Vec2) -> bool {
        let path = Segment::new(from, to);
        self.beside(path, 0.0).any(|wall| wall.segment.crosses(path))
    }

    /// The width of the gap that the path runs through, or twice `most_m` if that is less; zero if it crosses a wall.
    pub fn width_across(&self, path: Segment, most_m: f32) -> f32 {
        let (along, length_m) = (path.span().normalize(), path.span().length());
        let (mut left_m, mut right_m) = (most_m, most_m);
        for wall in self.beside(path, most_m) {
            // With x along the path and y to its left.
            let [a, b] = [wall.segment.start, wall.segment.end]
                .map(|end| Vec2::new(along.dot(end - path.start), along.perp_dot(end - path.start)));
            if a.x.max(b.x) < 0.0 || a.x.min(b.x) > length_m {
                continue;
            }
            let clipped = |end: Vec2| match end.x.clamp(0.0, length_m) {
                x if x == end.x => end.y,
                x => a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x),
            };
            let (least_m, greatest_m) = (clipped(a).min(clipped(b)), clipped(a).max(clipped(b)));
            if least_m > 0.0 {
                left_m = left_m.min(least_m);
            } else if greatest_m < 0.0 {
                right_m = right_m.min(-greatest_m);
            } else {
                return 0.0;
            }
        }
        left_m + right_m
    }

    /// If the wall ends in a corner that juts out: the shortest ways from there to the walls across from it.
    pub fn spans_from<'a>(&'a self, wall: &'a Wall, reach_m: f32) -> impl Iterator<Item = Segment> {
        let others = wall.round_corner.into_iter().flat_map(move |_| self.near(wall.segment.end, reach_m));
        others.filter_map(|other| wall.span_to(other, 1e-3))
    }

    /// The cells whose centres are on the floor, at least so far from any wall.
    pub fn cells_inside(&self, grid: &Grid, clearance_m: f32) -> FixedBitSet {
        let inside = grid::cells_inside(self.walls.iter().map(|wall| wall.segment), *grid);
        let mut cells = FixedBitSet::with_capacity(grid.len());
        cells.extend(inside.filter(|&cell| self.clearance(grid.centre_of(cell), clearance_m) >= clearance_m));
        cells
    }

    #[inline]
    fn entries_at(&self, point: Vec2) -> &[BucketEntry] {
        let bucket = self.buckets.index_at(point);
        &self.entries[self.first_entry[bucket] as usize..self.first_entry[bucket + 1] as usize]
    }

    fn beside(&self, path: Segment, margin_m: f32) -> impl Iterator<Item = &Wall> {
        pieces(path, Self::REACH_M)
            .flat_map(move |piece| self.near(piece.middle(), piece.span().length() / 2.0 + margin_m))
    }
}

/// The buckets within reach of a wall, some twice, each with the least distance of its points.
fn buckets_near(wall: Segment, buckets: &Grid) -> impl Iterator<Item = (usize, f32)> {
    let half_diagonal_m = buckets.cell_m * std::f32::consts::FRAC_1_SQRT_2;
    // Piece by piece, so that a long slanting wall does not visit its whole bounding box.
    pieces(wall, 8.0 * Walls::REACH_M)
        .flat_map(|piece| buckets.cells_in(Bounds::around([piece.start, piece.end]).grown(Walls::REACH_M)))
        .map(move |cell| (buckets.index(cell), wall.distance_to(buckets.centre(cell)) - half_diagonal_m))
        .filter(|&(_, least_distance_m)| least_distance_m <= Walls::REACH_M)
}

fn pieces(path: Segment, longest_m: f32) -> impl Iterator<Item = Segment> {
    let count = (path.span().length() / longest_m) as usize + 1;
    let at = move |index: usize| path.start + path.span() * (index as f32 / count as f32);
    (0..count).map(move |index| Segment::new(at(index), at(index + 1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use bevy::math::vec2;

    fn room_with_a_thin_wall() -> Region {
        Region::rectangle(0.0, 0.0, 40.0, 10.0).without(&Region::rectangle(20.0, 0.0, 20.01, 8.0))
    }

    #[test]
    fn the_index_finds_the_same_nearest_wall_as_a_full_search() {
        let floor = room_with_a_thin_wall();
        let walls = Walls::around(&floor);
        for step in 0..2000 {
            let point = vec2(step as f32 * 0.02, (step as f32 * 0.37) % 10.0);
            let exact = floor.edges().map(|edge| edge.distance_to(point)).fold(2.0, f32::min);
            assert!((walls.clearance(point, 2.0) - exact).abs() < 1e-4, "at {point}");
        }
    }

    #[test]
    fn leaves_that_are_added_are_as_near_as_ones_cut_out_of_the_floor() {
        let (floor, leaves) =
            (room_with_a_thin_wall(), [20.0, 3.3].map(|x| Region::rectangle(x - 0.02, 7.99, x + 0.02, 10.01)));
        let added = Walls::around(&floor).with(&leaves[..1]).with(&leaves[1..]);
        let cut = floor.without(&Region::union_of(&leaves));
        let (is_floor, cut) = (cut.locator(), Walls::around(&cut));
        for point in
            (1..2000).map(|step| vec2(step as f32 * 0.02, (step as f32 * 0.37) % 10.0)).filter(|&at| is_floor(at))
        {
            assert!((added.clearance(point, 2.0) - cut.clearance(point, 2.0)).abs() < 1e-3, "at {point}");
        }
        assert!(added.nearest(vec2(3.0, 9.0), 1.0).unwrap().faces(vec2(3.0, 9.0)));
    }

    #[test]
    fn a_thin_wall_blocks_a_long_line_of_sight() {
        let walls = Walls::around(&room_with_a_thin_wall());
        assert!(walls.block(vec2(1.0, 4.0), vec2(39.0, 4.0)));
        assert!(!walls.block(vec2(1.0, 9.0), vec2(39.0, 9.0)));
    }
}
