//! The HDF5 files of the Jülich data archive and of JuPedSim: a table `trajectory` in metres, with its `fps`.

use std::path::Path;

use hdf5_reader::{Datatype, Hdf5File};

use super::ground::outlines_in;
use super::rows::{MOST_ROWS, Row, Table};
use super::{Fallible, header::Unit};
use crate::import::imported::warning;
use crate::import::{guarded, read_bytes};
use crate::scene::InputError;
use crate::sim::Tracks;

const MOST_ROW_BYTES: usize = 256;

pub(super) fn read(path: &Path) -> Result<Tracks, InputError> {
    let (bytes, file) = (read_bytes(path)?, path.display());
    let read = guarded(|| contents(bytes)).unwrap_or_else(|| Err("it is damaged".into()));
    let (table, geometry) =
        read.map_err(|cause| InputError::plain(format!("cannot read the tracks in {file}: {cause}")))?;
    let mut tracks = table.into_tracks(path)?;
    match geometry.map(|text| outlines_in(&text)) {
        Some(Ok(ground)) => tracks.ground = Some(ground),
        Some(Err(cause)) => tracks.warnings.push(warning(format!("the geometry in {file} was skipped: {cause}"), None)),
        None => {}
    }
    Ok(tracks)
}

/// With its floor as WKT, if it has one.
fn contents(bytes: Vec<u8>) -> Fallible<(Table, Option<String>)> {
    let file = Hdf5File::from_vec(bytes).map_err(|cause| format!("it is damaged or cut short ({cause})"))?;
    let root = file.root_group()?;
    let table =
        file.dataset("/trajectory").map_err(|_| "it has no table `trajectory`, as the Jülich archive's files do")?;
    let Datatype::Compound { size, fields } = table.dtype() else {
        return Err("`trajectory` has no named columns".into());
    };
    let (count, size) = (table.num_elements()?, *size as usize);
    if count > MOST_ROWS as u64 || !(1..=MOST_ROW_BYTES).contains(&size) {
        return Err(
            format!("{count} rows of {size} bytes are past the limit of {MOST_ROWS} rows of {MOST_ROW_BYTES}").into()
        );
    }
    let column = |name: &str| fields.iter().find(|field| field.name.eq_ignore_ascii_case(name));
    let needed =
        ["id", "frame", "x", "y"].map(|name| column(name).ok_or(format!("`trajectory` has no column `{name}`")));
    let needed = needed.into_iter().collect::<Result<Vec<_>, _>>()?;
    let row = |bytes: &[u8]| {
        let value = |field: &hdf5_reader::messages::datatype::CompoundField| {
            number(bytes.get(field.byte_offset as usize..)?, &field.datatype)
        };
        let numbers: Option<Vec<f64>> = needed.iter().map(|field| value(field)).collect();
        let numbers = numbers.and_then(|it| it.try_into().ok()).ok_or("its columns do not hold plain numbers")?;
        Ok(Row::new(numbers, column("z").and_then(value).filter(|z| !z.is_nan()))?)
    };
    let rows = table.read_raw_bytes()?.chunks_exact(size).map(row).collect::<Fallible<_>>()?;
    let frames_per_s = table.attribute("fps").or_else(|_| root.attribute("fps")).and_then(|it| it.read_as_f64()).ok();
    let geometry = root.attribute("wkt_geometry").and_then(|it| it.read_string()).ok();
    Ok((Table { rows, frames_per_s, unit: Some(Unit::Metres) }, geometry))
}

fn number(bytes: &[u8], kind: &Datatype) -> Option<f64> {
    let (Datatype::FixedPoint { size, byte_order, .. } | Datatype::FloatingPoint { size, byte_order }) = kind else {
        return None;
    };
    let mut own = bytes.get(..usize::from(*size)).filter(|own| (1..=8).contains(&own.len()))?.to_vec();
    if *byte_order == hdf5_reader::ByteOrder::LittleEndian {
        own.reverse();
    }
    let (bits, spare) = (own.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte)), 64 - 8 * u32::from(*size));
    match kind {
        Datatype::FixedPoint { signed: true, .. } => Some(((bits << spare) as i64 >> spare) as f64),
        Datatype::FixedPoint { .. } => Some(bits as f64),
        _ if *size == 4 => Some(f32::from_bits(bits as u32).into()),
        _ => (*size == 8).then(|| f64::from_bits(bits)),
    }
}
