//! Vadere scenarios.

use muster::scene::{Distribution, Shape};
use serde_json::json;

use super::*;

fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Value {
    json!({"x": x, "y": y, "width": width, "height": height, "type": "RECTANGLE"})
}

/// A hall of 19 by 5 m. Five people visit a counter, and pass one exit on the way to their own.
fn scenario(change: impl FnOnce(&mut Value)) -> String {
    let corners = [(4.0, 0.5), (6.0, 0.5), (5.0, 1.5)].map(|(x, y)| json!({"x": x, "y": y}));
    let mut topography = json!({
        "attributes": {"bounds": rectangle(0.0, 0.0, 20.0, 6.0), "boundingBoxWidth": 0.5, "bounded": true},
        "obstacles": [{"id": 9, "shape": {"type": "POLYGON", "points": corners}}],
        "measurementAreas": [{"id": 4, "shape": rectangle(14.0, 1.0, 2.0, 2.0)}],
        "targets": [
            {"id": 1, "shape": rectangle(18.5, 2.0, 1.0, 2.0), "absorber": {"enabled": true}},
            {"id": 2, "shape": rectangle(6.0, 3.5, 2.0, 2.0), "absorber": {"enabled": false},
                "waiter": {"enabled": true, "distribution": {"updateFrequency": 3.0}}},
            {"id": 3, "shape": rectangle(7.0, 0.5, 1.0, 0.5), "absorber": {"enabled": true}},
        ],
        "sources": [{"id": 5, "shape": rectangle(1.0, 1.0, 2.0, 4.0), "targetIds": [2, 1], "spawner": {
            "eventElementCount": 1, "constraintsElementsMax": -1, "constraintsTimeStart": 2.0, "constraintsTimeEnd": 4.0,
            "distribution": {"updateFrequency": 0.5}}}],
        "attributesPedestrian": {"radius": 0.195, "speedDistributionMean": 1.5, "speedDistributionStandardDeviation": 0.1},
        "teleporter": null,
    });
    change(&mut topography);
    let simulation = json!({"finishTime": 60.0, "fixedSeed": 7});
    format!(
        "{:#}",
        json!({"description": "Café", "scenario": {"attributesSimulation": simulation, "topography": topography}})
    )
}

fn import(change: impl FnOnce(&mut Value)) -> Import {
    Import::of("plan.scenario", scenario(change), "")
}

fn with_stairs(topography: &mut Value, width: f64, upward_x: f64) {
    let shape = rectangle(10.0, 0.5, 3.0, width);
    topography["stairs"] = json!([{"shape": shape, "treadCount": 10, "upwardDirection": {"x": upward_x, "y": 0.0}}]);
}

#[test]
fn a_scenario_keeps_its_plan_its_people_and_their_ways() {
    let import = import(|_| {});
    import.assert_area(94.0, 1e-3);
    let (scene, floor) = (&import.scene, &import.scene.floors[0]);
    assert_eq!(floor.walkable, [Shape::Rect(0.5, 0.5, 19.5, 5.5)]);
    assert_eq!((scene.seed, scene.target_time, floor.areas.len()), (7, Some(60.0), 1));
    assert_eq!(scene.profiles[0].speed, Some(Distribution::Normal(1.5, 0.1)));
    let crowd = &floor.crowds[0];
    assert_eq!((crowd.enter_at, crowd.enter_rate), (2.0, Some(2.0)));
    assert_eq!(
        (crowd.itinerary[0].place.as_str(), crowd.itinerary[0].wait),
        ("Target 2", Some(Distribution::Fixed(3.0)))
    );
    let run = watch(scene, |frame| assert!(frame.people.iter().all(|person| person.radius_m == 0.195)));
    assert_eq!(run.counts(), [5, 0]);
}

#[test]
fn an_older_scenario_gives_the_same_scene() {
    let older = import(|topography| {
        topography["sources"][0] = json!({"id": 5, "shape": rectangle(1.0, 1.0, 2.0, 4.0), "targetIds": [2, 1],
            "spawnNumber": 1, "maxSpawnNumberTotal": -1, "startTime": 2.0, "endTime": 4.0, "distributionParameters": [0.5]});
        topography["targets"][1] =
            json!({"id": 2, "shape": rectangle(6.0, 3.5, 2.0, 2.0), "absorbing": false, "waitingTime": 3.0});
    });
    assert_eq!(older.scene, import(|_| {}).scene);
}

#[test]
fn odd_targets_and_single_people_are_read_and_reported() {
    let import = import(|topography| {
        topography["sources"][0]["targetIds"] = json!([8, 2]);
        topography["sources"][0]["spawner"]["constraintsElementsMax"] = json!(3);
        topography["dynamicElements"] = json!([
            {"position": {"x": 17.0, "y": 3.0}, "targetIds": [3, 1], "freeFlowSpeed": 2.0},
            {"position": {"x": 5.0, "y": 1.0}, "targetIds": [1]},
        ]);
        topography["targetChangers"] = json!([{}]);
    });
    import.assert_says("guessed", &["does not absorb"]);
    import.assert_says("skipped", &["no target has (1)", "in a wall or off the floor (1)", "target changers (1)"]);
    assert_eq!(import.scene.floors[0].crowds[1].speed, Some(Distribution::Fixed(2.0)));
    assert_eq!(run(&import.scene).counts(), [0, 3, 1]);
}

#[test]
fn stairs_that_part_the_plan_lead_to_another_floor_and_take_time() {
    let level = import(|topography| with_stairs(topography, 2.0, 1.0));
    level.assert_says("skipped", &["slope of stairs"]);
    let level_s = run(&level.scene).summary.time_s;
    for (upward_x, floor_of_the_start) in [(1.0, 0), (-1.0, 1)] {
        let scene = import(|topography| with_stairs(topography, 5.0, upward_x)).scene;
        assert_eq!((scene.floors[1].elevation, scene.floors[floor_of_the_start].crowds.len()), (Some(1.7), 1));
        let run = run(&scene);
        run.assert_everyone_left();
        assert!(run.summary.time_s > level_s + 1.0, "{} s against {level_s} s", run.summary.time_s);
    }
}

#[test]
fn a_scenario_reads_the_same_however_it_was_saved() {
    let text = scenario(|_| {});
    assert_same_however_saved("plan.scenario", &text, &[text.to_lowercase(), text.replace("targetIds", "TargetIDs")]);
}

#[test]
fn bad_scenarios_are_refused_with_their_cause() {
    let text = scenario(|_| {});
    for (text, phrase) in [
        (text.replace("0.195", "0,195"), "decimal points"),
        (text.replace("0.195", "NaN"), "radius"),
        (text.replace("0.195", "195"), "limits are 0.1 to 0.6"),
        (text[..200].to_owned(), "cut short"),
        (text.replace("20.0", "2e5"), "limit of 2000 m"),
        (text.replace("18.5", "1e300"), "limit of 1e8 m"),
        (
            scenario(|topography| topography["sources"][0]["spawner"]["eventElementCount"] = json!(1_000_000)),
            "limit of 2000000",
        ),
        (scenario(|topography| topography["obstacles"][0]["shape"] = json!({"x": 1})), "obstacle 9"),
        (format!("{{\"a\": {}", "[".repeat(100_000)), "cut short"),
        ("{}".to_owned(), "scenario.topography"),
    ] {
        assert_refused("plan.scenario", text, "", &[phrase]);
    }
}

#[test]
fn no_damage_brings_the_reader_down() {
    assert_survives_damage("plan.scenario", &scenario(|topography| with_stairs(topography, 5.0, 1.0)));
}

#[test]
fn a_source_gives_its_own_body_its_series_and_its_limit() {
    let people = |key: &str, value: Value| import(|it| it["sources"][0]["spawner"][key] = value);
    let slow = json!({"radius": 0.27, "speedDistributionMean": 0.6, "speedDistributionStandardDeviation": 0.1});
    let crowd = people("eventElement", slow).scene.floors[0].crowds[0].clone();
    assert_eq!((crowd.speed, crowd.radius), (Some(Distribution::Normal(0.6, 0.1)), Some(Distribution::Fixed(0.27))));
    assert_eq!(
        people("distribution", json!({"intervalLength": 1.0, "spawnsPerInterval": [3, 8]})).outcome["people"],
        11
    );
    assert_eq!(people("constraintsElementsMax", json!(0)).outcome["people"], 0);
}

#[test]
fn a_counter_serves_as_many_at_once_as_the_scenario_says() {
    let time_s = |at_once: u32| mean_time_s(&import(|it| it["targets"][1]["parallelEvents"] = json!(at_once)).scene, 1);
    // Five people wait 3 s each.
    assert!(time_s(1) > time_s(0) + 8.0, "{} against {}", time_s(1), time_s(0));
}

#[test]
fn whoever_must_cross_an_absorbing_area_leaves_there() {
    let import = import(|it| it["absorbingAreas"] = json!([{"id": "8", "shape": rectangle(12.0, 0.0, 1.0, 6.0)}]));
    assert_eq!(run(&import.scene).counts(), [0, 0, 5]);
}

#[test]
fn a_field_that_is_not_read_is_named() {
    let import = import(|it| it["targets"][0]["leavingSpeedOfTomorrow"] = json!(0.4));
    import.assert_says("skipped", &["targets.leavingspeedoftomorrow"]);
}
