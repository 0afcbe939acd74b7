//! HTTPS against OpenSSL's server on loopback.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use crate::support::{Project, assert_contains};

#[test]
fn only_the_systems_certificates_are_trusted() {
    let project = Project::new("").online();
    let (key, certificate) = (project.outside("key.pem"), project.outside("certificate.pem"));
    let openssl = |arguments: &str, key_option, certificate_option| {
        let mut command = Command::new("openssl");
        command.args(arguments.split(' ')).current_dir(super::folder("requests"));
        command.arg(key_option).arg(&key).arg(certificate_option).arg(&certificate);
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("openssl: run tests/setup/all")
    };
    let request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=loopback \
                   -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
    assert!(openssl(request, "-keyout", "-out").wait().unwrap().success());
    let mut server = openssl("s_server -WWW -accept 127.0.0.1:0", "-key", "-cert");
    let mut lines = BufReader::new(server.stdout.take().unwrap()).lines().map_while(Result::ok);
    let address = lines.find_map(|line| Some(line.strip_prefix("ACCEPT ")?.to_owned())).unwrap();

    let config = format!("customLibraries = [{{ name = 'own', baseUrl = 'https://{address}/' }}]");
    project.write(project.outside("config.toml"), config);
    let unknown = project.run(&["fetch", "own"]);
    let known = project.env("SSL_CERT_FILE", &certificate).run(&["fetch", "own"]);
    server.kill().unwrap();
    server.wait().unwrap();
    assert_contains(&unknown.stderr, "invalid peer certificate");
    assert_eq!(known.status, 0, "{known:?}");
}
