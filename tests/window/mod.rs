//! The real window, on a virtual display with a software renderer.

mod editor;
mod importing;
mod playing;
mod saving;
mod screen;
mod teaching;
mod visitor;

use crate::support::*;
use screen::{STAGE, Screen, WIDTH};

/// The colour that `--overlay news` gives to those who have not heard.
fn is_unaware([red, green, blue]: [i32; 3]) -> bool {
    red + (green - 114).abs() + (blue - 178).abs() < 12
}

/// The same in any light. The sea comes close to this, so it is for scenes on land.
fn is_unaware_or_shaded([red, green, blue]: [i32; 3]) -> bool {
    red < 10 && blue > 100 && (green - blue * 114 / 178).abs() < 6
}

fn is_news([red, green, blue]: [i32; 3]) -> bool {
    red > 245 && (165..190).contains(&green) && blue < 15
}

fn is_open_exit([red, green, blue]: [i32; 3]) -> bool {
    (red - 21).abs() + (green - 163).abs() + (blue - 100).abs() < 6
}

fn is_closed_exit([red, green, blue]: [i32; 3]) -> bool {
    (red - 216).abs() + (green - 52).abs() + (blue - 44).abs() < 6
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn the_window_shows_the_scene_obeys_keys_and_mouse_and_ends_on_the_result_of_run() {
    let mut screen = Screen::new();
    screen.open(&["view", "two-boats", "--paused", "--overlay", "news"]);
    screen.send("mousemove 5 400");
    screen.wait_for("the crowd on deck", |picture| picture.count(is_unaware) > 1500);
    let start = screen.settled();

    for (what, change, undo) in [
        ("the plan view", "key p", "key p"),
        ("zooming", "click --repeat 3 4", "key f"),
        (
            "orbiting",
            "mousedown 1 sleep 0.5 mousemove 60 410 sleep 0.5 mousemove 120 430 sleep 0.5 mouseup 1 mousemove 5 400",
            "key f",
        ),
        ("panning", "key Left Left", "key f"),
    ] {
        screen.send(change);
        // The first picture that differs may be one from the middle of the change.
        let shows_the_deck_anew =
            |picture: &screen::Picture| picture.difference(&start) > 50_000 && picture.count(is_unaware) > 300;
        screen.wait_for(what, shows_the_deck_anew);
        assert!(shows_the_deck_anew(&screen.settled()), "{what}");
        screen.send(undo);
        screen.wait_for(&format!("the first view after {what}"), |picture| picture.difference(&start) == 0);
    }

    screen.send("key --repeat 40 period");
    screen.wait_for("single steps", |picture| picture.difference(&start) > 100);
    screen.settled();

    let near_boat: Vec<_> = start.find(STAGE, is_open_exit).into_iter().filter(|[x, _]| *x < WIDTH / 2).collect();
    let [x, y] = near_boat[near_boat.len() - 300];
    assert_eq!((start.count(is_closed_exit), start.count(is_news)), (0, 0));
    screen.send(&format!("mousemove {x} {y} sleep 0.5 click 1 sleep 0.5 mousemove 5 400"));
    screen.wait_for("the closed exit", |picture| picture.count(is_closed_exit) > 500);
    screen.send("key plus plus space");
    screen.wait_for("the circle of news", |picture| picture.count(is_news) > 1500);
    screen.send("key space r");
    screen.wait_for("the restart", |picture| picture.difference(&start) == 0);

    screen.send("key plus plus plus space");
    let expected = Printed::by(muster().args(["run", "two-boats"])).stdout;
    screen.wait_for("the same result as `run`", |_| screen.printed().ends_with(&expected));
    screen.wait_for("an empty deck", |picture| picture.count(is_unaware) < 500);
}

#[test]
#[ignore = "needs Xvfb and Mesa"]
fn without_an_adapter_or_a_display_that_answers_the_scene_runs_in_the_terminal() {
    let screen = Screen::new();
    let no_drivers = [("DISPLAY", screen.display.as_str()), ("VK_DRIVER_FILES", "none"), ("VK_ICD_FILENAMES", "none")];
    for (variables, reason) in [
        (&no_drivers[..], "no graphics adapter"),
        (&[("DISPLAY", "nonsense")], "no display that answers"),
        (&[("WAYLAND_DISPLAY", "wayland-0")], "needs XWayland"),
    ] {
        let printed = Printed::by(muster().arg("two-boats").envs(variables.iter().copied()));
        assert_eq!(printed.code, 0, "{}", printed.stderr);
        assert_mentions(&printed.stderr, &[reason]);
        assert_mentions(&printed.stdout, &["All 150 people were out"]);
        assert!(!printed.stderr.contains("panicked"));
    }
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn the_floors_can_be_pulled_apart_stacked_cut_away_and_shown_singly() {
    let mut screen = Screen::new();
    screen.open(&["view", "gallery", "--paused", "--overlay", "news"]);
    screen.send("mousemove 5 400");
    screen.wait_for("the crowd", |picture| picture.count(is_unaware_or_shaded) > 1000);
    let mut seen = vec![screen.settled()];
    for (keys, has_roof) in [("key v", true), ("key u", false), ("key v", false)] {
        screen.send(keys);
        screen
            .wait_for("another arrangement", |picture| seen.iter().all(|earlier| picture.difference(earlier) > 10_000));
        seen.push(screen.settled());
        assert_eq!(seen[seen.len() - 1].count(is_unaware_or_shaded) > 1000, !has_roof);
    }
    screen.send("key v");
    screen.wait_for("the first arrangement again", |picture| picture.difference(&seen[0]) == 0);
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn watching_a_search_shows_its_best_design_being_emptied_and_leaves_its_result_alone() {
    let (mut screen, folder) = (Screen::new(), tempfile::tempdir().unwrap());
    let search = ["optimise", "evolve-room", "--evaluations", "50", "--seeds", "2", "--out"];
    let [watched, plain] = ["watched", "plain"].map(|name| folder.path().join(name));
    screen.open(&[&search[..], &[watched.to_str().unwrap(), "--watch"]].concat());
    let people = |picture: &screen::Picture| picture.count(|colour| colour == [130, 196, 255]);
    screen.wait_for("a full room", |picture| people(picture) > 10_000);
    screen.wait_for("an empty room", |picture| people(picture) == 0);
    assert_eq!(screen.wait_for_words("Baseline"), Printed::by(muster().args(search).arg(plain)).stdout);
}

#[test]
#[ignore = "needs Xvfb, xdotool, Mesa, and the examples that `cargo test` builds"]
fn the_plugin_shows_a_run_in_another_app_which_adds_to_it_and_commands_it() {
    let mut screen = Screen::new();
    let example = std::path::Path::new(env!("CARGO_BIN_EXE_muster")).with_file_name("examples").join("in_your_app");
    screen.start(&mut std::process::Command::new(example), "in_your_app");
    let is_the_balloon = |[red, green, blue]: [i32; 3]| red > 230 && green < 30 && blue > 230;
    let before =
        screen.wait_for("the deck", |picture| picture.count(is_open_exit) > 50 && picture.count(is_the_balloon) > 20);
    assert_eq!(before.count(is_closed_exit), 0);
    screen.send("key space");
    screen.wait_for("the closed exit", |picture| picture.count(is_closed_exit) > 50);
}
