//! What exits let through, as a rule of thumb for each model.

use super::Site;
use crate::scene::{ExitKind, Preset};
use crate::sim::common::ExitId;

/// A design flow, per metre of a door. The IMO counts its whole width, and SFPE 0.3 m less; this lies half-way.
const DESIGN_FLOW_PER_M_S: f32 = 1.3;
const UNUSED_WIDTH_M: f32 = 0.15;

impl Site {
    /// About how many people a second the scene's model passes through a door.
    pub(crate) fn door_flow_per_s(&self, width_m: f32) -> f32 {
        let own_per_s = width_m * self.movement_model().door_flow_per_m_s(self.scene());
        own_per_s.min(self.design_flow_per_s(width_m).unwrap_or(f32::INFINITY))
    }

    /// The most people who may leave by an exit per second, if more than the crowd itself limits that.
    pub(crate) fn exit_rate_per_s(&self, id: ExitId) -> Option<f64> {
        let exit = self.exit(id);
        let is_held_by_rule = exit.kind == ExitKind::Door && !self.model().keeps_design_flow;
        let by_design = self.design_flow_per_s(self.routes().approach_width_m(id)).filter(|_| is_held_by_rule);
        let by_width = exit.metered_width_m.map(|width_m| self.door_flow_per_s(width_m)).or(by_design);
        by_width.map(f64::from).into_iter().chain(exit.boarding_rate_per_s).reduce(f64::min)
    }

    fn design_flow_per_s(&self, width_m: f32) -> Option<f32> {
        let is_regulatory = self.scene().social_force.preset == Preset::Regulatory;
        is_regulatory.then(|| DESIGN_FLOW_PER_M_S * (width_m - UNUSED_WIDTH_M).max(UNUSED_WIDTH_M))
    }
}
