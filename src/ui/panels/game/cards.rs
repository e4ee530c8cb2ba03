//! The card in the middle of the window, and the large buttons under it.

use bevy_egui::egui::{self, Align2, Button, Color32, Context, Id, Order, Rect, RichText, Sense, Ui, vec2};

use crate::language::{Language, say};
use crate::lesson::game::{Game, Rules};
use crate::ui::paint::style::{self, GAP};
use crate::ui::state::best_results::is_better;

const WIDEST: f32 = 680.0;
/// Large enough for a finger.
const BUTTON: egui::Vec2 = vec2(200.0, 52.0);

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub(super) enum ButtonPlace {
    Left = -1,
    Main = 0,
    Right = 1,
}

/// It is always at this place.
pub fn main_button(whole: Rect) -> Rect {
    let size = BUTTON.min(vec2(0.36 * whole.width(), BUTTON.y));
    Align2::CENTER_BOTTOM.anchor_size(whole.center_bottom() - vec2(0.0, 1.5 * GAP), size)
}

/// Nothing behind it can be touched.
pub(super) fn show(context: &Context, content: impl FnOnce(&mut Ui)) {
    let whole = context.viewport_rect();
    egui::Area::new("game backdrop".into()).fixed_pos(whole.min).show(context, |ui| {
        ui.painter().rect_filled(whole, 0.0, Color32::from_black_alpha(120));
        ui.allocate_rect(whole, Sense::CLICK | Sense::DRAG);
    });
    let room = Rect::from_x_y_ranges(whole.x_range(), whole.min.y + 4.5 * GAP..=main_button(whole).top() - GAP);
    let area = egui::Area::new("game card".into()).order(Order::Foreground).pivot(Align2::CENTER_CENTER);
    area.fixed_pos(room.center()).show(context, |ui| {
        style::card().inner_margin(22).show(ui, |ui| {
            ui.set_width(WIDEST.min(whole.width() - 6.0 * GAP));
            ui.spacing_mut().item_spacing.y = 10.0;
            let height = room.height() - 44.0;
            egui::ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, content);
        });
    });
}

/// Returns whether it was pressed.
pub(super) fn button(context: &Context, place: ButtonPlace, label: &str) -> bool {
    let main = main_button(context.viewport_rect());
    let rect = main.translate(vec2(f32::from(place as i8) * (main.width() + GAP), 0.0));
    let rect = rect.intersect(context.viewport_rect().shrink(GAP / 2.0));
    // One card's button may take the place of another's, and must not take its click.
    button_at(context, Id::new((place, label)), rect, label, place == ButtonPlace::Main)
}

pub(super) fn button_at(context: &Context, id: Id, rect: Rect, label: &str, is_lit: bool) -> bool {
    let button =
        Button::new((egui::Atom::grow(), RichText::new(label).size(style::large_text(context)), egui::Atom::grow()))
            .selected(is_lit);
    // It takes no focus, or Enter and Space would press it as well.
    let add = |ui: &mut Ui| ui.add_sized(rect.size(), button.truncate().sense(Sense::CLICK)).clicked();
    egui::Area::new(id).order(Order::Foreground).fixed_pos(rect.min).show(context, add).inner
}

/// A button for each, in the upper right corner.
pub(super) fn choose_language(context: &Context, now: Language) -> Language {
    const SIZE: egui::Vec2 = vec2(54.0, 38.0);
    let is_pressed = |language: &Language| {
        let from_the_right = (Language::ALL.len() - *language as usize) as f32 * (SIZE.x + 5.0);
        let place = Rect::from_min_size(context.viewport_rect().right_top() + vec2(-from_the_right - 7.0, GAP), SIZE);
        button_at(context, language.code().into(), place, &language.code().to_uppercase(), *language == now)
    };
    Language::ALL.into_iter().filter(is_pressed).fold(now, |_, pressed| pressed)
}

/// A field of a game's file, translated if the game is bundled.
pub(super) fn game_text(game: &Game, field: &str, written: &str, language: Language) -> String {
    game.bundled.and_then(|name| language.translation(&format!("{name}-{field}"))).unwrap_or_else(|| written.to_owned())
}

pub(super) fn best_so_far(game: &Game, best: f64, language: Language) -> String {
    let id = if matches!(game.rules, Rules::Drill(_)) { "best-time" } else { "most-saved" };
    say!(language, id, best = language.decimal(best, 1))
}

/// How a result stands to the best before it. `None` for a first one.
pub(super) fn against_best(game: &Game, result: Option<f64>, best: Option<f64>, language: Language) -> Option<String> {
    let is_record = result.zip(best).is_some_and(|(result, best)| is_better(game, result, best));
    best.map(|best| if is_record { say!(language, "new-best") } else { best_so_far(game, best, language) })
}
