//! Standards' names, titles as recent releases write them, and text that is no C++ at all.

use std::fmt::Write;
use std::fs;
use std::sync::Arc;

use expect_test::expect;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::docset::{Docset, Index, Location};
use super::reader::{File, Headers, Reader};
use super::standard::{Dialect, Standard};
use crate::cache::Cache;

/// Indexes pages that have only a path and a title.
fn index(pages: &str) -> Index {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("cpp/container")).unwrap();
    for (path, title) in pages.lines().filter_map(|it| it.trim().split_once(' ')) {
        let file = folder.path().join(format!("{path}.html"));
        let title = title.replace('<', "&lt;").replace('>', "&gt;");
        fs::create_dir_all(file.parent().unwrap()).unwrap();
        fs::write(file, format!("<title>{title} - cppreference.com</title>")).unwrap();
    }
    let location = Location::at(folder.path()).unwrap();
    Docset::open(location, &Cache::at(folder.path().join("cache"))).index
}

#[test]
fn standards_go_by_many_names() {
    let names = "c++98 gnu++2a c++2b c++latest cxx11 c89 gnu11 c2x c++ c++100 fs-ts";
    let read = |name| Standard::parse(name).map_or("-".to_owned(), |it| it.to_string());
    let standards: Vec<_> = names.split(' ').map(read).collect();
    expect!["C++98 C++20 C++23 C++26 C++11 C89 C11 C23 - - -"].assert_eq(&standards.join(" "));
}

#[test]
fn titles_give_the_names_that_the_tag_file_lacks() {
    let index = index(
        "c/header/stdio Standard library header <stdio.h>
        c/io/fprintf printf, fprintf
        c/language/type Type
        cpp/container/vector std::vector
        cpp/container/vector/begin std::vector<T,Allocator>::begin, cbegin
        cpp/container/vector/erase2 std::erase, std::erase_if(std::vector)
        cpp/container/vector_bool std::vector<bool>
        cpp/container/vector_bool/begin std::vector<bool,Allocator>::begin
        cpp/experimental/special std::beta
        cpp/keywords/for C++ keyword: for
        cpp/ranges/filter_view std::ranges::views::filter, std::ranges::filter_view
        cpp/types/NULL NULL",
    );
    let mut listing = String::new();
    for (name, entries) in [Dialect::C, Dialect::Cpp].iter().flat_map(|it| index.names(*it)) {
        for entry in entries {
            let argument = entry.argument.as_deref().unwrap_or("-");
            writeln!(listing, "{name} {:?} {} {argument}", entry.sort, entry.path).unwrap();
        }
    }
    expect![[r#"
        <stdio.h> Header c/header/stdio -
        fprintf Function c/io/fprintf -
        printf Function c/io/fprintf -
        NULL Constant cpp/types/NULL -
        for Keyword cpp/keywords/for -
        std::erase Function cpp/container/vector/erase2 std::vector
        std::erase_if Function cpp/container/vector/erase2 std::vector
        std::ranges::filter_view Function cpp/ranges/filter_view -
        std::ranges::views::filter Function cpp/ranges/filter_view -
        std::vector Class cpp/container/vector -
        std::vector::begin Function cpp/container/vector/begin -
        std::vector::cbegin Function cpp/container/vector/begin -
    "#]]
    .assert_eq(&listing);
}

const PIECES: &str = "std :: vector a b < > ( ) [ ] { } ; , : . -> * & = using namespace struct \
                      enum typedef auto final this decltype \" ' R\"( /* // # \\ \n é 1";

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), cases: 2000, ..ProptestConfig::default() })]

    #[test]
    fn any_text_is_read_without_a_panic(
        pieces in prop::collection::vec(prop::sample::select(Vec::from_iter(PIECES.split(' '))), 0..24),
    ) {
        let (text, index) = (pieces.join(" "), Index::default());
        let file = Arc::new(File::new(Arc::new(text.clone()), 0..text.len(), Dialect::Cpp));
        let reader = Reader::new(&file, &Headers::default, &index, Dialect::Cpp);
        for at in 0..file.tokens.count() {
            reader.type_name(at..file.tokens.count());
            let name = reader.library_name(at);
            prop_assert!(name.is_none_or(|name| name.starts_with("std")));
        }
    }
}
