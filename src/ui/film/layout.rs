//! Where each run lies in a film.

use bevy::math::UVec2;
use bevy_egui::egui::{Painter, Pos2, Rect, Stroke, StrokeKind, vec2};

use crate::ui::paint::style::PANEL;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Split {
    /// Left and right
    Columns,
    /// Above and below, which suits a long plan
    Rows,
}

/// A part of a film's picture, in pixels. Each is drawn by itself, with its share of the title and the captions.
#[derive(Clone, Copy)]
pub(crate) struct Pane {
    pub corner: UVec2,
    pub size: UVec2,
    pub film_size: UVec2,
}

impl Pane {
    pub fn filling(film_size: UVec2) -> Self {
        Self { corner: UVec2::ZERO, size: film_size, film_size }
    }

    pub fn halves(film_size: UVec2, split: Split) -> [Self; 2] {
        let corner = film_size * if split == Split::Columns { UVec2::X } else { UVec2::Y } / 2;
        let first = UVec2::select(corner.cmpeq(UVec2::ZERO), film_size, corner);
        [Self { corner: UVec2::ZERO, size: first, film_size }, Self { corner, size: film_size - corner, film_size }]
    }

    pub(super) fn is_last(self) -> bool {
        self.corner + self.size == self.film_size
    }

    /// The film's picture, in this pane's points.
    pub(super) fn whole(self, pixels_per_point: f32) -> Rect {
        let [corner, size] = [self.corner, self.film_size].map(|pixels| vec2(pixels.x as f32, pixels.y as f32));
        Rect::from_min_size(Pos2::ZERO - corner / pixels_per_point, size / pixels_per_point)
    }

    pub(super) fn draw_seam(self, painter: &Painter, own: Rect) {
        if self.size != self.film_size {
            painter.rect_stroke(own, 0.0, Stroke::new(2.0, PANEL), StrokeKind::Inside);
        }
    }
}
