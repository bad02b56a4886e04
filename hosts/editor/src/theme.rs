//! Colours and type, and their translation into egui's style for menus, tooltips and text fields.

use std::sync::Arc;

use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke,
    Style, TextStyle, Theme, vec2,
};

pub(crate) const WINDOW: Color32 = Color32::from_rgb(12, 13, 17);
pub(crate) const CARD_TOP: Color32 = Color32::from_rgb(33, 36, 44);
pub(crate) const CARD: Color32 = Color32::from_rgb(25, 27, 34);
/// The ground of everything that is sunk into a card: pictures, fields and switches.
pub(crate) const WELL: Color32 = Color32::from_rgb(13, 15, 19);
pub(crate) const RAISED: Color32 = Color32::from_rgb(44, 48, 58);
pub(crate) const TRACK: Color32 = Color32::from_rgb(53, 57, 69);
pub(crate) const GRID: Color32 = Color32::from_rgb(29, 32, 40);
pub(crate) const TEXT: Color32 = Color32::from_rgb(232, 235, 241);
pub(crate) const LABEL: Color32 = Color32::from_rgb(166, 173, 187);
/// The darkest text: scales, hints and idle controls.
pub(crate) const FAINT: Color32 = Color32::from_rgb(133, 140, 156);
pub(crate) const ALERT: Color32 = Color32::from_rgb(255, 107, 107);

const SEMIBOLD: &str = "semibold";

pub(crate) fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub(crate) fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(SEMIBOLD.into()))
}

/// Gives a new window its fonts and style.
pub(crate) fn install(context: &Context, accent: Color32) {
    context.set_fonts(fonts());
    context.set_theme(Theme::Dark);
    context.all_styles_mut(|style| restyle(style, accent));
    // The window's size belongs to the plugin, so egui's own zoom keys would only crop the panel.
    context.options_mut(|options| options.zoom_with_keyboard = false);
}

/// A card's shade in this window: a little of the instrument's colour, and no lighter for it.
pub(crate) fn tinted(context: &Context, shade: Color32) -> Color32 {
    let accent = context.global_style().visuals.widgets.active.bg_fill;
    shade.lerp_to_gamma(Color32::BLACK, 0.36).lerp_to_gamma(accent, 0.055)
}

/// Fonts arrive at the start of the pass after [`install`], and text in a missing family panics.
pub(crate) fn is_installed(context: &Context) -> bool {
    context.fonts(|fonts| fonts.definitions().font_data.contains_key(SEMIBOLD))
}

fn fonts() -> FontDefinitions {
    let medium: &[u8] = include_bytes!("../../../assets/fonts/Inter-Medium.ttf");
    let semibold: &[u8] = include_bytes!("../../../assets/fonts/Inter-SemiBold.ttf");
    let mut fonts = FontDefinitions::empty();
    fonts.font_data.insert("medium".into(), Arc::new(FontData::from_static(medium)));
    fonts.font_data.insert(SEMIBOLD.into(), Arc::new(FontData::from_static(semibold)));
    fonts.families.insert(FontFamily::Proportional, vec!["medium".into()]);
    fonts.families.insert(FontFamily::Monospace, vec!["medium".into()]);
    fonts.families.insert(FontFamily::Name(SEMIBOLD.into()), vec![SEMIBOLD.into()]);
    fonts
}

fn restyle(style: &mut Style, accent: Color32) {
    for text_style in [TextStyle::Body, TextStyle::Button, TextStyle::Monospace] {
        style.text_styles.insert(text_style, regular(12.0));
    }
    style.interaction.tooltip_delay = 0.6;
    style.interaction.tooltip_grace_time = 0.0;
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(8.0, 4.0);
    style.spacing.interact_size.y = 0.0;
    style.spacing.menu_margin = Margin::same(8);
    style.spacing.tooltip_width = 260.0;
    style.spacing.scroll = egui::style::ScrollStyle::solid();
    style.spacing.scroll.fade.strength = 0.0;

    let visuals = &mut style.visuals;
    visuals.panel_fill = WINDOW;
    visuals.window_fill = CARD_TOP;
    visuals.window_stroke = Stroke::new(1.0, TRACK);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.popup_shadow =
        Shadow { offset: [0, 8], blur: 28, spread: 2, color: Color32::from_black_alpha(170) };
    visuals.extreme_bg_color = WELL;
    visuals.selection.bg_fill = TRACK;
    visuals.selection.stroke = Stroke::new(1.0, TEXT);
    visuals.text_cursor.stroke = Stroke::new(1.5, TEXT);
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.fg_stroke.color = LABEL;
    for (state, fill) in
        [(&mut widgets.inactive, TRACK), (&mut widgets.hovered, FAINT), (&mut widgets.active, accent)]
    {
        state.bg_fill = fill;
        state.fg_stroke.color = TEXT;
        state.corner_radius = CornerRadius::same(4);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn luminance(color: Color32) -> f32 {
        egui::Rgba::from(color)
            .to_array()
            .iter()
            .zip([0.2126, 0.7152, 0.0722])
            .map(|(c, weight)| c * weight)
            .sum()
    }

    #[test]
    fn text_has_the_contrast_that_wcag_asks_for() {
        let on_cards = [TEXT, LABEL, FAINT, ALERT]
            .into_iter()
            .flat_map(|text| [WINDOW, CARD_TOP, CARD, WELL].map(|ground| (text, ground)));
        for (text, ground) in on_cards.chain([(TEXT, RAISED), (LABEL, RAISED)]) {
            let ratio = (luminance(text) + 0.05) / (luminance(ground) + 0.05);
            assert!(ratio >= 4.5, "{text:?} on {ground:?} has a contrast of {ratio}");
        }
    }
}
