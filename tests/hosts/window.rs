//! The editor in a real window, worked with a mouse and keyboard.

use std::collections::HashSet;
use std::fs::File;
use std::path::Path;
use std::thread;
use std::time::Duration;

use clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui, Window};
use clack_host::events::spaces::CoreEventSpace;
use imago_core::ParamKind;

use crate::support::audio::RATE_HZ;
use crate::support::bundle::Plugin;
use crate::support::clap::{Instance, Processor};
use crate::support::process::alone;
use crate::support::screen::{HostWindow, Screen, xdotool};

const TICK: Duration = Duration::from_millis(10);
/// Only a failing test waits this long.
const PATIENCE_TICKS: usize = 3000;
/// How long to watch a spot before trying the next. A knob that is missed is just passed over.
const GLANCE_TICKS: usize = 30;

/// What the host hears from the editor, by parameter index.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Heard {
    Begin(usize),
    Value(usize, f32),
    End(usize),
}

/// A playing plugin in a host's window.
struct Desk {
    plugin: Plugin,
    instance: Instance,
    processor: Processor,
    gui: PluginGui,
    window: HostWindow,
    heard: Vec<Heard>,
    key_presses: usize,
}

impl Desk {
    fn new(plugin: Plugin) -> Self {
        let mut instance = Instance::with_values(plugin, &plugin.with(plugin.seeded(), "trigger", "free"));
        let processor = instance.activate(RATE_HZ);
        let gui: PluginGui = instance.clap.plugin_handle().get_extension().unwrap();
        let size = gui.get_size(&instance.clap.plugin_handle()).unwrap();
        let window = HostWindow::open([size.width, size.height].map(|pixels| pixels as u16));
        Self { plugin, instance, processor, gui, window, heard: Vec::new(), key_presses: 0 }
    }

    #[expect(unsafe_code, reason = "a window is passed to the plugin by its number")]
    fn open_editor(&mut self) {
        let handle = self.instance.clap.plugin_handle();
        self.gui.create(&handle, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false }).unwrap();
        // SAFETY: the host's window is there until the editor has been closed.
        unsafe { self.gui.set_parent(&handle, Window::from_x11_handle(self.window.id.into())) }.unwrap();
        self.gui.show(&handle).unwrap();
        self.expect("a painted panel", |desk| {
            desk.window.pixels().iter().collect::<HashSet<_>>().len() > 200
        });
    }

    fn close_editor(&mut self) {
        self.gui.destroy(&self.instance.clap.plugin_handle());
    }

    /// Runs the host until something has come about, and tells whether it did.
    fn run(&mut self, ticks: usize, is_done: impl Fn(&Self) -> bool) -> bool {
        (0..ticks).any(|_| {
            thread::sleep(TICK);
            self.processor.process(RATE_HZ / 100);
            self.instance.clap.call_on_main_thread_callback();
            let listed = &self.instance.listed;
            let index = |id| listed.iter().position(|listed| Some(listed.id) == id).unwrap();
            self.heard.extend(self.processor.outgoing.iter().map(|event| match event.as_core_event() {
                Some(CoreEventSpace::ParamGestureBegin(it)) => Heard::Begin(index(it.param_id())),
                Some(CoreEventSpace::ParamGestureEnd(it)) => Heard::End(index(it.param_id())),
                Some(CoreEventSpace::ParamValue(it)) => {
                    let index = index(it.param_id());
                    Heard::Value(index, listed[index].table_value(it.value()))
                }
                other => panic!("the plugin sent {other:?}"),
            }));
            self.processor.outgoing.clear();
            self.key_presses += self.window.key_presses();
            is_done(self)
        })
    }

    fn expect(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) {
        assert!(self.run(PATIENCE_TICKS, is_done), "waited for {what}, and heard {:?}", self.heard);
    }

    /// Feels across the panel for a continuous knob with room to turn up, and leaves the mouse holding it.
    fn grab_knob(&mut self) -> (usize, [u16; 2]) {
        let [width, height] = self.window.size;
        let rows = (height / 2..height).step_by(40);
        for [x, y] in rows.flat_map(|y| (50..width).step_by(170).map(move |x| [x, y])) {
            self.heard.clear();
            xdotool(&format!("mousemove {x} {y} sleep 0.1 mousedown 1 sleep 0.1 mousemove_relative -- 0 -8"));
            self.run(GLANCE_TICKS, |desk| desk.heard.len() >= 2);
            if let [Heard::Begin(_), Heard::Value(index, value)] = self.heard[..] {
                let param = &self.plugin.descriptor.params[index];
                if param.kind == ParamKind::Continuous && param.normalize(value) < 0.8 {
                    return (index, [x, y]);
                }
            }
            // Escape closes whatever menu or text field that may have opened.
            xdotool("mouseup 1 sleep 0.1 key Escape");
            self.run(GLANCE_TICKS, |_| false);
        }
        panic!("no knob answered the mouse");
    }

    fn space_bar_reaches_host(&mut self, ticks: usize) -> bool {
        let before = self.key_presses;
        xdotool("key space");
        self.run(ticks, |desk| desk.key_presses > before)
    }

    fn save_screenshot(&self) {
        let path =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}-window.png", self.plugin.descriptor.id));
        let [width, height] = self.window.size.map(u32::from);
        let mut encoder = png::Encoder::new(File::create(path).unwrap(), width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().unwrap().write_image_data(self.window.pixels().as_flattened()).unwrap();
    }
}

/// Runs the test for each plugin, with its editor open on a display of its own.
fn at_desk(test: impl FnOnce(&mut Desk)) {
    let Some(plugin) = alone::plugin() else {
        if let Some(screen) = Screen::start() {
            alone::rerun(&[("DISPLAY", &screen.display)]);
        }
        return;
    };
    let mut desk = Desk::new(plugin);
    desk.open_editor();
    test(&mut desk);
    desk.close_editor();
    desk.instance.deactivate(desk.processor);
}

#[test]
fn a_dragged_knob_reaches_the_host_as_one_gesture() {
    at_desk(|desk| {
        let (knob, _) = desk.grab_knob();
        for moves in 1..=3 {
            xdotool("mousemove_relative -- 0 -10");
            desk.expect("a new value", |desk| desk.heard.len() >= 2 + moves);
        }
        desk.save_screenshot();
        xdotool("mouseup 1");
        desk.expect("the gesture's end", |desk| desk.heard.last() == Some(&Heard::End(knob)));

        assert_eq!(desk.heard[0], Heard::Begin(knob));
        let value = |heard: &Heard| match *heard {
            Heard::Value(index, value) if index == knob => value,
            other => panic!("{other:?} in the middle of the gesture"),
        };
        let values: Vec<f32> = desk.heard[1..desk.heard.len() - 1].iter().map(value).collect();
        println!("{}: {values:?}", desk.plugin.descriptor.params[knob].id);
        assert!(values.len() >= 4 && values.is_sorted_by(|a, b| a < b));
        assert_eq!(values.last(), Some(&desk.instance.values()[knob]));
    });
}

#[test]
fn closing_in_mid_drag_ends_the_gesture_and_the_editor_opens_again() {
    at_desk(|desk| {
        let (knob, _) = desk.grab_knob();
        desk.close_editor();
        desk.expect("the gesture's end", |desk| desk.heard.last() == Some(&Heard::End(knob)));
        xdotool("mouseup 1");
        desk.open_editor();
        desk.grab_knob();
        xdotool("mouseup 1");
    });
}

#[test]
fn the_host_keeps_the_space_bar_unless_a_value_is_being_typed() {
    at_desk(|desk| {
        let (knob, [x, y]) = desk.grab_knob();
        xdotool("mouseup 1");
        desk.expect("the gesture's end", |desk| desk.heard.last() == Some(&Heard::End(knob)));
        assert!(desk.space_bar_reaches_host(PATIENCE_TICKS));

        // The knob's value is somewhere below it, and a click there makes it a text field.
        let is_typing = (y..y + 100).step_by(10).any(|y| {
            xdotool(&format!("mousemove {x} {y} sleep 0.1 click 1 sleep 0.5"));
            !desk.space_bar_reaches_host(10 * GLANCE_TICKS)
        });
        assert!(is_typing);

        let (key_presses, highest) = (desk.key_presses, desk.plugin.descriptor.params[knob].max);
        xdotool("key ctrl+a type 9999999");
        xdotool("key Return");
        desk.expect("the typed value", |desk| {
            desk.heard.ends_with(&[Heard::Value(knob, highest), Heard::End(knob)])
        });
        assert_eq!(desk.key_presses, key_presses);
        assert!(desk.space_bar_reaches_host(PATIENCE_TICKS));
    });
}
