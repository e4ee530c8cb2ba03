//! Which cells of a grid lie inside an outline, found row by row.

use bevy::math::UVec2;

use super::{Grid, Segment};

/// For each row of cell centres, where the outline crosses it, from left to right.
pub(crate) fn row_crossings(outline: impl Iterator<Item = Segment>, grid: &Grid) -> Vec<Vec<f32>> {
    let mut rows = vec![Vec::new(); grid.rows];
    for Segment { start, end } in outline {
        for row in grid.cell_at(start.min(end)).y..=grid.cell_at(start.max(end)).y {
            let y = grid.centre(UVec2::new(0, row)).y;
            if (start.y > y) != (end.y > y) {
                rows[row as usize].push(start.x + (end.x - start.x) * (y - start.y) / (end.y - start.y));
            }
        }
    }
    rows.iter_mut().for_each(|row| row.sort_unstable_by(f32::total_cmp));
    rows
}

/// The cells whose centres the closed outline encloses, in order.
pub(super) fn cells_inside<I: Iterator<Item = Segment>>(
    outline: I,
    grid: Grid,
) -> impl Iterator<Item = usize> + use<I> {
    let first_past = move |x: f32| (((x - grid.origin.x) / grid.cell_m + 0.5) as usize).min(grid.columns);
    row_crossings(outline, &grid).into_iter().enumerate().flat_map(move |(row, crossings)| {
        (0..crossings.len() / 2)
            .flat_map(move |span| first_past(crossings[2 * span])..first_past(crossings[2 * span + 1]))
            .map(move |column| row * grid.columns + column)
    })
}
