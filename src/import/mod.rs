//! Opens whatever can stand for a scene: a bundled name, a RON file, or a file of another program.

pub(crate) mod bitmap;
mod colours;
mod complete;
mod conf;
mod datum;
mod drawing;
mod dxf;
mod format;
mod imported;
mod map;
mod names;
mod options;
mod preview;
mod raster;
mod svg;
mod text;
mod tracks;
mod vadere;
mod wkt;

use std::path::Path;

use crate::disk;
use crate::scene::{BUNDLED, BundledScene, Document, InputError, suggestion};
use crate::sim::Replay;
pub(crate) use colours::ColourRole;
pub(crate) use complete::CompletedImport;
pub(crate) use format::PlanFormat;
pub(crate) use format::{extension, has_extension, is_picture};
pub(crate) use imported::Imported;
use imported::{ImportReport, SourceImage};
pub(crate) use options::{AreaOption, ImportOptions, KnownDistance, LayerRole, Length, PaperScale, PictureOptions};
pub(crate) use preview::preview;
pub(crate) use text::{LocalFiles, read_bytes, read_document, read_source, source_of};
pub(crate) use tracks::read_tracks;

/// Reads a scene. A file comes before a bundled scene of the same name.
pub fn open(name: &Path) -> Result<Document, InputError> {
    let spelled = name.to_string_lossy();
    if let Some(bundled) = BundledScene::find(&spelled).filter(|_| !disk::is_file(name)) {
        return bundled.document();
    }
    match extension(name).as_deref() {
        Some("ron") => read_document(name),
        Some("conf") => conf::read(name),
        None if !disk::exists(name) => Err(InputError::refusal(
            format!("there is no file or bundled scene called `{spelled}`"),
            suggestion(&spelled, BUNDLED.iter().map(|bundled| bundled.name)),
        )),
        _ => {
            let Imported { scene, report, .. } = import(name, &ImportOptions::default())?.imported;
            let mut document = Document::from(scene);
            document.warnings = report.warnings();
            Ok(document)
        }
    }
}

/// Reads a plan of another program, and adds what the options give.
pub(crate) fn import(file: &Path, options: &ImportOptions) -> Result<CompletedImport, InputError> {
    let (format, options) = (PlanFormat::of(file)?, &mut options.clone());
    options.refuse_what_cannot_apply(format)?;
    let imported = match format {
        PlanFormat::Map => map::read(file, options)?,
        PlanFormat::Svg => svg::read(file, options)?,
        PlanFormat::Dxf => dxf::read(file, options)?,
        PlanFormat::Wkt => wkt::read(file, options)?,
        PlanFormat::Vadere => vadere::read(file)?,
        PlanFormat::Conf => {
            let (document, mut report) = (conf::read(file)?, ImportReport::default());
            report.located = document.warnings;
            Imported::of(document.scene, report)
        }
    };
    complete::complete(imported, file, options)
}

impl Replay {
    /// Reads a replay file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::from_source(&read_source(path)?)
    }
}
