//! Measured tracks: reading them, following them, and the simulation beside them.

use std::fs;

use crate::import::read_tracks;
use crate::sim::Tracks;
use crate::sim::{Command, Ending, ExitId, Experiment, PersonId};
use crate::tests::support::*;

const CORRIDOR: &str = r#"walkable: [Rect(0, 0, 12, 3)],
    exits: [Exit(name: "West", area: Rect(0, 0, 1, 3)), Exit(name: "East", area: Rect(11, 0, 12, 3))],
    lines: [Line(name: "Middle", from: (6, 0), to: (6, 3))]"#;

fn read(content: impl AsRef<[u8]>) -> Result<Tracks, String> {
    let place = Workplace::empty();
    fs::write(place.path("tracks.txt"), content).unwrap();
    read_tracks(&place.path("tracks.txt")).map_err(|error| error.to_string())
}

fn warnings(tracks: &Tracks) -> String {
    tracks.warnings.iter().map(ToString::to_string).collect()
}

fn experiment(tracks: &str, settings: &str) -> Experiment {
    experiment_in(&read(tracks).unwrap(), Some(&scene(settings, CORRIDOR))).unwrap()
}

#[test]
fn files_as_people_save_them_give_the_same_tracks() {
    let expected = read(two_way_tracks()).unwrap();
    assert_eq!((expected.people.len(), expected.duration_s(), warnings(&expected)), (6, 21.0, String::new()));
    assert_eq!(expected.people[1].at(2.25).position.to_array(), [11.25, 2.0]);
    let in_cm = |id, frame, x: f64, y: f64| format!("{id}\t{frame}\t{:.0}\t{:.0}\t175", 100.0 * x, 100.0 * y);
    let backwards: String = two_way_tracks().lines().skip(2).fold(String::new(), |text, row| format!("{row}\n{text}"));
    let variants = [
        format!("\u{FEFF}{}", two_way_tracks().replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        two_way_tracks().replace('.', ",").replace(' ', "\t").into_bytes(),
        two_way_text("Run 3\nFrame rate: 10,0\n\nID;Frame;X [m];Y [m];Z [m]\n", |id, frame, x, y| {
            format!("{id};{frame};{x:.2};{y:.2};1.75;").replace('.', ",")
        })
        .into_bytes(),
        two_way_text("#fps=10\nmarker,frame,id,z/m,x/m,y/m\n", |id, frame, x, y| {
            format!("7,{frame},{id}.0,1.75,{x:.2},\"{y},0\"")
        })
        .into_bytes(),
        two_way_text("# framerate: 10\n# X,Y,Z: the coordinates (in cm)\n#ID FR X Y Z\n", in_cm).into_bytes(),
        format!("{TRACKS_HEADER}{backwards}\n# the end\n").into_bytes(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        let tracks = read(variant).unwrap_or_else(|error| panic!("{index}: {error}"));
        assert!(tracks.people == expected.people, "{index}");
        match index {
            3 => assert_mentions(&warnings(&tracks), &["skipped the columns marker"]),
            _ => assert_eq!(warnings(&tracks), "", "{index}"),
        }
    }

    let guessed = read(two_way_text("# framerate: 10\n", in_cm)).unwrap();
    assert!(guessed.people == expected.people);
    assert_mentions(&warnings(&guessed), &["guessed centimetres"]);
    let bare = read(two_way_tracks().replace(TRACKS_HEADER, "")).unwrap();
    assert_eq!(bare.duration_s(), 210.0 / 25.0);
    assert_mentions(&warnings(&bare), &["guessed 25 frames a second", "guessed metres"]);
}

#[test]
fn gaps_are_bridged_and_repeats_skipped_with_a_word() {
    let patchy = two_way_text(TRACKS_HEADER, |id, frame, x, y| match (id, frame) {
        (10, 510..530) => String::new(),
        (10, 540) => format!("{id} {frame} {x} {y}\n{id} {frame} {x} {y}"),
        _ => format!("{id} {frame} {x} {y}"),
    });
    let tracks = read(patchy).unwrap();
    assert!((tracks.people[0].at(2.0).position.x - 2.5).abs() < 1e-9);
    assert_mentions(&warnings(&tracks), &["straight lines: 1", "were skipped: 1"]);
}

#[test]
fn bad_tracks_are_refused_with_the_cause() {
    for (rows, cause) in [
        ("", "no rows"),
        ("1 0 1 1\n1 1 NaN 1", "tracks.txt:4"),
        ("1 0 1 1\n1 1 one 1", "`one` is not a number"),
        ("1;0;1;1\n1;1;;1", "no x"),
        ("1\t0\t1\t1\t2\n1\t1\t\t1\t2", "has 4 fields, and the first has 5"),
        ("1 0 1 1 2\n1 1 1 1 #N/A", "`#N/A` is not a number"),
        ("1\t0\t\t1\t2\n1\t1\t1\t1\t2", "has 5 fields, and the first has 4"),
        ("1 0.5 1 1", "whole number"),
        ("1 0 1 1\n1 0 2 1", "two places at frame 0"),
        ("1 0 1 1\n1 9999999 2 1", "limit of 86400 s"),
        ("1 0 1 1\n2 0 5000 1", "limit of 2000 m"),
        ("1 0 1e300 1", "limit"),
        ("# framerate: 0\n1 0 1 1", "frame rate of 0"),
    ] {
        assert_mentions(&read(format!("{TRACKS_HEADER}{rows}")).unwrap_err(), &[cause]);
    }
    assert_mentions(&read(b"SQLite format 3\0 and no more").unwrap_err(), &["cannot read the tracks"]);
}

#[test]
fn measured_people_follow_their_tracks_whatever_the_model_and_the_commands() {
    for model in ["model: SocialForce,", "model: FloorField,"] {
        let mut measured = experiment(&two_way_tracks(), model).measured;
        measured.send(Command::CloseExit(ExitId(1)));
        let mut copy = measured.clone();
        let frame = run_until(&mut measured, 3.25);
        let [first, second] = frame.people[..] else { panic!("{frame:?}") };
        assert!(first.position.abs_diff_eq([3.75, 1.0].into(), 1e-4), "{first:?}");
        assert!(second.velocity.abs_diff_eq([-1.0, 0.0].into(), 1e-4), "{second:?}");
        assert_eq!(measured.forces_on(first.id), None);

        let whole = finish(copy.clone());
        assert_eq!((whole.counts(), whole.summary.ended), (vec![3, 3], Some(Ending::EveryoneOut)));
        assert_eq!(whole.record.departures_s(), [10.5, 12.5, 14.5, 16.5, 18.5, 20.5]);
        assert_eq!((whole.summary.lines[0].count, whole.summary.lines[0].flow_per_s), (6, Some(0.5)));
        copy = measured.clone();
        copy.run();
        assert_eq!(copy.state_hash(), whole.summary.state_hash);
    }
}

#[test]
fn modelled_people_start_where_and_when_the_measured_did_and_take_the_same_exits() {
    let Experiment { mut modelled, warnings, .. } = experiment(&two_way_tracks(), "");
    assert_eq!(warnings, []);
    let whole = finish(modelled.clone());
    assert_eq!((whole.counts(), whole.summary.lines[0].count), (vec![3, 3], 6));
    let entered_s: Vec<f64> = whole.record.people.iter().map(|person| person.unwrap().entered_s).collect();
    assert_eq!(entered_s, [0.0, 2.0, 4.0, 6.0, 8.0, 10.0]);
    assert_eq!(run_until(&mut modelled, 2.0).person(PersonId(1)).unwrap().position.to_array(), [11.5, 2.0]);
    assert_eq!(modelled.site().crowd_name(PersonId(1)), "Track 11");
}

#[test]
fn lost_tracks_count_at_the_nearest_exit_and_those_that_outlast_the_recording_do_not() {
    let cut = two_way_text(TRACKS_HEADER, |id, frame, x, y| match (id, frame) {
        (10, 571..) | (_, 661..) => String::new(),
        _ => format!("{id} {frame} {x} {y}"),
    });
    let Experiment { measured, warnings, .. } = experiment(&cut, "");
    let run = finish(measured);
    assert_eq!((run.counts(), run.summary.headcount.inside), (vec![1, 2], 3));
    assert_eq!((run.summary.ended, run.summary.time_s), (Some(Ending::TimeLimit), 16.0));
    assert_mentions(&format!("{warnings:?}"), &["at the nearest: 1", "recording stops: 3"]);
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_laboratory_tracks_give_their_published_flow() {
    let tracks = read_tracks(&shared_data("experiment/040_c_56_h-.txt")).unwrap();
    let experiment = experiment_in(&tracks, Some(&open("measured-gate", &[]))).unwrap();
    let [measured, modelled] = [experiment.measured, experiment.modelled].map(finish);
    let gate = &measured.summary.lines[0];
    assert!(gate.count == 75 && (gate.flow_per_s.unwrap() - 1.15).abs() < 0.005, "{gate:?}");
    measured.assert_everyone_left();
    modelled.assert_everyone_left();

    let guessed = experiment_in(&tracks, None).unwrap();
    finish(guessed.measured).assert_everyone_left();
    finish(guessed.modelled).assert_everyone_left();
}
