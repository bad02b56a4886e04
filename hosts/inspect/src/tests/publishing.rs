use std::fs::{self, File};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use imago_core::{Descriptor, Event, Instrument, Setup};
use imago_testkit::heap;

use super::{Place, eventually};
use crate::publish::publish_through;
use crate::publish::service::Service;
use crate::wire::{MOST_INSTANCES, WAVEFORM_FRAMES};
use crate::{Inspector, Instance, Label};

const BLOCK_FRAMES: usize = 300;

fn bob() -> &'static Descriptor {
    imago_catalog::find("bob").unwrap()
}

fn create(descriptor: &Descriptor) -> Box<dyn Instrument> {
    descriptor.create(Setup::new(48_000.0))
}

/// A published instrument that holds a note, and a plain twin that it must match.
struct Twins {
    published: Box<dyn Instrument>,
    plain: Box<dyn Instrument>,
    heard: Vec<[f32; 2]>,
}

impl Twins {
    fn new(service: &Arc<Service>, descriptor: &'static Descriptor) -> Self {
        let mut published =
            publish_through(Arc::clone(service), create(descriptor), descriptor, "test", Label::default());
        let mut plain = create(descriptor);
        for instrument in [&mut published, &mut plain] {
            descriptor.index_of("seed").into_iter().for_each(|index| instrument.set(index, 7.0));
            instrument.send(Event::NoteOn { channel: 0, key: 57, velocity: 0.8, id: None });
        }
        Self { published, plain, heard: Vec::new() }
    }

    fn play(&mut self) {
        let input: [f32; BLOCK_FRAMES] = std::array::from_fn(|frame| (frame as f32 * 0.1).sin() * 0.3);
        let [mut left, mut right, mut plain_left, mut plain_right] = [input; 4];
        let (usage, ()) = heap::usage(|| self.published.process(&mut left, &mut right));
        assert_eq!(usage.calls, 0);
        self.plain.process(&mut plain_left, &mut plain_right);
        assert_eq!([left, right], [plain_left, plain_right]);
        self.heard.extend(left.into_iter().zip(right).map(<[f32; 2]>::from));
    }

    fn play_until_read(&mut self, inspector: &mut Inspector) -> Instance {
        eventually(|| {
            self.play();
            inspector.look().unwrap().hosts.pop()?.instances.pop().filter(|it| it.reading.is_some())
        })
    }
}

#[test]
fn everything_in_the_catalogue_tells_what_it_really_plays() {
    for descriptor in imago_catalog::ALL {
        let place = Place::new();
        let mut twins = Twins::new(&Service::start(place.folder()).unwrap(), descriptor);
        let instance = twins.play_until_read(&mut place.inspector());
        assert_eq!((&*instance.id, &*instance.format, instance.rate_hz), (descriptor.id, "test", 48_000.0));
        assert_eq!(instance.settings.len(), descriptor.params.len());
        assert!(instance.settings.iter().all(|it| it.id != "seed" || (it.value, &*it.text) == (7.0, "7")));

        let reading = instance.reading.unwrap();
        assert!(!reading.state.is_empty() && reading.load > 0.0, "{descriptor:?}");
        assert!(twins.heard.windows(WAVEFORM_FRAMES).any(|frames| frames == reading.waveform));
        let peak = |frames: &[[f32; 2]]| frames.iter().fold(0.0, |peak: f32, it| peak.max(it[1].abs()));
        assert!((peak(&reading.waveform)..=peak(&twins.heard)).contains(&reading.peak[1]));
    }
}

#[test]
fn a_sine_has_its_level() {
    let place = Place::new();
    let wobble = imago_catalog::find("wobble").unwrap();
    let mut effect = publish_through(
        Service::start(place.folder()).unwrap(),
        create(wobble),
        wobble,
        "test",
        Label::default(),
    );
    effect.set(wobble.index_of("bypass").unwrap(), 1.0);
    let mut inspector = place.inspector();
    let sine = |level: f32| (0..4800).map(move |at| level * (at as f32 * std::f32::consts::TAU / 48.0).sin());
    let mut play = || effect.process(&mut Vec::from_iter(sine(0.5)), &mut Vec::from_iter(sine(0.1)));
    (0..5).for_each(|_| play());
    let reading = eventually(|| {
        play();
        inspector.look().unwrap().hosts.pop()?.instances.pop()?.reading
    });
    for (side, level) in [0.5, 0.1].into_iter().enumerate() {
        assert!((reading.peak[side] - level).abs() < 1e-3, "{:?}", reading.peak);
        assert!((reading.rms[side] - level * 0.5_f32.sqrt()).abs() < 1e-3, "{:?}", reading.rms);
    }
}

#[test]
fn it_publishes_only_while_inspected_and_outlives_damage() {
    let place = Place::new();
    let mut twins = Twins::new(&Service::start(place.folder()).unwrap(), bob());
    twins.play();
    thread::sleep(Duration::from_millis(600));
    assert!(!place.path().exists());

    let (mut first, mut second) = (place.inspector(), place.inspector());
    assert_eq!(twins.play_until_read(&mut first).number, twins.play_until_read(&mut second).number);
    place.reports().iter().for_each(|path| _ = File::create(path));
    twins.play_until_read(&mut place.inspector());
    eventually(|| fs::remove_dir_all(place.path()).ok());
    twins.play_until_read(&mut place.inspector());

    // An inspector has no farewell, so one that stops looking is one that has crashed.
    eventually(|| {
        twins.play();
        place.reports().is_empty().then_some(())
    });
    twins.heard.clear();
    let mut inspector = place.inspector();
    let waveform = twins.play_until_read(&mut inspector).reading.unwrap().waveform;
    assert!(twins.heard.windows(WAVEFORM_FRAMES).any(|frames| frames == waveform), "it is an old one");

    eventually(|| inspector.look().unwrap().hosts.pop()?.instances.pop()?.reading.is_none().then_some(()));
    drop(twins);
    assert!(place.reports().is_empty());
}

#[test]
fn instances_beyond_the_table_play_on_and_move_up() {
    let place = Place::new();
    let (service, mut inspector) = (Service::start(place.folder()).unwrap(), place.inspector());
    let add = |_| publish_through(Arc::clone(&service), create(bob()), bob(), "crowd", Label::default());
    let mut crowd: Vec<_> = (0..MOST_INSTANCES).map(add).collect();
    let mut last = Twins::new(&service, bob());
    let host = eventually(|| {
        last.play();
        inspector.look().unwrap().hosts.pop().filter(|host| host.unlisted == 1)
    });
    assert_eq!(host.instances.len(), MOST_INSTANCES);
    crowd.pop();
    assert_eq!(last.play_until_read(&mut inspector).format, "test");
}

#[test]
fn a_scores_controls_go_by_their_own_names() {
    let (place, label, score) = (Place::new(), Label::default(), imago_catalog::find("score").unwrap());
    let piece = imago_catalog::factory_presets(score).remove(0).attachment.unwrap();
    let control = piece.content().aliases().remove(0);
    let service = Service::start(place.folder()).unwrap();
    let mut instrument = publish_through(service, create(score), score, "test", label.clone());
    instrument.set(control.index, 1.0);
    label.describe(Some(&piece));
    let mut inspector = place.inspector();
    let instance = eventually(|| inspector.look().unwrap().hosts.pop()?.instances.pop());
    let setting = &instance.settings[control.index];
    assert_eq!((&*instance.attachment, &setting.id, setting.value), (piece.name(), &control.id, control.max));
}
