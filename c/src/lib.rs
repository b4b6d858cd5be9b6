//! The C interface. Its comments become those of `include/invariate.h`.

// The header lists these in this order.
mod draws;

mod batches;
mod rows;

mod probabilities;
mod quantiles;
mod status;

// What they share.
mod array;
mod batch;
mod boundary;
