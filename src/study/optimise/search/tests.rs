//! The methods on made-up scores, whose best is known.

use std::collections::HashSet;

use super::*;
use crate::study::optimise::design::{BitGroup, Constraints, Design};
use crate::study::optimise::score::Score;

const METHODS: [Method; 5] = [Method::Ga, Method::Pso, Method::Nsga2, Method::Random, Method::Exhaustive];

/// Only doors in every fifth slot save time.
fn score(design: &Design) -> Score {
    let (doors, useful) = (design.count_ones(..), design.ones().filter(|slot| slot % 5 == 0).count());
    let time_s = 30.0 - 4.0 * useful as f64;
    Score { doors, time_s, fitness: time_s + doors as f64, ..Score::default() }
}

fn search(constraints: &Constraints, method: Method, seed: u64, budget: usize) -> Vec<Evaluated> {
    let mut seen = HashSet::new();
    let mut scoring = |designs: &[Design]| {
        assert!(designs.iter().all(|design| seen.insert(design.clone())), "{method:?} judged a design twice");
        Ok(designs.iter().map(score).collect())
    };
    SearchState::new(constraints, seed, budget, &mut scoring).run(method).unwrap()
}

fn mean_best(constraints: &Constraints, method: Method) -> f64 {
    let best = |seed| {
        search(constraints, method, seed, 400).iter().map(|evaluated| evaluated.score.fitness).fold(f64::MAX, f64::min)
    };
    (1..=10).map(best).sum::<f64>() / 10.0
}

#[test]
fn every_method_spends_its_budget_and_a_larger_one_only_goes_further() {
    let designs =
        |evaluated: Vec<Evaluated>| evaluated.into_iter().map(|evaluated| evaluated.design).collect::<Vec<_>>();
    for method in METHODS {
        let long = designs(search(&Constraints::ring(26), method, 1, 150));
        assert_eq!(long.len(), 150, "{method:?}");
        for budget in [1, 35, 97] {
            assert_eq!(designs(search(&Constraints::ring(26), method, 1, budget)), long[..budget], "{method:?}");
        }
    }
}

#[test]
fn a_search_ends_when_the_designs_run_out() {
    // Round five slots with no two doors side by side: five single doors and five pairs.
    let constraints = Constraints { most_adjacent: Some(1), ..Constraints::ring(5) };
    for method in METHODS {
        assert_eq!(search(&constraints, method, 1, 400).len(), 10, "{method:?}");
    }
}

#[test]
fn both_optimisers_beat_random_search_among_few_slots_and_among_many() {
    let many = Constraints { doors: BitGroup { bits: 0..200, most: 7 }, ..Constraints::ring(200) };
    for constraints in [Constraints::ring(26), many] {
        let [genetic, swarm, random] =
            [Method::Ga, Method::Pso, Method::Random].map(|method| mean_best(&constraints, method));
        // By more than two needless doors.
        assert!(genetic + 2.0 < random && swarm + 2.0 < random, "{genetic}, {swarm}, {random}");
    }
}

#[test]
fn a_swarm_that_has_closed_in_on_a_false_best_starts_again() {
    // Fewer doors are better, but for a narrow valley far from there.
    let score = |design: &Design| {
        let (doors, is_in_the_valley) = (design.count_ones(..), design.count_ones(..6) == 6);
        Score { doors, fitness: doors as f64 - if is_in_the_valley { 5.5 } else { 0.0 }, ..Score::default() }
    };
    let finds_the_valley = |&seed: &u64| {
        let mut scoring = |designs: &[Design]| Ok(designs.iter().map(score).collect());
        let evaluated = SearchState::new(&Constraints::ring(12), seed, 1500, &mut scoring).run(Method::Pso).unwrap();
        evaluated.iter().any(|evaluated| evaluated.score.fitness < 1.0)
    };
    let found = (1..=20).filter(finds_the_valley).count();
    assert!(found >= 15, "{found}");
}

#[test]
fn the_pareto_search_finds_the_true_front() {
    let front = front(&search(&Constraints::ring(20), Method::Nsga2, 1, 1500));
    let mut points: Vec<(usize, f64)> = front.iter().map(|member| (member.score.doors, member.score.time_s)).collect();
    points.sort_by_key(|point| point.0);
    points.dedup();
    assert_eq!(points, [(1, 26.0), (2, 22.0), (3, 18.0), (4, 14.0)]);
}
