//! The look of the panels.

use bevy::color::{ColorToPacked, Srgba};
use bevy::prelude::{Res, Result, Vec2};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{
    self, Color32, CornerRadius, FontId, Frame, LayerId, Margin, Panel, Shadow, Stroke, TextStyle, Ui, UiBuilder,
};

use super::fonts::Fonts;
use crate::sim::ExitId;

pub const PANEL: Color32 = Color32::from_rgb(22, 28, 37);
/// For what floats over the picture.
pub const CARD: Color32 = Color32::from_rgba_premultiplied(20, 26, 34, 246);
/// Behind fields and plans.
pub const BACKDROP: Color32 = Color32::from_rgb(15, 20, 27);
/// Of a chart.
pub const GRID: Color32 = Color32::from_gray(70);
pub const ACCENT: Color32 = Color32::from_rgb(52, 211, 153);
pub const DANGER: Color32 = Color32::from_rgb(255, 138, 92);
pub const TEXT: Color32 = Color32::from_gray(238);
pub const QUIET_TEXT: Color32 = Color32::from_rgb(176, 187, 202);
pub const ROUNDING: u8 = 8;
/// Between a card and the edge of the picture.
pub const GAP: f32 = 12.0;
const NARROW_BELOW: f32 = 620.0;

pub fn bar() -> Frame {
    Frame::new().fill(PANEL).inner_margin(Margin::symmetric(12, 7))
}

pub fn card() -> Frame {
    Frame::new().fill(CARD).corner_radius(ROUNDING).inner_margin(10)
}

/// What panels take their room from.
pub fn whole_window(context: &egui::Context) -> Ui {
    let whole = UiBuilder::new().layer_id(LayerId::background()).max_rect(context.viewport_rect());
    Ui::new(context.clone(), "window".into(), whole)
}

/// On a phone that is held upright, panels lie above and below the picture, and not beside it.
pub fn is_narrow(context: &egui::Context) -> bool {
    context.viewport_rect().width() < NARROW_BELOW
}

/// The size of the letters on a button for fingers.
pub fn large_text(context: &egui::Context) -> f32 {
    if is_narrow(context) { 16.0 } else { 19.0 }
}

/// A panel of so many points at one side, or in a narrow window of a share of its height at the bottom.
pub fn side_panel(ui: &Ui, beside: fn(egui::Id) -> Panel, id: &str, width: f32, share: f32) -> Panel {
    let (id, height) = (egui::Id::new(id), share * ui.ctx().viewport_rect().height());
    let (panel, size) = if is_narrow(ui.ctx()) { (Panel::bottom(id), height) } else { (beside(id), width) };
    panel.frame(bar()).resizable(false).exact_size(size)
}

/// A page may be smaller than a window can be. Its panels then shrink a little.
pub fn zoom_for_page(size: Vec2) -> f32 {
    const UPRIGHT_WIDTH: f32 = 460.0;
    const LEAST_SIZE: Vec2 = Vec2::new(960.0, 560.0);
    let is_upright = size.x < NARROW_BELOW && size.x < 1.3 * size.y;
    if is_upright { size.x / UPRIGHT_WIDTH } else { (size / LEAST_SIZE).min_element() }.clamp(0.65, 1.0)
}

/// Gives the text the same share of a picture of any size, as far as it can still be read.
pub fn zoom_for(picture_size: Vec2) -> f32 {
    const USUAL_SIZE: Vec2 = Vec2::new(1280.0, 720.0);
    const LEAST_ZOOM: f32 = 0.75;
    (picture_size / USUAL_SIZE).min_element().max(LEAST_ZOOM)
}

pub fn apply(mut contexts: EguiContexts, fonts: Option<Res<Fonts>>) -> Result {
    let context = contexts.ctx_mut()?;
    if let Some(fonts) = fonts {
        context.set_fonts(fonts.definitions.clone());
    }
    context.set_theme(egui::Theme::Dark);
    // Between two slow pictures, any click is a long one.
    context.options_mut(|options| options.input_options.max_click_duration = f64::INFINITY);
    context.all_styles_mut(|style| {
        // A recording has no time for fades, and a software renderer no frames for them.
        style.animation_time = 0.0;
        style.spacing.button_padding = egui::vec2(9.0, 4.0);
        style.spacing.item_spacing.x = 5.0;
        style.interaction.selectable_labels = false;
        for text in [TextStyle::Body, TextStyle::Button] {
            style.text_styles.insert(text, FontId::proportional(14.5));
        }
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill) = (PANEL, PANEL);
        (visuals.window_shadow, visuals.popup_shadow) = (Shadow::NONE, Shadow::NONE);
        visuals.extreme_bg_color = BACKDROP;
        visuals.selection.bg_fill = Color32::from_rgb(13, 116, 92);
        visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.fg_stroke.color = Color32::from_gray(215);
        widgets.noninteractive.bg_stroke.color = Color32::from_rgb(52, 62, 77);
        widgets.inactive.fg_stroke.color = TEXT;
        widgets.inactive.weak_bg_fill = Color32::from_rgb(42, 52, 66);
        for lit in [&mut widgets.hovered, &mut widgets.active, &mut widgets.open] {
            lit.weak_bg_fill = Color32::from_rgb(62, 76, 95);
        }
        for widget in [&mut widgets.inactive, &mut widgets.hovered, &mut widgets.active, &mut widgets.open] {
            widget.corner_radius = CornerRadius::same(5);
        }
    });
    Ok(())
}

pub fn colour32(colour: Srgba) -> Color32 {
    let [red, green, blue] = colour.to_u8_array_no_alpha();
    Color32::from_rgb(red, green, blue)
}

pub fn exit_colour32(exit: ExitId) -> Color32 {
    colour32(crate::view::exit_colour(exit))
}
