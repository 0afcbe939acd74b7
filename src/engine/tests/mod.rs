//! Buffers, cells, and the sharing of hovers, with a language that the test steers.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::Duration;

use futures_util::FutureExt;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use url::Url;

use super::*;
use crate::card::{Card, NoLinks};
use crate::language::Answer;

const QUICK: usize = 0;
const SLOW: usize = 1;
const PANICS: usize = 2;

#[derive(Default)]
struct Steered {
    calls: AtomicUsize,
    is_released: AtomicBool,
    saw_cancellation: AtomicBool,
    is_stale: Arc<AtomicBool>,
}

impl Language for Steered {
    fn id(&self) -> &'static str {
        "steered"
    }

    fn claims(&self, _: &Document) -> bool {
        true
    }

    fn hover(&self, request: &Request, offset: usize) -> Option<Answer> {
        self.calls.fetch_add(1, SeqCst);
        assert_ne!(offset, PANICS);
        while offset == SLOW && !self.is_released.load(SeqCst) {
            if request.cancelled.is_set() {
                self.saw_cancellation.store(true, SeqCst);
                return None;
            }
            std::thread::sleep(Duration::from_millis(1));
        }
        let is_stale = self.is_stale.clone();
        Some(Answer {
            range: offset..offset + 1,
            card: Arc::new(Card { declaration: Some("x: int".to_owned()), ..Card::default() }),
            linker: Arc::new(NoLinks),
            is_current: Arc::new(move || !is_stale.load(SeqCst)),
        })
    }

    fn lookup(&self, _: &Request, _: &str) -> Option<Answer> {
        None
    }
}

fn with_engine(test: impl AsyncFnOnce(&Engine, &Steered)) {
    with_language(Steered::default(), test);
}

fn with_language<L: Language + 'static>(language: L, test: impl AsyncFnOnce(&Engine, &L)) {
    let language = Arc::new(language);
    let engine = Engine {
        languages: vec![language.clone()],
        ..Engine::new(Cache::at("unused".into()), Sources::with_user_file(None))
    };
    workers::runtime().unwrap().block_on(test(&engine, &language));
}

async fn hover(engine: &Engine, offset: usize) -> Result<bool, Panicked> {
    let request = engine.request(Arc::default());
    let hover = engine.hover(request, offset, Format::Markdown).await?;
    Ok(hover.is_some())
}

#[test]
fn a_hover_is_remembered_until_something_changes() {
    with_engine(async |engine, language| {
        let calls = async || {
            assert_eq!(hover(engine, QUICK).await, Ok(true));
            language.calls.load(SeqCst)
        };
        assert_eq!(calls().await, 1);
        assert_eq!(hover(engine, QUICK).now_or_never(), Some(Ok(true)));
        assert_eq!(calls().await, 1);
        let settings = serde_json::json!({ "keywords": false });
        engine.settings.lock().set_section(&settings);
        assert_eq!(calls().await, 2);
        engine.change_documents(|_| {});
        assert_eq!(calls().await, 3);
        language.is_stale.store(true, SeqCst);
        assert_eq!(calls().await, 4);
    });
}

#[test]
fn equal_hovers_share_their_work_and_hold_up_no_other() {
    with_engine(async |engine, language| {
        let mut waiting = [(); 3].map(|()| Box::pin(hover(engine, SLOW)));
        for hover in &mut waiting {
            assert_eq!(hover.now_or_never(), None);
        }
        let [cancelled, second, third] = waiting;
        drop(cancelled);
        assert_eq!(hover(engine, QUICK).await, Ok(true));
        language.is_released.store(true, SeqCst);
        assert_eq!((second.await, third.await), (Ok(true), Ok(true)));
        assert_eq!(language.calls.load(SeqCst), 2);
    });
}

#[test]
fn work_that_nobody_waits_for_is_cancelled_and_forgotten() {
    with_engine(async |engine, language| {
        assert_eq!(hover(engine, SLOW).now_or_never(), None);
        let noticed = async {
            while !language.saw_cancellation.load(SeqCst) {
                tokio::time::sleep(Duration::from_millis(1)).await;
            }
        };
        let noticed = tokio::time::timeout(Duration::from_secs(30), noticed).await;
        language.is_released.store(true, SeqCst);
        assert!(noticed.is_ok());
        assert_eq!(hover(engine, SLOW).await, Ok(true));
    });
}

#[test]
fn a_panic_costs_one_request() {
    with_engine(async |engine, _| {
        assert_eq!(hover(engine, PANICS).await, Err(Panicked));
        assert_eq!(hover(engine, QUICK).await, Ok(true));
    });
}

fn buffer(text: &str) -> Buffer {
    Buffer::new(Document { text: Arc::new(text.to_owned()), ..Document::default() })
}

#[test]
fn columns_count_in_the_chosen_encoding() {
    let buffer = buffer("a\r\n😀é=\rb");
    let offsets = |encoding| {
        [0, 1, 2, 3, 4, 6, 99].map(|column| buffer.offset(Position { line: 1, column }, encoding))
    };
    assert_eq!(offsets(Encoding::Utf8), [3, 3, 3, 3, 7, 9, 10].map(Some));
    assert_eq!(offsets(Encoding::Utf16), [3, 3, 7, 9, 10, 10, 10].map(Some));
    assert_eq!(offsets(Encoding::Utf32), [3, 7, 9, 10, 10, 10, 10].map(Some));
    let below = Position { line: 3, column: 0 };
    assert_eq!(buffer.offset(below, Encoding::Utf16), None);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_lines_after_any_edits_are_those_of_the_new_text(
        edits in prop::collection::vec(([0..5_usize, 0..5, 0..5, 0..5], "[aé😀\r\n]{0,6}"), 1..20),
    ) {
        let mut edited = buffer("");
        for ([a, b, c, d], text) in edits {
            let range = Position { line: a, column: b }..Position { line: c, column: d };
            edited.apply(Edit { range: Some(range), text }, Encoding::Utf16);
            let fresh = buffer(&edited.document.text);
            for offset in 0..=fresh.document.text.len() {
                let position = |it: &Buffer| it.position(offset, Encoding::Utf16);
                prop_assert_eq!(position(&edited), position(&fresh));
            }
        }
    }
}

#[test]
fn a_cell_has_its_notebooks_path() {
    let path = |text: &str| uri::to_path(&Url::parse(text).unwrap());
    let notebook = path("file:///c%3A/a%20b/n.ipynb");
    assert!(notebook.is_some());
    for host in ["", "//wsl%2Bdebian"] {
        let cell = format!("vscode-notebook-cell:{host}/c%3A/a%20b/n.ipynb#W0sZmlsZQ%3D%3D");
        assert_eq!(path(&cell), notebook);
    }
    assert_eq!(path("vscode-notebook-cell:Untitled-1.ipynb#W0s"), None);
    assert_eq!(path("untitled:/tmp/a.py"), None);
}
