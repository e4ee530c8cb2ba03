//! What a file holds, as far as its name or its first bytes tell.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use image::{ImageFormat, ImageReader};

/// In lower case.
pub(crate) fn extension(file: &Path) -> Option<String> {
    file.extension().map(|extension| extension.to_string_lossy().to_lowercase())
}

/// Whether it ends in one of these, which are in lower case.
pub(crate) fn has_extension(file: &Path, any: &[&str]) -> bool {
    extension(file).is_some_and(|extension| any.contains(&extension.as_str()))
}

/// By its name, or by its first bytes. It may be of a format that cannot be read.
pub(crate) fn is_picture(file: &Path) -> bool {
    let format = || ImageReader::new(BufReader::new(File::open(file).ok()?)).with_guessed_format().ok()?.format();
    has_extension(file, &["png", "jpg", "jpeg", "jfif", "gif", "bmp", "tif", "tiff", "webp", "heic"])
        || (file.is_file() && matches!(format(), Some(ImageFormat::Png | ImageFormat::Jpeg)))
}
