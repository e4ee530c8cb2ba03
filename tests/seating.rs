//! People who start on seats and in beds.

use muster::Simulation;
use rayon::prelude::*;

use crate::support::*;

/// Eight rows of 14 seats, turned on the page, with an aisle at each end.
fn theatre(settings: &str, pitch_m: f64, crowd: &str) -> muster::Scene {
    let floor = format!(
        r#"parts: [Part(turn: 17, walkable: [Rect(0, 0, 10.7, 13.3)], exits: [Exit(name: "Out", area: Rect(0, 0, 10.7, 1), kind: Area)],
            parts: [Part(at: (5.35, 4.1), repeat: 8, step: (0, {pitch_m}), furniture: [Furniture(kind: Seats, size: (7.7, 0.5))])],
            crowds: [Crowd(area: Rect(0, 3.5, 10.7, 13.3), {crowd})])]"#
    );
    scene(settings, &floor)
}

fn share_in_the_rows(simulation: &Simulation) -> f64 {
    let (site, people) = (simulation.site(), simulation.frame().people);
    let across_m = |at| site.to_scene(at).dot(bevy::math::DVec2::from_angle(17_f64.to_radians()));
    people.iter().filter(|person| (1.5..9.2).contains(&across_m(person.position))).count() as f64 / people.len() as f64
}

#[test]
fn an_audience_starts_in_the_rows_and_files_out_of_a_narrow_seatway_under_every_model() {
    EVERY_MODEL.par_iter().for_each(|model| {
        let simulation = start(&theatre(&format!("{},", model.replace('=', ":")), 0.85, "count: 112"));
        assert_eq!(share_in_the_rows(&simulation), 1.0, "{model}");
        finish(simulation).assert_everyone_left();
    });
    assert!(share_in_the_rows(&start(&theatre("", 0.85, "count: 60, seated: false"))) < 0.9);
}

#[test]
fn a_narrower_seatway_is_slower() {
    let times_s = [0.8, 0.9, 1.1].map(|pitch_m| mean_time_s(&theatre("", pitch_m, "count: 30, speed: Fixed(1.3)"), 10));
    assert!(times_s[0] > times_s[1] && times_s[1] > times_s[2], "{times_s:?}");
}

#[test]
fn those_for_whom_there_is_no_seat_stand() {
    let simulation = start(&theatre("", 0.85, "count: 125"));
    assert_eq!(simulation.frame().people.len(), 125);
    finish(simulation).assert_everyone_left();
}

const CABIN: &str = r#"walkable: [Rect(0, 0, 11.2, 5.3)], exits: [Exit(name: "Out", area: Rect(10.2, 0, 11.2, 5.3), kind: Area)],
    furniture: [Furniture(kind: Bed, at: (1.9, 4.3)), Furniture(kind: Table, at: (6, 2))],"#;

#[test]
fn getting_up_takes_time_and_longer_from_a_bed() {
    let moves_at_s = |at: &str| {
        let (mut moved_s, crowd) = (None, format!("crowds: [Crowd(at: [{at}], seated: true, delay: Fixed(5))]"));
        let run = watch(&scene("", &format!("{CABIN} {crowd}")), |frame| {
            moved_s =
                moved_s.or(frame.people.iter().any(|person| person.velocity.length() > 0.3).then_some(frame.time_s));
        });
        run.assert_everyone_left();
        moved_s.unwrap()
    };
    assert!((6.5..7.0).contains(&moves_at_s("(6.5, 2.5)")) && (9.0..9.5).contains(&moves_at_s("(2.2, 4.3)")));
}

#[test]
fn a_sleeper_breathes_the_smoke() {
    let sleeper = "smoke: [Smoke(area: Rect(0, 0, 11, 5.3), extinction: 1, carbon_monoxide: 30000)],
        crowds: [Crowd(area: Rect(1.2, 3.4, 2.6, 5.2), count: 2, seated: true, delay: Fixed(300), notices: false)]";
    assert_eq!(run(&scene("", &format!("{CABIN} {sleeper}"))).summary.headcount.casualties, 2);
}

#[test]
fn asking_for_seats_where_there_are_none_is_an_error() {
    for (crowd, message) in [
        ("area: Rect(8, 0, 10, 5), count: 3", "no seat in the start area"),
        ("at: [(9, 4)]", "no free seat within 1 m"),
        ("area: Rect(1.2, 3.4, 2.6, 5.2), count: 3", "2 seats for its 3 people"),
    ] {
        let error =
            Simulation::new(&scene("", &format!("{CABIN} crowds: [Crowd({crowd}, seated: true)]"))).err().unwrap();
        assert_mentions(&error.to_string(), &[message]);
    }
}
