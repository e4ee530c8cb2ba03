//! Profiles, groups, what people know, and what they do besides leaving.

use muster::scene::Role;
use muster::sim::{Activity, PersonId};

use crate::support::*;

#[test]
fn ship_passengers_have_the_published_mix_speeds_and_response_times() {
    for (profile, median_s, limits_s) in [("ship-day", 31.0, 0.0..300.0), ("ship-night", 451.0, 400.0..700.0)] {
        let floor = format!(
            r#"walkable: [Rect(0, 0, 80, 80)], crowds: [Crowd(area: Rect(0, 0, 80, 80), count: 5000, profile: "{profile}")]"#
        );
        let simulation = start(&scene("", &floor));
        let people: Vec<_> = muster::analysis::Record::start(&simulation).people.into_iter().flatten().collect();
        let is_young_man = |(id, person): &(u32, &muster::analysis::PersonRecord)| {
            simulation.site().profile_name(PersonId(*id), person.profile) == "men-under-30"
        };
        let young_men: Vec<f32> =
            (0..).zip(&people).filter(is_young_man).map(|(_, person)| person.desired_speed_m_s).collect();
        assert!(
            (290..410).contains(&young_men.len())
                && young_men.iter().all(|speed_m_s| (1.11..=1.85).contains(speed_m_s))
        );
        let mut times_s: Vec<f64> = people.iter().map(|person| person.sets_off_s).collect();
        times_s.sort_by(f64::total_cmp);
        assert!(
            (times_s[2500] - median_s).abs() < 2.5 && times_s.iter().all(|time_s| limits_s.contains(time_s)),
            "{}",
            times_s[2500]
        );
    }
}

#[test]
fn a_higher_contest_weight_wins_more_turns() {
    let profiles = r#"profiles: [Profile(name: "pushy", contest_weight: 4)],"#;
    let floor = r#"walkable: [Rect(0, 0, 4, 4)], exits: [Exit(name: "Boat", area: Rect(0, 0, 4, 4), capacity: 1)],
        crowds: [Crowd(at: [(1, 1)]), Crowd(at: [(3, 3)], profile: "pushy")]"#;
    let site = start(&scene(profiles, floor)).site().clone();
    let wins = (0..500)
        .filter(|&seed| finish(muster::Simulation::on_site(&site, seed)).record.people[1].unwrap().fate.is_some())
        .count();
    assert!((370..430).contains(&wins), "four to one is 400 of 500, not {wins}");
}

#[test]
fn groups_keep_together_and_take_one_exit() {
    let widest_spread_s = |group: &str| {
        let floor = format!(
            r#"walkable: [Rect(0, 0, 80, 20)], crowds: [Crowd(area: Rect(30, 0, 50, 20), count: 60, {group} delay: Uniform(0, 20))],
               exits: [Exit(name: "West", area: Rect(0, 8, 1, 12)), Exit(name: "East", area: Rect(79, 8, 80, 12))]"#
        );
        let spread_s = |members: &[Option<muster::analysis::PersonRecord>]| {
            let left = members.iter().map(|member| match member.unwrap().fate {
                Some(muster::analysis::Fate::Left { exit, time_s, .. }) => time_s + 1000.0 * f64::from(exit.0),
                fate => panic!("{fate:?}"),
            });
            left.clone().fold(0.0, f64::max) - left.fold(f64::MAX, f64::min)
        };
        run(&scene("", &floor)).record.people.chunks(4).map(spread_s).fold(0.0, f64::max)
    };
    assert!(widest_spread_s("group_size: 4,") < 8.0, "{}", widest_spread_s("group_size: 4,"));
    assert!(widest_spread_s("") > 20.0);
}

/// How many of 60 visitors leave by a side exit that is nearer than the entrance, but round a corner.
fn by_the_side_exit(visitors: &str, others: &str, signs: &str) -> usize {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 70, 8), Rect(46, 8, 49, 14), Rect(46, 12, 56, 14)], signs: [{signs}],
           exits: [Exit(name: "Entrance", area: Rect(0, 0, 1, 8)), Exit(name: "Side", area: Rect(55, 12, 56, 14))],
           crowds: [Crowd(area: Rect(52, 0, 70, 8), count: 60, knows: ["Entrance"], {visitors}), {others}]"#
    );
    let run = run(&scene("", &floor));
    run.assert_everyone_left();
    run.record.people[..60]
        .iter()
        .filter(|person| matches!(person.unwrap().fate, Some(muster::analysis::Fate::Left { exit, .. }) if exit.0 == 1))
        .count()
}

#[test]
fn visitors_leave_the_way_they_came_unless_they_learn_of_another() {
    assert_eq!(by_the_side_exit("", "", ""), 0);
    assert!(by_the_side_exit("", "", r#"Sign(at: (47.5, 8), exit: "Side")"#) > 50);
    assert_eq!(by_the_side_exit("", "", r#"Sign(at: (52, 13), exit: "Side")"#), 0, "this sign is out of sight");
    assert!(by_the_side_exit("", "Crowd(at: [(51, 2), (51, 6)], role: Staff, speed: Fixed(0.2))", "") > 50);
    let regulars = "Crowd(area: Rect(52, 0, 70, 8), count: 60)";
    assert_eq!(by_the_side_exit("", regulars, ""), 0);
    assert!(by_the_side_exit("herding: 0.8", regulars, "") > 30);
}

#[test]
fn a_visitor_whose_only_known_exit_closes_finds_another() {
    let floor = r#"walkable: [Rect(0, 0, 60, 4)], crowds: [Crowd(at: [(10, 2)], knows: ["West"])],
        exits: [Exit(name: "West", area: Rect(0, 0, 1, 4), closes: 2), Exit(name: "East", area: Rect(59, 0, 60, 4))]"#;
    assert_eq!(run(&scene("", floor)).counts(), [0, 1]);
}

#[test]
fn an_itinerary_leads_by_the_cabin_and_the_muster_station_to_the_boat() {
    let floor = r#"walkable: [Rect(0, 0, 40, 12)], exits: [Exit(name: "Boat", area: Rect(19, 0, 21, 1))],
        places: [Place(name: "Cabin", area: Rect(0, 4, 8, 12)), Place(name: "Muster", area: Rect(30, 2, 40, 12))],
        crowds: [Crowd(area: Rect(15, 2, 25, 10), count: 50,
                       itinerary: [Stop(place: "Cabin", wait: Fixed(20)), Stop(place: "Muster", until: 300)])]"#;
    // From first coming in to last being there: on the way to a spot, one may step out round others.
    let mut in_the_cabin_s = [(f64::INFINITY, 0.0); 50];
    let run = watch(&scene("", floor), |frame| {
        frame.people.iter().filter(|person| person.position.x < 8.5).for_each(|person| {
            let stay = &mut in_the_cabin_s[person.id.index()];
            *stay = (stay.0.min(frame.time_s), frame.time_s);
        });
        if frame.time_s == 299.0 {
            assert!(
                frame.people.len() == 50
                    && frame
                        .people
                        .iter()
                        .all(|person| person.position.x > 29.5 && person.activity == Activity::Visiting)
            );
            assert!(
                frame.people.iter().filter(|person| person.position.x > 35.0).count() > 10,
                "they should spread out"
            );
        }
    });
    run.assert_everyone_left();
    assert!(
        in_the_cabin_s.iter().all(|(from_s, to_s)| to_s - from_s >= 20.0) && run.summary.exits[0].first_s > Some(300.0)
    );
}

#[test]
fn responders_walk_in_against_the_flow_and_are_not_counted() {
    let floor = r#"walkable: [Rect(0, 0, 12, 2), Rect(12, -4, 22, 6)], exits: [Exit(name: "Door", area: Rect(0, 0, 1, 2))],
        places: [Place(name: "Seat of the fire", area: Rect(19, -4, 22, 6))],
        crowds: [Crowd(area: Rect(12, -4, 22, 6), count: 150),
                 Crowd(area: Rect(0, 0, 2, 2), count: 3, role: Responder, enter_at: 8, itinerary: [Stop(place: "Seat of the fire")])]"#;
    let mut simulation = start(&scene("", floor));
    simulation.run();
    let left_inside = simulation.frame().people;
    assert_eq!((simulation.headcount().people, simulation.headcount().evacuated, left_inside.len()), (150, 150, 3));
    assert!(
        left_inside.iter().all(|person| person.role == Role::Responder && person.position.x > 18.5),
        "{left_inside:?}"
    );
}

#[test]
fn before_the_alarm_people_stroll_between_sights_and_nobody_leaves() {
    let floor = r#"walkable: [Rect(0, 0, 30, 10)], exits: [Exit(name: "Door", area: Rect(14, 0, 16, 1))],
        parts: [Part(mirror_x: 15, places: [Place(name: "Picture", kind: Sight, area: Rect(0, 2, 5, 10))])],
        crowds: [Crowd(area: Rect(10, 0, 20, 10), count: 20, delay: Fixed(4))]"#;
    let mut has_seen = [[false; 2]; 20];
    let run = watch(&scene("alarm: 200,", floor), |frame| {
        for person in frame.people.iter().filter(|person| (person.position.x - 15.0).abs() > 10.0) {
            has_seen[person.id.index()][usize::from(person.position.x > 15.0)] = true;
        }
    });
    run.assert_everyone_left();
    assert!(has_seen == [[true; 2]; 20] && run.summary.exits[0].first_s > Some(204.0) && run.summary.time_s < 240.0);
}

#[test]
fn a_quick_walker_overtakes_a_slow_one() {
    let floor = r#"walkable: [Rect(0, 0, 41, 2)], exits: [Exit(name: "End", area: Rect(40, 0, 41, 2))],
        crowds: [Crowd(at: [(1, 1)], speed: Fixed(1.5)), Crowd(at: [(4, 1)], speed: Fixed(0.7))]"#;
    assert!(run(&scene("", floor)).summary.exits[0].first_s.unwrap() < 28.5);
}

#[test]
fn fifty_against_fifty_in_a_corridor_never_deadlock() {
    let floor = r#"walkable: [Rect(0, 0, 30, 2)], exits: [Exit(name: "West", area: Rect(0, 0, 1, 2)), Exit(name: "East", area: Rect(29, 0, 30, 2))],
        crowds: [Crowd(area: Rect(1, 0, 13, 2), count: 50, exit: "East"), Crowd(area: Rect(17, 0, 29, 2), count: 50, exit: "West")]"#;
    for preset in ["Laboratory", "Regulatory"] {
        assert!(
            mean_time_s(&scene(&format!("duration: 300, social_force: SocialForce(preset: {preset}),"), floor), 20)
                < 150.0
        );
    }
}
