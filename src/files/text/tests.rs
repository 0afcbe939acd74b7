//! Files in every encoding, and things that are not files.

use super::*;

#[track_caller]
fn check(bytes: &[u8], expected: &str) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    assert_eq!(read(file.path()).unwrap(), expected);
}

#[test]
fn utf8_keeps_its_line_ends_and_loses_its_mark() {
    check(b"", "");
    check("é\r\n\x0c\rb\n".as_bytes(), "é\r\n\x0c\rb\n");
    check("\u{feff}é".as_bytes(), "é");
    check("\u{feff}# coding: latin-1\né".as_bytes(), "# coding: latin-1\né");
}

#[test]
fn utf16_is_read_with_or_without_a_mark() {
    for text in ["\u{feff}é = '😀'", "x = '😀'"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(to_bytes).collect();
            check(&bytes, text.trim_start_matches('\u{feff}'));
        }
    }
}

#[test]
fn a_coding_line_names_the_encoding() {
    let cases: [(&str, &[u8], &str); 8] = [
        ("# -*- coding: latin-1 -*-\n", b"\xe9", "é"),
        ("#!/bin/python\r\n# coding=iso8859_15\r\n", b"\xa4", "€"),
        ("\n# vim: set fileencoding=cp1251 :\n", b"\xff", "я"),
        ("# coding: euc_jp-unix\n", b"\xa4\xa2", "あ"),
        ("# coding: cp932\r", b"\x82\xa0", "あ"),
        ("# coding: utf-16\n", "é".as_bytes(), "é"),
        ("# coding: no-such\n", "é".as_bytes(), "é"),
        ("x = 1\n# coding: latin-1\n", "é".as_bytes(), "é"),
    ];
    for (head, bytes, text) in cases {
        check(&[head.as_bytes(), bytes].concat(), &format!("{head}{text}"));
    }
}

#[test]
fn a_stray_byte_costs_only_itself() {
    check(b"a\xffb\xc3\xa9", "a\u{fffd}bé");
}

#[test]
fn a_file_over_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_BYTES as u64 + 1).unwrap();
    let message = read(file.path()).unwrap_err().to_string();
    assert_eq!(message, "16777217 bytes is over the limit of 16 MiB");
}

#[cfg(unix)]
#[test]
fn a_pipe_or_a_folder_is_refused_at_once() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("pipe.py");
    let made = std::process::Command::new("mkfifo").arg(&pipe).status();
    assert!(made.unwrap().success());
    for path in [&pipe, folder.path()] {
        assert_eq!(read(path).unwrap_err().to_string(), "not a regular file");
    }
}
