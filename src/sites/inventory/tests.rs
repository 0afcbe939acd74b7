//! The inventory reader on odd rows and broken files.

use std::io::Write;

use expect_test::{Expect, expect};
use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::{Error, expand, read};

pub fn packed(rows: &str) -> Vec<u8> {
    let header = b"# Sphinx inventory version 2\r\n# Project: \n# Version: \n# with zlib\n";
    let mut encoder = ZlibEncoder::new(header.to_vec(), Compression::fast());
    encoder.write_all(rows.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn check(bytes: &[u8], expected: Expect) {
    let line = |it: super::Entry| {
        format!("{} | {} | {}.\n", it.name, it.role, expand(&it.location, &it.name))
    };
    expected.assert_eq(&read(bytes).unwrap().into_iter().map(line).collect::<String>());
}

#[test]
fn version_2() {
    let rows = "\
a.f py:function 1 old.html#$ -
a.f py:function -1 new$.html#$ -
a py:module 0 first.html#module-$ -
a py:module 0 second.html#module-$ -
two words std:term -1 glossary.html#term-two-words Two  words
index std:doc -1  Front page
python 3 thing std:label -1 x.html Title
rule of 3 std:term -1 y.html -
no.colon function 1 z.html -
no.title py:class 1 z.html
é py:data 1 é.html#$ -\r
";
    check(
        &packed(rows),
        expect![[r#"
        a | py:module | first.html#module-a.
        a.f | py:function | new$.html#a.f.
        index | std:doc | .
        python 3 thing | std:label | x.html.
        two words | std:term | glossary.html#term-two-words.
        é | py:data | é.html#é.
    "#]],
    );
}

#[test]
fn version_1() {
    let file = "# Sphinx inventory version 1\n# Project: p\n# Version: 1\na mod a.html\na.B class a.html\n";
    check(
        file.as_bytes(),
        expect![[r#"
        a | py:module | a.html#module-a.
        a.B | py:class | a.html#a.B.
    "#]],
    );
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let whole = packed("a py:module 0 a.html -\nb py:module 0 b.html -\n");
    for length in 0..whole.len() {
        assert!(read(&whole[..length]).is_err(), "cut at {length}");
    }
}

#[test]
fn many_long_rows_meet_the_limit() {
    let file = format!(
        "# Sphinx inventory version 1\n\n\n{}",
        ("x".repeat(60_000) + " a b\n").repeat(1200)
    );
    assert_eq!(read(file.as_bytes()), Err(Error::TooLarge));
}
