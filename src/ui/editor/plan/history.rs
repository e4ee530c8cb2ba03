//! Undo and redo, by whole copies of the scene.

use std::collections::VecDeque;

use crate::scene::Scene;

const MOST_STEPS: usize = 200;

/// One side of a change, and the floor on which the change was made.
struct Step {
    scene: Scene,
    floor: usize,
}

pub struct History {
    /// The scene as it was after the last whole change. A drag starts from it anew with each move of the pointer.
    pub settled: Scene,
    earlier: VecDeque<Step>,
    later: VecDeque<Step>,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Back,
    Forward,
}

impl History {
    pub fn new(settled: Scene) -> Self {
        Self { settled, earlier: VecDeque::new(), later: VecDeque::new() }
    }

    pub fn record(&mut self, scene: &Scene, floor: usize) {
        if self.earlier.len() == MOST_STEPS {
            self.earlier.pop_front();
        }
        self.earlier.push_back(Step { scene: std::mem::replace(&mut self.settled, scene.clone()), floor });
        self.later.clear();
    }

    /// Those of all the steps.
    pub fn scenes(&mut self) -> impl Iterator<Item = &mut Scene> {
        self.earlier.iter_mut().chain(&mut self.later).map(|step| &mut step.scene)
    }

    pub fn can_go(&self, direction: Direction) -> bool {
        match direction {
            Direction::Back => !self.earlier.is_empty(),
            Direction::Forward => !self.later.is_empty(),
        }
    }

    /// Gives the floor on which something changes.
    pub fn go(&mut self, direction: Direction) -> Option<usize> {
        let (from, to) = match direction {
            Direction::Back => (&mut self.earlier, &mut self.later),
            Direction::Forward => (&mut self.later, &mut self.earlier),
        };
        let Step { scene, floor } = from.pop_back()?;
        to.push_back(Step { scene: std::mem::replace(&mut self.settled, scene), floor });
        Some(floor)
    }
}
