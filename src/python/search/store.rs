//! One corpus in SQLite: a table of symbols, and an FTS5 index of their words.
//!
//! A word is indexed as its stem behind a digit that tells where it stands (`1drop` in a name,
//! `3drop` in a summary). So FTS5 keeps no positions, and a lookup reads only ids.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, OpenFlags, OptionalExtension, Result, params};
use rustc_hash::FxHashSet;

use super::corpus::About;
use super::entry::{Entry, Signals, last_part, split_name};
use super::tasks;
use super::words::{self, Stems};
use crate::limits::Limit;

const POSITION_BITS: u32 = MAX_ENTRIES.most.ilog2();
/// A power of two, since an id has room for a position below it.
const MAX_ENTRIES: Limit = Limit::new(1 << 22, "indexed symbols of one distribution");
/// Sorts after every character, so that it ends the range of the texts with a given start.
const LAST_CHARACTER: char = char::MAX;

const TABLES: &str = "
    CREATE TABLE IF NOT EXISTS state (fingerprint INTEGER);
    CREATE TABLE IF NOT EXISTS units (id INTEGER PRIMARY KEY, key TEXT, about TEXT);
    CREATE TABLE IF NOT EXISTS symbols (
        id INTEGER PRIMARY KEY, key TEXT, name TEXT, aliases TEXT, summary TEXT,
        bases TEXT, members INTEGER, origin TEXT
    );
    CREATE INDEX IF NOT EXISTS symbols_by_key ON symbols (key);
    CREATE VIRTUAL TABLE IF NOT EXISTS words
        USING fts5(text, content='', contentless_delete=1, detail=none, tokenize=ascii);
    CREATE VIRTUAL TABLE IF NOT EXISTS vocabulary USING fts5vocab(words, row);
";

/// A symbol's unit, its position there, and its signals, from the high bits to the low.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(i64);

/// Where a word stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name = 1,
    /// In the name of its class, module or package.
    Path = 2,
    Summary = 3,
    Description = 4,
}

pub struct Store(Connection);

impl Id {
    fn new(unit: i64, position: usize, signals: i64) -> Self {
        Self((unit << POSITION_BITS | position as i64) << Signals::BITS | signals)
    }

    pub fn unit(self) -> i64 {
        self.0 >> (POSITION_BITS + Signals::BITS)
    }

    pub fn signals(self) -> Signals {
        self.0.into()
    }

    fn all_of(unit: i64) -> RangeInclusive<i64> {
        Self::new(unit, 0, 0).0..=Self::new(unit + 1, 0, 0).0 - 1
    }
}

/// Reading.
impl Store {
    /// Creates no file. `patience` is how long another process's update is waited for.
    pub fn open(path: &Path, patience: Duration) -> Result<Self> {
        let flags = OpenFlags::default().difference(OpenFlags::SQLITE_OPEN_CREATE);
        let connection = Connection::open_with_flags(path, flags)?;
        connection.busy_timeout(patience)?;
        Ok(Self(connection))
    }

    /// From here on, all that is read is of one moment. None if the store is new.
    pub fn begin_reading(&self) -> Result<Option<i64>> {
        self.0.execute_batch("BEGIN")?;
        self.fingerprint()
    }

    pub fn fingerprint(&self) -> Result<Option<i64>> {
        if !self.0.table_exists(None, "state")? {
            return Ok(None);
        }
        self.0.query_row("SELECT fingerprint FROM state", [], |row| row.get(0)).optional()
    }

    pub fn units(&self) -> Result<BTreeMap<i64, About>> {
        let mut statement = self.0.prepare("SELECT id, about FROM units")?;
        let rows = statement.query_map([], |row| {
            let about = serde_json::from_str(row.get_ref(1)?.as_str()?);
            Ok((
                row.get(0)?,
                about.map_err(|error| rusqlite::types::FromSqlError::Other(error.into()))?,
            ))
        })?;
        rows.collect()
    }

    /// The symbols that have a stem in this field.
    pub fn with_word(&self, field: Field, stem: &str, mut visit: impl FnMut(Id)) -> Result<()> {
        let mut statement = self.0.prepare_cached("SELECT rowid FROM words WHERE words MATCH ?")?;
        let mut rows = statement.query([format!("\"{}{stem}\"", field as u8)])?;
        while let Some(row) = rows.next()? {
            visit(Id(row.get(0)?));
        }
        Ok(())
    }

    /// The stems in summaries that have this start, each with how many symbols use it.
    pub fn stems_starting(&self, start: &str) -> Result<Vec<(String, i64)>> {
        let query = "SELECT substr(term, 2), doc FROM vocabulary WHERE term >= ? AND term < ?";
        let first = format!("{}{start}", Field::Summary as u8);
        let mut statement = self.0.prepare_cached(query)?;
        let range = params![first, format!("{first}{LAST_CHARACTER}")];
        statement.query_map(range, |row| Ok((row.get(0)?, row.get(1)?)))?.collect()
    }

    /// The symbols whose folded last names have this start, in the order of those.
    pub fn with_key_starting(&self, start: &str, visit: impl FnMut(&str, Id)) -> Result<()> {
        self.with_keys(start, &format!("{start}{LAST_CHARACTER}"), visit)
    }

    pub fn with_key(&self, key: &str, mut visit: impl FnMut(Id)) -> Result<()> {
        self.with_keys(key, key, |_, id| visit(id))
    }

    fn with_keys(&self, first: &str, last: &str, mut visit: impl FnMut(&str, Id)) -> Result<()> {
        let query = "SELECT key, id FROM symbols WHERE key BETWEEN ? AND ?";
        let mut statement = self.0.prepare_cached(query)?;
        let mut rows = statement.query([first, last])?;
        while let Some(row) = rows.next()? {
            visit(row.get_ref(0)?.as_str()?, Id(row.get(1)?));
        }
        Ok(())
    }

    /// The folded name and the id of each of the `count` members of a class.
    pub fn members(&self, class: Id, count: u32) -> Result<Vec<(String, Id)>> {
        let query = "SELECT key, id FROM symbols WHERE id > ? LIMIT ?";
        let mut statement = self.0.prepare_cached(query)?;
        let rows =
            statement.query_map(params![class.0, count], |row| Ok((row.get(0)?, Id(row.get(1)?))));
        rows?.collect()
    }

    /// The entry, without its description.
    pub fn entry(&self, id: Id) -> Result<Entry> {
        let query =
            "SELECT name, aliases, summary, bases, members, origin FROM symbols WHERE id = ?";
        self.0.prepare_cached(query)?.query_row([id.0], |row| {
            let list = |column| -> Result<_> {
                Ok(row.get_ref(column)?.as_str()?.split_whitespace().map(str::to_owned).collect())
            };
            Ok(Entry {
                name: row.get(0)?,
                aliases: list(1)?,
                signals: id.signals(),
                summary: row.get(2)?,
                description: String::new(),
                bases: list(3)?,
                members: row.get(4)?,
                origin: row.get(5)?,
            })
        })
    }
}

/// Writing. All of an update is one transaction, so nobody ever sees half of it.
impl Store {
    /// Waits for any other process's update, and gives the id and key of each unit.
    pub fn begin_update(&self) -> Result<Vec<(i64, String)>> {
        self.0.execute_batch("PRAGMA cache_size = -16000; BEGIN IMMEDIATE")?;
        self.0.execute_batch(TABLES)?;
        let mut statement = self.0.prepare("SELECT id, key FROM units")?;
        statement.query_map([], |row| Ok((row.get(0)?, row.get(1)?)))?.collect()
    }

    pub fn remove_unit(&self, unit: i64) -> Result<()> {
        let (first, last) = Id::all_of(unit).into_inner();
        let words =
            "DELETE FROM words WHERE rowid IN (SELECT id FROM symbols WHERE id BETWEEN ? AND ?)";
        self.0.prepare_cached(words)?.execute([first, last])?;
        self.0
            .prepare_cached("DELETE FROM symbols WHERE id BETWEEN ? AND ?")?
            .execute([first, last])?;
        self.0.prepare_cached("DELETE FROM units WHERE id = ?")?.execute([unit]).map(drop)
    }

    /// `words` holds what [`words_of`] gave for each entry.
    pub fn add_unit(
        &self,
        key: &str,
        about: &About,
        entries: &[Entry],
        words: &[String],
    ) -> Result<()> {
        let about = serde_json::to_string(about).unwrap_or_default();
        let unit = self
            .0
            .prepare_cached("INSERT INTO units VALUES (NULL, ?, ?)")?
            .insert([key, &about])?;
        let mut add_symbol =
            self.0.prepare_cached("INSERT INTO symbols VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
        let mut add_words =
            self.0.prepare_cached("INSERT INTO words (rowid, text) VALUES (?, ?)")?;
        for (position, (entry, words)) in MAX_ENTRIES.take(entries.iter().zip(words)).enumerate() {
            let id = Id::new(unit, position, entry.signals.into()).0;
            let (key, aliases) = (words::fold(last_part(&entry.name)), entry.aliases.join(" "));
            let (bases, members) = (entry.bases.join(" "), entry.members);
            let row =
                params![id, key, entry.name, aliases, entry.summary, bases, members, entry.origin];
            add_symbol.execute(row)?;
            add_words.execute(params![id, words])?;
        }
        Ok(())
    }

    pub fn commit(&self, fingerprint: i64) -> Result<()> {
        self.0.execute("DELETE FROM state", [])?;
        self.0.execute("INSERT INTO state VALUES (?)", [fingerprint])?;
        self.0.execute_batch("COMMIT")
    }
}

/// The text that FTS5 gets for an entry. The description adds only the words that are new.
pub fn words_of(entry: &Entry, stems: &mut Stems) -> String {
    let (path, name) = split_name(&entry.name);
    let whole_name = words::fold(name);
    let holders = entry.aliases.iter().map(|alias| last_part(split_name(alias).0));
    let path = holders.fold(path.to_owned(), |path, holder| path + " " + holder);
    let fields = [
        (Field::Name, name),
        (Field::Name, &whole_name),
        (Field::Summary, &entry.summary),
        (Field::Path, &path),
    ];
    let tasks = tasks::of(entry).map(|phrase| (Field::Summary, phrase));
    let fields = fields.into_iter().chain(tasks).chain([(Field::Description, &*entry.description)]);
    let (mut text, mut seen) = (String::new(), FxHashSet::default());
    for (field, source) in fields {
        for run in words::runs(source).filter(|run| run.len() <= words::MAX_LENGTH) {
            for stem in stems.of(run) {
                if seen.insert(stem.clone()) || matches!(field, Field::Summary | Field::Path) {
                    text.extend(
                        [char::from(b'0' + field as u8)]
                            .into_iter()
                            .chain(stem.chars())
                            .chain([' ']),
                    );
                }
            }
        }
    }
    text
}
