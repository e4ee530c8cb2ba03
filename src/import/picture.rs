//! A plan as pixels, each of one of a few classes.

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
        along
            .into_iter()
            .chain([pixel.checked_sub(self.width), (below < self.classes.len()).then_some(below)])
            .flatten()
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
        let mut is_kept: Vec<bool> = self.classes.iter().map(|&class| class != wall && class != plain).collect();
        let mut open: Vec<usize> = (0..is_kept.len()).filter(|&pixel| is_kept[pixel]).collect();
        if open.is_empty() {
            return;
        }
        while let Some(pixel) = open.pop() {
            for next in self.beside(pixel) {
                if self.classes[next] == plain && !std::mem::replace(&mut is_kept[next], true) {
                    open.push(next);
                }
            }
        }
        self.classes.iter_mut().zip(is_kept).filter(|(_, is_kept)| !is_kept).for_each(|(class, _)| *class = wall);
    }
}
