//! Builds two classrooms on a corridor, runs the scene, and prints it as a scene file.

use muster::analysis::{Record, Summary};
use muster::scene::{Crowd, Distribution, Door, Exit, Floor, InputError, Room, Shape};
use muster::{Scene, Simulation};

fn main() -> Result<(), InputError> {
    let mut floor = Floor::new("Ground")
        .with_walkable(Shape::Rect(0.0, -2.0, 18.0, 0.0))
        .with_exit(Exit::new("Yard", Shape::Rect(17.0, -2.0, 18.0, 0.0)));
    for (name, x) in [("Class A", 0.0), ("Class B", 8.0)] {
        let area = Shape::Rect(x, 0.0, x + 8.0, 6.0);
        let mut class = Crowd::in_area(area.clone(), 25);
        class.profile = Some("children".to_owned());
        class.delay = Some(Distribution::Uniform(0.0, 10.0));
        floor = floor.with_room(Room::new(name, area)).with_door(Door::new([x + 1.0, 0.0], 0.9)).with_crowd(class);
    }
    let mut scene = Scene::new(vec![floor]);
    scene.name = "School".to_owned();

    let mut simulation = Simulation::new(&scene)?;
    let record = Record::of_whole_run(&mut simulation);
    eprintln!("{}", Summary::of(&simulation, &record).verdict());
    println!("{}", scene.to_ron());
    Ok(())
}
