//! The regulatory preset against the design flows of SFPE and the IMO.

use super::measured::flow_through;
use super::runner::{Case, CaseRunner, CheckResults};
use crate::analysis::steady_flow_per_s;
use crate::scene::Override;

pub(super) const CASES: &[Case] =
    &[Case { scene: "measured-door", check: doors }, Case { scene: "design-stair", check: stairs }];

/// People per second and metre. The IMO counts a door's whole width, and SFPE leaves out the boundary layers.
const DOOR_FLOW: f64 = 1.3;
const STAIR_FLOW: f64 = 1.0;
const BOUNDARY_LAYERS_M: f64 = 0.3;
const STAIR_TOLERANCE: f64 = 0.15;

fn doors(runner: &CaseRunner) -> CheckResults {
    let of_width = |width_m: f64| {
        let flow_per_s = flow_through(runner, width_m, &[Override::new("social_force.preset", "Regulatory")])?;
        let (least_per_s, most_per_s) = (DOOR_FLOW * (width_m - BOUNDARY_LAYERS_M), DOOR_FLOW * width_m);
        Ok(runner.row(
            format!("Door {width_m:.2} m, regulatory"),
            format!("{least_per_s:.2} to {most_per_s:.2} /s"),
            format!("{flow_per_s:.2} /s"),
            (least_per_s..=most_per_s).contains(&flow_per_s),
        ))
    };
    [0.8, 1.0, 1.2, 2.0, 3.0].into_iter().map(of_width).collect()
}

fn stairs(runner: &CaseRunner) -> CheckResults {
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
            let flow_per_s = runner.run(&changes)?.figures(|run| steady_flow_per_s(&run.record.departures_s())).mean();
            let expected_per_s = STAIR_FLOW * (width_m - BOUNDARY_LAYERS_M);
            let error = flow_per_s / expected_per_s - 1.0;
            rows.push(runner.row(
                format!("{} {width_m:.2} m, regulatory", if is_straight { "Stair" } else { "Switchback" }),
                format!("{expected_per_s:.2} /s within 15 %"),
                format!("{flow_per_s:.2} /s ({:+.0} %)", 100.0 * error),
                error.abs() <= STAIR_TOLERANCE,
            ));
        }
    }
    Ok(rows)
}
