//! Sets of exits.

use std::sync::Arc;

use super::ids::ExitId;
use super::simd::set_bits;
use crate::scene::MOST_EXITS;

const WORD: usize = u64::BITS as usize;
type Rest = [u64; MOST_EXITS.div_ceil(WORD) - 1];
const NO_REST: Rest = [0; _];

/// Everyone carries several, and most sites have few exits. So only the first word is stored in place.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ExitSet {
    first: u64,
    /// `None` if it would be all zero.
    rest: Option<Arc<Rest>>,
}

impl ExitSet {
    #[inline]
    pub fn contains(&self, exit: ExitId) -> bool {
        let word = (exit.index() / WORD).checked_sub(1).map_or(self.first, |word| self.rest()[word]);
        word >> (exit.index() % WORD) & 1 == 1
    }

    pub fn insert(&mut self, exit: ExitId) {
        let word = match (exit.index() / WORD).checked_sub(1) {
            Some(word) => &mut Arc::make_mut(self.rest.get_or_insert_default())[word],
            None => &mut self.first,
        };
        *word |= 1 << (exit.index() % WORD);
    }

    pub fn remove(&mut self, exit: ExitId) {
        if self.contains(exit) {
            *self = self.without(&exit.into());
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.first == 0 && self.rest.is_none()
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.first & !other.first == 0
            && (self.rest.as_ref()).is_none_or(|own| own.iter().zip(other.rest()).all(|(own, other)| own & !other == 0))
    }

    #[must_use]
    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        self.combine(other, |own, other| own | other)
    }

    #[must_use]
    #[inline]
    pub fn within(&self, other: &Self) -> Self {
        self.combine(other, |own, other| own & other)
    }

    #[must_use]
    #[inline]
    pub fn without(&self, other: &Self) -> Self {
        self.combine(other, |own, other| own & !other)
    }

    pub fn iter(&self) -> impl Iterator<Item = ExitId> + Clone {
        let words = std::iter::once(&self.first).chain(self.rest.as_deref().into_iter().flatten());
        words.enumerate().flat_map(|(word, &bits)| set_bits(bits).map(move |bit| ExitId((word * WORD + bit) as u16)))
    }

    #[inline]
    fn rest(&self) -> &Rest {
        self.rest.as_deref().unwrap_or(&NO_REST)
    }

    /// A result that equals one of the two shares its memory.
    #[inline]
    fn combine(&self, other: &Self, bits: impl Fn(u64, u64) -> u64) -> Self {
        let rest = || {
            let (own, others) = (self.rest(), other.rest());
            let rest: Rest = std::array::from_fn(|word| bits(own[word], others[word]));
            let same = [self, other].into_iter().find(|set| *set.rest() == rest);
            same.map_or_else(|| (rest != NO_REST).then(|| Arc::new(rest)), |set| set.rest.clone())
        };
        let has_a_rest = self.rest.is_some() || other.rest.is_some();
        Self { first: bits(self.first, other.first), rest: has_a_rest.then(rest).flatten() }
    }
}

impl From<ExitId> for ExitSet {
    #[inline]
    fn from(exit: ExitId) -> Self {
        Self::from_iter([exit])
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
        let mut set: ExitSet = [1999, 0, 64, 63, 130].map(ExitId).into_iter().collect();
        set.remove(ExitId(130));
        assert_eq!(set.iter().collect::<Vec<_>>(), [0, 63, 64, 1999].map(ExitId));
    }

    #[test]
    fn a_set_that_has_lost_its_high_members_equals_one_that_never_had_them() {
        let (low, high) = (ExitSet::from(ExitId(3)), ExitSet::from(ExitId(700)));
        let both = low.union(&high);
        assert_eq!(both.without(&high), low);
        assert!(high.within(&low).is_empty() && high.is_subset(&both) && !both.is_subset(&low));
    }
}
