use super::*;

#[test]
fn a_room_a_door_and_a_crowd_are_a_scene_that_empties() {
    let board = small_room();
    assert_eq!(board.plan().rooms[0].area, Shape::Rect(0.0, 0.0, 6.0, 4.0));
    assert_eq!(board.doors(), [(6.0, 2.0)]);
    assert_eq!(board.plan().exits[0].area, Shape::Rect(6.5, 1.5, 7.5, 2.5));
    board.assert_everyone_leaves();
}

#[test]
fn a_slanting_wall_and_the_edge_of_an_open_floor_take_ways_out_too() {
    for (tool, doors) in [(Tool::Room, 1), (Tool::Ground, 0)] {
        let mut board = Board::new(Draft::blank());
        board.choose(tool);
        [(0.0, 0.0), (7.0, 0.0), (0.0, 4.0), (0.0, 0.0)].into_iter().for_each(|corner| board.click(corner));
        board.draw_with(Tool::Door, &[(3.5, 2.1)]);
        board.draw_with(Tool::Crowd, &[(1.0, 1.0)]);
        assert_eq!((board.doors().len(), board.sketch().ways_out.len()), (doors, 1));
        board.assert_everyone_leaves();
    }
}

#[test]
fn a_room_built_against_a_way_out_makes_it_a_plain_door() {
    let mut board = small_room();
    board.draw_with(Tool::Room, &[(6.0, 0.0), (9.0, 4.0)]);
    assert_eq!((board.doors().len(), board.plan().exits.len(), board.plan().walkable.len()), (1, 0, 0));
    board.draw_with(Tool::Door, &[(6.0, 3.4)]);
    assert_eq!((board.doors().len(), board.plan().exits.len()), (2, 0));
    board.draw_with(Tool::Exit, &[(9.0, 2.0)]);
    board.assert_everyone_leaves();
}

#[test]
fn sizes_and_lengths_can_be_typed() {
    let mut board = Board::new(Draft::blank());
    board.click((0.0, 0.0));
    board.go_to((2.0, -2.0));
    board.type_in("nonsense");
    assert!(board.remark.take().is_some() && board.plan().rooms.is_empty());
    board.type_in("8,25x5");
    assert_eq!(board.plan().rooms[0].area, Shape::Rect(0.0, -5.0, 8.25, 0.0));

    board.draw_with(Tool::Wall, &[(2.0, 0.0)]);
    board.go_to((2.0, -1.0));
    board.type_in("3.33");
    board.type_in("");
    assert_eq!(board.plan().walls[0].along, [[2.0, 0.0].into(), [2.0, -3.33].into()]);

    // The corner is off the grid, and still catches the pointer.
    board.go_to((8.1, -4.9));
    assert_eq!(board.aim().at, DVec2::new(8.25, -5.0));
}

#[test]
fn a_stair_brings_the_floor_that_it_rises_to() {
    let mut board = Board::new(Draft::blank());
    board.drag_along(&[(0.0, 0.0), (9.0, 4.0)]);
    board.draw_with(Tool::Door, &[(0.0, 2.0)]);
    board.draw_with(Tool::Stair, &[(2.0, 3.0), (7.0, 3.0)]);
    board.show_floor(1);
    assert_eq!((board.plan().rooms.len(), board.doors().len()), (1, 0));
    board.draw_with(Tool::Crowd, &[(7.0, 0.0), (9.0, 2.0)]);
    board.assert_everyone_leaves();
    (0..2).for_each(|_| board.go(Direction::Back));
    assert_eq!((board.draft.scene.floors.len(), board.floor, board.plan().stairs.len()), (1, 0, 0));
}

#[test]
fn two_clicks_and_a_distance_scale_the_picture_which_is_saved_by_a_relative_path() {
    let (mut board, folder) = (Board::new(Draft::blank()), tempfile::tempdir().unwrap());
    std::fs::create_dir(folder.path().join("scenes")).unwrap();
    board.lay_picture(folder.path().join("plan.png"), DVec2::new(15.0, 7.5), 0.5);
    board.click((3.0, 3.0));
    board.click((6.0, 7.0));
    board.type_in("10");
    let file = folder.path().join("scenes/a.ron");
    board.draft.save_as(&file).unwrap();
    board.take_saved(None, &file);
    assert!(board.draft.to_ron().contains(r#"Underlay(file: "../plan.png", at: (-3, -3), width: 60)"#));
    board.go(Direction::Back);
    let picture = board.plan().underlay.as_ref().unwrap();
    assert_eq!((picture.file.to_str(), picture.width), (Some("../plan.png"), 30.0));
}
