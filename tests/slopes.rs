//! Decks that heel, and floors that are raked.

use muster::scene::Model;
use muster::sim::{Closure, ExitStatus};

use crate::support::*;

const DECK: &str = r#"walkable: [Rect(0, -5.3, 31, 5.3), Rect(24, 5.3, 26, 6.7), Rect(24, -6.7, 26, -5.3)],
    exits: [Exit(name: "Port", kind: Boat, area: Rect(24, 5.8, 26, 6.7)), Exit(name: "Starboard", kind: Boat, area: Rect(24, -6.7, 26, -5.8))],
    crowds: [Crowd(area: Rect(0, -5, 9, 5), count: 30)]"#;

#[test]
fn the_high_boat_is_lost_past_the_limit_on_whichever_side_that_is() {
    let counts = |settings| run(&scene(settings, DECK)).counts();
    assert!(counts("heel: [(0, 19)],").iter().all(|&count| count > 0));
    assert_eq!(counts("heel: [(0, 21)],"), [0, 30]);
    assert_eq!(counts("heel: [(0, -21)],"), [30, 0]);
    assert_eq!(counts("heel: [(0, 21)], ship: (bow: 180),"), [30, 0]);
    let mut simulation = start(&scene("heel: [(0, 0), (8, 40)],", DECK));
    assert_eq!(run_until(&mut simulation, 3.9).exits[0].status, ExitStatus::Open);
    assert_eq!(run_until(&mut simulation, 4.2).exits[0].status, ExitStatus::Closed(Closure::Heel));
}

#[test]
fn heel_slows_people_under_every_model() {
    for model in EVERY_MODEL {
        let settings =
            |degrees| format!("{}, heel: [(0, {degrees})], ship: (launch_limit: 60),", model.replace('=', ":"));
        let [level_s, heeled_s] = [0, 25].map(|degrees| mean_time_s(&scene(&settings(degrees), DECK), 2));
        assert!(heeled_s > 1.25 * level_s, "{model}: {heeled_s} s against {level_s} s");
    }
}

#[test]
fn a_walker_drifts_to_the_low_side_and_stairs_get_harder() {
    for (heel, side) in [("heel=[(0, 20)]", -1.0), ("heel=[(0, -20)]", 1.0)] {
        let mut simulation = start(&open("heeled-corridor", &[heel, "floors.0.crowds.0.at=[(1, 0)]"]));
        let [before, after] = [0.0, 15.0].map(|time_s| run_until(&mut simulation, time_s).people[0].position);
        assert!(side * (after - before).y > 1.0, "{before} to {after}");
    }
    let slowing = |name| mean_time_s(&open(name, &["heel=[(0, 20)]"]), 1) / mean_time_s(&open(name, &[]), 1);
    let [level, up, down] = ["rimea-1", "rimea-2", "rimea-3"].map(slowing);
    assert!(up > level && level > down && down > 1.2, "{up}, {level}, {down}");
}

#[test]
fn the_listing_ship_loses_its_port_boats_and_saves_everyone() {
    let mut simulation = start(&open("listing-ship", &[]));
    simulation.run();
    assert!(simulation.frame().exits.iter().any(|exit| exit.status == ExitStatus::Closed(Closure::Heel)));
    assert_eq!(simulation.ending(), Some(muster::sim::Ending::EveryoneOut));
}

fn aisle(rise_m: f64, crowd: &str) -> muster::Scene {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 27.3, 3.1)], rakes: [Rake(from: (3.2, 1.55), to: (23.2, 1.55), width: 3.1, rise: {rise_m})],
        exits: [Exit(name: "Out", kind: Area, area: Rect(0, 0, 1, 3.1))], crowds: [Crowd(at: [(26, 1.5)], speed: Fixed(1.2), {crowd})]"#
    );
    scene("", &floor)
}

#[test]
fn a_steep_rake_is_walked_as_steps_and_leads_up_to_a_platform() {
    let mut simulation = start(&aisle(11.0, ""));
    assert_eq!(simulation.frame().people[0].elevation_m, 11.0);
    let [earlier, later] = [8.0, 18.0].map(|time_s| run_until(&mut simulation, time_s).people[0]);
    let along_the_slope_m = (later.position - earlier.position).length().hypot(later.elevation_m - earlier.elevation_m);
    assert!((along_the_slope_m / (10.0 * 0.6 * 1.2) - 1.0).abs() < 0.03, "{along_the_slope_m}");
}

#[test]
fn a_wheelchair_takes_a_gentle_rake_and_no_steps() {
    let out = |rise_m| run(&aisle(rise_m, r#"profile: "wheelchair-users""#)).summary.headcount.evacuated;
    assert_eq!([out(1.3), out(2.0), out(7.0)], [1, 0, 0]);
    let helped = r#"profile: "wheelchair-users"), Crowd(at: [(25, 2.4)], role: Staff, evacuation_chairs: true"#;
    run(&aisle(7.0, helped)).assert_everyone_left();
}

#[test]
fn nobody_steps_off_the_side_of_a_rake() {
    let floor = r#"walkable: [Rect(0, 0, 14.2, 11.6)], rakes: [Rake(from: (3.1, 2), to: (3.1, 11.6), width: 6.2, rise: 3.4)],
        exits: [Exit(name: "Out", area: Rect(13.9, 9, 14.2, 11))], crowds: [Crowd(area: Rect(0, 7, 6, 11.6), count: 30)]"#;
    for model in BOTH_MODELS {
        let mut heights_m = std::collections::HashMap::new();
        let run = watch(&scene(model, floor), |frame| {
            for person in &frame.people {
                let before_m = heights_m.insert(person.id, person.elevation_m).unwrap_or(person.elevation_m);
                assert!((before_m - person.elevation_m).abs() < 0.35, "{person:?}");
            }
        });
        run.assert_everyone_left();
    }
}

#[test]
fn the_stadium_seats_over_twenty_thousand_on_rising_rows() {
    let frame = start(&open("stadium", &[])).frame();
    assert!(frame.people.len() > 20_000);
    assert!(frame.people.iter().all(|person| (0.0..12.8).contains(&person.elevation_m)));
    assert!(frame.people.iter().filter(|person| person.elevation_m > 6.4).count() > 10_000);
}

#[test]
fn a_gangway_does_not_move_the_centre_line_past_a_boat() {
    let deck = DECK.replace("walkable: [", "walkable: [Rect(3, -19, 5, -5.3), ");
    assert_eq!(
        ["heel: [(0, 25)],", "heel: [(0, -25)],"].map(|heel| run(&scene(heel, &deck)).counts()),
        [[0, 30], [30, 0]]
    );
}

#[test]
fn every_model_takes_as_long_over_a_steep_rake() {
    let time_s = |model| run(&changed(aisle(12.0, ""), |scene| scene.model = model)).summary.time_s;
    let by_hand_s = 5.0 / 1.2 + 20.0_f64.hypot(12.0) / (0.6 * 1.2);
    for model in [Model::SocialForce, Model::Disc, Model::Flow] {
        assert!((time_s(model) / by_hand_s - 1.0).abs() < 0.06, "{model:?}: {} s", time_s(model));
    }
}
