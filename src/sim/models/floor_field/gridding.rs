//! What the floor field's cells make of a scene: whether they are too many, which doors they change, and the step.

use bevy::math::{DVec2, Vec2};

use crate::geometry::{Bounds, Region, Segment, Side, Walls};
use crate::scene::{Factors, FieldPath, Problem, SPEED_M_S, Scene};
use crate::sim::building::{Building, CELL_M, CrowdSite, FloorSite};
use crate::sim::common::LayerId;
use crate::sim::navigation::{CellRoutes, KnownFires, Routes};

const MOST_CELLS: usize = 20_000_000;
const MOST_CELLS_IN_ALL_FIELDS: usize = 250_000_000;
/// Narrower than this is no door, and a wider one cannot change by much.
const DOORS_M: std::ops::RangeInclusive<f32> = 0.39..=2.0;
const MUCH: f32 = 0.26;
/// An obstacle that is smaller than this and touches no wall is furniture, and the gaps around it are not doors.
const FURNITURE_M: f32 = 4.0;

pub(super) fn check_size(building: &Building) -> Result<(), Problem> {
    let cells =
        (0..).map(LayerId).zip(&building.layers).map(|(id, layer)| (building.grid_over(id, CELL_M).len(), layer));
    let (in_all, in_fields) = cells.fold((0, 0), |(in_all, in_fields), (cells, layer)| {
        (in_all + cells, in_fields + (layer.fields_m2() / (CELL_M * CELL_M)) as usize)
    });
    if in_all > MOST_CELLS || in_fields > MOST_CELLS_IN_ALL_FIELDS {
        let message = format!(
            "the floor field needs {in_all} cells here, and {in_fields} over all exits, stairs and places; \
             the limits are {MOST_CELLS} and {MOST_CELLS_IN_ALL_FIELDS}"
        );
        return Err(Problem::error(FieldPath::of("model"), message).with_help("use SocialForce, or a part of the plan"));
    }
    Ok(())
}

/// A door and what the cells make of it.
struct Gap {
    middle: Vec2,
    width_m: f32,
    on_cells_m: f32,
}

impl Gap {
    fn change(&self) -> f32 {
        (self.on_cells_m / self.width_m - 1.0).abs()
    }
}

/// For each floor, a warning of the doors that the cells close, and one of those that they change by much.
pub(super) fn door_warnings(building: &Building, routes: &Routes) -> Vec<Problem> {
    let mut warnings = Vec::new();
    for floor in &building.floors {
        let Some(cells) = routes.cells(floor.id.into(), KnownFires::None) else { continue };
        let gap = |door: Segment| Gap {
            middle: door.middle(),
            width_m: door.span().length(),
            on_cells_m: width_on_cells_m(door, cells),
        };
        let (closed, changed): (Vec<Gap>, Vec<Gap>) =
            doors(floor).into_iter().map(gap).filter(|gap| gap.change() > MUCH).partition(|gap| gap.on_cells_m == 0.0);
        for (gaps, verb) in [(closed, "closes"), (changed, "much changes")] {
            let Some(worst) = gaps.iter().max_by(|a, b| a.change().total_cmp(&b.change())) else { continue };
            let DVec2 { x, y } = building.origin + worst.middle.as_dvec2();
            let which = if gaps.len() == 1 { "a door".to_owned() } else { format!("{} doors", gaps.len()) };
            let message = format!(
                "the floor field's {CELL_M} m grid {verb} {which} on `{}`: at ({x:.1}, {y:.1}), {:.2} m becomes {:.1} m",
                floor.name, worst.width_m, worst.on_cells_m
            );
            let problem = Problem::warning(FieldPath::of("floors").index(floor.id.index()), message);
            warnings
                .push(problem.with_help(format!("a door keeps its width if its posts lie on multiples of {CELL_M} m")));
        }
    }
    warnings
}

/// The narrow places, however they were drawn: from each corner that juts out to the nearest wall across from it.
fn doors(floor: &FloorSite) -> Vec<Segment> {
    let is_furniture = |obstacle: &&Region| {
        obstacle.bounds().size().max_element() < FURNITURE_M
            && obstacle.grown(0.01).without(&floor.unfurnished).is_empty()
    };
    let furniture = Region::union_of(floor.obstacles.iter().filter(is_furniture));
    let walls = Walls::around(&floor.walkable.union_with(&furniture.grown(0.005)));
    let mut doors: Vec<Segment> = Vec::new();
    for wall in walls.all() {
        let spans = walls.spans_from(wall, *DOORS_M.end()).filter(|_| wall.ends_in_a_post());
        let Some(door) = spans.min_by(|a, b| a.span().length().total_cmp(&b.span().length())) else { continue };
        // The two faces of a wall give the same door twice.
        let middle = |door: &Segment| door.middle();
        if DOORS_M.contains(&door.span().length())
            && doors.iter().all(|known| middle(known).distance(middle(&door)) > 1.1)
        {
            doors.push(door);
        }
    }
    doors
}

fn width_on_cells_m(door: Segment, cells: CellRoutes) -> f32 {
    let grid = cells.grid();
    let slots = grid.cells_in(Bounds::around([door.start, door.end]).grown(CELL_M)).map(|cell| grid.index(cell));
    let steps = slots.flat_map(|slot| {
        let onward = cells.moves(slot).sides().filter(|side| matches!(side, Side::East | Side::North));
        onward.map(move |side| Segment::new(grid.centre_of(slot), grid.centre_of(side.of(slot, grid))))
    });
    // A slanting door is crossed by rows and by columns.
    steps.filter(|step| step.crosses(door)).count() as f32 * CELL_M / door.span().normalize().abs().element_sum()
}

/// Half a second, which is 1 m/s, or less to suit the fastest. In whole milliseconds, so that times read well.
pub(super) fn step_s(crowds: &[CrowdSite], scene: &Scene) -> f64 {
    let is_excitable = crowds.iter().any(|crowd| scene.excitement.reaches(&crowd.description));
    let hurry = if is_excitable { scene.excitement.speed_factor } else { 1.0 };
    let factors = Factors { speed: scene.factors.speed * hurry, ..scene.factors };
    let kinds = crowds.iter().flat_map(|crowd| &crowd.kinds);
    let speeds = kinds.flat_map(|kind| [Some(kind.speed), kind.stairs_up, kind.stairs_down]).flatten();
    let fastest_m_s = speeds.map(|speed| factors.speed_m_s(*SPEED_M_S.cut(speed).end())).fold(1.0, f32::max);
    f64::from((1000.0 * CELL_M / fastest_m_s).floor()) / 1000.0
}
