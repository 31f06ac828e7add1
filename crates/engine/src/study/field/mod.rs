//! The one declaration of each study field: its name, type, unit, default, label and help.
//!
//! The reader, the page's form, the importers and the manual all work from it. The study itself
//! stays JSON, exactly as typed, so a half-typed field is kept; it gets its type only when it is
//! read.
//!
//! ```
//! use sigmafix_engine::study::field::{Size, length};
//! use sigmafix_engine::{fields, study::Node};
//!
//! fields! {
//!     pub static TRIPOD: TripodFields {
//!         /// The height of the instrument above its mark.
//!         height: f64 = length("Height").above_zero().example("1.55 m"),
//!         /// The standard uncertainty of centring over the mark.
//!         centring: Size = length("Centring").default(0.0),
//!     }
//! }
//!
//! let typed = serde_json::json!({"height": "155 cm"});
//! let tripod = Node::root(&typed);
//! assert_eq!(tripod.read(&TRIPOD.height)?, 1.55);
//! assert_eq!(tripod.read(&TRIPOD.centring)?, 0.0);
//! # Ok::<(), sigmafix_engine::diagnostic::Error>(())
//! ```

mod access;
mod spec;
mod types;

pub use spec::{Choice, Holds, Limits, Measured, Presence, Preset, Spec};
pub use spec::{angle, field, length, quantity};
pub use types::{Choices, Errors, FieldType, Group, List, PerAxis, Position, Readable};
pub use types::{Record, Size, Table};

use std::marker::PhantomData;
use std::ops::Deref;

/// A declared field whose value is read as a `T`. Whoever need not know the type works with its
/// [`Spec`].
pub struct Field<T> {
    pub spec: Spec,
    read_as: PhantomData<fn() -> T>,
}

impl<T: FieldType> Field<T> {
    /// Completes a declaration with what [`fields!`](crate::fields) knows of it. A shared
    /// declaration brings its own help, which a comment in the record replaces.
    pub const fn declare(name: &'static str, comment: &'static str, mut spec: Spec) -> Self {
        spec.name = name;
        spec.holds = T::HOLDS;
        if !comment.is_empty() {
            spec.help = comment.trim_ascii_start();
        }
        if !T::CHOICES.is_empty() {
            spec.choices = T::CHOICES;
        }
        Self {
            spec,
            read_as: PhantomData,
        }
    }
}

impl<T> Deref for Field<T> {
    type Target = Spec;

    fn deref(&self) -> &Spec {
        &self.spec
    }
}

/// Declares the fields of one kind of JSON object, as a static with a member for each.
///
/// A line is `name: Type = declaration`, and its comment is the field's help. Where the name in
/// JSON is no Rust name, write `room as "box": Type`. The [module](crate::study::field) has an
/// example.
#[macro_export]
macro_rules! fields {
    (
        $(#[$about:meta])*
        pub static $fields:ident: $record:ident {
            $(
                $(#[doc = $help:literal])*
                $name:ident $(as $json_name:literal)?: $type:ty = $spec:expr,
            )+
        }
    ) => {
        $(#[$about])*
        pub struct $record {
            $($(#[doc = $help])* pub $name: $crate::study::field::Field<$type>,)+
        }

        $(#[$about])*
        pub static $fields: $record = $record {
            $($name: $crate::study::field::Field::declare(
                [$($json_name,)? stringify!($name)][0],
                concat!($($help),*),
                $spec,
            ),)+
        };

        impl $crate::study::field::Record for $record {
            const FIELDS: &'static [&'static $crate::study::field::Spec] =
                &[$(&$fields.$name.spec),+];
        }
    };
}

/// Declares an enum whose variants are the choices of a field, each with its name in JSON and its
/// label.
#[macro_export]
macro_rules! choices {
    (
        $(#[$about:meta])*
        pub enum $enum:ident {
            $($(#[$note:meta])* $variant:ident = ($name:literal, $label:literal),)+
        }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $enum {
            $($(#[$note])* $variant,)+
        }

        impl $crate::study::field::Choices for $enum {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const LISTED: &'static [$crate::study::field::Choice] =
                &[$($crate::study::field::Choice::new($name, $label)),+];
        }
    };
}
