//! The ranges of the `optimise` section.

use super::checker::Checker;
use crate::scene::allowed::{Allowed, TIME_S, allowed};
use crate::scene::{FieldPath, Optimise};

const SEEDS: Allowed = allowed(1.0, 10_000.0, " seeds");

impl Checker {
    pub(super) fn optimise(&mut self, section: &Optimise) {
        let path = FieldPath::of("optimise");
        for (path, wall) in path.items("walls", &section.walls) {
            self.points(&path.field("along"), &wall.along);
        }
        for (path, columns) in path.items("columns", &section.columns) {
            self.shape(&path.field("area"), &columns.area);
            self.number(path.field("spacing"), columns.spacing, allowed(0.1, 100.0, " m"));
        }
        self.number(path.field("door_width"), section.door_width, allowed(0.5, 20.0, " m"));
        self.number(path.field("most_doors"), section.most_doors, allowed(1.0, 200.0, " doors"));
        self.optional(path.field("most_adjacent"), section.most_adjacent, allowed(1.0, 200.0, " doors"));
        self.number(path.field("column_radius"), section.column_radius, allowed(0.05, 5.0, " m"));
        self.number(path.field("most_columns"), section.most_columns, allowed(1.0, 200.0, " columns"));
        self.number(path.field("door_cost"), section.door_cost, TIME_S);
        self.optional(path.field("evaluations"), section.evaluations, allowed(1.0, 1e6, " designs"));
        self.optional(path.field("seeds"), section.seeds, SEEDS);
        self.optional(path.field("fresh_seeds"), section.fresh_seeds, SEEDS);
    }
}
