//! Counts the batches that the last picture was drawn in. Each is one draw call, however many instances it has.

use bevy::core_pipeline::core_3d::{AlphaMask3d, Opaque3d, Transparent3d};
use bevy::prelude::*;
use bevy::render::render_phase::{BinnedPhaseItem, PhaseItem, ViewBinnedRenderPhases, ViewSortedRenderPhases};

use super::studio::OffscreenRenderer;

impl OffscreenRenderer {
    /// Those of the main pass. Passes over the whole picture, and shadow maps, are not counted.
    pub fn draw_calls(&self) -> usize {
        let world = self.render_world();
        binned::<Opaque3d>(world) + binned::<AlphaMask3d>(world) + transparent(world)
    }
}

fn binned<Item: BinnedPhaseItem>(world: &World) -> usize {
    let phases = world.resource::<ViewBinnedRenderPhases<Item>>().values();
    let calls = phases.map(|phase| {
        phase.multidrawable_meshes.len()
            + phase.batchable_meshes.len()
            + phase.unbatchable_meshes.values().map(|bin| bin.entities.len()).sum::<usize>()
            + phase.non_mesh_items.values().map(|bin| bin.entities.len()).sum::<usize>()
    });
    calls.sum()
}

/// The first item of a batch draws those that follow it.
fn transparent(world: &World) -> usize {
    let mut calls = 0;
    for phase in world.resource::<ViewSortedRenderPhases<Transparent3d>>().values() {
        let mut index = 0;
        while let Some((_, item)) = phase.items.get_index(index) {
            calls += usize::from(!item.batch_range().is_empty());
            index += item.batch_range().len().max(1);
        }
    }
    calls
}
