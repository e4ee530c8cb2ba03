//! Walking, and the tools. What counts is the result in the terminal, which no slow picture can change.

use super::screen::{Picture, Screen, WIDTH, is_lit_button};
use crate::support::*;

/// Keeps a run going, in the corner at the origin.
const SLEEPER: &str = "crowds: [Crowd(at: [(0.4, 0.4)], delay: Fixed(900))]";

fn open(floors: &str, flags: &str) -> Screen {
    let mut screen = Screen::new();
    let scene = screen.file("scene.ron", &format!("Scene(version: 1, time_step: 0.1, floors: [{floors}])"));
    screen.open(&["view", &scene].into_iter().chain(flags.split(' ')).collect::<Vec<_>>());
    screen
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn keys_walk_the_visitor_down_a_stair_and_out_of_an_exit() {
    let floors = format!(
        r#"Floor(walkable: [Rect(0, 0, 13, 4)], stairs: [Stair(from: (9, 2), to: (4, 2))], {SLEEPER},
            exits: [Exit(name: "Street", area: Rect(12, 0, 13, 4))]),
        Floor(walkable: [Rect(0, 0, 13, 4)])"#
    );
    let screen = open(&floors, "--floor 1 --camera visitor:2,2,0");
    screen.send("keydown w");
    let printed = screen.wait_for_words("You got out");
    let took_s: f64 = printed.split_once("by Street in ").unwrap().1.split(' ').next().unwrap().parse().unwrap();
    assert!(took_s > 10.0 / 1.6, "{printed}");
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn keys_cannot_run_the_visitor_through_a_wall() {
    // Straight ahead is an exit behind a thin wall. Sliding along the wall leads to the other one.
    let floor = format!(
        r#"Floor(walkable: [Rect(0, 0, 14, 5)], walls: [Wall(along: [(1, 3), (14, 3)], thickness: 0.02)], {SLEEPER},
            exits: [Exit(name: "Behind", area: Rect(2, 3.1, 14, 5)), Exit(name: "Along", area: Rect(13, 0, 14, 2.9))])"#
    );
    let screen = open(&floor, "--camera visitor:3,1,55");
    screen.send("keydown shift keydown w");
    assert_mentions(&screen.wait_for_words("You got out"), &["by Along"]);
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn a_click_starts_a_fire_or_blocks_the_way() {
    let floor = r#"Floor(walkable: [Rect(0, 0, 24, 1)], exits: [Exit(name: "End", area: Rect(23, 0, 24, 1))],
        crowds: [Crowd(at: [(1, 0.5)], delay: Fixed(40))])"#;
    for (tool, has_fire) in [("i", true), ("b", false)] {
        let screen = open(floor, "--camera plan --paused");
        // The plan lies across the middle of what the panels leave free.
        let start = screen.settled();
        let (x, y) = (WIDTH / 2, start.middle_of_the_stage());
        screen.send(&format!("mousemove {x} {y} key {tool} click 1"));
        screen.wait_for("the step that a click takes", |picture| picture.clock() != start.clock());
        screen.send("key --repeat 6 plus key space");
        let printed = screen.wait_for_words("of 1 out");
        assert_mentions(&printed, &["0 of 1 out"]);
        assert_eq!(printed.contains("Fire at"), has_fire, "{printed}");
    }
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn a_public_screen_goes_back_to_the_tour_when_it_is_left_alone() {
    let lit_button = |picture: &Picture| picture.find(670..715, is_lit_button).first().map(|[x, _]| *x);
    let mut screen = Screen::new();
    screen.open(&["two-boats", "--public", "--idle", "1"]);
    let tour = lit_button(&screen.wait_for("the buttons", |picture| lit_button(picture).is_some()));
    assert!(tour < Some(WIDTH / 3));
    screen.send("keydown 3");
    screen.wait_for("the walk", |picture| lit_button(picture) > Some(WIDTH / 2));
    screen.send("keyup 3");
    screen.wait_for("the tour again", |picture| lit_button(picture) == tour);
}
