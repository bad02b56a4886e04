//! The size of a real window: the zoom menu, a saved zoom, the host's own resizing and a HiDPI screen.

use clack_extensions::gui::GuiSize;

use crate::support::clap::{REFUSES_SIZES, pack, unpack};
use crate::support::desk::{Desk, at_one_desk};

fn saved_zoom(desk: &mut Desk) -> Option<String> {
    unpack(&desk.instance.save())["fields"]["zoom"].as_str().map(String::from)
}

fn load_zoom(desk: &mut Desk, zoom: &str) {
    let mut state = unpack(&desk.instance.save());
    state["fields"]["zoom"] = zoom.into();
    assert!(desk.instance.load(&pack(&state)));
}

/// The stripe along the panel's top is two points high.
fn stripe_pixels(desk: &Desk) -> usize {
    let (pixels, width) = (desk.window.pixels(), usize::from(desk.window.size[0]));
    let is_lit = |pixel: &&[u8; 3]| pixel.iter().any(|&channel| channel > 150);
    pixels[width - 10..].iter().step_by(width).take_while(is_lit).count()
}

fn expect_scale(desk: &mut Desk, plain: [u16; 2], scale: f32) {
    let size = plain.map(|side| (f32::from(side) * scale).round() as u16);
    let stripe = (2.0 * scale) as usize..=(2.0 * scale).ceil() as usize;
    desk.expect(&format!("a scale of {scale}"), |desk| {
        desk.window.size == size && stripe.contains(&stripe_pixels(desk))
    });
    assert_eq!(desk.wanted_size(), size);
}

/// Through the menu on BOB's panel at 100%.
fn choose_150_percent(desk: &mut Desk) {
    desk.mouse("mousemove 175 37 click 1");
    desk.mouse("mousemove 175 160");
    desk.mouse("click 1");
}

#[test]
fn the_zoom_is_saved_and_comes_back_before_or_after_the_window_opens() {
    at_one_desk("bob", &[], |desk| {
        let plain = desk.window.size;
        choose_150_percent(desk);
        expect_scale(desk, plain, 1.5);
        assert_eq!(saved_zoom(desk).as_deref(), Some("150"));

        load_zoom(desk, "75");
        expect_scale(desk, plain, 0.75);
        desk.grab_knob();
        desk.mouse("mouseup 1");

        desk.close_editor();
        load_zoom(desk, "9999");
        desk.open_editor();
        expect_scale(desk, plain, 2.0);
        load_zoom(desk, "large");
        expect_scale(desk, plain, 1.0);
    });
}

#[test]
fn the_host_may_resize_the_window_or_refuse_to() {
    at_one_desk("bob", &[], |desk| {
        let plain = desk.window.size;
        REFUSES_SIZES.set(true);
        choose_150_percent(desk);
        desk.mouse("mousemove 0 0");
        desk.expect("the panel as it was", |desk| stripe_pixels(desk) == 2);
        assert!(desk.window.size == plain && saved_zoom(desk).as_deref() == Some("150"));
        desk.close_editor();
        desk.open_editor();
        expect_scale(desk, plain, 1.5);

        let dragged = GuiSize { width: 2500, height: u32::from(plain[1]) * 5 / 4 + 1 };
        let size = desk.gui.adjust_size(&desk.instance.clap.plugin_handle(), dragged).unwrap();
        desk.resize(size);
        expect_scale(desk, plain, 1.25);
        assert_eq!(saved_zoom(desk).as_deref(), Some("125"));
    });
}

#[test]
fn a_hidpi_screen_gets_every_pixel_and_leaves_the_zoom_alone() {
    at_one_desk("wobble", &[], |desk| {
        let plain = desk.window.size;
        desk.gui.set_scale(&desk.instance.clap.plugin_handle(), 2.0).unwrap();
        desk.fit_window();
        expect_scale(desk, plain, 2.0);
        // Letters that were drawn small and then stretched would take two pixels to go from dark to light.
        let (pixels, width) = (desk.window.pixels(), usize::from(desk.window.size[0]));
        let through_the_name = &pixels[36 * width + 100..][..200];
        assert!(through_the_name.windows(2).any(|pair| pair[0][1].abs_diff(pair[1][1]) > 150));

        desk.close_editor();
        desk.open_editor();
        expect_scale(desk, plain, 2.0);
        assert_eq!(saved_zoom(desk), None);
    });
}
