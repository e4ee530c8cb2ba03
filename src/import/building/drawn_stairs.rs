//! A drawing shows where a stair is, but seldom which way it rises. This lists the ways in which it might.

use super::{FoundStair, SHORTEST_FLIGHT_M, WayUp};
use crate::geometry::Region;
use crate::import::Imported;
use crate::import::ground::WalkableFloors;
use crate::import::rectangle::Rectangle;
use crate::scene::{InputError, STAIR_WALL_M, StairKind};

/// Flights that are no further apart belong to one stair.
const WIDEST_WELL_M: f64 = 0.7;
/// A stair is cut off in the drawing at eye level, so it may be longer than it shows. This is the run to a metre of rise.
const USUAL_RUN: f32 = 1.5;
const LEAST_SWITCHBACK_M: f32 = 1.9;

pub(super) fn between_floors(Imported { scene, evidence, .. }: &Imported) -> Result<Vec<FoundStair>, InputError> {
    let ground = WalkableFloors::of(scene)?;
    let (datum, mut found) = (ground.datum, Vec::new());
    for lower in 0..scene.floors.len().saturating_sub(1) {
        let [below, above] = [lower, lower + 1].map(|floor| datum.union(&evidence[floor].stairs));
        let rise_m = scene.elevation_m(lower + 1) - scene.elevation_m(lower);
        let (both, is_the_top) = (below.union_with(&above), lower + 2 == scene.floors.len());
        for area in both.closed(WIDEST_WELL_M / 2.0).patches() {
            // On a floor in the middle, a stair that only one of the two drawings shows leads the other way.
            let [is_below, is_above] = [&below, &above].map(|drawn| !drawn.within(&area).is_empty());
            let is_shown = (is_below || is_the_top) && (is_above || lower == 0);
            let is_over_floor =
                |floor: usize| ground.floors[floor].filled().within(&area).area_m2() > area.area_m2() / 3.0;
            let (Some(whole), Some(shape)) = (Rectangle::fitted(&area), datum.shape(&area.hull())) else { continue };
            if is_shown && (is_below || is_over_floor(lower)) && (is_above || is_over_floor(lower + 1)) {
                let ways = ways_up(whole, &both.within(&area), rise_m);
                found.push(FoundStair { floors: [lower, lower + 1], area: shape, ways, datum });
            }
        }
    }
    Ok(found)
}

/// The likelier ones first.
fn ways_up(whole: Rectangle, flights: &Region, rise_m: f32) -> Vec<WayUp> {
    let each: Vec<Rectangle> = flights.patches().filter_map(|flight| Rectangle::fitted(&flight)).collect();
    // Two flights side by side may be wider together than they are long.
    let whole = match each[..] {
        [one, other]
            if (one.centre - other.centre).normalize_or_zero().dot(whole.along).abs() > 0.8
                && whole.breadth_m > 1.9 =>
        {
            whole.turned()
        }
        _ => whole,
    };
    let is_a_switchback =
        whole.breadth_m >= LEAST_SWITCHBACK_M && (each.len() > 1 || whole.length_m < 1.6 * USUAL_RUN * rise_m);
    let mut ways = Vec::new();
    for way in [whole, whole.reversed()] {
        let from_the_foot = |length_m: f32| way.centre + way.along * (length_m - way.length_m) / 2.0;
        if is_a_switchback {
            let breadth_m =
                each.iter().map(|flight| flight.breadth_m).fold((way.breadth_m - STAIR_WALL_M) / 2.0, f32::min);
            // One patch of colour holds the landing too.
            let drawn_m =
                way.length_m - if each.len() == 1 && way.length_m > 2.0 + breadth_m { breadth_m } else { 0.0 };
            let length_m = drawn_m.max(SHORTEST_FLIGHT_M);
            for (kind, side) in [(StairKind::SwitchbackLeft, -1.0), (StairKind::SwitchbackRight, 1.0)] {
                let centre = from_the_foot(length_m) + side * way.along.perp() * (breadth_m + STAIR_WALL_M) / 2.0;
                ways.push(WayUp { first_flight: Rectangle { centre, length_m, breadth_m, ..way }, kind });
            }
        } else {
            let lengths_m = [way.length_m.max(USUAL_RUN * rise_m), way.length_m];
            for length_m in lengths_m.into_iter().filter(|&length_m| length_m > rise_m) {
                let first_flight = Rectangle { centre: from_the_foot(length_m), length_m, ..way };
                ways.push(WayUp { first_flight, kind: StairKind::Straight });
            }
        }
    }
    ways
}
