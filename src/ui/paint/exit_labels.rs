//! A label at each exit, with its name and its seats.

use bevy_egui::egui::text::LayoutJob;
use bevy_egui::egui::{Align, Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, TextFormat, Vec2, vec2};

use super::projection::ScreenProjection;
use super::style::{colour32, exit_colour32};
use super::text::legible;
use crate::language::{Language, say};
use crate::sim::{Closure, ExitFrame, ExitId, ExitSite, ExitStatus};
use crate::view::{ExitMarkers, Playback, Stacking, status_colour};

const PADDING: Vec2 = vec2(7.0, 3.0);
const STRIPE_WIDTH: f32 = 6.0;
/// With more exits than this, labels have names only when the camera is near, and otherwise under the pointer.
const MOST_NAMED: usize = 6;
/// With more than this, they give only their counts.
const MOST_WITH_SEATS: usize = 12;
const NEAR_POINTS_PER_M: f32 = 8.0;
const WIDEST: f32 = 150.0;
const CORNER_RADIUS: f32 = 4.0;
/// A label steps outward this often to get clear of others, and is then left out.
const MOST_STEPS_ASIDE: usize = 3;

/// Returns the exit whose label is under the pointer.
pub fn show(
    painter: &Painter,
    playback: &Playback,
    markers: &ExitMarkers,
    stacking: &Stacking,
    projection: &ScreenProjection,
    pointer: Option<Pos2>,
    language: Language,
) -> Option<ExitId> {
    let mut taken: Vec<Rect> = Vec::new();
    let mut pointed_at = None;
    // Reserved first, so that no line runs across a label.
    let (under_the_labels, mut leaders) = (painter.add(Shape::Noop), Vec::new());
    for marker in markers.0.iter().filter(|marker| stacking.shows(marker.floor)) {
        let at = marker.label_at + bevy::math::Vec3::Y * stacking.floor_height_m(marker.floor);
        let (exit, now) = (playback.site().exit(marker.id), playback.frame().exits[marker.id.index()]);
        let (Some(anchor), Some(beyond)) = (projection.project(at), projection.project(at + marker.label_side)) else {
            continue;
        };
        let points_per_m =
            projection.project(at + *projection.transform.right()).map_or(0.0, |aside| aside.distance(anchor));
        let detail = match markers.0.len() {
            exits if exits > MOST_WITH_SEATS => Detail::Count,
            exits if exits > MOST_NAMED && points_per_m < NEAR_POINTS_PER_M => Detail::Seats,
            _ => Detail::Name,
        };
        let text = painter.layout_job(label_text(exit, now, detail, language));
        let size = text.size() + 2.0 * PADDING + vec2(STRIPE_WIDTH, 0.0);
        let outward = if (beyond - anchor).length() > 0.5 { (beyond - anchor).normalized() } else { Vec2::UP };
        let stride = (size + Vec2::splat(3.0)) * outward / outward.abs().max_elem();
        let mut places =
            (0..MOST_STEPS_ASIDE).map(|steps| Rect::from_center_size(anchor + stride * (steps as f32 + 0.65), size));
        let Some(place) = places.find(|place| taken.iter().all(|other| !other.intersects(*place))) else { continue };
        taken.push(place);

        leaders.push(Shape::line_segment([anchor, place.clamp(anchor)], Stroke::new(1.0, Color32::WHITE)));
        painter.rect_filled(place, CORNER_RADIUS, colour32(status_colour(now.status)));
        let stripe = place.with_max_x(place.min.x + STRIPE_WIDTH + 2.0);
        painter.rect_filled(stripe, CORNER_RADIUS, Color32::WHITE);
        painter.rect_filled(stripe.shrink(1.0), CORNER_RADIUS, exit_colour32(exit.id));
        painter.galley(place.center_top() + vec2(STRIPE_WIDTH / 2.0 + 1.0, PADDING.y), text, Color32::WHITE);
        if pointer.is_some_and(|pointer| place.contains(pointer)) {
            painter.rect_stroke(place, CORNER_RADIUS, Stroke::new(2.0, Color32::WHITE), StrokeKind::Outside);
            pointed_at = Some(exit.id);
        }
    }
    painter.set(under_the_labels, leaders);
    pointed_at
}

enum Detail {
    Count,
    Seats,
    Name,
}

pub fn count(exit: &ExitSite, now: ExitFrame, language: Language) -> String {
    exit.capacity
        .map_or_else(|| say!(language, "label-out", count = now.count), |seats| format!("{} / {seats}", now.count))
}

fn label_text(exit: &ExitSite, now: ExitFrame, detail: Detail, language: Language) -> LayoutJob {
    let count = count(exit, now, language);
    let state = match now.status {
        ExitStatus::Open => String::new(),
        ExitStatus::NotYetOpen => format!(", {}", say!(language, "label-opens", seconds = exit.opens_s.round())),
        ExitStatus::Closed(Closure::Full) => format!(" {}", say!(language, "label-full")),
        ExitStatus::Closed(Closure::Fire) => format!(", {}", say!(language, "label-on-fire")),
        ExitStatus::Closed(Closure::Heel) => format!(", {}", say!(language, "label-too-high")),
        ExitStatus::Closed(_) => format!(", {}", say!(language, "label-closed")),
    };
    let mut job = LayoutJob { halign: Align::Center, ..LayoutJob::default() };
    job.wrap.max_width = WIDEST;
    let format = |size: f32| TextFormat::simple(FontId::proportional(size), Color32::WHITE);
    match detail {
        Detail::Count => job.append(&now.count.to_string(), 0.0, format(12.5)),
        Detail::Seats => job.append(&format!("{count}{state}"), 0.0, format(12.5)),
        Detail::Name => {
            job.append(&legible(&language.name(&exit.name)), 0.0, format(12.5));
            job.append(&format!("\n{count}{state}"), 0.0, format(15.0));
        }
    }
    job
}
