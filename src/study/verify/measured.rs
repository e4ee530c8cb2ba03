//! Comparisons with crowds that were measured in the laboratory (Seyfried 2009, Kretz 2006, Jülich), and of the
//! regulatory preset with the design flows of SFPE and the IMO.

use super::{Case, CaseRunner, CheckResults};
use crate::analysis::{MEASURED_SPEEDS, SpeedAtDensity, lane_order, steady_flow_per_s};
use crate::scene::{InputError, Override};

pub(super) const CASES: &[Case] = &[
    Case { scene: "measured-door", check: door_flows },
    Case { scene: "measured-corridor", check: speed_against_density },
    Case { scene: "measured-two-way", check: two_way_flow },
    Case { scene: "measured-door", check: design_doors },
    Case { scene: "design-stair", check: design_stairs },
];
/// People per second and metre. The IMO counts a door's whole width, and SFPE leaves out the boundary layers.
const DOOR_FLOW: f64 = 1.3;
const STAIR_FLOW: f64 = 1.0;
const BOUNDARY_LAYERS_M: f64 = 0.3;
const STAIR_TOLERANCE: f64 = 0.15;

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
const DOOR_TOLERANCE: f64 = 0.2;
const MEAN_DOOR_TOLERANCE: f64 = 0.12;

const SPEED_TOLERANCE_M_S: f64 = 0.15;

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
            let flow_per_s = flow_through(case, width_m, &[])?;
            let error = flow_per_s / per_s - 1.0;
            total_error += error.abs();
            let (name, expected) = (format!("Door {width_m:.2} m, {kind}"), format!("{per_s:.2} /s within 20 %"));
            let measured = format!("{flow_per_s:.2} /s ({:+.0} %)", 100.0 * error);
            rows.push(case.row(name, expected, measured, error.abs() <= DOOR_TOLERANCE));
        }
        let mean = total_error / doors.len() as f64;
        let (name, expected) = (format!("Doors, {kind}: mean error"), "under 12 %");
        let measured = format!("{:.1} %", 100.0 * mean);
        rows.push(case.row(name, expected, measured, mean < MEAN_DOOR_TOLERANCE));
    }
    Ok(rows)
}

fn flow_through(case: &CaseRunner, width_m: f64, settings: &[Override]) -> Result<f64, InputError> {
    // From 80 to 350 people, waiting at 2.5 to the square metre across the hall's 14 m.
    let people = (100.0 * width_m).clamp(80.0, 350.0).round();
    let changes = [
        Override::new("floors.0.doors.0.width", width_m),
        Override::new("people", people),
        Override::new("floors.0.crowds.0.area.0", -people / 2.5 / 14.0),
    ];
    let runs = case.run(&[&changes, settings].concat())?;
    Ok(runs.figures(|run| steady_flow_per_s(&run.record.lines[0].times_s())).mean())
}

fn speed_against_density(case: &CaseRunner) -> CheckResults {
    let at_density = |SpeedAtDensity { density_per_m2: density, speed_m_s: expected_m_s }| {
        let runs = case.run(&[Override::new("people", (100.0 * density).round())])?;
        let speed_m_s = runs.figures(|run| run.record.areas[0].mean_speed_m_s()).mean();
        let passed = (speed_m_s - expected_m_s).abs() <= SPEED_TOLERANCE_M_S;
        let (name, expected) = (format!("Speed at {density:.2} /m2"), format!("{expected_m_s:.2} m/s within 0.15"));
        let measured = format!("{speed_m_s:.2} m/s");
        Ok(case.row(name, expected, measured, passed))
    };
    MEASURED_SPEEDS.into_iter().map(at_density).collect()
}

fn two_way_flow(case: &CaseRunner) -> CheckResults {
    let runs = case.run(&[])?;
    let speed_m_s = runs.figures(|run| run.record.areas[0].mean_speed_m_s()).mean();
    let order = runs.figures(|run| lane_order(run.simulation.site(), &run.simulation.frame())).mean();
    let is_as_measured = (0.8..=1.25).contains(&speed_m_s);
    Ok(vec![
        case.row("Two-way flow: speed", "0.8 to 1.25 m/s (1.03)", format!("{speed_m_s:.2} m/s"), is_as_measured),
        case.row("Two-way flow: lanes", "order over 0.6 (mixed: 0.1)", format!("{order:.2}"), order > 0.6),
    ])
}

fn design_doors(case: &CaseRunner) -> CheckResults {
    let of_width = |width_m: f64| {
        let flow_per_s = flow_through(case, width_m, &[Override::new("social_force.preset", "Regulatory")])?;
        let (least_per_s, most_per_s) = (DOOR_FLOW * (width_m - BOUNDARY_LAYERS_M), DOOR_FLOW * width_m);
        let (name, expected) =
            (format!("Door {width_m:.2} m, regulatory"), format!("{least_per_s:.2} to {most_per_s:.2} /s"));
        let measured = format!("{flow_per_s:.2} /s");
        Ok(case.row(name, expected, measured, (least_per_s..=most_per_s).contains(&flow_per_s)))
    };
    [0.8, 1.0, 1.2, 2.0, 3.0].into_iter().map(of_width).collect()
}

fn design_stairs(case: &CaseRunner) -> CheckResults {
    let mut rows = Vec::new();
    for is_straight in [true, false] {
        for width_m in [1.12, 1.5, 2.0] {
            let mut changes = vec![
                Override::new("floors.0.stairs.0.width", width_m),
                Override::new("people", (60.0_f64 * width_m).round()),
            ];
            if is_straight {
                changes.extend([
                    Override::new("floors.0.stairs.0.kind", "Straight"),
                    Override::new("floors.0.stairs.0.to", "(5, 0)"),
                    Override::new("floors.1.walkable.0", "Rect(5, -5, 14, 5)"),
                    Override::new("floors.1.crowds.0.area", "Rect(5, -5, 14, 5)"),
                ]);
            }
            let flow_per_s = case.run(&changes)?.figures(|run| steady_flow_per_s(&run.record.departures_s())).mean();
            let expected_per_s = STAIR_FLOW * (width_m - BOUNDARY_LAYERS_M);
            let error = flow_per_s / expected_per_s - 1.0;
            let (name, expected) = (
                format!("{} {width_m:.2} m, regulatory", if is_straight { "Stair" } else { "Switchback" }),
                format!("{expected_per_s:.2} /s within 15 %"),
            );
            let measured = format!("{flow_per_s:.2} /s ({:+.0} %)", 100.0 * error);
            rows.push(case.row(name, expected, measured, error.abs() <= STAIR_TOLERANCE));
        }
    }
    Ok(rows)
}
