//! Choosing between doors: queues, locks, timetables, smoke and seats, under every model.

use muster::Scene;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::support::*;

fn crossings(run: &Run) -> Vec<usize> {
    run.summary.lines.iter().map(|line| line.count).collect()
}

#[test]
fn a_crowd_shares_inner_doors_by_their_widths_though_no_door_is_drawn() {
    let floor = r#"walkable: [Rect(0, 0, 23.4, 16.1), Rect(0, 16.3, 23.4, 23.2), Rect(11, 16, 12, 16.4), Rect(3, 16, 6, 16.4)],
        lines: [Line(name: "Narrow", from: (10, 16.2), to: (13, 16.2)), Line(name: "Wide", from: (2, 16.2), to: (7, 16.2))],
        exits: [Exit(name: "Out", area: Rect(8.1, 22.2, 15.3, 23.2), kind: Area)],
        crowds: [Crowd(area: Rect(7, 0, 23.4, 16), count: 320)]"#;
    under_every_model("", floor, |model, run| {
        // A quarter of the width, and somewhat more since it is nearer to everyone.
        assert!((65..=125).contains(&crossings(&run)[0]), "{model}: {:?}", crossings(&run));
    });
    under_every_model("routing: Nearest,", floor, |model, run| {
        assert!(crossings(&run)[0] > 240, "{model}: {:?}", crossings(&run))
    });
}

#[test]
fn a_queue_two_rooms_further_on_counts() {
    let floor = r#"rooms: [Room(area: Rect(0, 0, 4.2, 9.3)), Room(area: Rect(4.2, 0, 9.1, 9.3)), Room(area: Rect(9.1, 0, 24.6, 9.3))],
        walkable: [Rect(24.6, 2.9, 48, 6.1)],
        doors: [Door(at: (4.2, 4.5), width: 0.8), Door(at: (9.1, 4.5), width: 2.6), Door(at: (24.6, 4.5), width: 2.6)],
        exits: [Exit(name: "West", area: Rect(0, 0, 1, 9.3), kind: Area), Exit(name: "East", area: Rect(47, 2.9, 48, 6.1), kind: Area)],
        crowds: [Crowd(area: Rect(9.3, 0, 21, 9.3), count: 220)]"#;
    under_every_model("", floor, |model, run| {
        // Discs pick the exit that they see, by the rule of their study.
        assert!(model == "model=Disc" || (30..=95).contains(&run.counts()[0]), "{model}: {:?}", run.counts())
    });
}

const LOCKED: &str = r#"walkable: [Rect(0, 0, 61.3, 2.2), Rect(0, 0, 2.1, 13.4), Rect(59.1, 0, 61.3, 21.7)],
    walls: [Wall(along: [(0, 9.6), (2.1, 9.6)])], doors: [Door(at: (1.05, 9.6), width: 1.2, closes: 1)],
    lines: [Line(name: "At the door", from: (0, 5), to: (2.1, 5))],
    exits: [Exit(name: "West", area: Rect(0, 12.4, 2.1, 13.4)), Exit(name: "East", area: Rect(59.1, 20.7, 61.3, 21.7))],
    crowds: [Crowd(area: Rect(14, 0, 17, 2.2), count: 6, speed: Fixed(1.2), delay: Fixed(3)),
        Crowd(at: [(22, 1.1)], speed: Fixed(1.2), delay: Fixed(32))]"#;

#[test]
fn a_locked_door_is_found_by_reaching_it_and_then_told_of() {
    // Six go there and back. They meet the seventh on the way.
    under_every_model("news: WordOfMouth(range: 2),", LOCKED, |model, run| {
        assert!((2..=12).contains(&crossings(&run)[0]) && run.counts() == [0, 7], "{model}: {:?}", crossings(&run));
    });
    under_every_model("news: Instant,", LOCKED, |model, run| assert_eq!(crossings(&run), [0], "{model}"));
}

#[test]
fn people_walk_up_to_a_door_that_opens_later_and_wait_there() {
    let floor = r#"walkable: [Rect(0, 0, 27.3, 3.7)], walls: [Wall(along: [(24.1, 0), (24.1, 3.7)])],
        doors: [Door(at: (24.1, 1.7), width: 1.2, opens: 45)], exits: [Exit(name: "Out", area: Rect(26.3, 0, 27.3, 3.7), kind: Area)],
        crowds: [Crowd(at: [(1.2, 2.3)], speed: Fixed(1))]"#;
    under_every_model("", floor, |model, run| {
        assert!((47.0..51.0).contains(&run.summary.time_s), "{model}: {}", run.summary.time_s);
    });
}

#[test]
fn people_shun_thick_smoke_unless_it_is_the_only_way() {
    let floor = |east: &str, extinction: f32| {
        format!(
            r#"walkable: [Rect(0, 0, 17.3, 2.1), Rect(17.3, -2.6, 23.9, 4.4), Rect(23.9, 0, 49.2, 2.1)],
            exits: [Exit(name: "Smoke", area: Rect(0, 0, 1, 2.1)), {east}], crowds: [Crowd(area: Rect(17.5, -2, 20.4, 4), count: 12)],
            smoke: [Smoke(area: Rect(0, 0, 15.2, 2.1), extinction: {extinction})]"#
        )
    };
    let east = r#"Exit(name: "Clear", area: Rect(48.2, 0, 49.2, 2.1))"#;
    under_every_model("", &floor(east, 3.0), |model, run| assert_eq!(run.counts(), [0, 12], "{model}"));
    under_every_model("", &floor(east, 0.15), |model, run| assert!(run.counts()[0] >= 10, "{model}"));
    under_every_model("", &floor("", 3.0), |model, run| assert_eq!(run.counts(), [12], "{model}"));
}

#[test]
fn nobody_queues_for_a_boat_in_which_they_can_see_no_seat_for_them() {
    let floor = r#"walkable: [Rect(0, 0, 41.3, 6.2)], crowds: [Crowd(area: Rect(8.2, 0, 14.7, 6.2), count: 50)],
        lines: [Line(name: "Near", from: (4, 0), to: (4, 6.2))],
        exits: [Exit(name: "Small", area: Rect(0, 2, 1, 4.2), kind: Boat, capacity: 10),
            Exit(name: "Large", area: Rect(40.3, 1, 41.3, 5.2), kind: Boat, capacity: 60)]"#;
    let near =
        |routing: &str| crossings(&run(&scene(&format!("routing: {routing}, news: WordOfMouth(range: 2),"), floor)))[0];
    assert!(near("Quickest") <= 14 && near("Nearest") > 30, "{} and {}", near("Quickest"), near("Nearest"));
}

/// Six rooms in two rows, with a door in each wall of a random tree of them, and in the first so many of the other walls.
fn building(seed: u64, more_doors: usize) -> Scene {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut ends = |count: usize| -> Vec<f64> {
        (0..=count).scan(0.0, |at, _| Some(std::mem::replace(at, *at + random.random_range(6.0..12.0)))).collect()
    };
    let (x, y) = (ends(3), ends(2));
    let rooms: String = (0..6)
        .map(|room| (room % 3, room / 3))
        .map(|(column, row)| format!("Room(area: Rect({}, {}, {}, {})),", x[column], y[row], x[column + 1], y[row + 1]))
        .collect();
    let mut walls =
        [(0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)].map(|rooms| (random.random::<u32>(), rooms));
    walls.sort_unstable();
    let (mut parts, mut doors, mut spare) = ([0, 1, 2, 3, 4, 5], String::new(), more_doors);
    for (_, (one, other)) in walls {
        let (along, width, column, row) =
            (random.random_range(1.5..4.5), random.random_range(0.8..2.2), other % 3, other / 3);
        let at = if other == one + 1 { (x[column], y[row] + along) } else { (x[column] + along, y[row]) };
        let (kept, joined) = (parts[one], parts[other]);
        if kept != joined || spare > 0 {
            spare -= usize::from(kept == joined);
            parts = parts.map(|part| if part == joined { kept } else { part });
            doors += &format!("Door(at: {at:?}, width: {width}),");
        }
    }
    let (width, east) = (random.random_range(1.0..2.5), x[3]);
    scene(
        "duration: 900,",
        &format!(
            r#"rooms: [{rooms}], doors: [{doors}], crowds: [Crowd(area: Rect(0, 0, {east}, {}), count: 220)],
        exits: [Exit(name: "West", area: Rect(0, 2, 0.5, 4)), Exit(name: "East", area: Rect({}, 2, {east}, {}))]"#,
            y[2],
            east - 0.5,
            2.0 + width
        ),
    )
}

#[test]
fn one_more_door_makes_no_building_much_slower() {
    let ratio = |seed| mean_time_s(&building(seed, 1), 6) / mean_time_s(&building(seed, 0), 6);
    let ratios: Vec<f64> = (0..12).into_par_iter().map(ratio).collect();
    assert!(ratios.iter().all(|&ratio| ratio <= 1.05), "{ratios:.2?}");
}

#[test]
fn a_leaf_that_leaves_too_little_of_an_opening_sends_people_another_way() {
    for other in ["Door(at: (8.3, 3.1), width: 0.8)", r#"Door(name: "Inner", at: (8.3, 3.1), width: 0.8)"#] {
        let floor = format!(
            r#"rooms: [Room(area: Rect(0, 0, 8.3, 9.4)), Room(area: Rect(8.3, 0, 14.2, 9.4))],
            doors: [Door(at: (8.3, 2.6), width: 1.4, closes: 0), {other}, Door(at: (8.3, 8.2), width: 1.1)],
            exits: [Exit(name: "Out", area: Rect(13.8, 1, 14.2, 2.5))], crowds: [Crowd(area: Rect(1, 0, 7, 5), count: 12)]"#
        );
        under_every_model("", &floor, |model, run| assert_eq!(run.counts(), [12], "{model}"));
    }
}

#[test]
fn a_crowd_uses_more_than_the_inside_of_a_wide_bend() {
    let floor = r#"walkable: [Rect(0, 0, 43.7, 9.4), Rect(34.3, 0, 43.7, 31.2)],
        lines: [Line(name: "Inner third", from: (34.3, 9.4), to: (37.43, 6.27))],
        exits: [Exit(name: "Out", area: Rect(34.3, 30.2, 43.7, 31.2))], crowds: [Crowd(area: Rect(0, 0, 31, 9.4), count: 500, speed: Fixed(1.3))]"#;
    let time_s = |floor: &str| mean_time_s(&scene("", floor), 2);
    let straight = floor
        .replace("Rect(34.3, 0, 43.7, 31.2)", "Rect(43, 0, 65.5, 9.4)")
        .replace("Rect(34.3, 30.2, 43.7, 31.2)", "Rect(64.5, 0, 65.5, 9.4)");
    assert!(time_s(floor) < 1.15 * time_s(&straight), "{} and {}", time_s(floor), time_s(&straight));
    assert!(crossings(&run(&scene("", floor)))[0] < 375);
}

#[test]
fn two_thousand_exits_are_told_apart() {
    let floor = r#"walkable: [Rect(0, 0, 400, 10)], parts: [Part(repeat: 1999, step: (0.2, 0), exits: [Exit(name: "Shut", area: Rect(0, 0, 0.2, 0.5), kind: Area, closes: 0)])],
        exits: [Exit(name: "Open", area: Rect(380, 9, 382, 10), kind: Area)], crowds: [Crowd(area: Rect(370, 1, 399, 3), count: 5)]"#;
    let run = run(&scene("news: Instant,", floor));
    assert_eq!(
        run.summary
            .exits
            .iter()
            .filter(|exit| exit.count > 0)
            .map(|exit| (&*exit.name, exit.count))
            .collect::<Vec<_>>(),
        [("Open", 5)]
    );
}
