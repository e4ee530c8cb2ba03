use super::*;

#[test]
fn a_room_moves_with_its_door_and_its_people_in_one_step() {
    let mut plan = small_room();
    let before = plan.draft.scene.clone();
    plan.drag_along(&[(4.0, 3.0), (5.0, 3.3), (9.0, 0.0), (14.1, 3.9)]);
    assert_eq!(plan.current_floor().rooms[0].area, Shape::Rect(10.0, 1.0, 16.0, 5.0));
    assert_eq!(plan.current_floor().crowds[0].area, Some(Shape::Rect(11.0, 2.0, 13.0, 4.0)));
    assert_eq!((plan.doors(), plan.drawn().exit_doors.len()), (vec![(16.0, 3.0)], 1));
    let after = plan.draft.scene.clone();
    plan.step(UndoDirection::Back);
    assert_eq!(plan.draft.scene, before);
    plan.step(UndoDirection::Forward);
    assert_eq!(plan.draft.scene, after);
}

#[test]
fn a_way_out_stays_in_a_wall_that_is_pulled_and_can_be_slid_and_widened() {
    let mut plan = small_room();
    plan.click((4.0, 3.0));
    plan.drag_along(&[(6.0, 4.0), (7.0, 1.0), (8.0, 5.0)]);
    assert_eq!(plan.current_floor().rooms[0].area, Shape::Rect(0.0, 0.0, 8.0, 5.0));
    assert_eq!(plan.doors(), [(8.0, 2.0)]);
    plan.drag_along(&[(9.0, 2.0), (5.0, 5.2)]);
    assert_eq!(plan.current_floor().exits[0].area, Shape::Rect(3.5, 5.5, 4.5, 6.5));
    plan.drag_along(&[(4.5, 5.0), (5.5, 5.0)]);
    assert_eq!((plan.doors(), plan.current_floor().doors[0].width), (vec![(4.5, 5.0)], 2.0));
    assert_eq!(plan.current_floor().exits[0].area, Shape::Rect(3.5, 5.5, 5.5, 6.5));
    plan.assert_everyone_leaves();
}

#[test]
fn a_way_out_that_slides_past_another_leaves_it_alone() {
    let mut plan = small_room();
    plan.draw_with(EditorTool::Door, &[(6.0, 0.5)]);
    plan.draw_with(EditorTool::Select, &[(7.0, 0.5), (7.0, 2.0), (7.0, 3.5)]);
    assert_eq!((plan.doors(), plan.drawn().exit_doors.len()), (vec![(6.0, 2.0), (6.0, 3.5)], 2));
}

#[test]
fn a_way_out_into_the_copy_of_its_room_becomes_the_door_between_them() {
    let mut plan = small_room();
    plan.click((4.0, 3.0));
    plan.duplicate();
    assert_eq!(plan.doors(), [(6.0, 2.0), (12.0, 2.0)]);
    assert_eq!(plan.names(ItemKind::Exit), ["Exit 2"]);
    plan.assert_everyone_leaves();
}

#[test]
fn a_copy_of_a_room_has_an_exit_of_its_own_and_a_deleted_room_leaves_no_door() {
    let mut plan = small_room();
    plan.click((4.0, 3.0));
    plan.turn();
    plan.duplicate();
    assert_eq!(plan.names(ItemKind::Exit), ["Exit", "Exit 2"]);
    plan.assert_everyone_leaves();
    plan.selection = vec![ItemKind::Room.at(0)];
    plan.delete();
    assert_eq!((plan.names(ItemKind::Exit), plan.doors().len()), (vec!["Exit 2".to_owned()], 1));
}

#[test]
fn a_sign_follows_its_exit_through_a_new_name_that_is_typed_letter_by_letter() {
    let mut plan = small_room();
    plan.draw_with(EditorTool::Door, &[(3.0, 0.0)]);
    plan.draw_with(EditorTool::Sign, &[(3.0, 0.5)]);
    for name in ["Exit ", "Exit", "", "South"] {
        let mut exit = Item::Exit(plan.current_floor().exits[1].clone());
        *exit.name_mut().unwrap() = name.to_owned();
        plan.replace(ItemKind::Exit.at(1), exit);
    }
    plan.commit();
    assert_eq!(plan.current_floor().signs[0].exit, "South");
    plan.step(UndoDirection::Back);
    assert_eq!(plan.current_floor().signs[0].exit, "Exit 2");
}

#[test]
fn corners_can_be_added_to_a_wall_and_taken_out_again() {
    let mut plan = small_room();
    plan.draw_with(EditorTool::Wall, &[(4.0, 0.0), (4.0, 3.0)]);
    plan.choose(EditorTool::Select);
    plan.drag_along(&[(4.0, 1.5), (5.0, 1.0)]);
    assert_eq!(plan.current_floor().walls[0].along[1], [5.0, 1.0].into());
    plan.right_click();
    plan.go_to((4.0, 3.0));
    plan.right_click();
    assert_eq!(plan.current_floor().walls[0].along, [[4.0, 0.0].into(), [4.0, 3.0].into()]);
}

#[test]
fn no_order_of_presses_and_commands_panics_or_defeats_undo() {
    use EditorTool::*;
    use rand::{RngExt, SeedableRng};
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
    let tools =
        [Select, Select, Select, Room, Wall, Door, Exit, Crowd, Furniture, Ground, Stair, Sign, Line, MovePicture];
    for _ in 0..60 {
        let mut plan = small_room();
        let (first, steps) = (plan.draft.scene.clone(), plan.steps);
        while plan.steps < steps + 30 {
            match random.random_range(0..40) {
                0..12 => plan.go_to((random.random_range(-1.0..8.0), random.random_range(-1.0..5.0))),
                12..18 => plan.press(),
                18..24 => plan.release(),
                24..28 => plan.choose(tools[random.random_range(0..tools.len())]),
                28 => plan.right_click(),
                29 => plan.delete(),
                30 => plan.turn(),
                31 => plan.duplicate(),
                32 => plan.cut(),
                33 if plan.clipboard.len() < 20 => plan.paste(),
                34 => plan.type_in(["", "2", "3x2"][random.random_range(0..3)]),
                35 => plan.show_floor(random.random_range(0..2)),
                36 => plan.backspace(),
                37 if plan.floor > 0 => plan.remove_floor(),
                _ => drop((plan.preview(), plan.handles())),
            }
        }
        plan.cancel_and_commit();
        (steps..plan.steps).for_each(|_| plan.step(UndoDirection::Back));
        assert_eq!(plan.draft.scene, first);
    }
}
