//! Opens whatever can stand for a scene: a bundled name, a RON file, or a file of another program.

pub(crate) mod bitmap;
mod colours;
mod complete;
mod conf;
mod drafting;
mod drawing;
mod dxf;
mod ground;
mod imported;
mod kind;
mod layer_names;
mod map;
mod names;
mod options;
mod picture;
mod preview;
mod report;
mod scale;
mod sheet;
mod svg;
mod text;
mod trace;
mod tracks;
mod unit;
mod vadere;
mod wkt;

use std::path::Path;

use crate::scene::{BUNDLED, BundledScene, Document, InputError, suggestion};
pub(crate) use colours::ColourRole;
pub(crate) use complete::Completed;
pub(crate) use imported::Imported;
use imported::Original;
use kind::Kind;
#[cfg(feature = "view")]
pub(crate) use kind::is_picture;
pub(crate) use kind::{extension, has_extension};
pub(crate) use options::{LayerRole, MarkedArea, Options, PictureOptions};
pub(crate) use preview::preview;
use report::Report;
pub(crate) use scale::{KnownDistance, PaperScale, Scale};
pub(crate) use text::{LocalFiles, decode, read_bytes, read_document, read_source, source_of};
pub(crate) use tracks::guess_exits;
pub(crate) use tracks::{Sample, Track, Tracks, read_tracks};

/// Reads a scene. A file comes before a bundled scene of the same name.
pub fn open(name: &Path) -> Result<Document, InputError> {
    let spelled = name.to_string_lossy();
    if let Some(bundled) = BundledScene::find(&spelled).filter(|_| !name.is_file()) {
        return bundled.document();
    }
    match extension(name).as_deref() {
        Some("ron") => read_document(name),
        Some("conf") => conf::read(name),
        None if !name.exists() => Err(InputError::refusal(
            format!("there is no file or bundled scene called `{spelled}`"),
            suggestion(&spelled, BUNDLED.iter().map(|bundled| bundled.name)),
        )),
        _ => {
            let Imported { scene, report, .. } = import(name, &Options::default())?.imported;
            let mut document = Document::from(scene);
            document.warnings = report.warnings();
            Ok(document)
        }
    }
}

/// Reads a plan of another program, and adds what the options give.
pub(crate) fn import(file: &Path, options: &Options) -> Result<Completed, InputError> {
    let (kind, options) = (Kind::of(file)?, &mut options.clone());
    options.refuse_what_cannot_apply(kind)?;
    let imported = match kind {
        Kind::Map => map::read(file, options)?,
        Kind::Svg => svg::read(file, options)?,
        Kind::Dxf => dxf::read(file, options)?,
        Kind::Wkt => wkt::read(file, options)?,
        Kind::Vadere => vadere::read(file)?,
        Kind::Conf => {
            let (document, mut report) = (conf::read(file)?, Report::default());
            report.located = document.warnings;
            Imported::of(document.scene, report)
        }
    };
    complete::complete(imported, file, options)
}
