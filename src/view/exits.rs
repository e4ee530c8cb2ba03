//! Where exits are clicked and labelled, and the circles in which news of a closure spreads.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::building::Storeys;
use super::palette::NEWS;
use super::ship::Boat;
use super::stacking::Showing;
use super::{Overlay, Playback, Stacking, to_world};
use crate::geometry::Region;
use crate::scene::ExitKind;
use crate::sim::{ExitId, ExitSite, FloorId, Site};

/// A pad is at least this deep, so that a mere line of an exit can be seen and clicked.
const PAD_MARGIN_M: f64 = 0.2;

pub(super) fn plugin(app: &mut App) {
    // News passes through walls, so its circle is drawn over them.
    let circles = GizmoConfig { line: GizmoLineConfig { width: 4.0, ..default() }, depth_bias: -1.0, ..default() };
    app.insert_gizmo_config(NewsCircles, circles).add_systems(Update, draw_news);
}

#[derive(Default, Reflect, GizmoConfigGroup)]
#[reflect(no_auto_register)]
struct NewsCircles;

/// Where each exit is drawn, by exit id.
#[derive(Resource)]
pub(crate) struct ExitMarkers(pub Vec<ExitMarker>);

impl ExitMarkers {
    pub(super) fn of(site: &Site, storeys: &Storeys) -> Self {
        Self(site.exits().iter().map(|exit| ExitMarker::new(exit, site, storeys)).collect())
    }
}

pub(crate) struct ExitMarker {
    pub id: ExitId,
    pub floor: FloorId,
    /// Where its label belongs, in the world but from its floor's height.
    pub label_at: Vec3,
    /// From the exit towards its label, so that the label can be kept off the boat.
    pub label_side: Vec3,
    pub(super) boat: Option<Boat>,
    pub(super) pad: Region,
}

impl ExitMarker {
    fn new(exit: &ExitSite, site: &Site, storeys: &Storeys) -> Self {
        let threshold = storeys.0[exit.floor.index()].thresholds.iter().find(|threshold| threshold.exit == exit.id);
        let boat = threshold.filter(|_| exit.kind == ExitKind::Boat).map(|threshold| Boat::at(exit, threshold, site));
        let (label_at, label_side) = match &boat {
            Some(boat) => {
                (to_world(boat.centre + boat.outward * boat.size_m.y / 2.0, 0.0), to_world(boat.outward, 0.0))
            }
            None => (to_world(exit.centre, 2.0), Vec3::Y),
        };
        Self { id: exit.id, label_at, label_side, boat, floor: exit.floor, pad: exit.area.grown(PAD_MARGIN_M) }
    }

    /// Whether a point of its floor is on the pad or the boat.
    pub fn covers(&self, point: Vec2) -> bool {
        self.pad.contains(point) || self.boat.as_ref().is_some_and(|boat| boat.contains(point))
    }
}

/// Unless news is the subject, a circle shows only where it crosses the plan. Whole, ten of them would fill the sky.
fn draw_news(playback: Res<Playback>, stacking: Res<Stacking>, overlay: Res<Overlay>, mut gizmos: Gizmos<NewsCircles>) {
    const CORNERS: u16 = 256;
    let site = playback.site();
    let is_shown = |point: Vec2| *overlay == Overlay::News || site.bounds().contains(point);
    for exit in &playback.frame().exits {
        let source = site.exit(exit.id);
        if let Some(radius_m) = exit.news_radius_m.filter(|_| stacking.showing(source.floor) == Showing::Cut) {
            let corner =
                |index: u16| source.centre + radius_m * Vec2::from_angle(TAU * f32::from(index) / f32::from(CORNERS));
            let corners: Vec<Vec2> = (0..=CORNERS).map(corner).collect();
            for arc in corners.split(|&corner| !is_shown(corner)).filter(|arc| arc.len() > 1) {
                gizmos
                    .linestrip(arc.iter().map(|&corner| to_world(corner, stacking.floor_height_m(source.floor))), NEWS);
            }
        }
    }
}
