//! Lines, areas, bottlenecks, loops and `verify`.

use muster::Scene;
use muster::analysis::LevelOfService;
use muster::scene::Model;

use crate::support::*;

const MODELS: [Model; 5] = [Model::SocialForce, Model::Panic, Model::FloorField, Model::Disc, Model::Flow];

#[test]
fn in_a_loop_flow_is_density_times_speed() {
    // Forty people in four files of ten, on 80 m2, each too far from the next to be slowed.
    let floor = r#"loops: [Loop(from: (0, 2), to: (20, 2), width: 4)],
        parts: [Part(repeat: 10, step: (2, 0), crowds: [Crowd(at: [(0.5, 0.5), (0.5, 1.5), (0.5, 2.5), (0.5, 3.5)], speed: Fixed(0.8), direction: (1, 0))])],
        lines: [Line(name: "Middle", from: (10, 0), to: (10, 4))], areas: [Area(name: "All", area: Rect(0, 0, 20, 4), after: 5)]"#;
    let summary = run(&scene("duration: 250,", floor)).summary;
    let (line, area) = (&summary.lines[0], &summary.areas[0]);
    assert_eq!(
        (area.mean_density_per_m2, area.level_of_service, summary.headcount.inside),
        (Some(0.5), Some(LevelOfService::C), 40)
    );
    assert!((area.mean_speed_m_s.unwrap() - 0.8).abs() < 0.01, "{area:?}");
    assert_eq!((line.count, line.rightward), (400, 400));
}

#[test]
fn the_count_at_a_line_is_the_crowd_even_in_a_jam_or_at_the_edge_of_an_exit() {
    let scene = open(
        "one-room",
        &[
            r#"floors.0.lines=[Line(name: "Jam", from: (14, 0), to: (14, 15)), Line(name: "Edge", from: (16, 7), to: (16, 8))]"#,
        ],
    );
    assert_eq!(counts(&scene), [(200, 200); 2]);
}

/// All crossings of each line, and those to the right.
fn counts(scene: &Scene) -> Vec<(usize, usize)> {
    run(scene).summary.lines.iter().map(|line| (line.count, line.rightward)).collect()
}

#[test]
fn being_pushed_back_over_a_line_in_a_slow_queue_is_no_crossing() {
    let lines: String = (0..8)
        .map(|line| {
            format!(r#"Line(name: "{line}", from: ({x}, 0), to: ({x}, 3.3)),"#, x = 7.13 + 0.41 * f64::from(line))
        })
        .collect();
    let floor = format!(
        r#"walkable: [Rect(0, 0, 10.4, 3.3), Rect(10.4, 1.2, 12, 2.1)], lines: [{lines}],
        exits: [Exit(name: "Gate", area: Rect(11.2, 1.2, 12, 2.1), boarding_rate: 0.35)],
        crowds: [Crowd(area: Rect(0, 0, 6.9, 3.3), count: 45)]"#
    );
    for model in MODELS {
        assert_eq!(counts(&changed(scene("", &floor), |scene| scene.model = model)), [(45, 45); 8], "{model:?}");
    }
}

#[test]
fn going_there_and_back_is_two_crossings_however_short_the_trip() {
    // The place begins 0.6 m behind the first line. The second spans both sides of a wall, just before its end.
    let floor = r#"walkable: [Rect(0, 0, 12, 4)], walls: [Wall(along: [(0, 2), (10, 2)])],
        places: [Place(name: "Start", area: Rect(3, 2.1, 4.4, 4)), Place(name: "Desk", area: Rect(5.6, 2.1, 7, 4))],
        exits: [Exit(name: "Out", area: Rect(0, 0, 1, 1.9))],
        lines: [Line(name: "Desk", from: (5, 2.1), to: (5, 4)), Line(name: "Bend", from: (9.6, 0), to: (9.6, 4))],
        crowds: [Crowd(at: [(2, 3)], itinerary: [Stop(place: "Desk"), Stop(place: "Start")])]"#;
    assert_eq!(counts(&scene("", floor)), [(3, 2), (2, 1)]);
}

/// Three floors 3 m apart, with one straight stair over the other. Someone comes down both at 0.5 m/s.
fn stacked_stairs(downstairs: &str) -> Scene {
    let floor = |name: &str, more: &str| {
        format!(
            r#"Floor(walkable: [Rect(0, 0, 14, 5)], {more}
            areas: [Area(name: "{name}", area: Rect(6.2, 0.5, 7.8, 2))],
            lines: [Line(name: "{name} foot", from: (5.3, 0.5), to: (5.3, 2)), Line(name: "{name} head", from: (7.6, 0.5), to: (7.6, 2))])"#
        )
    };
    let stair = "stairs: [Stair(from: (4, 1.25), to: (10, 1.25), width: 1.5)],";
    let floors = [
        floor("Low", &format!(r#"{stair} exits: [Exit(name: "Out", area: Rect(0, 0, 1, 5))], {downstairs}"#)),
        floor("Middle", &format!("{stair} elevation: 3,")),
        floor("Top", "elevation: 6, crowds: [Crowd(at: [(12, 1.25)], speed: Fixed(0.5))],"),
    ];
    parse(&format!("Scene(version: 1, floors: [{}])", floors.join(",")))
}

#[test]
fn lines_and_areas_see_a_whole_stair_from_either_floor_and_only_one_of_two_stacked() {
    for model in MODELS {
        let summary = run(&changed(stacked_stairs(""), |scene| scene.model = model)).summary;
        assert!(summary.lines.iter().all(|line| line.count == 1), "{model:?}: {:?}", summary.lines);
        // Graph flow knows where people are only to a node.
        for area in summary.areas.iter().filter(|_| model != Model::Flow) {
            assert!((area.peak_density_per_m2.unwrap() - 1.0 / 2.4).abs() < 0.01, "{model:?}: {area:?}");
        }
    }
}

#[test]
fn an_area_on_a_stair_has_the_air_of_the_stair() {
    let zones = run(&stacked_stairs("fires: [Fire(at: (2.5, 4), start: 100, growth: Fast)],")).summary.tenability;
    let [low, top] = ["Low", "Top"].map(|name| zones.iter().find(|zone| zone.name == name).unwrap());
    // The smoke comes up the lower stair first, and the person down the upper one.
    assert!(Some(100.0) < low.untenable_s && low.untenable_s < top.untenable_s, "{low:?} {top:?}");
    assert!(Some(0.0) < top.last_left_s && top.last_left_s < low.last_left_s, "{low:?} {top:?}");
}

#[test]
fn the_worst_bottleneck_is_at_the_door_and_an_easy_run_has_none() {
    let summary = run(&open("one-room", &[])).summary;
    let [worst] = summary.bottlenecks.as_slice() else { panic!("{:?}", summary.bottlenecks) };
    assert!(
        (worst.place.x_m - 14.5).hypot(worst.place.y_m - 7.5) < 2.0 && worst.place.near.as_deref() == Some("Door"),
        "{worst:?}"
    );
    assert!(worst.duration_s > 0.7 * summary.time_s && worst.duration_s < summary.time_s);
    assert_eq!(run(&open("one-room", &["people=8"])).summary.bottlenecks, []);
}

#[test]
fn verify_has_no_failure_and_each_case_is_a_scene_that_can_be_opened() {
    let printed = Printed::by(muster().args(["verify", "--quick", "--json"]));
    let rows: Vec<serde_json::Value> = serde_json::from_str(&printed.stdout).unwrap();
    let failed: Vec<_> = rows.iter().filter(|row| row["passed"] != true).collect();
    assert!(failed.is_empty() && printed.code == 0 && rows.len() >= 44, "{failed:#?}");
    assert!(rows.iter().all(|row| muster::import::open(row["scene"].as_str().unwrap().as_ref()).is_ok()));
}
