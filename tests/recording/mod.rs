//! `muster record`, and the benchmark of drawing.

#[cfg(feature = "view")]
pub mod films;
#[cfg(feature = "view")]
mod mishaps;
#[cfg(feature = "view")]
mod pictures;

use std::path::Path;
use std::process::Command;

use crate::support::*;

/// One person who walks along a corridor from x = 2 at 1 m/s.
const WALKER: &str = r#"walkable: [Rect(0, 0, 12, 3)], exits: [Exit(name: "End", area: Rect(11, 0, 12, 3))],
    crowds: [Crowd(at: [(2, 1.5)], speed: Fixed(1))]"#;

fn recording(folder: &Path, words: &str) -> Command {
    std::fs::write(folder.join("walker.ron"), scene_text("", WALKER)).unwrap();
    let mut command = muster();
    command.current_dir(folder).arg("record").args(words.split(' '));
    command
}

fn record(folder: &Path, words: &str) -> Printed {
    Printed::by(&mut recording(folder, words))
}

#[cfg(not(feature = "view"))]
#[test]
fn a_program_without_the_view_says_that_it_cannot_record() {
    let printed = record(tempfile::tempdir().unwrap().path(), "one-room -o a.png --from 3");
    assert_eq!(printed.code, 1);
    assert_mentions(&printed.stderr, &["without the `view` feature"]);
}
