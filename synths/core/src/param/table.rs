//! Turns one declaration into both the parameter table and the engine's typed struct.

use super::Param;

/// A typed struct of all of an instrument's parameters. [`params!`](crate::params) implements it.
pub trait ParamSet: Copy + Send + 'static {
    /// The parameters in panel order.
    const TABLE: &'static [Param];

    /// Builds the struct from one value for each row of the table.
    fn from_values(values: &[f32]) -> Self;

    /// Changes the field of one row.
    fn set(&mut self, index: usize, value: f32);
}

/// A type that a field of a [`ParamSet`] can have.
pub trait FromValue {
    /// Converts a value that [`Param::clamp`] has passed.
    fn from_value(value: f32) -> Self;
}

impl FromValue for f32 {
    fn from_value(value: f32) -> Self {
        value
    }
}

impl FromValue for bool {
    fn from_value(value: f32) -> Self {
        value >= 0.5
    }
}

impl FromValue for i32 {
    fn from_value(value: f32) -> Self {
        value as i32
    }
}

impl FromValue for usize {
    fn from_value(value: f32) -> Self {
        value as usize
    }
}

impl Param {
    /// Fills in what [`params!`](crate::params) knows from the declaration's place.
    #[doc(hidden)]
    pub const fn declared(self, id: &'static str, group: &'static str, help: &'static str) -> Self {
        let help = if help.is_empty() { self.help } else { help.trim_ascii() };
        assert!(!help.is_empty(), "a parameter needs a doc comment: it is the user's help");
        Self { id, group, help, ..self }
    }
}

/// Declares an instrument's parameters. A field's name is the id and its doc comment is the help.
///
/// ```
/// use imago_core::{Param, ParamSet, params};
///
/// params! {
///     /// The settings of a beep.
///     pub struct BeepParams {
///         "Tone" {
///             /// How high it is.
///             pitch: f32 = Param::hertz("Pitch", 20.0, 2000.0, 440.0),
///         }
///         "Output" {
///             volume: f32 = Param::VOLUME,
///         }
///     }
/// }
///
/// assert_eq!(BeepParams::default().pitch, 440.0);
/// assert_eq!(BeepParams::TABLE[0].help, "How high it is.");
/// ```
#[macro_export]
macro_rules! params {
    (
        $(#[$meta:meta])*
        $visibility:vis struct $name:ident {
            $($group:literal { $($(#[doc = $help:literal])* $id:ident: $type:ty = $param:expr,)+ })+
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        $visibility struct $name {
            $($($(#[doc = $help])* pub $id: $type,)+)+
        }

        impl $crate::ParamSet for $name {
            const TABLE: &'static [$crate::Param] =
                &[$($($param.declared(stringify!($id), $group, concat!($($help),*)),)+)+];

            fn from_values(values: &[f32]) -> Self {
                #[allow(non_camel_case_types)]
                enum Row { $($($id,)+)+ }
                assert_eq!(values.len(), Self::TABLE.len(), "one value for each parameter");
                Self { $($($id: $crate::FromValue::from_value(values[Row::$id as usize]),)+)+ }
            }

            fn set(&mut self, index: usize, value: f32) {
                #[allow(non_camel_case_types)]
                enum Row { $($($id,)+)+ }
                $($(if index == Row::$id as usize {
                    self.$id = $crate::FromValue::from_value(value);
                })+)+
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($($id: $crate::FromValue::from_value($param.default),)+)+ }
            }
        }
    };
}

/// Declares an enum that a parameter chooses from. Projects store the position, so the list is fixed once
/// it is released.
///
/// ```
/// imago_core::choices! {
///     /// A waveform.
///     pub enum Wave { Sine = "sine", Saw = "saw", }
/// }
///
/// assert_eq!(Wave::Saw.param("Wave").format(2.0), "saw");
/// ```
#[macro_export]
macro_rules! choices {
    ($(#[$meta:meta])* $visibility:vis enum $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $visibility enum $name {
            $($(#[$doc])* $variant,)+
        }

        impl $name {
            /// Every choice, in order.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The parameter value that selects this choice.
            pub const fn value(self) -> f32 {
                self as i32 as f32 + 1.0
            }

            /// A parameter with this choice as its default.
            pub const fn param(self, name: &'static str) -> $crate::Param {
                $crate::Param::choice(name, &[$($text),+], self.value() as i32)
            }
        }

        impl $crate::FromValue for $name {
            fn from_value(value: f32) -> Self {
                Self::ALL[(value as usize).clamp(1, Self::ALL.len()) - 1]
            }
        }
    };
}
