use super::*;

#[test]
fn a_room_a_door_and_a_crowd_are_a_scene_that_empties() {
    let plan = small_room();
    assert_eq!(plan.current_floor().rooms[0].area, Shape::Rect(0.0, 0.0, 6.0, 4.0));
    assert_eq!(plan.doors(), [(6.0, 2.0)]);
    assert_eq!(plan.current_floor().exits[0].area, Shape::Rect(6.5, 1.5, 7.5, 2.5));
    plan.assert_everyone_leaves();
}

#[test]
fn a_slanting_wall_and_the_edge_of_an_open_floor_take_ways_out_too() {
    for (tool, doors) in [(EditorTool::Room, 1), (EditorTool::Ground, 0)] {
        let mut plan = EditablePlan::new(Draft::blank());
        plan.choose(tool);
        [(0.0, 0.0), (7.0, 0.0), (0.0, 4.0), (0.0, 0.0)].into_iter().for_each(|corner| plan.click(corner));
        plan.draw_with(EditorTool::Door, &[(3.5, 2.1)]);
        plan.draw_with(EditorTool::Crowd, &[(1.0, 1.0)]);
        assert_eq!((plan.doors().len(), plan.drawn().exit_doors.len()), (doors, 1));
        plan.assert_everyone_leaves();
    }
}

#[test]
fn a_room_built_against_a_way_out_makes_it_a_plain_door() {
    let mut plan = small_room();
    plan.draw_with(EditorTool::Room, &[(6.0, 0.0), (9.0, 4.0)]);
    assert_eq!((plan.doors().len(), plan.current_floor().exits.len(), plan.current_floor().walkable.len()), (1, 0, 0));
    plan.draw_with(EditorTool::Door, &[(6.0, 3.4)]);
    assert_eq!((plan.doors().len(), plan.current_floor().exits.len()), (2, 0));
    plan.draw_with(EditorTool::Exit, &[(9.0, 2.0)]);
    plan.assert_everyone_leaves();
}

#[test]
fn sizes_and_lengths_can_be_typed() {
    let mut plan = EditablePlan::new(Draft::blank());
    plan.click((0.0, 0.0));
    plan.go_to((2.0, -2.0));
    plan.type_in("nonsense");
    assert!(plan.message.take().is_some() && plan.current_floor().rooms.is_empty());
    plan.type_in("8,25x5");
    assert_eq!(plan.current_floor().rooms[0].area, Shape::Rect(0.0, -5.0, 8.25, 0.0));

    plan.draw_with(EditorTool::Wall, &[(2.0, 0.0)]);
    plan.go_to((2.0, -1.0));
    plan.type_in("3.33");
    plan.type_in("");
    assert_eq!(plan.current_floor().walls[0].along, [[2.0, 0.0].into(), [2.0, -3.33].into()]);

    // The corner is off the grid, and still catches the pointer.
    plan.go_to((8.1, -4.9));
    assert_eq!(plan.snapped_pointer().at, DVec2::new(8.25, -5.0));
}

#[test]
fn a_stair_brings_the_floor_that_it_rises_to() {
    let mut plan = EditablePlan::new(Draft::blank());
    plan.drag_along(&[(0.0, 0.0), (9.0, 4.0)]);
    plan.draw_with(EditorTool::Door, &[(0.0, 2.0)]);
    plan.draw_with(EditorTool::Stair, &[(2.0, 3.0), (7.0, 3.0)]);
    plan.show_floor(1);
    assert_eq!((plan.current_floor().rooms.len(), plan.doors().len()), (1, 0));
    plan.draw_with(EditorTool::Crowd, &[(7.0, 0.0), (9.0, 2.0)]);
    plan.assert_everyone_leaves();
    (0..2).for_each(|_| plan.step(UndoDirection::Back));
    assert_eq!((plan.draft.scene.floors.len(), plan.floor, plan.current_floor().stairs.len()), (1, 0, 0));
}

#[test]
fn two_clicks_and_a_distance_scale_the_picture_which_is_saved_by_a_relative_path() {
    let (mut plan, folder) = (EditablePlan::new(Draft::blank()), tempfile::tempdir().unwrap());
    std::fs::create_dir(folder.path().join("scenes")).unwrap();
    plan.lay_picture(folder.path().join("plan.png"), DVec2::new(15.0, 7.5), 0.5);
    plan.click((3.0, 3.0));
    plan.click((6.0, 7.0));
    plan.type_in("10");
    let file = folder.path().join("scenes/a.ron");
    plan.draft.save_as(&file).unwrap();
    plan.take_saved(None, &file);
    assert!(plan.draft.to_ron().contains(r#"Underlay(file: "../plan.png", at: (-3, -3), width: 60)"#));
    plan.step(UndoDirection::Back);
    let picture = plan.current_floor().underlay.as_ref().unwrap();
    assert_eq!((picture.file.to_str(), picture.width), (Some("../plan.png"), 30.0));
}
