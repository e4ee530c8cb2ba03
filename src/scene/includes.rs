//! Replaces each `include` by the part that its file holds, and finds the files of models and pictures.

use std::path::{Path, PathBuf};

use super::limits::{Bulk, DEEPEST_INCLUDE, DEEPEST_PART, MOST_INCLUDES, nested_too_deep};
use super::{Document, FieldOrigin, FieldPath, Furniture, InputError, Part, Picture, Problem, Source, parse};

/// Where the files that a scene names are kept. The caller brings it, so reading a scene needs no disk.
pub(crate) trait FileSystem {
    fn read(&self, file: &Path) -> Result<Source, InputError>;

    /// A path that leads to the file from any folder. The file need not be there.
    fn absolute(&self, file: &Path) -> Option<PathBuf>;

    /// The same for all paths to one file, if it is there.
    fn canonical(&self, file: &Path) -> Option<PathBuf>;
}

/// The file that a scene stands in. The files that the scene names are found from there.
#[derive(Clone, Copy)]
pub(crate) struct SceneFile<'a> {
    pub path: &'a Path,
    pub system: &'a dyn FileSystem,
}

pub(super) struct Includes<'a> {
    system: Option<&'a dyn FileSystem>,
    document: &'a mut Document,
    /// The file being read, and those that led to it.
    open_files: Vec<PathBuf>,
    files_read: usize,
    bulk: Bulk,
}

impl<'a> Includes<'a> {
    /// `file` is the scene's own file, if it has one.
    pub fn resolve(document: &'a mut Document, file: Option<SceneFile<'a>>) -> Result<(), InputError> {
        let mut floors = std::mem::take(&mut document.scene.floors);
        let mut includes = Self {
            document,
            system: file.map(|file| file.system),
            open_files: file.map(|file| file.path.to_owned()).into_iter().collect(),
            files_read: 0,
            bulk: Bulk::default(),
        };
        for (index, floor) in floors.iter_mut().enumerate() {
            includes.locate(&mut floor.furniture, &mut floor.pictures);
            floor.underlay.iter_mut().for_each(|underlay| includes.locate_file(&mut underlay.file));
            includes.resolve_all(&mut floor.parts, &FieldPath::of("floors").index(index))?;
        }
        includes.document.scene.floors = floors;
        Ok(())
    }

    fn resolve_all(&mut self, parts: &mut [Part], owner: &FieldPath) -> Result<(), InputError> {
        let path = owner.field("parts");
        parts.iter_mut().enumerate().try_for_each(|(index, part)| self.resolve_one(part, &path.index(index)))
    }

    fn resolve_one(&mut self, part: &mut Part, path: &FieldPath) -> Result<(), InputError> {
        // Each part adds two steps to its floor's two.
        if path.0.len() / 2 - 1 > DEEPEST_PART {
            return Err(self.document.locate(Problem::error(path.clone(), nested_too_deep())).into());
        }
        self.locate(&mut part.furniture, &mut part.pictures);
        self.resolve_all(&mut part.parts, path)?;
        let Some(name) = part.include.take() else {
            return Ok(());
        };
        let refuse = |message: String| self.document.locate(Problem::error(path.field("include"), message));
        let (file, source) = self.read(&name).map_err(refuse)?;
        self.bulk.add(&source.text).map_err(|message| refuse(format!("with all that is included, {message}")))?;
        let mut included: Part = parse::parse(&source).map_err(|error| *error)?;

        let included_path = path.field("parts").index(part.parts.len());
        self.document.record_origin(included_path.clone(), FieldOrigin::Ron(source));
        self.document.record_file(&file);
        self.files_read += 1;
        self.open_files.push(file);
        self.resolve_one(&mut included, &included_path)?;
        self.open_files.pop();
        part.parts.push(included);
        Ok(())
    }

    fn locate(&self, furniture: &mut [Furniture], pictures: &mut [Picture]) {
        let models = furniture.iter_mut().map(|piece| &mut piece.file);
        let files = models.chain(pictures.iter_mut().map(|picture| &mut picture.file));
        files.flatten().for_each(|file| self.locate_file(file));
    }

    /// It is named relative to the file being read, and a replay of the scene may be kept anywhere.
    fn locate_file(&self, file: &mut PathBuf) {
        let Some((system, naming)) = self.system.zip(self.open_files.last()) else { return };
        let beside = naming.with_file_name(file.to_string_lossy().replace('\\', "/"));
        // A path that is not Unicode could not be written into a replay.
        let whole = system.absolute(&beside).filter(|whole| whole.to_str().is_some());
        *file = whole.unwrap_or_else(|| beside.to_string_lossy().into_owned().into());
    }

    fn read(&self, name: &str) -> Result<(PathBuf, Source), String> {
        let including = self.system.zip(self.open_files.last());
        let (system, including) = including.ok_or("only a scene that is read from a file can include another")?;
        let file = including.with_file_name(name.replace('\\', "/"));
        let real_path = system.canonical(&file);
        if real_path.is_some() && self.open_files.iter().any(|open| system.canonical(open) == real_path) {
            Err(format!("`{name}` includes itself"))
        } else if self.open_files.len() > DEEPEST_INCLUDE {
            Err(format!("includes are nested past the limit of {DEEPEST_INCLUDE}"))
        } else if self.files_read >= MOST_INCLUDES {
            Err(format!("the scene is past the limit of {MOST_INCLUDES} includes"))
        } else {
            let source = system.read(&file).map_err(|mut error| error.diagnostics.remove(0).problem.message)?;
            Ok((file, source))
        }
    }
}
