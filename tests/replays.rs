//! Copies of a run, and replay files.

use std::path::Path;

use muster::Simulation;
use muster::scene::{Growth, Point};
use muster::sim::{Command, ExitId, FloorId, Replay, Site};
use rayon::prelude::*;

use crate::support::*;

/// Two boats, with every kind of thing that a user can do to them.
fn meddled_with() -> Simulation {
    meddled_with_under("model=SocialForce")
}

fn meddled_with_under(model: &str) -> Simulation {
    let mut simulation = start(&open("two-boats", &["seed=7", model]));
    let floor = FloorId(0);
    run_until(&mut simulation, 4.0);
    simulation.send(Command::CloseExit(ExitId(0)));
    simulation.send(Command::Block { floor, at: Point { x: 12.0, y: 5.0 }, radius_m: 0.7 });
    for step in 0..100_u8 {
        // Only the window makes this command, but a replay can hold it.
        let x = 10.0 + 0.05 * f32::from(step);
        let stride = format!("MoveVisitor(footing: 0, position: ({x:?}, 3.1), velocity: (1, 0), gaze: (0, 0))");
        simulation.send(ron::from_str(&stride).unwrap());
        simulation.step();
    }
    simulation.send(Command::RemoveVisitor);
    simulation.send(Command::StartFire { floor, at: Point { x: 20.0, y: 3.0 }, growth: Growth::Fast });
    run_until(&mut simulation, 21.0);
    simulation.send(Command::OpenExit(ExitId(0)));
    simulation.run();
    simulation
}

fn run_file(folder: &Path, text: &str, flags: &[&str]) -> Printed {
    std::fs::write(folder.join("saved.ron"), text).unwrap();
    Printed::by(muster().current_dir(folder).args(["run", "saved.ron", "--json"]).args(flags))
}

#[test]
fn a_copy_of_a_run_goes_on_exactly_as_the_run_does() {
    let with_fire = "floors.0.fires=[Fire(at: (6, 6), growth: UltraFast)]";
    let cases: [(&str, &[&str]); 7] = [
        ("gallery", &["alarm=5", with_fire]),
        ("two-boats", &["news=WordOfMouth(range: 2)"]),
        ("two-corridors", &[]),
        ("panic-room", &["duration=30", "crush.injuries=true", "crush.pressure=600"]),
        ("measured-two-way", &["duration=20"]),
        ("rimea-8", &["duration=40"]),
        ("cruise-ship", &["people=100", "duration=90"]),
    ];
    cases.par_iter().flat_map(|case| EVERY_MODEL.map(|model| (case, model))).for_each(|((name, changes), model)| {
        let changes = [*changes, &[model]].concat();
        let mut original = start(&open(name, &changes));
        let mut copy = original.clone();
        while original.ending().is_none() && original.time_s() < 120.0 {
            original.step();
            copy.step();
            if copy.tick().is_multiple_of(37) {
                copy = copy.clone();
                assert!(copy.frame() == original.frame(), "{name} {changes:?} at {} s", copy.time_s());
            }
        }
        assert_eq!((copy.state_hash(), copy.ending()), (original.state_hash(), original.ending()), "{name} {model}");
        assert!(original.tick() > 2 * 37, "{name} {model} was hardly copied");
    });
}

#[test]
fn a_replay_of_a_run_with_clicks_and_a_walk_ends_on_the_same_hash() {
    for model in EVERY_MODEL {
        let (simulation, folder) = (meddled_with_under(model), tempfile::tempdir().unwrap());
        let text = Replay::of(&simulation).to_ron();
        let printed = run_file(folder.path(), &text, &["--out", "results", "--threads", "1"]);
        assert_eq!(printed.json()["state_hash"], simulation.state_hash().to_string(), "{model}");
        assert!(!printed.stderr.contains("computed differently"), "{}", printed.stderr);
        assert_ne!(run(simulation.site().scene()).summary.state_hash, simulation.state_hash());
        assert_eq!(std::fs::read_to_string(folder.path().join("results/replay.ron")).unwrap(), text);
        assert!(text.len() < 30_000, "{}", text.len());
    }
}

#[test]
fn a_replay_needs_none_of_the_files_that_its_scene_included() {
    let folder = tempfile::tempdir().unwrap();
    let [plan, part, saved] = ["plan.ron", "part.ron", "saved.ron"].map(|name| folder.path().join(name));
    let floor = r#"walkable: [Rect(0, 0, 9, 3)], exits: [Exit(name: "End", area: Rect(8, 0, 9, 3))],
        parts: [Part(include: "part.ron")]"#;
    std::fs::write(&plan, scene_text("", floor)).unwrap();
    std::fs::write(&part, "Part(crowds: [Crowd(area: Rect(0, 0, 4, 3), count: 9)])").unwrap();
    let mut simulation = Simulation::on_site(start(&open(&plan, &[])).site(), 99);
    simulation.run();
    std::fs::write(&saved, Replay::of(&simulation).to_ron()).unwrap();
    [plan, part].into_iter().try_for_each(std::fs::remove_file).unwrap();

    let replay = Replay::read(&saved).unwrap();
    let again = finish(replay.start_on(&Site::new(&replay.scene).unwrap()));
    assert_eq!((again.summary.headcount.evacuated, again.summary.state_hash), (9, simulation.state_hash()));
}

#[test]
fn a_replay_that_is_computed_differently_opens_and_says_so() {
    let (simulation, folder) = (meddled_with(), tempfile::tempdir().unwrap());
    let (hash, tick) = (simulation.state_hash().to_string(), simulation.tick());
    let saved = Replay::of(&simulation).to_ron().replacen(env!("CARGO_PKG_VERSION"), "0.0.1", 1);
    let other_state = saved.replacen(&hash, "0000000000000001", 1);
    let later_end = saved.replacen(&format!("tick: {tick},"), &format!("tick: {},", tick + 50), 1);
    for replay in [other_state, later_end] {
        let printed = run_file(folder.path(), &replay, &[]);
        assert_eq!(printed.json()["state_hash"], hash);
        assert_mentions(&printed.stderr, &["warning", "computed differently", "Muster 0.0.1 saved it"]);
        assert_eq!(printed.stderr.lines().count(), 1);
    }
}

#[test]
fn under_other_settings_the_actions_keep_their_times() {
    let folder = tempfile::tempdir().unwrap();
    let printed =
        run_file(folder.path(), &Replay::of(&meddled_with()).to_ron(), &["--set", "time_step=0.025", "--out", "."]);
    assert_eq!((printed.code, printed.stderr.as_str()), (0, ""));
    assert_eq!(Replay::read(&folder.path().join("replay.ron")).unwrap().commands[0].tick, 160);
}

#[test]
fn a_damaged_replay_is_refused_with_its_cause() {
    let (text, folder) = (Replay::of(&meddled_with()).to_ron(), tempfile::tempdir().unwrap());
    let line_of_seed = text.lines().position(|line| line.contains("seed: 7")).unwrap() + 1;
    for (damaged, cause) in [
        (text.replacen("version: 1", "version: 9, novelty: 1", 1), "reads format version 1, not 9".to_owned()),
        (text.replacen("step_s: 0.05", "step_s: 0", 1), "longer than 0 s".to_owned()),
        (text.replacen("CloseExit", "Close", 1), "unknown choice `Close`".to_owned()),
        (text.replacen("seed: 7", "seed: -7", 1), format!("saved.ron:{line_of_seed}:")),
        (text[..2000].to_owned(), "cut short".to_owned()),
        (text[..text.len() - 40].to_owned(), "saved.ron".to_owned()),
    ] {
        let printed = run_file(folder.path(), &damaged, &[]);
        assert_eq!(printed.code, 2, "{cause}");
        assert_mentions(&printed.stderr, &[&cause]);
    }
}
