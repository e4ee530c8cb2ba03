//! The set-up that tracks suggest: the ground that was walked on, and exits where they end.

use bevy::math::{DVec2, UVec2, Vec2};
use geo::LineString;
use geo::Simplify;

use super::track::{Track, Tracks, is_a_walk};
use crate::geometry::Region;
use crate::scene::{Document, Exit, ExitKind, FieldPath, Floor, InputError, MOST_EXITS, Point, Problem, Scene, Shape};

/// The ground reaches this far to each side of a track, which is room for one body.
const BESIDE_A_TRACK_M: f64 = 0.25;
/// Ground this small that nobody stepped on is taken for chance, and not for an obstacle.
const SMALLEST_OBSTACLE_M2: f64 = 1.0;
const AROUND_AN_END_M: f64 = 0.3;
/// Ends that are nearer to each other than this belong to one exit.
const SAME_EXIT_M: f64 = 1.5;
/// Fewer ends than this share in one place are tracks that the camera lost.
const LEAST_SHARE_OF_AN_EXIT: f64 = 0.04;
/// Heads differ in height by less, and floors by more.
const ONE_FLOOR_M: f32 = 2.2;
const FINEST_CELL_M: f64 = 0.05;
const MOST_CELLS_ACROSS: f64 = 1500.0;

impl Tracks {
    /// A scene without people, for tracks that come without one. Its warnings say what was guessed.
    pub fn guess_scene(&self) -> Result<Document, InputError> {
        let heights_m = || self.people.iter().flat_map(Track::samples).filter_map(|sample| sample.height_m);
        if heights_m().fold(f32::MIN, f32::max) - heights_m().fold(f32::MAX, f32::min) > ONE_FLOOR_M {
            return Err(needs_a_scene("the tracks are on several floors, so their set-up cannot be guessed"));
        }
        let walkable = vec![self.ground.clone().unwrap_or_else(|| self.ground_walked_on())];
        let floor = Floor { walkable, exits: guess_exits(self)?, ..Floor::default() };
        let message = match self.ground {
            Some(_) => "the walls are the file's own, but the exits were guessed from where the tracks end",
            None => {
                "the set-up was guessed: the floor is the ground that was walked on, and exits are where the tracks end"
            }
        };
        let help = "a door's width decides its flow: give a scene of the real set-up before you trust the comparison";
        let mut document = Document::from(Scene { name: self.name.clone(), ..Scene::new(vec![floor]) });
        let warning = Problem::warning(FieldPath::default(), message);
        document.warnings.push(if self.ground.is_none() { warning.with_help(help) } else { warning }.into());
        Ok(document)
    }

    fn ground_walked_on(&self) -> Shape {
        let mut raster = Raster::around(self);
        for track in &self.people {
            raster.mark(track.first().position);
            for pair in track.samples().windows(2).filter(|pair| is_a_walk(&pair[0], &pair[1])) {
                let (from, to) = (pair[0].position, pair[1].position);
                let marks = (from.distance(to) / raster.cell_m).ceil() as u32;
                (1..=marks).for_each(|mark| raster.mark(from.lerp(to, f64::from(mark) / f64::from(marks))));
            }
        }
        let walked = raster.region(BESIDE_A_TRACK_M);
        let holes = walked.filled().without(&walked);
        let chance: Vec<Region> = holes.patches().filter(|hole| hole.area_m2() < SMALLEST_OBSTACLE_M2).collect();
        let chance: Vec<Region> = chance.iter().map(|hole| hole.grown(0.01)).collect();
        raster.shape(&walked.union_with(&Region::union_of(&chance)))
    }
}

/// An exit wherever many tracks end.
pub(crate) fn guess_exits(tracks: &Tracks) -> Result<Vec<Exit>, InputError> {
    // A track that lasts until the recording stops shows no exit, unless all do.
    let duration_s = tracks.duration_s();
    let are_all_cut_off = tracks.people.iter().all(|track| track.last().time_s == duration_s);
    let ends = tracks.people.iter().map(Track::last).filter(|end| are_all_cut_off || end.time_s < duration_s);
    let ends: Vec<DVec2> = ends.map(|end| end.position).collect();
    let mut raster = Raster::around(tracks);
    ends.iter().for_each(|&end| raster.mark(end));
    let around_ends = raster.region(AROUND_AN_END_M);
    let ends_in = |place: &Region| {
        let (bounds, ends) = (place.bounds(), ends.iter().map(|&end| (end - raster.origin).as_vec2()));
        ends.filter(|&end| bounds.contains(end) && place.contains(end)).count()
    };
    let places: Vec<Region> = (raster.region(SAME_EXIT_M / 2.0).patches())
        .filter(|place| ends_in(place) as f64 >= LEAST_SHARE_OF_AN_EXIT * ends.len() as f64)
        .take(MOST_EXITS)
        .collect();
    if 2 * places.iter().map(ends_in).sum::<usize>() < ends.len() {
        return Err(needs_a_scene("the tracks end all over the place, so their exits cannot be guessed"));
    }
    let exit = |(index, place): (usize, &Region)| {
        let exit = Exit::new(format!("Guessed exit {}", index + 1), raster.shape(&around_ends.within(place)));
        Exit { kind: ExitKind::Area, ..exit }
    };
    Ok(places.iter().enumerate().map(exit).collect())
}

fn needs_a_scene(message: &str) -> InputError {
    InputError::refusal(message, "give a scene of the set-up, with its exits")
}

/// Marks on a grid, so that the work depends on the ground covered and not on how often it was trodden.
struct Raster {
    origin: DVec2,
    cell_m: f64,
    size: UVec2,
    is_marked: Vec<bool>,
}

impl Raster {
    fn around(tracks: &Tracks) -> Self {
        let (least, greatest) = tracks.corners();
        let cell_m = ((greatest - least).max_element() / MOST_CELLS_ACROSS).max(FINEST_CELL_M);
        let margin_m = SAME_EXIT_M + 3.0 * cell_m;
        let size = ((greatest - least + 2.0 * margin_m) / cell_m).ceil().as_uvec2();
        Self { origin: least - margin_m, cell_m, size, is_marked: vec![false; size.element_product() as usize] }
    }

    fn mark(&mut self, point: DVec2) {
        let cell = ((point - self.origin) / self.cell_m).as_uvec2();
        self.is_marked[(cell.y * self.size.x + cell.x) as usize] = true;
    }

    /// What lies within reach of a mark, measured from the origin.
    fn region(&self, reach_m: f64) -> Region {
        let (reach, width) = ((reach_m / self.cell_m).max(2.0), self.size.x as usize);
        let mut is_near = vec![false; self.is_marked.len()];
        for cell in (0..is_near.len()).filter(|&cell| self.is_marked[cell]) {
            for up in -(reach as isize)..=reach as isize {
                let aside = (reach * reach - (up * up) as f64).sqrt() as usize;
                let middle = cell.wrapping_add_signed(up * width as isize);
                is_near[middle - aside..=middle + aside].fill(true);
            }
        }
        let mut strips = Vec::new();
        for (row, cells) in is_near.chunks(width).enumerate() {
            let mut column = 0;
            for run in cells.chunk_by(|a, b| a == b) {
                let [x0, y0, x1, y1] = [column, row, column + run.len(), row + 1].map(|at| at as f64 * self.cell_m);
                strips.extend(run[0].then(|| Region::from_rings(Shape::Rect(x0, y0, x1, y1).rings())));
                column += run.len();
            }
        }
        // Neighbouring strips are rounded apart by a hair.
        Region::union_of(&strips).grown(0.001)
    }

    /// A region in the file's coordinates, without the steps of the cells.
    fn shape(&self, region: &Region) -> Shape {
        let outline = |corners: Vec<Vec2>| {
            let mut ring: LineString = corners.iter().map(|corner| corner.as_dvec2().to_array()).collect();
            ring.close();
            let place = |corner: &geo::Coord| ((DVec2::new(corner.x, corner.y) + self.origin) * 1e3).round() / 1e3;
            ring.simplify(self.cell_m).coords().skip(1).map(|corner| Point::from(place(corner).to_array())).collect()
        };
        Shape::Outlines(region.rings().map(outline).filter(|corners: &Vec<Point>| corners.len() >= 3).collect())
    }
}
