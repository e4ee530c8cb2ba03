//! Works a plan as a hand would, with no window.

mod changing;
mod drawing;
mod scenes;

use bevy::math::DVec2;

use super::{EditablePlan, EditorTool, Pointer, UndoDirection};
use crate::draft::Draft;
use crate::scene::{Item, ItemKind, Shape};
use crate::sim::{Simulation, Site};

type At = (f64, f64);

impl EditablePlan {
    fn go_to(&mut self, at: At) {
        self.point_at(Pointer { at: at.into(), ..self.pointer });
    }

    fn click(&mut self, at: At) {
        self.drag_along(&[at]);
    }

    fn drag_along(&mut self, way: &[At]) {
        self.go_to(way[0]);
        self.press();
        way.iter().for_each(|&at| self.go_to(at));
        self.release();
    }

    fn draw_with(&mut self, tool: EditorTool, way: &[At]) {
        self.choose(tool);
        self.drag_along(way);
    }

    fn type_in(&mut self, text: &str) {
        self.typed = text.to_owned();
        self.enter();
    }

    fn doors(&self) -> Vec<At> {
        self.current_floor().doors.iter().map(|door| DVec2::from(door.at).into()).collect()
    }

    #[track_caller]
    fn assert_everyone_leaves(&self) {
        let scene = self.draft.document().unwrap().scene;
        assert_eq!(Site::new(&scene).unwrap().warnings(), []);
        let mut simulation = Simulation::new(&scene).unwrap();
        simulation.run();
        assert!(simulation.site().people() > 0);
        assert_eq!(simulation.headcount().evacuated, simulation.site().people());
    }
}

/// 6 m by 4 m, with a way out on the right and three people.
fn small_room() -> EditablePlan {
    let mut plan = EditablePlan::new(Draft::blank());
    plan.drag_along(&[(0.1, -0.1), (5.9, 4.1)]);
    plan.draw_with(EditorTool::Door, &[(6.2, 2.1)]);
    plan.draw_with(EditorTool::Crowd, &[(1.0, 1.0), (3.0, 3.0)]);
    plan.choose(EditorTool::Select);
    plan
}
