//! Tells walls that are drawn by their two faces from those drawn as one line, and finds what they enclose.

use bevy::math::DVec2;

use super::areas::{chains, is_closed};
use super::{Geometry, Primitive};
use crate::geometry::{Region, Segment, simplified};
use crate::import::datum::{Datum, point_of};
use crate::import::{ImportOptions, ImportReport};
use crate::scene::{Point, Shape, Wall};

const USUAL_THICKNESS_M: f64 = 0.1;
/// A thinner pen says nothing about the wall.
const THINNEST_PEN_M: f64 = 0.05;
const THICKEST_WALL_M: f64 = 5.0;
/// Lines are widened to this to make regions of them.
pub(super) const HAIRLINE_M: f64 = 0.02;
const DETAIL_M: f64 = 0.001;
/// Lines nearer than this are the faces of one wall. Nobody could pass between them.
const WIDEST_CAVITY_M: f64 = 0.44;
/// A space that is closed all round is the inside of a wall or column if it is narrower or smaller than this.
const WIDEST_POCKET_M: f64 = 0.8;
const LARGEST_POCKET_M2: f64 = 0.7;
/// The outer wall may have gaps of the first width anywhere, and of the second where a hall lies behind them.
const WIDEST_GAPS_M: [f64; 2] = [3.0, 8.0];
const WIDEST_ENTRANCE_M: f64 = 20.0;
/// A space that is open along more of its outline than this is a yard, or a nook of the facade.
const MOST_OPEN_SHARE: f64 = 0.16;

#[derive(Default)]
pub(super) struct DrawnWalls {
    /// Filled walls, and those between two faces.
    pub solid: Region,
    pub lines: Vec<Wall>,
}

impl DrawnWalls {
    /// `more` are lines from elsewhere that stand for walls too.
    pub fn of(
        primitives: &[&Primitive],
        more: Vec<Vec<DVec2>>,
        datum: Datum,
        options: &ImportOptions,
        report: &mut ImportReport,
    ) -> Self {
        let (mut solids, mut hairlines, mut lines) = (Vec::new(), more, Vec::new());
        let closed = |ring: &[DVec2]| ring.iter().chain(ring.first()).copied().collect::<Vec<_>>();
        for primitive in primitives {
            let line = match &primitive.geometry {
                Geometry::Line(points) => points.clone(),
                Geometry::Outline(ring) => closed(ring),
                &Geometry::Circle(centre, radius_m) => closed(&Shape::Circle(point_of(centre), radius_m).rings()[0]),
                Geometry::Area(rings) => {
                    let local = |ring: &Vec<DVec2>| ring.iter().map(|&corner| corner - datum.origin).collect();
                    solids.push(Region::from_rings(rings.iter().map(local)));
                    continue;
                }
            };
            match primitive.width_m.filter(|&width_m| width_m >= THINNEST_PEN_M) {
                Some(width_m) => lines.extend(wall(&line, options.wall_thickness_m.unwrap_or(width_m))),
                None => hairlines.push(line),
            }
        }
        let hairlines: Vec<Vec<DVec2>> = chains(hairlines).iter().map(|line| simplified(line, DETAIL_M)).collect();
        solids.push(between_faces(&hairlines, datum));
        let solid = Region::union_of(&solids);

        let thickness_m = options.wall_thickness_m.unwrap_or(USUAL_THICKNESS_M);
        let single: Vec<Wall> =
            apart_from(&solid, &hairlines, datum).iter().filter_map(|line| wall(line, thickness_m)).collect();
        if options.wall_thickness_m.is_none() && !single.is_empty() {
            report.guess(format!(
                "that walls drawn as one line are {thickness_m} m thick; --wall-thickness says otherwise"
            ));
        }
        lines.extend(single);
        Self { solid, lines }
    }

    /// What the lines cover.
    pub fn bands(&self, datum: Datum) -> Region {
        let band = |wall: &Wall| {
            datum.stroke(&wall.along.iter().copied().map(DVec2::from).collect::<Vec<_>>(), wall.thickness)
        };
        Region::union_of(&self.lines.iter().map(band).collect::<Vec<_>>())
    }
}

/// Inside the outer faces of the walls, with their gaps bridged.
pub(super) struct Enclosure {
    pub ground: Region,
    /// With the halls behind still wider gaps.
    pub widest: Region,
}

impl Enclosure {
    pub fn of(walls: &Region, has_wide_entrance: bool, report: &mut ImportReport) -> Self {
        let outside = walls.filled().simplified(DETAIL_M);
        let across = |gap_m: f64| outside.grown(gap_m / 2.0).filled().grown(-gap_m / 2.0);
        let [narrow, wide] = WIDEST_GAPS_M.map(across);
        let floor_m2 = |ground: &Region| ground.area_m2() - walls.area_m2();
        let with_halls = |within: &Region| {
            let (known, is_wall) = (narrow.union_with(&outside), outside.grown(0.05).locator());
            let is_open = {
                let is_within = within.union_with(&known).grown(-0.1).locator();
                move |side: &Segment| !is_wall(side.middle()) && !is_within(side.middle())
            };
            let length_m = |sides: &mut dyn Iterator<Item = Segment>| {
                sides.map(|side| f64::from(side.span().length())).sum::<f64>()
            };
            let is_a_hall = |bay: &Region| {
                bay.area_m2() > 10.0
                    && length_m(&mut bay.edges().filter(&is_open)) < MOST_OPEN_SHARE * length_m(&mut bay.edges())
            };
            let halls: Vec<Region> = within.without(&known).patches().filter(is_a_hall).collect();
            (!halls.is_empty()).then(|| Region::union_of(halls.iter().chain([&known])).closed(0.02))
        };
        let widest = with_halls(&across(WIDEST_ENTRANCE_M));
        let (ground, gap_m) = match (widest.clone().filter(|_| has_wide_entrance), with_halls(&wide)) {
            (Some(widest), _) => (widest, WIDEST_ENTRANCE_M),
            _ if 2.0 * floor_m2(&narrow) < floor_m2(&wide) => (wide, WIDEST_GAPS_M[1]),
            (None, Some(halls)) => (halls, WIDEST_GAPS_M[1]),
            (None, None) => (narrow, WIDEST_GAPS_M[0]),
        };
        report.guess(format!("that the floor is what the walls enclose, across gaps of up to {gap_m} m"));
        // Growing and shrinking cuts off sharp corners. Ending just within the faces leaves no film of floor outside them.
        let ground = ground.union_with(&outside).filled().simplified(DETAIL_M).grown(-4.0 * DETAIL_M);
        Self { widest: widest.unwrap_or_else(|| ground.clone()), ground }
    }
}

fn between_faces(lines: &[Vec<DVec2>], datum: Datum) -> Region {
    let strokes = Region::union_of(&lines.iter().map(|line| datum.stroke(line, HAIRLINE_M)).collect::<Vec<_>>());
    let is_pocket = |space: &Region| {
        space.area_m2() < LARGEST_POCKET_M2 || space.simplified(0.01).grown(-WIDEST_POCKET_M / 2.0).is_empty()
    };
    let pockets: Vec<Region> = strokes.filled().without(&strokes).patches().filter(is_pocket).collect();
    let reach_m = (WIDEST_CAVITY_M - HAIRLINE_M) / 2.0;
    let stroked = Region::union_of(pockets.iter().chain([&strokes]));
    // Shrinking by a whole hairline wipes out the lines that have no partner.
    stroked.grown(reach_m).grown(-reach_m - HAIRLINE_M).grown(HAIRLINE_M / 2.0).simplified(DETAIL_M)
}

/// The stretches of the lines that are not faces of the solid.
fn apart_from(solid: &Region, lines: &[Vec<DVec2>], datum: Datum) -> Vec<Vec<DVec2>> {
    const PROBES: u32 = 6;
    let is_on_solid = solid.grown(1.5 * HAIRLINE_M).locator();
    let is_face = |from: DVec2, to: DVec2| {
        (0..=PROBES).all(|probe| is_on_solid(datum.local(from.lerp(to, f64::from(probe) / f64::from(PROBES)))))
    };
    let stretches = lines.iter().flat_map(|line| line.chunk_by(|&from, &to| !is_face(from, to)));
    stretches.filter(|stretch| stretch.len() >= 2).map(<[DVec2]>::to_vec).collect()
}

/// A scene's wall reaches half its thickness past its ends. They are drawn back, so that a gap keeps its width.
fn wall(line: &[DVec2], thickness_m: f64) -> Option<Wall> {
    let thickness = point_of(DVec2::splat(thickness_m.min(THICKEST_WALL_M))).x;
    let mut line = line.to_vec();
    line.dedup();
    if line.len() >= 2 && !is_closed(&line) {
        for _ in ["start", "end"] {
            line[0] = line[0].move_towards(line[1], (thickness / 2.0).min(0.45 * line[0].distance(line[1])));
            line.reverse();
        }
    }
    let mut along: Vec<Point> = line.into_iter().map(point_of).collect();
    along.dedup();
    (along.len() >= 2).then_some(Wall { along, thickness })
}
