use bevy::prelude::*;

use super::soundscape::{AlarmSignal, Listener, Soundscape};
use super::synth::Synth;
use crate::scene::BundledScene;
use crate::sim::{FloorId, Simd, Site};
use crate::view::math::to_world;
use crate::view::playback::Playback;

const RATE_HZ: usize = 16_000;

fn samples(scape: Soundscape, seconds: usize) -> Vec<[f32; 2]> {
    let mut synth = Synth::new(RATE_HZ as u32);
    (0..seconds * RATE_HZ).map(|_| synth.sample(&scape)).collect()
}

fn level(samples: &[[f32; 2]]) -> Vec2 {
    (samples.iter().map(|&sample| Vec2::from(sample).powf(2.0)).sum::<Vec2>() / samples.len() as f32).map(f32::sqrt)
}

fn loudest() -> Soundscape {
    let [alarm, voices, footsteps, fire, sea] = [Vec2::ONE; 5];
    Soundscape { signal: Some(AlarmSignal::Ship), alarm, voices, footsteps, fire, sea }
}

#[test]
fn the_same_soundscape_gives_the_same_samples_and_the_loudest_has_headroom() {
    let all = samples(loudest(), 3);
    assert_eq!(all, samples(loudest(), 3));
    assert!(all.as_flattened().iter().all(|sample| sample.abs() < 0.95));
    assert!(level(&all).min_element() > 0.1);
    assert!(level(&samples(Soundscape::default(), 1)).max_element() < 1e-6);
}

#[test]
fn each_sound_is_heard_on_its_own_side() {
    let (quiet, left) = (Soundscape::default(), Vec2::new(1.0, 0.2));
    for scape in [
        Soundscape { alarm: left, ..quiet },
        Soundscape { voices: left, ..quiet },
        Soundscape { footsteps: left, ..quiet },
        Soundscape { fire: left, ..quiet },
        Soundscape { sea: left, ..quiet },
    ] {
        let level = level(&samples(scape, 3));
        assert!(level.x > 0.01 && level.x > 2.0 * level.y, "{level} of {scape:?}");
    }
}

#[test]
fn a_ship_sounds_seven_short_blasts_and_a_long_one_and_a_building_three() {
    let blasts_s = |signal, seconds| -> Vec<f32> {
        let samples = samples(Soundscape { signal: Some(signal), alarm: Vec2::ONE, ..default() }, seconds);
        let sounding: Vec<bool> = samples.chunks(RATE_HZ / 10).map(|tenth| level(tenth).x > 0.05).collect();
        sounding.chunk_by(|a, b| a == b).filter(|run| run[0]).map(|run| run.len() as f32 / 10.0).collect()
    };
    let ship = blasts_s(AlarmSignal::Ship, 19);
    assert!(ship.len() == 8 && ship[..7].iter().all(|&blast_s| blast_s < 0.9) && ship[7] > 3.5, "{ship:?}");
    assert_eq!(blasts_s(AlarmSignal::Building, 4).len(), 3);
}

#[test]
fn a_crowd_is_louder_near_by_and_on_the_side_where_it_stands() {
    let heard = |name: &str, plan: Vec2, right: Vec3| {
        let scene = BundledScene::find(name).unwrap().document().unwrap().scene;
        let playback = Playback::new(&Site::new(&scene).unwrap(), Simd::Auto, true);
        Soundscape::heard(&playback, Listener { at: to_world(plan, 1.6), right, inside: Some(FloorId(0)) })
    };
    let at_the_door = heard("one-room", vec2(17.0, 7.5), Vec3::X);
    assert!(at_the_door.voices.x > 1.5 * at_the_door.voices.y);
    assert_eq!(heard("one-room", vec2(17.0, 7.5), Vec3::NEG_X).voices, at_the_door.voices.yx());
    assert!(heard("one-room", vec2(80.0, 7.5), Vec3::X).voices.x < 0.3 * at_the_door.voices.x);
    assert_eq!(
        (at_the_door.signal, at_the_door.sea, at_the_door.fire),
        (Some(AlarmSignal::Building), Vec2::ZERO, Vec2::ZERO)
    );

    let at_sea = heard("two-boats", vec2(5.0, 5.0), Vec3::X);
    assert!(at_sea.signal == Some(AlarmSignal::Ship) && at_sea.sea.min_element() > 0.1);
}
