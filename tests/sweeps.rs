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
    assert!(second["imo"].is_null() && second["preset"] == "Laboratory");
    assert_mentions(&place.read("out/report.html"), &["with the laboratory preset"]);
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
fn the_curve_starts_when_the_first_person_leaves() {
    let place = Workplace::with_scene("alarm: 100,", &SMALL_ROOM.replace("count: 6", "count: 50"));
    let variant = &place.run("sweep scene.ron --seeds 1 --out out --json").json()["variants"][0];
    let first_s = place.run("run scene.ron --json").json()["exits"][0]["first_s"].as_f64().unwrap();
    assert_near(&variant["first_out_s"], first_s);
    assert!(first_s > 100.0 && variant["curve"][0]["earliest_s"].as_f64() >= Some(first_s));
    // An axis that began at 0 s would have this mark, which the 50 people do not reach.
    assert!(!place.read("out/curves.svg").contains(">80<"));
}

#[test]
fn a_run_is_finished_when_the_last_person_is_at_a_refuge() {
    let place = Workplace::with_scene("", &with_a_refuge(""));
    let variant = &place.run("sweep scene.ron --seeds 2 --out out --json").json()["variants"][0];
    assert!(variant["finished"] == 2 && variant["mean"]["at_refuge"] == 1.0, "{variant}");
    let arrival_s = place.run("run scene.ron --json").json()["places"][0]["last_s"].as_f64().unwrap();
    let table = place.read("out/runs.csv");
    assert!(arrival_s > 15.0 && (numbers(&table, "everyone_out_s")[0] - arrival_s).abs() < 0.2, "{arrival_s}: {table}");
    assert_eq!(column(&table, "at_refuge"), ["1", "1"]);
    let without = place.run("sweep scene.ron --seeds 2 --set floors.0.places=[] --out without --json").json();
    assert_eq!(without["variants"][0]["finished"], 0);
}

#[test]
fn margins_and_doses_are_those_of_the_single_runs() {
    let smoke = "smoke: [Smoke(area: Rect(0, 0, 7, 4), extinction: 1, carbon_monoxide: 9000, start: 20)],";
    let place = Workplace::with_scene(
        "duration: 100,",
        &format!("{smoke} {}", SMALL_ROOM.replace("count: 6", "count: 6, notices: false")),
    );
    let printed = place.run("sweep scene.ron --seeds 3 --set alarm=0,40 --out out");
    let table = place.read("out/runs.csv");
    let (margins_s, doses) = (numbers(&table, "margin_s"), numbers(&table, "highest_dose"));
    for (row, alarm_s, seed) in [(0, 0, 1), (5, 40, 3)] {
        let alone = place.run(&format!("run scene.ron --json --set alarm={alarm_s} --seed {seed}")).json();
        let zones = alone["tenability"].as_array().unwrap().iter();
        assert_eq!(zones.filter_map(|zone| zone["margin_s"].as_f64()).reduce(f64::min), Some(margins_s[row]));
        assert_near(&alone["fire"]["highest_dose"], doses[row]);
    }
    // The smoke comes at 20 s, and the room takes some 7 s to empty.
    assert!(margins_s[..3].iter().all(|margin_s| (8.0..18.0).contains(margin_s)), "{margins_s:?}");
    assert!(margins_s[3..].iter().all(|margin_s| (-33.0..-22.0).contains(margin_s)), "{margins_s:?}");
    assert!(doses[0] == 0.0 && doses[5] > 0.1, "{doses:?}");

    let results: serde_json::Value = serde_json::from_str(&place.read("out/sweep.json")).unwrap();
    let least_s = margins_s.iter().copied().fold(f64::MAX, f64::min);
    assert_near(&results["variants"][1]["fire"]["least_margin_s"], least_s);
    assert_eq!(column(&place.read("out/statistics.csv"), "untenable_runs"), ["0", "3"]);
    for text in [printed.stdout, place.read("out/report.html")] {
        assert_mentions(
            &text,
            &["In 3 of 6 runs, people were in untenable air", &format!("was {least_s:.0} s"), "FED"],
        );
    }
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
