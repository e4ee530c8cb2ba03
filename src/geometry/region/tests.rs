use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::*;

#[test]
fn rectangles_that_touch_become_one_patch() {
    let joined = Region::union_of(&[Region::rectangle(0.0, 0.0, 15.0, 15.0), Region::rectangle(17.0, 7.0, 15.0, 8.0)]);
    assert_eq!(joined.patches().count(), 1);
    assert!((joined.area_m2() - 227.0).abs() < 1e-4);
}

#[test]
fn the_region_lies_left_of_every_edge() {
    let ring = Region::rectangle(0.0, 0.0, 5.0, 5.0).without(&Region::rectangle(2.0, 2.0, 3.0, 3.0));
    assert_eq!(ring.edges().count(), 8);
    for edge in ring.edges() {
        assert!(ring.contains(edge.start.midpoint(edge.end) + edge.span().perp() * 0.01));
    }
}

#[test]
fn a_bow_tie_covers_both_its_halves() {
    let bow_tie = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]].map(DVec2::from).to_vec();
    assert!((Region::from_rings([bow_tie]).area_m2() - 2.0).abs() < 1e-6);
}

#[test]
fn every_operation_agrees_on_shared_edges() {
    let mut luck = Xoshiro256PlusPlus::seed_from_u64(1);
    for case in 0..2000 {
        let turn = if case % 2 == 0 {
            DVec2::X
        } else {
            DVec2::new(luck.random_range(-1.0..1.0), luck.random_range(-1.0..1.0)).normalize()
        };
        let mut tenths = |range: std::ops::Range<i32>| f64::from(luck.random_range(range)) / 10.0;
        let [x0, y0, width, height] = [tenths(-9000..9000), tenths(-9000..9000), tenths(30..400), tenths(30..400)];
        let [x1, y1, length] = [x0 + width, y0 + tenths(0..10), tenths(1..200)];
        let rectangle = |x0: f64, y0: f64, x1: f64, y1: f64| {
            let corners = [[x0, y0], [x1, y0], [x1, y1], [x0, y1]].map(|corner| turn.rotate(corner.into()));
            // Some shapes are worked out in single precision.
            if case % 3 == 0 {
                Region::polygon(&corners.map(|at| at.as_vec2()))
            } else {
                Region::from_rings([corners.to_vec()])
            }
        };
        let (room, corridor) = (rectangle(x0, y0, x1, y0 + height), rectangle(x1, y1, x1 + length, y1 + 1.1));
        let both = room.union_with(&corridor);
        assert_eq!(both.rings().count(), 1, "case {case}");
        assert!(room.within(&corridor).is_empty(), "case {case}");
        assert!(both.without(&room).without(&corridor).is_empty(), "case {case}");
        assert!(corridor.without(&both).is_empty(), "case {case}");
        let rest = both.without(&corridor);
        assert_eq!(rest.rings().count(), 1, "case {case}");
        assert!((rest.area_m2() - width * height).abs() < 0.02, "case {case}");
        assert_eq!(rest.union_with(&both.within(&corridor)).rings().count(), 1, "case {case}");
    }
}

#[test]
fn a_gap_of_a_millimetre_stays_unless_it_is_to_be_closed() {
    let halves = [Region::rectangle(0.0, 0.0, 5.0, 4.0), Region::rectangle(5.001, 1.0, 9.0, 3.0)];
    assert_eq!(Region::union_of(&halves).patches().count(), 2);
    assert_eq!(Region::union_across(&halves, 0.002).patches().count(), 1);
}

#[test]
fn a_slit_in_one_shape_stays_however_thin() {
    let hall = Region::rectangle(0.0, 0.0, 9.0, 4.0).without(&Region::rectangle(4.0, 0.0, 4.0001, 3.0));
    let with_a_porch = Region::union_across([&hall, &Region::rectangle(9.0, 1.0, 10.0, 2.0)], 0.002);
    assert!(with_a_porch.edges().any(|wall| wall.crosses(Segment::new(Vec2::new(3.0, 1.0), Vec2::new(5.0, 1.0)))));
}

#[test]
fn a_line_in_pieces_keeps_its_bends_and_the_ends_of_the_pieces() {
    let line: Vec<DVec2> = (0..=10).map(|x: i32| DVec2::new(x.into(), (x - 3).abs().into())).collect();
    assert_eq!(
        [simplified_indices(&line, 0.1, 10), simplified_indices(&line, 0.1, 4)],
        [vec![0, 3, 10], vec![0, 3, 4, 8, 10]]
    );
}
