//! A plan as pixels, each of one of a few classes, and filters whose time does not depend on their radius.
//!
//! These and the tracing are not imageproc's: it traces through the centres of pixels, which loses walls one pixel wide,
//! keeps distances in a byte, and does not build for wasm.

pub(super) mod trace;

use std::ops::Range;
use std::path::Path;

use super::bitmap;
use crate::scene::Colour;

/// Row 0 is at the top.
#[derive(Clone)]
pub(super) struct Raster<Class = u8> {
    pub width: usize,
    pub height: usize,
    pub classes: Vec<Class>,
}

impl<Class: Copy> Raster<Class> {
    pub fn classified(colours: &image::RgbImage, mut classify: impl FnMut(Colour) -> Class) -> Self {
        let classes = colours.pixels().map(|pixel| classify(Colour(pixel.0))).collect();
        Self { width: colours.width() as usize, height: colours.height() as usize, classes }
    }

    /// The pixels that share a side with this one.
    pub fn beside(&self, pixel: usize) -> impl Iterator<Item = usize> + use<Class> {
        let (x, below) = (pixel % self.width, pixel + self.width);
        let along = [(x > 0).then(|| pixel - 1), (x + 1 < self.width).then_some(pixel + 1)];
        let across = [pixel.checked_sub(self.width), (below < self.classes.len()).then_some(below)];
        along.into_iter().chain(across).flatten()
    }

    pub fn map<Other>(&self, change: impl Fn(Class) -> Other) -> Raster<Other> {
        Raster { width: self.width, height: self.height, classes: self.classes.iter().copied().map(change).collect() }
    }
}

impl Raster {
    /// Reads an indexed PNG, whose classes are its palette indices. The error says what is wrong with the file.
    pub fn read_indexed(path: &Path) -> Result<Self, String> {
        let indices = bitmap::read_indices(path)?;
        Ok(Self { width: indices.width() as usize, height: indices.height() as usize, classes: indices.into_raw() })
    }

    /// Reads a picture of any kind by its colours.
    pub fn read_colours(path: &Path, classify: impl Fn(Colour) -> u8) -> Result<Self, String> {
        Ok(Self::classified(&bitmap::read_picture(path)?, classify))
    }

    /// The points between pixels at which the border of a class turns.
    pub fn corners(&self) -> usize {
        let rows = || self.classes.chunks(self.width.max(1));
        let squares = rows().zip(rows().skip(1)).flat_map(|(upper, lower)| upper.windows(2).zip(lower.windows(2)));
        squares.filter(|(upper, lower)| upper != lower && (upper[0] != upper[1] || lower[0] != lower[1])).count()
    }

    /// Turns into wall every connected part of the plan that is nothing but plain floor, unless all parts are.
    pub fn clear_unmarked_parts(&mut self, wall: u8, plain: u8) {
        let is_marked = |class: u8| class != wall && class != plain;
        if self.classes.iter().any(|&class| is_marked(class)) {
            for part in self.map(|class| class != wall).components(Connectivity::Four) {
                if !part.pixels().any(|pixel| is_marked(self.classes[pixel])) {
                    self.paint(&part, wall);
                }
            }
        }
    }
}

pub(super) type Mask = Raster<bool>;

/// Pixels that hang together, as stretches of rows. Each is a range of indices into the picture.
pub(super) struct Component {
    pub runs: Vec<Range<usize>>,
}

impl Component {
    pub fn pixels(&self) -> impl Iterator<Item = usize> {
        self.runs.iter().cloned().flatten()
    }

    pub fn area(&self) -> usize {
        self.runs.iter().map(Range::len).sum()
    }
}

/// Which pixels count as neighbours. Walls hold together at their corners, so floor must not.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Connectivity {
    Four,
    Eight,
}

impl<Class: Copy> Raster<Class> {
    /// The pixels along the picture's edge.
    pub fn rim(&self) -> impl Iterator<Item = usize> + use<Class> {
        let (width, all) = (self.width, self.classes.len());
        (0..width).chain(all - width..all).chain((0..all).step_by(width).flat_map(move |row| [row, row + width - 1]))
    }

    pub fn paint(&mut self, component: &Component, class: Class) {
        component.runs.iter().for_each(|run| self.classes[run.clone()].fill(class));
    }

    pub fn paint_where(&mut self, mask: &Mask, class: Class) {
        self.classes.iter_mut().zip(&mask.classes).filter(|(_, is_set)| **is_set).for_each(|(old, _)| *old = class);
    }
}

impl Mask {
    pub fn count(&self) -> usize {
        self.classes.iter().filter(|&&is_set| is_set).count()
    }

    pub fn without(mut self, other: &Self) -> Self {
        self.paint_where(other, false);
        self
    }

    pub fn components(mut self, connectivity: Connectivity) -> impl Iterator<Item = Component> {
        let mut next = 0;
        std::iter::from_fn(move || {
            next += self.classes[next..].iter().position(|&is_set| is_set)?;
            Some(self.take_component(next, connectivity))
        })
    }

    /// Clears the component that holds this pixel, and returns it.
    pub fn take_component(&mut self, pixel: usize, connectivity: Connectivity) -> Component {
        let (width, slant) = (self.width, usize::from(connectivity == Connectivity::Eight));
        let mut runs = vec![self.take_run(pixel)];
        let mut done = 0;
        while let Some(run) = runs.get(done).cloned() {
            let (y, x) = (run.start / width, run.start % width);
            for row in y.checked_sub(1).into_iter().chain((y + 1 < self.height).then_some(y + 1)) {
                for column in x.saturating_sub(slant)..(x + run.len() + slant).min(width) {
                    if self.classes[row * width + column] {
                        runs.push(self.take_run(row * width + column));
                    }
                }
            }
            done += 1;
        }
        Component { runs }
    }

    fn take_run(&mut self, pixel: usize) -> Range<usize> {
        let row = pixel - pixel % self.width;
        let before = self.classes[row..pixel].iter().rev().take_while(|&&is_set| is_set).count();
        let after = self.classes[pixel..row + self.width].iter().take_while(|&&is_set| is_set).count();
        self.classes[pixel - before..pixel + after].fill(false);
        pixel - before..pixel + after
    }

    /// The median of the square that reaches so many pixels to each side.
    pub fn median(&self, radius: usize) -> Self {
        self.filtered(radius, |set, all| 2 * set > all)
    }

    /// What such squares can cover without leaving the set: all but its thin parts.
    pub fn opened(&self, radius: usize) -> Self {
        self.filtered(radius, |set, all| set == all).filtered(radius, |set, _| set > 0)
    }

    /// `rule` is given how many pixels of the square round a pixel are set, and how many it has in the picture.
    fn filtered(&self, radius: usize, rule: impl Fn(usize, usize) -> bool) -> Self {
        let window = |at: usize, size: usize| at.saturating_sub(radius)..(at + radius + 1).min(size);
        let row = |y: usize| &self.classes[y * self.width..][..self.width];
        let (mut in_column, mut left_of) = (vec![0; self.width], vec![0; self.width + 1]);
        let (mut classes, mut counted) = (Vec::with_capacity(self.classes.len()), 0..0);
        for rows in (0..self.height).map(|y| window(y, self.height)) {
            for y in counted.end..rows.end {
                in_column.iter_mut().zip(row(y)).for_each(|(count, &is_set)| *count += usize::from(is_set));
            }
            for y in counted.start..rows.start {
                in_column.iter_mut().zip(row(y)).for_each(|(count, &is_set)| *count -= usize::from(is_set));
            }
            (0..self.width).for_each(|x| left_of[x + 1] = left_of[x] + in_column[x]);
            let spans = (0..self.width).map(|x| window(x, self.width));
            classes.extend(spans.map(|span| rule(left_of[span.end] - left_of[span.start], span.len() * rows.len())));
            counted = rows;
        }
        Self { classes, ..*self }
    }

    /// The pixels within so many of the set, in any direction. It is exact to about 6 %.
    pub fn grown(&self, reach: f64) -> Self {
        const ALONG: u16 = 3;
        const ACROSS: u16 = 4;
        let mut distances = self.map(|is_set| if is_set { 0 } else { u16::MAX - ACROSS });
        // Down the picture and then, with the picture turned round, back up.
        for _ in 0..2 {
            let mut above = vec![u16::MAX - ACROSS; self.width + 2];
            for row in distances.classes.chunks_mut(self.width) {
                let mut last = above[0];
                for (distance, over) in row.iter_mut().zip(above.windows(3)) {
                    last = (*distance).min(last.min(over[1]) + ALONG).min(over[0].min(over[2]) + ACROSS);
                    *distance = last;
                }
                above[1..=self.width].copy_from_slice(row);
            }
            distances.classes.reverse();
        }
        let most = (reach * f64::from(ALONG)).min(f64::from(u16::MAX / 2)) as u16;
        distances.map(|distance| distance <= most)
    }
}
