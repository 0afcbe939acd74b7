//! Shows on a terminal that the search index is being built.

use std::time::Duration;

use indicatif::ProgressBar;
use parking_lot::Mutex;

use crate::python::{Indexing, Python};

/// The line goes to standard error, and only if that is a terminal.
pub fn show_indexing(python: &Python) {
    let line = Mutex::new(None);
    python.on_indexing(move |event| {
        let mut line = line.lock();
        let Indexing::Step { done, total, .. } = event else {
            line.take().inspect(ProgressBar::finish_and_clear);
            return;
        };
        let spinner = line.get_or_insert_with(|| {
            let spinner = ProgressBar::new_spinner();
            spinner.enable_steady_tick(Duration::from_millis(100));
            spinner
        });
        spinner.set_message(format!(
            "Indexing for this and later searches: {done} of {total} packages"
        ));
    });
}
