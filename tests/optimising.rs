//! `muster optimise`, from the command to its files.

use muster::sim::Site;
use serde_json::Value;

use crate::support::*;

const QUICK: &str = "--evaluations 50 --seeds 2 --fresh-seeds 3 --people 8";
const RESULTS: [&str; 4] = ["best.ron", "designs.csv", "optimise.json", "fitness.svg"];

impl Workplace {
    fn optimise(&self, arguments: &str) -> Printed {
        Printed::by(&mut self.command(&format!("optimise --json {arguments}")))
    }

    fn results(&self, folder: &str) -> [String; 4] {
        RESULTS.map(|name| self.read(&format!("{folder}/{name}")))
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

fn places(things: &Value) -> Vec<[f64; 2]> {
    things.as_array().unwrap().iter().map(|thing| [0, 1].map(|axis| number(&thing["at"][axis]))).collect()
}

#[test]
fn both_optimisers_find_the_best_design_of_a_room_that_can_be_enumerated() {
    let place = Workplace::empty();
    std::fs::write(place.path("scene.ron"), include_str!("fixtures/enumerable-room.ron")).unwrap();
    let all = place.optimise("scene.ron --method exhaustive --evaluations 1000 --out all").json();
    // One to four of twelve slots, less the baseline.
    assert_eq!(all["evaluations"], 12 + 66 + 220 + 495 - 1);
    assert!(number(&all["best"]["search"]["fitness"]) < number(&all["runners_up"][0]["search"]["fitness"]));
    // A search that sees only some of the designs can miss the best, so most seeds must find it.
    for method in ["ga", "pso"] {
        let finds_it = |seed: &u32| {
            let arguments = format!("scene.ron --method {method} --seed {seed} --out {method}{seed}");
            place.optimise(&arguments).json()["best"]["openings"] == all["best"]["openings"]
        };
        assert_eq!((1..=3).filter(finds_it).take(2).count(), 2, "{method}");
    }
}

#[test]
fn the_written_scene_gives_the_reported_times_on_the_common_and_on_the_fresh_seeds() {
    let place = Workplace::empty();
    let result = place.optimise(&format!("evolve-room --out found {QUICK}")).json();
    assert_eq!((&result["door_slots"], &result["evaluations"]), (&26.into(), &50.into()));
    let mean_s = |file: &str, seeds: &[u64]| {
        let time_s = |seed| run(&open(place.path(file), &[&format!("seed={seed}")])).summary.time_s;
        seeds.iter().map(time_s).sum::<f64>() / seeds.len() as f64
    };
    let best = &result["best"];
    assert!((mean_s("found/best.ron", &[1, 2]) - number(&best["search"]["time_s"])).abs() < 1e-5);
    assert!((mean_s("found/best.ron", &[3, 4, 5]) - number(&best["fresh"]["time_s"])).abs() < 1e-5);
    assert!(number(&best["saves_s"]["mean"]) > 0.0);
    assert!(place.read("found/best.ron").lines().count() < 50, "{}", place.read("found/best.ron"));
}

#[test]
fn threads_kills_and_a_raised_budget_leave_the_result_as_it_is() {
    let place = Workplace::empty();
    let arguments = |rest: &str| format!("evolve-room --method pso --seeds 2 --fresh-seeds 3 --people 8 {rest}");
    place.optimise(&arguments("--evaluations 60 --out plain --threads 1")).json();

    let endless = format!("optimise {}", arguments("--evaluations 100000 --out killed --threads 3"));
    let mut search = place.begin_study(place.command(&endless), "killed", 40);
    search.kill().unwrap();
    search.wait().unwrap();
    for evaluations in [45, 60] {
        place.optimise(&arguments(&format!("--evaluations {evaluations} --out killed --threads 2"))).json();
    }
    assert_eq!(place.results("killed"), place.results("plain"));

    let journal = place.read("killed/study.journal");
    place.optimise(&arguments("--evaluations 60 --out killed")).json();
    assert_eq!(place.read("killed/study.journal"), journal, "a run was made again");
}

#[test]
fn the_pareto_front_holds_exactly_the_designs_that_none_dominates() {
    let place = Workplace::empty();
    let result = place.optimise(&format!("evolve-room --method nsga2 --out found {QUICK}")).json();
    let rows: Vec<csv::StringRecord> =
        csv::Reader::from_path(place.path("found/designs.csv")).unwrap().records().map(Result::unwrap).collect();
    let costs = |row: &csv::StringRecord| [1, 6, 7].map(|column| row[column].parse::<f64>().unwrap());
    for row in &rows {
        let is_better = |other: [f64; 3]| other != costs(row) && other.iter().zip(costs(row)).all(|(a, b)| *a <= b);
        assert_eq!(&row[10] == "true", !rows.iter().map(costs).any(is_better), "{row:?}");
    }
    let front = result["front"].as_array().unwrap();
    assert!(front.len() > 2);
    for design in front {
        run(&open(place.path(&format!("found/designs/design-{}.ron", design["design"])), &[])).assert_everyone_left();
    }
}

#[test]
fn a_plan_that_says_nothing_gets_doors_in_its_outer_walls_and_keeps_its_exit() {
    // A slanting room with real walls, far from the origin, whose crowd stands far from its one door.
    let place = Workplace::with_scene(
        r#"name: "<b>=1+1</b>","#,
        r#"name: "=cmd()", parts: [Part(at: (500000, 6000000), turn: 30, walkable: [Rect(12, 0, 14, 3)],
           rooms: [Room(area: Rect(0, 0, 12, 3), thickness: 0.3)], doors: [Door(at: (12, 1.5))],
           exits: [Exit(name: "Door 1", area: Rect(13, 0, 14, 3))], crowds: [Crowd(area: Rect(0, 0, 2, 3), count: 6)])]"#,
    );
    let result = place.optimise("scene.ron --out found --evaluations 30 --seeds 1 --fresh-seeds 2").json();
    assert_eq!(result["door_slots"], 11 + 2 + 11);
    let best = open(place.path("found/best.ron"), &[]);
    assert_eq!(Site::new(&best).unwrap().warnings(), []);
    let counts = run(&best).counts();
    assert_eq!((counts.iter().sum::<usize>(), counts.last()), (6, Some(&0)), "{counts:?}");
    let report = place.read("found/report.html");
    assert!(report.contains("&lt;b&gt;=1+1") && !report.contains("<b>"));
}

#[test]
fn a_chosen_inner_wall_gets_a_door_and_no_exit() {
    // The only way from the left room to the right one is at the far end of their wall.
    let place = Workplace::with_scene(
        "optimise: Optimise(walls: [DoorWall(along: [(3, 0), (3, 6)])], most_doors: 1, seeds: 1, fresh_seeds: 1),",
        r#"rooms: [Room(area: Rect(0, 0, 3, 8)), Room(area: Rect(3, 0, 6, 8))], doors: [Door(at: (3, 7.3))],
           exits: [Exit(name: "Out", area: Rect(5, 0, 6, 1))], crowds: [Crowd(at: [(1, 0.6)], speed: Fixed(1))]"#,
    );
    let result = place.optimise("scene.ron --method exhaustive --out found").json();
    assert_eq!((&result["door_slots"], &result["best"]["openings"][0]["is_exit"]), (&5.into(), &false.into()));
    assert!(places(&result["best"]["openings"])[0][1] < 1.5, "{result}");
    assert!(number(&result["best"]["saves_s"]["mean"]) > 8.0, "{result}");
}

#[test]
fn a_column_that_blocks_the_way_is_not_taken_for_a_quick_end() {
    let place = Workplace::with_scene(
        "optimise: Optimise(columns: [ColumnArea(area: Rect(1.9, 0.4, 4.1, 0.6), spacing: 1)], seeds: 1, fresh_seeds: 1),",
        r#"walkable: [Rect(0, 0, 6, 1)], exits: [Exit(name: "Out", area: Rect(5, 0, 6, 1))],
           crowds: [Crowd(at: [(0.5, 0.5)])]"#,
    );
    let result = place.optimise("scene.ron --method exhaustive --out found").json();
    assert_eq!((&result["column_places"], &result["evaluations"]), (&3.into(), &7.into()));
    assert_eq!((places(&result["best"]["columns"]), &result["best"]["design"]), (vec![], &0.into()));
    let blocked = &result["runners_up"][0];
    assert_eq!((&blocked["search"]["time_s"], &blocked["fresh_unfinished"]), (&Value::Null, &1.into()));
}

#[test]
fn bad_input_is_refused_and_other_results_are_left_alone() {
    let place = Workplace::empty();
    place.optimise("evolve-room --out found --evaluations 2 --seeds 1 --fresh-seeds 1").json();
    let before = place.results("found");
    for (arguments, phrase) in [
        ("evolve-room --out found --method pso --seeds 1", "--method is `ga` there"),
        ("evolve-room --out found --seeds 1 --fitness b", "a different study"),
        ("evolve-room --out new --evaluations 0", "--evaluations 0"),
        ("evolve-room --out new --people 0", "no people"),
        ("evolve-room --out new --method exhaustive", "more than 400 designs"),
        ("evolve-room --out new --set optimise.door_width=9", "no wall here has room"),
        ("evolve-room --out new --set optimise.walls=[(along:[(2,2),(5,2)])]", "optimise.walls[0]"),
        ("evolve-room --out new --set optimise.walls=[(floor:\"Grund\")]", "did you mean `Ground`?"),
        ("column-room --out new --set optimise.columns.0.area=Rect(20,0,22,2)", "no clear floor"),
        ("column-room --out new --set optimise.keep_exits=false", "nobody can leave"),
    ] {
        let printed = place.optimise(arguments);
        assert_eq!((printed.code, printed.stdout.as_str()), (2, ""), "{arguments}: {}", printed.stderr);
        assert_mentions(&printed.stderr, &[phrase]);
    }
    assert!(!place.path("new").exists());
    assert_eq!(place.results("found"), before);
}
