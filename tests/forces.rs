//! The force loops against the published equations, written out plainly.

use bevy::math::{DVec2, dvec2};

use crate::support::*;

#[derive(Clone, Copy)]
struct Disc {
    position: DVec2,
    velocity: DVec2,
    desired_m_s: f64,
}

/// Discs of radius 0.3 m that walk along x beside a wall at y = 0, by explicit steps of 10 microseconds.
fn reference(mut discs: Vec<Disc>, duration_s: f64) -> Vec<Disc> {
    let force = |overlap: f64, normal: DVec2, sliding: DVec2| {
        let (touch, tangent) = (overlap.max(0.0), normal.perp());
        (2000.0 * (overlap / 0.08).exp() + 1.2e5 * touch) * normal + 2.4e5 * touch * sliding.dot(tangent) * tangent
    };
    for _ in 0..(duration_s / 1e-5).round() as usize {
        let old = discs.clone();
        for (index, disc) in discs.iter_mut().enumerate() {
            let mut total = 80.0 * (DVec2::X * disc.desired_m_s - disc.velocity) / 0.5;
            total += force(0.3 - disc.position.y, DVec2::Y, -disc.velocity);
            for other in old[..index].iter().chain(&old[index + 1..]) {
                let apart = disc.position - other.position;
                total += force(0.6 - apart.length(), apart.normalize(), other.velocity - disc.velocity);
            }
            disc.velocity += total / 80.0 * 1e-5;
            disc.position += disc.velocity * 1e-5;
        }
    }
    discs
}

#[test]
fn panic_follows_its_equations_through_a_collision() {
    let disc = |x, y, desired_m_s| Disc { position: dvec2(x, y), velocity: DVec2::ZERO, desired_m_s };
    let discs = vec![disc(3.0, 2.0, 8.0), disc(4.0, 2.3, 4.0), disc(5.3, 1.2, 3.0), disc(12.0, 0.55, 3.0)];
    let crowds: String = (discs.iter())
        .map(|Disc { position: DVec2 { x, y }, desired_m_s, .. }| {
            format!("Crowd(at: [({x}, {y})], speed: Fixed({desired_m_s}), radius: Fixed(0.3)),")
        })
        .collect();
    let floor = format!(
        r#"walkable: [Rect(0, 0, 40, 10)], exits: [Exit(name: "Out", area: Rect(38, 0, 40, 10))], crowds: [{crowds}]"#
    );
    let expected = reference(discs, 1.2);
    assert!(
        expected[1].position.y > 2.5,
        "the second disc should have been knocked aside, to {}",
        expected[1].position
    );
    for (step_s, tolerance_m) in [(0.0005, 0.04), (0.05, 0.2)] {
        let mut simulation = start(&scene(&format!("model: Panic, time_step: {step_s},"), &floor));
        for (person, disc) in run_until(&mut simulation, 1.2).people.iter().zip(&expected) {
            let miss_m = person.position.as_dvec2().distance(disc.position);
            assert!(miss_m < tolerance_m, "step {step_s}: {} against {}", person.position, disc.position);
        }
    }
}

#[test]
fn a_lone_walker_keeps_the_set_speed_after_the_set_delay() {
    for model in BOTH_MODELS {
        let floor = r#"walkable: [Rect(0, 0, 42, 2)], exits: [Exit(name: "End", area: Rect(41, 0, 42, 2))],
            crowds: [Crowd(at: [(1, 1)], speed: Fixed(1), delay: Fixed(5))]"#;
        let run = watch(&scene(model, floor), |frame| assert!(frame.time_s > 5.0 || frame.people[0].position.x == 1.0));
        assert!((45.0..46.0).contains(&run.summary.time_s), "{}", run.summary.time_s);
    }
}

#[test]
fn door_posts_do_not_stop_a_slow_walker_who_fits() {
    let floor = r#"walkable: [Rect(0, 0, 8, 4)], walls: [Wall(along: [(4, 0), (4, 4)])], doors: [Door(at: (4, 2), width: 0.72)],
        exits: [Exit(name: "Out", area: Rect(7, 0, 8, 4))], crowds: [Crowd(at: [(1, 2)], speed: Fixed(0.3), radius: Fixed(0.35))]"#;
    assert!(mean_time_s(&scene("model: Panic,", floor), 1) < 25.0);
}
