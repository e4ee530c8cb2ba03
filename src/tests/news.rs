//! How news of a closure travels.

use crate::sim::{Command, ExitId, PersonId, Simulation};
use crate::tests::support::*;

/// A corridor whose west exit closes after a second.
fn corridor(news: &str, crowds: &str, more: &str) -> Simulation {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 100, 4)], crowds: [{crowds}], {more}
           exits: [Exit(name: "West", area: Rect(0, 0, 1, 4), closes: 1), Exit(name: "East", area: Rect(99, 0, 100, 4))]"#
    );
    start(&scene(&format!("routing: Nearest, news: {news},"), &floor))
}

fn who_knows(simulation: &mut Simulation, time_s: f64) -> Vec<bool> {
    run_until(simulation, time_s).people.iter().map(|person| person.knows_latest_closure).collect()
}

const BYSTANDERS: &str = "Crowd(at: [(5.5, 2), (10.5, 2), (30.5, 2)], delay: Fixed(500))";

#[test]
fn instant_news_reaches_everyone_at_once() {
    let mut simulation = corridor("Instant", BYSTANDERS, "");
    assert_eq!(who_knows(&mut simulation, 0.95), [false; 3]);
    assert_eq!(who_knows(&mut simulation, 1.05), [true; 3]);
}

#[test]
fn a_circle_reaches_each_person_at_distance_over_speed() {
    let mut simulation = corridor("Circle(speed: 0.5)", BYSTANDERS, "");
    assert_eq!(who_knows(&mut simulation, 10.9), [false, false, false]);
    assert_eq!(who_knows(&mut simulation, 11.1), [true, false, false]);
    assert_eq!(who_knows(&mut simulation, 21.1), [true, true, false]);
}

#[test]
fn someone_who_outruns_the_circle_does_not_turn_back() {
    let mut simulation = corridor("Circle(speed: 0.5)", "Crowd(at: [(12, 2)], speed: Fixed(1.5))", "");
    let mut furthest_m = run_until(&mut simulation, 9.0).people[0].position.x;
    while let Some(person) = simulation.frame().person(PersonId(0)) {
        assert!(person.knows_latest_closure && person.position.x >= furthest_m);
        furthest_m = person.position.x;
        simulation.step();
    }
    assert!(furthest_m > 98.0);
}

#[test]
fn word_of_mouth_passes_from_neighbour_to_neighbour_but_not_through_a_wall() {
    let chain = "Crowd(at: [(1.5, 1), (3.3, 1), (5.1, 1), (6.9, 1), (12, 1), (6.9, 2.5)], delay: Fixed(500))";
    let mut simulation = corridor("WordOfMouth(range: 2)", chain, "walls: [Wall(along: [(4, 2), (9, 2)])],");
    assert_eq!(who_knows(&mut simulation, 1.5), [true, true, false, false, false, false]);
    assert_eq!(who_knows(&mut simulation, 20.0), [true, true, true, true, false, false]);
}

#[test]
fn people_turn_back_to_an_exit_that_reopens() {
    let mut simulation = corridor("Circle(speed: 5)", "Crowd(area: Rect(10, 0, 15, 4), count: 10)", "");
    assert!(run_until(&mut simulation, 8.0).people.iter().all(|person| person.exit == Some(ExitId(1))));
    simulation.send(Command::OpenExit(ExitId(0)));
    simulation.run();
    assert_eq!(simulation.frame().exits[0].count, 10);
}
