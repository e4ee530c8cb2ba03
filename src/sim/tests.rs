//! A toy of each kind, added from outside by its interface alone; and who is who in a run and its copies.

use std::collections::BTreeMap;

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use super::agents::{Intent, OffTheFloor, Position, Velocity};
use super::building::{Building, CellId, Connector, GateKind, Shaft, Target, Users};
use super::common::{Clock, GateId, RunBuilder, Slot, Turnstile, copied};
use super::connectors::{ConnectorKind, Conveyance, InTransit};
use super::environment::{Atmosphere, Conditions, Environment};
use super::exits::Arrivals;
use super::models::{ModelProperties, MovementModel};
use super::navigation::{Choice, ExitChoice, Planner, Route};
use super::site::Kinds;
use super::{Ending, FloorId, PersonId, Simulation, Site};
use crate::scene::{Document, Layout, Scene, Shape};

/// People go where they intend to, through each other.
struct Gliding;

#[derive(Component, Clone, Default)]
#[component(on_add = copied::<Self>)]
struct Glided(f32);

impl MovementModel for Gliding {
    fn properties(&self) -> ModelProperties {
        ModelProperties::new(0.125)
    }

    fn door_flow_per_m_s(&self, _: &Scene) -> f32 {
        10.0
    }

    fn plugin(&self, run: &mut RunBuilder) {
        type Glider<'a> = (&'a Intent, &'a mut Position, &'a mut Velocity, &'a mut Glided);
        let glide = |clock: Res<Clock>, mut people: Query<Glider, Without<OffTheFloor>>| {
            for (intent, mut position, mut velocity, mut glided) in &mut people {
                velocity.0 = intent.heading * intent.speed_m_s;
                position.0 += velocity.0 * clock.step_s as f32;
                glided.0 += velocity.0.length() * clock.step_s as f32;
            }
        };
        run.require::<Intent, Glided>().add_systems(Slot::Movement, glide);
    }
}

/// A pole from the upper floor to the ground, which takes one person every 4 s and holds them for 1.5 s.
struct Pole(GateId);

#[derive(Resource, Clone)]
#[component(on_add = copied::<Self>)]
struct PoleTop(GateId, Turnstile);

impl ConnectorKind for Pole {
    fn build(&mut self, layout: &mut Layout, building: &mut Building) {
        let landing = Vec2::new(3.0, 2.0) - layout.origin.as_vec2();
        let rings = Shape::Rect(2.5, 1.5, 3.5, 2.5).rings().into_iter();
        let area = super::Region::from_rings(rings.map(|ring| ring.iter().map(|at| *at - layout.origin).collect()));
        let shaft = Some(Shaft { cost_m: 2.0, rise_m: -3.0, open_width_m: Some(0.8), spots: vec![landing] });
        let to = FloorId(0).into();
        let down = Connector { to, landing, users: Users::OnFoot, flow_per_s: 0.25, then: None, shaft };
        self.0 = building.add_gate(FloorId(1).into(), Target::new(&area, 0.3), GateKind::Connector(down));
    }

    fn plugin(&self, run: &mut RunBuilder) {
        let top = PoleTop(self.0, Turnstile::default());
        run.on_start(|world| world.insert_resource(top)).add_systems(Slot::Boarding, take_the_pole);
    }
}

fn take_the_pole(
    site: Res<Site>,
    (clock, arrivals): (Res<Clock>, Res<Arrivals>),
    mut top: ResMut<PoleTop>,
    mut routes: Query<&mut Route>,
    mut commands: Commands,
) {
    if let Some(first) = arrivals.at(top.0).next().filter(|_| top.1.admits(0.25, &clock)) {
        let mut route = routes.get_mut(first.entity).unwrap();
        commands
            .entity(first.entity)
            .insert(InTransit::on(top.0, Conveyance::Hidden, &site, &clock).lasting(1.5).bundle(&mut route));
    }
}

/// Thick and harmless, everywhere.
#[derive(Clone)]
struct Fog;

impl Environment for Fog {
    fn conditions(&self, _: CellId, _: f32) -> Conditions {
        Conditions { extinction_per_m: 4.0, ..Conditions::default() }
    }

    fn is_harmful(&self) -> bool {
        false
    }

    fn steady_until_s(&self, _: f64) -> Option<f64> {
        Some(f64::INFINITY)
    }

    fn boxed_clone(&self) -> Box<dyn Environment> {
        Box::new(Self)
    }
}

struct LongestWay;

impl Planner for LongestWay {
    fn choose(&self, choice: ExitChoice) -> Option<Choice> {
        let wanted = choice.situation.wanted(choice.person);
        choice.best_way(&wanted, |approach| approach.arrival_s + 1000.0 / approach.distance_m)
    }
}

fn parse(text: &str) -> Scene {
    Document::from_ron("test.ron", text).unwrap().scene
}

fn run_until(simulation: &mut Simulation, time_s: f64) {
    while simulation.time_s() < time_s {
        simulation.step();
    }
}

/// Two floors with nothing between them. The crowd is on the one given.
fn building(floor: usize, change: impl FnOnce(&mut Kinds)) -> Simulation {
    let mut crowds = ["", ""];
    crowds[floor] = "Crowd(at: [(9, 1), (9, 2), (9, 3)], speed: Fixed(1.25))";
    let [below, above] = crowds;
    let scene = parse(&format!(
        "Scene(version: 1, floors: [
            Floor(walkable: [Rect(0, 0, 40, 4)], crowds: [{below}],
                exits: [Exit(name: \"West\", area: Rect(0, 0, 1, 4), kind: Area),
                    Exit(name: \"East\", area: Rect(39, 0, 40, 4), kind: Area)]),
            Floor(walkable: [Rect(0, 0, 12, 4)], crowds: [{above}]),
        ])"
    ));
    let mut kinds = Kinds::of(&scene);
    change(&mut kinds);
    Simulation::on_site(&Site::with_kinds(&scene, kinds).unwrap(), 1)
}

fn glide(kinds: &mut Kinds) {
    kinds.model = |_, _, _| Ok(Box::new(Gliding));
}

fn time_to_empty_s(mut simulation: Simulation) -> f64 {
    simulation.run();
    assert_eq!(simulation.headcount().evacuated, 3);
    simulation.time_s()
}

#[test]
fn a_toy_model_moves_people_and_its_state_is_copied() {
    let mut simulation = building(0, glide);
    assert_eq!(simulation.site().step_s(), 0.125);
    run_until(&mut simulation, 2.0);
    let mut copy = simulation.clone();
    let glided_m: Vec<f32> = copy.world.query::<&Glided>().iter(&copy.world).map(|glided| glided.0).collect();
    assert!(glided_m.len() == 3 && glided_m.iter().all(|glided_m| (glided_m - 2.5).abs() < 0.01), "{glided_m:?}");
    // 8 m at 1.25 m/s, with no time to gather speed.
    assert!((time_to_empty_s(copy) - 6.4).abs() < 0.3);
}

#[test]
fn a_toy_connector_takes_people_down_under_any_model() {
    assert_eq!(building(1, |_| ()).run(), Ending::NoWayOut);
    for model in [glide, |_: &mut Kinds| ()] {
        let mut simulation = building(1, |kinds| {
            model(kinds);
            kinds.connectors.push(Box::new(Pole(GateId(0))));
        });
        run_until(&mut simulation, 7.0);
        // 5.5 m to the pole, two turns of 4 s, the slide, and 2 m to the exit.
        let time_s = time_to_empty_s(simulation.clone());
        assert!((15.0..17.5).contains(&time_s), "{time_s}");
        assert_eq!(time_to_empty_s(simulation), time_s);
    }
}

#[test]
fn a_toy_environment_slows_people() {
    let fog = |run: &mut RunBuilder| _ = run.on_start(|world| Atmosphere::of(world).add(Fog));
    let [clear_s, fog_s] =
        [building(0, |_| ()), building(0, |kinds| kinds.environments.push(fog))].map(time_to_empty_s);
    assert!(fog_s > 1.3 * clear_s, "{fog_s} s against {clear_s} s");
}

#[test]
fn a_toy_planner_picks_the_exit() {
    let mut simulation = building(0, |kinds| kinds.planner = |_| &LongestWay);
    run_until(&mut simulation, 4.0);
    let frame = simulation.frame();
    assert!(frame.people.len() == 3 && frame.people.iter().all(|person| person.velocity.x > 1.0), "{frame:?}");
}

#[test]
fn an_entity_names_one_person_for_the_whole_run_and_in_its_copies() {
    let rows = |simulation: &mut Simulation| -> Vec<(Entity, PersonId)> {
        let world = &mut simulation.world;
        world.query::<(Entity, &PersonId)>().iter(world).map(|(entity, &person)| (entity, person)).collect()
    };
    let hall =
        "Scene(version: 1, floors: [Floor(walkable: [Rect(0, 0, 41, 23)],
        exits: [Exit(name: \"Door\", area: Rect(0, 9, 0.4, 12))], crowds: [Crowd(area: Rect(1, 1, 40, 22), count: 1100)])])";
    let mut simulation = Simulation::new(&parse(hall)).unwrap();
    let at_the_start: BTreeMap<_, _> = rows(&mut simulation).into_iter().collect();
    for time_s in [1.0, 11.0, 21.0] {
        run_until(&mut simulation, time_s);
        let now = rows(&mut simulation);
        assert!(now.len() > 800 && !now.is_sorted_by_key(|row| row.1), "the rows have been regrouped");
        simulation = simulation.clone();
        for (entity, person) in now {
            assert_eq!((at_the_start[&entity], simulation.world.get(entity)), (person, Some(&person)));
        }
    }
}
