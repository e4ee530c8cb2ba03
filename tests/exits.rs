//! Seats, boarding rates, timetables, and how a run ends.

use muster::sim::{Closure, Ending};

use crate::support::*;

fn hall(settings: &str, exits: &str, crowd: &str) -> Run {
    let floor =
        format!("walkable: [Rect(0, 0, 20, 10)], exits: [{exits}], crowds: [Crowd(area: Rect(0, 0, 10, 10), {crowd})]");
    run(&scene(settings, &floor))
}

#[test]
fn the_boarding_rate_sets_the_flow_whatever_the_step() {
    for (step_s, rate) in [(0.05, 0.7), (0.03, 0.7), (0.1, 1.3)] {
        let boat = format!(r#"Exit(name: "Boat", area: Rect(16, 0, 20, 10), boarding_rate: {rate})"#);
        let run = hall(&format!("time_step: {step_s},"), &boat, "count: 60");
        run.assert_everyone_left();
        let exit = &run.summary.exits[0];
        assert!(exit.flow_per_s.unwrap() <= rate * 1.005 && exit.steady_flow_per_s.unwrap() >= rate * 0.99, "{exit:?}");
    }
}

#[test]
fn nobody_leaves_by_an_exit_after_its_closing_time() {
    let exits =
        r#"Exit(name: "Early", area: Rect(0, 4, 1, 5), closes: 4), Exit(name: "Far", area: Rect(19, 4, 20, 6))"#;
    let run = hall("", exits, r#"count: 60, exit: "Early""#);
    run.assert_everyone_left();
    let early = &run.summary.exits[0];
    assert!(early.count > 0 && early.last_s.unwrap() <= 4.0, "{early:?}");
    assert_eq!((early.closed_s, early.closed_because), (Some(4.0), Some(Closure::Timetable)));
}

#[test]
fn a_long_wait_for_an_opening_a_delay_or_a_slow_boat_is_no_stall() {
    let door = |limit: &str| format!(r#"Exit(name: "Door", area: Rect(18, 4, 20, 6), {limit})"#);
    hall("", &door("opens: 400"), "count: 3").assert_everyone_left();
    hall("", &door(""), "count: 3, delay: Fixed(400)").assert_everyone_left();
    hall("", &door(""), "count: 3, enter_at: 400").assert_everyone_left();
    hall("", &door("boarding_rate: 0.01"), "count: 4").assert_everyone_left();
}

#[test]
fn an_exit_drawn_as_a_strip_on_either_side_of_the_wall_can_be_used() {
    for model in BOTH_MODELS {
        for area in ["Rect(19.95, 4, 20, 6)", "Rect(20, 4, 21, 6)", "Rect(15, 0, 15.02, 10)"] {
            hall(model, &format!(r#"Exit(name: "Door", area: {area})"#), "count: 20").assert_everyone_left();
        }
    }
}

#[test]
fn the_duration_cuts_a_run_off_and_those_not_yet_placed_count_as_inside() {
    let summary =
        hall("duration: 5,", r#"Exit(name: "Door", area: Rect(19, 4, 20, 6))"#, "count: 50, enter_rate: 2").summary;
    assert_eq!((summary.time_s, summary.ended, summary.headcount.inside), (5.0, Some(Ending::TimeLimit), 50));
}

#[test]
fn a_run_with_no_exit_or_no_people_ends_at_once() {
    let summary = hall("", "", "count: 5").summary;
    assert_eq!((summary.time_s, summary.headcount.stranded), (0.0, 5));
    assert_eq!(hall("", r#"Exit(name: "Door", area: Rect(19, 4, 20, 6))"#, "count: 0").summary.time_s, 0.0);
}
