//! Steps a bundled scene, and prints a line for every ten seconds and for every exit that closes.

use muster::scene::InputError;
use muster::sim::Happening;
use muster::{Simulation, import};

fn main() -> Result<(), InputError> {
    let mut simulation = Simulation::new(&import::open("two-boats".as_ref())?.scene)?;
    let mut next_line_s = 0.0;
    while simulation.ending().is_none() {
        if simulation.time_s() >= next_line_s {
            next_line_s += 10.0;
            let frame = simulation.frame();
            let standing = frame.people.iter().filter(|person| person.velocity.length() < 0.2).count();
            print!("{:3.0} s: {} aboard, {standing} standing", frame.time_s, frame.people.len());
            match frame.people.first() {
                Some(first) => println!(", person {} at {:.1}", first.id.0, simulation.site().to_scene(first.position)),
                None => println!(),
            }
        }
        simulation.step();
        for event in simulation.events() {
            if let Happening::ExitClosed { exit, why, .. } = event.what {
                println!("{:3.0} s: {} closed ({why:?})", event.time_s, simulation.site().exit(exit).name);
            }
        }
    }
    println!("{:?}", simulation.headcount());
    Ok(())
}
