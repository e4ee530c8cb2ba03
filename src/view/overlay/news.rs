//! The circles in which news of a closure spreads.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::choice::Overlay;
use crate::view::axes::to_world;
use crate::view::palette::NEWS;
use crate::view::playback::Playback;
use crate::view::stacking::{Showing, Stacking};

pub(super) fn plugin(app: &mut App) {
    // News passes through walls, so its circle is drawn over them.
    let circles = GizmoConfig { line: GizmoLineConfig { width: 4.0, ..default() }, depth_bias: -1.0, ..default() };
    app.insert_gizmo_config(NewsCircles, circles).add_systems(Update, draw_news);
}

#[derive(Default, Reflect, GizmoConfigGroup)]
#[reflect(no_auto_register)]
struct NewsCircles;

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
