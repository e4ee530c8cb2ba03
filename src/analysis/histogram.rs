//! Sorts values into bins of a round width.

use serde::Serialize;

/// The values from `from` up to, but not including, `to`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Bin {
    pub from: f64,
    pub to: f64,
    pub count: usize,
}

/// A width of 1, 2 or 5 times a power of ten that suits all these values.
pub(crate) fn bin_width(values: impl Iterator<Item = f64>) -> f64 {
    // No run takes a shorter step by default, so narrower bins would leave gaps.
    const NARROWEST: f64 = 0.1;
    let (least, greatest, count) = values.fold((f64::MAX, f64::MIN, 0.0), |(least, greatest, count), value| {
        (least.min(value), greatest.max(value), count + 1.0)
    });
    let wanted = (greatest - least) / (2.0 * f64::sqrt(count)).clamp(6.0, 50.0);
    let mut widths = (0..9).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * NARROWEST * 10.0_f64.powi(power)));
    widths.find(|&width| width >= wanted).unwrap_or(wanted)
}

/// From the first bin that holds a value to the last.
pub(crate) fn histogram(values: &[f64], width: f64) -> Vec<Bin> {
    // The nudge keeps a value that lies on an edge from being rounded below it.
    let numbers = || values.iter().map(|value| (value / width + 1e-9).floor() as i64);
    let Some((first, last)) = numbers().min().zip(numbers().max()) else { return Vec::new() };
    let edge = |number: i64| super::rounded(number as f64 * width);
    let mut bins: Vec<Bin> =
        (first..=last).map(|number| Bin { from: edge(number), to: edge(number + 1), count: 0 }).collect();
    numbers().for_each(|number| bins[(number - first) as usize].count += 1);
    bins
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_on_an_edge_goes_in_the_bin_above() {
        let counts = |bins: Vec<Bin>| bins.iter().map(|bin| (bin.from, bin.count)).collect::<Vec<_>>();
        assert_eq!(counts(histogram(&[0.3, 0.6, 0.65], 0.1)), [(0.3, 1), (0.4, 0), (0.5, 0), (0.6, 2)]);
        assert_eq!(bin_width([100.0, 111.0].into_iter()), 2.0);
        assert_eq!(histogram(&[], bin_width(std::iter::empty())), []);
    }
}
