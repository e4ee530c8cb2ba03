//! Tells the paper round a building from the floor in it, though doors join the two.

use super::mask::{Connectivity, Mask};
use crate::import::colours::PixelClass;
use crate::import::picture::Raster;

const DOORSTEP_M: f64 = 1.0;
const LEAST_ROOM_M2: f64 = 1.0;

pub(super) struct Outside {
    /// All the floor that is not indoors.
    pub paper: Mask,
    /// The part of that which lies just before the openings in the outer wall.
    pub doorsteps: Mask,
}

impl Outside {
    /// What a ball as wide as the widest door can roll over, coming from beyond the picture.
    ///
    /// `None` if most of the picture's edge is wall, or if that would leave no room.
    pub fn of(map: &Raster<PixelClass>, pixel_m: f64, widest_door_m: f64) -> Option<Self> {
        let on_the_rim = map.rim().filter(|&pixel| map.classes[pixel] != PixelClass::Wall).count();
        if widest_door_m == 0.0 || 2 * on_the_rim < map.rim().count() {
            return None;
        }
        let radius = (widest_door_m / 2.0 / pixel_m).min(map.width.min(map.height) as f64 / 4.0) + 1.0;
        let walls = map.map(|class| class == PixelClass::Wall);
        let mut paper = reached_by_disc(&walls, radius).without(&walls);

        // The ball does not get into the corners of the outer wall either, but those are open along much of their edge.
        let (mut rooms, mut has_a_room) = (map.map(|_| false), false);
        let mut nooks = Vec::new();
        for patch in walls.map(|is_wall| !is_wall).without(&paper).patches(Connectivity::Four) {
            let (mut open, mut shut) = (0, 0);
            for next in patch.pixels().flat_map(|pixel| map.beside(pixel)) {
                open += usize::from(paper.classes[next]);
                shut += usize::from(walls.classes[next]);
            }
            if open > 0 && (shut < 3 * open || patch.area() as f64 * pixel_m * pixel_m < LEAST_ROOM_M2) {
                nooks.push(patch);
            } else {
                has_a_room |= patch.area() as f64 * pixel_m * pixel_m >= LEAST_ROOM_M2;
                rooms.paint(&patch, true);
            }
        }
        nooks.iter().for_each(|nook| paper.paint(nook, true));
        has_a_room.then(|| Self { doorsteps: doorsteps(&paper, &rooms, DOORSTEP_M / pixel_m), paper })
    }
}

fn reached_by_disc(walls: &Mask, radius: f64) -> Mask {
    let margin = radius as usize + 2;
    let (width, height) = (walls.width + 2 * margin, walls.height + 2 * margin);
    let inner_rows =
        || (0..walls.height).map(|y| (y + margin) * width + margin).map(|start| start..start + walls.width);
    let mut padded = Mask { width, height, classes: vec![false; width * height] };
    inner_rows().zip(walls.classes.chunks(walls.width)).for_each(|(at, row)| padded.classes[at].copy_from_slice(row));

    let middles = padded.grown(radius).map(|is_near| !is_near).take_component(0, Connectivity::Four);
    padded.classes.fill(false);
    padded.paint(&middles, true);
    let covered = padded.grown(radius);
    Mask { classes: inner_rows().flat_map(|at| &covered.classes[at]).copied().collect(), ..*walls }
}

/// The paper that is within so many pixels of where it meets a room.
fn doorsteps(paper: &Mask, rooms: &Mask, depth: f64) -> Mask {
    let is_threshold = |pixel: usize| paper.classes[pixel] && paper.beside(pixel).any(|next| rooms.classes[next]);
    let thresholds = Mask { classes: (0..paper.classes.len()).map(is_threshold).collect(), ..*paper };
    let mut steps = thresholds.grown(depth).without(&paper.map(|is_paper| !is_paper));
    for patch in steps.clone().patches(Connectivity::Four) {
        if !patch.pixels().any(|pixel| thresholds.classes[pixel]) {
            steps.paint(&patch, false);
        }
    }
    steps
}
