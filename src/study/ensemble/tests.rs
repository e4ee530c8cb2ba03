use super::*;
use crate::analysis::Measure;
use crate::export::{Topic, TraceStyle};
use crate::polling::wait_until;
use crate::scene::Document;
use crate::sim::{Command, ExitId};

const SEEDS: Seeds = Seeds { first: 7, count: 5 };
const TWO_DOORS: &str = r#"walkable: [Rect(0, 0, 16, 4)], crowds: [Crowd(area: Rect(2, 0, 6, 4), count: 8)],
    exits: [Exit(name: "Near", area: Rect(0, 0, 0.5, 4)), Exit(name: "Far", area: Rect(15.5, 0, 16, 4))]"#;
const LOOP: &str = "loops: [Loop(from: (0, 1), to: (10, 1), width: 2)],
    crowds: [Crowd(area: Rect(0, 0, 10, 2), count: 3, speed: Fixed(1), direction: (1, 0))]";

fn run_of(floor: &str) -> Simulation {
    let text = format!("Scene(version: 1, duration: 120, floors: [Floor({floor})])");
    Simulation::new(&Document::from_ron("test.ron", &text).unwrap().scene).unwrap()
}

fn start(variants: Vec<EnsembleVariant>, seeds: Seeds, threads: usize) -> Ensemble {
    Ensemble::start(variants, seeds, Workers { threads, simd: Simd::default() })
}

fn finished(ensemble: Ensemble) -> Ensemble {
    wait_until("the last run", || !ensemble.is_running());
    ensemble
}

fn closing(exits: &[u16]) -> Simulation {
    let mut run = run_of(TWO_DOORS);
    exits.iter().for_each(|&exit| run.send(Command::CloseExit(ExitId(exit))));
    run.run();
    run
}

#[test]
fn what_was_done_to_a_run_is_done_with_every_seed() {
    let (plain, detour) = (closing(&[]), closing(&[0]));
    let variants = vec![EnsembleVariant::of_run("Open", &plain), EnsembleVariant::of_run("Closed", &detour)];
    let ensemble = finished(start(variants, Seeds { first: 1, count: 5 }, 2));
    let results = ensemble.results();
    let times_s = |variant| results.runs_of(variant).map(|run| run.measure(Measure::TimeToEmpty).unwrap());
    assert_eq!([0, 1].map(|variant| times_s(variant).next()), [Some(plain.time_s()), Some(detour.time_s())]);
    assert!(times_s(0).zip(times_s(1)).all(|(open_s, closed_s)| closed_s > open_s + 2.0));

    let lag_s = (times_s(1).sum::<f64>() - times_s(0).sum::<f64>()) / 5.0;
    let findings = results.findings(results.usual_measure());
    assert!(
        findings[0].starts_with("Open: Time to empty ") && findings[0].contains("median of 5 runs"),
        "{findings:?}"
    );
    assert!(findings[2].contains(&format!("{lag_s:.1} s higher")) && findings[2].contains("more than chance"));

    let chart = results.chart(Topic::PeopleOut);
    let medians: Vec<_> = chart.traces.iter().filter(|trace| trace.style == TraceStyle::BoldLine).collect();
    assert_eq!((chart.traces.len(), medians[1].label.as_str(), medians[1].colour), (12, "Closed", 1));
    assert!(medians.iter().all(|median| median.points.last().unwrap()[1] == 8.0));
}

#[test]
fn runs_that_end_with_people_inside_have_no_time() {
    let ensemble = finished(start(vec![EnsembleVariant::of_run("", &closing(&[0, 1]))], SEEDS, 1));
    assert_eq!(
        ensemble.results().findings(Measure::TimeToEmpty),
        ["In 5 of 5 runs not everyone got out; at worst 0.0 % did."]
    );
}

#[test]
fn a_run_without_exits_is_judged_by_its_speed() {
    let ensemble = finished(start(vec![EnsembleVariant::of_run("", &run_of(LOOP))], SEEDS, 1));
    let results = ensemble.results();
    assert_eq!((results.done(), results.usual_measure()), (5, Measure::Speed));
    assert!((results.statistics(0, Measure::Speed).median.unwrap() - 1.0).abs() < 0.05);
}

#[test]
fn it_starts_before_the_site_is_built_and_reports_why_there_is_none() {
    let (allow, allowed) = std::sync::mpsc::channel();
    let variant =
        EnsembleVariant::to_build("", move || allowed.recv().map(|()| Err(InputError::plain("no floor"))).unwrap());
    let ensemble = start(vec![variant], SEEDS, 1);
    assert!(
        ensemble.is_running() && ensemble.error().is_none() && ensemble.results().chart(Topic::Gaps).traces.is_empty()
    );
    allow.send(()).unwrap();
    assert!(finished(ensemble).error().unwrap().to_string().contains("no floor"));
}

#[test]
fn dropping_it_stops_the_runs() {
    let ensemble = start(vec![EnsembleVariant::of_run("", &run_of(LOOP))], Seeds { first: 1, count: 1000 }, 2);
    let shared = Arc::clone(&ensemble.shared);
    wait_until("the first run", || shared.results.done() > 0);
    drop(ensemble);
    let done = shared.results.done();
    wait_until("the threads to end", || Arc::strong_count(&shared) == 1);
    assert!(shared.results.done() <= done + 2, "each thread may end the step that it is in");
}
