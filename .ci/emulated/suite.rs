//! The pinned draws and the hard cases.

#[path = "../../tests/suite/hard_cases.rs"]
mod hard_cases;
#[path = "../../tests/suite/pinned.rs"]
mod pinned;
#[path = "../../tests/suite/support/mod.rs"]
mod support;
