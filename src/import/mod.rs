//! Opens whatever can stand for a scene: a bundled name, a RON file, or a file of another program.

pub(crate) mod bitmap;
mod complete;
mod conf;
mod deck;
mod drafting;
mod drawing;
mod dxf;
mod kind;
mod map;
mod names;
mod options;
mod picture;
mod picture_options;
mod preview;
mod reader;
mod report;
mod sheet;
mod storeys;
mod svg;
mod trace;
mod tracks;
mod unit;
mod vadere;
mod wkt;

use std::path::Path;

use bevy::math::DVec2;

use crate::scene::{BUNDLED, Bundled, Document, InputError, Scene, suggestion};
pub(crate) use complete::Ground;
pub(crate) use kind::{extension, has_extension, is_picture};
pub(crate) use options::{LayerRole, MarkedArea, Options, Scale};
pub(crate) use picture_options::{ColourRole, KnownDistance, PaperScale, PictureOptions};
pub(crate) use preview::preview;
pub(crate) use report::Report;
use report::refusal;
pub(crate) use tracks::guess_exits;
pub use tracks::{Sample, Track, Tracks, read_tracks};

const KINDS: &str = "a `.ron` scene, a `.dxf`, `.wkt`, `.svg` or Vadere `.scenario` plan, a PNG or JPEG map, \
    or the `.conf` file of a picture plan";

/// What an importer returns.
pub(crate) struct Imported {
    /// It may lack exits and start areas. A start area with no `count` gets a guess.
    pub scene: Scene,
    pub report: Report,
    /// For the preview to show beside the result.
    pub original: Option<Original>,
}

impl Imported {
    fn of(scene: Scene, report: Report) -> Self {
        Self { scene, report, original: None }
    }
}

/// The picture that a plan was traced from.
pub(crate) struct Original {
    pub picture: tiny_skia::Pixmap,
    /// Where its lower left corner lies in the scene.
    pub corner_m: DVec2,
    pub size_m: DVec2,
}

/// Reads a scene. A file comes before a bundled scene of the same name.
pub fn open(name: &Path) -> Result<Document, InputError> {
    let spelled = name.to_string_lossy();
    if let Some(bundled) = Bundled::find(&spelled).filter(|_| !name.is_file()) {
        return bundled.document();
    }
    match extension(name).as_deref() {
        Some("ron") => Document::read(name),
        Some("conf") => reader::read(name),
        None if !name.exists() => Err(refusal(
            format!("there is no file or bundled scene called `{spelled}`"),
            suggestion(&spelled, BUNDLED.iter().map(|bundled| bundled.name)),
        )),
        _ => {
            let Imported { scene, report, .. } = import(name, &Options::default())?;
            let mut document = Document::from(scene);
            document.warnings = report.warnings();
            Ok(document)
        }
    }
}

/// Reads a plan of another program, and adds what the options give.
pub(crate) fn import(file: &Path, options: &Options) -> Result<Imported, InputError> {
    let options = &mut options.clone();
    let mut imported = match extension(file).as_deref() {
        _ if is_picture(file) => map::read(file, options),
        Some("svg") => svg::read(file, options),
        Some("svgz") => Err(refusal(format!("{} is compressed", file.display()), "save it as a plain SVG file")),
        _ if options.are_for_a_picture() => Err(refusal(
            format!("{} is no PNG, JPEG or SVG file", file.display()),
            "leave out the flags for pictures, and give places in metres",
        )),
        Some("dxf") => dxf::read(file, options),
        Some("wkt") => wkt::read(file, options),
        Some("scenario") => vadere::read(file, options),
        Some("conf") => reader::read(file).map(|document| {
            let mut imported = Imported::of(document.scene, Report::default());
            imported.report.located = document.warnings;
            imported
        }),
        Some("ron") => Err(refusal(format!("{} is a scene already", file.display()), "run it, or edit it")),
        Some("dwg") => Err(dxf::dwg_refusal(file)),
        _ => Err(refusal(format!("cannot tell what kind of scene {} is", file.display()), format!("open {KINDS}"))),
    }?;
    complete::complete(&mut imported, file, options)?;
    Ok(imported)
}
