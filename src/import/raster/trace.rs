//! Turns the pixels of some classes into outlines.

use bevy::math::{DVec2, IVec2};

use super::Raster;
use crate::geometry::simplified_indices;
use crate::scene::Point;

/// Under half of the thinnest wall that a picture can hold, a slanting line of single pixels.
const TOLERANCE_PIXELS: f64 = 0.34;
/// The outline of a real deck with all its cabins has fewer points, and so is simplified as a whole.
const PIECE: usize = 16_384;

/// The outlines of the pixels whose class is wanted, in metres with y up. Those of holes run clockwise.
pub(in crate::import) fn trace(
    picture: &Raster,
    metres_per_pixel: f64,
    is_wanted: impl Fn(u8) -> bool,
) -> Vec<Vec<Point>> {
    let in_metres = |corner: DVec2| Point::from(((corner * metres_per_pixel * 1e6).round() / 1e6).to_array());
    outlines(picture, is_wanted).map(|ring| simplified(&ring).into_iter().map(in_metres).collect()).collect()
}

/// The same in pixels from the lower left corner, and not yet simplified.
pub(in crate::import) fn outlines<Class: Copy>(
    picture: &Raster<Class>,
    is_wanted: impl Fn(Class) -> bool,
) -> impl Iterator<Item = Vec<DVec2>> {
    let size = IVec2::new(picture.width as i32, picture.height as i32);
    let index = move |pixel: IVec2| (size.y - 1 - pixel.y) as usize * picture.width + pixel.x as usize;
    let is_inside = move |pixel: IVec2| {
        pixel.cmpge(IVec2::ZERO).all() && pixel.cmplt(size).all() && is_wanted(picture.classes[index(pixel)])
    };

    // Every outline runs eastward along the bottom of some pixel.
    let mut bottom_is_traced = vec![false; picture.classes.len()];
    (0..size.y).flat_map(move |y| (0..size.x).map(move |x| IVec2::new(x, y))).filter_map(move |pixel| {
        let is_new = is_inside(pixel) && !is_inside(pixel - IVec2::Y) && !bottom_is_traced[index(pixel)];
        is_new.then(|| without_steps(&follow_edge(pixel, &is_inside, |pixel| bottom_is_traced[index(pixel)] = true)))
    })
}

/// The corners of one outline, walked with the inside on the left. Pixels that touch only at a corner are apart.
fn follow_edge(start: IVec2, is_inside: &impl Fn(IVec2) -> bool, mut mark_bottom: impl FnMut(IVec2)) -> Vec<IVec2> {
    let (mut at, mut heading) = (start, IVec2::X);
    let mut corners = Vec::new();
    loop {
        if heading == IVec2::X {
            mark_bottom(at);
        }
        at += heading;
        let pixel_ahead = |side: IVec2| at + (heading + side - 1) / 2;
        let next = match [heading.perp(), -heading.perp()].map(|side| is_inside(pixel_ahead(side))) {
            [false, _] => heading.perp(),
            [true, true] => -heading.perp(),
            [true, false] => heading,
        };
        if next != heading {
            corners.push(at);
        }
        heading = next;
        if at == start && heading == IVec2::X {
            return corners;
        }
    }
}

/// Replaces each one-pixel step by its middle. That straightens slanting lines and keeps true corners sharp.
fn without_steps(corners: &[IVec2]) -> Vec<DVec2> {
    let corner = |index: usize| corners[index % corners.len()];
    let side = |index: usize| corner(index + 1) - corner(index);
    let is_step = |index: usize| side(index).length_squared() == 1 && side(index - 1).dot(side(index + 1)) > 0;
    (corners.len()..2 * corners.len())
        .filter_map(|index| match is_step(index) {
            true => Some((corner(index) + corner(index + 1)).as_dvec2() / 2.0),
            false => (!is_step(index - 1)).then(|| corner(index).as_dvec2()),
        })
        .collect()
}

fn simplified(ring: &[DVec2]) -> Vec<DVec2> {
    let closed = [ring, &ring[..1]].concat();
    let kept: Vec<DVec2> =
        simplified_indices(&closed, TOLERANCE_PIXELS, PIECE).into_iter().skip(1).map(|at| closed[at]).collect();
    if kept.len() >= 3 { kept } else { ring.to_vec() }
}

/// Positive if the ring runs anticlockwise.
pub(in crate::import) fn signed_area(ring: &[DVec2]) -> f64 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(from, to)| from.perp_dot(*to)).sum::<f64>() / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Region;
    use bevy::math::vec2;

    fn floor_of(rows: &[&str]) -> Region {
        let classes = rows.iter().flat_map(|row| row.bytes().map(|pixel| u8::from(pixel == b'.'))).collect();
        let picture = Raster { width: rows[0].len(), height: rows.len(), classes };
        Region::from_rings(crate::scene::Shape::Outlines(trace(&picture, 0.5, |class| class == 1)).rings())
    }

    #[test]
    fn a_room_keeps_its_corners_its_hole_and_its_way_up() {
        let floor = floor_of(&["......", ".#....", "......", "......"]);
        assert_eq!(floor.edges().count(), 8);
        assert!((floor.area_m2() - 23.0 * 0.25).abs() < 1e-6);
        assert!(!floor.contains(vec2(0.75, 1.25)) && floor.contains(vec2(0.75, 0.75)));
    }

    #[test]
    fn a_slanting_line_of_single_pixels_is_a_straight_wall_without_gaps() {
        let rows: Vec<String> = (0..30).map(|y| (0..30).map(|x| if x == y { '#' } else { '.' }).collect()).collect();
        let floor = floor_of(&rows.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(floor.patches().count(), 2);
        assert!(floor.edges().count() <= 12, "{} edges", floor.edges().count());
    }
}
