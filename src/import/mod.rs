//! Opens whatever can stand for a scene: a bundled name, a RON file, or a file of another program.

pub(crate) mod bitmap;
mod building;
mod colours;
mod complete;
mod conf;
mod datum;
mod drawing;
mod dxf;
mod format;
mod ground;
mod guarded;
#[cfg(not(target_family = "wasm"))]
mod ifc;
mod imported;
mod map;
mod names;
mod options;
mod other_guess;
#[cfg(not(target_family = "wasm"))]
mod pdf;
mod preview;
mod raster;
mod rectangle;
mod review;
mod svg;
mod text;
mod tracks;
mod vadere;
mod wkt;

use std::path::{Path, PathBuf};

use crate::disk;
use crate::scene::{BUNDLED, BundledScene, Document, InputError, suggestion};
use crate::sim::Replay;
use building::FloorStack;
pub(crate) use colours::ColourRole;
pub(crate) use complete::CompletedImport;
pub(crate) use format::PlanFormat;
pub(crate) use format::{extension, has_extension};
pub(crate) use guarded::guarded;
pub(crate) use imported::Imported;
use imported::{ImportReport, SourceImage};
pub(crate) use names::{PlanRole, usual_role};
use options::OtherGuess;
pub(crate) use options::{AreaOption, ImportOptions, KnownDistance, LayerRole, Length, PaperScale, PictureOptions};
pub(crate) use preview::{Preview, preview};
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
        _ => import(&[name.to_owned()], &ImportOptions::default()).map(Document::from),
    }
}

/// Reads the plan of another program, or one for each floor from the lowest up, and adds what the options give.
pub(crate) fn import(files: &[PathBuf], options: &ImportOptions) -> Result<CompletedImport, InputError> {
    let formats = files.iter().map(|file| PlanFormat::of(file)).collect::<Result<Vec<_>, _>>()?;
    options.refuse_what_cannot_apply(&formats)?;
    let read = |other_guesses: &[OtherGuess]| {
        let options = &mut ImportOptions { other_guesses: other_guesses.to_vec(), ..options.clone() };
        let mut floors = FloorStack::new(options, files.len());
        files.iter().zip(&formats).try_for_each(|(file, &format)| read_floors(file, format, &mut floors))?;
        complete::complete(floors.finish()?, &files[0], options)
    };
    let (mut best, mut guesses) = (read(&[])?, Vec::new());
    for guess in OtherGuess::ALL {
        let tried = [&guesses[..], &[guess]].concat();
        let other = guess.could_help(&best, &formats, options).then(|| read(&tried).ok()).flatten();
        if let Some(other) = other.filter(|other| other.is_better_than(&best)) {
            (best, guesses) = (other, tried);
        }
    }
    Ok(best)
}

fn read_floors(file: &Path, format: PlanFormat, floors: &mut FloorStack) -> Result<(), InputError> {
    let mut one = |read: fn(&Path, &mut ImportOptions) -> Result<Imported, InputError>| {
        floors.add(&file.file_stem().unwrap_or_default().to_string_lossy(), 1, |options| read(file, options))
    };
    match format {
        PlanFormat::Map => one(map::read),
        PlanFormat::Svg => one(svg::read),
        PlanFormat::Wkt => one(|file, options| wkt::read(file, options)),
        PlanFormat::Vadere => one(|file, _| vadere::read(file)),
        PlanFormat::Conf => one(|file, _| {
            let (document, mut report) = (conf::read(file)?, ImportReport::default());
            report.located = document.warnings;
            Ok(Imported::of(document.scene, report))
        }),
        PlanFormat::Dxf => dxf::read(file, floors),
        #[cfg(not(target_family = "wasm"))]
        PlanFormat::Ifc => one(|file, _| ifc::read(file)),
        #[cfg(not(target_family = "wasm"))]
        PlanFormat::Pdf => pdf::read(file, floors),
        #[cfg(target_family = "wasm")]
        PlanFormat::Ifc | PlanFormat::Pdf => Err(InputError::refusal(
            format!("a browser cannot read {}", format.in_words()),
            "import it with the desktop's program, and open the scene that that makes",
        )),
    }
}

/// Those on which something is drawn. Empty if the file has none, or cannot be read.
pub(crate) fn layers(file: &Path) -> Vec<String> {
    match PlanFormat::of(file) {
        Ok(PlanFormat::Dxf) => dxf::layers(file),
        Ok(PlanFormat::Svg) => svg::layers(file),
        #[cfg(not(target_family = "wasm"))]
        Ok(PlanFormat::Pdf) => pdf::layers(file),
        _ => Ok(Vec::new()),
    }
    .unwrap_or_default()
}

impl Replay {
    /// Reads a replay file.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::from_source(&read_source(path)?)
    }
}
