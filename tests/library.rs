//! The library as another crate uses it: scenes built in Rust, and systems of one's own.

use muster::Vec2;
use muster::scene::*;
use muster::sim::{Command, Ending, ExitId, Happening, PersonId, Replay, Site, Stage, Step, System};

use crate::support::*;

const AREA: Shape = Shape::Rect(0.0, 0.0, 4.0, 4.0);

/// A corridor with one person in its middle, who makes for the east end.
fn corridor(model: &str) -> Scene {
    let floor = Floor::new("Corridor")
        .with_walkable(Shape::Rect(0.0, 0.0, 20.0, 3.0))
        .with_exit(Exit::new("East", Shape::Rect(19.0, 0.0, 20.0, 3.0)))
        .with_crowd(Crowd::at_points([[10.25, 1.25]]));
    let mut document = Document::from(Scene::new(vec![floor]));
    document.set(&model.parse().unwrap()).unwrap();
    document.scene
}

#[test]
fn constructors_leave_the_same_defaults_as_a_scene_file() {
    let mut floor = Floor::new("F")
        .with_walkable(AREA)
        .with_room(Room::new("R", AREA))
        .with_wall(Wall::new([[1.0, 2.0], [3.0, 4.0]]))
        .with_door(Door::new([1.0, 2.0], 1.5))
        .with_obstacle(AREA)
        .with_exit(Exit::new("E", AREA))
        .with_crowd(changed(Crowd::in_area(AREA, 3), |crowd| crowd.itinerary.push(Stop::new("P"))))
        .with_stair(Stair::new([1.0, 2.0], [3.0, 4.0]))
        .with_place(Place::new("P", AREA, PlaceKind::Sight))
        .with_line(MeasuredLine::new("L", [1.0, 2.0], [3.0, 4.0]))
        .with_fire(Fire::new([1.0, 2.0], 5.0, Growth::Fast));
    floor.stairwells.push(Stairwell::new(AREA, Leads::Up));
    floor.loops.push(Loop::new([1.0, 2.0], [3.0, 4.0], 2.0));
    floor.signs.push(Sign::new([1.0, 2.0], "E"));
    floor.areas.push(MeasuredArea::new("A", AREA));
    floor.smoke.push(Smoke::new(AREA, 0.5));
    floor.hazards.push(Hazard::new(AREA, 7.0));
    floor.furniture.push(Furniture::new(FurnitureKind::Desk, [1.0, 2.0]));
    floor.zones.push(Zone::new(AREA));
    floor.pictures.push(Picture::new([1.0, 2.0]));
    let mut built = Scene::new(vec![floor]);
    built.cameras.push(CameraPath::new("C", vec![Keyframe::new(1.0, [1.0; 3], [2.0; 3])]));
    built.captions.push(Caption::new(1.0, 2.0, "T"));
    built.optimise.columns.push(ColumnArea::new(AREA));

    let settings = r#"cameras: [(name: "C", keyframes: [(time: 1, eye: (1, 1, 1), look_at: (2, 2, 2))])],
        captions: [(from: 1, to: 2, text: "T")], optimise: (columns: [(area: AREA)]),"#;
    let floor = r#"name: "F", walkable: [AREA], rooms: [(name: "R", area: AREA)], walls: [(along: [(1, 2), (3, 4)])],
        doors: [(at: (1, 2), width: 1.5)], obstacles: [AREA], exits: [(name: "E", area: AREA)],
        crowds: [(area: AREA, count: 3, itinerary: [(place: "P")])], stairs: [(from: (1, 2), to: (3, 4))],
        places: [(name: "P", area: AREA, kind: Sight)], lines: [(name: "L", from: (1, 2), to: (3, 4))],
        fires: [(at: (1, 2), start: 5, growth: Fast)], stairwells: [(area: AREA, leads: Up)],
        loops: [(from: (1, 2), to: (3, 4), width: 2)], signs: [(at: (1, 2), exit: "E")],
        areas: [(name: "A", area: AREA)], smoke: [(area: AREA, extinction: 0.5)], hazards: [(area: AREA, start: 7)],
        furniture: [(kind: Desk, at: (1, 2))], zones: [(area: AREA)], pictures: [(at: (1, 2))],"#;
    assert_eq!(built, parse(&scene_text(settings, floor).replace("AREA", "Rect(0, 0, 4, 4)")));
}

#[derive(Clone, Default)]
struct Tally {
    times_s: Vec<f64>,
    left: u32,
}

impl System for Tally {
    fn run(&mut self, step: &mut Step) {
        self.times_s.push(step.time_s());
        self.left += step.events().iter().filter(|event| matches!(event.what, Happening::Left { .. })).count() as u32;
    }
}

#[test]
fn a_system_runs_at_its_stage_and_changes_nothing_by_looking() {
    let scene = scene("", SMALL_ROOM);
    for (stage, first_s, left) in [(Stage::Commands, 0.0, 0), (Stage::Movement, 0.05, 0), (Stage::Departures, 0.05, 6)]
    {
        let mut simulation = start(&scene);
        simulation.add_system(stage, Tally::default());
        simulation.run();
        let tally = simulation.system::<Tally>().unwrap();
        assert_eq!((tally.times_s[0], tally.times_s.len() as u64, tally.left), (first_s, simulation.tick(), left));
        assert_eq!(simulation.state_hash(), run(&scene).summary.state_hash);
    }
}

#[test]
fn a_clone_has_its_own_copy_of_a_system_and_goes_on_alike() {
    let mut original = start(&scene("", SMALL_ROOM));
    let mut steps = 0;
    original.add_system(Stage::Measurements, Tally::default());
    original.add_system(Stage::Measurements, move |step: &mut Step| {
        steps += 1;
        if steps < 40 {
            step.steer(PersonId(0), Vec2::NEG_X);
        }
    });
    run_until(&mut original, 1.0);
    let mut copy = original.clone();
    original.run();
    assert_eq!(copy.system::<Tally>().unwrap().times_s.len(), 20);
    copy.run();
    assert_eq!(copy.state_hash(), original.state_hash());
    assert_ne!(copy.state_hash(), run(&scene("", SMALL_ROOM)).summary.state_hash);
}

#[test]
fn a_replay_holds_the_commands_of_a_system_but_not_its_steering() {
    let close = |step: &mut Step| {
        if step.frame().exits[0].count >= 2 {
            step.send(Command::CloseExit(ExitId(0)));
        }
    };
    let again = |replay: &Replay| replay.start_on(&Site::new(&replay.scene).unwrap());
    for stage in [Stage::News, Stage::Departures] {
        let mut simulation = start(&scene("", SMALL_ROOM));
        simulation.add_system(stage, close);
        assert_eq!(simulation.run(), Ending::NoWayOut);
        let replay = Replay::of(&simulation);
        assert_eq!(finish(again(&replay)).summary.state_hash, simulation.state_hash());

        let mut with_the_system = again(&replay);
        with_the_system.add_system(stage, close);
        with_the_system.run();
        assert_eq!(Replay::of(&with_the_system).commands, replay.commands);
    }
    let mut steered = start(&scene("", SMALL_ROOM));
    steered.add_system(Stage::RouteChoice, |step: &mut Step| step.set_speed(PersonId(0), 0.3));
    steered.run();
    assert_ne!(finish(again(&Replay::of(&steered))).summary.state_hash, steered.state_hash());
}

#[test]
fn people_can_be_held_and_steered_under_every_model() {
    for model in EVERY_MODEL {
        let x_after_5_s = |act: fn(&mut Step)| {
            let mut simulation = start(&corridor(model));
            simulation.add_system(Stage::News, act);
            let frame = run_until(&mut simulation, 5.0);
            frame.people.first().map_or(20.0, |person| simulation.site().to_scene(person.position).x)
        };
        let free = x_after_5_s(|_| {});
        assert!(free > 12.0, "{model}: {free}");
        assert_eq!(x_after_5_s(|step| step.steer(PersonId(0), Vec2::NAN)), free, "{model}");
        assert_eq!(x_after_5_s(|step| step.steer(PersonId(99), Vec2::Y)), free, "{model}");
        let held = x_after_5_s(|step| step.set_speed(PersonId(0), 0.0));
        assert!((held - 10.25).abs() < 0.8, "{model}: {held}");
        let sent_back = x_after_5_s(|step| step.steer(PersonId(0), Vec2::NEG_X));
        assert!(if model == "model=Flow" { sent_back > 12.0 } else { sent_back < 8.0 }, "{model}: {sent_back}");
    }
}
