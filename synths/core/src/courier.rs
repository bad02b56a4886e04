//! Carries attachments to an instrument on the audio thread, and the old ones back, with no locks.

use rtrb::{Consumer, Producer, RingBuffer};

use crate::{Attachment, Descriptor, Instrument, Parcel, Setup};

/// Makes the two ends for an instance that was created with this setup.
pub fn courier(descriptor: &'static Descriptor, setup: Setup) -> (Courier, Delivery) {
    let (outgoing, incoming) = triple_buffer::TripleBuffer::default().split();
    // Each sending empties this first, so at most the parcel before and its own can be in it.
    let (returns, returned) = RingBuffer::new(2);
    (Courier { descriptor, setup, outgoing, returned }, Delivery { incoming, returns })
}

/// The end on any other thread.
pub struct Courier {
    descriptor: &'static Descriptor,
    setup: Setup,
    outgoing: triple_buffer::Input<Option<Parcel>>,
    returned: Consumer<Parcel>,
}

impl Courier {
    /// Prepares an attachment and sends it, in place of any that the audio thread has not yet taken.
    pub fn send(&mut self, attachment: Option<Attachment>) {
        let parcel = self.descriptor.prepare(attachment, self.setup);
        self.collect();
        self.outgoing.write(Some(parcel));
        *self.outgoing.input_buffer_mut() = None;
    }

    /// Drops what the instrument has given back.
    pub fn collect(&mut self) {
        while self.returned.pop().is_ok() {}
    }
}

/// The audio thread's end.
pub struct Delivery {
    incoming: triple_buffer::Output<Option<Parcel>>,
    returns: Producer<Parcel>,
}

impl Delivery {
    /// Call before each block.
    pub fn update(&mut self, instrument: &mut dyn Instrument) {
        if !self.returns.is_full()
            && self.incoming.update()
            && let Some(mut parcel) = self.incoming.output_buffer_mut().take()
        {
            instrument.attach(&mut parcel);
            _ = self.returns.push(parcel);
        }
    }
}
