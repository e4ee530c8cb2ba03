//! Stills and sequences.

use std::collections::BTreeSet;

use super::*;

pub fn names_in(folder: &Path) -> Vec<String> {
    let names = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    names.filter(|name| name != "walker.ron").collect::<BTreeSet<_>>().into_iter().collect()
}

#[track_caller]
pub fn recorded(folder: &Path, words: &str) {
    let printed = record(folder, &format!("{words} --quality light"));
    assert_eq!(printed.code, 0, "{}", printed.stderr);
}

pub fn picture(folder: &Path, name: &str) -> image::RgbImage {
    image::open(folder.join(name)).unwrap().into_rgb8()
}

pub fn colours(picture: &image::RgbImage) -> usize {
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
        ("-o nowhere/a.mp4", "there is no folder nowhere"),
        ("-o a.mp4 --size 641x361", "must be even; try 640x360"),
        ("-o a.mp4 --size 4096x2160 --encoder built-in", "at most 3840x2160"),
        ("-o a.mp4 --speed 0", "from 0.001 to 1000"),
        ("-o a.mp4 --caption Hello", "two times and the words"),
        ("-o a.mp4 --caption 5..2:Hello", "must end later"),
        ("-o a.mp4 --names A B", "needs a second run"),
        ("-o a.mp4 --versus-set colour=3", "--versus-set colour=3"),
        ("-o a.gif --fps 60", "to 50 pictures a second"),
        ("-o a.gif --sound", "only an MP4 can have sound"),
        ("-o a.png --camera walk", "needs a replay"),
        ("-o a.jpg", "must end in .mp4, .gif or .png"),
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
    let (folder, flags) = (folder.path(), "--size 321x181 --camera shoulder --show all");
    recorded(folder, &format!("walker.ron -o f%02d.png --from 2 --to 2.4 --fps 10 {flags}"));
    assert_eq!(names_in(folder), ["f00.png", "f01.png", "f02.png", "f03.png"]);
    let sequence: Vec<_> = names_in(folder).iter().map(|name| picture(folder, name)).collect();
    assert!(sequence.iter().all(|picture| picture.dimensions() == (321, 181) && colours(picture) > 100));
    assert!(sequence.windows(2).all(|pair| pair[0] != pair[1]));
    for (index, time_s) in [(0, 2.0), (3, 2.3)] {
        recorded(folder, &format!("walker.ron -o still.png --from {time_s} --to 2.4 {flags}"));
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

#[test]
#[ignore = "needs a graphics adapter"]
fn slow_motion_and_time_lapse_show_the_times_that_they_should() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, flags) = (folder.path(), "--size 320x180 --camera plan");
    recorded(folder, &format!("walker.ron -o plain%d.png --from 1 --to 4 --fps 2 {flags}"));
    recorded(folder, &format!("walker.ron -o paced%d.png --from 1 --to 4 --fps 1 --speed 2 --speed 0.5@3 {flags}"));
    for (paced, plain) in [(0, 0), (1, 4), (2, 5)] {
        assert!(
            picture(folder, &format!("paced{paced}.png")) == picture(folder, &format!("plain{plain}.png")),
            "{paced}"
        );
    }
    assert!(picture(folder, "plain4.png") != picture(folder, "plain5.png") && !folder.join("paced3.png").exists());
}

#[test]
#[ignore = "needs a graphics adapter"]
fn two_runs_side_by_side_are_each_what_it_is_alone() {
    let (folder, slower) = (tempfile::tempdir().unwrap(), "floors.0.crowds.0.speed=Fixed(0.3)");
    let (folder, flags) = (folder.path(), "--from 6 --camera plan");
    recorded(folder, &format!("walker.ron -o both.png --size 1280x360 --versus-set {slower} {flags}"));
    recorded(folder, &format!("walker.ron -o left.png --size 640x360 {flags}"));
    recorded(folder, &format!("walker.ron -o right.png --size 640x360 --set {slower} {flags}"));
    // Clear of the runs' names and of the seam.
    let middle =
        |name: &str, left: u32| image::imageops::crop_imm(&picture(folder, name), left + 10, 80, 620, 260).to_image();
    assert!(middle("both.png", 0) == middle("left.png", 0) && middle("both.png", 640) == middle("right.png", 0));
    assert!(middle("left.png", 0) != middle("right.png", 0));
}

#[test]
#[ignore = "needs a graphics adapter, and fonts for Hebrew and Chinese"]
fn a_caption_is_drawn_while_it_is_due_whatever_it_holds() {
    let folder = tempfile::tempdir().unwrap();
    let long = "Far too long. ".repeat(500);
    let texts = [
        "<b>%s</b> %{pts} {x} \\n ':;[a]",
        "$(touch oops) `touch oops` \"",
        "-y\u{7}\u{202e}\n\n\t",
        "出口",
        "入口",
        "יציאת חירום 12",
        &long,
    ];
    let mut command =
        recording(folder.path(), "walker.ron -o %d.png --from 50 --to 58 --fps 1 --size 480x270 --quality light");
    for (second, text) in (51..).zip(texts) {
        command.arg("--caption").arg(format!("{second}..{}:{text}", second + 1));
    }
    let printed = Printed::by(&mut command);
    assert!(printed.code == 0 && !printed.stderr.contains("no installed font"), "{}", printed.stderr);
    let pictures: BTreeSet<_> =
        names_in(folder.path()).iter().map(|name| picture(folder.path(), name).into_raw()).collect();
    assert_eq!((names_in(folder.path()).len(), pictures.len()), (8, 8));

    recorded(folder.path(), "walker.ron -o bare.png --from 57 --size 480x270");
    assert!(picture(folder.path(), "bare.png") == picture(folder.path(), "0.png"));
    let printed = record(folder.path(), "walker.ron -o odd.png --size 64x64 --quality light --title \u{10fffd}");
    assert_mentions(&printed.stderr, &["no installed font has the letters"]);
}

#[test]
#[ignore = "needs a graphics adapter"]
fn a_replay_is_recorded_with_its_actions_and_says_if_it_differs() {
    use muster::sim::{Command, ExitId, Replay};
    let (folder, mut simulation) = (tempfile::tempdir().unwrap(), start(&scene("", WALKER)));
    run_until(&mut simulation, 2.0);
    simulation.send(Command::CloseExit(ExitId(0)));
    simulation.run();
    let (replay, folder) = (Replay::of(&simulation).to_ron(), folder.path());
    let replay = replay.replacen(&simulation.state_hash().to_string(), "0000000000000001", 1);
    std::fs::write(folder.join("saved.ron"), replay).unwrap();

    let flags = "--from 1 --to 4 --fps 0.5 --size 320x180 --quality light";
    assert_mentions(
        &record(folder, "saved.ron -o start.png --size 64x64 --quality light").stderr,
        &["computed differently"],
    );
    record(folder, &format!("saved.ron -o saved%d.png {flags}"));
    record(folder, &format!("walker.ron -o plain%d.png {flags}"));
    let are_alike =
        |number| picture(folder, &format!("saved{number}.png")) == picture(folder, &format!("plain{number}.png"));
    assert!(are_alike(0) && !are_alike(1));
}
