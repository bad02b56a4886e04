//! An editor in a test window, between a host that records and an engine that plays.

use std::cell::{Cell, RefCell};
use std::path::{Path, PathBuf};
use std::time::Duration;

use egui::{
    Event, Modifiers, MouseWheelSource, MouseWheelUnit, PointerButton, Pos2, Rect, Role, Shape, TouchPhase,
    Vec2,
};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use imago_core::{Attachment, Descriptor, Instrument, Param, Probe, Setup};
use imago_editor::{AttachmentStatus, Editor, FileRequest, Host};

pub const FRAME_S: f32 = 0.02;
pub const RATE_HZ: f32 = 48_000.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(usize),
    Set(usize, f32),
    End(usize),
}

/// Fails the test at once if a gesture is out of order.
pub struct Recorder {
    pub values: RefCell<Vec<f32>>,
    pub preset: RefCell<Option<String>>,
    pub attachment: RefCell<AttachmentStatus>,
    /// The file dialog that is open.
    pub request: RefCell<Option<FileRequest>>,
    /// Whether it records changes without applying them, like a host whose audio thread is late.
    pub is_late: Cell<bool>,
    /// A parameter that the host modulates, and where to.
    pub modulated: Cell<Option<(usize, f32)>>,
    zoom_percent: Cell<u16>,
    calls: RefCell<Vec<Call>>,
    open: Cell<Option<usize>>,
}

impl Host for Recorder {
    fn value(&self, index: usize) -> f32 {
        self.values.borrow()[index]
    }

    fn modulated_value(&self, index: usize) -> Option<f32> {
        self.modulated.get().filter(|it| it.0 == index).map(|it| it.1)
    }

    fn zoom_percent(&self) -> u16 {
        self.zoom_percent.get()
    }

    fn set_zoom_percent(&self, percent: u16) {
        self.zoom_percent.set(percent);
    }

    fn begin_gesture(&self, index: usize) {
        assert_eq!(self.open.replace(Some(index)), None, "a gesture began inside another");
        self.calls.borrow_mut().push(Call::Begin(index));
    }

    fn set(&self, index: usize, value: f32) {
        assert_eq!(self.open.get(), Some(index), "a value was set outside its gesture");
        if !self.is_late.get() {
            self.values.borrow_mut()[index] = value;
        }
        self.calls.borrow_mut().push(Call::Set(index, value));
    }

    fn end_gesture(&self, index: usize) {
        assert_eq!(self.open.take(), Some(index), "a gesture ended that had not begun");
        self.calls.borrow_mut().push(Call::End(index));
    }

    fn preset_name(&self) -> Option<String> {
        self.preset.borrow().clone()
    }

    fn set_preset_name(&self, name: &str) {
        self.preset.replace(Some(name.into()));
    }

    fn attachment(&self) -> AttachmentStatus {
        self.attachment.borrow().clone()
    }

    fn choose_file(&self, request: FileRequest) {
        self.request.replace(Some(request));
        self.attachment.borrow_mut().is_busy = true;
    }

    fn set_attachment(&self, current: Option<Attachment>) {
        self.attachment.replace(AttachmentStatus { current, ..AttachmentStatus::default() });
    }
}

/// A piece of text on the screen.
#[derive(Debug)]
pub struct Text {
    pub text: String,
    pub ink: Rect,
    pub is_cut: bool,
}

pub struct Rig {
    pub descriptor: &'static Descriptor,
    pub window: Harness<'static, (Editor, Recorder)>,
    pub instrument: Box<dyn Instrument>,
    probe: Probe,
    /// What the instrument has been given.
    attached: Option<Attachment>,
}

impl Rig {
    pub fn bob() -> Self {
        Self::new(&imago_bob::BOB)
    }

    pub fn new(descriptor: &'static Descriptor) -> Self {
        Self::with_folder(descriptor, None)
    }

    pub fn with_folder(descriptor: &'static Descriptor, presets: Option<PathBuf>) -> Self {
        let (probe, monitor) = imago_core::monitor(descriptor);
        let host = Recorder {
            values: RefCell::new(descriptor.defaults()),
            preset: RefCell::default(),
            attachment: RefCell::default(),
            request: RefCell::default(),
            is_late: Cell::default(),
            modulated: Cell::default(),
            zoom_percent: Cell::new(100),
            calls: RefCell::default(),
            open: Cell::default(),
        };
        let window =
            open_window(descriptor, (Editor::new(descriptor, monitor).with_preset_folder(presets), host));
        Self { descriptor, window, instrument: descriptor.create(Setup::new(RATE_HZ)), probe, attached: None }
    }

    /// Closes the window and opens a new one on the same editor.
    pub fn reopened(self) -> Self {
        let (mut editor, host) = self.window.into_state();
        editor.close(&host);
        Self { window: open_window(self.descriptor, (editor, host)), ..self }
    }

    pub fn host(&self) -> &Recorder {
        &self.window.state().1
    }

    pub fn wants_keyboard(&self) -> bool {
        self.window.state().0.wants_keyboard()
    }

    /// The host's calls since the last time of asking.
    pub fn calls(&self) -> Vec<Call> {
        self.host().calls.take()
    }

    pub fn index(&self, id: &str) -> usize {
        self.descriptor.index_of(id).unwrap()
    }

    pub fn param(&self, id: &str) -> &'static Param {
        &self.descriptor.params[self.index(id)]
    }

    pub fn value(&self, id: &str) -> f32 {
        self.host().value(self.index(id))
    }

    /// Changes a parameter from the host's side.
    pub fn automate(&mut self, id: &str, value: f32) {
        self.host().values.borrow_mut()[self.index(id)] = value;
        self.window.step();
    }

    /// The calls of one gesture that sets one value.
    pub fn gesture(&self, id: &str, value: f32) -> [Call; 3] {
        let index = self.index(id);
        [Call::Begin(index), Call::Set(index, value), Call::End(index)]
    }

    pub fn find(&self, role: Role, name: &str) -> Pos2 {
        self.window.get_by_role_and_label(role, name).rect().center()
    }

    pub fn knob(&self, id: &str) -> Pos2 {
        self.find(Role::Slider, self.param(id).name)
    }

    pub fn send(&mut self, event: Event) {
        self.window.event(event);
        self.window.step();
    }

    pub fn button(&mut self, pos: Pos2, pressed: bool) {
        if self.window.ctx.pointer_hover_pos() != Some(pos) {
            self.send(Event::PointerMoved(pos));
        }
        self.send(Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        });
    }

    pub fn click_at(&mut self, position: Pos2) {
        self.button(position, true);
        self.button(position, false);
        self.window.run_steps(2);
    }

    /// A press and a release within one frame, as a trackpad gives them.
    pub fn tap_at(&mut self, pos: Pos2) {
        self.send(Event::PointerMoved(pos));
        let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
        self.window.input_mut().events.extend([true, false].map(|pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers,
        }));
        self.window.run_steps(2);
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.button(from, true);
        (1..=4).for_each(|quarter| self.send(Event::PointerMoved(from.lerp(to, quarter as f32 / 4.0))));
        self.button(to, false);
        self.window.step();
    }

    /// Turns the wheel where the pointer is.
    pub fn wheel(&mut self, ticks: f32) {
        let (unit, phase, source) = (MouseWheelUnit::Line, TouchPhase::Move, MouseWheelSource::Unknown);
        self.send(Event::MouseWheel {
            unit,
            delta: Vec2::Y * ticks,
            phase,
            source,
            modifiers: Modifiers::NONE,
        });
    }

    pub fn click(&mut self, role: Role, name: &str) {
        self.click_at(self.find(role, name));
    }

    pub fn open_browser(&mut self) {
        self.click(Role::ComboBox, "Presets");
    }

    /// For what another thread does.
    pub fn wait_for(&mut self, is_done: impl Fn(&Self) -> bool) {
        let came_about = (0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(50));
            self.window.run_steps(2);
            is_done(self)
        });
        assert!(
            came_about,
            "waited in vain, with {:?}",
            self.texts().iter().map(|it| &it.text).collect::<Vec<_>>()
        );
    }

    /// One frame, this long after the last.
    pub fn skip(&mut self, seconds: f64) {
        self.window.input_mut().time = Some(self.window.ctx.input(|input| input.time) + seconds);
        self.window.step();
    }

    pub fn wait(&mut self, seconds: f32) {
        self.window.run_steps((seconds / FRAME_S).round() as usize);
    }

    /// Answers the open file dialog, as the plugin would.
    pub fn pick_file(&mut self, path: &Path) {
        let request = self.host().request.take().expect("no dialog is open");
        let result = (request.work)(path);
        let current = result.clone().ok().flatten().or(self.host().attachment().current);
        self.host().attachment.replace(AttachmentStatus { current, is_busy: false, error: result.err() });
        self.window.run_steps(2);
    }

    /// Gives the engine the parameters, the attachment and the editor's events.
    pub fn update_engine(&mut self) {
        let current = self.host().attachment().current;
        let is_same = self.attached.as_ref().zip(current.as_ref()).map(|(old, new)| old.is_same(new));
        if !is_same.unwrap_or(self.attached.is_none() && current.is_none()) {
            let prepare = self.descriptor.attachment.unwrap().prepare;
            self.instrument.attach(&mut prepare(current.clone(), Setup::new(RATE_HZ)));
            self.attached = current;
        }
        for (index, value) in self.window.state().1.values.borrow().iter().enumerate() {
            self.instrument.set(index, *value);
        }
        self.probe.deliver(self.instrument.as_mut());
    }

    /// Runs the engine beside the editor.
    pub fn play(&mut self, seconds: f32) {
        self.update_engine();
        for _ in 0..(seconds / FRAME_S).round() as usize {
            // An effect hears a saw.
            let [mut left, mut right] =
                [std::array::from_fn::<_, 960, _>(|frame| (frame % 240) as f32 / 480.0 - 0.25); 2];
            self.instrument.process(&mut left, &mut right);
            self.hear(&left, &right);
        }
    }

    /// Shows the editor a block as if the engine had made it.
    pub fn hear(&mut self, left: &[f32], right: &[f32]) {
        self.wakes(left, right);
        self.window.step();
    }

    /// The same with no frame. Returns whether the plugin would draw one.
    pub fn wakes(&mut self, left: &[f32], right: &[f32]) -> bool {
        self.probe.observe(self.instrument.as_ref(), left, right)
    }

    pub fn texts(&self) -> Vec<Text> {
        let mut texts = Vec::new();
        for clipped in &self.window.output().shapes {
            collect_texts(&clipped.shape, clipped.clip_rect, &mut texts);
        }
        texts
    }

    pub fn shows(&self, part: &str) -> bool {
        self.texts().iter().any(|text| text.text.contains(part))
    }
}

fn collect_texts(shape: &Shape, clip: Rect, texts: &mut Vec<Text>) {
    match shape {
        Shape::Vec(shapes) => shapes.iter().for_each(|shape| collect_texts(shape, clip, texts)),
        Shape::Text(text) if !text.galley.text().is_empty() => {
            let ink = text.visual_bounding_rect();
            texts.push(Text {
                text: text.galley.text().into(),
                ink,
                is_cut: text.galley.elided || !clip.contains_rect(ink),
            });
        }
        _ => {}
    }
}

fn open_window(descriptor: &Descriptor, state: (Editor, Recorder)) -> Harness<'static, (Editor, Recorder)> {
    // The harness keeps a margin of 8 points.
    let builder =
        Harness::builder().with_size(Editor::size(descriptor) + Vec2::splat(16.0)).with_step_dt(FRAME_S);
    let mut window =
        builder.build_ui_state(|ui, (editor, host): &mut (Editor, Recorder)| editor.ui(ui, host), state);
    let context = window.ctx.clone();
    window.state_mut().0.open(&context);
    window.run_steps(2);
    window
}
