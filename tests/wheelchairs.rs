//! Wheelchairs, and those who are with them.

use muster::sim::{Activity, FloorId};
use rayon::prelude::*;

use crate::support::*;

fn upstairs(settings: &str, way_down: &str, crowds: &str) -> muster::Scene {
    parse(&format!(
        r#"Scene(version: 1, duration: 900, {settings} floors: [
        Floor(walkable: [Rect(-41, -6.2, -1.1, 7.3)], exits: [Exit(name: "Street", area: Rect(-41, -6.2, -40, 7.3), kind: Area)],
            stairs: [Stair(name: "Steps", from: (-1.1, 2.1), to: (3.9, 2.1)), {way_down}]),
        Floor(walkable: [Rect(3.9, 1.1, 7.2, 4.3), Rect(7.2, -6.2, 18.6, 8.3), Rect(3.9, -6.2, 7.2, -3)],
            places: [Place(name: "Refuge", kind: Refuge, area: Rect(4, 3.1, 6.3, 4.3))], crowds: [{crowds}])])"#
    ))
}

const PAIR: &str =
    r#"Crowd(at: [(11.3, 2.2)], group: "pair"), Crowd(at: [(12.4, 3.1)], profile: "wheelchair-users", group: "pair")"#;

#[test]
fn a_companion_waits_at_the_refuge_with_a_wheelchair_user() {
    EVERY_MODEL.par_iter().for_each(|model| {
        let summary = run(&upstairs(&format!("{},", model.replace('=', ":")), "", PAIR)).summary;
        assert_eq!((summary.headcount.evacuated, summary.at_refuge), (0, 2), "{model}");
    });
}

#[test]
fn a_group_with_a_wheelchair_takes_the_ramp_past_a_nearer_stair() {
    let ramp = r#"Stair(name: "Ramp", from: (-33, -4.6), to: (3.9, -4.6), width: 1.6, kind: Ramp)"#;
    let run = watch(&upstairs("", ramp, PAIR), |frame| {
        if let [one, other] = frame.people[..] {
            assert!(one.position.distance(other.position) < 5.0, "at {} s", frame.time_s);
        }
    });
    run.assert_everyone_left();
}

#[test]
fn a_crowd_pushes_no_wheelchair_on_to_the_steps() {
    let crowds = r#"Crowd(area: Rect(7.3, 0, 11, 8), count: 4, profile: "wheelchair-users"),
        Crowd(area: Rect(9, 0, 18, 8), count: 70, delay: Uniform(0, 14), notices: false)"#;
    for (model, seed) in
        ["SocialForce", "Panic", "Disc"].into_iter().flat_map(|model| (1..=4).map(move |seed| (model, seed)))
    {
        let run = watch(&upstairs(&format!("model: {model}, seed: {seed},"), "", crowds), |frame| {
            for chair in frame.people.iter().filter(|person| !person.uses_stairs) {
                assert!(chair.stair.is_none() && chair.floor == FloorId(1), "{model}, seed {seed}: {chair:?}");
            }
        });
        assert!(
            model != "SocialForce" || run.summary.headcount.evacuated == 70,
            "seed {seed}: {}",
            run.summary.verdict()
        );
    }
}

#[test]
fn in_a_passage_too_narrow_for_both_one_backs_out() {
    let wheelchair = r#"profile: "wheelchair-users""#;
    for (model, width_m, other) in
        [("SocialForce", 1.23, wheelchair), ("Disc", 1.23, wheelchair), ("SocialForce", 0.87, "")]
    {
        let floor = format!(
            r#"walkable: [Rect(0, 0, 5.2, 5.4), Rect(5.2, 2.1, 11.7, {}), Rect(11.7, 0, 16.3, 5.4)],
            exits: [Exit(name: "West", area: Rect(0, 0, 1, 5.4)), Exit(name: "East", area: Rect(15.3, 0, 16.3, 5.4))],
            crowds: [Crowd(at: [(3, 2.6)], {wheelchair}, speed: Fixed(0.8), exit: "East"),
                Crowd(at: [(13.4, 2.6)], exit: "West", speed: Fixed(0.8), {other})]"#,
            2.1 + width_m
        );
        let run = watch(&scene(&format!("model: {model}, duration: 60,"), &floor), |frame| {
            let [one, two] = frame.people[..] else { return };
            let least_m = one.radius_m + two.radius_m * if two.uses_stairs { 0.6 } else { 0.95 };
            assert!(
                one.position.distance(two.position) > least_m && one.activity == Activity::Leaving,
                "{model} at {} s",
                frame.time_s
            );
        });
        run.assert_everyone_left();
    }
}

#[test]
fn a_companion_waits_until_the_wheelchair_user_sets_off() {
    let floor = r#"walkable: [Rect(0, 0, 13.1, 6.1)], exits: [Exit(name: "Out", area: Rect(12.1, 0, 13.1, 6.1))],
        crowds: [Crowd(at: [(2, 2)], group: "pair"),
            Crowd(at: [(2, 3.1)], group: "pair", profile: "wheelchair-users", delay: Fixed(120), notices: false)]"#;
    under_every_model("", floor, |model, run| assert!(run.summary.exits[0].first_s > Some(120.0), "{model}"));
}

#[test]
fn no_crowd_moves_a_wheelchair_before_it_sets_off() {
    let floor = r#"walkable: [Rect(0, 0, 5, 5), Rect(5, 2, 13.3, 3.03)], exits: [Exit(name: "Out", area: Rect(12.3, 2, 13.3, 3.03))],
        crowds: [Crowd(at: [(9, 2.5)], profile: "wheelchair-users", delay: Fixed(40), notices: false), Crowd(area: Rect(0, 0, 4, 5), count: 20)]"#;
    for model in ["SocialForce", "Panic"] {
        let run = watch(&scene(&format!("model: {model},"), floor), |frame| {
            let chair = frame.people.iter().find(|person| !person.uses_stairs && frame.time_s < 40.0);
            assert!(chair.is_none_or(|chair| chair.position.x == 9.0), "{model}");
        });
        run.assert_everyone_left();
    }
}

#[test]
fn wheelchairs_at_a_refuge_in_a_corridor_leave_a_way_past() {
    let text = r#"Scene(version: 1, floors: [
        Floor(walkable: [Rect(0, 0, 21.3, 9.7)], stairs: [Stair(from: (2, 2), to: (7.1, 2), width: 1.15)], exits: [Exit(name: "Out", area: Rect(21, 4, 21.3, 5.6))]),
        Floor(walkable: [Rect(7.1, 1.25, 15, 2.75), Rect(15, 0, 21.3, 9.7)], places: [Place(name: "Refuge", kind: Refuge, area: Rect(7.2, 1.3, 8.6, 2.7))],
            crowds: [Crowd(at: [(16, 2), (16, 3)], profile: "wheelchair-users"), Crowd(area: Rect(15, 0, 21, 9), count: 30, delay: Uniform(0, 40), notices: false)])])"#;
    (1..=60).into_par_iter().for_each(|seed| {
        assert_eq!(run(&changed(parse(text), |scene| scene.seed = seed)).counts(), [30], "seed {seed}");
    });
}

#[test]
fn a_wheelchair_lets_a_stream_out_of_a_passage_first() {
    let floor = r#"walkable: [Rect(0, 0, 5, 5), Rect(5, 2, 13.3, 3.03), Rect(13.3, 0, 18, 5)],
        exits: [Exit(name: "East", area: Rect(17.7, 1, 18, 4)), Exit(name: "West", area: Rect(0, 1, 0.3, 4))],
        crowds: [Crowd(at: [(3, 2.5)], profile: "wheelchair-users", exit: "East"), Crowd(area: Rect(14, 0, 17, 5), count: 20, exit: "West")]"#;
    for model in ["SocialForce", "Disc"] {
        assert!(mean_time_s(&scene(&format!("model: {model},"), floor), 4) < 120.0, "{model}");
    }
}
