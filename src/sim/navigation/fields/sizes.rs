//! Bodies of similar size share route fields, solved for the largest of them.

use std::ops::RangeInclusive;

/// The widest spread of radii in one class.
const WIDEST_CLASS_M: f32 = 0.051;
/// A class is not split below this spread.
const NARROWEST_CLASS_M: f32 = 0.008;

/// Covers the given ranges of radii with classes, from the smallest bodies upward.
pub(super) fn cover(mut ranges_m: Vec<RangeInclusive<f32>>) -> Vec<RangeInclusive<f32>> {
    let mut classes = Vec::new();
    while let Some(top_m) = ranges_m.iter().map(|range| *range.end()).reduce(f32::max) {
        let floor_m = top_m - WIDEST_CLASS_M;
        let members = ranges_m.iter().filter(|range| *range.end() >= floor_m);
        classes.push(members.map(|range| range.start().max(floor_m)).fold(top_m, f32::min)..=top_m);
        ranges_m.retain(|range| *range.start() < floor_m);
        ranges_m.iter_mut().for_each(|range| *range = *range.start()..=range.end().min(floor_m));
    }
    classes.reverse();
    classes
}

/// Adds the largest radius of the class to `tops_m`, after splitting it wherever its smallest bodies could reach an
/// exit that its largest cannot. Otherwise they would count as stranded behind a door that they fit through.
pub(super) fn split_where_it_matters(
    class_m: RangeInclusive<f32>,
    reach_differs: &impl Fn(&RangeInclusive<f32>) -> bool,
    tops_m: &mut Vec<f32>,
) {
    let (least_m, top_m) = class_m.clone().into_inner();
    if top_m - least_m > NARROWEST_CLASS_M && reach_differs(&class_m) {
        let middle_m = least_m.midpoint(top_m);
        split_where_it_matters(least_m..=middle_m, reach_differs, tops_m);
        split_where_it_matters(middle_m..=top_m, reach_differs, tops_m);
    } else {
        tops_m.push(top_m);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_cover_the_radii_in_use_and_no_others() {
        assert_eq!(cover(vec![0.18..=0.22, 0.2..=0.2, 0.4..=0.4]), [0.18..=0.22, 0.4..=0.4]);
        assert_eq!(cover(vec![0.25..=0.35]).len(), 2);
    }

    #[test]
    fn a_class_is_split_around_a_decisive_gap() {
        let mut tops_m = Vec::new();
        split_where_it_matters(0.2..=0.25, &|class| class.contains(&0.23), &mut tops_m);
        assert!(tops_m.iter().any(|top_m| (0.23 - NARROWEST_CLASS_M..=0.23).contains(top_m)), "{tops_m:?}");
        assert_eq!(tops_m.last(), Some(&0.25));
    }
}
