//! The rules of the source's layout.

use std::fs;
use std::path::{Path, PathBuf};

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { source_files(&path) } else { vec![path] }).collect()
}

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

#[test]
fn a_module_uses_only_those_declared_above_it() {
    let root = fs::read_to_string(source().join("lib.rs")).unwrap();
    let declared =
        |line: &str| Some(line.trim_start_matches("pub ").strip_prefix("mod ")?.strip_suffix(';')?.to_owned());
    let modules: Vec<String> = root.lines().filter_map(declared).collect();
    assert!(modules.len() >= 9, "{modules:?}");
    for (level, module) in modules.iter().enumerate() {
        for file in source_files(&source().join(module)) {
            for used in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
                let is_allowed = modules[..=level].iter().any(|lower| used.starts_with(lower.as_str()));
                assert!(is_allowed, "{} uses crate::{}", file.display(), used.lines().next().unwrap());
            }
        }
    }
}

#[test]
fn the_simulation_uses_no_clock_and_no_function_that_differs_between_platforms() {
    let banned = ["Instant::", "SystemTime", "mul_add", ".exp()", ".ln()", ".sin()", ".cos()", ".powf(", "from_angle("];
    for file in ["geometry", "scene", "import", "sim"].iter().flat_map(|module| source_files(&source().join(module))) {
        let text = fs::read_to_string(&file).unwrap();
        let outside_tests = text.split("#[cfg(test)]").next().unwrap();
        for word in banned {
            assert!(!outside_tests.contains(word), "{} uses {word}", file.display());
        }
    }
}
