//! Diffusion over cells with walls between them.
//!
//! A step solves the implicit equation along every unbroken row of cells, and then along every column. At any
//! coefficient and any length of step, that keeps the total and makes nothing negative. Two quantities go side by side.

use bevy::math::DVec2;

/// The unbroken rows and columns of some cells.
#[derive(Clone, Default)]
pub(super) struct Lines {
    /// The indices of the cells, line after line.
    cells: Vec<u32>,
    /// Where each line ends in `cells`.
    ends: Vec<u32>,
}

impl Lines {
    pub fn add(&mut self, line: impl Iterator<Item = usize>) {
        let first = self.cells.len();
        self.cells.extend(line.map(|cell| cell as u32));
        if self.cells.len() - first < 2 {
            self.cells.truncate(first);
        } else {
            self.ends.push(self.cells.len() as u32);
        }
    }
}

/// Thomas's algorithm for one cell of a line. Its factors depend only on how far along the line that is.
#[derive(Clone, Copy)]
struct Coefficients {
    /// The share that is handed on to the next cell.
    onward: DVec2,
    /// The inverse of the pivot, within a line and at its end.
    kept: DVec2,
    kept_at_the_end: DVec2,
}

#[derive(Clone)]
pub(super) struct Diffusion {
    coefficients: Vec<Coefficients>,
    carried: Vec<DVec2>,
}

impl Diffusion {
    /// `rate` is alpha times the step over the square of a cell's side.
    pub fn new(rate: DVec2, longest_line: usize) -> Self {
        // What the cells before add to a pivot. Written so, nothing cancels at a high rate.
        let mut behind = DVec2::ZERO;
        let coefficients = (0..longest_line).map(|_| {
            let (kept, kept_at_the_end) = ((1.0 + behind + rate).recip(), (1.0 + behind).recip());
            behind = rate * (1.0 + behind) * kept;
            Coefficients { onward: rate * kept, kept, kept_at_the_end }
        });
        Self { coefficients: coefficients.collect(), carried: vec![DVec2::ZERO; longest_line] }
    }

    pub fn step(&mut self, lines: &Lines, amounts: &mut [DVec2]) {
        let mut first = 0;
        for &end in &lines.ends {
            let (&last, rest) = lines.cells[first..end as usize].split_last().expect("a line has two cells or more");
            first = end as usize;

            let mut handed = DVec2::ZERO;
            for ((&cell, coefficients), carried) in rest.iter().zip(&self.coefficients).zip(&mut self.carried) {
                let sum = amounts[cell as usize] + handed;
                (*carried, handed) = (sum * coefficients.kept, sum * coefficients.onward);
            }
            let mut next = (amounts[last as usize] + handed) * self.coefficients[rest.len()].kept_at_the_end;
            amounts[last as usize] = next;
            for ((&cell, coefficients), &carried) in rest.iter().zip(&self.coefficients).zip(&self.carried).rev() {
                next = carried + next * coefficients.onward;
                amounts[cell as usize] = next;
            }
        }
    }
}
