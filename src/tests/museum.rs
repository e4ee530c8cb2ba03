//! The bundled museum.

use super::floor_field::check_cells;
use crate::analysis::ZoneKind;
use crate::sim::{Ending, Site};
use crate::tests::support::*;

#[test]
fn the_museum_empties_by_its_four_entrances_under_both_models() {
    let on_cells = open("museum", &["model=FloorField"]);
    assert_eq!(Site::new(&on_cells).unwrap().warnings(), []);
    for run in [check_cells(&on_cells), run(&open("museum", &[]))] {
        run.assert_everyone_left();
        assert!(run.summary.headcount.people >= 3000);
        assert_eq!(run.counts().iter().filter(|&&count| count > 100).count(), 4, "{:?}", run.counts());
    }
}

#[test]
fn the_fire_makes_its_gallery_untenable_and_everyone_is_accounted_for() {
    let summary = check_cells(&open("museum-fire", &["model=FloorField"])).summary;
    assert!(matches!(summary.ended, Some(Ending::EveryoneOut | Ending::NoWayOut)), "{}", summary.verdict());
    let rooms = summary.tenability.iter().filter(|zone| zone.kind == ZoneKind::Room && zone.untenable_s.is_some());
    let first = rooms.min_by_key(|zone| zone.untenable_s.map(f64::to_bits)).unwrap();
    assert_eq!((first.floor.as_str(), first.name.as_str()), ("First", "Long gallery, east"));
}
