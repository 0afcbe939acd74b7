//! Keeps addresses that the user did not choose away from their machine and network.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};

use url::{Host, Url};

const PRIVATE_DOMAINS: [&str; 7] =
    ["localhost", "local", "localdomain", "internal", "lan", "home", "arpa"];

/// Who chose an address, which decides where it and its redirects may lead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trust {
    /// The user's own settings: any host, or a local file.
    User,
    /// The bundled table: public HTTPS, wherever the user's DNS puts it.
    Bundled,
    /// A package's metadata: public HTTPS, at a public IP address.
    Metadata,
}

impl Trust {
    pub fn allows(self, url: &Url) -> bool {
        match self {
            Self::User => matches!(url.scheme(), "http" | "https"),
            Self::Bundled | Self::Metadata => is_public_https(url),
        }
    }
}

pub fn is_public_https(url: &Url) -> bool {
    let is_public = match url.host() {
        Some(Host::Domain(domain)) => {
            let labels = domain.trim_end_matches('.').rsplit_once('.');
            labels.is_some_and(|(_, top)| !PRIVATE_DOMAINS.contains(&top))
        }
        Some(Host::Ipv4(address)) => is_public_v4(address),
        Some(Host::Ipv6(address)) => is_public_v6(address),
        None => false,
    };
    is_public && url.scheme() == "https" && url.username().is_empty() && url.password().is_none()
}

/// Whether a name that resolves to these may be connected to.
pub fn are_public(addresses: &[SocketAddr]) -> bool {
    addresses.iter().all(|address| match address.ip() {
        IpAddr::V4(address) => is_public_v4(address),
        IpAddr::V6(address) => is_public_v6(address),
    })
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(domain)) => domain == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

fn is_public_v4(address: Ipv4Addr) -> bool {
    let is_reserved = matches!(
        address.octets(),
        [0 | 224.., ..] | [100, 64..=127, ..] | [192, 0, 0, _] | [198, 18 | 19, ..]
    );
    !(is_reserved
        || address.is_private()
        || address.is_loopback()
        || address.is_link_local()
        || address.is_documentation())
}

fn is_public_v6(address: Ipv6Addr) -> bool {
    let embedded =
        |high: u16, low: u16| is_public_v4((u32::from(high) << 16 | u32::from(low)).into());
    match address.segments() {
        // IPv4 in disguise: mapped, NAT64 and 6to4.
        [0, 0, 0, 0, 0, 0xffff, high, low]
        | [0x64, 0xff9b, 0, 0, 0, 0, high, low]
        | [0x2002, high, low, ..] => embedded(high, low),
        [0x2001, 0..=0x1ff | 0xdb8, ..] => false,
        [first, ..] => (0x2000..0x3fff).contains(&first),
    }
}
