//! The most that a scene may hold. `docs/limits.md` states each of these.

pub(crate) const MOST_PEOPLE: u32 = 2_000_000;
pub(crate) const MOST_FLOORS: usize = 200;
pub(crate) const LARGEST_EXTENT_M: f64 = 2000.0;
/// A run needs some kilobytes for each.
pub(crate) const MOST_VERTICES: usize = 500_000;
/// Each of these takes a route field.
pub(crate) const MOST_EXITS: usize = 2000;

pub(crate) const MOST_FIRES: usize = 250;
pub(super) const MOST_PROFILES: usize = 1000;
pub(super) const MOST_CAMERAS: usize = 1000;
pub(super) const MOST_ITEMS_ON_A_FLOOR: usize = 200_000;
pub(super) const MOST_COPIES: u32 = 10_000;
pub(super) const LONGEST_NAME: usize = 1000;

/// The most of something in all floors together, with their parts unfolded. Several kinds of item may share one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Limit {
    pub most: usize,
    pub what: &'static str,
}

pub(super) const PEOPLE: Limit = Limit { most: MOST_PEOPLE as usize, what: "people" };
pub(super) const EXITS: Limit = Limit { most: MOST_EXITS, what: "exits" };
pub(super) const PLACES: Limit = Limit { most: 500, what: "places" };
pub(super) const STAIRS: Limit = Limit { most: 1000, what: "stairs, stairwells, rakes and loops" };
pub(super) const LIFTS: Limit = Limit { most: 100, what: "lifts" };
pub(super) const CROWDS: Limit = Limit { most: 20_000, what: "crowds" };
pub(super) const GAUGES: Limit = Limit { most: 1000, what: "measuring lines and areas" };
pub(super) const FIRES: Limit = Limit { most: MOST_FIRES, what: "fires" };
pub(super) const HAZARDS: Limit = Limit { most: 1000, what: "hazards and areas of smoke" };
pub(super) const FIRE_PROTECTION: Limit = Limit { most: 10_000, what: "detectors, sprinklered areas and vents" };
pub(super) const VERTICES: Limit = Limit { most: MOST_VERTICES, what: "vertices" };
pub(super) const ITEMS: Limit = Limit { most: 500_000, what: "items" };

pub(super) const DEEPEST_PART: usize = 32;
pub(super) const DEEPEST_INCLUDE: usize = 16;
pub(super) const MOST_INCLUDES: usize = 1000;

pub(super) fn nested_too_deep() -> String {
    format!("parts are nested past the limit of {DEEPEST_PART}")
}

const MOST_RON_BYTES: usize = 100 << 20;
/// A replay has three for each step that its visitor takes.
const MOST_RON_ITEMS: usize = 1_000_000;
const MOST_RON_POINTS: usize = 1_000_000;

/// How much RON text holds, as far as a glance tells. Three bytes of it can become an item of several hundred.
#[derive(Default)]
pub(super) struct TextSize {
    bytes: usize,
    points: usize,
    items: usize,
}

impl TextSize {
    /// The error names the limit that all the text so far is past.
    pub fn add(&mut self, text: &str) -> Result<(), String> {
        self.bytes += text.len();
        if self.bytes > MOST_RON_BYTES {
            return Err(format!("the text is past the limit of {} MB", MOST_RON_BYTES >> 20));
        }
        let is_a_number = |inside: &str| inside.trim_start().starts_with(|first| matches!(first, '-' | '0'..='9'));
        for inside in text.split('(').skip(1) {
            *(if is_a_number(inside) { &mut self.points } else { &mut self.items }) += 1;
            if self.points > MOST_RON_POINTS {
                return Err(format!("the text is past the limit of {MOST_RON_POINTS} points"));
            } else if self.items > MOST_RON_ITEMS {
                return Err(format!("the text is past the limit of {MOST_RON_ITEMS} items"));
            }
        }
        Ok(())
    }
}
