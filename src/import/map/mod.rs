//! Visitor maps and scans: classify the colours, clean up, trace the outlines, straighten them.

mod cleaning;
mod colour_key;
mod placement;
mod straighten;
mod symbols;

use std::path::Path;

use bevy::math::DVec2;

use super::colours::PixelClass;
use super::datum::corners;
use super::imported::Evidence;
use super::options::Storey;
use super::raster::{Connectivity, Mask, Raster};
use super::{ImportOptions, ImportReport, Imported, bitmap};
use crate::geometry::Region;
use crate::scene::{Crowd, Exit, Finish, Floor, Flooring, InputError, MOST_EXITS, Scene, Shape, Zone};
use cleaning::CleanMap;
use colour_key::{ColourKey, MainColours};
use placement::{DATUM, Placement};

const WIDEST_DOOR_M: f64 = 3.0;
/// A closed space smaller than this is the inside of a wall, a column or a letter.
const LEAST_ROOM_M2: f64 = 1.0;
/// With no exit to go by, a part of the floor is kept if it has this share of the largest part's area.
const LEAST_SHARE: f64 = 0.02;
const DOORSTEP_M: f64 = 1.0;

/// Places that the options give in pixels are turned into metres.
pub(super) fn read(file: &Path, options: &mut ImportOptions) -> Result<Imported, InputError> {
    let colours = bitmap::read_picture(file)
        .map_err(|cause| InputError::plain(format!("cannot read the picture {}: {cause}", file.display())))?;
    let (palette, mut report) = (MainColours::of(&colours), ImportReport::default());
    let mut placement = Placement::new(&colours, options, &palette)?;
    let readings = ColourKey::new(&options.picture, &palette, &mut report)?.read(&colours);
    let CleanMap { mut map, doors } = cleaning::clean(readings, placement.pixel_m, &options.picture, &mut report);
    fill_pockets(&mut map, placement.pixel_m);
    placement.level(&map, &mut report);
    options.convert_pixels(|pixel| placement.to_scene(DVec2::new(pixel.x, map.height as f64 - pixel.y)));

    let mut floor = Floor::default();
    let indoors = leave_the_outside(&mut map, &doors, &placement, options, &mut report);
    let traced = |wanted: PixelClass| placement.patches(&map, |class| class == wanted);
    let (mut exits, mut stairs, mut starts) =
        (traced(PixelClass::Exit)?, traced(PixelClass::Stair)?, traced(PixelClass::Start)?);
    if exits.is_empty() && options.exits.is_empty() && !stairs.is_empty() && options.storey == Storey::Only {
        let count = stairs.len();
        report.guess(format!("that the stairs are the exits ({count}), as on an upper floor; --exit says otherwise"));
        exits = std::mem::take(&mut stairs);
    }
    if exits.len() > MOST_EXITS {
        let message = format!("{} exits are past the limit of {MOST_EXITS}", exits.len());
        return Err(InputError::refusal(message, "check the colours and --tolerance, or give the exits with --exit"));
    }
    // Lettering on an exit leaves holes in it.
    let exits: Vec<Shape> = exits.iter().filter_map(|exit| DATUM.shape(&exit.filled())).collect();

    let ways_out: Vec<&Shape> = exits.iter().chain(options.exits.iter().map(|exit| &exit.area)).collect();
    let parts = placement.patches(&map, |class| class != PixelClass::Wall)?;
    let enclosed = parts.iter().filter_map(|part| DATUM.shape(part)).collect();
    let evidence =
        Evidence { enclosed, stairs: stairs.iter().filter_map(|it| DATUM.shape(it)).collect(), ..Evidence::default() };
    // On one floor of several, the stairs may be the way out.
    let by_stairs = evidence.stairs.iter().filter(|_| options.storey != Storey::Only);
    let kept = not_cut_off(parts, &ways_out.into_iter().chain(by_stairs).collect::<Vec<_>>(), &mut report);
    floor.walkable = kept.iter().filter_map(|part| DATUM.shape(part)).collect();
    if floor.walkable.is_empty() {
        let message = format!("no floor is left in the picture; {}", palette.described());
        let help = "check the scale, and name the floor's colours with --colour floor=COLOUR";
        return Err(InputError::refusal(message, help));
    }
    floor.exits = exits.into_iter().zip(1..).map(|(area, number)| Exit::new(format!("Exit {number}"), area)).collect();
    if let Some(indoors) = indoors.filter(|_| starts.is_empty() && options.starts.is_empty()) {
        report.guess("that people start all over the floor indoors; --start says where");
        starts = vec![Region::union_of(&placement.patches(&indoors, |is_indoors| is_indoors)?)];
    }
    for (area, number) in starts.iter().filter_map(|start| DATUM.shape(start)).zip(1..) {
        floor.crowds.push(Crowd { name: format!("Start {number}"), area: Some(area), ..Crowd::default() });
    }
    let stairs = Region::union_of(&stairs).within(&Region::union_of(&kept));
    if let Some(area) = DATUM.shape(&stairs) {
        let finish = Finish { floor: Some(Flooring::Stone), ..Finish::default() };
        floor.zones.push(Zone { finish: Some(finish), ..Zone::new(area) });
    }
    Ok(Imported {
        scene: Scene::new(vec![floor]),
        report,
        evidence: vec![evidence],
        original: placement.original(&colours),
    })
}

fn fill_pockets(map: &mut Raster<PixelClass>, pixel_m: f64) {
    for space in map.map(|class| class != PixelClass::Wall).components(Connectivity::Four) {
        if space.area() as f64 * pixel_m * pixel_m < LEAST_ROOM_M2 {
            map.paint(&space, PixelClass::Wall);
        }
    }
}

/// Makes wall of the paper round the building, all but the doorsteps. With no other exits, those are the exits.
///
/// If an exit or a start area lies out there, it stays, and what is indoors is returned.
fn leave_the_outside(
    map: &mut Raster<PixelClass>,
    doors: &[DVec2],
    placement: &Placement,
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Option<Raster<bool>> {
    let widest_door_m = options.picture.widest_door_m.unwrap_or(WIDEST_DOOR_M);
    let Outside { paper, doorsteps } = Outside::of(map, placement.pixel_m, widest_door_m)?;
    let beyond = paper.clone().without(&doorsteps);
    let is_beyond = |pixels: &mut dyn Iterator<Item = usize>| {
        let mut on_the_floor = pixels.filter(|&pixel| map.classes[pixel] != PixelClass::Wall).peekable();
        on_the_floor.peek().is_some() && on_the_floor.all(|pixel| beyond.classes[pixel])
    };
    let mut given = options.exits.iter().chain(&options.starts);
    let mut drawn =
        map.map(|class| matches!(class, PixelClass::Exit | PixelClass::Start)).components(Connectivity::Four);
    if given.any(|marked| is_beyond(&mut placement.pixels_in(&marked.area)))
        || drawn.any(|patch| is_beyond(&mut patch.pixels()))
    {
        report.guess("that the paper round the building can be walked on, as an exit or a start area lies there");
        return Some(map.map(|class| class != PixelClass::Wall).without(&paper));
    }
    report.guess(format!(
        "that the floor ends at the outer wall, across gaps of up to {widest_door_m} m; --widest-door says otherwise"
    ));
    let has_exits =
        options.storey == Storey::AboveTheExits || !options.exits.is_empty() || map.classes.contains(&PixelClass::Exit);
    if !has_exits && doorsteps.count() > 0 {
        report.guess("that the openings in the outer wall are exits; --exit says otherwise");
        let is_at_a_door = |pixel| {
            doors.iter().any(|door| door.distance(symbols::place(pixel, &doorsteps)) * placement.pixel_m < DOORSTEP_M)
        };
        let (with_doors, others): (Vec<_>, Vec<_>) =
            doorsteps.clone().components(Connectivity::Four).partition(|step| step.pixels().any(is_at_a_door));
        map.paint_where(&doorsteps, PixelClass::Exit);
        for window in others.iter().filter(|_| !with_doors.is_empty()) {
            let middle =
                window.pixels().map(|pixel| symbols::place(pixel, &doorsteps)).sum::<DVec2>() / window.area() as f64;
            let DVec2 { x, y } = placement.to_scene(DVec2::new(middle.x, map.height as f64 - middle.y));
            report.guess(format!(
                "that the opening at ({x:.1}, {y:.1}) is a window, as it has no swing; --exit makes an exit of it"
            ));
            map.paint(window, PixelClass::Wall);
        }
    }
    map.paint_where(&beyond, PixelClass::Wall);
    None
}

/// The parts of the floor that have an exit, or all but the small ones if none has.
fn not_cut_off(parts: Vec<Region>, exits: &[&Shape], report: &mut ImportReport) -> Vec<Region> {
    let is_near =
        |exit: &&Shape| corners(exit.rings().concat()).is_some_and(|ends| ends.iter().all(|at| at.length() < 1e4));
    let exits = DATUM.union(exits.iter().copied().filter(is_near));
    let mut is_kept: Vec<bool> = exits.parts_in(&parts).iter().map(|part| !part.is_empty()).collect();
    let why = if is_kept.contains(&true) {
        "cut off from every exit"
    } else {
        let largest_m2 = parts.iter().map(Region::area_m2).fold(0.0, f64::max);
        is_kept = parts.iter().map(|part| part.area_m2() >= LEAST_SHARE * largest_m2).collect();
        "small and cut off"
    };
    let (kept, dropped): (Vec<_>, Vec<_>) = parts.into_iter().zip(is_kept).partition(|(_, is_kept)| *is_kept);
    let [kept_m2, dropped_m2] =
        [&kept, &dropped].map(|parts| parts.iter().map(|(part, _)| part.area_m2()).sum::<f64>());
    let advice = (dropped_m2 > 0.25 * kept_m2).then_some("if doors are drawn shut, --thinnest-wall erases thin lines");
    let what = format!("parts of the floor that are {why}, {dropped_m2:.0} m² in all");
    report.skip_with_advice(what, dropped.len(), advice);
    kept.into_iter().map(|(part, _)| part).collect()
}

/// The paper round a building, told from the floor in it though doors join the two.
struct Outside {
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
        for patch in walls.map(|is_wall| !is_wall).without(&paper).components(Connectivity::Four) {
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
    for patch in steps.clone().components(Connectivity::Four) {
        if !patch.pixels().any(|pixel| thresholds.classes[pixel]) {
            steps.paint(&patch, false);
        }
    }
    steps
}
