//! The rules of the source's layout.

use std::collections::{BTreeMap, BTreeSet};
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

/// `a::{b, c::{d}}` gives `a::b` and `a::c::d`.
fn paths_in(tree: &str) -> Vec<String> {
    let (mut paths, mut stems, mut path) = (Vec::new(), vec![String::new()], String::new());
    for letter in tree.chars().filter(|letter| !letter.is_whitespace()).chain([',']) {
        let whole = format!("{}{path}", stems.last().unwrap());
        match letter {
            '{' => stems.push(whole),
            ',' | '}' => {
                paths.extend((!path.is_empty()).then_some(whole));
                stems.truncate(stems.len() - usize::from(letter == '}'));
            }
            _ => {
                path.push(letter);
                continue;
            }
        }
        path.clear();
    }
    paths
}

/// What a file imports outside its tests, as paths from the crate's root.
fn imports(file: &Path) -> Vec<Vec<String>> {
    let relative = file.strip_prefix(source()).unwrap().with_extension("");
    let module: Vec<String> =
        relative.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect();
    let text = fs::read_to_string(file).unwrap();
    let statements = ["\nuse ", "\npub use ", "\npub(crate) use ", "\npub(super) use ", "\npub(in crate::sim) use "];
    let trees =
        statements.into_iter().flat_map(|start| text.split(start).skip(1).map(|rest| rest.split(';').next().unwrap()));
    let from_the_root = |path: String| {
        path.split("::").fold(module.clone(), |mut absolute, part| {
            match part {
                "crate" => absolute.clear(),
                "super" => _ = absolute.pop(),
                _ => absolute.push(part.to_owned()),
            }
            absolute
        })
    };
    trees.flat_map(paths_in).map(from_the_root).collect()
}

/// The modules of a folder that are in a cycle, or use one that is.
fn tangled(folder: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let own: Vec<String> =
        folder.strip_prefix(source()).unwrap().iter().map(|part| part.to_str().unwrap().to_owned()).collect();
    let within = |file: &Path| imports(file).into_iter().filter_map(|path| Some(path.strip_prefix(&own[..])?.to_vec()));
    let homes: BTreeMap<String, String> =
        within(&folder.join("mod.rs")).map(|path| (path[path.len() - 1].clone(), path[0].clone())).collect();
    let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for file in source_files(folder).into_iter().filter(|file| !file.ends_with("tests.rs")) {
        let child = file.strip_prefix(folder).unwrap().iter().next().unwrap().to_str().unwrap().replace(".rs", "");
        let used = within(&file).map(|path| homes.get(&path[0]).unwrap_or(&path[0]).clone());
        uses.entry(child.clone()).or_default().extend(used.filter(|used| *used != child));
    }
    while let Some(free) = uses.iter().find(|(_, used)| used.iter().all(|used| !uses.contains_key(used))) {
        let free = free.0.clone();
        uses.remove(&free);
    }
    uses
}

#[test]
fn no_modules_of_a_folder_use_each_other_in_a_cycle() {
    let roots: Vec<PathBuf> = source_files(&source()).into_iter().filter(|file| file.ends_with("mod.rs")).collect();
    assert!(
        imports(&source().join("sim/person.rs")).contains(&["sim", "routes", "Ability"].map(String::from).to_vec())
    );
    for folder in roots.iter().map(|root| root.parent().unwrap()) {
        assert_eq!(tangled(folder), BTreeMap::new(), "in {}", folder.display());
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
