//! How many designs are evaluated, and on which seeds.

use crate::sim::Site;
use crate::study::Seeds;

/// Unless the scene says otherwise, a design's runs hold about this many people in all...
const PEOPLE_PER_DESIGN: u32 = 1000;
/// ...and the number of designs times the head count is about this. A large crowd averages itself, and runs for long.
const DESIGNS_TIMES_PEOPLE: u32 = 60_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub evaluations: usize,
    /// Every design is run on these.
    pub common: Seeds,
    /// The search never sees these.
    pub fresh: Seeds,
}

impl Budget {
    pub fn for_site(site: &Site) -> Self {
        let (section, people) = (&site.scene().optimise, site.people().max(1));
        let count = section.seeds.unwrap_or((PEOPLE_PER_DESIGN / people).clamp(2, 20)) as usize;
        let common = Seeds { first: site.scene().seed, count };
        Self {
            evaluations: section.evaluations.unwrap_or((DESIGNS_TIMES_PEOPLE / people).clamp(100, 400)) as usize,
            common,
            fresh: Seeds {
                first: common.nth(count),
                count: section.fresh_seeds.map_or((5 * count).max(10), |count| count as usize),
            },
        }
    }
}
