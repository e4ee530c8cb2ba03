//! Drawings that give walls and doors, and leave the floor to be found.

use super::dxf::{block, drawing, entity, line, polyline, rectangle};
use super::*;

/// Two rooms in 10 by 6 m, with a gap of 1 m in the wall between them and another in the south wall.
fn single_lines(layer: &str) -> String {
    let outer = polyline(layer, false, &[(7.0, 0.0), (0.0, 0.0), (0.0, 6.0), (10.0, 6.0), (10.0, 0.0), (8.0, 0.0)]);
    outer + &line(layer, [5.0, 0.0, 5.0, 2.0]) + &line(layer, [5.0, 3.0, 5.0, 6.0])
}

/// The same rooms in walls of 0.3 m, drawn by their faces and with no lines across their ends.
/// There is a window in the north wall, and a door with its swing in each gap.
fn faces() -> String {
    let west = [(5.0, 2.0), (5.0, 0.0), (0.0, 0.0), (0.0, 6.0), (2.0, 6.0)];
    let walls: [&[(f64, f64)]; 6] = [
        &[(7.0, -0.3), (-0.3, -0.3), (-0.3, 6.3), (2.0, 6.3)],
        &[(4.0, 6.3), (10.3, 6.3), (10.3, -0.3), (8.0, -0.3)],
        &west,
        &[(4.0, 6.0), (5.0, 6.0), (5.0, 3.0)],
        &[(5.3, 3.0), (5.3, 6.0), (10.0, 6.0), (10.0, 0.0), (8.0, 0.0)],
        &[(7.0, 0.0), (5.3, 0.0), (5.3, 2.0)],
    ];
    let sides = walls.iter().flat_map(|wall| wall.windows(2));
    let lines: String = sides.map(|side| line("A-WALL", [side[0].0, side[0].1, side[1].0, side[1].1])).collect();
    let door = block("Door", "", &(entity("ARC", "0", "40 1 50 0 51 90") + &line("0", [0.0, 0.0, 0.0, 1.0])));
    let more = [
        entity("INSERT", "A-DOOR", "2 Door 10 7 20 0"),
        entity("INSERT", "A-DOOR", "2 Door 10 5 20 2 50 90"),
        line("A-WALL-DIMS", [-1.0, 1.0, 11.0, 1.0]),
        rectangle("A-FURN", [1.0, 4.0, 2.0, 5.0]),
        rectangle("S-COLS", [2.0, 2.0, 2.6, 2.6]),
    ];
    drawing(6, &door, &(lines + &more.concat()))
}

#[test]
fn the_floor_is_found_within_single_lines_and_the_gap_is_the_exit() {
    let import = Import::of("plan.dxf", drawing(6, "", &single_lines("0")), " --people 12");
    import.assert_floor(&[(1.0, 1.0), (5.0, 2.02), (5.0, 2.98), (7.02, 0.0)], &[(5.0, 1.98), (6.98, 0.0), (3.0, -0.5)]);
    import.assert_says("guessed", &["wall=0", "0.1 m thick", "exits (1)"]);
    assert_eq!(import.scene.floors[0].walls.len(), 3);
    assert_eq!(run(&import.scene).counts(), [12]);
}

#[test]
fn two_faces_are_one_wall_and_a_window_is_no_way_out() {
    let import = Import::of("plan.dxf", faces(), " --people 12");
    let on = [(0.02, 3.0), (5.15, 2.02), (5.15, 2.98), (7.02, -0.15), (1.5, 4.5), (3.0, 1.0)];
    import.assert_floor(&on, &[(-0.15, 3.0), (5.15, 1.9), (5.15, 4.0), (2.3, 2.3), (3.0, 6.6)]);
    import.assert_says("guessed", &["door=A-DOOR", "wall=A-WALL,", "wall=S-COLS", "exits (1)"]);
    import.assert_says("skipped", &["`A-FURN`, `A-WALL-DIMS` (2)"]);
    assert_eq!(import.scene.floors[0].walls, []);
    assert_eq!(run(&import.scene).counts(), [12]);
}

#[test]
fn a_door_that_is_drawn_over_a_wall_opens_it() {
    let doors = line("Doors", [5.0, 2.0, 5.0, 3.0]) + &rectangle("Doors", [7.0, -0.1, 8.0, 0.1]);
    let outer = rectangle("Walls", [0.0, 0.0, 10.0, 6.0]);
    let lines = outer.clone() + &line("Walls", [5.0, 0.0, 5.0, 6.0]);
    let solid = rectangle("Walls", [-0.2, -0.2, 10.2, 6.2]) + &outer + &rectangle("Walls", [4.9, 0.0, 5.1, 6.0]);
    for walls in [lines, solid] {
        let import = Import::of("plan.dxf", drawing(6, "", &(walls + &doors)), " --people 12");
        import.assert_floor(&[(5.0, 2.5), (7.5, -0.1)], &[(5.0, 3.1), (6.9, -0.03)]);
        assert_eq!(run(&import.scene).counts(), [12]);
    }
}

#[test]
fn an_exit_may_be_drawn_a_step_outside_and_a_shut_room_stays_empty() {
    let more = rectangle("Exit", [6.5, -2.0, 8.5, -1.0]) + &rectangle("Wall", [0.0, 4.0, 2.0, 6.0]);
    let import = Import::of("plan.dxf", drawing(6, "", &(single_lines("Wall") + &more)), " --people 40");
    import.assert_says("skipped", &["no way to an exit"]);
    assert_eq!(run(&import.scene).counts(), [40]);
}

#[test]
fn unknown_layers_are_listed_and_can_be_mapped() {
    let text = drawing(6, "", &(single_lines(r"Geb\U+00E4ude_1") + &rectangle("L7", [1.0, 1.0, 2.0, 2.0])));
    assert_refused("plan.dxf", &text, "", &["--layer wall=NAME", "`Gebäude_1` (3), `L7` (1)"]);
    assert_refused("plan.dxf", &text, " --layer wall=L8", &["`L8`", "`L7` (1)"]);
    assert_refused("plan.dxf", &text, " --layer wal=L7", &["did you mean `wall`"]);
    let import = Import::of("plan.dxf", &text, " --layer walls=GEBÄUDE* --layer obstacle=l7 --wall-thickness 0.4");
    import.assert_floor(&[(5.0, 2.02), (4.75, 1.0)], &[(1.5, 1.5), (4.85, 1.0)]);
}

#[test]
fn no_damage_brings_the_drafting_down() {
    let more = line("Door", [7.0, 0.0, 8.0, 0.0]) + &entity("CIRCLE", "Wall", "10 2 20 2 40 0.2");
    assert_survives_damage("plan.dxf", &drawing(6, "", &(single_lines("Wall") + &more)));
}
