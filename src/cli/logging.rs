//! The log on standard error.

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

use super::output;

/// Logs this crate's events down to the level that `HOVERDOC_LOG` names, or else to `usual`.
pub fn start(usual: Level) {
    let chosen = std::env::var("HOVERDOC_LOG").unwrap_or_default();
    let level = match chosen.parse() {
        _ if chosen.is_empty() => usual.into(),
        Ok(level) => level,
        Err(_) => {
            output::note(
                "HOVERDOC_LOG is ignored: expected off, error, warn, info, debug or trace",
            );
            tracing::level_filters::LevelFilter::from(usual)
        }
    };
    let lines = tracing_subscriber::fmt::layer()
        .with_writer(std::io::stderr)
        .with_target(false)
        // It would report a closed standard error on standard error, and panic.
        .log_internal_errors(false);
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), level);
    let _ = tracing_subscriber::registry().with(lines).with(ours).try_init();
}
