//! Lifts, escalators and a heeling deck, against calculations by hand.

use super::{Case, CaseRun, CaseRunner, CheckResults};
use crate::analysis::steady_flow_per_s;
use crate::scene::Override;
use crate::sim::{Activity, Frame};

pub(super) const CASES: &[Case] = &[
    Case { scene: "lift", check: lift },
    Case { scene: "escalator", check: escalator },
    Case { scene: "heeled-corridor", check: heeled_corridor },
];
const TOLERANCE: f64 = 0.05;

fn in_the_car(frame: &Frame) -> f64 {
    frame.people.iter().filter(|person| person.activity == Activity::InLift).count() as f64
}

fn lift(case: &CaseRunner) -> CheckResults {
    let (people, capacity) = (65.0, 13.0);
    // 30 m at 1.6 m/s and 1 m/s²; the doors move four times in 2.5 s, and each person takes 1 s in and 1 s out.
    let round_trip_s = 2.0 * (30.0 / 1.6 + 1.6 / 1.0) + 4.0 * 2.5 + 2.0 * capacity;
    let runs = case.run_with_frames(&[])?;
    let brought_s = |run: &CaseRun, trips| run.frames.iter().find(|it| it.lifts[0].trips == trips).map(|it| it.time_s);
    let measured_s = runs.figures(|run| Some((brought_s(run, 5)? - brought_s(run, 1)?) / 4.0)).mean();
    let fullest = runs.figures(|run| run.frames.iter().map(in_the_car).reduce(f64::max)).worst();

    // The first load is on its way down.
    let fails = Override::new("floors.0.lifts.0.fails", 48);
    let alone = case.run_with_frames(std::slice::from_ref(&fails))?;
    let is_whole = |run: &CaseRun| {
        let last = run.frames.last().filter(|last| in_the_car(last) == 0.0 && run.count(0) == capacity);
        last.is_some_and(|last| last.people.len() as f64 == people - capacity)
    };
    let stairs = Override::new("floors.1.stairwells", "[Stairwell(area: Rect(0, 6, 2, 8), leads: Down)]");
    let helped = case.run(&[fails, stairs])?;
    let [out, out_by_stairs] = [&alone, &helped].map(|runs| runs.figures(|run| Some(run.count(0))).mean());
    Ok(vec![
        case.within("Lift, round trip", measured_s, round_trip_s, "s", TOLERANCE),
        case.within("Lift, floor cleared", runs.mean_time_s(), people / capacity * round_trip_s, "s", TOLERANCE),
        case.row("Lift, fullest car", "13 people", format!("{fullest} people"), fullest == capacity),
        case.row("Lift fails, no stairs", "13 out, 52 upstairs", format!("{out} out"), alone.0.iter().all(is_whole)),
        case.row("Lift fails, with stairs", "65 out", format!("{out_by_stairs} out"), out_by_stairs == people),
    ])
}

fn escalator(case: &CaseRunner) -> CheckResults {
    let flow_per_s = |changes: &[Override]| {
        case.run(changes).map(|runs| runs.figures(|run| steady_flow_per_s(&run.record.departures_s())).mean())
    };
    let alone = case.run_with_frames(&[Override::new("people", 1)])?;
    let ride_s = alone.figures(|run| {
        let is_riding = |it: &&Frame| it.people.first().is_some_and(|it| (0.01..5.99).contains(&it.elevation_m));
        let mut riding = run.frames.iter().filter(is_riding).map(|frame| frame.time_s);
        Some(riding.next_back()? - riding.next()?)
    });
    let stopped = flow_per_s(&[Override::new("floors.0.stairs.0.stops", 0)])?;
    let as_a_stair = flow_per_s(&[Override::new("floors.0.stairs.0.kind", "Straight")])?;
    Ok(vec![
        case.within("Escalator, ride", ride_s.mean(), 10.4_f64.hypot(6.0) / 0.5, "s", TOLERANCE),
        case.within("Escalator, flow (EN 115)", flow_per_s(&[])?, 6000.0 / 3600.0, "/s", TOLERANCE),
        case.within("Escalator, stopped, as a stair", stopped, as_a_stair, "/s", TOLERANCE),
    ])
}

fn heeled_corridor(case: &CaseRunner) -> CheckResults {
    let speed_m_s = case.run_with_frames(&[])?.figures(|run| {
        let walker = run.frames.iter().find(|frame| frame.time_s >= 10.0)?.people.first()?;
        Some(walker.velocity.length().into())
    });
    // A quarter of the way from 0.9 at 15 degrees to 0.05 at 35.
    Ok(vec![case.within("Heel of 20 degrees, speed", speed_m_s.mean(), 1.33 * 0.6875, "m/s", 0.01)])
}
