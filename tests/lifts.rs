//! Lifts, escalators, evacuation chairs and phased alarms.

use muster::sim::{Activity, Command, FloorId, LiftId, Replay};
use muster::{Scene, Simulation};
use rayon::prelude::*;

use crate::support::*;

const STAIR: &str = "stairs: [Stair(from: (0, 2.3), to: (-2.9, 2.3), kind: SwitchbackLeft)],";

/// Floors of 11.3 by 8.7 m with a lift, and `each` gives the further fields of each.
fn house(settings: &str, lift: &str, floors: usize, each: impl Fn(usize) -> String) -> Scene {
    let ground = format!(
        r#"lifts: [Lift(from: (6.2, 8.7), to: (6.2, 10.2), {lift})], exits: [Exit(name: "Out", area: Rect(11, 2, 11.3, 4.1))],"#
    );
    let floor = |number| {
        format!(
            "Floor(walkable: [Rect(0, 0, 11.3, 8.7)], {} {}),",
            if number == 0 { &ground } else { "" },
            each(number)
        )
    };
    parse(&format!("Scene(version: 1, {settings} floors: [{}])", (0..floors).map(floor).collect::<String>()))
}

fn crowd(count: u32, fields: &str) -> String {
    format!("crowds: [Crowd(area: Rect(1, 0, 11, 8), count: {count}, {fields})],")
}

/// With a stair, and these fields on the top floor.
fn with_stairs(settings: &str, lift: &str, floors: usize, top: &str) -> Scene {
    house(settings, lift, floors, |floor| if floor + 1 < floors { STAIR } else { top }.to_owned())
}

fn riders(frame: &muster::sim::Frame) -> impl Iterator<Item = &muster::sim::PersonFrame> {
    frame.people.iter().filter(|person| person.activity == Activity::InLift)
}

fn setting(model: &str) -> String {
    format!("{},", model.replace('=', ":"))
}

#[test]
fn one_lift_empties_every_floor_under_every_model_and_is_never_overfull() {
    EVERY_MODEL.par_iter().for_each(|model| {
        let people = |floor| if floor == 0 { String::new() } else { crowd(11, "") };
        let run = watch(&house(&setting(model), "capacity: 8", 4, people), |frame| assert!(riders(frame).count() <= 8));
        run.assert_everyone_left();
        assert_eq!(run.summary.lifts[0].carried, 33, "{model}");
        assert!((5..=6).contains(&run.summary.lifts[0].trips), "{model}: {:?}", run.summary.lifts);
    });
}

#[test]
fn people_weigh_the_wait_against_the_stairs() {
    let carried = |floors, count| {
        let run = run(&with_stairs("", "speed: 2.5", floors, &crowd(count, "")));
        run.assert_everyone_left();
        run.summary.lifts[0].carried
    };
    assert_eq!(carried(2, 5), 0);
    assert_eq!(carried(12, 5), 5);
    assert!((13..60).contains(&carried(12, 120)));
}

#[test]
fn a_lift_for_wheelchairs_takes_nobody_else() {
    let people = r#"crowds: [Crowd(area: Rect(1, 0, 11, 8), count: 20), Crowd(area: Rect(1, 0, 11, 8), count: 3, profile: "wheelchair-users")]"#;
    let run = watch(&with_stairs("", "takes: Wheelchairs, capacity: 7", 9, people), |frame| {
        assert!(riders(frame).all(|rider| !rider.uses_stairs) && riders(frame).count() <= 2);
    });
    run.assert_everyone_left();
}

#[test]
fn whenever_a_lift_fails_everyone_gets_out() {
    (0..12).into_par_iter().for_each(|step| {
        let run = run(&with_stairs("", &format!("fails: {}", 7.3 * f64::from(step)), 10, &crowd(30, "")));
        run.assert_everyone_left();
    });
}

#[test]
fn smoke_at_a_landing_takes_a_lift_out_of_service() {
    let each = |floor| match floor {
        3 => format!("{STAIR} smoke: [Smoke(area: Rect(4, 6, 9, 8.7), extinction: 2)]"),
        11 => crowd(5, "delay: Fixed(3)"),
        _ => STAIR.to_owned(),
    };
    let run = run(&house("", "speed: 2.5", 12, each));
    run.assert_everyone_left();
    assert_eq!(run.summary.lifts[0].carried, 0);
}

#[test]
fn staff_take_wheelchair_users_down_one_after_the_other() {
    EVERY_MODEL.par_iter().for_each(|model| {
        let top = |has_chairs| {
            format!(
                r#"crowds: [Crowd(at: [(7.7, 3.1), (9.2, 5.4)], profile: "wheelchair-users"),
                Crowd(at: [(4.4, 6.3)], role: Staff, evacuation_chairs: {has_chairs})]"#
            )
        };
        assert_eq!(
            run(&with_stairs(&setting(model), "fails: 0", 3, &top(false))).summary.headcount.evacuated,
            1,
            "{model}"
        );
        let run = run(&with_stairs(&setting(model), "fails: 0", 3, &top(true)));
        run.assert_everyone_left();
        assert!(run.summary.time_s > 2.0 * 35.0 + 3.0 * 15.0, "{model}: {}", run.summary.time_s);
    });
}

#[test]
fn staff_with_chairs_stay_while_a_lift_may_yet_fail_or_a_wheelchair_user_is_to_come() {
    let staff = "Crowd(at: [(1.4, 2.3)], role: Staff, evacuation_chairs: true)";
    for (lift, users, by_chair) in [
        ("fails: 55", "at: [(7.7, 3.1), (9.2, 5.4)], delay: Fixed(60)", 2.0),
        ("fails: 0", "at: [(7.7, 3.1)], enter_at: 70", 1.0),
        ("", "at: [(7.7, 3.1)], delay: Fixed(60)", 0.0),
    ] {
        let top = format!(r#"crowds: [Crowd({users}, profile: "wheelchair-users"), {staff}]"#);
        let run = run(&with_stairs("", lift, 2, &top));
        run.assert_everyone_left();
        assert!(run.summary.time_s > 60.0 + by_chair * 35.0, "{users}: {}", run.summary.time_s);
    }
}

#[test]
fn staff_who_stand_by_leave_when_smoke_reaches_them_or_they_are_in_the_way() {
    let crowds = |staff: &str| {
        format!(
            r#"crowds: [Crowd(at: [(7.7, 3.1)], profile: "wheelchair-users", delay: Fixed(200)),
            Crowd(at: [{staff}], role: Staff, evacuation_chairs: true)],"#
        )
    };
    let smoke = "smoke: [Smoke(area: Rect(0, 5, 3, 8.7), extinction: 1, carbon_monoxide: 20000, start: 20)]";
    run(&with_stairs("", "", 2, &format!("{} {smoke}", crowds("(2.6, 5.4)")))).assert_everyone_left();
    for model in EVERY_MODEL {
        run(&with_stairs(&setting(model), "", 2, &crowds("(6.2, 8.3)"))).assert_everyone_left();
    }
}

#[test]
fn a_floor_whose_alarm_is_later_waits_for_it() {
    let each = |floor| match floor {
        0 => STAIR.to_owned(),
        1 => format!("{STAIR} {}", crowd(6, "")),
        _ => format!("alarm_delay: 47, {}", crowd(6, "")),
    };
    let run = watch(&house("alarm: 4,", "fails: 0", 3, each), |frame| {
        let upstairs =
            frame.people.iter().filter(|it| it.floor == FloorId(2) && it.activity == Activity::Delayed).count();
        assert!(
            (50.9..51.2).contains(&frame.time_s) || upstairs == if frame.time_s < 51.0 { 6 } else { 0 },
            "{}",
            frame.time_s
        );
    });
    run.assert_everyone_left();
}

#[test]
fn an_escalator_that_runs_the_wrong_way_is_no_way_out_until_it_stops() {
    EVERY_MODEL.par_iter().for_each(|model| {
        let scene = |changes: &[&str]| open("escalator", &[&[model, "people=20"], changes].concat());
        run(&scene(&[])).assert_everyone_left();
        let upward = "floors.0.stairs.0.kind=EscalatorUp";
        assert_eq!(run(&scene(&[upward])).summary.headcount.evacuated, 0, "{model}");
        let stopped = run(&scene(&[upward, "floors.0.stairs.0.stops=40"]));
        stopped.assert_everyone_left();
        assert!(stopped.summary.time_s > 50.0, "{model}");
        run(&scene(&["floors.0.stairs.0.stops=9"])).assert_everyone_left();
    });
}

#[test]
fn a_copy_and_a_replay_of_a_run_with_all_of_these_end_as_it_does() {
    let top = r#"crowds: [Crowd(area: Rect(1, 0, 11, 8), count: 40, excitement: 0.2), Crowd(at: [(7.7, 3.1)], profile: "wheelchair-users"),
        Crowd(at: [(4.4, 6.3)], role: Staff, evacuation_chairs: true, delay: Fixed(30))]"#;
    let settings = "heel: [(0, 0), (90, 9)], excitement: (spread: 0.3), helping: (share: 0.5),";
    let scene = with_stairs(settings, "capacity: 6", 7, top);
    let mut original = start(&scene);
    run_until(&mut original, 27.0);
    original.send(Command::StopLift(LiftId(0)));
    let copies: Vec<Simulation> =
        [28.0, 41.0, 77.0, 110.0].map(|time_s| (run_until(&mut original, time_s), original.clone()).1).into();
    original.run();
    let replay = Replay::of(&original);
    for mut other in copies.into_iter().chain([replay.start_on(original.site())]) {
        other.run();
        assert_eq!(other.state_hash(), original.state_hash());
    }
}

#[test]
fn the_tower_empties_and_by_its_stairs_alone_takes_what_sfpe_calculates() {
    let stairs_alone = ["floors.0.lifts=[]", "social_force.preset=Regulatory"];
    let [usual, by_stairs] = [&[][..], &stairs_alone].map(|changes| run(&open("tower", changes)));
    usual.assert_everyone_left();
    by_stairs.assert_everyone_left();
    // Two stairs carry 1.01 people a second on each metre of 1.2 less 0.3 m. The first has 30 s to the door.
    let by_hand_s = 950.0 / (2.0 * 1.01 * 0.9) + 30.0;
    assert!((by_stairs.summary.time_s / by_hand_s - 1.0).abs() < 0.15, "{} s", by_stairs.summary.time_s);
}

#[test]
fn riders_are_brought_to_a_clear_landing_if_the_way_out_is_lost() {
    let blocked = "floors.0.hazards=[Hazard(area: Rect(2, 6, 6, 8), start: 45)]";
    for model in EVERY_MODEL {
        for (change, upstairs) in [(blocked, 20), ("floors.0.exits.0.closes=45", 7)] {
            let mut simulation = start(&open("lift", &[model, "people=20", change]));
            simulation.run();
            let people = simulation.frame().people;
            let at = |elevation_m| people.iter().filter(|it| it.elevation_m == elevation_m).count();
            assert_eq!([at(30.0), at(0.0)], [upstairs, 20 - upstairs], "{model}, {change}");
            assert!(people.iter().all(|it| it.activity != Activity::Injured), "{model}, {change}");
        }
    }
}

#[test]
fn an_evacuation_chair_goes_down_an_escalator_and_nobody_jumps_into_it() {
    let crowds = r#"floors.1.crowds=[Crowd(at: [(17, 3)], profile: "wheelchair-users"), Crowd(at: [(18, 4)], role: Staff, evacuation_chairs: true)]"#;
    let mut before = None;
    let run = watch(&open("escalator", &[crowds]), |frame| {
        let now = frame.people.first().filter(|it| !it.uses_stairs).map(|it| it.position);
        assert!(
            now.zip(std::mem::replace(&mut before, now)).is_none_or(|(a, b)| a.distance(b) < 1.5),
            "{}",
            frame.time_s
        );
    });
    run.assert_everyone_left();
}
