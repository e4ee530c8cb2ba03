//! Trajectories in JuPedSim's SQLite format.

use std::error::Error;
use std::path::Path;

use rusqlite::{Connection, OpenFlags, OptionalExtension};

use super::Fallible;
use super::ground::outlines_in;
use super::header::Unit;
use super::rows::{MOST_ROWS, Row, Table};
use crate::import::imported::warning;
use crate::scene::{InputError, Shape};
use crate::sim::Tracks;

pub(super) fn read(path: &Path) -> Result<Tracks, InputError> {
    let file = path.display();
    let unreadable = |cause: Box<dyn Error>| InputError::plain(format!("cannot read the tracks in {file}: {cause}"));
    let database = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY);
    let database = database.map_err(|error| unreadable(error.into()))?;
    let mut tracks = table(&database).map_err(unreadable)?.into_tracks(path)?;
    match ground(&database) {
        Ok((ground, plans)) => {
            tracks.ground = Some(ground);
            let changes = || warning(format!("{file} has {plans} geometries; only the first is used"), None);
            tracks.warnings.extend((plans > 1).then(changes));
        }
        Err(cause) => tracks.warnings.push(warning(format!("the geometry in {file} was skipped: {cause}"), None)),
    }
    Ok(tracks)
}

/// A view of the same name would not do: reading one need never end.
fn expect_table(database: &Connection, name: &str) -> Fallible<()> {
    let query = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?1 COLLATE NOCASE";
    let found = database.query_row(query, [name], |_| Ok(())).optional()?;
    Ok(found.ok_or_else(|| format!("it has no table `{name}`, as JuPedSim's files do"))?)
}

fn table(database: &Connection) -> Fallible<Table> {
    expect_table(database, "trajectory_data")?;
    expect_table(database, "metadata")?;
    let count: i64 = database.query_row("SELECT count(*) FROM trajectory_data", [], |row| row.get(0))?;
    if count > MOST_ROWS as i64 {
        return Err(format!("{count} rows are past the limit of {MOST_ROWS}").into());
    }
    let rate = "SELECT CAST(value AS REAL) FROM metadata WHERE key = 'fps'";
    let frames_per_s = database.query_row(rate, [], |row| row.get(0)).optional()?;
    let frames_per_s = frames_per_s.ok_or("its table `metadata` gives no `fps`")?;
    let mut query = database.prepare("SELECT id, frame, pos_x, pos_y FROM trajectory_data")?;
    let numbers = query.query_map([], |row| Ok([row.get(0)?, row.get(1)?, row.get(2)?, row.get(3)?]))?;
    let rows = numbers.map(|numbers| Ok(Row::new(numbers?, None)?)).collect::<Fallible<_>>()?;
    Ok(Table { rows, frames_per_s: Some(frames_per_s), unit: Some(Unit::Metres) })
}

/// The first geometry, and how many there are.
fn ground(database: &Connection) -> Fallible<(Shape, i64)> {
    expect_table(database, "geometry")?;
    let query = "SELECT wkt, (SELECT count(*) FROM geometry) FROM geometry LIMIT 1";
    let (text, plans): (String, i64) = database.query_row(query, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
    Ok((outlines_in(&text)?, plans))
}
