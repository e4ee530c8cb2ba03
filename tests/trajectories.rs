//! The tracks that `run --trajectories` writes.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use muster::import::{Track, read_tracks};
use muster::sim::Experiment;

use crate::support::*;

const MODELS: [&str; 5] = ["social-force", "panic", "floor-field", "disc", "flow"];

/// Far from the origin, with corners to cut: people come down a switchback, and leave round a thin wall and a column.
const TWO_FLOORS: &str = r#"Scene(version: 1, floors: [
    Floor(
        parts: [Part(at: (500000.0004, 5600000.0004),
            walkable: [Rect(0, 0, 16, 10), Rect(20, 0, 22, 2)],
            walls: [Wall(along: [(11.1, 0), (11.1, 7.3)], thickness: 0.02)],
            obstacles: [Circle((13.5, 5), 0.6)],
            stairs: [Stair(from: (6, 2), to: (3, 2), width: 1.5, kind: SwitchbackRight)],
            exits: [Exit(name: "Door", area: Rect(12, 0, 16, 1))],
        )],
        lines: [Line(name: "Gap", from: (500011.1, 5600007), to: (500011.1, 5600010))],
    ),
    Floor(parts: [Part(at: (500000.0004, 5600000.0004),
        walkable: [Rect(0, 0, 16, 10)], crowds: [Crowd(area: Rect(7, 0, 10.5, 10), count: 30)],
    )]),
])"#;

fn two_floors() -> Workplace {
    let place = Workplace::empty();
    fs::write(place.path("scene.ron"), TWO_FLOORS).unwrap();
    place
}

fn tracks(file: &Path) -> Vec<Track> {
    read_tracks(file).unwrap_or_else(|error| panic!("{error}")).people
}

fn ask_pedpy(place: &Workplace, folders: &[&str], line: &str) -> serde_json::Value {
    let mut command = Command::new("python3");
    command.arg(Path::new(env!("CARGO_MANIFEST_DIR")).join("bench/pedpy_flow.py")).current_dir(place.path(""));
    Printed::by(command.args(folders).arg("--line").args(line.split(' '))).json()
}

#[test]
fn both_formats_hold_the_same_points_and_all_lie_inside_the_plan() {
    let place = two_floors();
    let site = start(&parse(TWO_FLOORS)).site().clone();
    for model in MODELS {
        for format in ["txt", "sqlite"] {
            place.run(&format!("run scene.ron --model {model} --out out --trajectories {format} --fps 23"));
        }
        let text = tracks(&place.path("out/trajectories.txt"));
        let mut points = 0;
        for floor in site.floors() {
            let file = place.path(&format!("out/trajectories-floor-{}.sqlite", floor.id.0 + 1));
            let ground = floor.walkable.union_with(&site.stairs()[0].footprint);
            for track in tracks(&file) {
                for sample in track.samples() {
                    let at = site.to_plan(sample.position);
                    let is_clear = ground.edges().all(|edge| edge.distance_to(at) > 0.0005);
                    assert!(ground.contains(at) && is_clear, "{model}: {at} on {}", floor.name);
                }
                let whole = text[track.id() as usize].samples();
                assert!(track.samples().iter().all(|one| whole.iter().any(|other| other.position == one.position)));
                points += track.samples().len();
            }
        }
        assert_eq!(points, text.iter().map(|track| track.samples().len()).sum::<usize>(), "{model}");
    }
}

#[test]
fn a_run_played_from_its_own_tracks_gives_its_own_figures() {
    let place = two_floors();
    let original = place.run("run scene.ron --out out --trajectories txt --fps 20 --json").json();
    let tracks = read_tracks(&place.path("out/trajectories.txt")).unwrap();
    assert_mentions(&Experiment::new(&tracks, None).err().unwrap().to_string(), &["several floors"]);
    let experiment = Experiment::new(&tracks, Some(&parse(TWO_FLOORS))).unwrap();
    assert_eq!(experiment.warnings, []);

    let mut measured = experiment.measured.clone();
    let frame = run_until(&mut measured, 10.0);
    assert!(frame.people.iter().any(|person| person.stair.is_some()));
    for person in frame.people {
        let height_m = tracks.people[person.id.index()].at(10.0).height_m.unwrap();
        assert!((person.elevation_m - height_m).abs() < 0.01, "{person:?}");
    }
    let played = finish(experiment.measured);
    played.assert_everyone_left();
    assert!((played.summary.time_s - original["time_s"].as_f64().unwrap()).abs() < 0.11);
    assert!(
        (played.summary.lines[0].flow_per_s.unwrap() - original["lines"][0]["flow_per_s"].as_f64().unwrap()).abs()
            < 0.005
    );
}

#[test]
fn a_database_brings_its_walls() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    place.run("run scene.ron --out out --trajectories sqlite");
    let experiment = Experiment::new(&read_tracks(&place.path("out/trajectories.sqlite")).unwrap(), None).unwrap();
    assert!((experiment.modelled.site().floors()[0].walkable.area_m2() - 25.0).abs() < 0.01);
    assert_mentions(&experiment.warnings[0].message, &["the exits were guessed"]);
    [experiment.measured, experiment.modelled].map(finish).iter().for_each(Run::assert_everyone_left);
}

#[cfg(unix)]
#[test]
fn ctrl_c_or_a_full_disk_spares_the_earlier_tracks_and_marks_the_new_ones() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    for format in ["txt", "sqlite"] {
        let short = format!("run scene.ron --out out --trajectories {format}");
        let long = format!("{short} --set floors.0.exits.0.opens=80000 --fps 100");
        place.run(&short);
        let [whole, partial] = ["", ".partial"].map(|mark| place.path(&format!("out/trajectories.{format}{mark}")));
        let earlier = (fs::read(&whole).unwrap(), place.read("out/summary.json"));

        let mut run = place.command(&long).stderr(Stdio::piped()).spawn().unwrap();
        while fs::metadata(&partial).map_or(0, |file| file.len()) < 200_000 {
            assert!(run.try_wait().unwrap().is_none(), "the run ended by itself");
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", run.id())]).status().unwrap().success());
        let interrupted = Printed::from(run.wait_with_output().unwrap());
        assert!(interrupted.code == 1 && interrupted.stderr.contains(".partial"), "{}", interrupted.stderr);
        let lengths: Vec<usize> = tracks(&partial).iter().map(|track| track.samples().len()).collect();
        assert_eq!(lengths, [lengths[0]; 6], "only whole frames");

        // A limit on the size of files makes writes fail as a full disk does.
        let limited = format!("trap '' XFSZ; ulimit -f 200; exec \"$0\" {long}");
        let full = Printed::by(Command::new("sh").current_dir(place.path("")).args([
            "-c",
            &limited,
            env!("CARGO_BIN_EXE_muster"),
        ]));
        assert!(full.code == 1 && full.stderr.contains("cannot write") && partial.exists(), "{}", full.stderr);
        assert!(earlier == (fs::read(&whole).unwrap(), place.read("out/summary.json")));

        place.run(&short);
        assert!(!partial.exists() && fs::read(&whole).unwrap() == earlier.0);
    }
}

#[test]
#[ignore = "needs PedPy"]
fn pedpy_loads_both_formats_and_finds_our_flow() {
    let place = two_floors();
    let flows = MODELS.map(|model| {
        let [result, _] = ["txt", "sqlite"].map(|format| {
            place.run(&format!("run scene.ron --model {model} --out {model} --trajectories {format} --json"))
        });
        result.json()["lines"][0]["flow_per_s"].as_f64().unwrap()
    });
    let found = ask_pedpy(&place, &MODELS, "500011.1 5600007 500011.1 5600010");
    for (model, ours) in MODELS.into_iter().zip(flows) {
        for file in ["trajectories.txt", "trajectories-floor-1.sqlite", "trajectories-floor-2.sqlite"] {
            assert_eq!(found[model][file]["is_valid"], true, "{model}: {file}");
        }
        for file in ["trajectories.txt", "trajectories-floor-1.sqlite"] {
            let theirs = found[model][file]["flow_per_s"].as_f64().unwrap();
            assert!((theirs / ours - 1.0).abs() < 0.02, "{model}: {file} gives {theirs}, and Muster {ours}");
        }
    }
}

#[test]
#[ignore = "needs PedPy"]
fn pedpy_takes_plans_whose_outlines_touch_themselves() {
    let (place, scenes) = (Workplace::empty(), ["ballroom", "gallery"]);
    for scene in scenes {
        place.run(&format!("run {scene} --duration 10 --fps 2 --out {scene} --trajectories sqlite"));
    }
    let found = ask_pedpy(&place, &scenes, "0 0 1 1");
    assert_eq!(found["ballroom"]["trajectories.sqlite"]["is_valid"], true);
    assert_eq!(found["gallery"]["trajectories-floor-2.sqlite"]["is_valid"], true);
}
