//! What an importer tries when its first reading leaves doubts.

use super::format::PlanFormat;
use super::options::OtherGuess;
use super::review::Fault;
use super::{CompletedImport, ImportOptions};

/// What a missing exit, or one that is a symbol, weighs against square metres in doubt.
const NO_EXIT_M2: f64 = 1e9;

impl OtherGuess {
    pub const ALL: [Self; 3] = [Self::NoSymbols, Self::NoThinLines, Self::WideEntrance];

    pub fn could_help(self, plan: &CompletedImport, formats: &[PlanFormat], options: &ImportOptions) -> bool {
        let has = |fault| plan.doubts.iter().any(|doubt| doubt.fault == fault);
        let is_any = |wanted: &[PlanFormat]| formats.iter().any(|format| wanted.contains(format));
        let are_pens = is_any(&[PlanFormat::Svg, PlanFormat::Pdf]);
        match self {
            Self::WideEntrance => has(Fault::LostFloor) && (are_pens || is_any(&[PlanFormat::Dxf])),
            Self::NoSymbols => has(Fault::SymbolAsExit) && (are_pens || is_any(&[PlanFormat::Dxf])),
            Self::NoThinLines => are_pens && options.layers.is_empty() && (has(Fault::NoWayOut) || !plan.has_exits()),
        }
    }
}

impl CompletedImport {
    pub fn has_exits(&self) -> bool {
        self.imported.scene.floors.iter().any(|floor| !floor.exits.is_empty())
    }

    fn doubtful_m2(&self) -> f64 {
        let weight = |fault, area_m2| if fault == Fault::SymbolAsExit { NO_EXIT_M2 / 1e3 } else { area_m2 };
        let doubts_m2: f64 = self.doubts.iter().map(|doubt| weight(doubt.fault, doubt.area_m2)).sum();
        if self.has_exits() { doubts_m2 } else { NO_EXIT_M2 }
    }

    /// Only by a wide margin, since the first guess is the likelier one.
    pub(super) fn is_better_than(&self, other: &Self) -> bool {
        self.doubtful_m2() < other.doubtful_m2() / 2.0
    }
}
