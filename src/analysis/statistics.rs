//! What many runs say together, and how sure that is.

use serde::Serialize;
use statrs::distribution::{Beta, ContinuousCDF, StudentsT};

/// The chance, on each side, that an [`Interval`] misses the true value.
const TAIL: f64 = 0.025;

/// A 95 % confidence interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    /// Half its width: the figure after a ±.
    pub fn margin(self) -> f64 {
        (self.high - self.low) / 2.0
    }

    pub(crate) fn rounded(self) -> Self {
        Self { low: rounded(self.low), high: rounded(self.high) }
    }
}

/// A sample in a few figures. Those that the sample cannot give are `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct Statistics {
    /// How many values there are, without the unfinished.
    pub count: usize,
    pub mean: Option<f64>,
    /// Student's interval for the mean.
    pub mean_interval: Option<Interval>,
    /// The sample standard deviation.
    pub deviation: Option<f64>,
    pub least: Option<f64>,
    /// The middle value, or half-way between the middle two.
    pub median: Option<f64>,
    /// The least value that 95 % of the sample does not exceed.
    pub p95: Option<f64>,
    pub greatest: Option<f64>,
}

impl Statistics {
    /// The figures of `values`, whatever their order.
    ///
    /// `unfinished` more runs gave no value because they never got there. They rank after all the others, so a median,
    /// percentile or greatest value that falls among them is `None`. The mean and the deviation leave them out.
    pub fn of(mut values: Vec<f64>, unfinished: usize) -> Self {
        if values.is_empty() {
            return Self::default();
        }
        values.sort_by(f64::total_cmp);
        let (count, all) = (values.len(), values.len() + unfinished);
        let ranked = |rank: usize| values.get(rank - 1).copied();
        let mean = values.iter().sum::<f64>() / count as f64;
        let freedom = (count - 1) as f64;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        let deviation = (count > 1).then(|| (squares / freedom).sqrt());
        let margin = deviation.map(|deviation| student_factor(freedom) * deviation / (count as f64).sqrt());
        Self {
            count,
            mean: Some(mean),
            mean_interval: margin.map(|margin| Interval { low: mean - margin, high: mean + margin }),
            deviation,
            least: ranked(1),
            median: ranked(all.div_ceil(2)).zip(ranked(all / 2 + 1)).map(|(lower, upper)| lower.midpoint(upper)),
            p95: ranked(most_of(all)),
            greatest: ranked(all),
        }
    }

    pub(crate) fn rounded(self) -> Self {
        let [mean, deviation, median] = [self.mean, self.deviation, self.median].map(|figure| figure.map(rounded));
        Self { mean, mean_interval: self.mean_interval.map(Interval::rounded), deviation, median, ..self }
    }
}

/// To four decimals, which is all that a reader wants.
pub(crate) fn rounded(figure: f64) -> f64 {
    (figure * 1e4).round() / 1e4
}

pub(crate) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.fold((0.0, 0.0), |(count, sum), value| (count + 1.0, sum + value));
    (count > 0.0).then(|| sum / count)
}

/// The fewest of so many runs that are at least 95 % of them.
pub(crate) fn most_of(runs: usize) -> usize {
    (runs * 95).div_ceil(100)
}

fn student_factor(freedom: f64) -> f64 {
    // Beyond this the factor changes only in its fifth digit, and the inverse is slow to converge.
    const MOST_FREEDOM: f64 = 50_000.0;
    StudentsT::new(0.0, 1.0, freedom.min(MOST_FREEDOM)).expect("there are two values or more").inverse_cdf(1.0 - TAIL)
}

/// The interval of Clopper and Pearson for the chance of something that happened in `successes` of `trials`.
pub(crate) fn share_interval(successes: usize, trials: usize) -> Interval {
    let (successes, failures) = (successes as f64, trials.saturating_sub(successes) as f64);
    // A shape of 0 is no distribution, and stands for the end of the scale.
    let quantile = |a: f64, b: f64, share: f64| Beta::new(a, b).ok().map(|beta| beta.inverse_cdf(share));
    Interval {
        low: quantile(successes, failures + 1.0, TAIL).unwrap_or(0.0),
        high: quantile(successes + 1.0, failures, 1.0 - TAIL).unwrap_or(1.0),
    }
}

/// A histogram's values from `from` up to, but not including, `to`.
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
    let edge = |number: i64| rounded(number as f64 * width);
    let mut bins: Vec<Bin> =
        (first..=last).map(|number| Bin { from: edge(number), to: edge(number + 1), count: 0 }).collect();
    numbers().for_each(|number| bins[(number - first) as usize].count += 1);
    bins
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_near(interval: Interval, low: f64, high: f64) {
        assert!((interval.low - low).abs() < 1e-3 && (interval.high - high).abs() < 1e-3, "{interval:?}");
    }

    #[test]
    fn figures_match_values_worked_from_their_definitions() {
        // The squared deviations add up to 32, and Student's factor for 7 degrees of freedom is 2.3646.
        let figures = Statistics::of(vec![9.0, 2.0, 4.0, 4.0, 5.0, 4.0, 5.0, 7.0], 0);
        assert_eq!((figures.mean, figures.median, figures.p95), (Some(5.0), Some(4.5), Some(9.0)));
        assert_eq!(figures.deviation, Some((32.0_f64 / 7.0).sqrt()));
        assert_near(figures.mean_interval.unwrap(), 3.2125, 6.7875);
        assert!((student_factor(1e7) - 1.96).abs() < 1e-3);
    }

    #[test]
    fn unfinished_runs_rank_last_and_stay_out_of_the_mean() {
        let up_to = |count: u32| (1..=count).map(f64::from).collect();
        let one_of_twenty = Statistics::of(up_to(19), 1);
        assert_eq!((one_of_twenty.mean, one_of_twenty.median), (Some(10.0), Some(10.5)));
        assert_eq!((one_of_twenty.p95, one_of_twenty.greatest), (Some(19.0), None));
        assert_eq!(Statistics::of(up_to(18), 2).p95, None);
        assert_eq!(Statistics::of(up_to(10), 10).median, None);
        assert_eq!(Statistics::of(Vec::new(), 5), Statistics::default());
        assert_eq!(Statistics::of(up_to(1), 0).mean_interval, None);
    }

    #[test]
    fn intervals_of_shares_solve_the_binomial_tails() {
        assert_near(share_interval(5, 10), 0.1871, 0.8129);
        assert_near(share_interval(20, 20), TAIL.powf(1.0 / 20.0), 1.0);
        assert_near(share_interval(0, 20), 0.0, 1.0 - TAIL.powf(1.0 / 20.0));
        assert_near(share_interval(0, 0), 0.0, 1.0);
    }

    #[test]
    fn a_value_on_an_edge_goes_in_the_bin_above() {
        let counts = |bins: Vec<Bin>| bins.iter().map(|bin| (bin.from, bin.count)).collect::<Vec<_>>();
        assert_eq!(counts(histogram(&[0.3, 0.6, 0.65], 0.1)), [(0.3, 1), (0.4, 0), (0.5, 0), (0.6, 2)]);
        assert_eq!(bin_width([100.0, 111.0].into_iter()), 2.0);
        assert_eq!(histogram(&[], bin_width(std::iter::empty())), []);
    }
}
