use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;

use super::RESPONSE_S;
use crate::scene::Document;
use crate::sim::{Command, ExitId, FloorId, Simd, Site};
use crate::view::camera::Rig;
use crate::view::location::{Gaze, GroundPose, Location, MoveInput};
use crate::view::playback::{Playback, StepLimit};
use crate::view::visitor::{RADIUS_M, RUNNING_M_S, Visitor, VisitorState, WALKING_M_S};

const PICTURE_S: f32 = 0.1;
const FORWARD: MoveInput =
    MoveInput { way: Vec3::Y, turn: Vec2::ZERO, is_running: false, takes_connector: false, tapped: None };
const RUNNING: MoveInput = MoveInput { is_running: true, ..FORWARD };
const STANDING: MoveInput = MoveInput { way: Vec3::ZERO, ..FORWARD };
/// Keeps a run going.
const SLEEPER: &str = "Crowd(at: [(0.4, 0.4)], delay: Fixed(500))";

struct Walk(App);

impl Walk {
    /// Facing along the x axis.
    fn new(floors: &str, floor: u16, at: [f64; 2]) -> Self {
        let scene = Document::from_ron("test.ron", &format!("Scene(version: 1, floors: [{floors}])")).unwrap().scene;
        let site = Site::new(&scene).unwrap();
        let position = site.to_plan(at.into());
        let start =
            GroundPose { location: Location::on_floor(&site, FloorId(floor), position), gaze: Gaze::level(0.0) };
        let mut app = App::new();
        app.add_plugins((MinimalPlugins, TransformPlugin, super::plugin))
            .insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_secs_f32(PICTURE_S)))
            .insert_resource(Playback::new(&site, Simd::Auto, true))
            .insert_resource(Rig::Walk(Visitor::new(start)))
            .update();
        Self(app)
    }

    fn go(&mut self, input: &MoveInput, duration_s: f32) {
        for _ in 0..(duration_s / PICTURE_S).round() as u32 {
            self.0.insert_resource(*input).update();
            let time_s = self.playback().picture_s() + f64::from(PICTURE_S);
            self.playback_mut().advance_to(time_s, StepLimit::Unlimited);
        }
    }

    fn playback(&self) -> &Playback {
        self.0.world().resource()
    }

    fn playback_mut(&mut self) -> Mut<'_, Playback> {
        self.0.world_mut().resource_mut()
    }

    fn visitor(&self) -> &Visitor {
        let Rig::Walk(visitor) = self.0.world().resource() else { unreachable!() };
        visitor
    }

    fn at(&self) -> Vec2 {
        self.playback().site().to_scene(self.visitor().location.position).as_vec2()
    }
}

fn corridor(more: &str, crowds: &str) -> String {
    let exit = r#"exits: [Exit(name: "End", area: Rect(19, 0, 20, 4))]"#;
    format!("Floor(walkable: [Rect(0, 0, 20, 4)], {exit}, crowds: [{SLEEPER}, {crowds}], {more})")
}

#[test]
fn the_visitor_walks_and_runs_out_in_the_time_that_the_way_takes() {
    for (input, speed_m_s) in [(FORWARD, WALKING_M_S), (RUNNING, RUNNING_M_S)] {
        let mut walk = Walk::new(&corridor("", ""), 0, [2.0, 2.0]);
        walk.go(&input, 15.0);
        let VisitorState::Out(escape) = walk.visitor().state() else { panic!("still at {}", walk.at()) };
        assert!((escape.took_s - 17.0 / speed_m_s).abs() < 0.3, "{escape:?}");
    }
}

#[test]
fn a_thin_wall_furniture_and_a_shut_door_stop_a_runner() {
    for barrier in [
        "walls: [Wall(along: [(8, 1), (8, 4)], thickness: 0.02)]",
        "obstacles: [Rect(8, 1, 9, 3)]",
        r#"walls: [Wall(along: [(8, 0), (8, 4)])], doors: [Door(at: (8, 2), opens: 400)]"#,
    ] {
        let mut walk = Walk::new(&corridor(barrier, ""), 0, [2.0, 2.0]);
        walk.go(&RUNNING, 6.0);
        assert!((7.7..7.85).contains(&walk.at().x), "{barrier}: {}", walk.at());
    }
}

#[test]
fn the_visitor_slides_along_a_wall_whichever_way_it_faces() {
    for aside in [-1.0, 1.0] {
        for (from_x, ahead) in [(2.0, 1.0), (17.0, -1.0)] {
            let mut walk = Walk::new(&corridor("", ""), 0, [from_x, 2.0]);
            walk.go(&MoveInput { way: Vec3::new(aside, ahead, 0.0), ..FORWARD }, 8.0);
            let along_m = (8.0 - RESPONSE_S) * WALKING_M_S / 2f32.sqrt();
            let expected = Vec2::new(from_x as f32 + ahead * along_m, 2.0 - aside * (2.0 - RADIUS_M));
            assert!(walk.at().abs_diff_eq(expected, 0.15), "{} is not {expected}", walk.at());
        }
    }
}

#[test]
fn a_door_stops_the_visitor_only_while_it_is_shut_at_the_time_shown() {
    let door = "walls: [Wall(along: [(8, 0), (8, 4)])], doors: [Door(at: (8, 2), opens: 6)]";
    let mut walk = Walk::new(&corridor(door, ""), 0, [6.0, 2.0]);
    walk.go(&FORWARD, 5.0);
    assert!(walk.at().x < 8.0, "{}", walk.at());
    walk.go(&FORWARD, 3.0);
    assert!(walk.at().x > 9.0, "{}", walk.at());
    walk.playback_mut().seek(0.0);
    walk.go(&MoveInput { way: Vec3::NEG_Y, ..FORWARD }, 5.0);
    assert!((8.15..8.3).contains(&walk.at().x), "{}", walk.at());
}

#[test]
fn a_stair_takes_the_visitor_up_to_the_next_floor() {
    let lower = corridor("stairs: [Stair(from: (3, 2), to: (8, 2))]", "");
    let mut walk = Walk::new(&format!("{lower}, Floor(walkable: [Rect(0, 0, 12, 4)])"), 0, [1.5, 2.0]);
    walk.go(&RUNNING, 8.0);
    assert_eq!(walk.visitor().location.floor(walk.playback().site()), FloorId(1));
    assert!((walk.at().x - (12.0 - RADIUS_M)).abs() < 0.02, "{}", walk.at());
}

#[test]
fn a_closed_exit_lets_the_visitor_out_only_when_it_opens_again() {
    let mut walk = Walk::new(&corridor("", ""), 0, [15.0, 2.0]);
    walk.playback_mut().toggle(ExitId(0));
    walk.go(&FORWARD, 6.0);
    assert_eq!(walk.visitor().state(), VisitorState::TurnedAway(ExitId(0)));
    walk.playback_mut().toggle(ExitId(0));
    walk.go(&STANDING, 0.5);
    assert!(matches!(walk.visitor().state(), VisitorState::Out(_)));
}

#[test]
fn a_stairwell_takes_the_visitor_to_the_next_floor() {
    let upper = "Floor(walkable: [Rect(0, 0, 20, 4)], stairwells: [Stairwell(area: Rect(8, 1, 10, 3), leads: Down)])";
    let mut walk = Walk::new(&format!("{}, {upper}", corridor("", "")), 1, [5.0, 2.0]);
    walk.go(&FORWARD, 2.5);
    assert!(
        matches!(walk.visitor().state(), VisitorState::InStairwell { .. }) && walk.visitor().move_command().is_none()
    );
    walk.go(&STANDING, 6.0);
    assert_eq!(walk.visitor().location.floor(walk.playback().site()), FloorId(0));
    assert!(walk.at().distance(Vec2::new(9.0, 2.0)) < 0.5, "{}", walk.at());
}

#[test]
fn someone_steps_round_the_visitor() {
    let mut walk = Walk::new(&corridor("", "Crowd(at: [(2, 2.02)], speed: Fixed(1.3))"), 0, [8.0, 2.0]);
    let mut furthest_aside_m: f32 = 0.0;
    for _ in 0..100 {
        walk.go(&STANDING, PICTURE_S);
        let walker = walk.playback().person(crate::sim::PersonId(1)).unwrap();
        furthest_aside_m =
            furthest_aside_m.max((walk.playback().site().to_scene(walker.position).y as f32 - 2.0).abs());
    }
    assert!(furthest_aside_m > 0.3, "{furthest_aside_m}");
}

#[test]
fn a_crowd_jostles_the_visitor_but_never_through_a_wall() {
    let funnel = "walls: [Wall(along: [(12, 0), (12, 4)], thickness: 0.05)], doors: [Door(at: (12, 2))]";
    let mut walk = Walk::new(&corridor(funnel, "Crowd(area: Rect(1, 0, 10, 4), count: 110)"), 0, [11.5, 2.5]);
    let mut furthest_m: f32 = 0.0;
    for _ in 0..300 {
        walk.go(&STANDING, PICTURE_S);
        assert!(walk.visitor().location.clearance_m(walk.playback().simulation(), 1.0) >= RADIUS_M / 2.0);
        furthest_m = furthest_m.max(walk.at().distance(Vec2::new(11.5, 2.5)));
    }
    assert!(furthest_m > 0.1, "{furthest_m}");
}

#[test]
fn the_visitor_is_put_down_beside_furniture_and_blocked_areas() {
    let mut walk = Walk::new(&corridor("obstacles: [Rect(4, 1, 8, 3)]", ""), 0, [2.0, 2.0]);
    walk.playback_mut().send(Command::Block { floor: FloorId(0), at: [8.0, 2.0].into(), radius_m: 1.5 });
    walk.go(&STANDING, 0.5);
    let (simulation, site) = (walk.playback().simulation(), walk.playback().site());
    let middle = site.to_plan([8.0, 2.0].into());
    let location = Location::with_room_near(simulation, FloorId(0), middle - Vec2::X * 0.2).unwrap();
    assert!(location.position.distance(middle) > 1.5 && site.floor(FloorId(0)).walkable.contains(location.position));
    assert!(location.clearance_m(simulation, 1.0) >= RADIUS_M);
}

#[test]
fn the_visitor_calls_a_lift_rides_down_and_steps_out() {
    let lower = corridor("lifts: [Lift(from: (6, 4), to: (6, 5.6))]", "");
    let mut walk = Walk::new(&format!("{lower}, Floor(elevation: 9, walkable: [Rect(0, 0, 12, 4)])"), 1, [6.0, 3.0]);
    walk.go(&STANDING, 20.0);
    assert!(matches!(walk.visitor().state(), VisitorState::AtLift(_)));
    walk.go(&MoveInput { takes_connector: true, ..STANDING }, PICTURE_S);
    walk.go(&STANDING, 17.0);
    assert!(matches!(walk.visitor().state(), VisitorState::InLift(_)));
    let eyes_m = walk.visitor().location.raised(walk.playback().site(), walk.visitor().height_m(walk.playback())).y;
    assert!((2.5..10.0).contains(&eyes_m), "{eyes_m}");
    walk.go(&STANDING, 12.0);
    assert_eq!(
        (walk.visitor().state(), walk.visitor().location.floor(walk.playback().site())),
        (VisitorState::Walking, FloorId(0))
    );
}

#[test]
fn an_escalator_carries_a_visitor_who_stands_on_it() {
    let lower = corridor("stairs: [Stair(from: (3, 2), to: (8.2, 2), kind: EscalatorUp)]", "");
    let mut walk = Walk::new(&format!("{lower}, Floor(walkable: [Rect(0, 0, 12, 4)])"), 0, [1.5, 2.0]);
    walk.go(&FORWARD, 1.8);
    walk.go(&STANDING, 1.0);
    let from = walk.at();
    walk.go(&STANDING, 5.0);
    assert!((walk.at().x - from.x - 5.0 * 0.5 * 5.2 / 6.0).abs() < 0.1, "{from} to {}", walk.at());
}

#[test]
fn a_heel_slows_the_visitor_and_pulls_them_to_the_low_side() {
    // The list of floors is closed early, to give the scene a setting.
    let mut walk = Walk::new(&format!("{}], heel: [(0, 20)", corridor("", "")), 0, [2.0, 3.5]);
    walk.go(&FORWARD, 10.0);
    let moved = walk.at() - Vec2::new(2.0, 3.5);
    assert!((moved.length() / (10.0 * WALKING_M_S) - 0.6875).abs() < 0.03 && moved.y < -1.0, "{moved}");
}
