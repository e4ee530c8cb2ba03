//! Sets of exits.

use super::ids::ExitId;
use super::simd::set_bits;
use crate::scene::MOST_EXITS;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ExitSet([u64; MOST_EXITS / 64]);

impl ExitSet {
    pub fn contains(&self, exit: ExitId) -> bool {
        self.0[exit.index() / 64] >> (exit.index() % 64) & 1 == 1
    }

    pub fn insert(&mut self, exit: ExitId) {
        self.0[exit.index() / 64] |= 1 << (exit.index() % 64);
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    #[must_use]
    pub fn within(self, other: Self) -> Self {
        self.without(self.without(other))
    }

    #[must_use]
    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    pub fn iter(self) -> impl Iterator<Item = ExitId> + Clone {
        self.0
            .into_iter()
            .enumerate()
            .flat_map(|(word, bits)| set_bits(bits).map(move |bit| ExitId((word * 64 + bit) as u16)))
    }
}

impl From<ExitId> for ExitSet {
    #[inline]
    fn from(exit: ExitId) -> Self {
        Self(std::array::from_fn(|word| u64::from(exit.index() / 64 == word) << (exit.index() % 64)))
    }
}

impl FromIterator<ExitId> for ExitSet {
    fn from_iter<I: IntoIterator<Item = ExitId>>(exits: I) -> Self {
        let mut set = Self::default();
        exits.into_iter().for_each(|exit| set.insert(exit));
        set
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn members_come_back_in_order_across_words() {
        let set: ExitSet = [255, 0, 64, 63, 130].map(ExitId).into_iter().collect();
        let set = set.without([ExitId(130)].into_iter().collect());
        assert_eq!(set.iter().collect::<Vec<_>>(), [0, 63, 64, 255].map(ExitId));
    }
}
