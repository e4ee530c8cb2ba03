//! One seed gives one run.

use crate::scene::{Fire, Growth, Point, Scene};
use crate::sim::{Command, ExitId, FloorId, Simd, StateHash};
use crate::tests::support::*;

/// Enough people for every loop to be shared among threads, with walls, queues and news.
fn busy_scene(model: &str) -> Scene {
    let floor = r#"walkable: [Rect(0, 0, 50, 36)], crowds: [Crowd(area: Rect(2, 0, 48, 36), count: 2500)],
        obstacles: [Circle((25, 18), 3), Polygon([(8, 8), (12, 9), (9, 13)])],
        exits: [Exit(name: "West", area: Rect(0, 10, 1, 13), capacity: 15), Exit(name: "East", area: Rect(49, 20, 50, 22))]"#;
    scene(&format!("{model} news: WordOfMouth(range: 2),"), floor)
}

fn hash(scene: &Scene, threads: usize, simd: Simd) -> StateHash {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
        let mut simulation = start(scene).with_simd(simd);
        run_until(&mut simulation, 10.0);
        simulation.state_hash()
    })
}

#[test]
fn neither_threads_nor_vector_instructions_change_the_hash() {
    for scene in BOTH_MODELS.map(busy_scene).into_iter().chain([open("gallery", &["alarm=1", "people=1100"])]) {
        let plain = hash(&scene, 1, Simd::Off);
        assert_eq!([1, 2, 5].map(|threads| hash(&scene, threads, Simd::Auto)), [plain; 3]);
        assert_ne!(hash(&changed(scene, |scene| scene.seed = 2), 2, Simd::Auto), plain);
    }
}

#[test]
fn nor_do_they_with_fire_or_under_the_other_models() {
    for model in ["model: SocialForce,", "model: FloorField,", "model: Disc,", "model: Flow,"] {
        let mut scene = busy_scene(model);
        scene.floors[0].fires.push(Fire::new([40.0, 20.0], 1.0, Growth::UltraFast));
        let plain = hash(&scene, 1, Simd::Off);
        assert_eq!(hash(&scene, 3, Simd::Auto), plain);
        assert_ne!(hash(&busy_scene(model), 3, Simd::Auto), plain);
    }
}

/// Only a crowd this large changes rows. The gallery has groups, agendas, stairs and wheelchairs, and so several tables.
#[test]
fn people_stay_who_they_are_when_their_rows_are_regrouped() {
    let mut simulation = start(&open("gallery", &["alarm=1", "people=1100"]));
    let mut before = simulation.frame();
    while simulation.time_s() < 21.0 {
        simulation.step();
        let now = simulation.frame();
        for (person, earlier) in now.people.iter().filter_map(|person| Some((person, before.person(person.id)?))) {
            assert_eq!((person.radius_m, person.uses_stairs), (earlier.radius_m, earlier.uses_stairs));
            let has_climbed = earlier.activity == muster::sim::Activity::InStairwell;
            assert!(has_climbed || person.position.distance(earlier.position) < 0.3, "{person:?} was {earlier:?}");
        }
        before = now;
    }
}

#[test]
fn runs_that_end_empty_still_differ_in_their_hash() {
    let [first, second] = ["seed=1", "seed=2"].map(|seed| run(&open("two-boats", &[seed])));
    first.assert_everyone_left();
    assert_ne!(first.summary.state_hash, second.summary.state_hash);
}

#[test]
fn changing_speeds_leaves_places_and_sizes_alone() {
    let [usual, changed] =
        [&[][..], &["floors.0.crowds.0.speed=Fixed(1)"]].map(|changes| start(&open("one-room", changes)).frame());
    assert_eq!(usual.people, changed.people);
}

#[test]
fn the_command_log_reproduces_a_run() {
    let scene = open("two-boats", &[]);
    let mut original = start(&scene);
    run_until(&mut original, 8.0);
    original.send(Command::CloseExit(ExitId(0)));
    run_until(&mut original, 21.0);
    original.send(Command::OpenExit(ExitId(0)));
    run_until(&mut original, 23.0);
    original.send(Command::StartFire { floor: FloorId(0), at: Point { x: 20.0, y: 3.0 }, growth: Growth::Fast });
    original.run();
    assert_eq!(original.fires().len(), 1);
    assert_eq!(original.command_log().iter().map(|logged| logged.tick).collect::<Vec<_>>(), [160, 420, 460]);

    let mut replay = start(&scene);
    for logged in original.command_log() {
        while replay.tick() < logged.tick {
            replay.step();
        }
        replay.send(logged.command);
    }
    replay.run();
    assert_eq!(replay.state_hash(), original.state_hash());
    assert_ne!(run(&scene).summary.state_hash, original.state_hash());
}
