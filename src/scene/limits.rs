//! The most that a scene may hold. `docs/limits.md` states each of these.

pub(crate) const MOST_PEOPLE: u32 = 2_000_000;
pub(crate) const MOST_FLOORS: usize = 200;
pub(crate) const LARGEST_EXTENT_M: f64 = 2000.0;
/// A run needs some kilobytes for each.
pub(crate) const MOST_VERTICES: usize = 500_000;
/// Each of these takes a route field.
pub(crate) const MOST_EXITS: usize = 256;
pub(super) const MOST_PLACES: usize = 500;
pub(super) const MOST_STAIRS: usize = 1000;

pub(crate) const MOST_FIRES: usize = 250;
pub(super) const MOST_DANGERS: usize = 1000;
pub(super) const MOST_CROWDS: usize = 20_000;
pub(super) const MOST_GAUGES: usize = 1000;
pub(super) const MOST_PROFILES: usize = 1000;
pub(super) const MOST_CAMERAS: usize = 1000;
pub(super) const MOST_ITEMS_ON_A_FLOOR: usize = 200_000;
pub(super) const MOST_ITEMS: usize = 500_000;
pub(super) const MOST_COPIES: u32 = 10_000;
pub(super) const LONGEST_NAME: usize = 1000;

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
pub(super) struct Bulk {
    bytes: usize,
    points: usize,
    items: usize,
}

impl Bulk {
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
