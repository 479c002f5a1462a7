//! The tests that take long to compile or to run. `cargo test` leaves them out; `cargo test --test long` runs them.

#[path = "../common/mod.rs"]
mod common;

mod adaptors;
mod every_call;
mod large_inputs;
mod number_types;
mod soak;
mod stacks;
