//! Tests against the real libraries, docs and editors that `tests/setup/all` installs.

mod docstrings;
mod fixtures;
mod reference;
