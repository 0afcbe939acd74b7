//! One bounded, polite download. It blocks, and it leaves the choice to be offline to its caller.

mod failure;
pub mod guard;
mod pace;

use std::collections::HashMap;
use std::error::Error;
use std::fs::File;
use std::io::{self, Read};
use std::sync::LazyLock;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use reqwest::StatusCode;
use reqwest::blocking::Response;
use reqwest::header::{self, HeaderName};
use url::Url;

pub use failure::{Cause, Failure};
pub use guard::Trust;
use pace::Pace;

const PRODUCT: &str = concat!("hoverdoc/", env!("CARGO_PKG_VERSION"));
const MAX_REDIRECTS: usize = 10;
const DEFAULT_THROTTLE: Duration = Duration::from_secs(5 * 60);
const MAX_THROTTLE: Duration = Duration::from_secs(24 * 60 * 60);
const MAX_TIMEOUT: Duration = Duration::from_secs(60 * 60);

/// A host's patience is shared by all clients of the process.
static PACE: LazyLock<Pace> = LazyLock::new(Pace::default);

/// Keeps its connections and the system's certificates until it is dropped.
pub struct Client {
    timeout: Duration,
    user_agent: String,
    /// By the host that a client is pinned to, if any.
    clients: HashMap<Option<String>, reqwest::blocking::Client>,
    listener: Listener,
}

/// Hears how many bytes have come, and of how many; 0 where the server does not say.
type Listener = Box<dyn Fn(u64, u64) + Send>;

#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    pub url: &'a Url,
    pub trust: Trust,
    /// Counted after any content encoding is undone.
    pub max_megabytes: u64,
    /// The tag of the copy that the caller has.
    pub etag: Option<&'a str>,
}

pub struct Download {
    /// Where the redirects ended.
    pub url: Url,
    pub etag: Option<String>,
    pub body: Vec<u8>,
}

impl Client {
    /// Does no I/O. The timeout covers one download with its redirects.
    pub fn new(timeout: Duration, contact: Option<&str>) -> Self {
        // Anything else would break the header, or end its comment.
        let fits = |c: &char| (c.is_ascii_graphic() || *c == ' ') && !"()\\".contains(*c);
        let contact = contact.map(|text| format!("; {text}")).unwrap_or_default();
        let contact: String = contact.chars().filter(fits).collect();
        Self {
            user_agent: format!("{PRODUCT} (documentation language server{contact})"),
            timeout: timeout.min(MAX_TIMEOUT),
            clients: HashMap::new(),
            listener: Box::new(|_, _| {}),
        }
    }

    pub fn on_progress(&mut self, listener: Listener) {
        self.listener = listener;
    }

    /// None means that the caller's copy is current.
    pub fn get(&mut self, wanted: Wanted<'_>) -> Result<Option<Download>, Failure> {
        if wanted.url.scheme() == "file" && wanted.trust == Trust::User {
            return read_file(wanted);
        }
        let mut url = wanted.url.clone();
        let mut time_left = self.timeout;
        for _ in 0..=MAX_REDIRECTS {
            let client = self.client_for(&url, wanted.trust)?;
            let turn = PACE.book(&url, Instant::now());
            std::thread::sleep(turn.map_err(|wait| throttled(&url, "it is throttled", wait))?);
            let deadline = Instant::now() + time_left;
            let mut request = client.get(url.clone()).timeout(time_left);
            if let Some(etag) = wanted.etag {
                request = request.header(header::IF_NONE_MATCH, etag);
            }
            tracing::debug!("GET {}", without_secrets(&url));
            let response = request
                .send()
                .map_err(|error| self.broken(&url, &error.without_url(), deadline))?;
            let location = text_of(&response, header::LOCATION);
            let Some(location) = location.filter(|_| response.status().is_redirection()) else {
                return self.receive(response, url, wanted, deadline);
            };
            let next = url
                .join(&location)
                .map_err(|_| Cause::BadReply.at(&url, "it redirects to no address"))?;
            url = with_credentials_of(wanted.url, next);
            time_left = deadline.saturating_duration_since(Instant::now());
        }
        let reason = format!("it redirects more than the limit of {MAX_REDIRECTS} times");
        Err(Cause::BadReply.at(wanted.url, reason))
    }

    fn receive(
        &self,
        response: Response,
        url: Url,
        wanted: Wanted<'_>,
        deadline: Instant,
    ) -> Result<Option<Download>, Failure> {
        let status = response.status();
        if status == StatusCode::NOT_MODIFIED && wanted.etag.is_some() {
            return Ok(None);
        }
        if status != StatusCode::OK {
            return Err(refusal(&response, &url));
        }
        let etag = text_of(&response, header::ETAG);
        let (mut done, all) = (0, response.content_length().unwrap_or(0));
        let count = |bytes| {
            done += bytes as u64;
            (self.listener)(done, all);
        };
        let body = read_limited(Timed(response, deadline, count), wanted.max_megabytes)
            .map_err(|error| self.broken(&url, &error, deadline))?
            .ok_or_else(|| too_large(wanted))?;
        Ok(Some(Download { url, etag, body }))
    }

    fn client_for(
        &mut self,
        url: &Url,
        trust: Trust,
    ) -> Result<reqwest::blocking::Client, Failure> {
        if !trust.allows(url) {
            return Err(Cause::Absent.at(url, "refused, as it is no public HTTPS address"));
        }
        let pinned = url.domain().filter(|_| trust == Trust::Metadata).map(str::to_owned);
        if let Some(client) = self.clients.get(&pinned) {
            return Ok(client.clone());
        }
        // Connecting to the addresses that were checked leaves DNS no second answer to give.
        // With none, only a proxy can get through.
        let addresses = match pinned {
            Some(_) => url.socket_addrs(|| None).unwrap_or_default(),
            None => Vec::new(),
        };
        if !guard::are_public(&addresses) {
            return Err(Cause::Absent.at(url, "refused, as its host has a private address"));
        }
        let builder = || {
            let builder = reqwest::blocking::Client::builder()
                .user_agent(&self.user_agent)
                .redirect(reqwest::redirect::Policy::none());
            match &pinned {
                Some(domain) => builder.resolve_to_addrs(domain, &addresses),
                None => builder,
            }
        };
        #[expect(deprecated, reason = "ring lacks post-quantum key exchange, but builds anywhere")]
        let provider = rustls::crypto::ring::default_provider();
        // An error here only says that an earlier call has installed it.
        let _ = provider.install_default();
        let client = builder()
            .build()
            // A system with no certificates can still speak plain HTTP.
            .or_else(|_| builder().tls_certs_only([]).build())
            .map_err(|error| Cause::Unreachable.at(url, root_cause(&error)))?;
        self.clients.insert(pinned, client.clone());
        Ok(client)
    }

    fn broken(&self, url: &Url, error: &(dyn Error + 'static), deadline: Instant) -> Failure {
        let reason = if Instant::now() >= deadline {
            format!(
                "it took more than the limit of {} ms (requestTimeout)",
                self.timeout.as_millis()
            )
        } else {
            format!("the connection failed: {}", root_cause(error))
        };
        Cause::Unreachable.at(url, reason)
    }
}

/// The form of an address that may be shown, logged and stored.
pub fn without_secrets(url: &Url) -> Url {
    let mut url = url.clone();
    // These fail only for addresses that cannot hold credentials.
    let _ = (url.set_username(""), url.set_password(None));
    url.set_query(None);
    url
}

/// Credentials go only to the scheme, host and port that they were written for.
pub fn with_credentials_of(owner: &Url, mut url: Url) -> Url {
    if owner.origin() == url.origin() && url.username().is_empty() {
        let _ = (url.set_username(owner.username()), url.set_password(owner.password()));
    }
    url
}

fn refusal(response: &Response, url: &Url) -> Failure {
    let status = response.status();
    let reason = format!("the server answered {status}");
    let asked = text_of(response, header::RETRY_AFTER).and_then(|text| retry_after(&text));
    let wait = match status {
        StatusCode::NOT_FOUND | StatusCode::GONE => return Cause::Absent.at(url, reason),
        StatusCode::TOO_MANY_REQUESTS => asked.or(Some(DEFAULT_THROTTLE)),
        _ => asked,
    };
    let Some(wait) = wait else {
        return Cause::BadReply.at(url, reason);
    };
    PACE.throttle(url, Instant::now() + wait);
    throttled(url, &reason, wait)
}

fn throttled(url: &Url, reason: &str, wait: Duration) -> Failure {
    Cause::Throttled(wait).at(url, format!("{reason}, with {} s to wait", wait.as_secs()))
}

fn retry_after(text: &str) -> Option<Duration> {
    let wait = match text.parse() {
        Ok(seconds) => Duration::from_secs(seconds),
        Err(_) => {
            let date = httpdate::parse_http_date(text).ok()?;
            date.duration_since(SystemTime::now()).unwrap_or_default()
        }
    };
    Some(wait.min(MAX_THROTTLE))
}

/// A file's size and time serve as its tag.
fn read_file(wanted: Wanted<'_>) -> Result<Option<Download>, Failure> {
    let unreadable = |error: io::Error| Cause::Absent.at(wanted.url, error);
    let path = wanted.url.to_file_path().unwrap_or_default();
    let facts = path.metadata().map_err(unreadable)?;
    if !facts.is_file() {
        return Err(Cause::Absent.at(wanted.url, "it is no file"));
    }
    let age = facts.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    let etag = Some(format!("{}-{}", facts.len(), age.unwrap_or_default().as_nanos()));
    if etag.as_deref() == wanted.etag {
        return Ok(None);
    }
    let body = File::open(path)
        .and_then(|file| read_limited(file, wanted.max_megabytes))
        .map_err(unreadable)?
        .ok_or_else(|| too_large(wanted))?;
    Ok(Some(Download { url: wanted.url.clone(), etag, body }))
}

fn read_limited(reader: impl Read, megabytes: u64) -> io::Result<Option<Vec<u8>>> {
    let limit = megabytes << 20;
    let mut body = Vec::new();
    reader.take(limit + 1).read_to_end(&mut body)?;
    Ok((body.len() as u64 <= limit).then_some(body))
}

fn too_large(wanted: Wanted<'_>) -> Failure {
    let reason = format!("it is larger than the limit of {} MB", wanted.max_megabytes);
    Cause::BadReply.at(wanted.url, reason)
}

fn text_of(response: &Response, name: HeaderName) -> Option<String> {
    Some(response.headers().get(name)?.to_str().ok()?.trim().to_owned())
}

fn root_cause(error: &(dyn Error + 'static)) -> String {
    let causes = std::iter::successors(Some(error), |&error| error.source());
    causes.last().unwrap_or(error).to_string()
}

/// Ends a slow drip, each drop of which comes in time. Tells the size of each drop.
struct Timed<Count>(Response, Instant, Count);

impl<Count: FnMut(usize)> Read for Timed<Count> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if Instant::now() >= self.1 {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.0.read(buffer).inspect(|bytes| (self.2)(*bytes))
    }
}

#[cfg(test)]
mod tests;
