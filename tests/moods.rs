//! Excitement that spreads, and people who help slower ones.

use crate::support::*;

const CORRIDOR: &str =
    r#"walkable: [Rect(0, 0, 63, 4.2)], exits: [Exit(name: "Out", kind: Area, area: Rect(62, 0, 63, 4.2))],"#;

#[test]
fn excitement_hurries_its_bearer_and_others_only_if_it_spreads() {
    let crowds = "crowds: [Crowd(at: [(1, 2)], speed: Fixed(1), excitement: 1), Crowd(area: Rect(4, 0, 14, 4), count: 12, speed: Fixed(1))]";
    let speeds_m_s = |settings| {
        let frame = run_until(&mut start(&scene(settings, &format!("{CORRIDOR} {crowds}"))), 12.0);
        frame.people.iter().map(|person| person.velocity.length()).collect::<Vec<_>>()
    };
    let (alone, spread) = (speeds_m_s(""), speeds_m_s("excitement: (spread: 0.5),"));
    assert!(alone[0] > 2.7 && alone[1..].iter().all(|&speed_m_s| speed_m_s < 1.05), "{alone:?}");
    assert!(spread[1..].iter().filter(|&&speed_m_s| speed_m_s > 1.5).count() >= 9, "{spread:?}");
}

#[test]
fn a_helper_stays_with_someone_slower_and_both_go_faster_than_that_one_would() {
    let crowds = "crowds: [Crowd(at: [(1, 2)], speed: Fixed(1.5)), Crowd(at: [(6, 2.4)], speed: Fixed(0.5))]";
    let departures_s = |settings| run(&scene(settings, &format!("{CORRIDOR} {crowds}"))).record.departures_s();
    let (alone, helped) = (departures_s(""), departures_s("helping: (share: 1),"));
    assert!(alone[0] < 45.0 && alone[1] > 110.0, "{alone:?}");
    assert!(helped[1] - helped[0] < 4.0 && (helped[1] * 0.9 / 56.0 - 1.0).abs() < 0.1, "{helped:?}");
}

#[test]
fn full_excitement_trebles_the_speed_under_every_model() {
    for model in EVERY_MODEL {
        let time_s = |crowd| {
            let floor = format!("{CORRIDOR} crowds: [Crowd(at: [(1, 2)], {crowd})]");
            mean_time_s(&scene(&format!("{},", model.replace('=', ":")), &floor), 3)
        };
        let ratio = time_s("speed: Fixed(1), excitement: 1") / time_s("speed: Fixed(3)");
        assert!((ratio - 1.0).abs() < 0.1, "{model}: {ratio}");
    }
}
