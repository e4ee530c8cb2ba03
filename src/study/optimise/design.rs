//! A design as a string of bits, and the rules by which such strings are drawn, changed and repaired.

use std::ops::Range;

use fixedbitset::FixedBitSet;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

pub(super) type Generator = rand::rngs::Xoshiro256PlusPlus;

/// One bit for each door slot, and then one for each place of a column.
pub(super) type Design = FixedBitSet;

/// The bits of one kind of thing.
#[derive(Clone, Debug)]
pub(super) struct BitGroup {
    pub bits: Range<usize>,
    /// No more of them are set.
    pub most: usize,
}

impl BitGroup {
    pub fn set_in<'a>(&self, design: &'a Design) -> impl Iterator<Item = usize> + use<'a> {
        self.bits.clone().filter(|&bit| design[bit])
    }

    pub fn count_in(&self, design: &Design) -> usize {
        design.count_ones(self.bits.clone())
    }
}

/// Which strings of bits are designs.
#[derive(Clone, Debug)]
pub(super) struct Constraints {
    pub doors: BitGroup,
    pub columns: BitGroup,
    /// There is no other way out.
    pub needs_a_door: bool,
    pub most_adjacent: Option<usize>,
    /// For each slot, the one that begins where it ends.
    pub next_slot: Vec<Option<usize>>,
    /// For each bit, those of its kind that lie beside it.
    pub neighbours: Vec<Vec<usize>>,
}

impl Constraints {
    pub fn bits(&self) -> usize {
        self.columns.bits.end
    }

    pub fn empty(&self) -> Design {
        Design::with_capacity(self.bits())
    }

    /// 1 unless the bit's group has more places than may be filled. Chances are scaled by it, or in a large plan
    /// every design would be at the limit, and repairs would decide what it holds.
    fn sparsity(&self, bit: usize) -> f64 {
        let group = if self.doors.bits.contains(&bit) { &self.doors } else { &self.columns };
        (group.most as f64 / group.bits.len() as f64).min(1.0)
    }

    /// Each bit by the toss of a coin.
    pub fn draw(&self, stream: &mut Generator) -> Design {
        self.draw_filling(0.5, stream)
    }

    /// With about this share of the doors and columns that a design may have.
    pub fn draw_filling(&self, share: f64, stream: &mut Generator) -> Design {
        let mut design = self.empty();
        design.extend((0..self.bits()).filter(|&bit| stream.random_bool(share * self.sparsity(bit))));
        self.repair(&mut design, stream);
        design
    }

    /// Adds, removes or moves one door or column.
    pub fn mutate(&self, design: &mut Design, stream: &mut Generator) {
        let present: Vec<usize> = design.ones().collect();
        match (stream.random_range(0..3), present.choose(stream)) {
            (0, Some(&bit)) => design.remove(bit),
            (1, Some(&bit)) => {
                design.remove(bit);
                design.extend(self.neighbours[bit].choose(stream).copied());
            }
            _ => design.insert(stream.random_range(0..self.bits())),
        }
        self.repair(design, stream);
    }

    /// Brings any string within the rules, and leaves alone one that keeps them.
    pub fn repair(&self, design: &mut Design, stream: &mut Generator) {
        for group in [&self.doors, &self.columns].into_iter().filter(|group| !group.bits.is_empty()) {
            let mut present: Vec<usize> = group.set_in(design).collect();
            if present.len() > group.most {
                present.shuffle(stream);
                present[group.most..].iter().for_each(|&bit| design.remove(bit));
            }
        }
        while let Some(run) = self.overlong_run(design) {
            design.remove(run[stream.random_range(0..run.len())]);
        }
        if self.lacks_a_door(design) {
            design.insert(stream.random_range(self.doors.bits.clone()));
        }
    }

    pub fn lacks_a_door(&self, design: &Design) -> bool {
        self.needs_a_door && self.doors.count_in(design) == 0
    }

    pub fn has_too_much(&self, design: &Design) -> bool {
        [&self.doors, &self.columns].iter().any(|group| group.count_in(design) > group.most)
            || self.overlong_run(design).is_some()
    }

    /// Slots side by side that all have a door, one more than may.
    fn overlong_run(&self, design: &Design) -> Option<Vec<usize>> {
        let most = self.most_adjacent?;
        self.doors.set_in(design).find_map(|first| {
            let onward = |&slot: &usize| self.next_slot[slot].filter(|&next| design[next] && next != first);
            let run: Vec<usize> = std::iter::successors(Some(first), onward).take(most + 1).collect();
            (run.len() > most).then_some(run)
        })
    }
}

#[cfg(test)]
impl Constraints {
    /// So many slots all round a room.
    pub fn ring(slots: usize) -> Self {
        Self {
            doors: BitGroup { bits: 0..slots, most: slots },
            columns: BitGroup { bits: slots..slots, most: 0 },
            needs_a_door: true,
            most_adjacent: None,
            next_slot: (0..slots).map(|slot| Some((slot + 1) % slots)).collect(),
            neighbours: (0..slots).map(|slot| vec![(slot + 1) % slots, (slot + slots - 1) % slots]).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn a_run_is_limited_across_the_end_of_the_string() {
        let constraints = Constraints { most_adjacent: Some(2), ..Constraints::ring(8) };
        let mut design = constraints.empty();
        design.extend([0, 3, 4, 6, 7]);
        assert!(constraints.has_too_much(&design));
        constraints.repair(&mut design, &mut Generator::seed_from_u64(1));
        assert!(design[3] && design[4], "a pair is allowed");
        assert_eq!([6, 7, 0].iter().filter(|&&slot| design[slot]).count(), 2);
    }

    #[test]
    fn drawn_and_mutated_designs_keep_the_rules() {
        let constraints =
            Constraints { most_adjacent: Some(1), doors: BitGroup { bits: 0..12, most: 4 }, ..Constraints::ring(12) };
        let mut stream = Generator::seed_from_u64(1);
        for _ in 0..200 {
            let mut design = constraints.draw(&mut stream);
            for _ in 0..10 {
                assert!((1..=4).contains(&design.count_ones(..)), "{design}");
                assert!(design.ones().all(|slot| !design[(slot + 1) % 12]), "{design}");
                constraints.mutate(&mut design, &mut stream);
            }
        }
    }
}
