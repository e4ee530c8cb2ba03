//! The import dialog, worked by the real mouse and keys.

use super::screen::{Picture, Screen};

fn open_file(screen: &Screen, file: &str) {
    screen.send("sleep 2 key slash sleep 2 key ctrl+a sleep 1");
    screen.send(&format!("type {file}"));
    screen.send("sleep 1 key Return");
}

fn exit_pixels(picture: &Picture) -> usize {
    picture.count(|[red, green, blue]| green > red + 90 && green > blue + 30 && blue > 80)
}

#[test]
#[ignore = "needs Xvfb, xdotool and Mesa"]
fn an_exit_is_clicked_and_a_floor_is_added() {
    let mut screen = Screen::new();
    let file = screen.file("hall.wkt", "POLYGON ((0 0, 11.3 0, 11.3 6.2, 0 6.2, 0 0))");
    screen.open(&["view", "one-room", "--paused"]);
    screen.send("sleep 1 key ctrl+o");
    open_file(&screen, &file);
    let is_start_area = |[red, green, blue]: [i32; 3]| red > 200 && green > red + 8 && blue > green + 12;
    let before = screen.wait_for("the preview", |picture| picture.count(is_start_area) > 100_000);
    screen.click(800, 350);
    screen.wait_for("the exit", |picture| exit_pixels(picture) > exit_pixels(&before) + 2000);

    screen.click(90, 127);
    open_file(&screen, &file);
    let is_doubt = |[red, green, blue]: [i32; 3]| red > green + 60 && green == blue;
    screen.wait_for("the floor that no stair reaches", |picture| picture.count(is_doubt) > 20_000);
    screen.send("sleep 1 key Return");
    screen.wait_for_words("All 7 people");
}
