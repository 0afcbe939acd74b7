//! Each bad reply is bounded and explained, and costs neither the hover nor a good copy.

use std::fs;
use std::io::Write;
use std::time::Duration;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{PAGE, ROWS, card, configure, doctor, files_under, good, inventory, project, served};
use crate::support::{Web, assert_contains, assert_lacks, eventually, reply};

const LINK: &str = "/api.html#pottery.Kiln.fire";

/// Meets the misbehaviour first with an empty cache, and then with a good copy.
#[track_caller]
fn check_with(settings: &str, misbehave: impl Fn(&Web), explanation: &str) {
    for has_copy in [false, true] {
        let (web, project) = served();
        if has_copy {
            assert_eq!(project.run(&["fetch", "pottery"]).status, 0);
        }
        configure(&project, &web.url, settings);
        misbehave(&web);
        let fetch = project.run(&["fetch", "pottery"]);
        assert_eq!(fetch.status, 2, "{fetch:?}");
        assert_contains(&fetch.stderr, explanation);
        assert_contains(&doctor(&project), explanation);
        let card = card(&project);
        assert_contains(&card, "Heats the pieces.");
        assert_eq!(card.contains(LINK), has_copy, "{card}");
    }
}

#[track_caller]
fn check(answer: Vec<u8>, explanation: &str) {
    let misbehave = |web: &Web| {
        let answer = answer.clone();
        web.answer(move |_| answer.clone());
    };
    check_with("requestTimeout = 30000", misbehave, explanation);
}

#[test]
fn forbidden() {
    check(reply(403, &[], "Access denied"), "403 Forbidden");
}

#[test]
fn too_many_requests() {
    check(reply(429, &["Retry-After: 120"], ""), "429 Too Many Requests, with 120 s to wait");
}

#[test]
fn captcha_with_status_200() {
    check(reply(200, &[], "<html>Are you human?</html>\n"), "captcha");
}

#[test]
fn empty_file() {
    check(reply(200, &[], ""), "the file is empty");
    check(reply(200, &[], inventory("")), "lists nothing");
}

#[test]
fn cut_file() {
    let whole = inventory(ROWS);
    check(reply(200, &[], &whole[..whole.len() - 6]), "cut short");
}

#[test]
fn cut_connection() {
    let whole = reply(200, &[], inventory(ROWS));
    check(whole[..whole.len() - 6].to_vec(), "the connection failed");
}

#[test]
fn redirect_loop() {
    check(reply(302, &["Location: /objects.inv"], ""), "limit of 10 times");
}

#[test]
fn slow_drip() {
    let drip = |web: &Web| {
        web.handle(|_, stream| {
            let mut sent = stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n");
            while sent.is_ok() {
                std::thread::sleep(Duration::from_millis(30));
                sent = stream.write_all(b"#");
            }
        });
    };
    check_with("requestTimeout = 300", drip, "limit of 300 ms");
}

#[test]
fn bomb_in_the_inventory() {
    check(reply(200, &[], inventory(vec![b'x'; 1 << 20])), "unpacks to more than the limit");
}

#[test]
fn bomb_in_the_content_encoding() {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(&vec![0; 17 << 20]).unwrap();
    check(reply(200, &["Content-Encoding: gzip"], encoder.finish().unwrap()), "limit of 16 MB");
}

#[test]
fn bad_pages_lose_no_good_copy() {
    let deep = "<div>".repeat(5000);
    let pages = [
        ("<html><body>Are you human?</body></html>", "captcha"),
        (&PAGE[..PAGE.len() - 30], "cut short"),
        (r#"<meta http-equiv="refresh" content="0; url=api.html">"#, "limit of 3 stub pages"),
        (
            r#"<meta http-equiv="refresh" content="0; url=file:///api.html">"#,
            "between a folder and a server",
        ),
        (&deep, "limit of 1000 elements"),
    ];
    let web = Web::new(good);
    let project = project(&web.url, "docScraping = true\ncacheTTL.inventoryDays = 0");
    assert_eq!(project.run(&["fetch", "pottery"]).status, 0);
    for (page, explanation) in pages {
        let page = reply(200, &[], page);
        web.answer(move |request| match request.path.as_str() {
            "/api.html" => page.clone(),
            _ => good(request),
        });
        assert_contains(&project.run(&["fetch", "pottery"]).stderr, explanation);
        assert_contains(&doctor(&project), explanation);
        assert_contains(&card(&project), "Never open the door");
    }
}

/// A file in the folder's place stops even the superuser, whom no permission does.
#[test]
fn a_cache_that_cannot_be_written() {
    let (_web, project) = served();
    project.write(project.outside("cache"), "");
    assert_contains(&project.run(&["fetch", "pottery"]).stderr, "could not be saved");
    assert_contains(&doctor(&project), "downloads cannot be saved");
    let mut server = project.server();
    eventually("the copy in memory serves", || project.hover_in(&mut server).contains(LINK));
}

/// A limit on the size of files fails a write half way, as a full disk does. Unless its signal is
/// ignored, it kills the process there.
#[cfg(unix)]
#[test]
fn a_full_disk_and_a_kill_in_mid_write() {
    let (web, project) = served();
    assert_eq!(project.run(&["fetch", "pottery"]).status, 0);
    let rows: String =
        (0..500).map(|n| format!("pottery.f{n} py:function 1 new.html#$ -\n")).collect();
    web.answer(move |_| reply(200, &[], inventory(&rows)));
    for (prelude, status) in [("", None), ("trap '' XFSZ;", Some(2))] {
        let product = project.command();
        let output = std::process::Command::new("sh")
            .args(["-c", &format!("{prelude} ulimit -c 0; ulimit -f 4; exec \"$0\" fetch pottery")])
            .arg(product.get_program())
            .envs(product.get_envs().filter_map(|(name, value)| Some((name, value?))))
            .current_dir(project.root())
            .output()
            .unwrap();
        assert_eq!(output.status.code(), status, "{output:?}");
        assert_contains(&card(&project), LINK);
    }
    assert_contains(&doctor(&project), "could not be saved");
}

#[test]
fn a_damaged_cache_gives_no_wrong_link_and_mends() {
    let (_web, project) = served();
    project.run(&["fetch", "pottery"]);
    for file in files_under(&project.outside("cache")) {
        fs::write(&file, fs::read_to_string(&file).unwrap().replace("api.html", "bad.html"))
            .unwrap();
    }
    assert_lacks(&card(&project), "bad.html");
    project.run(&["fetch", "pottery"]);
    assert_contains(&card(&project), LINK);
}
