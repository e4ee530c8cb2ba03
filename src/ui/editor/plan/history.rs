//! Undo and redo, by whole copies of the scene.

use std::collections::VecDeque;

use crate::scene::Scene;

const MOST_STEPS: usize = 200;

/// One side of a change, and the floor on which the change was made.
struct UndoStep {
    scene: Scene,
    floor: usize,
}

pub struct UndoHistory {
    /// The scene as it was after the last whole change. A drag starts from it anew with each move of the pointer.
    pub committed: Scene,
    earlier: VecDeque<UndoStep>,
    later: VecDeque<UndoStep>,
}

#[derive(Clone, Copy)]
pub enum UndoDirection {
    Back,
    Forward,
}

impl UndoHistory {
    pub fn new(committed: Scene) -> Self {
        Self { committed, earlier: VecDeque::new(), later: VecDeque::new() }
    }

    pub fn record(&mut self, scene: &Scene, floor: usize) {
        if self.earlier.len() == MOST_STEPS {
            self.earlier.pop_front();
        }
        self.earlier.push_back(UndoStep { scene: std::mem::replace(&mut self.committed, scene.clone()), floor });
        self.later.clear();
    }

    /// Those of all the steps.
    pub fn scenes(&mut self) -> impl Iterator<Item = &mut Scene> {
        self.earlier.iter_mut().chain(&mut self.later).map(|step| &mut step.scene)
    }

    pub fn can_step(&self, direction: UndoDirection) -> bool {
        match direction {
            UndoDirection::Back => !self.earlier.is_empty(),
            UndoDirection::Forward => !self.later.is_empty(),
        }
    }

    /// Gives the floor on which something changes.
    pub fn step(&mut self, direction: UndoDirection) -> Option<usize> {
        let (from, to) = match direction {
            UndoDirection::Back => (&mut self.earlier, &mut self.later),
            UndoDirection::Forward => (&mut self.later, &mut self.earlier),
        };
        let UndoStep { scene, floor } = from.pop_back()?;
        to.push_back(UndoStep { scene: std::mem::replace(&mut self.committed, scene), floor });
        Some(floor)
    }
}
