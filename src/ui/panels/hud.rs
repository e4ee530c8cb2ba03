//! What each camera has to say over the picture.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{self, Align2, Color32, Painter, Rect, RichText, vec2};

use super::WindowUi;
use crate::sim::{Closure, ExitStatus};
use crate::ui::paint::captions::{self, TextSpan, card};
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::{self, ACCENT, GAP, QUIET_TEXT, TEXT};
use crate::ui::state::cameras;
use crate::ui::state::panels::PanelState;
use crate::ui::state::playback::restart;
use crate::ui::state::public::PublicScreen;
use crate::ui::state::steering::PointerSteering;
use crate::view::{Escape, FollowMode, Playback, Rig, Stacking, VisitorState};

pub(super) fn show(
    window: Res<WindowUi>,
    (playback, rig, projection): (Res<Playback>, Res<Rig>, Res<ScreenProjection>),
    (panels, steering, public): (Res<PanelState>, Res<PointerSteering>, Option<Res<PublicScreen>>),
    mut commands: Commands,
) {
    let (painter, free, playback) = (&window.painter(), window.viewport, &*playback);
    captions::mark_followed(painter, &rig, playback, &projection);
    let look = match steering.is_mouse_captured {
        true => "Esc frees the mouse",
        false if public.is_some() => "Drag to look",
        false => "Click or drag to look",
    };
    match &*rig {
        Rig::Overview | Rig::Orbit { .. } | Rig::Path(_) => {}
        Rig::RecordedWalk => hint(painter, free, "The visitor's walk, as it was   ·   3 walks anew   ·   Esc leaves"),
        Rig::Tour(tour) => captions::show_caption(painter, free, &tour.caption(playback)),
        Rig::Free(_) => {
            hint(painter, free, &format!("W A S D fly   ·   E, Q up and down   ·   Shift faster   ·   {look}"))
        }
        Rig::Follow(follow) => {
            captions::show_followed(painter, free, follow, playback);
            show_follow_buttons(painter, free, follow.mode, &mut commands);
        }
        Rig::Walk(visitor) => match visitor.state() {
            VisitorState::Out(escape) => show_escape(painter, free, escape, playback, &mut commands),
            state => {
                show_visitor_state(painter, free, state, playback);
                hint(painter, free, &format!("Find a way out   ·   W A S D walk   ·   Shift run   ·   {look}"));
            }
        },
    }
    if let Some(choice) = panels.tool.choice() {
        let spans = [TextSpan(choice.effect, 16.0, TEXT), TextSpan("     Esc cancels", 16.0, QUIET_TEXT)];
        card(painter, free.center_top() + vec2(0.0, GAP), Align2::CENTER_TOP, vec2(14.0, 6.0), &spans);
    }
}

/// Two runs have a count each.
pub(super) fn show_count(mut window: ResMut<WindowUi>, playback: Res<Playback>) {
    if !window.is_split() {
        let card = captions::show_count(&window.painter(), window.card_corner, &playback);
        window.card_corner.y = card.bottom() + GAP / 2.0;
    }
}

pub(super) fn mark_visitor(
    window: Res<WindowUi>,
    playback: Res<Playback>,
    stacking: Res<Stacking>,
    projection: Res<ScreenProjection>,
) {
    captions::mark_visitor(&window.painter(), &playback, &stacking, &projection);
}

fn hint(painter: &Painter, free: Rect, text: &str) {
    let corner = free.left_bottom() + vec2(GAP, -GAP);
    card(painter, corner, Align2::LEFT_BOTTOM, vec2(11.0, 4.0), &[TextSpan(text, 13.5, QUIET_TEXT)]);
}

fn show_follow_buttons(painter: &Painter, free: Rect, mode: FollowMode, commands: &mut Commands) {
    let area = egui::Area::new("follow".into()).pivot(Align2::CENTER_BOTTOM);
    area.fixed_pos(free.center_bottom() - vec2(0.0, 2.0 * GAP)).show(painter.ctx(), |ui| {
        style::card().inner_margin(6).show(ui, |ui| {
            ui.horizontal(|ui| {
                for (wanted, label) in [(FollowMode::Shoulder, "Shoulder"), (FollowMode::Eyes, "Eyes")] {
                    if ui.selectable_label(mode == wanted, label).on_hover_text("C").clicked() && mode != wanted {
                        commands.run_system_cached(cameras::toggle_follow_mode);
                    }
                }
                if ui.button("Someone else").on_hover_text("N").clicked() {
                    commands.run_system_cached(cameras::follow_another);
                }
            });
        });
    });
}

fn show_visitor_state(painter: &Painter, free: Rect, state: VisitorState, playback: &Playback) {
    let site = playback.site();
    let beyond = |index: usize| &site.floor(site.stairwells()[index].to).name;
    match state {
        VisitorState::Walking | VisitorState::Out(_) => {}
        VisitorState::TurnedAway(exit) => {
            let why = match playback.frame().exits[exit.index()].status {
                ExitStatus::Closed(Closure::Full) => "is full",
                ExitStatus::Closed(Closure::Fire) => "is on fire",
                ExitStatus::NotYetOpen => "is not open yet",
                ExitStatus::Open | ExitStatus::Closed(_) => "is closed",
            };
            captions::notice(painter, free, &format!("{} {why}", site.exit(exit).name));
        }
        VisitorState::InStairwell { index, .. } => {
            captions::dim(painter, free);
            captions::notice(painter, free, &format!("On the stairs to {}", beyond(index)));
        }
        VisitorState::OnLanding { index } => {
            captions::notice(painter, free, &format!("E takes the stairs to {}", beyond(index)))
        }
    }
}

fn show_escape(painter: &Painter, free: Rect, escape: Escape, playback: &Playback, commands: &mut Commands) {
    painter.rect_filled(free, 0.0, Color32::from_black_alpha(110));
    // As the sentence under it rounds.
    let took_s = (f64::from(escape.took_s) * 10.0).round_ties_even() / 10.0;
    let area = egui::Area::new("escape".into()).pivot(Align2::CENTER_CENTER).fixed_pos(free.center());
    area.show(painter.ctx(), |ui| {
        style::card().inner_margin(26).show(ui, |ui| {
            ui.set_width(380.0);
            ui.vertical_centered(|ui| {
                ui.label(RichText::new("You are out").size(24.0).color(TEXT));
                ui.label(RichText::new(captions::clock(took_s)).size(54.0).color(ACCENT));
                ui.label(RichText::new(escape.describe(playback).join("\n")).size(16.0).color(QUIET_TEXT));
                ui.add_space(12.0);
                if ui.button(RichText::new("Try again").size(18.0)).clicked() {
                    commands.run_system_cached(restart);
                }
            });
        });
    });
}
