//! Plans of other programs, and the `import` command.

mod architects;
mod command;
mod dxf;
mod floors;
pub mod ifc;
pub mod pdf;
mod real_plans;
mod review;
mod vadere;
mod wkt;

use muster::Scene;
use muster::sim::Site;
use serde_json::Value;

use crate::support::*;

/// What `muster import` made of a file.
pub struct Import {
    pub scene: Scene,
    pub outcome: Value,
}

impl Import {
    /// `flags` is empty or starts with a space.
    #[track_caller]
    pub fn of(name: &str, content: impl AsRef<[u8]>, flags: &str) -> Self {
        Self::within(&holding(name, content), &format!("{name}{flags}"))
    }

    #[track_caller]
    pub fn within(place: &Workplace, arguments: &str) -> Self {
        let outcome = place.run(&format!("import {arguments} -o out.ron --json")).json();
        Self { scene: open(place.path("out.ron"), &[]), outcome }
    }

    #[track_caller]
    pub fn assert_area(&self, expected_m2: f64, tolerance_m2: f64) {
        let area_m2 = self.outcome["area_m2"].as_f64().unwrap();
        assert!(
            (area_m2 - expected_m2).abs() <= tolerance_m2,
            "{area_m2} m2, not {expected_m2}\n{}",
            self.scene.to_ron()
        );
    }

    /// `list` is `guessed`, `mended`, `skipped`, `warnings` or `needs`.
    #[track_caller]
    pub fn assert_says(&self, list: &str, phrases: &[&str]) {
        assert_mentions(&self.outcome[list].to_string(), phrases);
    }

    #[track_caller]
    pub fn assert_floor(&self, on: &[(f64, f64)], off: &[(f64, f64)]) {
        let site = Site::new(&self.scene).unwrap();
        for (points, expected) in [(on, true), (off, false)] {
            for &point in points {
                let is_on = site.floors()[0].walkable.contains(site.to_plan(point.into()));
                assert_eq!(is_on, expected, "at {point:?} of\n{}", self.scene.to_ron());
            }
        }
    }
}

pub fn holding(name: &str, content: impl AsRef<[u8]>) -> Workplace {
    let place = Workplace::empty();
    std::fs::write(place.path(name), content).unwrap();
    place
}

#[track_caller]
pub fn assert_refused(name: &str, content: impl AsRef<[u8]>, flags: &str, phrases: &[&str]) {
    let place = holding(name, content);
    place.assert_refuses(&format!("import {name} -o out.ron{flags}"), phrases);
    assert!(!place.path("out.ron").exists());
}

/// Holds that the text gives the same scene in every encoding and with every kind of line end.
#[track_caller]
pub fn assert_same_however_saved(name: &str, text: &str, more: &[String]) {
    let read = |name: &str, content: &[u8]| open(holding(name, content).path(name), &[]).floors;
    let clean = read(name, text.as_bytes());
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{FEFF}{text}");
    let mut versions = vec![
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        format!("\n\n{text}\n\n").into_bytes(),
    ];
    versions.extend(["\r\n", "\r", "\r\r\n", " \t\n"].map(|end| text.replace('\n', end).into_bytes()));
    versions.extend(more.iter().map(|text| text.clone().into_bytes()));
    for (index, version) in versions.iter().enumerate() {
        assert_eq!(read(name, version), clean, "version {index}");
    }
    let unmarked = muster::import::open(&holding(name, utf16(text, u16::to_le_bytes)).path(name));
    assert_mentions(&unmarked.unwrap_err().to_string(), &["UTF-16", "byte-order mark"]);
    assert_eq!(read(&format!("Étage 1 {}", name.to_uppercase()), text.as_bytes()), clean);
}

/// Holds that the file, cut short or with a word replaced, is read or refused but never brings the reader down.
pub fn assert_survives_damage(name: &str, text: &str) {
    const WORDS: [&str; 8] = ["nan", "1e308", "-1e7", "0", "-1", "99999999999", "é", ""];
    let place = Workplace::empty();
    let is_number = |letter: char| letter.is_ascii_digit() || matches!(letter, '.' | '-');
    let starts = text.match_indices(is_number).map(|(at, _)| at).filter(|&at| !text[..at].ends_with(is_number));
    let (mut read, mut refused) = (0, 0);
    for (index, start) in starts.enumerate() {
        let rest = text[start..].trim_start_matches(is_number);
        let swapped = (0..3).map(|turn| [&text[..start], WORDS[(index + 3 * turn) % WORDS.len()], rest].concat());
        for damaged in swapped.chain([text[..start].to_owned()]) {
            std::fs::write(place.path(name), damaged).unwrap();
            *if muster::import::open(&place.path(name)).is_ok() { &mut read } else { &mut refused } += 1;
        }
    }
    assert!(read > 10 && refused > 10, "{read} read, {refused} refused");
}
