//! Overlays: one quantity at a time, painted on the floors or on the people, with its legend.

mod choice;
mod density;
mod keys;
mod legend;
mod lines;
mod maps;
mod news;
mod people;
mod scale;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

use super::playback::Playback;
use super::schedule::{Construction, start_afresh};
pub(crate) use choice::Overlay;
pub(super) use density::density_scale;
pub(crate) use keys::{LegendKeys, LegendTick, Swatch};
pub(crate) use legend::OverlayLegend;
pub(super) use maps::Maps;
pub(super) use people::PersonColours;

pub(super) fn plugin(app: &mut App) {
    let systems = (maps::survey, maps::paint, lines::paint, write_legend);
    app.add_plugins(news::plugin)
        .init_resource::<Overlay>()
        .init_resource::<OverlayLegend>()
        .add_systems(Construction, start_afresh::<Maps>)
        .add_systems(Update, systems.chain());
}

fn write_legend(overlay: Res<Overlay>, playback: Res<Playback>, maps: Res<Maps>, mut legend: ResMut<OverlayLegend>) {
    legend.set_if_neq(OverlayLegend::of(*overlay, &playback, &maps));
}
