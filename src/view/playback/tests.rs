use std::time::Duration;

use bevy::prelude::*;

use super::player::{Playback, StepLimit};
use super::run_state::MarkKind;
use super::timeline::Timeline;
use crate::polling::wait_until;
use crate::scene::BundledScene;
use crate::sim::{Command, ExitId, Fingerprint, PersonFrame, Simd, Site};

fn playback() -> Playback {
    of_scene("two-boats", &[])
}

#[test]
fn the_result_does_not_depend_on_the_frame_rate() {
    let mut plain = playback().run.simulation;
    plain.run();
    for (frame_ms, speed) in [(7, 3.0), (33, 1.0), (190, 16.0)] {
        let mut playback = Playback { speed, ..playback() };
        while playback.run.simulation.ending().is_none() {
            playback.advance(Duration::from_millis(frame_ms));
        }
        assert_eq!(playback.run.simulation.state_hash(), plain.state_hash());
    }
}

#[test]
fn people_glide_between_steps() {
    let mut playback = playback();
    while playback.shown_s < 10.0 {
        playback.step_once();
    }
    let walker = *playback.frame().people.iter().find(|person| person.velocity.length() > 0.8).unwrap();
    playback.is_playing = true;
    let mut last = walker.position;
    for _ in 0..20 {
        playback.advance(Duration::from_millis(10));
        let now = playback.people().find(|person| person.id == walker.id).unwrap();
        assert!((now.position.distance(last) / 0.01 - now.velocity.length()).abs() < 0.2);
        last = now.position;
    }
}

#[test]
fn people_who_hop_from_cell_to_cell_walk_at_a_steady_pace() {
    let text = r#"Scene(version: 1, model: FloorField, floors: [Floor(walkable: [Rect(0, 0, 40, 0.5)],
        exits: [Exit(name: "End", area: Rect(39, 0, 40, 0.5))], crowds: [Crowd(at: [(0.25, 0.25)], speed: Fixed(1))])])"#;
    let site = Site::new(&crate::scene::Document::from_ron("test.ron", text).unwrap().scene).unwrap();
    let mut playback = Playback::new(&site, Simd::Auto, true);
    playback.advance_to(3.0, StepLimit::Unlimited);
    let (mut last, mut stood_in_a_step) = (playback.people[0], false);
    let mut last_hop = *playback.frame().person(last.id).unwrap();
    for _ in 0..1000 {
        let before_s = playback.frame().time_s;
        playback.advance(Duration::from_millis(20));
        let now = playback.people[0];
        assert!((now.position - last.position).abs_diff_eq(now.velocity * 0.02, 0.001));
        assert!(now.velocity.distance(last.velocity) / 0.02 < 1.5, "at {} s", playback.shown_s);
        let hop = *playback.frame().person(now.id).unwrap();
        stood_in_a_step |= playback.frame().time_s > before_s && hop.position == last_hop.position;
        assert!(now.position.distance(hop.position) < 0.8);
        (last, last_hop) = (now, hop);
    }
    assert!(stood_in_a_step && last.position.x > 10.0);
}

#[test]
fn the_picture_runs_on_after_the_end_but_the_run_does_not() {
    let mut playback = playback();
    playback.advance_to(5000.0, StepLimit::Unlimited);
    assert!(playback.is_over());
    assert_eq!(playback.shown_s(), playback.run.simulation.time_s());
    assert!(playback.shown_s() < 1000.0 && (playback.picture_s() - 5000.0).abs() < 1e-6);
}

#[test]
fn reopening_an_exit_revives_a_run_that_had_no_way_out() {
    let mut playback = Playback { is_playing: false, ..playback() };
    playback.toggle(ExitId(0));
    playback.toggle(ExitId(1));
    assert!(playback.run.simulation.ending().is_some());
    playback.toggle(ExitId(1));
    assert_eq!(playback.run.simulation.run(), crate::sim::Ending::EveryoneOut);
}

fn of_scene(name: &str, changes: &[&str]) -> Playback {
    let mut document = BundledScene::find(name).unwrap().document().unwrap();
    changes.iter().for_each(|change| document.set(&change.parse().unwrap()).unwrap());
    Playback::new(&Site::new(&document.scene).unwrap(), Simd::Auto, true)
}

impl Playback {
    fn advance(&mut self, elapsed: Duration) {
        self.advance_to(self.time_after(elapsed), StepLimit::Unlimited);
    }

    fn play_to(&mut self, time_s: f64) -> &mut Self {
        self.advance_to(time_s, StepLimit::Unlimited);
        self
    }

    fn go_to(&mut self, time_s: f64) -> &mut Self {
        self.seek(time_s);
        self.play_to(time_s)
    }

    fn await_the_end(&self) -> Timeline {
        wait_until("the whole timeline", || self.timeline().is_complete);
        self.timeline()
    }

    /// All that a picture is drawn from.
    fn state(&self) -> impl PartialEq + use<> {
        let trail = |person: &PersonFrame| self.histories().trail(person.id).map(|mark| mark.at).collect::<Vec<_>>();
        let trails: Vec<_> = self.people.iter().map(trail).collect();
        (self.simulation().state_hash(), self.frame().clone(), self.people.clone(), self.record().exits.clone(), trails)
    }
}

#[test]
fn seeking_to_a_time_equals_playing_to_it_under_every_model() {
    for model in ["SocialForce", "Panic", "FloorField", "Disc", "Flow"] {
        let changes = [&format!("model={model}"), "floors.0.fires=[Fire(at: (20, 3), start: 6)]", "duration=45"];
        let with_a_click = || {
            let mut playback = of_scene("two-boats", &changes);
            playback.play_to(3.0).toggle(ExitId(0));
            playback
        };
        let mut sought = of_scene("two-boats", &changes);
        sought.keep_history();
        sought.play_to(3.0).toggle(ExitId(0));
        let end_s = sought.await_the_end().known_s;
        for time_s in [30.37, 8.0, 7.99, end_s, 12.013, 12.5, 24.0] {
            assert!(sought.go_to(time_s).state() == with_a_click().play_to(time_s).state(), "{model} at {time_s} s");
        }
        assert!(sought.go_to(1.2).state() == of_scene("two-boats", &changes).play_to(1.2).state(), "{model}");
        assert!(sought.play_to(20.0).state() == with_a_click().play_to(20.0).state(), "{model}");
    }
}

#[test]
fn a_branch_replaces_what_came_later_and_the_first_try_can_be_taken_up_again() {
    let mut playback = playback();
    playback.keep_history();
    let untouched = playback.await_the_end().known_s;
    playback.go_to(20.0).toggle(ExitId(0));
    let first_try = playback.play_to(1000.0).state();
    assert!(playback.timeline().marks.iter().any(|mark| mark.kind == MarkKind::Action && mark.time_s == 20.0));

    playback.go_to(10.0).toggle(ExitId(1));
    let end_s = playback.await_the_end().known_s;
    let replay = playback.replay();
    assert_eq!(
        replay.commands.iter().map(|logged| logged.command).collect::<Vec<_>>(),
        [Command::CloseExit(ExitId(1))]
    );
    let mut again = replay.start_on(playback.site());
    again.run();
    assert_eq!((Fingerprint::of(&again), again.time_s()), (replay.fingerprint, end_s));

    playback.switch_to_try(0);
    playback.await_the_end();
    assert!(playback.go_to(1000.0).state() == first_try);
    playback.restart();
    assert_eq!(
        (playback.shown_s(), playback.await_the_end().known_s, playback.other_tries().len()),
        (0.0, untouched, 2)
    );
}

#[test]
fn a_walk_is_seen_again_and_a_branch_in_the_middle_of_it_leaves_no_body_behind() {
    let mut playback = playback();
    playback.keep_history();
    let footing = playback.site().footing(crate::sim::FloorId(0));
    for stride in 0..50_u8 {
        let (position, gaze) = ([10.0 + 0.1 * f32::from(stride), 3.0], [0.02 * f32::from(stride), 0.0]);
        playback.place_visitor(Some(Command::MoveVisitor { footing, position, velocity: [1.0, 0.0], gaze }));
        playback.play_to(0.1 * f64::from(stride + 1));
    }
    let walker = playback.go_to(2.05).recorded_pose().unwrap();
    assert!((walker.location.position.x - 12.05).abs() < 1e-3 && (walker.gaze.heading - 0.41).abs() < 1e-3);
    assert!(playback.has_visitor_on_foot() && !playback.go_to(6.0).has_visitor_on_foot());
    playback.go_to(2.0).toggle(ExitId(0));
    assert!(!playback.play_to(3.0).has_visitor_on_foot());
}

#[test]
fn a_blocked_way_on_a_large_site_is_solved_in_the_background_with_the_same_result() {
    let text = r#"Scene(version: 1, floors: [Floor(walkable: [Rect(0, 0, 61, 43)],
        exits: [Exit(name: "Out", area: Rect(60, 20, 61, 22))], crowds: [Crowd(area: Rect(40, 15, 50, 25), count: 30)])])"#;
    let site = Site::new(&crate::scene::Document::from_ron("test.ron", text).unwrap().scene).unwrap();
    let mut playback = Playback::new(&site, Simd::Auto, false);
    playback.advance_to(1.0, StepLimit::Unlimited);
    let tick = playback.simulation().tick();
    playback.send(Command::Block { floor: crate::sim::FloorId(0), at: [55.0, 21.0].into(), radius_m: 2.0 });
    assert_eq!(playback.simulation().tick(), tick, "the click has waited for the step");

    let mut plain = playback.simulation().clone();
    wait_until("the third second", || {
        playback.advance_to(3.0, StepLimit::Until(std::time::Instant::now() + Duration::from_millis(40)));
        playback.shown_s() > 2.99
    });
    (tick..playback.simulation().tick()).for_each(|_| plain.step());
    assert_eq!(playback.simulation().state_hash(), plain.state_hash());
    assert!(playback.run.marks.iter().any(|mark| mark.text == "A way is blocked"));
}
