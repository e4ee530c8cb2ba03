//! Puts the stairs that were found into the scene, so that people can reach both their ends.

use crate::geometry::{Region, Segment};
use crate::import::datum::Datum;
use crate::import::ground::{HALF_BODY_M, WalkableFloors};
use crate::import::rectangle::Rectangle;
use crate::import::{ImportReport, Imported};
use crate::scene::{
    Flight, InputError, Layout, Leads, Scene, Shape, Stair, StairEnd, StairKind, StairLayout, Stairwell,
};

/// Floor is laid for so far before each end, where the plan leaves a gap.
const LANDING_M: f32 = 1.0;
/// An end that opens on so much floor is no dead end.
const ROOMY_M2: f64 = 12.0;
const LEAST_ROOM_M2: f64 = 0.3;
const SURROUNDINGS_M: f32 = 8.0;
/// A scene's flight is over 2 m long.
pub(in crate::import) const SHORTEST_FLIGHT_M: f32 = 2.01;
const CRACK_M: f64 = 0.1;
const GRAZE_M: f64 = 0.04;
const SHORTENED_BY_M: f32 = 0.05;

pub(in crate::import) struct FoundStair {
    /// The lower one and the upper one.
    pub floors: [usize; 2],
    pub area: Shape,
    /// What it might be, the likelier first. With none that fits, it becomes a stairwell.
    pub ways: Vec<WayUp>,
    /// That of the ways.
    pub datum: Datum,
}

#[derive(Clone, Copy)]
pub(in crate::import) struct WayUp {
    /// From its foot.
    pub first_flight: Rectangle,
    pub kind: StairKind,
}

impl WayUp {
    /// To a centimetre.
    fn width_m(self) -> f64 {
        (f64::from(self.first_flight.breadth_m) * 100.0).round() / 100.0
    }

    fn plan(self) -> StairLayout {
        let (centre_line, width_m) = (self.first_flight.centre_line(), self.width_m() as f32);
        StairLayout::new(Flight { centre_line, width_m, low_m: 0.0, high_m: 0.0, has_steps: true }, self.kind)
    }

    /// A scene's landing is as deep as its flight is wide. Where the real one is less deep, the flight gives way.
    fn clear_of(self, walls: &Region) -> Option<Self> {
        let shortened = |way: &Self| {
            let Rectangle { centre, along, length_m, .. } = way.first_flight;
            let (centre, length_m) = (centre - along * SHORTENED_BY_M / 2.0, length_m - SHORTENED_BY_M);
            Some(Self { first_flight: Rectangle { centre, length_m, ..way.first_flight }, ..*way })
        };
        let is_possible = |way: &Self| way.first_flight.length_m >= SHORTEST_FLIGHT_M && way.width_m() >= 0.5;
        // Its sides may graze the walls that they run along.
        let is_clear = |way: &Self| way.plan().landing.grown(-GRAZE_M).within(walls).is_empty();
        std::iter::successors(Some(self), shortened).take_while(is_possible).find(is_clear)
    }
}

pub(in crate::import) fn add_stairs(imported: &mut Imported, found: Vec<FoundStair>) -> Result<(), InputError> {
    let Imported { scene, report, evidence, .. } = imported;
    let ground = WalkableFloors::of(scene)?;
    let (datum, walls) = (ground.datum, evidence.iter().map(|it| ground.datum.union(&it.walls)).collect::<Vec<_>>());
    let mut placed = Vec::new();
    for stair in &found {
        let near = Region::from(datum.region(&stair.area).bounds().grown(SURROUNDINGS_M));
        let [floors, walls] = [&ground.floors, &walls].map(|all| stair.floors.map(|floor| all[floor].within(&near)));
        // Within what was drawn as stair, a wall is its own railing or well.
        let around = walls[0].without(&datum.region(&stair.area));
        let ways = stair.ways.iter().map(|way| {
            let centre = datum.local(stair.datum.point(way.first_flight.centre));
            WayUp { first_flight: Rectangle { centre, ..way.first_flight }, ..*way }
        });
        let fits = ways.filter_map(|way| Fit::of(way.clear_of(&around)?, &floors, &walls));
        // Of equals the last is the greatest.
        let Some(Fit { way, landings, .. }) = fits.rev().max_by(|a, b| a.room_m2.total_cmp(&b.room_m2)) else {
            add_stairwells(stair, scene, &walls, datum, report);
            continue;
        };
        for (floor, landing) in stair.floors.into_iter().zip(landings) {
            scene.floors[floor].walkable.extend(datum.shape(&landing));
        }
        let [lower, upper] = stair.floors;
        let up_to = (upper != lower + 1).then(|| scene.floor_name(upper));
        let Segment { start, end } = way.first_flight.centre_line();
        let ends = Stair::new(datum.point(start), datum.point(end));
        scene.floors[lower].stairs.push(Stair { up_to, width: way.width_m(), kind: way.kind, ..ends });
        placed.push((stair, walls));
    }
    // One stair's well may have taken the floor before another.
    while let Some([floor, index]) = first_misfit(scene) {
        scene.floors[floor].stairs.remove(index);
        let mut on_that_floor = (0..placed.len()).filter(|&other| placed[other].0.floors[0] == floor);
        if let Some((stair, walls)) = on_that_floor.nth(index).map(|other| placed.remove(other)) {
            add_stairwells(stair, scene, &walls, datum, report);
        }
    }
    if placed.iter().any(|(stair, _)| stair.ways.len() > 1) {
        report.guess("which way the stairs rise and turn, from the floor before their ends");
    }
    Ok(())
}

/// Its floor, and its place among that floor's stairs.
fn first_misfit(scene: &Scene) -> Option<[usize; 2]> {
    let bare = WalkableFloors::bare(scene);
    let problems = bare.problems().into_iter().chain(Layout::of(&bare).err().into_iter().flatten());
    problems.filter(|problem| problem.is_error()).find_map(|problem| {
        match problem.path.list_items().collect::<Vec<_>>()[..] {
            [("floors", floor), ("stairs", index), ..] => Some([floor, index]),
            _ => None,
        }
    })
}

fn add_stairwells(stair: &FoundStair, scene: &mut Scene, walls: &[Region; 2], datum: Datum, report: &mut ImportReport) {
    let [lower, upper] = stair.floors;
    let free = datum.region(&stair.area).grown(HALF_BODY_M).without(&walls[0]).without(&walls[1]);
    let largest = free.patches().max_by(|a, b| a.area_m2().total_cmp(&b.area_m2()));
    let Some(area) = largest.and_then(|area| datum.shape(&area)).filter(|_| upper == lower + 1) else {
        return report.skip("stairs that fit between no two floors", 1);
    };
    report.mend("stairs that wind, turn a corner or do not fit, by making stairwells of them", 1);
    for (floor, leads) in [(lower, Leads::Up), (upper, Leads::Down)] {
        let width = stair.ways.first().map(|way| way.width_m() as f32).filter(|&width_m| width_m >= 0.5);
        scene.floors[floor].walkable.push(area.clone());
        scene.floors[floor].stairwells.push(Stairwell { width, ..Stairwell::new(area.clone(), leads) });
    }
}

struct Fit {
    way: WayUp,
    /// Before its foot and its head.
    landings: [Region; 2],
    /// What can be reached from the end that has less.
    room_m2: f64,
}

impl Fit {
    fn of(way: WayUp, floors: &[Region; 2], walls: &[Region; 2]) -> Option<Self> {
        let StairLayout { well, mouths, .. } = way.plan();
        let end = |index: usize| {
            let (StairEnd { at, width_m, .. }, away) = (mouths[index], -mouths[index].inward);
            let before = at + away * 0.4;
            let free =
                Region::strip(Segment::new(at - away * 0.02, at + away * LANDING_M), width_m).without(&walls[index]);
            let is_the_way = |patch: &Region| patch.contains(before) && patch.contains(at + away * 0.1);
            // A crack round the end of a wall is no way.
            free.closed(-CRACK_M).patches().find(is_the_way)?;
            let landing = free.patches().find(is_the_way)?;
            let reach = floors[index].union_with(&landing).without(&well).grown(-HALF_BODY_M);
            let room = reach.patches().find(|patch| patch.closest_point(before).distance(before) < 0.2)?;
            let room_m2 = room.without(&landing).area_m2();
            (room_m2 > LEAST_ROOM_M2).then(|| (landing.without(&floors[index].grown(-0.01)), room_m2))
        };
        let ((below, below_m2), (above, above_m2)) = (end(0)?, end(1)?);
        let landings = [below, above].map(|gap| if gap.closed(-0.02).is_empty() { Region::default() } else { gap });
        Some(Self { way, landings, room_m2: below_m2.min(above_m2).min(ROOMY_M2) })
    }
}
