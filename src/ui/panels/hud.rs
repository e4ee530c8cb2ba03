//! What each camera has to say over the picture.

use bevy::prelude::{Commands, Res, ResMut};
use bevy_egui::egui::{self, Align2, Color32, Painter, Rect, RichText, vec2};

use super::WindowUi;
use crate::language::{Language, say};
use crate::sim::{Closure, ExitStatus, VisitorRide};
use crate::ui::paint::captions::{self, TextSpan, card};
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::{self, ACCENT, GAP, QUIET_TEXT, TEXT};
use crate::ui::state::cameras;
use crate::ui::state::device::InputDevice;
use crate::ui::state::game::GamePlay;
use crate::ui::state::panels::PanelState;
use crate::ui::state::playback::restart;
use crate::ui::state::public::PublicScreen;
use crate::ui::state::steering::PointerSteering;
use crate::view::{Escape, FollowMode, Playback, Rig, Stacking, VisitorState};

pub(super) fn show(
    window: Res<WindowUi>,
    (playback, rig, projection): (Res<Playback>, Res<Rig>, Res<ScreenProjection>),
    (panels, steering, public): (Res<PanelState>, Res<PointerSteering>, Option<Res<PublicScreen>>),
    (language, device, play): (Res<Language>, Res<InputDevice>, Option<Res<GamePlay>>),
    mut commands: Commands,
) {
    let (language, device) = (*language, *device);
    let (painter, free, playback) = (&window.painter(), window.viewport, &*playback);
    captions::mark_followed(painter, &rig, playback, &projection);
    let look = match steering.is_mouse_captured {
        true => say!(language, "esc-frees-mouse"),
        false if public.is_some() => say!(language, "drag-to-look"),
        false => say!(language, "click-to-look"),
    };
    rig.take().inspect(|take| captions::show_caption(painter, free, &take.caption(playback, language), f32::MAX));
    match &*rig {
        Rig::Overview | Rig::Orbit { .. } | Rig::Path(_) | Rig::Tour(_) | Rig::Director(_) => {}
        Rig::RecordedWalk => hint(painter, free, "The visitor's walk, as it was   ·   3 walks anew   ·   Esc leaves"),
        Rig::Free(_) => {
            hint(painter, free, &format!("W A S D fly   ·   E, Q up and down   ·   Shift faster   ·   {look}"))
        }
        Rig::Follow(follow) => {
            captions::show_followed(painter, free, follow, playback, language, f32::MAX);
            show_follow_buttons(painter, free, follow.mode, language, &mut commands);
        }
        Rig::Walk(visitor) => match visitor.state() {
            VisitorState::Out(escape) => show_escape(painter, free, escape, playback, language, &mut commands),
            _ if play.as_ref().is_some_and(|play| play.shows_card()) => {}
            state => {
                show_visitor_state(painter, free, state, playback, language, device);
                if let Some(goal) = visitor.goal(playback.site()).and_then(|goal| projection.project(goal)) {
                    painter.add(egui::Shape::ellipse_stroke(goal, vec2(22.0, 8.0), (3.0, ACCENT)));
                }
                let id = if play.is_some() { "drill-hint" } else { "walk-hint" };
                let controls = say!(language, id, device = device.selector());
                hint(
                    painter,
                    free,
                    &if device == InputDevice::Keys { format!("{controls}   ·   {look}") } else { controls },
                );
            }
        },
    }
    if let Some(choice) = panels.tool.choice() {
        let spans = [TextSpan(choice.effect, 16.0, TEXT), TextSpan("     Esc cancels", 16.0, QUIET_TEXT)];
        card(painter, free.center_top() + vec2(0.0, GAP), Align2::CENTER_TOP, vec2(14.0, 6.0), &spans);
    }
}

/// Two runs have a count each.
pub(super) fn show_count(mut window: ResMut<WindowUi>, playback: Res<Playback>, language: Res<Language>) {
    if !window.is_split() {
        let card = captions::show_count(&window.painter(), window.card_corner, &playback, *language);
        window.card_corner.y = card.bottom() + GAP / 2.0;
    }
}

pub(super) fn mark_visitor(
    window: Res<WindowUi>,
    playback: Res<Playback>,
    stacking: Res<Stacking>,
    projection: Res<ScreenProjection>,
    language: Res<Language>,
) {
    captions::mark_visitor(&window.painter(), &playback, &stacking, &projection, *language);
}

fn hint(painter: &Painter, free: Rect, text: &str) {
    let corner = free.left_bottom() + vec2(GAP, -GAP);
    // The map or a drill's buttons are at the right.
    let width = if style::is_narrow(painter.ctx()) { 0.48 } else { 1.0 } * free.width();
    card(
        &painter.with_clip_rect(free.with_max_x(free.min.x + width)),
        corner,
        Align2::LEFT_BOTTOM,
        vec2(11.0, 4.0),
        &[TextSpan(text, 13.5, QUIET_TEXT)],
    );
}

fn show_follow_buttons(painter: &Painter, free: Rect, mode: FollowMode, language: Language, commands: &mut Commands) {
    let area = egui::Area::new("follow".into()).pivot(Align2::CENTER_BOTTOM);
    area.fixed_pos(free.center_bottom() - vec2(0.0, 2.0 * GAP)).show(painter.ctx(), |ui| {
        style::card().inner_margin(6).show(ui, |ui| {
            ui.horizontal(|ui| {
                for (wanted, label) in [(FollowMode::Shoulder, "shoulder"), (FollowMode::Eyes, "eyes")] {
                    if ui.selectable_label(mode == wanted, say!(language, label)).on_hover_text("C").clicked()
                        && mode != wanted
                    {
                        commands.run_system_cached(cameras::toggle_follow_mode);
                    }
                }
                if ui.button(say!(language, "someone-else")).on_hover_text("N").clicked() {
                    commands.run_system_cached(cameras::follow_another);
                }
            });
        });
    });
}

fn show_visitor_state(
    painter: &Painter,
    free: Rect,
    state: VisitorState,
    playback: &Playback,
    language: Language,
    device: InputDevice,
) {
    let site = playback.site();
    let beyond = |index: usize| language.name(&site.floor(site.stairwells()[index].to).name);
    match state {
        VisitorState::Walking | VisitorState::Out(_) => {}
        VisitorState::TurnedAway(exit) => {
            let why = match playback.frame().exits[exit.index()].status {
                ExitStatus::Closed(Closure::Full) => "exit-is-full",
                ExitStatus::Closed(Closure::Fire) => "exit-is-on-fire",
                ExitStatus::Closed(Closure::Heel) => "exit-is-too-high",
                ExitStatus::NotYetOpen => "exit-is-not-open",
                ExitStatus::Open | ExitStatus::Closed(_) => "exit-is-closed",
            };
            captions::notice(painter, free, &say!(language, why, exit = language.name(&site.exit(exit).name)));
        }
        VisitorState::AtLift(lift) | VisitorState::InLift(lift) => {
            let (car, home) = (playback.lift(lift), site.floor(site.lifts()[lift.index()].landings[0].floor));
            let words = match car.visitor {
                VisitorRide::Rides => "riding-the-lift",
                _ if !car.is_in_service => "lift-is-out-of-service",
                VisitorRide::Waits(_) => "lift-is-called",
                VisitorRide::None | VisitorRide::GotOut(_) => "call-the-lift",
            };
            let notice = say!(language, words, floor = language.name(&home.name), device = device.selector());
            captions::notice(painter, free, &notice);
        }
        VisitorState::InStairwell { index, .. } => {
            captions::dim(painter, free);
            captions::notice(painter, free, &say!(language, "on-the-stairs", floor = beyond(index)));
        }
        VisitorState::OnLanding { index } => captions::notice(
            painter,
            free,
            &say!(language, "take-the-stairs", floor = beyond(index), device = device.selector()),
        ),
    }
}

fn show_escape(
    painter: &Painter,
    free: Rect,
    escape: Escape,
    playback: &Playback,
    language: Language,
    commands: &mut Commands,
) {
    painter.rect_filled(free, 0.0, Color32::from_black_alpha(110));
    // As the sentence under it rounds.
    let took_s = (f64::from(escape.took_s) * 10.0).round_ties_even() / 10.0;
    let area = egui::Area::new("escape".into()).pivot(Align2::CENTER_CENTER).fixed_pos(free.center());
    area.show(painter.ctx(), |ui| {
        style::card().inner_margin(26).show(ui, |ui| {
            ui.set_width(380.0);
            ui.vertical_centered(|ui| {
                ui.label(RichText::new(say!(language, "you-are-out")).size(24.0).color(TEXT));
                ui.label(RichText::new(captions::clock(took_s)).size(54.0).color(ACCENT));
                ui.label(RichText::new(escape.describe(playback, language).join("\n")).size(16.0).color(QUIET_TEXT));
                ui.add_space(12.0);
                if ui.button(RichText::new(say!(language, "try-again")).size(18.0)).clicked() {
                    commands.run_system_cached(restart);
                }
            });
        });
    });
}
