//! The symbols of a scanned plan that would pass for walls: the swings of doors, and the treads of stairs.

use bevy::math::DVec2;

use crate::import::drawing::LEAST_TREADS;
use crate::import::raster::{Component, Connectivity, Mask};
use crate::scene::unit_vector;

/// Lines up to twice as thick are those of symbols.
const HALF_LINE_M: f64 = 0.035;
const HALF_HOLLOW_M: f64 = 0.22;
const LEAF_M: std::ops::Range<f64> = 0.55..1.5;
const MOST_ENDS: usize = 400;
const ARC_SAMPLES: u32 = 24;
const GOING_M: std::ops::Range<f64> = 0.12..0.42;
const TREAD_M: std::ops::Range<f64> = 0.7..4.0;

pub(super) fn place(pixel: usize, mask: &Mask) -> DVec2 {
    DVec2::new((pixel % mask.width) as f64, (pixel / mask.width) as f64)
}

/// The pixels within so many of a point each way.
fn around(at: DVec2, reach: f64, mask: &Mask) -> impl Iterator<Item = usize> + use<> {
    let (width, last) = (mask.width, DVec2::new(mask.width as f64, mask.height as f64) - 1.0);
    let [min, max] = [at - reach, at + reach].map(|corner| corner.round().clamp(DVec2::ZERO, last).as_usizevec2());
    (min.y..=max.y).flat_map(move |y| (min.x..=max.x).map(move |x| y * width + x))
}

/// Erases each thin quarter circle that turns about the end of a wall, with its leaf. Windows have no arc, and stay.
/// Returns the pixel in the middle of each one's opening.
pub(super) fn erase_swings(walls: &mut Mask, pixel_m: f64) -> Vec<DVec2> {
    let half_line = (HALF_LINE_M / pixel_m).round().max(1.0);
    let (slack, mut swings) = ((0.05 / pixel_m).max(1.0), Vec::new());
    let thick = filled(walls, pixel_m).opened(half_line as usize);
    let (thin, near_thick) = (walls.clone().without(&thick), thick.grown(slack + 0.5));
    let is_on = |mask: &Mask, at: DVec2| around(at, slack, mask).any(|pixel| mask.classes[pixel]);
    let contacts = thin.clone().without(&near_thick.map(|is_near| !is_near)).components(Connectivity::Eight);
    let middle =
        |patch: Component| patch.pixels().map(|pixel| place(pixel, &thin)).sum::<DVec2>() / patch.area() as f64;
    let ends = rstar::RTree::bulk_load(contacts.map(|patch| middle(patch).to_array()).collect());
    for hinge in ends.iter().copied().map(DVec2::from) {
        let others = ends.locate_within_distance(hinge.into(), (2.0 * LEAF_M.end / pixel_m).powi(2)).take(MOST_ENDS);
        // The other end of the opening; a double door has its leaves meet half way there.
        let leaves = others.flat_map(|&other| [1.0, 0.5].map(|share| (DVec2::from(other) - hinge) * share));
        for shut in leaves.filter(|leaf| LEAF_M.contains(&(leaf.length() * pixel_m))) {
            for open in [shut.perp(), -shut.perp()] {
                let at = |sample: u32, share: f64| {
                    let turn = unit_vector(f64::from(sample) / f64::from(ARC_SAMPLES) * std::f64::consts::FRAC_PI_2);
                    hinge + (shut * turn.x + open * turn.y) * share
                };
                let count = |mask: &Mask, share: f64| {
                    (3..ARC_SAMPLES - 2).filter(|&it| is_on(mask, at(it, share))).count() as u32
                };
                let has_an_arc = [1.0, 0.96, 1.04].into_iter().any(|share| count(&thin, share) >= ARC_SAMPLES - 6);
                // A hatch is dark inside the arc too.
                if has_an_arc && count(walls, 0.6) < ARC_SAMPLES / 3 {
                    swings.push((hinge, shut, open));
                }
            }
        }
    }
    for &(hinge, shut, open) in &swings {
        let margin = 2.0 * slack + half_line;
        for pixel in around(hinge, shut.length() + margin, walls).filter(|&pixel| thin.classes[pixel]) {
            let offset = place(pixel, walls) - hinge;
            // The line of a threshold lies anywhere within the wall's thickness.
            let is_in_the_doorway = (0.0..shut.length()).contains(&offset.dot(shut.normalize()))
                && offset.dot(open.normalize()) > -0.25 / pixel_m;
            let is_swept = offset.dot(shut.normalize()) > -margin && offset.dot(open.normalize()) > -margin;
            walls.classes[pixel] &= !(offset.length() < shut.length() + margin && (is_swept || is_in_the_doorway));
        }
    }
    swings.dedup_by(|a, b| a.0 == b.0);
    swings.into_iter().map(|(hinge, shut, _)| hinge + shut / 2.0).collect()
}

/// With the space between the two lines of a wall that is drawn hollow.
fn filled(walls: &Mask, pixel_m: f64) -> Mask {
    let (free, mut filled) = (walls.map(|is_wall| !is_wall), walls.clone());
    let roomy = free.opened((HALF_HOLLOW_M / pixel_m) as usize);
    let hollows = free.components(Connectivity::Four).filter(|space| !space.pixels().any(|it| roomy.classes[it]));
    hollows.for_each(|hollow| filled.paint(&hollow, true));
    filled
}

/// Rows of narrow spaces with only a line between them.
pub(super) fn flights(walls: &Mask, pixel_m: f64) -> Mask {
    let mut treads = walls.map(|_| false);
    let mut firsts = Vec::new();
    for space in walls.map(|is_wall| !is_wall).components(Connectivity::Four) {
        let area_m2 = space.area() as f64 * pixel_m * pixel_m;
        if area_m2 < TREAD_M.end * GOING_M.end {
            let [min, max] =
                crate::import::datum::corners(space.pixels().map(|pixel| place(pixel, walls))).unwrap_or_default();
            let length_m = (max - min + 1.0).length() * pixel_m;
            if TREAD_M.contains(&length_m) && GOING_M.contains(&(area_m2 / length_m)) {
                treads.paint(&space, true);
                firsts.extend(space.pixels().next());
            }
        }
    }
    let (mut flights, line) = (walls.map(|_| false), (2.0 * HALF_LINE_M / pixel_m).max(1.5));
    if firsts.len() >= LEAST_TREADS {
        firsts.sort_unstable();
        for row in treads.grown(line).components(Connectivity::Four) {
            if row.pixels().filter(|pixel| firsts.binary_search(pixel).is_ok()).count() >= LEAST_TREADS {
                flights.paint(&row, true);
            }
        }
        // The walls beside it keep their thickness.
        flights = flights.without(&walls.opened((HALF_LINE_M / pixel_m).round().max(1.0) as usize));
    }
    flights
}
