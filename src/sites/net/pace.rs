//! Spaces out the requests to each host.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use url::Url;

/// Read the Docs asks for fewer than four requests a second.
const INTERVAL: Duration = Duration::from_millis(300);
const LOOPBACK_INTERVAL: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct Pace {
    hosts: Mutex<HashMap<url::Origin, Host>>,
}

struct Host {
    next_turn: Instant,
    throttled_until: Instant,
}

impl Pace {
    /// Books a turn and tells how far away it is, or else how long the host stays throttled.
    pub fn book(&self, url: &Url, now: Instant) -> Result<Duration, Duration> {
        let mut hosts = self.hosts.lock();
        let host =
            hosts.entry(url.origin()).or_insert(Host { next_turn: now, throttled_until: now });
        if host.throttled_until > now {
            return Err(host.throttled_until - now);
        }
        let interval = if super::guard::is_loopback(url) { LOOPBACK_INTERVAL } else { INTERVAL };
        let turn = host.next_turn.max(now);
        host.next_turn = turn + interval;
        Ok(turn - now)
    }

    pub fn throttle(&self, url: &Url, until: Instant) {
        self.hosts.lock().insert(url.origin(), Host { next_turn: until, throttled_until: until });
    }
}
