//! Lines, areas, bottlenecks, loops and `verify`.

use muster::analysis::LevelOfService;

use crate::support::*;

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
fn the_net_count_at_a_line_is_the_crowd_even_in_a_jam_or_at_the_edge_of_an_exit() {
    let scene = open(
        "one-room",
        &[
            r#"floors.0.lines=[Line(name: "Jam", from: (14, 0), to: (14, 15)), Line(name: "Edge", from: (16, 7), to: (16, 8))]"#,
        ],
    );
    assert_eq!(
        run(&scene).summary.lines.iter().map(|line| 2 * line.rightward - line.count).collect::<Vec<_>>(),
        [200, 200]
    );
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
    let failed: Vec<_> = rows.iter().filter(|row| row["passed"] != true && row["known_miss"] != true).collect();
    assert!(failed.is_empty() && printed.code == 0 && rows.len() >= 44, "{failed:#?}");
    assert!(rows.iter().all(|row| muster::import::open(row["scene"].as_str().unwrap().as_ref()).is_ok()));
}
