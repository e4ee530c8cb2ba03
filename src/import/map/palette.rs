//! The colours that a picture is mostly made of.

use image::RgbImage;

use crate::import::colours::spelled;
use crate::scene::Colour;

/// Bins along each of red, green and blue.
const SIDE: usize = 64;
const LEAST_SHARE: f64 = 0.002;
const MOST_LISTED: usize = 12;

/// A colour, and the part of the picture that has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct ColourShare {
    pub colour: Colour,
    pub share: f64,
}

pub(super) struct MainColours {
    /// All colours, with those that are very much alike taken together.
    pub all: Vec<ColourShare>,
    /// The commonest first. Each has gathered the noise round it.
    pub main: Vec<ColourShare>,
}

#[derive(Clone, Copy, Default)]
struct ColourBin {
    count: u64,
    sums: [u64; 3],
}

impl MainColours {
    pub fn of(picture: &RgbImage) -> Self {
        let mut bins = vec![ColourBin::default(); SIDE.pow(3)];
        for pixel in picture.pixels() {
            let bin = &mut bins[index_of(pixel.0.map(|level| usize::from(level) * SIDE / 256))];
            bin.count += 1;
            bin.sums.iter_mut().zip(pixel.0).for_each(|(sum, level)| *sum += u64::from(level));
        }
        let used: Vec<usize> = (0..bins.len()).filter(|&bin| bins[bin].count > 0).collect();
        let mut uphill: Vec<usize> = (0..bins.len()).collect();
        for &bin in &used {
            uphill[bin] = around(bin).max_by_key(|&other| (bins[other].count, other)).unwrap_or(bin);
        }
        let mut gathered = vec![0; bins.len()];
        for &bin in &used {
            let climb = std::iter::successors(Some(bin), |&at| (uphill[at] != at).then_some(uphill[at]));
            gathered[climb.last().unwrap_or(bin)] += bins[bin].count;
        }
        let share_of = |bin: usize, count: u64| ColourShare {
            colour: Colour(bins[bin].sums.map(|sum| ((sum + bins[bin].count / 2) / bins[bin].count) as u8)),
            share: count as f64 / picture.pixels().len() as f64,
        };
        let mut main: Vec<ColourShare> =
            used.iter().map(|&bin| share_of(bin, gathered[bin])).filter(|peak| peak.share >= LEAST_SHARE).collect();
        main.sort_by(|a, b| b.share.total_cmp(&a.share));
        main.truncate(MOST_LISTED);
        Self { all: used.iter().map(|&bin| share_of(bin, bins[bin].count)).collect(), main }
    }

    /// "its main colours are ffffff (91.2 %), ..."
    pub fn described(&self) -> String {
        let entry = |main: &ColourShare| format!("{} ({:.1} %)", spelled(main.colour), 100.0 * main.share);
        match self.main.iter().map(entry).collect::<Vec<_>>().join(", ").as_str() {
            "" => "it has no main colours, like a photograph".to_owned(),
            list => format!("its main colours are {list}"),
        }
    }
}

fn index_of([red, green, blue]: [usize; 3]) -> usize {
    (red * SIDE + green) * SIDE + blue
}

/// The bin and those that touch it.
fn around(bin: usize) -> impl Iterator<Item = usize> {
    let near = |place: usize| place.saturating_sub(1)..(place + 2).min(SIDE);
    near(bin / SIDE / SIDE).flat_map(move |red| {
        near(bin / SIDE % SIDE).flat_map(move |green| near(bin % SIDE).map(move |blue| index_of([red, green, blue])))
    })
}
