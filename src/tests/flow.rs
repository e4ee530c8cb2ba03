//! The graph flow.

use crate::analysis::steady_flow_per_s;
use crate::scene::{BUNDLED, Scene};
use crate::sim::Site;
use rayon::prelude::*;

use crate::tests::support::*;

/// What a metre of width carries from a full node: 2.5 ft/s times 0.325 for each 3 ft.
const JAMMED_PER_M_S: f64 = 2.5 * 0.325 / 0.9144;

fn fluid(settings: &str, floor: &str) -> Scene {
    scene(&format!("model: Flow, {settings}"), floor)
}

/// Runs to the end, and holds at every step that the nodes hold exactly those who are inside, and nobody is in a wall.
fn check_fluid(scene: &Scene) -> Run {
    inspect(scene, |simulation| {
        let (frame, flow) = (simulation.frame(), simulation.flow().unwrap());
        let inside = frame.people.iter().filter(is_on_the_floor).count();
        let in_nodes: f64 = flow.nodes.iter().map(|node| node.people).sum();
        assert_eq!(in_nodes + flow.leaving, inside as f64, "{} at {} s", scene.name, frame.time_s);
        assert_clear_of_walls(simulation, &frame, |_| 0.02);
    })
}

#[track_caller]
fn assert_carries(run: &Run, width_m: f64) {
    run.assert_everyone_left();
    let per_s = steady_flow_per_s(&run.record.departures_s()).unwrap();
    assert!((per_s / (JAMMED_PER_M_S * width_m) - 1.0).abs() < 0.03, "{per_s} /s through {width_m} m");
}

#[test]
fn the_published_times_are_met() {
    let narrow = [(4, 2.8), (10, 10.0), (16, 17.8), (24, 27.8), (33, 38.9), (41, 48.9), (47, 56.2)];
    let square = [(4, 3.1), (9, 8.5), (17, 19.0), (26, 31.0), (34, 41.0), (42, 51.0)];
    for (room, table) in [("narrow-room", &narrow[..]), ("square-room", &square)] {
        for &(people, published_s) in table {
            let time_s = mean_time_s(&open(room, &["model=Flow", &format!("people={people}")]), 10);
            assert!((time_s - published_s).abs() <= f64::max(1.0, 0.03 * published_s), "{room}, {people}: {time_s} s");
        }
    }
}

#[test]
fn a_door_carries_in_proportion_to_its_width_however_the_plan_lies() {
    for (width_m, turn, shift_m) in
        [(0.6, 0, 0.0), (0.9, 0, 0.7), (0.9, 45, 0.0), (1.4, 20, 0.3), (2.6, 0, 0.2), (2.6, 70, 1.1)]
    {
        let floor = format!(
            r#"parts: [Part(at: ({shift_m}, {shift_m}), turn: {turn}, walkable: [Rect(0, 0, 16, 12)],
                walls: [Wall(along: [(10, 0), (10, 12)], thickness: 0.02)], doors: [Door(at: (10, 5), width: {width_m})],
                exits: [Exit(name: "Out", area: Rect(15, 0, 16, 12))], crowds: [Crowd(area: Rect(0, 0, 10, 12), count: 200)])]"#
        );
        assert_carries(&check_fluid(&fluid("", &floor)), width_m);
    }
}

#[test]
fn so_does_a_corridor_that_is_wider_than_a_node() {
    let floor = r#"walkable: [Rect(0, 0, 20, 20), Rect(20, 5.3, 28, 7.9)], exits: [Exit(name: "Out", area: Rect(27, 5.3, 28, 7.9))],
        crowds: [Crowd(area: Rect(0, 0, 20, 20), count: 400)]"#;
    assert_carries(&run(&fluid("", floor)), 2.6);
}

#[test]
fn so_does_an_exit_that_is_a_strip_on_a_wall() {
    let floor = r#"walkable: [Rect(0, 0, 10, 10)], exits: [Exit(name: "Out", area: Rect(0, 4, 0.05, 5.2))],
        crowds: [Crowd(area: Rect(1, 0, 10, 10), count: 120)]"#;
    assert_carries(&check_fluid(&fluid("", floor)), 1.2);
}

#[test]
fn a_stair_carries_its_share_and_the_queue_stays_upstairs() {
    let text = r#"Scene(version: 1, model: Flow, floors: [
        Floor(walkable: [Rect(0, 0, 20, 12)], exits: [Exit(name: "Out", area: Rect(0, 0, 1, 12))],
              stairs: [Stair(from: (5, 6), to: (10, 6), width: 1.6)]),
        Floor(walkable: [Rect(0, 0, 20, 12)], crowds: [Crowd(area: Rect(12, 0, 20, 12), count: 150)]),
    ])"#;
    assert_carries(&check_fluid(&parse(text)), 0.75 * 1.6);
    let slow_boat = parse(
        &text
            .replace("Rect(0, 0, 1, 12))", "Rect(0, 5, 1, 7), opens: 200)")
            .replace("Rect(0, 0, 20, 12)], exits", "Rect(0, 5, 12, 7)], exits"),
    );
    let mut simulation = start(&slow_boat);
    run_until(&mut simulation, 199.0);
    let densest = simulation.flow().unwrap().nodes.iter().map(|node| node.density_per_m2()).fold(0.0, f32::max);
    assert!((3.5..5.5).contains(&densest), "{densest} /m2");
}

#[test]
fn a_stair_carries_that_share_at_any_width_however_it_lies() {
    let stairs = [(1.2, 6.0, 6.0), (1.6, 6.7, 6.7), (2.4, 6.0, 6.0), (2.1, 4.3, 7.1), (4.0, 6.7, 6.7), (5.5, 6.0, 6.0)];
    let shares = stairs.map(|(width_m, foot_m, head_m)| {
        let run = run(&parse(&format!(
            r#"Scene(version: 1, model: Flow, floors: [
            Floor(walkable: [Rect(0, 0, 26, 12)], exits: [Exit(name: "Out", area: Rect(0, 0, 1, 12))],
                  stairs: [Stair(from: (5, {foot_m}), to: (10, {head_m}), width: {width_m})]),
            Floor(walkable: [Rect(0, 0, 26, 12)], crowds: [Crowd(area: Rect(12, 0, 26, 12), count: 300)])])"#
        )));
        steady_flow_per_s(&run.record.departures_s()).unwrap() / (JAMMED_PER_M_S * width_m)
    });
    println!("{shares:.3?}");
    assert!(shares.iter().all(|share| (share / 0.75 - 1.0).abs() < 0.05), "{shares:?}");
}

#[test]
fn every_bundled_scene_runs_to_its_end_and_loses_nobody() {
    BUNDLED.par_iter().for_each(|bundled| {
        let Some(scene) = light_version(bundled.name, "model=Flow") else { return };
        assert_ended_as_meant(bundled.name, &check_fluid(&scene).summary);
    });
}

#[test]
fn seats_boarding_rates_delays_and_told_exits_hold() {
    let floor = r#"walkable: [Rect(0, 0, 30, 8)],
        exits: [Exit(name: "Boat", kind: Boat, area: Rect(0, 2, 1, 6), capacity: 25, boarding_rate: 0.5), Exit(name: "Far", area: Rect(29, 3, 30, 5), kind: Area)],
        crowds: [Crowd(area: Rect(2, 0, 8, 8), count: 60, exit: "Boat"), Crowd(at: [(25, 4)], delay: Fixed(100), notices: false)]"#;
    let run = check_fluid(&fluid("", floor));
    assert_eq!(run.counts(), [25, 36]);
    let (boat_s, far_s) = (&run.record.exits[0].departures_s, &run.record.exits[1].departures_s);
    assert!((boat_s[24] - boat_s[0] - 48.0).abs() < 0.2, "{boat_s:?}");
    assert!(far_s[0] > boat_s[24] && (102.5..105.0).contains(&far_s[35]), "{far_s:?}");
}

#[test]
fn two_streams_share_a_door() {
    let floor = r#"walkable: [Rect(0, 0, 16, 6)], walls: [Wall(along: [(8, 0), (8, 6)])], doors: [Door(at: (8, 3))],
        exits: [Exit(name: "West", area: Rect(0, 0, 1, 6)), Exit(name: "East", area: Rect(15, 0, 16, 6))],
        crowds: [Crowd(area: Rect(2, 0, 7, 6), count: 50, exit: "East"), Crowd(area: Rect(9, 0, 14, 6), count: 50, exit: "West")]"#;
    let run = check_fluid(&fluid("", floor));
    assert_eq!(run.counts(), [50, 50]);
    assert_carries(&run, 0.9);
}

#[test]
fn a_door_that_shuts_turns_the_stream() {
    let floor = r#"walkable: [Rect(0, 0, 40, 6)], walls: [Wall(along: [(4, 0), (4, 6)])], doors: [Door(at: (4, 3), closes: 10)],
        exits: [Exit(name: "West", area: Rect(0, 0, 1, 6)), Exit(name: "East", area: Rect(39, 0, 40, 6))],
        crowds: [Crowd(area: Rect(5, 0, 12, 6), count: 60)]"#;
    let run = check_fluid(&fluid("routing: Nearest,", floor));
    run.assert_everyone_left();
    assert!((7..=12).contains(&run.counts()[0]), "{:?}", run.counts());
}

#[test]
fn lines_count_people_and_the_queue_is_found() {
    let run = run(&open("measured-door", &["model=Flow"]));
    assert_eq!(run.record.lines[0].crossings().len(), 120);
    let site = Site::new(&open("measured-door", &[])).unwrap();
    let queue = site.to_scene(run.record.bottlenecks()[0].at);
    assert!(queue.x < 0.5 && queue.length() < 3.5, "{queue}");
}

#[test]
fn a_walk_takes_its_time_unless_the_scene_says_otherwise_and_then_a_warning_says_so() {
    let published = open("rimea-1", &["model=Flow", "flow.walking_time=false"]);
    assert!(run(&published).summary.time_s < 5.0);
    assert_mentions(
        &Site::new(&published).unwrap().warnings()[0].to_string(),
        &["time for walks of 41 m", "own speeds"],
    );
    let walking = open("rimea-1", &["model=Flow"]);
    let (walked_s, forces_s) = (run(&walking).summary.time_s, run(&open("rimea-1", &[])).summary.time_s);
    assert!((walked_s - forces_s).abs() < 1.5, "{walked_s} s against {forces_s} s");
    assert_eq!(Site::new(&walking).unwrap().warnings(), []);
}

#[test]
fn a_long_walk_takes_its_length_over_the_speed_at_any_angle_and_in_smoke_and_while_doors_move() {
    let doors: String = (1..40).map(|door| format!("Door(at: ({}, 2.3), closes: {}.3),", 3 * door, 2 * door)).collect();
    let side_rooms = format!("walls: [Wall(along: [(0, 2.3), (130, 2.3)])], doors: [{doors}],");
    // Smoke of 5 per metre takes 40 % of the speed, here on 30 m.
    let smoke = "smoke: [Smoke(area: Rect(40, 0, 70, 3.4), extinction: 5)],";
    for (turn, in_the_part, on_the_floor, more_m) in
        [(0, "", "", 0.0), (37, "", "", 0.0), (0, &*side_rooms, "", 0.0), (0, "", smoke, 20.3)]
    {
        let floor = format!(
            r#"{on_the_floor} parts: [Part(turn: {turn}, walkable: [Rect(0, 0, 130, 3.4)], {in_the_part}
            exits: [Exit(name: "Out", area: Rect(127.7, 0, 130, 3.4))], crowds: [Crowd(at: [(1.2, 1.2)], speed: Fixed(1.1))])]"#
        );
        let (time_s, walk_s) = (run(&fluid("", &floor)).summary.time_s, (126.5 + more_m) / 1.1);
        assert!((time_s / walk_s - 1.0).abs() < 0.02, "{time_s} s against {walk_s} s on {floor}");
    }
}

#[test]
fn a_walk_down_many_stairs_takes_as_long_as_under_the_social_force() {
    let stair = "stairs: [Stair(from: (6.3, 2), to: (3.4, 2), width: 1.3, kind: SwitchbackRight)]";
    let (hall, exit) =
        ("walkable: [Rect(0, 0, 16.2, 9.7)],", r#"exits: [Exit(name: "Out", area: Rect(15, 0, 16.2, 9.7))],"#);
    let floors = format!("Floor({hall} {stair}),").repeat(5);
    let [flow_s, forces_s] = ["Flow", "SocialForce"].map(|model| {
        let top = format!("Floor({hall} crowds: [Crowd(at: [(14, 8)], speed: Fixed(1.1))])");
        run(&parse(&format!(
            "Scene(version: 1, model: {model}, floors: [Floor({hall} {exit} {stair}), {floors} {top}])"
        )))
        .summary
        .time_s
    });
    assert!((flow_s / forces_s - 1.0).abs() < 0.05, "{flow_s} s against {forces_s} s");
}

#[test]
fn nobody_sticks_in_the_narrow_lane_that_a_fire_leaves_along_a_wall() {
    // Whether a stride is caught depends on how the route fields' cells happen to lie.
    for (west_m, south_m) in [(0.0, -2.45), (0.03, -2.48), (0.06, -2.45), (0.09, -2.45)] {
        let floor = format!(
            r#"rooms: [Room(area: Rect({west_m}, -1.2, 11, 1.2)), Room(area: Rect(11, {south_m}, 15, 2.5)), Room(area: Rect(7.6, 1.2, 11, 5.2))],
            doors: [Door(at: (11, 0)), Door(at: (8.76, 1.2))], exits: [Exit(name: "Out", area: Rect(14, -2, 15, 2))],
            crowds: [Crowd(area: Rect(6, -1.2, 10, 1.2), count: 20, radius: Uniform(0.15, 0.22), delay: Uniform(5, 15))],
            fires: [Fire(at: (9.5, 2.28), growth: Slow)]"#
        );
        // The first set off at 5 s, the door takes 25 s for all, and the last has 3 m to go from there.
        let time_s = mean_time_s(&fluid("", &floor), 4);
        assert!((31.0..37.0).contains(&time_s), "{time_s} s");
    }
}

#[test]
fn what_a_model_cannot_honour_is_named() {
    let warnings = |settings: &str, more: &str| {
        let floor = format!(
            r#"walkable: [Rect(0, 0, 8, 8)], exits: [Exit(name: "Out", area: Rect(0, 0, 1, 1))],
            crowds: [Crowd(area: Rect(2, 2, 8, 8), count: 6, {more}"#
        );
        let site = Site::new(&scene(settings, &floor)).unwrap();
        site.warnings().iter().map(ToString::to_string).collect::<Vec<_>>().join("\n")
    };
    let everything = r#"group_size: 2)], fires: [Fire(at: (7, 7))],
        areas: [Area(name: "Middle", area: Rect(3, 3, 5, 5))]"#;
    let settings = "crush: Crush(injuries: true), time_step: 0.02,";
    assert_eq!(warnings("model: Flow,", ")]"), "");
    assert_eq!(warnings(settings, everything), "");
    assert_mentions(
        &warnings(&format!("model: Flow, {settings}"), everything),
        &["crush.injuries", "time_step", "fires", "areas"],
    );
    assert_mentions(
        &warnings("model: Flow, flow: (walking_time: false),", everything),
        &["pace of groups", "slowing by smoke"],
    );
    assert_eq!(warnings(&format!("model: Disc, {settings}"), everything).lines().count(), 2);
}

#[test]
fn parameters_out_of_range_are_refused() {
    for change in ["flow.node_size=0", "flow.step=0", "flow.least_speed=NaN", "disc.radius=2", "disc.crowd_scale=0"] {
        let error = Site::new(&open("one-room", &[change])).err().unwrap().to_string();
        assert_mentions(&error, &[change.split('=').next().unwrap(), "out of range"]);
    }
}
