//! The bar along the bottom: the time of the run with its marks, the other tries, and what can be saved.

use bevy::prelude::{Commands, In, ResMut};
use bevy_egui::egui::{self, Align, Align2, Color32, FontId, Layout, Pos2, Rect, Sense, Shape, Stroke, Ui, pos2, vec2};

use super::{WindowUi, camera_menu};
use crate::ui::paint::captions::clock;
use crate::ui::paint::style::{self, ACCENT, DANGER, PANEL, QUIET_TEXT, TEXT};
use crate::ui::state::capture::{self, Capture};
use crate::ui::state::keyframes::Keyframes;
use crate::ui::state::playback::{Playbacks, seek};
use crate::view::{MarkKind, Playback, Rig, Timeline, TimelineMark};

const HEIGHT: f32 = 22.0;
const END_LABEL_WIDTH: f32 = 62.0;
/// The pointer takes a mark from this far off.
const SNAP: f32 = 5.0;
const UNKNOWN: Color32 = Color32::from_rgb(36, 44, 56);
const KNOWN: Color32 = Color32::from_rgb(78, 92, 112);

pub(super) fn show(
    mut window: ResMut<WindowUi>,
    playbacks: Playbacks,
    (mut capture, mut keyframes): (ResMut<Capture>, ResMut<Keyframes>),
    mut commands: Commands,
) {
    egui::Panel::bottom("timeline").frame(style::bar()).show(&mut window.ui, |ui| {
        ui.spacing_mut().button_padding.y = 2.0;
        ui.allocate_ui_with_layout(vec2(ui.available_width(), HEIGHT), Layout::right_to_left(Align::Center), |ui| {
            let own = &*playbacks.own;
            #[cfg(target_family = "wasm")]
            if ui.button("🔗 Share").on_hover_text("A link that opens this run").clicked() {
                commands.run_system_cached(super::share::share);
            }
            let mut show_buttons = |ui: &mut Ui| {
                capture::show_buttons(ui, &mut capture);
                ui.menu_button("🎥 Cameras", |ui| camera_menu::show(ui, own, &mut keyframes, &mut commands));
                if !own.other_tries().is_empty() {
                    let tries = format!("Other tries ({})", own.other_tries().len());
                    ui.menu_button(tries, |ui| show_tries(ui, own, &mut commands));
                }
            };
            if style::is_narrow(ui.ctx()) {
                _ = ui.menu_button("💾", show_buttons)
            } else {
                show_buttons(ui)
            }
            show_slider(ui, &playbacks, &keyframes, &mut commands);
        });
    });
}

fn show_tries(ui: &mut Ui, playback: &Playback, commands: &mut Commands) {
    const MOST_NAMED: usize = 3;
    for (index, script) in playback.other_tries().iter().enumerate().rev() {
        let actions = script.actions(playback.site());
        let mut names: Vec<String> =
            actions.iter().take(MOST_NAMED).map(|mark| format!("{} at {}", mark.text, clock(mark.time_s))).collect();
        if actions.len() > MOST_NAMED {
            names.push(format!("{} more", actions.len() - MOST_NAMED));
        }
        if ui.button(names.join(", ")).clicked() {
            commands.run_system_cached_with(switch_to_try, index);
        }
    }
}

fn switch_to_try(In(index): In<usize>, mut playback: ResMut<Playback>, mut rig: ResMut<Rig>) {
    playback.switch_to_try(index);
    rig.catch_up(&playback);
}

/// Converts between times and places.
struct TimeScale {
    rail: Rect,
    length_s: f64,
}

impl TimeScale {
    fn at(&self, time_s: f64) -> Pos2 {
        self.rail.lerp_inside(vec2((time_s / self.length_s).min(1.0) as f32, 0.5))
    }

    fn time_s(&self, x: f32) -> f64 {
        f64::from(((x - self.rail.left()) / self.rail.width()).clamp(0.0, 1.0)) * self.length_s
    }
}

fn show_slider(ui: &mut Ui, playbacks: &Playbacks, keyframes: &Keyframes, commands: &mut Commands) {
    let Timeline { mut known_s, mut is_complete, marks } = playbacks.own.timeline();
    if let Some(other) = playbacks.comparison().map(Playback::timeline) {
        (known_s, is_complete) = (known_s.max(other.known_s), is_complete && other.is_complete);
    }
    let (place, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::CLICK | Sense::DRAG);
    let rail = place.with_max_x(place.max.x - END_LABEL_WIDTH).shrink2(vec2(7.0, HEIGHT / 2.0 - 3.0));
    // While the end is not known, the scale changes in steps. Otherwise the marks would never stand still.
    let length_s = if is_complete { known_s.max(0.1) } else { 60.0 * (known_s / 60.0).log2().ceil().max(0.0).exp2() };
    let (scale, painter, now_s) = (TimeScale { rail, length_s }, ui.painter(), playbacks.shown_s());

    for (until_s, colour) in [(length_s, UNKNOWN), (known_s, KNOWN), (now_s, ACCENT)] {
        painter.rect_filled(rail.with_max_x(scale.at(until_s).x), 3.0, colour);
    }
    let (end, font) = match is_complete {
        _ if playbacks.own.is_seeking() => ("Seeking…".to_owned(), FontId::proportional(13.0)),
        true => (clock(known_s), FontId::monospace(13.0)),
        false => ("…".to_owned(), FontId::monospace(13.0)),
    };
    painter.text(place.right_center() - vec2(4.0, 0.0), Align2::RIGHT_CENTER, end, font, QUIET_TEXT);
    for keyframe in &keyframes.0 {
        let at = scale.at(keyframe.time) + vec2(0.0, 8.0);
        let corners = [vec2(0.0, -4.0), vec2(4.0, 0.0), vec2(0.0, 4.0), vec2(-4.0, 0.0)].map(|offset| at + offset);
        painter.add(Shape::convex_polygon(corners.into(), TEXT, Stroke::NONE));
    }
    marks.iter().for_each(|mark| draw_mark(painter, scale.at(mark.time_s), mark.kind));
    painter.circle(scale.at(now_s), 6.0, TEXT, Stroke::new(1.5, PANEL));

    let Some(pointer) = response.interact_pointer_pos().or(response.hover_pos()) else { return };
    let away = |mark: &TimelineMark| (scale.at(mark.time_s).x - pointer.x).abs();
    let mut near: Vec<&TimelineMark> = marks.iter().filter(|mark| !response.dragged() && away(mark) < SNAP).collect();
    near.sort_by(|a, b| a.time_s.total_cmp(&b.time_s));
    let time_s = near.first().map_or(scale.time_s(pointer.x).min(known_s), |mark| mark.time_s);
    if response.clicked() || response.drag_started() || response.drag_delta().x != 0.0 {
        commands.run_system_cached_with(seek, time_s);
    }
    let lines: Vec<String> = near.iter().take(8).map(|mark| format!("{}  {}", clock(mark.time_s), mark.text)).collect();
    response.on_hover_text_at_pointer(if lines.is_empty() { clock(time_s) } else { lines.join("\n") });
}

/// Each kind has a shape as well as a colour.
fn draw_mark(painter: &egui::Painter, at: Pos2, kind: MarkKind) {
    let head = pos2(at.x, at.y - 8.0);
    let (colour, shape) = match kind {
        MarkKind::Alarm => (Color32::from_rgb(255, 214, 64), Shape::Noop),
        MarkKind::Exit => {
            (QUIET_TEXT, Shape::rect_filled(Rect::from_center_size(head, egui::Vec2::splat(6.0)), 0.0, QUIET_TEXT))
        }
        MarkKind::Danger => {
            let corners = vec![head + vec2(0.0, -4.5), head + vec2(4.5, 3.5), head + vec2(-4.5, 3.5)];
            (DANGER, Shape::convex_polygon(corners, DANGER, Stroke::NONE))
        }
        // On the rail, or it would hide the mark of what it caused.
        MarkKind::Action => {
            painter.circle(at, 4.5, Color32::LIGHT_BLUE, Stroke::new(1.5, PANEL));
            return;
        }
    };
    painter.vline(at.x, head.y..=at.y + 3.0, Stroke::new(2.0, colour));
    painter.add(shape);
}
