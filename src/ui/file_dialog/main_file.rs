//! Which of several files to open, when they have come together.

use std::path::{Path, PathBuf};

use crate::import::{PlanFormat, has_extension, read_source};

/// The scene or plan that no other of them names.
pub(super) fn main_file(files: Vec<PathBuf>) -> Option<PathBuf> {
    let names_others = |file: &&PathBuf| has_extension(file, &["ron", "conf"]);
    let texts: Vec<_> = files.iter().filter(names_others).filter_map(|it| Some((it, read_source(it).ok()?))).collect();
    let is_named = |file: &Path| {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        let spellings = ['"', '/', '\\'].map(|before| format!("{before}{name}\""));
        texts.iter().any(|(other, source)| *other != file && spellings.iter().any(|it| source.text.contains(it)))
    };
    let rank = |file: &&PathBuf| {
        let format = PlanFormat::of(file).ok();
        let kinds = [names_others(file), format.is_some_and(|it| it != PlanFormat::Map), format.is_some()];
        (is_named(file), kinds.map(|is_it| !is_it), file.components().count(), (*file).clone())
    };
    files.iter().min_by_key(rank).cloned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_that_names_the_others_is_opened() {
        let folder = tempfile::tempdir().unwrap();
        let chosen = |files: &[(&str, &str)]| {
            files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
            let file = main_file(files.iter().map(|(name, _)| folder.path().join(name)).collect())?;
            Some(file.file_name()?.to_str()?.to_owned())
        };
        let (hall, lesson) = (("hall.ron", r#"(include: "./a room.ron")"#), ("why.ron", r#"(scene: "hall.ron")"#));
        assert_eq!(chosen(&[("a room.ron", "()"), hall, ("a.png", "")]).unwrap(), "hall.ron");
        assert_eq!(chosen(&[("a room.ron", "()"), hall, lesson]).unwrap(), "why.ron");
        assert_eq!(chosen(&[("a.ron", "()"), ("b.ron", r#"(include: "aa.ron")"#)]).unwrap(), "a.ron");
        assert_eq!(chosen(&[("a.txt", ""), ("b.png", ""), ("c.dxf", "")]).unwrap(), "c.dxf");
        assert_eq!(chosen(&[]), None);
    }
}
