//! Choosing exits and finding the way.

use muster::sim::Ending;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::support::*;

const TWO_DOORS: &str = r#"walkable: [Rect(0, 0, 20, 10), Rect(-2, 4.5, 22, 5.5)], crowds: [Crowd(area: Rect(0, 0, 9, 10), count: 200)],
    exits: [Exit(name: "Near", area: Rect(-2, 4.5, -1, 5.5)), Exit(name: "Far", area: Rect(21, 4.5, 22, 5.5))]"#;

#[test]
fn quickest_routing_shares_out_a_queue_that_nearest_routing_does_not() {
    let [nearest, quickest] = ["routing: Nearest,", ""].map(|routing| run(&scene(routing, TWO_DOORS)));
    assert_eq!(nearest.counts(), [200, 0]);
    assert!((70..=105).contains(&quickest.counts()[1]), "{:?}", quickest.counts());
    assert!(quickest.summary.time_s < 0.7 * nearest.summary.time_s);
}

#[test]
fn quickest_routing_sends_more_people_to_the_wider_door() {
    let floor = TWO_DOORS.replace("Rect(-2, 4.5, 22, 5.5)", "Rect(-2, 4.5, 0, 5.5), Rect(20, 3.5, 22, 6.5)");
    let run = run(&scene("people: 300,", &floor.replace("Rect(21, 4.5, 22, 5.5)", "Rect(21, 3.5, 22, 6.5)")));
    let [near_s, far_s] = [0, 1].map(|exit| run.summary.exits[exit].last_s.unwrap());
    assert!(run.counts()[1] > 180 && (near_s / far_s - 1.0).abs() < 0.25, "{:?}", run.summary.exits);
}

#[test]
fn an_assigned_exit_overrules_the_routing() {
    assert_eq!(run(&scene("", &TWO_DOORS.replace("count: 200", r#"count: 30, exit: "Far""#))).counts(), [0, 30]);
}

#[test]
fn each_body_takes_the_nearest_door_that_it_fits_through() {
    let floor = r#"walkable: [Rect(0, 0, 20, 6), Rect(-2, 2.7, 0, 3.3), Rect(20, 2, 22, 4)],
        exits: [Exit(name: "Narrow", area: Rect(-2, 2.7, -1, 3.3)), Exit(name: "Wide", area: Rect(21, 2, 22, 4))],
        crowds: [Crowd(at: [(3, 2), (4, 4), (5, 1)], radius: Fixed(0.2)), Crowd(at: [(2, 3), (2, 5)], radius: Fixed(0.35))]"#;
    assert_eq!(run(&scene("routing: Nearest,", floor)).counts(), [3, 2]);
}

#[test]
fn a_door_just_wider_than_a_body_is_found_however_it_lies_on_the_grid() {
    for shift in 0..12 {
        let floor = format!(
            r#"parts: [Part(turn: {}, walkable: [Rect(0, 0, 8, 4)], walls: [Wall(along: [(4, 0), (4, 4)])],
                   doors: [Door(at: (4, {}), width: 0.42)], exits: [Exit(name: "Out", area: Rect(7, 0, 8, 4))],
                   crowds: [Crowd(at: [(1, 1)], radius: Fixed(0.2), speed: Fixed(1))])]"#,
            shift / 3 * 17,
            2.0 + 0.041 * f64::from(shift),
        );
        assert!(mean_time_s(&scene("", &floor), 1) < 12.0, "shift {shift}");
    }
}

#[test]
fn those_who_fit_through_the_only_door_are_not_stranded_with_those_who_do_not() {
    let floor = r#"walkable: [Rect(0, 0, 6, 6), Rect(6, 2.74, 9, 3.26)], exits: [Exit(name: "Door", area: Rect(8, 2, 9, 4))],
        crowds: [Crowd(at: [(4, 3)], radius: Fixed(0.24)), Crowd(at: [(1, 1)], radius: Fixed(0.28))]"#;
    let summary = run(&scene("", floor)).summary;
    assert_eq!((summary.headcount.evacuated, summary.headcount.stranded), (1, 1));
}

#[test]
fn in_cluttered_random_plans_whoever_has_a_way_out_takes_it() {
    (0..60_u64).into_par_iter().for_each(|seed| {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut between = |least: f64, greatest: f64| random.random_range(least..greatest);
        let clutter: String = (0..22)
            .map(|_| {
                let [turn, x, y, length, depth] =
                    [between(0.0, 180.0), between(3.0, 17.0), between(0.0, 14.0), between(0.3, 5.0), between(0.03, 1.0)];
                format!("Part(turn: {turn}, at: ({x}, {y}), obstacles: [Rect(0, 0, {length}, {depth})]),")
            })
            .collect();
        let floor = format!(
            r#"walkable: [Rect(-3, 0, 24, 14)], parts: [{clutter}], crowds: [Crowd(area: Rect(0, 0, 20, 14), count: 60)],
               exits: [Exit(name: "West", area: Rect(-3, 2, -2, 4), capacity: 20), Exit(name: "East", area: Rect(23, 9, 24, 11))]"#
        );
        let scene = scene(&format!("{} seed: {seed}, duration: 600,", BOTH_MODELS[seed as usize % 2]), &floor);
        let walkable = start(&scene).site().floors()[0].walkable.clone();
        let run = watch(&scene, |frame| assert!(frame.people.iter().all(|person| walkable.contains(person.position))));
        assert!(matches!(run.summary.ended, Some(Ending::EveryoneOut | Ending::NoWayOut)), "seed {seed}: {}", run.summary.verdict());
    });
}
