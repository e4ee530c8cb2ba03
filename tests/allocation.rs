//! A warm step takes no fresh memory. The count is for the whole process, so this test is a program of its own.

use std::alloc::System;

use muster::Simulation;
use muster::scene::{Document, Model};
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

/// Enough people for every pass to be shared among threads. They queue at two exits that admit one now and then.
const QUEUES: &str = r#"Scene(version: 1, news: WordOfMouth(range: 2), floors: [Floor(
    walkable: [Rect(0, 0, 40, 30)], obstacles: [Circle((20, 15), 2)], crowds: [Crowd(area: Rect(2, 0, 38, 30), count: 1700)],
    exits: [Exit(name: "West", area: Rect(0, 10, 1, 13), boarding_rate: 0.5),
        Exit(name: "East", area: Rect(39, 20, 40, 22), capacity: 3, boarding_rate: 0.5),
        Exit(name: "North", area: Rect(10, 29, 12, 30), boarding_rate: 0.5)])])"#;
/// A buffer grows when it passes its greatest length so far, which may yet happen in a few steps.
const MOST_STEPS_THAT_GROW_A_BUFFER: usize = 3;

#[test]
fn a_warm_step_allocates_nothing() {
    let mut scene = Document::from_ron("queues.ron", QUEUES).unwrap().scene;
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for model in [Model::SocialForce, Model::Panic, Model::FloorField, Model::Disc, Model::Flow] {
        scene.model = model;
        pool.install(|| {
            let mut simulation = Simulation::new(&scene).unwrap();
            while simulation.time_s() < 60.0 {
                simulation.step();
            }
            let out_before = simulation.headcount().evacuated;
            let allocates = |_: &u32| {
                let region = Region::new(ALLOCATOR);
                simulation.step();
                region.change().allocations + region.change().reallocations > 0
            };
            let steps = (0..400).filter(allocates).count();
            assert!(steps <= MOST_STEPS_THAT_GROW_A_BUFFER, "{model:?}: {steps} of 400 steps allocated");
            assert!(simulation.headcount().evacuated > out_before + 5, "{model:?}: hardly anyone left");
        });
    }
}
