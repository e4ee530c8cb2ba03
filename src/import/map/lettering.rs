//! Tells specks and letters in the colour of walls from columns and short walls.
//!
//! Only islands are judged, so nothing that hangs together with the building's walls is ever taken for a letter.

use std::collections::HashMap;

use bevy::math::{IRect, IVec2};

use super::mask::{Component, Connectivity, Mask};

/// Letters that have run together are no longer than this many times their height.
const LONGEST_WORD: f64 = 12.0;
/// Fewer pixels than this make no letter.
const LEAST_HEIGHT: i32 = 4;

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

/// The islands that are no larger than a square speck of this side, or that are letters up to this height. Both are in pixels.
pub(super) fn lettering(walls: &Mask, height: f64, speck: f64) -> Vec<Component> {
    let (mut found, mut letters, mut doubtful) = (Vec::new(), Vec::new(), Vec::new());
    for island in walls.clone().patches(Connectivity::Eight).map(|patch| Island::new(patch, walls)) {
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
