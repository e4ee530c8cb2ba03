//! Which part of the plan is on the screen, and how large.

use bevy::math::DVec2;
use bevy_egui::egui::{Pos2, Rect, Vec2, vec2};

use super::plan::Extent;

/// Points on the screen to a metre.
const USUAL_SCALE: f64 = 32.0;
const LEAST_SCALE: f64 = 0.2;
const GREATEST_SCALE: f64 = 1500.0;

#[derive(Clone, Copy)]
pub(super) struct Paper {
    pub rect: Rect,
    pub middle: DVec2,
    scale: f64,
}

impl Default for Paper {
    fn default() -> Self {
        Self { rect: Rect::NOTHING, middle: DVec2::new(10.0, 7.0), scale: USUAL_SCALE }
    }
}

impl Paper {
    /// The first time, it shows all that is drawn.
    pub fn lay_out(&mut self, rect: Rect, drawn: impl FnOnce() -> Extent) {
        if std::mem::replace(&mut self.rect, rect) == Rect::NOTHING {
            self.fit(drawn());
        }
    }

    pub fn fit(&mut self, extent: Extent) {
        const SHARE: f64 = 0.86;
        if !extent.is_empty() {
            let room = DVec2::new(self.rect.width().into(), self.rect.height().into());
            self.middle = extent.centre();
            self.scale = (SHARE * room / extent.size().max(DVec2::splat(4.0))).min_element().max(LEAST_SCALE);
        }
    }

    /// It moves no more than it must.
    pub fn bring_into_view(&mut self, extent: Extent) {
        if !extent.is_empty() && !self.visible().holds(extent) {
            let scale = self.scale;
            self.fit(extent);
            self.scale = self.scale.min(scale);
        }
    }

    pub fn pan(&mut self, by: Vec2) {
        self.middle -= DVec2::new(by.x.into(), (-by.y).into()) / self.scale;
    }

    pub fn zoom(&mut self, factor: f32, about: Pos2) {
        let fixed = self.on_plan(about);
        self.scale = (self.scale * f64::from(factor)).clamp(LEAST_SCALE, GREATEST_SCALE);
        self.middle += fixed - self.on_plan(about);
    }

    pub fn point_m(&self) -> f64 {
        self.scale.recip()
    }

    pub fn points(&self, length_m: f64) -> f32 {
        (length_m * self.scale) as f32
    }

    pub fn on_screen(&self, at: DVec2) -> Pos2 {
        self.rect.center() + vec2(self.points(at.x - self.middle.x), -self.points(at.y - self.middle.y))
    }

    pub fn on_plan(&self, at: Pos2) -> DVec2 {
        let offset = at - self.rect.center();
        self.middle + DVec2::new(offset.x.into(), (-offset.y).into()) / self.scale
    }

    pub fn rect_of(&self, extent: Extent) -> Rect {
        Rect::from_two_pos(self.on_screen(extent.min), self.on_screen(extent.max))
    }

    pub fn visible(&self) -> Extent {
        Extent::around([self.rect.min, self.rect.max].map(|corner| self.on_plan(corner)))
    }
}
