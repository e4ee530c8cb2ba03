//! Comparisons of the regulatory preset with the design flows of SFPE and the IMO.

use super::measured::flow_through;
use super::{Case, CaseRunner, CheckResults};
use crate::analysis::steady_flow_per_s;
use crate::scene::Override;

pub(super) const CASES: &[Case] =
    &[Case { scene: "design-door", check: design_doors }, Case { scene: "design-stair", check: design_stairs }];
/// People per second and metre. The IMO counts a door's whole width, and SFPE leaves out the boundary layers.
const DOOR_FLOW: f64 = 1.3;
const STAIR_FLOW: f64 = 1.0;
const BOUNDARY_LAYERS_M: f64 = 0.3;
const STAIR_TOLERANCE: f64 = 0.15;

fn design_doors(case: &CaseRunner) -> CheckResults {
    let of_width = |width_m: f64| {
        let flow_per_s = flow_through(case, width_m)?;
        let allowed_per_s = [DOOR_FLOW * (width_m - BOUNDARY_LAYERS_M), DOOR_FLOW * width_m];
        Ok(case.between(format!("Door {width_m:.2} m, regulatory"), flow_per_s, allowed_per_s, "/s"))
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
            let name = format!("{} {width_m:.2} m, regulatory", if is_straight { "Stair" } else { "Switchback" });
            rows.push(case.within(name, flow_per_s, STAIR_FLOW * (width_m - BOUNDARY_LAYERS_M), "/s", STAIR_TOLERANCE));
        }
    }
    Ok(rows)
}
