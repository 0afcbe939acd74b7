//! What holds for any string in any language, and the limits.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::inspection::read_string;
use super::languages::{Language, MAX_LENGTH, MAX_NESTING};
use super::literal::{HOLE, Literal};
use super::words::rows;
use crate::internals::hover_string;
use crate::python::syntax::{Span, Tree};

/// Pieces of every language, parted by `¦`.
const PIECES: &str = "a¦b¦r¦d¦f¦s¦x¦C¦Y¦H¦é¦🔥¦0¦1¦27¦99999999999999999999¦ ¦\\n¦\\\\¦\\¦\\x0¦\\N{¦\\g<¦`¦\
    (¦)¦(?¦(?P<n>¦(?P=n)¦(?<=¦(?(1)¦(?x)¦(?i:¦(?#¦[¦[^¦[!¦]¦{¦}¦{}¦{2,}¦*¦**¦+¦?¦|¦^¦$¦.¦,¦_¦-¦--¦#¦\
    :¦!¦!r¦<¦>¦=¦/¦%¦%(¦%(name)¦...¦->¦W¦ME¦QS¦min¦-MON¦WOM-1¦SME-";

fn source() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(PIECES.split('¦').collect::<Vec<_>>());
    let prefix = prop::sample::select(vec!["", "r", "b", "f", "rf"]);
    let string = (prefix, prop::collection::vec(piece, 0..8))
        .prop_map(|(prefix, pieces)| format!("{prefix}'{}'", pieces.concat()));
    prop::collection::vec(string, 1..3).prop_map(|strings| strings.join(" "))
}

fn config() -> Config {
    let rng_seed = RngSeed::Fixed(18);
    Config { cases: 400, rng_seed, failure_persistence: None, ..Config::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_string_gets_a_short_card_at_the_cursor(source in source(), cursor: prop::sample::Index) {
        for markdown in hover_string(&source, &[cursor.index(source.len())]) {
            let lines = markdown.lines().filter(|line| !line.is_empty()).count();
            prop_assert!((1..=30).contains(&lines), "{markdown}");
        }
    }

    #[test]
    fn each_character_maps_back_to_where_it_was_written(source in source()) {
        let literal = Literal::of_strings(&Tree::new(source.clone()), Span::new(0, source.len()));
        let mut offsets: Vec<_> = (0..source.len()).filter_map(|at| literal.offset_at(at)).collect();
        offsets.dedup();
        let characters = literal.value.char_indices().filter(|(_, own)| *own != HOLE);
        prop_assert_eq!(offsets, characters.map(|(offset, _)| offset).collect::<Vec<_>>());
    }
}

#[test]
fn a_string_beyond_a_limit_is_not_read() {
    let is_read =
        |pattern: &str| read_string("regex", &format!("'{pattern}'"), "", (3, 13)).is_some();
    let nested = |depth: usize| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    assert!(is_read(&nested(MAX_NESTING.most)));
    assert!(!is_read(&nested(MAX_NESTING.most + 1)));
    assert!(!is_read(&"(".repeat(MAX_LENGTH.most)));
    assert!(is_read(&"a".repeat(MAX_LENGTH.most)));
    for (name, language) in Language::all() {
        assert!(language.read(&"%".repeat(MAX_LENGTH.most + 1)).is_none(), "{name}");
    }
}

#[test]
fn tables_read_the_same_with_windows_line_ends() {
    let table = "# A comment.\n%Y\tyear\t\t2031\n\n%m\tmonth\n";
    let windows = table.replace('\n', "\r\n");
    let expected = [vec!["%Y", "year", "", "2031"], vec!["%m", "month"]];
    assert_eq!(rows(table).collect::<Vec<_>>(), expected);
    assert_eq!(rows(&windows).collect::<Vec<_>>(), expected);
}
