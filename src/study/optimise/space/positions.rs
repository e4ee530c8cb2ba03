//! The places at which a column may stand.

use bevy::math::Vec2;

use super::slots::floor_called;
use crate::geometry::Region;
use crate::scene::{ColumnArea, FieldPath, Problem};
use crate::sim::{FloorId, Site, StartPlaces};

const MOST_IN_AN_AREA: f32 = 5000.0;
/// A column keeps this far from walls and exits, and from the bodies of those who start at a point.
const GAP_M: f32 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(super) struct ColumnPosition {
    pub floor: FloorId,
    pub at: Vec2,
    pub spacing_m: f32,
}

pub(super) fn find(site: &Site) -> Result<Vec<ColumnPosition>, Problem> {
    let mut positions: Vec<ColumnPosition> = Vec::new();
    for (path, columns) in FieldPath::of("optimise").items("columns", &site.scene().optimise.columns) {
        for position in in_area(columns, site, &path)? {
            if positions
                .iter()
                .all(|earlier| earlier.floor != position.floor || earlier.at.distance(position.at) > GAP_M)
            {
                positions.push(position);
            }
        }
    }
    Ok(positions)
}

fn in_area(columns: &ColumnArea, site: &Site, path: &FieldPath) -> Result<Vec<ColumnPosition>, Problem> {
    let floor = floor_called(columns.floor.as_deref(), site, path)?.id;
    let (area, spacing_m) = (site.region_of(&columns.area), columns.spacing as f32);
    let counts = (area.bounds().size() / spacing_m + 1e-3).floor() + 1.0;
    if counts.element_product() > MOST_IN_AN_AREA {
        let message = format!("{} places are past the limit of {MOST_IN_AN_AREA}", counts.element_product());
        return Err(Problem::error(path.clone(), message).with_help("use a smaller `area` or a wider `spacing`"));
    }
    let first = area.bounds().centre() - (counts - 1.0) / 2.0 * spacing_m;
    let row = |y: u32| (0..counts.x as u32).map(move |x| first + Vec2::new(x as f32, y as f32) * spacing_m);
    let (area, has_room) = (area.grown(GAP_M.into()), room_for_a_column(floor, site));
    let points = (0..counts.y as u32).flat_map(row).filter(|&at| area.contains(at) && has_room(at));
    let positions: Vec<ColumnPosition> = points.map(|at| ColumnPosition { floor, at, spacing_m }).collect();
    if positions.is_empty() {
        return Err(Problem::error(path.field("area"), "this area has no clear floor for a column"));
    }
    Ok(positions)
}

fn room_for_a_column(floor: FloorId, site: &Site) -> impl Fn(Vec2) -> bool {
    let radius_m = site.scene().optimise.column_radius as f32 + GAP_M;
    let exits = site.exits().iter().filter(|exit| exit.floor == floor).map(|exit| &exit.area);
    let stairs = site.stairs().iter().filter(|stair| [stair.lower, stair.upper].contains(&floor));
    let taken = Region::union_of(exits.chain(stairs.map(|stair| &stair.footprint)));
    let free = site.floor(floor).walkable.without(&taken);
    move |at| {
        let is_on_someone = site.crowds().iter().any(|crowd| match &crowd.start {
            StartPlaces::Points(points) if crowd.floor == floor => {
                points.iter().any(|point| point.distance(at) < radius_m + crowd.largest_radius_m())
            }
            _ => false,
        });
        free.contains(at) && free.edges().all(|edge| edge.distance_to(at) >= radius_m) && !is_on_someone
    }
}
