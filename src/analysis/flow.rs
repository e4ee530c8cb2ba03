//! Figures for a stream of people, from the times at which they passed, earliest first.

/// People per second from the first to the last. `None` unless two passed at different times.
pub(crate) fn mean_flow_per_s(times_s: &[f64]) -> Option<f64> {
    let span_s = times_s.last()? - times_s.first()?;
    (span_s > 0.0).then(|| (times_s.len() - 1) as f64 / span_s)
}

/// People per second between the 20 % and the 80 % passage, which leaves out the first rush and the stragglers.
pub(crate) fn steady_flow_per_s(times_s: &[f64]) -> Option<f64> {
    let fifth = times_s.len() / 5;
    mean_flow_per_s(&times_s[fifth..times_s.len() - fifth])
}

/// How unevenly people passed: `sqrt(sum (gap - mean gap)²) / mean gap`, which is 0 for clockwork.
///
/// The sum is not divided by the number of gaps, so compare only streams of about equal size.
pub(crate) fn clogging_factor(times_s: &[f64]) -> Option<f64> {
    let mean_gap_s = 1.0 / mean_flow_per_s(times_s)?;
    let squares: f64 = times_s.windows(2).map(|pair| (pair[1] - pair[0] - mean_gap_s).powi(2)).sum();
    Some(squares.sqrt() / mean_gap_s)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_match_values_worked_from_their_definitions() {
        // Gaps of 1, 1 and 4 s: the mean is 2, and the squared deviations add up to 6.
        let times_s = [10.0, 11.0, 12.0, 16.0];
        assert_eq!(mean_flow_per_s(&times_s), Some(0.5));
        assert_eq!(clogging_factor(&times_s), Some(6.0_f64.sqrt() / 2.0));
        assert_eq!(steady_flow_per_s(&[0.0, 10.0, 10.5, 11.0, 50.0]), Some(2.0));
    }

    #[test]
    fn too_few_passages_give_no_figure() {
        for times_s in [&[][..], &[3.0], &[3.0, 3.0]] {
            assert_eq!((steady_flow_per_s(times_s), clogging_factor(times_s)), (None, None));
        }
    }
}
