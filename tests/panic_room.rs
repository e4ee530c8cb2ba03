//! The room of Helbing, Farkas and Vicsek: 15 x 15 m, a door of 1 m, 200 people.

use muster::Scene;
use muster::sim::{Activity, Frame};

use crate::support::*;

fn room(speed_m_s: f64, changes: &[&str]) -> Scene {
    open("panic-room", &[&[format!("floors.0.crowds.0.speed=Fixed({speed_m_s})").as_str()], changes].concat())
}

#[test]
fn everyone_leaves_at_every_speed() {
    for speed_m_s in [0.6, 0.8, 1.0, 1.25, 1.5, 2.0, 2.5, 4.0, 6.0, 7.0, 8.0] {
        assert!(mean_time_s(&room(speed_m_s, &[]), 2) < 400.0);
    }
}

#[test]
fn faster_is_slower_and_the_times_are_near_the_published_ones() {
    let [brisk_s, running_s, rushing_s] = [1.75, 3.0, 5.0].map(|speed_m_s| mean_time_s(&room(speed_m_s, &[]), 10));
    assert!(rushing_s >= 1.15 * brisk_s, "{rushing_s} s against {brisk_s} s");
    assert!((running_s / 155.0 - 1.0).abs() <= 0.25, "{running_s} s");
    assert!((rushing_s / 190.0 - 1.0).abs() <= 0.25, "{rushing_s} s");
}

#[test]
fn the_default_stepping_agrees_with_steps_of_a_millisecond() {
    for speed_m_s in [1.75, 5.0] {
        let default_s = mean_time_s(&room(speed_m_s, &[]), 20);
        let reference_s = mean_time_s(&room(speed_m_s, &["time_step=0.001"]), 6);
        assert!(
            (default_s / reference_s - 1.0).abs() <= 0.1,
            "at {speed_m_s} m/s: {default_s} s against {reference_s} s"
        );
    }
}

#[test]
fn a_crush_injures_only_when_asked_to_and_the_injured_stay_put() {
    assert_eq!(run(&room(5.0, &[])).summary.headcount.casualties, 0);
    assert_eq!(run(&room(0.8, &["crush.injuries=true"])).summary.headcount.casualties, 0);

    let mut before = Frame::default();
    let run = watch(&room(5.0, &["crush.injuries=true"]), |frame| {
        for injured in before.people.iter().filter(|person| person.activity == Activity::Injured) {
            assert_eq!(frame.person(injured.id).unwrap().position, injured.position);
        }
        before = frame.clone();
    });
    let headcount = run.summary.headcount;
    assert!(headcount.casualties > 0 && headcount.evacuated < 200, "{headcount:?}");
    assert_eq!(headcount.evacuated + headcount.casualties + headcount.stranded + headcount.inside, 200);
}

#[test]
fn nobody_who_has_reached_the_jam_runs_off_about_the_room() {
    let mut nearest_m = [f32::MAX; 100];
    watch(&room(6.0, &["people=100"]), |frame| {
        for person in &frame.people {
            // The plan's corner is within 0.1 m of the scene's origin.
            let (away_m, nearest_m) = (person.position.distance([15.0, 7.5].into()), &mut nearest_m[person.id.index()]);
            *nearest_m = nearest_m.min(away_m);
            assert!(away_m < *nearest_m + 5.0, "{away_m} m from the door at {} s", frame.time_s);
        }
    });
}
