//! `muster record`, and the benchmark of drawing.

use std::path::Path;

use crate::support::*;

/// One person who walks along a corridor from x = 2 at 1 m/s.
const WALKER: &str = r#"walkable: [Rect(0, 0, 12, 3)], exits: [Exit(name: "End", area: Rect(11, 0, 12, 3))],
    crowds: [Crowd(at: [(2, 1.5)], speed: Fixed(1))]"#;

fn record(folder: &Path, words: &str) -> Printed {
    std::fs::write(folder.join("walker.ron"), scene_text("", WALKER)).unwrap();
    Printed::by(muster().current_dir(folder).arg("record").args(words.split(' ')))
}

#[cfg(not(feature = "view"))]
#[test]
fn a_program_without_the_view_says_that_it_cannot_record() {
    let printed = record(tempfile::tempdir().unwrap().path(), "one-room -o a.png --from 3");
    assert_eq!(printed.code, 1);
    assert_mentions(&printed.stderr, &["without the `view` feature"]);
}

#[cfg(feature = "view")]
mod with_the_view {
    use std::collections::BTreeSet;

    use super::*;

    fn names_in(folder: &Path) -> Vec<String> {
        let names = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
        names.filter(|name| name != "walker.ron").collect::<BTreeSet<_>>().into_iter().collect()
    }

    #[track_caller]
    fn recorded(folder: &Path, words: &str) {
        let printed = record(folder, &format!("{words} --quality light"));
        assert_eq!(printed.code, 0, "{}", printed.stderr);
    }

    fn picture(folder: &Path, name: &str) -> image::RgbImage {
        image::open(folder.join(name)).unwrap().into_rgb8()
    }

    fn colours(picture: &image::RgbImage) -> usize {
        picture.pixels().map(|pixel| pixel.0).collect::<BTreeSet<_>>().len()
    }

    #[test]
    fn bad_flags_are_refused_and_spoil_no_earlier_file() {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.png"), "earlier").unwrap();
        for (words, cause) in [
            ("-o a.png --size 0x0", "from 16 to 8192"),
            ("-o a.png --size 1280", "such as 1280x720"),
            ("-o a.png --from -1", "from 0 to"),
            ("-o a.png --fps nan", "expected a number"),
            ("-o a%d.png --from 5 --to 5", "must be later than --from"),
            ("-o nowhere/a.png", "there is no folder nowhere"),
            ("-o a.mp4", "does not write video"),
            ("-o a.jpg", "must end in .png"),
            ("-o a.png --camera drone", "expected overview, plan"),
            ("-o a.png --camera free:1,1,1:1,1,1", "two different points"),
            ("-o a.png --camera eyes:1", "there is no person 1"),
            ("-o a.png --camera visitor:40,1", "nobody can stand at (40, 1)"),
            ("-o a.png --floor Attic", "no such floor"),
        ] {
            let printed = record(folder.path(), &format!("walker.ron {words}"));
            assert_eq!(printed.code, 2, "{words}: {}", printed.stderr);
            assert_mentions(&printed.stderr, &[cause]);
        }
        assert_eq!(names_in(folder.path()), ["a.png"]);
        assert_eq!(std::fs::read(folder.path().join("a.png")).unwrap(), b"earlier");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn without_an_adapter_it_says_what_to_install() {
        let folder = tempfile::tempdir().unwrap();
        let no_drivers = [("VK_DRIVER_FILES", "none"), ("VK_ICD_FILENAMES", "none")];
        let printed =
            Printed::by(muster().current_dir(&folder).envs(no_drivers).args(["record", "one-room", "-o", "a.png"]));
        assert_eq!(printed.code, 1);
        assert_mentions(&printed.stderr, &["no graphics adapter", "lavapipe"]);
        assert!(names_in(folder.path()).is_empty());
    }

    #[test]
    #[ignore = "needs a graphics adapter"]
    fn each_picture_of_a_sequence_is_the_still_of_its_time() {
        let folder = tempfile::tempdir().unwrap();
        let (folder, flags) = (folder.path(), "--size 321x181 --camera shoulder --labels");
        recorded(folder, &format!("walker.ron -o f%02d.png --from 2 --to 2.4 --fps 10 {flags}"));
        assert_eq!(names_in(folder), ["f00.png", "f01.png", "f02.png", "f03.png"]);
        let sequence: Vec<_> = names_in(folder).iter().map(|name| picture(folder, name)).collect();
        assert!(sequence.iter().all(|picture| picture.dimensions() == (321, 181) && colours(picture) > 100));
        assert!(sequence.windows(2).all(|pair| pair[0] != pair[1]));
        for (index, time_s) in [(0, 2.0), (3, 2.3)] {
            recorded(folder, &format!("walker.ron -o still.png --from {time_s} {flags}"));
            assert!(picture(folder, "still.png") == sequence[index], "at {time_s} s");
        }
    }

    #[test]
    #[ignore = "needs a graphics adapter"]
    fn the_same_command_writes_the_same_files_and_stops_at_the_end_of_the_run() {
        let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let [first, second] = folders.each_ref().map(|folder| {
            recorded(folder.path(), "two-boats -o %02d.png --fps 0.1 --size 320x180 --camera tour --overlay density");
            let names = names_in(folder.path());
            names.iter().map(|name| std::fs::read(folder.path().join(name)).unwrap()).collect::<Vec<_>>()
        });
        assert!(first == second);
        let time_s = run(&open("two-boats", &[])).summary.time_s;
        assert_eq!(first.len(), (time_s / 10.0).ceil() as usize + 1);
    }

    #[test]
    #[ignore = "needs a graphics adapter"]
    fn draw_calls_do_not_grow_with_the_crowd() {
        let words = "bench --render one-room --crowd 5000 --pictures 1 --json";
        let report = Printed::by(muster().args(words.split(' '))).json();
        let calls = |row: usize| report["crowds"][row]["draw_calls"].as_u64().unwrap();
        assert!(calls(2) > 0 && calls(2) <= calls(0), "{report}");
        assert!(report["cameras"][0]["ratio"].as_f64().unwrap() > 0.0);
    }
}
