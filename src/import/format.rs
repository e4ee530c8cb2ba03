//! What a file holds, as far as its name or its first bytes tell.

use std::path::Path;

use image::ImageFormat;

use crate::disk;
use crate::scene::InputError;

/// A kind of plan that can be imported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PlanFormat {
    Map,
    Svg,
    Dxf,
    Pdf,
    Ifc,
    Wkt,
    Vadere,
    Conf,
}

impl PlanFormat {
    pub fn of(file: &Path) -> Result<Self, InputError> {
        const KINDS: &str = "a `.ron` scene, an `.ifc` model, a `.dxf`, `.pdf`, `.wkt`, `.svg` or Vadere `.scenario` plan, a PNG or JPEG map, \
            or the `.conf` file of a picture plan";
        let name = file.display();
        match extension(file).as_deref() {
            _ if is_picture(file) => Ok(Self::Map),
            Some("svg") => Ok(Self::Svg),
            Some("dxf") => Ok(Self::Dxf),
            Some("pdf") => Ok(Self::Pdf),
            Some("ifc" | "ifczip" | "ifcxml") => Ok(Self::Ifc),
            Some("wkt") => Ok(Self::Wkt),
            Some("scenario") => Ok(Self::Vadere),
            Some("conf") => Ok(Self::Conf),
            Some("svgz") => Err(InputError::refusal(format!("{name} is compressed"), "save it as a plain SVG file")),
            Some("ron") => Err(InputError::refusal(format!("{name} is a scene already"), "run it, or edit it")),
            Some("dwg") => Err(dwg_refusal(file)),
            _ => Err(InputError::refusal(format!("cannot tell what kind of scene {name} is"), format!("open {KINDS}"))),
        }
    }

    /// Whether a file of it may be one floor among others.
    pub fn is_one_floor(self) -> bool {
        !matches!(self, Self::Ifc | Self::Vadere | Self::Conf)
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Map => "a PNG or JPEG map",
            Self::Svg => "an SVG drawing",
            Self::Dxf => "a DXF drawing",
            Self::Pdf => "a PDF drawing",
            Self::Ifc => "an IFC model",
            Self::Wkt => "a WKT plan",
            Self::Vadere => "a Vadere scenario",
            Self::Conf => "a picture plan with a .conf file",
        }
    }
}

pub(super) fn dwg_refusal(file: &Path) -> InputError {
    InputError::refusal(format!("{} is a DWG drawing", file.display()), "save it as DXF in the drawing program")
}

/// In lower case.
pub(crate) fn extension(file: &Path) -> Option<String> {
    file.extension().map(|extension| extension.to_string_lossy().to_lowercase())
}

/// Whether it ends in one of these, which are in lower case.
pub(crate) fn has_extension(file: &Path, any: &[&str]) -> bool {
    extension(file).is_some_and(|extension| any.contains(&extension.as_str()))
}

/// By its name, or by its first bytes. It may be of a format that cannot be read.
pub(super) fn is_picture(file: &Path) -> bool {
    let format = || image::guess_format(&disk::first_bytes(file, 16));
    has_extension(file, &["png", "jpg", "jpeg", "jfif", "gif", "bmp", "tif", "tiff", "webp", "heic"])
        || matches!(format(), Ok(ImageFormat::Png | ImageFormat::Jpeg))
}
