//! Overlays: one quantity at a time, painted on the floors or on the people, with its legend.

mod density;
mod legend;
mod lines;
mod maps;
mod people;
mod scale;

use bevy::prelude::*;
use clap::ValueEnum;

use super::{Construction, Playback, start_afresh};
use crate::export::Topic;
use crate::scene::Model;
use crate::sim::Site;
pub(super) use density::scale as density_scale;
pub(crate) use legend::{Key, Keys, Legend, Tick};
pub(super) use maps::Maps;
pub(super) use people::PersonColours;

pub(super) fn plugin(app: &mut App) {
    let systems = (maps::survey, maps::paint, lines::paint, write_legend);
    app.init_resource::<Overlay>()
        .init_resource::<Legend>()
        .add_systems(Construction, start_afresh::<Maps>)
        .add_systems(Update, systems.chain());
}

/// What is shown besides the scene itself.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Overlay {
    /// People in their own clothes
    #[default]
    None,
    /// People per square metre, as levels of service
    Density,
    /// How hard each person is pressed
    Pressure,
    /// How fast each person moves
    Speed,
    /// Who knows of the latest closure of an exit
    News,
    /// Who knows of a fire
    FireNews,
    /// The exit that each person is heading for
    Exit,
    /// The crowd that each person belongs to
    Crowd,
    /// Where people have just been
    Trails,
    /// The ways that people mean to take
    Routes,
    /// Contours of the distance to the nearest wall
    WallDistance,
    /// Contours of the way to the nearest exit
    ExitDistance,
    /// How far one can see through the smoke
    Smoke,
    /// The floor-field model's static field
    StaticField,
    /// The floor-field model's dynamic field
    DynamicField,
}

impl Overlay {
    /// Whether the crowd is drawn as columns of density. The overlays that tell people apart draw figures instead.
    pub fn shows_columns(self, site: &Site) -> bool {
        site.scene().model == Model::Flow
            && !matches!(self, Self::Pressure | Self::Speed | Self::News | Self::FireNews | Self::Exit | Self::Crowd)
    }

    /// The one that shows in the picture what a chart counts.
    pub fn illustrating(topic: Topic) -> Self {
        match topic {
            Topic::LaneOrder | Topic::OutByCrowd => Self::Crowd,
            Topic::News => Self::News,
            _ => Self::None,
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::None => "No overlay",
            Self::Density => "Density and level of service",
            Self::Pressure => "Pressure",
            Self::Speed => "Speed",
            Self::News => "Who knows of the closure",
            Self::FireNews => "Who knows of the fire",
            Self::Exit => "Exit chosen",
            Self::Crowd => "Crowds",
            Self::Trails => "Trails",
            Self::Routes => "Routes",
            Self::WallDistance => "Distance to a wall",
            Self::ExitDistance => "Distance to an exit",
            Self::Smoke => "Visibility in smoke",
            Self::StaticField => "Static field",
            Self::DynamicField => "Dynamic field",
        }
    }
}

fn write_legend(overlay: Res<Overlay>, playback: Res<Playback>, maps: Res<Maps>, mut legend: ResMut<Legend>) {
    legend.set_if_neq(Legend::of(*overlay, &playback, &maps));
}

#[cfg(test)]
mod tests;
