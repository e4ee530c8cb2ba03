//! A second run beside the one that the window shows: on the same clock, and seen from the same place.

use std::time::Instant;

use bevy::prelude::*;

use super::camera::OverviewCamera;
use super::exits::ExitMarkers;
use super::offscreen::{OffscreenRenderer, RenderFailure};
use super::overlay::Overlay;
use super::playback::{Playback, ROUNDING_S, STEP_BUDGET, StepLimit};
use crate::export::RgbPicture;

use super::setup::PreparedView;
use super::stacking::Stacking;

/// The two runs take turns to go on by so much, so neither gets ahead when time runs short.
const TURN_S: f64 = 0.25;

/// It has a Bevy app of its own, and so stays on the main thread.
pub(crate) struct ComparisonRun {
    renderer: OffscreenRenderer,
}

/// How the first run is seen.
pub(crate) struct SharedView<'a> {
    pub overview: &'a OverviewCamera,
    pub stacking: &'a Stacking,
    pub overlay: Overlay,
    /// Of the whole window, in pixels.
    pub size: UVec2,
}

impl ComparisonRun {
    /// The window has found an adapter already.
    pub fn open(setup: PreparedView) -> Result<Self, RenderFailure> {
        OffscreenRenderer::start(setup, UVec2::ONE, ()).map(|renderer| Self { renderer })
    }

    /// Much quicker than opening another.
    pub fn change_to(&mut self, setup: PreparedView) {
        setup.open(self.renderer.world_mut());
    }

    pub fn playback(&self) -> &Playback {
        self.renderer.playback()
    }

    pub fn markers(&self) -> &ExitMarkers {
        self.renderer.world().resource()
    }

    pub fn stacking(&self) -> &Stacking {
        self.renderer.world().resource()
    }

    /// As it was for the last picture.
    pub fn camera(&self) -> Option<(&Camera, &GlobalTransform)> {
        self.renderer.camera()
    }

    /// Plays both on to the time that is due, or as far as both get.
    pub fn play_in_step(&mut self, first: &mut Playback, due_s: f64) {
        let (mut second, deadline) =
            (self.renderer.world_mut().resource_mut::<Playback>(), Instant::now() + STEP_BUDGET);
        if second.picture_s() > first.picture_s() + ROUNDING_S || first.picture_s() > second.picture_s() + TURN_S {
            second.seek(first.picture_s());
        }
        loop {
            let limit = if second.is_seeking() { StepLimit::Until(deadline) } else { StepLimit::Unlimited };
            second.advance_to(first.picture_s(), limit);
            if second.is_seeking() || first.picture_s() >= due_s || Instant::now() > deadline {
                return;
            }
            let before_s = first.picture_s();
            first.advance_to(due_s.min(before_s + TURN_S), StepLimit::Unlimited);
            if first.picture_s() <= before_s {
                return;
            }
        }
    }

    /// The part of the picture that the first run's camera has free.
    pub fn picture(&mut self, shared: &SharedView) -> Result<RgbPicture, RenderFailure> {
        let whole = shared.size.as_vec2();
        let (corner, free) = ((shared.overview.free.min * whole).round(), shared.overview.free.size() * whole);
        let world = self.renderer.world_mut();
        world.resource_mut::<OverviewCamera>().copy_view_from(shared.overview);
        world.resource_mut::<Overlay>().set_if_neq(shared.overlay);
        let arranged = world.resource::<Stacking>().arranged_as(shared.stacking);
        world.resource_mut::<Stacking>().set_if_neq(arranged);
        self.renderer.crop(shared.size, corner, free.round().as_uvec2().max(UVec2::ONE));
        self.renderer.quick_picture()
    }
}
