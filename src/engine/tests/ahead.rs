//! The look-ahead, with a language in which every word is a name.

use std::ops::Range;

use super::*;

#[derive(Default)]
struct Words {
    /// Whether the look-ahead has come to the word `slow`, where it stays until it is cancelled.
    is_stuck: AtomicBool,
    is_stale: Arc<AtomicBool>,
}

impl Language for Words {
    fn id(&self) -> &'static str {
        "words"
    }

    fn claims(&self, _: &Document) -> bool {
        true
    }

    /// The card says who asked.
    fn hover(&self, request: &Request, offset: usize) -> Option<Answer> {
        let words = self.names_after(request, offset);
        let range = words.into_iter().find(|word| word.contains(&offset))?;
        let word = &request.document.text[range.clone()];
        assert!(!(request.is_ahead && word == "panics"));
        while request.is_ahead && word == "slow" && !request.cancelled.is_set() {
            self.is_stuck.store(true, SeqCst);
            std::thread::sleep(Duration::from_millis(1));
        }
        let asker = if request.is_ahead { "prepared" } else { "asked" };
        let is_stale = self.is_stale.clone();
        Some(Answer {
            range,
            card: Arc::new(Card { declaration: Some(asker.to_owned()), ..Card::default() }),
            linker: Arc::new(NoLinks),
            is_current: Arc::new(move || !is_stale.load(SeqCst)),
        })
    }

    fn names_after(&self, request: &Request, _: usize) -> Vec<Range<usize>> {
        let text = &request.document.text;
        let words = text.split(' ').map(|word| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            start..start + word.len()
        });
        words.collect()
    }

    fn lookup(&self, _: &Request, _: &str) -> Option<Answer> {
        None
    }
}

async fn shown(engine: &Engine, text: &str, offset: usize) -> String {
    let document = Document { text: Arc::new(text.to_owned()), ..Document::default() };
    let hover = engine.hover(engine.request(Arc::new(document)), offset, Format::Plain);
    hover.await.unwrap().map(|hover| hover.text.trim().to_owned()).unwrap_or_default()
}

async fn until(has_happened: impl Fn() -> bool) {
    let waiting = async {
        while !has_happened() {
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
    };
    tokio::time::timeout(Duration::from_secs(30), waiting).await.unwrap();
}

async fn look_ahead(engine: &Engine, text: &str) {
    assert_eq!(shown(engine, text, 0).await, "asked");
    until(|| engine.ahead.is_idle()).await;
}

#[test]
fn a_following_name_is_ready_at_once_at_each_of_its_letters() {
    with_language(Words::default(), async |engine, _| {
        let text = "one twö";
        look_ahead(engine, text).await;
        for offset in [4, 5, 6] {
            assert_eq!(shown(engine, text, offset).now_or_never().unwrap(), "prepared");
        }
        assert_eq!(shown(engine, text, 8).await, "");
    });
}

#[test]
fn any_change_outdates_what_was_prepared() {
    let changes: [fn(&Engine, &Words); 5] = [
        |engine, _| engine.change_documents(|_| {}),
        |engine, _| engine.change_workspace(|_| {}),
        |engine, _| engine.file_changed(&Url::from_file_path(std::env::temp_dir()).unwrap()),
        |engine, _| {
            engine.settings.lock().set_section(&serde_json::json!({ "keywords": false }));
        },
        |_, language| language.is_stale.store(true, SeqCst),
    ];
    for change in changes {
        with_language(Words::default(), async |engine, language| {
            look_ahead(engine, "one two").await;
            change(engine, language);
            assert_eq!(shown(engine, "one two", 4).await, "asked");
        });
    }
}

#[test]
fn no_hover_waits_for_the_look_ahead_and_an_edit_stops_it() {
    with_language(Words::default(), async |engine, language| {
        assert_eq!(shown(engine, "one slow", 0).await, "asked");
        until(|| language.is_stuck.load(SeqCst)).await;
        assert_eq!(shown(engine, "one slow", 4).await, "asked");
        engine.change_documents(|_| {});
        until(|| engine.ahead.is_idle()).await;
        assert_eq!(shown(engine, "one slow", 5).await, "asked");
        engine.change_documents(|_| {});
    });
}

#[test]
fn a_panic_ahead_costs_no_request_and_no_later_look_ahead() {
    with_language(Words::default(), async |engine, _| {
        look_ahead(engine, "one panics").await;
        assert_eq!(shown(engine, "one panics", 4).await, "asked");
        engine.change_documents(|_| {});
        look_ahead(engine, "one two").await;
        assert_eq!(shown(engine, "one two", 4).await, "prepared");
    });
}
