//! How many people are ahead of someone on the way to each gate.

use crate::sim::common::GateId;

/// People are counted in bands that deepen with the root of the distance: 0.3 m at 2.5 m, and 1.2 m at 50 m.
/// The last takes all who are over 500 m away.
const BANDS_PER_ROOT_M: f32 = 11.4;
const BANDS: usize = 256;

/// For each gate, a Fenwick tree over the bands, so that a change of mind shows at once to the next who chooses.
#[derive(Default)]
pub(crate) struct Queues(Vec<[i32; BANDS + 1]>);

impl Queues {
    pub fn reset(&mut self, gates: usize) {
        self.0.clear();
        self.0.resize(gates, [0; BANDS + 1]);
    }

    /// A quicker [`Self::join`] for counting everyone after a reset. [`Self::sum_up`] must follow.
    pub fn tally(&mut self, gate: GateId, distance_m: f32) {
        self.0[gate.index()][band(distance_m) + 1] += 1;
    }

    pub fn sum_up(&mut self) {
        for tree in self.0.iter_mut().filter(|tree| **tree != [0; BANDS + 1]) {
            for entry in 1..BANDS {
                tree[entry + (entry & entry.wrapping_neg())] += tree[entry];
            }
        }
    }

    pub fn join(&mut self, gate: GateId, distance_m: f32) {
        self.change(gate, distance_m, 1);
    }

    pub fn leave(&mut self, gate: GateId, distance_m: f32) {
        self.change(gate, distance_m, -1);
    }

    /// Those who head for the gate and are nearer to it; of those about as near, half.
    pub fn ahead(&self, gate: GateId, distance_m: f32) -> f32 {
        let band = band(distance_m);
        (self.nearer_than(gate, band) + self.nearer_than(gate, band + 1)) as f32 / 2.0
    }

    fn change(&mut self, gate: GateId, distance_m: f32, people: i32) {
        let mut entry = band(distance_m) + 1;
        while entry <= BANDS {
            self.0[gate.index()][entry] += people;
            entry += entry & entry.wrapping_neg();
        }
    }

    fn nearer_than(&self, gate: GateId, band: usize) -> i32 {
        let entries = std::iter::successors(Some(band), |&entry| (entry > 0).then(|| entry & (entry - 1)));
        entries.map(|entry| self.0[gate.index()][entry]).sum()
    }
}

fn band(distance_m: f32) -> usize {
    ((distance_m.sqrt() * BANDS_PER_ROOT_M) as usize).min(BANDS - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_those_nearer_to_the_same_gate_are_ahead() {
        let mut queues = Queues::default();
        queues.reset(2);
        for distance_m in [0.1, 3.0, 40.0, 9000.0] {
            queues.tally(GateId(1), distance_m);
        }
        queues.sum_up();
        queues.join(GateId(1), 7.2);
        queues.leave(GateId(1), 3.0);
        assert_eq!(queues.ahead(GateId(1), 20.0), 2.0);
        assert_eq!(queues.ahead(GateId(1), 7.3), 1.5);
        assert_eq!(queues.ahead(GateId(0), 20.0), 0.0);
    }
}
