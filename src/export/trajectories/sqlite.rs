//! Version 2 of JuPedSim's SQLite format, with a file for each floor.

use std::io;
use std::path::{Path, PathBuf};

use bevy::math::{DVec2, Vec2};
use rusqlite::{Connection, params};

use super::{TrajectoryFiles, WalkableArea};
use crate::disk::{FileSet, PartialFile, WriteError};
use crate::geometry::Region;
use crate::sim::{FloorId, PersonFrame, Site};

/// A partial file needs no journal. Rows come in the order of the index, so a small cache is enough for any length.
const SCHEMA: &str = "
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    PRAGMA cache_size = -256;
    CREATE TABLE trajectory_data (frame INTEGER NOT NULL, id INTEGER NOT NULL,
        pos_x REAL NOT NULL, pos_y REAL NOT NULL, ori_x REAL NOT NULL, ori_y REAL NOT NULL);
    CREATE INDEX frame_id_idx ON trajectory_data (frame, id);
    CREATE TABLE metadata (key TEXT NOT NULL PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE geometry (hash INTEGER NOT NULL UNIQUE, wkt TEXT NOT NULL);
    CREATE TABLE frame_data (frame INTEGER NOT NULL, geometry_hash INTEGER NOT NULL);";
/// Shuffling on the spot turns nobody round.
const WALKING_M_S: f32 = 0.05;

pub(super) struct Databases {
    floors: Vec<Database>,
    /// By person.
    last_seen: Vec<LastSeen>,
}

#[derive(Clone, Copy)]
struct LastSeen {
    floor: Option<FloorId>,
    facing: Vec2,
}

struct Database {
    connection: Connection,
    file: PartialFile,
    path: PathBuf,
    patches: Vec<FloorPiece>,
}

/// A piece of a floor that no other is joined to.
struct FloorPiece {
    region: Region,
    wkt: String,
    is_visited: bool,
}

impl Databases {
    pub fn create(path: &Path, frames_per_s: f64, site: &Site, walkables: &[WalkableArea]) -> Result<Self, WriteError> {
        let database = |(floor, walkable): (usize, &WalkableArea)| {
            let mut name = path.file_stem().unwrap_or_default().to_owned();
            name.push(format!("-floor-{}.sqlite", floor + 1));
            let path = if walkables.len() == 1 { path.to_owned() } else { path.with_file_name(name) };
            Database::create(path, frames_per_s, site, &site.floors()[floor].name, &walkable.region)
        };
        let floors = walkables.iter().enumerate().map(database).collect::<Result<_, _>>()?;
        Ok(Self { floors, last_seen: vec![LastSeen { floor: None, facing: Vec2::X }; site.ids() as usize] })
    }
}

impl TrajectoryFiles for Databases {
    fn add(&mut self, frame: u64, people: &[PersonFrame], site: &Site) -> Result<(), WriteError> {
        let mut by_floor = vec![Vec::new(); self.floors.len()];
        // Whoever is in a stairwell or a lift is on no floor.
        for person in people.iter().filter(|person| !person.activity.is_in_a_shaft()) {
            let seen = &mut self.last_seen[person.id.index()];
            if seen.floor.replace(person.floor) != Some(person.floor) {
                let unvisited = self.floors[person.floor.index()].patches.iter_mut().filter(|patch| !patch.is_visited);
                unvisited.for_each(|patch| patch.is_visited = patch.region.contains(person.position));
            }
            if person.velocity.length() > WALKING_M_S {
                seen.facing = person.velocity.normalize();
            }
            let at = (site.to_scene(person.position) * 1e3).round() / 1e3;
            by_floor[person.floor.index()].push(TrajectoryRow { id: person.id.0, at, facing: seen.facing });
        }
        let mut floors = self.floors.iter().zip(by_floor);
        floors.try_for_each(|(floor, rows)| floor.add(frame as i64, &rows).map_err(failure(&floor.path)))
    }

    fn finish_in(self: Box<Self>, set: &mut FileSet) -> Result<(), WriteError> {
        self.floors.into_iter().try_for_each(|floor| set.adopt(floor.close()?))
    }
}

#[derive(Clone)]
struct TrajectoryRow {
    id: u32,
    at: DVec2,
    facing: Vec2,
}

impl Database {
    fn create(
        path: PathBuf,
        frames_per_s: f64,
        site: &Site,
        floor: &str,
        walkable: &Region,
    ) -> Result<Self, WriteError> {
        let file = PartialFile::create(&path)?;
        let patch = |region: Region| FloorPiece { wkt: rings_as_wkt(&region, site), region, is_visited: false };
        let patches: Vec<FloorPiece> = walkable.patches().map(patch).collect();
        let [least, greatest] = [walkable.bounds().min, walkable.bounds().max].map(|corner| on_the_map(corner, site));
        let numbers = [
            ("version", 2.0),
            ("fps", frames_per_s),
            ("xmin", least.x),
            ("xmax", greatest.x),
            ("ymin", least.y),
            ("ymax", greatest.y),
        ];
        let open = || {
            // SQLite would take a name that begins with `file:` for an address.
            let connection = Connection::open(Path::new(".").join(file.partial_path()))?;
            connection.execute_batch(SCHEMA)?;
            let numbers = numbers.into_iter().map(|(key, number)| (key, number.to_string()));
            for entry in numbers.chain([("floor", floor.to_owned())]) {
                connection.execute("INSERT INTO metadata VALUES (?1, ?2)", entry)?;
            }
            connection.execute("INSERT INTO geometry VALUES (1, ?1)", [as_wkt(patches.iter())])?;
            Ok(connection)
        };
        Ok(Self { connection: open().map_err(failure(&path))?, file, path, patches })
    }

    /// A frame is one transaction, so that a run which is stopped leaves whole frames.
    fn add(&self, frame: i64, rows: &[TrajectoryRow]) -> rusqlite::Result<()> {
        let transaction = self.connection.unchecked_transaction()?;
        transaction.execute("INSERT INTO frame_data VALUES (?1, 1)", [frame])?;
        let mut insert = self.connection.prepare("INSERT INTO trajectory_data VALUES (?1, ?2, ?3, ?4, ?5, ?6)")?;
        for TrajectoryRow { id, at, facing } in rows {
            insert.execute(params![frame, id, at.x, at.y, facing.x, facing.y])?;
        }
        transaction.commit()
    }

    /// PedPy takes only a walkable area of one piece, so the pieces that nobody was on are left out.
    fn close(self) -> Result<PartialFile, WriteError> {
        let Self { connection, file, path, patches } = self;
        let visited = || patches.iter().filter(|patch| patch.is_visited);
        if visited().next().is_some() {
            connection.execute("UPDATE geometry SET wkt = ?1", [as_wkt(visited())]).map_err(failure(&path))?;
        }
        connection.close().map_err(|(_, error)| failure(&path)(error))?;
        Ok(file)
    }
}

fn failure(path: &Path) -> impl FnOnce(rusqlite::Error) -> WriteError {
    |error| WriteError::at(path)(io::Error::other(error))
}

fn as_wkt<'a>(patches: impl Iterator<Item = &'a FloorPiece>) -> String {
    match &patches.map(|patch| patch.wkt.as_str()).collect::<Vec<_>>()[..] {
        [] => "POLYGON EMPTY".to_owned(),
        [only] => format!("POLYGON {only}"),
        several => format!("MULTIPOLYGON ({})", several.join(", ")),
    }
}

fn rings_as_wkt(patch: &Region, site: &Site) -> String {
    let ring = |corners: Vec<Vec2>| {
        let mut closed: Vec<DVec2> =
            corners.iter().chain(corners.first()).map(|&corner| on_the_map(corner, site)).collect();
        closed.dedup();
        let points: Vec<String> = closed.iter().map(|DVec2 { x, y }| format!("{x} {y}")).collect();
        (points.len() > 3).then(|| format!("({})", points.join(", ")))
    };
    format!("({})", patch.rings().filter_map(ring).collect::<Vec<_>>().join(", "))
}

/// In the scene's coordinates, without the noise of single precision.
fn on_the_map(corner: Vec2, site: &Site) -> DVec2 {
    (site.to_scene(corner) * 1e4).round() / 1e4 + 0.0
}
