//! What `muster sweep` works out.

use crate::support::*;

fn numbers(table: &str, name: &str) -> Vec<f64> {
    column(table, name).iter().filter(|cell| !cell.is_empty()).map(|cell| cell.parse().unwrap()).collect()
}

#[track_caller]
fn assert_near(figure: &serde_json::Value, expected: f64) {
    assert!((figure.as_f64().unwrap() - expected).abs() < 1e-3, "{figure} is not {expected}");
}

#[test]
fn every_combination_is_run_and_each_row_is_what_a_single_run_gives() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    let speed = "floors.0.crowds.0.speed";
    place.run(&format!(
        "sweep scene.ron --seeds 2 --seed 7 --set {speed}=Fixed(1),Uniform(1,2) --model panic,floor-field --out out"
    ));
    let table = place.read("out/runs.csv");
    let [speeds, models, seeds, hashes, times_s] =
        [speed, "model", "seed", "state_hash", "time_s"].map(|name| column(&table, name));
    assert_eq!(column(&table, "variant").concat(), "11223344");
    assert_eq!(seeds.concat(), "78787878");
    assert_eq!([&speeds[2], &models[2], &speeds[4], &models[4]], ["Fixed(1)", "floor-field", "Uniform(1,2)", "panic"]);
    for row in 0..8 {
        let flags = format!("--seed {} --model {} --set {speed}={}", seeds[row], models[row], speeds[row]);
        let alone = place.run(&format!("run scene.ron --json {flags}")).json();
        assert_eq!(
            (alone["state_hash"].as_str(), alone["time_s"].to_string()),
            (Some(&*hashes[row]), times_s[row].clone())
        );
    }
}

#[test]
fn the_statistics_are_those_of_the_table() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    let printed = place.run("sweep scene.ron --seeds 21 --people 6,12 --out out --json");
    assert_eq!(printed.stdout, place.read("out/sweep.json"));
    let all_s = numbers(&place.read("out/runs.csv"), "time_s");
    let mut times_s = all_s[21..].to_vec();
    times_s.sort_by(f64::total_cmp);
    let mean_s = times_s.iter().sum::<f64>() / 21.0;
    let deviation_s = (times_s.iter().map(|time_s| (time_s - mean_s).powi(2)).sum::<f64>() / 20.0).sqrt();

    let second = &printed.json()["variants"][1];
    assert_near(&second["time_s"]["mean"], mean_s);
    assert_near(&second["time_s"]["deviation"], deviation_s);
    assert_near(&second["time_s"]["mean_interval"]["high"], mean_s + 2.086 * deviation_s / 21.0_f64.sqrt());
    assert_near(&second["time_s"]["median"], times_s[10]);
    assert_near(&second["time_s"]["p95"], times_s[19]);
    assert_near(&second["longer_than_first_s"]["mean"], mean_s - all_s[..21].iter().sum::<f64>() / 21.0);
    let end = second["curve"].as_array().unwrap().last().unwrap();
    assert_near(&end["mean_s"], mean_s);
    assert_near(&end["latest_s"], times_s[20]);
    assert_eq!(numbers(&place.read("out/histogram.csv"), "runs").iter().sum::<f64>(), 42.0);
    assert_eq!(numbers(&place.read("out/statistics.csv"), "p95_s")[1], times_s[19]);
    assert!(second["imo"].is_null());
}

#[test]
fn unfinished_runs_are_counted_and_never_averaged_in() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    place.run("sweep scene.ron --seeds 20 --out whole");
    let mut times_s = numbers(&place.read("whole/runs.csv"), "time_s");
    times_s.sort_by(f64::total_cmp);
    let cut_off_s = times_s[13];
    times_s.retain(|&time_s| time_s <= cut_off_s);
    assert!(times_s.len() < 19);

    // With two seats, every run ends early.
    let flags = format!("--seeds 20 --duration {cut_off_s} --set floors.0.exits.0.capacity=6,2 --out cut");
    let results = place.run(&format!("sweep scene.ron {flags} --json")).json();
    let [cut, short_of_seats] = [0, 1].map(|variant| &results["variants"][variant]);
    assert_eq!(cut["unfinished_by"]["time_limit"], 20 - times_s.len());
    assert_near(&cut["time_s"]["mean"], times_s.iter().sum::<f64>() / times_s.len() as f64);
    assert_near(&cut["time_s"]["median"], times_s[9].midpoint(times_s[10]));
    assert!(cut["time_s"]["p95"].is_null());
    assert_eq!(short_of_seats["unfinished"], 20);
    assert!(short_of_seats["time_s"]["mean"].is_null() && short_of_seats["longer_than_first_s"].is_null());
    assert_eq!(numbers(&place.read("cut/runs.csv"), "everyone_out_s").len(), times_s.len());
    assert_mentions(
        &place.read("cut/report.html"),
        &["In none of the 2 variants", "Runs that did not finish", "the exits have 2 seats for 6 people"],
    );
}

#[test]
fn a_ship_gets_the_imo_total_against_its_limit() {
    let place = Workplace::with_scene("", &SMALL_ROOM.replace(r#""Door","#, r#""Boat", kind: Boat,"#));
    let sweep = |flags: &str| place.run(&format!("sweep scene.ron --json {flags}")).json()["variants"][0].clone();
    let few = sweep("--seeds 10 --out out");
    assert_near(&few["imo"]["total_min"], 1.25 * few["time_s"]["p95"].as_f64().unwrap() / 60.0 + 20.0);
    assert!(few["imo"]["within_limit"] == true && few["imo"]["enough_runs"] == false);
    let strict = sweep("--seeds 50 --out out --imo-launching 15 --imo-limit 10");
    assert!(strict["imo"]["within_limit"] == false && strict["imo"]["enough_runs"] == true);
    assert_mentions(&place.read("out/report.html"), &["over its limit of 10 min"]);
    let stranded = sweep("--seeds 2 --out stranded --set floors.0.exits.0.capacity=5");
    assert!(stranded["imo"]["total_min"].is_null() && stranded["imo"]["within_limit"] == false);
}

#[test]
fn a_mistake_in_any_variant_is_refused_before_anything_is_written() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    for (flags, phrase) in [
        ("--seeds 2 --set routing=Nearest,Quikest", "Quickest"),
        ("--seeds 2 --set time_step=0.05,5", "out of range"),
        ("--seeds 2 --set alarm=1,,2", "missing"),
        ("--seeds 0", "--seeds"),
        ("--seeds 4000000000", "limit"),
        ("--seeds 2 --shard 0/2", "K from 1"),
        ("--seeds 2 --shard 3/2", "K from 1"),
    ] {
        place.assert_refuses(&format!("sweep scene.ron --out out {flags}"), &[phrase]);
    }
    assert!(!place.path("out").exists());
}
