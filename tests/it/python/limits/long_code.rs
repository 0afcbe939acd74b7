//! Code that is long, as generated and old code is, and the list of the limits.

use std::fs;
use std::path::Path;

use regex_lite::Regex;

use super::check;
use crate::support::{Project, assert_contains, assert_lacks};

const CLASSES: &str =
    "class A:\n    def go(self): 'Of A.'\nclass B(A):\n    def go(self): 'Of B.'\n";
const IS_B: &str = "  #=> Of B. && !Of A. && !guess\n";

/// `pattern` so many times, with `#` counting up.
fn times(count: usize, pattern: &str) -> String {
    (0..count).map(|number| pattern.replace('#', &number.to_string())).collect()
}

#[test]
fn what_is_known_of_a_value_lasts() {
    let others = times(2_000, "    y# = 1\n");
    let items = times(1_000, "    z[#] = 1\n");
    check(&format!(
        "{CLASSES}class C:\n    a: A\nz = A()\n\
         def f(x: A, c: C):\n    assert isinstance(x, B)\n    c.a = B()\n    z = B()\n\
         {others}{items}    x.go{IS_B}    c.a.go{IS_B}    z.go{IS_B}"
    ));
}

#[test]
fn many_nones_hide_no_value() {
    let methods = times(300, "    def m#(self): self.x = None\n");
    let (returns, arms) =
        (times(40, "    if n == #: return None\n"), times(40, "if n#: v = None\n"));
    let nones = times(40, "None, ");
    check(&format!(
        "{CLASSES}class C:\n{methods}    def z(self): self.x = B()\nC().x.go{IS_B}\
         def f(n):\n{returns}    return B()\nf(0).go{IS_B}\
         v = B()\n{arms}v.go{IS_B}\
         [{nones}B()][40].go{IS_B}"
    ));
}

#[test]
fn long_unions_and_tuples_keep_all_their_parts() {
    let values = times(40_000, "'s#',");
    let (classes, union) = (times(60, "class K#: ...\n"), times(60, "K# | "));
    let first = times(40, "A(), ");
    check(&format!(
        "from typing import Literal\n{CLASSES}{classes}Long = Literal[{values}]\n\
         def f(x: Long, y: list[Long | B], z: {union}B):\n\
         \x20   x.count  #=> str.count && !guess\n\
         \x20   x.upper().count  #=> str.count && !guess\n\
         \x20   y[0].go{IS_B}    z.go{IS_B}\
         ({first}B())[40].go{IS_B}"
    ));
}

#[test]
fn a_distant_ancestor_gives_its_text() {
    let chain: String = (0..110).map(|n| format!("class C{}(C{n}): ...\n", n + 1)).collect();
    check(&format!(
        "class C0:\n    def go(self): 'Goes.'\n{chain}C110().go  #=> Goes.\n\
         class D(C110):\n    def go(self): ...\nD().go  #=> Goes.\n"
    ));
}

#[test]
fn doctor_tells_where_an_inherited_member_is_defined() {
    let project = Project::new(&format!("{CLASSES}class C(B): ...\nC().go"));
    assert_contains(&project.run(&["doctor", "main.py:6:5"]).stdout, "defined as main.B.go");
}

#[test]
fn a_limit_gives_no_wrong_answer_and_is_named() {
    let far = times(20_001, "    y = 1\n");
    let table = times(200, "A(), ");
    let blocks: String = (0..120).map(|n| format!("{}if 1:\n", " ".repeat(n))).collect();
    for (code, limit) in [
        (format!("def f(x: A):\n    assert isinstance(x, B)\n{far}    x.go"), "20000 statements"),
        (format!("(B(), {table}B())[201].go"), "100 items"),
        (format!("{blocks}{}B().go", " ".repeat(120)), "100 blocks"),
    ] {
        let text = format!("{CLASSES}{code}");
        let project = Project::new(&text);
        let (count, last) = (text.lines().count(), text.lines().last().unwrap());
        let place = format!("main.py:{count}:{}", last.len());
        assert_contains(&project.run(&["doctor", &place]).stdout, &format!("the limit of {limit}"));
        let hover = project.run(&["hover", &place]).stdout;
        assert!(!hover.contains("Of A.") || hover.contains("uess"), "{limit}: {hover}");
    }
    let project = Project::new("import huge\nhuge.name");
    project.write("huge.py", "#".repeat(17 << 20));
    assert_contains(&project.run(&["doctor", "main.py:2:7"]).stdout, "bytes of a document");
    let project = Project::new("import json\njson.dumps(1).upper");
    assert_lacks(&project.run(&["doctor", "main.py:2:16"]).stdout, "Limit met");
}

fn sources(folder: &Path) -> String {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &Path| match path.extension().is_some_and(|ending| ending == "rs") {
        true => fs::read_to_string(path).unwrap(),
        false if path.is_dir() => sources(path),
        false => String::new(),
    };
    paths.map(|path| read(&path)).collect()
}

#[test]
fn each_limit_is_in_the_manual() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_to_string(root.join("docs/limits.md")).unwrap();
    let (code, mut count) = (sources(&root.join("src")), 0);
    let mut missing = Vec::new();
    for found in Regex::new(r#"Limit::new\(\s*([^,]+),\s*"(.*)""#).unwrap().captures_iter(&code) {
        let number = |text: &str| text.replace(['_', ','], "").trim().parse::<usize>().ok();
        let (base, shift) = found[1].split_once("<<").unwrap_or((&found[1], "0"));
        let most = number(base).zip(number(shift)).map(|(base, shift)| base << shift);
        let row = manual.lines().find_map(|line| line.strip_prefix(&format!("| {} |", &found[2])));
        let listed = row.and_then(|row| number(row.split('|').next()?));
        // A number that is given by a name cannot be compared.
        if listed.is_none() || most.is_some() && listed != most {
            missing.push(format!("| {} | {} |", &found[2], &found[1]));
        }
        count += 1;
    }
    assert!(missing.is_empty() && count > 30, "docs/limits.md lacks:\n{}", missing.join("\n"));
}
