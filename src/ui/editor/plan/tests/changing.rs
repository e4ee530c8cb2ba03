use super::*;
use crate::ui::editor::plan::Thing;

#[test]
fn a_room_moves_with_its_door_and_its_people_in_one_step() {
    let mut board = small_room();
    let before = board.draft.scene.clone();
    board.drag_along(&[(4.0, 3.0), (5.0, 3.3), (9.0, 0.0), (14.1, 3.9)]);
    assert_eq!(board.plan().rooms[0].area, Shape::Rect(10.0, 1.0, 16.0, 5.0));
    assert_eq!(board.plan().crowds[0].area, Some(Shape::Rect(11.0, 2.0, 13.0, 4.0)));
    assert_eq!((board.doors(), board.sketch().ways_out.len()), (vec![(16.0, 3.0)], 1));
    let after = board.draft.scene.clone();
    board.go(Direction::Back);
    assert_eq!(board.draft.scene, before);
    board.go(Direction::Forward);
    assert_eq!(board.draft.scene, after);
}

#[test]
fn a_way_out_stays_in_a_wall_that_is_pulled_and_can_be_slid_and_widened() {
    let mut board = small_room();
    board.click((4.0, 3.0));
    board.drag_along(&[(6.0, 4.0), (7.0, 1.0), (8.0, 5.0)]);
    assert_eq!(board.plan().rooms[0].area, Shape::Rect(0.0, 0.0, 8.0, 5.0));
    assert_eq!(board.doors(), [(8.0, 2.0)]);
    board.drag_along(&[(9.0, 2.0), (5.0, 5.2)]);
    assert_eq!(board.plan().exits[0].area, Shape::Rect(3.5, 5.5, 4.5, 6.5));
    board.drag_along(&[(4.5, 5.0), (5.5, 5.0)]);
    assert_eq!((board.doors(), board.plan().doors[0].width), (vec![(4.5, 5.0)], 2.0));
    assert_eq!(board.plan().exits[0].area, Shape::Rect(3.5, 5.5, 5.5, 6.5));
    board.assert_everyone_leaves();
}

#[test]
fn a_way_out_that_slides_past_another_leaves_it_alone() {
    let mut board = small_room();
    board.draw_with(Tool::Door, &[(6.0, 0.5)]);
    board.draw_with(Tool::Select, &[(7.0, 0.5), (7.0, 2.0), (7.0, 3.5)]);
    assert_eq!((board.doors(), board.sketch().ways_out.len()), (vec![(6.0, 2.0), (6.0, 3.5)], 2));
}

#[test]
fn a_way_out_into_the_copy_of_its_room_becomes_the_door_between_them() {
    let mut board = small_room();
    board.click((4.0, 3.0));
    board.duplicate();
    assert_eq!(board.doors(), [(6.0, 2.0), (12.0, 2.0)]);
    assert_eq!(board.names(Kind::Exit), ["Exit 2"]);
    board.assert_everyone_leaves();
}

#[test]
fn a_copy_of_a_room_has_an_exit_of_its_own_and_a_deleted_room_leaves_no_door() {
    let mut board = small_room();
    board.click((4.0, 3.0));
    board.turn();
    board.duplicate();
    assert_eq!(board.names(Kind::Exit), ["Exit", "Exit 2"]);
    board.assert_everyone_leaves();
    board.selection = vec![Kind::Room.at(0)];
    board.delete();
    assert_eq!((board.names(Kind::Exit), board.doors().len()), (vec!["Exit 2".to_owned()], 1));
}

#[test]
fn a_sign_follows_its_exit_through_a_new_name_that_is_typed_letter_by_letter() {
    let mut board = small_room();
    board.draw_with(Tool::Door, &[(3.0, 0.0)]);
    board.draw_with(Tool::Sign, &[(3.0, 0.5)]);
    for name in ["Exit ", "Exit", "", "South"] {
        let mut exit = Thing::Exit(board.plan().exits[1].clone());
        *exit.name_mut().unwrap() = name.to_owned();
        board.replace(Kind::Exit.at(1), exit);
    }
    board.settle();
    assert_eq!(board.plan().signs[0].exit, "South");
    board.go(Direction::Back);
    assert_eq!(board.plan().signs[0].exit, "Exit 2");
}

#[test]
fn corners_can_be_added_to_a_wall_and_taken_out_again() {
    let mut board = small_room();
    board.draw_with(Tool::Wall, &[(4.0, 0.0), (4.0, 3.0)]);
    board.choose(Tool::Select);
    board.drag_along(&[(4.0, 1.5), (5.0, 1.0)]);
    assert_eq!(board.plan().walls[0].along[1], [5.0, 1.0].into());
    board.press_the_other_button();
    board.go_to((4.0, 3.0));
    board.press_the_other_button();
    assert_eq!(board.plan().walls[0].along, [[4.0, 0.0].into(), [4.0, 3.0].into()]);
}

#[test]
fn no_order_of_presses_and_commands_panics_or_defeats_undo() {
    use Tool::*;
    use rand::{RngExt, SeedableRng};
    let mut random = rand::rngs::Xoshiro256PlusPlus::seed_from_u64(1);
    let tools =
        [Select, Select, Select, Room, Wall, Door, Exit, Crowd, Furniture, Ground, Stair, Sign, Line, MovePicture];
    for _ in 0..60 {
        let mut board = small_room();
        let (first, steps) = (board.draft.scene.clone(), board.steps);
        while board.steps < steps + 30 {
            match random.random_range(0..40) {
                0..12 => board.go_to((random.random_range(-1.0..8.0), random.random_range(-1.0..5.0))),
                12..18 => board.press(),
                18..24 => board.release(),
                24..28 => board.choose(tools[random.random_range(0..tools.len())]),
                28 => board.press_the_other_button(),
                29 => board.delete(),
                30 => board.turn(),
                31 => board.duplicate(),
                32 => board.cut(),
                33 if board.clipboard.len() < 20 => board.paste(),
                34 => board.type_in(["", "2", "3x2"][random.random_range(0..3)]),
                35 => board.show_floor(random.random_range(0..2)),
                36 => board.take_back(),
                37 if board.floor > 0 => board.remove_floor(),
                _ => drop((board.preview(), board.handles())),
            }
        }
        board.come_to_rest();
        (steps..board.steps).for_each(|_| board.go(Direction::Back));
        assert_eq!(board.draft.scene, first);
    }
}
