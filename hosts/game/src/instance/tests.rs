use imago_core::{Descriptor, Instrument, Kind, Parcel, Picture, Transport};

use super::*;

/// Plays a steady level until its first note.
struct Brittle;

impl Instrument for Brittle {
    fn set(&mut self, _: usize, _: f32) {}
    fn send(&mut self, _: Event) {
        panic!("it broke");
    }
    fn set_transport(&mut self, _: Transport) {}
    fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        left.fill(0.5);
        right.fill(0.5);
    }
    fn attach(&mut self, _: &mut Parcel) {}
    fn reset(&mut self) {}
    fn is_silent(&self) -> bool {
        false
    }
    fn rate_hz(&self) -> f32 {
        48_000.0
    }
    fn draw(&self, _: &mut dyn Picture) {}
}

static BRITTLE: Descriptor =
    Descriptor::of_instrument::<()>("", "", "", Kind::Instrument, &[], |_| Box::new(Brittle));
static STILLBORN: Descriptor =
    Descriptor::of_instrument::<()>("", "", "", Kind::Instrument, &[], |_| panic!("it never began"));
static OFFERS: [Offer; 2] = [Offer::new(&BRITTLE), Offer::new(&STILLBORN)];

#[test]
fn a_panic_becomes_an_error_and_silence() {
    let (instance, mut block) = (Instance::of(&OFFERS[0], 48_000).unwrap(), [0.0; 8]);
    instance.render(&mut block, 2).unwrap();
    assert_eq!(block, [0.5; 8]);
    instance.note_on(60, 1.0).unwrap();
    let error = instance.mix(&mut block, 2, Presence::Heard).unwrap_err();
    assert!(error.kind() == ErrorKind::Internal && error.message().ends_with("it broke"), "{error}");
    assert_eq!(block, [0.0; 8]);
    assert_eq!((instance.render(&mut block, 2), block), (Err(Error::SILENCED), [0.0; 8]));
    assert!(Instance::of(&OFFERS[1], 48_000).is_err_and(|error| error.message().ends_with("it never began")));
}

#[test]
fn a_second_renderer_is_turned_away() {
    let instance = Instance::of(&OFFERS[0], 48_000).unwrap();
    let _first = instance.renderer().unwrap();
    assert_eq!(instance.render(&mut [0.0; 2], 2).unwrap_err().kind(), ErrorKind::Busy);
}
