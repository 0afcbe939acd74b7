//! Which symbol is meant: one small file for each way to name one, or to hide one.

use serde_json::json;

use super::{open, page_of, project, server};
use crate::support::{Client, Project, assert_contains, eventually, split_cursor};

/// Each line is a page, and then a whole file with `$0`, in which `\n` is a line break.
fn check(project: &Project, server: &mut Client, extension: &str, cases: &str) {
    let mut failures = Vec::new();
    for (number, case) in cases.trim().lines().enumerate() {
        let (page, marked) = case.trim().split_once(' ').unwrap();
        let (text, line, column) = split_cursor(&marked.trim().replace("\\n", "\n")).unwrap();
        let uri = project.uri(&format!("case{number}.{extension}"));
        open(server, &uri, &text);
        let hover = server.hover(&uri, line, column);
        if page_of(&hover) != page {
            failures.push(format!("{} for {}", page_of(&hover), case.trim()));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn check_reading(files: &str, extension: &str, cases: &str) {
    let project = project(files);
    let mut server = project.server_with(json!({ "cpp.preferLanguageServer": false }));
    check(&project, &mut server, extension, cases);
}

#[test]
fn directives_and_keywords() {
    let cases = r#"
        cpp/header/vector #include <vec$0tor>
        cpp/header/cstdio # include <std$0io.h>
        cpp/preprocessor/include #inc$0lude <vector>
        cpp/preprocessor/conditional $0#ifdef X
        cpp/algorithm/sort #define ORDER(v) \\n  std::so$0rt(v.begin(), v.end())
        - #define ma$0x(a, b) a
        - #include "vec$0tor"
        - #include <boost/vec$0tor.hpp>
        cpp/keyword/constexpr const$0expr int n = 1;
        cpp/keyword/override struct A : B { void f() const over$0ride; };
        - int over$0ride = 1;
        - // std::so$0rt
        - auto s = R"x( )" std::so$0rt )x";
        cpp/algorithm/sort int n = 1'000; void f() { std::sort$0(a, b); }
    "#;
    check_reading("", "cpp", cases);
}

#[test]
fn names_through_using_and_aliases() {
    let cases = r"
        cpp/utility/optional ::std::opt$0ional<int> n;
        cpp/algorithm/sort using namespace std; void f() { so$0rt(a, b); }
        cpp/algorithm/sort using std::swap, std::sort; void f() { so$0rt(a, b); }
        cpp/chrono/duration using namespace std; using namespace chrono; sec$0onds s;
        cpp/chrono/duration namespace c = std::chrono; c::sec$0onds s;
        cpp/container/vector std::vector<int>::size_t$0ype n;
        cpp/io/c/fprintf int main() { pri$0ntf(x); }
        cpp/types/integer uint$08_t byte;
        cpp/types/NULL void* p = NU$0LL;
        - void f() { so$0rt(a, b); }
        - void f() { using namespace std; } void g() { so$0rt(a, b); }
        - void f() { boost::so$0rt(a, b); }
        - using Names = std::vector<int>; Na$0mes names;
    ";
    check_reading("", "cpp", cases);
}

#[test]
fn members_of_declared_types() {
    let cases = r"
        cpp/container/vector/erase void f(const std::vector<int>& v) { v.era$0se(it); }
        cpp/container/vector/erase void f() { std::vector<int> a(3), *v; v->era$0se(it); }
        cpp/container/list/erase std::set<int> v; void f() { std::list<int> v; v.era$0se(it); }
        cpp/container/set/erase std::set<int> v; void f(std::list<int> v) {} void g() { v.era$0se(1); }
        cpp/string/basic_string/size std::map<int, std::vector<std::string>> m; int n = m[1].at(0).si$0ze();
        cpp/container/set/size struct A { void f(); std::set<int> s; }; void A::f() { this->s.si$0ze(); }
        cpp/container/set/size std::set<int> all(); int n = all().si$0ze();
        cpp/memory/unique_ptr/reset std::unique_ptr<std::optional<int>> p; void f() { p.re$0set(); }
        cpp/utility/optional/reset std::unique_ptr<std::optional<int>> p; void f() { p->re$0set(); }
        cpp/container/vector/size struct A : std::vector<int> { int f() { return si$0ze(); } };
        cpp/container/vector/size void f() { std::vector<int> v; g(v.si$0ze\n}
        - std::set<int> v; void f() { auto v = g(); v.era$0se(1); }
        - std::set<int> v; void f() { for (auto& [k, v] : m) v.era$0se(1); }
        - std::pair<A, B> p; void f() { p.first.sw$0ap(x); }
        - std::vector<A>::iterator it; void f() { it->si$0ze(); }
        - std::string s; void f() { auto t = s + other; t.si$0ze(); }
        - template <class string> void f(string s) { s.si$0ze(); }
        - using A = B; using B = A; A a; int n = a.si$0ze();
        - struct A : A {}; A a; int n = a.si$0ze();
    ";
    check_reading("", "cpp", cases);
}

#[test]
fn namesakes_are_told_apart_by_their_arguments() {
    let cases = r"
        cpp/utility/move auto b = std::mo$0ve(f<A, B>(a, 1));
        cpp/algorithm/move auto b = std::mo$0ve(a, b, c);
        cpp/io/c/remove int n = std::rem$0ove(path);
        cpp/algorithm/remove auto b = std::rem$0ove(a, b, 0);
        cpp/locale/isspace bool b = std::issp$0ace(c, locale);
        cpp/numeric/math/abs int n; int m = std::a$0bs(n);
        cpp/container/array/get std::array<int, 1> a; int n = std::g$0et<0>(a);
        cpp/string/basic_string/swap2 std::string a, b; void f() { std::sw$0ap(a, b); }
        several int n; double x; auto m = std::a$0bs(x - n);
        several int n = std::g$0et<0>(unknown);
    ";
    check_reading("", "cpp", cases);
}

#[test]
fn the_users_own_names_get_no_hover() {
    let files = "--- own.h\n#include \"deep.h\"\n--- include/deep.h\nAPI void sort(int*);\n";
    let cases = r#"
        - using namespace std; void so$0rt(int*);
        - using namespace std; void sort(int*); void f() { so$0rt(p); }
        - using namespace std; Widget* sort(int*); void f() { so$0rt(p); }
        - using namespace std; void f(void (*sort)(int)) { so$0rt(1); }
        - using namespace std; void f() { auto sort = [] {}; so$0rt(); }
        - using namespace std; void f() { int a = g(1, 2), count; co$0unt++; }
        - using namespace std; struct A { void f() { so$0rt(); } void sort(); };
        - using namespace std; struct A : Foreign { void f() { so$0rt(); } };
        - using namespace std; void Foreign::f() { so$0rt(); }
        - using namespace std; using namespace foreign; void f() { so$0rt(a); }
        - using namespace std; enum { left, right }; int side = le$0ft;
        - using namespace std; struct vector { int x; }; vec$0tor v;
        - using namespace std;\n#define min(a, b) a\nint n = mi$0n(1, 2);
        - #include "own.h"\nusing namespace std; void f() { so$0rt(p); }
        - #include "unseen.h"\nusing namespace std; void f() { so$0rt(p); }
        cpp/container/vector #include "unseen.h"\nusing namespace std; vec$0tor<int> v;
        cpp/algorithm/sort void sort(int*); void f() { std::so$0rt(a, b); }
        - #include "unseen.h"\nvoid f() { lo$0g(text); }
        cpp/io/c/puts std::string f() { pu$0ts(text); }
        cpp/numeric/math/sin void f(double x) { g(x * si$0n(x)); }
    "#;
    check_reading(files, "cpp", cases);
}

#[test]
fn c_has_its_own_pages() {
    let cases = r#"
        c/io/fprintf int main(void) { pri$0ntf("a"); }
        c/io #include <std$0io.h>
        c/io FI$0LE *file;
        c/keyword/restrict void f(int *rest$0rict p);
        c/types/limits int n = INT_$0MAX;
        c/chrono/tm struct tm *now; int f(void) { return now->tm_ye$0ar; }
        c/memory/malloc void f(void) { int *new = mal$0loc(4); }
        - int cla$0ss;
        - void f(void) { goto ex$0it; exit: ; }
        - struct pool { void (*free)(void *); } p; void f(void) { p.fr$0ee(0); }
        - static int remove(int n); int f(void) { return rem$0ove(1); }
    "#;
    check_reading("", "c", cases);
}

#[test]
fn clangd_tells_the_c_library_from_the_users_functions() {
    let project = project("--- hidden/own.h\nint puts(int);\n--- compile_flags.txt\n-Ihidden\n");
    let cases = r#"
        c/io/puts #include <stdio.h>\nint main(void) { pu$0ts("é"); }
        c/chrono/tm #include <time.h>\nint f(void) { /* 𝄞 */ return gmtime(0)->tm_ye$0ar; }
        - #include <own.h>\nint main(void) { pu$0ts(1); }
    "#;
    check(&project, &mut server(&project, true), "c", cases);
    assert!(!project.path(".cache").exists());
}

#[test]
fn clangd_follows_edits() {
    let project = project("");
    let (uri, mut server) = (project.uri("a.cpp"), server(&project, true));
    let text = "#include <bitset>\nauto n = (std::bitset<1>() << 1).count();";
    open(&mut server, &uri, text);
    assert_eq!(page_of(&server.hover(&uri, 1, 34)), "cpp/utility/bitset/count");
    server.edit(&uri, (1, 33), (1, 38), "size");
    assert_eq!(page_of(&server.hover(&uri, 1, 34)), "cpp/utility/bitset/size");
}

#[test]
fn doctor_traces_each_step() {
    let project = project("--- a.cpp\n#include <cstdlib>\nauto n = abs(1);\n");
    let run = project.run(&["doctor", "a.cpp:2:10"]);
    for part in ["Docset", "C++20, by cpp.fallback", "clangd symbolInfo", "stdlib.h"] {
        assert_contains(&run.stdout, part);
    }
    assert_contains(
        &run.stdout,
        "function std::abs, https://en.cppreference.com/cpp/numeric/math/abs",
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_stuck_clangd_blocks_no_hover_and_ends_with_the_server() {
    use std::os::unix::fs::PermissionsExt;

    let project = project("");
    let (program, record) = (project.outside("clangd"), project.outside("record"));
    let script = format!("#!/bin/sh\necho $$ $* >{}\nexec sleep 600\n", record.display());
    project.write(&program, script);
    std::fs::set_permissions(&program, PermissionsExt::from_mode(0o755)).unwrap();
    let mut server = project.server_with(json!({ "cpp.clangdPath": program }));
    check(&project, &mut server, "cpp", "cpp/algorithm/sort auto f = std::so$0rt;");

    let read = || std::fs::read_to_string(&record).unwrap_or_default();
    eventually("clangd starts", || read().ends_with('\n'));
    assert_contains(&read(), "--background-index=false");
    let state = format!("/proc/{}/cmdline", read().split(' ').next().unwrap());
    drop(server);
    eventually("clangd ends", || std::fs::read(&state).unwrap_or_default().is_empty());
}

#[test]
fn the_workspace_cannot_name_clangd() {
    let files = "--- a.cpp\n--- bin/clangd\n--- pyproject.toml\n\
                 [tool.hoverdoc]\ncpp.clangdPath = '$ROOT/bin/clangd'\n";
    let project = project(files);
    let path = format!("bin:{}", project.path("bin").display());
    let run = project.env("PATH", path).run(&["doctor", "a.cpp:1:1"]);
    assert_contains(&run.stdout, "clangd is not on PATH");
}
