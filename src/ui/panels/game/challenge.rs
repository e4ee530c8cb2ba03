//! A challenge's tools, what has been placed, and its score.

use std::f32::consts::TAU;

use bevy::prelude::{Commands, Res, ResMut, Vec2};
use bevy_egui::egui::{self, Align2, Button, FontId, ProgressBar, RichText, Shape, Stroke, Ui, vec2};

use super::cards::{self, ButtonPlace, against_best, game_text};
use crate::language::{Language, say};
use crate::lesson::game::{Aid, Challenge, Rules, Score};
use crate::sim::ANNOUNCEMENT_RANGE_M;
use crate::ui::paint::projection::ScreenProjection;
use crate::ui::paint::style::{self, ACCENT, CARD, DANGER, QUIET_TEXT, TEXT};
use crate::ui::paint::text::paragraphs;
use crate::ui::panels::WindowUi;
use crate::ui::state::game::{GamePlay, Stage, go_on};
use crate::ui::state::panels::PanelState;
use crate::view::{Playback, Stacking, minutes, to_world};

const WIDTH: f32 = 270.0;

/// Its sign, and the messages that name it and say what it does.
fn labels(aid: Aid) -> [&'static str; 3] {
    match aid {
        Aid::Door => ["🚪", "aid-door", "about-door"],
        Aid::Sign => ["➡", "aid-sign", "about-sign"],
        Aid::Staff => ["👤", "aid-staff", "about-staff"],
        Aid::Announcement => ["🔊", "aid-announcement", "about-announcement"],
    }
}

pub(super) fn task(challenge: &Challenge, people: u32, language: Language) -> String {
    say!(language, "challenge-task", goal = challenge.goal(people), people = people, time = minutes(challenge.within_s))
}

pub(in crate::ui::panels) fn show_tools(
    mut window: ResMut<WindowUi>,
    (mut play, mut panels): (ResMut<GamePlay>, ResMut<PanelState>),
    (playback, language): (Res<Playback>, Res<Language>),
    mut commands: Commands,
) {
    let (game, language) = (play.game.clone(), *language);
    let Rules::Challenge(challenge) = &game.rules else { return };
    let is_narrow = style::is_narrow(window.ui.ctx());
    // The main button is at the bottom.
    let panel =
        if is_narrow { egui::Panel::top("challenge") } else { egui::Panel::left("challenge").exact_size(WIDTH) };
    panel.frame(style::bar()).resizable(false).show(&mut window.ui, |ui| {
        egui::ScrollArea::vertical().min_scrolled_height(if is_narrow { f32::INFINITY } else { 0.0 }).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 9.0;
            paragraphs(ui, &game_text(&game, "title", &game.title, language), 22.0, TEXT);
            if let Stage::Trial { judging, .. } = &play.stage {
                let results = judging.runs.results();
                paragraphs(ui, &say!(language, "judging", seeds = challenge.seeds), 16.0, QUIET_TEXT);
                ui.add(
                    ProgressBar::new(results.done() as f32 / results.planned() as f32).desired_height(6.0).fill(ACCENT),
                );
            } else if matches!(play.stage, Stage::Planning) {
                paragraphs(ui, &task(challenge, playback.site().people(), language), 16.0, ACCENT);
                show_budget(ui, challenge, &mut play, language);
            }
            ui.separator();
            panels.shows_games |= ui.add(wide_button(ui, say!(language, "other-games"))).clicked();
        });
    });
    let main = match play.stage {
        Stage::Planning => "sound-the-alarm",
        Stage::Trial { is_watched: true, .. } => "to-the-score",
        _ => return,
    };
    if !panels.shows_games && cards::button(window.ui.ctx(), ButtonPlace::Main, &say!(language, main)) {
        commands.run_system_cached(go_on);
    }
}

fn wide_button(ui: &Ui, label: String) -> Button<'static> {
    let width = ui.max_rect().width();
    let size = if style::is_narrow(ui.ctx()) { vec2(width / 2.0 - 4.0, 36.0) } else { vec2(width, 44.0) };
    Button::new(RichText::new(label).size(17.0)).min_size(size).sense(egui::Sense::CLICK)
}

fn show_budget(ui: &mut Ui, challenge: &Challenge, play: &mut GamePlay, language: Language) {
    ui.horizontal_wrapped(|ui| {
        for aid in Aid::ALL.into_iter().filter(|&aid| challenge.left(aid, &[]) > 0) {
            let ([sign, name, _], left) = (labels(aid), challenge.left(aid, &play.placements));
            let button = wide_button(ui, format!("{sign}  {}", say!(language, name))).right_text(format!("× {left}"));
            if ui.add_enabled(left > 0, button.selected(play.aid == Some(aid))).clicked() {
                play.aid = Some(aid);
            }
        }
        if ui.add_enabled(!play.placements.is_empty(), wide_button(ui, say!(language, "take-back"))).clicked() {
            play.aid = play.placements.pop().map(|placement| placement.aid);
        }
    });
    play.aid.iter().for_each(|&aid| paragraphs(ui, &say!(language, labels(aid)[2]), 15.0, QUIET_TEXT));
}

pub(in crate::ui::panels) fn show_placements(
    (window, play): (Res<WindowUi>, Res<GamePlay>),
    (playback, stacking, projection): (Res<Playback>, Res<Stacking>, Res<ScreenProjection>),
) {
    const CORNERS: u8 = 48;
    let painter = window.painter();
    for placement in play.placements.iter().filter(|placement| stacking.is_cut_open(placement.floor)) {
        let (at, height_m) = (playback.site().to_plan(placement.at.into()), stacking.floor_height_m(placement.floor));
        let seen = |point: Vec2| projection.project(to_world(point, height_m));
        let corner =
            |index: u8| seen(at + Vec2::from_angle(TAU * f32::from(index) / f32::from(CORNERS)) * ANNOUNCEMENT_RANGE_M);
        if let (Aid::Announcement, Some(ring)) = (placement.aid, (0..CORNERS).map(corner).collect()) {
            painter.add(Shape::closed_line(ring, Stroke::new(2.0, ACCENT)));
        }
        let Some(foot) = seen(at) else { continue };
        let head = foot - vec2(0.0, 36.0);
        painter.line_segment([foot, head], Stroke::new(2.5, ACCENT));
        painter.circle(head, 17.0, CARD, Stroke::new(2.5, ACCENT));
        painter.text(head, Align2::CENTER_CENTER, labels(placement.aid)[0], FontId::proportional(19.0), TEXT);
    }
}

pub(super) fn show_score(ui: &mut Ui, score: &Score, play: &GamePlay, language: Language) {
    let (verdict, colour) = if score.is_won { ("goal-reached", ACCENT) } else { ("goal-missed", DANGER) };
    paragraphs(ui, &say!(language, verdict, goal = score.goal), 26.0, colour);
    let share = |saved: f64| (saved / f64::from(score.people.max(1))) as f32;
    for (id, saved, fill) in [("saved-by-plan", score.saved, colour), ("saved-without", score.saved_before, QUIET_TEXT)]
    {
        paragraphs(ui, &say!(language, id, saved = language.decimal(saved, 1), people = score.people), 18.0, TEXT);
        let bar = ui.add(ProgressBar::new(share(saved)).desired_height(12.0).fill(fill)).rect;
        ui.painter().vline(
            bar.lerp_inside(vec2(share(score.goal.into()), 0.0)).x,
            bar.y_range().expand(4.0),
            Stroke::new(2.0, TEXT),
        );
    }
    let each: Vec<String> = score.saved_by_seed.iter().map(u32::to_string).collect();
    let best = against_best(&play.game, Some(score.saved), play.best, language).unwrap_or_default();
    paragraphs(ui, &format!("{} {best}", say!(language, "saved-by-seed", counts = each.join(", "))), 16.0, QUIET_TEXT);
    paragraphs(ui, &game_text(&play.game, "lesson", &play.game.lesson, language), 19.0, TEXT);
}
