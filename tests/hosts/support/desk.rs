//! A playing plugin with its editor in a real window, and a mouse and keyboard to work it.

use std::collections::HashSet;
use std::fs::File;
use std::path::Path;
use std::thread;
use std::time::Duration;

use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_host::events::spaces::CoreEventSpace;
use egui::Role;

use super::audio::RATE_HZ;
use super::bundle::Plugin;
use super::clap::{ASKED_SIZE, Instance, Processor, sent_note};
use super::panel::place_of;
use super::process::alone;
use super::screen::{HostWindow, Keys, Screen, xdotool};

const TICK: Duration = Duration::from_millis(10);
/// Only a failing test waits this long.
const PATIENCE_TICKS: usize = 3000;

/// What the host hears from the editor, by parameter index.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heard {
    Begin(usize),
    Value(usize, f32),
    End(usize),
}

/// A playing plugin in a host's window.
pub struct Desk {
    pub plugin: Plugin,
    pub instance: Instance,
    pub processor: Processor,
    pub gui: PluginGui,
    pub window: HostWindow,
    pub heard: Vec<Heard>,
    /// How often it has said that something other than a parameter has changed.
    pub revisions: usize,
    pub keys: Keys,
}

impl Desk {
    pub fn new(plugin: Plugin) -> Self {
        let mut instance = Instance::with_values(plugin, &plugin.seeded());
        let processor = instance.activate(RATE_HZ);
        let gui: PluginGui = instance.clap.plugin_handle().get_extension().unwrap();
        let size = gui.get_size(&instance.clap.plugin_handle()).unwrap();
        let window = HostWindow::open([size.width, size.height].map(|pixels| pixels as u16));
        Self {
            plugin,
            instance,
            processor,
            gui,
            window,
            heard: Vec::new(),
            revisions: 0,
            keys: Keys::default(),
        }
    }

    pub fn open_editor(&mut self) {
        self.show_editor();
        self.expect("a painted panel", |desk| {
            desk.window.pixels().iter().step_by(7).collect::<HashSet<_>>().len() > 200
        });
    }

    /// Opens it without waiting for a frame.
    #[expect(unsafe_code, reason = "a window is passed to the plugin by its number")]
    pub fn show_editor(&mut self) {
        let handle = self.instance.clap.plugin_handle();
        self.gui.create(&handle, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false }).unwrap();
        self.fit_window();
        let handle = self.instance.clap.plugin_handle();
        // SAFETY: the host's window is there until the editor has been closed.
        unsafe { self.gui.set_parent(&handle, Window::from_x11_handle(self.window.id.into())) }.unwrap();
        self.gui.show(&handle).unwrap();
    }

    pub fn wanted_size(&mut self) -> [u16; 2] {
        let size = self.gui.get_size(&self.instance.clap.plugin_handle()).unwrap();
        [size.width, size.height].map(|pixels| pixels as u16)
    }

    pub fn fit_window(&mut self) {
        let size = self.wanted_size();
        self.window.resize(size);
    }

    /// As a host does when the user drags its window's edge, or the editor has asked.
    pub fn resize(&mut self, size: GuiSize) {
        self.window.resize([size.width, size.height].map(|pixels| pixels as u16));
        self.gui.set_size(&self.instance.clap.plugin_handle(), size).unwrap();
    }

    pub fn close_editor(&mut self) {
        self.gui.destroy(&self.instance.clap.plugin_handle());
    }

    /// Runs the host for one block, and notes what reaches it.
    pub fn tick(&mut self) {
        thread::sleep(TICK);
        self.processor.process(RATE_HZ / 100);
        self.instance.clap.call_on_main_thread_callback();
        if let Some(size) = ASKED_SIZE.take() {
            self.resize(size);
        }
        let listed = &self.instance.listed;
        let index = |id| listed.iter().position(|listed| Some(listed.id) == id);
        for event in self.processor.outgoing.iter().filter(|event| sent_note(event).is_none()) {
            self.heard.extend(match event.as_core_event() {
                Some(CoreEventSpace::ParamGestureBegin(it)) => index(it.param_id()).map(Heard::Begin),
                Some(CoreEventSpace::ParamGestureEnd(it)) => index(it.param_id()).map(Heard::End),
                Some(CoreEventSpace::ParamValue(it)) => {
                    self.revisions += usize::from(index(it.param_id()).is_none());
                    index(it.param_id())
                        .map(|index| Heard::Value(index, listed[index].table_value(it.value())))
                }
                Some(CoreEventSpace::NoteEnd(_)) => None,
                other => panic!("the plugin sent {other:?}"),
            });
        }
        self.processor.outgoing.clear();
        self.window.count_keys(&mut self.keys);
    }

    pub fn expect(&mut self, what: &str, is_done: impl Fn(&Self) -> bool) {
        let came_about = (0..PATIENCE_TICKS).any(|_| {
            self.tick();
            is_done(self)
        });
        if !came_about {
            self.save_screenshot();
        }
        assert!(came_about, "waited for {what}, and heard {:?}", self.heard);
    }

    /// Strikes a key, and tells whether it went to the host. Its release always does.
    pub fn strike(&mut self, key: &str) -> bool {
        let before = self.keys;
        xdotool(&format!("key {key}"));
        self.expect("a key's release", |desk| desk.keys.released > before.released);
        self.keys.pressed > before.pressed
    }

    /// Works the mouse, and returns once the editor has answered, however slowly it draws.
    pub fn mouse(&mut self, commands: &str) {
        xdotool(commands);
        // Keys are passed on as a frame begins. The first may be one that began too early to see the
        // mouse; by the third, the second is over.
        for _ in 0..3 {
            self.strike("Pause");
        }
        self.tick();
    }

    fn work(&mut self, role: Role, label: &str, action: &str) {
        self.window.let_keys_follow_the_pointer();
        let place = place_of(self.plugin.descriptor, role, label);
        let [x, y] = [0, 1].map(|axis| (place[axis] * f64::from(self.window.size[axis])) as u16);
        self.mouse(&format!("mousemove --window {} {x} {y} {action}", self.window.id));
    }

    pub fn click(&mut self, button: &str) {
        self.work(Role::Button, button, "click 1");
    }

    /// Turns the volume down a little, and leaves the mouse holding it. Returns its index.
    pub fn grab_knob(&mut self) -> usize {
        let index = self.plugin.index("volume");
        self.heard.clear();
        self.work(Role::Slider, self.plugin.descriptor.params[index].name, "mousedown 1");
        self.mouse("mousemove_relative 0 8");
        assert!(
            matches!(self.heard[..], [Heard::Begin(it), Heard::Value(..)] if it == index),
            "{:?}",
            self.heard
        );
        index
    }

    pub fn save_screenshot(&self) {
        let path =
            Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}-window.png", self.plugin.descriptor.id));
        let [width, height] = self.window.size.map(u32::from);
        let mut encoder = png::Encoder::new(File::create(path).unwrap(), width, height);
        encoder.set_color(png::ColorType::Rgb);
        encoder.write_header().unwrap().write_image_data(self.window.pixels().as_flattened()).unwrap();
    }
}

/// Runs the test for each plugin, with its editor open on a display of its own, and with these variables set.
pub fn at_desk(variables: &[(&str, &str)], test: impl FnOnce(&mut Desk)) {
    in_own_process(variables, alone::rerun, test);
}

/// For what all plugins have from the same code.
pub fn at_one_desk(id: &str, variables: &[(&str, &str)], test: impl FnOnce(&mut Desk)) {
    in_own_process(variables, |variables| alone::rerun_for(id, variables), test);
}

fn in_own_process(
    variables: &[(&str, &str)],
    rerun: impl FnOnce(&[(&str, &str)]),
    test: impl FnOnce(&mut Desk),
) {
    let Some(plugin) = alone::plugin() else {
        if let Some(screen) = Screen::start() {
            // A stray click must not reach the user's own presets.
            let presets = tempfile::tempdir().unwrap();
            let own = [("DISPLAY", &*screen.display), ("IMAGO_PRESETS", presets.path().to_str().unwrap())];
            rerun(&[variables, &own].concat());
        }
        return;
    };
    let mut desk = Desk::new(plugin);
    desk.open_editor();
    test(&mut desk);
    desk.close_editor();
    desk.instance.deactivate(desk.processor);
}
