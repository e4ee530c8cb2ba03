//! One of the parts into which a sweep is split.

use std::str::FromStr;

use super::entry::RunId;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Shard {
    /// From 1.
    number: u32,
    count: u32,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 1, count: 1 };

    /// The runs are dealt out like cards, so that each shard gets its share of the slow variants.
    pub(super) fn holds(self, id: RunId, seeds: u32) -> bool {
        let position = id.variant as u64 * u64::from(seeds) + u64::from(id.repeat);
        position % u64::from(self.count) + 1 == u64::from(self.number)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse().ok();
        let shard = text.split_once('/').and_then(|(k, n)| Some(Self { number: number(k)?, count: number(n)? }));
        shard
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected K/N with K from 1 to N, such as 2/8")
    }
}
