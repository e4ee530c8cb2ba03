//! The editor, worked by the real mouse and keys.

use std::fs;
use std::path::Path;

use super::screen::{Picture, Screen, is_lit_button};
use crate::support::*;

/// The last line of the result of a run.
const RESULT: &str = "people were out";

fn floor_pixels(picture: &Picture) -> usize {
    picture.count(|colour| colour == [253, 252, 248])
}

fn is_error([red, green, blue]: [i32; 3]) -> bool {
    [red, green, blue] == [208, 32, 32]
}

fn open_the_editor(screen: &mut Screen, arguments: &[&str]) {
    screen.open(&[&["edit"], arguments].concat());
    wait_for_the_plan(screen);
}

fn wait_for_the_plan(screen: &Screen) {
    screen.wait_for("the plan", |picture| picture.count(|colour| colour == [222, 228, 235]) > 20_000);
}

fn drag(screen: &Screen, [x0, y0]: [usize; 2], [x1, y1]: [usize; 2]) {
    screen.send(&format!("mousemove {x0} {y0} mousedown 1 mousemove {x1} {y1} mouseup 1"));
}

/// Presses a tool's key, and waits for its button in these rows to light up.
fn choose(screen: &Screen, key: &str, rows: std::ops::Range<usize>) {
    screen.send(&format!("key {key}"));
    screen.wait_for("the tool", |picture| picture.find(rows.clone(), is_lit_button).len() > 1000);
}

fn draw_a_room_a_door_and_a_crowd(screen: &Screen) {
    drag(screen, [416, 268], [672, 460]);
    screen.wait_for("the room", |picture| floor_pixels(picture) > 30_000);
    choose(screen, "d", 130..150);
    screen.send("mousemove 672 364 click 1");
    screen.wait_for("the way out", |picture| {
        picture.count(|[red, green, blue]| green > red + 60 && green > blue + 20 && blue > 100) > 500
    });
    choose(screen, "c", 165..185);
    drag(screen, [448, 300], [608, 428]);
}

/// What the terminal says once the run is over.
fn run(screen: &Screen) -> String {
    let before = screen.printed();
    screen.send("key F5");
    screen.wait_for("the result", |_| screen.printed()[before.len()..].contains(RESULT));
    screen.wait_for_words(RESULT)[before.len()..].to_owned()
}

/// The first line names the scene.
fn without_its_name(result: &str) -> &str {
    result.split_once('\n').unwrap().1
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn a_scene_that_is_drawn_run_saved_and_opened_again_gives_the_same_result() {
    let mut screen = Screen::new();
    open_the_editor(&mut screen, &[]);
    draw_a_room_a_door_and_a_crowd(&screen);
    let drawn = run(&screen);
    assert_mentions(&drawn, &["All 16 people were out"]);

    screen.send("key F5");
    wait_for_the_plan(&screen);
    let file = screen.folder().join("drawn.ron");
    screen.send("key ctrl+s");
    screen.wait_for("the dialog", |picture| floor_pixels(picture) < 100);
    screen.send(&format!("sleep 1 key ctrl+a type {}", file.display()));
    screen.send("sleep 1 key Return");
    screen.wait_for("the file", |_| file.exists());
    assert_mentions(
        &fs::read_to_string(&file).unwrap(),
        &["Room(area: Rect(5, 4, 13, 10))", "Door(at: (13, 7), width: 1)"],
    );

    open_the_editor(&mut screen, &[file.to_str().unwrap()]);
    let reopened = run(&screen);
    assert_eq!(without_its_name(&reopened), without_its_name(&drawn));
    assert_eq!(reopened, Printed::by(muster().arg("run").arg(file)).stdout);
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn unsaved_work_is_found_again_after_the_window_is_killed() {
    let mut screen = Screen::new();
    open_the_editor(&mut screen, &[]);
    draw_a_room_a_door_and_a_crowd(&screen);
    let has_the_crowd = |file: &Path| fs::read_to_string(file).is_ok_and(|text| text.contains("count: 16"));
    screen.wait_for("the copy", |_| {
        let files = screen.folder().join("muster/unsaved").read_dir().into_iter().flatten().flatten();
        files.map(|entry| entry.path()).any(|file| file.extension() == Some("ron".as_ref()) && has_the_crowd(&file))
    });
    open_the_editor(&mut screen, &["--recover"]);
    assert_mentions(&run(&screen), &["All 16 people were out"]);
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn a_change_on_disk_shows_with_its_problem_and_can_be_undone_and_saving_keeps_comments() {
    let mut screen = Screen::new();
    let text =
        |door: &str| scene_text("/* by hand */", &format!("rooms: [Room(area: Rect(0, 0, 8, 6))], doors: [{door}]"));
    let file = screen.file("room.ron", &text("Door(at: (8, 3))"));
    open_the_editor(&mut screen, &[&file]);

    screen.file("room.ron", &text("Door(at: (4, 3))"));
    screen.wait_for("the door that is in no wall", |picture| picture.count(is_error) > 1000);
    screen.send("key ctrl+z");
    screen.wait_for("the door back in its wall", |picture| picture.count(is_error) == 0);
    screen.send("key ctrl+s");
    screen.wait_for("the first text", |_| fs::read_to_string(&file).unwrap() == text("Door(at: (8, 3))"));
}
