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
    let statements = ["\nuse ", "\npub use ", "\npub(crate) use ", "\npub(super) use "];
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

type Uses = BTreeMap<String, BTreeSet<String>>;

/// Which modules of a folder use which.
fn uses_within(folder: &Path) -> Uses {
    let own: Vec<String> =
        folder.strip_prefix(source()).unwrap().iter().map(|part| part.to_str().unwrap().to_owned()).collect();
    let within = |file: &Path| imports(file).into_iter().filter_map(|path| Some(path.strip_prefix(&own[..])?.to_vec()));
    let homes = homes_in(folder);
    let mut uses = Uses::new();
    for file in source_files(folder).into_iter().filter(|file| !file.ends_with("tests.rs")) {
        let child = child_of(folder, &file);
        let used = within(&file).map(|path| homes.get(&path[0]).unwrap_or(&path[0]).clone());
        uses.entry(child.clone()).or_default().extend(used.filter(|used| *used != child));
    }
    uses
}

fn child_of(folder: &Path, file: &Path) -> String {
    file.strip_prefix(folder).unwrap().iter().next().unwrap().to_str().unwrap().replace(".rs", "")
}

/// For each name that a folder's `mod.rs` takes from a module of its own, that module.
fn homes_in(folder: &Path) -> BTreeMap<String, String> {
    let own: Vec<&str> = folder.strip_prefix(source()).unwrap().iter().map(|part| part.to_str().unwrap()).collect();
    let imports = imports(&folder.join("mod.rs")).into_iter();
    let inner = imports.filter(|path| path.len() > own.len() && path[..own.len()] == own);
    inner.map(|path| (path[path.len() - 1].clone(), path[own.len()].clone())).collect()
}

/// The simulation's folders are domains, and share the types of one world: agents have routes, and routes lead agents.
/// So it is the modules inside them that must form no cycle. A folder's own `mod.rs` only holds them together.
fn uses_within_the_simulation() -> Uses {
    let sim = source().join("sim");
    let mut uses = Uses::new();
    for folder in fs::read_dir(&sim).unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        for file in source_files(&folder).into_iter().filter(|file| !file.ends_with("tests.rs")) {
            let own = format!("{}::{}", child_of(&sim, &file), child_of(&folder, &file));
            let used = imports(&file).into_iter().filter(|path| path[0] == "sim" && sim.join(&path[1]).is_dir());
            let used = used.filter_map(|path| {
                let (name, homes) = (path.get(2)?, homes_in(&sim.join(&path[1])));
                Some(format!("{}::{}", path[1], homes.get(name).unwrap_or(name)))
            });
            uses.entry(own.clone()).or_default().extend(used.filter(|used| *used != own));
        }
    }
    uses
}

/// The modules that are in a cycle, or between two.
fn tangled(mut uses: Uses) -> Uses {
    loop {
        let before = uses.clone();
        uses.values_mut().for_each(|used| used.retain(|used| before.contains_key(used)));
        uses.retain(|module, used| !used.is_empty() && before.values().any(|used| used.contains(module)));
        if uses == before {
            return uses;
        }
    }
}

#[test]
fn no_modules_of_a_folder_use_each_other_in_a_cycle() {
    let roots: Vec<PathBuf> = source_files(&source()).into_iter().filter(|file| file.ends_with("mod.rs")).collect();
    assert!(uses_within_the_simulation()["agents::person"].contains("navigation::fields"));
    let uses = |folder: &Path| if folder.ends_with("sim") { uses_within_the_simulation() } else { uses_within(folder) };
    let folders = roots.iter().map(|root| root.parent().unwrap());
    let cycles: Vec<_> =
        folders.map(|folder| (folder, tangled(uses(folder)))).filter(|found| !found.1.is_empty()).collect();
    assert!(cycles.is_empty(), "{cycles:?}");
}

/// The files of these modules, but for their tests, whose text passes a test.
fn files_where(modules: &[&str], is_found: impl Fn(&str) -> bool) -> Vec<String> {
    let files = modules.iter().flat_map(|module| source_files(&source().join(module)));
    let outside_tests = |file: &PathBuf| {
        let text = fs::read_to_string(file).unwrap();
        !file.ends_with("tests.rs")
            && is_found(
                text.split(
                    "#[cfg(test)]
mod tests {",
                )
                .next()
                .unwrap(),
            )
    };
    let name =
        |file: PathBuf| file.strip_prefix(source()).unwrap().to_str().unwrap().replace(std::path::MAIN_SEPARATOR, "/");
    files.filter(outside_tests).map(name).collect()
}

#[test]
fn few_files_of_the_simulation_name_a_kind_outside_its_folder() {
    let names_a_model = |text: &str| text.split(" Model::").count() > 1 || text.contains("(Model::");
    let mut models = files_where(&["sim"], names_a_model);
    models.retain(|file| !file.starts_with("sim/models/") || file.matches('/').count() < 3);
    assert!((1..=2).contains(&models.len()), "{models:?}");

    let mut stairwells = files_where(&["sim"], |text| text.to_lowercase().contains("stairwell"));
    stairwells.retain(|file| !file.starts_with("sim/connectors/stairwell/"));
    assert!((1..=5).contains(&stairwells.len()), "{stairwells:?}");
}

#[test]
fn the_scene_and_the_simulation_know_nothing_of_the_system_that_they_run_on() {
    for word in ["fs::", "File::", ".exists()", ".is_file()", "clap", "std::thread", "std::env", "feature = "] {
        let files = files_where(&["geometry", "scene", "sim"], |text| text.contains(word));
        assert!(files.is_empty(), "{files:?} use {word}");
    }
}

/// Copying a run would otherwise fail, but only once it holds such a value.
#[test]
fn all_state_of_a_run_says_how_it_is_copied() {
    let lacks_the_hook = |text: &str| {
        text.split("#[derive(")
            .skip(1)
            .filter_map(|rest| {
                rest.split_once(
                    ")]
",
                )
            })
            .any(|(derived, rest)| {
                derived.split(", ").any(|name| name == "Component" || name == "Resource")
                    && !rest
                        .lines()
                        .take_while(|line| line.starts_with('#'))
                        .any(|line| line.contains("copied::<Self>"))
            })
    };
    assert_eq!(files_where(&["sim"], lacks_the_hook), ["sim/common/copy.rs"], "but for the list of hooks itself");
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
