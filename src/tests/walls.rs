//! Where walls and furniture stand, and that they hold.

use bevy::math::{Vec2, vec2};

use crate::geometry::Segment;
use crate::sim::{Frame, Site};
use crate::tests::support::*;

#[test]
fn furniture_and_pictures_are_turned_and_mirrored_with_their_part() {
    let simulation = start(&scene("",
        "walkable: [Rect(0, 0, 12, 6)], parts: [Part(turn: 90, at: (4, 0), mirror_x: 6, pictures: [Picture(at: (5.8, 0))],
            furniture: [Furniture(kind: Bench, at: (2, 0), size: (3, 1))])]",
    ));
    let floor = &simulation.site().floors()[0];
    assert!((floor.walkable.area_m2() - (72.0 - 2.0 * 3.0)).abs() < 1e-3);
    for (x, front, index) in [(4.0, Vec2::X, 0), (8.0, Vec2::NEG_X, 1)] {
        assert!(!floor.walkable.contains(vec2(x, 3.4)) && floor.walkable.contains(vec2(x + 0.6, 2.0)));
        assert!(floor.furnishings.furniture[index].placement.transform_vector2(Vec2::NEG_Y).abs_diff_eq(front, 1e-6));
        let picture = &floor.furnishings.pictures[index];
        assert!(picture.at.abs_diff_eq(vec2(x, 6.0), 1e-4) && picture.facing.abs_diff_eq(Vec2::NEG_Y, 1e-6));
    }
}

#[test]
fn a_stampede_pushes_nobody_into_or_through_a_thin_wall() {
    for model in BOTH_MODELS {
        let floor = r#"walkable: [Rect(0, 0, 20, 15)], obstacles: [Rect(15, 0, 15.05, 7.1), Rect(15, 7.9, 15.05, 15)],
            exits: [Exit(name: "Out", area: Rect(19, 0, 20, 15))],
            crowds: [Crowd(area: Rect(0, 0, 15, 15), count: 300, speed: Fixed(8))]"#;
        let scene = scene(model, floor);
        let walkable = Site::new(&scene).unwrap().floors()[0].walkable.clone();
        let mut before = Frame::default();
        let run = watch(&scene, |frame| {
            for person in &frame.people {
                assert!(walkable.contains(person.position), "{person:?}");
                let path = Segment::new(before.person(person.id).unwrap_or(person).position, person.position);
                assert!(!walkable.edges().any(|wall| wall.crosses(path)), "{path:?}");
            }
            before = frame.clone();
        });
        run.assert_everyone_left();
    }
}
