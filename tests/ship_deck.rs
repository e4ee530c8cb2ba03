//! Other people's picture plans: deck 6 of the Costa Voyager, a ship of eleven decks, and a building.

use std::fs::File;
use std::io::BufReader;

use muster::Scene;
use muster::sim::Ending;
use rayon::prelude::*;

use crate::support::*;

const METRES_PER_PIXEL: f64 = 0.14;

fn configuration(number: u32, changes: &[&str]) -> Scene {
    open(shared_data(&format!("ship-deck/costa_voyager_{number}.conf")), changes)
}

/// Whether a point is on a black pixel, which is judged without the importer.
fn wall_test() -> impl Fn(f64, f64) -> bool {
    let mut decoder =
        png::Decoder::new(BufReader::new(File::open(shared_data("ship-deck/costa_voyager_deck6.png")).unwrap()));
    decoder.set_transformations(png::Transformations::EXPAND);
    let mut reader = decoder.read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let info = reader.next_frame(&mut pixels).unwrap();
    move |x, y| {
        let row = info.height as usize - 1 - (y / METRES_PER_PIXEL) as usize;
        pixels[row * info.line_size + (x / METRES_PER_PIXEL) as usize * info.color_type.samples()..][..3] == [0; 3]
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn everyone_boards_no_boat_is_overfull_and_nobody_is_ever_in_a_wall() {
    let is_wall = wall_test();
    [(11, 700), (22, 700), (33, 350), (44, 350), (66, 350)].into_par_iter().for_each(|(number, people)| {
        let scene = configuration(number, &[]);
        let site = start(&scene).site().clone();
        let run = watch(&scene, |frame| {
            for at in frame.people.iter().map(|person| site.to_scene(person.position)) {
                assert!(!is_wall(at.x, at.y), "configuration {number}: {at} at {} s", frame.time_s);
            }
        });
        assert_eq!(run.summary.headcount.evacuated, people, "configuration {number}");
        assert!(run.summary.exits.iter().all(|boat| boat.count as u32 <= boat.capacity.unwrap()));
    });
}

#[test]
#[ignore = "needs ../shared/data"]
fn runs_with_too_few_seats_end_by_themselves() {
    for (scene, seats, stranded) in
        [(configuration(45, &[]), 440, 160), (open(shared_data("ship-deck/democonfig.conf"), &[]), 35, 20)]
    {
        let summary = run(&scene).summary;
        assert_eq!(
            (summary.ended, summary.headcount.evacuated, summary.headcount.stranded),
            (Some(Ending::NoWayOut), seats, stranded)
        );
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn everyone_boards_under_other_rules_too() {
    for change in ["model=SocialForce", "news=WordOfMouth(range: 2)"] {
        assert!(mean_time_s(&configuration(11, &[change]), 2) < 900.0, "{change}");
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_quickest_way_to_a_boat_beats_the_nearest() {
    let [quickest_s, nearest_s] =
        ["routing=Quickest", "routing=Nearest"].map(|routing| mean_time_s(&configuration(11, &[routing]), 4));
    assert!(quickest_s < nearest_s, "{quickest_s} s and {nearest_s} s");
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_hash_is_the_same_with_any_threads_and_without_vector_instructions() {
    let hash = |flags: &[&str]| {
        let printed = Printed::by(
            muster().args(["run", "--json"]).arg(shared_data("ship-deck/costa_voyager_11.conf")).args(flags),
        );
        printed.json()["state_hash"].as_str().unwrap().to_owned()
    };
    assert_eq!(hash(&["--threads", "1", "--simd", "off"]), hash(&["--threads", "3"]));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_ship_of_eleven_decks_is_evacuated_with_nobody_left_stuck() {
    let summary = run(&open(shared_data("ship-11-decks/run1_standard_small_outflow.conf"), &[])).summary;
    let headcount = summary.headcount;
    assert!(headcount.people == 4400 && headcount.evacuated >= 4356 && headcount.inside == 0, "{}", summary.verdict());
    assert_eq!(summary.stranded_at.iter().map(|spot| spot.count).sum::<u32>(), headcount.stranded);
    assert!(summary.exits.len() == 26 && summary.exits.iter().all(|boat| boat.count <= 180));
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_building_of_two_floors_is_evacuated() {
    assert_eq!(run(&open(shared_data("two-floors/config1.conf"), &[])).counts(), [200]);
}
