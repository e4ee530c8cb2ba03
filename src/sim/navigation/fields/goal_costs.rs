//! The graph of gates, across regions and layers, and the shortest walk from each gate to each goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use crate::sim::building::Building;
use crate::sim::common::{ExitId, ExitSet, GateId};

/// The walk from one gate to a gate of the region that it leads to.
#[derive(Clone, Copy)]
pub(crate) struct Hop {
    pub to: GateId,
    pub distance_m: f32,
}

/// For people of one ability.
#[derive(Clone)]
pub(super) struct GateGraph {
    /// By gate.
    pub hops: Arc<[Vec<Hop>]>,
    pub unlocked: Arc<GoalCosts>,
    /// Without the gates that are locked now.
    pub present: Arc<GoalCosts>,
}

impl GateGraph {
    pub fn new(building: &Building, hops: Vec<Vec<Hop>>, locked: &FixedBitSet) -> Self {
        let unlocked = Arc::new(GoalCosts::solve(building, &hops, &FixedBitSet::new()));
        let mut graph = Self { hops: hops.into(), present: unlocked.clone(), unlocked };
        graph.lock(building, locked);
        graph
    }

    pub fn lock(&mut self, building: &Building, locked: &FixedBitSet) {
        self.present = match locked.is_clear() {
            true => self.unlocked.clone(),
            false => Arc::new(GoalCosts::solve(building, &self.hops, locked)),
        };
    }
}

pub(super) struct GoalCosts {
    goals: usize,
    /// By gate, then by goal. Infinite where there is no way.
    walks_m: Vec<f32>,
    exits: Vec<ExitSet>,
    /// By gate. It is mostly among those that someone wants.
    nearest_exits: Vec<ExitId>,
}

impl GoalCosts {
    /// Dijkstra's search, backwards from each goal.
    fn solve(building: &Building, hops: &[Vec<Hop>], locked: &FixedBitSet) -> Self {
        let (goals, gates) = (building.goals(), building.gates.len());
        let mut arriving = vec![Vec::new(); gates];
        for (from, hops) in hops.iter().enumerate().filter(|(from, _)| !locked.contains(*from)) {
            hops.iter().for_each(|hop| arriving[hop.to.index()].push((from, hop.distance_m)));
        }
        let (mut walks_m, mut exits) = (vec![f32::INFINITY; gates * goals], vec![ExitSet::default(); gates]);
        let mut open = BinaryHeap::new();
        for goal in (0..goals).filter(|&goal| !locked.contains(goal)) {
            walks_m[goal * goals + goal] = 0.0;
            // Numbers that are not negative have the order of their bits.
            open.push(Reverse((0, goal)));
            while let Some(Reverse((bits, gate))) = open.pop() {
                let rest_m = f32::from_bits(bits);
                if rest_m > walks_m[gate * goals + goal] {
                    continue;
                }
                if goal < building.exits.len() {
                    exits[gate].insert(ExitId(goal as u16));
                }
                for &(from, distance_m) in &arriving[gate] {
                    if distance_m + rest_m < walks_m[from * goals + goal] {
                        walks_m[from * goals + goal] = distance_m + rest_m;
                        open.push(Reverse(((distance_m + rest_m).to_bits(), from)));
                    }
                }
            }
        }
        let nearest =
            |gate: usize| exits[gate].iter().min_by_key(|exit| walks_m[gate * goals + exit.index()].to_bits());
        let nearest_exits = (0..gates).map(|gate| nearest(gate).unwrap_or(ExitId(0))).collect();
        Self { goals, walks_m, exits, nearest_exits }
    }

    #[inline]
    pub fn walk_m(&self, gate: GateId, goal: GateId) -> Option<f32> {
        Some(self.walks_m[gate.index() * self.goals + goal.index()]).filter(|walk_m| walk_m.is_finite())
    }

    /// The shortest walk to any of these.
    #[inline]
    pub fn nearest_exit_m(&self, gate: GateId, wanted: &ExitSet) -> Option<f32> {
        let nearest = self.nearest_exits[gate.index()];
        if wanted.contains(nearest) {
            return self.walk_m(gate, nearest.into());
        }
        let reached = self.exits_by(gate).iter().filter(|&exit| wanted.contains(exit));
        reached.filter_map(|exit| self.walk_m(gate, exit.into())).reduce(f32::min)
    }

    pub fn exits_by(&self, gate: GateId) -> &ExitSet {
        &self.exits[gate.index()]
    }
}
