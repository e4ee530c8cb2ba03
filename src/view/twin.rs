//! A second run beside the one that the window shows: on the same clock, and seen from the same place.

use std::time::Instant;

use bevy::prelude::*;

use super::camera::OverviewCamera;
use super::exits::ExitMarkers;
use super::overlay::Overlay;
use super::playback::{Patience, Playback, ROUNDING_S, STEP_BUDGET};
use super::scene_camera::SceneCamera;
use super::show::PreparedView;
use super::stacking::Stacking;
use super::studio::{OffscreenRenderer, RenderFailure};
use crate::export::RgbPicture;

/// The two runs take turns to go on by so much, so neither gets ahead when time runs short.
const TURN_S: f64 = 0.25;

/// It has a Bevy app of its own, and so stays on the main thread.
pub(crate) struct ComparisonRun {
    studio: OffscreenRenderer,
}

/// How the first run is seen.
pub(crate) struct SharedView<'a> {
    pub viewpoint: &'a OverviewCamera,
    pub stacking: &'a Stacking,
    pub overlay: Overlay,
    /// Of the whole window, in pixels.
    pub size: UVec2,
}

impl ComparisonRun {
    /// The window has found an adapter already.
    pub fn open(show: PreparedView) -> Result<Self, RenderFailure> {
        OffscreenRenderer::open_ready(show, UVec2::ONE, ()).map(|studio| Self { studio })
    }

    /// Much quicker than opening another.
    pub fn change_to(&mut self, show: PreparedView) {
        show.open(self.studio.world_mut());
    }

    pub fn playback(&self) -> &Playback {
        self.studio.playback()
    }

    pub fn markers(&self) -> &ExitMarkers {
        self.studio.world().resource()
    }

    pub fn stacking(&self) -> &Stacking {
        self.studio.world().resource()
    }

    /// As it was for the last picture.
    pub fn camera(&self) -> Option<(&Camera, &GlobalTransform)> {
        let world = self.studio.world();
        world.try_query_filtered::<(&Camera, &GlobalTransform), With<SceneCamera>>()?.single(world).ok()
    }

    /// Plays both on to the time that is due, or as far as both get.
    pub fn keep_pace(&mut self, first: &mut Playback, due_s: f64) {
        let (mut second, deadline) = (self.studio.world_mut().resource_mut::<Playback>(), Instant::now() + STEP_BUDGET);
        if second.picture_s() > first.picture_s() + ROUNDING_S || first.picture_s() > second.picture_s() + TURN_S {
            second.seek(first.picture_s());
        }
        loop {
            let patience = if second.is_seeking() { Patience::Until(deadline) } else { Patience::Endless };
            second.show(first.picture_s(), patience);
            if second.is_seeking() || first.picture_s() >= due_s || Instant::now() > deadline {
                return;
            }
            let before_s = first.picture_s();
            first.show(due_s.min(before_s + TURN_S), Patience::Endless);
            if first.picture_s() <= before_s {
                return;
            }
        }
    }

    /// The part of the picture that the first run's viewpoint has free.
    pub fn picture(&mut self, aspect: &SharedView) -> Result<RgbPicture, RenderFailure> {
        let whole = aspect.size.as_vec2();
        let (corner, free) = ((aspect.viewpoint.free.min * whole).round(), aspect.viewpoint.free.size() * whole);
        let world = self.studio.world_mut();
        world.resource_mut::<OverviewCamera>().imitate(aspect.viewpoint);
        world.resource_mut::<Overlay>().set_if_neq(aspect.overlay);
        let arranged = world.resource::<Stacking>().arranged_as(aspect.stacking);
        world.resource_mut::<Stacking>().set_if_neq(arranged);
        self.studio.crop(aspect.size, corner, free.round().as_uvec2().max(UVec2::ONE));
        self.studio.glimpse()
    }
}
