//! What the tests in `src/tests` need too.

use std::path::{Path, PathBuf};

use muster::analysis::{Record, Summary};
use muster::scene::{Document, Override};
use muster::sim::Frame;
use muster::{Scene, Simulation, import};
use rayon::prelude::*;

pub const BOTH_MODELS: [&str; 2] = ["model: SocialForce,", "model: Panic,"];
pub const EVERY_MODEL: [&str; 5] = ["model=SocialForce", "model=Panic", "model=FloorField", "model=Disc", "model=Flow"];

/// A scene of one floor. Both arguments are lists of RON fields.
pub fn scene_text(settings: &str, floor: &str) -> String {
    format!("Scene(version: 1, {settings} floors: [Floor({floor})])")
}

pub fn scene(settings: &str, floor: &str) -> Scene {
    parse(&scene_text(settings, floor))
}

pub fn parse(text: &str) -> Scene {
    Document::from_ron("test.ron", text).unwrap_or_else(|error| panic!("{error}")).scene
}

/// A bundled scene or a file, with `PATH=VALUE` changes.
pub fn open(name: impl AsRef<Path>, changes: &[&str]) -> Scene {
    let mut document = import::open(name.as_ref()).unwrap_or_else(|error| panic!("{error}"));
    for change in changes {
        document.set(&change.parse::<Override>().unwrap()).unwrap_or_else(|error| panic!("{error}"));
    }
    document.scene
}

pub fn changed<T>(mut value: T, change: impl FnOnce(&mut T)) -> T {
    change(&mut value);
    value
}

pub fn start(scene: &Scene) -> Simulation {
    Simulation::new(scene).unwrap_or_else(|error| panic!("{error}"))
}

pub fn run_until(simulation: &mut Simulation, time_s: f64) -> Frame {
    while simulation.time_s() < time_s {
        simulation.step();
    }
    simulation.frame()
}

pub struct Run {
    pub summary: Summary,
    pub record: Record,
}

impl Run {
    pub fn counts(&self) -> Vec<usize> {
        self.summary.exits.iter().map(|exit| exit.count).collect()
    }

    #[track_caller]
    pub fn assert_everyone_left(&self) {
        assert_eq!(self.summary.headcount.evacuated, self.summary.headcount.people, "{}", self.summary.verdict());
    }
}

pub fn run(scene: &Scene) -> Run {
    finish(start(scene))
}

pub fn finish(mut simulation: Simulation) -> Run {
    let record = Record::of_whole_run(&mut simulation);
    Run { summary: Summary::of(&simulation, &record), record }
}

/// Runs to the end, showing `look` the first frame and the one after every step.
pub fn watch(scene: &Scene, mut look: impl FnMut(&Frame)) -> Run {
    inspect(scene, |simulation| look(&simulation.frame()))
}

/// The same, with the whole simulation.
pub fn inspect(scene: &Scene, mut look: impl FnMut(&Simulation)) -> Run {
    let mut simulation = start(scene);
    let mut record = Record::start(&simulation);
    look(&simulation);
    while simulation.ending().is_none() {
        simulation.step();
        record.observe(&simulation);
        look(&simulation);
    }
    Run { summary: Summary::of(&simulation, &record), record }
}

/// The mean time to get everyone out, over seeds from 1.
pub fn mean_time_s(scene: &Scene, seeds: u64) -> f64 {
    let site = start(scene).site().clone();
    let runs: Vec<Run> = (1..=seeds).into_par_iter().map(|seed| finish(Simulation::on_site(&site, seed))).collect();
    runs.iter().for_each(Run::assert_everyone_left);
    runs.iter().map(|run| run.summary.time_s).sum::<f64>() / seeds as f64
}

pub fn shared_data(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data").join(file)
}

#[track_caller]
pub fn assert_mentions(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "`{phrase}` is missing from:\n{text}");
    }
}

/// A folder to work in.
pub struct Workplace(pub(super) tempfile::TempDir);

impl Workplace {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}

/// Six people in a small room with one door: a run takes a few milliseconds.
pub const SMALL_ROOM: &str = r#"walkable: [Rect(0, 0, 6, 4), Rect(6, 1.5, 7, 2.5)],
    exits: [Exit(name: "Door", area: Rect(6.5, 1.5, 7, 2.5))], crowds: [Crowd(area: Rect(0, 0, 5, 4), count: 6)],"#;

pub type Luck = rand::rngs::Xoshiro256PlusPlus;

/// Tries so many seeded cases, or those that `MUSTER_CASES` names, such as `0..5000`. All that fail are listed.
pub fn for_each_case(usually: u64, try_case: impl Fn(&mut Luck)) {
    let cases = std::env::var("MUSTER_CASES").map_or(0..usually, |range| {
        let (first, end) = range.split_once("..").expect("MUSTER_CASES is a range, such as 0..5000");
        first.parse().unwrap()..end.parse().unwrap()
    });
    let fails = |&case: &u64| {
        let attempt = std::panic::AssertUnwindSafe(|| try_case(&mut rand::SeedableRng::seed_from_u64(case)));
        std::panic::catch_unwind(attempt).inspect_err(|_| eprintln!("that was case {case}")).is_err()
    };
    let failed: Vec<u64> = cases.filter(fails).collect();
    assert!(failed.is_empty(), "these cases failed: {failed:?}");
}

/// Far from the origin, with corners to cut: people come down a switchback, and leave round a thin wall and a column.
pub const TWO_FLOORS: &str = r#"Scene(version: 1, floors: [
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

pub const TRACKS_HEADER: &str = "# framerate: 10 fps\n# id frame x/m y/m z/m\n";

/// Six people set off two seconds apart and walk 11 m at 1 m/s. Those with even ids go east, the others west.
fn two_way_rows() -> impl Iterator<Item = (u32, u32, f64, f64)> {
    (0..6).flat_map(|person| {
        (0..=110).map(move |step| {
            let along_m = 0.5 + f64::from(step) / 10.0;
            let (x, y) = if person % 2 == 0 { (along_m, 1.0) } else { (12.0 - along_m, 2.0) };
            (10 + person, 500 + 20 * person + step, x, y)
        })
    })
}

pub fn two_way_text(header: &str, row: impl Fn(u32, u32, f64, f64) -> String) -> String {
    two_way_rows().fold(header.to_owned(), |text, (id, frame, x, y)| text + &row(id, frame, x, y) + "\n")
}

pub fn two_way_tracks() -> String {
    two_way_text(TRACKS_HEADER, |id, frame, x, y| format!("{id} {frame} {x:.2} {y:.2} 1.75"))
}
