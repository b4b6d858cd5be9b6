//! The pages under `docs/`. This module exists only in the documentation.

/// A link's first definition wins, so these stand in for the page's own links to files. Rustdoc
/// copies no pictures, so each is hidden in its place and appended instead.
macro_rules! page {
    ($name:ident $(, $picture:literal)*) => {
        /// [accuracy]: crate::manual::accuracy
        /// [method]: crate::manual::method
        /// [migrating]: crate::manual::migrating
        /// [performance]: crate::manual::performance
        /// [stability]: crate::manual::stability
        /// [streams]: crate::manual::streams
        ///
        #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
        ///
        /// <style>.docblock img { display: none } .docblock svg { max-width: 100% }</style>
        ///
        $(#[doc = include_str!(concat!("../docs/", $picture))])*
        pub mod $name {}
    };
}

page!(accuracy);
page!(method, "paper_errors.svg");
#[cfg(any(not(doctest), all(feature = "alloc", feature = "rand_08")))]
page!(migrating);
page!(performance, "speed_map.svg", "time_against_n.svg");
page!(stability);
page!(streams);

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
