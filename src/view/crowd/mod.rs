//! Draws people: on foot, in wheelchairs, fallen, and seated in boats.

mod body;
mod columns;
mod detail;
mod figure;
mod gear;
mod head;
mod pieces;
mod posture;
mod presence;
mod sculpt;
mod shape;
mod stage;
#[cfg(test)]
mod tests;

use bevy::prelude::*;

use super::canvas::{ABOVE_FLOOR_M, Brush, Canvas, Disc, Drawing, Lens};
use super::overlay::{Maps, Overlay, PersonColours};
use super::person::STANDARD_HEIGHT_M;
use super::quality::Quality;
use super::scene_camera::SceneCamera;
use super::schedule::Painting;
use crate::sim::Activity;
use detail::Detail;
use pieces::Pieces;
pub(super) use presence::eyes_of;
use stage::{Stage, Who};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(pieces::plugin)
        .add_systems(PostUpdate, (draw_people, columns::draw_columns, pieces::show_pieces).chain().in_set(Painting));
}

fn draw_people(
    stage: Stage,
    (overlay, maps, quality): (Res<Overlay>, Res<Maps>, Res<Quality>),
    camera: Single<(&Camera, &Transform), With<SceneCamera>>,
    mut pieces: ResMut<Pieces>,
    mut canvas: ResMut<Canvas>,
) {
    let sightings = stage.sightings(&Lens::of(camera.0, camera.1), overlay.shows_columns(stage.playback.site()));
    let details = detail::details(sightings.iter().map(|seen| seen.pixels_per_m * STANDARD_HEIGHT_M), *quality);
    let colours = PersonColours::new(*overlay, &stage.playback, &maps);
    let (mut shadows, mut dots) = (Vec::new(), Vec::new());
    for (sighting, detail) in sightings.iter().zip(details) {
        let mut figure = stage.figure(sighting, detail);
        let colour = match &sighting.who {
            Who::Inside(person) => colours.of(person),
            Who::InBoat { exit, .. } => colours.of_departed(*exit),
        };
        if let Some(colour) = colour {
            figure.looks = figure.looks.dyed(colour.into());
        }
        figure.assemble(detail, &mut pieces);

        let Who::Inside(person) = &sighting.who else { continue };
        let centre = sighting.at + Vec3::Y * ABOVE_FLOOR_M;
        if let Some(colour) = colour.filter(|_| colours.has_dot(person)) {
            dots.push(Disc { centre, radius_m: (1.6 * person.radius_m).max(2.5 / sighting.pixels_per_m), colour });
        } else if detail != Detail::Speck && person.stair.is_none() {
            let radius_m = if person.activity == Activity::Injured { 0.8 } else { 0.16 + 1.4 * person.radius_m };
            shadows.push(Disc { centre, radius_m, colour: LinearRgba::BLACK.with_alpha(0.55) });
        }
    }
    canvas.add(Drawing::new(Brush::Shadow, &shadows));
    canvas.add(Drawing::new(Brush::Dot, &dots));
}
