//! What hovers and the panel show of cppreference's pages.

use expect_test::expect;
use serde_json::{Value, json};

use super::{open, project, result, server};
use crate::support::{Client, assert_contains, assert_lacks};

fn content(server: &mut Client, name: &str) -> String {
    let page = result(server, "page", json!({ "name": name, "language": "cpp" }));
    page["content"].as_str().expect(name).to_owned()
}

fn column(listings: &Value, key: &str) -> Vec<String> {
    let listings = listings.as_array().unwrap().iter();
    listings.filter_map(|it| Some(it[key].as_str()?.to_owned())).collect()
}

#[test]
fn a_card_has_the_header_the_synopsis_the_first_paragraph_and_the_link() {
    let project = project("");
    let (uri, mut server) = (project.uri("a.cpp"), server(&project, false));
    let text = "std::vector<int> v; auto i = v.erase(i);\nauto f = snprintf, g = std::find_end;\nv.erase(i, i);";
    open(&mut server, &uri, text);
    expect![[r#"
        ```cpp
        #include <vector>  // +1 overload
        iterator erase( const_iterator pos );  // (since C++11)
        ```
        Removes specified elements from the container.

        ---
        cppreference · https://en.cppreference.com/cpp/container/vector/erase · `hoverdoc show --full std::vector::erase`"#]]
    .assert_eq(&server.hover(&uri, 0, 32));
    assert_lacks(&server.hover(&uri, 1, 10), "int fprintf(");
    assert_contains(&server.hover(&uri, 1, 30), " overloads");
    assert_contains(
        &server.hover(&uri, 2, 3),
        "erase( const_iterator first, const_iterator last )",
    );
}

#[test]
fn a_name_that_shares_its_page_gets_its_own_words() {
    let project = project("");
    let cpp = json!({ "preferLanguageServer": false, "standard": "c++11" });
    let mut server = project.server_with(json!({ "cpp": cpp }));
    let cases = [
        ("a.cpp", "std::$0none_of", "for no elements", "for all elements"),
        ("a.cpp", "std::$0noboolalpha", "Disables", "Enables"),
        ("a.cpp", "std::$0find_if", "for which predicate `p`", "equal to"),
        ("a.cpp", "std::ios::$0app", "seek to the end", "constants are defined"),
        ("a.cpp", "std::$0make_unique", "added in C++14", "template<"),
        ("a.cpp", "$0return", "Terminates current function", "Not in"),
        ("a.c", "$0stderr", "the error output stream", "the input stream"),
        ("a.c", "$0INT_MAX", "`SHRT_MAX`, `INT_MAX`", "UINT_MAX"),
        ("a.c", "$0NULL", "- an integer", "Not in"),
        ("a.c", "#include <$0ctype.h>", "`isalpha`", "strlen"),
    ];
    for (file, marked, wanted, unwanted) in cases {
        let position = server.open_marked(&project.uri(file), marked);
        let hover = server.request("textDocument/hover", position);
        let text = hover["contents"]["value"].as_str().expect(marked);
        assert_contains(text, wanted);
        assert_lacks(text, unwanted);
    }
    assert_lacks(&content(&mut server, "std::sort"), "> -<");
}

#[test]
fn parameters_of_other_standards_are_left_out() {
    let project = project("");
    let page = |standard: &str, name: &str| {
        content(&mut project.server_with(json!({ "cpp.standard": standard })), name)
    };
    let (old, new) = (page("c++11", "std::sort"), page("c++17", "std::sort"));
    for later in ["execution policy", "ExecutionPolicy", "bad_alloc", "Exceptions"] {
        assert_lacks(&old, later);
        assert_contains(&new, later);
    }
    assert_contains(&old, "comparison function object");
    assert_contains(&old, "ValueSwappable");
    // A page of which nothing is in the standard still says what it is about.
    assert_contains(&page("c++11", "std::reduce"), "execution policy");
}

#[test]
fn show_takes_every_sort_of_name() {
    // In an empty environment, no package of this machine has a name `vector`.
    let project = project("");
    let environment = project.outside("environment");
    project.write(environment.join("pyvenv.cfg"), "version = 3.12.1");
    let project = project.env("VIRTUAL_ENV", environment);
    let show = |name| project.run(&["show", name]).stdout;
    assert_contains(&show("std::sort"), "void sort( RandomIt first, RandomIt last );");
    assert_contains(&show("INT_MAX"), "#include <climits>");
    assert_contains(&show("c/io/fprintf"), "#include <stdio.h>");
    assert_contains(&show("#pragma"), "cpp/preprocessor/impl");
    assert_contains(&show("std::move"), "cpp/algorithm/move");
    assert_contains(&show("std::auto_ptr"), "Not in C++20");
    assert_contains(&show("std::random_shuffle"), "Not in C++20");
    assert_contains(&project.run(&["show", "vector"]).stderr, "std::vector");
    assert_contains(&project.run(&["doctor"]).stdout, "It predates C++20");
    assert_contains(&project.run(&["show", "std::sort", "--full"]).stdout, "Complexity");
    assert_contains(&project.run(&["show", "std::sorte"]).stderr, "std::is_sorted");
}

#[test]
fn the_standard_comes_from_the_settings_or_the_project() {
    let project = project(
        r#"--- build/compile_commands.json
[{"directory": "$ROOT/build", "file": "../other.cpp", "arguments": ["c++", "-std=c++11"]},
 {"directory": "$ROOT/build", "file": "../a.cpp", "command": "c++ -std=c++17 -std=gnu++98 -c"}]"#,
    );
    let (uri, mut server) = (project.uri("a.cpp"), server(&project, false));
    open(&mut server, &uri, "std::optional<int> n;");
    let mut hover_with = |cpp: Value| {
        server.configure(json!({ "cpp": cpp, "cpp.preferLanguageServer": false }));
        server.hover(&uri, 0, 6)
    };
    assert_contains(&hover_with(json!({})), "**Not in C++98:** it was added in C++17.");
    assert_contains(&hover_with(json!({ "editorStandard": "gnu++14" })), "Not in C++14");
    let chosen = json!({ "editorStandard": "gnu++14", "standard": "c++17" });
    assert_contains(&hover_with(chosen), "class optional;");
    assert_eq!(hover_with(json!({ "hover": false })), "");
}

#[test]
fn the_panel_follows_the_standard_with_no_reload() {
    let project = project("--- a.cpp\nstd::vec$0tor<int> v;");
    let mut server = server(&project, false);
    let link = r#"data-symbol="cpp/container/vector/data"><code>data</code></a> <small>"#;
    assert_contains(&content(&mut server, "std::vector"), link);
    assert_contains(&content(&mut server, "std::sort"), "executed according to");

    server.configure(json!({ "cpp": { "standard": "c++03", "pageColors": "cppreference" } }));
    let vector = content(&mut server, "cpp/container/vector");
    assert_contains(&vector, r#"data-colors="cppreference""#);
    let algorithms = content(&mut server, "cpp/algorithm");
    assert_contains(&algorithms, "<code>find_if</code>");
    assert_lacks(&algorithms, "<code>find_if_not</code>");
    for later in [link, "ContiguousContainer", "polymorphic_allocator"] {
        assert_lacks(&vector, later);
    }
    assert_lacks(&content(&mut server, "std::sort"), "executed according to");
    let branch = json!({ "language": "cpp", "branch": "cpp/container" });
    let containers = column(&result(&mut server, "tree", branch), "label");
    assert!(containers.contains(&"std::list".into()) && !containers.contains(&"std::array".into()));
}

#[test]
fn a_page_is_found_by_position_and_by_search() {
    let project = project("");
    let (uri, mut server) = (project.uri("a.cpp"), server(&project, false));
    open(&mut server, &uri, "std::string s; int n = s.size();");
    let page = result(&mut server, "page", Client::at(&uri, 0, 26));
    assert_eq!(page["name"], "cpp/string/basic_string/size");
    expect![[r#"["C++", "Strings library", "std::basic_string"]"#]]
        .assert_eq(&format!("{:?}", column(&page["breadcrumb"], "label")));

    let mut best = |text| {
        let found = result(&mut server, "search", json!({ "text": text, "language": "cpp" }));
        column(&found, "name").remove(0)
    };
    assert_eq!(best("sort"), "cpp/algorithm/sort");
    assert_eq!(best("vector push"), "cpp/container/vector/push_back");
    assert_eq!(best("value categories"), "cpp/language/value_category");
}

#[test]
fn every_page_is_in_the_tree_and_renders_safely() {
    let project = project("");
    let mut server = server(&project, false);
    let (mut branches, mut names) = (vec![Value::Null], Vec::new());
    while let Some(branch) = branches.pop() {
        let listings = result(&mut server, "tree", json!({ "language": "cpp", "branch": branch }));
        names.extend(column(&listings, "name"));
        branches.extend(column(&listings, "branch").into_iter().map(Value::from));
    }
    let docset = crate::fixtures::installed("cppreference");
    let files = hoverdoc::internals::cpp_pages(
        &docset,
        &project.outside("cache"),
        &|path, html, markdown| {
            assert!(markdown.contains("https://en.cppreference.com/c"), "{path}");
            assert!(html.contains("CC BY-SA 3.0"), "{path}");
            for unsafe_part in ["<script", "<style", "<img", " style=\"", "href=\"javascript"] {
                assert!(!html.contains(unsafe_part), "{path} has {unsafe_part}");
            }
        },
    );
    let files = files.expect("every page can be read");
    println!("{files} pages, {} in the tree", names.len());
    // What C++20 has dropped is not in the tree.
    assert!(files > 4000 && names.len() > files - 100);
}
