//! Takes noise out of a classified map.
//!
//! A plain median filter would also eat thin walls and close narrow doors, so each one here is told what to spare.

use std::collections::HashMap;

use bevy::math::{DVec2, IRect, IVec2};

use super::colour_key::PixelReading;
use super::symbols;
use crate::import::ImportReport;
use crate::import::colours::PixelClass;
use crate::import::options::PictureOptions;
use crate::import::raster::{Component, Connectivity, Mask, Raster};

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
/// Letters that have run together are no longer than this many times their height.
const LONGEST_WORD: f64 = 12.0;
/// Fewer pixels than this make no letter.
const LEAST_HEIGHT: i32 = 4;

/// A map in which some pixels are yet to be decided.
type PartialMap = Raster<Option<PixelClass>>;

pub(super) struct CleanMap {
    pub map: Raster<PixelClass>,
    /// In pixels: the openings at which swings were drawn.
    pub doors: Vec<DVec2>,
}

pub(super) fn clean(
    readings: Raster<PixelReading>,
    pixel_m: f64,
    options: &PictureOptions,
    report: &mut ImportReport,
) -> CleanMap {
    let stroke_radius = ((STROKE_RADIUS_M / pixel_m) as usize).max(2);
    let mut partial = with_whole_stairs(readings, stroke_radius);

    let unnamed_areas = partial.map(|class| class.is_none()).opened(stroke_radius);
    let share = unnamed_areas.count() as f64 / partial.classes.len() as f64;
    if share >= 0.001 {
        let per_cent = 100.0 * share;
        report.guess(format!("that areas in colours that were not named are wall: {per_cent:.1} % of the picture"));
    }
    partial.paint_where(&unnamed_areas, Some(PixelClass::Wall));
    fill_in(&mut partial);

    let before = partial.map(|class| class == Some(PixelClass::Wall));
    let flights = symbols::flights(&before, pixel_m);
    partial.paint_where(&flights, Some(PixelClass::Stair));
    let before = before.without(&flights);
    let mut walls = before.clone();
    let doors = symbols::erase_swings(&mut walls, pixel_m);
    report.mend("swings of doors, by erasing them", doors.len());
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
    partial.paint_where(&walls, Some(PixelClass::Wall));
    // Which floor lies under them is for the floor round them to say, and not for a wall nearby.
    let uncovered = before.without(&walls);
    partial.paint_where(&uncovered, None);
    fill_in(&mut partial);

    let mut map = partial.map(|class| class.filter(|&it| it != PixelClass::Wall).unwrap_or(PixelClass::Floor));
    let floor = walls.map(|is_wall| !is_wall).opened(radius_within(CRACK_M / pixel_m));
    map.paint_where(&floor.map(|is_floor| !is_floor), PixelClass::Wall);
    for mark in [PixelClass::Stair, PixelClass::Exit, PixelClass::Start] {
        let patches = map.map(|class| class == mark).components(Connectivity::Four);
        for speck in patches.filter(|patch| patch.area() as f64 * pixel_m * pixel_m < LEAST_MARK_M2) {
            map.paint(&speck, PixelClass::Floor);
        }
    }
    CleanMap { map, doors }
}

/// That of the largest square filter that fits into so many pixels.
fn radius_within(pixels: f64) -> usize {
    ((pixels - 1.0) / 2.0 + 1e-6) as usize
}

/// Repeated medians join a stair across its treads, and leave out soft edges that happen to have its colour.
fn with_whole_stairs(readings: Raster<PixelReading>, radius: usize) -> PartialMap {
    let mut partial = readings.map(|reading| reading.if_no_stair);
    let coloured = readings.map(|reading| reading.class == Some(PixelClass::Stair));
    if coloured.count() > 0 {
        let core = (0..ROUNDS).fold(coloured.clone(), |stairs, _| stairs.median(radius));
        // The medians round off corners.
        let corners = core.grown(2.0 * radius as f64).without(&coloured.map(|is_stair| !is_stair));
        partial.paint_where(&core, Some(PixelClass::Stair));
        partial.paint_where(&corners, Some(PixelClass::Stair));
    }
    partial
}

/// Gives each undecided pixel the commonest surface beside it, over and over, from the edges of such patches inward.
fn fill_in(partial: &mut PartialMap) {
    let is_next = |pixel: &usize| {
        partial.classes[*pixel].is_none() && partial.beside(*pixel).any(|other| partial.classes[other].is_some())
    };
    let mut edge: Vec<usize> = (0..partial.classes.len()).filter(is_next).collect();
    while !edge.is_empty() {
        let commonest = |&pixel: &usize| {
            let mut votes = [0; PixelClass::ALL.len()];
            partial.beside(pixel).filter_map(|other| partial.classes[other]).for_each(|vote| votes[vote as usize] += 1);
            PixelClass::ALL.into_iter().max_by_key(|&class| votes[class as usize])
        };
        let decided: Vec<Option<PixelClass>> = edge.iter().map(commonest).collect();
        edge.iter().zip(decided).for_each(|(&pixel, class)| partial.classes[pixel] = class);
        let neighbours = edge.iter().flat_map(|&pixel| partial.beside(pixel));
        edge = neighbours.filter(|&next| partial.classes[next].is_none()).collect();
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

struct Island {
    patch: Component,
    bounds: IRect,
    /// How often a row and a column through it meet its outline, on average: 2 for a bar, a disc, an L or a T.
    crossings: [f64; 2],
}

impl Island {
    fn new(patch: Component, walls: &Mask) -> Self {
        let place = |pixel: usize| IVec2::new((pixel % walls.width) as i32, (pixel / walls.width) as i32);
        let boxes = patch.runs.iter().map(|run| IRect::from_corners(place(run.start), place(run.end - 1) + 1));
        let bounds = boxes.reduce(|all, one| all.union(one)).unwrap_or_default();
        let tops = patch.pixels().filter(|&pixel| pixel < walls.width || !walls.classes[pixel - walls.width]).count();
        let crossings = [(patch.runs.len(), bounds.height()), (tops, bounds.width())];
        Self { crossings: crossings.map(|(starts, lines)| 2.0 * starts as f64 / f64::from(lines)), patch, bounds }
    }

    fn length(&self) -> f64 {
        self.bounds.size().max_element().into()
    }

    fn breadth(&self) -> f64 {
        self.bounds.size().min_element().into()
    }

    /// Whether its outline winds as that of a letter or a word does.
    fn is_written(&self, height: f64) -> bool {
        let along = self.crossings[usize::from(self.bounds.height() > self.bounds.width())];
        let winds = if self.length() <= height {
            self.crossings[0] + self.crossings[1] >= 5.0
        } else {
            along >= (2.0 * self.length() / self.breadth()).max(5.0)
        };
        winds && self.bounds.size().min_element() >= LEAST_HEIGHT - 1 && self.length() >= LEAST_HEIGHT.into()
    }
}

/// The islands that are no larger than a square speck of this side, or that are letters up to this height, in pixels.
/// Only islands are taken, so nothing that hangs together with the building's walls ever passes for a letter.
fn lettering(walls: &Mask, height: f64, speck: f64) -> Vec<Component> {
    let (mut found, mut letters, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
    for island in walls.clone().components(Connectivity::Eight).map(|patch| Island::new(patch, walls)) {
        if island.patch.area() as f64 <= speck * speck && island.length() <= 3.0 * speck {
            found.push(island.patch);
        } else if island.breadth() <= height && island.length() <= LONGEST_WORD * height && island.is_written(height) {
            letters.push(island);
        } else if island.length() <= 1.5 * height && island.breadth() <= height {
            doubtful.push(island);
        }
    }

    // An I, an L or a hyphen looks like a piece of wall, and is told by the letters that it stands beside.
    let cell = |at: IVec2| at / (height as i32).max(1);
    let mut in_cell: HashMap<IVec2, Vec<Island>> = HashMap::new();
    doubtful.into_iter().for_each(|island| in_cell.entry(cell(island.bounds.center())).or_default().push(island));
    let mut words: Vec<(IRect, i32)> =
        letters.iter().map(|letter| (letter.bounds, letter.length().min(height) as i32)).collect();
    found.extend(letters.into_iter().map(|letter| letter.patch));
    while let Some((bounds, size)) = words.pop() {
        let reach = bounds.inflate(size * 3 / 4 + 1);
        let (first, last) = (cell(reach.min) - 1, cell(reach.max) + 1);
        let belongs =
            |other: &mut Island| other.length() <= 1.5 * f64::from(size) && !other.bounds.intersect(reach).is_empty();
        for at in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| IVec2::new(x, y))) {
            for island in in_cell.get_mut(&at).into_iter().flat_map(|islands| islands.extract_if(.., belongs)) {
                words.push((island.bounds, size));
                found.push(island.patch);
            }
        }
    }
    found
}
