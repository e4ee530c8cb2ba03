//! What people find out for themselves: cues that hurry them, exits that they search for, and ways that are blocked.

use muster::Scene;
use muster::sim::Activity;
use rayon::prelude::*;

use crate::support::*;

fn set_off_s(scene: &Scene) -> Vec<f64> {
    run(scene).record.people.iter().flatten().map(|person| person.sets_off_s).collect()
}

/// The first person has a long pre-movement time.
fn hall(first: &str, rest: &str) -> Scene {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 17.3, 9.1)], exits: [Exit(name: "Out", area: Rect(16.3, 0, 17.3, 9.1))],
        crowds: [Crowd(at: [(6.1, 4.3)], delay: Fixed(200), {first}), {rest}"#
    );
    scene("duration: 260,", &floor)
}

#[test]
fn flames_smoke_staff_and_neighbours_hurry_all_but_those_who_do_not_notice() {
    let cues = [
        ("], fires: [Fire(at: (1.2, 8), growth: Slow, start: 10)]", 12.0..17.5),
        ("], smoke: [Smoke(area: Rect(0, 0, 4, 9.1), extinction: 0.5, start: 10)]", 12.0..17.5),
        ("Crowd(at: [(4, 5.5)], role: Staff, delay: Fixed(10))]", 12.0..17.5),
        ("Crowd(at: [(3, 5.5), (3.2, 3), (2, 4.5)], delay: Fixed(10))]", 14.0..25.0),
    ];
    for (cue, expected_s) in cues {
        let noticed_s = set_off_s(&hall("", cue))[0];
        assert!(expected_s.contains(&noticed_s), "{cue}: {noticed_s}");
        assert_eq!(set_off_s(&hall("notices: false", cue))[0], 200.0, "{cue}");
    }
}

#[test]
fn a_lone_passer_by_and_a_crowd_behind_a_wall_are_no_cue() {
    assert_eq!(set_off_s(&hall("", "Crowd(at: [(3, 5.5)])]"))[0], 200.0);
    let behind_a_wall = "Crowd(area: Rect(0, 5.3, 8, 9), count: 20)], walls: [Wall(along: [(0, 5.1), (15, 5.1)])]";
    assert_eq!(set_off_s(&hall("", behind_a_wall))[0], 200.0);
}

#[test]
fn whoever_sees_a_fire_leaves_before_the_alarm() {
    let scene = changed(hall("", "], fires: [Fire(at: (1.2, 8), growth: Slow)]"), |scene| scene.alarm = 120.0);
    assert!(run(&scene).summary.exits[0].last_s.unwrap() < 25.0);
}

#[test]
fn heat_moves_nobody_who_has_not_set_off() {
    let mut start = None;
    let scene = hall("notices: false", "], fires: [Fire(at: (4.2, 4.3), growth: Fast)]");
    let run = watch(&scene, |frame| {
        for person in frame.people.iter().filter(|person| person.activity == Activity::Delayed) {
            assert_eq!(*start.get_or_insert(person.position), person.position, "at {} s", frame.time_s);
        }
    });
    assert_eq!(run.summary.headcount.casualties, 1);
}

/// The way out lies round the east corner, and round the west one is a dead end. Neither shows from the start.
fn corridor(settings: &str, more: &str) -> Scene {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 51.7, 2.3), Rect(0, 0, 2.2, 16.4), Rect(49.5, 0, 51.7, 16.4)],
        lines: [Line(name: "Dead end", from: (8, 0), to: (8, 2.3))], exits: [Exit(name: "Out", area: Rect(49.5, 15.4, 51.7, 16.4))],
        crowds: [Crowd(at: [(25.8, 1.1)], knows: [], speed: Fixed(1.2)), {more}"#
    );
    scene(settings, &floor)
}

fn searched_the_dead_end(settings: &str, more: &str) -> usize {
    let tries = |&seed: &u64| {
        let run = run(&changed(corridor(settings, more), |scene| scene.seed = seed));
        run.assert_everyone_left();
        run.summary.lines[0].count > 0
    };
    (1..=24).into_par_iter().filter(tries).count()
}

#[test]
fn someone_who_knows_no_exit_tries_the_wrong_way_about_half_the_time() {
    for model in ["SocialForce", "Panic", "FloorField"] {
        let wrong = searched_the_dead_end(&format!("model: {model},"), "]");
        assert!((6..=18).contains(&wrong), "{model}: {wrong} of 24");
    }
}

#[test]
fn a_sign_or_someone_who_knows_ends_a_search() {
    let signs = r#"], signs: [Sign(at: (24, 1), exit: "Out"), Sign(at: (14, 1), exit: "Out")]"#;
    assert_eq!(searched_the_dead_end("", signs), 0);
    assert_eq!(searched_the_dead_end("", "Crowd(at: [(22, 1.1)])]"), 0);
}

#[test]
fn a_lost_group_finds_its_way_down_and_out_among_furniture_and_stays_together() {
    let text = r#"Scene(version: 1, duration: 900, floors: [
        Floor(walkable: [Rect(0, 0, 33.4, 7.2), Rect(30.1, 0, 33.4, 24.7)], stairs: [Stair(from: (7, 2), to: (2, 2))],
            exits: [Exit(name: "Out", area: Rect(30.1, 23.7, 33.4, 24.7))]),
        Floor(walkable: [Rect(0, 0, 31.3, 7.2)], rooms: [Room(area: Rect(21.3, 7.2, 31.3, 13.9))], doors: [Door(at: (29.4, 7.2), leaf: SelfClosing)],
            furniture: [Furniture(kind: Table, at: (26.5, 10.3)), Furniture(kind: Counter, at: (17, 4), turn: 70)],
            crowds: [Crowd(area: Rect(21.5, 8, 24, 13), count: 4, group_size: 4, knows: [])])])"#;
    for seed in 1..=6 {
        let run = run(&changed(parse(text), |scene| scene.seed = seed));
        run.assert_everyone_left();
        let exit = &run.summary.exits[0];
        assert!(exit.last_s.unwrap() - exit.first_s.unwrap() < 10.0, "seed {seed}: {exit:?}");
    }
}

#[test]
fn people_held_up_behind_a_casualty_take_another_way() {
    // The first is overcome at once in the west passage, which is then too narrow to pass.
    let floor = |east: &str| {
        format!(
            r#"walkable: [Rect(0, 2.1, 6.3, 2.8), Rect(6.3, 0, 41.7, 5.2)],
            smoke: [Smoke(area: Rect(2.4, 2.1, 3.2, 2.8), extinction: 0, carbon_monoxide: 100000)],
            exits: [Exit(name: "West", area: Rect(0, 2.1, 0.8, 2.8), kind: Area), {east}],
            crowds: [Crowd(at: [(2.8, 2.45)], radius: Fixed(0.3), delay: Fixed(500), notices: false),
                Crowd(area: Rect(7, 0, 12, 5.2), count: 12, delay: Fixed(25), notices: false)]"#
        )
    };
    let two_ways = run(&scene(
        "duration: 400, routing: Nearest,",
        &floor(r#"Exit(name: "East", area: Rect(40.7, 0, 41.7, 5.2))"#),
    ));
    assert!(two_ways.counts()[0] == 0 && two_ways.counts()[1] >= 10, "{:?}", two_ways.counts());
    let unknown = floor(r#"Exit(name: "East", area: Rect(40.7, 0, 41.7, 5.2))"#)
        .replace("count: 12", r#"count: 12, knows: ["West"]"#);
    assert!(run(&scene("duration: 400,", &unknown)).counts()[1] >= 10);
    assert_eq!(run(&scene("duration: 400,", &floor(""))).counts(), [0]);
}

#[test]
fn a_search_keeps_to_the_corridor_past_sixteen_offices() {
    let floor = r#"rooms: [Room(area: Rect(0, 0, 41.3, 2.1))], smoke: [Smoke(area: Rect(0, -5, 42, 7), extinction: 2)],
        parts: [Part(at: (0, 2.1), repeat: 8, step: (5.1, 0), mirror_y: 1.05, rooms: [Room(area: Rect(0, 0, 5.1, 4.7))],
            doors: [Door(at: (1.3, 0), leaf: SelfClosing)])],
        exits: [Exit(name: "East", area: Rect(41.1, 0.5, 41.5, 1.6))], crowds: [Crowd(at: [(13.2, 5.1)], knows: [], speed: Fixed(1.2))]"#;
    for seed in 1..=8 {
        let run = watch(&scene(&format!("seed: {seed},"), floor), |frame| {
            // In a frame, the corridor runs from y = 4.7 to 6.8. A look in at a door is all that an office gets.
            let is_in_an_office = |y: f32| (y - 5.75).abs() > 2.3;
            assert!(frame.time_s < 10.0 || !frame.people.iter().any(|person| is_in_an_office(person.position.y)));
        });
        run.assert_everyone_left();
    }
}
