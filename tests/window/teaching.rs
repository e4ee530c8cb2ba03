//! Changing what the window shows: the start screen, lessons, reloading, two runs, many seeds and tracks.

use std::fmt::Write;

use super::screen::{Picture, STAGE, Screen, WIDTH};
use crate::support::*;

fn corridor(people: u32) -> String {
    let floor = format!(
        r#"walkable: [Rect(0, 0, 12, 3)], exits: [Exit(name: "End", area: Rect(11, 0, 12, 3))],
        crowds: [Crowd(area: Rect(0, 0, 5, 3), count: {people})]"#
    );
    scene_text(r#"name: "Corridor", time_step: 0.1,"#, &floor)
}

fn result_of(arguments: &[&str]) -> String {
    let printed = Printed::by(muster().arg("run").args(arguments));
    assert_eq!(printed.code, 0, "{}", printed.stderr);
    printed.stdout
}

fn shows_an_error(picture: &Picture) -> bool {
    picture.count(|colour| colour == [255, 138, 92]) > 500
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn a_scene_reloads_when_its_file_or_an_include_changes_and_a_mistake_leaves_the_last_good_one_running() {
    let mut screen = Screen::new();
    let file = screen.file("scene.ron", &corridor(12));
    let first = result_of(&[&file]);
    screen.open(&["view", &file, "--paused"]);
    screen.file("scene.ron", &corridor(12).replace("count", "cuont"));
    screen.wait_for("the error", shows_an_error);
    screen.send("key plus plus plus space");
    assert_eq!(screen.wait_for_words("12 people"), first);

    let with_a_part = corridor(7).replace("crowds:", r#"parts: [Part(include: "more.ron")], crowds:"#);
    screen.file("more.ron", "Part(crowds: [Crowd(at: [(6, 1)])])");
    screen.file("scene.ron", &with_a_part);
    assert!(screen.wait_for_words("All 8 people").ends_with(&result_of(&[&file])));
    screen.wait_for("the error to go", |picture| !shows_an_error(picture));
    screen.file("more.ron", "Part(crowds: [Crowd(at: [(6, 1), (6, 2)])])");
    assert!(screen.wait_for_words("All 9 people").ends_with(&result_of(&[&file])));
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn the_start_screen_opens_a_lesson_and_the_dialog_opens_a_file() {
    let mut screen = Screen::new();
    let file = screen.file("Corridor.RON", &corridor(5));
    screen.open(&["--paused", "--people", "20"]);
    assert_eq!(screen.title(), "Muster: Cruise ship");
    let listed = Printed::by(muster().args(["scenes", "--json"])).json();
    let first = listed.as_array().unwrap().iter().find(|entry| entry["kind"] == "lesson").unwrap();
    screen.wait_for("the list", |picture| picture.count(|colour| colour == [31, 39, 51]) > 50_000);
    screen.click(200, 135);
    screen.wait_for("the lesson", |_| screen.title() == format!("Muster: {}", first["title"].as_str().unwrap()));

    screen.send("sleep 1 key ctrl+o sleep 2 key slash sleep 2 key ctrl+a sleep 1");
    screen.send(&format!("type {file}"));
    screen.send("sleep 1 key Return");
    assert!(screen.wait_for_words("All 5 people").ends_with(&result_of(&[&file])));
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn a_teachers_lesson_restarts_on_a_slider_compares_and_charts_its_answer() {
    let mut screen = Screen::new();
    let scene = screen.file("corridor.ron", &corridor(6));
    let lesson = screen.file(
        "lesson.ron",
        r#"Lesson(version: 1, title: "Haste", text: "A corridor.", question: "Does it help?", answer: "Yes.",
            scene: "corridor.ron", seeds: 3, chart: Across(slider: "Speed", at: [1, 2]), sliders: [
                Number(label: "People", from: 2, to: 10, step: 4, start: 6, set: ["people={}"]),
                Number(label: "Speed", unit: "m/s", from: 1, to: 2, step: 0.5, start: 1, contrast: 1.5,
                    set: ["floors.0.crowds.0.speed=Fixed({})"])])"#,
    );
    let [slow, brisk, fast] = ["1", "1.5", "2"].map(|speed| {
        result_of(&[&scene, "--set", "name=Haste", "--set", &format!("floors.0.crowds.0.speed=Fixed({speed})")])
    });
    screen.open(&["view", &lesson]);
    screen.send("key plus plus plus");
    screen.wait_for("the first run", |_| screen.printed().ends_with(&slow));
    screen.send("mousemove 20 616 sleep 0.5 mousedown 1 sleep 1 mousemove 325 616 sleep 1 mouseup 1");
    screen.wait_for("the run at the slider's end", |_| screen.printed().ends_with(&fast));

    screen.click(50, 660);
    screen.wait_for("the contrast", |_| screen.printed().ends_with(&brisk));
    screen.click(130, 660);
    let printed = screen.wait_for_words("median of 3 runs");
    assert_mentions(&printed, &["Speed 1 m/s: Time to empty", "Speed 2 m/s: Time to empty"]);
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn two_runs_keep_one_clock_and_many_seeds_give_their_spread() {
    let mut screen = Screen::new();
    let file = screen.file("scene.ron", &corridor(12));
    screen.open(&["view", &file, "--paused", "--camera", "plan", "--versus-set", "name=Same"]);
    // Below the names and above the counts.
    let unlike = |picture: &Picture| picture.difference_of_halves(STAGE.start + 70..STAGE.end - 70, 8..WIDTH / 2 - 8);
    screen.send("mousemove 640 10");
    let start = screen.settled();
    for keys in ["key --repeat 20 period", "key bracketright", "key bracketleft period"] {
        let before = screen.settled();
        screen.send(keys);
        screen.wait_for(keys, |picture| picture.clock() != before.clock());
        let now = screen.settled();
        assert!(now.difference(&start) > 2000 && unlike(&now) < 200, "{keys}: {} pixels", unlike(&now));
    }

    screen.open(&["view", &file, "--seed", "4", "--versus-set", "floors.0.crowds.0.speed=Fixed(0.5)"]);
    screen.send("key plus plus plus");
    let slow = result_of(&[&file, "--seed", "4", "--set", "floors.0.crowds.0.speed=Fixed(0.5)"]);
    screen.wait_for("the slower run", |_| screen.printed().ends_with(&slow));
    assert!(screen.printed().starts_with(&result_of(&[&file, "--seed", "4"])));
    screen.send("key s");
    assert_eq!(screen.wait_for_words("median of 20 runs").matches("median of 20 runs").count(), 2);
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn measured_tracks_play_beside_a_simulation_that_starts_as_they_do() {
    let mut screen = Screen::new();
    let mut tracks = "# framerate: 10\n# id frame x/m y/m z/m\n".to_owned();
    for person in 0..3 {
        for frame in 0..=210 {
            writeln!(
                tracks,
                "{person} {frame} {} {} 1.7",
                1.0 + 0.05 * f64::from(frame),
                0.6 + 0.9 * f64::from(person)
            )
            .unwrap();
        }
    }
    let (scene, tracks) = (screen.file("scene.ron", &corridor(12)), screen.file("slow.txt", &tracks));
    screen.open(&["view", &scene, "--tracks", &tracks]);
    screen.send("key plus plus plus");
    // They walk the 10 m to the exit at 0.5 m/s, and the model's people much faster.
    let printed = screen.wait_for_words("out after 20.");
    let (simulated, measured) = printed.split_once("Measured").unwrap();
    assert!(
        simulated.contains("All 3 people") && !simulated.contains("after 20.") && measured.contains("All 3 people")
    );
}
