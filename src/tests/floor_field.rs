//! The floor-field model: chances worked out from its definition, and the rules that hold on any scene.

use std::collections::HashSet;

use crate::analysis::Fate;
use crate::scene::Scene;
use crate::sim::{FloorId, Frame, PersonId, Quantity, Simulation, Site};
use crate::tests::support::*;
use bevy::math::{Vec2, vec2};

const VARIANTS: [&str; 4] = ["Basic", "DirectionalFlow", "VisualField", "RemainderVisualField"];
const SUBJECT: PersonId = PersonId(0);
/// The own cell, then west, east, south and north.
const STEPS: [Vec2; 5] = [Vec2::ZERO, vec2(-0.5, 0.0), vec2(0.5, 0.0), vec2(0.0, -0.5), vec2(0.0, 0.5)];

/// Seven cells by five. `P` is at column 2, row 2; `o` stand still; `X` is the exit.
///
/// ```text
/// 4  . . . . . . .
/// 3  . . . o . . .
/// 2  . . P . o . X
/// 1  . . o . . . .
/// 0  . . . . . . .
/// ```
fn small_grid(parameters: &str, speed_m_s: f32, more: &str) -> Scene {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 3.5, 2.5)], exits: [Exit(name: "X", area: Rect(3, 1, 3.5, 1.5), kind: Area)], {more}
        crowds: [Crowd(at: [(1.25, 1.25)], speed: Fixed({speed_m_s})),
                 Crowd(at: [(1.75, 1.75), (2.25, 1.25), (1.25, 0.75)], speed: Fixed(1), delay: Fixed(999))]"#
    );
    scene(&format!("model: FloorField, floor_field: ({parameters}),"), &floor)
}

/// The subject's chances in the order of `STEPS`. They are so slow that they have chosen an exit but not yet moved.
fn chances(parameters: &str, more: &str) -> [f32; 5] {
    let mut simulation = start(&small_grid(parameters, 0.05, more));
    simulation.step();
    assert_eq!(simulation.frame().people[0].position, vec2(1.25, 1.25));
    chances_now(&simulation)
}

fn chances_now(simulation: &Simulation) -> [f32; 5] {
    let (here, offered) = (simulation.frame().people[0].position, simulation.cell_chances(SUBJECT));
    STEPS.map(|step| offered.iter().find(|cell| cell.centre == here + step).map_or(0.0, |cell| cell.chance))
}

const TAKEN: f32 = f32::NEG_INFINITY;

#[track_caller]
fn assert_sums(chances: [f32; 5], sums: [f32; 5]) {
    let total: f32 = sums.iter().map(|sum| sum.exp()).sum();
    let expected = sums.map(|sum| sum.exp() / total);
    assert!(chances.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-5), "{chances:?} against {expected:?}");
}

#[test]
fn basic_chances_follow_the_static_field() {
    // Steps to the exit: 4 from the own cell, 5 from west and north, 3 from east. kS is 2.
    assert_sums(chances("variant: Basic", ""), [-8.0, -10.0, -6.0, TAKEN, -10.0]);
    assert!((chances("variant: Basic", "")[2] - 0.853_27).abs() < 1e-5);
}

#[test]
fn directional_flow_adds_the_occupied_cells_ahead_and_the_nearest_exit() {
    // A quarter of radius 2 is the three cells in the next line and the one straight beyond.
    // O: from west none, from east 1, from north none. From the own cell: west 0, east 2, south 1, north 1.
    let own = (2.0 + 0.5 + 1.0 + 1.0) / 4.0;
    let sums =
        [-8.0 + own + 2.0 / 4.0, -10.0 + 2.0 + 2.0 / 5.0, -6.0 + 1.0 + 2.0 / 3.0, TAKEN, -10.0 + 2.0 + 2.0 / 5.0];
    assert_sums(chances("variant: DirectionalFlow", ""), sums);
}

/// C: within 4 cells of the exit lie 4 cells of its column, 5 of each of the next three, and P. Three are occupied.
const EMPTY_BEFORE_THE_EXIT: f32 = 17.0;

fn visual_field_sums() -> [f32; 5] {
    // V: from west 3 (the fourth is wall), from east 3 (one is occupied), from north 3 (the fourth is wall).
    // From the own cell: west 4, east 2, south 3, north 3. The exit lies to the east.
    let exit = |steps: f32| 0.1 * EMPTY_BEFORE_THE_EXIT + 2.0 / steps;
    [-8.0 + (0.5 * 12.0 + exit(4.0)) / 4.0, -10.0 + 1.5, -6.0 + 1.5 + exit(3.0), TAKEN, -10.0 + 1.5]
}

#[test]
fn the_visual_field_adds_the_empty_cells_ahead_and_the_exits_that_way() {
    assert_sums(chances("variant: VisualField", ""), visual_field_sums());
}

#[test]
fn the_remainder_visual_field_adds_the_occupied_cells_of_the_other_quarters() {
    // RV: from west 1, from east 2, from north 2. The own cell sees 3, so west 3, east 1, south 2, north 2.
    let remainders = [8.0 / 4.0, 1.0, 2.0, 0.0, 2.0];
    let sums = std::array::from_fn(|step| visual_field_sums()[step] + 0.5 * remainders[step]);
    assert_sums(chances("", ""), sums);
}

#[test]
fn a_thin_wall_hides_cells_and_bars_the_step() {
    // Between the subject and the west, from the bottom to the top. West is gone; the own cell's west quarter is
    // empty of cells, and its south and north quarters lose one each, as does the north quarter seen from north.
    let wall = "walls: [Wall(along: [(1, 0), (1, 2.5)], thickness: 0.02)],";
    let sums = [-8.0 + 0.5 * (0.0 + 2.0 + 2.0 + 2.0) / 4.0, TAKEN, -6.0 + 1.5, TAKEN, -10.0 + 1.0];
    assert_sums(chances("variant: VisualField, k_c: 0, k_e: 0", wall), sums);
}

#[test]
fn a_trace_draws_and_a_fire_repels() {
    let fire = "fires: [Fire(at: (3.25, 0.25), growth: UltraFast)],";
    let mut scene = small_grid("variant: Basic, k_s: 0, k_d: 0.7, k_f: 3, decay: 0.01, diffusion: 0", 1.0, fire);
    scene.floors[0].exits[0].opens = 500.0;
    let mut simulation = start(&scene);
    let (mut seen_units, mut seen_heat) = (0.0_f32, 0.0_f32);
    for _ in 0..24 {
        simulation.step();
        let [units, heat] =
            [Quantity::DynamicField, Quantity::Exposure].map(|field| simulation.map(FloorId(0), field).unwrap());
        let (here, chances) = (simulation.frame().people[0].position, chances_now(&simulation));
        let sum =
            |step: usize| 0.7 * units.at(here + STEPS[step]).unwrap() - 3.0 * heat.at(here + STEPS[step]).unwrap();
        if chances[0] > 0.0 {
            assert_sums(chances, std::array::from_fn(|step| if chances[step] > 0.0 { sum(step) } else { TAKEN }));
            (seen_units, seen_heat) = (seen_units.max(units.at(here).unwrap()), seen_heat.max(heat.at(here).unwrap()));
        }
    }
    assert!(seen_units >= 2.0 && seen_heat > 0.02, "{seen_units} units, {seen_heat} kW/m2");
}

#[test]
fn people_step_with_those_chances_and_the_slow_in_proportion() {
    const RUNS: u64 = 4000;
    let parameters = "k_s: 0.3, k_c: 0.02";
    for speed_m_s in [1.0, 0.5] {
        let site = Site::new(&small_grid(parameters, speed_m_s, "")).unwrap();
        let mut counts = [0.0_f32; 5];
        for seed in 0..RUNS {
            let mut simulation = Simulation::on_site(&site, seed);
            simulation.step();
            let step = simulation.frame().people[0].position - vec2(1.25, 1.25);
            counts[STEPS.iter().position(|&known| known == step).unwrap()] += 1.0;
        }
        for (count, chance) in counts.into_iter().zip(chances(parameters, "")).skip(1) {
            let expected = speed_m_s * chance * RUNS as f32;
            assert!((count - expected).abs() <= 4.0 * expected.sqrt(), "{counts:?} at {speed_m_s} m/s");
        }
    }
}

#[test]
fn huge_weights_do_not_overflow() {
    assert_eq!(chances("k_s: 1000, k_v: 1000, k_c: 1000, k_rv: 1000", ""), [0.0, 0.0, 1.0, 0.0, 0.0]);
}

#[test]
fn an_extended_variant_with_its_weights_at_zero_is_the_basic_one() {
    let hash =
        |parameters: String| run(&open("study-hall", &[&format!("floor_field=({parameters})")])).summary.state_hash;
    let basic = hash("variant: Basic".to_owned());
    for variant in &VARIANTS[1..] {
        assert_eq!(hash(format!("variant: {variant}, k_o: 0, k_e: 0, k_v: 0, k_c: 0, k_rv: 0")), basic, "{variant}");
        assert_ne!(hash(format!("variant: {variant}")), basic, "{variant}");
    }
}

#[test]
fn a_contest_goes_by_weight() {
    const RUNS: u64 = 2000;
    let floor = r#"walkable: [Rect(0, 0, 1.5, 0.5)], exits: [Exit(name: "Middle", area: Rect(0.5, 0, 1, 0.5))],
        crowds: [Crowd(at: [(0.25, 0.25)], profile: "yielding"), Crowd(at: [(1.25, 0.25)], speed: Fixed(1))]"#;
    for (weight, share) in [(1.0, 0.5), (0.25, 0.2)] {
        let profile = format!(r#"Profile(name: "yielding", speed: Fixed(1), contest_weight: {weight})"#);
        let site =
            Site::new(&scene(&format!("model: FloorField, floor_field: (k_s: 50), profiles: [{profile}],"), floor))
                .unwrap();
        let is_first = |&seed: &u64| {
            matches!(
                finish(Simulation::on_site(&site, seed)).record.people[0].unwrap().fate,
                Some(Fate::Left { time_s: 0.5, .. })
            )
        };
        let won = (0..RUNS).filter(is_first).count() as f64 / RUNS as f64;
        assert!((won - share).abs() < 0.035, "{won} at weight {weight}");
    }
}

#[test]
fn a_unit_of_the_dynamic_field_is_left_by_each_step_and_half_vanish_in_the_next() {
    let floor = r#"walkable: [Rect(0, 0, 60, 40)], exits: [Exit(name: "End", area: Rect(59, 0, 60, 40))],
        crowds: [Crowd(area: Rect(0, 0, 40, 40), count: 1500, speed: Fixed(1))]"#;
    let mut simulation = start(&scene("model: FloorField,", floor));
    let mut units = 0.0;
    for _ in 0..10 {
        let before = simulation.frame();
        simulation.step();
        let moved =
            before.people.iter().zip(simulation.frame().people).filter(|(a, b)| a.position != b.position).count()
                as f32;
        let field = simulation.map(FloorId(0), Quantity::DynamicField).unwrap();
        let now: f32 = field.values.iter().filter(|value| !value.is_nan()).sum();
        assert!((now - moved - units / 2.0).abs() <= 2.0 * units.sqrt(), "{now} from {units} and {moved} steps");
        units = now;
    }
}

/// No two on one cell, and nobody through a wall or further than a cell.
pub fn check_cells(scene: &Scene) -> Run {
    let (site, mut before) = (Site::new(scene).unwrap(), Frame::default());
    let walls: Vec<Vec<_>> = site.floors().iter().map(|floor| floor.walkable.edges().collect()).collect();
    watch(scene, |frame| {
        let mut taken = HashSet::new();
        for person in frame.people.iter().filter(is_on_the_floor) {
            let cell = site.to_scene(person.position) * 2.0 - 0.5;
            assert!((cell - cell.round()).abs().max_element() < 0.01, "{person:?} is off centre");
            assert!(
                taken.insert((cell.round().as_ivec2(), (person.elevation_m * 10.0).round() as i32)),
                "{person:?} shares a cell"
            );
            let on_the_same_floor = |earlier: &&crate::sim::PersonFrame| {
                is_on_the_floor(earlier) && earlier.footing == person.footing && person.stair.is_none()
            };
            if let Some(earlier) =
                before.person(person.id).filter(on_the_same_floor).filter(|_| frame.people.len() < 400)
            {
                let step = crate::geometry::Segment::new(earlier.position, person.position);
                let is_round_a_loop = !scene.floors[0].loops.is_empty();
                let is_a_step =
                    step.span().length() <= 0.5 && !walls[person.floor.index()].iter().any(|wall| wall.crosses(step));
                assert!(is_a_step || is_round_a_loop, "{earlier:?} to {person:?}");
            }
        }
        before = frame.clone();
    })
}

#[test]
fn no_two_people_ever_share_a_cell_under_any_variant() {
    for variant in VARIANTS {
        let change = format!("floor_field.variant={variant}");
        for name in ["one-room", "two-boats", "rimea-8", "rimea-13", "imo-8", "two-corridors"] {
            check_cells(&open(name, &["model=FloorField", &change])).assert_everyone_left();
        }
    }
}

#[test]
fn every_bundled_scene_runs_to_its_end_on_cells() {
    for bundled in crate::scene::BUNDLED.iter().filter(|bundled| !bundled.name.starts_with("museum")) {
        let scene = open(bundled.name, &["model=FloorField"]);
        // It must keep the coordinates of its tracks, in which the gate's posts stand on the centres of two cells.
        if bundled.name == "measured-gate" {
            assert_mentions(&start(&scene).site().warnings()[0].message, &["grid closes a door"]);
        } else {
            assert_ended_as_meant(bundled.name, &check_cells(&scene).summary);
        }
    }
}

#[test]
fn stairs_at_a_slant_and_marked_stairwells_lead_down() {
    let text = r#"Scene(version: 1, model: FloorField, floors: [
        Floor(walkable: [Rect(0.13, 0, 20, 20)], exits: [Exit(name: "Strip", area: Rect(0.13, 8, 0.2, 10))],
              stairs: [Stair(from: (6, 5), to: (11, 9), width: 1.6)]),
        Floor(walkable: [Rect(0, 0, 20, 20)], crowds: [Crowd(area: Rect(0, 12, 20, 20), count: 60)]),
        Floor(walkable: [Rect(0, 0, 20, 20)], crowds: [Crowd(area: Rect(0, 0, 20, 10), count: 60)],
              stairwells: [Stairwell(area: Rect(17, 17, 19, 19), leads: Down)])])"#;
    check_cells(&parse(text)).assert_everyone_left();
}

#[test]
fn a_full_boat_sends_the_rest_on_and_delays_are_kept() {
    let floor = r#"walkable: [Rect(0, 0, 40, 6)], crowds: [Crowd(area: Rect(4, 0, 14, 6), count: 50, delay: Fixed(12))],
        exits: [Exit(name: "Near", area: Rect(0, 2, 1, 4), capacity: 10), Exit(name: "Far", area: Rect(39, 2, 40, 4))]"#;
    for news in ["Instant", "Circle(speed: 0.5)", "WordOfMouth(range: 2)"] {
        let run = check_cells(&scene(&format!("model: FloorField, routing: Nearest, news: {news},"), floor));
        assert_eq!(run.counts(), [10, 40], "{news}");
        assert!(run.summary.exits[0].first_s.unwrap() > 12.0);
    }
}

#[test]
fn the_step_suits_the_fastest() {
    let step_s = |speed_m_s| Site::new(&small_grid("", speed_m_s, "")).unwrap().step_s();
    assert_eq!([0.5, 1.0, 2.0].map(step_s), [0.5, 0.5, 0.25]);
}

fn door_site(middle_m: f32, width_m: f32, model: &str) -> Site {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 10, 6)], walls: [Wall(along: [(5, 0), (5, 6)])], doors: [Door(at: (5, {middle_m}), width: {width_m})],
        obstacles: [Circle((2, 1), 0.4)], exits: [Exit(name: "Out", area: Rect(9, 0, 10, 6))], crowds: [Crowd(at: [(1, 3)])]"#
    );
    Site::new(&scene(&format!("model: {model},"), &floor)).unwrap()
}

#[test]
fn a_door_that_the_grid_closes_or_much_changes_gets_a_warning() {
    let warnings = |site: Site| site.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n");
    assert_mentions(
        &warnings(door_site(3.0, 0.48, "FloorField")),
        &["closes a door", "0.48 m becomes 0.0 m", "no way out"],
    );
    assert_mentions(&warnings(door_site(3.25, 0.9, "FloorField")), &["much changes a door", "0.90 m becomes 0.5 m"]);
    assert_mentions(&warnings(door_site(3.0, 0.6, "FloorField")), &["0.60 m becomes 1.0 m"]);
    assert_eq!(warnings(door_site(3.0, 0.9, "FloorField")), "");
    assert_eq!(warnings(door_site(3.0, 0.48, "SocialForce")), "");
}

#[test]
fn nobody_slips_through_a_slit_that_a_row_of_cells_runs_through() {
    assert_eq!(finish(Simulation::on_site(&door_site(3.25, 0.2, "FloorField"), 1)).summary.headcount.stranded, 1);
}

#[test]
fn a_long_row_of_exits_holds_nobody_at_its_middle() {
    let floor = r#"walkable: [Rect(0, 0, 150, 3)], crowds: [Crowd(area: Rect(0, 0, 20, 3), count: 20)],
        parts: [Part(at: (25, 3), repeat: 12, step: (10, 0), walkable: [Rect(0, 0, 1, 2)], exits: [Exit(name: "Boat", area: Rect(0, 1, 1, 2))])]"#;
    let run = run(&scene("model: FloorField, routing: Nearest, duration: 200,", floor));
    run.assert_everyone_left();
    assert_eq!(run.counts()[0], 20);
    let summing_all =
        scene("model: FloorField, routing: Nearest, duration: 200, floor_field: (exits_weighed: 12),", floor);
    assert!(finish(start(&summing_all)).counts()[0] < 20);
}
