//! Puts the stairs that were found into the scene, so that people can reach both their ends.

use crate::geometry::{Region, Segment, Vec2};
use crate::import::datum::Datum;
use crate::import::ground::{HALF_BODY_M, WalkableFloors};
use crate::import::{ImportReport, Imported};
use crate::scene::{InputError, Layout, Leads, Scene, Shape, Stair, StairKind, Stairwell};

/// Floor is laid for so far before each end, where the plan leaves a gap.
const LANDING_M: f32 = 1.0;
/// An end that opens on so much floor is no dead end.
const ROOMY_M2: f64 = 12.0;
const LEAST_ROOM_M2: f64 = 0.3;
const SURROUNDINGS_M: f32 = 8.0;
const WALL_M: f32 = 0.05;

pub(in crate::import) struct FoundStair {
    /// The lower one and the upper one.
    pub floors: [usize; 2],
    pub area: Shape,
    /// What it might be, the likelier first. With none that fits, it becomes a stairwell.
    pub ways: Vec<Stair>,
}

pub(in crate::import) fn add_stairs(imported: &mut Imported, found: Vec<FoundStair>) -> Result<(), InputError> {
    let Imported { scene, report, evidence, .. } = imported;
    let ground = WalkableFloors::of(scene)?;
    let (datum, walls) = (ground.datum, evidence.iter().map(|it| ground.datum.union(&it.walls)).collect::<Vec<_>>());
    let mut placed = Vec::new();
    for stair in &found {
        let near = Region::from(datum.region(&stair.area).bounds().grown(SURROUNDINGS_M));
        let [floors, walls] = [&ground.floors, &walls].map(|all| stair.floors.map(|floor| all[floor].within(&near)));
        let fits = stair.ways.iter().filter_map(|way| Fit::of(way, &floors, &walls, datum));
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
        scene.floors[lower].stairs.push(Stair { up_to, ..way.clone() });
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
        report.guess("which way the stairs rise, from the floor before their ends");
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
        let width = stair.ways.first().map(|way| way.width as f32).filter(|&width_m| width_m >= 0.5);
        scene.floors[floor].walkable.push(area.clone());
        scene.floors[floor].stairwells.push(Stairwell { width, ..Stairwell::new(area.clone(), leads) });
    }
}

struct Fit<'a> {
    way: &'a Stair,
    /// Before its foot and its head.
    landings: [Region; 2],
    /// What can be reached from the end that has less.
    room_m2: f64,
}

impl<'a> Fit<'a> {
    fn of(way: &'a Stair, floors: &[Region; 2], walls: &[Region; 2], datum: Datum) -> Option<Self> {
        let (foot, turn, width_m) = (datum.local(way.from), datum.local(way.to), way.width as f32);
        let along = (turn - foot).try_normalize().filter(|_| foot.distance(turn) >= 2.0 && width_m >= 0.5)?;
        let (well, head, onward) = match way.kind {
            StairKind::Straight | StairKind::Ramp => (Region::strip(Segment::new(foot, turn), width_m), turn, along),
            kind => {
                let aside =
                    along.perp() * (width_m + WALL_M) * if kind == StairKind::SwitchbackLeft { 1.0 } else { -1.0 };
                let middle = Segment::new(foot + aside / 2.0, turn + aside / 2.0 + along * width_m);
                (Region::strip(middle, 2.0 * width_m + WALL_M), foot + aside, -along)
            }
        };
        let well = well.grown(WALL_M.into());
        let end = |index: usize, at: Vec2, away: Vec2| {
            let before = at + away * 0.4;
            let free =
                Region::strip(Segment::new(at - away * 0.02, at + away * LANDING_M), width_m).without(&walls[index]);
            let landing = free.patches().find(|patch| patch.contains(before) && patch.contains(at + away * 0.1))?;
            let reach = floors[index].union_with(&landing).without(&well).grown(-HALF_BODY_M);
            let room = reach.patches().find(|patch| patch.closest_point(before).distance(before) < 0.2)?;
            let room_m2 = room.without(&landing).area_m2();
            (room_m2 > LEAST_ROOM_M2).then(|| (landing.without(&floors[index].grown(-0.01)), room_m2))
        };
        let ((below, below_m2), (above, above_m2)) = (end(0, foot, -along)?, end(1, head, onward)?);
        let landings = [below, above].map(|gap| if gap.closed(-0.02).is_empty() { Region::default() } else { gap });
        Some(Self { way, landings, room_m2: below_m2.min(above_m2).min(ROOMY_M2) })
    }
}
