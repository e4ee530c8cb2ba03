//! Pinned state hashes. A commit that moves one says why.

use muster::Scene;
use muster::sim::{Command, Stage, Step};
use rayon::prelude::*;

use crate::support::*;

const OFFICE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/golden/office.ron");
const FIRE: &str = "floors.0.fires=[Fire(at: (5.1, 4.3), start: 2, growth: UltraFast)]";
const SMOKE: &str =
    "floors.1.smoke=[Smoke(area: Rect(0, 0, 14, 8), extinction: 2.5, carbon_monoxide: 60000, start: 5)]";
const HAZARD: &str = "floors.1.hazards=[Hazard(area: Rect(9.2, 2.1, 11.4, 4.6), start: 7.1)]";

struct Case {
    name: &'static str,
    scene: &'static str,
    changes: &'static [&'static str],
    /// Each with its time in seconds.
    commands: &'static [(f64, &'static str)],
    until_s: f64,
}

const fn case(name: &'static str, scene: &'static str, changes: &'static [&'static str], until_s: f64) -> Case {
    Case { name, scene, changes, commands: &[], until_s }
}

const CASES: [Case; 13] = [
    case("room", "one-room", &[], 30.0),
    case("crush", "panic-room", &["crush.injuries=true", "crush.pressure=600"], 12.0),
    case("loop", "rimea-4", &[], 8.0),
    case("design-stair", "design-stair", &[], 40.0),
    case("strolling", "gallery", &["alarm=15"], 50.0),
    case("large-crowd", "gallery", &["alarm=1", "people=1100"], 16.0),
    case("office", OFFICE, &[], 70.0),
    case("nearest", OFFICE, &["routing=Nearest", "social_force.preset=Regulatory"], 40.0),
    case("fire", OFFICE, &[FIRE], 110.0),
    case("smoke", OFFICE, &[SMOKE, HAZARD, "news=Circle(speed: 3)"], 60.0),
    Case {
        commands: &[
            (8.0, "CloseExit(ExitId(0))"),
            (21.0, "OpenExit(ExitId(0))"),
            (23.0, "StartFire(floor: FloorId(0), at: (20, 3), growth: Fast)"),
        ],
        ..case("boats", "two-boats", &[], 60.0)
    },
    Case {
        commands: &[
            (3.0, "ShutDoor(DoorId(0))"),
            (4.0, "MoveVisitor(footing: 0, position: (12.0, 3.0), velocity: (0.5, 0.0), gaze: (0.0, 0.0))"),
            (9.0, "Block(floor: FloorId(0), at: (18.3, 2.2), radius_m: 0.7)"),
            (14.0, "RemoveVisitor"),
            (25.0, "OpenDoor(DoorId(0))"),
            (31.0, "ShutDoor(DoorId(1))"),
        ],
        ..case("doors", OFFICE, &[FIRE], 70.0)
    },
    Case {
        commands: &[
            (4.0, "Tune(Routing(Nearest))"),
            (6.0, "Tune(Factors(Factors(speed: 0.7, size: 0.9)))"),
            (8.0, "Tune(FloorField(FloorField(variant: VisualField, sight_radius: 3)))"),
            (20.0, "Tune(Fire(FireModel(fuel: 100.0, draught: 0.5, soot_yield: 0.2)))"),
            (20.0, "Tune(Fire(FireModel(fuel: 70.0, soot_yield: 0.3)))"),
            (30.0, "Tune(Routing(Quickest))"),
        ],
        ..case("tuned", OFFICE, &[FIRE, SMOKE], 70.0)
    },
];

impl Case {
    /// It goes on from a copy now and then, which must change nothing.
    fn hash(&self, model: &str, has_an_own_system: bool) -> String {
        let scene: Scene = open(self.scene, &[self.changes, &[model]].concat());
        let mut simulation = start(&scene);
        if has_an_own_system {
            simulation.add_system(Stage::Measurements, |_: &mut Step| ());
        }
        for (time_s, command) in self.commands {
            run_until(&mut simulation, *time_s);
            simulation.send(ron::from_str::<Command>(command).unwrap());
        }
        for share in [0.6, 0.8, 1.0] {
            simulation = simulation.clone();
            run_until(&mut simulation, share * self.until_s);
        }
        simulation.state_hash().to_string()
    }
}

#[test]
fn every_model_gives_the_pinned_hashes() {
    let line =
        |case: &Case| format!("{:<12} {}\n", case.name, EVERY_MODEL.map(|model| case.hash(model, false)).join(" "));
    let found: String = CASES.par_iter().map(line).collect();
    let pinned = include_str!("golden/hashes.txt").lines().filter(|line| !line.starts_with('#'));
    assert!(found.lines().eq(pinned), "tests/golden/hashes.txt does not have these:\n{found}");
}

/// With a system of a user's, a step leaves nothing out.
#[test]
fn the_systems_that_a_step_leaves_out_would_have_changed_nothing() {
    let further = [
        case("boats", "two-boats", &[], 60.0),
        case("lift", "lift", &[], 90.0),
        case("escalator", "escalator", &[], 40.0),
        case("seats", "lecture-hall", &[], 25.0),
        case("heel", "listing-ship", &["people=150"], 30.0),
        case("helping", "one-room", &["helping.share=0.5", "excitement.spread=0.3"], 20.0),
        case("hazard", OFFICE, &[HAZARD], 30.0),
    ];
    CASES.par_iter().chain(&further).for_each(|case| {
        assert_eq!(case.hash(EVERY_MODEL[0], false), case.hash(EVERY_MODEL[0], true), "{}", case.name);
    });
}
