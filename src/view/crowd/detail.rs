//! How finely each figure is drawn: by its size in the picture, and within a budget that the largest get first.

use crate::view::quality::Quality;

struct Allowance {
    detail: Detail,
    /// The least height in the picture.
    from_px: f32,
    most_figures: usize,
}

fn allowances(quality: Quality) -> [Allowance; 3] {
    let allow = |detail, from_px, most_figures| Allowance { detail, from_px, most_figures };
    match quality {
        Quality::High => {
            [allow(Detail::Near, 60.0, 300), allow(Detail::Middle, 16.0, 3000), allow(Detail::Far, 6.0, 30_000)]
        }
        _ => [allow(Detail::Near, 100.0, 40), allow(Detail::Middle, 32.0, 160), allow(Detail::Far, 10.0, 1500)],
    }
}

/// The detail of each figure, given their heights in the picture from the largest down.
pub(super) fn details(heights_px: impl Iterator<Item = f32>, quality: Quality) -> impl Iterator<Item = Detail> {
    let mut allowances = allowances(quality);
    heights_px.map(move |height_px| {
        let allowance = allowances.iter_mut().find(|left| left.most_figures > 0 && height_px >= left.from_px);
        allowance.map_or(Detail::Speck, |allowance| {
            allowance.most_figures -= 1;
            allowance.detail
        })
    })
}

/// The most pieces that so many people are ever drawn with.
pub(super) fn most_pieces(people: usize, quality: Quality) -> usize {
    details(std::iter::repeat_n(f32::INFINITY, people), quality).map(Detail::most_pieces).sum()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Detail {
    /// With a face and all its gear.
    Near,
    /// The same parts, with few sides.
    Middle,
    /// A trunk on two legs.
    Far,
    Speck,
}

impl Detail {
    /// The most pieces that one figure has.
    pub const fn most_pieces(self) -> usize {
        match self {
            Self::Near | Self::Middle => 19,
            Self::Far => 4,
            Self::Speck => 1,
        }
    }
}
