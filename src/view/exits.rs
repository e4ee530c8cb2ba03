//! Exits: their pads and boats, and the circles in which news of a closure spreads.

use std::f32::consts::FRAC_PI_2;

use bevy::prelude::*;

use super::boat::Boat;
use super::materials::Baked;
use super::model::{Model, Workshop};
use super::palette::{NEWS, status_colour};
use super::stacking::OnFloor;
use super::{Playback, Stacking, to_world};
use crate::geometry::Region;
use crate::scene::ExitKind;
use crate::sim::{ExitId, ExitSite, FloorId, Site};

const PAD_HEIGHT_M: f32 = 0.03;
/// A pad is at least this deep, so that a mere line of an exit can be seen and clicked.
const PAD_MARGIN_M: f64 = 0.2;

pub(super) fn plugin(app: &mut App) {
    let site = app.world().resource::<Playback>().site();
    let markers = ExitMarkers(site.exits().iter().map(|exit| ExitMarker::new(exit, site)).collect());
    app.insert_resource(markers)
        .add_systems(Startup, (spawn_exits, thicken_circles))
        .add_systems(Update, (tint_pads, draw_news));
}

/// Where each exit is drawn, by exit id.
#[derive(Resource)]
pub(crate) struct ExitMarkers(pub Vec<ExitMarker>);

pub(crate) struct ExitMarker {
    pub id: ExitId,
    pub floor: FloorId,
    /// Where its label belongs, in the world but from its floor's height.
    pub label_at: Vec3,
    /// From the exit towards its label, so that the label can be kept off the boat.
    pub label_side: Vec3,
    pub(super) boat: Option<Boat>,

    pad: Region,
}

impl ExitMarker {
    fn new(exit: &ExitSite, site: &Site) -> Self {
        let boat = (exit.kind == ExitKind::Boat).then(|| Boat::at(exit, site));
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

#[derive(Component)]
struct Pad(ExitId);

fn spawn_exits(markers: Res<ExitMarkers>, mut workshop: Workshop) {
    for marker in &markers.0 {
        let mut pad = Model::default();
        pad.add_block(&marker.pad, -PAD_HEIGHT_M..PAD_HEIGHT_M, Srgba::WHITE, Srgba::WHITE);
        workshop.spawn(pad).insert((Pad(marker.id), OnFloor(marker.floor)));
        if let Some(boat) = &marker.boat {
            workshop.spawn(boat.model()).insert(OnFloor(marker.floor));
        }
    }
}

fn tint_pads(
    playback: Res<Playback>,
    pads: Query<(&Pad, &MeshMaterial3d<Baked>)>,
    mut materials: ResMut<Assets<Baked>>,
) {
    for (Pad(exit), material) in &pads {
        let tint = status_colour(playback.frame().exits[exit.index()].status).into();
        if let Some(mut material) = materials.get_mut(material).filter(|material| material.tint != tint) {
            material.tint = tint;
        }
    }
}

fn thicken_circles(mut store: ResMut<GizmoConfigStore>) {
    let (config, _) = store.config_mut::<DefaultGizmoConfigGroup>();
    config.line.width = 4.0;
    // News passes through walls, so its circle is drawn over them.
    config.depth_bias = -1.0;
}

fn draw_news(playback: Res<Playback>, stacking: Res<Stacking>, mut gizmos: Gizmos) {
    let site = playback.site();
    for exit in &playback.frame().exits {
        let source = site.exit(exit.id);
        if let Some(radius_m) = exit.news_radius_m.filter(|_| stacking.shows(source.floor)) {
            let centre = to_world(source.centre, stacking.floor_height_m(source.floor));
            gizmos.circle(Isometry3d::new(centre, Quat::from_rotation_x(FRAC_PI_2)), radius_m, NEWS).resolution(128);
        }
    }
}
