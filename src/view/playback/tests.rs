use super::*;
use crate::scene::Bundled;

fn playback() -> Playback {
    let scene = Bundled::find("two-boats").unwrap().document().unwrap().scene;
    Playback::new(&Site::new(&scene).unwrap(), Simd::Auto, true)
}

impl Playback {
    fn advance(&mut self, elapsed: Duration) {
        self.show(self.time_after(elapsed), Patience::Endless);
    }
}

#[test]
fn the_result_does_not_depend_on_the_frame_rate() {
    let mut plain = playback().simulation;
    plain.run();
    for (frame_ms, speed) in [(7, 3.0), (33, 1.0), (190, 16.0)] {
        let mut playback = Playback { speed, ..playback() };
        while playback.simulation.ending().is_none() {
            playback.advance(Duration::from_millis(frame_ms));
        }
        assert_eq!(playback.simulation.state_hash(), plain.state_hash());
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
    playback.show(3.0, Patience::Endless);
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
    playback.show(5000.0, Patience::Endless);
    assert!(playback.is_over());
    assert_eq!(playback.shown_s(), playback.simulation.time_s());
    assert!(playback.shown_s() < 1000.0 && (playback.picture_s() - 5000.0).abs() < 1e-6);
}

#[test]
fn reopening_an_exit_revives_a_run_that_had_no_way_out() {
    let mut playback = Playback { is_playing: false, ..playback() };
    playback.toggle(ExitId(0));
    playback.toggle(ExitId(1));
    assert!(playback.simulation.ending().is_some());
    playback.toggle(ExitId(1));
    assert_eq!(playback.simulation.run(), crate::sim::Ending::EveryoneOut);
}
