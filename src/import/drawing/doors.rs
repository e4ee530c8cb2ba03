//! Reads door symbols, and makes exits of the openings in the outer wall.

use bevy::math::{DVec2, Vec2};

use super::areas::NamedArea;
use super::walls::HAIRLINE_M;
use super::{Geometry, Primitive};
use crate::geometry::{Bounds, BoxTree, Region, Segment};
use crate::import::ImportReport;
use crate::import::datum::{Datum, point_of};
use crate::scene::{Door, Shape};

const NARROWEST_DOOR_M: f32 = 0.5;
const WIDEST_DOOR_M: f32 = 20.0;
/// A symbol may be drawn this far from its wall.
const NEAR_M: f64 = 0.15;
/// A cut goes half of this to either side, so as to get through a thick wall from its face.
const CUT_DEPTH_M: f32 = 1.2;
/// An exit lies on the outer half of a piece of ground this deep, so that people must get through the opening first.
const APRON_DEPTH_M: f32 = 1.2;
/// The ground is sure to have begun this far inside an opening, even in a curved wall.
pub(super) const THRESHOLD_M: f32 = 0.2;
const RIM_M: f64 = 0.01;

/// Lines from post to post.
#[derive(Default)]
pub(super) struct DoorSymbols {
    /// Where the wall was drawn straight through the door.
    pub cuts: Vec<Segment>,
    pub gaps: Vec<Segment>,
    symbols: Vec<Bounds>,
}

impl DoorSymbols {
    /// Primitives that touch are one symbol: a line, a box, or a leaf and its swing. One side of it spans the opening.
    pub fn of(primitives: &[&Primitive], walls: &Region, datum: Datum, report: &mut ImportReport) -> Self {
        let mut doors = Self::default();
        if primitives.is_empty() {
            return doors;
        }
        let is_near = walls.grown(NEAR_M).locator();
        let strokes: Vec<Region> =
            primitives.iter().flat_map(|primitive| strokes(&primitive.geometry, datum)).collect();
        for symbol in Region::union_of(&strokes).patches() {
            let hull = symbol.hull().simplified(HAIRLINE_M / 4.0);
            doors.symbols.push(hull.bounds());
            let mut sides: Vec<Segment> = (hull.edges().map(|side| shortened(side, HAIRLINE_M as f32 / 2.0)))
                .filter(|side| (NARROWEST_DOOR_M..=WIDEST_DOOR_M).contains(&side.span().length()))
                .filter(|side| is_near(side.start) && is_near(side.end))
                .collect();
            sides.sort_by(|a, b| b.span().length().total_cmp(&a.span().length()));
            match (sides.iter().find(|side| !is_near(side.middle())), sides.first()) {
                (Some(&gap), _) => doors.gaps.push(gap),
                (None, Some(&cut)) => doors.cuts.push(cut),
                (None, None) => report.skip("door figures that span no wall and no gap in one", 1),
            }
        }
        doors
    }

    /// For the walls that are lines.
    pub fn in_bands(&self, bands: &Region, datum: Datum) -> Vec<Door> {
        let is_near = bands.grown(NEAR_M).locator();
        let door = |cut: &Segment| {
            let (middle, length_m) = (cut.middle(), f64::from(cut.span().length()));
            let (at, width) = (datum.point(middle), (length_m * 100.0).round() / 100.0);
            is_near(middle).then(|| Door::new(at, width))
        };
        self.cuts.iter().filter_map(door).collect()
    }

    /// Those of the openings that have a symbol.
    pub fn marking(&self, openings: &[Segment]) -> Vec<Segment> {
        let symbols = BoxTree::new(self.symbols.iter().copied());
        let middle = |opening: &Segment| Bounds::around([opening.middle()]).grown(CUT_DEPTH_M / 2.0);
        openings.iter().filter(|opening| !symbols.overlapping(middle(opening)).is_empty()).copied().collect()
    }
}

pub(super) fn cut_through<'a>(lines: impl IntoIterator<Item = &'a Segment>) -> Region {
    Region::union_of(&lines.into_iter().map(|&line| Region::strip(line, CUT_DEPTH_M)).collect::<Vec<_>>())
}

/// A thin band along the inside of the outline.
pub(super) fn rim(ground: &Region) -> Region {
    ground.without(&ground.grown(-RIM_M))
}

/// The line across each open stretch of the rim, with the ground on its left.
pub(super) fn openings(open_rim: &Region, ground: &Region) -> Vec<Segment> {
    let is_inside = ground.locator();
    let across = |stretch: Region| {
        let hull = stretch.hull().simplified(RIM_M / 5.0);
        let side = hull.edges().max_by(|a, b| a.span().length().total_cmp(&b.span().length()))?;
        let probe = side.middle() + side.span().perp().normalize_or_zero() * THRESHOLD_M;
        let line = if is_inside(probe) { side } else { side.reversed() };
        (NARROWEST_DOOR_M..=WIDEST_DOOR_M).contains(&line.span().length()).then_some(line)
    };
    let is_wide = |stretch: &Region| stretch.area_m2() > RIM_M * f64::from(NARROWEST_DOOR_M) / 2.0;
    open_rim.patches().filter(is_wide).filter_map(across).collect()
}

/// The ground outside an opening, and the exit on it.
pub(in crate::import) fn apron(opening: Segment, datum: Datum) -> Option<(Shape, NamedArea)> {
    let outward: Vec2 = -opening.span().perp().normalize_or_zero();
    let from = |depth_m: f32| {
        let (near, far) = (outward * depth_m, outward * APRON_DEPTH_M);
        Region::polygon(&[opening.start + near, opening.start + far, opening.end + far, opening.end + near])
    };
    let region = from(APRON_DEPTH_M / 2.0);
    Some((datum.shape(&from(-THRESHOLD_M))?, NamedArea { name: String::new(), shape: datum.shape(&region)?, region }))
}

fn strokes(geometry: &Geometry, datum: Datum) -> Vec<Region> {
    let round = |ring: &Vec<DVec2>| datum.stroke(&[ring, &ring[..ring.len().min(1)]].concat(), HAIRLINE_M);
    match geometry {
        Geometry::Line(points) => vec![datum.stroke(points, HAIRLINE_M)],
        Geometry::Outline(ring) => vec![round(ring)],
        Geometry::Area(rings) => rings.iter().map(round).collect(),
        &Geometry::Circle(centre, radius_m) => vec![datum.region(&Shape::Circle(point_of(centre), radius_m))],
    }
}

fn shortened(line: Segment, at_each_end_m: f32) -> Segment {
    Segment::new(line.start.move_towards(line.end, at_each_end_m), line.end.move_towards(line.start, at_each_end_m))
}
