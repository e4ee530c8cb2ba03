//! Several drawings or pictures, or a drawing's layers, as the floors of one building.

use muster::scene::StairKind;

use super::dxf::{drawing, line, polyline, rectangle};
use super::*;

/// A storey of 14.2 by 8.6 m with the treads of a stair. The ground floor has a doorway.
fn storey(prefix: &str, is_the_ground: bool, (x, y): (f64, f64)) -> String {
    let (walls, stairs) = (format!("{prefix}Walls"), format!("{prefix}Stairs"));
    let corners =
        [(3.2, 0.0), (14.2, 0.0), (14.2, 8.6), (0.0, 8.6), (0.0, 0.0), (2.0, 0.0)].map(|at| (at.0 + x, at.1 + y));
    let tread = |step: i32| {
        line(&stairs, [x + 6.0 + 0.28 * f64::from(step), y + 7.2, x + 6.0 + 0.28 * f64::from(step), y + 8.5])
    };
    polyline(&walls, !is_the_ground, &corners) + &(0..17).map(tread).collect::<String>()
}

#[track_caller]
fn assert_everyone_comes_down(import: &Import, floors: usize) {
    let stairs: Vec<usize> = import.scene.floors.iter().map(|floor| floor.stairs.len()).collect();
    assert_eq!(stairs, [vec![1; floors - 1], vec![0]].concat(), "{}", import.outcome);
    assert!(import.scene.floors.iter().all(|floor| !floor.crowds.is_empty()));
    assert_eq!((import.scene.floors[0].exits.len(), &import.outcome["exits"]), (1, &1.into()));
    run(&import.scene).assert_everyone_left();
}

#[test]
fn drawings_are_stacked_lined_up_and_joined_by_their_stairs() {
    let place = holding("ground.dxf", drawing(6, "", &storey("", true, (0.0, 0.0))));
    std::fs::write(place.path("first.dxf"), drawing(6, "", &storey("", false, (31.7, -4.4)))).unwrap();
    let import = Import::within(&place, "ground.dxf first.dxf --storey-height 2.85");
    assert_everyone_comes_down(&import, 2);
    import.assert_says("guessed", &["first is to be moved by (-31.70, 4.40) m"]);
    assert_eq!((import.scene.floors[1].elevation, import.scene.floors[0].stairs[0].width), (Some(2.85), 1.3));

    let upstairs = Import::within(&place, "ground.dxf first.dxf --force --exit 14.1,3@1");
    assert_eq!(upstairs.scene.floors[1].exits.len(), 1);
}

#[test]
fn layers_are_floors_by_their_names_or_by_patterns() {
    let text = |names: [&str; 3]| {
        drawing(6, "", &(0..3).map(|floor| storey(names[floor], floor == 0, (0.0, 0.0))).collect::<String>())
    };
    assert_everyone_comes_down(&Import::of("plan.dxf", text(["EG_", "OG1_", "OG2_"]), ""), 3);
    let by_colour = text(["Red ", "Green ", "Blue "]);
    assert_everyone_comes_down(&Import::of("plan.dxf", &by_colour, " --floor red* --floor green* --floor blue*"), 3);
    assert_refused("plan.dxf", by_colour, " --floor red* --floor pink*", &["`pink*`"]);
}

#[test]
fn a_floor_that_no_stair_reaches_is_said_to_have_no_way_out() {
    let text = storey("L0 ", true, (0.0, 0.0)).split("0\nLINE").next().unwrap().to_owned();
    let import = Import::of("plan.dxf", drawing(6, "", &(text + &rectangle("L1 Walls", [0.0, 0.0, 14.2, 8.6]))), "");
    import.assert_says("warnings", &["no way out", "on Floor 2"]);
}

/// At 2 cm to a pixel: the same storey, with a window, and a room behind a door whose swing is drawn.
fn scan(is_the_ground: bool) -> image::GrayImage {
    image::GrayImage::from_fn(810, 530, |column, row| {
        let (x, y) = (f64::from(column) * 0.02 - 1.0, 9.6 - f64::from(row) * 0.02);
        let within = |[x0, y0, x1, y1]: [f64; 4]| (x0..x1).contains(&x) && (y0..y1).contains(&y);
        let is_outer = within([-0.3, -0.3, 14.5, 8.9]) && !within([0.0, 0.0, 14.2, 8.6]);
        let is_open = is_the_ground && within([2.0, -0.4, 3.2, 0.1]) || within([7.0, -0.26, 8.5, -0.04]);
        let is_inner = within([11.9, 0.0, 12.1, 2.0]) || within([11.9, 2.9, 12.1, 8.6]);
        let is_swing =
            x > 12.1 && y > 2.0 && ((x - 12.1).hypot(y - 2.0) - 0.9).abs() < 0.016 || within([12.1, 1.98, 13.0, 2.02]);
        let is_tread = within([6.0, 7.3, 10.52, 8.6]) && ((x - 6.0) % 0.28 < 0.035 || y < 7.335);
        [if is_outer && !is_open || is_inner || is_swing || is_tread { 0 } else { 255 }].into()
    })
}

#[test]
fn scans_are_stacked_and_their_swings_are_doors() {
    let place = Workplace::empty();
    scan(true).save(place.path("ground.png")).unwrap();
    scan(false).save(place.path("first.png")).unwrap();
    let import = Import::within(&place, "ground.png first.png --scale 2cm");
    import.assert_floor(&[(13.0, 3.45), (14.5, 7.0), (13.74, 3.64)], &[(13.0, 6.0), (8.7, 0.85)]);
    assert_everyone_comes_down(&import, 2);
}

#[test]
fn in_a_scan_a_faint_window_is_no_exit_where_the_door_has_a_swing() {
    let (place, mut picture) = (Workplace::empty(), scan(true));
    for (column, row, pixel) in picture.enumerate_pixels_mut() {
        let (x, y) = (f64::from(column) * 0.02 - 3.0, 9.6 - f64::from(row) * 0.02);
        if (5.0..6.5).contains(&x) && y < 0.1 {
            pixel[0] = 255;
        } else if x > -0.02 && y > 0.0 && (x < 0.02 && y < 1.2 || (x.hypot(y) - 1.2).abs() < 0.016) {
            pixel[0] = 0;
        }
    }
    picture.save(place.path("plan.png")).unwrap();
    let import = Import::within(&place, "plan.png --scale 2cm");
    assert_eq!(import.outcome["exits"], 1);
    import.assert_says("guessed", &["the opening at (8.7, 0.", "is a window"]);
}

/// Two flights of 1.4 m rise to the east, to a landing that is only 0.9 m deep. Downstairs, a wall bars one of them.
fn with_a_switchback(is_the_ground: bool, barred_y: f64) -> String {
    let corners = [(3.2, 0.0), (14.2, 0.0), (14.2, 8.6), (0.0, 8.6), (0.0, 0.0), (2.0, 0.0)];
    let tread =
        |y: f64, step: i32| line("Stairs", [10.5 + 0.28 * f64::from(step), y, 10.5 + 0.28 * f64::from(step), y + 1.4]);
    let treads: String = [5.55, 7.05].into_iter().flat_map(|y| (0..11).map(move |step| tread(y, step))).collect();
    let bar = if is_the_ground { line("Walls", [10.3, barred_y, 10.3, barred_y + 1.5]) } else { String::new() };
    drawing(6, "", &(polyline("Walls", !is_the_ground, &corners) + &treads + &bar))
}

#[test]
fn a_drawn_switchback_turns_the_way_that_is_open_and_keeps_within_its_walls() {
    for (barred_y, kind) in [(7.05, StairKind::SwitchbackLeft), (5.45, StairKind::SwitchbackRight)] {
        let place = holding("ground.dxf", with_a_switchback(true, barred_y));
        std::fs::write(place.path("first.dxf"), with_a_switchback(false, barred_y)).unwrap();
        let import = Import::within(&place, "ground.dxf first.dxf");
        assert_everyone_comes_down(&import, 2);
        let stair = &import.scene.floors[0].stairs[0];
        assert_eq!(stair.kind, kind);
        assert!(stair.from.x < 10.6 && (13.9..14.25).contains(&(stair.to.x + stair.width)), "{stair:?}");
    }
}
