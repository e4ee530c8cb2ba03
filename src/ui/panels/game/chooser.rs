//! The list of the bundled drills and challenges.

use std::sync::LazyLock;

use bevy::prelude::{DetectChangesMut, Local, Res, ResMut};
use bevy_egui::egui::{Button, RichText, Ui, vec2};

use super::cards::{self, ButtonPlace, best_so_far, game_text};
use crate::language::{Language, say};
use crate::lesson::game::{BUNDLED, Game, Rules};
use crate::ui::paint::style::{self, ACCENT, QUIET_TEXT, TEXT};
use crate::ui::paint::text::paragraphs;
use crate::ui::panels::WindowUi;
use crate::ui::state::best_results::BestResults;
use crate::ui::state::panels::PanelState;
use crate::ui::state::public::PublicScreen;
use crate::ui::workspace::Workspace;

static GAMES: LazyLock<Vec<Game>> =
    LazyLock::new(|| BUNDLED.iter().filter_map(|bundled| bundled.game().ok()).collect());

pub(in crate::ui::panels) fn show(
    (window, public): (Res<WindowUi>, Option<Res<PublicScreen>>),
    (mut workspace, mut panels, mut chosen_language): (ResMut<Workspace>, ResMut<PanelState>, ResMut<Language>),
    mut bests: Local<Vec<Option<f64>>>,
) {
    if !panels.shows_games {
        return bests.clear();
    }
    if bests.is_empty() {
        let results = BestResults::read().ok();
        *bests = GAMES.iter().map(|game| results.as_ref()?.of(&game.identity())).collect();
    }
    let (context, language, mut chosen) = (window.ui.ctx(), *chosen_language, None);
    cards::show(context, |ui| {
        ui.spacing_mut().item_spacing.x = 20.0;
        ui.columns(if style::is_narrow(context) { 1 } else { 2 }, |columns| {
            let kinds = [("drills", "about-drills", true), ("challenges", "about-challenges", false)];
            for (index, (title, about, has_drills)) in kinds.into_iter().enumerate() {
                let ui = &mut columns[index % columns.len()];
                paragraphs(ui, &say!(language, title), 24.0, ACCENT);
                paragraphs(ui, &say!(language, about), 16.0, QUIET_TEXT);
                let games =
                    GAMES.iter().zip(&*bests).filter(|(game, _)| matches!(game.rules, Rules::Drill(_)) == has_drills);
                for (game, &best) in games {
                    chosen = game.bundled.filter(|_| show_entry(ui, game, best, language)).or(chosen);
                }
            }
        });
    });
    let goes_back = cards::button(context, ButtonPlace::Main, &say!(language, "back"));
    let leaves = workspace.open.is_game() && cards::button(context, ButtonPlace::Left, &say!(language, "stop-playing"));
    match (chosen, public) {
        (Some(name), _) => workspace.open(name.into()),
        (None, Some(_)) if leaves => workspace.open_first_document(),
        (None, None) if leaves => workspace.show_start_screen(),
        _ => {}
    }
    panels.shows_games = chosen.is_none() && !goes_back && !leaves;
    chosen_language.set_if_neq(cards::choose_language(context, language));
}

/// Returns whether it was pressed.
fn show_entry(ui: &mut Ui, game: &Game, best: Option<f64>, language: Language) -> bool {
    let title = RichText::new(game_text(game, "title", &game.title, language)).size(20.0).color(TEXT);
    let is_pressed = ui.add(Button::new(title).min_size(vec2(ui.available_width(), 52.0))).clicked();
    ui.add_space(-7.0);
    ui.label(RichText::new(best.map_or_else(String::new, |best| best_so_far(game, best, language))).color(QUIET_TEXT));
    is_pressed
}
