//! Tests against the real libraries, docs and editors that `tests/setup/all` installs.

mod fixtures;
mod reference;
