//! Keeps includes, models and pictures working when a scene is saved to another folder.

use std::path::{Component, Path, PathBuf};

use crate::disk;
use crate::scene::{FdsCase, FloorItem, Part, Scene, Underlay};

impl Scene {
    /// Both files are absolute. A path that is absolute stays so, unless it leads into the new folder or to an underlay.
    pub(crate) fn repoint(&mut self, from_file: Option<&Path>, to_file: &Path) {
        let (from, to) = (from_file.map(real_folder), real_folder(to_file));
        let is_moving = from.as_ref() != Some(&to);
        let moved = |path: &Path, is_always_relative: bool| {
            let path = PathBuf::from(path.to_string_lossy().replace('\\', "/"));
            let target = from.as_deref().unwrap_or(Path::new(".")).join(&path);
            let target = real_folder(&target).join(target.file_name()?);
            let is_relative = is_always_relative || path.is_relative() || target.starts_with(&to);
            Some(is_relative.then(|| way_to(&target, &to))?.to_str()?.replace('\\', "/"))
        };
        if let Some(file) = self.fire.fds.as_mut().filter(|_| is_moving) {
            *file = moved(file.path(), false).map_or(*file, FdsCase::new);
        }
        for floor in &mut self.floors {
            if let Some(Underlay { file, .. }) = floor.underlay.as_mut().filter(|it| is_moving || it.file.is_absolute())
            {
                *file = moved(file, true).map_or_else(|| file.clone(), PathBuf::from);
            }
            if is_moving {
                let moved = |path: &Path| moved(path, false);
                floor.for_each_mut(|item| repoint_file(item, &moved));
                repoint_parts(&mut floor.parts, &moved);
            }
        }
    }
}

fn repoint_file(item: &mut dyn FloorItem, moved: &impl Fn(&Path) -> Option<String>) {
    item.file_mut().into_iter().for_each(|file| *file = moved(file).map_or_else(|| file.clone(), PathBuf::from));
}

fn repoint_parts(parts: &mut [Part], moved: &impl Fn(&Path) -> Option<String>) {
    for part in parts {
        part.include = part.include.take().map(|name| moved(name.as_ref()).unwrap_or(name));
        part.for_each_mut(|item| repoint_file(item, moved));
        repoint_parts(&mut part.parts, moved);
    }
}

/// Without links, since `..` leads out of the folder that a link points to.
fn real_folder(file: &Path) -> PathBuf {
    let folder = file.parent().unwrap_or(file);
    disk::canonical(folder).or_else(|_| disk::absolute(folder)).unwrap_or_else(|_| folder.to_owned())
}

fn way_to(target: &Path, folder: &Path) -> PathBuf {
    let shared = target.components().zip(folder.components()).take_while(|(one, other)| one == other).count();
    if shared == 0 {
        return target.to_owned();
    }
    folder.components().skip(shared).map(|_| Component::ParentDir).chain(target.components().skip(shared)).collect()
}
