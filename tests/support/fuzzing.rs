//! Damages good files at random. The tests in `src/tests` use it too.

use std::path::Path;

use muster::scene::InputError;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Luck, Workplace, assert_mentions, for_each_case};

const NUMBERS: [&str; 20] = [
    "0",
    "1",
    "-1",
    "2",
    "7",
    "0.5",
    "0.01",
    "0.1",
    "1e-9",
    "-0.0",
    "100",
    "255",
    "65536",
    "4294967295",
    "1e8",
    "1e300",
    "NaN",
    "inf",
    "1,5",
    "18446744073709551615",
];
const MARKS: [&str; 30] = [
    "(", ")", "[", "]", "{", "}", ",", ":", "\"", "'", "\\", "/*", "*/", "//", "r#\"", "#", "\n", "\r", "\0", "é",
    "\u{A0}", "\u{FEFF}", "“", "Some(", "None", "=", "%", ".", "<", ">",
];

/// Half of the files only get other numbers, since those are still read to their end.
pub fn damaged(good: &[u8], luck: &mut Luck) -> Vec<u8> {
    let (mut bytes, kinds) = (good.to_vec(), if luck.random_bool(0.5) { 1 } else { 7 });
    for _ in 0..luck.random_range(1..4) {
        let at = luck.random_range(0..=bytes.len());
        let end = bytes.len().min(at + luck.random_range(0..40));
        let from = luck.random_range(0..good.len());
        let (span, new): (_, &[u8]) = match luck.random_range(0..kinds) {
            0 => {
                let start = at + bytes[at..].iter().take_while(|byte| !byte.is_ascii_digit()).count();
                let length = bytes[start..].iter().take_while(|&&byte| byte.is_ascii_digit() || byte == b'.').count();
                (start..start + length, NUMBERS.choose(luck).unwrap().as_bytes())
            }
            1 | 2 => (at..at, MARKS.choose(luck).unwrap().as_bytes()),
            3 => (at..end, &[]),
            4 => (at..at, &good[from..good.len().min(from + 80)]),
            5 => (at..bytes.len().min(at + 1), &[luck.random()]),
            _ => (at..bytes.len(), &[]),
        };
        bytes.splice(span, new.iter().copied());
    }
    bytes
}

/// `read` gets a damaged copy of one of the files, in a folder with the others.
pub fn fuzz(cases: u64, files: &[(&str, &[u8])], read: impl Fn(&Path, &mut Luck) -> Result<(), InputError>) {
    let place = Workplace::empty();
    let restore = || files.iter().for_each(|(name, good)| std::fs::write(place.path(name), good).unwrap());
    restore();
    let first = place.path(files[0].0);
    read(&first, &mut rand::SeedableRng::seed_from_u64(0)).unwrap_or_else(|error| panic!("{error}"));
    for_each_case(cases, |luck| {
        restore();
        let (name, good) = files.choose(luck).unwrap();
        std::fs::write(place.path(name), damaged(good, luck)).unwrap();
        if let Err(error) = read(&first, luck) {
            assert_mentions(&error.to_string(), &["error"]);
        }
    });
}
