//! What many tests need.

use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use muster::analysis::{Record, Summary};
use muster::scene::{Document, Override};
use muster::sim::{Activity, Ending, Frame, PersonFrame};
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

/// Holds that everyone is on the floor's side of the nearest wall, and so far from it.
pub fn assert_clear_of_walls(simulation: &Simulation, frame: &Frame, least_m: impl Fn(&PersonFrame) -> f32) {
    for person in frame.people.iter().filter(|person| person.activity != Activity::InStairwell) {
        let walls = simulation.walls_near(person.footing, person.position, 1.0);
        let nearest_m = walls.map(|wall| wall.distance_to(person.position)).fold(1.0, f32::min);
        let is_on_the_floor =
            || person.stair.is_some() || simulation.site().floor(person.floor).walkable.contains(person.position);
        assert!(
            nearest_m >= least_m(person) && (!simulation.tick().is_multiple_of(16) || is_on_the_floor()),
            "{}: {person:?} is {nearest_m} m from a wall at {} s",
            simulation.site().scene().name,
            frame.time_s
        );
    }
}

/// A bundled scene with a change, and with fewer people if it has very many. `None` for the second of two museums.
pub fn light_version(name: &str, change: &str) -> Option<Scene> {
    match name {
        "museum" => None,
        "museum-fire" | "cruise-ship" | "gymnasium" | "rimea-9" | "rimea-11" | "rimea-15" => {
            Some(open(name, &[change, "people=300"]))
        }
        _ => Some(open(name, &[change])),
    }
}

/// Holds that a run of a bundled scene got everyone out who is meant to get out.
#[track_caller]
pub fn assert_ended_as_meant(name: &str, summary: &Summary) {
    let is_as_meant = match summary.ended.unwrap() {
        Ending::EveryoneOut => true,
        Ending::TimeLimit => summary.exits.is_empty() || name == "rimea-7",
        Ending::NoWayOut => ["gallery", "nist-2-6"].contains(&name) && summary.headcount.inside == 0,
        _ => false,
    };
    assert!(is_as_meant, "{name}: {}", summary.verdict());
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

/// The program, with no display.
pub fn muster() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_muster"));
    command.env_remove("DISPLAY");
    command
}

pub struct Printed {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Printed {
    fn from(Output { status, stdout, stderr }: Output) -> Self {
        let [stdout, stderr] = [stdout, stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: status.code().unwrap(), stdout, stderr }
    }
}

impl Printed {
    pub fn by(command: &mut Command) -> Self {
        command.output().unwrap().into()
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        assert_eq!(self.code, 0, "{}", self.stderr);
        serde_json::from_str(&self.stdout).unwrap()
    }
}

#[track_caller]
pub fn assert_mentions(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "`{phrase}` is missing from:\n{text}");
    }
}

pub fn column(table: &str, name: &str) -> Vec<String> {
    let mut reader = csv::Reader::from_reader(table.as_bytes());
    let index = reader.headers().unwrap().iter().position(|header| header == name).unwrap();
    reader.records().map(|row| row.unwrap()[index].to_owned()).collect()
}

/// A folder to work in, which holds `scene.ron`.
pub struct Workplace(tempfile::TempDir);

impl Workplace {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_scene(settings: &str, floor: &str) -> Self {
        let place = Self::empty();
        std::fs::write(place.path("scene.ron"), scene_text(settings, floor)).unwrap();
        place
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The program, with arguments that spaces part.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = muster();
        command.current_dir(self.0.path()).args(arguments.split(' '));
        command
    }

    #[track_caller]
    pub fn run(&self, arguments: &str) -> Printed {
        let printed = Printed::by(&mut self.command(arguments));
        assert_eq!(printed.code, 0, "{}", printed.stderr);
        printed
    }

    pub fn journal_lines(&self, folder: &str) -> usize {
        std::fs::read_to_string(self.path(folder).join("study.journal")).map_or(0, |text| text.lines().count())
    }

    /// Starts a study, and returns once the journal in its folder has so many lines.
    pub fn begin_study(&self, mut command: Command, folder: &str, lines: usize) -> Child {
        let mut study = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        while self.journal_lines(folder) < lines {
            assert!(study.try_wait().unwrap().is_none(), "the study ended by itself");
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        study
    }

    #[track_caller]
    pub fn assert_refuses(&self, arguments: &str, phrases: &[&str]) {
        let printed = Printed::by(&mut self.command(arguments));
        assert_eq!(printed.code, 2, "{arguments}: {}", printed.stderr);
        assert_mentions(&printed.stderr, phrases);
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
