//! What `muster import` writes and says.

use super::*;

const ROOM: &str = "POLYGON ((-6 0, 4 0, 4 6, -6 6, -6 0))";

#[test]
fn a_plan_with_no_exit_imports_and_check_says_what_it_lacks() {
    let place = holding("room.wkt", ROOM);
    let printed = place.run("import room.wkt -o new/room.ron");
    assert_mentions(&printed.stdout, &["10.0 by 6.0 m", "room.preview.png", "needs an exit", "--exit"]);
    assert_mentions(&printed.stderr, &["guessed a head count of 6", "--people"]);
    for scene in ["room.wkt", "new/room.ron"] {
        assert_mentions(&place.run(&format!("check {scene}")).stderr, &["no exit"]);
    }
}

#[test]
fn flags_complete_a_plan() {
    let import = Import::of("room.wkt", ROOM, " --exit West=-6,2,-5.5,4 --exit 4,3 --start -5,1,-3,5 --people 9");
    assert_eq!(import.outcome["needs"], serde_json::json!([]));
    assert_eq!(import.scene.floors[0].exits.iter().map(|exit| &exit.name).collect::<Vec<_>>(), ["West", "Exit 1"]);
    assert_eq!(run(&import.scene).counts(), [9, 0]);

    assert_refused("room.wkt", ROOM, " --exit 40,3", &["--exit 40,3", "(-6, 0) and (4, 6)"]);
    assert_refused("room.wkt", ROOM, " --start 1,2,3", &["X0,Y0,X1,Y1"]);
    assert_refused("room.wkt", ROOM, " --exit nan,1", &["X,Y"]);
    assert_refused("room.wkt", ROOM, " --scale 0", &["limits"]);
    assert_refused("room.dwg", ROOM, "", &["save it as DXF"]);
}

#[test]
fn nothing_is_overwritten_unasked() {
    let place = holding("room.wkt", ROOM);
    std::fs::write(place.path("room.ron"), "my edits").unwrap();
    place.assert_refuses("import room.wkt -o room.ron", &["room.ron exists", "--force"]);
    place.assert_refuses("import room.wkt -o room.ron --force --exit 99,99", &["--exit"]);
    place.assert_refuses("import room.wkt -o room.wkt --force", &[".ron"]);
    assert_eq!([place.read("room.ron"), place.read("room.wkt")], ["my edits", ROOM]);
    place.run("import room.wkt -o room.ron --force");
    assert_mentions(&place.read("room.ron"), &["walkable: [Rect(-6, 0, 4, 6)]"]);
}

#[test]
fn the_preview_shows_the_exit_where_it_is() {
    let place = holding("room.wkt", ROOM);
    place.run("import room.wkt -o room.ron --exit 2,4,4,6");
    let picture = image::open(place.path("room.preview.png")).unwrap().to_rgb8();
    let is_green = |[red, green, blue]: [u8; 3]| green.saturating_sub(red.max(blue)) > 30;
    let green = picture.enumerate_pixels().filter(|(_, _, pixel)| is_green(pixel.0));
    let in_corner: Vec<bool> = green.map(|(x, y, _)| x > picture.width() * 2 / 3 && y < picture.height() / 2).collect();
    assert!(in_corner.iter().filter(|&&is| is).count() > 50_000.max(in_corner.len() * 9 / 10));
}

#[test]
fn a_flag_for_another_kind_of_plan_is_refused() {
    for (name, flags, phrase) in [
        ("a.wkt", " --layer wall=A", "--layer does not apply to a WKT plan"),
        ("a.dxf", " --exit 4,3px", "a place in pixels does not apply to a DXF drawing"),
        ("a.conf", " --scale 0.1", "--scale does not apply to a picture plan"),
        ("a.scenario", " --wall-thickness 0.2", "only for a DXF drawing or an SVG drawing"),
        ("a.svg", " --lettering 0", "--lettering does not apply to an SVG drawing"),
        ("a.png", " --paper-scale 1:100", "--paper-scale does not apply to a PNG or JPEG map"),
        ("a.png", " --width 9 --tolerance 50", "--colour"),
    ] {
        assert_refused(name, ROOM, flags, &[phrase]);
    }
}
