//! Cases modelled on the test cases of RiMEA, the IMO and NIST.

use super::measured::measured_flow_per_s;
use super::{Case, CaseRun, CaseRunner, CheckResults, listed, rises};
use crate::analysis::{Fate, PersonRecord, mean, mean_flow_per_s};
use crate::geometry::Segment;
use crate::scene::{InputError, Override};
use crate::sim::{Frame, PersonId};

pub(super) const CASES: &[Case] = &[
    Case { scene: "rimea-1", check: corridor },
    Case { scene: "rimea-2", check: |case| stair(case, "RiMEA 2, IMO 2: stair up", 0.6) },
    Case { scene: "rimea-3", check: |case| stair(case, "RiMEA 3, IMO 3: stair down", 0.8) },
    Case { scene: "rimea-4", check: packed_corridor },
    Case { scene: "imo-4", check: door_limit },
    Case { scene: "rimea-5", check: response_times },
    Case { scene: "rimea-6", check: corner },
    Case { scene: "rimea-7", check: spread_of_speeds },
    Case { scene: "imo-8", check: counterflow },
    Case { scene: "rimea-8", check: three_storeys },
    Case { scene: "rimea-9", check: half_the_doors },
    Case { scene: "rimea-10", check: assigned_exits },
    Case { scene: "rimea-11", check: choice_of_door },
    Case { scene: "door-choice", check: choice_of_inner_doors },
    Case { scene: "rimea-12", check: two_rooms },
    Case { scene: "rimea-13", check: room_and_stair },
    Case { scene: "rimea-14", check: stairs_or_long_way },
    Case { scene: "rimea-15", check: wide_bend },
    Case { scene: "nist-2-9", check: group },
    Case { scene: "nist-4-1", check: exit_lost },
    Case { scene: "nist-2-5", check: walk_in_smoke },
    Case { scene: "nist-2-6", check: collapse },
];

/// An area is jammed at Fruin's level F, and a case has a jam if that lasts this long.
const JAMMED_PER_M2: f64 = 2.15;
const JAM_S: f64 = 10.0;
const SMOKE_TOLERANCE: f64 = 0.01;

fn speed(m_s: f64) -> Override {
    Override::new("floors.*.crowds.*.speed", format!("Fixed({m_s})"))
}

fn for_each<const N: usize, T>(
    values: [T; N],
    figure: impl Fn(T) -> Result<f64, InputError>,
) -> Result<Vec<f64>, InputError> {
    values.into_iter().map(figure).collect()
}

fn corridor(case: &CaseRunner) -> CheckResults {
    let (brisk_s, steady_s) = (case.run(&[])?.mean_time_s(), case.run(&[speed(1.0)])?.mean_time_s());
    Ok(vec![
        case.row(
            "RiMEA 1: 40 m at 1.33 m/s",
            "26 to 34 s",
            format!("{brisk_s:.1} s"),
            (26.0..=34.0).contains(&brisk_s),
        ),
        case.row("IMO 1: 40 m at 1 m/s", "40 s within 1", format!("{steady_s:.1} s"), (steady_s - 40.0).abs() <= 1.0),
    ])
}

fn stair(case: &CaseRunner, name: &str, speed_m_s: f64) -> CheckResults {
    let on_the_slope_s = |run: &CaseRun| {
        let is_on_it =
            |frame: &&Frame| frame.people.iter().any(|person| person.elevation_m > 0.0 && person.elevation_m < 5.0);
        Some(run.frames.iter().filter(is_on_it).count() as f64 * run.simulation.site().step_s())
    };
    let (time_s, expected_s) = (case.run_with_frames(&[])?.figures(on_the_slope_s).mean(), 10.0 / speed_m_s);
    let measured = format!("{time_s:.1} s");
    case.only_row(name, &format!("{expected_s:.1} s within 5 %"), measured, (time_s / expected_s - 1.0).abs() <= 0.05)
}

fn packed_corridor(case: &CaseRunner) -> CheckResults {
    let densities = [0.5_f64, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    let speeds_m_s = for_each(densities, |density| {
        let rows = (15.0 * density).round();
        let changes =
            [Override::new("floors.0.parts.0.repeat", rows), Override::new("floors.0.parts.0.step.0", 30.0 / rows)];
        // Along the corridor, since a crowd at a standstill still sways.
        let onward_m_s =
            |run: &CaseRun| mean(run.simulation.frame().people.iter().map(|person| person.velocity.x.into()));
        Ok(case.run(&changes)?.figures(onward_m_s).mean())
    })?;
    let flows: Vec<f64> = densities.iter().zip(&speeds_m_s).map(|(density, speed_m_s)| density * speed_m_s).collect();
    let peak = (0..flows.len()).max_by(|&a, &b| flows[a].total_cmp(&flows[b])).unwrap_or(0);
    let falls = |figures: &[f64]| figures.windows(2).all(|pair| pair[0] > pair[1]);
    let has_a_peak = (1..flows.len() - 1).contains(&peak) && rises(&flows[..=peak]) && falls(&flows[peak..]);
    Ok(vec![
        case.row("RiMEA 4: speed, 0.5 to 6 /m2", "falls", listed(&speeds_m_s, 2), falls(&speeds_m_s)),
        case.row("RiMEA 4: flow, 0.5 to 6 /m2", "peaks, then falls", listed(&flows, 2), has_a_peak),
    ])
}

fn door_limit(case: &CaseRunner) -> CheckResults {
    let flow = |run: &CaseRun| mean_flow_per_s(&run.record.lines[0].times_s()).filter(|_| run.time_s().is_finite());
    let most_per_s = case.run(&[])?.figures(flow).worst();
    let measured = format!("at most {most_per_s:.2} /s");
    case.only_row("IMO 4: 1 m door, regulatory", "at most 1.33 /s", measured, most_per_s <= 1.33)
}

fn response_times(case: &CaseRunner) -> CheckResults {
    let greatest_miss_s = |run: &CaseRun| {
        let miss_s = |(id, person): (u32, &PersonRecord)| {
            let moves = |frame: &&Frame| frame.person(PersonId(id)).is_some_and(|now| now.velocity.length() > 0.05);
            let is_in_range = (10.0..=100.0).contains(&person.sets_off_s);
            let first_move = run.frames.iter().find(moves).filter(|_| is_in_range);
            first_move.map_or(f64::INFINITY, |frame| (frame.time_s - person.sets_off_s).abs())
        };
        (0..).zip(run.record.people.iter().flatten()).map(miss_s).reduce(f64::max)
    };
    let miss_s = case.run_with_frames(&[])?.figures(greatest_miss_s).worst();
    case.only_row("RiMEA 5, IMO 5: delays", "each within 0.2 s", format!("within {miss_s:.2} s"), miss_s <= 0.2)
}

fn corner(case: &CaseRunner) -> CheckResults {
    let crossings = |run: &CaseRun| {
        let walkable = &run.simulation.site().floors()[0].walkable;
        let paths = run.frames.windows(2).flat_map(|pair| {
            pair[1].people.iter().filter_map(|now| Some(Segment::new(pair[0].person(now.id)?.position, now.position)))
        });
        run.time_s()
            .is_finite()
            .then(|| paths.filter(|&path| walkable.edges().any(|wall| wall.crosses(path))).count() as f64)
    };
    let most = case.run_with_frames(&[])?.figures(crossings).worst();
    case.only_row("RiMEA 6, IMO 6: corner", "no wall crossed", format!("{most} crossed"), most == 0.0)
}

fn spread_of_speeds(case: &CaseRunner) -> CheckResults {
    let runs = case.run_with_frames(&[])?;
    let walked_m_s = |run: &CaseRun| -> Vec<f64> {
        let (from, to) = (&run.frames[100], &run.frames[300]);
        let distances_m =
            from.people.iter().zip(&to.people).map(|(from, to)| f64::from(from.position.distance(to.position)));
        distances_m.map(|distance_m| distance_m / (to.time_s - from.time_s)).collect()
    };
    let mut speeds_m_s: Vec<f64> = runs.0.iter().flat_map(walked_m_s).collect();
    speeds_m_s.sort_by(f64::total_cmp);
    // Kolmogorov and Smirnov's test, at the 1 % level.
    let count = speeds_m_s.len() as f64;
    let gap = |(rank, speed_m_s): (u32, &f64)| {
        ((speed_m_s - 0.97) / (1.62 - 0.97) - (f64::from(rank) + 0.5) / count).abs() + 0.5 / count
    };
    let (distance, limit) = ((0..).zip(&speeds_m_s).map(gap).fold(0.0, f64::max), 1.63 / count.sqrt());
    let measured = format!("{distance:.2}");
    case.only_row("RiMEA 7, IMO 7: speeds", &format!("KS distance under {limit:.2}"), measured, distance < limit)
}

fn counterflow(case: &CaseRunner) -> CheckResults {
    let last_across_s = |run: &CaseRun| {
        let last = run.record.lines[0].crossings().into_iter().rfind(|crossing| crossing.is_rightward)?;
        run.time_s().is_finite().then_some(last.time_s)
    };
    let times_s = for_each([0, 10, 50, 100], |against| {
        Ok(case.run(&[Override::new("floors.0.crowds.Against.count", against)])?.figures(last_across_s).mean())
    })?;
    let measured = format!("{} s", listed(&times_s, 0));
    case.only_row("IMO 8: against 0, 10, 50, 100", "the time grows", measured, rises(&times_s))
}

fn three_storeys(case: &CaseRunner) -> CheckResults {
    let times_s = for_each([1.5, 1.0, 0.5], |m_s| Ok(case.run(&[speed(m_s)])?.mean_time_s()))?;
    let measured = format!("{} s", listed(&times_s, 0));
    case.only_row("RiMEA 8: at 1.5, 1, 0.5 m/s", "the time grows", measured, rises(&times_s))
}

fn half_the_doors(case: &CaseRunner) -> CheckResults {
    let ratio =
        case.run(&[Override::new("floors.0.parts.1.exits.0.closes", 0)])?.mean_time_s() / case.run(&[])?.mean_time_s();
    let measured = format!("{ratio:.2} times");
    case.only_row("RiMEA 9, IMO 9: half the doors", "1.7 to 2.3 times as long", measured, (1.7..=2.3).contains(&ratio))
}

fn assigned_exits(case: &CaseRunner) -> CheckResults {
    let astray = |run: &CaseRun| {
        let site = run.simulation.site();
        let obeyed = |&(id, person): &(u32, &PersonRecord)| match person.fate {
            Some(Fate::Left { exit, .. }) => site.exit(exit).name == site.crowd_name(PersonId(id)),
            _ => false,
        };
        Some(23.0 - (0..).zip(run.record.people.iter().flatten()).filter(obeyed).count() as f64)
    };
    let most = case.run(&[])?.figures(astray).worst();
    case.only_row("RiMEA 10, IMO 10: assigned exits", "none of 23 astray", format!("{most} astray"), most == 0.0)
}

fn choice_of_door(case: &CaseRunner) -> CheckResults {
    let runs = case.run(&[])?;
    let [nearer, further] = [0, 1].map(|exit| runs.figures(|run| Some(run.count(exit))).mean());
    let passed = nearer > further && further >= 10.0 && runs.mean_time_s().is_finite();
    let measured = format!("{nearer:.0} and {further:.0}");
    case.only_row("RiMEA 11: two doors", "most the nearer, some not", measured, passed)
}

/// Queues end together if each door takes its share of the measured flows.
fn choice_of_inner_doors(case: &CaseRunner) -> CheckResults {
    let (runs, widths_m) = (case.run(&[])?, [0.8, 1.2, 2.0]);
    let all_per_s: f64 = widths_m.map(measured_flow_per_s).iter().sum();
    let row = |(line, width_m): (usize, f64)| {
        let people = runs.figures(|run| Some(run.record.lines[line].times_s().len() as f64)).mean();
        let expected = measured_flow_per_s(width_m) / all_per_s;
        case.within(format!("Door choice: by the {width_m} m door"), people / 400.0, expected, "of all", 0.15)
    };
    Ok(widths_m.into_iter().enumerate().map(row).collect())
}

/// For how long each of the scene's two areas is jammed.
fn jams_s(case: &CaseRunner) -> Result<[f64; 2], InputError> {
    let runs = case.run(&[])?;
    let jammed_s = |run: &CaseRun, area: usize| {
        let samples = run.record.areas[area].samples.iter().filter(|sample| sample.density_per_m2 >= JAMMED_PER_M2);
        run.time_s().is_finite().then(|| samples.count() as f64)
    };
    Ok([0, 1].map(|area| runs.figures(|run| jammed_s(run, area)).mean()))
}

fn two_rooms(case: &CaseRunner) -> CheckResults {
    let [first_s, second_s] = jams_s(case)?;
    let measured = format!("jammed {first_s:.0} s and {second_s:.0} s");
    case.only_row("RiMEA 12: two rooms", "a jam in the first only", measured, first_s >= JAM_S && second_s < JAM_S)
}

fn room_and_stair(case: &CaseRunner) -> CheckResults {
    let [door_s, stair_s] = jams_s(case)?;
    let measured = format!("jammed {door_s:.0} s and {stair_s:.0} s");
    case.only_row("RiMEA 13, IMO 11: door, stair", "a jam at both", measured, door_s >= JAM_S && stair_s >= JAM_S)
}

fn stairs_or_long_way(case: &CaseRunner) -> CheckResults {
    let runs = case.run(&[])?;
    let [level, stairs] =
        [0, 1].map(|line| runs.figures(|run| Some(run.record.lines[line].times_s().len() as f64)).mean());
    let measured = format!("{stairs:.0} by stairs, {level:.0} level");
    case.only_row("RiMEA 14: stairs or long way", "all 50 take one", measured, (level + stairs - 50.0).abs() < 1e-9)
}

fn wide_bend(case: &CaseRunner) -> CheckResults {
    let times_s = |changes: &[Override]| -> Result<[f64; 3], InputError> {
        let runs = case.run(changes)?;
        let last_s = |run: &CaseRun, exit: usize| {
            run.record.exits[exit].departures_s.last().copied().filter(|_| run.time_s().is_finite())
        };
        Ok([0, 1, 2].map(|exit| runs.figures(|run| last_s(run, exit)).mean()))
    };
    let row = |name: &str, times_s: [f64; 3]| {
        case.row(name, "the bend lies between", format!("{} s", listed(&times_s, 0)), rises(&times_s))
    };
    // With no slow walker to set the time, it shows whether the crowd uses the whole of the bend.
    let alike_s = times_s(&[Override::new("floors.0.parts.0.crowds.0.speed", "Fixed(1.34)")])?;
    Ok(vec![row("RiMEA 15: short, bend, long", times_s(&[])?), row("RiMEA 15, all at one speed", alike_s)])
}

fn group(case: &CaseRunner) -> CheckResults {
    let spread_s = |run: &CaseRun| Some(run.time_s() - run.record.departures_s().first()?);
    let widest_s = case.run(&[])?.figures(spread_s).worst();
    case.only_row("NIST 2.9: group", "out within 10 s", format!("within {widest_s:.1} s"), widest_s <= 10.0)
}

fn exit_lost(case: &CaseRunner) -> CheckResults {
    let count = case.run(&[])?.figures(|run| Some(run.count(1))).mean();
    case.only_row("NIST 4.1: exit lost", "1 by the other exit", format!("{count}"), count == 1.0)
}

fn walk_in_smoke(case: &CaseRunner) -> CheckResults {
    let in_smoke = |extinction_per_m: f64| {
        let time_s = case.run(&[Override::new("floors.0.smoke.0.extinction", extinction_per_m)])?.mean_time_s();
        let expected_s = 100.0 / (1.25 * (1.0 - 0.0807 * extinction_per_m).max(0.1));
        let (name, expected) =
            (format!("NIST 2.5: 100 m in smoke of {extinction_per_m} /m"), format!("{expected_s:.1} s within 1 %"));
        let measured = format!("{time_s:.1} s");
        Ok(case.row(name, expected, measured, (time_s / expected_s - 1.0).abs() <= SMOKE_TOLERANCE))
    };
    [1.0, 7.5].into_iter().map(in_smoke).collect()
}

fn collapse(case: &CaseRunner) -> CheckResults {
    let collapsed_s = |run: &CaseRun| match run.record.people[0]?.fate? {
        Fate::Injured { time_s, .. } => Some(time_s),
        Fate::Left { .. } => None,
    };
    let in_gas = |ppm: f64| {
        let time_s = case.run(&[Override::new("floors.0.smoke.0.carbon_monoxide", ppm)])?.figures(collapsed_s).mean();
        let expected_s = 60.0 / (2.764e-5 * ppm.powf(1.036));
        let (name, expected) = (format!("NIST 2.6: {ppm} ppm of CO"), format!("down at {expected_s:.0} s within 1 %"));
        let measured = format!("{time_s:.0} s");
        Ok(case.row(name, expected, measured, (time_s / expected_s - 1.0).abs() <= SMOKE_TOLERANCE))
    };
    [1000.0, 8000.0].into_iter().map(in_gas).collect()
}
