//! The stepping discs.

use crate::scene::{BUNDLED, Scene};
use crate::sim::{Ending, Frame, Happening, Simulation};
use rayon::prelude::*;

use crate::tests::support::*;

fn discs(settings: &str, floor: &str) -> Scene {
    scene(&format!("model: Disc, {settings}"), floor)
}

fn assert_none_overlap(frame: &Frame) {
    let mut people: Vec<_> = frame.people.iter().filter(is_on_the_floor).collect();
    people.sort_by(|a, b| a.position.x.total_cmp(&b.position.x));
    for (index, one) in people.iter().enumerate() {
        let near = people[index + 1..].iter().take_while(|other| other.position.x - one.position.x < 1.2);
        for other in near.filter(|other| (other.elevation_m - one.elevation_m).abs() < 1.0) {
            let gap_m = one.position.distance(other.position) - one.radius_m - other.radius_m;
            assert!(gap_m > -1e-4, "{:?} and {:?} overlap by {} m at {} s", one.id, other.id, -gap_m, frame.time_s);
        }
    }
}

/// Runs to the end, and holds at every step that no body is in another or in a wall.
fn check_bodies(scene: &Scene) -> Run {
    inspect(scene, |simulation| {
        let frame = simulation.frame();
        assert_none_overlap(&frame);
        assert_clear_of_walls(simulation, &frame, |person| person.radius_m - 0.01);
    })
}

#[test]
fn a_lone_disc_has_the_studys_size_and_speed() {
    let corridor = r#"walkable: [Rect(0, 0, 32, 2)], exits: [Exit(name: "End", area: Rect(31.5, 0, 32, 2))], crowds: [Crowd(at: [(0.7, 1)])]"#;
    let Run { summary, record } = run(&discs("", corridor));
    assert_eq!(record.people[0].map(|person| (person.radius_m, person.desired_speed_m_s)), Some((0.284, 1.22)));
    // It leaves on touching the strip.
    assert!((summary.time_s - 30.5 / 1.22).abs() < 0.3, "{}", summary.time_s);
    assert!((run(&discs("disc: Disc(speed: 0.61),", corridor)).summary.time_s - 50.0).abs() < 0.3);
}

#[test]
fn each_person_adds_about_the_published_time() {
    for (room, [few, many]) in [("narrow-room", [10, 47]), ("square-room", [9, 42])] {
        let time_s = |people: u32| mean_time_s(&open(room, &["model=Disc", &format!("people={people}")]), 20);
        let each_s = (time_s(many) - time_s(few)) / f64::from(many - few);
        assert!((0.8 * 0.81..=1.2 * 0.76).contains(&each_s), "{room}: {each_s} s");
    }
}

#[test]
fn random_steps_break_the_deadlock_that_fixed_rules_come_to() {
    let stuck = |tries: &str, seeds: u64| {
        let site = start(&open("square-room", &["model=Disc", tries])).site().clone();
        (1..=seeds)
            .into_par_iter()
            .filter(|&seed| Simulation::on_site(&site, seed).run() != Ending::EveryoneOut)
            .count()
    };
    assert_eq!(stuck("seed=1", 200), 0);
    assert!(stuck("disc.tries=0", 10) > 5);
}

#[test]
fn every_bundled_scene_runs_to_its_end_with_no_body_in_another_or_in_a_wall() {
    BUNDLED.par_iter().for_each(|bundled| {
        let Some(scene) = light_version(bundled.name, "model=Disc") else { return };
        assert_ended_as_meant(bundled.name, &check_bodies(&scene).summary);
    });
}

#[test]
fn two_streams_of_mixed_sizes_pass_through_a_door_for_one() {
    let floor = r#"walkable: [Rect(0, 0, 16, 6)], walls: [Wall(along: [(8, 0), (8, 6)])], doors: [Door(at: (8, 3))],
        exits: [Exit(name: "West", area: Rect(0, 0, 1, 6)), Exit(name: "East", area: Rect(15, 0, 16, 6))],
        crowds: [Crowd(area: Rect(2, 0, 7, 6), count: 20, exit: "East"),
                 Crowd(area: Rect(9, 0, 14, 6), count: 20, exit: "West", radius: Uniform(0.2, 0.3))]"#;
    for seed in 1..=5 {
        assert_eq!(check_bodies(&discs(&format!("seed: {seed},"), floor)).counts(), [20, 20]);
    }
}

#[test]
fn discs_that_are_put_too_close_start_apart() {
    let floor = r#"walkable: [Rect(0, 0, 8, 4)], exits: [Exit(name: "Out", area: Rect(7, 0, 8, 4))],
        crowds: [Crowd(at: [(2, 2), (2, 2), (2.3, 2), (1, 0.05)])]"#;
    assert_eq!(start(&discs("", floor)).frame().people.len(), 4);
    check_bodies(&discs("", floor)).assert_everyone_left();
}

/// The hidden exit is the nearer, behind a partition. The plain one is beyond a counter, which hides nothing.
fn hall(more: &str, crowd: &str) -> String {
    format!(
        r#"walkable: [Rect(0, 0, 30, 10)], walls: [Wall(along: [(5, 0), (5, 8.5)])], obstacles: [Rect(15, 1, 16, 9)],
        exits: [Exit(name: "Hidden", area: Rect(0, 0, 1, 1)), Exit(name: "Plain", area: Rect(29, 4, 30, 6))],
        crowds: [Crowd(at: [(6, 6)], {crowd})], {more}"#
    )
}

#[test]
fn an_exit_in_sight_beats_a_nearer_one_out_of_sight() {
    assert_eq!(run(&scene("", &hall("", ""))).counts(), [1, 0]);
    assert_eq!(check_bodies(&discs("", &hall("", ""))).counts(), [0, 1]);
    assert_eq!(run(&discs("disc: Disc(sight_range: 10),", &hall("", ""))).counts(), [1, 0]);
    assert_eq!(run(&discs("", &hall("smoke: [Smoke(area: Rect(18, 0, 30, 10), extinction: 2)]", ""))).counts(), [1, 0]);
    assert_eq!(run(&discs("", &hall("", r#"exit: "Hidden""#))).counts(), [1, 0]);
}

#[test]
fn a_sign_is_an_exit_of_low_weight() {
    let floor = hall(r#"signs: [Sign(at: (5.5, 9), exit: "Hidden")]"#, "knows: []");
    assert_eq!(run(&discs("", &floor)).counts(), [0, 1]);
    assert_eq!(run(&discs("disc: Disc(sign_weight: 2),", &floor)).counts(), [1, 0]);
}

#[test]
fn a_sign_to_a_far_exit_draws_only_those_who_know_no_nearer_one() {
    let sign = r#"signs: [Sign(at: (8, 6), exit: "Plain")]"#;
    let counts = |crowd: &str| run(&discs("disc: Disc(sight_range: 10),", &hall(sign, crowd))).counts();
    assert_eq!(counts(r#"knows: ["Hidden"]"#), [1, 0]);
    assert_eq!(counts("knows: []"), [0, 1]);
}

#[test]
fn a_crowd_at_the_near_door_sends_some_to_the_far_one() {
    let floor = r#"walkable: [Rect(0, 0, 20, 10), Rect(-1, 4.5, 0, 5.5), Rect(20, 4.5, 21, 5.5)],
        exits: [Exit(name: "Near", area: Rect(-1, 4.5, -0.2, 5.5)), Exit(name: "Far", area: Rect(20.2, 4.5, 21, 5.5))],
        crowds: [Crowd(area: Rect(0, 0, 9, 10), count: 130)]"#;
    assert_eq!(run(&discs("disc: Disc(crowd_scale: 1e6),", floor)).counts(), [130, 0]);
    let far = run(&discs("", floor)).counts()[1];
    // Both doors are as wide, so their queues even out at about half.
    assert!((40..80).contains(&far), "{far}");
}

#[test]
fn someone_who_neither_sees_nor_knows_an_exit_wanders() {
    let cabin = |knows: &str| {
        format!(
            r#"walkable: [Rect(0, 0, 20, 10)], rooms: [Room(area: Rect(0, 0, 8, 10))], doors: [Door(at: (8, 9))],
            exits: [Exit(name: "Out", area: Rect(12, 0, 13, 1))], crowds: [Crowd(at: [(2, 2)], {knows})]"#
        )
    };
    let direct_s = mean_time_s(&discs("", &cabin("")), 10);
    let searching_s = mean_time_s(&discs("", &cabin("knows: []")), 10);
    assert!((2.0 * direct_s..direct_s + 65.0).contains(&searching_s), "{searching_s} s against {direct_s} s");
}

#[test]
fn discs_go_round_a_fire_and_are_slowed_and_felled_by_smoke() {
    let floor = r#"walkable: [Rect(0, 0, 40, 3)], crowds: [Crowd(area: Rect(12, 0, 16, 3), count: 8, delay: Fixed(20))],
        exits: [Exit(name: "West", area: Rect(0, 0, 1, 3)), Exit(name: "East", area: Rect(39, 0, 40, 3))],"#;
    assert_eq!(run(&discs("", floor)).counts(), [8, 0]);
    assert_eq!(run(&discs("", &format!("{floor} fires: [Fire(at: (1.5, 1.5), growth: UltraFast)]"))).counts(), [0, 8]);

    let time_s = run(&open("nist-2-5", &["model=Disc", "floors.0.smoke.0.extinction=7.5"])).summary.time_s;
    assert!((time_s * 1.25 * (1.0 - 0.0807 * 7.5) / 100.0 - 1.0).abs() < 0.01, "{time_s}");
    let mut gassed = start(&open("nist-2-6", &["model=Disc", "floors.0.smoke.0.carbon_monoxide=8000"]));
    gassed.run();
    assert!(gassed.events().iter().any(|event| matches!(event.what, Happening::Injured { .. })));
}
