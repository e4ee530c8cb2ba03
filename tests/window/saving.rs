//! The timeline, and what the window saves.

use muster::scene::Tuning;
use muster::sim::{Command, Replay};

use super::screen::{Screen, WIDTH};
use crate::support::*;

const CORRIDOR: &str = r#"walkable: [Rect(0, 0, 24, 3)], exits: [Exit(name: "End", area: Rect(23, 0, 24, 3))],
    crowds: [Crowd(area: Rect(0, 0, 5, 3), count: 12)]"#;

fn open(folder: &std::path::Path) -> Screen {
    let mut screen = Screen::new();
    let scene = screen.file("scene.ron", &scene_text(r#"name: "../A <b>hall", time_step: 0.1,"#, CORRIDOR));
    screen.open(&["view", &scene, "--paused", "--camera", "plan", "--out", folder.to_str().unwrap()]);
    screen
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn the_user_can_go_back_branch_and_save_a_replay_that_ends_as_the_window_did() {
    let folder = tempfile::tempdir().unwrap();
    let screen = open(folder.path());
    screen.send("mousemove 5 400");
    let start = screen.settled();
    screen.send("key bracketright");
    screen.wait_for("the leap", |picture| picture.clock() != start.clock());
    let at_five = screen.settled();
    screen.send("mousemove 700 702 sleep 0.5 click 1 sleep 0.5 mousemove 5 400");
    screen.wait_for("a later time", |picture| picture.clock() != at_five.clock());
    screen
        .send("mousemove 300 702 sleep 0.5 mousedown 1 sleep 0.5 mousemove 1 702 sleep 0.5 mouseup 1 mousemove 5 400");
    screen.wait_for("the start again", |picture| picture.clock() == start.clock() && picture.difference(&start) == 0);
    screen.send("key bracketright");
    screen.wait_for("the same picture", |picture| picture.difference(&at_five) == 0);

    screen.send(&format!("mousemove {} {} key b click 1", 2 * WIDTH / 3, start.middle_of_the_stage() - 45));
    screen.wait_for("the step that a click takes", |picture| picture.clock() != at_five.clock());
    screen.send("key k key --repeat 6 plus key space");
    let ending = screen.wait_for_words("12 people");
    screen.send("key k sleep 0.5 key ctrl+s");
    screen.wait_for_words("Saved");

    let file = folder.path().join("a-b-hall-1.replay.ron");
    let (replay, again) = (Replay::read(&file).unwrap(), Printed::by(muster().arg("run").arg(&file)));
    assert!(
        matches!(replay.commands[..], [logged] if logged.tick == 50 && matches!(logged.command, Command::Block { .. }))
    );
    assert_eq!((again.stdout, again.stderr.as_str()), (ending, ""));
    assert_eq!(replay.scene.cameras[0].keyframes.len(), 2);
}

#[test]
#[ignore = "needs Xvfb, xdotool, Mesa and ffmpeg"]
fn the_window_saves_screenshots_and_films_of_itself() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a-b-hall-1.png"), "earlier").unwrap();
    let screen = open(folder.path());
    let start = screen.settled();
    screen.send("key F2");
    screen.wait_for_words("a-b-hall-2.png");
    let still = image::open(folder.path().join("a-b-hall-2.png")).unwrap().into_rgb8();
    assert!(still.dimensions() == (1280, 720) && start.has_the_stage_of(&still));

    screen.send("key F3 key space");
    let mut clocks = std::collections::BTreeSet::new();
    screen.wait_for("half a second of film", |picture| clocks.insert(picture.clock().concat()) && clocks.len() > 6);
    screen.send("key F3");
    screen.wait_for_words("a-b-hall-1.mp4");
    let pictures = crate::recording::films::pictures_of(&folder.path().join("a-b-hall-1.mp4"));
    assert!(pictures.len() > 10 && pictures[0].dimensions() == (1280, 720) && pictures[0] != pictures[10]);
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn a_slider_changes_the_run_and_a_button_saves_the_chart() {
    let folder = tempfile::tempdir().unwrap();
    let screen = open(folder.path());
    let start = screen.settled();
    screen.send("key t");
    screen.wait_for("the panel", |picture| picture.difference(&start) > 100_000);
    // The far end of the time gap's slider.
    screen.send("mousemove 1138 398");
    screen.settled();
    screen.send("click 1");
    screen.wait_for("the step that a change takes", |picture| picture.clock() != start.clock());
    screen.send("key --repeat 6 plus key space");
    let ending = screen.wait_for_words("12 people");
    screen.send("key ctrl+s mousemove 252 638 sleep 0.5 click 1");
    screen.wait_for_words("a-b-hall-1.svg");

    let file = folder.path().join("a-b-hall-1.replay.ron");
    let Command::Tune(Tuning::SocialForce(changed)) = Replay::read(&file).unwrap().commands[0].command else {
        panic!()
    };
    assert!(changed.time_gap_s() > 1.5);
    assert_eq!(Printed::by(muster().arg("run").arg(&file)).stdout, ending);
    assert!(std::fs::read_to_string(folder.path().join("a-b-hall-1.csv")).unwrap().ends_with(",12.0\n"));
}
