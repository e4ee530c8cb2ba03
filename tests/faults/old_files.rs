//! Files of format version 1, which every later release must open.

use std::path::Path;

use muster::scene::{Distribution, Model, News};
use muster::sim::{Command, DoorId, Replay, Site};

use crate::support::*;

fn fixture(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

#[test]
fn a_scene_with_every_field_opens_and_runs_under_every_model() {
    let scene = open(fixture("every-field-1.ron"), &[]);
    assert_eq!((scene.model, scene.news), (Model::Panic, News::WordOfMouth { range: 2.5 }));
    assert_eq!(scene.profiles[0].delay, Some(Distribution::ShiftedLogNormal(0.1, 0.5, 0.5, 4.0)));
    assert_eq!(parse(&scene.to_ron()), scene);
    for model in EVERY_MODEL {
        let summary = run(&open(fixture("every-field-1.ron"), &[model])).summary;
        // One of them walks round the loop for ever.
        assert_eq!((summary.headcount.people, summary.headcount.evacuated), (14, 13), "{model}");
    }
}

#[test]
fn a_replay_with_every_command_opens_and_plays() {
    let replay = Replay::read(&fixture("every-command-1.ron")).unwrap();
    assert_eq!(replay.commands[1].command, Command::ShutDoor(DoorId(0)));
    let mut simulation = replay.start_on(&Site::new(&replay.scene).unwrap());
    assert_eq!(run_until(&mut simulation, 2.0).shut_doors, [DoorId(0)]);
    assert_eq!(simulation.site().scene().social_force.mass, 70.0);
    finish(simulation).assert_everyone_left();
    assert_eq!(
        Printed::by(muster().args(["run", "--json"]).arg(fixture("every-command-1.ron"))).json()["evacuated"],
        4
    );
}

#[test]
fn a_scene_with_an_include_opens_and_runs() {
    assert_eq!(run(&open(fixture("includes-1.ron"), &[])).counts(), [4]);
}
