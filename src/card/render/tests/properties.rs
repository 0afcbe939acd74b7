//! What holds for any docstring at all.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

use super::{Site, card, display};
use crate::card::render::{Display, Format, render, signature_views};
use crate::card::{Block, Card, Docs, Inline};
use crate::docstring::{Hints, parse, parse_signature};

/// Pieces of every markup that is read or written, parted by `¦`.
const PIECES: &str = " ¦ ¦ ¦\n¦\n¦\n\n¦\n    ¦\n  ¦\t¦\r¦a¦Kiln¦é¦🔥¦1¦1. ¦.¦,¦:¦::¦`¦``¦```¦~~~¦~¦*¦**¦_¦__¦\\¦|¦!¦[¦]¦(¦)¦\
    ](¦]: ¦<¦>¦{¦}¦$¦^¦&¦&lt;¦&#60;¦#¦# ¦- ¦-¦+¦=¦'¦\"¦> ¦>>> ¦---¦=== ===¦+--+--+¦|-|-|¦<b>¦<img src=x>¦<!--¦\
    <a@b.c>¦![a](https://p.example/a)¦[a](command:run)¦`a <javascript:run>`_¦<file:///a>¦\
    https://p.example/¦\x1b[2J¦\u{9b}¦\u{202e}¦\0¦:class:`¦:math:`¦\\frac¦:param a: ¦@return: ¦C{¦U{¦Args:¦\
    Example:¦Returns\n-------\n¦See Also\n--------\n¦.. note:: ¦.. code:: ¦.. |a| replace:: ¦|a|¦.. _a: ¦\
    !!! tip ¦.. deprecated:: ¦fire(¦ -> ";

fn markup() -> impl Strategy<Value = String> {
    let piece = prop::sample::select(PIECES.split('¦').collect::<Vec<_>>());
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

/// Any inline, as another source than a docstring might make it.
fn inline() -> impl Strategy<Value = Inline> {
    let short = || markup().prop_map(|text| text.chars().take(8).collect::<String>());
    let leaf = prop_oneof![short().prop_map(Inline::Text), short().prop_map(Inline::Code)];
    leaf.prop_recursive(2, 6, 3, move |inner| {
        let some = || prop::collection::vec(inner.clone(), 0..3);
        let url = (any::<bool>(), short());
        let url = url.prop_map(
            |(is_web, rest)| {
                if is_web { format!("https://p.example/{rest}") } else { rest }
            },
        );
        prop_oneof![
            some().prop_map(Inline::Strong),
            some().prop_map(Inline::Emphasis),
            (some(), url).prop_map(|(text, url)| Inline::Link { text, url }),
        ]
    })
}

fn with_body(body: Vec<Block>) -> Card {
    Card { docs: Docs { body, ..Docs::default() }, ..Card::default() }
}

fn events(markdown: &str) -> Parser<'_> {
    Parser::new_ext(markdown, Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH)
}

fn assert_harmless(card: &Card) {
    for (full, rich) in [(false, false), (true, true)] {
        let display = Display { full, rich, ..display() };
        let written = |format| render(card, format, &display, &Site::default());
        // An open fence would swallow this last paragraph.
        let markdown = written(Format::Markdown) + "\n\n*end*";
        for event in events(&markdown) {
            let is_harmless = match &event {
                Event::Html(_) | Event::InlineHtml(_) => false,
                Event::Start(Tag::Image { .. } | Tag::Heading { .. }) => false,
                Event::Start(Tag::CodeBlock(kind)) => *kind != CodeBlockKind::Indented,
                Event::Start(Tag::Link { dest_url, .. }) => dest_url.starts_with("http"),
                _ => true,
            };
            assert!(is_harmless, "{event:?} in {markdown:?}");
        }
        assert!(events(&markdown).any(|event| event == Event::Text("end".into())), "{markdown:?}");

        let html = written(Format::Html);
        assert!(!html.contains("<b>") && !html.contains("<img") && !html.contains("<!"), "{html}");
        assert_eq!(html.matches(" href=\"").count(), html.matches(" href=\"http").count());
        let terminal = written(Format::Terminal { width: 30, colour: false });
        for text in [markdown, html, terminal] {
            assert!(!text.contains(['\x1b', '\u{9b}', '\u{202e}', '\r', '\0']), "{text:?}");
        }
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_docstring_stays_text(text in markup()) {
        let parsed = parse(&text, Hints { docformat: None, name: "fire" });
        assert_harmless(&Card { signatures: parsed.signatures, docs: parsed.docs, ..card("", "") });
    }

    #[test]
    fn any_inlines_stay_text(inlines in prop::collection::vec(inline(), 0..5)) {
        assert_harmless(&with_body(vec![Block::Paragraph(inlines)]));
    }

    #[test]
    fn markdown_shows_text_as_it_is(text in markup()) {
        let text = text.replace(|c: char| c.is_control() || c == '\u{202e}', " ");
        let card = with_body(vec![Block::Paragraph(vec![Inline::Text(text.clone())])]);
        let display = Display { full: true, ..display() };
        let markdown = render(&card, Format::Markdown, &display, &Site::default());
        let shown: String = events(&markdown)
            .filter_map(|event| match event {
                Event::Text(text) | Event::Code(text) => Some(text.into_string()),
                _ => None,
            })
            .collect();
        prop_assert!(shown.split_whitespace().eq(text.split_whitespace()), "{markdown:?}");
    }

    #[test]
    fn any_signature_has_its_parameters_within_its_label(text in markup()) {
        let signatures = parse_signature("fire", &format!("(a: {text}, b={text})"));
        let card = Card { signatures: signatures.into_iter().collect(), ..card("", "") };
        assert_harmless(&card);
        for view in signature_views(&card, Format::Plain, &Site::default()) {
            prop_assert!(view.parameters.into_iter().all(|(at, _)| view.label.get(at).is_some()));
        }
    }
}

#[test]
fn deep_nesting_loses_nothing_and_fits_the_stack() {
    for opener in ["- ", "> ", ".. note:: ", ":author: ", "B{", "[", "**a *"] {
        let card = card("", &format!("{}core", opener.repeat(5000)));
        let display = Display { full: true, ..display() };
        assert!(render(&card, Format::Markdown, &display, &Site::default()).contains("core"));
    }
}
