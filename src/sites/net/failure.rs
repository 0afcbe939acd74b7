//! Why a download failed, and for how long that is believed.

use std::fmt::Display;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use url::Url;

const ABSENT_FOR: Duration = Duration::from_secs(3 * 24 * 60 * 60);
const UNREACHABLE_FOR: Duration = Duration::from_secs(5 * 60);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[error("{url}: {reason}")]
pub struct Failure {
    /// Without credentials.
    pub url: String,
    pub reason: String,
    pub cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cause {
    /// There is no such file, or we may not ask for it.
    Absent,
    /// The host answered, but not with the file. It may do better later.
    BadReply,
    /// The host did not answer, so its other addresses are not worth trying now.
    Unreachable,
    /// The host asked to be left alone for this long.
    Throttled(Duration),
    /// The download is good, but is held in memory only.
    Unsaved,
}

impl Cause {
    pub fn at(self, url: &Url, reason: impl Display) -> Failure {
        Failure { url: super::without_secrets(url).into(), reason: reason.to_string(), cause: self }
    }

    pub fn remembered_for(self) -> Duration {
        match self {
            Self::Absent => ABSENT_FOR,
            Self::Throttled(wait) => wait,
            Self::BadReply | Self::Unreachable | Self::Unsaved => UNREACHABLE_FOR,
        }
    }

    pub fn concerns_host(self) -> bool {
        matches!(self, Self::Unreachable | Self::Throttled(_))
    }
}
