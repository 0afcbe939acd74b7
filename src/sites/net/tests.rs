//! The guard and the pace. Only the test with a listener of its own calls the client.

use std::net::{SocketAddr, TcpListener};
use std::time::{Duration, Instant};

use url::Url;

use super::pace::Pace;
use super::{Cause, Client, Trust, Wanted, guard};

fn url(text: &str) -> Url {
    Url::parse(text).unwrap()
}

#[test]
fn only_public_https_passes() {
    let refused = "http://docs.example/ ftp://docs.example/ file:///docs https://me:pw@docs.example/ \
        https://localhost/ https://a.localhost./ https://wiki/ https://wiki.internal/ https://nas.local/ \
        https://127.1/ https://0x7f000001/ https://2130706433/ https://10.0.0.1/ https://[::1]/";
    for text in refused.split(' ') {
        assert!(!Trust::Metadata.allows(&url(text)), "{text}");
        assert!(!Trust::Bundled.allows(&url(text)), "{text}");
    }
    assert!(Trust::Metadata.allows(&url("https://docs.example:8443/a")));
    assert!(Trust::User.allows(&url("http://me:pw@wiki/")));
}

#[test]
fn one_private_answer_from_dns_refuses_the_host() {
    let address = |text: &str| SocketAddr::new(text.parse().unwrap(), 443);
    let public = ["11.0.0.1", "2a00::1", "64:ff9b::b00:1"].map(address);
    assert!(guard::are_public(&public));
    let private = "0.0.0.0 127.0.0.2 10.1.1.1 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1 \
        255.255.255.255 :: ::1 fe80::1 fd00::1 ff02::1 ::ffff:10.0.0.1 64:ff9b::7f00:1 2002:a00:1::";
    for text in private.split(' ') {
        assert!(!guard::are_public(&[public[0], address(text)]), "{text}");
    }
}

#[test]
fn a_refused_address_is_not_connected_to() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let port = listener.local_addr().unwrap().port();
    for start in ["http://127.0.0.1", "https://127.0.0.1", "https://localhost"] {
        let url = &url(&format!("{start}:{port}/objects.inv"));
        let wanted = Wanted { url, trust: Trust::Metadata, max_megabytes: 1, etag: None };
        let failure = Client::new(Duration::from_secs(1), None).get(wanted).err().unwrap();
        assert_eq!(failure.cause, Cause::Absent, "{failure}");
    }
    assert!(listener.accept().is_err());
}

#[test]
fn each_host_has_its_own_turns() {
    let (pace, now) = (Pace::default(), Instant::now());
    let (one, other) = (url("https://one.example/a"), url("https://other.example/a"));
    let waits = [&one, &one, &other, &one].map(|url| pace.book(url, now).unwrap().as_millis());
    assert_eq!(waits, [0, 300, 0, 600]);

    let minute = Duration::from_secs(60);
    pace.throttle(&one, now + minute);
    assert_eq!(pace.book(&url("https://one.example/b"), now), Err(minute));
    assert_eq!(pace.book(&one, now + minute), Ok(Duration::ZERO));
}
