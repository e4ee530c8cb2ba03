//! The look of the panels.

use bevy::prelude::{Res, Result, Vec2};
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Color32, CornerRadius, FontId, Frame, Margin, Shadow, Stroke, TextStyle};

use super::Fonts;

pub(super) const PANEL: Color32 = Color32::from_rgb(22, 28, 37);
/// For what floats over the picture.
pub(super) const CARD: Color32 = Color32::from_rgba_premultiplied(20, 26, 34, 246);
pub(super) const ACCENT: Color32 = Color32::from_rgb(52, 211, 153);
pub(super) const DANGER: Color32 = Color32::from_rgb(255, 138, 92);
pub(super) const TEXT: Color32 = Color32::from_gray(238);
pub(super) const QUIET_TEXT: Color32 = Color32::from_rgb(176, 187, 202);
pub(super) const ROUNDING: u8 = 8;
/// Between a card and the edge of the picture.
pub(super) const GAP: f32 = 12.0;

pub(super) fn bar() -> Frame {
    Frame::new().fill(PANEL).inner_margin(Margin::symmetric(12, 7))
}

pub(super) fn card() -> Frame {
    Frame::new().fill(CARD).corner_radius(ROUNDING).inner_margin(10)
}

/// Gives the lettering the same share of a picture of any size, as far as it can still be read.
pub(super) fn scale_for(context: &egui::Context, picture_size: Vec2) {
    const USUAL_SIZE: Vec2 = Vec2::new(1280.0, 720.0);
    const LEAST_ZOOM: f32 = 0.75;
    context.set_zoom_factor((picture_size / USUAL_SIZE).min_element().max(LEAST_ZOOM));
}

pub(super) fn apply(mut contexts: EguiContexts, fonts: Option<Res<Fonts>>) -> Result {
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
        visuals.extreme_bg_color = Color32::from_rgb(15, 20, 27);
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
