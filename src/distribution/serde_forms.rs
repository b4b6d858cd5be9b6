//! The stored forms: the parameters as the user gave them, loaded through the constructors.
//!
//! Stored data must open in every later release, so names and the order of fields and variants
//! are fixed. `tests/suite/stored_forms.rs` pins them.

/// Implements serde's two traits for `$law` by way of `$form`. A generic type names its inner law
/// in the brackets.
macro_rules! stored_as {
    ([$($inner:ident)?] $law:ty, $form:ty, |$this:ident| $store:expr, |$stored:ident| $load:expr) => {
        #[cfg(feature = "serde")]
        impl<$($inner: serde::Serialize)?> serde::Serialize for $law {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $this = self;
                serde::Serialize::serialize(&$store, serializer)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de, $($inner: $crate::CountDistribution + serde::Deserialize<'de>)?> serde::Deserialize<'de> for $law {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let $stored: $form = serde::Deserialize::deserialize(deserializer)?;
                Result::<Self, $crate::Error>::map_err($load, serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use stored_as;

/// Gives `Debug` and a stored form to a law whose `new` takes these parameters, and that has a method
/// for each.
macro_rules! shown_and_stored {
    ($law:ident { $($name:ident: $type:ty),* }) => {
        impl core::fmt::Debug for $law {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($law))$(.field(stringify!($name), &self.$name()))*.finish()
            }
        }

        #[cfg(feature = "serde")]
        mod stored {
            #[derive(serde::Serialize, serde::Deserialize)]
            #[serde(deny_unknown_fields)]
            pub(super) struct $law { $(pub $name: $type),* }
        }

        $crate::distribution::stored_as!([] $law, stored::$law,
            |law| stored::$law { $($name: law.$name()),* },
            |form| Self::new($(form.$name),*));
    };
}
pub(crate) use shown_and_stored;
