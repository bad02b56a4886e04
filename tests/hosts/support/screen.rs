//! An X display in memory, with a host's window on it and a mouse and keyboard to work it.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    ConfigureWindowAux, ConnectionExt, CreateGCAux, CreateWindowAux, EventMask, ImageFormat, InputFocus,
    Rectangle, SubwindowMode, WindowClass,
};
use x11rb::rust_connection::RustConnection;

use super::process::{output_of, require};

const SMUDGE: u32 = 0x01_02_03;

pub struct Screen {
    server: Child,
    pub display: String,
}

impl Screen {
    /// `None` when the test has to be skipped.
    pub fn start() -> Option<Self> {
        let remedy = "on Debian, `cargo xtask test` installs it";
        if !["Xvfb", "xdotool"].iter().all(|tool| require(Command::new(tool).arg("-help"), remedy)) {
            return None;
        }
        // It picks a free display, and prints the number once it is ready.
        let arguments = "-displayfd 1 -screen 0 2600x1500x24 -nolisten tcp -noreset".split(' ');
        let server = Command::new("Xvfb").args(arguments).stdout(Stdio::piped()).spawn().unwrap();
        let mut screen = Self { server, display: ":".into() };
        BufReader::new(screen.server.stdout.as_mut().unwrap()).read_line(&mut screen.display).unwrap();
        assert_eq!(screen.display.pop(), Some('\n'), "Xvfb did not start");
        Some(screen)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        // SIGTERM, unlike `Child::kill`, lets it remove its socket.
        let _ = Command::new("sh").args(["-c", "kill $0", &self.server.id().to_string()]).status();
        let _ = self.server.wait();
    }
}

pub fn xdotool(arguments: &str) {
    output_of(Command::new("xdotool").args(arguments.split(' ')));
}

#[derive(Clone, Copy, Default)]
pub struct Keys {
    pub pressed: usize,
    pub released: usize,
}

/// The window that a DAW puts around a plugin's, at the screen's top left.
pub struct HostWindow {
    connection: RustConnection,
    pub id: u32,
    pub size: [u16; 2],
}

impl HostWindow {
    pub fn open(size: [u16; 2]) -> Self {
        let (connection, screen) = RustConnection::connect(None).unwrap();
        let (id, root) = (connection.generate_id().unwrap(), connection.setup().roots[screen].root);
        let ([width, height], class) = (size, WindowClass::INPUT_OUTPUT);
        let attributes = CreateWindowAux::new()
            .event_mask(EventMask::KEY_PRESS | EventMask::KEY_RELEASE)
            .background_pixel(0);
        connection.create_window(0, id, root, 0, 0, width, height, 0, class, 0, &attributes).unwrap();
        connection.map_window(id).unwrap().check().unwrap();
        Self { connection, id, size }
    }

    pub fn resize(&mut self, size: [u16; 2]) {
        let [width, height] = size.map(u32::from);
        self.configure(ConfigureWindowAux::new().width(width).height(height));
        self.size = size;
    }

    pub fn configure(&self, changes: ConfigureWindowAux) {
        self.connection.configure_window(self.id, &changes).unwrap().check().unwrap();
    }

    /// Takes them from any editor that was clicked before.
    pub fn let_keys_follow_the_pointer(&self) {
        let focus = InputFocus::POINTER_ROOT;
        self.connection
            .set_input_focus(focus, u32::from(focus), x11rb::CURRENT_TIME)
            .unwrap()
            .check()
            .unwrap();
    }

    /// Draws over the corner of the plugin's window, where the plugin's next frame wipes it out.
    pub fn smudge(&self) {
        let (brush, corner) =
            (self.connection.generate_id().unwrap(), Rectangle { x: 0, y: 0, width: 1, height: 1 });
        let style = CreateGCAux::new().foreground(SMUDGE).subwindow_mode(SubwindowMode::INCLUDE_INFERIORS);
        self.connection.create_gc(brush, self.id, &style).unwrap();
        self.connection.poly_fill_rectangle(self.id, brush, &[corner]).unwrap().check().unwrap();
    }

    pub fn is_smudged(&self) -> bool {
        let image = self.connection.get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, 1, 1, !0);
        image.unwrap().reply().unwrap().data[..3] == SMUDGE.to_le_bytes()[..3]
    }

    /// Adds the keys that have come since the last call.
    pub fn count_keys(&self, keys: &mut Keys) {
        while let Some(event) = self.connection.poll_for_event().unwrap() {
            keys.pressed += usize::from(matches!(event, Event::KeyPress(_)));
            keys.released += usize::from(matches!(event, Event::KeyRelease(_)));
        }
    }

    /// How many windows lie in it.
    pub fn children(&self) -> usize {
        self.connection.query_tree(self.id).unwrap().reply().unwrap().children.len()
    }

    /// Row by row, as red, green and blue.
    pub fn pixels(&self) -> Vec<[u8; 3]> {
        let [width, height] = self.size;
        let image = self.connection.get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width, height, !0);
        let bytes = image.unwrap().reply().unwrap().data;
        bytes.as_chunks().0.iter().map(|&[blue, green, red, _]| [red, green, blue]).collect()
    }
}
