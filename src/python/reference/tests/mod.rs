//! Tests of the static map. `tests/real/reference.rs` runs its examples and checks its anchors.

mod entries;
mod roles;
