//! Takes noise out of a classified map.
//!
//! A plain median filter would also eat thin walls and close narrow doors, so each one here is told what to spare.

use super::legend::Reading;
use super::lettering::lettering;
use super::mask::{Mask, Touching};
use crate::import::Report;
use crate::import::colours::Surface;
use crate::import::options::PictureOptions;
use crate::import::picture::Picture;

const ROUNDS: usize = 3;
/// Half the width of the boldest stroke in an unnamed colour, and of the widest gap between a stair's treads.
const STROKE_RADIUS_M: f64 = 0.25;
/// Nobody gets through a gap of this width.
const CRACK_M: f64 = 0.3;
/// No column is as slender as this.
const SPECK_M: f64 = 0.18;
const LETTERING_M: f64 = 1.0;
/// In a coarse picture letters are larger, to be legible. Past the second figure, such shapes are more likely walls.
const LETTERING_PIXELS: f64 = 12.0;
const TALLEST_LETTERING_M: f64 = 3.0;
const LEAST_MARK_M2: f64 = 0.1;

/// A map in which some pixels are yet to be decided.
type Draft = Picture<Option<Surface>>;

pub(super) fn clean(
    readings: Picture<Reading>,
    pixel_m: f64,
    options: &PictureOptions,
    report: &mut Report,
) -> Picture<Surface> {
    let stroke_radius = ((STROKE_RADIUS_M / pixel_m) as usize).max(2);
    let mut draft = with_whole_stairs(readings, stroke_radius);

    let unnamed_areas = draft.map(|surface| surface.is_none()).opened(stroke_radius);
    let share = unnamed_areas.count() as f64 / draft.classes.len() as f64;
    if share >= 0.001 {
        report.guess(format!(
            "that areas in colours that were not named are wall: {:.1} % of the picture",
            100.0 * share
        ));
    }
    draft.paint_where(&unnamed_areas, Some(Surface::Wall));
    fill_in(&mut draft);

    let before = draft.map(|surface| surface == Some(Surface::Wall));
    let mut walls = before.clone();
    (0..ROUNDS).for_each(|_| smooth(&mut walls));
    if let Some(thinnest_m) = options.thinnest_wall_m {
        walls = walls.opened(radius_within(thinnest_m / pixel_m));
    }
    let usual_m = (LETTERING_PIXELS * pixel_m).clamp(LETTERING_M, TALLEST_LETTERING_M);
    let height = options.lettering_m.unwrap_or(usual_m) / pixel_m;
    let marks = lettering(&walls, height, (SPECK_M.max(usual_m / 6.0) / pixel_m).min(height));
    let what = format!("specks and letters up to {:.1} m tall", height * pixel_m);
    report.skip_with_advice(what, marks.len(), Some("--lettering 0 keeps them"));
    marks.iter().for_each(|mark| walls.paint(mark, false));
    draft.paint_where(&walls, Some(Surface::Wall));
    // Which floor lies under them is for the floor round them to say, and not for a wall nearby.
    let uncovered = before.without(&walls);
    draft.paint_where(&uncovered, None);
    fill_in(&mut draft);

    let mut map = draft.map(|surface| surface.filter(|&it| it != Surface::Wall).unwrap_or(Surface::Floor));
    let floor = walls.map(|is_wall| !is_wall).opened(radius_within(CRACK_M / pixel_m));
    map.paint_where(&floor.map(|is_floor| !is_floor), Surface::Wall);
    for mark in [Surface::Stair, Surface::Exit, Surface::Start] {
        let patches = map.map(|surface| surface == mark).patches(Touching::BySides);
        for speck in patches.filter(|patch| patch.area() as f64 * pixel_m * pixel_m < LEAST_MARK_M2) {
            map.paint(&speck, Surface::Floor);
        }
    }
    map
}

/// That of the largest square filter that fits into so many pixels.
fn radius_within(pixels: f64) -> usize {
    ((pixels - 1.0) / 2.0 + 1e-6) as usize
}

/// Repeated medians join a stair across its treads, and leave out soft edges that happen to have its colour.
fn with_whole_stairs(readings: Picture<Reading>, radius: usize) -> Draft {
    let mut draft = readings.map(|reading| reading.if_no_stair);
    let coloured = readings.map(|reading| reading.surface == Some(Surface::Stair));
    if coloured.count() > 0 {
        let core = (0..ROUNDS).fold(coloured.clone(), |stairs, _| stairs.median(radius));
        // The medians round off corners.
        let corners = core.grown(2.0 * radius as f64).without(&coloured.map(|is_stair| !is_stair));
        draft.paint_where(&core, Some(Surface::Stair));
        draft.paint_where(&corners, Some(Surface::Stair));
    }
    draft
}

/// Gives each undecided pixel the commonest surface beside it, over and over, from the edges of such patches inward.
fn fill_in(draft: &mut Draft) {
    let is_next = |pixel: &usize| {
        draft.classes[*pixel].is_none() && draft.beside(*pixel).any(|other| draft.classes[other].is_some())
    };
    let mut edge: Vec<usize> = (0..draft.classes.len()).filter(is_next).collect();
    while !edge.is_empty() {
        let commonest = |&pixel: &usize| {
            let mut votes = [0; Surface::ALL.len()];
            draft.beside(pixel).filter_map(|other| draft.classes[other]).for_each(|vote| votes[vote as usize] += 1);
            Surface::ALL.into_iter().max_by_key(|&surface| votes[surface as usize])
        };
        let decided: Vec<Option<Surface>> = edge.iter().map(commonest).collect();
        edge.iter().zip(decided).for_each(|(&pixel, surface)| draft.classes[pixel] = surface);
        edge =
            edge.iter().flat_map(|&pixel| draft.beside(pixel)).filter(|&next| draft.classes[next].is_none()).collect();
        edge.sort_unstable();
        edge.dedup();
    }
}

/// The median of each pixel and the four beside it, which keeps corners. A pixel stays as it is if it is the end of a
/// line, or the only link between its neighbours: so no wall is broken, and no door is shut.
fn smooth(walls: &mut Mask) {
    let width = walls.width;
    for y in 1..walls.height.saturating_sub(1) {
        for pixel in y * width + 1..(y + 1) * width - 1 {
            let (own, above, below) = (walls.classes[pixel], pixel - width, pixel + width);
            let is_alike = |other: usize| walls.classes[other] == own;
            if [above, pixel - 1, pixel + 1, below].into_iter().filter(|&other| is_alike(other)).count() > 1 {
                continue;
            }
            let ring = [above, above + 1, pixel + 1, below + 1, below, below - 1, pixel - 1, above - 1].map(is_alike);
            let stretches = (0..8).filter(|&at| ring[at] && !ring[(at + 1) % 8]).count();
            if stretches <= 1 && ring.iter().filter(|&&alike| alike).count() != 1 {
                walls.classes[pixel] = !own;
            }
        }
    }
}
