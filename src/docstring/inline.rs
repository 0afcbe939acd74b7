//! Markup inside a paragraph: reStructuredText, Markdown and Epytext at once.

use super::lines::{is_dotted_name, is_word, split_at, split_last_run, split_run};
use super::{Markup, Reader, roles};
use crate::card::{Inline, plain_text};

/// How far a closing mark is looked for. It keeps text full of unclosed marks linear.
const REACH: usize = 600;

impl Reader<'_> {
    pub fn inlines(self, text: &str) -> Vec<Inline> {
        let Some(reader) = self.deeper().filter(|_| self.markup != Markup::Plain) else {
            return vec![Inline::Text(text.to_owned())];
        };
        let mut scanner = Scanner { reader, text, start: 0, at: 0, found: Vec::new() };
        scanner.run();
        scanner.found
    }

    /// The text with its markup taken off.
    pub fn plain(self, text: &str) -> String {
        if !text.contains(['`', '\\', '{', '*']) {
            return text.to_owned();
        }
        plain_text(&self.inlines(text))
    }
}

struct Scanner<'a> {
    reader: Reader<'a>,
    text: &'a str,
    /// Where the text begins that is not yet in `found`.
    start: usize,
    at: usize,
    found: Vec<Inline>,
}

impl<'a> Scanner<'a> {
    fn run(&mut self) {
        while let Some(&byte) = self.text.as_bytes().get(self.at) {
            let claimed = match byte {
                b'`' => self.backticks(),
                b'*' => self.stars(),
                b'_' => self.dunder().or_else(|| self.named_link()).or_else(|| self.underscores()),
                b'[' => self.footnote().or_else(|| self.markdown_link()),
                b'<' => self.angle_brackets(),
                b'{' => self.epytext(),
                b':' => self.url(),
                b'|' => self.substitution(),
                b'$' => self.dollar_math(),
                b'%' => self.placeholder(),
                b'\\' => self.escape(),
                _ => None,
            };
            self.at += usize::from(claimed.is_none());
        }
        self.push_text(self.text.get(self.start..).unwrap_or_default());
    }

    /// The unclaimed text before the cursor, as far as it is in reach.
    fn behind(&self) -> &'a str {
        let start = self.text.ceil_char_boundary(self.at.saturating_sub(REACH));
        let start = start.max(self.start);
        self.text.get(start..self.at).unwrap_or_default()
    }

    fn ahead(&self) -> &'a str {
        let end = self.text.floor_char_boundary(self.at + REACH);
        self.text.get(self.at..end).unwrap_or_default()
    }

    fn follows_word(&self) -> bool {
        split_at(self.text, self.at).0.ends_with(is_word)
    }

    /// Claims `back` bytes before the cursor and all that is ahead of it but `rest`.
    fn claim(&mut self, back: usize, rest: &str, with: impl IntoIterator<Item = Inline>) {
        let before = self.text.get(self.start..self.at.saturating_sub(back));
        self.push_text(before.unwrap_or_default());
        self.at += self.ahead().len().saturating_sub(rest.len()).max(1);
        self.start = self.at;
        for inline in with {
            match inline {
                Inline::Text(text) => self.push_text(&text),
                other => self.found.push(other),
            }
        }
    }

    fn emit(&mut self, back: usize, rest: &str, inline: Inline) -> Option<()> {
        self.claim(back, rest, [inline]);
        Some(())
    }

    fn push_text(&mut self, text: &str) {
        match self.found.last_mut() {
            _ if text.is_empty() => {}
            Some(Inline::Text(last)) => last.push_str(text),
            _ => self.found.push(Inline::Text(text.to_owned())),
        }
    }

    fn link(&self, title: &str, url: &str) -> Inline {
        Inline::Link { text: self.reader.inlines(title), url: url.split_whitespace().collect() }
    }

    fn backticks(&mut self) -> Option<()> {
        let (ticks, inside) = split_run(self.ahead(), |c| c == '`');
        let role = roles::name_before(self.behind());
        // Miscounted backticks are a common slip, so a single one may close a longer run.
        let closed = closed_by(inside, ticks).or_else(|| closed_by(inside, "`"));
        let closed = closed.filter(|(content, _)| ticks.len() > 1 || !is_old_quote(content));
        let Some((content, rest)) = closed else {
            return self.old_quotes(inside).or_else(|| {
                self.at += ticks.len();
                Some(())
            });
        };
        let content = if ticks.len() == 1 { content.trim_end_matches('`') } else { content };
        if let Some((role, length)) = role {
            let (found, rest) = roles::read(role, content, rest);
            self.claim(length, rest, found);
            return Some(());
        }
        if ticks.len() > 1 {
            return self.emit(0, rest, code(content.trim()));
        }
        let (underscores, after) = split_run(rest, |c| c == '_');
        if underscores.is_empty() || after.starts_with(is_word) {
            return self.emit(0, rest, roles::unmarked(content));
        }
        let (title, target) = roles::title_and_target(content);
        let named = self.reader.targets.url(target.trim_end_matches('_'));
        let url = named.or(title.and(Some(target))).unwrap_or_default();
        let title = title.filter(|title| !title.is_empty());
        self.emit(0, after, self.link(title.unwrap_or(target), url))
    }

    /// `` `name' ``, as older parts of the standard library quote.
    fn old_quotes(&mut self, inside: &str) -> Option<()> {
        let (content, rest) = split_run(inside, |c| c != '\'' && c != '`');
        let (quotes, rest) = split_run(rest, |c| c == '\'');
        if quotes.is_empty() || content.is_empty() || rest.starts_with(is_word) {
            return None;
        }
        self.emit(0, rest, code(content))
    }

    fn stars(&mut self) -> Option<()> {
        let (stars, inside) = split_run(self.ahead(), |c| c == '*');
        let follows_operand = self.follows_word() || self.behind().ends_with([')', ']', '*']);
        if follows_operand || stars.len() > 3 || inside.starts_with([' ', ',', ')', '.', '\'']) {
            return None;
        }
        let closed = closed_by(inside, stars).filter(|(content, rest)| {
            !rest.starts_with(is_word)
                && !content.ends_with(['(', '\\', '*', '\''])
                && content.matches('`').count() % 2 == 0
                && self.reader.markup != Markup::Epytext
        });
        if let Some((content, rest)) = closed {
            let content = self.reader.inlines(content);
            return match stars.len() {
                1 => self.emit(0, rest, Inline::Emphasis(content)),
                _ => self.emit(0, rest, Inline::Strong(content)),
            };
        }
        let (name, rest) = split_run(inside, is_word);
        (!name.is_empty()).then_some(())?;
        self.emit(0, rest, Inline::Code(format!("{stars}{name}")))
    }

    /// `__name__` and `x.__len__()`, which Markdown would print in bold.
    fn dunder(&mut self) -> Option<()> {
        let ahead = self.ahead();
        if !ahead.starts_with("__") || self.follows_word() {
            return None;
        }
        let in_name = |c| is_word(c) || c == '.';
        let name = split_run(ahead, in_name).0.trim_end_matches('.');
        name.contains(char::is_alphanumeric).then_some(())?;
        let owner = split_last_run(self.behind(), in_name).1;
        let rest = split_at(ahead, name.len()).1;
        let (call, rest) = split_at(rest, if rest.starts_with("()") { 2 } else { 0 });
        let whole = format!("{owner}{name}{call}");
        self.emit(owner.len(), rest, Inline::Code(whole))
    }

    /// Markdown's `_emphasis_`. A single word is more often a name, such as `_fields_`.
    fn underscores(&mut self) -> Option<()> {
        const STRESSED: [&str; 8] = ["not", "must", "only", "all", "any", "never", "always", "may"];
        let (content, rest) = self.ahead().strip_prefix('_')?.split_once('_')?;
        let is_prose = content.starts_with(char::is_alphabetic)
            && content.ends_with(char::is_alphabetic)
            && content.chars().all(|c| c.is_alphabetic() || " -'".contains(c))
            && (content.contains(' ') || STRESSED.contains(&content.to_lowercase().as_str()));
        (is_prose && !self.follows_word() && !rest.starts_with(is_word)).then_some(())?;
        self.emit(0, rest, Inline::Emphasis(vec![Inline::Text(content.to_owned())]))
    }

    /// `name_`, where the docstring defines that target.
    fn named_link(&mut self) -> Option<()> {
        let rest = self.ahead().strip_prefix('_')?;
        (!rest.starts_with(is_word)).then_some(())?;
        let name = split_last_run(self.behind(), |c| is_word(c) || c == '-').1;
        let url = self.reader.targets.url(name)?;
        self.emit(name.len(), rest, self.link(name, url))
    }

    fn footnote(&mut self) -> Option<()> {
        let inside = self.ahead().strip_prefix('[')?;
        let (label, rest) = split_run(inside, |c| is_word(c) || "#*-.".contains(c));
        let rest = rest.strip_prefix("]_")?;
        (!rest.starts_with(is_word)).then_some(())?;
        self.emit(0, rest, Inline::Text(format!("[{label}]")))
    }

    /// `[title](url)`, `[title][target]` and `[name][]`. A picture becomes a link to it.
    fn markdown_link(&mut self) -> Option<()> {
        // `table[row](x)` and `table[row][column]` are code.
        (!self.follows_word() && !self.behind().ends_with([']', ')'])).then_some(())?;
        let (title, rest) = balanced(self.ahead(), b'[', b']')?;
        let picture = usize::from(self.behind().ends_with('!'));
        if let Some((inside, rest)) = balanced(rest, b'(', b')') {
            let url = inside.split_once(" \"").map_or(inside, |(url, _)| url);
            let is_address = url.contains([':', '/', '#', '.']) && !url.trim().contains(' ');
            is_address.then_some(())?;
            let url = url.trim_matches(['<', '>']);
            let title = if title.is_empty() { url } else { title };
            return self.emit(picture, rest, self.link(title, url));
        }
        let label = balanced(rest, b'[', b']');
        let (target, rest) = label.unwrap_or(("", rest));
        let name = title.trim_matches('`');
        let target = if target.is_empty() { name } else { target };
        if let Some(url) = self.reader.targets.url(target) {
            return self.emit(picture, rest, self.link(title, url));
        }
        let target = target.trim_end_matches("()");
        (label.is_some() && target.len() > 1 && is_dotted_name(target)).then_some(())?;
        let title = self.reader.plain(title);
        self.emit(0, rest, roles::reference("obj", target, &title))
    }

    fn angle_brackets(&mut self) -> Option<()> {
        let ahead = self.ahead();
        let (inside, rest) = balanced(ahead, b'<', b'>')?;
        if inside.starts_with("http://") || inside.starts_with("https://") {
            return self.emit(0, rest, bare_link(inside.split_whitespace().collect()));
        }
        let opens = inside.starts_with(|c: char| c.is_alphabetic() || "/!?_".contains(c));
        (opens && !inside.ends_with([' ', '-']) && !inside.contains('`')).then_some(())?;
        let owner = split_last_run(self.behind(), is_word).1;
        self.emit(owner.len(), rest, Inline::Code(format!("{owner}<{inside}>")))
    }

    fn epytext(&mut self) -> Option<()> {
        let (before, tag) = split_last_run(self.behind(), |c| c.is_ascii_uppercase());
        let allowed = match self.reader.markup {
            Markup::Epytext => true,
            Markup::Undeclared => !before.ends_with(|c| is_word(c) || c == '\\'),
            Markup::Other | Markup::Plain => false,
        };
        (allowed && tag.len() == 1).then_some(())?;
        let (content, rest) = balanced(self.ahead(), b'{', b'}')?;
        let (title, target) = roles::title_and_target(content);
        let inline = match tag {
            "C" => Inline::Code(self.reader.plain(content)),
            "B" => Inline::Strong(self.reader.inlines(content)),
            "I" | "X" => Inline::Emphasis(self.reader.inlines(content)),
            "M" => Inline::Math(content.to_owned()),
            "U" => self.link(title.unwrap_or(target), target),
            "L" => roles::reference("obj", target, &self.reader.plain(title.unwrap_or(target))),
            "S" => Inline::Math(format!("\\{content}")),
            "E" => Inline::Text(content.replace("lb", "{").replace("rb", "}")),
            _ => return None,
        };
        self.emit(1, rest, inline)
    }

    fn url(&mut self) -> Option<()> {
        let ahead = self.ahead();
        ahead.starts_with("://").then_some(())?;
        let scheme = split_last_run(self.behind(), is_word).1;
        matches!(scheme, "http" | "https").then_some(())?;
        let run = split_run(ahead, |c| !c.is_whitespace() && !"<>\"`".contains(c)).0;
        let closes_its_own = |c| c == ')' && run.contains('(');
        let address = run.trim_end_matches(|c| ".,;:!?')]*".contains(c) && !closes_its_own(c));
        (address.len() > "://".len()).then_some(())?;
        let rest = split_at(ahead, address.len()).1;
        self.emit(scheme.len(), rest, bare_link(format!("{scheme}{address}")))
    }

    fn substitution(&mut self) -> Option<()> {
        let (name, rest) = self.ahead().strip_prefix('|')?.split_once('|')?;
        let text = self.reader.targets.substitution(name)?;
        // With no definitions in reach, a substitution cannot expand itself over and over.
        let reader = Reader { targets: &Default::default(), ..self.reader };
        let text = split_at(text, text.floor_char_boundary(REACH)).0;
        self.claim(0, rest.trim_start_matches('_'), reader.inlines(text));
        Some(())
    }

    fn dollar_math(&mut self) -> Option<()> {
        let (dollars, inside) = split_run(self.ahead(), |c| c == '$');
        let (content, rest) = closed_by(inside, dollars)?;
        let is_latex = content.contains(['\\', '^']) && !content.contains('`');
        (is_latex && !self.follows_word() && !rest.starts_with(is_word)).then_some(())?;
        self.emit(0, rest, Inline::Math(content.trim().to_owned()))
    }

    /// `%(name)s`, in a format string that is quoted or in a template that was never filled.
    fn placeholder(&mut self) -> Option<()> {
        let (name, rest) = split_run(self.ahead().strip_prefix("%(")?, is_word);
        let (kind, rest) = rest.strip_prefix(')')?.split_at_checked(1)?;
        matches!(kind, "s" | "d" | "r" | "f").then_some(())?;
        self.emit(0, rest, Inline::Code(format!("%({name}){kind}")))
    }

    fn escape(&mut self) -> Option<()> {
        let (escaped, rest) = self.ahead().strip_prefix('\\')?.split_at_checked(1)?;
        match escaped {
            "*" | "_" | "`" | "|" | "[" | "]" | "<" | ">" => {
                self.emit(0, rest, Inline::Text(escaped.to_owned()))
            }
            // An escaped space glues markup to the word beside it.
            " " if self.behind().is_empty() || rest.starts_with([':', '`', '*']) => {
                self.emit(0, rest, Inline::Text(String::new()))
            }
            // So does a backslash between markup and its plural ending.
            "s" if self.behind().is_empty() && self.at > 0 => {
                self.emit(0, rest, Inline::Text(escaped.to_owned()))
            }
            _ => None,
        }
    }
}

fn code(text: &str) -> Inline {
    Inline::Code(text.to_owned())
}

fn bare_link(url: String) -> Inline {
    let text = vec![Inline::Text(url.clone())];
    Inline::Link { text, url }
}

/// The content before the closing `mark`, and what follows that mark.
fn closed_by<'a>(text: &'a str, mark: &str) -> Option<(&'a str, &'a str)> {
    let first = mark.chars().next()?;
    let mut from = 0;
    let end = loop {
        from += text.get(from..)?.find(first)?;
        let run = split_run(text.get(from..)?, |c| c == first).0.len();
        from += run;
        if run >= mark.len() {
            break from - mark.len();
        }
    };
    let (content, rest) = (text.get(..end)?, text.get(from..)?);
    // A mark between a space and a word opens the next span.
    let opens_next = content.ends_with(' ') && (first != '`' || rest.starts_with(is_word));
    (!content.trim().is_empty() && !opens_next).then_some((content, rest))
}

/// What the bracket that starts `text` holds, and what follows its partner.
pub fn balanced(text: &str, open: u8, close: u8) -> Option<(&str, &str)> {
    (text.as_bytes().first() == Some(&open)).then_some(())?;
    let mut depth = 0_usize;
    let end = text.bytes().position(|byte| {
        depth += usize::from(byte == open);
        depth -= usize::from(byte == close);
        depth == 0
    })?;
    Some((text.get(1..end)?, text.get(end + 1..)?))
}

/// Whether the first word ends in an apostrophe that nothing opened.
fn is_old_quote(content: &str) -> bool {
    let word = content.split_once("' ").map(|(word, _)| word);
    word.is_some_and(is_dotted_name)
}
