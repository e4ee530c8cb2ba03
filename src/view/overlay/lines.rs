//! The overlays that are lines: where people have been, where they mean to go, and how far news has spread.

use std::f32::consts::TAU;

use bevy::prelude::*;
use bytemuck::{Pod, Zeroable};

use super::kind::Overlay;
use super::people::{UNDECIDED, speed_scale};
use crate::sim::{Activity, PersonFrame, Site};
use crate::view::draw_list::{ABOVE_FLOOR_M, DrawCall, DrawKind, DrawList};
use crate::view::math::to_world;
use crate::view::palette::{NEWS, exit_colour};
use crate::view::person::{TRAIL_S, TrailPoint};
use crate::view::playback::Playback;
use crate::view::stacking::{FloorDisplay, Stacking};

/// More lines than this are only a tangle.
const MOST_TRAILS: u32 = 700;
const MOST_ROUTES: u32 = 200;
const WIDTH_PX: f32 = 2.4;
/// Whoever was faster than this came round a loop.
const FASTEST_M_S: f32 = 10.0;

pub(super) fn plugin(app: &mut App) {
    // News passes through walls, so its circle is drawn over them.
    let circles = GizmoConfig { line: GizmoLineConfig { width: 4.0, ..default() }, depth_bias: -1.0, ..default() };
    app.insert_gizmo_config(NewsCircles, circles).add_systems(Update, draw_news);
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct LineInstance {
    start: Vec3,
    start_width_px: f32,
    end: Vec3,
    end_width_px: f32,
    colour: LinearRgba,
}

/// One person in so many has a line.
pub(super) fn one_in(overlay: Overlay, site: &Site) -> u32 {
    match overlay {
        Overlay::Trails => site.ids().div_ceil(MOST_TRAILS).max(1),
        Overlay::Routes => site.ids().div_ceil(MOST_ROUTES).max(1),
        _ => 1,
    }
}

pub(super) fn draw_lines(
    overlay: Res<Overlay>,
    playback: Res<Playback>,
    stacking: Res<Stacking>,
    mut draw_list: ResMut<DrawList>,
) {
    let add_line = match *overlay {
        Overlay::Trails => add_trail,
        Overlay::Routes => add_route,
        _ => return,
    };
    let (one_in, mut lines) = (one_in(*overlay, playback.site()), Vec::new());
    for person in playback.people().filter(|person| person.id.0.is_multiple_of(one_in)) {
        add_line(&person, &playback, &stacking, &mut lines);
    }
    draw_list.add(DrawCall::new(DrawKind::Line, &lines));
}

/// From the plan's x and y, and an elevation.
fn in_world(point: Vec3, stacking: &Stacking) -> Vec3 {
    to_world(point.xy(), stacking.height_m(point.z) + 3.0 * ABOVE_FLOOR_M)
}

fn add_trail(person: &PersonFrame, playback: &Playback, stacking: &Stacking, lines: &mut Vec<LineInstance>) {
    let (scale, now_s) = (speed_scale(), playback.shown_s() as f32);
    let now = TrailPoint { time_s: now_s, floor: person.floor, at: person.position.extend(person.elevation_m) };
    let marks: Vec<TrailPoint> =
        playback.histories().trail(person.id).filter(|mark| mark.time_s < now_s).chain([now]).collect();
    let width_px = |mark: &TrailPoint| WIDTH_PX * (1.0 - (now_s - mark.time_s) / TRAIL_S as f32).max(0.0).sqrt();
    for [from, to] in marks.array_windows().filter(|[from, _]| stacking.shows(from.floor)) {
        let speed_m_s = from.at.xy().distance(to.at.xy()) / (to.time_s - from.time_s);
        if (0.01..FASTEST_M_S).contains(&speed_m_s) {
            lines.push(LineInstance {
                start: in_world(from.at, stacking),
                start_width_px: width_px(from),
                end: in_world(to.at, stacking),
                end_width_px: width_px(to),
                colour: scale.colour(speed_m_s).into(),
            });
        }
    }
}

fn add_route(person: &PersonFrame, playback: &Playback, stacking: &Stacking, lines: &mut Vec<LineInstance>) {
    if person.activity == Activity::Injured {
        return;
    }
    let floors = playback.site().floors();
    let is_shown = |point: &Vec3| {
        let nearest =
            floors.iter().min_by(|a, b| (a.elevation_m - point.z).abs().total_cmp(&(b.elevation_m - point.z).abs()));
        nearest.is_some_and(|floor| stacking.shows(floor.id))
    };
    let colour = person.exit.filter(|_| person.activity != Activity::Visiting).map_or(UNDECIDED, exit_colour).into();
    for [from, to] in
        corners(&playback.simulation().route_of(person.id)).array_windows().filter(|[from, _]| is_shown(from))
    {
        let [start, end] = [from, to].map(|&point| in_world(point, stacking));
        lines.push(LineInstance { start, start_width_px: WIDTH_PX, end, end_width_px: WIDTH_PX, colour });
    }
}

/// The points at which a path bends enough to be seen, with its ends.
fn corners(path: &[Vec3]) -> Vec<Vec3> {
    const STRAIGHT: f32 = 0.999;
    let mut corners: Vec<Vec3> = path.first().copied().into_iter().collect();
    for &[here, next] in path.array_windows().skip(1) {
        let so_far = here - corners[corners.len() - 1];
        if so_far.normalize_or_zero().dot((next - here).normalize_or_zero()) < STRAIGHT {
            corners.push(here);
        }
    }
    corners.extend(path.last());
    corners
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
        if let Some(radius_m) = exit.news_radius_m.filter(|_| stacking.display(source.floor) == FloorDisplay::Cut) {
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
