//! Adds a steward, who holds back those who are still far from the door while many stand before it.

use muster::scene::InputError;
use muster::sim::{Stage, Step, System};
use muster::{Simulation, import};

#[derive(Clone)]
struct Steward {
    reach_m: f32,
    most_near: usize,
    held_s: f64,
}

impl System for Steward {
    fn run(&mut self, step: &mut Step) {
        let (frame, door) = (step.frame(), step.site().exits()[0].centre);
        let (near, far): (Vec<_>, Vec<_>) =
            frame.people.into_iter().partition(|person| person.position.distance(door) < self.reach_m);
        if near.len() > self.most_near {
            far.iter().for_each(|person| step.set_speed(person.id, 0.0));
            self.held_s += step.site().step_s();
        }
    }
}

fn main() -> Result<(), InputError> {
    let mut free = Simulation::new(&import::open("one-room".as_ref())?.scene)?;
    let mut stewarded = free.clone();
    stewarded.add_system(Stage::RouteChoice, Steward { reach_m: 4.0, most_near: 15, held_s: 0.0 });

    for simulation in [&mut free, &mut stewarded] {
        simulation.run();
        let held_s = simulation.system::<Steward>().map_or(0.0, |steward| steward.held_s);
        println!("held for {held_s:.0} s: everyone out after {:.0} s", simulation.time_s());
    }
    Ok(())
}
