//! The graph flow and the stepping discs in the two rooms of the study that they come from (MCM 1999).

use super::{Case, CaseRunner, CheckResult, CheckResults};
use crate::scene::{InputError, Model, Override};
use crate::sim::{Ending, Simulation};

pub(super) const CASES: &[Case] = &[
    Case { scene: "narrow-room", check: |case| both_models(case, "Narrow room", NARROW_ROOM) },
    Case { scene: "square-room", check: |case| both_models(case, "Square room", SQUARE_ROOM) },
];

/// One column of the study's tables.
#[derive(Clone, Copy)]
struct Published {
    people: u32,
    discs_s: f64,
    flow_s: f64,
}

const fn published(people: u32, discs_s: f64, flow_s: f64) -> Published {
    Published { people, discs_s, flow_s }
}

const NARROW_ROOM: &[Published] = &[
    published(4, 5.2, 2.8),
    published(10, 9.2, 10.0),
    published(16, 13.6, 17.8),
    published(24, 19.0, 27.8),
    published(33, 21.0, 38.9),
    published(41, 32.2, 48.9),
    published(47, 37.4, 56.2),
];
const SQUARE_ROOM: &[Published] = &[
    published(4, 4.4, 3.1),
    published(9, 7.2, 8.5),
    published(17, 13.6, 19.0),
    published(26, 19.4, 31.0),
    published(34, 24.0, 41.0),
    published(42, 34.6, 51.0),
];

const FLOW_TOLERANCE_S: f64 = 1.0;
const FLOW_TOLERANCE: f64 = 0.03;
const SLOPE_TOLERANCE: f64 = 0.2;
const LEAST_R_SQUARED: f64 = 0.98;
/// These runs are so short that even a quick check can afford a steady mean.
const LEAST_SEEDS: u64 = 20;
const DEADLOCK_SEEDS: u64 = 200;
/// Positions are single precision.
const MOST_OVERLAP_M: f64 = 1e-4;

fn both_models(case: &CaseRunner, room: &str, table: &[Published]) -> CheckResults {
    let case = &CaseRunner { seeds: case.seeds.max(LEAST_SEEDS), ..*case };
    let fullest = table[table.len() - 1].people;
    let mut rows = flow_times(case, room, table)?;
    rows.push(flow_conserves(case, room, fullest)?);
    rows.extend(disc_line(case, room, table)?);
    rows.extend(discs_get_out(case, room, fullest)?);
    Ok(rows)
}

fn with(model: Model, people: u32) -> [Override; 2] {
    [Override::new("model", format!("{model:?}")), Override::new("people", people)]
}

fn flow_times(case: &CaseRunner, room: &str, table: &[Published]) -> CheckResults {
    let compare = |&Published { people, flow_s, .. }: &Published| {
        let time_s = case.run(&with(Model::Flow, people))?.mean_time_s();
        let passed = (time_s - flow_s).abs() <= FLOW_TOLERANCE_S.max(FLOW_TOLERANCE * flow_s);
        let expected = format!("{flow_s:.1} s within 1 s or 3 %");
        Ok(case.row(format!("{room}, Flow: {people} people"), expected, format!("{time_s:.1} s"), passed))
    };
    table.iter().map(compare).collect()
}

fn flow_conserves(case: &CaseRunner, room: &str, people: u32) -> Result<CheckResult, InputError> {
    let missing = |simulation: &Simulation| {
        let Some(flow) = simulation.flow() else { return f64::INFINITY };
        let in_nodes: f64 = flow.nodes.iter().map(|node| node.people).sum();
        (f64::from(people) - in_nodes - flow.leaving - f64::from(simulation.headcount().evacuated)).abs()
    };
    let most = case.peaks(&with(Model::Flow, people), missing)?.iter().map(|run| run.peak).fold(0.0, f64::max);
    Ok(case.row(format!("{room}, Flow: people lost"), "0 at every step", format!("{most}"), most == 0.0))
}

fn disc_line(case: &CaseRunner, room: &str, table: &[Published]) -> CheckResults {
    let run = |entry: &Published| Ok([entry.people.into(), case.run(&with(Model::Disc, entry.people))?.mean_time_s()]);
    let LinearFit { slope, r_squared } =
        LinearFit::through(&table.iter().map(run).collect::<Result<Vec<_>, InputError>>()?);
    let theirs =
        LinearFit::through(&table.iter().map(|entry| [entry.people.into(), entry.discs_s]).collect::<Vec<_>>()).slope;
    let (is_alike, is_linear) = ((slope / theirs - 1.0).abs() <= SLOPE_TOLERANCE, r_squared > LEAST_R_SQUARED);
    let (expected_slope, expected_fit) = (format!("{theirs:.2} s within 20 %"), format!("R2 over {LEAST_R_SQUARED}"));
    Ok(vec![
        case.row(format!("{room}, Disc: time per person"), expected_slope, format!("{slope:.2} s"), is_alike),
        case.row(format!("{room}, Disc: linear"), expected_fit, format!("{r_squared:.3}"), is_linear),
    ])
}

fn discs_get_out(case: &CaseRunner, room: &str, people: u32) -> CheckResults {
    let overlap_m = |simulation: &Simulation| {
        let people = simulation.frame().people;
        let pairs =
            people.iter().enumerate().flat_map(|(index, one)| people[..index].iter().map(move |other| (one, other)));
        pairs.map(|(a, b)| f64::from(a.radius_m + b.radius_m - a.position.distance(b.position))).fold(0.0, f64::max)
    };
    let runs = CaseRunner { seeds: DEADLOCK_SEEDS, ..*case }.peaks(&with(Model::Disc, people), overlap_m)?;
    let stuck = runs.iter().filter(|run| run.ending != Ending::EveryoneOut).count();
    let most_m = runs.iter().map(|run| run.peak).fold(0.0, f64::max);
    let (none_stuck, overlap) = (format!("0 in {DEADLOCK_SEEDS} seeds"), format!("{:.2} mm", 1000.0 * most_m));
    Ok(vec![
        case.row(format!("{room}, Disc: deadlocks"), none_stuck, stuck.to_string(), stuck == 0),
        case.row(format!("{room}, Disc: overlap"), "under 0.1 mm", overlap, most_m < MOST_OVERLAP_M),
    ])
}

/// By least squares.
struct LinearFit {
    slope: f64,
    r_squared: f64,
}

impl LinearFit {
    fn through(points: &[[f64; 2]]) -> Self {
        let mean = |axis: usize| points.iter().map(|point| point[axis]).sum::<f64>() / points.len() as f64;
        let moment =
            |a: usize, b: usize| points.iter().map(|point| (point[a] - mean(a)) * (point[b] - mean(b))).sum::<f64>();
        let (xx, xy, yy) = (moment(0, 0), moment(0, 1), moment(1, 1));
        Self { slope: xy / xx, r_squared: xy * xy / (xx * yy) }
    }
}
