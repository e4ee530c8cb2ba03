//! Finds a map's main colours, and decides what each colour stands for.

use bevy::math::Vec3;
use image::RgbImage;

use crate::import::ImportReport;
use crate::import::colours::{PixelClass, levels, lightness, spelled};
use crate::import::options::PictureOptions;
use crate::import::raster::Raster;
use crate::scene::{Colour, InputError};

/// Under a half, so that a line of one pixel that is smeared over two is still a wall.
const LEAST_WALL_IN_A_BLEND: f32 = 0.4;
/// A named colour is preferred to a blend that fits better by no more than this.
const NAMED_COLOUR_BIAS: f32 = 4.0;
/// Paper and ink whose channels differ by more are not white and black.
const MOST_TINT: f32 = 60.0;
const MOST_NAMED: usize = 32;
/// Bins along each of red, green and blue.
const SIDE: usize = 64;
const LEAST_SHARE: f64 = 0.002;
const MOST_LISTED: usize = 12;

/// What a pixel's colour says of it. `None` is a colour that nothing explains.
#[derive(Clone, Copy)]
pub(super) struct PixelReading {
    pub class: Option<PixelClass>,
    /// A grey stair has the colour of a wall's soft edge. This is what such a pixel is when it lies in no stair.
    pub if_no_stair: Option<PixelClass>,
}

pub(super) struct ColourKey {
    named: Vec<(PixelClass, Vec3)>,
    tolerance: f32,
    rest: UnnamedColours,
}

/// What becomes of colours that were not named.
#[derive(Clone, Copy)]
enum UnnamedColours {
    Unknown,
    Are(PixelClass),
    WallIfDarkerThan(f32),
}

impl ColourKey {
    pub fn new(options: &PictureOptions, palette: &MainColours, report: &mut ImportReport) -> Result<Self, InputError> {
        let named: Vec<(PixelClass, Vec3)> = options.named().map(|(class, colour)| (class, levels(colour))).collect();
        if named.len() > MOST_NAMED {
            return Err(InputError::plain(format!("{} colours are past the limit of {MOST_NAMED}", named.len())));
        }
        let mut legend = Self { named, tolerance: options.tolerance(), rest: UnnamedColours::Unknown };
        for role in &options.colours {
            let is_near =
                |found: &ColourShare, &colour| levels(found.colour).distance(levels(colour)) <= legend.tolerance + 2.0;
            if !palette.all.iter().any(|found| role.colours.iter().any(|colour| is_near(found, colour))) {
                let (word, colour) = (role.class.word(), spelled(role.colours[0]));
                let message = format!("nothing in the picture has the {word} colour {colour}; {}", palette.described());
                return Err(InputError::refusal(message, "name one of those, or raise --tolerance"));
            }
        }
        let has = |wanted| legend.named.iter().any(|&(class, _)| class == wanted);
        match (has(PixelClass::Wall), has(PixelClass::Floor)) {
            (true, true) => {}
            (true, false) => legend.take_the_rest_as(PixelClass::Floor, palette, report),
            (false, true) => legend.take_the_rest_as(PixelClass::Wall, palette, report),
            (false, false) => {
                legend.rest = UnnamedColours::WallIfDarkerThan(legend.ink_threshold(palette).ok_or_else(|| {
                    InputError::refusal(
                        format!("cannot tell the picture's walls from its floor; {}", palette.described()),
                        "name them, as in `muster import FILE --colour wall=000000 --colour floor=ffffff,f0ced5`",
                    )
                })?);
                report.guess(format!(
                    "that dark is wall and light is floor, as in a scan; {}, and --colour names others",
                    palette.described()
                ));
            }
        }
        Ok(legend)
    }

    pub fn read(&self, picture: &RgbImage) -> Raster<PixelReading> {
        // Neighbouring pixels are much alike, so a small table of the latest colours saves most of the work.
        let mut latest: Vec<Option<(Colour, PixelReading)>> = vec![None; 1 << 18];
        Raster::classified(picture, |colour| {
            let slot = &mut latest[colour.0.iter().fold(0, |slot, &level| slot << 6 | usize::from(level & 63))];
            slot.take_if(|(known, _)| *known != colour);
            slot.get_or_insert_with(|| (colour, self.reading(levels(colour)))).1
        })
    }

    fn reading(&self, colour: Vec3) -> PixelReading {
        let class = self.explain(colour, |_| true).map(|fit| fit.class).or(self.unnamed(colour));
        if class != Some(PixelClass::Stair) {
            return PixelReading { class, if_no_stair: class };
        }
        let if_no_stair = match self.rest {
            UnnamedColours::WallIfDarkerThan(_) => self.unnamed(colour),
            _ => self.explain(colour, |other| other != PixelClass::Stair).map(|fit| fit.class),
        };
        PixelReading { class, if_no_stair: if_no_stair.or(Some(PixelClass::Floor)) }
    }

    /// The named colour, or the blend of two of them, that comes nearest within the tolerance.
    fn explain(&self, colour: Vec3, counts: impl Fn(PixelClass) -> bool) -> Option<ColourMatch> {
        let named = self.named.iter().filter(|(class, _)| counts(*class));
        let pure =
            named.clone().map(|&(class, pure)| ColourMatch { class, miss: pure.distance(colour) - NAMED_COLOUR_BIAS });
        let pairs = named.clone().flat_map(|one| named.clone().map(move |other| (*one, *other)));
        let blends = pairs.filter(|(one, other)| (one.0 as u8) < other.0 as u8).map(|((first, from), (second, to))| {
            let along = ((colour - from).dot(to - from) / from.distance_squared(to).max(1.0)).clamp(0.0, 1.0);
            let least_share = if first == PixelClass::Wall { LEAST_WALL_IN_A_BLEND } else { 0.5 };
            let class = if 1.0 - along >= least_share { first } else { second };
            ColourMatch { class, miss: from.lerp(to, along).distance(colour) }
        });
        let fits = pure.filter(|fit| fit.miss + NAMED_COLOUR_BIAS <= self.tolerance);
        fits.chain(blends.filter(|fit| fit.miss <= self.tolerance)).min_by(|a, b| a.miss.total_cmp(&b.miss))
    }

    fn unnamed(&self, colour: Vec3) -> Option<PixelClass> {
        match self.rest {
            UnnamedColours::Unknown => None,
            UnnamedColours::Are(class) => Some(class),
            UnnamedColours::WallIfDarkerThan(_) if tint(colour) > 1.5 * MOST_TINT => None,
            UnnamedColours::WallIfDarkerThan(level) => {
                Some(if lightness(colour) < level { PixelClass::Wall } else { PixelClass::Floor })
            }
        }
    }

    fn is_unnamed(&self, found: &ColourShare) -> bool {
        self.named.iter().all(|(_, colour)| colour.distance(levels(found.colour)) > self.tolerance)
    }

    /// The commonest of them is added to the named colours, so that soft edges are parted in their middle.
    fn take_the_rest_as(&mut self, class: PixelClass, palette: &MainColours, report: &mut ImportReport) {
        let commonest = palette.main.iter().find(|found| self.is_unnamed(found));
        self.named.extend(commonest.map(|found| (class, levels(found.colour))));
        self.rest = UnnamedColours::Are(class);
        report.guess(format!("that every colour that was not named is {}", class.word()));
    }

    /// The lightness that parts ink from paper, if the picture has little else.
    fn ink_threshold(&self, palette: &MainColours) -> Option<f32> {
        const LEAST_CONTRAST: f32 = 80.0;
        const MOST_TINT_ON_PAPER: f32 = 14.0;
        let mut unnamed: Vec<(Vec3, f64)> =
            palette.all.iter().filter(|found| self.is_unnamed(found)).map(|it| (levels(it.colour), it.share)).collect();
        unnamed.sort_by(|a, b| lightness(a.0).total_cmp(&lightness(b.0)));
        let darker_than = |level: f32| unnamed.partition_point(|&(colour, _)| lightness(colour) < level);
        let paper = quantile(&unnamed[darker_than(128.0)..], 0.5)?;
        let ink = quantile(&unnamed[..darker_than(lightness(paper) - LEAST_CONTRAST)], 0.25)?;
        let threshold = lightness(paper.lerp(ink, LEAST_WALL_IN_A_BLEND));

        let is_plain = |colour: Vec3| {
            tint(colour) <= MOST_TINT && (lightness(colour) < threshold || tint(colour - paper) <= MOST_TINT_ON_PAPER)
        };
        let main = palette.main.iter().filter(|found| self.is_unnamed(found) && found.share >= 0.01);
        let coloured: f64 = unnamed.iter().filter(|(colour, _)| tint(*colour) > MOST_TINT).map(|it| it.1).sum();
        (main.map(|found| levels(found.colour)).all(is_plain) && coloured < 0.05).then_some(threshold)
    }
}

struct ColourMatch {
    class: PixelClass,
    miss: f32,
}

fn tint(colour: Vec3) -> f32 {
    colour.max_element() - colour.min_element()
}

fn quantile(sorted: &[(Vec3, f64)], part: f64) -> Option<Vec3> {
    let mut left = part * sorted.iter().map(|(_, share)| share).sum::<f64>();
    sorted.iter().find_map(|&(colour, share)| {
        left -= share;
        (left <= 0.0).then_some(colour)
    })
}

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
