//! Comparisons with crowds that were measured in the laboratory (Seyfried 2009, Kretz 2006, Jülich) and in drills.

use super::{Case, CaseRun, CaseRunner, CaseRuns, CheckResult, CheckResults};
use crate::analysis::{
    AreaSample, Fate, LineCrossing, MEASURED_SPEEDS, PersonRecord, SpeedAtDensity, lane_order, mean, steady_flow_per_s,
};
use crate::scene::{InputError, Override};
use crate::sim::{Frame, PersonId};

pub(super) const CASES: &[Case] = &[
    Case { scene: "measured-door", check: door_flows },
    Case { scene: "measured-exit", check: exit_flows },
    Case { scene: "measured-corridor", check: speed_against_density },
    Case { scene: "measured-two-way", check: two_way_flow },
    Case { scene: "measured-corner", check: full_corner },
    Case { scene: "measured-wide-corner", check: wide_corner },
    Case { scene: "measured-stair", check: merging },
];

#[derive(Clone, Copy)]
struct DoorFlow {
    width_m: f64,
    /// Where several runs were published, the middle of their range.
    per_s: f64,
}

const fn door(width_m: f64, least_per_s: f64, most_per_s: f64) -> DoorFlow {
    DoorFlow { width_m, per_s: (least_per_s + most_per_s) / 2.0 }
}

const DOOR_FLOWS: [DoorFlow; 6] = [
    door(0.5, 1.02, 1.16),
    door(0.8, 1.29, 1.42),
    door(1.0, 1.85, 1.90),
    door(1.2, 2.14, 2.36),
    door(2.0, 3.55, 3.55),
    door(3.6, 8.44, 8.44),
];
const DOOR_TOLERANCE: f64 = 0.15;
const MEAN_DOOR_TOLERANCE: f64 = 0.12;

const SPEED_TOLERANCE_M_S: f64 = 0.15;
const CORNER_FLOW_TOLERANCE: f64 = 0.1;
const CORNER_DENSITY_TOLERANCE: f64 = 0.2;

/// At one of the measured widths.
pub(super) fn measured_flow_per_s(width_m: f64) -> f64 {
    DOOR_FLOWS.iter().find(|door| door.width_m == width_m).map_or(f64::NAN, |door| door.per_s)
}

fn door_flows(case: &CaseRunner) -> CheckResults {
    let halfway = |pair: &[DoorFlow]| DoorFlow {
        width_m: pair[0].width_m.midpoint(pair[1].width_m),
        per_s: pair[0].per_s.midpoint(pair[1].per_s),
    };
    let between: Vec<DoorFlow> = DOOR_FLOWS.windows(2).map(halfway).collect();
    let mut rows = Vec::new();
    for (doors, kind) in [(&DOOR_FLOWS[..], "measured"), (&between, "interpolated")] {
        let mut total_error = 0.0;
        for &DoorFlow { width_m, per_s } in doors {
            let flow_per_s = flow_through(case, width_m)?;
            total_error += (flow_per_s / per_s - 1.0).abs();
            rows.push(case.within(format!("Door {width_m:.2} m, {kind}"), flow_per_s, per_s, "/s", DOOR_TOLERANCE));
        }
        let mean = total_error / doors.len() as f64;
        let (name, expected) = (format!("Doors, {kind}: mean error"), "under 12 %");
        let measured = format!("{:.1} %", 100.0 * mean);
        rows.push(case.row(name, expected, measured, mean < MEAN_DOOR_TOLERANCE));
    }
    Ok(rows)
}

pub(super) fn flow_through(case: &CaseRunner, width_m: f64) -> Result<f64, InputError> {
    let runs = queue_for(case, Override::new("floors.0.doors.0.width", width_m), width_m)?;
    Ok(runs.figures(|run| steady_flow_per_s(&run.record.lines[0].times_s())).mean())
}

/// People are gone a metre past an exit, and those behind must not be the quicker for it.
fn exit_flows(case: &CaseRunner) -> CheckResults {
    let of_width = |width_m: f64| {
        let runs = queue_for(case, Override::new("floors.0.exits.0.area.3", width_m), width_m)?;
        let flow_per_s = runs.figures(|run| steady_flow_per_s(&run.record.departures_s())).mean();
        Ok(case.within(
            format!("Exit door {width_m:.2} m"),
            flow_per_s,
            measured_flow_per_s(width_m),
            "/s",
            DOOR_TOLERANCE,
        ))
    };
    [0.8, 1.2, 2.0].into_iter().map(of_width).collect()
}

/// From 80 to 350 people, waiting at 2.5 to the square metre across the hall's 14 m.
fn queue_for(case: &CaseRunner, door: Override, width_m: f64) -> Result<CaseRuns, InputError> {
    let people = (100.0 * width_m).clamp(80.0, 350.0).round();
    case.run(&[door, Override::new("people", people), Override::new("floors.0.crowds.0.area.0", -people / 2.5 / 14.0)])
}

fn speed_against_density(case: &CaseRunner) -> CheckResults {
    let at_density = |SpeedAtDensity { density_per_m2: density, speed_m_s: expected_m_s }| {
        let runs = case.run(&[Override::new("people", (100.0 * density).round())])?;
        let speed_m_s = runs.figures(|run| run.record.areas[0].mean_speed_m_s()).mean();
        let allowed_m_s = [expected_m_s - SPEED_TOLERANCE_M_S, expected_m_s + SPEED_TOLERANCE_M_S];
        Ok(case.between(format!("Speed at {density:.2} /m2"), speed_m_s, allowed_m_s, "m/s"))
    };
    MEASURED_SPEEDS.into_iter().map(at_density).collect()
}

fn two_way_flow(case: &CaseRunner) -> CheckResults {
    let runs = case.run(&[])?;
    let speed_m_s = runs.figures(|run| run.record.areas[0].mean_speed_m_s()).mean();
    let order = runs.figures(|run| lane_order(run.simulation.site(), &run.simulation.frame())).mean();
    Ok(vec![
        case.between("Two-way flow: speed", speed_m_s, [0.8, 1.25], "m/s"),
        case.row("Two-way flow: lanes", "order over 0.6 (mixed: 0.1)", format!("{order:.2}"), order > 0.6),
    ])
}

fn full_corner(case: &CaseRunner) -> CheckResults {
    let runs = case.run(&[])?;
    Ok(corner(case, &runs, "Corner 2.4 m", 1.45 * 2.4, [2.02, 1.55]))
}

fn wide_corner(case: &CaseRunner) -> CheckResults {
    let runs = case.run_with_frames(&[])?;
    let mut rows = corner(case, &runs, "Corner 3.0 m", 3.2, [1.09, 0.97]);
    let median_m = |run: &CaseRun| {
        let from_the_inner_wall_m = |crossing: LineCrossing| {
            let frame = run.frames.iter().find(|frame| frame.time_s >= crossing.time_s)?;
            Some(run.simulation.site().to_scene(frame.person(crossing.person)?.position).x)
        };
        let mut all_m: Vec<f64> =
            run.record.lines[0].crossings().into_iter().filter_map(from_the_inner_wall_m).collect();
        all_m.sort_by(f64::total_cmp);
        all_m.get(all_m.len() / 2).copied()
    };
    let name = "Corner 3.0 m: from the inner wall";
    rows.push(case.within(name, runs.figures(median_m).mean(), 1.44, "m", CORNER_DENSITY_TOLERANCE));
    Ok(rows)
}

/// The flow, and the densities over the 2 m before and after the bend, while the middle three fifths pass.
fn corner(case: &CaseRunner, runs: &CaseRuns, name: &str, per_s: f64, per_m2: [f64; 2]) -> Vec<CheckResult> {
    let flow_per_s = runs.figures(|run| steady_flow_per_s(&run.record.lines[0].times_s())).mean();
    let density = |run: &CaseRun, area: usize| {
        let times_s = run.record.lines[0].times_s();
        let steady_s = *times_s.get(times_s.len() / 5)?..times_s[times_s.len() * 4 / 5];
        let is_steady = |sample: &&AreaSample| steady_s.contains(&sample.time_s);
        mean(run.record.areas[area].samples.iter().filter(is_steady).map(|sample| sample.density_per_m2))
    };
    let mut rows = vec![case.within(format!("{name}: flow"), flow_per_s, per_s, "/s", CORNER_FLOW_TOLERANCE)];
    for (area, side) in ["before", "after"].into_iter().enumerate() {
        let figure = runs.figures(|run| density(run, area)).mean();
        rows.push(case.within(
            format!("{name}: density {side}"),
            figure,
            per_m2[area],
            "/m2",
            CORNER_DENSITY_TOLERANCE,
        ));
    }
    rows
}

/// Boyce, Purser and Shields saw streams merge about evenly, and Galea and others up to 60 % for the floor.
/// In NIST's drills people went down at 0.47 m/s, with a deviation of 0.17.
fn merging(case: &CaseRunner) -> CheckResults {
    // Both streams are queueing from the one departure to the other.
    const WHILE_BOTH_QUEUE: std::ops::Range<usize> = 30..110;
    let runs = case.run_with_frames(&[])?;
    let from_above = |run: &CaseRun| {
        let left = |(id, person): (u32, &Option<PersonRecord>)| match person.as_ref()?.fate? {
            Fate::Left { time_s, .. } => Some((time_s, PersonId(id))),
            Fate::Injured { .. } => None,
        };
        let mut departures: Vec<(f64, PersonId)> = (0..).zip(&run.record.people).filter_map(left).collect();
        departures.sort_by(|a, b| a.0.total_cmp(&b.0));
        let is_from_above = |&(_, person): &(f64, PersonId)| run.simulation.site().crowd_name(person) == "Above";
        mean(departures.get(WHILE_BOTH_QUEUE)?.iter().map(is_from_above).map(f64::from))
    };
    let speed_m_s = |run: &CaseRun| {
        let seconds = Vec::from_iter(run.frames.iter().step_by((1.0 / run.simulation.site().step_s()) as usize));
        let along_the_stair = |pair: &[&Frame]| {
            let (before, after) = (pair[0], pair[1]);
            let on_it = after.people.iter().filter(|person| person.stair.is_some());
            Vec::from_iter(on_it.filter_map(|now| {
                let then = before.person(now.id)?;
                let moved_m = now.position.extend(now.elevation_m).distance(then.position.extend(then.elevation_m));
                Some(f64::from(moved_m) / (after.time_s - before.time_s))
            }))
        };
        mean(seconds.windows(2).flat_map(along_the_stair))
    };
    let flow_per_s = runs.figures(|run| steady_flow_per_s(&run.record.departures_s())).mean();
    Ok(vec![
        case.between("Stair: merging from above", runs.figures(from_above).mean(), [0.4, 0.6], "of all"),
        case.between("Stair: speed in a drill", runs.figures(speed_m_s).mean(), [0.3, 0.64], "m/s"),
        // From SFPE's flow to the IMO's limit.
        case.between("Stair 1.10 m: flow", flow_per_s, [0.8, 1.21], "/s"),
    ])
}
