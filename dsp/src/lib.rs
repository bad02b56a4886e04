//! Signal-processing components that know no instrument.
