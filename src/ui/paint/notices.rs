//! A line that the window shows for a few seconds.

use std::time::Duration;

use bevy::platform::time::Instant;
use bevy::prelude::Resource;
use bevy_egui::egui::{Align2, Painter, Rect, vec2};

use super::captions::{TextSpan, card};
use super::style::{GAP, TEXT};

/// A longer line stays longer.
const LEAST: Duration = Duration::from_secs(3);
const PER_LETTER: Duration = Duration::from_millis(50);

#[derive(Resource, Default)]
pub struct Notices {
    text: String,
    until: Option<Instant>,
}

impl Notices {
    pub fn post(&mut self, text: String) {
        *self = Self { until: Some(Instant::now() + LEAST + PER_LETTER * text.chars().count() as u32), text };
    }

    pub fn clear(&mut self) {
        self.until = None;
    }

    pub fn show(&self, painter: &Painter, free: Rect) {
        if self.until.is_some_and(|until| Instant::now() < until) {
            let top = free.center_top() + vec2(0.0, 4.5 * GAP);
            card(painter, top, Align2::CENTER_TOP, vec2(14.0, 7.0), &[TextSpan(&self.text, 16.0, TEXT)]);
        }
    }
}
